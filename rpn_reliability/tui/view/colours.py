"""The HP-67's colours. Each is among a terminal's 256, and names its stand-in among 16."""

from typing import NamedTuple

BLACK = "#000000"
CASE = "#303030"
SHADE = "#444444"
GREY = "#808080"
SILVER = "#bcbcbc"
WHITE = "#eeeeee"
CREAM = "#ffffd7"
OLIVE = "#afaf87"
RED = "#ff0000"
GOLD = "#ffaf00"
BLUE = "#5fafd7"
BROWN = "#af5f00"
AMBER = "#d75f00"
"""For warnings, since a terminal's own yellow is often too pale to read on white."""


class KeyColours(NamedTuple):
    """The colours of a key's top, of its sloping front, and of its name."""

    top: str
    front: str
    ink: str = BLACK

    @property
    def backgrounds(self) -> tuple[str, str]:
        return self.top, self.front


FUNCTION_KEY = KeyColours(OLIVE, "#87875f")
DIGIT_KEY = KeyColours(WHITE, SILVER)
IDLE_KEY = KeyColours(SHADE, SHADE, GREY)
SHIFT_KEYS = {
    "f": KeyColours(GOLD, "#d78700"),
    "g": KeyColours(BLUE, "#0087af"),
    "h": KeyColours("#080808", "#1c1c1c", WHITE),
}

AMONG_16 = {
    **dict.fromkeys((BLACK, CASE, SHADE), "ansiblack"),
    **dict.fromkeys((GREY, *SHIFT_KEYS["h"].backgrounds), "ansibrightblack"),
    **dict.fromkeys((WHITE, SILVER, CREAM, *FUNCTION_KEY.backgrounds), "ansigray"),
    **dict.fromkeys((AMBER, *SHIFT_KEYS["f"].backgrounds), "ansiyellow"),
    **dict.fromkeys(SHIFT_KEYS["g"].backgrounds, "ansicyan"),
    RED: "ansibrightred",
    BROWN: "ansired",
}
"""The nearest of the 16 standard colours, for a terminal that has no others."""
_ACTIVE_KEYS = (FUNCTION_KEY, DIGIT_KEY, *SHIFT_KEYS.values())
FILLED = {CREAM} | {colour for key in _ACTIVE_KEYS for colour in key.backgrounds}
"""The backgrounds that are drawn in reverse where there is no colour."""
