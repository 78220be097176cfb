"""Turns the instruction table's operations into Python functions.

`single_step` wraps one operation. `compile_trace` strings together every path from one step of a
program, with the stack in local variables, labels resolved, keyed numbers folded into constants
and a jump back to the start as a real loop. A trace does only the ordinary: at anything else (a
stop, the printer, an Error, a result out of range) it returns, and the runner takes that step.

The source is made from the instruction table and step numbers alone, never from a user's text.
"""

import re
from collections.abc import Callable
from decimal import Decimal
from functools import cache
from typing import Any, NamedTuple

from rpn_reliability.machine.entry import Entry, key_in
from rpn_reliability.machine.instructions import BY_CODE, INDIRECT, Instruction, find_label
from rpn_reliability.machine.operations import VOCABULARY, Kind, pushed
from rpn_reliability.machine.state import RETURN_LEVELS, STACK, State, following

# Bounds on a trace. They keep compiling quick, and nesting within what Python accepts.
LONGEST_PATH = 200
_MOST_LINES = 600
_DEEPEST = 24

Trace = Callable[[State, int], int]
"""Runs at most the given number of steps, and returns how many of them are left."""


def _define(lines: list[str], names: dict[str, Any]) -> Any:
    exec("\n".join(lines), names)
    return names["run"]


def _stack_moves(source: str) -> tuple[str, str]:
    """The statements that load and store the stack levels that the source mentions."""
    used = [name for name in STACK if re.search(rf"\b{name}\b", source)]
    load = "; ".join(["r = m.registers", *(f"{name} = m.{name}" for name in used)])
    return load, "; ".join(f"m.{name} = {name}" for name in used) or "pass"


@cache
def single_step(code: int, lift: bool) -> Callable[[State], bool]:
    """A function that does one operation and says whether the next step is to be done."""
    operation = BY_CODE[code].operation
    body = operation.statements(lift) or "pass"
    condition = operation.condition or "True"
    load, store = _stack_moves(f"{body} {condition}")
    lines = ["def run(m):", f" {load}", f" {body}", f" {store}", f" return bool({condition})"]
    step: Callable[[State], bool] = _define(lines, VOCABULARY | {"strict": False})
    return step


@cache
def number_start(lift: bool) -> Callable[[State, Decimal], None]:
    """A function that brings the first digit of a number into x."""
    body = pushed("value", lift)
    load, store = _stack_moves(body)
    start: Callable[[State, Decimal], None] = _define(
        ["def run(m, value):", f" {load}; {body}; {store}"], {}
    )
    return start


def continues_entry(instruction: Instruction, entry: Entry | None) -> bool:
    return instruction.operation.kind is Kind.ENTRY or (
        entry is not None and instruction.name == "CHS"
    )


class _Point(NamedTuple):
    """What is known while compiling about the calculator just before a step."""

    step: int
    lift: bool
    entry: Entry | None = None
    taken: int = 0
    calls: tuple[int, ...] = ()
    visited: frozenset[tuple[int, tuple[int, ...]]] = frozenset()

    def then(self, step: int, lift: bool = True, entry: Entry | None = None) -> "_Point":
        visited = self.visited | {(self.step, self.calls)}
        return _Point(step, lift, entry, self.taken + 1, self.calls, visited)


class _TraceWriter:
    def __init__(self, program: bytes, head: _Point) -> None:
        self.program, self.head = program, head
        self.lines: list[str] = []
        self.points: list[_Point] = []
        self.constants: dict[str, object] = {}
        self.longest = 0

    def emit(self, depth: int, source: str, point: _Point) -> None:
        self.lines.append(" " * depth + source)
        self.points.append(point)

    def constant(self, value: object) -> str:
        name = f"k{len(self.constants)}"
        self.constants[name] = value
        return name

    def path(self, point: _Point, depth: int) -> None:
        """Write the steps from a point on, until they loop or leave the trace."""
        while not self.loops(point):
            after = None if self.too_far(point, depth) else self.write_step(point, depth)
            if after is None:
                self.emit(depth, f"at = {self.constant(point)}; break", point)
                break
            point = after
        else:
            self.emit(depth, f"budget -= {point.taken}; continue", point)
        self.longest = max(self.longest, point.taken)

    def loops(self, point: _Point) -> bool:
        return point.taken > 0 and point[:3] == self.head[:3] and not point.calls

    def too_far(self, point: _Point, depth: int) -> bool:
        return (
            (point.step, point.calls) in point.visited
            or point.taken >= LONGEST_PATH
            or len(self.lines) >= _MOST_LINES
            or depth >= _DEEPEST
        )

    def write_step(self, point: _Point, depth: int) -> _Point | None:
        """Write one step and return the point after it, or None to leave it to the runner."""
        instruction = BY_CODE[self.program[point.step - 1]]
        operation, onward = instruction.operation, following(point.step)
        if continues_entry(instruction, point.entry):
            entry, begins = key_in(point.entry, instruction.name)
            if not entry.in_range:
                return None
            lifts = begins and (point.lift or point.entry is not None)
            self.emit(depth, pushed(self.constant(entry.value), lifts), point)
            return point.then(onward, entry=entry)
        if operation.kind in (Kind.GOTO, Kind.CALL, Kind.RETURN):
            return self.write_jump(instruction, point, depth)
        if operation.kind is Kind.CONTROL:
            return None
        if operation.source not in ("", "pass"):
            self.emit(depth, operation.statements(point.lift), point)
        if operation.kind is Kind.TEST:
            self.emit(depth, f"if {operation.condition}:", point)
            self.path(point.then(onward), depth + 1)
            onward = following(onward)
        return point.then(onward, operation.lift.after(point.lift))

    def write_jump(self, instruction: Instruction, point: _Point, depth: int) -> _Point | None:
        kind, onward = instruction.operation.kind, following(point.step)
        if kind is Kind.RETURN:
            if not point.calls:
                return None
            self.emit(depth, "m.returns.pop()", point)
            return point.then(point.calls[-1])._replace(calls=point.calls[:-1])
        if instruction.operand == INDIRECT:
            return None
        target = find_label(self.program, instruction.operand, onward)
        if target is None:
            return None
        if kind is Kind.GOTO:
            return point.then(target)
        self.emit(depth, f"m.call_from({onward})", point)
        return point.then(target)._replace(calls=(*point.calls, onward)[-RETURN_LEVELS:])


def compile_trace(program: bytes, step: int, lift: bool) -> Trace:
    """Compile the paths from a step, for a calculator that is not in the middle of a number."""
    head = _Point(step, lift)
    writer = _TraceWriter(program, head)
    writer.path(head, 3)
    load, store = _stack_moves("\n".join(writer.lines))
    opening = ["def run(m, budget):", f" {load}; at = head", " try:"]
    opening.append(f"  while budget >= {writer.longest}:")
    closing = [
        # Operations change nothing before they fail, so the failing line tells the whole state.
        " except ArithmeticError as error:",
        f"  at = points[error.__traceback__.tb_lineno - {len(opening) + 1}]",
        f" {store}",
        " m.step, m.lift, m.entry = at.step, at.lift, at.entry",
        " return budget - at.taken",
    ]
    names = VOCABULARY | writer.constants | {"strict": True, "head": head, "points": writer.points}
    trace: Trace = _define(opening + writer.lines + closing, names)
    return trace
