"""What `rpn67 keys` and `rpn67 run` share: their options, and pressing the keys."""

import re
import shlex
import sys
from collections.abc import Callable, Iterator, Sequence
from os.path import isfile
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from rpn_reliability.cli import output
from rpn_reliability.cli.batch import Batch
from rpn_reliability.cli.options import json_option, max_steps_option, wants_json
from rpn_reliability.errors import InputError, unknown
from rpn_reliability.files import noting_sources
from rpn_reliability.machine.display import compact
from rpn_reliability.machine.instructions import Instruction
from rpn_reliability.machine.printer import MODES
from rpn_reliability.reports.table_options import TAKES_VALUE

if TYPE_CHECKING:
    from rpn_reliability.cards.keycard.card import Card


class KeysCommand(click.Command):
    """A command whose keys may look like options, as -3 and ->P do."""

    ignore_unknown_options = True

    def get_help_option_names(self, ctx: click.Context) -> list[str]:
        # Given a short option -h, click would also find it inside the key ->hms.
        return ["--help"]

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        super().format_options(ctx, formatter)
        with formatter.section("Options for @FILE, after or among the keys"):
            formatter.write_text(
                f"{' '.join(TAKES_VALUE)}. They say how to read a table: "
                "see rpn67 help solve life, intraclass, system and allocate."
            )

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        return super().parse_args(ctx, ["--help" if word == "-h" else word for word in args])


_WHOLE_NAME = re.compile(r"""[^@"']+\.[A-Za-z]{3,4}""")
"""Text that ends in a file's suffix. It is taken for one name, and not for a name and keys."""


def key_options(command: Callable[..., Any]) -> Callable[..., Any]:
    for option in (
        json_option,
        click.option(
            "--wdata",
            type=click.Path(),
            metavar="FILE",
            help="Where the key WDATA saves the registers.",
        ),
        click.option(
            "--data",
            type=click.Path(),
            metavar="FILE",
            help="First fill the registers (memories) from this file.",
        ),
        max_steps_option,
        click.option(
            "--trace", is_flag=True, help="Print each program step, and the display after it."
        ),
        click.option(
            "--tape",
            type=click.Choice(list(MODES), case_sensitive=False),
            default="MAN",
            help="Set the HP-97's printer: NORM also prints the keys, TRACE each step and result.",
        ),
        click.option(
            "--audit", is_flag=True, help="Say how many digits are sound, and where the rest went."
        ),
        click.argument("keys", nargs=-1, type=click.UNPROCESSED, metavar="[KEY]..."),
    ):
        command = option(command)
    return command


def _trace(batch: Batch) -> None:
    machine = batch.machine
    stream = sys.stderr if wants_json() else sys.stdout

    def print_step(step: int, instruction: Instruction) -> None:
        if output.write_failure():
            # Nobody reads the trace any more, but the program may still have a file to write.
            machine.runner.after_step = None
            return
        print(f"{step:03}  {instruction.name:<9} {compact(machine.display)}", file=stream)

    machine.runner.after_step = print_step


def _as_typed(argument: str) -> str:
    """Put back the quotes that the shell took from a file's name with spaces in it."""
    name = argument.removeprefix("@")
    if name == argument or " " not in name:
        return argument
    is_file = isfile(name) or isfile(name.rpartition(":")[0])
    is_missing_file = _WHOLE_NAME.fullmatch(name) and not isfile(name.split()[0])
    return f'@"{name}"' if is_file or is_missing_file else argument


def _unknown_option(word: str, keys: Sequence[str]) -> InputError:
    """The options for tables are suggested only if the keys name a table."""
    known = []
    for parameter in click.get_current_context().command.params:
        known += [name for name in parameter.opts if name.startswith("-")]
    if any("@" in key for key in keys):
        known += TAKES_VALUE
    return unknown("option", word, known)


def _typed_words(keys: Sequence[str]) -> Iterator[str]:
    """A table's options stay among the keys, as in a line that is piped or typed on the screen."""
    rest = iter(keys)
    for word in rest:
        is_option = word.startswith("--") and word[2:3].isalpha()
        if not is_option:
            yield _as_typed(word)
            continue
        flag, equals, attached = word.partition("=")
        if flag not in TAKES_VALUE:
            raise _unknown_option(word, keys)
        value = None
        if equals:
            value = attached
        elif TAKES_VALUE[flag]:
            value = next(rest, None)
        yield flag if value is None else f"{flag}={shlex.quote(value)}"


def press_keys(
    card: "Card | None",
    keys: tuple[str, ...],
    trace: bool,
    tape: str,
    audit: bool,
    max_steps: int,
    data: str | None,
    wdata: str | None,
) -> Batch:
    line = " ".join(_typed_words(keys))
    batch = Batch(card, max_steps, wdata, as_machine=card is None)
    batch.machine.printer.mode = tape
    if audit:
        batch.begin_audit()
    if data:
        from rpn_reliability.formats.reading import read_registers

        with noting_sources() as sources:
            batch.machine.load_registers(read_registers(Path(data)))
        batch.sources += sources
    if trace:
        _trace(batch)
    batch.press(line)
    return batch


def print_answer(batch: Batch, failures: Sequence[str] = ()) -> None:
    """Print the outcome as text or JSON. `failures` are further warnings for the JSON."""
    if not wants_json():
        batch.print_display()
        if finding := batch.checked.finding:
            print(finding.describe())
        elif batch.unchecked and not batch.audit:
            # Scripts take standard output for the display alone.
            output.warn(f"no verdict: {batch.unchecked}")
        if found := batch.audit:
            print(found.describe())
        for reading in batch.reading_lines():
            print(reading)
    batch.warn_of_trouble()
    batch.warn_of_waiting()
    batch.name_remarks(batch.checked.remarks)
    for failure in failures:
        batch.record(failure)
    if wants_json():
        batch.print_json()
