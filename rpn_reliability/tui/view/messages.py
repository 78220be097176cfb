"""The lines under the panels: verdicts, the cause of an Error, and what the last line did."""

from rich.text import Text

from rpn_reliability.cards.crosscheck.verdicts import Finding
from rpn_reliability.reports.card_pages import VERDICT_STYLES
from rpn_reliability.tui.session import sample_walk
from rpn_reliability.tui.session.background_check import Ruling
from rpn_reliability.tui.session.workspace import Desk


def _verdict(finding: Finding, past: bool = False) -> Text:
    check = finding.check
    style = VERDICT_STYLES[check.verdict] if check and not check.is_right_error else "yellow"
    return Text(finding.describe(), "dim" if past and not finding.differs else style)


def _error(desk: Desk, is_explained: bool) -> list[Text]:
    cause = desk.state.error
    if not cause:
        return []
    way_out = "CLX or a new number clears it" if desk.state.programmed else "The next key clears it"
    if is_explained:
        return [Text(f"The program stopped on {cause}. {way_out}.", "dim")]
    return [Text(f"Error: {cause}. {way_out}.", "bold red")]


def verdicts(desk: Desk, ruling: Ruling) -> tuple[list[Text], list[Text]]:
    """The earlier verdicts, to show if there is room, and all that must be seen of the result."""
    if not (desk.card and desk.card.face.twin):
        return [], _error(desk, is_explained=False)
    if ruling.journal != desk.journal:
        return [], [Text("checking...", "dim")]
    if ruling.failure:
        failure = Text(f"? no verdict: the cross-check failed with {ruling.failure}", "yellow")
        return [], [failure, *_error(desk, is_explained=False)]
    current = ruling.latest and ruling.latest.on_display(desk.state)
    past = ruling.findings[:-1] if current else ruling.findings
    wrong = [finding for place, finding in past if place >= desk.line_start and finding.differs]
    urgent = [_verdict(each) for each in (*wrong[:1], current) if each]
    if current:
        urgent += (Text(f"! {warning}", "bold yellow") for warning in current.warnings)
    urgent += _error(desk, is_explained=bool(current and current.explains_error))
    return [_verdict(each, past=True) for _, each in past[-8:] if each not in wrong[:1]], urgent


def notes(desk: Desk, most: int) -> list[Text]:
    """The latest notes, but never at the cost of a warning."""
    plain = [n for n, (_, style) in enumerate(desk.notes) if not style]
    lines = [Text(*note) for n, note in enumerate(desk.notes) if n not in plain[:-most]]
    if prompt := sample_walk.prompt(desk):
        lines.append(Text(prompt, "bold cyan"))
    return lines
