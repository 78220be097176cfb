"""Holds each short cut against the firmware's method: `make shortcuts` tries a million each."""

import random
import sys
from decimal import Decimal, localcontext

from rpn_reliability.machine.numeric import functions
from rpn_reliability.machine.numeric.arithmetic import ONE, WIDE
from rpn_reliability.machine.numeric.firmware import exponentials, logarithms, pairs


def number(chooser, least, most):
    digits = 10 if chooser.random() < 0.7 else chooser.randint(1, 9)
    whole = chooser.randrange(10 ** (digits - 1), 10**digits)
    return Decimal(whole).scaleb(chooser.randint(least, most) - digits + 1)


def for_logarithms(chooser):
    """Half are near 1 or another power of ten, where the firmware is least accurate."""
    if chooser.random() < 0.5:
        return (number(chooser, *chooser.choice([(-99, 99), (-2, 3)])),)
    near = 1 + chooser.choice([1, -1]) * number(chooser, -9, -1)
    return (near.scaleb(chooser.choice([0, 0, 0, 1, -1, 2, -2, 50])),)


def for_exp(chooser):
    """Half are near a multiple of ln 10 or ln 2, where the method changes its path."""
    x = number(chooser, *chooser.choice([(-14, 2), (-2, 1)]))
    if chooser.random() < 0.5:
        multiple = Decimal(chooser.choice([10, 2])).ln() * chooser.randint(0, 100)
        x = multiple + chooser.choice([1, -1]) * number(chooser, -10, -2)
    return (x * chooser.choice([1, -1]),)


def for_division(chooser):
    """Half are made to fall just below a tie."""
    divisor = chooser.randrange(10 ** chooser.randint(5, 9), 10**10) // 10 * 10 + 3
    divisor //= 10 ** chooser.choice([0, 0, 0, 1, 2, 3])
    if chooser.random() < 0.5 or divisor % 2 == 0 or divisor % 5 == 0:
        return number(chooser, -40, 40), number(chooser, -40, 40)
    # 2 × dividend × 10^places is a few units short of a multiple of the divisor.
    places, short = chooser.choice([9, 10]), chooser.randrange(1, 40, 2)
    dividend = -short * pow(2 * 10**places, -1, divisor) % divisor
    dividend += divisor * chooser.randrange(10**10 // divisor)
    return +Decimal(dividend or 1).scaleb(chooser.randint(-9, 9)), Decimal(divisor)


def firmware_quotient(y, x):
    return pairs.rounded(pairs.quotient(pairs.pair_of(y), pairs.pair_of(x)))


SHORT_CUTS = {
    "ln": (functions.ln, logarithms.ln, for_logarithms),
    "log": (functions.log, logarithms.log, for_logarithms),
    "exp": (functions.exp, exponentials.exp, for_exp),
    "divide": (functions.divide, firmware_quotient, for_division),
    "reciprocal": (functions.reciprocal, lambda x: firmware_quotient(ONE, x), for_logarithms),
}


def differences(name, count):
    quick, exact, arguments = SHORT_CUTS[name]
    chooser = random.Random(67)
    with localcontext(WIDE):
        tried = (arguments(chooser) for _ in range(count))
        return [each for each in tried if quick(*each) != exact(*each)]


if __name__ == "__main__":
    found = {name: differences(name, 1_000_000) for name in SHORT_CUTS}
    for name, arguments in found.items():
        print(f"{name}: {len(arguments)} of 1,000,000 differ", *arguments[:5])
    sys.exit(any(found.values()))
