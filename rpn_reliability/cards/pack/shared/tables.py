"""The keys that enter a table, as a person would press them.

The table readers are imported where they are used, so that a card starts without them.
"""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, NamedTuple

from rpn_reliability.cards.crosscheck.new_table import SampleSize
from rpn_reliability.errors import InputError
from rpn_reliability.machine.core import Machine
from rpn_reliability.machine.instructions import BY_CODE, Instruction, find_label
from rpn_reliability.machine.numeric.arithmetic import DIGITS, WIDE, clamp, plain
from rpn_reliability.machine.operations import LEVELS, Kind
from rpn_reliability.machine.registers import NAMES
from rpn_reliability.machine.state import NOTATIONS
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.reading import Reading, Table
from rpn_reliability.modelfiles.tables.unsettled import (
    MOST_OFFERS,
    Person,
    Unsettled,
    with_a_person,
)
from rpn_reliability.wording import counted, thousands

if TYPE_CHECKING:
    from rpn_reliability.modelfiles.life.reader import LifeFile
    from rpn_reliability.modelfiles.number_rows import NumberRows

MOST_NUMBERS = 5_000

Keys = Iterator[str]
"""Each text is pressed before the next is asked for, so that a figure can be carried from X."""


class NeedsModelError(InputError):
    """A card cannot take the table, but a model can.

    The message ends with the model's command, so that the file and its options can be added.
    """


class Keyboard:
    """What a person who keys a table can know of the calculator."""

    def __init__(self, machine: Machine, can_join_x: Callable[[], bool]) -> None:
        self._machine = machine
        self.can_join_x = can_join_x
        """Whether X holds a number of the present problem, as the cross-check knows."""

    @property
    def x(self) -> str:
        return typed(self._machine.state.x)

    @property
    def y(self) -> str:
        return typed(self._machine.state.y)

    def register(self, name: str) -> str:
        return typed(self._machine.state.registers[NAMES.index(name)])

    @property
    def _last_key(self) -> Instruction | None:
        """The last key. None if it only set the display, or was forgotten by undo or a restart."""
        last = self._machine.last_instruction
        return None if last is None or last.mnemonic in ("DSP", *NOTATIONS) else last

    @property
    def _routine(self) -> str:
        """The label of the routine in which the program has stopped."""
        state = self._machine.state
        for code in reversed(state.program[: max(state.step - 1, 0)]):
            if BY_CODE[code].mnemonic == "LBL":
                return BY_CODE[code].operand
        return ""

    def has_label(self, label: str) -> bool:
        return bool(find_label(self._machine.state.program, label, 1))

    def follows(self, label: str) -> bool:
        """Whether the user's last key was this card key."""
        if last := self._last_key:
            return last.name == f"GSB {label}"
        return self._routine == label and not self.follows_number

    @property
    def follows_number(self) -> bool:
        """Whether the user has just typed a number."""
        if last := self._last_key:
            return last.operation.kind is Kind.ENTRY or last.name == "ENTER"
        return self._machine.state.entry is not None


class DataEntry(NamedTuple):
    what: str
    """What the table holds, such as "30 failure times"."""
    keys: Callable[[Keyboard], Keys]
    reading: Reading
    warnings: Sequence[str]
    names: Sequence[str] = ()
    """What the table calls each row that is keyed, in order. A name may be empty."""
    of_lives: bool = False
    """Whether the table was read as life data."""
    raters: Sequence[Sequence[str]] = ()
    """For each row of scores, who gave each score."""
    by_rater: bool = False
    sample: SampleSize | None = None
    """The problem that the table makes by itself, on a card where it can."""
    starts_anew: Callable[[Keyboard], bool] = lambda keyboard: True
    """Whether the table starts a new problem, and does not go on from the keys before it."""
    tolerance: float | None = None
    """The width between the limits of the scores, if the table gives them."""


def typed(value: Decimal | float | str) -> str:
    """The text to type for a value, rounded to ten digits, so that none of them is lost."""
    rounded = WIDE.create_decimal(str(value))
    if clamp(rounded) != rounded:
        raise InputError(f"{value} is beyond the calculator's range of 1e-99 to 9.999999999e99")
    text = plain(rounded)
    # Zeros in front use up the ten digits that can be keyed.
    digits = [character for character in text if character.isdigit()]
    if "e" not in text and len(digits) > DIGITS:
        return f"{rounded:e}"
    return text


def require_few(count: int, instead: str, error: type[InputError] = InputError) -> None:
    """Refuse a table that would take more than a few seconds to key. `instead` is the advice."""
    if count > MOST_NUMBERS:
        raise error(
            f"has {counted(count, 'number')}, past the calculator's limit of "
            f"{thousands(MOST_NUMBERS)}: {instead}"
        )


def _entry(table: "NumberRows", keys: str, noun: str) -> DataEntry:
    require_few(len(table.rows) * len(table.rows[0]), "part the file, and give each part in turn")
    rows = [keys.format(*map(typed, row)) for row in table.rows]
    what = counted(len(rows), noun)
    return DataEntry(what, lambda _: iter(rows), table.reading, table.warnings, table.names)


def _rows_for_a_key(table: Table, options: Plan) -> "NumberRows":
    from rpn_reliability.modelfiles.number_rows import read_number_rows

    read = read_number_rows(table, options)
    if (width := len(read.rows[0])) > len(LEVELS):
        raise InputError(
            f"has {width} numbers in a row, but the calculator holds only {len(LEVELS)} at once: "
            "if they are one list, put each in a row of its own"
        )
    return read


def _key_after_each(read: "NumberRows", key: str) -> DataEntry:
    return _entry(read, "{} " * len(read.rows[0]) + key, "row")


def row_entry(table: Table, options: Plan, key: str) -> DataEntry:
    """For `@FILE:KEY`: each row's numbers from left to right, and then the key."""
    return _key_after_each(_rows_for_a_key(table, options), key)


def joined_rows_entry(table: Table, options: Plan, key: str) -> DataEntry:
    """For a key that joins each row to the last. With nothing to join, the first takes no key."""
    read = _rows_for_a_key(table, options)
    entry = _key_after_each(read, key)
    first_row = read.rows[0]

    def keys(keyboard: Keyboard) -> Keys:
        rows = list(entry.keys(keyboard))
        if len(first_row) == 1 and not keyboard.can_join_x():
            rows[0] = typed(first_row[0])
        yield from rows

    return entry._replace(keys=keys)


def _has_one_number_in_a_row(table: Table, options: Plan) -> bool:
    # This reading is only a trial, so the user is not shown its guesses.
    with with_a_person(Person(sees_guesses=False)):
        return len(_rows_for_a_key(table, options).rows[0]) == 1


def time_rows_entry(table: Table, options: Plan, key: str) -> DataEntry:
    """For a key that takes one failure time.

    A row with several numbers is read as life data, so that a count is not taken for a time.
    """
    is_life_data = options.time or options.block or not _has_one_number_in_a_row(table, options)
    if not is_life_data:
        return row_entry(table, options, key)
    times = read_times(table, options)
    entry = times.entry(lambda _: (f"{time} {key}" for time in times.failures))
    # With a key after it, the table adds to the problem and does not start one.
    return entry._replace(sample=None)


def named_columns_entry(
    table: Table, options: Plan, noun: str, roles: Sequence[str], keys: str
) -> DataEntry:
    """`keys` has a {} for each role. `roles.toml` names their columns, under the noun's plural."""
    from rpn_reliability.modelfiles.number_rows import read_named_columns

    return _entry(read_named_columns(table, options, f"{noun}s", roles), keys, noun)


def cannot_take(what: str) -> InputError:
    return NeedsModelError(f"has {what}, which this card cannot take: use rpn67 solve life")


class Times(NamedTuple):
    """The life data of a table, as far as a card can take them."""

    failures: list[str]
    """From the shortest up, as they are typed."""
    survivors: int
    reading: Reading
    warnings: Sequence[str]

    def entry(self, keys: Callable[[Keyboard], Keys]) -> DataEntry:
        what = counted(len(self.failures), "failure time")
        sample = SampleSize(len(self.failures), self.survivors)
        return DataEntry(what, keys, self.reading, self.warnings, of_lives=True, sample=sample)


def _beyond_a_card(lives: "LifeFile", with_survivors: bool) -> str:
    """What the table has that the card cannot take, or nothing."""
    failures = [each for each in lives.records if each.failed is not None]
    survivors = [each for each in lives.records if each.failed is None]
    if lives.repaired:
        return "only the number of each unit's failures"
    if lives.groups:
        return "groups"
    if lives.modes:
        return "modes of failure"
    if any(each.entry for each in lives.records):
        return "ages at entry"
    if any(each.failed != each.last_good for each in failures):
        return "failures that were found at inspections"
    if not failures:
        return "no failures"
    if survivors and not with_survivors:
        return counted(sum(each.count for each in survivors), "survivor")
    last_failure = max(each.last_good for each in failures)
    if any(each.last_good != last_failure for each in survivors):
        return "survivors whose time is not that of the last failure"
    return ""


def _for_a_card(unsettled: Unsettled, with_survivors: bool) -> Unsettled:
    """A reading that the card cannot take is offered for the model, since it may be right."""
    from rpn_reliability.modelfiles.life.reader import read_life

    offers = list(unsettled.offers)
    for place, offer in enumerate(offers[:MOST_OFFERS]):
        with with_a_person(Person(sees_guesses=False)):
            lives = read_life(unsettled.table, offer.plan)
        failures = sum(each.count for each in lives.records if each.failed is not None)
        if failures > MOST_NUMBERS or _beyond_a_card(lives, with_survivors):
            offers[place] = offer._replace(model="life")
    return Unsettled(unsettled.cause, offers, unsettled.table, unsettled.given, unsettled.kind)


def read_times(table: Table, options: Plan, with_survivors: bool = False) -> Times:
    """Read a table of life data.

    Unless the card takes survivors, a table that has them is refused. To leave them out would make
    the life look too short.
    """
    from rpn_reliability.modelfiles.life.reader import read_life
    from rpn_reliability.models.life_model.groups import pooling_warnings

    try:
        lives = read_life(table, options)
    except Unsettled as unsettled:
        raise _for_a_card(unsettled, with_survivors) from None
    warnings = [*lives.warnings, *pooling_warnings(lives.pooled, lives.repaired)]
    if what := _beyond_a_card(lives, with_survivors):
        raise cannot_take(what)
    failures = [each for each in lives.records if each.failed is not None]
    require_few(sum(each.count for each in failures), "use rpn67 solve life", NeedsModelError)
    times = []
    for failure in sorted(failures):
        times += [typed(failure.last_good)] * failure.count
    survivors = sum(each.count for each in lives.records if each.failed is None)
    return Times(times, survivors, lives.reading, warnings)
