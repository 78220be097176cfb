"""Card 7: mean life from the hazard rate."""

import math

from rpn_reliability.cards.twins.base import Stops, Twin, given
from rpn_reliability.cards.verdicts import NoVerdict, Result
from rpn_reliability.models.lifetimes import hazard, mean_hazard, mean_life


class HazardRateTwin(Twin):
    how_to_start = "start again with A"

    def reset(self) -> None:
        self.times: list[float] | None = None
        self.hazards: list[float] = []

    def key_A(self) -> Stops:
        latest = self.keyed.x
        self.times, self.hazards = [latest], []
        yield Result("time", latest)
        while 0 <= (time := self.keyed.x) <= latest:
            self.times += [time] if time else []
            yield Result("gap", latest - time)
            latest = time
            yield Result("time", time)
        yield Result("gap", None, "", "the times must fall from the longest to 0")

    def key_B(self) -> Stops:
        times = given(self.times, "A")
        yield Result("mean life", mean_life(math.fsum(times), len(times)))

    def key_C(self) -> Stops:
        rising = [0.0, *reversed(given(self.times, "A"))]
        self.hazards = []
        for failed, at_risk in enumerate(range(len(rising) - 1, 0, -1)):
            gap, true_gap = self.keyed.x, rising[failed + 1] - rising[failed]
            if gap <= 0:
                yield Result("hazard rate", None, "", "failures at one time need rpn67 solve life")
                return
            self.hazards.append(float(hazard(gap, at_risk)))
            matches = math.isclose(gap, true_gap, rel_tol=1e-6)
            note = "" if matches else f"by the times keyed, this gap is {true_gap:.10g}"
            yield Result("hazard rate", self.hazards[-1], "", note)
        yield Result("hazard rate", None, "", "every failure has had its gap")

    def _rate(self) -> float | NoVerdict:
        count = len(given(self.times, "A"))
        if len(self.hazards) < count:
            return NoVerdict(f"only {len(self.hazards)} of the {count} gaps were keyed")
        return mean_hazard(self.hazards)

    def key_D(self) -> Stops:
        rate = self._rate()
        yield rate if isinstance(rate, NoVerdict) else Result("λ", rate)

    def key_E(self) -> Stops:
        rate = self._rate()
        yield rate if isinstance(rate, NoVerdict) else Result("θ", 1 / rate)


TWIN = HazardRateTwin
