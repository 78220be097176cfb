"""Does the work of `:keep`, which puts the program in memory among the user's own cards."""

from dataclasses import replace
from os.path import abspath

from rpn_reliability.cards.library.catalog import own_card
from rpn_reliability.cards.library.keeping import keep
from rpn_reliability.errors import InputError
from rpn_reliability.tui.session.memory import LOOSE_CARD
from rpn_reliability.tui.session.workspace import Workspace


def keep_card(workspace: Workspace, wanted: str, forced: bool) -> None:
    """Keep the program and its keycard under the wanted name, and say how to get them back.

    Without a name, a card keeps the one that it has. `forced` allows replacing a card.
    """
    card, program = workspace.card or LOOSE_CARD, workspace.calculator.program_to_save
    wanted = wanted.strip("'\"")
    if not wanted and card.name == LOOSE_CARD.name:
        raise InputError("type a name for the card after the command, as in :keep pump-life")
    # A program without a title of its own is called after its new name, not its old one.
    card = replace(card, program=replace(program, title=card.program.title))
    kept = keep(card, wanted or card.name, forced, ":keep!")
    workspace.calculator.backups.note_in_file(program)
    word = kept.name if own_card(kept.name) else abspath(kept.keycard)
    workspace.say(f"Kept as {kept.name}. :card {word} loads it, and rpn67 run {word} runs it.")
    workspace.say(f"Instructions, checks and samples go in {abspath(kept.keycard)}")
    if kept.has_old_keycard:
        workspace.warn("The keycard that was there stays, with its modes, instructions and checks.")
    if kept.earlier:
        names = " and ".join(path.name for path in kept.earlier)
        workspace.warn(f"What it replaced was different, and is now {names}.")
