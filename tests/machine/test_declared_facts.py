"""What the instruction table declares of an operation is what the operation does."""

import ast
from decimal import Decimal

import pytest

from rpn_reliability.machine.core import Machine
from rpn_reliability.machine.execution.namespace import NAMESPACE
from rpn_reliability.machine.instructions import BY_NAME
from rpn_reliability.machine.operations import LEVELS, NEW, Kind
from rpn_reliability.machine.state import State

BEFORE = {"x": "0.3", "y": "0.7", "z": "11", "t": "13", "lastx": "17"}
COMPUTING = [
    name
    for name, each in BY_NAME.items()
    if each.operation.kind in (Kind.PLAIN, Kind.PUSH, Kind.TEST)
]


def after(name, lift=True, **changed):
    stack = {level: Decimal(value) for level, value in (BEFORE | changed).items()}
    machine = Machine(State(**stack, registers=[Decimal(4)] * 26, lift=lift))
    machine.press(BY_NAME[name])
    return machine.state


@pytest.mark.parametrize("lift", [True, False])
def test_where_each_level_goes_and_whether_last_x_is_saved(lift):
    for name in COMPUTING:
        operation, x = BY_NAME[name].operation, "3" if name == "N!" else BEFORE["x"]
        state, before = after(name, lift, x=x), BEFORE | {"x": x}
        for level, old in zip(LEVELS, operation.stack_after(lift), strict=True):
            assert old == NEW or getattr(state, level) == Decimal(before[old]), name
        assert state.lastx == Decimal(x if operation.saves_last_x else "17"), name


def test_no_result_depends_on_a_level_that_is_not_taken():
    def outcome(name, **changed):
        state, leaves = after(name, **changed), BY_NAME[name].operation.stack_after(True)
        new = [
            getattr(state, level) for level, old in zip(LEVELS, leaves, strict=True) if old == NEW
        ]
        return new, state.registers, state.step

    for name in set(COMPUTING) - {"N!"}:
        for level in LEVELS[BY_NAME[name].operation.takes :]:
            assert outcome(name, **{level: "-0.9"}) == outcome(name), name


def test_every_name_in_the_table_resolves_and_none_in_the_namespace_is_spare():
    local = {*BEFORE, "r", "m", "n", "v", "strict"}
    used = set()
    for each in BY_NAME.values():
        source = f"{each.operation.statements(True)}\n{each.operation.condition}"
        used |= {node.id for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Name)}
    assert used - local == set(NAMESPACE)
