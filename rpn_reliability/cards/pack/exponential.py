"""Card 3: parameters of truncated and censored exponential samples."""

import math
from bisect import insort
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from rpn_reliability import models
from rpn_reliability.cards.crosscheck.lists import listed
from rpn_reliability.cards.crosscheck.new_table import SampleSize
from rpn_reliability.cards.crosscheck.notices import Notice
from rpn_reliability.cards.crosscheck.results import (
    answer,
    difference,
    refused,
    to_digits,
    warned,
    with_better_figure,
    without_noise,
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
    Twin,
    out_of_order,
)
from rpn_reliability.cards.crosscheck.verdicts import Better, Result
from rpn_reliability.cards.pack.shared.tables import (
    DataEntry,
    Keyboard,
    Keys,
    read_times,
)
from rpn_reliability.errors import InputError
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.reading import Table
from rpn_reliability.models.input_checks import not_negative, whole
from rpn_reliability.models.life_model.estimates import truncated_scale, two_parameter
from rpn_reliability.models.life_model.records import LifeRecord, gather
from rpn_reliability.models.mtbf_model import mean_life
from rpn_reliability.wording import counted, number

_NO_TIMES = "no failure time has been typed: type each one, and press b"
_UNITS_REGISTER = "3"
_SYMBOLS = {
    "σ": "mean life",
    "σ*": "mean life after the failure-free time",
    "θ*": "failure-free time",
}


class _Estimates(NamedTuple):
    scale: float
    """σ*, the mean life after the failure-free time."""
    location: float
    """θ*, the failure-free time."""


class ExponentialTwin(Twin):
    keys = {
        "a": Key(Effect.STARTS, ["the units"], kept_in=_UNITS_REGISTER),
        "b": Key(Effect.ADDS, ["a failure time"], after=["a"], adds_to="failure time"),
        "c": Key(Effect.ASKS, after=["a"], lifts=True),
        "d": Key(Effect.ASKS, after=["a"], lifts=True),
        "A": Key(Effect.STARTS, ["the cut-off", "the mean"], kept_in="AB"),
        "B": Key(Effect.STARTS, ["the units", "the failures", "the first time"], kept_in="321"),
        "C": Key(Effect.APPENDS, ["the next failure time"], after=["B"], adds_to="failure time"),
        "D": Key(Effect.ASKS, lifts=True),
        "E": Key(Effect.ASKS, lifts=True),
    }
    symbols = _SYMBOLS
    unsafe = {
        "σ": ESTIMATE_UP,
        "σ*": ESTIMATE_UP,
        "θ*": ESTIMATE_UP,
        "mean life": ESTIMATE_UP,
        "usual MTBF": ESTIMATE_UP,
    }
    how_to_start = "type the sample again from the start, with the key a, A or B"
    intermediate_results = ("count",)

    def reset(self) -> None:
        self.times: list[float] = []
        """In rising order."""
        self.times_as_typed: list[float] = []
        self.units = self.failures = 0
        self.truncated: list[float] | None = None
        """The cut-off and the mean, while A is the last key to have been used."""

    @property
    def _counts_in_words(self) -> str:
        return f"{counted(self.units, 'unit', number)}, {counted(self.failures, 'failure', number)}"

    def _survivors(self, times: Sequence[float]) -> list[LifeRecord]:
        return [LifeRecord(times[-1], count=self.units - len(times))]

    @property
    def _time_on_test(self) -> float:
        return math.fsum(self.times) + (self.units - len(self.times)) * self.times[-1]

    @property
    def _too_few_times(self) -> str:
        return (
            f"you gave B {self.failures} failures, but typed only "
            f"{counted(len(self.times), 'time', number)}: press C after each later one"
        )

    def begin(self, label: str) -> Stops:
        self.truncated = None
        return super().begin(label)

    def key_needed_for(self, unused: Sequence[float], pressed: str) -> str:
        if pressed in ("a", "A", "B"):
            return ""
        return "C" if "B" in self.keys_done and pressed != "b" else "b"

    def accept_store(self, register: str, value: float) -> bool:
        if (
            register != _UNITS_REGISTER
            or "a" not in self.keys_done
            or value < max(self.failures, 1)
        ):
            return False
        self.units = whole("the number of units", value)
        return True

    def also_kept(self) -> Mapping[str, float]:
        if "a" not in self.keys_done:
            return {}
        first = self.times[0] if self.times else 0
        last = self.times[-1] if self.times else 0
        return {"1": first, "2": self.failures, "5": last}

    def key_a(self, units: float) -> Stops:
        self.units = whole("the number of units", units, 1)
        self.times = []
        self.times_as_typed = []
        self.failures = 0
        self.keys_done.discard("B")
        yield None

    def key_b(self, time: float) -> Stops:
        problem = f"{counted(self.units, 'unit', number)}, time {number(time)}"
        if time < 0:
            yield refused("count", problem, "a failure time cannot be negative")
        elif len(self.times) >= self.units:
            raise CannotFollowError(f"{number(time)} makes more failure times than units")
        else:
            insort(self.times, time)
            self.times_as_typed.append(time)
            self.failures = max(self.failures, len(self.times))
            yield Result("count", len(self.times), f"{problem}, one of {len(self.times)} so far")

    def key_A(self, cut_off: float, mean: float) -> Stops:
        self.truncated = [cut_off, mean]
        problem = f"cut-off {number(cut_off)}, mean {number(mean)}"
        unbounded = "the mean is half of the cut-off or more, so σ has no finite estimate"
        yield to_digits(answer("σ", problem, lambda: truncated_scale(cut_off, mean), unbounded), 7)

    def key_B(self, units: float, failures: float, first: float) -> Stops:
        self.units = whole("the number of units", units)
        self.failures = whole("the number of failures", failures)
        if failures > units:
            raise CannotFollowError(f"{self._counts_in_words} is more failures than units")
        self.times = [not_negative("a failure time", first)]
        self.times_as_typed = [first]
        self.keys_done.add("a")
        yield None

    def key_C(self, time: float) -> Stops:
        times = self.times
        problem = f"{self._counts_in_words}, time {number(time)} after {number(times[-1])}"
        if time < times[-1]:
            yield refused("count", problem, "the times must come in rising order")
            return
        times.append(time)
        self.times_as_typed.append(time)
        if len(times) > self.failures:
            announced = counted(self.failures, "failure", number)
            raise CannotFollowError(f"you gave B {announced}, but this is time {len(times)}")
        yield Result("count", len(times), problem)

    def _require_all_times(self) -> None:
        if not self.times:
            raise InputError(_NO_TIMES)
        if len(self.times) < self.failures:
            raise InputError(self._too_few_times)

    def _estimates(self) -> _Estimates:
        if "a" not in self.keys_done:
            raise out_of_order("a or B")
        self._require_all_times()
        first = self.times[0]
        later = [difference(time, first) for time in self.times]
        scale, location = two_parameter(gather(later, (), self._survivors(later)))
        return _Estimates(scale, first + location)

    def _mtbf(self) -> float | None:
        self._require_all_times()
        if not self.failures:
            raise InputError("you gave B no failures, but a failure time")
        return self._time_on_test / self.failures

    @property
    def _problem(self) -> str:
        if len(self.times) == self.failures:
            return f"{counted(self.units, 'unit', number)}, {listed(self.times, 'failure time')}"
        return f"{self._counts_in_words}, {listed(self.times, 'time')}"

    @property
    def _mtbf_as_better_figure(self) -> Better:
        return Better("usual MTBF", mean_life(self._time_on_test, len(self.times)))

    @property
    def _mtbf_text(self) -> str:
        return number(self._mtbf_as_better_figure.value, 7)

    def _with_mtbf(self, result: Result) -> Result:
        """Neither σ* nor θ* is the MTBF that most people come for, so the verdict gives it too."""
        if result.exact is None:
            return result
        return result._replace(
            note=f"the usual MTBF, time on test per failure, is {self._mtbf_text}"
        )

    def key_c(self) -> Stops:
        yield answer("usual MTBF", self._problem, self._mtbf)

    def key_d(self) -> Stops:
        life = self._with_mtbf(answer("mean life", self._problem, lambda: sum(self._estimates())))
        if life.exact is not None and self._estimates().location < 0:
            fact = "these times show no failure-free time"
            advice = f"use the usual MTBF, {self._mtbf_text}"
            warning = Notice(
                f"{fact}, since θ* is below 0: {advice}, from the key c",
                f"{fact}, which this mean life assumes: {advice}",
            )
            life = with_better_figure(life, warning, self._mtbf_as_better_figure)
        yield life

    def key_D(self) -> Stops:
        scale = answer("σ*", self._problem, lambda: self._estimates().scale)
        if scale.exact == 0:
            same = "all the failures have the same time, so they tell nothing of the life after it"
            scale = warned(scale, same)
        yield self._with_mtbf(scale)

    def key_E(self) -> Stops:
        location = answer("θ*", self._problem, lambda: self._estimates().location)
        location = without_noise(location, max(self.times, default=0))
        if location.exact is not None and location.exact < 0:
            negative = (
                "a failure-free time cannot be negative: these times show no such time, "
                "so take it as 0 and use the usual MTBF"
            )
            location = with_better_figure(location, negative, self._mtbf_as_better_figure)
        yield self._with_mtbf(location)

    def solve(self) -> Solution:
        if self.truncated:
            raise IncompleteError(
                "a cut-off and a mean give nothing but the σ that A shows: for more, give the "
                "times themselves to rpn67 solve life --truncated-at"
            )
        if "a" not in self.keys_done:
            raise IncompleteError("no sample has been typed: type the number of units, and press a")
        if not self.times:
            raise IncompleteError(_NO_TIMES)
        times = self.times
        if len(times) < self.failures:
            raise IncompleteError(self._too_few_times)
        if len(times) > self.failures:
            raise CannotFollowError("you gave B no failures, but a failure time")
        lives = models.life(times, records=self._survivors(times))
        return Solution("life", lives, self._problem, lives.warnings)

    def inputs(self) -> Inputs:
        if self.truncated:
            return Inputs(dict(zip(("cut-off", "mean"), self.truncated, strict=True)))
        if "a" not in self.keys_done:
            return Inputs()
        counts = {"units": self.units, "failures": self.failures if "B" in self.keys_done else None}
        return Inputs(counts, [InputList("failure time", self.times_as_typed)])

    def sample(self) -> SampleSize | None:
        if "a" not in self.keys_done:
            return None
        survivors = self.units - self.failures
        return SampleSize(
            self.failures, survivors, adding_key="b", room=self.units - len(self.times)
        )

    def next_steps(self) -> tuple[int, ...]:
        if self.truncated:
            return (5,)
        if "a" not in self.keys_done:
            return (1,)
        if "B" in self.keys_done:
            return (4,) if len(self.times) < self.failures else (3,)
        if len(self.times) == self.units:
            return (3,)
        return (2,) if len(self.times) < 2 else (2, 3)

    def outdates(self, pressed: str, name: str) -> bool:
        # A's σ is for another problem than the list of times, which these keys ask about.
        returns_to_list = name == "σ" and pressed in ("c", "d", "D", "E")
        return returns_to_list or super().outdates(pressed, name)


def _require_same_sample(keyboard: Keyboard, failures: int, survivors: int) -> None:
    """The units that were typed just before a table must not contradict it."""
    if keyboard.follows("a") or keyboard.follows("B"):
        typed = keyboard.register(_UNITS_REGISTER)
    elif keyboard.follows_number and survivors:
        # Either the units and the failures were typed, or only the units.
        typed = keyboard.y if float(keyboard.x) == failures else keyboard.x
    else:
        return
    # Without survivors the table is only a list of the failures, and says nothing of the rest.
    listed_units = failures + survivors
    if float(typed) == listed_units or (not survivors and float(typed) > listed_units):
        return
    what = counted(failures, "failure")
    if survivors:
        what = f"{counted(listed_units, 'unit')}, of which {failures} failed"
    raise InputError(
        f"you typed {counted(float(typed), 'unit', number)}, but the table has {what}: "
        "correct one of the two, or type no number before the table"
    )


def _starts_anew(keyboard: Keyboard, survivors: int) -> bool:
    goes_on_from_b = keyboard.follows("B") and not survivors
    return not (keyboard.follows("a") or keyboard.follows_number or goes_on_from_b)


def entry(table: Table, options: Plan) -> DataEntry:
    """The keys go on from what was keyed just before: a, B, the units and failures, or none."""
    data = read_times(table, options, with_survivors=True)
    times, survivors = data.failures, data.survivors

    def keys(keyboard: Keyboard) -> Keys:
        _require_same_sample(keyboard, len(times), survivors)
        if keyboard.follows("a"):
            yield from (f"{time} b" for time in times)
            return
        # B takes the units, the failures and the first time. C takes each later time.
        later = times[1:]
        if keyboard.follows_number:
            only_units_were_typed = survivors and float(keyboard.x) != len(times)
            yield f"{len(times)} {times[0]} B" if only_units_were_typed else f"{times[0]} B"
        elif _starts_anew(keyboard, survivors):
            yield f"{len(times) + survivors} {len(times)} {times[0]} B"
        else:
            # The user has given B the first time already.
            later = times
        for time in later:
            yield f"{time} C"

    return data.entry(keys)._replace(starts_anew=lambda keyboard: _starts_anew(keyboard, survivors))


TIME_KEY = "b"
TWIN = ExponentialTwin
