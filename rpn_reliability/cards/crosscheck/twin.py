"""What every twin has in common. A twin works a card's problem a second time, with `models`.

Its table `keys` declares what each card key does and the roles of the numbers that it takes. The
method `key_A` receives those numbers, and yields once for each stop of the program: a Result, a
NoVerdict, or None where nothing is shown that could be right or wrong. R/S resumes the generator as
it resumes the program.

A slip that spoils the problem is raised, as a CannotFollowError or as a model's InputError. One
that more keys can still put right, such as a list that is not yet complete, is yielded as a
NoVerdict.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from enum import Enum
from typing import ClassVar, NamedTuple, TypeVar

from rpn_reliability.cards.crosscheck import slips
from rpn_reliability.cards.crosscheck.names import RowNames
from rpn_reliability.cards.crosscheck.new_table import SampleSize
from rpn_reliability.cards.crosscheck.numbers import Figure
from rpn_reliability.cards.crosscheck.record import Record
from rpn_reliability.cards.crosscheck.rounding import Unsafe
from rpn_reliability.cards.crosscheck.verdicts import NoVerdict, Result
from rpn_reliability.wording import figure

T = TypeVar("T")
Stops = Iterator[Result | NoVerdict | None]


class Effect(Enum):
    CLEARS = "takes no number, and clears the problem"
    STARTS = "takes the first numbers of a problem"
    ADDS = "adds to a list whose order does not matter"
    APPENDS = "adds to a list whose order matters"
    CHANGES = "moves the problem on in some other way"
    ASKS = "gives an answer, and leaves the problem as it is"


class Key(NamedTuple):
    effect: Effect
    roles: Sequence[str] = ()
    """What each number is, in the order keyed and in the words of a message."""
    after: Sequence[str] = ()
    """The keys that must have come first."""
    accepts_result: bool = False
    """Whether one of the card's results may stand for a number."""
    kept_in: str = ""
    """The register in which the bundled listing keeps each number, for the user to recall."""
    lifts: bool = False
    """Whether the bundled listing leaves what was in X in Y, as RCL does."""
    adds_to: str = ""
    """The noun of the `InputList` that its numbers go into."""
    survives_clearing: bool = False
    """Whether its numbers still hold after the card's clearing key."""

    @property
    def follows_each(self) -> bool:
        """Whether it is pressed after each number of a list."""
        return self.effect in (Effect.ADDS, Effect.APPENDS) and len(self.roles) == 1


class InputList(NamedTuple):
    """One of a problem's lists. `rows` is the twin's own list and no copy, so it may still grow."""

    noun: str
    """What one row is, such as "failure time"."""
    rows: Sequence[float | Sequence[float]]
    columns: Sequence[str] = ()
    """The names of a row's figures. A single name stands for a group of any size."""
    as_typed: Sequence[str] = ()
    """Each row as the user would know it, where `rows` holds what was worked out from that."""

    def figures(self, which: slice) -> list[Sequence[float]]:
        return [row if isinstance(row, Sequence) else [row] for row in self.rows[which]]


class Inputs(NamedTuple):
    figures: Mapping[str, float | str | None] = {}
    """The single figures by name. One that has not been keyed yet is None."""
    lists: Sequence[InputList] = ()


class Solution(NamedTuple):
    model: str
    """The model's name, as in `rpn67 solve`."""
    result: object
    problem: str
    """What was solved, in the words of a verdict."""
    warnings: Sequence[str] = ()
    remarks: Sequence[str] = ()
    lists: Sequence[InputList] = ()
    """Any inputs that are gathered only to solve the problem."""
    parts: Mapping[str, object] = {}
    """For each numbered part of the result, which of the twin's `table_rows` it is."""
    structure: str = ""
    """The block diagram of those parts, as `models.system` takes it."""


class IncompleteError(Exception):
    """The keys so far give no whole problem for a model. The message says what to do."""


class Twin(ABC):
    keys: ClassVar[Mapping[str, Key]]
    how_to_start: ClassVar[str]
    input_registers: ClassVar[tuple[str, ...]] = ()
    """The registers that the user stores into by hand."""
    input_units: ClassVar[Mapping[str, str]] = {}
    """The unit of each of those, where it is known. One number cannot be meant for two units."""
    keeps_stack: ClassVar[bool] = False
    """Whether each key takes x and y and drops the stack, so that numbers may wait below."""
    symbols: ClassVar[Mapping[str, str]] = {}
    """The words for each result whose name is a symbol."""
    intermediate_results: ClassVar[tuple[str, ...]] = ()
    """The names of the results that are only steps on the way to an answer."""
    unsafe: ClassVar[Mapping[str, Unsafe]] = {}
    """By a result's name, the direction in which rounding makes it look better than it is."""
    subtotals: ClassVar[tuple[str, ...]] = ()
    """The names of the sums that a key shows as it adds, on the way to another answer."""
    joinable: ClassVar[tuple[str, ...]] = ()
    """If it keeps the stack: the names of the results that wait there for a later key."""

    def __init__(self, record: Record, cleared: bool) -> None:
        self.record = record
        self.keys_done = {"CLREG"} if cleared else set()
        """The keys that have been pressed, with CLREG if the registers are known to be empty."""
        self.last_key = ""
        self._kept: dict[str, float] = {}
        self.reset()

    @abstractmethod
    def reset(self) -> None:
        """Forget the problem."""

    @abstractmethod
    def inputs(self) -> Inputs:
        """The numbers taken so far. The screen asks after every line, so this must be quick."""

    def table_rows(self) -> Sequence[object]:
        """The objects that hold the problem's rows, in the order keyed, if a table can name them.

        `RowNames` goes by their identity, so they must not be copies.
        """
        return ()

    def sample(self) -> SampleSize | None:
        """The problem in hand, if there is one and a table would take its place."""
        return None

    def next_steps(self) -> tuple[int, ...]:
        """The numbers, from 1, of the keycard's instructions that the user may follow next."""
        return ()

    def solve(self) -> Solution:
        """A model's result for the problem so far, which is fuller than the program's answer.

        It changes nothing in the twin.
        """
        raise IncompleteError("this card has no model that gives a fuller answer")

    def solve_with(self, names: RowNames) -> Solution:
        """Like `solve`, for a card whose model can use what its table said of the rows."""
        return self.solve()

    def effect(self, pressed: str) -> Effect:
        return self.keys[pressed].effect if pressed in self.keys else Effect.CHANGES

    def holds_one_entry(self, pressed: str) -> bool:
        """Whether the key's numbers take the place of those that it had before."""
        key = self.keys.get(pressed)
        if key is None or key.adds_to or self.keeps_stack:
            return False
        return key.effect not in (Effect.ADDS, Effect.APPENDS)

    def changes_without_numbers(self, pressed: str) -> bool:
        """Whether the key takes no number and yet changes the problem, as by ending a subject."""
        key = self.keys.get(pressed)
        return key is not None and key.effect is Effect.CHANGES and not key.roles

    @classmethod
    def starting_key(cls) -> str:
        """What begins a fresh problem, in the words of a message."""
        if not cls.keeps_stack:
            for label, key in cls.keys.items():
                if key.effect in (Effect.STARTS, Effect.CLEARS):
                    return f"the key {label}"
        return "CLREG"

    def completed(self, result: Result) -> Result:
        """Add what `symbols` and `unsafe` say of a result of that name."""
        return result._replace(
            in_words=self.symbols.get(result.name, ""),
            unsafe=result.unsafe or self.unsafe.get(result.name),
        )

    def starts_problem(self, pressed: str) -> bool:
        """Whether the key begins a whole new problem, and not only a part of one."""
        if self.keeps_stack or self.effect(pressed) not in (Effect.STARTS, Effect.CLEARS):
            return False
        return self.outdates(pressed, "")

    def reads_registers(self) -> bool:
        """Whether the last key's problem comes from what the user stored with STO."""
        return False

    def overwrites(self, pressed: str) -> float | None:
        """The figure of the problem that the key's one number is about to replace, if any."""
        return None

    def list_for(self, pressed: str) -> InputList | None:
        """The list that a key adds to."""
        key = self.keys.get(pressed)
        if key is None or not key.adds_to:
            return None
        return next((each for each in self.inputs().lists if each.noun == key.adds_to), None)

    def outdates(self, pressed: str, name: str) -> bool:
        """Whether an earlier answer of this name no longer fits the problem after the key.

        `pressed` is "STO" for a store into an input register. `name` is empty for any answer.
        """
        return self.effect(pressed) not in (Effect.CHANGES, Effect.ASKS)

    def key_needed_for(self, unused: Sequence[float], pressed: str) -> str:
        """The key that the numbers passed over by `pressed` needed, if that can be told."""
        for label, key in self.keys.items():
            takes_just_these = len(unused) > 1 and len(key.roles) == len(unused)
            if key.follows_each or takes_just_these:
                return label
        return ""

    def looks_like_input(self, pressed: str, value: float) -> bool:
        """Whether a number that was worked out, and left unused, was meant for the card."""
        return False

    def begin(self, label: str) -> Stops:
        """Take the numbers of a card key, and give the stops of its method, such as `key_A`."""
        if label not in self.keys:
            raise slips.CannotFollowError(f"{label} is not one of this card's keys")
        key = self.keys[label]
        self.last_key = label
        for earlier in key.after:
            self.require_key(earlier)
        figures = self.take(*key.roles, accepts_result=key.accepts_result, kept_in=key.kept_in)
        if key.effect in (Effect.ADDS, Effect.APPENDS):
            slips.refuse_if_from_result(figures, label)
        elif key.effect is Effect.STARTS and not key.accepts_result:
            slips.refuse_if_from_old_answer(figures, label)
        self.keys_done.add(label)
        stops: Stops = getattr(self, f"key_{label}")(*figures)
        return stops

    def require_key(self, key: str) -> None:
        """It is a slip if this key has not been pressed yet."""
        if key not in self.keys_done:
            raise out_of_order(key)

    def take(self, *roles: str, accepts_result: bool = False, kept_in: str = "") -> list[Figure]:
        """Take a number from the stack for each role. A `key_` method calls this after R/S."""
        figures = slips.take(self.record, roles, accepts_result)
        self._kept.update(zip(kept_in, figures, strict=False))
        self.record.taken = figures
        return figures

    def kept(self) -> Mapping[str, float]:
        """The user's figures that the bundled listing now holds, by their registers."""
        return {**self._kept, **self.also_kept()}

    def also_kept(self) -> Mapping[str, float]:
        """Figures in the listing's registers that no `kept_in` describes, such as a count."""
        return {}

    def clear_registers(self) -> None:
        """Call this for a key whose listing does CLREG."""
        self._kept.clear()

    def store_by_hand(self, register: str, value: float) -> bool:
        """The user stored into a register of the program. Say whether the problem goes on."""
        is_taken = self.accept_store(register, value)
        if is_taken:
            self._kept[register] = value
        return is_taken

    def accept_store(self, register: str, value: float) -> bool:
        """Take a value that was stored by hand as a new input, and say whether it was taken.

        A card takes it only if the bundled listing would work from it too.
        """
        return False

    def stored(self, register: str, role: str) -> float:
        return slips.take_register(self.record, register, role)

    def stored_tolerance(self, register: str) -> float:
        """The tolerance in a register. It must be below 1, or any answer would pass."""
        tolerance = self.stored(register, "the tolerance")
        if not 0 <= tolerance < 1:
            raise slips.CannotFollowError(
                "the tolerance must be a fraction below 1, such as .01 for 1%, "
                f"not {figure(tolerance)}"
            )
        return tolerance


def out_of_order(key: str) -> slips.OutOfOrderError:
    return slips.OutOfOrderError(f"the keys came out of order, and the key {key} must come first")


def given(part: T | None, key: str) -> T:
    """A part of the problem that `key` supplies. If it is still None, that is a slip."""
    if part is None:
        raise out_of_order(key)
    return part
