"""Reads a formula by recursive descent, into functions that give the value of each part.

From the loosest to the tightest, the operators are the comparisons, `+ -`, `* /`, a sign, and a
power. So `-2^2` is -4, `2^3^2` is 512, and `2^-1` is a half.
"""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from decimal import Decimal, Overflow, localcontext
from itertools import pairwise

from rpn_reliability.cards.keycard.formulas import arithmetic
from rpn_reliability.cards.keycard.formulas.arithmetic import NoValueError, OutOfReachError
from rpn_reliability.cards.keycard.formulas.functions import CONSTANTS, FUNCTIONS
from rpn_reliability.errors import InputError, nearest, quoted, suggest
from rpn_reliability.wording import UNSIGNED_NUMBER, counted, thousands

MOST_CHARACTERS = 1000
MOST_DEPTH = 30
REGISTERS = {f"R{name}": name for name in "0123456789ABCDE"}
"""Each register's name in a formula, with its name on the calculator."""
NAME = re.compile(r"[^\W\d]\w*")
_NUMBER = re.compile(UNSIGNED_NUMBER)
_TOKEN = re.compile(rf"{_NUMBER.pattern}|{NAME.pattern}|\*\*|[<>=!]=|\S")
_TYPESET = str.maketrans(
    {"×": "*", "·": "*", "÷": "/", "−": "-", "–": "-", "≤": "<=", "≥": ">=", "≠": "!="}
    | {"²": "^2", "³": "^3"}
)
_INSTEAD = {
    "!": "write factorial(n)",
    "%": "write 0.05 for 5%, or mod(a, b) for a remainder",
    ",": "write numbers with a decimal point, and no commas",
    "[": "write round brackets",
    "{": "write round brackets",
    ")": "it closes no bracket",
    **dict.fromkeys(arithmetic.COMPARISONS, "a comparison belongs in if(...) or in requires"),
}

_Values = Mapping[str, Decimal]
_Part = Callable[[_Values], Decimal]


@dataclass(frozen=True)
class Formula:
    text: str
    names: tuple[str, ...]
    """The inputs and registers that it uses."""
    advice: tuple[str, ...]
    _whole: _Part = field(compare=False, repr=False)

    def value(self, figures: Mapping[str, float]) -> float:
        """Each of `names` needs a figure. A comparison gives 1 or 0.

        This raises a NoValueError if there is none, and an OutOfReachError past a limit.
        """
        try:
            with localcontext(arithmetic.LONG):
                value = self._whole({name: Decimal(repr(figures[name])) for name in self.names})
        except (NoValueError, OutOfReachError):
            raise
        except (Overflow, OverflowError):
            raise OutOfReachError("a number in it grows too large") from None
        except (ArithmeticError, ValueError):
            raise OutOfReachError("its figures are too extreme") from None
        if value != 0 and value.adjusted() >= 300:
            raise NoValueError("the value is far beyond the calculator's range")
        # This turns -0.0 into 0.0.
        return float(value) or 0.0


class _Parser:
    def __init__(self, text: str, inputs: Collection[str]) -> None:
        self._tokens: list[str] = _TOKEN.findall(text.translate(_TYPESET))
        self._place = self._depth = 0
        self._inputs = inputs
        self.names: list[str] = []
        self.advice: list[str] = []

    @property
    def _next(self) -> str:
        return self._tokens[self._place] if self._place < len(self._tokens) else ""

    def _take(self, *wanted: str) -> str:
        """If the next token is one of these, consume it and return it. Otherwise return ""."""
        token = self._next
        if token not in wanted:
            return ""
        self._place += 1
        return token

    def expect(self, closing: str) -> None:
        """`closing` must follow a whole expression, and is empty for the end of the text."""
        token = self._next
        if token == closing:
            self._place += 1
            return
        if not token:
            raise InputError("a bracket is opened and never closed")
        before = quoted(self._tokens[self._place - 1])
        if token == "(" or NAME.match(token) or _NUMBER.match(token):
            raise InputError(
                f"an operator such as * is missing between {before} and {quoted(token)}"
            )
        cure = f": {_INSTEAD[token]}" if token in _INSTEAD else ""
        raise InputError(f"{quoted(token)} cannot follow {before}{cure}")

    def comparison(self) -> _Part:
        """Read a comparison or a chain of them, such as `0 < p <= 1`."""
        sides = [self.sum()]
        tests = []
        while sign := self._take(*arithmetic.COMPARISONS):
            tests.append(arithmetic.COMPARISONS[sign])
            sides.append(self.sum())
        if not tests:
            raise InputError("a condition must compare two things, as in x > 0")

        def holds(values: _Values) -> Decimal:
            pairs = pairwise(arithmetic.settled(side(values)) for side in sides)
            return Decimal(all(test(*pair) for test, pair in zip(tests, pairs, strict=True)))

        return holds

    def sum(self) -> _Part:
        """Read an expression without a comparison."""
        return self._chain(self._product, "+", "-")

    def _product(self) -> _Part:
        return self._chain(self._signed, "*", "/")

    def _chain(self, operand: Callable[[], _Part], *signs: str) -> _Part:
        """Read operands with any of these signs between them."""
        first = operand()
        rest = []
        while sign := self._take(*signs):
            rest.append((arithmetic.OPERATORS[sign], operand()))

        def from_the_left(values: _Values) -> Decimal:
            total = first(values)
            for operate, part in rest:
                total = operate(total, part(values))
            return total

        return from_the_left if rest else first

    def _signed(self) -> _Part:
        """Every bracket, sign and power comes through here, so this is where depth is counted."""
        if self._depth > MOST_DEPTH:
            raise InputError(f"it is nested past the limit of {MOST_DEPTH} levels")
        self._depth += 1
        sign = self._take("+", "-")
        part = self._signed() if sign else self._power()
        self._depth -= 1
        return (lambda values: -part(values)) if sign == "-" else part

    def _power(self) -> _Part:
        base = self._operand()
        if not self._take("^", "**"):
            return base
        exponent = self._signed()
        return lambda values: arithmetic.power(base(values), exponent(values))

    def _operand(self) -> _Part:
        token = self._take(self._next)
        if token == "(":
            inside = self.sum()
            self.expect(")")
            return inside
        if _NUMBER.match(token):
            return _constant(_number(token))
        if NAME.match(token):
            return self._call(token) if self._take("(") else self._named(token)
        if not token:
            raise InputError("it ends where a number or a name is needed")
        cure = f": {_INSTEAD[token]}" if token in ("[", "{") else ""
        raise InputError(f"a number or a name is needed where {quoted(token)} stands{cure}")

    def _named(self, name: str) -> _Part:
        if name in self._inputs or name in REGISTERS:
            self.names.append(name)
            return lambda values: values[name]
        if name in CONSTANTS:
            return _constant(CONSTANTS[name])
        if name in FUNCTIONS:
            usage = f"{name}({FUNCTIONS[name].arguments})"
            raise InputError(f"{quoted(name)} is not among the inputs; the function is {usage}")
        hint = suggest(nearest(name, [*CONSTANTS, *REGISTERS, *self._inputs], cutoff=0.6))
        inputs = f"the inputs are {', '.join(self._inputs)}" if self._inputs else "it has no inputs"
        raise InputError(
            f"unknown name {quoted(name)}{hint}: {inputs}, and the registers are R0 to R9 and "
            "RA to RE"
        )

    def _call(self, written: str) -> _Part:
        name = written.lower()
        if name == "if":
            return self._choice()
        if name not in FUNCTIONS:
            if written in (*self._inputs, *REGISTERS, *CONSTANTS):
                raise InputError(f"an operator such as * is missing after {quoted(written)}")
            raise InputError(
                f"unknown function {quoted(written)}{suggest(nearest(name, FUNCTIONS))}"
            )
        function = FUNCTIONS[name]
        arguments = self._arguments()
        if len(arguments) not in function.counts:
            count = counted(len(arguments), "argument")
            raise InputError(f"{name} is given {count}, but it is {name}({function.arguments})")
        if function.advice:
            self.advice.append(function.advice)
        return lambda values: function.work(*(each(values) for each in arguments))

    def _arguments(self) -> list[_Part]:
        arguments = [] if self._next == ")" else [self.sum()]
        while self._take(","):
            arguments.append(self.sum())
        self.expect(")")
        return arguments

    def _choice(self) -> _Part:
        """Only the chosen branch is worked out, so the other may have no value."""
        condition = self.comparison()
        branches = self._arguments() if self._take(",") else []
        if len(branches) != 2:
            raise InputError("if takes three arguments, as in if(x > 0, x, 0)")
        if_true, if_false = branches
        return lambda values: if_true(values) if condition(values) else if_false(values)


def _constant(value: Decimal) -> _Part:
    return lambda values: value


def _number(token: str) -> Decimal:
    _, _, exponent = token.lower().partition("e")
    if len(exponent.lstrip("+-0")) > 3:
        raise InputError(f"the exponent of {quoted(token)} has more than three digits")
    return Decimal(token)


def parse(text: str, inputs: Collection[str] = (), is_condition: bool = False) -> Formula:
    """With `is_condition` the formula must be a comparison. An InputError says what is wrong."""
    if len(text) > MOST_CHARACTERS:
        raise InputError(f"it is longer than the limit of {thousands(MOST_CHARACTERS)} characters")
    if not text.strip():
        raise InputError("it is empty")
    parser = _Parser(text, inputs)
    whole = parser.comparison() if is_condition else parser.sum()
    parser.expect("")
    names = dict.fromkeys(parser.names)
    advice = dict.fromkeys(parser.advice)
    return Formula(text, tuple(names), tuple(advice), whole)
