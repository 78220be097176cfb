"""Why the figures of a gauge study may flatter the gauge."""

from collections.abc import Iterator

from rpn_reliability.models.intraclass_gauge import Gauge, is_wide_step
from rpn_reliability.wording import figure, rough, thousands

# A tolerance of so many spreads is doubtful. A spread is six standard deviations of the scores,
# and a capable process needs a tolerance of about 2.
_WIDE, _WIDE_AT_ANY_SIZE = 20, 100
# Steps so many times below the scores' standard deviation cannot explain identical repeats.
_FINE = 100


def coarse_readings(gauge: Gauge) -> Iterator[str]:
    if not gauge.too_coarse:
        return
    if is_wide_step(gauge.step, gauge.tolerance):
        evidence = "which is over a tenth of the tolerance"
    else:
        ranges = [each for own in gauge.ranges.values() for each in own]
        if not any(ranges) and gauge.step < gauge.total / _FINE:
            yield "every repeat is the same, to the last digit: check that no trial was copied"
            return
        evidence = f"and {thousands(ranges.count(0))} of the {thousands(len(ranges))} ranges are 0"
    yield (
        f"the scores go in steps of {figure(gauge.step)}, {evidence}: such steps can hide the "
        "gauge's error, so record more digits or use a finer gauge"
    )


def wide_tolerance(gauge: Gauge, largest_score: float) -> Iterator[str]:
    """A limit given in place of the width is about as large as the scores, or a little less."""
    if gauge.tolerance is None or not gauge.total:
        return
    spreads = gauge.tolerance / (6 * gauge.total)
    is_as_large_as_scores = gauge.tolerance > largest_score / 2
    most_spreads = _WIDE if is_as_large_as_scores else _WIDE_AT_ANY_SIZE
    if spreads > most_spreads:
        yield (
            f"the tolerance of {figure(gauge.tolerance, 10)} is {rough(spreads)} times the spread "
            "of the scores (six standard deviations): check that it is the upper limit less the "
            "lower, in the unit of the scores"
        )
