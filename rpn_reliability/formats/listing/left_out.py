"""Watches what a listing's reader takes for prose or comment, in case it is steps after all.

A comment after `#` is never doubted. That is how this program writes its own, whatever they say.
"""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.formats.listing.bullets import BULLET
from rpn_reliability.formats.listing.numbering import split_number
from rpn_reliability.formats.listing.run_on import split_steps
from rpn_reliability.formats.listing.step_lines import Step, StepLine
from rpn_reliability.formats.names import named
from rpn_reliability.machine.instructions import Instruction
from rpn_reliability.machine.keyboard.spellings import takes_operand

_NEARLY_ALL = 0.8
_MOST_LINES_NAMED = 8
_DAMAGED_LABEL = re.compile(r".{1,4}LBL ?[0-9A-Ea-e]")
_KEY_CODE = re.compile(r"[0-8][0-9]")
_KEYS_THAT_ARE_NO_STEPS = (*"ABCDEfgh", "f-1")
_LATER_STEP = re.compile(r"(?<!\S)[012][0-9]{2}[.:)\-]?\s")


class _Doubt(NamedTuple):
    line: int
    text: str


def _is_unmistakable(instruction: Instruction | None, text: str) -> bool:
    """Whether the name is one that no sentence and no note of the stack would hold."""
    if instruction is None or text.split()[0].istitle():
        return False
    return bool(instruction.operand) or instruction.name in ("RTN", "R/S")


def _could_be_steps(text: str) -> bool:
    """Whether text is all names of steps, or starts with one that prose would not start with."""
    body = StepLine(text)
    if any(not step.lstrip("-").replace(".", "").isdigit() for step in split_steps(text)):
        return True
    first = body.leading_name()
    is_step = first is not None and _is_unmistakable(first.instruction, first.text)
    return is_step or body.agreed is not None


def _is_one_key(text: str) -> bool:
    """Whether text is half of a step: LBL or the like alone, or any one key with its code."""
    words = [word for word in text.split() if not _KEY_CODE.fullmatch(word)]
    if len(words) != 1:
        return False
    key = words[0]
    if key == text:
        return key.isupper() and takes_operand(key)
    return takes_operand(key) or named(key) is not None or key in _KEYS_THAT_ARE_NO_STEPS


def _holds_numbered_step(text: str) -> bool:
    starts = [match.start() for match in _LATER_STEP.finditer(text)][:_MOST_LINES_NAMED]
    return any(_could_be_steps(split_number(0, text[start:]).body.text) for start in starts)


def _marked_could_be_steps(body: StepLine) -> bool:
    """A marked comment such as `x` or `1/x` notes the stack, so one bare name is not enough."""
    if body.mark in ("", "#"):
        return False
    steps = split_steps(body.marked_comment)
    is_list = len(steps) > 1 and body.mark == ";" and ";" in body.marked_comment
    return is_list or any(_is_unmistakable(named(step), step) for step in steps)


def _note(doubts: Sequence[_Doubt], kind: str, remedy: str) -> list[str]:
    if not doubts:
        return []
    first, *others = doubts
    note = f"line {first.line}: {quoted(first.text)} was left out as {kind}, but could be steps"
    if others:
        lines = ", ".join(str(each.line) for each in others[:_MOST_LINES_NAMED])
        rest = " and more" if len(others) > _MOST_LINES_NAMED else ""
        note += f" (likewise line {lines}{rest})"
    return [f"{note}: {remedy}"]


class LeftOut:
    """Is shown each line as it is read, and at the end says what was doubtful."""

    def __init__(self) -> None:
        self._prose: list[_Doubt] = []
        self._marked: list[_Doubt] = []
        self._unmarked: list[_Doubt] = []
        self._comments: list[_Doubt] = []
        self._step_lines = 0

    def see_prose(self, line: int, body: StepLine) -> None:
        """The line gave no step. `body` is without its step number, if it has one."""
        text = body.code_text
        after_colon = text.partition(":")[2]
        bullet = BULLET.fullmatch(text)
        after_bullet = bullet[3] if bullet else ""
        is_doubtful = (
            _DAMAGED_LABEL.fullmatch(text) or _holds_numbered_step(text) or _is_one_key(text)
        )
        if is_doubtful or any(map(_could_be_steps, (text, after_colon, after_bullet))):
            self._prose.append(_Doubt(line, text))
        elif _marked_could_be_steps(body):
            self._marked.append(_Doubt(line, body.marked_comment))

    def see_step(self, line: int, body: StepLine, step: Step) -> None:
        self._step_lines += 1
        instruction = step.choice.instruction
        comment = step.comment.removesuffix(body.marked_comment).strip()
        if comment in body.marked_comment:
            is_not_equal = body.code_text.upper() == "X" and body.marked_comment in tuple("yY0")
            repeats = StepLine(body.marked_comment).is_only(instruction)
            if is_not_equal or (_marked_could_be_steps(body) and not repeats):
                self._marked.append(_Doubt(line, body.marked_comment))
        elif not StepLine(comment).is_only(instruction):
            self._comments.append(_Doubt(line, comment))
            after_number = split_number(line, comment).body.text
            if _could_be_steps(comment) or _could_be_steps(after_number):
                self._unmarked.append(_Doubt(line, comment))
            elif _holds_numbered_step(comment):
                self._marked.append(_Doubt(line, comment))

    def _unread_column(self, steps: int) -> _Doubt | None:
        """The first comment of a column that holds steps, if there is such a column."""
        count = len(self._unmarked)
        if count >= max(3, _NEARLY_ALL * len(self._comments), self._step_lines / 2):
            return self._unmarked[0]
        rows = [split_number(*comment) for comment in self._comments]
        for comment, (row, below) in zip(self._comments, pairwise(rows), strict=False):
            if (row.number, below.number) == (steps + 1, steps + 2) and row.body.starts_with_step:
                return comment
        return None

    def notes(self, steps: int) -> list[str]:
        """A program that is surely wrong is refused instead."""
        if column := self._unread_column(steps):
            raise InputError(
                f"line {column.line}: {quoted(column.text)} and the like stand where comments "
                "do, but are steps: write one step on each line, and # before each comment"
            )
        next_step = re.compile(rf"(?<!\S)0*{steps + 1}[.:)\-]?\s(.*)")
        for comment in self._comments:
            if (match := next_step.search(comment.text)) and StepLine(match[1]).starts_with_step:
                self._marked.append(comment)
        return [
            *_note(self._prose, "prose", "write one step on each line, or # before prose"),
            *_note(
                sorted({*self._marked, *self._unmarked}),
                "a comment",
                "write one step on each line, or # before a comment",
            ),
        ]
