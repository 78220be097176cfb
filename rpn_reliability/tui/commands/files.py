"""The commands that put the program, the registers, the tape or a report in a file."""

import shlex
from dataclasses import replace
from itertools import takewhile
from os.path import abspath

from rich.text import Text

from rpn_reliability.cards.library import keeping
from rpn_reliability.cards.library.catalog import own_card
from rpn_reliability.cards.library.replay import solves_nothing
from rpn_reliability.errors import InputError
from rpn_reliability.files import write_files
from rpn_reliability.formats.keycodes import MODELS
from rpn_reliability.formats.program import Program
from rpn_reliability.formats.writing import program_files
from rpn_reliability.machine import printer
from rpn_reliability.machine.state import State
from rpn_reliability.tui.commands.call import Call
from rpn_reliability.tui.session.background_check import checker_of
from rpn_reliability.tui.session.history import FRESH, LOOSE_CARD, UndoStep
from rpn_reliability.tui.session.pages import Page
from rpn_reliability.tui.session.solving import ReportFile
from rpn_reliability.tui.session.tables import PASTE, PASTED_FILE
from rpn_reliability.tui.session.workspace import Workspace
from rpn_reliability.wording import counted, joined


def save(call: Call) -> None:
    name, _, style = call.argument.rpartition(" ")
    if not name or style.lower() not in MODELS:
        name, style = call.argument, "plain"
    program = call.workspace.calculator.program_to_save
    if not program.steps:
        raise InputError("there is no program to save")
    files = program_files(program, call.path(name), style.lower())
    write_files(files, call.forced, how=":save!")
    call.workspace.calculator.backups.note_in_file(program)
    call.workspace.say(f"Saved {joined([str(path) for path in files])}.")


def keep(call: Call) -> None:
    """Without a name, a card keeps the one that it has."""
    workspace, wanted = call.workspace, call.argument.strip("'\"")
    card, program = workspace.card or LOOSE_CARD, workspace.calculator.program_to_save
    if not wanted and card.name == LOOSE_CARD.name:
        raise InputError("type a name for the card after the command, as in :keep pump-life")
    # A program without a title of its own is called after its new name, not its old one.
    card = replace(card, program=replace(program, title=card.program.title))
    is_edited = workspace.state.program != workspace.machine.loaded_program
    is_other = is_edited and bool(card.keycard.twin) and solves_nothing(card)
    keeps = (
        replace(
            LOOSE_CARD,
            program=Program(program.steps, status=program.status, comments=program.comments),
        )
        if is_other
        else card
    )
    kept = keeping.keep(keeps, wanted or card.name, call.forced, ":keep!")
    workspace.calculator.backups.note_in_file(program)
    word = kept.name if own_card(kept.name) else abspath(kept.keycard)
    workspace.say(f"Kept as {kept.name}. :card {word} loads it, and rpn67 run {word} runs it.")
    workspace.say(f"Instructions, checks and samples go in {abspath(kept.keycard)}")
    if is_other and not kept.has_old_keycard:
        workspace.warn(
            f"It solves no sample of {card.name}, so that card's keycard and check are left out."
        )
    elif is_edited and card.keycard.is_checked:
        workspace.say(f"Its answers are still checked as those of {card.name}.")
    if kept.has_old_keycard:
        workspace.warn("The keycard that was there stays, with its modes, instructions and checks.")
    if kept.earlier:
        names = joined([path.name for path in kept.earlier])
        workspace.warn(f"What it replaced was different, and is now {names}.")
    if not workspace.machine.running:
        workspace.labelling.offer(kept)


def edit(call: Call) -> None:
    call.workspace.requests.ask_for_editor()


def tape(call: Call) -> None:
    workspace, device = call.workspace, call.workspace.machine.printer
    text = "".join(f"{line.text}\n" for line in device.tape)
    if not call.argument:
        text = text or "Nothing is printed yet. Try PRTX, PRINT PRGM or :tape NORM."
        workspace.pages.open(Page("Tape", Text(text)), scroll=len(device.tape))
    elif call.argument.upper() in printer.MODES:
        workspace.calculator.set_printer(call.argument.upper())
        workspace.say(f"The printer is set to {device.mode}.")
    elif call.argument.lower() == "clear":
        workspace.calculator.clear_tape()
    else:
        write_files({call.path(): text.encode()}, call.forced, how=":tape!")
        workspace.say(f"Saved {counted(len(device.tape), 'line')} of tape to {call.path()}.")


def wdata(call: Call) -> None:
    call.workspace.calculator.write_data(str(call.path()))


def _steps_taken(workspace: Workspace) -> list[UndoStep]:
    """Those since the card went in or all was cleared, or none if `:undo` does not reach so far."""

    def counts(step: UndoStep) -> bool:
        clears = step.line.lower().startswith((":reset", ":sample", FRESH))
        return step.memory.card is workspace.card and not clears

    steps = list(takewhile(counts, reversed(workspace.history.past)))
    return [] if workspace.card and len(steps) == len(workspace.history.past) else steps[::-1]


def _lines_typed(workspace: Workspace) -> list[str]:
    lines: list[str] = []
    for line, _ in _steps_taken(workspace):
        # Clicks and instant keys are a line each, and only together do they make a number.
        if lines and line.startswith("[") and lines[-1].endswith("]"):
            lines[-1] += line
        elif not line.startswith(":"):
            lines.append(line)
    return lines


def _needs_more_than_keys(workspace: Workspace) -> bool:
    """Piped input starts on an empty calculator, and has no commands."""
    steps = _steps_taken(workspace)
    start = steps[0].memory.state if steps else State()
    is_resumed = any(start.registers) if workspace.card else start != State()
    return is_resumed or any(step.line.lower().startswith((":load", ":edit")) for step in steps)


def _command(workspace: Workspace) -> str:
    start = f"rpn67 --card {shlex.quote(workspace.card.name)}" if workspace.card else "rpn67"
    lines = _lines_typed(workspace)
    if not lines or _needs_more_than_keys(workspace):
        return f"{start}  # and then type the inputs above"
    typed = shlex.join(line.replace(f"@{PASTE}", f"@{PASTED_FILE}") for line in lines)
    note = f"  # with the pasted table in {PASTED_FILE}" if PASTED_FILE in typed else ""
    return f"printf '%s\\n' {typed} | {start}{note}"


def report(call: Call) -> None:
    from rpn_reliability.reports.card_report import card_report
    from rpn_reliability.reports.writing import check_report_name, write_report

    workspace, path = call.workspace, call.path()
    check_report_name(path)
    if workspace.solving.write_report(ReportFile(path, call.forced, how=":report!")):
        return
    report = card_report(
        workspace.card, workspace.state, checker_of(workspace), workspace.machine.mid_run
    )
    lines = _lines_typed(workspace)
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
        sources=[
            *report.sources,
            *workspace.calculator.register_sources,
            *workspace.calculator.table_sources,
        ],
    )
    written = write_report(report, path, call.forced, how=":report!")
    what = f"problem on the card {workspace.card.name}" if workspace.card else "calculator's result"
    workspace.say(f"Wrote {', '.join(map(str, written))}. It has the {what}.")
