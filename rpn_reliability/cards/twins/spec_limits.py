"""Card 2: specification limits about a regression line."""

from rpn_reliability.cards.twins._results import to_within
from rpn_reliability.cards.twins.base import Stops, Twin, answer, given
from rpn_reliability.cards.verdicts import Result
from rpn_reliability.models.specification import Line, normal_deviate

UPPER_LIMIT_FLAG = 1
_PROBABILITY_ERROR = 1e-7


class SpecLimitsTwin(Twin):
    how_to_start = "start again with a"

    def reset(self) -> None:
        self._line: Line | None = None
        self.first = self.step = 0.0
        self.steps = 0

    @property
    def line(self) -> Line:
        return given(self._line, "a, then the limits and R/S,")

    @property
    def x(self) -> float:
        return self.first + self.steps * self.step

    def key_a(self) -> Stops:
        self.reset()
        intercept, slope, sd, self.first = self.keyed.stack(4)
        yield None
        lower, upper, self.step = self.keyed.stack(3)
        self._line = Line(intercept, slope, sd, lower, upper)
        yield None

    def key_A(self) -> Stops:
        yield Result("Y", self.line.y_at(self.x))

    def key_B(self) -> Stops:
        yield answer("Z lower", lambda: self.line.row(self.x).z_lower)

    def key_C(self) -> Stops:
        yield answer("Z upper", lambda: self.line.row(self.x).z_upper)

    def key_D(self) -> Stops:
        given(self._line, "a")
        self.steps += 1
        yield Result("X", self.x)

    def key_E(self) -> Stops:
        upper = self.keyed.flag(UPPER_LIMIT_FLAG)
        y, side = self.line.y_inside(self.keyed.x, upper), "upper" if upper else "lower"
        yield Result(f"Y {side}", y)
        yield answer(f"X {side}", lambda: self.line.x_at(y))

    def key_b(self) -> Stops:
        yield _probability(answer("P lower", lambda: self.line.row(self.x).p_lower))

    def key_c(self) -> Stops:
        yield _probability(answer("P upper", lambda: self.line.row(self.x).p_upper))

    def key_1(self) -> Stops:
        yield Result("z for 90%", normal_deviate(0.90))

    def key_2(self) -> Stops:
        yield Result("z for 95%", normal_deviate(0.95))

    def key_3(self) -> Stops:
        yield Result("z for 99%", normal_deviate(0.99))


def _probability(result: Result) -> Result:
    return to_within(result, _PROBABILITY_ERROR)


TWIN = SpecLimitsTwin
