"""Card 5: parallel groups in series."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

from rpn_reliability.cards.crosscheck.lists import Groups, grouped
from rpn_reliability.cards.crosscheck.results import refused, reliability
from rpn_reliability.cards.crosscheck.slips import CannotFollowError, IncompleteError
from rpn_reliability.cards.crosscheck.twin import (
    InputList,
    Inputs,
    Solution,
    Stops,
    Twin,
    given,
    sensible,
)
from rpn_reliability.cards.crosscheck.verdicts import NoVerdict, Result
from rpn_reliability.cards.pack.shared.systems import gate, numbered, of_rates, require_rate
from rpn_reliability.cards.pack.shared.tables import (
    DataEntry,
    Keys,
    follows_key,
    require_few,
    typed,
)
from rpn_reliability.errors import InputError
from rpn_reliability.machine.core import Machine
from rpn_reliability.modelfiles.tables.source import TableText
from rpn_reliability.models.chances import CERTAIN, Chance, for_mission, in_parallel, in_series
from rpn_reliability.models.input_checks import not_negative, whole
from rpn_reliability.wording import counted, number


class SeriesParallelTwin(Twin):
    how_to_start = "start again with the key a"
    clearing = ("a",)
    questions = ("D",)
    in_any_order = ("C",)
    one_at_a_time = ("C",)
    working = ("count",)

    def reset(self) -> None:
        self._system: Chance | None = None
        self.time: float | None = None
        self.groups = Groups()
        """The failure rates of each complete group."""
        self.size: int | None = None
        """The size announced for the group being keyed."""
        self.rates: list[float] = []

    @property
    def system(self) -> Chance:
        """Give the chance of the complete groups. It is a slip if the key a has not come first."""
        return given(self._system, "a")

    @property
    def _problem(self) -> str:
        return f"time {number(given(self.time, 'A'))}, {grouped(self.groups, 'group', 'rate')}"

    @property
    def _short_group(self) -> str:
        place, rates = len(self.groups) + 1, counted(len(self.rates), "failure rate", number)
        return f"group {place} should have {self.size} parts, but has {rates}"

    @property
    def _lacks(self) -> str:
        """What to type before the system is whole, or nothing."""
        if self.size is not None:
            return f"{self._short_group}: type each missing rate and press C"
        return "" if self.groups else "the system has no group yet: type a group's size and press B"

    def key_for(self, unused: Sequence[float], pressed: str) -> str:
        if max(unused) < 1:
            return "C"
        if len(unused) > 1:
            return ""
        return "A" if self.time is None else "B"

    def key_a(self) -> Stops:
        self._system, self.groups, self.size, self.rates = CERTAIN, Groups(), None, []
        yield None

    def key_A(self) -> Stops:
        time = sensible(not_negative, "the time", self.keyed.number("the mission time"))
        if self.groups or self.rates:
            raise CannotFollowError(
                "a new mission time was typed, but the earlier groups used the old one"
            )
        self.time = time
        yield None

    def key_B(self) -> Stops:
        given(self._system, "a")
        size = self.keyed.number("the number of parts in a group")
        if self.size is not None:
            raise CannotFollowError(self._short_group)
        self.size = sensible(partial(whole, least=1), "the size of a group", size)
        yield None

    def key_C(self) -> Stops:
        system, time = self.system, given(self.time, "A")
        rate = self.keyed.number("a failure rate")
        if self.size is None:
            raise CannotFollowError(
                f"the rate {number(rate)} is in no group (B must give a group's size first)"
            )
        require_rate(rate, time)
        part = f"rate {number(rate)} in group {len(self.groups) + 1}, which has {self.size} parts"
        try:
            not_negative("a failure rate", rate)
        except InputError as error:
            yield refused("count", part, str(error))
            return
        self.rates.append(rate)
        if len(self.rates) < self.size:
            yield Result("count", len(self.rates), part)
            return
        group = in_parallel(for_mission(each, time) for each in self.rates)
        self._system = in_series([system, group])
        self.groups.append(self.rates)
        self.size, self.rates = None, []
        yield reliability("reliability", self._problem, lambda: self.system)

    def key_D(self) -> Stops:
        fails = self.system.unreliability
        yield (
            NoVerdict(self._lacks) if self._lacks else Result("unreliability", fails, self._problem)
        )

    def solve(self) -> Solution:
        if self._system is None:
            raise IncompleteError("no system has been begun: press the key a, and type its groups")
        if self.time is None:
            raise IncompleteError("no mission time has been typed: type it, and press A")
        if self._lacks:
            raise IncompleteError(self._lacks)
        groups = [
            numbered(f"group{place}.part", rates)
            for place, rates in enumerate(self.groups.groups, 1)
        ]
        structure = gate("series", (gate("parallel", group) for group in groups))
        rates = {name: rate for group in groups for name, rate in group.items()}
        return of_rates(structure, rates, self.time, self._problem)

    def inputs(self) -> Inputs:
        figures = {"mission time": self.time, "parts in the new group": self.size}
        groups = InputList("group", self.groups.groups, ["failure rates"])
        return Inputs(figures, [groups, InputList("new rate", self.rates)])

    def next_steps(self) -> tuple[int, ...]:
        if self._system is None:
            return (1,)
        if self.time is None:
            return (2,)
        if self.size is not None:
            return (4,)
        return (3, 5) if self.groups else (3,)

    def outdates(self, key: str, name: str) -> bool:
        return key != "D"


TWIN = SeriesParallelTwin


def entry(table: TableText) -> DataEntry:
    """Give the keys for a parts list with a column of groups.

    A list without one is the parts of the group whose size was just given to B.
    """
    from rpn_reliability.modelfiles.parts_list import read_parts_list

    bill = read_parts_list(table, with_groups=True)
    count = sum(part.quantity for part in bill.parts)
    require_few(count, "use rpn67 solve system")
    groups: defaultdict[str, list[str]] = defaultdict(list)
    for part in bill.parts:
        rate = f"{typed(part.figure)} 1/x" if bill.are_lives else typed(part.figure)
        groups[part.group] += [rate] * part.quantity

    def keys(machine: Machine) -> Keys:
        if not bill.has_groups and not follows_key(machine, "B"):
            raise InputError(
                "the list does not say which parts are in parallel: add a column called group, "
                f"or type {count} B before it if they are all one group"
            )
        for rates in filter(None, groups.values()):
            if bill.has_groups:
                yield f"{len(rates)} B"
            yield from (f"{rate} C" for rate in rates)

    what = counted(count, "part")
    if bill.has_groups:
        what += f" in {counted(len(groups), 'parallel group')}"
    return DataEntry(what, keys, bill.reading, bill.warnings)
