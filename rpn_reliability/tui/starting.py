"""What the calculator holds when the screen opens."""

from contextlib import suppress

from rpn_reliability.cards.keycard.card import Card
from rpn_reliability.errors import InputError
from rpn_reliability.tui.commands.cards import insert_card
from rpn_reliability.tui.session.autosave import Autosave, how_to_open
from rpn_reliability.tui.session.history import FRESH
from rpn_reliability.tui.session.state_store import read_state
from rpn_reliability.tui.session.workspace import Workspace

_GREETING = (
    "Type the numbers first, then the key, and press Enter: try 2 3 +. Type :card "
    "for ready-made reliability programs, help for the basics, or quit."
)


def _start_with_card(workspace: Workspace, card: Card) -> None:
    before = workspace.remember()
    workspace.calculator.cancel_merge()
    insert_card(workspace, card, forced=True)
    workspace.pages.close()
    workspace.history.record(f"--card {card.name}", before)


def start_with(
    workspace: Workspace, autosave: Autosave, card: Card | None, fresh: bool
) -> list[str]:
    """Fill the workspace from the saved state and the card, and give the input history."""
    store = autosave.store
    store.claim()
    is_extra_window = store.path != store.first_path
    store.warn_if_unreachable()
    saved = store.load(adopt=not fresh and card is None)
    is_copy = is_extra_window and saved is None
    if is_copy:
        with suppress(InputError):
            saved = read_state(store.first_path)
    history: list[str] = []
    if saved:
        snapshot, history = saved
        if fresh:
            workspace.history.record(FRESH, snapshot)  # So :undo brings the saved state back.
        else:
            workspace.restore(snapshot)
    if card:
        _start_with_card(workspace, card)
    elif fresh or saved is None:
        workspace.say(_GREETING)
    elif is_copy:
        workspace.say("This window starts as a copy of the first. Type :reset to clear it.")
    else:
        workspace.say("Welcome back: all is as you left it. Type :reset to clear it, or help.")
    if is_extra_window:
        workspace.notes.announce("Another window is open. This one keeps a saved state of its own.")
    else:
        for path in store.later_states():
            workspace.notes.announce(f"Another window saved later work. {how_to_open(path)}")
    autosave.start(history, with_new_card=card is not None)
    return history
