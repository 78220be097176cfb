"""The colon commands. Help and completion are made from this one registry."""

import re
from collections.abc import Callable
from os.path import expanduser
from pathlib import Path
from typing import NamedTuple

from rich.console import Group
from rich.text import Text

from rpn_reliability.cards.keycard.card import Card, from_program, read_card
from rpn_reliability.cards.library.catalog import (
    all_keycards,
    bundled_name,
    find_card,
    means_file,
    own_card,
    search_cards,
)
from rpn_reliability.errors import InputError, quoted, unknown
from rpn_reliability.files import write_files
from rpn_reliability.formats.keycodes import MODELS
from rpn_reliability.formats.reading import as_program, read_file
from rpn_reliability.formats.writing import program_files
from rpn_reliability.machine import printer
from rpn_reliability.machine.instructions import LABELS, find_label, used_steps
from rpn_reliability.machine.keyboard.plain_commands import plain_command
from rpn_reliability.machine.state import STEPS, State
from rpn_reliability.reports import card_pages
from rpn_reliability.reports.help_topics import card_title
from rpn_reliability.tui.pacing import REAL_STEPS_A_SECOND
from rpn_reliability.tui.session import keeping, reporting, solving
from rpn_reliability.tui.session.history import FRESH
from rpn_reliability.tui.session.memory import Memory
from rpn_reliability.tui.session.pages import INSTRUCTIONS, Page
from rpn_reliability.tui.session.settings import Speed
from rpn_reliability.tui.session.workspace import Workspace
from rpn_reliability.tui.view import help_pages, panels


class Call(NamedTuple):
    workspace: Workspace
    argument: str
    forced: bool
    """Whether the command's name ended in an exclamation mark."""

    def path(self, text: str | None = None) -> Path:
        """Take a file name, by default the command's argument, and give it as a path.

        Quotes around it are dropped and `~` is expanded. No name, or `-`, raises an InputError.
        """
        name = (self.argument if text is None else text).strip("'\"")
        if name in ("", "-"):
            raise InputError("type the name of a file after the command")
        return Path(expanduser(name))  # Path's own raises on an unknown user


class Command(NamedTuple):
    action: Callable[[Call], None]
    argument: str
    summary: str
    only_looks: bool
    """Whether it leaves the calculator alone, so that a program may run on."""
    undoable: bool


COMMANDS: dict[str, Command] = {}
_OTHER_NAMES = {"q": "quit", "exit": "quit", "cards": "card", "h": "help", "?": "help"}


def _command(
    name: str, argument: str, summary: str, only_looks: bool = False, undoable: bool = True
) -> Callable[[Callable[[Call], None]], None]:
    def register(action: Callable[[Call], None]) -> None:
        COMMANDS[name] = Command(action, argument, summary, only_looks, undoable and not only_looks)

    return register


def with_colon(line: str) -> str:
    """Take a typed line, and give it as a command if it plainly asks for help or to leave."""
    plain = plain_command(line)
    return f":{plain.name} {plain.topic}".strip() if plain else line


def command_meant(line: str) -> str | None:
    """Take a line that is not keys, and give the command that was likely meant, if any."""
    if bundled_name(line) or own_card(line):
        return f":card {line}"
    word = line.partition(" ")[0].lower()
    return f":{line}" if word in COMMANDS or word in _OTHER_NAMES else None


def find_command(workspace: Workspace, line: str) -> tuple[Command, Call]:
    """Take the workspace and a line such as `:card 3`, and give the command and its `Call`.

    An unknown command raises an InputError.
    """
    word, _, argument = line.removeprefix(":").strip().partition(" ")
    name = word.lower().removesuffix("!")
    name = _OTHER_NAMES.get(name, name)
    if name not in COMMANDS:
        raise unknown("command", f":{word}", (f":{each}" for each in COMMANDS))
    return COMMANDS[name], Call(workspace, argument.strip(), word.endswith("!"))


def _instructions_page(card: Card) -> Page:
    """The frame puts the instructions themselves on top, since their mark moves."""
    return Page(INSTRUCTIONS, card_pages.background(card), full=False)


def insert_card(workspace: Workspace, card: Card, forced: bool) -> None:
    """Load a card that was read from a file. `forced` is as for `Calculator.keep_program`."""
    workspace.calculator.backups.note_in_file(card.program)
    if not workspace.calculator.merges_at_end:
        workspace.calculator.keep_program(forced)
    workspace.calculator.load(card)
    workspace.walk.leave()
    if card.has_instructions and workspace.card is card:
        workspace.pages.open(_instructions_page(card))
    sentences = [f"Loaded {card.name}, {len(used_steps(workspace.state.program))} steps."]
    if card.has_instructions:
        sentences.append("To press a key, type its name and then Enter.")
        sentences.append("F6 shows the stack.")
    if card.keycard.samples:
        sentences.append(":sample solves a problem with you.")
    workspace.say(" ".join(sentences))
    if card.program.registers:
        workspace.say(f"It also set {len(card.program.registers)} registers.")
    # After MERGE, the workspace's card has the labels of both programs.
    warnings = (workspace.card or card).warnings
    for warning in warnings[:2]:
        workspace.warn(warning)
    if len(warnings) > 2:
        workspace.warn(f"and {len(warnings) - 2} more warnings, which rpn67 transcribe lists")


def swap_instructions(workspace: Workspace) -> None:
    """Do what F6 does: change between the card's instructions and the panels."""
    card, page = workspace.card, workspace.pages.page
    workspace.pages.close()
    if card is None or not card.has_instructions:
        workspace.say("There are no instructions to show. Type :card to choose a card.")
    elif not panels.needs_listing(workspace):
        workspace.pages.pin(not workspace.pages.pinned)
    elif page is None or page.title != INSTRUCTIONS:
        workspace.pages.open(_instructions_page(card))


def _offer_cards(workspace: Workspace, names: list[str], first: Card | None = None) -> None:
    workspace.pages.offer_cards(names, first.name if first else None)
    workspace.say("Choose with the arrows, or type a number, name or subject. Then press Enter.")


@_command("card", "[CARD|WORDS]", "list the cards, load one, or find one by its subject")
def _card(call: Call) -> None:
    workspace, wanted = call.workspace, call.argument.strip("'\"")
    if not wanted:
        _offer_cards(workspace, list(all_keycards()), workspace.card)
        return
    if not bundled_name(wanted) and means_file(wanted):
        insert_card(workspace, read_card(call.path()), call.forced)
        return
    matches = search_cards(wanted)
    if matches.only:
        insert_card(workspace, find_card(matches.only), call.forced)
        return
    workspace.say(card_pages.search_outcome(wanted, matches), is_warning=matches.is_guess)
    _offer_cards(workspace, matches.names or list(all_keycards()))


@_command("sample", "[N]", "clear the calculator and solve one of the card's sample problems")
def _sample(call: Call) -> None:
    call.workspace.walk.begin(call.argument, call.forced)


@_command(
    "solve", "", "solve the problem typed so far in full, with intervals and plots", only_looks=True
)
def _solve(call: Call) -> None:
    if call.argument:
        raise InputError("type :solve alone: it takes the problem that you typed for the card")
    solving.begin(call.workspace)


@_command("report", "FILE", "write a report of this problem: FILE.html or FILE.md", undoable=False)
def _report(call: Call) -> None:
    reporting.write(call.workspace, call.path(), call.forced)


@_command("help", "[KEY|CARD|keys]", "explain the basics, a key or a card", only_looks=True)
def _help(call: Call) -> None:
    listed = {
        f":{name}": help_pages.CommandHelp(each.argument, each.summary)
        for name, each in COMMANDS.items()
    }
    topic = "quit" if call.argument.lower() == "exit" else call.argument
    page = help_pages.help_page(topic, call.workspace, listed)
    call.workspace.pages.open(page)
    name = search_cards(topic).only
    is_loaded = call.workspace.card and call.workspace.card.name == name
    if name and page.title == card_title(name) and not is_loaded:
        call.workspace.say(f"This only describes the card. Type :card {name} to load it.")


@_command("show", "", "show all about this card: formulas, limits and samples", only_looks=True)
def _show(call: Call) -> None:
    card = call.workspace.card
    if card is None:
        raise InputError("no card is loaded: type :card to choose one")
    call.workspace.pages.open(
        Page("About this card", Group(card_pages.card_page(card), card_pages.samples(card)))
    )


@_command("undo", "", "take back the last line", undoable=False)
def _undo(call: Call) -> None:
    line = call.workspace.history.travel(back=True)
    call.workspace.say("Nothing to undo." if line is None else f"Undid {quoted(line)}.")


@_command("redo", "", "enter again the line that :undo took back", undoable=False)
def _redo(call: Call) -> None:
    if call.workspace.history.line_to_redo == FRESH:
        call.workspace.calculator.keep_program(call.forced)
    line = call.workspace.history.travel(back=False)
    call.workspace.say("Nothing to redo." if line is None else f"Redid {quoted(line)}.")


@_command("regs", "", "show all 26 registers (memories)", only_looks=True)
def _regs(call: Call) -> None:
    call.workspace.pages.open(Page("Registers", Group(*panels.every_register(call.workspace))))


@_command("list", "", "show the program's steps, with key codes and comments", only_looks=True)
def _list(call: Call) -> None:
    call.workspace.pages.open(
        Page("Listing", card_pages.listing(call.workspace.calculator.program))
    )


@_command("load", "FILE", "load a program, or saved registers, from a file")
def _load(call: Call) -> None:
    workspace, path = call.workspace, call.path()
    is_name = own_card(str(path)) or (bundled_name(call.argument) and not path.exists())
    if path.suffix.lower() == ".toml" or is_name:
        insert_card(workspace, find_card(str(path)), call.forced)
        return
    content = read_file(path)
    if isinstance(content, dict):
        workspace.machine.load_registers(content)
        workspace.say(f"Read {len(content)} registers from {path}.")
    else:
        insert_card(workspace, from_program(as_program(content, path), path), call.forced)


@_command("listing", "FILE", "run the program in FILE with this card's key labels and cross-check")
def _listing(call: Call) -> None:
    if call.workspace.card is None:
        raise InputError(
            ":listing needs a card: type :card first, or use :load for the program alone"
        )
    insert_card(call.workspace, call.workspace.card.with_listing(call.path()), call.forced)


@_command(
    "save", "FILE [hp67|hp97]", "save the program in a file; :save! overwrites", only_looks=True
)
def _save(call: Call) -> None:
    name, _, style = call.argument.rpartition(" ")
    if not name or style.lower() not in MODELS:
        name, style = call.argument, "plain"
    program = call.workspace.calculator.program_to_save
    if not program.steps:
        raise InputError("there is no program to save")
    files = program_files(program, call.path(name), style.lower())
    write_files(files, call.forced, how=":save!")
    call.workspace.calculator.backups.note_in_file(program)
    call.workspace.say(f"Saved {' and '.join(map(str, files))}.")


@_command(
    "keep", "NAME", "keep the program as a card of your own; :keep! replaces", only_looks=True
)
def _keep(call: Call) -> None:
    keeping.keep_card(call.workspace, call.argument, call.forced)


@_command("edit", "", "edit the program in your text editor ($VISUAL)", undoable=False)
def _edit(call: Call) -> None:
    call.workspace.requests.ask_for_editor()


def _step_meant(state: State, text: str) -> int:
    if re.fullmatch(r"\.?[0-9]{1,3}", text) and 1 <= int(text.lstrip(".")) <= STEPS:
        return int(text.lstrip("."))
    label = text.removeprefix("LBL ").removeprefix("lbl ")
    step = find_label(state.program, label, 1) if label in tuple(LABELS) else None
    if text and step is None:
        raise InputError(
            f"{quoted(text)} is neither a step from 1 to {STEPS} nor a label of this program"
        )
    return step or state.step or 1


@_command("break", "[STEP|LABEL|clear]", "set or remove a breakpoint at a program step")
def _break(call: Call) -> None:
    workspace, points = call.workspace, set[int]()
    if call.argument.lower() != "clear":
        points = workspace.machine.runner.breakpoints ^ {
            _step_meant(workspace.state, call.argument)
        }
    workspace.calculator.set_breakpoints(points)
    workspace.say(f"Breakpoints: {', '.join(f'{step:03}' for step in sorted(points)) or 'none'}")


def _switched(call: Call, name: str, is_on: bool) -> bool:
    """Give a setting as the command's on or off says, or else the other way from now."""
    wanted = call.argument.lower()
    if wanted not in ("", "on", "off"):
        raise InputError(f"type {name}, {name} on or {name} off, not {quoted(call.argument)}")
    return wanted == "on" if wanted else not is_on


@_command("instant", "[on|off]", "make each keystroke a calculator key (F9)", only_looks=True)
def _instant(call: Call) -> None:
    settings = call.workspace.settings
    settings.set_instant_keys(_switched(call, ":instant", settings.instant))


@_command(
    "speed", "[normal|real|fast]", "run programs at the original's pace, or not", only_looks=True
)
def _speed(call: Call) -> None:
    workspace, speeds = call.workspace, {speed.name.lower(): speed for speed in Speed}
    if call.argument and call.argument.lower() not in speeds:
        raise unknown("speed", call.argument, speeds)
    speed = speeds.get(call.argument.lower(), workspace.settings.speed)
    workspace.settings.set_speed(speed)
    pace = f", taken as {REAL_STEPS_A_SECOND} steps a second" if speed is Speed.REAL else ""
    workspace.say(f"The speed is {speed.name.lower()}: {speed.value}{pace}.")


@_command("audit", "[on|off]", "show how many digits are sound, and where the rest were lost")
def _audit(call: Call) -> None:
    workspace = call.workspace
    workspace.audit.switch(_switched(call, ":audit", workspace.audit.is_on))
    if workspace.audit.is_on:
        workspace.say("Unsound digits are now dim, and programs run slower. :audit ends that.")
    else:
        workspace.say("The audit is off.")


@_command("tape", "[MAN|NORM|TRACE|clear|FILE]", "show, set, clear or save the printout")
def _tape(call: Call) -> None:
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
        workspace.say(f"Saved {len(device.tape)} lines of tape to {call.path()}.")


@_command("wdata", "FILE", "save the registers in FILE, and have WDATA use it too", only_looks=True)
def _wdata(call: Call) -> None:
    call.workspace.calculator.write_data(str(call.path()))


@_command("reset", "", "clear everything: the card, the program and all numbers")
def _reset(call: Call) -> None:
    call.workspace.calculator.keep_program(call.forced)
    call.workspace.restore(Memory(State()))
    call.workspace.say("The calculator is empty. :undo brings it all back.")


@_command("quit", "", "leave; so do quit, exit and Ctrl-D", undoable=False)
def _quit(call: Call) -> None:
    call.workspace.requests.ask_to_quit()
