"""`rpn67` with piped input: a line of keys in, the display out."""

import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING

from rpn_reliability.cli import output
from rpn_reliability.cli.batch import Batch
from rpn_reliability.cli.options import wants_json
from rpn_reliability.errors import InputError
from rpn_reliability.files import stream_lines
from rpn_reliability.machine.keyboard.plain_commands import QUIT, plain_command

if TYPE_CHECKING:
    from rpn_reliability.cards.crosscheck.verdicts import Finding
    from rpn_reliability.cards.keycard.card import Card

_WORST_FIRST = (output.BAD_INPUT, output.DIFFERS, output.NO_ANSWER, output.DONE)


def _tell_outcome(
    batch: Batch, place: str, finding_before: "Finding | None", remarks_before: Sequence[str]
) -> None:
    """Say on standard error what is new after a line. `place` goes before each message."""
    for reading in batch.reading_lines():
        output.warn(f"{place}{reading}")
    finding = batch.checked.finding
    verdict_is_new = finding != finding_before
    if finding and verdict_is_new:
        output.warn(f"{place}{finding.describe()}")
        if finding.differs or (finding.check and finding.explains_error):
            batch.record(f"{place}{finding.describe()}")
    batch.warn_of_trouble(place, verdict_is_new)
    new_remarks = [each for each in batch.checked.remarks if each not in remarks_before]
    batch.name_remarks(new_remarks, place)


def filter_lines(card: "Card | None", max_steps: int) -> int:
    """Verdicts, errors and help go to standard error, so that each line out is a display."""
    as_json = wants_json()
    batch = Batch(card, max_steps)
    batch.keys_are_piped = True
    batch.warn_of_trouble()
    statuses = set()
    for number, line in enumerate(stream_lines(sys.stdin.buffer), 1):
        if not line.strip() or line.lstrip().startswith("#"):
            continue
        place = f"line {number}: "
        finding_before = batch.checked.finding
        remarks_before = batch.checked.remarks
        plain = plain_command(line)
        if plain and plain.name == QUIT:
            break
        if output.write_failure():
            # The input may be endless. A later line might have saved the registers, so say it.
            output.warn(f"the output is closed, so the keys from line {number} on were not pressed")
            break
        try:
            if plain:
                from rpn_reliability.cli.help import print_piped_help

                print_piped_help(plain.topic, batch.card)
                continue
            batch.press(line)
        except InputError as error:
            from rpn_reliability.cli.refusal import LineRefusedError

            more_lines = error.more_lines if isinstance(error, LineRefusedError) else []
            batch.warn(f"{place}{error}", *more_lines)
            statuses.add(output.BAD_INPUT)
            continue
        if not as_json:
            batch.print_display()
            sys.stdout.flush()
        _tell_outcome(batch, place, finding_before, remarks_before)
        # CLX on a later line may clear an Error; a wrong result or a line cut short stands.
        if batch.cut_short:
            statuses.add(output.NO_ANSWER)
        if batch.status == output.DIFFERS:
            statuses.add(output.DIFFERS)
    batch.warn_of_waiting()
    if as_json:
        batch.print_json()
    return min(statuses | {batch.status}, key=_WORST_FIRST.index)
