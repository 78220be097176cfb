"""Card 3 takes the units, the failures and the first time with B, and each later time with C."""

from rpn_reliability.cards.data_entry import failure_times
from rpn_reliability.cards.data_entry.base import DataEntry, Keys, follows_key, follows_number
from rpn_reliability.machine.core import Machine
from rpn_reliability.modelfiles.tables.source import TableText
from rpn_reliability.wording import counted


def entry(table: TableText) -> DataEntry:
    """Give the keys for a test that ended at its last failure.

    They go on from what was keyed just before: the units and failures, or B, or neither.
    """
    lives = failure_times.read_lives(table)
    if any(time != max(lives.failures) for time in set(lives.survivors)):
        raise failure_times.cannot_take("survivors whose time is not that of the last failure")
    times = failure_times.rising_times(lives)

    def keys(machine: Machine) -> Keys:
        later = times[1:]
        # A table with survivors says for itself how many units there were.
        if lives.survivors or not (follows_key(machine, "B") or follows_number(machine)):
            yield f"{len(times) + len(lives.survivors)} {len(times)} {times[0]} B"
        elif follows_number(machine):
            yield f"{times[0]} B"
        else:
            later = times
        for time in later:
            yield f"{time} C"

    return DataEntry(counted(len(times), "failure time"), keys, lives.reading, lives.warnings)
