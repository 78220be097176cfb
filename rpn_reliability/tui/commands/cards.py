"""The commands that choose a card and work with it."""

from rich.console import Group

from rpn_reliability.cards.keycard.card import Card, from_program, read_card
from rpn_reliability.cards.library.catalog import (
    all_keycards,
    bundled_name,
    find_card,
    means_file,
    own_card,
)
from rpn_reliability.errors import InputError, located
from rpn_reliability.files import noting_sources
from rpn_reliability.formats.reading import as_program, read_file
from rpn_reliability.machine.instructions import used_steps
from rpn_reliability.reports import card_pages
from rpn_reliability.tui.commands.call import Call
from rpn_reliability.tui.session.pages import INSTRUCTIONS, Page
from rpn_reliability.tui.session.state_store import read_state
from rpn_reliability.tui.session.workspace import Workspace
from rpn_reliability.tui.view import panels
from rpn_reliability.wording import counted

_MOST_WARNINGS = 2


def _instructions_page(card: Card) -> Page:
    """The page has only the card's background. Each frame draws the steps above it afresh."""
    return Page(INSTRUCTIONS, card_pages.background(card), full=False)


def insert_card(workspace: Workspace, card: Card, forced: bool) -> None:
    """Load a card that was read from a file. `forced` is as for `Calculator.keep_program`."""
    workspace.calculator.backups.note_in_file(card.program)
    if not workspace.calculator.merges_at_end:
        workspace.calculator.keep_program(forced)
    leaves_problem = workspace.card and workspace.calculator.notebook.last_line
    workspace.calculator.load(card)
    workspace.walk.leave()
    if card.has_instructions and workspace.card is card:
        workspace.pages.open(_instructions_page(card))
    name = f"{card.other_listing} under the card {card.name}" if card.other_listing else card.name
    sentences = [f"Loaded {name}, {counted(len(used_steps(workspace.state.program)), 'step')}."]
    if leaves_problem:
        sentences.append("This is a new problem, and :undo goes back to the last.")
    elif card.has_instructions:
        sentences.append("To press a key, type its name and then Enter.")
    if card.keycard.samples:
        sentences.append(":sample solves a problem with you.")
    workspace.say(" ".join(sentences))
    if card.program.registers:
        workspace.say(f"It also set {counted(len(card.program.registers), 'register')}.")
    # After MERGE, the workspace's card has the labels of both programs.
    warnings = (workspace.card or card).warnings
    for warning in warnings[:_MOST_WARNINGS]:
        workspace.warn(warning)
    if len(warnings) > _MOST_WARNINGS:
        more = counted(len(warnings) - _MOST_WARNINGS, "more warning")
        workspace.warn(f"and {more}, which rpn67 transcribe lists")


def swap_instructions(workspace: Workspace) -> None:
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


def choose(call: Call) -> None:
    workspace, wanted = call.workspace, call.argument.strip("'\"")
    if not wanted:
        _offer_cards(workspace, list(all_keycards()), workspace.card)
        return
    if not bundled_name(wanted) and means_file(wanted):
        insert_card(workspace, read_card(call.path()), call.forced)
        return
    matches = card_pages.search_with_models(wanted)
    if matches.only:
        insert_card(workspace, find_card(matches.only), call.forced)
        is_card_name = bundled_name(wanted) or own_card(wanted)
        if matches.models and not is_card_name:
            workspace.say(f"A model fits too. {card_pages.model_hint(matches)}")
        return
    outcome = (
        f"{card_pages.search_outcome(wanted, matches)} {card_pages.model_hint(matches)}".strip()
    )
    if matches.models and not matches.names:
        raise InputError(outcome)
    workspace.say(outcome, is_warning=matches.is_guess)
    _offer_cards(workspace, matches.names or list(all_keycards()))


def sample(call: Call) -> None:
    call.workspace.walk.begin(call.argument, call.forced)


def show(call: Call) -> None:
    card = call.workspace.card
    if card is None:
        raise InputError("no card is loaded: type :card to choose one")
    call.workspace.pages.open(
        Page("About this card", Group(card_pages.card_page(card), card_pages.samples(card)))
    )


def load(call: Call) -> None:
    workspace, path = call.workspace, call.path()
    names_bundled_card = bundled_name(call.argument) and not path.exists()
    if path.suffix.lower() == ".toml" or own_card(str(path)) or names_bundled_card:
        insert_card(workspace, find_card(str(path)), call.forced)
        return
    if path.match("state*.json"):
        with located(path):
            snapshot, _ = read_state(path)
        workspace.calculator.keep_program(call.forced, snapshot.program_to_save)
        workspace.restore(snapshot)
        workspace.say("All is as that window left it. :undo brings back what was here.")
        return
    with noting_sources() as sources:
        content = read_file(path)
    if isinstance(content, dict):
        count = workspace.calculator.load_registers(content, sources)
        workspace.say(f"Read {counted(count, 'register')} from {path}.")
    else:
        insert_card(workspace, from_program(as_program(content, path), path), call.forced)


def listing(call: Call) -> None:
    if call.workspace.card is None:
        raise InputError(
            ":listing needs a card: type :card first, or use :load for the program alone"
        )
    insert_card(call.workspace, call.workspace.card.with_listing(call.path()), call.forced)
