"""Card 1: intraclass correlation."""

from rpn_reliability.cards.twins._results import to_within
from rpn_reliability.cards.twins.base import Stops, Twin, answer, given
from rpn_reliability.cards.verdicts import Result
from rpn_reliability.models import intraclass

_CANCELLATION = (
    "digits cancel in the calculator's sums of squares; rpn67 solve intraclass keeps them all"
)
_ACCURACY = 1e-7


def _to_accuracy(result: Result) -> Result:
    allowed = _ACCURACY * max(1.0, abs(result.exact or 0.0))
    return to_within(result, allowed)._replace(advice=_CANCELLATION)


class IntraclassTwin(Twin):
    how_to_start = "start again with CLREG"

    def reset(self) -> None:
        self.groups: list[list[float]] | None = [[]] if self.cleared else None

    def key_A(self) -> Stops:
        scores = given(self.groups, "CLREG")[-1]
        scores.append(self.keyed.x)
        yield Result("count", len(scores))

    def key_B(self) -> Stops:
        groups = given(self.groups, "CLREG")
        if not groups[-1]:
            yield Result("subject", None, "", "the subject has no scores yet")
            return
        groups.append([])
        yield None

    def key_C(self) -> Stops:
        groups = given(self.groups, "CLREG")
        if groups[-1]:
            groups.append([])
        r = answer("correlation", lambda: intraclass(groups).icc)
        yield _to_accuracy(r)
        f = answer("F ratio", lambda: intraclass(groups).f, "no subject's scores vary")
        yield _to_accuracy(f)


TWIN = IntraclassTwin
