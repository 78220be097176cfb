"""The report of a calculator's work: its answer and verdict, its inputs, and the model's view."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rpn_reliability.cards.crosscheck.checker import Checker
from rpn_reliability.cards.crosscheck.names import RowNames
from rpn_reliability.cards.crosscheck.twin import InputList, Inputs
from rpn_reliability.cards.crosscheck.verdicts import AGREES, NO_ANSWER, Finding, Result, exact_text
from rpn_reliability.cards.keycard.card import Card
from rpn_reliability.errors import InputError
from rpn_reliability.machine.display import written
from rpn_reliability.machine.registers import NAMES
from rpn_reliability.machine.state import State
from rpn_reliability.reports.native import native_diagram, native_report
from rpn_reliability.reports.report import MOST_INPUT_ROWS, Report, Table, facts
from rpn_reliability.wording import counted, number, sentence

_ANSWER_HEADERS = ("answer", ">calculator", ">exact", "verdict", "for")


class _Lead(NamedTuple):
    headline: str
    answered: bool = True


def _figure(value: float | str) -> str:
    return value if isinstance(value, str) else number(value)


def _exact(value: float | None) -> str:
    """Its exponent is written like that of the calculator's figure beside it."""
    return exact_text(value).replace("e-0", "e-").replace("e+", "e")


def _member(value: float, names: RowNames) -> str:
    return f"{number(value)} ({name})" if (name := names.of(value)) else number(value)


def _list_table(listed: InputList, names: RowNames) -> Table:
    rows = []
    for place, row in enumerate(listed.figures(slice(MOST_INPUT_ROWS)), 1):
        if len(listed.columns) == 1:
            rows.append([str(place), ", ".join(_member(each, names) for each in row)])
        else:
            rows.append([str(place), *map(number, row)])
    headers = [f">{listed.noun}", *(f">{name}" for name in listed.columns)]
    if not listed.columns:
        headers = [">no.", f">{listed.noun}"]
    elif len(listed.columns) == 1:
        headers = [f">{listed.noun}", *listed.columns]
    if any(named := list(map(names.of, listed.rows[:MOST_INPUT_ROWS]))):
        for cells, name in zip([headers, *rows], ["name", *named], strict=True):
            cells.insert(1, name)
    return Table(headers, rows, len(listed.rows) - len(rows))


def _input_tables(inputs: Inputs, more: Iterable[InputList], names: RowNames) -> list[Table]:
    figures = [(name, _figure(each)) for name, each in inputs.figures.items() if each is not None]
    lists = [_list_table(each, names) for each in (*inputs.lists, *more) if each.rows]
    return [facts(*figures), *lists] if figures else lists


def _answer_row(finding: Finding) -> list[str]:
    result, check, shown = finding.expected, finding.check, written(finding.as_shown)
    if check is None or not isinstance(result, Result):
        return ["on display", shown, "", "NO VERDICT", finding.reason or ""]
    verdict = check.verdict.upper() if finding.differs else check.verdict
    if check.verdict == NO_ANSWER:
        verdict = "no answer exists"
    problem = "; ".join(filter(None, [check.problem, check.note]))
    return [result.full_name, shown, _exact(check.exact), verdict, problem]


def _answers(checker: Checker, shown: Finding | None) -> list[Finding]:
    """The one on display comes last, under the display's present setting."""
    earlier = [*checker.answers.differences, *checker.answers.current]
    if shown is None or (checker.is_working(shown) and not shown.differs):
        return earlier
    return [*(each for each in earlier if not each.repeats(shown)), shown]


def _display(state: State) -> str:
    return written(state.entry.show() if state.entry else state.shown(state.x))


def _stated(finding: Finding) -> str:
    """A checked result as a clause, which names its problem and its verdict."""
    result, check, shown = finding.expected, finding.check, written(finding.as_shown)
    assert check and isinstance(result, Result)
    subject = f"the {result.full_name}" + (f" for {check.problem}" if check.problem else "")
    exact = f"the exact value {_exact(check.exact)}"
    if check.verdict == NO_ANSWER:
        return f"{subject} does not exist: {check.note}"
    if finding.differs:
        truth = f"no answer exists: {check.note}" if check.exact is None else ""
        truth = truth or f"the exact value is {_exact(check.exact)}"
        return f"the calculator gives {shown} as {subject}, but {truth}"
    if check.verdict == AGREES:
        return f"{subject} is {shown}, which agrees with {exact}"
    return f"{subject} is {shown}, which is only within tolerance of {exact}"


def _checked_lead(state: State, checker: Checker, shown: Finding | None) -> _Lead:
    if shown and shown.differs:
        return _Lead(f"DIFFERS: {_stated(shown)}.", answered=not state.error)
    if state.error:
        why = f"{shown.explains_error}; " if shown and shown.explains_error else ""
        stopped = f"the calculator stopped on {state.error}"
        return _Lead(f"ERROR, no answer: {why}{stopped}.", answered=False)
    if reason := (shown and shown.reason) or checker.slip:
        return _Lead(f"NO VERDICT on the {_display(state)} that the calculator shows: {reason}.")
    if shown and not checker.is_working(shown):
        return _Lead(sentence(_stated(shown)))
    unchecked = f"the calculator shows {_display(state)}, which is not one of the card's answers"
    if answers := checker.answers.current:
        return _Lead(f"NO VERDICT: {unchecked}. Before that, {_stated(answers[-1])}.")
    return _Lead(f"NO ANSWER YET: {unchecked}. Press the key for the answer that you want.")


def _unchecked_lead(card: Card | None, state: State) -> _Lead:
    if state.error:
        return _Lead(f"ERROR, no answer: the calculator stopped on {state.error}.", answered=False)
    what = "this program" if card or state.programmed else "a calculation by hand"
    return _Lead(
        f"The calculator shows {_display(state)}. This is NOT CHECKED: {what} has no cross-check."
    )


def _contents(card: Card | None, state: State) -> list[Table]:
    """Without a twin, what the calculator holds is all that is known of the problem."""
    names = card.keycard.registers if card else {}
    stack = [(name, number(float(getattr(state, name.lower())))) for name in "XYZT"]
    registers = [
        (name, number(float(value)), names.get(name, ""))
        for name, value in zip(NAMES, state.registers, strict=True)
        if value
    ]
    tables = [Table(["stack", ">value"], stack), Table(["register", ">value", "holds"], registers)]
    return [table for table in tables if table.rows]


def _of_model(sentences: Iterable[str]) -> list[str]:
    """They stand beside the card's own, which may use another method."""
    return [f"Native model: {each}" for each in sentences]


def _with_check(report: Report, state: State, checker: Checker, has_model: bool) -> Report:
    shown = checker.latest and checker.latest.on_display(state)
    headline, answered = _checked_lead(state, checker, shown)
    answers, kept = _answers(checker, shown), checker.answers
    earlier = [each for each in kept.differences if not (shown and each.repeats(shown))]
    warnings = [f"DIFFERS: earlier, {_stated(each)}" for each in earlier[:1]]
    if earlier and not (shown and shown.differs):
        count = counted(kept.difference_count, "earlier result")
        headline = f"DIFFERS in {count}, so this program cannot be trusted. {headline}"
    warnings += (warning for each in answers for warning in each.warnings)
    left_out = kept.left_out + kept.difference_count - len(kept.differences)
    tables = [Table(_ANSWER_HEADERS, list(map(_answer_row, answers)), left_out)] if answers else []
    lists: Sequence[InputList] = ()
    try:
        solution = checker.solve(error_shows=bool(state.error))
    except InputError as error:
        if has_model:
            warnings.append(f"the native model's fuller answer is left out: {error}")
    else:
        native, lists = native_report(solution, checker.names), solution.lists
        summary = [(native.headline, solution.problem)]
        tables += [Table(["the native model's answer", "for"], summary), *native.tables]
        warnings += native.warnings
        diagrams = [native_diagram(solution, checker.names)] if solution.structure else []
        report = report._replace(
            plots=native.plots,
            remarks=native.remarks,
            diagrams=diagrams,
            advice=_of_model([native.headline, *native.advice] if native.advice else []),
            formulas=(*report.formulas, *_of_model(native.formulas)),
            assumptions=(*report.assumptions, *_of_model(native.assumptions)),
        )
    return report._replace(
        headline=headline,
        answered=answered,
        tables=tables,
        warnings=list(dict.fromkeys([*warnings, *report.warnings])),
        inputs=_input_tables(checker.inputs, lists, checker.names),
    )


def _formulas(card: Card) -> Sequence[str]:
    checks = card.keycard.checks.items()
    return (*card.keycard.formulas, *(f"Check of {key}: {each.describe()}" for key, each in checks))


def card_report(
    card: Card | None, state: State, checker: Checker | None, unfinished: bool = False
) -> Report:
    """`unfinished` says that a program was stopped early, which a checker knows by itself.

    The caller fills in `command` and `reading`, and adds its tables and data to `sources`.
    """
    report = Report(
        "",
        title=card.title if card else "HP-67/97 calculation",
        warnings=card.warnings if card else (),
        formulas=_formulas(card) if card else (),
        assumptions=card.keycard.limits if card else (),
        sources=card.sources if card else (),
    )
    if checker:
        report = _with_check(report, state, checker, has_model=bool(card and card.keycard.twin))
    else:
        headline, answered = _unchecked_lead(card, state)
        report = report._replace(
            headline=headline, answered=answered, tables=_contents(card, state)
        )
    if unfinished or (checker and checker.unfinished):
        headline = "NO ANSWER: the program was stopped before its end, so the display is no result."
        return report._replace(headline=headline, answered=False)
    return report
