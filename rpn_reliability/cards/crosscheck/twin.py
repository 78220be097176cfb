"""What every twin has in common.

A twin has a generator for each label, `key_A` for A. It takes the numbers keyed in, and yields
once for each stop of the program: a Result, a NoVerdict, or None where nothing is shown that
could be right or wrong. R/S resumes the generator as it resumes the program.

A slip that spoils the problem is raised as a CannotFollowError. One that more keys can still put
right, such as a list that is not yet complete, is yielded as a NoVerdict.

`solve` hands the whole problem to a native model, for a fuller answer than the card's. `inputs` and
`next_steps` say how far the user has come. The screen asks for those two after every line, so they
must not go through a list.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import ClassVar, NamedTuple, TypeVar

from rpn_reliability.cards.crosscheck.keyed_numbers import KeyedNumbers
from rpn_reliability.cards.crosscheck.slips import CannotFollowError, OutOfOrderError
from rpn_reliability.cards.crosscheck.verdicts import NoVerdict, Result
from rpn_reliability.errors import InputError


class InputList(NamedTuple):
    """One of a problem's lists. It is the twin's own, so it costs nothing and may still grow."""

    noun: str
    """What one row is, such as "failure time"."""
    rows: Sequence[float | Sequence[float]]
    columns: Sequence[str] = ()
    """The names of a row's figures. A single name stands for a group of any size."""

    def figures(self, which: slice) -> list[Sequence[float]]:
        """Take a slice of the rows, and give the figures of each, even if it is a single number."""
        return [row if isinstance(row, Sequence) else [row] for row in self.rows[which]]


class Inputs(NamedTuple):
    """The numbers that the card's keys have taken."""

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


T = TypeVar("T")
Stops = Iterator[Result | NoVerdict | None]


class Twin(ABC):
    how_to_start: ClassVar[str]
    input_registers: ClassVar[tuple[str, ...]] = ()
    """The registers that the user stores into by hand."""
    clearing: ClassVar[tuple[str, ...]] = ()
    """The keys that take no number and clear the problem."""
    starting: ClassVar[tuple[str, ...]] = ()
    """The keys that take the first numbers of a problem."""
    questions: ClassVar[tuple[str, ...]] = ()
    """The keys that give an answer and leave the problem as it is."""
    in_any_order: ClassVar[tuple[str, ...]] = ()
    """The keys that add to a list whose order does not matter."""
    one_at_a_time: ClassVar[tuple[str, ...]] = ()
    """The keys that follow each number of a list."""
    keeps_stack: ClassVar[bool] = False
    """Whether each key takes x and y and drops the stack, so that numbers may wait below."""
    symbols: ClassVar[Mapping[str, str]] = {}
    """The words for each result whose name is a symbol."""
    working: ClassVar[tuple[str, ...]] = ()
    """The names of the results that are only steps on the way to an answer."""

    def __init__(self, keyed: KeyedNumbers, cleared: bool) -> None:
        self.keyed = keyed
        self.cleared = cleared
        self.last_key = ""
        self.reset()

    @abstractmethod
    def reset(self) -> None:
        """Forget the problem. `cleared` says whether the registers are known to be empty."""

    @abstractmethod
    def solve(self) -> Solution:
        """Give a native model's result for the problem keyed so far, and change nothing.

        If there is none yet, this raises an IncompleteError that says what to key. Figures that
        make no sense raise a CannotFollowError, or the model's InputError.
        """

    @abstractmethod
    def inputs(self) -> Inputs:
        """Give the numbers that the card's keys have taken so far."""

    @abstractmethod
    def next_steps(self) -> tuple[int, ...]:
        """Give the numbers, from 1, of the keycard's instructions that the user may follow next."""

    def outdates(self, key: str, name: str) -> bool:
        """Take a key and an earlier answer's name, and say if the key changes its problem.

        The key is "STO" for a store into one of the `input_registers`.
        """
        return key in self.starting + self.clearing + self.in_any_order + self.one_at_a_time

    def begin(self, label: str) -> Stops:
        """Take the label of a card key, and give what is expected at each stop of its program.

        A label that the twin has no `key_` method for raises a CannotFollowError.
        """
        key: Callable[[], Stops] | None = getattr(self, f"key_{label}", None)
        if key is None:
            raise CannotFollowError(f"{label} is not one of this card's keys")
        self.last_key = label
        return key()

    def stored_tolerance(self, register: str) -> float:
        """Take a register's name, and give the tolerance that the user stored there.

        A negative one is a slip. So is one from 1 up, which would let any answer pass.
        """
        tolerance = self.keyed.register(register, "the tolerance")
        if not 0 <= tolerance < 1:
            raise CannotFollowError(
                f"the tolerance must be a fraction below 1, such as .01 for 1%, not {tolerance:g}"
            )
        return tolerance

    def key_for(self, unused: Sequence[float], pressed: str) -> str:
        """Take the numbers that the key `pressed` passed over, and give the key that they needed.

        This gives an empty text if that cannot be told.
        """
        return self.one_at_a_time[0] if self.one_at_a_time else ""

    def looks_like_input(self, pressed: str, value: float) -> bool:
        """Take a key and an unused, worked-out number, and say if it was meant for the card."""
        return False


def given(value: T | None, what: str) -> T:
    """Take a part of the problem and the key that supplies it, and give that part.

    If it is None, the key has not been pressed, and this raises an OutOfOrderError.
    """
    if value is None:
        raise OutOfOrderError(f"the keys came out of order, and the key {what} must come first")
    return value


def sensible(check: Callable[[str, float], T], what: str, value: float) -> T:
    """Take one of the models' checks, a figure's name and its value, and give the checked value.

    A figure that fails the check is a slip, and raises a CannotFollowError.
    """
    try:
        return check(what, value)
    except InputError as error:
        raise CannotFollowError(str(error)) from None
