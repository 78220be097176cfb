"""Card 6: the true leak rate from a measured one."""

import math
from collections.abc import Sequence

from rpn_reliability.cards.crosscheck.notices import Notice, with_cure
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
from rpn_reliability.models.leak_rate_model import HELIUM_FACTOR, LeakRate, LeakTest
from rpn_reliability.wording import joined, number

_ROUNDING = 1e-6
# The gas factor is the root of the molar mass of air over that of the gas.
_AIR = 28.8
_MOLAR_MASSES = {
    "hydrogen": 2.016,
    "helium": 4.003,
    "methane": 16.04,
    "neon": 20.18,
    "air or nitrogen": _AIR,
    "argon": 39.95,
    "carbon dioxide": 44.01,
    "krypton-85": 84.91,
    "xenon": 131.3,
    "sulphur hexafluoride": 146.1,
}
_FACTOR_ERROR = 0.02
# A package stays in the bomb for an hour or more, and cannot reach the detector in a moment.
_LEAST_SECONDS = {"1": 600, "2": 10}
_FINE_TOLERANCE = 1e-4
_INPUTS = {
    "8": "the measured rate",
    "1": "the bomb time",
    "2": "the dwell time",
    "3": "the volume",
    "4": "the gas factor",
}
# The number of the keycard's instruction that asks for each input.
_INSTRUCTION_FOR_REGISTER = {"8": 1, "1": 2, "2": 2, "3": 3, "4": 3}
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


def _is_near(value: float, factor: float) -> bool:
    return math.isclose(value, factor, rel_tol=_FACTOR_ERROR)


def _gas_warning(volume: float, factor: float) -> str:
    if _is_near(volume, HELIUM_FACTOR) and not _is_near(factor, HELIUM_FACTOR):
        return with_cure(
            f"the volume, {number(volume)}, is helium's gas factor, so the two may be swapped",
            "store the volume with STO 3, and the gas factor with STO 4",
        )
    if any(_is_near(factor, math.sqrt(_AIR / mass)) for mass in _MOLAR_MASSES.values()):
        return ""
    return with_cure(
        f"no usual tracer gas has a factor of {number(factor)}",
        "for helium, store 2.678 with STO 4",
    )


def _time_warning(register: str, seconds: float) -> str:
    if not 0 < seconds < _LEAST_SECONDS[register]:
        return ""
    return with_cure(
        f"{_INPUTS[register]} is only {number(seconds)} s, so it may be in hours or minutes",
        f"store it in seconds with STO {register}",
    )


def _warnings(figures: Sequence[float]) -> list[str]:
    _, bomb_time, dwell_time, volume, factor = figures
    times = _time_warning("1", bomb_time), _time_warning("2", dwell_time)
    return list(filter(None, [*times, _gas_warning(volume, factor)]))


def _could_be_a_tolerance(value: float) -> bool:
    """A very small value is taken for a tolerance only if it is a power of ten."""
    if 0 < value < _FINE_TOLERANCE:
        return math.isclose(value, 10.0 ** round(math.log10(value)))
    return 0 <= value < 1


class LeakRateTwin(Twin):
    keys = {
        "A": Key(Effect.STARTS),
        "E": Key(Effect.STARTS),
    }
    unsafe = {"leak rate": ROUNDED_DOWN}
    how_to_start = "store each input with STO, and press A or E again"
    input_registers = (*_INPUTS, "5")
    input_units = {"8": "atm·cc/s", "1": "s", "2": "s", "3": "cc", "4": "a ratio", "5": "a share"}

    def reset(self) -> None:
        """There is nothing to forget, since the problem lies in the user's registers."""

    def reads_registers(self) -> bool:
        return True

    def key_needed_for(self, unused: Sequence[float], pressed: str) -> str:
        return "STO"

    def _input(self, name: str) -> float | None:
        """What the user stored in a register, if anything."""
        record = self.record
        value = self.record.register(name)
        if math.isnan(value) or name in record.strays:
            return None
        was_never_stored = value == 0 and name not in record.stored
        return None if was_never_stored else value

    def _figures(self) -> list[float]:
        return [self.stored(name, what) for name, what in _INPUTS.items()]

    def _misplaced_input(self, figures: Sequence[float]) -> str:
        """A warning of a number that has just gone into the register of the tolerance."""
        stored = self.record.stored.get("5")
        if stored is None or not stored.is_only_stored:
            return ""
        if _could_be_a_tolerance(stored.value) or stored.value in figures:
            return ""
        value = number(stored.value)
        return Notice(
            f"register 5 is only for the tolerance of A: if {value} is a reading, use STO 8",
            f"{value} was entered, but is not in this answer",
        )

    def _fine_leak(self) -> Result:
        figures = self._figures()
        problem = _PROBLEM.format(*map(number, figures))
        too_large = "no leak can give so large a reading"
        result = answer("leak rate", problem, lambda: _solved(figures).leak_rate, too_large)
        return warned(result, *_warnings(figures), self._misplaced_input(figures))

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
        return Solution("leak-rate", _solved(figures), problem, _warnings(figures), [remark])

    def inputs(self) -> Inputs:
        names = {**_INPUTS, "5": "the tolerance"} if self.last_key == "A" else _INPUTS
        return Inputs(
            {what.removeprefix("the "): self._input(name) for name, what in names.items()}
        )

    def next_steps(self) -> tuple[int, ...]:
        for register, instruction in _INSTRUCTION_FOR_REGISTER.items():
            if self._input(register) is None:
                return (instruction,)
        return (4,)

    def outdates(self, pressed: str, name: str) -> bool:
        return pressed == "STO"


TWIN = LeakRateTwin
