"""Saved state as JSON. Its fields are a stored format: see docs/formats.md before changing one."""

import json
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from rpn_reliability.cards.crosscheck.events import Event
from rpn_reliability.cards.crosscheck.writers import Writers
from rpn_reliability.cards.keycard.card import Card
from rpn_reliability.cards.keycard.reader import read_keycard
from rpn_reliability.errors import InputError
from rpn_reliability.formats.datafile import read_value
from rpn_reliability.formats.listing.reader import read_listing
from rpn_reliability.formats.listing.writer import write_listing
from rpn_reliability.formats.program import Program
from rpn_reliability.machine import printer
from rpn_reliability.machine.instructions import step_names
from rpn_reliability.machine.numeric.arithmetic import plain
from rpn_reliability.machine.state import filled
from rpn_reliability.text import printable
from rpn_reliability.tui.session.history import SessionSnapshot
from rpn_reliability.tui.session.journal_format import read_event, write_event
from rpn_reliability.tui.session.log import Log
from rpn_reliability.tui.session.machine_format import (
    STEP_NUMBERS,
    one_of,
    read_machine,
    read_program,
    write_machine,
)
from rpn_reliability.tui.session.notebook_format import read_notebook, write_checkpoint, write_line

FORMAT = 2
"""Format 1 is format 2 without a notebook."""


class NewerFormatError(InputError):
    pass


def _logs(snapshot: SessionSnapshot, events_kept: int, lines_kept: int) -> dict[str, object]:
    """The journal and the page's lines, without the first ones, which the file already has."""
    notebook = snapshot.notebook
    return {
        "journal": list(map(write_event, snapshot.journal.after(events_kept))),
        "lines": list(map(write_line, notebook.lines.after(notebook.page_start + lines_kept))),
        "start": write_checkpoint(notebook.start) if notebook.start else None,
    }


def encode(snapshot: SessionSnapshot, history: Sequence[str]) -> bytes:
    return json.dumps(
        _fields(snapshot) | _logs(snapshot, 0, 0) | {"history": list(history)}
    ).encode()


def encode_update(
    snapshot: SessionSnapshot, history: Sequence[str], saved: SessionSnapshot
) -> bytes:
    """A line to add to the file that holds `saved`. It leaves out the events and lines in that."""
    notebook = snapshot.notebook
    events_kept = snapshot.journal.shared_length(saved.journal)
    lines_kept = 0
    if notebook.page_start == saved.notebook.page_start:
        shared = notebook.lines.shared_length(saved.notebook.lines)
        lines_kept = max(shared - notebook.page_start, 0)
    update = _fields(snapshot) | _logs(snapshot, events_kept, lines_kept)
    update["history"] = list(history)
    update["kept"] = {"journal": events_kept, "lines": lines_kept}
    return b"\n" + json.dumps(update).encode()


def _with_updates(text: str) -> Any:
    """The file's first object, with the updates on the following lines applied to it."""
    saved, end = json.JSONDecoder().raw_decode(text)
    updates = text[end:].split("\n")
    for place, line in enumerate(updates, 1):
        if not line.strip():
            continue
        try:
            update = json.loads(line)
        except ValueError:
            if place > 1 and place == len(updates):
                break  # The program ended while it wrote this line.
            raise
        for name in ("journal", "lines"):
            del saved[name][update["kept"][name] :]
            saved[name] += update.pop(name)
        saved |= update
    return saved


def _write_card(card: Card | None) -> dict[str, str] | None:
    if card is None:
        return None
    return {
        "name": card.name,
        "keycard": card.keycard.text,
        "listing": write_listing(card.program) if card.program.steps else "",
        "other_listing": card.other_listing,
    }


def _write_value(value: Decimal | None) -> str | None:
    return None if value is None else plain(value)


def _fields(snapshot: SessionSnapshot) -> dict[str, object]:
    return {
        "format": FORMAT,
        "machine": write_machine(snapshot.state),
        "card": _write_card(snapshot.card),
        "loaded_program": step_names(snapshot.loaded_program),
        "in_file": {"program": snapshot.program_in_file, "card": snapshot.card_in_file},
        "mid_run": snapshot.mid_run,
        "writers": snapshot.writers.as_text(),
        "tape": [[text, _write_value(value)] for text, value in snapshot.tape],
        "printer": snapshot.printer_mode,
        "breakpoints": sorted(snapshot.breakpoints),
    }


def _read_card(saved: dict[str, str] | None) -> Card | None:
    if saved is None:
        return None
    program = read_listing(saved["listing"]) if saved["listing"] else Program(b"")
    keycard = read_keycard(saved["keycard"])
    return Card(
        printable(saved["name"]), keycard, program, printable(saved.get("other_listing", ""))
    )


def _read_value(text: str | None) -> Decimal | None:
    return None if text is None else read_value(text)


def _read_writers(saved: dict[str, Any]) -> Writers:
    if "writers" in saved:
        return Writers.from_text(saved["writers"])
    return Writers.unrecorded(read_program(saved["loaded_program"]))


def _with_files(snapshot: SessionSnapshot, in_file: dict[str, Any] | None) -> SessionSnapshot:
    """Set whether the programs are in files. For an older state, which does not say, infer it.

    In doubt they count as being in no file, since a spare backup is better than a lost program.
    """
    if in_file is not None:
        return snapshot._replace(
            program_in_file=bool(in_file["program"]), card_in_file=bool(in_file["card"])
        )
    card = snapshot.card
    if card is None:
        return snapshot
    # MERGE leaves a card with no keycard, title or status.
    may_be_merged = not (card.keycard.text or card.program.title or card.program.status)
    as_loaded = not may_be_merged and filled(card.program.steps) == snapshot.loaded_program
    unedited = snapshot.state.program == snapshot.loaded_program
    return snapshot._replace(program_in_file=as_loaded and unedited, card_in_file=as_loaded)


def decode(data: bytes) -> tuple[SessionSnapshot, list[str]]:
    """The snapshot and the input history, or an InputError."""
    try:
        saved = _with_updates(data.decode(json.detect_encoding(data)).lstrip())
        if saved["format"] > FORMAT:
            raise NewerFormatError("is from a newer rpn67")
        one_of(saved["format"], [1, FORMAT])
        journal = Log[Event]().plus(map(read_event, saved["journal"]))
        snapshot = SessionSnapshot(
            state=read_machine(saved["machine"]),
            card=_read_card(saved["card"]),
            loaded_program=read_program(saved["loaded_program"]),
            mid_run=bool(saved["mid_run"]),
            writers=_read_writers(saved),
            journal=journal,
            notebook=read_notebook(saved.get("start"), saved.get("lines", []), journal),
            tape=tuple(
                printer.Line(printable(text), _read_value(value)) for text, value in saved["tape"]
            ),
            printer_mode=one_of(saved["printer"], printer.MODES),
            breakpoints=frozenset(one_of(step, STEP_NUMBERS) for step in saved["breakpoints"]),
        )
        return _with_files(snapshot, saved.get("in_file")), list(map(printable, saved["history"]))
    except NewerFormatError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError):
        raise InputError("is damaged") from None
