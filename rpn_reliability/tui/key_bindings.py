"""What the terminal's own keys do."""

import re
from typing import Protocol

from prompt_toolkit.buffer import Buffer
from prompt_toolkit.filters import Condition
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.keys import Keys

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.machine.keyboard.keypad import Clicks
from rpn_reliability.machine.keyboard.keys import LABEL_KEYS
from rpn_reliability.text import lines_of, printable
from rpn_reliability.tui.commands.cards import swap_instructions
from rpn_reliability.tui.instant_keys import CAP_OF
from rpn_reliability.tui.line_runner import LineRunner
from rpn_reliability.tui.pasting import listing_as_keys, offer_table
from rpn_reliability.tui.session.workspace import Workspace
from rpn_reliability.tui.signals import Signals

# Terminals send Shift-F1 as F13.
_FUNCTION_KEYS = dict(zip((1, 2, 3, 4, 5, 13, 14, 15, 16, 17), LABEL_KEYS, strict=True))
_FUNCTION_KEYS |= {7: "SST", 8: "R/S"}
_PAGE_LINES = 8


class Controls(Protocol):
    workspace: Workspace
    line_runner: LineRunner
    buffer: Buffer
    clicks: Clicks
    signals: Signals

    def submit(self, line: str, pasted: bool = False) -> None: ...
    def proceed(self) -> None: ...
    def press_instantly(self, character: str) -> None: ...
    def drop_clicks(self) -> None: ...
    def move(self, lines: int) -> None: ...
    def move_in_listing(self, steps: int) -> None: ...


def _take_line(screen: Controls, ending: str = "") -> None:
    buffer = screen.buffer
    line = f"{buffer.text} {ending}".strip()
    buffer.text = line
    buffer.reset(append_to_history=True)
    screen.submit(line)


def _paste(screen: Controls, text: str) -> None:
    """Whole lines are entered, and what follows the last of them stays to be edited."""
    try:
        steps = listing_as_keys(screen.workspace, text)
    except InputError as error:
        screen.workspace.warn(error)
        return
    if steps:
        screen.submit(steps)
        return
    if offer_table(screen.workspace, text):
        return
    first, *rest = map(printable, lines_of(text))
    screen.buffer.insert_text(first)
    if rest:
        for line in (screen.buffer.text, *rest[:-1]):
            screen.submit(line, pasted=True)
        screen.buffer.reset()
        screen.buffer.insert_text(rest[-1])
        screen.proceed()


def _clear_line(buffer: Buffer) -> None:
    """The first Ctrl-U keeps `:fix 3`, so that the keys typed next still replace that line."""
    before = buffer.document.text_before_cursor
    command = re.match(r":fix +[0-9]+ (?=.)", before)
    kept = command.end() if command else 0
    buffer.delete_before_cursor(len(before) - kept)


def _interrupt(screen: Controls) -> None:
    if screen.line_runner.busy:
        screen.line_runner.interrupt()
        screen.proceed()
    elif screen.buffer.text:
        screen.buffer.reset()
    elif screen.workspace.tables.offer or screen.workspace.labelling.key:
        _escape(screen)
    else:
        screen.workspace.notes.clear()
        screen.workspace.say("Nothing is running. To leave, type quit or press Ctrl-D.")


def _escape(screen: Controls) -> None:
    workspace = screen.workspace
    if screen.line_runner.run.pacing.skip() or screen.clicks:
        screen.drop_clicks()
    elif screen.buffer.complete_state:
        screen.buffer.cancel_completion()
    elif screen.buffer.text.startswith(":fix"):
        screen.buffer.reset()
        workspace.notes.clear()
    elif workspace.solving.is_busy:
        _interrupt(screen)
    elif workspace.tables.offer:
        workspace.notes.clear()
        workspace.tables.decline()
    elif workspace.labelling.key:
        screen.buffer.reset()
        workspace.notes.clear()
        workspace.labelling.end()
    elif workspace.pages.page or workspace.pages.scroll:
        workspace.pages.close()
    else:
        workspace.pages.pin(False)
        workspace.walk.leave()


def _bind_instant_keys(keys: KeyBindings, screen: Controls) -> None:
    """Call this last: where two bindings apply to a key, prompt_toolkit uses the later one."""
    workspace = screen.workspace

    @Condition
    def is_instant() -> bool:
        awaits_reply = (
            workspace.pages.picked is not None
            or workspace.tables.offer is not None
            or workspace.labelling.key is not None
        )
        return workspace.settings.instant and not screen.buffer.text and not awaits_reply

    def typed(event: KeyPressEvent) -> None:
        character = event.data
        if character in (":", "@"):
            screen.buffer.insert_text(character)
        elif character == "?":
            screen.submit(":help instant")
        elif character in CAP_OF:
            screen.press_instantly(character)
        elif character.lower() in CAP_OF:
            screen.press_instantly(character.lower())
        elif character.isprintable() and not screen.line_runner.run.pacing.skip():
            workspace.notes.clear()
            workspace.warn(f"{quoted(character)} is no key in instant mode. ? lists them.")

    def switch_mode(_: KeyPressEvent) -> None:
        screen.submit("RUN" if workspace.state.editing else "PRGM")

    keys.add(Keys.Any, filter=is_instant)(typed)
    keys.add("backspace", filter=is_instant)(lambda _: screen.press_instantly("backspace"))
    keys.add("tab", filter=is_instant)(switch_mode)
    # During a sample, Enter goes on to its next line.
    enter_is_a_key = is_instant & Condition(lambda: workspace.walk.place is None)
    for ending in ("enter", "c-j"):
        keys.add(ending, filter=enter_is_a_key)(lambda _: screen.press_instantly("enter"))


def key_bindings(screen: Controls) -> KeyBindings:
    keys, workspace = KeyBindings(), screen.workspace

    @Condition
    def picking() -> bool:
        return workspace.pages.picked is not None and not screen.buffer.complete_state

    @Condition
    def prompt_is_empty() -> bool:
        return not screen.buffer.text

    @Condition
    def in_listing() -> bool:
        arrows_are_in_use = screen.buffer.text or workspace.pages.page or workspace.labelling.key
        return workspace.state.editing and not arrows_are_in_use

    def function_key(event: KeyPressEvent) -> None:
        number = int(event.key_sequence[0].key.removeprefix("f"))
        _take_line(screen, _FUNCTION_KEYS[number])

    for number in _FUNCTION_KEYS:
        keys.add(f"f{number}")(function_key)
    keys.add("f6")(lambda _: swap_instructions(workspace))
    for ending in ("enter", "c-j"):
        keys.add(ending)(lambda _: _take_line(screen))
    keys.add(Keys.BracketedPaste)(lambda event: _paste(screen, event.data))
    for interruption in ("c-c", Keys.SIGINT):
        keys.add(interruption)(lambda _: _interrupt(screen))
    keys.add("c-d", filter=prompt_is_empty)(lambda _: screen.submit(":quit"))
    keys.add("c-u")(lambda _: _clear_line(screen.buffer))
    keys.add("c-z")(lambda _: screen.signals.suspend())
    keys.add("escape", eager=True)(lambda _: _escape(screen))
    keys.add("pageup")(lambda _: screen.move(-_PAGE_LINES))
    keys.add("pagedown")(lambda _: screen.move(_PAGE_LINES))
    keys.add("up", filter=in_listing)(lambda _: screen.move_in_listing(-1))
    keys.add("down", filter=in_listing)(lambda _: screen.move_in_listing(1))
    keys.add("up", filter=picking)(lambda _: screen.move(-1))
    keys.add("down", filter=picking)(lambda _: screen.move(1))
    keys.add("f9")(lambda _: screen.submit(":instant"))
    _bind_instant_keys(keys, screen)
    return keys
