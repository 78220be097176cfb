"""A card's answers and their verdicts, as the headline and the first table of its report."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import NamedTuple

from rpn_reliability.cards.crosscheck.checker import Checker
from rpn_reliability.cards.crosscheck.notices import for_reader
from rpn_reliability.cards.crosscheck.rounding import unsafe_rounding
from rpn_reliability.cards.crosscheck.verdicts import AGREES, NO_ANSWER, Finding, Result, exact_text
from rpn_reliability.machine.display import written
from rpn_reliability.machine.state import State
from rpn_reliability.reports.report import Table
from rpn_reliability.wording import DOWN, UP, Probability, chance, figure, number, safely, sentence

InWords = Callable[[str], str]
"""Puts a verdict's problem into the words of a report."""

_HEADERS = ("answer", "for", ">calculator", ">exact", "verdict")
_DIGITS = 6
_NEAR_1 = 0.999
_HOW_CHECKED = (
    "Each answer was worked out twice: by a program for the HP-67 calculator, and exactly, by "
    "separate code. The verdict compares the two, to as many digits as the calculator gives."
)


class Lead(NamedTuple):
    """What a report opens with."""

    headline: str
    answered: bool = True
    is_confirmed: bool = False
    """Whether the check has borne out the answer on display."""


def _short_exponent(digits: str) -> str:
    return digits.replace("e-0", "e-").replace("e+", "e")


def _exact(value: float | None) -> str:
    return _short_exponent(exact_text(value))


def _safe_text(result: Result) -> str:
    """The exact value as text, which is never rounded to the unsafe side."""
    exact, unsafe = result.exact_in_full, result.unsafe
    assert exact is not None
    if isinstance(exact, Probability) and exact > _NEAR_1:
        must_be_reached = unsafe is not None and UP not in unsafe.sides
        return _short_exponent(chance(exact, side=UP if must_be_reached else DOWN))
    text = figure(exact, _DIGITS)
    if unsafe and unsafe_rounding(Decimal(text), exact, unsafe):
        # With one more digit it does not seem to contradict the tables, which round to the nearest.
        side = DOWN if float(text) > exact else UP
        text = figure(safely(side, exact, _DIGITS + 1), _DIGITS + 1)
    return _short_exponent(text)


def on_display(state: State) -> str:
    display = state.entry.show() if state.entry else state.shown(state.x)
    return written(display).removesuffix(".")


def cause_of(slip: str) -> str:
    """A slip's message gives its cause, and after a colon the keys that put it right."""
    return slip.partition(": ")[0]


def stated(finding: Finding, in_words: InWords) -> str:
    """A checked result as a clause, which names its problem."""
    result, check = finding.expected, finding.check
    assert check and isinstance(result, Result)
    name = f"the {result.full_name}"
    problem = f" for {in_words(check.problem)}" if check.problem else ""
    if check.verdict == NO_ANSWER:
        return f"{name}{problem} does not exist: {for_reader(result.note)}"
    if not finding.differs:
        clause = f"{name} is {_safe_text(result)}"
        return f"{clause},{problem}" if problem else clause
    if check.exact is None:
        truth = f"no answer exists: {for_reader(result.note)}"
    else:
        truth = f"the exact value is {_exact(check.exact)}"
    return f"the calculator gives {written(finding.as_shown)} as {name}{problem}, but {truth}"


def _answered(finding: Finding, in_words: InWords) -> str:
    result = finding.expected
    assert finding.check and isinstance(result, Result)
    if better := result.better:
        value = _safe_text(result._replace(exact=better.value, unreliability=0.0))
        return (
            f"The {better.name} to use is {value}, for {in_words(result.problem)}. The calculator "
            f"gave {written(finding.as_shown)} as the {result.full_name}, and a warning below says "
            "why that is not to be used."
        )
    if finding.check.verdict == AGREES:
        how_sure = "It was worked out twice, and the results agree."
    else:
        how_sure = "That is the exact value. A second, rougher calculation is within tolerance."
    return f"{sentence(stated(finding, in_words))} {how_sure}"


def why_no_verdict(checker: Checker, shown: Finding | None) -> str | None:
    """The message of the slip, or other cause, that keeps the display from having a verdict."""
    if shown and shown.reason:
        return shown.reason
    return checker.slip


def _cause_of_error(state: State, shown: Finding | None) -> str:
    if shown is None or not shown.explains_error:
        return f"the calculator stopped on {state.error}"
    return cause_of(shown.reason) if shown.reason else for_reader(shown.explains_error)


def checked_lead(state: State, checker: Checker, shown: Finding | None, in_words: InWords) -> Lead:
    """`shown` is the check's finding on the number in the display, if it has one."""
    if shown and shown.differs:
        return Lead(f"DIFFERS: {stated(shown, in_words)}.", answered=not state.error)
    if state.error:
        return Lead(f"ERROR, no answer: {_cause_of_error(state, shown)}.", answered=False)
    display = on_display(state)
    if reason := why_no_verdict(checker, shown):
        return Lead(f"NO VERDICT: the result {display} is not checked, because {cause_of(reason)}.")
    if shown and not checker.is_intermediate(shown):
        return Lead(_answered(shown, in_words), is_confirmed=True)
    if answers := checker.answers.current:
        earlier = stated(answers[-1], in_words)
        return Lead(
            f"NO VERDICT: the last result, {display}, is not checked. Before that, {earlier}."
        )
    if not checker.has_own_x:
        return Lead("NO ANSWER YET: nothing has been worked out for this problem.")
    return Lead(f"NO ANSWER YET: the work stopped at {display}, which is only a step on the way.")


def unchecked_lead(state: State, has_program: bool) -> Lead:
    if state.error:
        return Lead(f"ERROR, no answer: the calculator stopped on {state.error}.", answered=False)
    source = "a program that has no cross-check" if has_program else "a calculation by hand"
    result = on_display(state)
    if not state.entry and Decimal(result) != state.x:
        result += f", rounded from {number(float(state.x))}"
    return Lead(f"The result is {result}. It is NOT CHECKED: it comes from {source}.")


def listed_answers(checker: Checker, shown: Finding | None) -> list[Finding]:
    """The answers for the table. The one on display comes last, with the digits that it shows."""
    earlier = [*checker.answers.differences, *checker.answers.current]
    if shown is None or (checker.is_intermediate(shown) and not shown.differs):
        return earlier
    return [*(each for each in earlier if not each.repeats(shown)), shown]


def _verdict_text(finding: Finding, verdict: str) -> str:
    if verdict == NO_ANSWER:
        return "no answer exists"
    return verdict.upper() if finding.differs else verdict


def _row(finding: Finding, in_words: InWords) -> list[str]:
    result, check = finding.expected, finding.check
    shown = written(finding.as_shown)
    if check is None or not isinstance(result, Result):
        return ["last result", "", shown, "", "NO VERDICT"]
    # One that differs may be of an earlier problem, whose figures are not among the inputs.
    problem = check.problem if finding.differs else in_words(check.problem)
    about = "; ".join(filter(None, [problem, for_reader(result.note), for_reader(result.remark)]))
    if check.rounding:
        shown += f", {check.rounding}"
    verdict = _verdict_text(finding, check.verdict)
    return [result.full_name, about, shown, _exact(check.exact), verdict]


def answer_table(answers: Sequence[Finding], left_out: int, in_words: InWords) -> Table:
    rows = [_row(each, in_words) for each in answers]
    alarms = [place for place, each in enumerate(answers) if each.differs]
    return Table(_HEADERS, rows, left_out, "The answers, checked", note=_HOW_CHECKED, alarms=alarms)
