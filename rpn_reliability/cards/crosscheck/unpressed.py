"""Reads keys that were never pressed, bad words and all, for what they would have entered."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from rpn_reliability.errors import quoted
from rpn_reliability.machine.entry import Entry, key_in
from rpn_reliability.machine.execution.single_steps import continues_entry
from rpn_reliability.machine.instructions import Instruction
from rpn_reliability.machine.keyboard.keys import Key, LabelKey, Word, key_name
from rpn_reliability.machine.keyboard.words import FILE_WORD, read_leniently
from rpn_reliability.wording import NUMBER, number

_OPTION = re.compile(r"(?<!\S)--[a-z-]+[= ]?\S*")
_KEY_WITHOUT_SPACE = re.compile(rf"(?<!\S)({NUMBER})([A-Da-d])(?!\S)")
_EXPONENT = re.compile(r"[eE][-+]?[0-9]+")
_COMPARED_DIGITS = 9


def _digits(text: str) -> set[str]:
    """Without sign, point, exponent and outer zeros. A comma may or may not part two numbers."""
    text = _EXPONENT.sub("", text)
    parts = [*re.findall(r"[0-9.,]*[0-9]", text), *re.findall(r"[0-9.]*[0-9]", text)]
    return {re.sub(r"[.,]", "", part).strip("0")[:_COMPARED_DIGITS] for part in parts} - {""}


class Typed(NamedTuple):
    text: str
    value: float | None = None
    """None if it is itself at fault, so that it will hardly be typed in the same way again."""
    key: str = ""
    """The card key or STO that was to take it."""

    @classmethod
    def of(cls, value: float) -> "Typed":
        return cls(number(value), value)

    def is_repeated_by(self, other: "Typed") -> bool:
        """One that is at fault is known by its digits, as -150 is in 150, or 95% in .95."""
        if self.value is not None:
            return other.value == self.value
        digits = _digits(self.text)
        return not digits or bool(digits & _digits(other.text))


class Unpressed(NamedTuple):
    numbers: list[Typed]
    tables: list[str]
    first_label: str

    @property
    def is_empty(self) -> bool:
        return not (self.numbers or self.tables or self.first_label)


def _keys_and_numbers(text: str) -> Iterator[Key | float | str]:
    """A text is a word that could not be read."""
    entry: Entry | None = None
    follows_number = False
    for word in read_leniently(_KEY_WITHOUT_SPACE.sub(r"\1 \2", text)):
        is_number = isinstance(word, Word) and word.is_number
        if entry and is_number and follows_number:
            yield float(entry.value)
            entry = None
        follows_number = is_number
        keys = word.keys if isinstance(word, Word) else [word]
        for key in keys:
            if isinstance(key, Instruction) and continues_entry(key, entry):
                entry = key_in(entry, key.name)[0]
                continue
            if entry:
                yield float(entry.value)
                entry = None
            yield key
    if entry:
        yield float(entry.value)


def _takes_numbers(key: Key) -> bool:
    if isinstance(key, Instruction):
        return key.mnemonic == "STO" or key.name == "R/S"
    return isinstance(key, LabelKey)


def _is_operand(value: float, bad_word: str) -> bool:
    """Such as the register in `SOT 1`, or the exponent in `2e -5`."""
    if bad_word[0].isalpha():
        return value in range(10)
    return bad_word[-1] in "eE" and value < 0


def read_unpressed(text: str) -> Unpressed:
    numbers: list[Typed] = []
    waiting: list[Typed] = []
    first_label = ""
    previous: Key | float | str | None = None
    for each in _keys_and_numbers(_OPTION.sub("", FILE_WORD.sub("", text))):
        if isinstance(each, float):
            if not (isinstance(previous, str) and _is_operand(each, previous)):
                waiting.append(Typed.of(each))
        elif isinstance(each, str):
            if waiting and isinstance(previous, float) and each[0].isalpha():
                # The word may be its unit, as in 120 FIT.
                waiting[-1] = Typed(quoted(f"{waiting[-1].text} {each}"))
            elif _digits(each):
                waiting.append(Typed(quoted(each)))
        elif _takes_numbers(each):
            numbers += (typed._replace(key=key_name(each)) for typed in waiting)
            waiting = []
            if isinstance(each, LabelKey):
                first_label = first_label or each.label
        previous = each
    tables = [f"@{name}" for name in FILE_WORD.findall(text)]
    return Unpressed([*numbers, *waiting], tables, first_label)
