"""`rpn67 cards`."""

import click

from rpn_reliability.cards.library.catalog import bundled_keycards, own_cards
from rpn_reliability.cards.library.own_folder import OwnCard, folder_fault
from rpn_reliability.cards.library.search import Matches
from rpn_reliability.cli import output
from rpn_reliability.cli.options import examples, json_option, wants_json
from rpn_reliability.reports import card_pages
from rpn_reliability.reports.solve import MODELS
from rpn_reliability.reports.terminal import console


def _as_json(name: str) -> dict[str, object]:
    card = bundled_keycards()[name]
    return {"number": card.number, "name": name, "title": card.title, "summary": card.summary}


def _own_as_json(own: OwnCard) -> dict[str, object]:
    return {
        "name": own.name,
        "title": own.keycard.title,
        "summary": own.keycard.summary,
        "path": str(own.path),
        "error": own.fault or None,
        "note": own.note or None,
    }


@click.command("cards", epilog=examples("cards", "cards mtbf", "cards pass fail --json"))
@click.argument("words", metavar="[WORD]...", nargs=-1)
@json_option
def cards_command(words: tuple[str, ...]) -> int:
    """List the cards, or find them by subject.

    A card is a ready-made program for one kind of problem. With WORDs, only the cards for that
    subject are listed, and the models of rpn67 solve. Your own cards follow the bundled ones: :keep
    on the screen and rpn67 transcribe --keep add to them.
    """
    own = own_cards()
    matches = Matches([*bundled_keycards(), *own])
    warnings = []
    if text := " ".join(words).strip():
        matches = card_pages.search_with_models(text)
        if matches.is_guess:
            warnings.append(f"{card_pages.search_outcome(text, matches)} rpn67 cards lists all.")
    names = matches.names
    found = [own[name] for name in names if name in own]
    if fault := folder_fault():
        warnings.append(fault)
    # A search cannot look into a damaged card, so every one is reported.
    warnings += [each.fault for each in own.values() if each.fault]
    if wants_json():
        bundled = [_as_json(name) for name in names if name not in own]
        models = [{"name": name, "summary": MODELS[name]} for name in matches.models]
        result = {"cards": bundled, "own_cards": list(map(_own_as_json, found)), "models": models}
        notes = [each.note for each in found if each.note]
        output.print_json(result, [*warnings, *notes])
    else:
        console().print(card_pages.card_list(names), card_pages.model_list(matches))
    for warning in warnings:
        output.warn(warning)
    return output.DONE if names or matches.models else output.NO_ANSWER
