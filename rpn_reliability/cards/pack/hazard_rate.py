"""Card 7: mean life from the hazard rate."""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

from rpn_reliability.cards.crosscheck.lists import listed
from rpn_reliability.cards.crosscheck.notices import with_cure
from rpn_reliability.cards.crosscheck.numbers import Figure
from rpn_reliability.cards.crosscheck.results import (
    compared_with_better,
    constant_rate_warning,
    difference,
    refused,
    rounding_warning,
)
from rpn_reliability.cards.crosscheck.rounding import ESTIMATE_DOWN, ESTIMATE_UP
from rpn_reliability.cards.crosscheck.slips import OutOfOrderError
from rpn_reliability.cards.crosscheck.twin import (
    Effect,
    IncompleteError,
    InputList,
    Inputs,
    Key,
    Solution,
    Stops,
)
from rpn_reliability.cards.crosscheck.verdicts import Better, NoVerdict, Result
from rpn_reliability.cards.pack.shared.sorted_times import ANY_ORDER_KEYS, NO_TIMES, SortedTimesTwin
from rpn_reliability.cards.pack.shared.tables import (
    DataEntry,
    Keyboard,
    Keys,
    cannot_take,
    read_times,
)
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.reading import Table
from rpn_reliability.models import life
from rpn_reliability.models.input_checks import positive
from rpn_reliability.models.life_model.estimates import hazard, mean_hazard
from rpn_reliability.models.mtbf_model import mean_life
from rpn_reliability.wording import number

# The mean of the hazard rates scatters widely, and one short gap can swamp it.
_ALLOWED_RATIO = 2
_GAP = "the next gap"
_SYMBOLS = {
    "λ": "mean hazard rate",
    "θ": "life from the mean hazard rate",
}


def _gaps(times: Iterable[float]) -> list[float]:
    """The first is that from 0 to the earliest time."""
    return [difference(later, earlier) for earlier, later in pairwise([0.0, *times])]


def _mean_hazard_of(times: Sequence[float]) -> float:
    """The times are in rising order. Equal ones share one rate."""
    failures = Counter(times)
    at_risk = [len(times) - bisect_left(times, time) for time in failures]
    return mean_hazard(hazard(_gaps(failures), at_risk, list(failures.values())))


class HazardRateTwin(SortedTimesTwin):
    keys = {
        **ANY_ORDER_KEYS,
        "c": Key(Effect.ASKS),
        "A": Key(Effect.STARTS, ["the longest time"], kept_in="0"),
        "B": Key(Effect.ASKS),
        "C": Key(Effect.CHANGES, [_GAP], after=["A"], accepts_result=True),
        "D": Key(Effect.ASKS),
        "E": Key(Effect.ASKS),
    }
    symbols = _SYMBOLS
    unsafe = {"mean life": ESTIMATE_UP, "θ": ESTIMATE_UP, "λ": ESTIMATE_DOWN}
    how_to_start = "start again: press a, or type the longest time and press A"
    intermediate_results = ("count", "time", "gap", "hazard rate")
    book_registers = "0123456"
    takes_zero = False

    def reset(self) -> None:
        super().reset()
        self.all_times_typed = False
        """Whether the user has ended the list with 0, or has gone on to B or C."""
        self.shows_gap = False
        self.latest_time: float | None = None
        """The last time that R/S took, in the book's way."""
        self._forget_gaps()

    def _forget_gaps(self) -> None:
        self.gaps: list[float] = []
        self.wrong_gap: NoVerdict | None = None

    @property
    def true_gaps(self) -> list[float]:
        return _gaps(self.times)

    @property
    def _problem(self) -> str:
        return listed(self.times, "failure time")

    def begin(self, label: str) -> Stops:
        if label == "C":
            self.require_book_way(label)
        if self.effect(label) is Effect.ASKS and not self.times:
            raise OutOfOrderError("the keys came out of order, and the key b or A must come first")
        return super().begin(label)

    def key_needed_for(self, unused: Sequence[float], pressed: str) -> str:
        return "b" if self.is_in_any_order else ""

    def also_kept(self) -> Mapping[str, float]:
        return {} if self.latest_time is None else {"0": self.latest_time}

    def key_A(self, longest: float) -> Stops:
        """R/S takes each shorter time and shows the gap. A second R/S shows the time again."""
        positive("a failure time", longest)
        self.reset()
        self.keys_done.add("a")
        self.add_time(longest)
        yield Result("time", longest, "the longest time")
        previous = longest
        while previous != 0:
            (time,) = self.take("the next shorter time")
            problem = f"times {number(time)} and {number(previous)}"
            if not 0 <= time <= previous:
                yield refused("gap", problem, "the times must go from the longest down to 0")
                return
            # The 0 that ends the list is no failure.
            self.all_times_typed = not time
            if not self.all_times_typed:
                self.add_time(time)
            self.latest_time = time
            self.shows_gap = True
            yield Result("gap", difference(previous, time), problem)
            previous = time
            self.shows_gap = False
            yield Result("time", time, problem)

    def key_B(self) -> Stops:
        mean = mean_life(math.fsum(self.times), len(self.times))
        self.all_times_typed = True
        yield constant_rate_warning(Result("mean life", mean, self._problem), self.times)

    key_c = key_B

    def key_C(self, gap: Figure) -> Stops:
        true_gaps = self.true_gaps
        self.all_times_typed = True
        self._forget_gaps()
        for failed, true_gap in enumerate(true_gaps):
            at_risk = len(true_gaps) - failed
            problem = f"gap {number(gap)}, {at_risk} still working"
            if not gap.stands_for(true_gap):
                yield from self._wrong_gap(failed + 1, gap, true_gap)
                return
            if not true_gap:
                tie = with_cure(
                    "two failures have the same time", "press a, then type each time and press b"
                )
                yield refused("hazard rate", problem, tie)
                return
            self.gaps.append(gap)
            yield Result("hazard rate", float(hazard(gap, at_risk)), problem)
            (gap,) = self.take(_GAP, accepts_result=True)
        yield refused("hazard rate", self._problem, "there are more gaps than failures")

    def _wrong_gap(self, place: int, keyed: float, true: float) -> Stops:
        """Give no verdict until C begins the gaps again. The times need not be typed again."""
        self.wrong_gap = NoVerdict(
            f"{number(keyed)} was typed as gap {place}, but the times give {number(true)}: "
            "type the gaps between the times again, with C after the first"
        )
        while True:
            self.record.excuse(self.record.waiting)
            yield self.wrong_gap

    def _mean_hazard(self, name: str, as_life: bool) -> Result | NoVerdict:
        def estimate(gaps: Sequence[float]) -> float:
            rate = mean_hazard(hazard(gaps, range(len(gaps), 0, -1)))
            return 1 / rate if as_life else rate

        if self.is_in_any_order:
            rate = _mean_hazard_of(self.times)
            result = Result(name, 1 / rate if as_life else rate, self._problem)
            too_many = self.past_the_limit(name, self._problem)
            return too_many or self._with_warnings(result, as_life)
        if len(self.gaps) < len(self.times):
            return self.wrong_gap or NoVerdict(
                f"only {len(self.gaps)} of the {len(self.times)} gaps were typed: "
                "type them all, with C after the first and R/S after each later one"
            )
        result = Result(name, estimate(self.gaps), self._problem)
        result = rounding_warning(result, estimate(self.true_gaps), "gaps")
        return self._with_warnings(result, as_life)

    def _with_warnings(self, result: Result, as_life: bool) -> Result:
        mean = mean_life(math.fsum(self.times), len(self.times))
        if as_life:
            better = Better("mean life", mean)
            key = "c"
        else:
            better = Better("failure rate", 1 / mean)
            key = "c and 1/x"
        result = compared_with_better(result, better, key, _ALLOWED_RATIO)
        return constant_rate_warning(result, self.times)

    def key_D(self) -> Stops:
        yield self._mean_hazard("λ", as_life=False)

    def key_E(self) -> Stops:
        yield self._mean_hazard("θ", as_life=True)

    def solve(self) -> Solution:
        if not self.times:
            raise IncompleteError(NO_TIMES)
        if self.wrong_gap:
            raise IncompleteError(self.wrong_gap.reason)
        if not (self.all_times_typed or self.is_in_any_order):
            raise IncompleteError(
                "the list of times is not ended: type each shorter time, and at the end 0, "
                "and press R/S twice after each"
            )
        result = life(self.times)
        return Solution("life", result, self._problem, result.warnings)

    def inputs(self) -> Inputs:
        times = InputList("failure time", self.times_as_typed)
        return Inputs(lists=[times, InputList("gap", self.gaps)])

    def next_steps(self) -> tuple[int, ...]:
        if not self.times:
            return (2,) if self.last_key in ANY_ORDER_KEYS else (1,)
        if self.is_in_any_order:
            return (2, 3)
        if not self.all_times_typed or self.shows_gap:
            return (4,)
        return (4, 5) if self.last_key == "A" else (5,)

    def outdates(self, pressed: str, name: str) -> bool:
        return pressed in ("a", "b", "A") or (pressed == "C" and name in _SYMBOLS)


def entry(table: Table, options: Plan) -> DataEntry:
    """The keys end on the mean life, so that no intermediate result looks like the answer."""
    data = read_times(table, options)
    times = data.failures
    if times[0] == "0":
        raise cannot_take("a failure at time 0")
    if len(set(times)) < len(times):
        # The book's keys cannot take two failures at the same time.
        return data.entry(lambda _: iter(["a", *(f"{time} b" for time in times), "c"]))

    def keys(keyboard: Keyboard) -> Keys:
        yield f"CLREG {times[-1]} A"
        gaps = []
        for time in [*reversed(times[:-1]), "0"]:
            yield f"{time} R/S"
            gaps.append(keyboard.x)
            yield "R/S"
        # The book's listing, which has no key c, gets the book's order of keys.
        has_c = keyboard.has_label("c")
        if not has_c:
            yield "B"
        yield f"{gaps.pop()} C"
        for gap in reversed(gaps):
            yield f"{gap} R/S"
        if has_c:
            yield "c"

    return data.entry(keys)


TIME_KEY = "b"
TWIN = HazardRateTwin
