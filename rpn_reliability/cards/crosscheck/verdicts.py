"""What a twin expects of a key, and the verdict on what the calculator showed."""

import math
from collections.abc import Callable
from decimal import Decimal
from typing import NamedTuple

from rpn_reliability.machine import display
from rpn_reliability.machine.numeric.arithmetic import WIDE, clamp, overflows, plain
from rpn_reliability.machine.state import State
from rpn_reliability.wording import number

AGREES, WITHIN_TOLERANCE, DIFFERS = "agrees", "within tolerance", "differs"
NO_ANSWER = "no answer"
"""The calculator shows Error, and rightly so."""
SIGNS = {AGREES: "✓", WITHIN_TOLERANCE: "≈", DIFFERS: "✗"}
RELATIVE_AGREEMENT = 1e-8
SHARE_OF_LAST_DIGIT = 0.01


class Result(NamedTuple):
    name: str
    exact: float | None
    """None where no answer exists, and the calculator should show Error."""
    problem: str = ""
    """The figures that it was worked from, such as "50 trials, 3 failures, 90%"."""
    note: str = ""
    tolerates: Callable[[float], bool] | None = None
    advice: str = ""
    """Added to the note when the calculator's answer does not agree."""
    unreliability: float = 0.0
    """For a reliability, 1 - R with all its digits."""
    warning: str = ""
    senseless: bool = False
    """No answer exists because a figure makes no sense. Any number shown is then a slip's."""
    hidden_tolerance: float = 0.0
    """If set, a relative error above this is warned of even where the display hides it."""
    in_words: str = ""
    """What the name stands for, if it is a symbol."""
    source: object = None
    """How the twin came by it, for when the user carries it on to another key."""

    @property
    def full_name(self) -> str:
        """Give the name as people read it, with a symbol spelled out."""
        return f"{self.in_words} ({self.name})" if self.in_words else self.name


class NoVerdict(NamedTuple):
    reason: str
    is_slip: bool = True
    """False where the key simply has no check, which says nothing of why an Error shows."""


class Check(NamedTuple):
    name: str
    calculator: float | None
    exact: float | None
    verdict: str
    note: str
    problem: str


def exact_text(exact: float | None) -> str:
    """Take an exact value, and give it as text to ten significant digits, or "none" for None."""
    return "none" if exact is None else f"{exact:.10g}"


def _agrees(shown: Decimal, exact: float, notation: str, digits: int) -> bool:
    """Whether the exact value would show the same display, or all but the same."""
    rounded = WIDE.create_decimal(repr(float(exact)))
    if overflows(rounded):
        return False
    setting = notation, digits
    if display.show(clamp(rounded), *setting) == display.show(shown, *setting):
        return True
    # Two values a hair apart can still fall on either side of a rounding.
    hair = SHARE_OF_LAST_DIGIT * 10.0 ** display.last_place(rounded, *setting)
    return math.isclose(shown, exact, rel_tol=RELATIVE_AGREEMENT, abs_tol=hair)


class Finding(NamedTuple):
    """What the twin made of one stop of the program, under one display setting."""

    expected: Result | NoVerdict
    shown: Decimal | None
    """None for Error."""
    notation: str
    digits: int

    def _verdict(self, result: Result) -> str:
        shown, exact = self.shown, result.exact
        if shown is None or exact is None:
            return NO_ANSWER if shown is None and exact is None else DIFFERS
        if _agrees(shown, exact, self.notation, self.digits):
            return AGREES
        return WITHIN_TOLERANCE if result.tolerates and result.tolerates(float(shown)) else DIFFERS

    @property
    def check(self) -> Check | None:
        """Give the verdict with the values that were compared, or None if there is no verdict."""
        result = self.expected
        if isinstance(result, NoVerdict):
            return None
        verdict = self._verdict(result)
        is_off = verdict in (WITHIN_TOLERANCE, DIFFERS)
        notes = filter(None, [result.note, result.advice if is_off else ""])
        value = None if self.shown is None else float(self.shown)
        return Check(result.name, value, result.exact, verdict, "; ".join(notes), result.problem)

    @property
    def reason(self) -> str | None:
        """Give the reason why there is no verdict, or None if there is a verdict."""
        return self.expected.reason if isinstance(self.expected, NoVerdict) else None

    @property
    def explains_error(self) -> str | None:
        """Give the plain reason for the Error that shows: a slip, or why no answer exists.

        This gives None if no Error shows, or if an answer should have shown.
        """
        if self.shown is not None or self.differs:
            return None
        if isinstance(self.expected, NoVerdict):
            return self.expected.reason if self.expected.is_slip else None
        return self.expected.note

    @property
    def differs(self) -> bool:
        """Say whether there is a verdict and it is "differs"."""
        return isinstance(self.expected, Result) and self._verdict(self.expected) == DIFFERS

    def repeats(self, other: "Finding") -> bool:
        """Take another finding, and say whether both are the same answer to the same problem."""
        mine, theirs = self.expected, other.expected
        if isinstance(mine, NoVerdict) or isinstance(theirs, NoVerdict):
            return False
        return (self.shown, mine.name, mine.problem) == (other.shown, theirs.name, theirs.problem)

    def on_display(self, state: State) -> "Finding | None":
        """Take the calculator's state, and give this finding under its display setting.

        This gives None if the finding's value no longer shows.
        """
        showing = None if state.error else state.x
        if showing != self.shown or state.entry or state.editing:
            return None
        return self._replace(notation=state.notation, digits=state.digits)

    @property
    def as_shown(self) -> str:
        """Give the calculator's figure as its display showed it."""
        if self.shown is None:
            return display.compact(display.ERROR)
        return display.compact(display.show(self.shown, self.notation, self.digits))

    @property
    def warnings(self) -> list[str]:
        """Give a sentence for each thing that could mislead the reader, even of a right result."""
        result = self.expected
        if isinstance(result, NoVerdict) or result.exact is None or self.shown is None:
            return []
        warnings = [result.warning] if result.warning else []
        error, allowed = (
            abs(float(self.shown) - result.exact),
            abs(result.exact) * result.hidden_tolerance,
        )
        if allowed and error > allowed * (1 + 1e-9) and self._verdict(result) == AGREES:
            warnings.append(
                f"only the digits on display agree: the calculator holds {plain(self.shown)}, and "
                f"the exact value is {exact_text(result.exact)}. Press DSP 9 to compare them all"
            )
        as_shown = display.round_as_shown(self.shown, self.notation, self.digits)
        if as_shown == 1 and result.unreliability > 0:
            digits = exact_text(result.exact)
            if digits == "1":
                digits = f"1 - {number(float(f'{result.unreliability:.4g}'))}"
            rounded = f"the display rounds the {result.full_name} up to {self.as_shown}"
            warnings.append(f"{rounded}, but it is {digits}")
        return warnings

    def describe(self) -> str:
        """Give the line that people read: the verdict and exact value, or why there is none."""
        check = self.check
        if check is None or isinstance(self.expected, NoVerdict):
            return f"? no verdict: {self.reason}"
        name = self.expected.full_name
        problem = f" for {check.problem}" if check.problem else ""
        if check.verdict == NO_ANSWER:
            return f"! no answer: {check.note} ({name}{problem})"
        exact = "no answer exists" if check.exact is None else f"exact {exact_text(check.exact)}"
        note = f"; {check.note}" if check.note else ""
        verdict = f"{SIGNS[check.verdict]} {name} {self.as_shown} {check.verdict}"
        return f"{verdict}: {exact}{problem}{note}"
