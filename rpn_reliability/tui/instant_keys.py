"""Instant mode: which key of the terminal is which of the calculator's 35."""

from rpn_reliability.machine.keyboard.keypad import Clicks, after_click
from rpn_reliability.machine.keyboard.keys import Key

LETTERS = {
    "m": "Σ+",
    "t": "GTO",
    "p": "DSP",
    "i": "(i)",
    "w": "SST",
    "s": "STO",
    "r": "RCL",
    "n": "CHS",
    "x": "EEX",
}
CAP_OF = (
    {character: character for character in "0123456789.+-ABCDEabcdefgh"}
    | {"*": "×", "/": "÷", ",": ".", " ": "R/S", "enter": "ENTER", "backspace": "CLX"}
    | LETTERS
)
"""For each keystroke, the cap of the calculator's key, which is the name printed on it."""
SHOWN_LETTERS = {cap: letter for letter, cap in LETTERS.items()}
SHOWN_LETTERS |= {"R/S": "space", "CLX": "Bksp", "×": "*", "÷": "/"}
REMINDER = "s STO  r RCL  n CHS  x EEX  space R/S  ? all keys  :help  F9 leaves"


def after_keystroke(waiting: Clicks, character: str) -> tuple[Key | None, Clicks]:
    """The key that the keystroke completes, or else the prefixes that still wait.

    Alone, a small a is the card's key a, as in its instructions. After a prefix it is A.
    """
    cap = CAP_OF[character]
    if cap in tuple("abcde"):
        return after_click(waiting or ("f",), cap.upper())
    return after_click(waiting, cap)
