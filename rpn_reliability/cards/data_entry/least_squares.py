"""Card 8 takes the times, and then each again with the ln R that it showed for it."""

from rpn_reliability.cards.data_entry import failure_times
from rpn_reliability.cards.data_entry.base import DataEntry, Keys, typed
from rpn_reliability.machine.core import Machine
from rpn_reliability.modelfiles.tables.source import TableText
from rpn_reliability.wording import counted


def entry(table: TableText) -> DataEntry:
    """Give the keys for a table of two failure times or more."""
    lives = failure_times.read_lives(table)
    failure_times.require_all_failed(lives)
    times = failure_times.rising_times(lives)
    if len(times) < 2:
        raise failure_times.cannot_take("only one failure")

    def keys(machine: Machine) -> Keys:
        yield "CLREG"
        for time in times:
            yield f"{time} A"
        shares, logarithms = [], []
        # After the longest time the share is 0, which has no logarithm.
        for _ in times[:-1]:
            yield "B"
            shares.append(typed(machine.state.x))
        for share in shares:
            yield f"{share} C"
            logarithms.append(typed(machine.state.x))
        for time, logarithm in zip(times, logarithms, strict=False):
            yield f"{time} D {logarithm} R/S"

    return DataEntry(counted(len(times), "failure time"), keys, lives.reading, lives.warnings)
