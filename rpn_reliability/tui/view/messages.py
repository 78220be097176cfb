"""The lines under the panels: verdicts, the cause of an Error, and what the last line did."""

from rich.text import Text

from rpn_reliability.cards.crosscheck.verdicts import Finding
from rpn_reliability.cards.keying.checked_machine import not_checked
from rpn_reliability.machine.audit.findings import audit_of
from rpn_reliability.machine.numeric.arithmetic import DIGITS
from rpn_reliability.machine.operations import Kind
from rpn_reliability.reports.card_pages import VERDICT_STYLES
from rpn_reliability.tui.session.background_check import CheckResults
from rpn_reliability.tui.session.workspace import Workspace


def _verdict(finding: Finding, past: bool = False) -> Text:
    check = finding.check
    style = VERDICT_STYLES[check.verdict] if check else "yellow"
    return Text(finding.describe(), "dim" if past and not finding.differs else style)


def _error(workspace: Workspace, is_explained: bool) -> list[Text]:
    cause = workspace.state.error
    if not cause:
        return []
    way_out = (
        "Type CLX or a new number to clear it"
        if workspace.state.programmed
        else "The next key clears it"
    )
    if is_explained:
        return [Text(f"The program stopped on {cause}. {way_out}.", "dim")]
    return [Text(f"Error: {cause}. {way_out}.", "bold red")]


def _unchecked(workspace: Workspace) -> list[Text]:
    """Said only while the display holds what the program left there."""
    machine, state = workspace.machine, workspace.state
    key = machine.last_instruction
    ran = key is not None and (key.operation.kind is Kind.CALL or key.name == "R/S")
    if not (ran and state.programmed) or machine.running or state.editing:
        return []
    reason = not_checked(None if workspace.audit.is_on else "type :audit")
    return [Text(f"? no verdict: {reason}", "dim")]


def verdicts(workspace: Workspace, results: CheckResults) -> tuple[list[Text], list[Text]]:
    """The earlier verdicts, to show if there is room, and all that must be seen of the result."""
    if not workspace.calculator.checked_card:
        return [], _error(workspace, is_explained=False) or _unchecked(workspace)
    if not results.are_for(workspace.calculator.journal):
        return [], [Text("checking...", "dim")]
    if results.failure:
        failure = Text(f"? no verdict: the cross-check failed with {results.failure}", "yellow")
        return [], [failure, *_error(workspace, is_explained=False)]
    current = results.latest and results.latest.on_display(workspace.state)
    past = results.findings[:-1] if current else results.findings
    wrong = [
        finding
        for place, finding in past
        if place >= workspace.calculator.line_start and finding.differs
    ]
    urgent = [_verdict(each) for each in (*wrong[:1], current) if each]
    if current:
        urgent += (Text(f"! {warning}", "bold yellow") for warning in current.warnings)
    urgent += _error(workspace, is_explained=bool(current and current.explains_error))
    return [_verdict(each, past=True) for _, each in past[-8:] if each not in wrong[:1]], urgent


def audit(workspace: Workspace) -> list[Text]:
    state, found = workspace.state, audit_of(workspace.state)
    is_blank = not state.x and not state.lastx
    if found is None or state.entry or workspace.machine.running or is_blank:
        return []
    return [Text(found.describe(), "dim" if found.sound_digits == DIGITS else "yellow")]


def notes(workspace: Workspace, most: int) -> list[Text]:
    """The latest notes, but never at the cost of a warning."""
    remarks = [n for n, note in enumerate(workspace.notes.latest) if not note.is_warning]
    lines = [
        Text(note.text, "bold yellow" if note.is_warning else "")
        for n, note in enumerate(workspace.notes.latest)
        if n not in remarks[:-most]
    ]
    if prompt := workspace.walk.prompt:
        lines.append(Text(prompt, "bold cyan"))
    return lines
