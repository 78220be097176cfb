"""Splits a line that holds many steps without numbers, as when a web page loses its line ends."""

import re

from rpn_reliability.errors import InputError, quoted, suggest
from rpn_reliability.formats.names import SHIFT_KEYS, named
from rpn_reliability.machine.keyboard.spellings import is_conversion, nearest_names, takes_operand
from rpn_reliability.machine.keyboard.words import number_keys

_WORD = re.compile(r"[^\s\[\]]+")
_ONLY_SIGNS = re.compile(r"\W+")
_LONGEST_NAME = 4


def _length_of_step(words: list[str]) -> int:
    """How many of the words make the first step, or 0 if they make none."""
    if number_keys(words[0]):
        return 1
    is_shifted = len(words) > 1 and words[0].lower() in SHIFT_KEYS.values()
    shift = 1 if is_shifted else 0
    head = words[shift]
    # `RAD` and `to DEG` are steps too, but together they are one.
    for end in (shift + 2, shift + 3):
        if end <= len(words) and is_conversion(" ".join(words[shift:end])):
            return end
    # In `x < 0` the sign is no step, and so belongs to the name before it.
    after = words[shift + 1] if len(words) > shift + 1 else ""
    goes_on = bool(_ONLY_SIGNS.fullmatch(after)) and not named(after)
    if named(head) and not goes_on and not takes_operand(head.replace("0", "O")):
        return shift + 1
    counts = range(min(shift + _LONGEST_NAME, len(words)), shift, -1)
    return next((count for count in counts if named(" ".join(words[:count]))), 0)


def _split(text: str) -> tuple[list[str], list[str]]:
    """The steps that the text starts with, and the words that are left."""
    words = [word.rstrip(",;") for word in _WORD.findall(text)]
    words = [word for word in words if word]
    steps: list[str] = []
    start = 0
    while start < len(words):
        count = _length_of_step(words[start : start + _LONGEST_NAME + 1])
        if count == 0:
            break
        steps.append(" ".join(words[start : start + count]))
        start += count
    return steps, words[start:]


def split_steps(text: str) -> list[str]:
    """There are no steps if any word is neither a name nor a number."""
    steps, rest = _split(text)
    return [] if rest else steps


def refuse_broken_run(text: str) -> None:
    """Refuse text that starts as a run of steps, by the word at which it stops being one."""
    steps, rest = _split(text)
    if len(steps) > 1 and rest:
        hint = suggest(nearest_names(rest[0]))
        raise InputError(f"unknown step {quoted(rest[0])} after {quoted(steps[-1])}{hint}")
