"""Card 6: the true leak rate from a measured one."""

from rpn_reliability.cards.twins.base import Stops, Twin, answer, to_digits
from rpn_reliability.cards.verdicts import Result
from rpn_reliability.models import leak_rate
from rpn_reliability.models.leaks import LeakTest

_ROUNDING = 1e-6


class LeakRateTwin(Twin):
    how_to_start = "store the inputs and press A or E"
    inputs = "123458"

    def _fine_leak(self) -> Result:
        measured, bomb_time, dwell_time, volume, gas_factor = map(self.keyed.register, "81234")
        return answer(
            "leak rate",
            lambda: (
                leak_rate(
                    measured=measured,
                    bomb_time=bomb_time,
                    dwell_time=dwell_time,
                    volume=volume,
                    gas_factor=gas_factor,
                ).leak_rate
            ),
            "no leak can give so large a reading",
        )

    def key_A(self) -> Stops:
        result = self._fine_leak()
        if result.exact is None:
            yield result
            return
        measured, bomb_time, dwell_time, volume, gas, tolerance = map(self.keyed.register, "812345")
        test = LeakTest(bomb_time, dwell_time, volume, gas_factor=gas)

        def tolerates(shown: float) -> bool:
            is_fine_leak = shown > 0 and not test.is_gross(shown)
            return is_fine_leak and abs(test.reading(shown) / measured - 1) <= tolerance + _ROUNDING

        advice = f"the tolerance in R5 is {tolerance:g}; E gives six digits"
        yield result._replace(tolerates=tolerates, advice=advice)

    def key_E(self) -> Stops:
        yield to_digits(self._fine_leak(), 7)


TWIN = LeakRateTwin
