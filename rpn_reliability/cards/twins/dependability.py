"""Card 12: the dependability vector of a car with three computers."""

from rpn_reliability.cards.twins.base import Stops, Twin, answer, given
from rpn_reliability.models import component_chain, markov
from rpn_reliability.models.dependability import Dependability

_LEVELS = {"full": ["ABC"], "degraded": ["aBC"], "failure": ["*bC"], "catastrophe": ["**c"]}


class DependabilityTwin(Twin):
    how_to_start = "start again with a"

    def reset(self) -> None:
        self.rates: list[float] | None = None

    def key_a(self) -> Stops:
        self.rates = self.keyed.stack(3)
        yield None

    def _solved(self) -> Dependability:
        rates = dict(zip("ABC", given(self.rates, "a"), strict=True))
        return markov(component_chain(rates, _LEVELS), ["failure", "catastrophe"])

    def key_A(self) -> Stops:
        yield answer("time at full service", lambda: self._solved().levels["full"].u)

    def key_B(self) -> Stops:
        yield answer("time degraded", lambda: self._solved().levels["degraded"].u)

    def key_C(self) -> Stops:
        yield answer("chance of degrading", lambda: self._solved().levels["degraded"].p)

    def key_b(self) -> Stops:
        yield answer("mean life", lambda: self._solved().mean_life)

    def _failed_level(self, name: str) -> Stops:
        yield answer(f"v of {name}", lambda: self._solved().levels[name].v, "it never happens")
        yield answer(f"p of {name}", lambda: self._solved().levels[name].p)
        yield answer(f"w of {name}", lambda: self._solved().levels[name].w)

    def key_D(self) -> Stops:
        return self._failed_level("failure")

    def key_E(self) -> Stops:
        return self._failed_level("catastrophe")


TWIN = DependabilityTwin
