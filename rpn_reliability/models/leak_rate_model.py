"""The true leak rate of a sealed package, by the equation of MIL-STD-883, method 1014."""

import math
from dataclasses import dataclass

from rpn_reliability.models.input_checks import not_negative, positive
from rpn_reliability.models.roots import boundary

BOMB_PRESSURE = 5.0
HELIUM_FACTOR = 2.678
_LOG_RANGE = 700.0


@dataclass(frozen=True)
class LeakTest:
    """How a package was tested. Pressures are in atmospheres, times in seconds, volume in cc."""

    bomb_time: float
    dwell_time: float
    volume: float
    pressure: float = BOMB_PRESSURE
    gas_factor: float = HELIUM_FACTOR

    def __post_init__(self) -> None:
        positive("the bomb time", self.bomb_time)
        not_negative("the dwell time", self.dwell_time)
        positive("the volume", self.volume)
        positive("the pressure", self.pressure)
        positive("the gas factor", self.gas_factor)

    def _exchanges(self, leak: float) -> tuple[float, float]:
        """How many volumes of gas pass in the bomb, and while the package waits."""
        rate = leak * self.gas_factor / self.volume
        # The rate may be infinite, and infinity times 0 is NaN.
        emptied = rate * self.dwell_time if self.dwell_time else 0.0
        return rate * self.bomb_time, emptied

    def reading(self, leak: float) -> float:
        """The measured rate that a leak would give."""
        filled, emptied = self._exchanges(leak)
        # The pressure comes last: the leak times the pressure alone can overflow.
        return -math.expm1(-filled) * math.exp(-emptied) * leak * self.gas_factor * self.pressure

    def is_gross(self, leak: float) -> bool:
        """Whether a larger leak would read lower, because the gas is gone before it is measured."""
        filled, emptied = self._exchanges(leak)
        if emptied <= 1:
            return False
        if filled > _LOG_RANGE:
            return True
        gain_from_filling = filled / math.expm1(filled) if filled else 1
        return emptied > 1 + gain_from_filling


@dataclass(frozen=True)
class LeakRate:
    leak_rate: float | None
    """The fine leak. None where no leak can give the reading."""
    gross_leak_rate: float | None
    """The large leak with the same reading. None too where there is no dwell time."""
    measured: float
    largest_reading: float | None


def leak_rate(
    *,
    measured: float,
    bomb_time: float,
    dwell_time: float,
    volume: float,
    pressure: float = BOMB_PRESSURE,
    gas_factor: float = HELIUM_FACTOR,
) -> LeakRate:
    """Give the two leaks, fine and gross, that would cause the `measured` reading.

    `bomb_time` is the seconds for which the package was under `pressure` atmospheres of tracer gas,
    `dwell_time` the seconds from then until the reading, and `volume` its cavity in cc.
    `gas_factor` is the root of air's molecular weight over the tracer's. Rates are in atm·cc/s.
    """
    test = LeakTest(bomb_time, dwell_time, volume, pressure, gas_factor)
    positive("the measured rate", measured)

    def is_enough(log_leak: float) -> bool:
        return test.reading(math.exp(log_leak)) >= measured

    peak = boundary(lambda log_leak: test.is_gross(math.exp(log_leak)), -_LOG_RANGE, _LOG_RANGE)
    largest = test.reading(math.exp(peak)) if dwell_time else None
    if not is_enough(peak):
        return LeakRate(None, None, measured, largest)
    fine = math.exp(boundary(is_enough, -_LOG_RANGE, peak))
    gross = math.exp(boundary(is_enough, _LOG_RANGE, peak)) if dwell_time else None
    return LeakRate(fine, gross, measured, largest)
