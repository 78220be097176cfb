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
_LIMITS_KEYS = "a, then the limits and R/S,"
"""It counts as one key in `keys_done`, and is worded for the message that it must come first."""
_Z_RESULTS = ("Z lower", "Z upper", "z for 90%", "z for 95%", "z for 99%")
_LINE_REGISTERS = {"1": "intercept", "2": "slope", "3": "sd", "4": "lower", "6": "upper"}
_STEP_REGISTER = "5"
_X_REGISTER = "8"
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
    """A warning if the user seems to have typed the step before the two limits, or nothing.

    The figures then fit the line badly as typed, and well if the last two are the limits.
    """
    y = line.y_at(first)
    other_step, other_lower, other_upper = line.lower, line.upper, step
    other_width = other_upper - other_lower
    is_near_other_limits = other_lower - other_width <= y <= other_upper + other_width
    if other_width <= 0 or not is_near_other_limits:
        return ""
    limits = f"the limits {number(line.lower)} and {number(line.upper)}"
    is_far_above = y - line.upper > max(_WELL_OUTSIDE * line.sd, _CLEAR_OF_A_LIMIT * other_width)
    crosses_as_typed = abs(line.slope * step) > line.upper - line.lower
    crosses_otherwise = abs(line.slope * other_step) > other_width
    if is_far_above:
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
        "E": Key(Effect.ASKS, [_Z], after=[_LIMITS_KEYS], accepts_result=True),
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
        """The last z that E took."""
        self.earlier_work_ended = -1
        """The event index of the last stop before this problem."""

    @property
    def line(self) -> Line:
        return given(self._line, _LIMITS_KEYS)

    @property
    def x(self) -> float:
        return self.first + self.steps * self.step

    @property
    def _size(self) -> float:
        """The size of the terms that Y is summed from."""
        line = self.line
        reach = abs(self.first) + self.steps * abs(self.step)
        return abs(line.intercept) + abs(line.slope) * reach

    @property
    def _equation(self) -> str:
        line = self.line
        sign = "-" if line.slope < 0 else "+"
        return f"Y = {number(line.intercept)} {sign} {number(abs(line.slope))} X"

    def _limit(self, upper: bool) -> str:
        if upper:
            return f"upper limit {number(self.line.upper)}"
        return f"lower limit {number(self.line.lower)}"

    def _sd_and_limit(self, upper: bool) -> str:
        return f"S = {number(self.line.sd)}, {self._limit(upper)}"

    @property
    def _at_x(self) -> str:
        return f"{self._equation} at X = {number(self.x)}"

    def key_a(self, *figures: float) -> Stops:
        self.reset()
        self.earlier_work_ended = self.record.last_stop
        self.keys_done.discard(_LIMITS_KEYS)
        self.figures = figures
        intercept, slope, sd, self.first = figures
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
        self.keys_done.add(_LIMITS_KEYS)
        yield None

    def accept_store(self, register: str, value: float) -> bool:
        line = self.line
        if register in _LINE_REGISTERS:
            line = replace(line, **{_LINE_REGISTERS[register]: value})
            self._line = line
        elif register == _STEP_REGISTER:
            # The new steps go on from the present X.
            self.first = self.x
            self.step = value
            self.steps = 0
        elif register == _X_REGISTER:
            self.first = value
            self.steps = 0
        # A stored figure can clear the warning, but is no reason to raise it.
        if self.order_warning:
            self.order_warning = _order_warning(line, self.first, self.step)
        self.figures = (line.intercept, line.slope, line.sd, self.first)
        is_input = register in (*_LINE_REGISTERS, _STEP_REGISTER, _X_REGISTER)
        makes_sense = line.sd > 0 and line.lower < line.upper
        return is_input and makes_sense

    def completed(self, result: Result) -> Result:
        result = super().completed(result)
        return warned(result, self.order_warning) if result.name in _SYMBOLS else result

    def also_kept(self) -> Mapping[str, float]:
        return {_X_REGISTER: self.x} if self.figures else {}

    def key_A(self) -> Stops:
        yield without_noise(Result("Y", self.line.y_at(self.x), self._at_x), self._size)

    def _deviations(self, upper: bool) -> Result:
        line = self.line
        problem = f"{self._at_x}, {self._sd_and_limit(upper)}"
        y = line.y_at(self.x)
        name = "Z upper" if upper else "Z lower"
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
        """Warn if the flag for the upper limit was set for an earlier problem, and is still set."""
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
        if z.earlier_result and z.earlier_result.name not in _Z_RESULTS:
            raise MissingNumberError(f"takes {_Z}, but found {z.earlier_result.name}")
        line = self.line
        upper = self.record.state.flags[UPPER_LIMIT_FLAG]
        self.z = z
        if abs(z) > _LARGEST_Z:
            per_cent = (
                f"{number(z)} is too large for a number of standard deviations: "
                "for 95%, press GTO 2 R/S E"
            )
            # Neither of the key's two stops, Y and X, gets a verdict.
            yield NoVerdict(per_cent)
            yield NoVerdict(per_cent)
            return
        y = line.y_inside(z, upper)
        side = "upper" if upper else "lower"
        problem = f"z = {number(z)}, {self._sd_and_limit(upper)}"
        warnings = _confidence_for_z_warnings(z)
        if upper:
            warnings += self._side_warnings
            is_beyond_other_limit = y < line.lower
        else:
            is_beyond_other_limit = y > line.upper
        if is_beyond_other_limit:
            other = self._limit(not upper)
            warnings.append(f"this Y is beyond the {other}, so no Y is that far inside both limits")
        yield without_noise(warned(Result(f"Y {side}", y, problem), *warnings), z * line.sd)
        rise = difference(y, line.intercept)
        through_0 = replace(line, intercept=0.0)
        x = answer(f"X {side}", f"{problem}, {self._equation}", lambda: through_0.x_at(rise))
        # The unsafe side of X is the one on which the line goes nearer to the limit.
        is_rising = line.slope > 0
        unsafe = ROUNDED_UP if is_rising == upper else ROUNDED_DOWN
        yield without_noise(warned(x._replace(unsafe=unsafe), *warnings), y / (line.slope or 1))

    def _chance(self, upper: bool) -> Result:
        z = self._deviations(upper)
        name = "P upper" if upper else "P lower"
        deviations = z.exact or 0.0
        inside = normal_share(deviations)
        outside = normal_share(-deviations)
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
        confidence = _USUAL_CONFIDENCE
        warnings = []
        if self.z is not None and 0 < normal_share(self.z) < 1:
            confidence = normal_share(self.z)
            warnings = _confidence_for_z_warnings(self.z)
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
