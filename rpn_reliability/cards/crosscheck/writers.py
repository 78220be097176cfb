"""Who wrote each register and level of the stack, so that a card can tell inputs from leftovers.

A writer is USER, PROGRAM, or the mark of the card under which the user stored the number by hand.
"""

import zlib
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from rpn_reliability.machine.instructions import Instruction
from rpn_reliability.machine.operations import Kind
from rpn_reliability.machine.registers import NAMES
from rpn_reliability.machine.state import EMPTY_PROGRAM, STACK, State

USER = ""
"""Typed, stored with no card loaded, or read from a data file."""
PROGRAM = "program"
"""Left by a program, or worked out from such a number."""
_OVERWRITING_KEYS = ("STO", "x<>I", "CLREG")


def mark_of(loaded_program: bytes) -> str:
    """The writer's name for a card. It is a checksum of the steps, so it survives a restart."""
    return USER if loaded_program == EMPTY_PROGRAM else f"{zlib.crc32(loaded_program):08x}"


class Contents(NamedTuple):
    """The Decimal objects that the calculator holds. A number that moves is the same object."""

    stack: tuple[Decimal, ...]
    registers: tuple[Decimal, ...]

    @classmethod
    def of(cls, state: State) -> "Contents":
        return cls((state.x, state.y, state.z, state.t, state.lastx), tuple(state.registers))

    def changed_registers(self, before: "Contents") -> list[int]:
        return [n for n, old in enumerate(before.registers) if self.registers[n] is not old]


def _writer_of(value: Decimal, values: Sequence[Decimal], writers: Sequence[str]) -> str | None:
    """The writer of this very object among the values, or None if it is not among them."""
    for each, writer in zip(values, writers, strict=True):
        if each is value:
            return writer
    return None


class Writers(NamedTuple):
    stack: tuple[str, ...] = (USER,) * len(STACK)
    """Of X, Y, Z, T and LAST X. What the user types or recalls is theirs under any card."""
    registers: tuple[str, ...] = (USER,) * len(NAMES)

    def with_registers(self, numbers: Iterable[int], writer: str) -> "Writers":
        registers = list(self.registers)
        for number in numbers:
            registers[number] = writer
        return self._replace(registers=tuple(registers))

    def after_run(self, before: Contents, after: Contents) -> "Writers":
        left = self._replace(stack=(PROGRAM,) * len(STACK))
        return left.with_registers(after.changed_registers(before), PROGRAM)

    def after_key(
        self, key: Instruction, before: Contents, after: Contents, card: str
    ) -> "Writers":
        """`card` is the mark of the card under which the user pressed the key."""
        return Writers(
            self._stack_after(key, before, after), self._registers_after(key, before, after, card)
        )

    def _stack_after(self, key: Instruction, before: Contents, after: Contents) -> tuple[str, ...]:
        if PROGRAM not in self.stack and PROGRAM not in self.registers:
            return self.stack
        operation = key.operation
        sources = [*self.stack[: operation.takes]]
        sources += (self.registers[n] for n in operation.takes_registers)
        writer_of_result = PROGRAM if PROGRAM in sources else USER
        stack = []
        for value in after.stack:
            writer = _writer_of(value, before.stack, self.stack)
            if writer is None and operation.kind is not Kind.ENTRY:
                writer = _writer_of(value, before.registers, self.registers)
            if writer is None:
                writer = writer_of_result
            stack.append(PROGRAM if writer == PROGRAM else USER)
        return tuple(stack)

    def _registers_after(
        self, key: Instruction, before: Contents, after: Contents, card: str
    ) -> tuple[str, ...]:
        old = self.registers
        if key.name == "P<>S":
            return (*old[10:20], *old[:10], *old[20:])
        if key.operation.kind is Kind.ENTRY:
            return old
        changed = after.changed_registers(before)
        if key.mnemonic == "STO" and key.operand in NAMES:
            # The register may have held this very number already.
            changed = [NAMES.index(key.operand)]
        elif key.mnemonic not in _OVERWRITING_KEYS:
            # Arithmetic on a program's leftover, as by STO+, gives a leftover again.
            changed = [n for n in changed if old[n] != PROGRAM or not before.registers[n]]
        return self.with_registers(changed, card).registers

    def as_seen_by(self, card: str, contents: Contents) -> "Writers":
        """The same writers, but with USER for this card's own numbers and for every 0."""

        def seen(values: Sequence[Decimal], writers: Sequence[str]) -> tuple[str, ...]:
            pairs = zip(values, writers, strict=True)
            return tuple(writer if value and writer != card else USER for value, writer in pairs)

        return Writers(seen(contents.stack, self.stack), seen(contents.registers, self.registers))

    def as_text(self) -> str:
        return ",".join(self.stack + self.registers)

    @classmethod
    def from_text(cls, text: str) -> "Writers":
        """Read what `as_text` wrote. A damaged text raises a ValueError."""
        writers = tuple(text.split(","))
        if len(writers) != len(STACK) + len(NAMES):
            raise ValueError("there must be a writer for each level and register")
        return cls(writers[: len(STACK)], writers[len(STACK) :])

    @classmethod
    def unrecorded(cls, loaded_program: bytes) -> "Writers":
        """The writers for a state that was saved without them: all registers are its card's."""
        return cls().with_registers(range(len(NAMES)), mark_of(loaded_program))
