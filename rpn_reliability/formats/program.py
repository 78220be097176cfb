"""A program with what came with it, whatever the file it came from."""

import re
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import NamedTuple, TypeVar

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.files import Source
from rpn_reliability.machine.instructions import BY_CODE, INDIRECT, find_label, used_steps
from rpn_reliability.machine.state import ANGLES, NOTATIONS, Status, filled

T = TypeVar("T")
Registers = dict[int, Decimal]
"""Values by the number that `(i)` uses."""
# A comment that carries a part of the keycard, or registers.
DIRECTIVE = re.compile(
    r"(?i:(title|status|presets?(?=\s*:\s*RS?[0-9A-EI]\s*=))|key ([A-E]))\s*:\s*(.*)"
)
_STATUS = re.compile(
    rf"({'|'.join(NOTATIONS)}) ?([0-9])(?: ({'|'.join(ANGLES)}))?(?: FLAGS?((?: [0-3])+))?"
)


class Repair(NamedTuple):
    """A step that could be read in more than one way, and what was made of it."""

    step: int
    read: str
    chosen: str
    why: str

    def __str__(self) -> str:
        return f"step {self.step:03}: read {quoted(self.read)} as {self.chosen}: {self.why}"


@dataclass(frozen=True)
class Program:
    """The steps, and all else that their file held."""

    steps: bytes
    title: str = ""
    status: Status | None = None
    legends: dict[str, str] = field(default_factory=dict)
    comments: dict[int, str] = field(default_factory=dict)
    headings: dict[int, tuple[str, ...]] = field(default_factory=dict)
    """The lines of comment that stand above a step."""
    repairs: tuple[Repair, ...] = ()
    notes: tuple[str, ...] = ()
    """The guesses that concern more than one step, and what was left out of the file."""
    registers: Registers = field(default_factory=dict)
    """The values that are loaded with the steps."""
    sources: tuple[Source, ...] = field(default=(), compare=False, repr=False)

    @property
    def warnings(self) -> list[str]:
        """All that whoever loads the program must be told, the gravest first."""
        return [*self.notes, *_missing_labels(self.steps), *map(str, self.repairs)]


class Chapter(NamedTuple):
    """One program of a book. Without steps it is illegible, or refused for the reason given."""

    title: str
    program: Program | None = None
    refusal: str = ""


def _missing_labels(steps: bytes) -> list[str]:
    warnings: dict[str, str] = {}
    for step, code in enumerate(steps, 1):
        jump = BY_CODE[code]
        is_direct = jump.mnemonic in ("GTO", "GSB") and jump.operand != INDIRECT
        if is_direct and not find_label(steps, jump.operand, 1):
            warnings.setdefault(
                jump.operand,
                f"step {step:03}: {jump.name} jumps to a label that the program lacks, which is "
                f"an Error: unless that is meant, look for a lost LBL {jump.operand}",
            )
    return list(warnings.values())


def without_filling(program: Program) -> Program:
    """The R/S steps that fill the rest of a card are dropped, but one step always stays."""
    return replace(program, steps=used_steps(program.steps) or program.steps[:1])


def with_steps(program: Program, steps: bytes) -> Program:
    """Each comment stays with its step, wherever that moved."""
    steps = used_steps(steps)
    if steps == used_steps(program.steps):
        return program
    from difflib import SequenceMatcher

    blocks = SequenceMatcher(None, program.steps, steps, autojunk=False).get_matching_blocks()
    moved = {}
    for old_start, new_start, size in blocks:
        for step in range(1, size + 1):
            moved[old_start + step] = new_start + step
    return replace(
        program,
        steps=steps,
        comments={moved[step]: text for step, text in program.comments.items() if step in moved},
        headings={moved[step]: text for step, text in program.headings.items() if step in moved},
        repairs=(),
        notes=(),
    )


def merged(first: Program, last_kept: int, second: Program) -> Program:
    """As after MERGE, the second program follows the first one's step `last_kept`."""

    def joined(kept: dict[int, T], added: dict[int, T]) -> dict[int, T]:
        shifted = {step + last_kept: text for step, text in added.items()}
        return {step: text for step, text in kept.items() if step <= last_kept} | shifted

    return Program(
        filled(first.steps)[:last_kept] + used_steps(second.steps),
        legends=first.legends | second.legends,
        comments=joined(first.comments, second.comments),
        headings=joined(first.headings, second.headings),
        repairs=tuple(each._replace(step=each.step + last_kept) for each in second.repairs),
        notes=second.notes,
        registers=first.registers | second.registers,
        sources=first.sources + second.sources,
    )


def read_status(text: str) -> Status:
    """The text is like "FIX 2 RAD flags 0"."""
    match = _STATUS.fullmatch(" ".join(text.upper().replace(",", " ").split()))
    if match is None:
        raise InputError(f"{quoted(text)} is not a status such as 'FIX 2' or 'SCI 3 RAD flags 0 3'")
    flags = sorted({int(flag) for flag in (match[4] or "").split()})
    return Status(match[1], int(match[2]), match[3] or "DEG", tuple(flags))


def write_status(status: Status) -> str:
    flags = " flags " + " ".join(map(str, status.flags)) if status.flags else ""
    return f"{status.notation} {status.digits} {status.angle}{flags}"
