"""The HP-67's 35 keys, and what a run of them means.

A key is known by its cap, the name on its top. The meanings come from the key codes in the
instruction table, which give the row and then the column.
"""

from functools import cache

from rpn_reliability.machine.instructions import BY_CODE, BY_NAME
from rpn_reliability.machine.keyboard.keys import Control, GoToStep, Key, LabelKey
from rpn_reliability.machine.state import following

ROWS = (
    "A B C D E",
    "Σ+ GTO DSP (i) SST",
    "f g STO RCL h",
    "ENTER CHS EEX CLX",
    "- 7 8 9",
    "+ 4 5 6",
    "× 1 2 3",
    "÷ 0 . R/S",
)
CAPS = {
    f"{row}{column}": cap
    for row, caps in enumerate(ROWS, 1)
    for column, cap in enumerate(caps.split(), 1)
}
_TO_A_STEP = ("GTO", ".")

Clicks = tuple[str, ...]
"""The caps of some keys, in the order pressed."""


@cache
def meanings() -> dict[Clicks, Key]:
    """Each key is listed under the caps that are pressed for it."""
    # The code of a digit is the digit, and not its place.
    known: dict[Clicks, Key] = {
        tuple(CAPS.get(code, code[1]) for code in each.hp67_keys.split()): each
        for each in BY_CODE.values()
    }
    for label in "ABCDE":
        known |= {(label,): LabelKey(label), ("f", label): LabelKey(label.lower())}
    return known | {
        ("(i)",): BY_NAME["RCL (i)"],
        ("SST",): Control.SST,
        ("h", "SST"): Control.BST,
        ("h", "CLX"): Control.DEL,
        ("f", "CLX"): Control.CLPRGM,
    }


def leading_on(clicks: Clicks) -> list[Key]:
    """The caps of these keys begin with the clicks."""
    return [key for keys, key in meanings().items() if keys[: len(clicks)] == clicks]


def can_follow(clicks: Clicks, cap: str) -> bool:
    if clicks[:2] == _TO_A_STEP:
        return cap.isdigit()
    return (*clicks, cap) == _TO_A_STEP or bool(leading_on((*clicks, cap)))


def after_click(clicks: Clicks, cap: str) -> tuple[Key | None, Clicks]:
    """The result is the key that the caps now make, or else the caps that wait for more."""
    if clicks == ("GTO", "f") and cap not in tuple("ABCDE"):
        clicks = ("f",)
    elif clicks[:1] == ("STO",) and cap == "÷":
        clicks = ("STO",)
    elif clicks[:2] == _TO_A_STEP and cap == ".":
        clicks = ("GTO",)
    clicks = (*clicks, cap)
    digits = "".join(clicks[2:])
    if clicks[:2] == _TO_A_STEP and (digits.isdigit() or not digits):
        if len(digits) < 3:
            return None, clicks
        step = int(digits)
        # A number past the last step wraps round.
        return GoToStep(following(step - 1) if step else 0), ()
    if clicks in meanings():
        return meanings()[clicks], ()
    # A key that cannot follow its prefix cancels the prefix and acts alone.
    return (None, clicks) if leading_on(clicks) else after_click((), cap)
