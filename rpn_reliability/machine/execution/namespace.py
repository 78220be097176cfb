"""Every name that the source lines of the instruction table may use, besides the stack's own."""

from decimal import Decimal

from rpn_reliability.machine import display, registers
from rpn_reliability.machine.numeric import arithmetic, functions
from rpn_reliability.machine.numeric.firmware import (
    angles,
    circular,
    exponentials,
    hms,
    inverse_circular,
)
from rpn_reliability.machine.statistics import Statistics

_STATISTICS = Statistics(arithmetic.add, functions.divide, arithmetic.clamp)

NAMESPACE: dict[str, object] = {
    "ZERO": arithmetic.ZERO,
    "ONE": arithmetic.ONE,
    "MINUS_ONE": Decimal(-1),
    "PI": functions.PI,
    "SUM_X": registers.SUM_X,
    "SUM_Y": registers.SUM_Y,
    "add": arithmetic.add,
    "divide": functions.divide,
    "to_seven_digits": functions.to_seven_digits,
    "reciprocal": functions.reciprocal,
    "abs": abs,
    "root": functions.root,
    "ln": functions.ln,
    "log": functions.log,
    "exp": functions.exp,
    "ten_to": exponentials.ten_to,
    "power": functions.power,
    "factorial": functions.factorial,
    "integer_part": functions.integer_part,
    "fraction": functions.fraction,
    "sin": circular.sin,
    "cos": circular.cos,
    "tan": circular.tan,
    "asin": functions.asin,
    "acos": functions.acos,
    "atan": inverse_circular.atan,
    "to_polar": inverse_circular.to_polar,
    "to_rectangular": circular.to_rectangular,
    "to_radians": angles.to_radians,
    "to_degrees": angles.to_degrees,
    "to_hms": hms.to_hms,
    "from_hms": hms.from_hms,
    "add_hms": hms.add_hms,
    "round_as_shown": display.round_as_shown,
    "indirect": registers.indirect,
    "indirect_digits": registers.indirect_digits,
    "storable": registers.storable,
    "clear_primary": registers.clear_primary,
    "accumulate": _STATISTICS.accumulate,
    "means": _STATISTICS.means,
    "deviations": _STATISTICS.deviations,
}
