"""Card 4: the binomial lower limit of reliability."""

from collections.abc import Sequence

from rpn_reliability.cards.crosscheck.notices import Notice, with_cure, with_hint
from rpn_reliability.cards.crosscheck.results import answer, as_reliability, to_digits, warned
from rpn_reliability.cards.crosscheck.rounding import ROUNDED_UP
from rpn_reliability.cards.crosscheck.twin import (
    Effect,
    IncompleteError,
    Inputs,
    Key,
    Solution,
    Stops,
    Twin,
)
from rpn_reliability.cards.crosscheck.verdicts import Result
from rpn_reliability.models import binomial
from rpn_reliability.models.binomial_model import chance_of_passing
from rpn_reliability.models.input_checks import confidence_warnings, whole
from rpn_reliability.wording import counted, number, percent

_CONFIDENCE = "a confidence such as .95"
_USUAL_CONFIDENCE = 0.9
_LEAST_CONFIDENCE = 0.5
_PACK_TOLERANCE = 0.1
_MOST_FAILURE_SHARE = 0.75
# The card tests its tolerance in ten digits, so allow for its rounding.
_ROUNDING = 1e-6


class BinomialTwin(Twin):
    keys = {
        "A": Key(Effect.STARTS, ["the trials", "the failures"], kept_in="12"),
        "B": Key(Effect.ASKS, after=["A"]),
        "C": Key(Effect.ASKS, [_CONFIDENCE], after=["A"]),
        "D": Key(Effect.ASKS, after=["A"]),
        "E": Key(Effect.ASKS, [_CONFIDENCE], after=["A"]),
    }
    unsafe = {"lower limit": ROUNDED_UP}
    how_to_start = "type the trials and the failures again, and press A"
    input_registers = ("7",)

    def reset(self) -> None:
        self.trials = self.failures = 0.0
        self.confidence: float | None = None
        """The one that was last asked for."""
        self.is_possible = False
        """Whether the trials and failures make sense."""

    def key_needed_for(self, unused: Sequence[float], pressed: str) -> str:
        if pressed == "A":
            return ""
        if len(unused) == 1 and 0 < unused[0] < 1:
            return {"B": "C", "D": "E"}.get(pressed, "")
        return "A" if len(unused) == 2 else ""

    def key_A(self, trials: float, failures: float) -> Stops:
        self.trials = trials
        self.failures = failures
        self.confidence = None
        self.record.store("7", _PACK_TOLERANCE)
        # A shows no result, but must show Error if no limit can be found for these counts.
        limit = self._limit(_USUAL_CONFIDENCE)
        self.is_possible = limit.exact is not None
        if self.is_possible:
            yield None
        else:
            yield limit._replace(problem=self._test_in_words)

    def accept_store(self, register: str, value: float) -> bool:
        if register == "1":
            self.trials = value
        elif register == "2":
            self.failures = value
        return register in ("1", "2") and "A" in self.keys_done

    @property
    def _test_in_words(self) -> str:
        return (
            f"{counted(self.trials, 'trial', number)}, {counted(self.failures, 'failure', number)}"
        )

    def _whole_counts(self) -> tuple[int, int]:
        trials = whole("the number of trials", self.trials, 1)
        return trials, whole("the number of failures", self.failures)

    def _limit(self, confidence: float) -> Result:
        def lower() -> float:
            trials, failures = self._whole_counts()
            return binomial(trials=trials, failures=failures, confidence=confidence).lower

        result = as_reliability(
            answer("lower limit", f"{self._test_in_words}, {percent(confidence)}", lower)
        )
        return warned(result, *self._warnings(confidence))

    def _warnings(self, confidence: float) -> list[str]:
        warnings = confidence_warnings(confidence)
        if self.trials > 2 and self.failures > _MOST_FAILURE_SHARE * self.trials:
            most = f"{number(self.failures)} of the {number(self.trials)} trials count as failures"
            hint = Notice(
                "A takes the failures, not the successes",
                "the successes may have been entered in their place",
            )
            warnings.append(with_hint(most, hint))
        return warnings

    def _to_tolerance(self, confidence: float) -> Result:
        result = self._limit(confidence)
        self.confidence = confidence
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

    def key_B(self) -> Stops:
        return self.key_C(_USUAL_CONFIDENCE)

    def key_C(self, confidence: float) -> Stops:
        yield self._to_tolerance(confidence)

    def key_D(self) -> Stops:
        return self.key_E(_USUAL_CONFIDENCE)

    def key_E(self, confidence: float) -> Stops:
        self.confidence = confidence
        result = to_digits(self._limit(confidence), 8)
        in_register_7 = self.record.register("7")
        # A value this high was probably meant as a confidence.
        if in_register_7 >= _LEAST_CONFIDENCE and in_register_7 != confidence:
            unread = Notice(
                f"{number(in_register_7)} in register 7 is the tolerance of B and C",
                f"{number(in_register_7)} was entered, but is not the confidence of this answer",
            )
            result = warned(result, with_cure(unread, "for a confidence, type it and press E"))
        yield result

    def solve(self) -> Solution:
        if "A" not in self.keys_done:
            raise IncompleteError(
                "no test has been typed: type the trials and failures, and press A"
            )
        trials, failures = self._whole_counts()
        confidence = _USUAL_CONFIDENCE if self.confidence is None else self.confidence
        result = binomial(trials=trials, failures=failures, confidence=confidence)
        problem = f"{self._test_in_words}, {percent(confidence)}"
        remark = "For another confidence, type it and press E first."
        return Solution("binomial", result, problem, self._warnings(confidence), [remark])

    def inputs(self) -> Inputs:
        has_test = "A" in self.keys_done
        trials = self.trials if has_test else None
        failures = self.failures if has_test else None
        return Inputs({"trials": trials, "failures": failures, "confidence": self.confidence})

    def next_steps(self) -> tuple[int, ...]:
        return (2,) if self.is_possible else (1,)


TWIN = BinomialTwin
