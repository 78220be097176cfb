"""Card 4: the binomial lower limit of reliability."""

from collections.abc import Sequence

from rpn_reliability.cards.crosscheck.verdicts import Result
from rpn_reliability.cards.crosscheck.wording import counted, number
from rpn_reliability.cards.twins._results import answer, as_reliability, to_digits
from rpn_reliability.cards.twins.base import Stops, Twin, given
from rpn_reliability.models import binomial
from rpn_reliability.models.binomial_model import chance_of_passing
from rpn_reliability.models.input_checks import confidence_warnings, whole

_USUAL_CONFIDENCE = 0.9
_PACK_TOLERANCE = 0.1
# The card tests its tolerance in ten digits, so allow for its rounding.
_ROUNDING = 1e-6


class BinomialTwin(Twin):
    how_to_start = "type the trials and the failures again, and press A"
    inputs = ("7",)
    starting = ("A",)
    questions = ("B", "C", "D", "E")

    def reset(self) -> None:
        self.counts: list[float] | None = None

    def key_for(self, unused: Sequence[float], pressed: str) -> str:
        if pressed == "A":
            return ""
        if len(unused) == 1 and 0 < unused[0] < 1:
            return {"B": "C", "D": "E"}.get(pressed, "")
        return "A" if len(unused) == 2 else ""

    def key_A(self) -> Stops:
        self.counts = self.keyed.numbers("the trials", "the failures")
        self.keyed.store("7", _PACK_TOLERANCE)
        possible = self._limit(_USUAL_CONFIDENCE)
        yield None if possible.exact is not None else possible._replace(problem=self._test)

    @property
    def _test(self) -> str:
        trials, failures = given(self.counts, "A")
        return f"{counted(trials, 'trial')}, {counted(failures, 'failure')}"

    def _whole_counts(self) -> tuple[int, int]:
        trials, failures = given(self.counts, "A")
        return whole("the number of trials", trials, 1), whole("the number of failures", failures)

    def _limit(self, confidence: float) -> Result:
        def lower() -> float:
            trials, failures = self._whole_counts()
            return binomial(trials=trials, failures=failures, confidence=confidence).lower

        percent = f"{number(100 * confidence)}%"
        result = as_reliability(answer("lower limit", f"{self._test}, {percent}", lower))
        return result._replace(warning="".join(confidence_warnings(confidence)))

    def _to_tolerance(self, confidence: float) -> Result:
        result = self._limit(confidence)
        if result.exact is None:
            return result
        counts = self._whole_counts()
        tolerance = self.stored_tolerance("7")

        def tolerates(shown: float) -> bool:
            share = chance_of_passing(*counts, shown) / (1 - confidence)
            return abs(share - 1) <= tolerance + _ROUNDING

        if tolerance != _PACK_TOLERANCE:
            result = result._replace(problem=f"{result.problem}, tolerance {number(tolerance)}")
        advice = f"B and C are rough (tolerance {number(tolerance)}), and D and E give eight digits"
        return result._replace(tolerates=tolerates, advice=advice)

    def _keyed_confidence(self) -> float:
        given(self.counts, "A")
        return self.keyed.number("a confidence such as .95")

    def key_B(self) -> Stops:
        yield self._to_tolerance(_USUAL_CONFIDENCE)

    def key_C(self) -> Stops:
        yield self._to_tolerance(self._keyed_confidence())

    def key_D(self) -> Stops:
        yield to_digits(self._limit(_USUAL_CONFIDENCE), 8)

    def key_E(self) -> Stops:
        yield to_digits(self._limit(self._keyed_confidence()), 8)


TWIN = BinomialTwin
