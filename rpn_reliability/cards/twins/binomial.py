"""Card 4: the binomial lower limit of reliability."""

from rpn_reliability.cards.twins.base import Stops, Twin, answer, given, to_digits
from rpn_reliability.cards.verdicts import Result
from rpn_reliability.models import binomial
from rpn_reliability.models.checks import whole
from rpn_reliability.models.demonstration import chance_of_passing

_USUAL_CONFIDENCE = 0.9
_PACK_TOLERANCE = 0.1
# The card tests its tolerance in ten digits, so allow for its rounding.
_ROUNDING = 1e-6


class BinomialTwin(Twin):
    how_to_start = "start again with A"
    inputs = "7"

    def reset(self) -> None:
        self.counts: list[float] | None = None

    def key_A(self) -> Stops:
        self.counts = self.keyed.stack(2)
        self.keyed.store("7", _PACK_TOLERANCE)
        possible = self._limit(_USUAL_CONFIDENCE)
        yield None if possible.exact is not None else possible._replace(name="trials")

    def _whole_counts(self) -> tuple[int, int]:
        trials, failures = given(self.counts, "A")
        return whole("the number of trials", trials, 1), whole("the number of failures", failures)

    def _limit(self, confidence: float) -> Result:
        def lower() -> float:
            trials, failures = self._whole_counts()
            return binomial(trials=trials, failures=failures, confidence=confidence).lower

        return answer("lower limit", lower)

    def _to_tolerance(self, confidence: float) -> Result:
        result, tolerance = self._limit(confidence), self.keyed.register("7")
        if result.exact is None:
            return result
        counts = self._whole_counts()

        def tolerates(shown: float) -> bool:
            share = chance_of_passing(*counts, shown) / (1 - confidence)
            return abs(share - 1) <= tolerance + _ROUNDING

        advice = f"the tolerance in R7 is {tolerance:g}; D and E give eight digits"
        return result._replace(tolerates=tolerates, advice=advice)

    def key_B(self) -> Stops:
        yield self._to_tolerance(_USUAL_CONFIDENCE)

    def key_C(self) -> Stops:
        yield self._to_tolerance(self.keyed.x)

    def key_D(self) -> Stops:
        yield to_digits(self._limit(_USUAL_CONFIDENCE), 8)

    def key_E(self) -> Stops:
        yield to_digits(self._limit(self.keyed.x), 8)


TWIN = BinomialTwin
