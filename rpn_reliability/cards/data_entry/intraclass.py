"""Card 1 takes each score with A, and B after each subject."""

from decimal import Decimal

from rpn_reliability.cards.data_entry.base import DataEntry, Keys, options_of, require_few, typed
from rpn_reliability.errors import InputError
from rpn_reliability.machine.core import Machine
from rpn_reliability.modelfiles.intraclass.reader import read_intraclass
from rpn_reliability.modelfiles.tables.source import TableText
from rpn_reliability.wording import counted

_INSTEAD = "use rpn67 solve intraclass"
# Rounding that moves a score by more than this share of the scores' range could show.
_HARMLESS = Decimal("1e-6")


def entry(table: TableText) -> DataEntry:
    """Give the keys for a table of scores."""
    with options_of("intraclass"):
        scores = read_intraclass(table)
    values = [Decimal(score) for group in scores.groups for score in group]
    require_few(len(values), _INSTEAD)
    harmless = (max(values, default=0) - min(values, default=0)) * _HARMLESS
    if any(abs(Decimal(typed(value)) - value) > harmless for value in values):
        raise InputError(f"its scores need more than the calculator's ten digits: {_INSTEAD}")
    groups = [list(map(typed, group)) for group in scores.groups if group]

    def keys(_: Machine) -> Keys:
        yield "CLREG"
        for group in groups:
            yield from (f"{score} A" for score in group)
            yield "B"

    what = f"{counted(len(values), 'score')} of {counted(len(groups), 'subject')}"
    return DataEntry(what, keys, scores.reading, scores.warnings)
