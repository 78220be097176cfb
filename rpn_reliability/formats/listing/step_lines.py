"""Reads what follows the step number on a line: a byte, a name, key codes and a comment."""

import re
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from rpn_reliability.errors import InputError, quoted, suggest
from rpn_reliability.formats.keycodes import MODELS, Choice, choose, choose_by_name, coded
from rpn_reliability.formats.listing.run_on import refuse_broken_run
from rpn_reliability.formats.names import named
from rpn_reliability.machine.instructions import BY_CODE, Instruction
from rpn_reliability.machine.keyboard.spellings import nearest_names, takes_operand
from rpn_reliability.machine.keyboard.words import number_keys

COMMENT_MARK = re.compile(r"(?:^|(?<=\s))(?:#|//)|;")
_NOT_EQUAL = re.compile(r"^((?:\S+\s+){0,4}[xX]) # ?(?=[yY0] ?\?)")
_TOKEN = re.compile(r"(\s*)(\S+)")
_CODE_PART = re.compile(r"\[?[-−–]?(?:[0-9]{2}[-−–,]?){1,3}\]?")
_BYTE = re.compile(r"(?:0x)?[0-9A-Fa-f]{2}")
_TWO_DIGITS = re.compile(r"[0-9]{2}")
_JUMP_TARGET = re.compile(r"^\[[0-9]{3}\]\s*")
_LONGEST_NAME = 5
_LONGEST_CODE = 3


class Layout(NamedTuple):
    """The fields of a listing's lines, the model of its key codes, and whether a byte is first."""

    order: str = "name"
    """One of name, code, name code, code name, name # code."""
    model: str = ""
    byte: bool = False


NAMES_ONLY = Layout()
_ORDERS = ("name code", "code name", "name # code")
PAIRED = [
    Layout(order, model, byte) for byte in (False, True) for order in _ORDERS for model in MODELS
]


class Reading(NamedTuple):
    """One way to cut a line into its fields."""

    name: str
    code: str
    comment: str


class Found(NamedTuple):
    """An instruction, the words that stand for it, and the comment after them."""

    instruction: Instruction
    text: str
    comment: str


class Step(NamedTuple):
    """A step as it was settled, the text that it was read from, and its comment."""

    choice: Choice
    read: str
    comment: str


def _comment_mark(text: str) -> re.Match[str] | None:
    """The # of a test such as `x # y?` means "is not equal to", and starts no comment."""
    mark = COMMENT_MARK.search(text)
    not_equal = _NOT_EQUAL.match(text) if mark else None
    if mark and not_equal and not_equal.end(1) <= mark.start() < not_equal.end():
        return COMMENT_MARK.search(text, not_equal.end())
    return mark


class StepLine:
    """A line without its step number, and the ways in which it can be read."""

    def __init__(self, text: str, scanned: bool = False) -> None:
        self.text, self.scanned = text, scanned
        # In a scan, # and ; are damage and mark no comment.
        mark = None if scanned else _comment_mark(text)
        self.mark = mark[0] if mark else ""
        self.marked_comment = text[mark.end() :].strip() if mark else ""
        self.code_text = text[: mark.start()].strip() if mark else text
        """The text without its marked comment."""
        found = _TOKEN.findall(self.code_text)
        self.words: list[str] = [word for _, word in found]
        # A tab or several blanks part two fields; one blank may stand inside a field.
        self.starts_field = [gap not in (" ", "\u00a0") for gap, _ in found] + [True]

    def _joined(self, start: int, end: int | None = None) -> str:
        return " ".join(self.words[start:end])

    def _code(self, start: int, end: int | None = None) -> str:
        return self._joined(start, end).strip("[]")

    def _comment(self, start: int) -> str:
        return f"{_JUMP_TARGET.sub('', self._joined(start))} {self.marked_comment}".strip()

    def _code_ends(self, start: int) -> list[int]:
        """Where a key code that starts at this word may end, the longest first."""
        end = start
        while end < min(start + _LONGEST_CODE, len(self.words)):
            if not _CODE_PART.fullmatch(self.words[end]):
                break
            end += 1
        return list(range(end, start, -1))

    def _name_ends(self, start: int) -> range:
        return range(min(start + _LONGEST_NAME, len(self.words)), start, -1)

    def readings(self, layout: Layout) -> Iterator[Reading]:
        has_byte = layout.byte and self.words and _BYTE.fullmatch(self.words[0])
        first = 1 if has_byte else 0
        if layout.order == "name code":
            for cut in range(first + 1, min(first + _LONGEST_NAME + 1, len(self.words))):
                for end in self._code_ends(cut):
                    yield Reading(
                        self._joined(first, cut), self._code(cut, end), self._comment(end)
                    )
        elif layout.order == "code name":
            for cut in self._code_ends(first):
                for end in self._name_ends(cut):
                    yield Reading(
                        self._joined(cut, end), self._code(first, cut), self._comment(end)
                    )
        elif layout.order == "name # code":
            after = StepLine(self.marked_comment)
            for end in after._code_ends(0):
                yield Reading(self._joined(first), after._joined(0, end), after._comment(end))

    def agreeing(self, layout: Layout) -> Reading | None:
        """The first reading in which the name and the key code agree."""
        for reading in self.readings(layout):
            by_code = coded(layout.model, reading.code)
            if by_code is not None and named(reading.name) is by_code:
                return reading
        return None

    def _names(self, start: int) -> Iterator[tuple[int, Found]]:
        """Each name that starts at this word, the longest first, with the word at which it ends."""
        for end in self._name_ends(start):
            if instruction := named(text := self._joined(start, end)):
                yield end, Found(instruction, text, self._comment(end))

    def bare_name(self, start: int = 0, loose: bool = False) -> Found | None:
        """The name is at word `start`. Only if `loose` may one blank part it from a comment."""
        for end, found in self._names(start):
            if self.starts_field[end] or (loose and self._ends_name(start, end)):
                return found
        return None

    def _ends_name(self, start: int, end: int) -> bool:
        """Whether prose starts at `end`, and no shorter name is set off from it by a wide gap."""
        cuts = (cut for cut in range(start + 1, end) if self.starts_field[cut])
        is_set_off = any(named(self._joined(start, cut)) for cut in cuts)
        return self._is_prose(end) and (not is_set_off or self.words[end - 1].startswith("("))

    def _rival(self, found: Found) -> Instruction | None:
        """The other step that the line holds if its comment starts earlier or later."""
        taken = len(found.text.split())
        last = self.words[taken - 1]
        is_table_row = self.code_text.split("\t") == self.words and taken == len(self.words)
        if is_table_row or (last.startswith("(") and self.starts_field[taken]):
            return None
        for end, other in self._names(0):
            if end > taken:
                may_end = self.starts_field[end] or self._is_prose(end)
            else:
                may_end = self.starts_field[end] or (last == "i" and not self.starts_field[taken])
            if may_end and other.instruction is not found.instruction:
                return other.instruction
        return None

    def leading_name(self) -> Found | None:
        """The longest name wins, whatever follows it."""
        return next((found for _, found in self._names(0)), None)

    @cached_property
    def agreed(self) -> Instruction | None:
        """The instruction on which a name and a key code of the line agree, in any layout."""
        if not _TWO_DIGITS.search(self.text):
            return None
        for layout in PAIRED:
            if reading := self.agreeing(layout):
                return named(reading.name)
        return None

    @cached_property
    def is_confirmed(self) -> bool:
        """Whether a key code or a byte bears out a name on the line."""
        after_byte = self.bare_name(1, loose=True) if self.byte else None
        return bool(self.agreed or (after_byte and after_byte.instruction is self.byte))

    @property
    def starts_with_code(self) -> bool:
        return any(self.bare_code(model) for model in MODELS)

    @cached_property
    def likely_step(self) -> Instruction | None:
        """The step that the line seems to hold, before the listing's layout is known."""
        if self.is_confirmed:
            return self.agreed or self.byte
        found = self.bare_name(loose=True) or self.bare_code("hp67") or self.bare_code("hp97")
        return found.instruction if found else None

    @property
    def is_label(self) -> bool:
        return self.likely_step is not None and self.likely_step.mnemonic == "LBL"

    @property
    def starts_with_label(self) -> bool:
        """Whether the line starts with the name of a label, whatever follows it."""
        found = self.leading_name()
        return found is not None and found.instruction.mnemonic == "LBL"

    @cached_property
    def starts_with_step(self) -> bool:
        """Whether the line starts with a name or a key code, or has a code after a garbled name."""
        if self.leading_name() or self.is_confirmed:
            return True
        starts = range(min(len(self.words), _LONGEST_CODE))
        codes = (self._code(start, end) for start in starts for end in self._code_ends(start))
        return any(coded(model, code) for code in codes for model in MODELS)

    @property
    def is_only_a_code(self) -> bool:
        """Whether the line is a key code of either model, and nothing else."""
        return any(coded(model, self._code(0)) for model in MODELS)

    def is_only(self, instruction: Instruction) -> bool:
        """The line may say the instruction by name, key code or both, but may say no more."""
        text = self._code(0)
        return instruction in (named(text), self.agreed, *(coded(model, text) for model in MODELS))

    @cached_property
    def has_loose_comment(self) -> bool:
        """Whether the line is a name and a comment with only one blank between them."""
        return self.bare_name() is None and self.bare_name(loose=True) is not None

    @property
    def has_columns(self) -> bool:
        """Whether a tab or several blanks stand between any two words."""
        return any(self.starts_field[1:-1])

    def _is_prose(self, start: int) -> bool:
        word = self.words[start]
        is_key = named(word) or takes_operand(word) or number_keys(word) or len(word) == 1
        return not is_key

    def bare_code(self, model: str, start: int = 0) -> Found | None:
        ends = self._code_ends(start)
        if not ends:
            return None
        end = ends[0]
        instruction = coded(model, self._code(start, end))
        if instruction is None:
            return None
        return Found(instruction, self._joined(start, end), self._comment(end))

    def is_clearly_a_step(self, layout: Layout) -> bool:
        """A step is clear if it is read without any guess."""
        if layout.order == "code":
            return self.bare_code(layout.model) is not None
        if layout.byte and len(self.words) == 1:
            return self.byte is not None
        return self.agreeing(layout) is not None or self.bare_name(int(layout.byte)) is not None

    def read(self, layout: Layout) -> Step:
        if layout.order in _ORDERS:
            step = self._read_pair(layout)
        elif layout.byte:
            step = self._read_after_byte()
        else:
            step = self._read_single(layout)
        if step:
            return step
        if layout != NAMES_ONLY:
            raise InputError(f"neither name nor key code settles {quoted(self._joined(0))}")
        refuse_broken_run(self.code_text)
        end_of_field = self.starts_field.index(True, 1) if self.words else 0
        written = self._joined(0, end_of_field)
        raise InputError(f"unknown step {quoted(written)}{suggest(nearest_names(written))}")

    def _read_single(self, layout: Layout) -> Step | None:
        found = self.bare_code(layout.model) if layout.order == "code" else None
        if found:
            return Step(Choice(found.instruction), found.text, found.comment)
        found = self.bare_name(loose=True)
        choice = choose_by_name(found.text) if found else None
        if found and choice:
            rival = None if choice.why else self._rival(found)
            if rival:
                why = f"it could also be {rival.name}, so put # where the comment starts"
                return Step(Choice(choice.instruction, why), self._joined(0), found.comment)
            return Step(choice, found.text, found.comment)
        return next((self._read_pair(each) for each in PAIRED if self.agreeing(each)), None)

    def _read_after_byte(self) -> Step | None:
        if self.byte and len(self.words) == 1:
            return Step(Choice(self.byte), self.text, self.marked_comment)
        found = self.bare_name(1, loose=True)
        name, comment = (found.text, found.comment) if found else (self._joined(1), "")
        choice = choose(name, self.byte)
        return Step(choice, self._joined(0), comment) if choice else None

    def _readings_with_code(self, layout: Layout) -> list[Reading]:
        """The reading that agrees, or else those with a whole key code, known names first."""
        if agreeing := self.agreeing(layout):
            return [agreeing]
        readings = [
            reading
            for reading in self.readings(layout)
            if coded(layout.model, reading.code) and self._is_whole(reading, layout)
        ]
        return sorted(readings, key=lambda reading: named(reading.name) is None)

    def _read_pair(self, layout: Layout) -> Step | None:
        for reading in self._readings_with_code(layout):
            if choice := choose(reading.name, coded(layout.model, reading.code), self.scanned):
                return Step(choice, f"{reading.name} {reading.code}", reading.comment)
        first = int(layout.byte)
        if layout.order == "code name":
            first = (self._code_ends(first) or [first])[0]
        unsupported = [(reading.name, reading.comment) for reading in self.readings(layout)]
        if found := self.bare_name(first, loose=True):
            unsupported.append((found.text, found.comment))
        for name, comment in unsupported:
            if choice := choose(name, None):
                return Step(choice, self._joined(0), comment)
        if found := self.bare_code(layout.model, int(layout.byte)):
            choice = Choice(found.instruction, "no name, so the key code decides")
            return Step(choice, self._joined(0), found.comment)
        return None

    @staticmethod
    def _is_whole(reading: Reading, layout: Layout) -> bool:
        """Whether the code is all of the line's code, not a valid piece of a damaged one."""
        if layout.order == "code name":
            beside = reading.name.split()[:1]
        else:
            beside = reading.name.split()[-1:] + reading.comment.split()[:1]
        return not any(_CODE_PART.fullmatch(word) for word in beside)

    @property
    def byte(self) -> Instruction | None:
        """The instruction whose byte the line starts with."""
        is_byte = self.words and _BYTE.fullmatch(self.words[0])
        return BY_CODE.get(int(self.words[0], 16)) if is_byte else None
