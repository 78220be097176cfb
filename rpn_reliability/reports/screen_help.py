"""The help topic that explains each word on the screen."""

from typing import NamedTuple

from rich.console import RenderableType

from rpn_reliability.reports.card_pages import KEY_STYLE, grid


class _Entry(NamedTuple):
    heading: str
    topics: tuple[str, ...]
    """The words after `help` that lead to it."""
    text: str


_ENTRIES = (
    _Entry(
        "Lines",
        ("line", "notebook"),
        "What you typed for this problem, with its results. :fix 2 changes line 2 and works the "
        "rest again, :drop 2 takes it out, and :new starts afresh. PgUp scrolls back.",
    ),
    _Entry(
        "Stack",
        ("stack", "y", "z", "t", "t/z/y/x"),
        "The last four numbers. X is on the display, and each new number pushes the others up to "
        "Y, Z and T. LSTX is what X was before the last calculation.",
    ),
    _Entry("Registers", ("register", "memory"), "The 26 memories. A card keeps its data in them."),
    _Entry(
        "Tape MAN",
        ("tape", "tape man", "man", "norm", "trace"),
        "What the HP-97's printer would print. MAN prints only on request. :tape NORM adds your "
        "keys, :tape TRACE every result too, and :tape FILE saves it. PRINT PRGM lists steps.",
    ),
    _Entry(
        "Program",
        ("program", "step"),
        "The card's steps: recorded key presses, numbered from 001. ▶ marks the current one. You "
        "need not read them to use a card.",
    ),
    _Entry(
        "Label",
        ("label",),
        "A named place in a program. The key B runs from label B (LBL B), which is also written "
        "GSB B. An Error at GSB b means that there is no label b: b and B are different keys.",
    ),
    _Entry("R/S", (), "Run/stop, a key (F8). It goes on to a card's next answer."),
    _Entry("RUN, PRGM", ("mode",), "In RUN, keys act at once. In PRGM they are recorded as steps."),
    _Entry("DEG, FIX 2", (), "Angles are in degrees, and two decimals show. DSP 4 shows four."),
    _Entry(
        "flags",
        ("flag",),
        "Four switches, 0 to 3, that programs test. A digit shows that one is on. Typing any "
        "number turns 3 on, which does no harm.",
    ),
)


def screen_help(topic: str) -> RenderableType | None:
    """Explain all the words on the screen, and the topic first.

    Gives None if the topic is neither "screen" nor one of those words.
    """
    word = topic.lower().removesuffix("s")
    asked = [entry for entry in _ENTRIES if word in entry.topics]
    if not asked and word != "screen":
        return None
    entries = asked + [entry for entry in _ENTRIES if entry not in asked]
    return grid(((entry.heading, entry.text) for entry in entries), KEY_STYLE)
