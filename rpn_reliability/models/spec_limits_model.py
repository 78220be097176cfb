"""Compliance with specification limits along a regression line Y = intercept + slope·X."""

import math
from dataclasses import dataclass

from scipy import special

from rpn_reliability.errors import InputError
from rpn_reliability.models.chances import risk_of
from rpn_reliability.models.input_checks import finite, not_negative, positive
from rpn_reliability.wording import figure, in_full, thousands

MOST_ROWS = 100_000


def normal_deviate(confidence: float) -> float:
    """The number of standard deviations below which this share lies."""
    risk = risk_of(confidence)
    return float(-special.ndtri(risk) if risk < 0.5 else special.ndtri(confidence))


def normal_share(deviations: float) -> float:
    """The share of a normal distribution that lies below so many standard deviations."""
    return float(special.ndtr(deviations))


@dataclass(frozen=True)
class Row:
    x: float
    y: float
    z_lower: float
    z_upper: float
    p_lower: float
    p_upper: float


@dataclass(frozen=True)
class Line:
    intercept: float
    slope: float
    sd: float
    lower: float
    upper: float

    def y_at(self, x: float) -> float:
        return self.intercept + self.slope * x

    def x_at(self, y: float) -> float:
        if not self.slope:
            raise InputError("the slope is 0, so no X gives that Y")
        return (y - self.intercept) / self.slope

    def row(self, x: float) -> Row:
        y = self.y_at(x)
        sd = positive("the standard deviation", self.sd)
        lower, upper = (y - self.lower) / sd, (self.upper - y) / sd
        return Row(x, y, lower, upper, normal_share(lower), normal_share(upper))

    def y_inside(self, z: float, upper: bool) -> float:
        """The Y that lies z standard deviations inside a limit."""
        return self.upper - z * self.sd if upper else self.lower + z * self.sd


@dataclass(frozen=True)
class SpecLimits:
    rows: tuple[Row, ...]
    confidence: float
    z: float
    y_range: tuple[float, float] | None
    x_range: tuple[float, float] | None
    """Where each limit is met at the confidence. None if nowhere, or if Y does not depend on X."""
    can_comply: bool


def _table_xs(
    line: Line, start: float | None, stop: float | None, step: float | None
) -> list[float]:
    ends = sorted(map(line.x_at, (line.lower, line.upper))) if line.slope else [0.0, 0.0]
    first = ends[0] if start is None else finite("the first X", start)
    last = max(ends[1], first) if stop is None else finite("the last X", stop)
    if first == last:
        return [first]
    stride = (last - first) / 10 if step is None else finite("the step", step)
    steps = (last - first) / stride if stride else -1
    # The margin keeps the last row where the steps fall short of it only by rounding.
    if steps < 0 or steps + 1e-9 >= MOST_ROWS:
        raise InputError(
            f"the step must lead from {figure(first)} to {figure(last)} in at most "
            f"{thousands(MOST_ROWS)} rows"
        )
    return [first + n * stride for n in range(math.floor(steps + 1e-9) + 1)]


def spec_limits(
    *,
    intercept: float,
    slope: float,
    sd: float,
    lower: float,
    upper: float,
    start: float | None = None,
    stop: float | None = None,
    step: float | None = None,
    confidence: float = 0.9,
) -> SpecLimits:
    """Give the chance that Y = intercept + slope·X meets the limits `lower` and `upper`.

    Y scatters about the line with the standard deviation `sd`. The result has a row for each X from
    `start` to `stop` by `step`, which by default runs from one limit to the other. It also has the
    range of X in which each limit is met at `confidence`.
    """
    finite("the intercept", intercept)
    not_negative("the size of the slope", abs(slope))
    line = Line(
        intercept,
        slope,
        positive("the standard deviation", sd),
        finite("the lower limit", lower),
        finite("the upper limit", upper),
    )
    if lower >= upper:
        raise InputError(
            f"the lower limit {in_full(lower)} must be below the upper limit {in_full(upper)}"
        )
    z = normal_deviate(confidence)
    low, high = line.y_inside(z, upper=False), line.y_inside(z, upper=True)
    x_range = None
    if slope and low <= high:
        x_low, x_high = sorted((line.x_at(low), line.x_at(high)))
        x_range = (x_low, x_high)
    return SpecLimits(
        rows=tuple(map(line.row, _table_xs(line, start, stop, step))),
        confidence=confidence,
        z=z,
        y_range=(low, high) if low <= high else None,
        x_range=x_range,
        can_comply=x_range is not None or low <= intercept <= high,
    )
