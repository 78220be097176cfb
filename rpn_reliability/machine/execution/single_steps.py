"""Turns one operation of the instruction table into a Python function.

The source is made from the table alone, never from a user's text.
"""

from collections.abc import Callable
from decimal import Decimal
from functools import cache
from typing import Any

from rpn_reliability.machine.entry import Entry
from rpn_reliability.machine.execution.namespace import NAMESPACE
from rpn_reliability.machine.instructions import BY_CODE, Instruction
from rpn_reliability.machine.operations import Kind, Operation, pushed
from rpn_reliability.machine.state import STACK, State

# The statements that bring the stack into local variables, and put it back.
LOAD = "; ".join(["r = m.registers", *(f"{name} = m.{name}" for name in STACK)])
STORE = "; ".join(f"m.{name} = {name}" for name in STACK)


def define(lines: list[str], names: dict[str, Any]) -> Any:
    """The function `run` of the source lines, which may use these names and the namespace."""
    source = "\n".join(lines)
    names = NAMESPACE | names
    exec(source, names)
    return names["run"]


def step_function(
    operation: Operation, lift: bool, names: dict[str, Any]
) -> Callable[[State], bool]:
    """The function uses `names` over the usual ones, and says whether the next step is done."""
    body = operation.statements(lift) or "pass"
    condition = operation.condition or "True"
    lines = ["def run(m):", f" {LOAD}", f" {body}", f" {STORE}", f" return bool({condition})"]
    step: Callable[[State], bool] = define(lines, names | {"strict": False})
    return step


@cache
def single_step(code: int, lift: bool) -> Callable[[State], bool]:
    return step_function(BY_CODE[code].operation, lift, {})


@cache
def number_start(lift: bool) -> Callable[[State, Decimal], None]:
    """A function that brings the first digit of a number into x."""
    body = pushed("value", lift)
    start: Callable[[State, Decimal], None] = define(
        ["def run(m, value):", f" {LOAD}; {body}; {STORE}"], {}
    )
    return start


def continues_entry(instruction: Instruction, entry: Entry | None) -> bool:
    return instruction.operation.kind is Kind.ENTRY or (
        entry is not None and instruction.name == "CHS"
    )
