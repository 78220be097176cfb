"""What came of a line: its answers with their verdicts, the cause of an Error, and the notes."""

import re
from collections.abc import Iterable

from rich.text import Text

from rpn_reliability.cards.crosscheck.verdicts import SIGNS, Finding, NoVerdict
from rpn_reliability.machine.audit.findings import audit_of
from rpn_reliability.machine.display import written
from rpn_reliability.machine.numeric.arithmetic import DIGITS
from rpn_reliability.machine.state import State
from rpn_reliability.reports.card_pages import VERDICT_STYLES
from rpn_reliability.tui.session.check_results import Outcome
from rpn_reliability.tui.session.notebook import Line
from rpn_reliability.tui.session.notes import Note
from rpn_reliability.tui.session.workspace import Workspace
from rpn_reliability.tui.view.boxes import hanging, wrapped
from rpn_reliability.tui.view.panels import as_written, needs_listing
from rpn_reliability.wording import MANTISSA, number

_WITH_EXPONENT = re.compile(rf"\b{MANTISSA}e[-+][0-9]+\b")
_MARKS = tuple(f"{sign} " for sign in (*SIGNS.values(), "?", "!"))
_WARNING = "bold yellow"
_CHECKING = Text("checking...", "dim")


def as_people_write(sentence: str) -> str:
    return _WITH_EXPONENT.sub(lambda match: number(float(match[0])), sentence)


def _warning(words: str) -> Text:
    return Text(f"! {as_people_write(words)}", _WARNING)


def is_warning(message: Text) -> bool:
    return message.style == _WARNING


def laid_out(message: Text, width: int) -> list[Text]:
    """A sign such as ✓ stands in the margin."""
    if message.plain.startswith(_MARKS):
        mark, words = message.divide([2])
        return hanging(mark, wrapped(words, width - 2))
    return wrapped(message, width)


def _verdict(finding: Finding, in_full: bool) -> Text:
    """The finding as a coloured sentence. In full, it names the problem too."""
    check, shown = finding.check, finding.as_shown
    if isinstance(finding.expected, NoVerdict) and not finding.expected.is_slip:
        return Text.assemble(written(shown), (" not checked", "dim"))
    sentence = finding.describe() if in_full else finding.summary
    if check is None or check.verdict not in SIGNS:
        return Text(as_people_write(sentence), "yellow")
    sentence = as_people_write(sentence.replace(f" {shown}", f" {written(shown)}", 1))
    head, colon, rest = sentence.partition(": ")
    style = VERDICT_STYLES[check.verdict]
    head_style = f"bold {style}" if in_full else style
    rest_style = "" if sentence.startswith("✓") else style
    return Text.assemble((head + colon, head_style), (rest, rest_style))


def _verdict_and_warnings(finding: Finding, in_full: bool) -> list[Text]:
    return [_verdict(finding, in_full), *map(_warning, finding.warnings)]


def _checked(outcome: Outcome, is_latest: bool, is_brief: bool, value: list[Text]) -> list[Text]:
    """The messages of a checked line. `value` is shown if the display has no verdict."""
    said: list[Text] = []
    for finding in outcome.findings:
        if is_brief and not finding.differs:
            continue
        said += _verdict_and_warnings(finding, in_full=is_latest and finding.differs)
    if shown := outcome.on_display:
        if not is_latest:
            # Only the latest line can say what still waits to be joined.
            shown = shown.without_unjoined_warning()
        said += _verdict_and_warnings(shown, in_full=is_latest)
    else:
        said += value
    if outcome.caution:
        said.append(_warning(outcome.caution))
    # A warning that holds for several answers stands once, after the last of them.
    said = [each for n, each in enumerate(said) if each not in said[n + 1 :]]
    return said + [Text(as_people_write(remark), "dim") for remark in outcome.remarks]


def _value(state: State, is_beside_verdicts: bool) -> list[Text]:
    """What a line left on display. A typed number needs no echo, unless it has an exponent."""
    if state.error:
        return [Text("Error", "red")]
    if state.editing:
        return [Text(f"step {state.step:03}", "dim")]
    if state.entry and state.entry.exponent is None:
        return []
    return [Text(as_written(state.shown(state.x)), "dim" if is_beside_verdicts else "bold")]


def _note(note: Note) -> Text:
    return Text(note.text, _WARNING if note.is_warning else "")


def _kept_notes(notes: Iterable[Note]) -> list[Text]:
    return [_warning(note.text) if note.is_warning else Text(note.text, "dim") for note in notes]


def _results(line: Line, outcome: Outcome | None, is_latest: bool, is_brief: bool) -> list[Text]:
    if line.is_refused:
        return []
    is_checked = bool(line.after.journal)
    value = _value(line.after.state, is_beside_verdicts=is_checked)
    if outcome:
        return _checked(outcome, is_latest, is_brief, value)
    # A number is never shown without the verdict that it may be due.
    return [] if is_checked else value


def of_line(line: Line, outcome: Outcome | None, is_brief: bool) -> list[Text]:
    """In brief, the right answers that the line passed on its way are left out."""
    return _results(line, outcome, is_latest=False, is_brief=is_brief) + _kept_notes(line.notes)


def of_latest_line(workspace: Workspace, line: Line, is_brief: bool) -> list[Text]:
    """Its verdict is in full, with advice. Notes that still stand below are not repeated."""
    said = _results(line, workspace.check.outcome(line), is_latest=True, is_brief=is_brief)
    is_awaited = workspace.calculator.checked_card and not workspace.check.is_up_to_date
    if is_awaited and not said and not line.is_refused:
        said = [_CHECKING]
    notes = [note for note in line.notes if note not in workspace.notes.latest]
    return said + _kept_notes(notes) + _advice(workspace)


def _error(workspace: Workspace, is_explained: bool) -> list[Text]:
    cause = workspace.state.error
    if not cause:
        return []
    how_to_clear = (
        "Type CLX or a new number to clear it"
        if workspace.state.programmed
        else "The next key clears it"
    )
    if is_explained:
        # A card forces Error with a step such as √-1, which says nothing about the user's figures.
        shows_steps = workspace.pages.pinned or needs_listing(workspace)
        stopped = f"The program stopped on {cause}" if shows_steps else "The display shows Error"
        return [Text(f"{stopped}. {how_to_clear}.", "dim")]
    return [Text(f"Error: {cause}. {how_to_clear}.", "bold red")]


def _on_display(workspace: Workspace) -> Finding | None:
    latest = workspace.check.results.latest
    return latest.on_display(workspace.state) if latest else None


def _how_to_mend(workspace: Workspace, shown: Finding | None) -> list[Text]:
    """After a slip, say whether :undo or :fix would mend it, and in which line."""
    results = workspace.check.results
    last = workspace.calculator.notebook.last_line
    outcome = workspace.check.last_outcome()
    if last is None or outcome is None or results.slip_line is None:
        return []
    can_undo = results.slips.began_since(len(last.before.journal))
    if shown is None:
        if not can_undo or not results.has_run:
            return []
        # This is no warning, since the user may have finished with the problem.
        cause = results.slip.partition(": ")[0]
        return [Text(f"To go on with the problem, type :undo, because {cause}.", "dim")]
    line = results.slip_line - outcome.lines_before_problem + 1
    is_answer_affected = shown.reason or shown.differs or shown.explains_error
    if line < 1 or not is_answer_affected:
        return []
    is_last_line = results.slip_line == len(workspace.calculator.notebook.lines) - 1
    if results.is_slip_located and not is_last_line:
        return [_warning(f"That number was typed in line {line}. Type :fix {line} to change it.")]
    if can_undo:
        return [_warning(f"Type :undo to take it back, or :fix {line} to change that line.")]
    return [_warning(f"The slip came to light in line {line}. Type :fix {line} to change it.")]


def _advice(workspace: Workspace) -> list[Text]:
    """How to go on from a slip or an Error."""
    check = workspace.check
    if not workspace.calculator.checked_card:
        return _error(workspace, is_explained=False)
    if not check.is_up_to_date:
        return []
    if check.results.failure:
        failure = f"? no verdict: the cross-check failed with {check.results.failure}"
        return [Text(failure, "yellow"), *_error(workspace, is_explained=False)]
    shown = _on_display(workspace)
    is_explained = bool(shown and shown.explains_error)
    return _how_to_mend(workspace, shown) + _error(workspace, is_explained)


def verdicts(workspace: Workspace) -> list[Text]:
    """All that must be seen of the result, for wherever the lines themselves are not shown."""
    check = workspace.check
    if not workspace.calculator.checked_card:
        return _advice(workspace)
    if not check.is_up_to_date:
        return [_CHECKING]
    outcome = check.last_outcome() or Outcome(0, on_display=_on_display(workspace))
    return _checked(outcome, is_latest=True, is_brief=True, value=[]) + _advice(workspace)


def audit(workspace: Workspace) -> list[Text]:
    state = workspace.state
    found = audit_of(state)
    is_blank = not state.x and not state.lastx
    if found is None or state.entry or workspace.machine.running or is_blank:
        return []
    return [Text(found.describe(), "dim" if found.sound_digits == DIGITS else "yellow")]


def notes(workspace: Workspace, most: int) -> list[Text]:
    """Every warning, and the latest `most` of the other notes."""
    latest = workspace.notes.latest
    remarks = [place for place, note in enumerate(latest) if not note.is_warning]
    left_out = remarks[: max(len(remarks) - most, 0)]
    lines = [_note(note) for place, note in enumerate(latest) if place not in left_out]
    if prompt := workspace.walk.prompt:
        lines.append(Text(prompt, "bold cyan"))
    return lines
