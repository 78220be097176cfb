"""The keys that enter a table, as a person would press them.

The table readers are imported where they are used, so that a card starts without them.
"""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, NamedTuple

from rpn_reliability.cards.crosscheck.new_table import Sample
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
        """None where it says nothing: after undo, a fix or a restart, or a display setting."""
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
        if last := self._last_key:
            return last.name == f"GSB {label}"
        return self._routine == label and not self.follows_number

    @property
    def follows_number(self) -> bool:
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
    raters: Sequence[Sequence[str]] = ()
    """For each row of scores, who gave each score."""
    by_rater: bool = False
    sample: Sample | None = None
    """The problem that the table makes by itself, on a card where it can."""
    starts_anew: Callable[[Keyboard], bool] = lambda keyboard: True
    """Whether it does so, or goes on from the keys before it."""
    tolerance: float | None = None
    """The width between the limits of the scores, if the table gives them."""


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
    entry, first_row = _key_after_each(read, key), read.rows[0]

    def keys(keyboard: Keyboard) -> Keys:
        rows = list(entry.keys(keyboard))
        if len(first_row) == 1 and not keyboard.can_join_x():
            rows[0] = typed(first_row[0])
        yield from rows

    return entry._replace(keys=keys)


def _has_one_number_in_a_row(table: Table, options: Plan) -> bool:
    # A person is only shown the reading that is then used.
    with with_a_person(Person(sees_guesses=False)):
        return len(_rows_for_a_key(table, options).rows[0]) == 1


def time_rows_entry(table: Table, options: Plan, key: str) -> DataEntry:
    """For a key that takes one failure time. Other numbers in a row, such as a count, are none."""
    if not (options.time or options.block) and _has_one_number_in_a_row(table, options):
        return row_entry(table, options, key)
    times, _, entered = read_times(table, options)
    return entered(lambda _: (f"{time} {key}" for time in times))._replace(sample=None)


def named_columns_entry(
    table: Table, options: Plan, noun: str, roles: Sequence[str], keys: str
) -> DataEntry:
    """`keys` has a {} for each role. `roles.toml` names their columns, under the noun's plural."""
    from rpn_reliability.modelfiles.number_rows import read_named_columns

    return _entry(read_named_columns(table, options, f"{noun}s", roles), keys, noun)


def cannot_take(what: str) -> InputError:
    return InputError(f"has {what}, which this card cannot take: use rpn67 solve life")


class Times(NamedTuple):
    failures: list[str]
    """From the shortest up, as they are typed."""
    survivors: int
    entry: Callable[[Callable[[Keyboard], Keys]], DataEntry]


def _beyond_a_card(lives: "LifeFile", with_survivors: bool) -> str:
    """What the table has that the card cannot take, or nothing."""
    failures = [each for each in lives.records if each.failed is not None]
    survivors = [each for each in lives.records if each.failed is None]
    last = max(each.last_good for each in failures or survivors)
    obstacles = {
        "only the number of each unit's failures": lives.repaired,
        "groups": lives.groups,
        "modes of failure": lives.modes,
        "ages at entry": any(each.entry for each in lives.records),
        "failures that were found at inspections": any(r.failed != r.last_good for r in failures),
        "no failures": not failures,
        counted(sum(r.count for r in survivors), "survivor"): survivors and not with_survivors,
        "survivors whose time is not that of the last failure": any(
            r.last_good != last for r in survivors
        ),
    }
    return next((what for what, has_it in obstacles.items() if has_it), "")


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
    """Survivors are never just left out, which would make the life look too short."""
    from rpn_reliability.modelfiles.life.reader import read_life
    from rpn_reliability.models.life_model.groups import pooling_warnings

    try:
        lives = read_life(table, options)
    except Unsettled as unsettled:
        raise _for_a_card(unsettled, with_survivors) from None
    warnings = [*lives.warnings, *pooling_warnings(lives.pooled, lives.repaired)]
    failures = [each for each in lives.records if each.failed is not None]
    count = sum(each.count for each in lives.records if each.failed is None)
    if what := _beyond_a_card(lives, with_survivors):
        raise cannot_take(what)
    require_few(sum(each.count for each in failures), "use rpn67 solve life")
    times = [typed(each.last_good) for each in sorted(failures) for _ in range(each.count)]
    what = counted(len(times), "failure time")
    sample = Sample(len(times), count)

    def entry(keys: Callable[[Keyboard], Keys]) -> DataEntry:
        return DataEntry(what, keys, lives.reading, warnings, of_lives=True, sample=sample)

    return Times(times, count, entry)
