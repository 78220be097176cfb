"""Every name that the source lines of the instruction table may use, besides the stack's own."""

from decimal import Decimal

from rpn_reliability.machine import display, registers
from rpn_reliability.machine.numeric import arithmetic, functions, hms, trigonometry

NAMESPACE: dict[str, object] = {
    "ZERO": arithmetic.ZERO,
    "ONE": arithmetic.ONE,
    "MINUS_ONE": Decimal(-1),
    "TEN": Decimal(10),
    "PI": trigonometry.PI,
    "SUM_X": registers.SUM_X,
    "SUM_Y": registers.SUM_Y,
    "add": arithmetic.add,
    "abs": abs,
    "root": functions.root,
    "ln": functions.ln,
    "log": functions.log,
    "exp": functions.exp,
    "power": functions.power,
    "factorial": functions.factorial,
    "integer_part": functions.integer_part,
    "percent_change": functions.percent_change,
    "sin": trigonometry.sin,
    "cos": trigonometry.cos,
    "tan": trigonometry.tan,
    "asin": trigonometry.asin,
    "acos": trigonometry.acos,
    "bearing": trigonometry.bearing,
    "distance": trigonometry.distance,
    "to_radians": trigonometry.to_radians,
    "to_degrees": trigonometry.to_degrees,
    "to_hms": hms.to_hms,
    "from_hms": hms.from_hms,
    "add_hms": hms.add_hms,
    "round_as_shown": display.round_as_shown,
    "indirect": registers.indirect,
    "indirect_digits": registers.indirect_digits,
    "storable": registers.storable,
    "clear_primary": registers.clear_primary,
    "accumulate": registers.accumulate,
    "means": registers.means,
    "deviations": registers.deviations,
}
