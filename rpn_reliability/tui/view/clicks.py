"""What the mouse can ask for, and how a stretch of text is made to ask for it."""

from dataclasses import dataclass
from functools import cache

from rich.style import Style


@dataclass(frozen=True)
class Scroll:
    lines: int


@dataclass(frozen=True)
class EnterLine:
    text: str


@dataclass(frozen=True)
class FillPrompt:
    text: str


@dataclass(frozen=True)
class PressKey:
    cap: str
    """What is written on the key of the keypad."""
    shift: str = ""
    """The shift key to press first, if one of the key's legends was clicked."""


Click = Scroll | EnterLine | FillPrompt | PressKey

# A rich style can carry only plain data, so it carries a place in this list.
_CLICKS: list[Click] = []


@cache
def clickable(click: Click, style: str = "") -> Style:
    _CLICKS.append(click)
    return Style.parse(style or "none") + Style(meta={"click": len(_CLICKS) - 1})


def click_of(style: Style | None) -> Click | None:
    return _CLICKS[style.meta["click"]] if style and "click" in style.meta else None
