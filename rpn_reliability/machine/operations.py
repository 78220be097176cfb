"""The shapes that instructions come in, and what each shape does to the stack.

An operation is a line or two of Python over `x y z t lastx`, the registers `r` and the state
`m`, which may also use the names in `execution/namespace.py`. Both the single step and the
compiled trace are built from that one text. The text must change nothing until all that can fail
has been computed, because an Error leaves the calculator as it was.
"""

from enum import Enum
from typing import NamedTuple

from rpn_reliability.machine.numeric.arithmetic import NEVER_CUT
from rpn_reliability.machine.registers import COUNT, SUM_X

LEVELS = "xyzt"
NEW = "*"


class Kind(Enum):
    PLAIN = "changes the stack, registers or modes"
    PUSH = "brings a value into x"
    TEST = "skips the next step unless a condition holds"
    ENTRY = "keys in a number"
    GOTO = "jumps to a label"
    CALL = "calls a label"
    RETURN = "ends a subroutine"
    CONTROL = "stops, pauses, or works the printer or the card reader"


class Lift(Enum):
    ENABLE = "enable"
    DISABLE = "disable"
    KEEP = "keep"

    def after(self, before: bool) -> bool:
        return before if self is Lift.KEEP else self is Lift.ENABLE


class Operation(NamedTuple):
    kind: Kind
    source: str = ""
    lift: Lift = Lift.ENABLE
    condition: str = ""
    takes: int = 0
    """How many levels of the stack, from x up, it computes with, stores or tests."""
    leaves: str = LEVELS
    """What x, y, z and t hold afterwards: each is an old level's name, or NEW."""
    saves_last_x: bool = False
    adds: bool = False
    """Whether it adds or subtracts, so that its operands' absolute errors carry over."""
    takes_registers: range = range(0)
    """The registers from which it computes what goes into the stack."""
    ends_entry: bool = True
    """If not, a number that is being keyed goes on after it."""

    def statements(self, lift: bool) -> str:
        return pushed(self.source, lift) if self.kind is Kind.PUSH else self.source

    def stack_after(self, lift: bool) -> str:
        """Like `leaves`, but allowing for stack lift."""
        return after_push(lift) if self.kind is Kind.PUSH else self.leaves


def after_push(lift: bool) -> str:
    """This is what the stack's levels hold after a new value has come into x."""
    return f"{NEW}xyz" if lift else f"{NEW}yzt"


def pushed(value: str, lift: bool) -> str:
    """This source brings a value into x."""
    return f"v = {value}; t = z; z = y; y = x; x = v" if lift else f"x = {value}"


def plain(source: str, lift: Lift = Lift.ENABLE) -> Operation:
    """The stack stays as it is."""
    return Operation(Kind.PLAIN, source, lift)


def push(value: str) -> Operation:
    return Operation(Kind.PUSH, value)


def rearranged(levels: str, lift: Lift = Lift.ENABLE) -> Operation:
    """Moves the stack's levels: "yxzt" exchanges x and y."""
    moves = [(new, old) for new, old in zip(LEVELS, levels, strict=True) if new != old]
    targets, sources = (", ".join(names) for names in zip(*moves, strict=True))
    return Operation(Kind.PLAIN, f"{targets} = {sources}", lift, leaves=levels)


def store(address: str) -> Operation:
    return Operation(Kind.PLAIN, f"r[{address}] = x", takes=1)


def replaces_x(source: str, takes: int, lift: Lift = Lift.ENABLE) -> Operation:
    """Puts another value in x without saving the old one in LAST X."""
    return Operation(Kind.PLAIN, source, lift, takes=takes, leaves=f"{NEW}yzt")


def _function(source: str, takes: int, leaves: str, lift: Lift = Lift.ENABLE) -> Operation:
    return Operation(Kind.PLAIN, source, lift, takes=takes, leaves=leaves, saves_last_x=True)


def unary(value: str, lift: Lift = Lift.ENABLE, takes: int = 1) -> Operation:
    """Replaces x and keeps the rest of the stack."""
    return _function(f"x, lastx = {value}, x", takes, f"{NEW}yzt", lift)


def binary(value: str) -> Operation:
    """The value replaces x and y, and the stack drops."""
    return _function(f"x, lastx = {value}, x; y, z = z, t", 2, f"{NEW}ztt")


def paired(values: str, takes: int = 2) -> Operation:
    return _function(f"(x, y), lastx = ({values}), x", takes, f"{NEW}{NEW}zt")


def from_sums(values: str) -> Operation:
    """Values from the statistics registers replace x and y."""
    return paired(values, takes=0)._replace(takes_registers=range(SUM_X, COUNT + 1))


def setting(name: str, value: str, lift: Lift = Lift.KEEP) -> Operation:
    return plain(f"m.{name} = {value}", lift)


def test(condition: str, first: str = "", takes: int = 0) -> Operation:
    """The next step is skipped unless the condition holds."""
    return Operation(Kind.TEST, first, condition=condition, takes=takes)


def control(lift: Lift = Lift.ENABLE) -> Operation:
    """The runner does such an operation by itself, as it does stopping and printing."""
    return Operation(Kind.CONTROL, lift=lift)


def within_entry(operation: Operation) -> Operation:
    return operation._replace(lift=Lift.KEEP, ends_entry=False)


def arithmetic(a: str, sign: str, b: str) -> str:
    """The expression for `a sign b`.

    A trace, which is `strict`, saves the call where `divide` or `add` would do nothing special.
    """
    if sign == "*":
        return f"{a} * {b}"
    if sign == "/":
        return f"({a} / {b} if strict and to_seven_digits({b}) == {b} else divide({a}, {b}))"
    uncut = f"strict and -{NEVER_CUT} <= {a}.adjusted() - {b}.adjusted() <= {NEVER_CUT}"
    # The adder's cut can change the rounding only where magnitudes are subtracted.
    alike = f"{a}.is_signed() is {b}.is_signed()"
    if sign == "+":
        return f"({a} + {b} if {alike} or {uncut} else add({a}, {b}))"
    return f"({a} - {b} if {uncut} or not {alike} else add({a}, -{b}))"


def stack_arithmetic(sign: str) -> Operation:
    return binary(arithmetic("y", sign, "x"))._replace(adds=sign in "+-")


def storage_arithmetic(address: str, sign: str) -> Operation:
    result = arithmetic("v", sign, "x")
    source = f"n = {address}; v = r[n]; v = {result}; r[n] = v if strict else storable(v)"
    return Operation(Kind.PLAIN, source, takes=1, adds=sign in "+-")


def counter(address: str, sign: str) -> Operation:
    """ISZ and DSZ. Above 1 the adder has nothing to cut that could matter."""
    result = f"v {sign} ONE if v > ONE else {arithmetic('v', sign, 'ONE')}"
    return test("v >= ONE or v <= MINUS_ONE", f"v = r[{address}]; r[{address}] = v = {result}")
