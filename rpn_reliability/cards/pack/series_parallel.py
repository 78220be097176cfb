"""Card 5: parallel groups in series."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import chain

from rpn_reliability.cards.crosscheck.lists import Groups, grouped
from rpn_reliability.cards.crosscheck.results import refused, reliability, warned
from rpn_reliability.cards.crosscheck.rounding import ROUNDED_DOWN, ROUNDED_UP
from rpn_reliability.cards.crosscheck.slips import CannotFollowError
from rpn_reliability.cards.crosscheck.twin import (
    Effect,
    IncompleteError,
    InputList,
    Inputs,
    Key,
    Solution,
    Stops,
    Twin,
)
from rpn_reliability.cards.crosscheck.verdicts import NoVerdict, Result
from rpn_reliability.cards.pack.shared.systems import (
    WITH_NO_KEY,
    mission_warning,
    numbered,
    require_rate,
    solution_from_rates,
    structure_text,
)
from rpn_reliability.cards.pack.shared.tables import (
    DataEntry,
    Keyboard,
    Keys,
    require_few,
    typed,
)
from rpn_reliability.errors import InputError
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.reading import Table
from rpn_reliability.models.chances import CERTAIN, for_mission, in_parallel, in_series
from rpn_reliability.models.input_checks import not_negative, whole
from rpn_reliability.wording import counted, number


class SeriesParallelTwin(Twin):
    keys = {
        "a": Key(Effect.CLEARS),
        "A": Key(Effect.CHANGES, ["the mission time"], kept_in="5", survives_clearing=True),
        "B": Key(
            Effect.CHANGES,
            ["the number of parts in a group"],
            after=["a"],
            kept_in="8",
            adds_to="group",
        ),
        "C": Key(Effect.ADDS, ["a failure rate"], after=["a", "A"], adds_to="group"),
        "D": Key(Effect.ASKS, after=["a"]),
    }
    unsafe = {"reliability": ROUNDED_UP, "unreliability": ROUNDED_DOWN}
    how_to_start = "start again with the key a"
    intermediate_results = ("count",)

    def reset(self) -> None:
        self.system = CERTAIN
        """The chance of the complete groups."""
        self.time = 0.0
        self.groups = Groups()
        """The failure rates of each complete group."""
        self.size: int | None = None
        """The size announced for the group being keyed."""
        self.rates: list[float] = []

    @property
    def _problem(self) -> str:
        return f"time {number(self.time)}, {grouped(self.groups, 'group', 'rate')}"

    @property
    def _short_group(self) -> str:
        place = len(self.groups) + 1
        rates = counted(len(self.rates), "failure rate", number)
        return f"group {place} should have {self.size} parts, but has {rates}"

    @property
    def _what_is_missing(self) -> str:
        """What to type before the system is whole, or nothing."""
        if self.size is not None:
            return f"{self._short_group}: type each missing rate and press C"
        return "" if self.groups else "the system has no group yet: type a group's size and press B"

    def key_needed_for(self, unused: Sequence[float], pressed: str) -> str:
        if max(unused) < 1:
            return "C"
        if len(unused) > 1:
            return ""
        return "B" if "A" in self.keys_done else "A"

    def overwrites(self, pressed: str) -> float | None:
        if pressed == "A" and "A" in self.keys_done:
            return self.time
        return self.size if pressed == "B" else None

    def key_a(self) -> Stops:
        self.system = CERTAIN
        self.groups = Groups()
        self.size = None
        self.rates = []
        yield None

    def _set_time(self, time: float) -> None:
        not_negative("the time", time)
        if self.groups or self.rates:
            raise CannotFollowError(
                "a new mission time was typed, but the earlier groups used the old one"
            )
        self.time = time

    def _set_group_size(self, size: float) -> None:
        if self.rates:
            raise CannotFollowError(self._short_group)
        self.size = whole("the size of a group", size, 1)

    def key_A(self, time: float) -> Stops:
        self._set_time(time)
        yield None

    def key_B(self, size: float) -> Stops:
        self._set_group_size(size)
        yield None

    def accept_store(self, register: str, value: float) -> bool:
        if register == "5":
            self.keys_done.add("A")
            self._set_time(value)
            return True
        if register == "8" and self.size is not None:
            self._set_group_size(value)
            return True
        return False

    def key_C(self, rate: float) -> Stops:
        if self.size is None:
            raise CannotFollowError(
                f"the rate {number(rate)} is in no group (B must give a group's size first)"
            )
        require_rate(rate, self.time, for_a_table=WITH_NO_KEY)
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
        group = in_parallel(for_mission(each, self.time) for each in self.rates)
        self.system = in_series([self.system, group])
        self.groups.append(self.rates)
        self.size = None
        self.rates = []
        yield self._with_warning(reliability("reliability", self._problem, lambda: self.system))

    def key_D(self) -> Stops:
        result = Result("unreliability", self.system.unreliability, self._problem)
        yield (
            NoVerdict(self._what_is_missing)
            if self._what_is_missing
            else self._with_warning(result)
        )

    def _with_warning(self, result: Result) -> Result:
        highest = self.groups.members.high
        return warned(result, mission_warning(highest, self.time, self.system.reliability))

    def solve(self) -> Solution:
        if "a" not in self.keys_done:
            raise IncompleteError("no system has been begun: press the key a, and type its groups")
        if "A" not in self.keys_done:
            raise IncompleteError("no mission time has been typed: type it, and press A")
        if self._what_is_missing:
            raise IncompleteError(self._what_is_missing)
        groups = [
            numbered(f"group{place}.part", rates)
            for place, rates in enumerate(self.groups.groups, 1)
        ]
        structure = structure_text(
            "series", (structure_text("parallel", group) for group in groups)
        )
        rates = {name: rate for group in groups for name, rate in group.items()}
        return solution_from_rates(structure, rates, self.time, self._problem)

    def inputs(self) -> Inputs:
        time = self.time if "A" in self.keys_done else None
        figures = {"mission time": time, "parts in the new group": self.size}
        groups = InputList("group", self.groups.groups, ["failure rates"])
        return Inputs(figures, [groups, InputList("new rate", self.rates)])

    def table_rows(self) -> Sequence[object]:
        return [*self.groups.members.values, *self.rates]

    def next_steps(self) -> tuple[int, ...]:
        if "a" not in self.keys_done:
            return (1,)
        if "A" not in self.keys_done:
            return (2,)
        if self.size is not None:
            return (4,)
        return (3, 5) if self.groups else (3,)

    def outdates(self, pressed: str, name: str) -> bool:
        return pressed != "D"


def entry(table: Table, options: Plan) -> DataEntry:
    """A parts list without groups is the one group whose size was just given to B."""
    from rpn_reliability.modelfiles.parts_list import read_parts_list

    parts_list = read_parts_list(table, options, with_groups=True)
    count = sum(part.quantity for part in parts_list.parts)
    require_few(count, "use rpn67 solve system")
    groups: defaultdict[str, list[str]] = defaultdict(list)
    names_by_group: defaultdict[str, list[str]] = defaultdict(list)
    for part in parts_list.parts:
        rate = f"{typed(part.figure)} 1/x" if parts_list.are_lives else typed(part.figure)
        rate += "".join(f" {typed(factor)} *" for factor in part.factors)
        groups[part.group] += [rate] * part.quantity
        names_by_group[part.group] += [part.name] * part.quantity

    def keys(keyboard: Keyboard) -> Keys:
        if not parts_list.has_groups and not keyboard.follows("B"):
            raise InputError(
                "the list does not say which parts are in parallel: add a column called group, "
                f"or type {count} B before it if they are all one group"
            )
        for rates in filter(None, groups.values()):
            if parts_list.has_groups:
                yield f"{len(rates)} B"
            yield from (f"{rate} C" for rate in rates)

    what = counted(count, "part")
    if parts_list.has_groups:
        what += f" in {counted(len(groups), 'parallel group')}"
    names = list(chain.from_iterable(names_by_group.values()))
    return DataEntry(what, keys, parts_list.reading, parts_list.warnings, names)


TABLE_OPTIONS = ("rate_unit", "count", "factor", "level", "by")
TWIN = SeriesParallelTwin
