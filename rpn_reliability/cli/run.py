"""`rpn67 run`."""

from functools import partial
from os.path import isfile
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from rpn_reliability.cli import output
from rpn_reliability.cli.options import complete_card, examples, listing_option
from rpn_reliability.cli.pressing import KeysCommand, key_options, press_keys, print_answer
from rpn_reliability.cli.reporting import answer_and_report
from rpn_reliability.reports.report_option import report_options

if TYPE_CHECKING:
    from rpn_reliability.cards.keycard.card import Card


def _find_card(name: str, listing: str | None) -> "Card":
    """If there is no such card but a model fits the name, the error points to that model."""
    from rpn_reliability.cards.library.catalog import UnknownCardError, find_card

    try:
        return find_card(name, listing)
    except UnknownCardError as error:
        from rpn_reliability.reports.card_pages import model_hint, search_with_models

        if hint := model_hint(search_with_models(name)):
            output.warn(error)
            raise UnknownCardError(hint) from None
        raise


@click.command(
    "run",
    cls=KeysCommand,
    epilog=examples(
        "run binomial 50 3 A .95 E",
        "run hazard-rate @times.csv B --report life.html",
        "run blocks .97 .92 B .995 A",
        "run 4 DSP 4 20 0 A D --json",
        "run spec-limits --listing book/spec-limits.txt GTO 2 R/S",
        "run my-program.txt 3 A --trace",
    ),
)
@click.argument("card", shell_complete=complete_card)
@listing_option
@key_options
@report_options
def run_command(card: str, listing: str | None, **options: Any) -> int:
    """Load a card, press keys, and print the checked answer.

    CARD is a name or number from rpn67 cards, or the file of a program of your own. rpn67 help
    CARD says which keys to press. In the first example, A takes 50 trials and 3 failures, and E
    takes the confidence and shows the lower limit of reliability. @FILE among the keys enters a
    table from a file, and @FILE:KEY presses KEY after each of its rows.
    """
    from rpn_reliability.cards.keycard.card import from_program
    from rpn_reliability.formats.reading import is_side_of_any, read_program

    path = Path(card)
    keys = options["keys"]
    # A card file with two sides is given as two files, so the first "key" may be its other side.
    first_is_file = bool(keys) and isfile(keys[0])
    if not listing and first_is_file and is_side_of_any(Path(keys[0]), [path]):
        options["keys"] = keys[1:]
        loaded = from_program(read_program(path, [Path(keys[0])]), path)
    else:
        loaded = _find_card(card, listing)
    batch = press_keys(loaded, **options)
    tables = {name: reading.options for name, reading in batch.readings.items()}
    is_written = answer_and_report(partial(print_answer, batch), batch.report, tables)
    return batch.status if is_written else output.BAD_INPUT
