"""Card 9: like units in series or in parallel."""

import math
from collections.abc import Mapping, Sequence

from rpn_reliability.cards.crosscheck.lists import Tally, listed
from rpn_reliability.cards.crosscheck.numbers import Figure
from rpn_reliability.cards.crosscheck.results import reliability, unreliability, warned
from rpn_reliability.cards.crosscheck.rounding import ROUNDED_DOWN, ROUNDED_UP
from rpn_reliability.cards.crosscheck.slips import CannotFollowError, refuse_if_from_result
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
    rate_warning,
    require_rate,
    solution_from_rates,
    structure_text,
)
from rpn_reliability.cards.pack.shared.tables import DataEntry, Keyboard, Keys, require_few, typed
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.reading import Table
from rpn_reliability.models.chances import Chance, for_mission, parallel_of, series_of
from rpn_reliability.models.input_checks import looks_like_a_rate, not_negative, whole
from rpn_reliability.wording import counted, number

_PARTS_CHANGED = NoVerdict("a part was added after C: type the time and press C again")


class SameRateTwin(Twin):
    keys = {
        "A": Key(Effect.CLEARS),
        "b": Key(Effect.ADDS, ["a failure rate", "its count"], after=["A"], adds_to="failure rate"),
        "B": Key(
            Effect.CHANGES, ["a failure rate times its count"], after=["A"], adds_to="failure rate"
        ),
        "C": Key(Effect.CHANGES, ["the mission time"], after=["A"]),
        "D": Key(Effect.ASKS, ["the number of units"], after=["C"]),
        "E": Key(Effect.ASKS, ["the number of units"], after=["C"], kept_in="4"),
    }
    unsafe = {
        "reliability": ROUNDED_UP,
        "unreliability": ROUNDED_DOWN,
        "failure rate": ROUNDED_DOWN,
    }
    how_to_start = "start again with the key A"
    subtotals = ("failure rate",)

    def reset(self) -> None:
        if "CLREG" in self.keys_done:
            self.keys_done.add("A")
        self.rates = Tally()
        """For each kind of part, its failure rate times its count."""
        self.as_typed: list[str] = []
        self.highest = 0.0
        """The highest rate, as it was typed."""
        self.time = 0.0
        self.parts_changed = False
        """Whether a part was added after C, which the program then has not worked in."""
        self.count: float | None = None
        """The number of units last asked about, or None for the one unit of C."""
        self.joined_in = "series"

    def key_needed_for(self, unused: Sequence[float], pressed: str) -> str:
        if pressed == "B":
            took_a_count = len(unused) == 1 and self.rates.values[-1].is_integer()
            return "*" if took_a_count else "B"
        if len(unused) == 2 and pressed in ("b", "C"):
            return "b"
        return "B" if pressed == "C" and len(unused) == 1 else ""

    def overwrites(self, pressed: str) -> float | None:
        return self.time if pressed == "C" and "C" in self.keys_done else None

    def looks_like_input(self, pressed: str, value: float) -> bool:
        return pressed in ("b", "B", "C") and looks_like_a_rate(value)

    def also_kept(self) -> Mapping[str, float]:
        return {"1": self.rates.total if self.rates else math.nan}

    def key_A(self) -> Stops:
        self.rates = Tally()
        self.as_typed = []
        self.count = None
        self.highest = 0.0
        self.keys_done.discard("C")
        yield None

    def accept_store(self, register: str, value: float) -> bool:
        if register == "1":
            self.rates = Tally([not_negative("a failure rate", value)])
            self.parts_changed = True
            self.as_typed = [number(value)]
            self.highest = value
            self.keys_done.add("A")
        return register == "1"

    def key_b(self, rate: Figure, count: float) -> Stops:
        yield self._add(rate, whole("the count of a part", count, 1))

    def key_B(self, rate: Figure) -> Stops:
        yield self._add(rate, 1)

    def _add(self, rate: Figure, count: int) -> Result:
        refuse_if_from_result([rate], self.last_key)
        self.rates.append(not_negative("a failure rate", rate) * count)
        self.as_typed.append(number(rate) if count == 1 else f"{number(rate)} × {number(count)}")
        self.parts_changed = True
        self.highest = max(self.highest, rate)
        total = Result("failure rate", self.rates.total, listed(self.rates, "rate"))
        return warned(total, rate_warning(rate))

    @property
    def _problem(self) -> str:
        units = "one unit"
        if self.count is not None:
            units = f"{counted(self.count, 'unit', number)} in {self.joined_in}"
        return f"{units}, time {number(self.time)}, {listed(self.rates, 'rate')}"

    def _system(self, joined_in: str, count: float | None) -> list[Result | NoVerdict]:
        """The reliability, and the unreliability."""
        if self.parts_changed:
            return [_PARTS_CHANGED, _PARTS_CHANGED]
        self.joined_in = joined_in
        self.count = count
        combine = series_of if joined_in == "series" else parallel_of

        def chance() -> Chance:
            unit = for_mission(self.rates.total, self.time)
            units = 1 if count is None else whole("the number of units", count, 1)
            return combine(units, unit)

        works = reliability("reliability", self._problem, chance)
        fails = unreliability("unreliability", self._problem, chance)
        if works.exact is None:
            return [works, fails]
        warning = mission_warning(self.rates.total, self.time, works.exact, self.highest)
        return [warned(works, warning), warned(fails, warning)]

    def key_C(self, time: float) -> Stops:
        self.time = time
        self.parts_changed = False
        if not self.rates:
            raise CannotFollowError("no failure rate was given to b or B before C")
        require_rate(self.rates.total, time, self.highest, for_a_table=WITH_NO_KEY)
        yield from self._system("series", None)

    def key_D(self, count: float) -> Stops:
        yield from self._system("series", count)

    def key_E(self, count: float) -> Stops:
        # For units in parallel, the program shows the unreliability first.
        yield from reversed(self._system("parallel", count))

    def solve(self) -> Solution:
        if not self.rates:
            raise IncompleteError(
                "the unit has no part yet: press A, then type each rate and count, and press b"
            )
        if "C" not in self.keys_done:
            raise IncompleteError("no mission time has been typed: type it, and press C")
        if self.parts_changed:
            raise IncompleteError(_PARTS_CHANGED.reason)
        rates = numbered("part", self.rates.values)
        structure = structure_text("series", rates)
        if self.count is not None:
            count = whole("the number of units", self.count, 1)
            structure = f"{self.joined_in}({count} * {structure})"
        return solution_from_rates(structure, rates, self.time, self._problem)

    def inputs(self) -> Inputs:
        rates = InputList("failure rate", self.rates.values, as_typed=self.as_typed)
        time = self.time if "C" in self.keys_done else None
        return Inputs({"mission time": time, f"units in {self.joined_in}": self.count}, [rates])

    def table_rows(self) -> Sequence[object]:
        return self.rates.values

    def next_steps(self) -> tuple[int, ...]:
        if "A" not in self.keys_done:
            return (1,)
        if not self.rates:
            return (2,)
        if "C" not in self.keys_done or self.parts_changed:
            return (2, 3)
        return (3, 4, 5) if self.last_key == "C" else (4, 5)

    def outdates(self, pressed: str, name: str) -> bool:
        return pressed in ("A", "b", "B") or (pressed == "C" and name != "failure rate")


def entry(table: Table, options: Plan) -> DataEntry:
    """The parts add to the unit that A began."""
    from rpn_reliability.modelfiles.parts_list import read_parts_list

    parts_list = read_parts_list(table, options, with_groups=False)
    require_few(len(parts_list.parts), "use rpn67 solve system")
    invert = " 1/x" if parts_list.are_lives else ""
    rows = []
    for part in parts_list.parts:
        factors = "".join(f" {typed(factor)} *" for factor in part.factors)
        rows.append(f"{typed(part.figure)}{invert}{factors} {part.quantity} * B")

    def keys(_: Keyboard) -> Keys:
        yield from rows

    names = [part.name for part in parts_list.parts]
    return DataEntry(
        counted(len(rows), "part"), keys, parts_list.reading, parts_list.warnings, names
    )


TABLE_OPTIONS = ("rate_unit", "count", "factor", "level")
TWIN = SameRateTwin
