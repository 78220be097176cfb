"""Card 3: parameters of truncated and censored exponential samples."""

import math
from collections.abc import Sequence

from rpn_reliability import models
from rpn_reliability.cards.crosscheck.lists import listed
from rpn_reliability.cards.crosscheck.results import answer, refused, to_digits, without_noise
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
from rpn_reliability.cards.crosscheck.verdicts import Result
from rpn_reliability.cards.pack.shared.tables import (
    DataEntry,
    Keyboard,
    Keys,
    read_times,
)
from rpn_reliability.errors import InputError
from rpn_reliability.modelfiles.tables.questions import TableOptions
from rpn_reliability.modelfiles.tables.reading import Table
from rpn_reliability.models.input_checks import not_negative, whole
from rpn_reliability.models.life_model.estimates import truncated_scale, two_parameter
from rpn_reliability.models.life_model.records import LifeRecord, gather
from rpn_reliability.models.mtbf_model import mean_life
from rpn_reliability.wording import counted, number

_SYMBOLS = {
    "σ": "mean life",
    "σ*": "mean life after the failure-free time",
    "θ*": "failure-free time",
}


class ExponentialTwin(Twin):
    keys = {
        "A": Key(Effect.STARTS, ["the cut-off", "the mean"]),
        "B": Key(Effect.STARTS, ["the units", "the failures", "the first time"]),
        "C": Key(Effect.APPENDS, ["the next failure time"], after=["B"]),
        "D": Key(Effect.ASKS, after=["B"]),
        "E": Key(Effect.ASKS, after=["B"]),
    }
    symbols = _SYMBOLS
    how_to_start = "type the sample again from the start, with the key A or B"
    working = ("count",)

    def reset(self) -> None:
        self.times: list[float] = []
        self.units = self.failures = 0
        self.truncated: list[float] | None = None
        """The cut-off and the mean, while A is the last key to have been used."""

    @property
    def _sample(self) -> str:
        return f"{counted(self.units, 'unit', number)}, {counted(self.failures, 'failure', number)}"

    @property
    def _survivors(self) -> list[LifeRecord]:
        return [LifeRecord(self.times[-1], count=self.units - len(self.times))]

    @property
    def _on_test(self) -> float:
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

    def key_for(self, unused: Sequence[float], pressed: str) -> str:
        return "" if pressed in ("A", "B") else "C"

    def key_A(self, limit: float, mean: float) -> Stops:
        self.truncated = [limit, mean]
        problem = f"cut-off {number(limit)}, mean {number(mean)}"
        unbounded = "the mean is half of the cut-off or more, so σ has no finite estimate"
        yield to_digits(answer("σ", problem, lambda: truncated_scale(limit, mean), unbounded), 7)

    def key_B(self, units: float, failures: float, first: float) -> Stops:
        self.units = whole("the number of units", units)
        self.failures = whole("the number of failures", failures)
        if failures > units:
            raise CannotFollowError(f"{self._sample} is more failures than units")
        self.times = [not_negative("a failure time", first)]
        yield None

    def key_C(self, time: float) -> Stops:
        times = self.times
        problem = f"{self._sample}, time {number(time)} after {number(times[-1])}"
        if time < times[-1]:
            yield refused("count", problem, "the times must come in rising order")
            return
        times.append(time)
        if len(times) > self.failures:
            announced = counted(self.failures, "failure", number)
            raise CannotFollowError(f"you gave B {announced}, but this is time {len(times)}")
        yield Result("count", len(times), problem)

    def _estimates(self) -> tuple[float, float]:
        times = self.times
        if len(times) < self.failures:
            raise InputError(self._too_few_times)
        return two_parameter(gather(times, (), self._survivors))

    @property
    def _problem(self) -> str:
        return f"{self._sample}, {listed(self.times, 'time')}"

    def _with_mtbf(self, result: Result) -> Result:
        """Neither σ* nor θ* is the MTBF that most people come for, so the verdict gives it too."""
        if result.exact is None:
            return result
        mtbf = number(mean_life(self._on_test, len(self.times)), 7)
        return result._replace(note=f"the usual MTBF, time on test per failure, is {mtbf}")

    def key_D(self) -> Stops:
        scale = answer("σ*", self._problem, lambda: self._estimates()[0])
        if scale.exact == 0:
            same = "all the failures have the same time, so they tell nothing of the life after it"
            scale = scale._replace(warning=same)
        yield self._with_mtbf(scale)

    def key_E(self) -> Stops:
        location = answer("θ*", self._problem, lambda: self._estimates()[1])
        location = without_noise(location, self.times[-1])
        if (location.exact or 0) < 0:
            negative = (
                "a failure-free time cannot be negative: these times show no such time, "
                "so take it as 0 and use the usual MTBF"
            )
            location = location._replace(warning=negative)
        yield self._with_mtbf(location)

    def solve(self) -> Solution:
        if self.truncated:
            raise IncompleteError(
                "a cut-off and a mean give nothing but the σ that A shows: for more, give the "
                "times themselves to rpn67 solve life --truncated-at"
            )
        if not self.times:
            raise IncompleteError(
                "no sample has been typed: type the units, the failures and the first time, "
                "and press B"
            )
        times = self.times
        if len(times) < self.failures:
            raise IncompleteError(self._too_few_times)
        if len(times) > self.failures:
            raise CannotFollowError("you gave B no failures, but a failure time")
        lives = models.life(times, records=self._survivors)
        return Solution("life", lives, self._problem, lives.warnings)

    def inputs(self) -> Inputs:
        if self.truncated:
            return Inputs(dict(zip(("cut-off", "mean"), self.truncated, strict=True)))
        if not self.times:
            return Inputs()
        counts = {"units": self.units, "failures": self.failures}
        return Inputs(counts, [InputList("failure time", self.times)])

    def next_steps(self) -> tuple[int, ...]:
        if self.truncated:
            return (4,)
        if not self.times:
            return (1, 4)
        return (2,) if len(self.times) < self.failures else (3,)

    def outdates(self, pressed: str, name: str) -> bool:
        # A's sample and B's are two problems, and only one is in hand.
        return super().outdates(pressed, name) or (name == "σ" and pressed in ("D", "E"))


def entry(table: Table, options: TableOptions) -> DataEntry:
    """The keys go on from what was keyed just before: the units and failures, or B, or neither."""
    times, survivors, entered = read_times(table, options, with_survivors=True)

    def keys(keyboard: Keyboard) -> Keys:
        later = times[1:]
        # A table with survivors says for itself how many units there were.
        if survivors or not (keyboard.follows("B") or keyboard.follows_number):
            yield f"{len(times) + survivors} {len(times)} {times[0]} B"
        elif keyboard.follows_number:
            yield f"{times[0]} B"
        else:
            later = times
        for time in later:
            yield f"{time} C"

    return entered(keys)


TWIN = ExponentialTwin
