"""Reliability demonstrated by pass-or-fail trials: the one-sided Clopper-Pearson limit."""

import math
from dataclasses import dataclass

from scipy import special

from rpn_reliability.errors import InputError
from rpn_reliability.models.chances import NEAR_1, Chance, from_reliability, risk_of
from rpn_reliability.models.input_checks import goal_warnings, proper_fraction, whole
from rpn_reliability.models.roots import boundary, first_count
from rpn_reliability.wording import Probability, thousands

MOST_TRIALS = 10**15


@dataclass(frozen=True)
class Binomial:
    trials: int
    failures: int | None
    """None where even no failures would not demonstrate the reliability."""
    lower: float
    """The lower limit that these trials and failures (or none) give."""
    confidence: float
    reliability: float | None
    solved_for: str
    one_sided: bool = True
    warnings: tuple[str, ...] = ()


def chance_of_passing(trials: int, failures: int, reliability: float) -> float:
    """The chance of at most this many failures."""
    return _passing(trials, failures, from_reliability(reliability))


def _passing(trials: int, failures: int, trial: Chance) -> float:
    if failures >= trials:
        return 1.0
    if trial.fails < NEAR_1:
        chance = float(special.betaincc(failures + 1, trials - failures, trial.fails))
    else:
        chance = float(special.betainc(trials - failures, failures + 1, trial.works))
    if math.isnan(chance):
        raise InputError(
            f"{thousands(failures)} failures in {thousands(trials)} trials are too many to compute"
        )
    return chance


def _lower_limit(trials: int, failures: int, risk: float) -> float:
    if failures > trials:
        raise InputError(f"{failures} failures cannot come of {trials} trials")
    if failures == trials:
        return 0.0
    # For very many trials scipy's own inverse, betaincinv, can give NaN or a wrong number.
    lower = boundary(lambda r: chance_of_passing(trials, failures, r) <= risk, 1.0, 0.0)
    if lower < 1 - NEAR_1:
        return lower
    fails = boundary(lambda q: _passing(trials, failures, Chance(1 - q, q)) <= risk, 0.0, NEAR_1)
    return Probability(lower, fails)


def binomial(
    *,
    trials: int | None = None,
    failures: int | None = None,
    reliability: float | None = None,
    confidence: float = 0.9,
) -> Binomial:
    """Exactly one of `trials`, `failures` and `reliability` is left out, and is solved for.

    Trials and failures give `lower`, the reliability that they demonstrate at the one-sided
    `confidence`. A reliability gives the fewest trials that demonstrate it, or the most failures
    that may be allowed.
    """
    risk = risk_of(confidence)
    if risk == 1:
        raise InputError("the confidence is too close to 0 to compute a limit")
    if [trials, failures, reliability].count(None) != 1:
        raise InputError("give exactly two of trials, failures and reliability")
    n = 0 if trials is None else whole("the number of trials", trials, 1)
    j = 0 if failures is None else whole("the number of failures", failures)
    if reliability is None:
        return Binomial(n, j, _lower_limit(n, j, risk), confidence, None, "lower")
    wanted = proper_fraction("the reliability", reliability)
    warnings = tuple(goal_warnings("the reliability to be shown", wanted))
    # This lets an exact tie, such as 0.5³ against 1 - 0.875, count as met, but saves no trial.
    slack = min(1e-13, (1 - wanted) / 1000)

    def demonstrates(trials: int, failures: int) -> bool:
        return chance_of_passing(trials, failures, wanted) <= risk * (1 + slack)

    if trials is None:
        if not demonstrates(MOST_TRIALS, j):
            raise InputError("that would take more than 1e15 trials")
        n = first_count(lambda count: demonstrates(count, j), j, MOST_TRIALS)
        lower = _lower_limit(n, j, risk)
        return Binomial(n, j, lower, confidence, wanted, "trials", warnings=warnings)
    j = first_count(lambda count: not demonstrates(n, count), -1, n) - 1
    lower = _lower_limit(n, max(j, 0), risk)
    allowed = j if j >= 0 else None
    return Binomial(n, allowed, lower, confidence, wanted, "failures", warnings=warnings)
