"""Card 1: intraclass correlation."""

from rpn_reliability.cards.crosscheck.verdicts import Result
from rpn_reliability.cards.crosscheck.wording import grouped, number
from rpn_reliability.cards.twins._results import (
    answer,
    as_reliability,
    refused,
    to_within,
    without_noise,
)
from rpn_reliability.cards.twins.base import Stops, Twin, given
from rpn_reliability.models import intraclass

_CANCELLATION = "the program's sums of squares lose digits; rpn67 solve intraclass keeps them all"
_NEGATIVE = (
    "a negative correlation means that the subjects differ less than their repeated scores do: "
    "take it as 0, since the scores cannot tell the subjects apart"
)
_ACCURACY = 1e-7


def _to_accuracy(result: Result) -> Result:
    allowed = _ACCURACY * max(1.0, abs(result.exact or 0.0))
    return to_within(without_noise(result, 1), allowed)._replace(advice=_CANCELLATION)


class IntraclassTwin(Twin):
    how_to_start = "start again with CLREG"
    in_any_order = ("A",)
    one_at_a_time = ("A",)

    def reset(self) -> None:
        self._groups: list[list[float]] | None = [[]] if self.cleared else None

    @property
    def groups(self) -> list[list[float]]:
        """Give each subject's scores. The last subject is the one that B has not yet ended."""
        return given(self._groups, "CLREG")

    def key_A(self) -> Stops:
        scores = self.groups[-1]
        scores.append(self.keyed.number("a score"))
        problem = f"subject {len(self.groups)}, score {number(scores[-1])}"
        yield Result("count", len(scores), problem)

    def key_B(self) -> Stops:
        if not self.groups[-1]:
            empty = "the subject has no scores yet: press A after each score"
            yield refused("end", f"subject {len(self.groups)}", empty)
            return
        self.groups.append([])
        yield None

    def key_C(self) -> Stops:
        if self.groups[-1]:
            self.groups.append([])
        groups = self.groups[:-1]
        problem = grouped(groups, "subject", "score")
        r = answer("correlation", problem, lambda: intraclass(groups).icc)
        r = _to_accuracy(r)
        yield as_reliability(r._replace(warning=_NEGATIVE) if (r.exact or 0) < 0 else r)
        no_scatter = "no subject's scores vary, so F is infinite"
        yield _to_accuracy(answer("F ratio", problem, lambda: intraclass(groups).f, no_scatter))


TWIN = IntraclassTwin
