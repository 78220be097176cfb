"""Reads a line of typed words as keys."""

import re
from collections.abc import Iterator
from decimal import Decimal
from functools import reduce

from rpn_reliability.errors import InputError, quoted, suggest
from rpn_reliability.machine.entry import Entry
from rpn_reliability.machine.instructions import BY_NAME
from rpn_reliability.machine.keyboard.keypad import CAPS, Clicks, leading_on, meanings
from rpn_reliability.machine.keyboard.keys import (
    LABEL_KEYS,
    GoToStep,
    Key,
    LabelKey,
    Word,
    key_name,
)
from rpn_reliability.machine.keyboard.number_advice import number_advice
from rpn_reliability.machine.keyboard.spellings import (
    find_control,
    find_instruction,
    find_shifted,
    nearest_names,
    squeezed,
    takes_operand,
)
from rpn_reliability.machine.numeric.arithmetic import EXACT, WIDE, clamp, plain
from rpn_reliability.machine.state import STEPS
from rpn_reliability.wording import MANTISSA

SHIFTS = ("f", "g", "h")
FILE_WORD = re.compile(r"""(?<!\S)@((?:"[^"]*"|'[^']*'|\[[^]]*]|\S)*)""")
_NUMBER = re.compile(rf"([-+]?)({MANTISSA}|\.)(?:[eE]([-+]?)([0-9]+))?")
_GROUPED_NUMBER = re.compile(r"[-+]?[0-9.]*[0-9]?([,'’_\s][0-9.]+)+([eE][-+]?[0-9]+)?")
_STEP_JUMP = re.compile(r"(?i)go?to\.([0-9]{1,3})")
# A no-break or thin space between digits groups them; it must not part two numbers.
_WORD = re.compile(r"\[[^\[\]]*\]|(?:[^\s\[\]]|(?<=[0-9])[\u00a0\u2009\u202f](?=[0-9]))+|\S")
_CAP_OF = {cap.upper(): cap for cap in CAPS.values()} | {"SUM+": "Σ+", "*": "×", "/": "÷"}
_LONGEST_NAME = 5
LONGEST_WORD = 200


class UnknownWordError(InputError):
    """A word is neither a key nor an attempt at a number."""

    word = ""


def number_keys(text: str) -> list[str] | None:
    """A text that is no number gives None."""
    match = _NUMBER.fullmatch(squeezed(text)) if len(text.split()) == 1 else None
    if match is None or (match[2] == "." and text != "."):
        return None
    sign, mantissa, exponent_sign, exponent = match.groups()
    keys = list(mantissa)
    if sign == "-":
        keys.append("CHS")
    if exponent and mantissa.strip("0."):
        keys += ["EEX", *exponent]
        if exponent_sign == "-":
            keys.append("CHS")
    return keys


def misreading(word: Word) -> str | None:
    """There is a warning if keying the word digit by digit makes another number of it."""
    keys = number_keys(word.text) if word.is_number and len(word.text) > 3 else None
    if keys is None:
        return None
    keyed = clamp(reduce(Entry.keyed, keys, Entry()).value)
    try:
        meant = WIDE.create_decimal(squeezed(word.text))
    except ArithmeticError:
        meant = Decimal("Infinity")
    if not meant.is_finite() or clamp(meant) != meant:
        return f"{quoted(word.text)} is beyond the calculator's range of 1e-99 to 9.999999999e99"
    # Losing digits after the tenth significant one is what anyone expects.
    if EXACT.subtract(meant, keyed).copy_abs() <= meant.copy_abs().scaleb(-8, EXACT):
        return None
    better = f"{meant.normalize(WIDE):e}".replace("e+", "e")
    return (
        f"{quoted(word.text)} keys in as {plain(keyed)}, since only ten digits count: use {better}"
    )


def _without_operator(word: str) -> list[str]:
    """Part a number from an arithmetic key that follows it closely, as in 3+."""
    if word[-1] in "+-*/×÷−" and word[:-1] != "." and number_keys(word[:-1]):
        return [word[:-1], word[-1]]
    return [word]


def _split(line: str) -> list[str]:
    """The words, without the commas and semicolons that the book puts between keys."""
    words = [word.rstrip(",;") for word in _WORD.findall(line)]
    longest = max(words, key=len, default="")
    if len(longest) > LONGEST_WORD:
        raise InputError(f"{quoted(longest)} is longer than the limit of {LONGEST_WORD} characters")
    parts = []
    for word in filter(None, words):
        parts += _without_operator(word)
    return parts


def _named_key(text: str) -> Key | None:
    if text in tuple(LABEL_KEYS):
        return LabelKey(text)
    if jump := _STEP_JUMP.fullmatch(squeezed(text)):
        if int(jump[1]) > STEPS:
            raise InputError(f"{quoted(text)}: the last step is {STEPS}")
        return GoToStep(int(jump[1]))
    return find_control(text) or find_instruction(text)


def _compound(words: list[str]) -> tuple[Word, int] | None:
    """A name of several words, such as STO + 7, and how many words it takes."""
    for count in range(min(_LONGEST_NAME, len(words)), 1, -1):
        text = " ".join(words[:count])
        if (key := _named_key(text)) is not None:
            return Word(text, (key,)), count
    return None


def _refusal(words: list[str], before: str) -> InputError:
    word = words[0]
    if _GROUPED_NUMBER.fullmatch(word.replace("−", "-").removesuffix("%")):
        return InputError(
            f"{quoted(word)} is not a number here: write a decimal point and no grouping marks, "
            "as in 1234.5 or 0.95"
        )
    if advice := number_advice(word, before, "".join(words[1:2])):
        return InputError(f"unknown key {quoted(word)}: {advice}")
    if takes_operand(word):
        word = " ".join(words[:2])
        if len(words) == 1:
            return InputError(f"{quoted(word)} needs a register, label or digit after it")
    error = UnknownWordError(f"unknown key {quoted(word)}{suggest(nearest_names(word))}")
    error.word = word
    return error


def _on_keypad(words: list[str]) -> tuple[Word, int] | None:
    """A shift key and the caps that follow it, such as f 9, and how many words that takes."""
    clicks: Clicks = (words[0].lower(),)
    for count, word in enumerate(words[1:], 2):
        key = _named_key(word)
        clicks += (_CAP_OF.get(key_name(key) if key else word.upper(), word),)
        if clicks in meanings():
            return Word(" ".join(words[:count]), (meanings()[clicks],)), count
    if len(clicks) == 1 or not leading_on(clicks[:2]):
        return None
    prefix = " ".join(words[:2])
    digits = number_keys(words[2]) if len(words) > 2 else None
    is_before_number = digits and (*clicks[:2], digits[0]) in meanings()
    if len(words) == 2 or is_before_number:
        raise InputError(f"{quoted(prefix)} is a prefix, and must be followed by one key")
    # A key that cannot follow the prefix cancels it, and is then a word of its own.
    return Word(prefix, ()), 2


def _shifted_word(ahead: list[str], words: list[str], before: str) -> tuple[Word, int]:
    """A shift key and what follows it: a cap as on the keypad, or the name of a function."""
    shift = words[0].lower()
    on_keypad = _on_keypad(words)
    named = _compound(words[1:]) if len(words) > 1 and takes_operand(words[1]) else None
    # In h STO I, the name is whole and the shift only says where to find it.
    if on_keypad and not (named and named[0].keys[0] in leading_on((shift,))):
        return on_keypad
    if len(words) == 1 or words[1].lower() in SHIFTS or number_keys(words[1]):
        if advice := number_advice(words[0], before):
            raise InputError(f"{quoted(words[0])} is a shift key here, not a unit: {advice}")
        raise InputError(f"{quoted(words[0])} must be followed by one key, as in f A, f 7 or f LN")
    shifted, count = _next_word(ahead[1:])
    if shift == "f" and isinstance(shifted.keys[0], LabelKey):
        shifted = Word(f"{words[0]} {shifted.text}", (LabelKey(shifted.text[-1].lower()),))
    elif (meant := find_shifted(shift, shifted.text)) and meant is not shifted.keys[0]:
        shifted = Word(f"{words[0]} {shifted.text}", (meant,))
    return shifted, count + 1


def _next_word(ahead: list[str], before: str = "") -> tuple[Word, int]:
    words = [word[1:-1].strip() if word[0] + word[-1] == "[]" else word for word in ahead]
    first = words[0]
    if not first:
        raise InputError("empty brackets name no key")
    # In brackets a digit is one key, so [1][0] is ten.
    is_one_key = len(first) == 1 and ahead[0] != first
    keys = number_keys(first)
    if keys and not is_one_key:
        return Word(first, tuple(BY_NAME[key] for key in keys), is_number=True), 1
    if first.lower() in SHIFTS:
        return _shifted_word(ahead, words, before)
    if first not in BY_NAME and takes_operand(first) and (compound := _compound(words)):
        return compound
    if (key := _named_key(first)) is not None:
        return Word(first, (key,)), 1
    raise _refusal(words, before)


def read_keys(line: str) -> list[Word]:
    """The first bad word raises an InputError that names it."""
    texts = _split(line)
    words: list[Word] = []
    position = 0
    while position < len(texts):
        before = words[-1].text if words else ""
        word, count = _next_word(texts[position : position + _LONGEST_NAME + 1], before)
        words.append(word)
        position += count
    return words


def read_leniently(line: str) -> Iterator[Word | str]:
    """A word that is no key, or that would key in as some other number, comes as its text."""
    texts = _split(" ".join(word[:LONGEST_WORD] for word in _WORD.findall(line)))
    position = 0
    while position < len(texts):
        try:
            word, count = _next_word(texts[position : position + _LONGEST_NAME + 1])
        except InputError:
            yield texts[position]
            position += 1
        else:
            yield word.text if misreading(word) else word
            position += count
