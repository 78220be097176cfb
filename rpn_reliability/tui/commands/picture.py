"""`:table`: opens the picture of a table that was read without a question.

Its line is carried out again, and this time stops at the table.
"""

from contextlib import suppress

from rpn_reliability.errors import InputError
from rpn_reliability.tui.commands import notebook
from rpn_reliability.tui.commands.call import Call
from rpn_reliability.tui.session.workspace import Workspace


def _latest_line_with_a_table(workspace: Workspace) -> str:
    """Its number, or nothing."""
    with suppress(InputError):
        lines = enumerate(workspace.fixing.lines_from("1"), 1)
        return str(max((n for n, line in lines if "@" in line.text), default=0) or "")
    return ""


def _show_line(call: Call, number: str) -> None:
    workspace = call.workspace
    line = workspace.fixing.lines_from(number)[0]
    if "@" not in line.text:
        raise InputError(f"line {number} has no table")
    workspace.tables.keep_earlier_paste()
    notebook.fix(call._replace(argument=f"{number} {line.text}"))
    workspace.tables.show_next_line()


def show(call: Call) -> None:
    workspace = call.workspace
    if call.argument and not call.argument.isdigit():
        raise InputError(":table takes a line's number: first type @FILE, or :solve MODEL FILE")
    if call.argument:
        _show_line(call, call.argument)
    elif workspace.solving.line:
        from rpn_reliability.tui.commands.model_line import show_table

        show_table(call, workspace.solving.line)
    elif not workspace.tables.has_fresh_paste and (number := _latest_line_with_a_table(workspace)):
        _show_line(call, number)
    elif workspace.tables.pasted is not None:
        workspace.tables.show_pasted()
    else:
        raise InputError("no table has been read: paste one, type @FILE, or :solve MODEL FILE")
