"""The calculator's state as plain data: what `--json` prints and `Calculator.snapshot` returns."""

from typing import TypedDict

from rpn_reliability.machine import registers
from rpn_reliability.machine.core import Machine
from rpn_reliability.machine.instructions import step_names
from rpn_reliability.machine.numeric.arithmetic import plain


class Snapshot(TypedDict):
    display: str
    x: str
    y: str
    z: str
    t: str
    lastx: str
    registers: dict[str, str]
    flags: list[int]
    step: int
    printed: list[str]
    program: list[str]
    error: str | None


def snapshot(machine: Machine) -> Snapshot:
    state = machine.state
    return Snapshot(
        display=machine.display,
        x=plain(state.x),
        y=plain(state.y),
        z=plain(state.z),
        t=plain(state.t),
        lastx=plain(state.lastx),
        registers={
            name: plain(value)
            for name, value in zip(registers.NAMES, state.registers, strict=True)
            if value
        },
        flags=list(state.status.flags),
        step=state.step,
        printed=[plain(value) for value in machine.printer.values],
        program=step_names(state.program),
        error=state.error,
    )
