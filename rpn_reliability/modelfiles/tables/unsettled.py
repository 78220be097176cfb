"""The error that stops a command whose table is in doubt. It loads without the reader."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from rpn_reliability.errors import InputError
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.reading import Table
from rpn_reliability.shell import shell_words
from rpn_reliability.wording import joined

if TYPE_CHECKING:
    from rpn_reliability.modelfiles.tables.kind import Kind

MOST_OFFERS = 3


@dataclass(frozen=True)
class Person:
    """A person at a terminal. The fields say which readings are shown to them before the answer."""

    sees_guesses: bool = True
    sees_sure_tables: bool = False


_person: ContextVar[Person | None] = ContextVar("person", default=None)


@contextmanager
def with_a_person(person: Person | None = None) -> Iterator[None]:
    """Within the block a guess is not answered with a warning, but raised, to be shown."""
    token = _person.set(person or Person())
    try:
        yield
    finally:
        _person.reset(token)


def is_to_be_shown(is_guess: bool) -> bool:
    person = _person.get()
    if person is None:
        return False
    return person.sees_sure_tables or (is_guess and person.sees_guesses)


class Offer(NamedTuple):
    """A whole reading that gives an answer."""

    meaning: str
    """What it supposes, to follow "if"."""
    total: str
    plan: Plan
    model: str = ""
    """The model that can take it, if the card that was given the table cannot."""
    doubt: str = ""
    """What still speaks against it."""


def _flags(offers: Sequence[Offer]) -> list[str]:
    """The options that the offers use, each once."""
    words = [word for offer in offers for word in offer.plan.words()]
    return [word for word in dict.fromkeys(words) if word.startswith("--")]


class Unsettled(InputError):
    """No Plan can be taken unasked. With `table`, `given` and `kind`, the table can be shown.

    A sure table that a person asked to see has no `cause`.
    """

    def __init__(
        self, cause: str, offers: Sequence[Offer], table: Table, given: Plan, kind: "Kind[Any]"
    ) -> None:
        self.cause, self.offers = cause, offers
        self.table, self.given, self.kind = table, given, kind
        super().__init__("\n".join(self.refusal(lambda offer: shell_words(offer.plan.words()))))

    def __reduce__(self) -> tuple[Any, ...]:
        """It must be pickled, since the screen solves a model in another process."""
        made_from = (self.cause, self.offers, self.table, self.given, self.kind)
        return Unsettled, made_from, {"args": self.args, "place": self.place}

    def refusal(self, command_for: Callable[[Offer], str]) -> list[str]:
        """Lines: the cause, and then the likeliest readings, each as a command that says it all."""
        cause = f"{self.place}: {self.cause}" if self.place else self.cause
        if not self.offers:
            return [cause]
        shown, others = self.offers[:MOST_OFFERS], self.offers[MOST_OFFERS:]
        lines = [f"{cause}."]
        for offer in shown:
            if offer.meaning:
                meaning = f"If {offer.meaning} ({offer.total})"
            else:
                meaning = f"For {offer.total}"
            beyond = ", which this card cannot take" if offer.model else ""
            doubt = f", though {offer.doubt}" if offer.doubt else ""
            lines += [f"{meaning}{beyond}{doubt}:", command_for(offer)]
        if flags := [flag for flag in _flags(others) if flag not in _flags(shown)]:
            lines.append(f"Less likely readings use {joined(flags, 'or')}.")
        return lines
