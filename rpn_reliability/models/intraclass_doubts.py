"""Why the figures of a gauge study may flatter the gauge."""

from collections.abc import Iterator

from rpn_reliability.models.intraclass_gauge import Gauge, is_wide_step
from rpn_reliability.wording import figure, thousands


def coarse_readings(gauge: Gauge) -> Iterator[str]:
    if not gauge.too_coarse:
        return
    if is_wide_step(gauge.step, gauge.tolerance):
        sign = "which is over a tenth of the tolerance"
    else:
        ranges = [each for own in gauge.ranges.values() for each in own]
        sign = f"and {thousands(ranges.count(0))} of the {thousands(len(ranges))} ranges are 0"
    yield (
        f"the scores go in steps of {figure(gauge.step)}, {sign}: such steps can hide the gauge's "
        "error, so record more digits or use a finer gauge"
    )
