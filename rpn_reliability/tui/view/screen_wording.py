"""Messages and keycards say `rpn67 solve`, which the screen shows as its own command, `:solve`."""

from collections.abc import Iterable

from rich.console import Console, ConsoleOptions, RenderableType
from rich.segment import Segment
from rich.text import Text


def as_on_screen(text: Text) -> Text:
    while (start := text.plain.find("rpn67 solve")) >= 0:
        before, shell, after = text.divide([start, start + len("rpn67 ")])
        colon = Text(":")
        colon.copy_styles(shell[0])
        text = before + colon + after
    return text


class ScreenConsole(Console):
    """Applies `as_on_screen` to all text, even inside tables and groups, before it is wrapped."""

    def render(
        self, renderable: RenderableType, options: ConsoleOptions | None = None
    ) -> Iterable[Segment]:
        if isinstance(renderable, Text):
            renderable = as_on_screen(renderable)
        return super().render(renderable, options)
