"""The machine as saved state holds it: whole, or as what a line of the notebook changed.

Damage raises a ValueError, a LookupError or a TypeError.
"""

import re
from collections.abc import Callable, Collection
from typing import Any, NamedTuple, TypeVar

from rpn_reliability.formats.datafile import read_value
from rpn_reliability.formats.program import read_status, write_status
from rpn_reliability.machine.entry import Entry
from rpn_reliability.machine.instructions import BY_NAME, step_names
from rpn_reliability.machine.numeric.arithmetic import plain
from rpn_reliability.machine.registers import NAMES
from rpn_reliability.machine.state import RETURN_LEVELS, STACK, STEPS, State, filled
from rpn_reliability.text import printable

T = TypeVar("T")
STEP_NUMBERS = range(1, STEPS + 1)
# The display while a number is keyed: a sign, up to ten digits with their point, and an exponent.
_ENTRY = re.compile(r"[ -](?=[0-9.]{1,11} *[ -]( {2}|[0-9]{2})$)[0-9]*\.[0-9]*[ -]*[0-9]*")


def one_of(value: T, allowed: Collection[T]) -> T:
    if value not in allowed or isinstance(value, float):
        raise ValueError(f"{value!r} is out of range")
    return value


def read_program(names: list[str]) -> bytes:
    one_of(len(names), range(STEPS + 1))
    return filled(bytes(BY_NAME[name].code for name in names))


def _read_entry(saved: dict[str, Any] | None) -> Entry | None:
    if saved is None:
        return None
    entry = Entry(**saved)
    if not _ENTRY.fullmatch(entry.show()) or not entry.in_range:
        raise ValueError("the number being keyed is no number")
    return entry


def _write_entry(entry: Entry | None) -> dict[str, Any] | None:
    return None if entry is None else entry._asdict()


def _read_returns(steps: list[int]) -> list[int]:
    return [one_of(step, STEP_NUMBERS) for step in steps][-RETURN_LEVELS:]


class _Field(NamedTuple):
    read: Callable[[Any], object]
    write: Callable[[Any], object] = lambda value: value


_FIELDS = {
    "entry": _Field(_read_entry, _write_entry),
    "error": _Field(lambda text: printable(text) if text else None),
    "program": _Field(read_program, step_names),
    "step": _Field(lambda step: one_of(step, range(STEPS + 1))),
    "returns": _Field(_read_returns),
    "lift": _Field(bool),
    "programmed": _Field(bool),
    "editing": _Field(bool),
    "merging": _Field(bool),
    "after_number": _Field(bool),
}


def write_machine(state: State, since: State | None = None) -> dict[str, Any]:
    """With `since`, only what differs from that."""

    def is_new(name: str) -> bool:
        return since is None or getattr(state, name) != getattr(since, name)

    saved: dict[str, Any] = {}
    stack = {name: plain(getattr(state, name)) for name in STACK if is_new(name)}
    if stack:
        saved["stack"] = stack
    if is_new("registers"):
        saved["registers"] = {
            name: plain(state.registers[number])
            for number, name in enumerate(NAMES)
            if since is None or state.registers[number] != since.registers[number]
        }
    if is_new("status"):
        saved["status"] = write_status(state.status)
    for name, field in _FIELDS.items():
        if is_new(name):
            saved[name] = field.write(getattr(state, name))
    return saved


def changed_machine(earlier: State, changes: dict[str, Any]) -> State:
    state = earlier.copy()
    for name, text in changes.get("stack", {}).items():
        setattr(state, one_of(name, STACK), read_value(text))
    for name, text in changes.get("registers", {}).items():
        state.registers[NAMES.index(name)] = read_value(text)
    if "status" in changes:
        state.set_status(read_status(changes["status"]))
    for name, field in _FIELDS.items():
        if name in changes:
            setattr(state, name, field.read(changes[name]))
    return state


def read_machine(saved: dict[str, Any]) -> State:
    has_numbers = saved["stack"].keys() >= set(STACK) and saved["registers"].keys() >= set(NAMES)
    has_other_fields = saved.keys() >= {"status", *_FIELDS}
    if not has_numbers or not has_other_fields:
        raise ValueError("a part of the machine is missing")
    return changed_machine(State(), saved)
