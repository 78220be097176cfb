"""`rpn67 run`."""

from typing import Any

import click

from rpn_reliability.cli.options import (
    complete_card,
    examples,
    listing_option,
)
from rpn_reliability.cli.pressing import KEYS_MAY_LOOK_LIKE_OPTIONS, key_options, press_keys


@click.command(
    "run",
    context_settings=KEYS_MAY_LOOK_LIKE_OPTIONS,
    epilog=examples(
        "run binomial 20 1 A B",
        "run 4 DSP 4 20 0 A B --json",
        "run spec-limits --listing book/spec-limits.txt GTO 2 R/S",
        "run my-program.txt 3 A --trace",
    ),
)
@click.argument("card", shell_complete=complete_card)
@listing_option
@key_options
def run_command(card: str, listing: str | None, **options: Any) -> int:
    """Load a card, press keys, and print the display with its verdict.

    CARD is a bundled card's name or number, or the path of a keycard, listing or card file.
    """
    from rpn_reliability.cards.catalog import find_card

    return press_keys(find_card(card, listing), **options)
