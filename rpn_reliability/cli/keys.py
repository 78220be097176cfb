"""`rpn67 keys`."""

from typing import Any

import click

from rpn_reliability.cli.options import (
    examples,
)
from rpn_reliability.cli.pressing import (
    KEYS_MAY_LOOK_LIKE_OPTIONS,
    key_options,
    press_keys,
)


@click.command(
    "keys",
    context_settings=KEYS_MAY_LOOK_LIKE_OPTIONS,
    epilog=examples("keys 2 3 +", "keys DSP 9 -7.2e-8 sq", "keys 3 4 topolar swap --json"),
)
@key_options
def keys_command(**options: Any) -> int:
    """Press keys on an empty calculator and print the display."""
    return press_keys(None, **options)
