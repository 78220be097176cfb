"""Reliability demonstrated by pass-or-fail trials: the one-sided Clopper-Pearson limit."""

import math
from dataclasses import dataclass
from functools import partial

from scipy import special

from rpn_reliability.errors import InputError
from rpn_reliability.models.chances import (
    NEAR_1,
    Chance,
    from_reliability,
    log_of_working,
    risk_of,
    series_of,
)
from rpn_reliability.models.input_checks import (
    LARGEST,
    LARGEST_COUNT,
    goal_warnings,
    positive,
    proper_fraction,
    whole,
)
from rpn_reliability.models.roots import boundary, first_count
from rpn_reliability.wording import Probability, given, thousands

# The margin lets a power that is exactly 1e100 pass, however its logarithm was rounded.
_LARGEST_LOG = math.log(LARGEST) + 1e-13
# Hardly any test runs for more lives than this, so a larger length is probably in hours or cycles.
_LONGEST_LIKELY_TEST = 20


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
    shape: float | None = None
    test_length: float | None = None
    """How long each unit runs, in required lives. The reliabilities are those for one life."""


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


def _as_chance(limit: float) -> Chance:
    return Chance(limit, limit.complement if isinstance(limit, Probability) else 1 - limit)


def _lives_per_trial(shape: float | None, test_length: float | None) -> float:
    """A unit that passes a test of k lives counts as k^β units that pass one life each."""
    if shape is None or test_length is None:
        return 1.0
    if abs(shape * math.log(test_length)) > _LARGEST_LOG:
        raise InputError("the test length to the power of the shape must be from 1e-100 to 1e100")
    return math.pow(test_length, shape)


def _limit_for_one_life(trials: int, failures: int, risk: float, lives: float) -> float:
    limit = _lower_limit(trials, failures, risk)
    if lives == 1 or not limit:
        return limit
    return series_of(1 / lives, _as_chance(limit)).probability()


def _demonstrates(trials: int, failures: int, trial: Chance, risk: float) -> bool:
    # The margin lets an exact tie, such as 0.5³ against 1 - 0.875, count as met. It is too small
    # to save a trial.
    margin = min(1e-13, float(trial.fails) / 1000)
    return _passing(trials, failures, trial) <= risk * (1 + margin)


def _fewest_trials(failures: int, trial: Chance, risk: float) -> int:
    def is_enough(trials: int) -> bool:
        return _demonstrates(trials, failures, trial, risk)

    if not is_enough(LARGEST_COUNT):
        raise InputError("that would take more than 1e15 trials")
    return first_count(is_enough, failures, LARGEST_COUNT)


def _most_failures(trials: int, trial: Chance, risk: float) -> int | None:
    """None if the trials are too few even without a failure."""
    too_many = first_count(lambda count: not _demonstrates(trials, count, trial, risk), -1, trials)
    return too_many - 1 if too_many else None


def _length_needed(trials: int, failures: int, risk: float, goal: Chance, shape: float) -> float:
    limit = _lower_limit(trials, failures, risk)
    if not limit:
        raise InputError("if every unit may fail, no length of test shows any reliability")
    log_length = math.log(log_of_working(_as_chance(limit)) / log_of_working(goal)) / shape
    if abs(log_length) > _LARGEST_LOG:
        raise InputError("with so small a shape, the test length lies outside 1e-100 to 1e100")
    return math.exp(log_length)


def _check_question(unknowns: int, shape: float | None, test_length: float | None) -> None:
    """`unknowns` is how many of trials, failures and reliability were left out."""
    two = "exactly two of trials, failures and reliability"
    if shape is None and test_length is not None:
        raise InputError(
            "a test length needs the Weibull shape, which says how much a longer test is worth"
        )
    seeks_length = shape is not None and test_length is None
    if seeks_length:
        if unknowns:
            raise InputError(
                "a shape needs a test length, or else all three of trials, failures and "
                "reliability to find that length"
            )
    elif unknowns == 0 and shape is None:
        raise InputError(f"give {two}, or add a shape to find the test length")
    elif unknowns == 0:
        raise InputError(f"give {two}, or leave out the test length to find it")
    elif unknowns > 1:
        raise InputError(f"give {two}")


def _length_warnings(test_length: float | None) -> list[str]:
    if test_length is None or test_length <= _LONGEST_LIKELY_TEST:
        return []
    return [
        f"each unit is to run {given(test_length)} times the required life, which looks like a "
        "time: for a test of 3000 hours and a life of 2000, give a test length of 1.5"
    ]


def binomial(
    *,
    trials: int | None = None,
    failures: int | None = None,
    reliability: float | None = None,
    confidence: float = 0.9,
    shape: float | None = None,
    test_length: float | None = None,
) -> Binomial:
    """Exactly one of `trials`, `failures` and `reliability` is left out, and is solved for.

    Trials and failures give `lower`, the reliability that they demonstrate at the one-sided
    `confidence`. A reliability gives the fewest trials that demonstrate it, or the most failures
    that may be allowed.

    With a known Weibull `shape`, each unit may be tested for `test_length` times the required
    life. The shape with all three of the others finds that length.
    """
    risk = risk_of(confidence)
    if risk == 1:
        raise InputError("the confidence is too close to 0 to compute a limit")
    _check_question([trials, failures, reliability].count(None), shape, test_length)
    trial_count = 0 if trials is None else whole("the number of trials", trials, 1)
    failure_count = 0 if failures is None else whole("the number of failures", failures)
    if shape is not None:
        positive("the shape", shape)
    if test_length is not None:
        positive("the test length", test_length)
    if reliability is not None:
        proper_fraction("the reliability", reliability)
    lives = _lives_per_trial(shape, test_length)
    warnings = (
        *goal_warnings("the reliability to be shown", reliability),
        *_length_warnings(test_length),
    )
    answer = partial(
        Binomial,
        confidence=confidence,
        reliability=reliability,
        warnings=warnings,
        shape=shape,
        test_length=test_length,
    )
    if reliability is None:
        lower = _limit_for_one_life(trial_count, failure_count, risk, lives)
        return answer(trial_count, failure_count, lower, solved_for="lower")
    goal = from_reliability(reliability)
    if shape is not None and test_length is None:
        length = _length_needed(trial_count, failure_count, risk, goal, shape)
        lower = goal.probability()
        return answer(
            trial_count, failure_count, lower, solved_for="test_length", test_length=length
        )
    one_trial = series_of(lives, goal)
    if trials is None:
        needed = _fewest_trials(failure_count, one_trial, risk)
        lower = _limit_for_one_life(needed, failure_count, risk, lives)
        return answer(needed, failure_count, lower, solved_for="trials")
    allowed = _most_failures(trial_count, one_trial, risk)
    lower = _limit_for_one_life(trial_count, allowed or 0, risk, lives)
    return answer(trial_count, allowed, lower, solved_for="failures")
