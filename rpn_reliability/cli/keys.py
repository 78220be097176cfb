"""`rpn67 keys`."""

from typing import Any

import click

from rpn_reliability.cli.options import examples
from rpn_reliability.cli.pressing import KeysCommand, key_options, press_keys, print_answer


@click.command(
    "keys",
    cls=KeysCommand,
    epilog=examples("keys 2 3 +", "keys DSP 9 -7.2e-8 sq", "keys 3 4 topolar swap --json"),
)
@key_options
def keys_command(**options: Any) -> int:
    """Press keys on an empty calculator and print the display.

    Give the numbers first, then the key that uses them. rpn67 help keys lists the keys.
    """
    batch = press_keys(None, **options)
    print_answer(batch)
    return batch.status
