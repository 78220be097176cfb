"""Card 3: parameters of truncated and censored exponential samples."""

from rpn_reliability.cards.twins._results import to_digits
from rpn_reliability.cards.twins.base import Stops, Twin, answer, given
from rpn_reliability.cards.verdicts import Result
from rpn_reliability.errors import InputError
from rpn_reliability.models.checks import whole
from rpn_reliability.models.lifetimes import truncated_scale, two_parameter


class ExponentialTwin(Twin):
    how_to_start = "start again with B"

    def reset(self) -> None:
        self.times: list[float] | None = None
        self.units = self.observed = 0.0

    def key_A(self) -> Stops:
        limit, mean = self.keyed.stack(2)
        unbounded = "the mean is half of x₀ or more, so σ has no finite estimate"
        yield to_digits(answer("σ", lambda: truncated_scale(limit, mean), unbounded), 7)

    def key_B(self) -> Stops:
        self.units, self.observed, first = self.keyed.stack(3)
        self.times = [first]
        yield None

    def key_C(self) -> Stops:
        times, time = given(self.times, "B"), self.keyed.x
        if time < times[-1]:
            yield Result("count", None, "", "the times must come in rising order")
            return
        times.append(time)
        yield Result("count", len(times))

    def _estimates(self) -> tuple[float, float]:
        times = given(self.times, "B")
        if len(times) != self.observed:
            raise InputError(f"r is {self.observed:g}, but {len(times)} times were keyed")
        return two_parameter(times, times[-1:], whole("n - r", self.units - len(times)))

    def key_D(self) -> Stops:
        yield answer("σ*", lambda: self._estimates()[0])

    def key_E(self) -> Stops:
        yield answer("θ*", lambda: self._estimates()[1])


TWIN = ExponentialTwin
