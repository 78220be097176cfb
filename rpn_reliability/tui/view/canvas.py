"""Shows rich's lines of text in a prompt_toolkit window, and reports clicks on them."""

import io
from collections.abc import Callable
from functools import cache

from prompt_toolkit.application import get_app
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.layout import UIContent, UIControl
from prompt_toolkit.mouse_events import MouseEvent, MouseEventType
from prompt_toolkit.output import ColorDepth
from rich.cells import cell_len
from rich.console import Console
from rich.segment import Segment
from rich.style import Style
from rich.text import Text

from rpn_reliability.text import ascii_stand_in
from rpn_reliability.tui.view import colours
from rpn_reliability.tui.view.clicks import Click, Scroll, click_of

_WHEEL = {MouseEventType.SCROLL_UP: Scroll(-3), MouseEventType.SCROLL_DOWN: Scroll(3)}


def in_ascii(text: str) -> str:
    """The text with ASCII signs in place of all others. It takes the same number of cells."""
    if text.isascii():
        return text
    return "".join(c if c.isascii() else ascii_stand_in(c) * cell_len(c) for c in text)


def _colour(name: str, depth: ColorDepth) -> str:
    """prompt_toolkit's name for one of rich's colours."""
    if name == "yellow":
        name = colours.AMBER
    if not name.startswith("#"):
        return f"ansi{name.replace('white', 'gray').replace('_', '')}"
    return colours.AMONG_16.get(name, name) if depth is ColorDepth.DEPTH_4_BIT else name


@cache
def _style(style: Style | None, depth: ColorDepth) -> str:
    if style is None:
        return ""
    ink = style.color.name if style.color else None
    if style.dim and not style.reverse:
        ink = colours.GREY
    paper = style.bgcolor.name if style.bgcolor else None
    words = []
    if ink:
        words.append(_colour(ink, depth))
    if paper:
        words.append(f"bg:{_colour(paper, depth)}")
    # Among 16 colours, many terminals draw bold black as grey.
    would_turn_grey = depth is ColorDepth.DEPTH_4_BIT and ink == colours.BLACK
    if style.bold and not would_turn_grey:
        words.append("bold")
    is_filled_without_colour = depth is ColorDepth.DEPTH_1_BIT and paper in colours.FILLED
    if style.reverse or is_filled_without_colour:
        words.append("reverse")
    return " ".join(words)


class Canvas(UIControl):
    def __init__(
        self,
        draw: Callable[[int, int], list[Text]],
        clicked: Callable[[Click], None],
        showable: Callable[[str], str],
    ) -> None:
        self._draw, self._clicked, self._showable = draw, clicked, showable
        self._console = Console(file=io.StringIO())
        self._lines: list[list[Segment]] = []

    def create_content(self, width: int, height: int) -> UIContent:
        lines = [
            list(Text().append(line).render(self._console)) for line in self._draw(width, height)
        ]
        self._lines = lines
        depth = get_app().color_depth

        def fragments(number: int) -> StyleAndTextTuples:
            return [
                (_style(style, depth), self._showable(text)) for text, style, _ in lines[number]
            ]

        return UIContent(fragments, line_count=len(lines), show_cursor=False)

    def mouse_handler(self, mouse_event: MouseEvent) -> None:
        column, row = mouse_event.position
        if mouse_event.event_type in _WHEEL:
            self._clicked(_WHEEL[mouse_event.event_type])
        elif mouse_event.event_type is MouseEventType.MOUSE_DOWN and row < len(self._lines):
            for text, style, _ in self._lines[row]:
                column -= len(text)
                if column < 0:
                    if click := click_of(style):
                        self._clicked(click)
                    return
