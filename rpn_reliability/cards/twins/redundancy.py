"""Card 13: the cost and reliability of a redundancy allocation."""

import math

from rpn_reliability.cards.slips import CannotFollowError
from rpn_reliability.cards.twins.base import Stops, Twin, answer, given
from rpn_reliability.models.chances import from_reliability, in_series, parallel_of
from rpn_reliability.models.checks import not_negative, positive, probability, whole
from rpn_reliability.models.units import cost_of

_Unit = tuple[float, float, float, int]


class RedundancyTwin(Twin):
    how_to_start = "start again with a"

    def reset(self) -> None:
        self._units: list[_Unit] | None = None

    @property
    def units(self) -> list[_Unit]:
        return given(self._units, "a")

    def _keyed_unit(self) -> _Unit:
        reliability, price, base, copies = self.keyed.stack(4)
        return (
            positive("the reliability", probability("the reliability", reliability)),
            not_negative("the price", price),
            not_negative("lambda", base),
            whole("the number of copies", copies, 1),
        )

    def _cost(self) -> float:
        return math.fsum(cost_of(price, base, copies) for _, price, base, copies in self.units)

    def _put_in(self) -> float:
        self.units.append(self._keyed_unit())
        return self._cost()

    def _take_out(self) -> float:
        if (unit := self._keyed_unit()) not in self.units:
            raise CannotFollowError("D took out a unit that A never put in")
        self.units.remove(unit)
        return self._cost()

    def key_a(self) -> Stops:
        self._units = []
        yield None

    def key_A(self) -> Stops:
        yield answer("cost", self._put_in)

    def key_B(self) -> Stops:
        groups = (parallel_of(copies, from_reliability(r)) for r, _, _, copies in self.units)
        yield answer("reliability", lambda: in_series(groups).works)

    def key_C(self) -> Stops:
        yield answer("cost", self._cost)

    def key_D(self) -> Stops:
        yield answer("cost", self._take_out)

    def key_E(self) -> Stops:
        yield answer("budget left", lambda: self.keyed.x - self._cost())


TWIN = RedundancyTwin
