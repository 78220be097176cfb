"""Compiles the busy parts of a program into Python functions, called traces.

A trace strings together the operations on every path from one step, with the stack in local
variables, labels resolved, keyed numbers folded into constants and a jump back to the start as a
real loop. It does only the ordinary: at anything else (a stop, the printer, an Error, a result
out of range, a breakpoint) it returns, and the runner takes that step.
"""

from collections.abc import Callable
from typing import NamedTuple

from rpn_reliability.machine.entry import Entry, key_in
from rpn_reliability.machine.execution.single_steps import LOAD, STORE, continues_entry, define
from rpn_reliability.machine.instructions import BY_CODE, INDIRECT, Instruction, find_label
from rpn_reliability.machine.operations import Kind, pushed
from rpn_reliability.machine.state import RETURN_LEVELS, State, following

# Bounds on a trace. They keep compiling quick, and nesting within what Python accepts.
_LONGEST_PATH = 200
_MOST_LINES = 600
_DEEPEST = 24
# Stands for the step that the latest call returns to, when that call came before the trace.
_CALLER = 0

Trace = Callable[[State, int], int]
"""Runs at most the given number of steps, and returns how many of them are left."""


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
    def __init__(self, program: bytes, breakpoints: frozenset[int], head: _Point) -> None:
        self.program, self.breakpoints, self.head = program, breakpoints, head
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
        is_back = point.taken > 0 and point[:3] == self.head[:3] and not point.calls
        return is_back and point.step not in self.breakpoints

    def too_far(self, point: _Point, depth: int) -> bool:
        return (
            (point.step, point.calls) in point.visited
            or (point.taken > 0 and point.step in self.breakpoints)
            or point.taken >= _LONGEST_PATH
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
        if operation.source:
            self.emit(depth, operation.statements(point.lift), point)
        if operation.kind is Kind.TEST:
            self.emit(depth, f"if {operation.condition}:", point)
            self.path(point.then(onward), depth + 1)
            onward = following(onward)
        entry_left = None if operation.ends_entry else point.entry
        return point.then(onward, operation.lift.after(point.lift), entry_left)

    def write_jump(self, instruction: Instruction, point: _Point, depth: int) -> _Point | None:
        kind, onward = instruction.operation.kind, following(point.step)
        if kind is Kind.RETURN:
            if not point.calls:
                returned = self.constant(point.then(_CALLER))
                self.emit(depth, f"if m.returns: at = {returned}; break", point)
                self.longest = max(self.longest, point.taken + 1)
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


def compile_trace(program: bytes, breakpoints: frozenset[int], step: int, lift: bool) -> Trace:
    """Compile the paths from a step, for a calculator that is not in the middle of a number."""
    head = _Point(step, lift)
    writer = _TraceWriter(program, breakpoints, head)
    writer.path(head, 3)
    opening = ["def run(m, budget):", f" {LOAD}; at = head", " try:"]
    opening.append(f"  while budget >= {writer.longest}:")
    closing = [
        # Operations change nothing before they fail, so the failing line tells the whole state.
        " except ArithmeticError as error:",
        f"  at = points[error.__traceback__.tb_lineno - {len(opening) + 1}]",
        f" {STORE}",
        " m.step, m.lift, m.entry = at.step or m.returns.pop(), at.lift, at.entry",
        " return budget - at.taken",
    ]
    names = writer.constants | {"strict": True, "head": head, "points": writer.points}
    trace: Trace = define(opening + writer.lines + closing, names)
    return trace
