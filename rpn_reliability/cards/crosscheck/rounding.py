"""Says so where the display has rounded a figure to the side on which it looks too good."""

from decimal import Decimal
from typing import NamedTuple

from rpn_reliability.wording import DOWN, UP, Probability, chance, number, safely

# A smaller relative difference is a float's error, or lies beyond the calculator's ten digits.
_NOISE = 1e-9
# The exact figure is given with a few more digits than the display, within these limits.
_FURTHER_DIGITS = 2
_LEAST_DIGITS = 4
_MOST_DIGITS = 10
# A figure with no more significant digits than this is a round one.
_ROUND_DIGITS = 3


class Unsafe(NamedTuple):
    """The directions in which rounding makes a figure look better than it is."""

    sides: tuple[int, ...]
    """UP where higher is better, as for a reliability."""
    only_if_round: bool = False
    """For an estimate only a round display matters: 1000 for 999.7 could seem to meet a goal."""


ROUNDED_UP = Unsafe((UP,))
"""For a reliability, or a limit that must not be taken for higher than it is."""
ROUNDED_DOWN = Unsafe((DOWN,))
"""For a chance of failing, a leak, or a requirement that must be reached."""
ESTIMATE_UP = Unsafe((UP,), only_if_round=True)
"""For a life or a margin."""
ESTIMATE_DOWN = Unsafe((DOWN,), only_if_round=True)
"""For a cost or an estimated rate."""
EITHER_SIDE = Unsafe((UP, DOWN), only_if_round=True)
"""For a figure whose meaning is not known."""


def unsafe_rounding(shown: Decimal, exact: float, unsafe: Unsafe) -> str:
    """Such as "rounded up from 0.8961", whose own figure is rounded to the safe side."""
    if shown == 1 and isinstance(exact, Probability) and exact.complement > 0:
        return f"rounded up from {chance(exact, side=DOWN)}" if UP in unsafe.sides else ""
    error = float(shown) - exact
    side = UP if error > 0 else DOWN
    if side not in unsafe.sides or abs(error) <= _NOISE * abs(exact):
        return ""
    is_round = len(shown.normalize().as_tuple().digits) <= _ROUND_DIGITS
    if unsafe.only_if_round and not is_round:
        return ""
    digits = len(shown.as_tuple().digits) + _FURTHER_DIGITS
    true = safely(-side, exact, min(max(digits, _LEAST_DIGITS), _MOST_DIGITS))
    return f"rounded {'up' if side == UP else 'down'} from {number(true)}"
