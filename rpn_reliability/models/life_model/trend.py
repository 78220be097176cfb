"""Whether repaired units fail more or less often as they age, and their MTBF as it is now.

The model is the power-law process (Crow-AMSAA): by the age t a unit has had λt^β failures.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import special

from rpn_reliability.errors import InputError
from rpn_reliability.models.chances import Floats, risk_of
from rpn_reliability.models.input_checks import not_negative, proper_fraction, whole
from rpn_reliability.models.life_model.estimates import Points, spread_places
from rpn_reliability.models.life_model.likelihood import exp, root
from rpn_reliability.models.life_model.weibull import SIGNIFICANCE, Interval
from rpn_reliability.models.mtbf_model import two_sided
from rpn_reliability.wording import in_full, p_value

_LOG_SHAPES = (-6.0, 6.0)
# Two tests come on top of that of the trend, so each warns at most once in 100 by chance.
_CRITICAL_CRAMER_VON_MISES = 0.34
_P_UNITS_DIFFER = 0.005
_SLIGHT_GAP = 0.05
_FEWEST_FOR_A_FIT = 10
_FEWEST_RECENT = 5
_FEWEST_EXPECTED = 2


class RepairHistory(NamedTuple):
    """One repaired unit, which was watched from the age `entry` to the age `end`."""

    failures: Sequence[float]
    """Its age at each failure."""
    end: float
    entry: float = 0.0
    count: int = 1  # type: ignore[assignment]  # the field's name hides tuple.count
    """For several units with this very record, as for those that never failed."""


@dataclass(frozen=True)
class Recent:
    """The MTBF over the latest failures, which needs no power law."""

    since: float
    mtbf: float
    interval: Interval


@dataclass(frozen=True)
class Trend:
    p: float
    """Tests a constant rate against one that rises or falls with age."""
    shape: float
    """Above 1 the units get worse, and below 1 they get better."""
    current_mtbf: float
    current_mtbf_interval: tuple[float, float]
    """Two-sided, from the profile likelihood."""
    age: float
    """That of the oldest unit, at which the MTBF is current."""
    first_age: float
    """The least at which a unit was under watch."""
    failures_so_far: Points
    """Up to 200 points (age, mean failures of a unit by then). They need no model."""
    recent: Recent | None = None
    """Given only where the power law does not fit, and then the figure to use."""
    units_differ: bool = False
    """Whether some units fail far more often than others of their age."""

    @property
    def is_found(self) -> bool:
        return self.p < SIGNIFICANCE

    @property
    def changes(self) -> bool:
        """Whether the MTBF over the whole time is no guide to the present."""
        return self.is_found or self.recent is not None

    @property
    def warnings(self) -> list[str]:
        found = []
        advice = "The MTBF over their whole time does not describe them now"
        if self.recent:
            doubt = "the failure rate changes with age, but a steady trend does not fit"
            found.append(f"{doubt}. {advice}: use the recent one, and look at the plot")
        elif self.is_found:
            way = "more often as they age" if self.shape > 1 else "less often as they age"
            finding = f"there is a trend: the units fail {way} ({p_value(self.p)})"
            found.append(f"{finding}. {advice}: use the current one")
        if self.units_differ:
            doubt = "some units fail far more often than others, so one MTBF describes none of them"
            found.append(f"{doubt}: --by, with the column of --unit, gives an answer for each")
        return found


def _check(history: RepairHistory) -> None:
    not_negative("the age at which a record ends", history.end)
    not_negative("an age at entry", history.entry)
    whole("a count", history.count)
    ages = [history.entry, *sorted(history.failures), history.end]
    if not all(earlier <= later for earlier, later in pairwise(ages)):
        span = f"{in_full(history.entry)} to {in_full(history.end)}"
        raise InputError(f"a unit that was watched from {span} has a failure outside those ages")


def _log_shares(history: RepairHistory) -> list[float]:
    """At a constant rate, each failure falls anywhere in its unit's record with equal chance."""
    failures = sorted(history.failures)
    # A failure that ends the record had to fall at its end, and so shows nothing of a trend.
    if failures and failures[-1] == history.end:
        failures.pop()
    watched = history.end - history.entry
    return [math.log(watched / (age - history.entry)) for age in failures] * history.count


class _Process:
    """The likelihood, with ages as shares of the oldest, and the rate as it is at that age."""

    def __init__(self, ages: Floats, ends: Floats, entries: Floats, counts: Floats) -> None:
        self.failures, self._sum_of_logs = len(ages), float(np.log(ages).sum())
        self._ends, self._entries, self._counts = ends, entries, counts

    def _exposure(self, shape: float) -> float:
        """The failures to expect at a current rate of 1."""
        return float(self._counts @ (self._ends**shape - self._entries**shape)) / shape

    def value(self, log_shape: float, log_rate: float) -> float:
        shape = math.exp(log_shape)
        expected = exp(min(log_rate, 300)) * self._exposure(shape)
        return self.failures * log_rate + (shape - 1) * self._sum_of_logs - expected

    def best_log_rate(self, log_shape: float) -> float:
        return math.log(self.failures / self._exposure(math.exp(log_shape)))

    def best_log_shape(self) -> float:
        def rising(log_shape: float) -> float:
            shape = math.exp(log_shape)
            ends, entries = self._ends**shape, self._entries**shape
            moment = special.xlogy(ends, self._ends) - special.xlogy(entries, self._entries)
            mean_log = float(self._counts @ moment / (self._counts @ (ends - entries)))
            return mean_log - 1 / shape - self._sum_of_logs / self.failures

        return root(rising, 0.0, _LOG_SHAPES)

    def log_rates(self, log_shape: float, confidence: float) -> tuple[float, float]:
        """The limits of the current rate, around that at the best shape."""
        from scipy.optimize import minimize_scalar

        best = self.best_log_rate(log_shape)
        floor = self.value(log_shape, best) - float(special.chdtri(1, risk_of(confidence))) / 2

        def above_floor(log_rate: float) -> float:
            found = minimize_scalar(
                lambda trial: -self.value(trial, log_rate), bounds=_LOG_SHAPES, method="bounded"
            )
            return max(-float(found.fun), self.value(log_shape, log_rate)) - floor

        low = root(above_floor, best, (best - 100, best))
        return low, root(lambda log_rate: -above_floor(log_rate), best, (best, best + 100))


def _failures_so_far(ages: Floats, ends: Floats, entries: Floats, counts: Floats) -> Points:
    """Nelson's estimate: each failure is shared among the units under watch at its age."""

    def units_below(limits: Floats) -> Floats:
        order = np.argsort(limits)
        return np.append(0, np.cumsum(counts[order]))[np.searchsorted(limits[order], ages)]

    watched = units_below(entries) - units_below(ends)
    so_far = np.cumsum(1 / watched)
    shown = spread_places(len(ages))
    return tuple(zip(ages[shown].tolist(), so_far[shown].tolist(), strict=True))


def _misfits(histories: Sequence[RepairHistory], shape: float, oldest: float) -> bool:
    """Cramér and von Mises' test. Under the power law, a failure's share of its record is even."""
    shares = []
    for failures, end, entry, count in histories:
        ages = np.array([age for age in failures if age < end] * count) / oldest
        first, last = (entry / oldest) ** shape, (end / oldest) ** shape
        if last > first:
            shares += ((ages**shape - first) / (last - first)).tolist()
    count = len(shares)
    if count < _FEWEST_FOR_A_FIT:
        return False
    gaps = np.sort(shares) - (np.arange(count) + 0.5) / count
    is_significant = 1 / (12 * count) + float(gaps @ gaps) > _CRITICAL_CRAMER_VON_MISES
    # Among thousands of failures even the slightest misfit would be significant.
    return is_significant and float(abs(gaps).max()) > _SLIGHT_GAP


def _recent(histories: Sequence[RepairHistory], ages: Floats, confidence: float) -> Recent:
    """Over the last quarter of the failures, whose `ages` are in order."""
    wanted = max(len(ages) // 4, _FEWEST_RECENT)
    since = float(ages[-wanted - 1])
    if since == ages[-1]:
        # All those failures are tied, so the period must begin at an earlier age.
        since = float(ages[ages < since].max(initial=0))
    failures = int((ages > since).sum())
    time = sum(max(end - max(entry, since), 0) * count for _, end, entry, count in histories)
    return Recent(since, time / failures, two_sided(time, failures, True, confidence))


def _units_differ(histories: Sequence[RepairHistory], shape: float, oldest: float) -> bool:
    """Pearson's test of each unit's failures, where enough are expected for it to hold."""
    counts = np.array([each.count for each in histories])
    seen = np.array([len(each.failures) for each in histories])
    weights = np.array(
        [(each.end / oldest) ** shape - (each.entry / oldest) ** shape for each in histories]
    )
    expected = weights * (counts @ seen) / (counts @ weights)
    kept = expected >= _FEWEST_EXPECTED
    if counts[kept].sum() < 2:
        return False
    statistic = counts[kept] @ ((seen[kept] - expected[kept]) ** 2 / expected[kept])
    return float(special.chdtrc(counts[kept].sum() - 1, statistic)) < _P_UNITS_DIFFER


def trend_or_reason(histories: Sequence[RepairHistory], confidence: float) -> Trend | str:
    proper_fraction("the confidence", confidence)
    for history in histories:
        _check(history)
    if any(history.entry in history.failures for history in histories):
        return "a unit failed at the very start of its record"
    logs = [each for history in histories for each in _log_shares(history)]
    if not logs:
        return "no unit was watched beyond a failure"
    watched = [each for each in histories if each.end > each.entry and each.count]
    failures: list[float] = []
    for history in watched:
        failures += list(history.failures) * history.count
    ages = np.sort(np.array(failures, dtype=np.float64))
    rows = [(each.end, each.entry, each.count) for each in watched]
    ends, entries, counts = np.array(rows, dtype=np.float64).T
    oldest = float(ends.max())
    process = _Process(ages / oldest, ends / oldest, entries / oldest, counts)
    log_shape = process.best_log_shape()
    # The least shape is accepted: over a short stretch of a long life, it only means that the
    # rate falls a little.
    if log_shape == _LOG_SHAPES[1]:
        return "these ages settle no trend"
    total = math.fsum(logs)
    tails = special.gammainc(len(logs), total), special.gammaincc(len(logs), total)
    low, high = process.log_rates(log_shape, confidence)
    misfits = _misfits(watched, math.exp(log_shape), oldest)
    return Trend(
        p=min(2 * float(min(tails)), 1.0),
        shape=math.exp(log_shape),
        current_mtbf=oldest * exp(-process.best_log_rate(log_shape)),
        current_mtbf_interval=(oldest * exp(-high), oldest * exp(-low)),
        age=oldest,
        first_age=float(entries.min()),
        failures_so_far=_failures_so_far(ages, ends, entries, counts),
        recent=_recent(watched, ages, confidence) if misfits else None,
        units_differ=_units_differ(watched, math.exp(log_shape), oldest),
    )


def repair_trend(histories: Sequence[RepairHistory], *, confidence: float = 0.9) -> Trend:
    """Test repaired units for a trend in their failure rate, and give their current MTBF."""
    found = trend_or_reason(histories, confidence)
    if isinstance(found, str):
        raise InputError(f"no trend can be tested: {found}")
    return found
