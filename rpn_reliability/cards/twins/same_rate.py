"""Card 9: like units in series or in parallel."""

from collections.abc import Callable

from rpn_reliability.cards.twins.base import Stops, Twin, answer, given
from rpn_reliability.cards.verdicts import Result
from rpn_reliability.models.chances import Chance, for_mission, parallel_of, series_of
from rpn_reliability.models.checks import positive


class SameRateTwin(Twin):
    how_to_start = "start again with A"

    def reset(self) -> None:
        self.rate: float | None = 0.0 if self.cleared else None
        self.mission: tuple[float, float] | None = None

    def key_A(self) -> Stops:
        self.rate = 0.0
        yield None

    def key_B(self) -> Stops:
        self.rate = given(self.rate, "A") + self.keyed.x
        yield Result("failure rate", self.rate)

    def _system(self, combine: Callable[[float, Chance], Chance], count: float) -> list[Result]:
        rate, time = given(self.mission, "C")

        def chance() -> Chance:
            return combine(positive("the number of units", count), for_mission(rate, time))

        return [
            answer("reliability", lambda: chance().works),
            answer("unreliability", lambda: chance().fails),
        ]

    def key_C(self) -> Stops:
        self.mission = (given(self.rate, "A"), self.keyed.x)
        yield from self._system(series_of, 1)

    def key_D(self) -> Stops:
        yield from self._system(series_of, self.keyed.x)

    def key_E(self) -> Stops:
        yield from reversed(self._system(parallel_of, self.keyed.x))


TWIN = SameRateTwin
