"""The commands that put the program, the registers or the tape in a file."""

from dataclasses import replace
from os.path import abspath

from rich.text import Text

from rpn_reliability.cards.library import keeping
from rpn_reliability.cards.library.catalog import (
    own_card,
)
from rpn_reliability.errors import InputError
from rpn_reliability.files import write_files
from rpn_reliability.formats.keycodes import MODELS
from rpn_reliability.formats.writing import program_files
from rpn_reliability.machine import printer
from rpn_reliability.tui.commands.call import Call
from rpn_reliability.tui.session.memory import LOOSE_CARD
from rpn_reliability.tui.session.pages import Page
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
    kept = keeping.keep(card, wanted or card.name, call.forced, ":keep!")
    workspace.calculator.backups.note_in_file(program)
    word = kept.name if own_card(kept.name) else abspath(kept.keycard)
    workspace.say(f"Kept as {kept.name}. :card {word} loads it, and rpn67 run {word} runs it.")
    workspace.say(f"Instructions, checks and samples go in {abspath(kept.keycard)}")
    if kept.has_old_keycard:
        workspace.warn("The keycard that was there stays, with its modes, instructions and checks.")
    if kept.earlier:
        names = joined([path.name for path in kept.earlier])
        workspace.warn(f"What it replaced was different, and is now {names}.")


def edit(call: Call) -> None:
    call.workspace.requests.ask_for_editor()


def tape(call: Call) -> None:
    workspace, device = call.workspace, call.workspace.machine.printer
    text = "".join(f"{line.text}\n" for line in device.tape)
    if not call.argument:
        text = text or "Nothing is printed yet. PRTX prints x, and :tape NORM each key."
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
