"""`rpn67 cards`."""

import click

from rpn_reliability.cards.catalog import bundled_keycards
from rpn_reliability.cli.options import examples, json_option, wants_json
from rpn_reliability.cli.output import print_json
from rpn_reliability.reports import card_pages
from rpn_reliability.reports.terminal import console


@click.command("cards", epilog=examples("cards", "cards --json"))
@json_option
def cards_command() -> None:
    """List the cards in the case."""
    if not wants_json():
        console().print(card_pages.card_list())
        return
    cards = [
        {"number": keycard.number, "name": name, "title": keycard.title, "summary": keycard.summary}
        for name, keycard in bundled_keycards().items()
    ]
    print_json({"cards": cards})
