"""What a twin expects of a key, and the verdict on what the calculator showed."""

import math
from collections.abc import Callable
from decimal import Decimal
from typing import NamedTuple

from rpn_reliability.cards.crosscheck.notices import Notice
from rpn_reliability.cards.crosscheck.rounding import Unsafe, unsafe_rounding
from rpn_reliability.machine import display
from rpn_reliability.machine.numeric.arithmetic import WIDE, clamp, overflows, plain
from rpn_reliability.machine.state import State
from rpn_reliability.wording import Probability, figure, number

AGREES, WITHIN_TOLERANCE, DIFFERS = "agrees", "within tolerance", "differs"
NO_ANSWER = "no answer"
"""The calculator shows Error, and rightly so."""
SIGNS = {AGREES: "✓", WITHIN_TOLERANCE: "≈", DIFFERS: "✗"}
RELATIVE_AGREEMENT = 1e-8
SHARE_OF_LAST_DIGIT = 0.01
ALLOWING_FOR_FLOATS = 1 + 1e-9
"""A factor, so that an answer that is off by just its tolerance passes despite float error."""


class Better(NamedTuple):
    """A figure to use in the place of a result."""

    name: str
    value: float


class Result(NamedTuple):
    name: str
    exact: float | None
    """None where no answer exists, and the calculator should show Error."""
    problem: str = ""
    """The figures that it was worked from, such as "50 trials, 3 failures, 90%"."""
    note: str = ""
    tolerates: Callable[[float], bool] | None = None
    """Says whether an answer that does not agree is still within the program's tolerance."""
    advice: str = ""
    """Added to the note when the calculator's answer does not agree."""
    unreliability: float = 0.0
    """For a reliability, 1 - R with all its digits."""
    warnings: tuple[str, ...] = ()
    better: Better | None = None
    """What one of the warnings says to use instead."""
    senseless: bool = False
    """No answer exists because a figure makes no sense. It is a slip if no Error shows."""
    hidden_tolerance: float = 0.0
    """If set, a relative error above this is warned of even where the display hides it."""
    in_words: str = ""
    """What the name stands for, if it is a symbol."""
    remark: str = ""
    """A fact beside the answer that is no warning."""
    unsafe: Unsafe | None = None
    """The side to which the display must not round it without a word."""
    source: object = None
    """What the twin worked it out from, in case the user gives the result to another key."""

    @property
    def exact_in_full(self) -> float | None:
        if self.exact is None or not self.unreliability:
            return self.exact
        return Probability(self.exact, self.unreliability)

    @property
    def full_name(self) -> str:
        """With a symbol spelled out."""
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
    rounding: str = ""
    """Such as "rounded up from 0.8961", if the display has rounded to the unsafe side."""


def exact_text(exact: float | None) -> str:
    digits = figure(exact, 10)
    if digits == "1" and isinstance(exact, Probability) and exact.complement:
        return f"1 - {number(exact.complement, 4)}"
    return digits


def _exact_clause(check: Check) -> str:
    return "no answer exists" if check.exact is None else f"exact {exact_text(check.exact)}"


def _agrees(shown: Decimal, exact: float, notation: str, digits: int) -> bool:
    """Whether the exact value would show the same display, or all but the same."""
    rounded = WIDE.create_decimal(repr(float(exact)))
    if overflows(rounded):
        return False
    setting = notation, digits
    if display.show(clamp(rounded), *setting) == display.show(shown, *setting):
        return True
    # Two very close values can still fall on either side of a rounding.
    margin = SHARE_OF_LAST_DIGIT * 10.0 ** display.last_place(rounded, *setting)
    return math.isclose(shown, exact, rel_tol=RELATIVE_AGREEMENT, abs_tol=margin)


class Finding(NamedTuple):
    """What the twin made of one stop of the program, under one display setting."""

    expected: Result | NoVerdict
    shown: Decimal | None
    """None for Error."""
    notation: str
    digits: int
    problem_warnings: tuple[str, ...] = ()
    """Warnings about the numbers that the answer leaves out."""
    problem_remarks: tuple[str, ...] = ()
    not_joined: str = ""
    """A warning of what still waits on the stack, which the very next key may join."""

    def _verdict(self, result: Result) -> str:
        shown, exact = self.shown, result.exact
        if shown is None and exact is None:
            return NO_ANSWER
        if shown is None or exact is None:
            return DIFFERS
        if _agrees(shown, exact, self.notation, self.digits):
            return AGREES
        if result.tolerates and result.tolerates(float(shown)):
            return WITHIN_TOLERANCE
        return DIFFERS

    def _rounding(self, result: Result) -> str:
        """Such as "rounded up from 0.8961", or nothing. The verdict must be that they agree."""
        exact = result.exact_in_full
        if exact is None or result.unsafe is None:
            return ""
        return unsafe_rounding(Decimal(display.written(self.as_shown)), exact, result.unsafe)

    @property
    def check(self) -> Check | None:
        result = self.expected
        if isinstance(result, NoVerdict):
            return None
        verdict = self._verdict(result)
        notes = [result.note]
        if verdict in (WITHIN_TOLERANCE, DIFFERS):
            notes.append(result.advice)
        return Check(
            name=result.name,
            calculator=None if self.shown is None else float(self.shown),
            exact=result.exact_in_full,
            verdict=verdict,
            note="; ".join(filter(None, notes)),
            problem=result.problem,
            rounding=self._rounding(result) if verdict == AGREES else "",
        )

    @property
    def reason(self) -> str | None:
        """Why there is no verdict, if there is none."""
        return self.expected.reason if isinstance(self.expected, NoVerdict) else None

    @property
    def explains_error(self) -> str | None:
        """The plain reason for an Error that should show: a slip, or why no answer exists."""
        if self.shown is not None or self.differs:
            return None
        if isinstance(self.expected, NoVerdict):
            return self.expected.reason if self.expected.is_slip else None
        return self.expected.note

    @property
    def differs(self) -> bool:
        return isinstance(self.expected, Result) and self._verdict(self.expected) == DIFFERS

    def repeats(self, other: "Finding") -> bool:
        """Whether both are the same answer to the same problem."""
        mine, theirs = self.expected, other.expected
        if isinstance(mine, NoVerdict) or isinstance(theirs, NoVerdict):
            return False
        return (self.shown, mine.name, mine.problem) == (other.shown, theirs.name, theirs.problem)

    def without_unjoined_warning(self) -> "Finding":
        """Drop the warning of unjoined numbers, for a stop in the middle of a line."""
        return self._replace(not_joined="")

    def on_display(self, state: State) -> "Finding | None":
        """Under the calculator's present display setting, or None if its value no longer shows."""
        showing = None if state.error else state.x
        if showing != self.shown or state.entry or state.editing:
            return None
        return self._replace(notation=state.notation, digits=state.digits)

    @property
    def as_shown(self) -> str:
        if self.shown is None:
            return display.compact(display.ERROR)
        return display.compact(display.show(self.shown, self.notation, self.digits))

    @property
    def warnings(self) -> list[str]:
        """Whatever could mislead the reader, even of a right result."""
        result = self.expected
        if isinstance(result, NoVerdict) or result.exact is None or self.shown is None:
            return []
        warnings = [*result.warnings, *self.problem_warnings]
        if self.not_joined:
            warnings.append(self.not_joined)
        error = abs(float(self.shown) - result.exact)
        allowed = abs(result.exact) * result.hidden_tolerance
        is_past_tolerance = allowed != 0 and error > allowed * ALLOWING_FOR_FLOATS
        if is_past_tolerance and self._verdict(result) == AGREES:
            hidden = (
                f"only the digits on display agree: the calculator holds {plain(self.shown)}, and "
                f"the exact value is {exact_text(result.exact_in_full)}"
            )
            warnings.append(Notice(f"{hidden}. Press DSP 9 to compare them all", hidden))
        as_shown = display.round_as_shown(self.shown, self.notation, self.digits)
        if as_shown == 1 and result.unreliability > 0:
            shown = display.written(self.as_shown)
            rounded = f"the display rounds the {result.full_name} up to {shown}"
            warnings.append(f"{rounded}, but it is {exact_text(result.exact_in_full)}")
        return warnings

    @property
    def remarks(self) -> list[str]:
        """Facts to show beside the answer that are no warnings."""
        return list(self.problem_remarks)

    @property
    def summary(self) -> str:
        """The verdict without its problem, for a line of the notebook."""
        check = self.check
        if check is None or isinstance(self.expected, NoVerdict):
            return f"? no verdict: {self.reason}"
        if check.verdict == NO_ANSWER:
            return f"! no answer: {check.note}"
        shown = f"{SIGNS[check.verdict]} {self.expected.full_name} {display.written(self.as_shown)}"
        if check.verdict == AGREES:
            return f"{shown}, {check.rounding}" if check.rounding else f"{shown} {AGREES}"
        return f"{shown} {check.verdict}: {_exact_clause(check)}"

    def describe(self) -> str:
        check = self.check
        if check is None or isinstance(self.expected, NoVerdict):
            return f"? no verdict: {self.reason}"
        name = self.expected.full_name
        problem = f" for {check.problem}" if check.problem else ""
        if check.verdict == NO_ANSWER:
            return f"! no answer: {check.note}. The question was the {name}{problem}"
        note = f"; {check.note}" if check.note else ""
        rounding = f", {check.rounding}," if check.rounding else ""
        verdict = f"{SIGNS[check.verdict]} {name} {self.as_shown}{rounding} {check.verdict}"
        return f"{verdict}: {_exact_clause(check)}{problem}{note}"


_MOST_ANSWERS = 200
_MOST_DIFFERENCES = 20


class Answers:
    """The answers and the differences so far, for a report."""

    def __init__(self) -> None:
        self.current: list[Finding] = []
        """The latest answers that hold for the problem as it now is, oldest first."""
        self.left_out = 0
        """How many older ones there were."""
        self.differences: list[Finding] = []
        """The first stops that differed since the card went in, whatever their problem."""
        self.difference_count = 0

    def add(self, finding: Finding, is_intermediate: bool) -> None:
        result = finding.expected
        if finding.differs:
            self.difference_count += 1
            if len(self.differences) < _MOST_DIFFERENCES:
                self.differences.append(finding)
        elif isinstance(result, Result) and not (is_intermediate or result.senseless):
            self.current = [each for each in self.current if not each.repeats(finding)]
            if self.current:
                # Only the latest answer says what is left out, since the user may have added it.
                self.current[-1] = self.current[-1]._replace(problem_warnings=())
            self.current.append(finding)
            if len(self.current) > _MOST_ANSWERS:
                del self.current[0]
                self.left_out += 1

    def drop(self, is_outdated: Callable[[str], bool] = lambda name: True) -> None:
        self.current = [
            each
            for each in self.current
            if isinstance(each.expected, Result) and not is_outdated(each.expected.name)
        ]
        if not self.current:
            self.left_out = 0
