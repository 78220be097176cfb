"""Follows the units of time through a fault tree's expressions. It warns, and converts nothing."""

import math
import re

from rpn_reliability.errors import quoted
from rpn_reliability.modelfiles.fault_tree.elements import Element
from rpn_reliability.models.input_checks import some_names
from rpn_reliability.wording import joined

Units = frozenset[str]
"""Those that have gone into a value. A rate per year and a time in years both have `years`."""

MISSION = "the mission time"
"""Stands for the unit of `--mission-time`, which is whatever the rates make it."""
_HOURS, _FIT = "hours", "FIT"
_NOT_TIME = ("", "bool", "int", "float", "demand", "demands")
_SPELLINGS = {"h": _HOURS, "hr": _HOURS, "y": "years", "yr": "years", "d": "days", "fit": _FIT}
_CONVERSIONS = (24, 60, 168, 365, 365.25, 730, 3600, 8760, 8766, 1e9)


def stated_units(element: Element) -> Units:
    written = element.attributes.get("unit", "").lower()
    word = re.sub(r"^(1?/|per )|\^?-1$", "", written).strip()[:40]
    if word in _NOT_TIME:
        return Units()
    word = word.removesuffix("s") or "second"
    return Units([_SPELLINGS.get(word, f"{word}s")])


def is_conversion(tag: str, values: list[float]) -> bool:
    """Whoever multiplies or divides by such a number has seen to the units."""
    if tag not in ("mul", "div"):
        return False
    sizes = [max(value, 1 / value) for value in values if value > 0]
    return any(math.isclose(size, each, rel_tol=1e-3) for size in sizes for each in _CONVERSIONS)


def unit_warnings(units_by_event: dict[str, Units]) -> list[str]:
    mixed: list[str] = []
    at_mission_time: dict[str, list[str]] = {}
    for name, units in units_by_event.items():
        stated = units - {MISSION}
        if len(stated) > 1 or _FIT in stated:
            mixed.append(name)
        elif stated and MISSION in units:
            at_mission_time.setdefault(min(stated), []).append(name)
    warnings = []
    if mixed:
        listed = joined(sorted(units_by_event[mixed[0]] - {MISSION}))
        warnings.append(
            f"units are not converted, and {quoted(mixed[0])} has figures in {listed}: "
            f"give the rates and times of {some_names(mixed)} in one unit"
        )
    if at_mission_time.keys() - {_HOURS}:
        uses = [f"{unit} for {some_names(names)}" for unit, names in at_mission_time.items()]
        warnings.append(
            f"units are not converted, so --mission-time is in {', and in '.join(uses)}"
        )
    return warnings
