"""`:table`: opens the picture of a table that was read without a question.

Its line is carried out again, and this time stops at the table.
"""

from rpn_reliability.errors import InputError
from rpn_reliability.tui.commands import notebook
from rpn_reliability.tui.commands.call import Call
from rpn_reliability.tui.session.workspace import Workspace


def _latest_line_with_a_table(workspace: Workspace) -> int | None:
    """The number of the present problem's last line that read a table."""
    try:
        lines = workspace.fixing.lines_from("1")
    except InputError:
        return None
    numbers = [number for number, line in enumerate(lines, 1) if "@" in line.text]
    return max(numbers, default=None)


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
        return
    if workspace.solving.line:
        from rpn_reliability.tui.commands.model_line import show_table

        show_table(call, workspace.solving.line)
        return
    number = None if workspace.tables.has_fresh_paste else _latest_line_with_a_table(workspace)
    if number is not None:
        _show_line(call, str(number))
    elif workspace.tables.pasted is not None:
        workspace.tables.show_pasted()
    else:
        raise InputError("no table has been read: paste one, type @FILE, or :solve MODEL FILE")
