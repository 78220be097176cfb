"""The names of the instruction table, as the audit means them.

Functions are the true ones. An address takes the calculator's own value, so that the second values
stay beside the calculator's.
"""

import operator
from decimal import Decimal
from functools import partial

from rpn_reliability.machine import registers
from rpn_reliability.machine.audit import true_functions, true_trigonometry
from rpn_reliability.machine.audit.traced import Traced
from rpn_reliability.machine.execution.namespace import NAMESPACE
from rpn_reliability.machine.numeric.arithmetic import ONE
from rpn_reliability.machine.statistics import Statistics

_STATISTICS = Statistics(true_functions.add, operator.truediv, operator.pos)


def _address(r: list[Traced]) -> int:
    return abs(int(r[registers.INDEX].on_machine))


TRUE_NAMESPACE: dict[str, object] = NAMESPACE | {
    "PI": true_trigonometry.PI,
    "add": true_functions.add,
    "divide": operator.truediv,
    "reciprocal": partial(operator.truediv, ONE),
    "root": Decimal.sqrt,
    "ln": true_functions.ln,
    "log": true_functions.log,
    "exp": true_functions.exp,
    "ten_to": true_functions.ten_to,
    "power": true_functions.power,
    "factorial": true_functions.factorial,
    "fraction": true_functions.fraction,
    "sin": true_trigonometry.sin,
    "cos": true_trigonometry.cos,
    "tan": true_trigonometry.tan,
    "asin": true_trigonometry.asin,
    "acos": true_trigonometry.acos,
    "atan": true_trigonometry.atan,
    "to_polar": true_trigonometry.to_polar,
    "to_rectangular": true_trigonometry.to_rectangular,
    "to_radians": true_trigonometry.to_radians,
    "to_degrees": true_trigonometry.to_degrees,
    "to_hms": true_functions.to_hms,
    "from_hms": true_functions.from_hms,
    "add_hms": true_functions.add_hms,
    "round_as_shown": true_functions.round_as_shown,
    "indirect": _address,
    "indirect_digits": _address,
    "storable": operator.pos,
    "accumulate": _STATISTICS.accumulate,
    "means": _STATISTICS.means,
    "deviations": _STATISTICS.deviations,
}
