"""`rpn67 run`."""

from os.path import isfile
from pathlib import Path
from typing import Any

import click

from rpn_reliability.cli.options import (
    complete_card,
    examples,
    listing_option,
)
from rpn_reliability.cli.pressing import KeysCommand, key_options, press_keys


@click.command(
    "run",
    cls=KeysCommand,
    epilog=examples(
        "run binomial 50 3 A .95 E",
        "run blocks .97 .92 B .995 A",
        "run 4 DSP 4 20 0 A D --json",
        "run spec-limits --listing book/spec-limits.txt GTO 2 R/S",
        "run my-program.txt 3 A --trace",
    ),
)
@click.argument("card", shell_complete=complete_card)
@listing_option
@key_options
def run_command(card: str, listing: str | None, **options: Any) -> int:
    """Load a card, press keys, and print the checked answer.

    CARD is a name or number from rpn67 cards, or the file of a program of your own. rpn67 help
    CARD says which keys to press. In the first example, A takes 50 trials and 3 failures, and E
    takes the confidence and shows the lower limit of reliability.
    """
    from rpn_reliability.cards.catalog import find_card, from_program
    from rpn_reliability.formats.reading import is_side_of_any, read_program

    path, keys = Path(card), options["keys"]
    if keys and not listing and isfile(keys[0]) and is_side_of_any(Path(keys[0]), [path]):
        options["keys"] = keys[1:]
        return press_keys(from_program(read_program(path, [Path(keys[0])]), path), **options)
    return press_keys(find_card(card, listing), **options)
