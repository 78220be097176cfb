"""The HP-67's colours. Each is among a terminal's 256, and names its stand-in among 16."""

from typing import NamedTuple

BLACK, CASE, SHADE, GREY, SILVER = "#000000", "#303030", "#444444", "#808080", "#bcbcbc"
WHITE, CREAM, OLIVE = "#eeeeee", "#ffffd7", "#afaf87"
RED, GOLD, BLUE, BROWN = "#ff0000", "#ffaf00", "#5fafd7", "#af5f00"
AMBER = "#d75f00"
"""For warnings, since a terminal's own yellow is often too pale to read on white."""


class Plastic(NamedTuple):
    """The colours of a key's top, of its sloping front, and of its name."""

    top: str
    front: str
    ink: str = BLACK


FUNCTION_KEY = Plastic(OLIVE, "#87875f")
DIGIT_KEY = Plastic(WHITE, SILVER)
IDLE_KEY = Plastic(SHADE, SHADE, GREY)
SHIFT_KEYS = {
    "f": Plastic(GOLD, "#d78700"),
    "g": Plastic(BLUE, "#0087af"),
    "h": Plastic("#080808", "#1c1c1c", WHITE),
}

AMONG_16 = {
    **dict.fromkeys((BLACK, CASE, SHADE), "ansiblack"),
    **dict.fromkeys((GREY, *SHIFT_KEYS["h"][:2]), "ansibrightblack"),
    **dict.fromkeys((WHITE, SILVER, CREAM, *FUNCTION_KEY[:2]), "ansigray"),
    **dict.fromkeys((AMBER, *SHIFT_KEYS["f"][:2]), "ansiyellow"),
    **dict.fromkeys(SHIFT_KEYS["g"][:2], "ansicyan"),
    RED: "ansibrightred",
    BROWN: "ansired",
}
FILLED = {
    colour for key in (FUNCTION_KEY, DIGIT_KEY, *SHIFT_KEYS.values()) for colour in key[:2]
} | {CREAM}
"""The backgrounds that are drawn in reverse where there is no colour."""
