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
    advice: str = ""
    """Added to the note when the calculator's answer does not agree."""
    unreliability: float = 0.0
    """For a reliability, 1 - R with all its digits."""
    warnings: tuple[str, ...] = ()
    better: Better | None = None
    """What one of the warnings says to use instead."""
    senseless: bool = False
    """No answer exists because a figure makes no sense. Any number shown is then a slip's."""
    hidden_tolerance: float = 0.0
    """If set, a relative error above this is warned of even where the display hides it."""
    in_words: str = ""
    """What the name stands for, if it is a symbol."""
    remark: str = ""
    """A fact beside the answer that is no warning."""
    unsafe: Unsafe | None = None
    """The side to which the display must not round it without a word."""
    source: object = None
    """How the twin came by it, for when the user carries it on to another key."""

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
    problem_warnings: tuple[str, ...] = ()
    """Of the numbers that the answer leaves out."""
    problem_remarks: tuple[str, ...] = ()
    not_joined: str = ""
    """A warning of what still waits on the stack, which the very next key may join."""

    def _verdict(self, result: Result) -> str:
        shown, exact = self.shown, result.exact
        if shown is None or exact is None:
            return NO_ANSWER if shown is None and exact is None else DIFFERS
        if _agrees(shown, exact, self.notation, self.digits):
            return AGREES
        return WITHIN_TOLERANCE if result.tolerates and result.tolerates(float(shown)) else DIFFERS

    @property
    def check(self) -> Check | None:
        result = self.expected
        if isinstance(result, NoVerdict):
            return None
        verdict = self._verdict(result)
        is_off = verdict in (WITHIN_TOLERANCE, DIFFERS)
        notes = filter(None, [result.note, result.advice if is_off else ""])
        value = None if self.shown is None else float(self.shown)
        exact, rounding = result.exact_in_full, ""
        if verdict == AGREES and result.unsafe and self.shown is not None and exact is not None:
            as_shown = Decimal(display.written(self.as_shown))
            rounding = unsafe_rounding(as_shown, exact, result.unsafe)
        return Check(result.name, value, exact, verdict, "; ".join(notes), result.problem, rounding)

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

    def in_passing(self) -> "Finding":
        """For a stop in the middle of a line, where it is no fault that a branch still waits."""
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
        warnings += filter(None, [self.not_joined])
        error, allowed = (
            abs(float(self.shown) - result.exact),
            abs(result.exact) * result.hidden_tolerance,
        )
        if allowed and error > allowed * (1 + 1e-9) and self._verdict(result) == AGREES:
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
        """What is only named, and is no warning."""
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
    def __init__(self) -> None:
        self.current: list[Finding] = []
        """The latest answers that hold for the problem as it now is, oldest first."""
        self.left_out = 0
        """How many older ones there were."""
        self.differences: list[Finding] = []
        """The first stops that differed since the card went in, whatever their problem."""
        self.difference_count = 0

    def add(self, finding: Finding, is_working: bool) -> None:
        result = finding.expected
        if finding.differs:
            self.difference_count += 1
            if len(self.differences) < _MOST_DIFFERENCES:
                self.differences.append(finding)
        elif isinstance(result, Result) and not (is_working or result.senseless):
            self.current = [each for each in self.current if not each.repeats(finding)]
            if self.current:
                # What the problem leaves out is said by its latest answer, since it may be mended.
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
