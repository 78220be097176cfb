"""What to type in place of a number with something attached, such as `90%` or `150h`."""

import re
from decimal import Decimal

from rpn_reliability.machine.keyboard.keys import LABEL_KEYS
from rpn_reliability.machine.keyboard.spellings import find_instruction, squeezed
from rpn_reliability.wording import MANTISSA

_NUMBER = rf"[-+]?{MANTISSA}(?:[eE][-+]?[0-9]{{1,2}}(?![0-9]))?"
_WITH_SUFFIX = re.compile(rf"({_NUMBER})([^0-9.,][^0-9]*)")
_SUM = re.compile(rf"({_NUMBER})([-+*/x^])({_NUMBER})=?")
_POWER_OF_TEN = re.compile(rf"([-+]?{MANTISSA})?(?:[eE]|[x*]10\^|^10\^(?=-))([-+]?[0-9]{{1,2}})")
_MONEY = re.compile(rf"[$€£¥]({_NUMBER})")
_UNIT = re.compile(
    r"(?i)/?(h|(hr|hour|sec|second|min|minute|day|week|month|yr|year|cycle|km|mile)s?|cc|mm)"
)
# Leaving out one of these would change the number, so the advice gives its power of ten.
_SCALES = {"%": -2, "percent": -2, "pct": -2, "‰": -3, "ppm": -6, "fit": -9, "fits": -9, "k": 3}


def _in_full(number: str, power: int) -> str:
    value = Decimal(number).scaleb(power).normalize()
    if -4 <= value.adjusted() < 10:
        return re.sub(r"^(-?)0\.", r"\1.", f"{value:f}")
    return f"{value:e}".replace("e+", "e")


def _for_suffix(number: str, suffix: str) -> str | None:
    if power := _SCALES.get(suffix.lower()):
        return f"type {_in_full(number, power)} for {number} {suffix}".replace(" %", "%")
    if _UNIT.fullmatch(suffix):
        return f"type {number} without its unit, and keep to one unit throughout"
    if suffix in tuple(LABEL_KEYS) or find_instruction(suffix):
        return f"type a number without a unit, and put a space before a key: {number} {suffix}"
    is_mistyped_key = suffix[0] in "/^"
    return None if is_mistyped_key else "type the number in full, without a unit"


def _for_exponent(word: str, before: str, after: str) -> str | None:
    """For a number that spaces have parted from its exponent, or that has a power of ten."""
    if word[-1:] in "eE-+" and word[:1] not in "eE":
        word += after
    parts = _POWER_OF_TEN.fullmatch(word)
    if parts is None:
        return None
    mantissa, exponent = parts.groups()
    if mantissa is None:
        mantissa = before if re.fullmatch(rf"[-+]?{MANTISSA}", before) else "1"
    return f"type a number and its exponent as one word, as in {mantissa}e{exponent}"


def number_advice(word: str, before: str = "", after: str = "") -> str | None:
    """There is advice only for a sum, an exponent, a unit, or a number with something attached."""
    word = squeezed(word)
    if advice := _for_exponent(word, before, squeezed(after)):
        return advice
    if written := _SUM.fullmatch(word):
        left, sign, right = written.groups()
        # cmd.exe drops a bare ^ without a word.
        key = "pow" if sign == "^" else sign
        return f"type the numbers first and then the key, as in {left} {right} {key}"
    if money := _MONEY.fullmatch(word):
        return f"type {money[1]} without the currency"
    if attached := _WITH_SUFFIX.fullmatch(word):
        return _for_suffix(attached[1], attached[2])
    if re.fullmatch(_NUMBER, before) and (word.lower() in _SCALES or _UNIT.fullmatch(word)):
        return _for_suffix(before, word)
    return None
