"""What a twin expects of a key, and the verdict on what the calculator showed."""

import math
from collections.abc import Callable
from decimal import Decimal
from typing import NamedTuple

from rpn_reliability.machine.display import last_place

AGREES, WITHIN_TOLERANCE, DIFFERS = "agrees", "within tolerance", "differs"
RELATIVE_AGREEMENT = 1e-8


class Result(NamedTuple):
    name: str
    exact: float | None
    """None where no answer exists, and the calculator should show Error."""
    note: str = ""
    tolerates: Callable[[float], bool] | None = None
    advice: str = ""
    """Added to the note when the calculator's answer does not agree."""
    drops_stack: bool = False


class NoVerdict(NamedTuple):
    reason: str


class Check(NamedTuple):
    name: str
    calculator: float | None
    exact: float | None
    verdict: str
    note: str


def _verdict(result: Result, shown: Decimal | None, notation: str, digits: int) -> str:
    if shown is None or result.exact is None:
        return AGREES if shown is None and result.exact is None else DIFFERS
    half_unit = 0.5 * 10.0 ** last_place(shown, notation, digits)
    if math.isclose(shown, result.exact, rel_tol=RELATIVE_AGREEMENT, abs_tol=half_unit):
        return AGREES
    return WITHIN_TOLERANCE if result.tolerates and result.tolerates(float(shown)) else DIFFERS


def judge(result: Result, shown: Decimal | None, notation: str, digits: int) -> Check:
    """The check of a value on display, or of Error if that is None."""
    verdict = _verdict(result, shown, notation, digits)
    notes = [result.note, result.advice if verdict != AGREES else ""]
    value = None if shown is None else float(shown)
    return Check(result.name, value, result.exact, verdict, "; ".join(filter(None, notes)))


def describe(check: Check, shown: str) -> str:
    """The verdict in a line, given the display that it is about."""
    exact = "no answer exists" if check.exact is None else f"exact {check.exact:.10g}"
    note = f" ({check.note})" if check.note else ""
    return f"{check.name} {' '.join(shown.split())} {check.verdict}: {exact}{note}"
