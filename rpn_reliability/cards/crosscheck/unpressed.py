"""Finds the numbers, tables and card keys in a line that was not pressed, despite any bad words."""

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
    """The digits of each number in the text, without sign, point, exponent and outer zeros.

    A comma may lie within one number or between two, so both readings are given.
    """
    text = _EXPONENT.sub("", text)
    with_commas = re.findall(r"[0-9.,]*[0-9]", text)
    between_commas = re.findall(r"[0-9.]*[0-9]", text)
    found = set()
    for part in with_commas + between_commas:
        if digits := re.sub(r"[.,]", "", part).strip("0"):
            found.add(digits[:_COMPARED_DIGITS])
    return found


class Typed(NamedTuple):
    """A number that was typed, but not entered."""

    text: str
    value: float | None = None
    """None if the number itself is faulty, so that the user will type it differently next time."""
    key: str = ""
    """The card key or STO that was to take it."""

    @classmethod
    def of(cls, value: float) -> "Typed":
        return cls(number(value), value)

    def is_repeated_by(self, other: "Typed") -> bool:
        """A faulty number is recognised by its digits: 150 repeats -150, and .95 repeats 95%."""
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
    """The line's keys, with the digits joined into numbers. A str is an unreadable word."""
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
                entry, _ = key_in(entry, key.name)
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
    """Whether a number is a part of the bad word before it, as in `SOT 1` or `2e -5`."""
    if bad_word[0].isalpha():
        return value in range(10)
    return bad_word[-1] in "eE" and value < 0


def read_unpressed(text: str) -> Unpressed:
    numbers: list[Typed] = []
    waiting: list[Typed] = []
    first_label = ""
    previous: Key | float | str | None = None
    without_tables = _OPTION.sub("", FILE_WORD.sub("", text))
    for each in _keys_and_numbers(without_tables):
        if isinstance(each, float):
            belongs_to_bad_word = isinstance(previous, str) and _is_operand(each, previous)
            if not belongs_to_bad_word:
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
