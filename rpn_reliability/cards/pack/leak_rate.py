"""Card 6: the true leak rate from a measured one."""

import math
from collections.abc import Sequence

from rpn_reliability.cards.crosscheck.notices import with_cure
from rpn_reliability.cards.crosscheck.results import answer, to_digits, warned
from rpn_reliability.cards.crosscheck.rounding import ROUNDED_DOWN
from rpn_reliability.cards.crosscheck.twin import (
    Effect,
    IncompleteError,
    Inputs,
    Key,
    Solution,
    Stops,
    Twin,
)
from rpn_reliability.cards.crosscheck.verdicts import Result
from rpn_reliability.models import leak_rate
from rpn_reliability.models.leak_rate_model import LeakRate, LeakTest
from rpn_reliability.wording import joined, number

_ROUNDING = 1e-6
# The factor has no unit: it is the root of the mass of air over that of the gas.
_HEAVIEST_GAS, _LIGHTEST_GAS = 0.25, 4
_INPUTS = {
    "8": "the measured rate",
    "1": "the bomb time",
    "2": "the dwell time",
    "3": "the volume",
    "4": "the gas factor",
}
# The instruction that asks for each register.
_STEPS = {"8": 1, "1": 2, "2": 2, "3": 3, "4": 3}
_PROBLEM = "reading {}, {} s in the bomb, {} s dwell, {} cc, gas factor {}, bomb at 5 atm"


def _solved(figures: list[float]) -> LeakRate:
    measured, bomb_time, dwell_time, volume, gas_factor = figures
    return leak_rate(
        measured=measured,
        bomb_time=bomb_time,
        dwell_time=dwell_time,
        volume=volume,
        gas_factor=gas_factor,
    )


def _gas_warnings(factor: float) -> list[str]:
    if _HEAVIEST_GAS <= factor <= _LIGHTEST_GAS:
        return []
    return [
        with_cure(f"no gas has a factor of {number(factor)}", "for helium, store 2.678 with STO 4")
    ]


class LeakRateTwin(Twin):
    keys = {
        "A": Key(Effect.STARTS),
        "E": Key(Effect.STARTS),
    }
    unsafe = {"leak rate": ROUNDED_DOWN}
    how_to_start = "store each input with STO, and press A or E again"
    input_registers = (*_INPUTS, "5")

    def reset(self) -> None:
        """The problem lies in the registers, which are not the twin's to forget."""

    def reads_registers(self) -> bool:
        return True

    def key_for(self, unused: Sequence[float], pressed: str) -> str:
        return "STO"

    def _input(self, name: str) -> float | None:
        """What the user stored in a register, if anything."""
        record, value = self.record, self.record.register(name)
        if math.isnan(value) or name in record.strays:
            return None
        return value if value or name in record.stored else None

    def _figures(self) -> list[float]:
        return [self.stored(name, what) for name, what in _INPUTS.items()]

    def _fine_leak(self) -> Result:
        figures = self._figures()
        problem = _PROBLEM.format(*map(number, figures))
        too_large = "no leak can give so large a reading"
        result = answer("leak rate", problem, lambda: _solved(figures).leak_rate, too_large)
        return warned(result, *_gas_warnings(figures[-1]))

    def key_A(self) -> Stops:
        result = self._fine_leak()
        if result.exact is None:
            yield result
            return
        measured, bomb_time, dwell_time, volume, gas = self._figures()
        test = LeakTest(bomb_time, dwell_time, volume, gas_factor=gas)
        tolerance = self.stored_tolerance("5")

        def tolerates(shown: float) -> bool:
            is_fine_leak = shown > 0 and not test.is_gross(shown)
            return is_fine_leak and abs(test.reading(shown) / measured - 1) <= tolerance + _ROUNDING

        problem = f"{result.problem}, tolerance {number(tolerance)}"
        advice = "A is rough, and E gives six digits"
        yield result._replace(problem=problem, tolerates=tolerates, advice=advice)

    def key_E(self) -> Stops:
        yield to_digits(self._fine_leak(), 7)

    def solve(self) -> Solution:
        missing = [
            f"{what} with STO {name}" for name, what in _INPUTS.items() if self._input(name) is None
        ]
        if missing:
            raise IncompleteError(f"an input is missing: store {joined(missing)}")
        figures = self._figures()
        remark = "The card takes the pressure in the bomb as 5 atm."
        problem = _PROBLEM.format(*map(number, figures))
        return Solution(
            "leak-rate", _solved(figures), problem, _gas_warnings(figures[-1]), [remark]
        )

    def inputs(self) -> Inputs:
        names = {**_INPUTS, "5": "the tolerance"} if self.last_key == "A" else _INPUTS
        return Inputs(
            {what.removeprefix("the "): self._input(name) for name, what in names.items()}
        )

    def next_steps(self) -> tuple[int, ...]:
        missing = (step for name, step in _STEPS.items() if self._input(name) is None)
        return (next(missing, 4),)

    def outdates(self, pressed: str, name: str) -> bool:
        return pressed == "STO"


TWIN = LeakRateTwin
