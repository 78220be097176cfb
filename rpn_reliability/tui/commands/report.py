"""`:report`: the report of the work on the screen, with the command that does it again."""

import shlex
from itertools import takewhile
from pathlib import Path

from rpn_reliability.tui.commands.call import Call
from rpn_reliability.tui.session.solving import checker_of
from rpn_reliability.tui.session.tables import PASTE
from rpn_reliability.tui.session.workspace import Workspace

_PASTED_FILE = "pasted.txt"


def _lines_typed(workspace: Workspace) -> list[str] | None:
    """The lines of keys since the card went in, or None if `:undo` does not reach so far."""
    steps = list(
        takewhile(lambda step: step.memory.card is workspace.card, reversed(workspace.history.past))
    )
    if len(steps) == len(workspace.history.past) and (workspace.card or not steps):
        return None
    lines: list[str] = []
    for line, _ in reversed(steps):
        # Clicks and instant keys are a line each, and only together do they make a number.
        if lines and line.startswith("[") and lines[-1].endswith("]"):
            lines[-1] += line
        elif not line.startswith((":", "--")):
            lines.append(line)
    return lines


def _command(workspace: Workspace) -> str:
    start = f"rpn67 --card {shlex.quote(workspace.card.name)}" if workspace.card else "rpn67"
    lines = _lines_typed(workspace)
    if not lines:
        return f"{start}  # and then type the inputs above"
    typed = shlex.join(line.replace(f"@{PASTE}", f"@{_PASTED_FILE}") for line in lines)
    note = f"  # with the pasted table in {_PASTED_FILE}" if _PASTED_FILE in typed else ""
    return f"printf '%s\\n' {typed} | {start}{note}"


def write(call: Call) -> None:
    from rpn_reliability.reports.card_report import card_report
    from rpn_reliability.reports.writing import check_report_name, write_report

    workspace, path = call.workspace, call.path()
    check_report_name(path)
    report = card_report(
        workspace.card, workspace.state, checker_of(workspace), workspace.machine.mid_run
    )
    lines = _lines_typed(workspace) or []
    tables = {
        name: each
        for name, each in workspace.tables.keyed.items()
        if any(name in line for line in lines)
    }
    report = report._replace(
        command=_command(workspace),
        reading=" ".join(f"{name}: {each.reading.summary}" for name, each in tables.items()),
        warnings=[
            *report.warnings,
            *(warning for each in tables.values() for warning in each.warnings),
        ],
        sources=[Path(name) for name in workspace.tables.keyed],
    )
    written = write_report(report, path, call.forced, how=":report!")
    workspace.say(f"Wrote {', '.join(map(str, written))}.")
