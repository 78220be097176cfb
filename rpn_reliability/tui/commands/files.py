"""The commands that put the program, the registers, the tape or a report in a file."""

from dataclasses import replace
from os.path import abspath

from rich.text import Text

from rpn_reliability import shell
from rpn_reliability.cards.library import keeping
from rpn_reliability.cards.library.catalog import own_card
from rpn_reliability.cards.library.replay import solves_nothing
from rpn_reliability.errors import InputError
from rpn_reliability.files import write_files
from rpn_reliability.formats.keycodes import MODELS
from rpn_reliability.formats.program import Program
from rpn_reliability.formats.writing import program_files
from rpn_reliability.machine import printer
from rpn_reliability.machine.state import State, filled
from rpn_reliability.tui.commands.call import Call
from rpn_reliability.tui.session.history import PLACEHOLDER_CARD
from rpn_reliability.tui.session.notebook import Line
from rpn_reliability.tui.session.notes import Note
from rpn_reliability.tui.session.pages import Page
from rpn_reliability.tui.session.solving import ReportFile, checker_of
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
    """Keep the program as one of the user's cards. Without a new name, the card keeps its own."""
    from rpn_reliability.reports.table_commands import shell_command

    workspace = call.workspace
    wanted = call.argument.strip("'\"")
    card = workspace.card or PLACEHOLDER_CARD
    program = workspace.calculator.program_to_save
    if not wanted and card.name == PLACEHOLDER_CARD.name:
        raise InputError("type a name for the card after the command, as in :keep pump-life")
    # A program without a title of its own is called after its new name, not its old one.
    card = replace(card, program=replace(program, title=card.program.title))
    is_edited = workspace.state.program != workspace.machine.loaded_program
    is_unrelated = is_edited and bool(card.keycard.twin) and solves_nothing(card)
    to_keep = card
    if is_unrelated:
        bare = Program(program.steps, status=program.status, comments=program.comments)
        to_keep = replace(PLACEHOLDER_CARD, program=bare)
    kept = keeping.keep(to_keep, wanted or card.name, call.forced, ":keep!")
    workspace.calculator.backups.note_in_file(program)
    word = kept.name if own_card(kept.name) else abspath(kept.keycard)
    run = shell_command(["run", word])
    workspace.say(f"Kept as {kept.name}. :card {word} loads it, and {run} runs it.")
    workspace.say(f"Instructions, checks and samples go in {abspath(kept.keycard)}")
    if is_unrelated and not kept.has_old_keycard:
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


def _needs_more_than_keys(workspace: Workspace, lines: list[Line]) -> bool:
    """Whether a shell command with these lines could give another result than they did here.

    Such a command starts on an empty calculator with the card's program, and takes only keys.
    """
    start, card = lines[0].before, workspace.card
    if card is None:
        is_resumed = start.state != State()
    else:
        is_resumed = any(start.state.registers) or start.state.program != filled(card.program.steps)
    has_earlier_keys = len(start.journal) > 1
    has_other_work = any(line.obstacle or line.entered.text.startswith(":") for line in lines)
    return is_resumed or has_earlier_keys or has_other_work


def _command(workspace: Workspace, lines: list[Line]) -> str:
    from rpn_reliability.reports.table_commands import shell_command

    card = workspace.card
    start = shell_command(["--card", card.name] if card else [])
    if not lines or _needs_more_than_keys(workspace, lines):
        return start + shell.shell_comment("and then type this report's inputs")
    repeated = [workspace.tables.to_repeat(line.text) for line in lines]
    texts = [text.replace(f"@{PASTE}", f"@{PASTED_FILE}") for text in repeated]
    if shell.IS_WINDOWS:
        # cmd.exe and PowerShell have no common way to pipe lines.
        command = shell_command(["run", card.name, *texts] if card else ["keys", *texts])
    else:
        command = f"printf '%s\\n' {shell.shell_words(texts)} | {start}"
    if PASTED_FILE in command:
        command += shell.shell_comment(f"with the pasted table in {PASTED_FILE}")
    return command


def report(call: Call) -> None:
    from rpn_reliability.reports.card_report import card_report
    from rpn_reliability.reports.writing import check_report_name, write_report

    workspace, path = call.workspace, call.path()
    check_report_name(path)
    if workspace.solving.write_report(ReportFile(path, call.forced, how=":report!")):
        return
    report = card_report(
        workspace.card, workspace.state, checker_of(workspace.calculator), workspace.machine.mid_run
    )
    notebook = workspace.calculator.notebook
    lines = [line for line in notebook.lines.after(notebook.page_start) if not line.is_refused]
    table_notes: list[Note] = []
    for line in lines:
        if "@" in line.text:
            table_notes += line.notes
    report = report._replace(
        command=_command(workspace, lines),
        reading=" ".join(note.text for note in table_notes if not note.is_warning),
        warnings=[*report.warnings, *(note.text for note in table_notes if note.is_warning)],
        sources=[
            *report.sources,
            *workspace.calculator.register_sources,
            *workspace.calculator.table_sources,
        ],
    )
    written = write_report(report, path, call.forced, how=":report!")
    what = f"problem on the card {workspace.card.name}" if workspace.card else "calculator's result"
    workspace.say(f"Wrote {', '.join(map(str, written))}. It has the {what}.")
