"""Card 9 takes each kind of part as its failure rate times its quantity, with B."""

from rpn_reliability.cards.data_entry.base import DataEntry, Keys, require_few, typed
from rpn_reliability.machine.core import Machine
from rpn_reliability.modelfiles.parts_list import read_parts_list
from rpn_reliability.modelfiles.tables.source import TableText
from rpn_reliability.wording import counted


def entry(table: TableText) -> DataEntry:
    """Give the keys for a parts list. They add to the unit that A began."""
    listed = read_parts_list(table, with_groups=False)
    require_few(len(listed.parts), "use rpn67 solve system")
    invert = " 1/x" if listed.are_lives else ""
    rows = [f"{typed(part.figure)}{invert} {part.quantity} * B" for part in listed.parts]

    def keys(_: Machine) -> Keys:
        yield from rows

    return DataEntry(counted(len(rows), "part"), keys, listed.reading, listed.warnings)
