"""Follows the units of time through a fault tree's expressions. It warns, and converts nothing."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from rpn_reliability.errors import quoted
from rpn_reliability.modelfiles.fault_tree.elements import Element
from rpn_reliability.models.input_checks import MOST_NAMED, some_names
from rpn_reliability.wording import figure

_RATE, _PLAIN, _TIME = -1, 0, 1
_KINDS = {_RATE: "a rate", _PLAIN: "a plain number", _TIME: "a time"}
_HOURS = {
    "seconds": 1 / 3600,
    "minutes": 1 / 60,
    "hours": 1.0,
    "days": 24.0,
    "weeks": 168.0,
    "months": 730.0,
    "years": 8760.0,
    "1e9 hours (FIT)": 1e9,
}
_SPELLINGS = {"h": "hours", "hr": "hours", "y": "years", "yr": "years", "d": "days"}
_USUAL_CONVERSIONS = (365, 3600, 8760, 1e9)
_ARGUMENTS_OF_LAWS = {
    "exponential": (_RATE, _TIME),
    "glm": (_PLAIN, _RATE, _RATE, _TIME),
    "weibull": (_TIME, _PLAIN, _TIME, _TIME),
    "periodic-test": (_RATE, _TIME, _TIME, _TIME),
}
_KEEP_THEIR_UNIT = ("neg", "abs", "add", "sub", "min", "max", "mean", "mod")
_MEAN_COMES_FIRST = ("normal-deviate", "lognormal-deviate", "uniform-deviate")


class Unit(NamedTuple):
    power: int
    """1 for a time, and -1 for a rate."""
    hours: float
    """Its length. A rate per year has 8760, as a time in years has."""
    is_mission: bool = False
    """If so, the length is not in hours but in whatever unit --mission-time has."""
    is_scaled: bool = False
    """It was multiplied by a plain number, which may have stood for a time."""


MISSION = Unit(_TIME, 1.0, is_mission=True)


class Value(NamedTuple):
    number: float
    unit: Unit | None = None
    """None where the file does not tell."""


def _are_alike(a: float, b: float) -> bool:
    """A year may have 365 days or 365.25, and a month 30."""
    return math.isclose(a, b, rel_tol=0.02)


def _name(hours: float) -> str:
    for name, length in _HOURS.items():
        if _are_alike(hours, length):
            return name
    return f"units of {figure(hours, 3)} hours"


def _stated_unit(element: Element) -> Unit | None:
    written = element.attributes.get("unit", "").lower()
    if written == "fit":
        return Unit(_RATE, 1e9)
    word = re.sub(r"^(1?/|per )|\^?-1$", "", written).strip()
    singular = word.removesuffix("s")
    name = _SPELLINGS.get(singular, f"{singular}s")
    if name not in _HOURS:
        return None
    return Unit(_TIME if word == written else _RATE, _HOURS[name])


def _scaled(unit: Unit, factor: float) -> Unit:
    """The unit after multiplying by a plain number.

    The number converts the unit if it leads to another usual unit, or is one such as 8760.
    """
    if 1e-30 < factor < 1e30:
        hours = unit.hours / factor**unit.power
        leads_to_a_unit = any(_are_alike(hours, length) for length in _HOURS.values())
        is_usual = any(_are_alike(max(factor, 1 / factor), each) for each in _USUAL_CONVERSIONS)
        if leads_to_a_unit or is_usual:
            unit = unit._replace(hours=hours)
    return unit._replace(is_scaled=True)


class UnitCheck:
    """`holder` is the name of the event or parameter whose expression is being worked out."""

    def __init__(self) -> None:
        self._faults: dict[str, str] = {}
        self._mission_units: dict[str, dict[str, None]] = {}
        """For each unit that --mission-time would need, the holders that need it."""
        self._bare_time_units: dict[str, dict[str, None]] = {}
        """The same for times that are written with no unit."""

    def labelled(self, value: Value, element: Element, holder: str) -> Value:
        """The value under the element's own `unit`, if it has one."""
        stated = _stated_unit(element)
        if stated is None:
            return value
        if value.unit and value.unit.power == stated.power:
            self._agree([value.unit, stated], holder)
        return Value(value.number, stated)

    def check_probability(self, value: Value, holder: str) -> None:
        if value.unit and not value.unit.is_scaled:
            self._faults[holder] = f"{_KINDS[value.unit.power]} where a probability belongs"

    def of_call(self, tag: str, arguments: Sequence[Value], holder: str) -> Unit | None:
        """The unit of a function's result."""
        if tag in _ARGUMENTS_OF_LAWS:
            self._check_law(tag, arguments, holder)
        elif tag in ("mul", "div"):
            return self._product(arguments, 1 if tag == "mul" else -1, holder)
        elif tag in _MEAN_COMES_FIRST:
            return arguments[0].unit
        elif tag in _KEEP_THEIR_UNIT:
            units = [each.unit for each in arguments if each.unit]
            self._agree(units, holder)
            return units[0] if units else None
        return None

    def _product(self, arguments: Sequence[Value], power: int, holder: str) -> Unit | None:
        """The unit of a product. `power` is that of each later argument: -1 for `div`, else 1."""
        units: list[Unit] = []
        factor = 1.0
        for position, (number, unit) in enumerate(arguments):
            exponent = 1 if position == 0 else power
            total = sum(each.power for each in units)
            # A rate divided by "8760 hours" is being converted, since a rate squared means nothing.
            if unit and abs(total + unit.power * exponent) <= 1:
                units.append(unit._replace(power=unit.power * exponent))
            elif exponent > 0:
                factor *= number
            else:
                factor /= number
        if not units:
            return None
        if len(units) == 1:
            return _scaled(units[0], factor)
        self._agree([_scaled(units[0], factor), *units[1:]], holder)
        return None

    def _check_law(self, tag: str, arguments: Sequence[Value], holder: str) -> None:
        units = []
        for (_, unit), wanted in zip(arguments, _ARGUMENTS_OF_LAWS[tag], strict=True):
            if unit and unit.power == wanted:
                units.append(unit)
            elif unit and not unit.is_scaled:
                self._faults[holder] = f"{_KINDS[unit.power]} where {tag} needs {_KINDS[wanted]}"
        self._agree(units, holder)
        if units and not units[0].is_mission and arguments[-1].unit is None:
            self._bare_time_units.setdefault(_name(units[0].hours), {})[holder] = None

    def _agree(self, units: Sequence[Unit], holder: str) -> None:
        """Notes a fault if the units differ, or else the unit that --mission-time must have."""
        missions = [unit for unit in units if unit.is_mission]
        stated = [unit for unit in units if not unit.is_mission]
        for other in stated[1:]:
            if not _are_alike(stated[0].hours, other.hours):
                self._faults[holder] = (
                    f"figures both in {_name(stated[0].hours)} and in {_name(other.hours)}"
                )
                return
        if missions and stated:
            needed = _name(stated[0].hours / missions[0].hours)
            self._mission_units.setdefault(needed, {})[holder] = None

    def warnings(self) -> list[str]:
        faults = [f"{quoted(holder)} has {fault}" for holder, fault in self._faults.items()]
        if len(faults) > MOST_NAMED:
            faults[MOST_NAMED:] = [f"{len(faults) - MOST_NAMED} more are in doubt too"]
        if self._mission_units.keys() - {"hours"}:
            faults.append(f"--mission-time is taken {_uses(self._mission_units)}")
        if len(self._bare_time_units) > 1:
            faults.append(f"a time with no unit is taken {_uses(self._bare_time_units)}")
        return [f"units are not converted, and {fault}" for fault in faults]


def _uses(holders: dict[str, dict[str, None]]) -> str:
    uses = [f"in {unit} for {some_names(list(names))}" for unit, names in holders.items()]
    return ", but ".join(uses[:MOST_NAMED])
