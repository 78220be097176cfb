"""The pages of `:help`, and what completion and the hint line say about a key."""

from collections.abc import Mapping

from rich.console import Group

from rpn_reliability.errors import unknown
from rpn_reliability.machine.keyboard.keypad import CAPS
from rpn_reliability.machine.keyboard.keys import Key, LabelKey
from rpn_reliability.reports import help_topics
from rpn_reliability.reports.card_pages import KEY_STYLE, grid, section
from rpn_reliability.reports.screen_help import screen_help
from rpn_reliability.tui import instant_keys
from rpn_reliability.tui.session.pages import Page
from rpn_reliability.tui.session.workspace import Workspace
from rpn_reliability.tui.view.keypad import legend

_SUM, _HOW_TO_TYPE = help_topics.TYPING
_BASICS = (
    (_SUM, f"{_HOW_TO_TYPE} :help screen explains the words on the screen."),
    (":card", "Lists the cards. A card is a ready-made program for one kind of problem. "
     ":card mtbf finds cards by subject, and :help binomial explains one."),
    ("A to E", "A card's keys: type the letter, or press F1 to F5. Small a to e (Shift-F1 to "
     "F5) are five more. In their labels under the display, ↑ separates the numbers to type, "
     "and → marks the answer. In → r; F the key shows r, and then R/S (F8) shows F."),
    ("50 3 A D", "On the card binomial: A takes 50 trials and 3 failures, and D shows the "
     "reliability at 90% confidence."),
    help_topics.VERDICTS,
    help_topics.DECIMALS,
    (":undo", "Takes back a line, and :fix 2 changes line 2. CLX clears an Error."),
    ("quit", "Leaves, and saves everything. :help keys lists all the keys."),
)  # fmt: skip
_MORE = (
    ("Space", "Between two numbers, it does what ENTER does on the HP-67."),
    ("F6", "Changes between the card's instructions and the stack, registers and program."),
    ("F9", "Makes each keystroke a calculator key, as on the real one: see :help instant."),
    ("@FILE", "Keys a table from a file into the card. You may also paste a column. :table "
     "shows how it was read, and Tab after -- lists the options for that."),
    ("Tab", "Completes a key's name and explains it. Up and Down bring back earlier lines."),
    ("Ctrl-C", "Stops a running program. R/S lets it go on."),
    ("PRGM", "Records keys as the steps of a program, until RUN. SST (F7) and BST move one step "
     "on or back, and DEL deletes a step."),
)  # fmt: skip
_ABOUT_THE_BASICS = ("", "me", "rpn", "legend", "legends", "commands")


_Commands = Mapping[str, tuple[str, str]]
"""The argument and the summary of each command."""


def meaning(key: Key, workspace: Workspace) -> str:
    """A few words on what the key would do now."""
    card = workspace.card
    if isinstance(key, LabelKey):
        has_hint = card is not None and card.hints.get(key.label)
        if not has_hint:
            key = workspace.machine.meaning(key)
    return help_topics.key_meaning(key, card)


def _first_page(commands: _Commands) -> Page:
    rows = ((name, "  ".join(each).strip()) for name, each in commands.items())
    more = section("More keys", grid(_MORE, KEY_STYLE))
    listed = section("Commands", grid(rows, KEY_STYLE))
    return Page("Help", Group(grid(_BASICS, KEY_STYLE), more, listed))


def _instant_page() -> Page:
    letters = "   ".join(f"{letter} {cap}" for letter, cap in instant_keys.LETTERS.items())
    rows = (
        ("F9", "Turns instant mode on or off, as does :instant. Each keystroke then acts at once."),
        ("0-9 . + - * /", "Are themselves. Enter is ENTER, Backspace is CLX, and Space is R/S."),
        ("A-E, a-e", "Are the card's keys. After a prefix such as STO, a is A too."),
        ("letters", letters),
        ("f g h", "Are the shift keys, as below. Esc takes a prefix back."),
        ("Tab  :  @", "Switch between PRGM and RUN; begin a command; begin @FILE."),
    )
    shifted = []
    for cap in CAPS.values():
        if cap not in ("f", "g", "h"):
            legends = "".join(f"{legend(shift, cap):<8}" for shift in "fgh")
            shifted.append((instant_keys.SHOWN_LETTERS.get(cap, cap), legends))
    listed = section("Each key after f, g and h", grid(shifted, KEY_STYLE))
    return Page("Instant keys", Group(grid(rows, KEY_STYLE), listed))


def help_page(topic: str, workspace: Workspace, commands: _Commands) -> Page:
    if topic.lower() in _ABOUT_THE_BASICS:
        return _first_page(commands)
    if topic.lower().removeprefix(":") == "instant":
        return _instant_page()
    name = f":{topic.lower().removeprefix(':')}"
    if name in commands and not screen_help(topic):
        argument, summary = commands[name]
        return Page(name, grid([(f"{name} {argument}", summary)], KEY_STYLE), full=False)
    if topic.startswith(":"):
        raise unknown("command", topic, commands)
    found = help_topics.help_topic(topic, workspace.card)
    return Page(found.title, found.body, full=found.is_long)
