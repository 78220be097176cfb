"""Card 1: intraclass correlation."""

from rpn_reliability.cards.twins.base import Stops, Twin, answer, given
from rpn_reliability.cards.verdicts import Result
from rpn_reliability.models import intraclass

_CANCELLATION = (
    "ten digits cancel when scores share leading digits: subtract a constant from every score, "
    "or use rpn67 solve intraclass"
)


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
            yield Result("subject", None, "the subject has no scores yet")
            return
        groups.append([])
        yield None

    def key_C(self) -> Stops:
        groups = given(self.groups, "CLREG")
        if groups[-1]:
            groups.append([])
        yield answer("correlation", lambda: intraclass(groups).icc)._replace(advice=_CANCELLATION)
        f = answer("F ratio", lambda: intraclass(groups).f, "no subject's scores vary")
        yield f._replace(advice=_CANCELLATION)


TWIN = IntraclassTwin
