"""Makes a program of a listing's rows, once their layout is known."""

import re
from collections.abc import Sequence

from rpn_reliability.errors import InputError, located, quoted
from rpn_reliability.formats.assembler import Assembler
from rpn_reliability.formats.keycodes import Choice
from rpn_reliability.formats.listing.directives import misplaced_notes, take_comment
from rpn_reliability.formats.listing.doubts import (
    could_be_title,
    joined_number_notes,
    key_code_notes,
    line_number_notes,
    looks_like_heading,
    plus_notes,
    prose_doubt,
    title_notes,
)
from rpn_reliability.formats.listing.left_out import LeftOut
from rpn_reliability.formats.listing.numbering import Row
from rpn_reliability.formats.listing.prose import (
    is_capitalised,
    is_mistyped_step,
    is_prose,
)
from rpn_reliability.formats.listing.run_on import split_steps
from rpn_reliability.formats.listing.step_lines import NAMES_ONLY, Layout, StepLine
from rpn_reliability.formats.names import named
from rpn_reliability.formats.program import DIRECTIVE, Program
from rpn_reliability.machine.instructions import BY_NAME, Instruction
from rpn_reliability.machine.keyboard.words import number_keys

_NO_TITLE = re.compile(r"HP[-‑– ]?[69]7(/[69]7)?|Step\s.*|\*?LBL.*:|Code:", re.IGNORECASE)


class RowReader:
    """Reads rows or lines whose layout is known into a program."""

    def __init__(self, layout: Layout, notes: Sequence[str]) -> None:
        self.layout = layout
        self.assembler = Assembler()
        self.assembler.notes += notes
        self.left_out = LeftOut()
        self._last: Instruction | None = None
        self._number = ""
        """The number, as it was written, if the last step was its end."""
        self._square_roots: dict[bool, int] = {}
        """The first line that spells the square root SQR, and the first that does not."""

    def _take_prose(self, line: int, body: StepLine) -> None:
        assembler = self.assembler
        self.left_out.see_prose(line, body)
        if not body.words:
            take_comment(line, body.marked_comment, assembler)
            return
        assembler.notes += misplaced_notes(line, body.code_text)
        assembler.notes += misplaced_notes(line, body.marked_comment)
        if assembler.next_step == 1 and not _NO_TITLE.fullmatch(body.text):
            if assembler.title:
                assembler.add_heading(body.text)
            else:
                assembler.title = body.text

    def _take_step(self, line: int, body: StepLine, doubt: str = "") -> None:
        step = body.read(self.layout)
        self.left_out.see_step(line, body, step)
        self._last = step.choice.instruction
        digit = self._last.name if self._last.name.isdigit() else ""
        if digit:
            self.assembler.notes += joined_number_notes(line, self._number, digit)
        self._number = digit
        if DIRECTIVE.fullmatch(step.comment):
            self.assembler.notes += misplaced_notes(line, step.comment)
        if self._last.name == "SQRT" and self.layout == NAMES_ONLY:
            self._square_roots.setdefault(step.read.upper().endswith("SQR"), line)
        if doubt:
            step = step._replace(choice=Choice(self._last, doubt), read=body.text)
        self.assembler.add(*step)

    def _take_number(self, line: int, text: str, keys: Sequence[str], comment: str) -> None:
        self.assembler.notes += joined_number_notes(line, self._number, text)
        self.assembler.notes += plus_notes(line, text)
        self._number = text
        for name in keys[:-1]:
            self.assembler.add(Choice(BY_NAME[name]))
        self._last = BY_NAME[keys[-1]]
        self.assembler.add(Choice(self._last), comment=comment)

    def _take_run(self, line: int, steps: Sequence[str]) -> None:
        for text in steps:
            if keys := number_keys(text):
                self._take_number(line, text, keys, "")
            else:
                self._take_step(line, StepLine(text))

    def _is_above_the_steps(self, body: StepLine, following: StepLine | None) -> bool:
        if self.assembler.next_step > 1:
            return False
        if self.layout.order == "code" and re.fullmatch(r"(?:-?[0-9]{2} ?){1,3}", body.code_text):
            return False
        label_follows = following is not None and following.is_label
        if body.is_clearly_a_step(self.layout):
            # A title such as Factorial is also the name of a step.
            if following and is_prose(following) and could_be_title(body):
                is_worded = is_capitalised(body) or len(following.words) > 2
                return is_worded and self.layout == NAMES_ONLY
            is_title = body.text.istitle() and body.text.isalpha() and len(body.text) > 3
            if following is None or not label_follows:
                return False
            # If the label is capitalised too, that is only the way in which the steps are written.
            return is_title and not following.words[0].istitle()
        if body.has_loose_comment and "LBL" in "".join(body.words[:2]).upper():
            return label_follows or following is None or following.likely_step is None
        return not is_mistyped_step(body)

    def _read_plain_line(self, line: int, body: StepLine, following: StepLine | None) -> None:
        is_lone_word = len(body.words) == 1 and self.layout == NAMES_ONLY
        if is_lone_word and (keys := number_keys(body.words[0])):
            self.left_out.see_prose(line, StepLine(f"{body.mark} {body.marked_comment}"))
            self._take_number(line, body.words[0], keys, body.marked_comment)
        elif not body.words or self._is_above_the_steps(body, following):
            self._take_prose(line, body)
        else:
            doubt = prose_doubt(body, self._last) if self.layout == NAMES_ONLY else ""
            self._take_step(line, body, doubt)

    def read_plain(self, bodies: dict[int, StepLine]) -> None:
        """Read lines without step numbers, which `bodies` holds by their line numbers."""
        runs = {}
        if self.layout == NAMES_ONLY:
            runs = _runs(bodies)
            self.assembler.notes += line_number_notes(runs) + key_code_notes(bodies)
        worded = [line for line, body in bodies.items() if body.words]
        following = dict(zip(worded, map(bodies.get, worded[1:]), strict=False))
        for line, body in bodies.items():
            below = following.get(line)
            last, step = self._last, self.assembler.next_step
            with located(f"line {line}"):
                if line in runs:
                    self._take_run(line, runs[line])
                else:
                    self._read_plain_line(line, body, below)
            is_step = step < self.assembler.next_step
            if below and is_step and looks_like_heading(line, bodies, below, last):
                has_title = last is None and bool(self.assembler.title)
                self.assembler.notes += title_notes(line, body, has_title)

    def _first_step(self, rows: Sequence[Row]) -> int:
        """The index of the row at which the steps begin, after any numbered lines of prose."""
        numbered = [n for n, row in enumerate(rows) if row.number and row.body.words]
        if not numbered:
            return len(rows)
        numbers = [rows[n].number or 0 for n in numbered]
        is_clear = (rows[n].body.is_clearly_a_step(self.layout) for n in numbered)
        first = next((k for k, found in enumerate(is_clear) if found), 0)
        # Rows that count up to the first clear step are steps too, if mistyped ones.
        while first > 0 and numbers[first - 1] == numbers[first] - 1:
            first -= 1
        return numbered[first]

    def _holds_step(self, body: StepLine, step_one: Sequence[Row]) -> bool:
        """Whether step 000 holds an instruction, and not a title. Before a label it seldom does."""
        step = body.likely_step
        if any(row.body.is_label for row in step_one):
            is_plain = step is not None and (bool(step.operand) or step.name == body.code_text)
            return is_plain or body.is_confirmed or body.is_only_a_code
        if body.is_clearly_a_step(self.layout) or is_mistyped_step(body):
            return True
        return body.has_loose_comment and not body.words[0].istitle()

    def read_numbered(self, rows: Sequence[Row]) -> None:
        """Read rows with step numbers, one step in each."""
        assembler, first = self.assembler, self._first_step(rows)
        zeros = [n for n, row in enumerate(rows[:first]) if row.number == 0]
        if zeros and self._holds_step(rows[zeros[-1]].body, rows[first : first + 1]):
            first = zeros[-1]
            assembler.first_number = 0
            assembler.notes.append(
                f"line {rows[first].line}: the steps are numbered from 0 and the calculator counts "
                "from 1, so each step's number is one higher than in the listing"
            )
        below: list[Row] = []
        for index, row in enumerate(rows):
            line, number, body = row.line, row.number, row.body
            with located(f"line {line}"):
                if number is not None and not body.words:
                    continue
                is_step = index >= first and body.is_clearly_a_step(self.layout)
                is_next = number == assembler.next_number
                if number is not None and index >= first and (is_step or is_next or row.is_padded):
                    assembler.expect(number)
                    with located(f"step {number:03}"):
                        self._take_step(line, body)
                    below.clear()
                elif is_step:
                    raise InputError(
                        f"{quoted(body.text)} has no step number, unlike the other steps"
                    )
                else:
                    self._take_prose(line, body)
                    below.append(row)
        if prose := next((row for row in below if row.body.words), None):
            assembler.notes.append(prose_note(prose.line, prose.body))

    def program(self) -> Program:
        self.assembler.notes += self.left_out.notes(self.assembler.next_number - 1)
        if len(self._square_roots) == 2:
            self.assembler.notes.append(
                f"line {self._square_roots[True]}: SQR was read as the square root, which line "
                f"{self._square_roots[False]} spells otherwise: if it is the square, write x^2"
            )
        return self.assembler.program()


def prose_note(line: int, body: StepLine) -> str:
    return f"from line {line} on, {quoted(body.text)} and all after it is left out as prose"


def run_of(body: StepLine) -> list[str]:
    """The line's steps if it holds several. A single semicolon marks a comment."""
    if body.mark == ";" and ";" in body.marked_comment and (steps := split_steps(body.text)):
        return steps
    steps = [] if named(body.code_text) else split_steps(body.code_text)
    return steps if len(steps) > 1 else []


def _runs(bodies: dict[int, StepLine]) -> dict[int, list[str]]:
    """The steps of each line that holds several, if most of the listing's lines do."""
    runs = {}
    for line, body in bodies.items():
        if body.words and (steps := run_of(body)):
            runs[line] = steps
    # Lines with wide gaps are columns, and nothing says whether those run down or across.
    if len(runs) > 1 and any(bodies[line].has_columns for line in runs):
        return {}
    others = sum(line not in runs and body.likely_step is not None for line, body in bodies.items())
    return runs if len(runs) > others else {}
