"""Card 7 takes the times from the longest down, and then the gaps that it showed."""

from itertools import pairwise

from rpn_reliability.cards.data_entry import failure_times
from rpn_reliability.cards.data_entry.base import DataEntry, Keys, typed
from rpn_reliability.machine.core import Machine
from rpn_reliability.modelfiles.tables.source import TableText
from rpn_reliability.wording import counted


def entry(table: TableText) -> DataEntry:
    """Give the keys for a table of failure times, which must all differ."""
    lives = failure_times.read_lives(table)
    failure_times.require_all_failed(lives)
    times = failure_times.rising_times(lives)
    if times[0] == "0":
        raise failure_times.cannot_take("a failure at time 0")
    for earlier, later in pairwise(times):
        if earlier == later:
            raise failure_times.cannot_take(f"two failures at the same time, {later}")

    def keys(machine: Machine) -> Keys:
        yield f"CLREG {times[-1]} A"
        gaps = []
        for time in [*reversed(times[:-1]), "0"]:
            yield f"{time} R/S"
            gaps.append(typed(machine.state.x))
            yield "R/S"
        yield f"B {gaps.pop()} C"
        for gap in reversed(gaps):
            yield f"{gap} R/S"

    return DataEntry(counted(len(times), "failure time"), keys, lives.reading, lives.warnings)
