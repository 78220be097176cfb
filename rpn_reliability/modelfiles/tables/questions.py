"""What the user can say of a table, and the question that a reader puts when it is in doubt."""

import shlex
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, NamedTuple

from rpn_reliability.errors import InputError

_DATE_ORDERS = {"--day-first": True, "--month-first": False}


@dataclass(frozen=True)
class TableOptions:
    """Each field is the option of its name. A `status` or `count` of "none" says there is none."""

    sheet: str | None = None
    rows: str | None = None
    decimal: str | None = None
    ignore: tuple[str, ...] = ()
    column: tuple[str, ...] = ()
    """Each is ROLE=COLUMN, for a role that has no option of its own."""
    time: tuple[str, ...] = ()
    status: str | None = None
    failed: tuple[str, ...] = ()
    count: str | None = None
    day_first: bool | None = None
    entry: str | None = None
    last_good: str | None = None
    unit: str | None = None
    by: str | None = None
    subject: str | None = None
    score: tuple[str, ...] = ()
    rater: str | None = None

    def __post_init__(self) -> None:
        for name in ("status", "count", "by"):
            if (getattr(self, name) or "").casefold() == "none":
                object.__setattr__(self, name, "none")

    @classmethod
    def taken_from(cls, values: dict[str, Any]) -> "TableOptions":
        """The values of a command's options lose those that are a table's."""
        return cls(
            **{each.name: values.pop(each.name) for each in fields(cls) if each.name in values}
        )

    def with_words(self, words: Sequence[str]) -> "TableOptions":
        """These options, and those of an answer."""
        options, rest = self, iter(words)
        for flag in rest:
            name = "day_first" if flag in _DATE_ORDERS else flag[2:].replace("-", "_")
            value: Any = _DATE_ORDERS[flag] if flag in _DATE_ORDERS else next(rest)
            if isinstance(earlier := getattr(options, name), tuple):
                value = (*earlier, value)
            options = replace(options, **{name: value})
        return options

    @property
    def names(self) -> set[str]:
        """Whatever may be the name of a column."""
        single = (self.status, self.count, self.entry, self.last_good, self.unit, self.by)
        chosen = (each.partition("=")[2] for each in self.column)
        names = (*single, self.subject, self.rater, *self.ignore, *self.time, *self.score, *chosen)
        return {name.casefold() for name in names if name and not name.isdigit()}


def flag_of(field: str) -> str:
    return f"--{field.replace('_', '-')}"


class Choice(NamedTuple):
    meaning: str
    """Such as "it counts the units in each row"."""
    options: tuple[str, ...]
    """The words that say the same on a command line."""


def choice(meaning: str, *options: str) -> Choice:
    return Choice(meaning, options)


class Question(InputError):
    """A guess could change the answer. Where nobody can be asked, the message has the options."""

    def __init__(self, doubt: str, answers: Sequence[Choice]) -> None:
        ways = "; or ".join(f"{shlex.join(each.options)} if {each.meaning}" for each in answers)
        super().__init__(f"{doubt}: give {ways}")
        self.doubt, self.answers = doubt, answers
        self.rows: Sequence[Sequence[str]] = ()
        """The table's header and first rows, where they are known."""
