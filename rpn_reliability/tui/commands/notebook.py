"""The commands that change the problem's lines, or begin another problem."""

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.tui.commands.call import Call
from rpn_reliability.tui.session.notebook import Input


def _rework(call: Call, name: str, number: str, new: Input | None) -> None:
    workspace = call.workspace
    workspace.fixing.begin(f"{name} {call.argument}", workspace.remember(), number, new)
    workspace.walk.leave()


def fix(call: Call) -> None:
    workspace = call.workspace
    number, _, keys = call.argument.partition(" ")
    keys = keys.strip()
    line = workspace.fixing.lines_from(number)[0]
    if not keys:
        workspace.requests.ask_for_prompt(f":fix {number} {line.text}")
        workspace.say(f"Change line {number} and press Enter, or Esc. :drop {number} takes it out.")
        return
    if keys.startswith(":") and not keys.startswith(":load "):
        raise InputError(f"a line is made of keys, and {quoted(keys)} is a command")
    # If a table has just been pasted, @paste means that one, and not the one that the line had.
    table = "" if workspace.tables.has_fresh_paste else line.entered.pasted_table
    _rework(call, ":fix", number, Input(keys, pasted_table=table))


def drop(call: Call) -> None:
    _rework(call, ":drop", call.argument, None)


def new(call: Call) -> None:
    if call.argument:
        raise InputError("type :new alone, and then the new problem's keys")
    call.workspace.calculator.begin_afresh()
    call.workspace.walk.leave()
    call.workspace.say("A new problem: the stack and registers are empty. :undo goes back.")
