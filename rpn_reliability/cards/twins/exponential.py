"""Card 3: parameters of truncated and censored exponential samples."""

import math
from collections.abc import Sequence

from rpn_reliability.cards.crosscheck.slips import CannotFollowError
from rpn_reliability.cards.crosscheck.verdicts import Result
from rpn_reliability.cards.crosscheck.wording import counted, listed, number
from rpn_reliability.cards.twins._results import answer, refused, to_digits, without_noise
from rpn_reliability.cards.twins.base import Stops, Twin, given, sensible
from rpn_reliability.errors import InputError
from rpn_reliability.models.input_checks import not_negative, whole
from rpn_reliability.models.life_model import truncated_scale, two_parameter
from rpn_reliability.models.mtbf_model import mean_life

_SYMBOLS = {
    "σ": "mean life",
    "σ*": "mean life after the failure-free time",
    "θ*": "failure-free time",
}


class ExponentialTwin(Twin):
    symbols = _SYMBOLS
    how_to_start = "type the sample again from the start, with the key A or B"
    starting = ("A", "B")
    questions = ("D", "E")
    one_at_a_time = ("C",)

    def reset(self) -> None:
        self._times: list[float] | None = None
        self.units = self.failures = 0

    @property
    def times(self) -> list[float]:
        """Give the failure times so far, in rising order. It is a slip if B has not begun them."""
        return given(self._times, "B")

    @property
    def _sample(self) -> str:
        return f"{counted(self.units, 'unit')}, {counted(self.failures, 'failure')}"

    def key_for(self, unused: Sequence[float], pressed: str) -> str:
        return "" if pressed in self.starting else "C"

    def key_A(self) -> Stops:
        limit, mean = self.keyed.numbers("the cut-off", "the mean")
        problem = f"cut-off {number(limit)}, mean {number(mean)}"
        unbounded = "the mean is half of the cut-off or more, so σ has no finite estimate"
        yield to_digits(answer("σ", problem, lambda: truncated_scale(limit, mean), unbounded), 7)

    def key_B(self) -> Stops:
        units, failures, first = self.keyed.numbers("the units", "the failures", "the first time")
        self.units = sensible(whole, "the number of units", units)
        self.failures = sensible(whole, "the number of failures", failures)
        if failures > units:
            raise CannotFollowError(f"{self._sample} is more failures than units")
        self._times = [sensible(not_negative, "a failure time", first)]
        yield None

    def key_C(self) -> Stops:
        times, time = self.times, self.keyed.number("the next failure time")
        problem = f"{self._sample}, time {number(time)} after {number(times[-1])}"
        if time < times[-1]:
            yield refused("count", problem, "the times must come in rising order")
            return
        times.append(time)
        if len(times) > self.failures:
            announced = counted(self.failures, "failure")
            raise CannotFollowError(f"you gave B {announced}, but this is time {len(times)}")
        yield Result("count", len(times), problem)

    def _estimates(self) -> tuple[float, float]:
        times = self.times
        if len(times) < self.failures:
            raise InputError(
                f"you gave B {self.failures} failures, but typed only "
                f"{counted(len(times), 'time')}: press C after each later one"
            )
        return two_parameter(times, times[-1:], self.units - len(times))

    @property
    def _problem(self) -> str:
        return f"{self._sample}, {listed(self.times, 'time')}"

    def _with_mtbf(self, result: Result) -> Result:
        """Neither σ* nor θ* is the MTBF that most people come for, so the verdict gives it too."""
        if result.exact is None:
            return result
        times = self.times
        on_test = math.fsum(times) + (self.units - len(times)) * times[-1]
        mtbf = number(float(f"{mean_life(on_test, len(times)):.7g}"))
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


TWIN = ExponentialTwin
