"""`rpn67` with piped input: a line of keys in, the display out."""

import sys
from typing import TYPE_CHECKING

from rpn_reliability.cli import output
from rpn_reliability.cli.keypad import Keypad
from rpn_reliability.cli.options import wants_json
from rpn_reliability.errors import InputError
from rpn_reliability.files import stream_lines

if TYPE_CHECKING:
    from rpn_reliability.cards.case import Card

_WORST_FIRST = (output.BAD_INPUT, output.DIFFERS, output.NO_ANSWER, output.DONE)


def filter_lines(card: "Card | None", max_steps: int) -> int:
    """Verdicts and errors go to standard error, so that each line out is a display."""
    keypad, as_json = Keypad(card, max_steps), wants_json()
    statuses = set()
    for number, line in enumerate(stream_lines(sys.stdin.buffer), 1):
        if not line.strip() or line.lstrip().startswith("#"):
            continue
        before = keypad.session.finding
        try:
            keypad.press(line)
        except InputError as error:
            output.warn(f"line {number}: {error}")
            statuses.add(output.BAD_INPUT)
            continue
        if not as_json:
            keypad.print_display()
            sys.stdout.flush()
        if (finding := keypad.session.finding) and finding != before:
            output.warn(f"line {number}: {finding.describe()}")
        keypad.warn_of_trouble()
        # An Error may be cleared by a later line; a wrong result or a cut-off run stands.
        if keypad.stopped or keypad.status == output.DIFFERS:
            statuses.add(keypad.status)
    if as_json:
        keypad.print_json()
    return min(statuses | {keypad.status}, key=_WORST_FIRST.index)
