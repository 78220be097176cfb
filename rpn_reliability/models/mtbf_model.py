"""Limits of the MTBF from hours and failures alone, and the test that would show an MTBF."""

from dataclasses import dataclass

from scipy import special

from rpn_reliability.errors import InputError
from rpn_reliability.models.chances import risk_of
from rpn_reliability.models.input_checks import LARGEST_COUNT, positive, whole
from rpn_reliability.models.roots import first_count

_SURELY_A_RATE = 0.1


@dataclass(frozen=True)
class Mtbf:
    solved_for: str
    """One of `mtbf`, `hours` and `failures`."""
    hours: float
    failures: int | None
    """None if the hours are too few to show the MTBF, even without a failure."""
    confidence: float
    ended_by_clock: bool
    required: float | None
    """The MTBF that a planned test is to show."""
    mtbf: float | None
    """The hours for each failure. None without failures."""
    lower: float
    """The one-sided lower limit at `confidence`."""
    interval: tuple[float, float | None]
    """The two-sided interval at `confidence`. Without failures it has no upper end."""
    warnings: tuple[str, ...] = ()


def mean_life(total_time: float, failures: int) -> float:
    return total_time / failures


def _lives_needed(failures: int, by_clock: bool, risk: float) -> float:
    """The length of test, in mean lives, in which so few failures have only the chance `risk`."""
    # A test that the clock ended might have seen one more failure just after.
    return float(special.gammainccinv(failures + 1 if by_clock else failures, risk))


def two_sided(
    total: float, failures: int, by_clock: bool, confidence: float
) -> tuple[float, float | None]:
    tail = risk_of(confidence) / 2
    if not total:
        raise InputError("the total time on test is 0")
    upper = total / float(special.gammaincinv(failures, tail)) if failures else None
    return total / _lives_needed(failures, by_clock, tail), upper


def _failures_allowed(lives: float, by_clock: bool, risk: float) -> int | None:
    def is_too_many(failures: int) -> bool:
        # The margin lets the hours that were just worked out for a test allow that very test.
        return _lives_needed(failures, by_clock, risk) > lives * (1 + 1e-12)

    fewest = 0 if by_clock else 1
    if is_too_many(fewest):
        return None
    if not is_too_many(LARGEST_COUNT + 1):
        raise InputError("so long a test would allow more than 1e15 failures")
    return first_count(is_too_many, fewest, LARGEST_COUNT + 1) - 1


def _swap_warnings(hours: float, failures: int | None, solved_for: str) -> list[str]:
    if solved_for == "mtbf" and failures and failures > hours:
        return ["there are more failures than hours: check that the two are not swapped"]
    if solved_for == "hours" and hours < _SURELY_A_RATE:
        return ["so short an MTBF looks like a failure rate: the MTBF is 1 divided by the rate"]
    return []


def mtbf(
    *,
    hours: float | None = None,
    failures: int | None = None,
    mtbf: float | None = None,
    confidence: float = 0.9,
    ended_by_clock: bool = True,
) -> Mtbf:
    """One of `hours`, `failures` and `mtbf` is left out, and is solved for at a constant rate.

    `hours` is the time on test of all units together, and `mtbf` is the value that the test is to
    show, as a one-sided lower limit at `confidence`. `ended_by_clock` is false for a test that
    stops at its last failure.
    """
    if [hours, failures, mtbf].count(None) != 1:
        raise InputError("give two of the hours, the failures and the MTBF to be shown")
    risk = risk_of(confidence)
    if risk == 1:
        raise InputError("the confidence is too close to 0 to compute a limit")
    required = None if mtbf is None else positive("the MTBF", mtbf)
    if failures is not None:
        failures = whole("the number of failures", failures)
        if not failures and not ended_by_clock:
            raise InputError("a test with no failures cannot have ended at a failure")
    if hours is None:
        solved_for = "hours"
        assert required is not None and failures is not None
        hours = required * _lives_needed(failures, ended_by_clock, risk)
    elif failures is None:
        solved_for = "failures"
        assert required is not None
        lives = positive("the hours", hours) / required
        failures = _failures_allowed(lives, ended_by_clock, risk)
    else:
        solved_for = "mtbf"
        positive("the hours", hours)
    by_clock = ended_by_clock or not failures
    return Mtbf(
        solved_for=solved_for,
        hours=hours,
        failures=failures,
        confidence=confidence,
        ended_by_clock=ended_by_clock,
        required=required,
        mtbf=mean_life(hours, failures) if failures else None,
        lower=hours / _lives_needed(failures or 0, by_clock, risk),
        interval=two_sided(hours, failures or 0, by_clock, confidence),
        warnings=tuple(_swap_warnings(hours, failures, solved_for)),
    )
