"""Card 10: unlike units in series or in parallel."""

from rpn_reliability.cards.twins.base import Stops, Twin, answer, given
from rpn_reliability.cards.verdicts import Result
from rpn_reliability.models.chances import CERTAIN, for_mission, in_parallel, in_series


class DifferentRatesTwin(Twin):
    how_to_start = "start again with A"

    def reset(self) -> None:
        self._time: float | None = None
        self.series, self.parallel = CERTAIN, CERTAIN.opposite

    @property
    def time(self) -> float:
        return given(self._time, "A")

    def key_A(self) -> Stops:
        self.reset()
        self._time = self.keyed.x
        yield None

    def _add_in_series(self) -> float:
        self.series = in_series([self.series, for_mission(self.keyed.x, self.time)])
        return float(self.series.works)

    def _add_in_parallel(self) -> float:
        self.parallel = in_parallel([self.parallel, for_mission(self.keyed.x, self.time)])
        return float(self.parallel.fails)

    def key_B(self) -> Stops:
        yield answer("series reliability", self._add_in_series)

    def key_C(self) -> Stops:
        given(self._time, "A")
        yield Result("series unreliability", self.series.fails)

    def key_D(self) -> Stops:
        yield answer("parallel unreliability", self._add_in_parallel)

    def key_E(self) -> Stops:
        given(self._time, "A")
        yield Result("parallel reliability", self.parallel.works)


TWIN = DifferentRatesTwin
