"""`rpn67 show`."""

import click

from rpn_reliability.cards.library.catalog import find_card
from rpn_reliability.cli.options import complete_card, examples, json_option, wants_json
from rpn_reliability.cli.output import print_json, warn
from rpn_reliability.formats.program import write_status
from rpn_reliability.machine.instructions import step_names
from rpn_reliability.reports import card_pages
from rpn_reliability.reports.terminal import console


@click.command("show", epilog=examples("show binomial", "show 6 --json", "show my-card.toml"))
@click.argument("name", metavar="CARD", shell_complete=complete_card)
@json_option
def show_command(name: str) -> None:
    """Show all about a card.

    That is its instructions, keys, formulas, limits, sample problems and program steps. CARD is a
    name or number from rpn67 cards, or the file of a program of your own.
    """
    card = find_card(name)
    for warning in card.warnings:
        warn(warning)
    if not wants_json():
        console().print(
            card_pages.card_page(card),
            card_pages.samples(card),
            card_pages.section("Listing", card_pages.listing(card.program)),
        )
        return
    keycard = card.keycard
    samples = [
        sample._asdict() | {"stops": [stop._asdict() for stop in sample.stops]}
        for sample in keycard.samples
    ]
    print_json(
        {
            "name": card.name,
            "number": keycard.number,
            "title": card.title,
            "summary": keycard.summary,
            "credit": keycard.credit,
            "status": write_status(card.status) if card.status else None,
            "legends": card.legends,
            "hints": card.hints,
            "keywords": keycard.keywords,
            "instructions": keycard.instructions,
            "example": keycard.example._asdict() if keycard.example else None,
            "formulas": keycard.formulas,
            "limits": keycard.limits,
            "registers": keycard.registers,
            "checks": {key: check.as_json() for key, check in keycard.checks.items()},
            "samples": samples,
            "program": step_names(card.program.steps),
        },
        card.warnings,
    )
