"""Card 5 takes the size of each parallel group with B, and its parts' failure rates with C."""

from collections import defaultdict

from rpn_reliability.cards.data_entry.base import DataEntry, Keys, follows_key, require_few, typed
from rpn_reliability.errors import InputError
from rpn_reliability.machine.core import Machine
from rpn_reliability.modelfiles.parts_list import read_parts_list
from rpn_reliability.modelfiles.tables.source import TableText
from rpn_reliability.wording import counted


def entry(table: TableText) -> DataEntry:
    """Give the keys for a parts list with a column of groups.

    A list without one is the parts of the group whose size was just given to B.
    """
    listed = read_parts_list(table, with_groups=True)
    count = sum(part.quantity for part in listed.parts)
    require_few(count, "use rpn67 solve system")
    groups: defaultdict[str, list[str]] = defaultdict(list)
    for part in listed.parts:
        rate = f"{typed(part.figure)} 1/x" if listed.are_lives else typed(part.figure)
        groups[part.group] += [rate] * part.quantity

    def keys(machine: Machine) -> Keys:
        if not listed.has_groups and not follows_key(machine, "B"):
            raise InputError(
                "the list does not say which parts are in parallel: add a column called group, "
                f"or type {count} B before it if they are all one group"
            )
        for rates in filter(None, groups.values()):
            if listed.has_groups:
                yield f"{len(rates)} B"
            yield from (f"{rate} C" for rate in rates)

    what = counted(count, "part")
    if listed.has_groups:
        what += f" in {counted(len(groups), 'parallel group')}"
    return DataEntry(what, keys, listed.reading, listed.warnings)
