"""Card 4: the binomial lower limit of reliability."""

from collections.abc import Sequence

from rpn_reliability.cards.crosscheck.results import answer, as_reliability, to_digits
from rpn_reliability.cards.crosscheck.slips import IncompleteError
from rpn_reliability.cards.crosscheck.twin import Inputs, Solution, Stops, Twin, given
from rpn_reliability.cards.crosscheck.verdicts import Result
from rpn_reliability.models import binomial
from rpn_reliability.models.binomial_model import chance_of_passing
from rpn_reliability.models.input_checks import confidence_warnings, whole
from rpn_reliability.wording import counted, number

_USUAL_CONFIDENCE = 0.9
_PACK_TOLERANCE = 0.1
# The card tests its tolerance in ten digits, so allow for its rounding.
_ROUNDING = 1e-6


class BinomialTwin(Twin):
    how_to_start = "type the trials and the failures again, and press A"
    input_registers = ("7",)
    starting = ("A",)
    questions = ("B", "C", "D", "E")

    def reset(self) -> None:
        self.counts: list[float] | None = None
        self.confidence: float | None = None
        """The one that was last asked for."""
        self.is_possible = False

    def key_for(self, unused: Sequence[float], pressed: str) -> str:
        if pressed == "A":
            return ""
        if len(unused) == 1 and 0 < unused[0] < 1:
            return {"B": "C", "D": "E"}.get(pressed, "")
        return "A" if len(unused) == 2 else ""

    def key_A(self) -> Stops:
        self.counts = self.keyed.numbers("the trials", "the failures")
        self.confidence = None
        self.keyed.store("7", _PACK_TOLERANCE)
        possible = self._limit(_USUAL_CONFIDENCE)
        self.is_possible = possible.exact is not None
        yield None if self.is_possible else possible._replace(problem=self._test)

    @property
    def _test(self) -> str:
        trials, failures = given(self.counts, "A")
        return f"{counted(trials, 'trial', number)}, {counted(failures, 'failure', number)}"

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

    def _usual_confidence(self) -> float:
        self.confidence = _USUAL_CONFIDENCE
        return self.confidence

    def _keyed_confidence(self) -> float:
        given(self.counts, "A")
        self.confidence = self.keyed.number("a confidence such as .95")
        return self.confidence

    def key_B(self) -> Stops:
        yield self._to_tolerance(self._usual_confidence())

    def key_C(self) -> Stops:
        yield self._to_tolerance(self._keyed_confidence())

    def key_D(self) -> Stops:
        yield to_digits(self._limit(self._usual_confidence()), 8)

    def key_E(self) -> Stops:
        yield to_digits(self._limit(self._keyed_confidence()), 8)

    def solve(self) -> Solution:
        if self.counts is None:
            raise IncompleteError(
                "no test has been typed: type the trials and failures, and press A"
            )
        trials, failures = self._whole_counts()
        confidence = _USUAL_CONFIDENCE if self.confidence is None else self.confidence
        result = binomial(trials=trials, failures=failures, confidence=confidence)
        problem = f"{self._test}, {number(100 * confidence)}%"
        remark = "For another confidence, type it and press E first."
        return Solution("binomial", result, problem, confidence_warnings(confidence), [remark])

    def inputs(self) -> Inputs:
        trials, failures = self.counts or (None, None)
        return Inputs({"trials": trials, "failures": failures, "confidence": self.confidence})

    def next_steps(self) -> tuple[int, ...]:
        return (2,) if self.is_possible else (1,)


TWIN = BinomialTwin
