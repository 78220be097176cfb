"""Card 9: like units in series or in parallel."""

from collections.abc import Callable, Sequence

from rpn_reliability.cards.crosscheck.slips import CannotFollowError
from rpn_reliability.cards.crosscheck.tallies import Tally
from rpn_reliability.cards.crosscheck.verdicts import NoVerdict, Result
from rpn_reliability.cards.crosscheck.wording import counted, listed, number
from rpn_reliability.cards.twins._rates import require_rate
from rpn_reliability.cards.twins._results import reliability, unreliability
from rpn_reliability.cards.twins.base import Stops, Twin, given, sensible
from rpn_reliability.models.chances import Chance, for_mission, parallel_of, series_of
from rpn_reliability.models.input_checks import looks_like_a_rate, not_negative, whole


class SameRateTwin(Twin):
    how_to_start = "start again with the key A"
    clearing = ("A",)
    questions = ("D", "E")

    def reset(self) -> None:
        self._rates: Tally | None = Tally() if self.cleared else None
        self.time: float | None = None
        self.parts_changed = False

    @property
    def rates(self) -> Tally:
        """Give, for each kind of part, its failure rate times its count."""
        return given(self._rates, "A")

    def key_for(self, unused: Sequence[float], pressed: str) -> str:
        if pressed == "B":
            return "*" if len(unused) == 1 and self.rates.values[-1].is_integer() else "B"
        return "B" if pressed == "C" and len(unused) == 1 else ""

    def looks_like_input(self, pressed: str, value: float) -> bool:
        return pressed in ("B", "C") and looks_like_a_rate(value)

    def key_A(self) -> Stops:
        self._rates, self.time = Tally(), None
        yield None

    def key_B(self) -> Stops:
        rates, (rate,) = self.rates, self.keyed.figures("a failure rate times its count")
        if rate.origin.result:
            raise CannotFollowError("the rate for B was worked out from the card's last result")
        rates.append(sensible(not_negative, "a failure rate", rate.value))
        self.parts_changed = True
        yield Result("failure rate", rates.total, listed(rates, "rate"))

    def _system(
        self, combine: Callable[[float, Chance], Chance], count: float, units: str
    ) -> list[Result | NoVerdict]:
        """The reliability, and the unreliability."""
        time = given(self.time, "C")
        if self.parts_changed:
            return [NoVerdict("a part was added after C: type the time and press C again")] * 2

        def chance() -> Chance:
            unit = for_mission(self.rates.total, time)
            return combine(whole("the number of units", count, 1), unit)

        problem = f"{units}, time {number(time)}, {listed(self.rates, 'rate')}"
        return [
            reliability("reliability", problem, chance),
            unreliability("unreliability", problem, chance),
        ]

    def key_C(self) -> Stops:
        rates, self.time = self.rates, self.keyed.number("the mission time")
        self.parts_changed = False
        if not rates:
            raise CannotFollowError("no failure rate was given to B before C")
        require_rate(rates.total, self.time)
        yield from self._system(series_of, 1, "one unit")

    def _keyed_count(self) -> float:
        given(self.time, "C")
        return self.keyed.number("the number of units")

    def key_D(self) -> Stops:
        count = self._keyed_count()
        yield from self._system(series_of, count, f"{counted(count, 'unit')} in series")

    def key_E(self) -> Stops:
        count = self._keyed_count()
        units = f"{counted(count, 'unit')} in parallel"
        yield from reversed(self._system(parallel_of, count, units))


TWIN = SameRateTwin
