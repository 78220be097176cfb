"""The lines under the panels: verdicts, the cause of an Error, and what the last line did."""

from rich.text import Text

from rpn_reliability.cards.verdicts import Finding
from rpn_reliability.tui import walk
from rpn_reliability.tui.desk import Desk
from rpn_reliability.tui.pages import VERDICT_STYLES
from rpn_reliability.tui.referee import Ruling


def _verdict(finding: Finding, past: bool = False) -> Text:
    check = finding.check
    style = VERDICT_STYLES[check.verdict] if check else "yellow"
    return Text(finding.describe(), "dim" if past and not finding.differs else style)


def verdicts(desk: Desk, ruling: Ruling) -> tuple[list[Text], list[Text]]:
    """The earlier verdicts, to show if there is room, and those that must be seen."""
    if not (desk.card and desk.card.face.twin):
        return [], []
    if ruling.journal != desk.journal:
        return [], [Text("checking...", "dim")]
    if ruling.failure:
        return [], [Text(f"? no verdict: the cross-check failed with {ruling.failure}", "yellow")]
    current = ruling.latest and ruling.latest.on_display(desk.state)
    past = ruling.findings[:-1] if current else ruling.findings
    wrong = [finding for place, finding in past if place >= desk.line_start and finding.differs]
    urgent = [_verdict(each) for each in (*wrong[:1], current) if each]
    return [_verdict(each, past=True) for _, each in past[-8:] if each not in wrong[:1]], urgent


def notes(desk: Desk, most: int) -> list[Text]:
    """The latest notes, but never at the cost of a warning."""
    plain = [n for n, (_, style) in enumerate(desk.notes) if not style]
    lines = [Text(*note) for n, note in enumerate(desk.notes) if n not in plain[:-most]]
    if desk.state.error:
        lines.insert(0, Text(f"Error: {desk.state.error}. The next key clears it.", "bold red"))
    if prompt := walk.prompt(desk):
        lines.append(Text(prompt, "bold cyan"))
    return lines
