"""The answer with its verdict, the cause of an Error, and what the last line did."""

import re

from rich.text import Text

from rpn_reliability.cards.crosscheck.verdicts import AGREES, SIGNS, WITHIN_TOLERANCE, Finding
from rpn_reliability.cards.keying.checked_machine import not_checked
from rpn_reliability.machine.audit.findings import audit_of
from rpn_reliability.machine.display import written
from rpn_reliability.machine.numeric.arithmetic import DIGITS
from rpn_reliability.machine.operations import Kind
from rpn_reliability.reports.card_pages import VERDICT_STYLES
from rpn_reliability.tui.session.background_check import CheckResults
from rpn_reliability.tui.session.workspace import Workspace
from rpn_reliability.tui.view.boxes import hanging, wrapped
from rpn_reliability.tui.view.panels import needs_listing
from rpn_reliability.wording import MANTISSA, number

_WITH_EXPONENT = re.compile(rf"\b{MANTISSA}e[-+][0-9]+\b")
_MARKS = tuple(f"{sign} " for sign in (*SIGNS.values(), "?", "!"))
_UNDO = "! That line has a slip. Type :undo to take it back."
_MOST_EARLIER = 3


def as_people_write(sentence: str) -> str:
    return _WITH_EXPONENT.sub(lambda match: number(float(match[0])), sentence)


def _warning(words: str) -> Text:
    return Text(f"! {as_people_write(words)}", "bold yellow")


def _verdict(finding: Finding, after_answer: str = " ") -> Text:
    check, sentence = finding.check, finding.describe()
    if check is None or check.verdict not in SIGNS:
        return Text(as_people_write(sentence), "yellow")
    name, _, rest = sentence.partition(f" {finding.as_shown} {check.verdict}")
    style = VERDICT_STYLES[check.verdict]
    return Text.assemble(
        (f"{name} {written(finding.as_shown)}{after_answer}", f"bold {style}"),
        (check.verdict, style),
        (as_people_write(rest), "" if check.verdict == AGREES else style),
    )


def _is_quiet(finding: Finding, results: CheckResults) -> bool:
    """Whether it is a counter or an echo, and right."""
    check = finding.check
    return check is not None and check.verdict == AGREES and check.name in results.working


def laid_out(message: Text, width: int) -> list[Text]:
    """A sign such as ✓ stands in the margin."""
    if message.plain.startswith(_MARKS):
        mark, words = message.divide([2])
        return hanging(mark, wrapped(words, width - 2))
    return wrapped(message, width)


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
        # A card forces Error with a step such as √-1, which says nothing about the user's figures.
        shows_steps = workspace.pages.pinned or needs_listing(workspace)
        stopped = f"The program stopped on {cause}" if shows_steps else "The display shows Error"
        return [Text(f"{stopped}. {way_out}.", "dim")]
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


def _on_display(workspace: Workspace, results: CheckResults) -> Finding | None:
    return results.latest and results.latest.on_display(workspace.state)


def _past(workspace: Workspace, results: CheckResults) -> tuple[list[Finding], list[Finding]]:
    """The findings before that on display: the first wrong one of this line, and the others."""
    past = results.findings[:-1] if _on_display(workspace, results) else results.findings
    start = workspace.calculator.line_start
    wrong = [finding for place, finding in past if place >= start and finding.differs][:1]
    return wrong, [finding for _, finding in past if finding not in wrong]


def verdicts(workspace: Workspace, results: CheckResults, after_answer: str = " ") -> list[Text]:
    """All that must be seen of the result. `after_answer` parts the answer from its verdict."""
    if not workspace.calculator.checked_card:
        return _error(workspace, is_explained=False) or _unchecked(workspace)
    if not results.are_for(workspace.calculator.journal):
        return [Text("checking...", "dim")]
    if results.failure:
        failure = Text(f"? no verdict: the cross-check failed with {results.failure}", "yellow")
        return [failure, *_error(workspace, is_explained=False)]
    current = _on_display(workspace, results)
    said = [_verdict(each) for each in _past(workspace, results)[0]]
    if current:
        is_right = current.check and current.check.verdict in (AGREES, WITHIN_TOLERANCE)
        if not is_right and results.slips.began_since(workspace.calculator.line_start):
            said.append(Text(_UNDO, "bold yellow"))
        if not _is_quiet(current, results):
            said.append(_verdict(current, after_answer))
        said += map(_warning, current.warnings)
    elif results.findings and results.slips.began_since(workspace.calculator.line_start):
        # No alarm, since the user may have finished with the problem.
        cause = results.slip.partition(": ")[0]
        said.append(Text(f"To go on with the problem, type :undo, because {cause}.", "dim"))
    if results.caution:
        said.append(_warning(results.caution))
    return said + _error(workspace, is_explained=bool(current and current.explains_error))


def earlier_answers(workspace: Workspace, results: CheckResults) -> list[Text]:
    """The latest first. One that came with a warning is left out, rather than shown without."""
    if results.card is not workspace.card:
        return []
    lines: list[Text] = []
    for finding in reversed(_past(workspace, results)[1]):
        if finding.check and not (finding.warnings or _is_quiet(finding, results)):
            lines.append(Text(_verdict(finding).plain, "red" if finding.differs else "dim"))
            if len(lines) == _MOST_EARLIER:
                break
    return lines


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
        if n not in remarks[: max(len(remarks) - most, 0)]
    ]
    if prompt := workspace.walk.prompt:
        lines.append(Text(prompt, "bold cyan"))
    return lines
