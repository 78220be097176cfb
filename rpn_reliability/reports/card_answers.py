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
    headline: str
    answered: bool = True
    is_confirmed: bool = False


def _as_people_write(digits: str) -> str:
    return digits.replace("e-0", "e-").replace("e+", "e")


def _exact(value: float | None) -> str:
    return _as_people_write(exact_text(value))


def _value(result: Result) -> str:
    """The exact value, which is never rounded to the unsafe side."""
    exact, unsafe = result.exact_in_full, result.unsafe
    assert exact is not None
    if isinstance(exact, Probability) and exact > _NEAR_1:
        must_be_reached = unsafe is not None and UP not in unsafe.sides
        return _as_people_write(chance(exact, side=UP if must_be_reached else DOWN))
    text = figure(exact, _DIGITS)
    if unsafe and unsafe_rounding(Decimal(text), exact, unsafe):
        # With one more digit it does not seem to contradict the tables, which round to the nearest.
        side = DOWN if float(text) > exact else UP
        text = figure(safely(side, exact, _DIGITS + 1), _DIGITS + 1)
    return _as_people_write(text)


def on_display(state: State) -> str:
    return written(state.entry.show() if state.entry else state.shown(state.x)).removesuffix(".")


def cause_of(slip: str) -> str:
    """A slip's message gives its cause, and after a colon the keys that put it right."""
    return slip.partition(": ")[0]


def stated(finding: Finding, in_words: InWords) -> str:
    """A checked result as a clause, which names its problem."""
    result, check, shown = finding.expected, finding.check, written(finding.as_shown)
    assert check and isinstance(result, Result)
    name = f"the {result.full_name}"
    problem = f" for {in_words(check.problem)}" if check.problem else ""
    if check.verdict == NO_ANSWER:
        return f"{name}{problem} does not exist: {for_reader(result.note)}"
    if not finding.differs:
        return f"{name} is {_value(result)}{',' if problem else ''}{problem}"
    truth = f"the exact value is {_exact(check.exact)}"
    if check.exact is None:
        truth = f"no answer exists: {for_reader(result.note)}"
    return f"the calculator gives {shown} as {name}{problem}, but {truth}"


def _answered(finding: Finding, in_words: InWords) -> str:
    result = finding.expected
    assert finding.check and isinstance(result, Result)
    if better := result.better:
        value = _value(result._replace(exact=better.value, unreliability=0.0))
        return (
            f"The {better.name} to use is {value}, for {in_words(result.problem)}. The calculator "
            f"gave {written(finding.as_shown)} as the {result.full_name}, and a warning below says "
            "why that is not to be used."
        )
    how_sure = "It was worked out twice, and the results agree."
    if finding.check.verdict != AGREES:
        how_sure = "That is the exact value. A second, rougher calculation is within tolerance."
    return f"{sentence(stated(finding, in_words))} {how_sure}"


def checked_lead(state: State, checker: Checker, shown: Finding | None, in_words: InWords) -> Lead:
    if shown and shown.differs:
        return Lead(f"DIFFERS: {stated(shown, in_words)}.", answered=not state.error)
    if state.error:
        why = f"the calculator stopped on {state.error}"
        if shown and shown.explains_error:
            why = cause_of(shown.reason) if shown.reason else for_reader(shown.explains_error)
        return Lead(f"ERROR, no answer: {why}.", answered=False)
    display = on_display(state)
    if reason := (shown and shown.reason) or checker.slip:
        return Lead(f"NO VERDICT: the result {display} is not checked, because {cause_of(reason)}.")
    if shown and not checker.is_working(shown):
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
    """The one on display comes last, under the display's present setting."""
    earlier = [*checker.answers.differences, *checker.answers.current]
    if shown is None or (checker.is_working(shown) and not shown.differs):
        return earlier
    return [*(each for each in earlier if not each.repeats(shown)), shown]


def _row(finding: Finding, in_words: InWords) -> list[str]:
    result, check, shown = finding.expected, finding.check, written(finding.as_shown)
    if check is None or not isinstance(result, Result):
        return ["last result", "", shown, "", "NO VERDICT"]
    verdict = check.verdict.upper() if finding.differs else check.verdict
    if check.verdict == NO_ANSWER:
        verdict = "no answer exists"
    # One that differs may be of an earlier problem, whose figures are not among the inputs.
    problem = check.problem if finding.differs else in_words(check.problem)
    about = "; ".join(filter(None, [problem, for_reader(result.note), for_reader(result.remark)]))
    if check.rounding:
        shown += f", {check.rounding}"
    return [result.full_name, about, shown, _exact(check.exact), verdict]


def answer_table(answers: Sequence[Finding], left_out: int, in_words: InWords) -> Table:
    rows = [_row(each, in_words) for each in answers]
    alarms = [place for place, each in enumerate(answers) if each.differs]
    return Table(_HEADERS, rows, left_out, "The answers, checked", note=_HOW_CHECKED, alarms=alarms)
