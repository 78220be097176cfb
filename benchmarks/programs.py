"""Programs through Calculator, against the same work as a plain decimal loop"""

from collections.abc import Callable, Iterator
from decimal import Decimal, localcontext

from benchmarks.timing import Row, best_times
from rpn_reliability import Calculator

SERIES = "LBL A, STO I, 0, STO 0, LBL 1, RCL I, x^2, 1/x, STO+ 0, DSZ I, GTO 1, RCL 0, RTN"
HAZARD = (
    "LBL A, STO I, STO 1, 0, STO 0, LBL 1, RCL I, RCL 1, /, CHS, e^x, RCL I, LN, *, STO+ 0, "
    "DSZ I, GTO 1, RCL 0, RTN"
)
PRIMES = (
    "LBL A, STO 1, 0, STO 0, LBL 1, GSB 2, STO+ 0, 1, STO- 1, RCL 1, 1, x!=y?, GTO 1, RCL 0, RTN, "
    "LBL 2, 1, STO 2, LBL 3, 1, STO+ 2, RCL 1, RCL 2, x^2, x>y?, GTO 4, RCL 1, RCL 2, /, FRAC, "
    "x!=0?, GTO 3, RTN, LBL 4, 1, RTN"
)


def plain_series(n: Decimal) -> Decimal:
    s, i = Decimal(0), n
    while i:
        s += 1 / (i * i)
        i -= 1
    return s


def plain_hazard(n: Decimal) -> Decimal:
    s, i = Decimal(0), n
    while i:
        s += (-(i / n)).exp() * i.ln()
        i -= 1
    return s


def plain_primes(n: Decimal) -> Decimal:
    count = Decimal(0)
    while n > 1:
        divisor = Decimal(2)
        while divisor * divisor <= n and (n / divisor) % 1:
            divisor += 1
        count += divisor * divisor > n
        n -= 1
    return count


CASES = (
    ("series", SERIES, 100_000, 700_005, "1.644924067", plain_series, 10),
    ("hazard", HAZARD, 20_000, 240_006, "109274.7102", plain_hazard, 0.7),
    ("primes", PRIMES, 5_000, 664_793, "669", plain_primes, None),
)


def _on_calculator(listing: str, n: int, answer: str) -> Callable[[], None]:
    def work() -> None:
        calculator = Calculator()
        calculator.load_listing(listing.replace(", ", "\n"))
        calculator.press(f"{n} A")
        assert calculator.snapshot()["x"] == answer

    return work


def _plainly(loop: Callable[[Decimal], Decimal], n: int) -> Callable[[], None]:
    def work() -> None:
        with localcontext(prec=10):
            loop(Decimal(n))

    return work


def measure() -> Iterator[Row]:
    for name, listing, n, steps, answer, loop, limit in CASES:
        ours, plain = best_times(7, _on_calculator(listing, n, answer), _plainly(loop, n))
        yield Row(name, ours / plain, limit, f"{steps / ours / 1e6:.1f} million steps a second")
