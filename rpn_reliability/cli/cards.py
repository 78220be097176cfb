"""`rpn67 cards`."""

import click

from rpn_reliability.cards.catalog import bundled_keycards, search_cards
from rpn_reliability.cli import output
from rpn_reliability.cli.options import examples, json_option, wants_json
from rpn_reliability.reports import card_pages
from rpn_reliability.reports.terminal import console


def _as_json(name: str) -> dict[str, object]:
    card = bundled_keycards()[name]
    return {"number": card.number, "name": name, "title": card.title, "summary": card.summary}


@click.command("cards", epilog=examples("cards", "cards mtbf", "cards pass fail --json"))
@click.argument("words", metavar="[WORD]...", nargs=-1)
@json_option
def cards_command(words: tuple[str, ...]) -> int:
    """List the cards, or find them by subject.

    A card is a ready-made program for one kind of problem. With WORDs, only the cards for that
    subject are listed.
    """
    names, warnings = list(bundled_keycards()), []
    if text := " ".join(words).strip():
        matches = search_cards(text)
        names = matches.names
        if matches.is_guess:
            warnings.append(f"{card_pages.search_outcome(text, matches)} rpn67 cards lists all.")
    if wants_json():
        output.print_json({"cards": list(map(_as_json, names))}, warnings)
    elif names:
        console().print(card_pages.card_list(names))
    for warning in warnings:
        output.warn(warning)
    return output.DONE if names else output.NO_ANSWER
