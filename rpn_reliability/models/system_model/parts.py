"""The parts of a block diagram: their figures checked, and sorted by how they fail."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from rpn_reliability.errors import quoted
from rpn_reliability.models.chances import Chance, Value, from_exposure, from_reliability
from rpn_reliability.models.input_checks import (
    DOUBTFUL_RELIABILITY,
    HOPELESS_EXPOSURE,
    FigureError,
    is_in_range,
    no_rate_warnings,
    not_negative,
    positive,
    probability,
    rate_warnings,
    warning_about,
)
from rpn_reliability.wording import figure, in_full, thousands

SOUGHT = "?"
LEAST_SHAPE, MOST_SHAPE = 0.1, 1000
_DOUBTFUL_SHAPE = 20
_OLDEST_EXPOSURE = 700
_UNIT_OF_AGE = "Check that the age is in the unit of the scale"


@dataclass(frozen=True, kw_only=True)
class Part:
    """A component of a block diagram.

    It takes exactly one of `reliability`, `unreliability`, `failure_rate`, and a Weibull `shape`
    with its `scale`. A `failure_rate` of "?" is to be allocated, in proportion to `weight`.
    `usage` is the part's own hours, miles or rounds for each unit of mission time, and its rate or
    scale is then in that unit. A `weight` or `usage` that is not given is 1. A Weibull part with
    an `age`, in the unit of its scale, is known to work at that age when the mission starts. A
    part with a given `failure_rate` may have an `mttr`, its mean time to repair in mission time.
    """

    reliability: float | None = None
    unreliability: float | None = None
    failure_rate: float | str | None = None
    shape: float | None = None
    scale: float | None = None
    usage: float | None = None
    weight: float | None = None
    age: float | None = None
    mttr: float | None = None


class Life(NamedTuple):
    """How a part fails over mission time, with its usage allowed for."""

    rate: float
    """The failure rate or, for a Weibull part, one over the scale."""
    shape: float | None = None
    wear: float = 0.0
    """A Weibull part's age over its scale."""

    def chance(self, time: Value) -> Chance:
        """`time` may be an array."""
        if self.shape is None:
            return from_exposure(self.rate * time)
        with np.errstate(over="ignore"):
            exposure = np.power(self.wear + self.rate * time, self.shape)
            if self.wear:
                # Taking away the exposure so far would lose the digits of a short mission.
                exposure *= -np.expm1(-self.shape * np.log1p(self.rate * time / self.wear))
            return from_exposure(exposure)


class Share(NamedTuple):
    """A part whose failure rate is to be allocated."""

    weight: float
    usage: float


@dataclass
class Parts:
    """Each part's name is in exactly one of the first four."""

    fixed: dict[str, Chance] = field(default_factory=dict)
    lives: dict[str, Life] = field(default_factory=dict)
    sought_reliabilities: list[str] = field(default_factory=list)
    sought_rates: dict[str, Share] = field(default_factory=dict)
    repair_times: dict[str, float] = field(default_factory=dict)

    def add(self, name: str, given: float | str | Part) -> None:
        if isinstance(given, str):
            _require_sought(quoted(name), given, name)
            self.sought_reliabilities.append(name)
        elif not isinstance(given, Part):
            self.fixed[name] = _fixed("reliability", name, given)
        else:
            _check_one_way_of_failing(name, given)
            _check_extra_fields(name, given)
            self._add_part(name, given)

    def _add_part(self, name: str, part: Part) -> None:
        usage = 1.0 if part.usage is None else _positive("usage", name, part.usage)
        if part.reliability is not None:
            self.fixed[name] = _fixed("reliability", name, part.reliability)
        elif part.unreliability is not None:
            self.fixed[name] = _fixed("unreliability", name, part.unreliability).opposite
        elif isinstance(part.failure_rate, str):
            _require_sought(f"the failure rate of {quoted(name)}", part.failure_rate, name)
            weight = 1.0 if part.weight is None else _positive("weight", name, part.weight)
            _positive("weight times the usage", name, weight * usage)
            self.sought_rates[name] = Share(weight, usage)
        elif part.failure_rate is not None:
            rate = part.failure_rate
            if not is_in_range(rate):
                not_negative(
                    f"the failure rate of {quoted(name)}", rate, *_at(name, "failure_rate")
                )
            if rate and usage != 1:
                _positive("failure rate times the usage", name, rate * usage)
            self.lives[name] = Life(rate * usage)
            if part.mttr is not None:
                what = f"the mttr of {quoted(name)}"
                self.repair_times[name] = not_negative(what, part.mttr, *_at(name, "mttr"))
        elif part.shape is not None and part.scale is not None:
            self.lives[name] = _weibull(name, part.shape, part.scale, usage, part.age or 0)


def _at(name: str, *field: str) -> tuple[str, ...]:
    return "components", name, *field


def part_error(name: str, cause: str, *field: str) -> FigureError:
    """The sentence starts with the part's name."""
    return FigureError(f"{quoted(name)} {cause}", *_at(name, *field))


def _require_sought(what: str, text: str, name: str) -> None:
    if text.strip() != SOUGHT:
        raise FigureError(f'{what} must be a number or "?", not {quoted(text)}', "components", name)


def _positive(what: str, name: str, value: float) -> float:
    return positive(f"the {what} of {quoted(name)}", value, *_at(name, what))


def _fixed(what: str, name: str, value: float) -> Chance:
    # Wording the message for every part would slow a large diagram down.
    if not 0 <= value <= 1:
        probability(f"the {what} of {quoted(name)}", value, *_at(name, what))
    return from_reliability(value)


def _check_one_way_of_failing(name: str, part: Part) -> None:
    figures = (part.reliability, part.unreliability, part.failure_rate)
    others = len([each for each in figures if each is not None])
    if part.shape is None and part.scale is None:
        if others != 1:
            wanted = "exactly one of reliability, unreliability and failure_rate"
            raise part_error(name, f"needs {wanted}, or else a shape and a scale")
    elif others:
        other = "a reliability" if part.failure_rate is None else "a failure_rate or mtbf"
        weibull = "shape" if part.scale is None else "scale"
        raise part_error(
            name,
            f"has both a Weibull {weibull} and {other}: give a shape and a scale, or {other} alone",
        )
    elif part.scale is None:
        raise part_error(name, "has a shape but no scale: add the age by which 63.2% have failed")
    elif part.shape is None:
        raise part_error(
            name, "has a scale but no shape: add it, or give an mtbf for a constant rate"
        )


def _check_extra_fields(name: str, part: Part) -> None:
    """A usage, an age, a weight and an mttr each go with only some ways of failing."""
    has_fixed_chance = part.reliability is not None or part.unreliability is not None
    if part.usage is not None and has_fixed_chance:
        raise part_error(
            name,
            "has a usage, which cannot change a reliability that is given for the whole mission: "
            "give a failure_rate, or leave the usage out",
            "usage",
        )
    if part.age is not None and part.shape is None:
        raise part_error(
            name,
            "has an age, which changes only a part with a Weibull life: "
            "give a shape and a scale, or leave the age out",
            "age",
        )
    if part.weight is not None and not isinstance(part.failure_rate, str):
        raise part_error(name, 'has a weight, which goes only with failure_rate = "?"', "weight")
    if part.mttr is not None and (part.failure_rate is None or isinstance(part.failure_rate, str)):
        cause = "has an mttr, which goes only with a number for its failure_rate or mtbf"
        raise part_error(name, cause, "mttr")


def _weibull(name: str, shape: float, scale: float, usage: float, age: float) -> Life:
    _positive("shape", name, shape)
    _positive("scale", name, scale)
    if not LEAST_SHAPE <= shape <= MOST_SHAPE:
        raise part_error(
            name,
            f"has a shape of {in_full(shape)}, past the limits of {LEAST_SHAPE} and "
            f"{thousands(MOST_SHAPE)}. The shape is the Weibull slope, and the scale is the "
            "characteristic life",
            "shape",
        )
    wear = not_negative(f"the age of {quoted(name)}", age, *_at(name, "age")) / scale
    if wear > _OLDEST_EXPOSURE ** (1 / shape):
        cause = f"has an age of {figure(age)}, which no such part reaches. {_UNIT_OF_AGE}"
        raise part_error(name, cause, "age")
    return Life(1 / _positive("scale over the usage", name, scale / usage), shape, wear)


def sorted_parts(components: Mapping[str, float | str | Part], used: Collection[str]) -> Parts:
    """Every component is checked, but only those that are used are kept."""
    parts, unused = Parts(), Parts()
    for name, given in components.items():
        if name in used:
            parts.add(name, given)
        else:
            unused.add(name, given)
    return parts


def _weibull_warnings(lives: Mapping[str, Life], time: float | None) -> list[str]:
    steep, hopeless, ancient = [], [], []
    for name, (rate, shape, wear) in lives.items():
        if shape is None:
            continue
        is_shape_above_scale = shape * rate > 1
        if shape > _DOUBTFUL_SHAPE and is_shape_above_scale:
            steep.append(name)
        elif time and rate * time > HOPELESS_EXPOSURE ** max(1, 1 / shape):
            hopeless.append(name)
        elif wear**shape > HOPELESS_EXPOSURE:
            ancient.append(name)
    return [
        *warning_about(
            steep, "so high a shape is rare. Check that the shape and the scale are not exchanged"
        ),
        *warning_about(
            hopeless,
            "the mission is so far past the scale that failure is all but certain. "
            "Check that the scale is a life, not a rate, and that its unit is right",
        ),
        *warning_about(ancient, f"hardly any such part lives to that age. {_UNIT_OF_AGE}"),
    ]


def part_warnings(
    components: Mapping[str, float | str | Part], parts: Parts, time: float | None
) -> list[str]:
    """These figures are legal, but look like slips."""
    reliabilities: dict[str, float | None] = {}
    for name, chance in parts.fixed.items():
        if chance.works > DOUBTFUL_RELIABILITY:
            continue
        given = components[name]
        if isinstance(given, Part):
            reliabilities[name] = given.reliability
        elif not isinstance(given, str):
            reliabilities[name] = given
    rates = {name: life.rate for name, life in parts.lives.items() if life.shape is None}
    cure = "if it is one, write { failure_rate = ... } in place of the number"
    return [
        *rate_warnings(reliabilities, cure),
        *no_rate_warnings(rates, time),
        *_weibull_warnings(parts.lives, time),
    ]
