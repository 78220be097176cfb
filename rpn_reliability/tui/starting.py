"""What the calculator holds when the screen opens."""

from contextlib import suppress

from rpn_reliability.cards.keycard.card import Card
from rpn_reliability.errors import InputError
from rpn_reliability.tui.commands.cards import insert_card
from rpn_reliability.tui.session.autosave import Autosave, way_to
from rpn_reliability.tui.session.history import FRESH
from rpn_reliability.tui.session.state_store import read_state
from rpn_reliability.tui.session.workspace import Workspace


def start_with(
    workspace: Workspace, autosave: Autosave, card: Card | None, fresh: bool
) -> list[str]:
    """Fill the workspace from the saved state and the card, and give the input history."""
    store = autosave.store
    store.claim()
    is_further = store.path != store.first_path
    store.warn_if_unreachable()
    memory, history = store.load(adopt=not (fresh or card)) or (None, [])
    is_copy = is_further and not memory
    if is_copy:
        with suppress(InputError):
            memory, history = read_state(store.first_path)
    if memory and fresh:
        workspace.history.record(FRESH, memory)
    elif memory:
        workspace.restore(memory)
    if card:
        before = workspace.remember()
        workspace.calculator.cancel_merge()
        insert_card(workspace, card, forced=True)
        workspace.pages.close()
        workspace.history.record(f"--card {card.name}", before)
    elif memory and not fresh and is_copy:
        workspace.say("This window starts as a copy of the first. Type :reset to clear it.")
    elif memory and not fresh:
        workspace.say("Welcome back: all is as you left it. Type :reset to clear it, or help.")
    else:
        workspace.say(
            "Type the numbers first, then the key, and press Enter: try 2 3 +. Type :card "
            "for ready-made reliability programs, help for the basics, or quit."
        )
    if is_further:
        workspace.notes.announce("Another window is open. This one keeps a saved state of its own.")
    else:
        for path in store.later_states():
            workspace.notes.announce(f"Another window saved later work. {way_to(path)}")
    autosave.start(history, with_new_card=card is not None)
    return history
