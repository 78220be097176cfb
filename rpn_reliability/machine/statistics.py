"""The statistics keys, which keep their sums in registers S4 to S9."""

from collections.abc import Callable
from decimal import Decimal
from typing import NamedTuple

from rpn_reliability.machine.numeric.arithmetic import ONE, OperationError
from rpn_reliability.machine.registers import COUNT, SUM_X, SUM_X2, SUM_Y, SUM_Y2, Registers


class Statistics(NamedTuple):
    """The formulas, over the calculator's arithmetic or the audit's."""

    add: Callable[[Decimal, Decimal], Decimal]
    divide: Callable[[Decimal, Decimal], Decimal]
    finish: Callable[[Decimal], Decimal]
    """Brings a sum into range. A square on its way there may be out of range."""

    def accumulate(self, r: Registers, y: Decimal, x: Decimal, sign: int) -> Decimal:
        """A sign of -1 takes the point out of the sums. The result is the new count."""
        terms = (x, x * x, y, y * y, x * y, ONE)
        r[SUM_X : COUNT + 1] = [
            self.finish(self.add(total, sign * term))
            for total, term in zip(r[SUM_X : COUNT + 1], terms, strict=True)
        ]
        return r[COUNT]

    def means(self, r: Registers) -> tuple[Decimal, Decimal]:
        """The mean of x comes first, and then that of y."""
        if not r[COUNT]:
            raise OperationError("mean of no data")
        return self.divide(r[SUM_X], r[COUNT]), self.divide(r[SUM_Y], r[COUNT])

    def deviations(self, r: Registers) -> tuple[Decimal, Decimal]:
        """These are the sample standard deviations, of x and then of y."""
        count = r[COUNT]
        if count <= 1:
            raise OperationError("standard deviation of fewer than two points")

        def deviation(total: Decimal, squares: Decimal) -> Decimal:
            spread = self.add(self.divide(total * total, count), -squares)
            return abs(self.divide(spread, self.add(ONE, -count))).sqrt()

        return deviation(r[SUM_X], r[SUM_X2]), deviation(r[SUM_Y], r[SUM_Y2])
