"""Card 8: mean life by least squares."""

import math

from rpn_reliability.cards.twins.base import Stops, Twin, answer, given
from rpn_reliability.cards.verdicts import Result
from rpn_reliability.models.checks import positive
from rpn_reliability.models.lifetimes import least_squares_life, surviving_share

_NO_PAIRS = "no time has been keyed with its ln R"


class LeastSquaresTwin(Twin):
    how_to_start = "start again with CLREG"

    def reset(self) -> None:
        self._times: list[float] | None = [] if self.cleared else None
        self.failed = 0
        self.paired_times: list[float] = []
        self.logs: list[float] = []

    @property
    def times(self) -> list[float]:
        return given(self._times, "CLREG")

    def key_A(self) -> Stops:
        self.times.append(self.keyed.x)
        yield Result("t²", self.times[-1] ** 2)

    def key_B(self) -> Stops:
        if self.failed == len(self.times):
            yield Result("R(t)", None, "", "every unit has failed")
            return
        self.failed += 1
        yield Result("R(t)", surviving_share(len(self.times), self.failed))

    def key_C(self) -> Stops:
        share = self.keyed.x
        yield answer("ln R", lambda: math.log(positive("R", share)))

    def key_D(self) -> Stops:
        time = self.keyed.x
        yield Result("time", time)
        self.logs.append(self.keyed.x)
        self.paired_times.append(time)
        yield Result("t·ln R", time * self.logs[-1])

    def _consistent(self) -> Result:
        given(self._times, "CLREG")
        return answer("θ", lambda: least_squares_life(self.paired_times, self.logs), _NO_PAIRS)

    def key_E(self) -> Stops:
        fit = self._consistent()
        book = answer("θ", lambda: least_squares_life(self.paired_times, self.logs, self.times))
        if fit.exact is None:
            yield fit
        else:
            yield book._replace(
                note=f"the book's formula; the consistent fit, key e, is {fit.exact:.4f}"
            )

    def key_e(self) -> Stops:
        yield self._consistent()


TWIN = LeastSquaresTwin
