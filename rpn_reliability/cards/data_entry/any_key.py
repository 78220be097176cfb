"""Tables whose rows are keyed as they stand: each row's numbers, and then some keys."""

from collections.abc import Mapping, Sequence

from rpn_reliability.cards.data_entry.base import DataEntry, require_few, typed
from rpn_reliability.errors import InputError
from rpn_reliability.machine.operations import LEVELS
from rpn_reliability.modelfiles.number_rows import NumberRows, read_number_rows
from rpn_reliability.modelfiles.tables.cells import words_of
from rpn_reliability.modelfiles.tables.source import TableText
from rpn_reliability.wording import counted


def _entry(table: NumberRows, rows: Sequence[str], noun: str) -> DataEntry:
    return DataEntry(counted(len(rows), noun), lambda _: iter(rows), table.reading, table.warnings)


def _read(table: TableText, wants_quantity: bool = False) -> NumberRows:
    read = read_number_rows(table, wants_quantity)
    require_few(len(read.rows) * len(read.rows[0]), "part the file, and give each part in turn")
    return read


def row_entry(table: TableText, key: str) -> DataEntry:
    """Give the keys for `@FILE:KEY`: each row's numbers from left to right, and then the key."""
    read = _read(table)
    if (width := len(read.rows[0])) > len(LEVELS):
        raise InputError(
            f"has {width} numbers in a row, but the calculator holds only {len(LEVELS)} at once: "
            "if they are one list, put each in a row of its own"
        )
    return _entry(read, [f"{' '.join(map(typed, row))} {key}" for row in read.rows], "row")


def named_columns_entry(
    table: TableText, wanted: Mapping[str, str], keys: str, noun: str
) -> DataEntry:
    """Give the keys for a table with just these columns of numbers.

    `wanted` has the words that may name each column. Without a header, they must be in its order.
    """
    read = _read(table, wants_quantity="copies" in wanted)
    names = [words_of(column.name) for column in read.reading.columns]
    order = list(range(len(names)))
    if any(names):
        order = [
            place
            for words in wanted.values()
            for place, name in enumerate(names)
            if not set(words.split()).isdisjoint(name)
        ]
    if sorted(order) != list(range(len(wanted))) or len(names) != len(wanted):
        raise InputError(f"this card needs just these columns of numbers: {', '.join(wanted)}")
    return _entry(read, [keys.format(*(typed(row[n]) for n in order)) for row in read.rows], noun)
