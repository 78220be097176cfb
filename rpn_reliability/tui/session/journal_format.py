"""Events as saved state holds them: each is a list of texts. The texts must never change."""

import json
from collections.abc import Sequence
from decimal import Decimal

from rpn_reliability.cards.crosscheck import events
from rpn_reliability.cards.crosscheck.writers import Writers
from rpn_reliability.machine.instructions import BY_NAME
from rpn_reliability.machine.registers import NAMES
from rpn_reliability.machine.state import NOTATIONS, STACK
from rpn_reliability.text import printable

_RESUME, _ERROR, _WRITERS = "R/S", "Error", "writers"
_WITHOUT_DETAILS: dict[events.Event, list[str]] = {
    events.NumberEnded(): ["entered"],
    events.OutcomeSeen(): ["entered", "seen"],
    events.TableBegan(): ["table"],
    events.ProgramMoved(): ["moved"],
    events.ProgramEdited(): ["moved", "edited"],
}


def _writers_unless_default(writers: Writers) -> list[str]:
    return [] if writers == Writers() else [_WRITERS, writers.as_text()]


def _write_table(table: events.TableEnded) -> list[str]:
    if not table.raters and not table.by_rater:
        return ["rows", *table.names]
    about: dict[str, object] = {
        "names": table.names,
        "raters": table.raters,
        "by_rater": table.by_rater,
    }
    if table.tolerance:
        about["tolerance"] = table.tolerance
    return ["rated rows", json.dumps(about)]


def write_event(event: events.Event) -> list[str]:
    match event:
        case events.KeyPressed(instruction):
            return ["key", instruction.name]
        case events.RunStarted(label):
            return ["start", label or _RESUME]
        case events.RunStopped(x, notation, digits):
            return ["stop", _ERROR if x is None else str(x), notation, str(digits)]
        case events.CardLoaded(lift, flags, stack, registers, writers):
            modes = [str(int(lift)), "".join(map(str, flags))]
            return ["load", *modes, *map(str, stack + registers), *_writers_unless_default(writers)]
        case events.DataLoaded(registers, enables_lift, writers):
            kind = "data card" if enables_lift else "data"
            return [kind, *map(str, registers), *_writers_unless_default(writers)]
        case events.TableEnded():
            return _write_table(event)
        case events.TrackLost(why):
            return ["lost", why]
        case events.NotPressed(text):
            return ["not pressed", text]
    return _WITHOUT_DETAILS[event]


def _numbers(texts: Sequence[str]) -> tuple[Decimal, ...]:
    numbers = tuple(map(Decimal, texts))
    if not all(number.is_finite() for number in numbers):
        raise ValueError("the calculator holds only finite numbers")
    return numbers


def _read_table(text: str) -> events.TableEnded:
    about = json.loads(text)
    names = tuple(map(printable, about["names"]))
    raters = tuple(tuple(map(printable, row)) for row in about["raters"])
    tolerance = float(about["tolerance"]) if "tolerance" in about else None
    return events.TableEnded(names, raters, bool(about["by_rater"]), tolerance)


def read_event(texts: list[str]) -> events.Event:
    """Damage raises a ValueError, a TypeError or a LookupError."""
    writers = Writers()
    # Only an event with all the registers has writers. A table's row may have any name.
    has_registers = texts[0] != "rows" and len(texts) > len(NAMES)
    if has_registers and texts[-2] == _WRITERS:
        writers = Writers.from_text(texts[-1])
        texts = texts[:-2]
    match texts:
        case ["key", name]:
            return events.KeyPressed(BY_NAME[name])
        case ["start", label]:
            return events.RunStarted(None if label == _RESUME else printable(label))
        case ["stop", x, notation, digits] if notation in NOTATIONS and 0 <= int(digits) <= 9:
            shown = None if x == _ERROR else _numbers([x])[0]
            return events.RunStopped(shown, notation, int(digits))
        case ["load", lift, flags, *values] if len(values) == len(STACK) + len(NAMES):
            stack, registers = _numbers(values[: len(STACK)]), _numbers(values[len(STACK) :])
            return events.CardLoaded(lift == "1", tuple(map(int, flags)), stack, registers, writers)
        case ["data" | "data card" as kind, *values] if len(values) == len(NAMES):
            return events.DataLoaded(_numbers(values), kind == "data card", writers)
        case ["rated rows", about]:
            return _read_table(about)
        case ["lost", why]:
            return events.TrackLost(printable(why))
        case ["not pressed", text]:
            return events.NotPressed(printable(text))
        case ["rows", *names]:
            return events.TableEnded(tuple(map(printable, names)))
    for event, written in _WITHOUT_DETAILS.items():
        if written == texts:
            return event
    raise ValueError("no such event")
