"""Reads text listings: plain, numbered, or with the key codes of either model."""

import re
from collections.abc import Sequence

from rpn_reliability.errors import InputError, located, quoted
from rpn_reliability.formats.assembler import Assembler
from rpn_reliability.formats.datafile import read_assignment
from rpn_reliability.formats.keycodes import MODELS, Choice
from rpn_reliability.formats.listing.columns import in_one_column
from rpn_reliability.formats.listing.layouts import vote, without_extra_columns
from rpn_reliability.formats.listing.left_out import LeftOut
from rpn_reliability.formats.listing.lines import Line, listing_lines
from rpn_reliability.formats.listing.numbering import Row, is_numbered
from rpn_reliability.formats.listing.prose import is_ending, is_mistyped_step, start_of_prose
from rpn_reliability.formats.listing.run_on import refuse_broken_run, split_steps
from rpn_reliability.formats.listing.step_lines import NAMES_ONLY, Layout, StepLine
from rpn_reliability.formats.names import named
from rpn_reliability.formats.program import DIRECTIVE, Program, read_status
from rpn_reliability.machine.instructions import BY_NAME, Instruction
from rpn_reliability.machine.keyboard.words import number_keys

_MODEL = re.compile(r"\bHP-?([69]7)\b", re.IGNORECASE)
_NO_TITLE = re.compile(r"HP-?[69]7(/[69]7)?|Step\s.*|\*?LBL.*:|Code:", re.IGNORECASE)


class _Reader:
    """Reads rows or lines whose layout is known into a program."""

    def __init__(self, layout: Layout, notes: Sequence[str]) -> None:
        self.layout = layout
        self.assembler = Assembler()
        self.assembler.notes += notes
        self.left_out = LeftOut()
        self._last: Instruction | None = None
        self._square_roots: dict[bool, int] = {}
        """The first line that spells the square root SQR, and the first that does not."""

    def _take_comment(self, text: str) -> None:
        assembler, directive = self.assembler, DIRECTIVE.fullmatch(text)
        if directive is None:
            assembler.add_heading(text)
        elif directive[2]:
            assembler.legends[directive[2]] = directive[3]
        elif directive[1].lower() == "title":
            assembler.title = directive[3]
        elif directive[1].lower() == "preset":
            for assignment in directive[3].split(","):
                read_assignment(assignment, assembler.registers)
        elif re.match(r"(?i)(FIX|SCI|ENG)", directive[3]):
            assembler.status = read_status(directive[3])
        else:
            assembler.add_heading(text)

    def _take_prose(self, line: int, body: StepLine) -> None:
        assembler = self.assembler
        self.left_out.see_prose(line, body)
        if not body.words:
            self._take_comment(body.marked_comment)
        elif assembler.next_step == 1 and not _NO_TITLE.fullmatch(body.text):
            if assembler.title:
                assembler.add_heading(body.text)
            else:
                assembler.title = body.text

    def _take_step(self, line: int, body: StepLine, doubt: str = "") -> None:
        step = body.read(self.layout)
        self.left_out.see_step(line, body, step)
        self._last = step.choice.instruction
        if self._last.name == "SQRT" and self.layout == NAMES_ONLY:
            self._square_roots.setdefault(step.read.upper().endswith("SQR"), line)
        if doubt:
            step = step._replace(choice=Choice(self._last, doubt), read=body.text)
        self.assembler.add(*step)

    def _take_number(self, keys: Sequence[str], comment: str) -> None:
        for name in keys[:-1]:
            self.assembler.add(Choice(BY_NAME[name]))
        self._last = BY_NAME[keys[-1]]
        self.assembler.add(Choice(self._last), comment=comment)

    def _take_run(self, line: int, steps: Sequence[str]) -> None:
        for before, text in zip(["", *steps], steps, strict=False):
            keys = number_keys(text)
            if keys and number_keys(before) and len(before + text) > 2:
                self.assembler.notes.append(
                    f"line {line}: {before} and {text} make one number: if they are two, put "
                    "ENTER between them"
                )
            if keys:
                self._take_number(keys, "")
            else:
                self._take_step(line, StepLine(text))

    def _is_above_the_steps(self, body: StepLine, following: StepLine | None) -> bool:
        if self.assembler.next_step > 1:
            return False
        label_follows = following is not None and _is_label(following)
        if body.is_clearly_a_step(self.layout):
            # A title such as Factorial is also the name of a step.
            is_title = body.text.istitle() and body.text.isalpha() and len(body.text) > 3
            return is_title and label_follows and not (following and following.words[0].istitle())
        if body.has_loose_comment and "LBL" in "".join(body.words[:2]).upper():
            return label_follows or following is None or following.likely_step is None
        return not is_mistyped_step(body)

    def _read_plain_line(self, line: int, body: StepLine, following: StepLine | None) -> None:
        is_lone_word = len(body.words) == 1 and self.layout == NAMES_ONLY
        if is_lone_word and (keys := number_keys(body.words[0])):
            self.left_out.see_prose(line, StepLine(f"{body.mark} {body.marked_comment}"))
            self._take_number(keys, body.marked_comment)
        elif not body.words or self._is_above_the_steps(body, following):
            self._take_prose(line, body)
        else:
            is_sentence = body.words[0].istitle() or body.words[0].isdigit()
            is_doubtful = is_ending(self._last) and is_sentence and body.has_loose_comment
            is_doubtful = is_doubtful and self.layout == NAMES_ONLY
            self._take_step(line, body, "it could also be a sentence" if is_doubtful else "")

    def read_plain(self, bodies: dict[int, StepLine]) -> None:
        """Read lines without step numbers."""
        runs = _runs(bodies) if self.layout == NAMES_ONLY else {}
        worded = [line for line, body in bodies.items() if body.words]
        following = dict(zip(worded, map(bodies.get, worded[1:]), strict=False))
        for line, body in bodies.items():
            with located(f"line {line}"):
                if line in runs:
                    self._take_run(line, runs[line])
                else:
                    self._read_plain_line(line, body, following.get(line))

    def _first_step(self, rows: Sequence[Row]) -> int:
        """The index of the row at which the steps begin, after any numbered lines of prose."""
        numbered = [n for n, row in enumerate(rows) if row.number and row.body.words]
        is_clear = (rows[n].body.is_clearly_a_step(self.layout) for n in numbered)
        clear = next((k for k, found in enumerate(is_clear) if found), 0)
        while clear and rows[numbered[clear - 1]].number == (rows[numbered[clear]].number or 0) - 1:
            clear -= 1
        return numbered[clear] if numbered else len(rows)

    def _holds_step(self, body: StepLine, step_one: Sequence[Row]) -> bool:
        """Whether step 000 holds an instruction, and not a title. Before a label it seldom does."""
        step = body.likely_step
        if any(_is_label(row.body) for row in step_one):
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
            assembler.notes.append(_prose_note(prose.line, prose.body))

    def program(self) -> Program:
        """Give the program, with a note of each doubt."""
        self.assembler.notes += self.left_out.notes(self.assembler.next_number - 1)
        if len(self._square_roots) == 2:
            self.assembler.notes.append(
                f"line {self._square_roots[True]}: SQR was read as the square root, which line "
                f"{self._square_roots[False]} spells otherwise: if it is the square, write x^2"
            )
        return self.assembler.program()


def _is_label(body: StepLine) -> bool:
    return body.likely_step is not None and body.likely_step.mnemonic == "LBL"


def _prose_note(line: int, body: StepLine) -> str:
    return f"from line {line} on, {quoted(body.text)} and all after it is left out as prose"


def _run_of(body: StepLine) -> list[str]:
    """The steps of a line that holds several. A single semicolon marks a comment."""
    if body.mark == ";" and ";" in body.marked_comment and (steps := split_steps(body.text)):
        return steps
    steps = [] if named(body.code_text) else split_steps(body.code_text)
    return steps if len(steps) > 1 else []


def _runs(bodies: dict[int, StepLine]) -> dict[int, list[str]]:
    """The steps of each line that holds several, if most of the listing's lines do."""
    runs = {line: steps for line, body in bodies.items() if body.words and (steps := _run_of(body))}
    # Lines with wide gaps are columns, and nothing says whether those run down or across.
    if not runs or (len(runs) > 1 and any(bodies[line].has_columns for line in runs)):
        return {}
    others = sum(line not in runs and body.likely_step is not None for line, body in bodies.items())
    return runs if len(runs) > others else {}


def _without_prose_below(lines: list[Line], notes: list[str]) -> list[Line]:
    start = start_of_prose(lines)
    if start is None:
        return lines
    first = next(line.whole for line in lines if line.row.line == start)
    notes.append(_prose_note(start, first))
    return [line for line in lines if line.row.line < start or not line.whole.words]


def _starts_with_codes(lines: Sequence[Line]) -> bool:
    """Whether what looks like a step number is a key code, as in `31 25 11 LBL A`."""
    bodies = [line.whole for line in lines if line.whole.text[0].isdigit()]
    layouts = [Layout("code name", model) for model in MODELS]
    return any(all(body.agreeing(layout) for body in bodies) for layout in layouts)


def _numbered_rows(lines: Sequence[Line], notes: list[str]) -> list[Row] | None:
    """The rows with one step in each, or None if the listing has no step numbers."""
    if not any(line.row.number is not None and line.row.body.words for line in lines):
        return None
    rows = in_one_column([line.row for line in lines])
    if not is_numbered(rows) or _starts_with_codes(lines):
        return None
    steps = [row for row in rows if row.number is not None and row.body.words]
    last = steps[-1]
    are_plain_numbers = not (last.is_padded or last.mark or len(last.digits) == 3)
    is_one_line = steps[0].line == last.line
    runs = (_run_of(row.body) for row in steps if not row.body.is_confirmed)
    if are_plain_numbers and is_one_line and any(runs):
        return None
    if (
        are_plain_numbers
        and len(rows) > len(lines)
        and (is_one_line or len(rows) == len(lines) + 1)
    ):
        notes.append(
            f"line {last.line}: the {last.digits} before {quoted(last.body.text)} was taken for a "
            "step number, since it is the next in the count"
        )
    return rows


def _refuse_empty(lines: Sequence[Line]) -> InputError:
    worded = [line for line in lines if line.whole.words]
    for line in worded:
        with located(f"holds no program steps: line {line.row.line}"):
            refuse_broken_run(line.whole.code_text)
    for line in worded:
        with located(f"holds no program steps: line {line.row.line}"):
            line.whole.read(NAMES_ONLY)
    return InputError("holds no program steps")


def read_listing(text: str) -> Program:
    """Give the program that the text of a listing holds, or refuse it by line and cause."""
    notes: list[str] = []
    lines = _without_prose_below(listing_lines(text), notes)
    models = {f"hp{number}" for number in _MODEL.findall(text[:500])}
    hint = models.pop() if len(models) == 1 else ""
    if rows := _numbered_rows(lines, notes):
        rows = without_extra_columns(rows, notes)
        bodies = [row.body for row in rows if row.number is not None and row.body.words]
        reader = _Reader(vote(bodies, hint, numbered=True), notes)
        reader.read_numbered(rows)
    else:
        rows = without_extra_columns(
            [Row(line.row.line, None, line.whole) for line in lines], notes
        )
        bodies = [row.body for row in rows if row.body.words]
        reader = _Reader(vote(bodies, hint, numbered=False), notes)
        reader.read_plain({row.line: row.body for row in rows})
    if reader.assembler.next_step == 1:
        raise _refuse_empty(lines)
    return reader.program()
