"""The top of the frame: the modes, the display and the legends of the card's keys."""

from rich.text import Text

from rpn_reliability.machine.audit.findings import audit_of
from rpn_reliability.machine.core import DEFAULT_FUNCTIONS
from rpn_reliability.machine.state import FLAGS
from rpn_reliability.tui.pacing import Shown
from rpn_reliability.tui.session.settings import Speed
from rpn_reliability.tui.session.workspace import Workspace
from rpn_reliability.tui.view import panels, seven_segments
from rpn_reliability.tui.view.boxes import (
    fitted,
)
from rpn_reliability.tui.view.clicks import EnterLine, clickable


def _dimmed(drawn: str, cells: list[int], cell_width: int, style: str = "") -> Text:
    text = Text(drawn, style)
    for cell in cells:
        text.stylize(panels.UNSOUND_STYLE, cell * cell_width, (cell + 1) * cell_width)
    return text


def modes(workspace: Workspace, activity: str) -> Text:
    state = workspace.state
    mode = activity or ("PRGM" if state.editing else "RUN")
    flags = "".join(str(n) if state.flags[n] else "·" for n in range(FLAGS))
    return Text.assemble(
        (mode, "" if mode == "RUN" else "bold reverse yellow"),
        "  SLOW" if workspace.settings.speed is Speed.REAL else "",
        "  AUDIT" if workspace.audit.is_on else "",
        "  MERGE" if state.merging else "",
        f"  {state.angle}  {state.notation} {state.digits}  flags {flags}",
    )


def display(
    workspace: Workspace, shown: Shown | None, width: int, small: bool, ascii_only: bool
) -> list[Text]:
    cells = workspace.machine.display
    audit = audit_of(workspace.state)
    unsound = audit.unsound_cells(cells) if audit else []
    if shown:
        cells, unsound = workspace.state.shown(shown.value), []
    if small:
        return [Text.assemble(" ", _dimmed(cells, unsound, 1), style="bold red")]
    lines = [
        Text.assemble(" ", _dimmed(row, unsound, seven_segments.CELL_WIDTH), "  ", style="bold red")
        for row in seven_segments.draw(cells, ascii_only)
    ]
    if lines[-1].cell_len + len(cells) <= width:
        lines[-1].append(_dimmed(cells, unsound, 1, "not bold"))
    return lines


def key_legends(workspace: Workspace, columns: int, ascii_only: bool) -> list[Text]:
    card, width = workspace.card, columns // 5
    legends = card.legends if card else {}
    if not workspace.state.programmed:
        legends = DEFAULT_FUNCTIONS
    if ascii_only:
        legends = {key: text.replace("→", "->") for key, text in legends.items()}
    shifted = [f"{key}: {legends[key]}" if key in legends else "" for key in "abcde"]
    shifted = [text if len(text) < width else text.replace(": ", ":") for text in shifted]
    rows = [
        (shifted, "yellow", "abcde"),
        ([legends.get(key, "") for key in "ABCDE"], "bold", "ABCDE"),
        ([f"{key} (F{n})" for n, key in enumerate("ABCDE", 1)], "dim", "ABCDE"),
    ]
    return [
        Text().join(
            fitted(Text(text, clickable(EnterLine(key), style)), width - 1, "center") + " "
            for text, key in zip(texts, keys, strict=True)
        )
        for texts, style, keys in rows
        if any(texts)
    ]
