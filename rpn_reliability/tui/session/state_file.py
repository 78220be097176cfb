"""Saved state as JSON. Its fields are a stored format: see docs/formats.md before changing one."""

import json
import re
from collections.abc import Collection, Sequence
from decimal import Decimal
from typing import Any, TypeVar

from rpn_reliability.cards.crosscheck.events import Event
from rpn_reliability.cards.keycard.card import Card
from rpn_reliability.cards.keycard.reader import read_keycard
from rpn_reliability.errors import InputError
from rpn_reliability.formats.datafile import read_value
from rpn_reliability.formats.listing.reader import read_listing
from rpn_reliability.formats.listing.writer import write_listing
from rpn_reliability.formats.program import Program, read_status, write_status
from rpn_reliability.machine import printer, registers
from rpn_reliability.machine.entry import Entry
from rpn_reliability.machine.instructions import BY_NAME, step_names
from rpn_reliability.machine.numeric.arithmetic import plain
from rpn_reliability.machine.state import RETURN_LEVELS, STACK, STEPS, State, filled
from rpn_reliability.text import printable
from rpn_reliability.tui.session.history import Memory
from rpn_reliability.tui.session.journal_format import read_event, write_journal
from rpn_reliability.tui.session.log import Log

FORMAT = 1
T = TypeVar("T")
_SWITCHES = ("lift", "programmed", "editing", "merging", "after_number")
_ENTRY = re.compile(r"[ -](?=[0-9.]{1,11} *[ -]( {2}|[0-9]{2})$)[0-9]*\.[0-9]*[ -]*[0-9]*")
_STEP_NUMBERS = range(1, STEPS + 1)


class NewerFormatError(InputError):
    pass


def encode(memory: Memory, history: Sequence[str]) -> bytes:
    state, card = memory.state, memory.card
    machine = {
        "stack": {name: plain(getattr(state, name)) for name in STACK},
        "registers": dict(zip(registers.NAMES, map(plain, state.registers), strict=True)),
        "status": write_status(state.status),
        "entry": state.entry and state.entry._asdict(),
        "error": state.error,
        "program": step_names(state.program),
        "step": state.step,
        "returns": state.returns,
    } | {name: getattr(state, name) for name in _SWITCHES}
    saved_card = card and {
        "name": card.name,
        "keycard": card.keycard.text,
        "listing": write_listing(card.program) if card.program.steps else "",
    }
    saved = {
        "format": FORMAT,
        "machine": machine,
        "card": saved_card,
        "loaded_program": step_names(memory.loaded_program),
        "in_file": {"program": memory.program_in_file, "card": memory.card_in_file},
        "mid_run": memory.mid_run,
        "journal": write_journal(memory.journal),
        "tape": [[text, None if value is None else plain(value)] for text, value in memory.tape],
        "printer": memory.printer_mode,
        "breakpoints": sorted(memory.breakpoints),
        "history": list(history),
    }
    return json.dumps(saved).encode()


def _one_of(value: T, allowed: Collection[T]) -> T:
    if value not in allowed or isinstance(value, float):
        raise ValueError(f"{value!r} is out of range")
    return value


def _program(names: list[str]) -> bytes:
    _one_of(len(names), range(STEPS + 1))
    return filled(bytes(BY_NAME[name].code for name in names))


def _entry(saved: dict[str, Any] | None) -> Entry | None:
    entry = None if saved is None else Entry(**saved)
    if entry and not (_ENTRY.fullmatch(entry.show()) and entry.in_range):
        raise ValueError("the number being keyed is no number")
    return entry


def _state(saved: dict[str, Any]) -> State:
    state = State(
        registers=[read_value(saved["registers"][name]) for name in registers.NAMES],
        entry=_entry(saved["entry"]),
        error=printable(saved["error"]) if saved["error"] else None,
        program=_program(saved["program"]),
        step=_one_of(saved["step"], range(STEPS + 1)),
        returns=[_one_of(step, _STEP_NUMBERS) for step in saved["returns"]][-RETURN_LEVELS:],
    )
    state.set_status(read_status(saved["status"]))
    for name in STACK:
        setattr(state, name, read_value(saved["stack"][name]))
    for name in _SWITCHES:
        setattr(state, name, bool(saved[name]))
    return state


def _card(saved: dict[str, str] | None) -> Card | None:
    if saved is None:
        return None
    program = read_listing(saved["listing"]) if saved["listing"] else Program(b"")
    keycard = read_keycard(saved["keycard"])
    return Card(printable(saved["name"]), keycard, program)


def _value(text: str | None) -> Decimal | None:
    return None if text is None else read_value(text)


def _with_files(memory: Memory, in_file: dict[str, Any] | None) -> Memory:
    """Earlier states do not say what is in a file. In doubt, a spare listing beats a lost one."""
    if in_file is not None:
        return memory._replace(
            program_in_file=bool(in_file["program"]), card_in_file=bool(in_file["card"])
        )
    card = memory.card
    if card is None:
        return memory
    # MERGE leaves a card with no keycard, title or status.
    may_be_merged = not (card.keycard.text or card.program.title or card.program.status)
    as_loaded = not may_be_merged and filled(card.program.steps) == memory.loaded_program
    unedited = memory.state.program == memory.loaded_program
    return memory._replace(program_in_file=as_loaded and unedited, card_in_file=as_loaded)


def decode(data: bytes) -> tuple[Memory, list[str]]:
    """The memory and the input history, or an InputError."""
    try:
        saved = json.loads(data)
        if saved["format"] > FORMAT:
            raise NewerFormatError("is from a newer rpn67")
        _one_of(saved["format"], [FORMAT])
        memory = Memory(
            state=_state(saved["machine"]),
            card=_card(saved["card"]),
            loaded_program=_program(saved["loaded_program"]),
            mid_run=bool(saved["mid_run"]),
            journal=Log[Event]().plus(map(read_event, saved["journal"])),
            tape=tuple(
                printer.Line(printable(text), _value(value)) for text, value in saved["tape"]
            ),
            printer_mode=_one_of(saved["printer"], printer.MODES),
            breakpoints=frozenset(_one_of(step, _STEP_NUMBERS) for step in saved["breakpoints"]),
        )
        return _with_files(memory, saved.get("in_file")), list(map(printable, saved["history"]))
    except NewerFormatError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError):
        raise InputError("is damaged") from None
