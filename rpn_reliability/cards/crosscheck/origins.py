"""Where each number on the stack came from, and which keyed numbers nothing has used."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum

from rpn_reliability.cards.crosscheck.verdicts import Result
from rpn_reliability.machine.instructions import Instruction
from rpn_reliability.machine.operations import LEVELS, NEW, after_push


class Source(Enum):
    KEYED = "keyed digit by digit"
    WORKED = "worked out or recalled by hand"
    RESULT = "a result that the card gave"
    EARLIER = "on the stack before the card went in"
    PROGRAM = "left by the program, and not checked"
    SPILLED = "the copy of T that is left when a full stack drops"
    REPLACED = "stranded by an Error, and keyed again since"


_GIVEN = (Source.KEYED, Source.WORKED, Source.RESULT)
_ACCIDENTAL = (Source.SPILLED, Source.REPLACED)


@dataclass(eq=False)
class Origin:
    """One number's history. The copies that ENTER makes share it."""

    source: Source
    value: float = 0.0
    used: bool = False
    result: Result | None = None
    """The card's result that it is, or that it was worked out from."""
    follows: str = ""
    """The key pressed just before it was keyed."""
    seen: bool = False
    """Whether it was still unused at the end of a line."""
    stranded: bool = False
    """Whether it was still unused at the end of a line whose last key failed."""


class Origins:
    """Moves with the stack of `KeyedNumbers`. Level 0 is x."""

    def __init__(self, source: Source) -> None:
        self.levels = [Origin(source) for _ in LEVELS]
        self._entered: list[Origin] = []
        self._last_key = ""

    def _move(self, leaves: str, new: Origin) -> None:
        z, t = self.levels[2:]
        self.levels = [new if old == NEW else self.levels[LEVELS.index(old)] for old in leaves]
        # Only a stack filled with one number by ENTER is meant to give that number again.
        if leaves.endswith("tt") and t is not z and t.source in _GIVEN:
            self.levels[-1] = Origin(Source.SPILLED)

    def _enter(self, leaves: str, new: Origin) -> None:
        self._move(leaves, new)
        self._entered = [*self.unused(), new]

    def begin_number(self, lifts: bool) -> None:
        """Record that a new number is being keyed into X. `lifts` says whether the stack lifts."""
        self._enter(after_push(lifts), Origin(Source.KEYED, follows=self._last_key))

    def follow(self, instruction: Instruction, lift: bool) -> None:
        """Take an instruction and whether the stack lifts, and move the origins with the stack.

        The numbers that it takes are marked as used.
        """
        operation, self._last_key = instruction.operation, instruction.name
        if instruction.name == "CHS":
            return  # a change of sign finishes a number, and does not use it
        taken = self.levels[: 1 if instruction.name == "CLX" else operation.takes]
        for origin in taken:
            origin.used = True
        leaves = operation.stack_after(lift)
        if NEW not in leaves:
            self._move(leaves, self.levels[0])
            return
        for each in taken[: operation.takes]:
            if each.source in _ACCIDENTAL:
                self._move(leaves, Origin(each.source))
                return
        results = [each.result for each in taken[: operation.takes] if each.result]
        new = Origin(Source.WORKED, used=not operation.takes, result=next(iter(results), None))
        self._enter(leaves, new)

    def note_x(self, x: Decimal) -> None:
        """Take the value now in X, and record it in that number's origin."""
        self.levels[0].value = float(x)

    def unused(self) -> list[Origin]:
        """Give the numbers keyed or worked out since the last card key that nothing has used."""
        return [origin for origin in self._entered if not origin.used]

    def excuse_unused(self) -> None:
        """Forget the unused numbers so far, so that they do not count as a slip."""
        self._entered = []

    def end_line(self, failed: bool) -> None:
        """Take whether a line's last key failed, and mark the numbers that the line left unused."""
        if failed:
            self.replace_stranded(self.unused())
        for origin in self.unused():
            origin.seen = True
            origin.stranded |= failed

    def replace_stranded(self, offered: Sequence[Origin]) -> None:
        """Take the numbers offered to a key, and withdraw the stranded ones if all came again.

        They are still on the calculator's stack, so a key that takes one later is a slip.
        """
        stranded = [each for each in self.unused() if each.stranded]
        fresh = [each for each in offered if not each.stranded]
        for old in stranded:
            sources = (Source.KEYED, old.source)
            copies = [new for new in fresh if new.value == old.value and new.source in sources]
            if not copies:
                return
            fresh.remove(copies[0])
        for old in stranded:
            old.used, old.source = True, Source.REPLACED

    def excuse_false_start(self, taken: Sequence[Origin]) -> None:
        """Take the numbers that began a problem, and excuse an earlier attempt to begin it.

        That is whatever an Error stranded, or the very same numbers on an earlier line.
        """
        if not taken or any(each.stranded for each in taken):
            return
        left = [each for each in self.unused() if not each.stranded]
        is_repeat = [each.value for each in left] == [each.value for each in taken]
        self._entered = [] if is_repeat and all(each.seen for each in left) else left

    def after_run(self, result: Result | None, drops_stack: bool) -> None:
        """Take the result that a program stopped on, if it is known, and make it the origin of X.

        Nothing else stays known, unless the program drops the stack as + does.
        """
        if drops_stack:
            self._move(f"{NEW}ztt", self.levels[0])
        else:
            self.levels = [Origin(Source.PROGRAM) for _ in LEVELS]
        self.levels[0] = Origin(Source.RESULT if result else Source.PROGRAM, result=result)
        self._entered = [origin for origin in self.unused() if origin in self.levels]
        self._last_key = ""
