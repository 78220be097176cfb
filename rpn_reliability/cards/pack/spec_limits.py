"""Card 2: specification limits about a regression line."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace

from rpn_reliability.cards.crosscheck.notices import Notice, with_hint
from rpn_reliability.cards.crosscheck.numbers import Figure
from rpn_reliability.cards.crosscheck.results import (
    answer,
    difference,
    to_within,
    warned,
    without_noise,
)
from rpn_reliability.cards.crosscheck.rounding import ESTIMATE_UP, ROUNDED_DOWN, ROUNDED_UP
from rpn_reliability.cards.crosscheck.slips import CannotFollowError, MissingNumberError
from rpn_reliability.cards.crosscheck.twin import (
    Effect,
    IncompleteError,
    Inputs,
    Key,
    Solution,
    Stops,
    Twin,
    given,
)
from rpn_reliability.cards.crosscheck.verdicts import NoVerdict, Result
from rpn_reliability.models.input_checks import positive
from rpn_reliability.models.spec_limits_model import Line, normal_deviate, normal_share, spec_limits
from rpn_reliability.wording import Probability, number, percent

UPPER_LIMIT_FLAG = 1
_Z = "z, a number of standard deviations"
_LIMITS = "a, then the limits and R/S,"
_LINE_REGISTERS = {"1": "intercept", "2": "slope", "3": "sd", "4": "lower", "6": "upper"}
_PROBABILITY_ERROR = 1e-7
# Under one in a million, a display of 1 misleads nobody, and the verdict still names the rounding.
_NEGLIGIBLE_CHANCE = 1e-6
_WELL_OUTSIDE = 2
"""In standard deviations."""
_CLEAR_OF_A_LIMIT = 0.1
"""As a share of the distance between the limits."""
_ORDER = "R/S takes the lower limit, the upper limit, and last the step in X"
# No limit is set this many deviations away; such a figure is a per cent.
_LARGEST_Z = 40
_USUAL_CONFIDENCE = 0.9
_LEAST_STEPS = 10
_USUAL_CONFIDENCES = (0.8, 0.85, 0.9, 0.95, 0.975, 0.98, 0.99, 0.995, 0.999)
_SYMBOLS = {
    "Y": "value on the line",
    "Z lower": "standard deviations inside the lower limit",
    "P lower": "chance of meeting the lower limit",
    "Y lower": "value z deviations inside the lower limit",
    "X lower": "point z deviations inside the lower limit",
    "Z upper": "standard deviations inside the upper limit",
    "P upper": "chance of meeting the upper limit",
    "Y upper": "value z deviations inside the upper limit",
    "X upper": "point z deviations inside the upper limit",
}


def _confidence_for_z_warnings(z: float) -> list[str]:
    if z not in _USUAL_CONFIDENCES:
        return []
    cure = f"for {percent(z)}, type {normal_deviate(z):.4f}"
    return [
        Notice(
            f"E takes standard deviations, not a confidence: {cure}",
            f"{number(z)} looks like a confidence, but was taken as so many standard deviations",
        )
    ]


def _order_warning(line: Line, first: float, step: float) -> str:
    """For figures that fit the line badly as typed, and well if the last two are the limits."""
    y, other_width = line.y_at(first), step - line.upper
    if other_width <= 0 or not line.upper - other_width <= y <= step + other_width:
        return ""
    limits = f"the limits {number(line.lower)} and {number(line.upper)}"
    crosses_as_typed = abs(line.slope * step) > line.upper - line.lower
    crosses_otherwise = abs(line.slope * line.lower) > other_width
    if y - line.upper > max(_WELL_OUTSIDE * line.sd, _CLEAR_OF_A_LIMIT * other_width):
        doubt = f"Y starts at {number(y)}, far above {limits}, and the step is {number(step)}"
    elif crosses_as_typed and not crosses_otherwise:
        doubt = f"a single step of {number(step)} takes Y right across {limits}"
    else:
        return ""
    return with_hint(doubt, Notice(_ORDER, "the step may have been entered before the limits"))


class SpecLimitsTwin(Twin):
    keys = {
        "a": Key(
            Effect.STARTS,
            ["the intercept", "the slope", "the standard deviation", "the first X"],
            kept_in="1238",
        ),
        "A": Key(Effect.ASKS),
        "B": Key(Effect.ASKS),
        "C": Key(Effect.ASKS),
        "b": Key(Effect.ASKS),
        "c": Key(Effect.ASKS),
        "1": Key(Effect.ASKS),
        "2": Key(Effect.ASKS),
        "3": Key(Effect.ASKS),
        "D": Key(Effect.CHANGES),
        "E": Key(Effect.ASKS, [_Z], after=[_LIMITS], accepts_result=True),
    }
    symbols = _SYMBOLS
    unsafe = {
        "P lower": ROUNDED_UP,
        "P upper": ROUNDED_UP,
        "Z lower": ESTIMATE_UP,
        "Z upper": ESTIMATE_UP,
        "Y lower": ROUNDED_DOWN,
        "Y upper": ROUNDED_UP,
    }
    how_to_start = "start again: type the intercept, slope, S and first X, and press the key a"
    intermediate_results = ("X",)

    def reset(self) -> None:
        self._line: Line | None = None
        self.first = self.step = 0.0
        self.steps = 0
        self.order_warning = ""
        self.figures: Sequence[float] = ()
        """The four numbers that the key a took."""
        self.z: float | None = None
        """The last that E took."""
        self.earlier_work_ended = -1
        """The place among the events of the last stop before this problem."""

    @property
    def line(self) -> Line:
        return given(self._line, _LIMITS)

    @property
    def x(self) -> float:
        return self.first + self.steps * self.step

    @property
    def _size(self) -> float:
        """The size of the terms that Y is summed from."""
        line, reach = self.line, abs(self.first) + self.steps * abs(self.step)
        return abs(line.intercept) + abs(line.slope) * reach

    @property
    def _equation(self) -> str:
        line = self.line
        sign = "-" if line.slope < 0 else "+"
        return f"Y = {number(line.intercept)} {sign} {number(abs(line.slope))} X"

    def _limit(self, upper: bool) -> str:
        line = self.line
        limit = (
            f"upper limit {number(line.upper)}" if upper else f"lower limit {number(line.lower)}"
        )
        return f"S = {number(line.sd)}, {limit}"

    @property
    def _at_x(self) -> str:
        return f"{self._equation} at X = {number(self.x)}"

    def key_a(self, *figures: float) -> Stops:
        self.reset()
        self.earlier_work_ended = self.record.last_stop
        self.keys_done.discard(_LIMITS)
        intercept, slope, sd, self.first = self.figures = figures
        positive("the standard deviation", sd)
        yield None
        lower, upper, self.step = self.take(
            "the lower limit", "the upper limit", "the step in X", kept_in="465"
        )
        if lower >= upper:
            raise CannotFollowError(
                f"the lower limit {number(lower)} must be below the upper limit {number(upper)} "
                f"({_ORDER})"
            )
        self._line = Line(intercept, slope, sd, lower, upper)
        self.order_warning = _order_warning(self._line, self.first, self.step)
        self.keys_done.add(_LIMITS)
        yield None

    def accept_store(self, register: str, value: float) -> bool:
        line = self.line
        if register in _LINE_REGISTERS:
            self._line = line = replace(line, **{_LINE_REGISTERS[register]: value})
        elif register in ("5", "8"):
            self.first, self.step = (self.x, value) if register == "5" else (value, self.step)
            self.steps = 0
        # A what-if can clear the doubt, but is no reason to raise it.
        if self.order_warning:
            self.order_warning = _order_warning(line, self.first, self.step)
        self.figures = (line.intercept, line.slope, line.sd, self.first)
        return register in (*_LINE_REGISTERS, "5", "8") and line.sd > 0 and line.lower < line.upper

    def completed(self, result: Result) -> Result:
        result = super().completed(result)
        return warned(result, self.order_warning) if result.name in _SYMBOLS else result

    def also_kept(self) -> Mapping[str, float]:
        return {"8": self.x} if self.figures else {}

    def key_A(self) -> Stops:
        yield without_noise(Result("Y", self.line.y_at(self.x), self._at_x), self._size)

    def _deviations(self, upper: bool) -> Result:
        line, problem = self.line, f"{self._at_x}, {self._limit(upper)}"
        y, name = line.y_at(self.x), "Z upper" if upper else "Z lower"
        inside = difference(line.upper, y) if upper else difference(y, line.lower)
        return without_noise(Result(name, inside / line.sd, problem), self._size / line.sd)

    def key_B(self) -> Stops:
        yield self._deviations(upper=False)

    def key_C(self) -> Stops:
        yield self._deviations(upper=True)

    def key_D(self) -> Stops:
        given(self._line, "a")
        self.steps += 1
        problem = f"{number(self.first)} + {self.steps} × {number(self.step)}"
        yield without_noise(Result("X", self.x, problem), self.first)

    @property
    def _side_warnings(self) -> list[str]:
        """The flag stays set from one problem to the next."""
        set_at = self.record.flags_set_at.get(str(UPPER_LIMIT_FLAG))
        if set_at is None or set_at > self.earlier_work_ended:
            return []
        return [
            Notice(
                "this is for the upper limit, because SF 1 is left from an earlier problem: "
                "press CF 1 for the lower limit, or SF 1 to keep the upper",
                "this is for the upper limit, which was chosen for an earlier problem",
            )
        ]

    def key_E(self, z: Figure) -> Stops:
        if z.earlier_result and not z.earlier_result.name.lower().startswith("z"):
            raise MissingNumberError(f"takes {_Z}, but found {z.earlier_result.name}")
        line, upper = self.line, self.record.state.flags[UPPER_LIMIT_FLAG]
        self.z = z
        if abs(z) > _LARGEST_Z:
            per_cent = (
                f"{number(z)} is too large for a number of standard deviations: "
                "for 95%, press GTO 2 R/S E"
            )
            yield from [NoVerdict(per_cent)] * 2
            return
        y, side = line.y_inside(z, upper), "upper" if upper else "lower"
        problem = f"z = {number(z)}, {self._limit(upper)}"
        warnings = _confidence_for_z_warnings(z)
        if upper:
            warnings += self._side_warnings
        if y < line.lower if upper else y > line.upper:
            other = (
                f"lower limit {number(line.lower)}"
                if upper
                else f"upper limit {number(line.upper)}"
            )
            warnings.append(f"this Y is beyond the {other}, so no Y is that far inside both limits")
        yield without_noise(warned(Result(f"Y {side}", y, problem), *warnings), z * line.sd)
        rise, through_0 = difference(y, line.intercept), replace(line, intercept=0.0)
        x = answer(f"X {side}", f"{problem}, {self._equation}", lambda: through_0.x_at(rise))
        # The unsafe side of X is the one on which the line goes nearer to the limit.
        unsafe = ROUNDED_UP if upper == (line.slope > 0) else ROUNDED_DOWN
        yield without_noise(warned(x._replace(unsafe=unsafe), *warnings), y / (line.slope or 1))

    def _chance(self, upper: bool) -> Result:
        z = self._deviations(upper)
        name, deviations = z.name.replace("Z", "P"), z.exact or 0.0
        inside, outside = normal_share(deviations), normal_share(-deviations)
        result = Result(name, Probability(inside, outside), z.problem)
        if outside >= _NEGLIGIBLE_CHANCE:
            result = result._replace(unreliability=outside)
        return to_within(result, _PROBABILITY_ERROR)

    def key_b(self) -> Stops:
        yield self._chance(upper=False)

    def key_c(self) -> Stops:
        yield self._chance(upper=True)

    def key_1(self) -> Stops:
        yield Result("z for 90%", normal_deviate(0.90), "one limit")

    def key_2(self) -> Stops:
        yield Result("z for 95%", normal_deviate(0.95), "one limit")

    def key_3(self) -> Stops:
        yield Result("z for 99%", normal_deviate(0.99), "one limit")

    def solve(self) -> Solution:
        if not self.figures:
            raise IncompleteError(
                "no line has been typed: type the intercept, slope, S and first X, and press the "
                "key a"
            )
        line = self._line
        if line is None:
            raise IncompleteError(
                "the limits are missing: type both and a step in X, and press R/S"
            )
        confidence, warnings = _USUAL_CONFIDENCE, []
        if self.z is not None and 0 < normal_share(self.z) < 1:
            confidence, warnings = normal_share(self.z), _confidence_for_z_warnings(self.z)
        elif self.z is not None:
            warnings = [f"z = {number(self.z)} stands for no confidence, so 90% is taken"]
        if self.order_warning:
            warnings.append(self.order_warning)
        result = spec_limits(
            **asdict(line),
            start=self.first,
            stop=self.first + max(self.steps, _LEAST_STEPS) * self.step,
            step=self.step,
            confidence=confidence,
        )
        limits = f"limits {number(line.lower)} and {number(line.upper)}"
        problem = f"{self._equation}, S = {number(line.sd)}, {limits}"
        remark = "For another confidence, type its z and press E first."
        return Solution("spec-limits", result, problem, warnings, [remark])

    def inputs(self) -> Inputs:
        figures = dict(zip(("intercept", "slope", "S", "first X"), self.figures, strict=False))
        if line := self._line:
            figures |= {"lower limit": line.lower, "upper limit": line.upper, "step": self.step}
        return Inputs({**figures, "z": self.z})

    def next_steps(self) -> tuple[int, ...]:
        if self._line is None:
            return (2,) if self.figures else (1,)
        if self.last_key in ("E", "1", "2", "3"):
            return (4,)
        return (3,) if self.last_key == "a" else (3, 4)


TWIN = SpecLimitsTwin
