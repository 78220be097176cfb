"""Card 8: mean life by least squares."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from rpn_reliability.cards.crosscheck.lists import listed
from rpn_reliability.cards.crosscheck.notices import Notice
from rpn_reliability.cards.crosscheck.numbers import Figure
from rpn_reliability.cards.crosscheck.results import (
    answer,
    compared_with_better,
    constant_rate_warning,
    refused,
    rounding_warning,
    warned,
)
from rpn_reliability.cards.crosscheck.rounding import ESTIMATE_UP
from rpn_reliability.cards.crosscheck.slips import CannotFollowError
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
from rpn_reliability.models.input_checks import not_negative
from rpn_reliability.models.life_model.estimates import least_squares_life, surviving_share
from rpn_reliability.wording import counted, number

_ALLOWED_RATIO = 1.1
_TIME = "a failure time"
_NO_PAIRS = "no time has been typed with its ln R"
_SYMBOLS = {
    "t²": "time squared",
    "R(t)": "share still working",
    "ln R": "logarithm of the share",
    "t·ln R": "time × logarithm",
    "θ": "mean life",
}


class _Point(NamedTuple):
    time: float
    log: float
    """ln R, as it was typed."""
    true_log: float
    """ln R with all its digits."""


class LeastSquaresTwin(SortedTimesTwin):
    keys = {
        **ANY_ORDER_KEYS,
        "A": Key(Effect.ADDS, [_TIME], after=["CLREG"], adds_to="failure time"),
        "B": Key(Effect.CHANGES, after=["CLREG"]),
        "C": Key(Effect.ASKS, ["a share R"], after=["CLREG"], accepts_result=True),
        "D": Key(Effect.CHANGES, [_TIME], after=["CLREG"], kept_in="3", adds_to="point"),
        "E": Key(Effect.ASKS, after=["CLREG"]),
        "e": Key(Effect.ASKS, after=["CLREG"]),
    }
    symbols = _SYMBOLS
    unsafe = {"θ": ESTIMATE_UP}
    how_to_start = "start again with CLREG or the key a"
    intermediate_results = ("count", "t²", "R(t)", "ln R", "time", "t·ln R")
    book_registers = "012345"
    takes_zero = True

    def reset(self) -> None:
        super().reset()
        self.failed = 0
        self.points: dict[int, _Point] = {}
        """By rank, which is the number of units that have failed at the point's time."""
        self.logs_given: dict[int, list[float]] = {}
        """By rank, the logarithms that C gave. They may come from a share typed with few digits."""
        self.points_as_typed: list[tuple[float, float]] = []
        self.time_without_log: float | None = None
        """The time that D took, until its ln R comes."""

    def overwrites(self, pressed: str) -> float | None:
        return self.time_without_log if pressed == "D" else None

    def begin(self, label: str) -> Stops:
        if label in ("A", "B", "D"):
            self.require_book_way(label)
        if label == "b" and "D" in self.keys_done:
            raise CannotFollowError("b cannot follow D, which belongs to the book's way")
        return super().begin(label)

    def key_needed_for(self, unused: Sequence[float], pressed: str) -> str:
        if self.is_in_any_order:
            return "b"
        return "A" if pressed in ("A", "B") and not self.points else ""

    def _share(self, failed: int) -> float:
        return surviving_share(len(self.times), failed)

    def key_A(self, time: float) -> Stops:
        times = self.times
        not_negative(_TIME, time)
        if self.points:
            raise CannotFollowError(
                f"the time {number(time)} was added after D, and so changes every R"
            )
        self.add_time(time)
        yield Result("t²", time**2, f"time {number(time)}, one of {len(times)} so far")

    def key_B(self) -> Stops:
        units = counted(len(self.times), "unit", number)
        if self.failed >= len(self.times):
            yield refused("R(t)", units, "every unit has failed already")
            return
        self.failed += 1
        yield Result("R(t)", self._share(self.failed), f"failure {self.failed} of {units}")

    def key_C(self, share: Figure) -> Stops:
        count = len(self.times)
        problem = f"R = {number(share)}"
        if share <= 0:
            yield refused("ln R", problem, "R must be more than 0, so leave out the last one")
            return
        failed = round(count * (1 - min(share, 1)))
        if share > 1 or (count and not share.stands_for(self._share(failed))):
            yield NoVerdict(
                f"{number(share)} is not a share R that B gives for "
                f"{counted(count, 'failure time', number)}: type one of those, and press C"
            )
            return
        self.logs_given.setdefault(failed, []).append(math.log(share))
        yield Result("ln R", math.log(share), problem)

    def _open_ranks(self, time: Figure) -> list[int]:
        """The ranks, from 1, that the time may have and that lack a point. A tie has several."""
        times = self.times
        start = bisect_left(times, time)
        around = times[max(start - 1, 0) : start + 1]
        nearest = min(around, key=lambda each: abs(each - time))
        if not time.stands_for(nearest):
            raise CannotFollowError(f"{number(time)} is not one of the times given to A")
        tied = range(bisect_left(times, nearest) + 1, bisect_right(times, nearest) + 1)
        ranks = [rank for rank in tied if rank not in self.points]
        if not ranks:
            raise CannotFollowError(f"the time {number(time)} already has its ln R")
        return ranks

    def _add_point(self, time: float, ranks: Sequence[int], log: Figure) -> None:
        true_logs = {rank: math.log(self._share(rank)) for rank in ranks if rank < len(self.times)}
        for rank, true_log in true_logs.items():
            acceptable = [true_log, *self.logs_given.get(rank, [])]
            if any(log.stands_for(each) for each in acceptable):
                self.points[rank] = _Point(time, log, true_log)
                return
        if not true_logs:
            raise CannotFollowError(f"the longest time, {number(time)}, has R = 0 and so no ln R")
        raise CannotFollowError(
            f"{number(log)} was typed as ln R at the time {number(time)}, "
            f"where it is {true_logs[ranks[0]]:.4f}"
        )

    def _add_own_point(self, time: float, log: float) -> None:
        """With no times keyed for A, the shares are the user's own."""
        if log > 0:
            raise CannotFollowError(f"ln R cannot be more than 0, but {number(log)} was typed")
        self.points[len(self.points) + 1] = _Point(time, log, log)

    def key_D(self, time: Figure) -> Stops:
        times = self.times
        not_negative(_TIME, time)
        ranks = self._open_ranks(time) if times else []
        self.time_without_log = time
        yield Result("time", time, "a point whose ln R comes next")
        (log,) = self.take("ln R", accepts_result=True)
        if times:
            self._add_point(time, ranks, log)
        else:
            self._add_own_point(time, log)
        self.time_without_log = None
        self.points_as_typed.append((time, log))
        problem = f"time {number(time)}, ln R {number(log)}"
        yield Result("t·ln R", time * log, problem)

    def _fit_sorted(self, squared_times: Sequence[float] | None) -> Result:
        shorter = self.times[:-1]
        problem = listed(self.times, "failure time")
        logs = [math.log(self._share(failed)) for failed in range(1, len(self.times))]
        too_few = "a line needs two failure times above 0"
        result = answer(
            "θ", problem, lambda: least_squares_life(shorter, logs, squared_times), too_few
        )
        return self.past_the_limit("θ", problem) or constant_rate_warning(result, self.times)

    def _fit(self, squared_times: Sequence[float] | None) -> Result | NoVerdict:
        """The book's formula sums the squares of all the times. With None, only the fitted ones."""
        if self.is_in_any_order:
            return self._fit_sorted(squared_times)
        wanted = len(self.times) - 1
        points = self.points.values()
        if points and len(points) < wanted:
            return NoVerdict(
                f"only {len(points)} of the {wanted} shorter times have their ln R: "
                "type each other time and press D, then its ln R and R/S"
            )
        times = [each.time for each in points]
        logs = [each.log for each in points]
        problem = listed(self.times, "failure time")
        if not self.times:
            problem = f"{listed(times, 'time')} with {listed(logs, 'logarithm')} of your own"
        result = answer(
            "θ", problem, lambda: least_squares_life(times, logs, squared_times), _NO_PAIRS
        )
        unrounded = least_squares_life(times, [each.true_log for each in points], squared_times)
        result = rounding_warning(result, unrounded or 0.0, "values of ln R")
        if self.time_without_log is not None and not self.times:
            result = warned(
                result, f"the time {number(self.time_without_log)} has no ln R, and is left out"
            )
        return constant_rate_warning(result, self.times)

    def key_E(self) -> Stops:
        book = self._fit(self.times)
        consistent = self._fit(None)
        if not self.times and self.points:
            yield NoVerdict(
                "E needs every time to be given to A first: press e to fit these points"
            )
        elif isinstance(book, Result) and isinstance(consistent, Result) and consistent.exact:
            problem = f"{book.problem}, by the book's formula"
            gives = f"gives {consistent.exact:.4f}"
            note = Notice(f"the key e {gives}", f"the consistent fit {gives}")
            book = book._replace(problem=problem, note=note)
            better = Better("mean life from the consistent fit", consistent.exact)
            yield compared_with_better(book, better, "e", _ALLOWED_RATIO)
        else:
            yield book

    def key_e(self) -> Stops:
        yield self._fit(None)

    def solve(self) -> Solution:
        if self.points and not self.times:
            raise IncompleteError(
                "points of your own give nothing but the θ that e shows: for more, press a, "
                "and b after each failure time"
            )
        if not self.times:
            raise IncompleteError(NO_TIMES)
        result = life(self.times)
        return Solution("life", result, listed(self.times, "failure time"), result.warnings)

    def inputs(self) -> Inputs:
        points = InputList("point", self.points_as_typed, ["time", "ln R"])
        return Inputs(lists=[InputList("failure time", self.times_as_typed), points])

    def next_steps(self) -> tuple[int, ...]:
        if self.is_in_any_order:
            return (2, 3) if len(self.times) > 1 else (2,)
        if self.points or self.time_without_log is not None or self.logs_given:
            return (5,)
        if not self.times:
            return (2,) if self.last_key in ANY_ORDER_KEYS else (1,)
        shares_needed = len(self.times) - 1
        has_all_shares = shares_needed > 0 and self.failed >= shares_needed
        return (4, 5) if has_all_shares else (4,)

    def outdates(self, pressed: str, name: str) -> bool:
        return pressed in ("a", "b", "A", "D")


def entry(table: Table, options: Plan) -> DataEntry:
    data = read_times(table, options)
    times = data.failures
    if len(times) < 2:
        raise cannot_take("only one failure")

    def keys(keyboard: Keyboard) -> Keys:
        yield "CLREG"
        for time in times:
            yield f"{time} A"
        shares, logarithms = [], []
        # After the longest time the share is 0, which has no logarithm.
        for _ in times[:-1]:
            yield "B"
            shares.append(keyboard.x)
        for share in shares:
            yield f"{share} C"
            logarithms.append(keyboard.x)
        for time, logarithm in zip(times, logarithms, strict=False):
            yield f"{time} D {logarithm} R/S"
        # A sum left on display would look like the answer. The book's listing has no key e.
        can_be_fitted = float(times[-2]) != 0
        if keyboard.has_label("e") and can_be_fitted:
            yield "e"

    return data.entry(keys)


TIME_KEY = "b"
TWIN = LeastSquaresTwin
