"""The keys that enter a table, as a person would press them.

The table readers are imported where they are used, so that a card starts without them.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal
from typing import TYPE_CHECKING, NamedTuple

from rpn_reliability.errors import InputError
from rpn_reliability.machine.core import Machine
from rpn_reliability.machine.numeric.arithmetic import DIGITS, WIDE, clamp, plain
from rpn_reliability.machine.operations import LEVELS, Kind
from rpn_reliability.modelfiles.tables.reading import Reading
from rpn_reliability.modelfiles.tables.source import TableText
from rpn_reliability.wording import counted, thousands

if TYPE_CHECKING:
    from rpn_reliability.modelfiles.life.reader import LifeFile
    from rpn_reliability.modelfiles.number_rows import NumberRows

MOST_NUMBERS = 5_000

Keys = Iterator[str]
"""Each text is pressed before the next is asked for, so that a figure can be carried from X."""


class Keyboard:
    """What a person who keys a table can know of the calculator."""

    def __init__(self, machine: Machine) -> None:
        self._machine = machine

    @property
    def x(self) -> str:
        return typed(self._machine.state.x)

    def follows(self, label: str) -> bool:
        last = self._machine.last_instruction
        return last is not None and last.name == f"GSB {label}"

    @property
    def follows_number(self) -> bool:
        last = self._machine.last_instruction
        return last is not None and (last.operation.kind is Kind.ENTRY or last.name == "ENTER")


class DataEntry(NamedTuple):
    what: str
    """What the table holds, such as "30 failure times"."""
    keys: Callable[[Keyboard], Keys]
    reading: Reading
    warnings: Sequence[str]
    names: Sequence[str] = ()
    """What the table calls each row that is keyed, in order. A name may be empty."""


def typed(value: Decimal | float | str) -> str:
    """Ten digits, in a form that loses none of them at the keys."""
    rounded = WIDE.create_decimal(str(value))
    if clamp(rounded) != rounded:
        raise InputError(f"{value} is beyond the calculator's range of 1e-99 to 9.999999999e99")
    text = plain(rounded)
    # Zeros in front use up the ten digits that can be keyed.
    return f"{rounded:e}" if "e" not in text and sum(map(str.isdigit, text)) > DIGITS else text


def require_few(count: int, instead: str) -> None:
    """More numbers than this take over a few seconds to key."""
    if count > MOST_NUMBERS:
        raise InputError(
            f"has {counted(count, 'number')}, past the calculator's limit of "
            f"{thousands(MOST_NUMBERS)}: {instead}"
        )


@contextmanager
def options_of(model: str) -> Iterator[None]:
    """Within the block, a refusal that suggests options says which command has them."""
    try:
        yield
    except InputError as error:
        if "--" not in str(error):
            raise
        raise InputError(
            f"{error}. Only rpn67 solve {model} has these options: for a card, give the table a "
            "header that names each column plainly"
        ) from None


def _entry(table: "NumberRows", rows: Sequence[str], noun: str) -> DataEntry:
    return DataEntry(counted(len(rows), noun), lambda _: iter(rows), table.reading, table.warnings)


def _read(table: TableText, wants_quantity: bool = False) -> "NumberRows":
    from rpn_reliability.modelfiles.number_rows import read_number_rows

    read = read_number_rows(table, wants_quantity)
    require_few(len(read.rows) * len(read.rows[0]), "part the file, and give each part in turn")
    return read


def row_entry(table: TableText, key: str) -> DataEntry:
    """For `@FILE:KEY`: each row's numbers from left to right, and then the key."""
    read = _read(table)
    if (width := len(read.rows[0])) > len(LEVELS):
        raise InputError(
            f"has {width} numbers in a row, but the calculator holds only {len(LEVELS)} at once: "
            "if they are one list, put each in a row of its own"
        )
    return _entry(read, [f"{' '.join(map(typed, row))} {key}" for row in read.rows], "row")


def named_columns_entry(
    table: TableText, wanted: Mapping[str, str], keys: str, noun: str
) -> DataEntry:
    """`wanted` has the words that may name each column. Without a header, they are in its order."""
    from rpn_reliability.modelfiles.tables.cells import words_of

    read = _read(table, wants_quantity="copies" in wanted)
    names = [words_of(column.name) for column in read.reading.columns]
    order = list(range(len(names)))
    if any(names):
        order = [
            place
            for words in wanted.values()
            for place, name in enumerate(names)
            if not set(words.split()).isdisjoint(name)
        ]
    if sorted(order) != list(range(len(wanted))) or len(names) != len(wanted):
        raise InputError(f"this card needs just these columns of numbers: {', '.join(wanted)}")
    return _entry(read, [keys.format(*(typed(row[n]) for n in order)) for row in read.rows], noun)


def cannot_take(what: str) -> InputError:
    return InputError(f"has {what}, which this card cannot take: use rpn67 solve life")


def read_lives(table: TableText) -> "LifeFile":
    from rpn_reliability.modelfiles.life.reader import LifeOptions, read_life

    with options_of("life"):
        lives = read_life(table, LifeOptions())
    if lives.repairs is not None:
        raise cannot_take("only the number of each unit's failures")
    if not lives.failures:
        raise cannot_take("no failures")
    require_few(len(lives.failures), "use rpn67 solve life")
    return lives


def require_all_failed(lives: "LifeFile") -> None:
    """To leave survivors out would make the life look too short."""
    if lives.survivors:
        raise cannot_take(counted(len(lives.survivors), "survivor"))


def rising_times(lives: "LifeFile") -> list[str]:
    return sorted(map(typed, lives.failures), key=Decimal)
