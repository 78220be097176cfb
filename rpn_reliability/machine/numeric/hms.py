"""Hours, minutes and seconds, written H.MMSS."""

from decimal import Decimal, localcontext

from rpn_reliability.machine.numeric.arithmetic import EXACT, WIDE


def _seconds(hms: Decimal) -> Decimal:
    with localcontext(EXACT):
        hours, rest = divmod(hms * 10_000, 10_000)
        minutes, seconds = divmod(rest, 100)
        return hours * 3600 + minutes * 60 + seconds


def _written(seconds: Decimal) -> Decimal:
    with localcontext(EXACT):
        hours, rest = divmod(seconds, 3600)
        minutes, rest = divmod(rest, 60)
        return WIDE.plus(hours + minutes / 100 + rest / 10_000)


def _carried(seconds: Decimal) -> Decimal:
    # Rounding to ten digits can leave 60 seconds; writing it once more carries them.
    return +_written(_seconds(_written(seconds)))


def to_hms(hours: Decimal) -> Decimal:
    return _carried(EXACT.multiply(hours, 3600))


def from_hms(hms: Decimal) -> Decimal:
    return _seconds(hms) / 3600


def add_hms(y: Decimal, x: Decimal) -> Decimal:
    return _carried(EXACT.add(_seconds(y), _seconds(x)))
