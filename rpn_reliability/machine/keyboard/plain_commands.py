"""The words that people type for help or to leave, where a line of keys is expected."""

from typing import NamedTuple

HELP, QUIT = "help", "quit"
HELP_WORDS = ("help", "?", "-h", "--help", "/?")
_QUIT_WORDS = ("quit", "exit")


class PlainCommand(NamedTuple):
    name: str
    topic: str = ""


def plain_command(line: str) -> PlainCommand | None:
    first, *rest = line.split() or [""]
    word = first.lower().removeprefix(":")
    if word in HELP_WORDS:
        return PlainCommand(HELP, " ".join(rest))
    return PlainCommand(QUIT) if word in _QUIT_WORDS and not rest else None
