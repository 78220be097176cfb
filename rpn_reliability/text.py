"""Keeps a user's text harmless on a terminal and in the files that we write."""

import re
import unicodedata

_LINE_END = re.compile(r"\r\n|[\r\n]")
# Control characters, marks that reverse the direction of writing, and undecodable bytes.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def lines_of(text: str) -> list[str]:
    """Unlike `splitlines`, this counts lines as an editor does."""
    return _LINE_END.split(text)


def printable(text: str) -> str:
    """One line, with any control character spelled out instead of obeyed."""
    return _UNSAFE.sub(lambda match: ascii(match[0])[1:-1], text.replace("\t", " "))


def one_line(text: str) -> str:
    """Like `printable`, but each run of blanks and line ends becomes one blank."""
    return printable(" ".join(text.split()))


def slug(text: str) -> str:
    """A file name that is safe on any system."""
    return "-".join(re.findall(r"[a-z0-9]+", text.lower()))[:60].strip("-")


_ASCII_GROUPS = {
    "-": "─━–—−",
    "|": "│┃",
    "+": "╭╮╰╯├┤┬┴┼┌┐└┘✓",
    ">": "→▶›…",
    "<": "←",
    "^": "↑",
    "v": "↓",
    "*": "×●",
    "/": "÷",
    ".": "·",
    "~": "≈",
    "!": "✗",
    "'": "’",
    "#": "≠█",
    "a": "α",
    "g": "γ",
    "D": "Δ",
    "T": "θ",
    "l": "λ",
    "P": "Π",
    "s": "σ",
    "S": "Σ",
    "F": "Φ",
    "X": "χ",
}
_ASCII = {sign: plain for plain, signs in _ASCII_GROUPS.items() for sign in signs}


def ascii_stand_in(character: str) -> str:
    """One ASCII character to show where the terminal lacks this one."""
    if character in _ASCII:
        return _ASCII[character]
    # The plots are drawn in Braille dots, of which the first is blank.
    if "\u2800" <= character <= "\u28ff":
        return " " if character == "\u2800" else "*"
    base = unicodedata.normalize("NFKD", character)[:1]
    return base if base.isascii() else "?"
