"""Text that is wrapped, cut or padded to fit its place."""

import io
from collections.abc import Sequence

from rich.console import RenderableType
from rich.text import Text

from rpn_reliability.tui.view.screen_wording import ScreenConsole, as_on_screen

_CONSOLE = ScreenConsole(file=io.StringIO(), markup=False)


def fitted(text: Text, width: int) -> Text:
    """A copy of the text, cut or padded to exactly that width."""
    text = Text().append(text)
    text.truncate(max(width, 0), overflow="ellipsis" if width > 1 else "crop", pad=True)
    return text


def centred(text: Text, width: int) -> Text:
    return fitted(Text.assemble(" " * ((width - text.cell_len) // 2), text), width)


def wrapped(body: RenderableType, width: int) -> list[Text]:
    width = max(width, 2)
    if isinstance(body, Text):
        return list(as_on_screen(body).wrap(_CONSOLE, width))
    lines = _CONSOLE.render_lines(body, _CONSOLE.options.update_width(width), pad=False)
    return [Text.assemble(*((part.text, part.style or "") for part in line)) for line in lines]


def hanging(mark: Text, lines: Sequence[Text]) -> list[Text]:
    """The mark stands before the first line, and the others are indented as far."""
    if not lines:
        return []
    indent = " " * len(mark)
    first, *others = lines
    return [Text.assemble(mark, first), *(Text.assemble(indent, line) for line in others)]


def heading(title: str | Text, width: int, tail: str | Text = "", rule: str = "dim") -> Text:
    """A rule with a title at its left, and perhaps another at its right."""
    right = Text.assemble(" ", tail) if tail else Text()
    left = Text(title, "bold") if isinstance(title, str) else title
    left = Text.assemble(left, " " if left else "")
    left.truncate(max(width - right.cell_len, 1), overflow="ellipsis")
    line = "─" * (width - left.cell_len - right.cell_len)
    return fitted(Text.assemble(left, (line, rule), right), width)


def shortened(lines: Sequence[Text], height: int, width: int) -> list[Text]:
    """If lines are left out, the last one that stays ends in an ellipsis."""
    if height <= 0:
        return []
    if len(lines) <= height:
        return list(lines)
    last = Text().append(lines[height - 1])
    last.rstrip()
    last.truncate(width - 1)
    return [*lines[: height - 1], last.append("…", "dim")]


def padded(lines: Sequence[Text], height: int) -> list[Text]:
    """Exactly `height` lines: blank ones are added, or the last ones left out."""
    kept = list(lines[: max(height, 0)])
    return kept + [Text()] * (height - len(kept))
