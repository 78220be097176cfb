"""What a number format says of a number. Every kind of workbook gives its formats as Excel's codes.

A code has up to four sections, such as `[>=9000]0"+";0`, and the number chooses one of them.
"""

import operator
import re
from collections.abc import Callable, Iterable
from enum import Enum
from typing import NamedTuple

from openpyxl.styles.numbers import BUILTIN_FORMATS

_LONGEST_CODE = 1_000
_TOKEN = re.compile(r'"[^"]*"?|\[[^\[\]]*\]|[\\_*].|General|Standard|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?) *\]")
_ELAPSED = re.compile(r"\[(h+|m+|s+)\]", re.IGNORECASE)
_COMPARISONS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "<>": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}
# East Asian and Thai formats, which a file gives only by number. Their exact look depends on
# the language, so each has here a code of the same meaning.
_LOCAL_FORMATS = {
    "yyyy-mm-dd": (27, 28, 29, 30, 31, 36, 50, 51, 52, 53, 54, 57, 58, 71, 72, 73, 74, 77, 81),
    "h:mm:ss": (32, 33, 34, 35, 55, 56, 75, 76, 78, 80),
    "[h]:mm:ss": (79,),
    "0%": (67, 68),
}
BUILT_IN = {
    **BUILTIN_FORMATS,
    **{number: code for code, numbers in _LOCAL_FORMATS.items() for number in numbers},
}


class Shown(Enum):
    NUMBER = "a plain number"
    PERCENTAGE = "a hundred times the number, with a per cent sign"
    DATE = "a date, perhaps with its time"
    CLOCK = "a time of day"
    ELAPSED = "a time that may pass 24 hours"


class Notation(NamedTuple):
    shown: Shown = Shown.NUMBER
    exceeded: bool = False
    """Whether 500 is shown as `500+` or `>500`."""
    before: bool = False
    """Whether 100 is shown as `<100`."""


class Condition(NamedTuple):
    sign: str
    bound: float

    def holds(self, number: float) -> bool:
        return _COMPARISONS[self.sign](number, self.bound)


# By the count of sections, which numbers each is for if it does not say. The last takes the rest.
_USUAL_CONDITIONS: dict[int, list[Condition | None]] = {
    1: [None],
    2: [Condition(">=", 0), None],
    3: [Condition(">", 0), Condition("<", 0), None],
}


class NumberFormat(NamedTuple):
    otherwise: Notation = Notation()
    conditional: tuple[tuple[Condition, Notation], ...] = ()

    def notation(self, number: float) -> Notation:
        for condition, notation in self.conditional:
            if condition.holds(number):
                return notation
        return self.otherwise


def number_format(code: str) -> NumberFormat:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code[:_LONGEST_CODE]):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    # The fourth section, and any with an @, is for text.
    sections = [tokens for tokens in sections[:3] if "@" not in tokens]
    if not sections:
        return NumberFormat()
    conditional = []
    otherwise = Notation()
    for tokens, usual in zip(sections, _USUAL_CONDITIONS[len(sections)], strict=True):
        # A section with no digits, such as a dash for zero, does not change the cell's kind.
        notation = _notation(tokens, _shown(tokens) or _shown(sections[0]) or Shown.NUMBER)
        if condition := _stated_condition(tokens) or usual:
            conditional.append((condition, notation))
        else:
            otherwise = notation
    return NumberFormat(otherwise, tuple(conditional))


def _stated_condition(tokens: Iterable[str]) -> Condition | None:
    for token in tokens:
        if match := _CONDITION.fullmatch(token):
            return Condition(match[1], float(match[2]))
    return None


def _is_general(token: str) -> bool:
    return token.casefold() in ("general", "standard")


def _shown(tokens: list[str]) -> Shown | None:
    if any(map(_ELAPSED.fullmatch, tokens)):
        return Shown.ELAPSED
    symbols = "".join(token for token in tokens if len(token) == 1).casefold()
    has_digits = re.search(r"[0#?]", re.sub(r"s[.,]0+", "s", symbols))
    if has_digits or any(map(_is_general, tokens)):
        return Shown.PERCENTAGE if "%" in symbols else Shown.NUMBER
    if re.search("[hs]", symbols) and "y" not in symbols:
        return Shown.CLOCK
    return Shown.DATE if re.search("[dmy]", symbols) else None


def _printed(token: str) -> str:
    """What a token adds to the cell, with a 0 for any of the number's own digits."""
    if token[0] in '"\\':
        return token[1:].removesuffix('"')
    if _is_general(token) or _ELAPSED.fullmatch(token):
        return "0"
    # Colours, conditions and padding print nothing.
    return token if len(token) == 1 else ""


def _notation(tokens: list[str], shown: Shown) -> Notation:
    text = "".join("".join(map(_printed, tokens)).split())
    # A unit may follow the plus, as in `500+ h`.
    has_plus = bool(re.search(r".\+[^\W\d_]*\.?$", text))
    exceeded = has_plus or text.startswith((">", "≥"))
    return Notation(shown, exceeded, before=text.startswith(("<", "≤")))
