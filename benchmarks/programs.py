"""Programs on the machine, against a plain decimal loop"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from decimal import Decimal, localcontext
from functools import partial
from typing import NamedTuple

from benchmarks.timing import Row, best_times
from rpn_reliability import StepLimitError
from rpn_reliability.machine.audit.shadow import begin_audit
from rpn_reliability.machine.core import Machine
from rpn_reliability.machine.instructions import BY_NAME
from rpn_reliability.machine.keyboard.words import read_keys
from rpn_reliability.machine.numeric.arithmetic import plain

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
QUEENS = (
    "LBL A, STO A, 0, STO 0, STO B, LBL 1, RCL B, 1, +, STO B, STO I, 0, STO (i), LBL 2, RCL B, "
    "STO I, 1, STO+ (i), RCL A, RCL (i), x>y?, GTO 4, STO C, LBL 3, DSZ I, GTO 5, RCL A, RCL B, "
    "x!=y?, GTO 1, 1, STO+ 0, GTO 2, LBL 5, RCL (i), RCL C, -, x=0?, GTO 2, ABS, RCL B, RCL I, -, "
    "x=y?, GTO 2, GTO 3, LBL 4, RCL B, 1, -, STO B, x!=0?, GTO 2, RCL 0, RTN"
)
SAVAGE = "LBL A, RAD, STO I, 1, LBL 1, x^2, SQRT, LN, e^x, ATAN, TAN, 1, +, DSZ I, GTO 1, RTN"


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


class Case(NamedTuple):
    name: str
    listing: str
    n: int
    steps: int
    answer: str
    baseline: Callable[[], None]
    limit: float
    audit_limit: float


def _plainly(loop: Callable[[Decimal], Decimal], n: int) -> Callable[[], None]:
    def work() -> None:
        with localcontext(prec=10):
            loop(Decimal(n))

    return work


_SERIES_LOOP = _plainly(plain_series, 100_000)
_HAZARD_LOOP = _plainly(plain_hazard, 20_000)
_PRIMES = Case("primes", PRIMES, 5_000, 664_793, "669", _SERIES_LOOP, 1.6, 4.2)
# Nobody waits for `series` or for an audit, so those limits are there only to catch a slowdown.
CASES = (
    Case("series", SERIES, 100_000, 700_005, "1.644924067", _SERIES_LOOP, 2.7, 5.5),
    _PRIMES,
    Case("queens", QUEENS, 8, 734_084, "92", _SERIES_LOOP, 2.2, 3.3),
    Case("savage", SAVAGE, 2_499, 27_493, "2499.976567", _SERIES_LOOP, 3.5, 6),
    Case("hazard", HAZARD, 20_000, 240_006, "109274.7102", _HAZARD_LOOP, 0.8, 6),
)
_SLICE = 25_000


def _loaded(case: Case) -> Machine:
    machine = Machine()
    machine.load_program(bytes(BY_NAME[name].code for name in case.listing.split(", ")))
    return machine


def _whole(case: Case, breakpoints: tuple[int, ...] = ()) -> None:
    machine = _loaded(case)
    machine.runner.breakpoints.update(breakpoints)
    machine.enter(read_keys(f"{case.n} A"))
    assert (plain(machine.state.x), machine.runner.steps_run) == (case.answer, case.steps)


def _step_by_step(case: Case, audited: bool) -> None:
    """Run the first steps singly, as --trace does or as the audit does."""
    machine = _loaded(case)
    if audited:
        begin_audit(machine.state)
    else:
        machine.runner.after_step = lambda *_: None
    with suppress(StepLimitError):
        machine.enter(read_keys(f"{case.n} A"), _SLICE)


def measure() -> Iterator[Row]:
    for case in CASES:
        ours, base = best_times(15, partial(_whole, case), case.baseline)
        speed = f"{case.steps / ours / 1e6:.1f} million steps a second"
        yield Row(case.name, ours / base, case.limit, speed)
    watched, free = best_times(7, partial(_whole, _PRIMES, (200,)), partial(_whole, _PRIMES))
    yield Row("primes with a breakpoint, over without", watched / free, 1.5, "")
    for case in CASES:
        audited, stepped = best_times(
            3, *(partial(_step_by_step, case, on) for on in (True, False))
        )
        speed = f"{_SLICE / audited / 1e6:.2f} million steps a second"
        yield Row(f"{case.name} audited, over stepped", audited / stepped, case.audit_limit, speed)
