"""The table of commands, from which help and completion are made too."""

from collections.abc import Callable
from enum import Enum, auto
from typing import NamedTuple

from rpn_reliability.cards.library.catalog import (
    bundled_name,
    own_card,
    search_cards,
)
from rpn_reliability.errors import unknown
from rpn_reliability.machine.keyboard.plain_commands import plain_command
from rpn_reliability.reports.help_topics import ABOUT_CHECKS, card_title
from rpn_reliability.tui.commands import cards, controls, files, notebook, picture, solve
from rpn_reliability.tui.commands.call import Call
from rpn_reliability.tui.session.workspace import Workspace
from rpn_reliability.tui.view import help_pages


class Effect(Enum):
    NO_CHANGE = auto()
    """It leaves the calculator alone, so that a program may run on."""
    CHANGES = auto()
    """It stops a running program, and `:undo` takes it back."""
    NO_UNDO = auto()
    """It stops a running program, but is no line for `:undo` to take back."""


class Command(NamedTuple):
    action: Callable[[Call], None]
    argument: str
    summary: str
    effect: Effect = Effect.CHANGES


def _help(call: Call) -> None:
    if solve.show_help(call):
        return
    listed = {f":{name}": (each.argument, each.summary) for name, each in COMMANDS.items()}
    topic = call.argument
    if topic.lower() == "exit":
        topic = "quit"
    elif ABOUT_CHECKS.fullmatch(topic):
        topic = "checks"
    page = help_pages.help_page(topic, call.workspace, listed)
    call.workspace.pages.open(page)
    name = search_cards(topic).only
    is_loaded = call.workspace.card and call.workspace.card.name == name
    if name and page.title == card_title(name) and not is_loaded:
        call.workspace.say(f"This only describes the card. Type :card {name} to load it.")


COMMANDS: dict[str, Command] = {
    "card": Command(
        cards.choose, "[CARD|WORDS]", "list the cards, load one, or find one by its subject"
    ),
    "sample": Command(
        cards.sample, "[N]", "clear the calculator and solve one of the card's sample problems"
    ),
    "solve": Command(
        solve.solve,
        "[MODEL ...]",
        "solve the card's problem, or any model's, with intervals and plots",
        Effect.NO_CHANGE,
    ),
    "report": Command(
        files.report,
        "FILE",
        "write a report of the latest problem: FILE.html or FILE.md",
        Effect.NO_UNDO,
    ),
    "table": Command(
        picture.show,
        "[N]",
        "show how the latest table, or that of line N, was read, and change that",
        Effect.NO_UNDO,
    ),
    "help": Command(
        _help, "[KEY|CARD|keys]", "explain the basics, a key or a card", Effect.NO_CHANGE
    ),
    "show": Command(
        cards.show, "", "show all about this card: formulas, limits and samples", Effect.NO_CHANGE
    ),
    "fix": Command(
        notebook.fix, "N [KEYS]", "change line N, and work the problem again", Effect.NO_UNDO
    ),
    "drop": Command(
        notebook.drop, "N", "take line N out, and work the problem again", Effect.NO_UNDO
    ),
    "new": Command(notebook.new, "", "start a fresh problem, with empty stack and registers"),
    "undo": Command(controls.undo, "", "take back the last line", Effect.NO_UNDO),
    "redo": Command(controls.redo, "", "enter again the line that :undo took back", Effect.NO_UNDO),
    "regs": Command(
        controls.show_registers, "", "show all 26 registers (memories)", Effect.NO_CHANGE
    ),
    "list": Command(
        controls.show_listing,
        "",
        "show the program's steps, with key codes and comments",
        Effect.NO_CHANGE,
    ),
    "load": Command(cards.load, "FILE", "load a program, or saved registers, from a file"),
    "listing": Command(
        cards.listing, "FILE", "run the program in FILE with this card's key labels and cross-check"
    ),
    "save": Command(
        files.save,
        "FILE [hp67|hp97]",
        "save the program in a file; :save! overwrites",
        Effect.NO_CHANGE,
    ),
    "keep": Command(
        files.keep,
        "NAME",
        "keep the program as a card of your own; :keep! replaces",
        Effect.NO_CHANGE,
    ),
    "edit": Command(
        files.edit, "", "edit the program in your text editor ($VISUAL)", Effect.NO_UNDO
    ),
    "break": Command(
        controls.set_breakpoint,
        "[STEP|LABEL|clear]",
        "set or remove a breakpoint at a program step",
    ),
    "instant": Command(
        controls.instant, "[on|off]", "make each keystroke a calculator key (F9)", Effect.NO_CHANGE
    ),
    "speed": Command(
        controls.speed,
        "[normal|real|fast]",
        "run programs at the original's pace, or not",
        Effect.NO_CHANGE,
    ),
    "audit": Command(
        controls.audit, "[on|off]", "show how many digits are sound, and where the rest were lost"
    ),
    "tape": Command(
        files.tape, "[MAN|NORM|TRACE|clear|FILE]", "show, set, clear or save the printout"
    ),
    "wdata": Command(
        files.wdata,
        "FILE",
        "save the registers in FILE, and have WDATA use it too",
        Effect.NO_CHANGE,
    ),
    "reset": Command(controls.reset, "", "clear everything: the card, the program and all numbers"),
    "quit": Command(controls.leave, "", "leave; so do quit, exit and Ctrl-D", Effect.NO_UNDO),
}
_OTHER_NAMES = {"q": "quit", "exit": "quit", "cards": "card", "h": "help", "?": "help"}


def with_colon(line: str) -> str:
    """The line as a command, if it plainly asks for help, to leave, or for a model."""
    if solving := solve.as_command(line):
        return solving
    plain = plain_command(line)
    return f":{plain.name} {plain.topic}".strip() if plain else line


def command_meant(line: str) -> str | None:
    """The command that was likely meant by a line that is not keys."""
    if bundled_name(line) or own_card(line):
        return f":card {line}"
    word = line.partition(" ")[0].lower()
    return f":{line}" if word in COMMANDS or word in _OTHER_NAMES else None


def find_command(workspace: Workspace, line: str) -> tuple[Command, Call]:
    word, _, argument = line.removeprefix(":").strip().partition(" ")
    name = word.lower().removesuffix("!")
    name = _OTHER_NAMES.get(name, name)
    if name not in COMMANDS:
        raise unknown("command", f":{word}", (f":{each}" for each in COMMANDS))
    return COMMANDS[name], Call(workspace, argument.strip(), word.endswith("!"))
