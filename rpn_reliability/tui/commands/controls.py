"""The commands that show, set or take back what the calculator holds."""

import re

from rich.console import Group

from rpn_reliability.errors import InputError, quoted, unknown
from rpn_reliability.machine.instructions import LABELS, find_label
from rpn_reliability.machine.state import STEPS, State
from rpn_reliability.reports import card_pages
from rpn_reliability.tui.commands.call import Call
from rpn_reliability.tui.pacing import REAL_STEPS_A_SECOND
from rpn_reliability.tui.session.history import FRESH, SessionSnapshot
from rpn_reliability.tui.session.pages import Page
from rpn_reliability.tui.session.settings import Speed
from rpn_reliability.tui.view import panels


def undo(call: Call) -> None:
    line = call.workspace.history.undo()
    call.workspace.say("Nothing to undo." if line is None else f"Undid {quoted(line)}.")


def redo(call: Call) -> None:
    if call.workspace.history.line_to_redo == FRESH:
        call.workspace.calculator.keep_program(call.forced)
    line = call.workspace.history.redo()
    call.workspace.say("Nothing to redo." if line is None else f"Redid {quoted(line)}.")


def show_registers(call: Call) -> None:
    def body(is_spoiled: bool) -> Group:
        return Group(*panels.every_register(call.workspace, is_spoiled))

    unlabelled = Page("Registers", body(is_spoiled=True))
    call.workspace.pages.open(Page("Registers", body(is_spoiled=False), after_slip=unlabelled))


def show_listing(call: Call) -> None:
    call.workspace.pages.open(
        Page("Listing", card_pages.listing(call.workspace.calculator.program))
    )


def _step_meant(state: State, text: str) -> int:
    """The step that a number or a label names. With no text, it is the current step."""
    if not text:
        return max(state.step, 1)
    if re.fullmatch(r"\.?[0-9]{1,3}", text):
        number = int(text.lstrip("."))
        if 1 <= number <= STEPS:
            return number
    label = text.removeprefix("LBL ").removeprefix("lbl ")
    step = find_label(state.program, label, 1) if label in tuple(LABELS) else None
    if step is None:
        raise InputError(
            f"{quoted(text)} is neither a step from 1 to {STEPS} nor a label of this program"
        )
    return step


def set_breakpoint(call: Call) -> None:
    workspace = call.workspace
    steps = set(workspace.machine.runner.breakpoints)
    if call.argument.lower() == "clear":
        steps.clear()
    else:
        step = _step_meant(workspace.state, call.argument)
        if step in steps:
            steps.remove(step)
        else:
            steps.add(step)
    workspace.calculator.set_breakpoints(steps)
    listed = ", ".join(f"{step:03}" for step in sorted(steps))
    workspace.say(f"Breakpoints: {listed or 'none'}")


def instant(call: Call) -> None:
    settings = call.workspace.settings
    settings.set_instant_keys(call.switched(":instant", settings.instant))


def speed(call: Call) -> None:
    workspace = call.workspace
    speeds = {speed.name.lower(): speed for speed in Speed}
    if call.argument and call.argument.lower() not in speeds:
        raise unknown("speed", call.argument, speeds)
    speed = speeds.get(call.argument.lower(), workspace.settings.speed)
    workspace.settings.set_speed(speed)
    pace = f", taken as {REAL_STEPS_A_SECOND} steps a second" if speed is Speed.REAL else ""
    workspace.say(f"The speed is {speed.name.lower()}: {speed.value}{pace}.")


def audit(call: Call) -> None:
    workspace = call.workspace
    workspace.audit.switch(call.switched(":audit", workspace.audit.is_on))
    if workspace.audit.is_on:
        workspace.say("Unsound digits are now dim, and programs run slower. :audit ends that.")
    else:
        workspace.say("The audit is off.")


def reset(call: Call) -> None:
    call.workspace.calculator.keep_program(call.forced)
    call.workspace.restore(SessionSnapshot(State()))
    call.workspace.say("The calculator is empty. :undo brings it all back.")


def leave(call: Call) -> None:
    call.workspace.requests.ask_to_quit()
