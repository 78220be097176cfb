"""Card 10: unlike units in series or in parallel."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from rpn_reliability.cards.crosscheck.lists import Tally, listed
from rpn_reliability.cards.crosscheck.notices import Notice, with_cure
from rpn_reliability.cards.crosscheck.results import refused, reliability, unreliability, warned
from rpn_reliability.cards.crosscheck.rounding import ROUNDED_DOWN, ROUNDED_UP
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
    mission_warning,
    numbered,
    require_rate,
    solution_from_rates,
    structure_text,
)
from rpn_reliability.errors import InputError
from rpn_reliability.models.chances import CERTAIN, Chance, for_mission, in_parallel, in_series
from rpn_reliability.models.input_checks import looks_like_a_rate, not_negative
from rpn_reliability.wording import counted, number

_FOR_BOTH = "for parallel groups in series, use the card series-parallel"


@dataclass
class _System:
    """The units in series, or those in parallel. The card never joins the two."""

    key: str
    """The key that adds a unit."""
    combine: Callable[[list[Chance]], Chance]
    chance: Chance
    rates: Tally = field(default_factory=Tally)
    unshared_rates: Counter[float] = field(default_factory=Counter)
    """Those that the other system lacks. HP's book gives the same rates to both."""

    def add(self, rate: float, time: float, other: "_System") -> None:
        self.chance = self.combine([self.chance, for_mission(rate, time)])
        self.rates.append(rate)
        if rate not in other.unshared_rates:
            self.unshared_rates[rate] += 1
        elif other.unshared_rates[rate] > 1:
            other.unshared_rates[rate] -= 1
        else:
            del other.unshared_rates[rate]


class DifferentRatesTwin(Twin):
    keys = {
        "A": Key(Effect.STARTS, ["the mission time"], kept_in="0"),
        "B": Key(Effect.ADDS, ["a failure rate"], after=["A"], adds_to="series failure rate"),
        "C": Key(Effect.ASKS, after=["A"]),
        "D": Key(Effect.ADDS, ["a failure rate"], after=["A"], adds_to="parallel failure rate"),
        "E": Key(Effect.ASKS, after=["A"]),
    }
    unsafe = {
        "series reliability": ROUNDED_UP,
        "parallel reliability": ROUNDED_UP,
        "series unreliability": ROUNDED_DOWN,
        "parallel unreliability": ROUNDED_DOWN,
    }
    how_to_start = "start again: type the mission time, and press A"

    def reset(self) -> None:
        self.time = 0.0
        self.series = _System("B", in_series, CERTAIN)
        self.parallel = _System("D", in_parallel, CERTAIN.opposite)
        self.latest_system: _System | None = None
        """The system that a key last gave a result for."""

    def key_needed_for(self, unused: Sequence[float], pressed: str) -> str:
        if pressed == "A":
            return ""
        if max(unused) >= 1:
            return "A" if len(unused) == 1 else ""
        return "B" if pressed in ("B", "C") else "D"

    def looks_like_input(self, pressed: str, value: float) -> bool:
        return pressed != "A" and looks_like_a_rate(value)

    def _problem(self, rates: Sequence[float] | Tally) -> str:
        return f"time {number(self.time)}, {listed(rates, 'rate')}"

    def _other(self, system: _System) -> _System:
        return self.parallel if system is self.series else self.series

    def _separate_systems_notice(self, system: _System) -> str:
        """Say that the other system's units are left out, since B may have been pressed for D."""
        other = self._other(system)
        have_same_rates = not (system.unshared_rates or other.unshared_rates)
        if not other.rates or have_same_rates:
            return ""
        left_out = (
            f"two separate systems, so this leaves out the {counted(len(other.rates), 'rate')}"
        )
        kind = "series" if other is self.series else "parallel"
        return Notice(
            f"B and D build {left_out} that {other.key} took",
            f"the units were entered as {left_out} in {kind}",
        )

    def _with_warnings(self, result: Result, system: _System) -> Result:
        warning = mission_warning(system.rates.high, self.time, system.chance.reliability)
        result = warned(result, warning)
        notice = self._separate_systems_notice(system)
        if not notice:
            return result
        # The user may be giving the same rates to both systems, as in HP's book. While that
        # goes on, one list is a part of the other, and a remark is enough.
        is_adding = self.last_key == system.key
        includes_other = not self._other(system).unshared_rates
        is_catching_up = system is self.parallel and not system.unshared_rates
        if is_adding and (includes_other or is_catching_up):
            return result._replace(remark=notice)
        return warned(result, with_cure(notice, _FOR_BOTH))

    def _add_unit(
        self,
        rate: float,
        system: _System,
        name: str,
        make_result: Callable[[str, str, Callable[[], Chance]], Result],
    ) -> Result:
        card = "same-rate" if system is self.series else "series-parallel"
        require_rate(rate, self.time, for_a_table=f"use the card {card}")
        try:
            system.add(rate, self.time, self._other(system))
        except InputError as error:
            return refused(name, self._problem([*system.rates.values, rate]), str(error))
        self.latest_system = system
        result = make_result(name, self._problem(system.rates), lambda: system.chance)
        return self._with_warnings(result, system)

    def _start(self, time: float) -> None:
        self.reset()
        self.time = not_negative("the time", time)

    def key_A(self, time: float) -> Stops:
        self._start(time)
        yield None

    def accept_store(self, register: str, value: float) -> bool:
        # A new mission time is too late once a unit has been worked out with the old one.
        if register != "0" or "A" not in self.keys_done or self.latest_system:
            return False
        self._start(value)
        return True

    def key_B(self, rate: float) -> Stops:
        yield self._add_unit(rate, self.series, "series reliability", reliability)

    def key_C(self) -> Stops:
        problem = self._problem(self.series.rates)
        if self.series.rates:
            self.latest_system = self.series
            fails = self.series.chance.unreliability
            yield self._with_warnings(Result("series unreliability", fails, problem), self.series)
        else:
            yield NoVerdict("no unit is in series yet: type each failure rate and press B")

    def key_D(self, rate: float) -> Stops:
        yield self._add_unit(rate, self.parallel, "parallel unreliability", unreliability)

    def key_E(self) -> Stops:
        problem = self._problem(self.parallel.rates)
        if self.parallel.rates:
            self.latest_system = self.parallel
            result = reliability("parallel reliability", problem, lambda: self.parallel.chance)
            yield self._with_warnings(result, self.parallel)
        else:
            yield NoVerdict("no unit is in parallel yet: type each failure rate and press D")

    def solve(self) -> Solution:
        if "A" not in self.keys_done:
            raise IncompleteError("no mission time has been typed: type it, and press A")
        system = self.latest_system
        if system is None:
            raise IncompleteError(
                "there is no unit yet: type each failure rate, and press B for series or D for "
                "parallel"
            )
        kind = "series" if system is self.series else "parallel"
        rates = numbered("unit", system.rates.values)
        problem = f"units in {kind}, {self._problem(system.rates)}"
        solution = solution_from_rates(structure_text(kind, rates), rates, self.time, problem)
        if not self._other(system).rates:
            return solution
        key = "E" if system is self.series else "C"
        apart = Notice(
            f"B and D built two separate systems, and this is the one in {kind}: "
            f"for the other, press {key} first",
            f"the fuller analysis is only of the units in {kind}",
        )
        return solution._replace(warnings=[*solution.warnings, apart])

    def inputs(self) -> Inputs:
        lists = [
            InputList("series failure rate", self.series.rates.values),
            InputList("parallel failure rate", self.parallel.rates.values),
        ]
        return Inputs({"mission time": self.time if "A" in self.keys_done else None}, lists)

    def table_rows(self) -> Sequence[object]:
        return [*self.series.rates.values, *self.parallel.rates.values]

    def next_steps(self) -> tuple[int, ...]:
        if "A" not in self.keys_done:
            return (1,)
        if self.latest_system is None:
            return (2, 3)
        return (2,) if self.latest_system is self.series else (3,)

    def outdates(self, pressed: str, name: str) -> bool:
        is_of_series = name in ("series reliability", "series unreliability")
        system = self.series if is_of_series else self.parallel
        return pressed in ("A", system.key)


WHICH_KEY = "B follows each failure rate for units in series, and D for units in parallel"


TWIN = DifferentRatesTwin
