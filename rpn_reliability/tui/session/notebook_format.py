"""The notebook's present page as saved state holds it. The field names must never change.

A line holds only what it changed in the machine, and the length of the journal after it.
Damage raises a ValueError, a LookupError or a TypeError.
"""

from typing import Any

from rpn_reliability.cards.crosscheck.events import Event
from rpn_reliability.cards.crosscheck.writers import Writers
from rpn_reliability.text import printable
from rpn_reliability.tui.session.log import Log
from rpn_reliability.tui.session.machine_format import (
    changed_machine,
    one_of,
    read_machine,
    write_machine,
)
from rpn_reliability.tui.session.notebook import Checkpoint, Input, InputKind, Line, Notebook
from rpn_reliability.tui.session.notes import Note


def write_checkpoint(checkpoint: Checkpoint, since: Checkpoint | None = None) -> dict[str, Any]:
    """With `since`, only what differs from that checkpoint is written."""
    machine = write_machine(checkpoint.state, since.state if since else None)
    saved = {"machine": machine, "journal": len(checkpoint.journal)}
    earlier_writers = since.writers if since else Writers()
    if checkpoint.writers != earlier_writers:
        saved["writers"] = checkpoint.writers.as_text()
    if checkpoint.mid_run:
        saved["mid_run"] = True
    return saved


def write_line(line: Line) -> dict[str, Any]:
    """Fields that are empty are left out."""
    entered = line.entered
    optional = {
        "way": entered.kind.value if entered.kind is not InputKind.TYPED else "",
        "continues_number": entered.continues_number,
        "notes": line.notes,
        "checksums": line.checksums,
        "pasted_table": entered.pasted_table,
        "obstacle": line.obstacle,
    }
    saved = {"keys": entered.text, **write_checkpoint(line.after, line.before)}
    return saved | {name: value for name, value in optional.items() if value}


def _read_checkpoint(
    saved: dict[str, Any], journals: list[Log[Event]], since: Checkpoint | None = None
) -> Checkpoint:
    """`journals` has the journal as it was at each length."""
    shortest = len(since.journal) if since else 0
    length = one_of(saved["journal"], range(shortest, len(journals)))
    machine = saved["machine"]
    state = changed_machine(since.state, machine) if since else read_machine(machine)
    writers = since.writers if since else Writers()
    if "writers" in saved:
        writers = Writers.from_text(saved["writers"])
    return Checkpoint(state, bool(saved.get("mid_run")), journals[length], writers=writers)


def _read_line(saved: dict[str, Any], before: Checkpoint, journals: list[Log[Event]]) -> Line:
    kind = InputKind(saved.get("way", InputKind.TYPED.value))
    notes = [Note(printable(text), bool(warns)) for text, warns in saved.get("notes", [])]
    checksums = [(printable(name), str(checksum)) for name, checksum in saved.get("checksums", [])]
    entered = Input(
        printable(saved["keys"]),
        kind,
        continues_number=bool(saved.get("continues_number")),
        pasted_table=str(saved.get("pasted_table", "")),
    )
    return Line(
        entered,
        page=0,
        before=before,
        after=_read_checkpoint(saved, journals, before),
        notes=tuple(notes),
        checksums=tuple(checksums),
        obstacle=printable(saved.get("obstacle", "")),
    )


def read_notebook(
    start: dict[str, Any] | None, lines: list[dict[str, Any]], journal: Log[Event]
) -> Notebook:
    """`start` is the checkpoint before the first line."""
    if start is None:
        return Notebook()
    journals = journal.stages(0)
    read: list[Line] = []
    checkpoint = _read_checkpoint(start, journals)
    for saved in lines:
        read.append(_read_line(saved, checkpoint, journals))
        checkpoint = read[-1].after
    return Notebook(Log[Line]().plus(read), start=read[0].before if read else None)
