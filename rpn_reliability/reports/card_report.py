"""The report of a calculator's work, for a reader who has never seen the calculator.

The formulas and assumptions come from the model's report. Any text that was written for the person
at the keys goes into the section on how to repeat the work, or is left out.
"""

from functools import partial

from rpn_reliability.cards.crosscheck.checker import Checker
from rpn_reliability.cards.crosscheck.notices import for_reader
from rpn_reliability.cards.crosscheck.twin import Solution
from rpn_reliability.cards.crosscheck.verdicts import AGREES, Finding, Result
from rpn_reliability.cards.keycard.card import Card
from rpn_reliability.cards.keycard.reader import Keycard
from rpn_reliability.errors import InputError
from rpn_reliability.machine.registers import NAMES
from rpn_reliability.machine.state import State
from rpn_reliability.reports import card_answers
from rpn_reliability.reports.card_inputs import in_words, input_tables
from rpn_reliability.reports.card_model import card_diagram, model_report
from rpn_reliability.reports.report import Report, Table
from rpn_reliability.wording import counted, number, sentence

_FULLER = "A fuller analysis of the same inputs"


def _method(keycard: Keycard) -> tuple[list[str], list[str]]:
    """The formulas and the assumptions that a keycard has for a reader.

    A card with a twin gets them from the model. Its `formulas` and `limits` only explain the
    program, and are left out.
    """
    if keycard.twin:
        return [*keycard.method], []
    formulas = list(keycard.method or keycard.formulas)
    assumptions = list(keycard.limits)
    for check in keycard.checks.values():
        formulas.append(f"{check.name} = {check.exact.text}")
        assumptions += (f"The {check.name} needs {each.text}." for each in check.requires)
    return formulas, assumptions


def _stack_and_registers(card: Card | None, state: State) -> list[Table]:
    """Without a check, what the calculator holds is all that is known of the problem."""
    names = card.keycard.registers if card else {}
    stack = [(name, number(float(getattr(state, name.lower())))) for name in "XYZT"]
    rows = [(f"stack, {name}", value, "") for name, value in stack]
    for name, value in zip(NAMES, state.registers, strict=True):
        if value:
            rows.append((f"register {name}", number(float(value)), names.get(name, "")))
    headers = ["at the end, the calculator held in", ">value", "meaning"]
    if not any(meaning for _, _, meaning in rows):
        return [Table(headers[:2], [row[:2] for row in rows])]
    return [Table(headers, rows)]


def _why_not_exact(answers: list[Finding]) -> list[str]:
    notes: list[str] = []
    for each in answers:
        result, check = each.expected, each.check
        if isinstance(result, Result) and check and check.verdict != AGREES:
            notes.append(result.advice)
    return notes


def _inputs(checker: Checker, solution: Solution | None) -> list[Table]:
    """The history of the inputs stands first, since it may show that they are the wrong ones."""
    history = [Table([], [], note=sentence(each)) for each in dict.fromkeys(checker.history)]
    tables = input_tables(checker.inputs, solution.lists if solution else (), checker.names)
    return [*history, *tables]


def _with_model(report: Report, solution: Solution, checker: Checker) -> Report:
    warnings = list(map(for_reader, solution.warnings))
    model = model_report(solution._replace(warnings=warnings), checker.names)
    answer = (model.answer or model.headline).removesuffix(".")
    problem = in_words(solution.problem, checker.inputs, solution)
    note = f"{answer}." if problem in report.headline else f"{answer}. This is for {problem}."
    heading = Table([], [], title=_FULLER, note=note)
    return report._replace(
        tables=[*report.tables, heading, *model.tables],
        warnings=[*report.warnings, *model.warnings],
        advice=[f"{_FULLER} says: {answer}.", *model.advice] if model.advice else [],
        remarks=model.remarks,
        plots=model.plots,
        diagrams=[card_diagram(solution, checker.names)] if solution.structure else [],
        formulas=[*report.formulas, *model.formulas],
        assumptions=[*report.assumptions, *model.assumptions],
        to_repeat=[*report.to_repeat, *solution.remarks],
    )


def _with_answers(
    report: Report, state: State, checker: Checker, solution: Solution | None
) -> Report:
    words = partial(in_words, inputs=checker.inputs, solution=solution)
    shown = checker.latest.on_display(state) if checker.latest else None
    lead = card_answers.checked_lead(state, checker, shown, words)
    kept = checker.answers
    wrong_earlier = [each for each in kept.differences if not (shown and each.repeats(shown))]

    headline, warnings = lead.headline, []
    if wrong_earlier:
        # That problem is given as the verdict had it, since its figures are not among the inputs.
        warnings.append(f"DIFFERS: earlier, {card_answers.stated(wrong_earlier[0], str)}")
        is_wrong_now = shown is not None and shown.differs
        if not is_wrong_now:
            count = counted(kept.difference_count, "earlier result")
            headline = f"DIFFERS in {count}, so this program cannot be trusted. {headline}"

    answers = card_answers.listed_answers(checker, shown)
    for answer in answers:
        warnings += map(for_reader, answer.warnings)
    left_out = kept.left_out + kept.difference_count - len(kept.differences)
    notes = [*_why_not_exact(answers), card_answers.why_no_verdict(checker, shown)]
    return report._replace(
        headline=headline,
        answered=lead.answered,
        is_in_doubt=bool(wrong_earlier) or not lead.is_confirmed,
        tables=[card_answers.answer_table(answers, left_out, words)] if answers else [],
        warnings=[*warnings, *report.warnings],
        # The notes are not capitalised, since one may begin with a lower-case key such as a.
        to_repeat=[note for note in notes if note],
        inputs=_inputs(checker, solution),
    )


def _with_check(report: Report, state: State, checker: Checker, has_model: bool) -> Report:
    try:
        solution = checker.solve(error_shows=bool(state.error))
    except InputError as error:
        report = _with_answers(report, state, checker, None)
        if not has_model:
            return report
        # Numbers that no key has taken may have been meant for this answer.
        unused = [card_answers.cause_of(str(error))] if checker.pending else []
        return report._replace(
            warnings=[*report.warnings, *unused],
            to_repeat=[*report.to_repeat, str(error)],
        )
    return _with_model(_with_answers(report, state, checker, solution), solution, checker)


def card_report(
    card: Card | None, state: State, checker: Checker | None, unfinished: bool = False
) -> Report:
    """`unfinished` says that a program was stopped early, which a checker knows by itself.

    The caller fills in `command` and `reading`, and adds its tables and data to `sources`.
    """
    keycard = card.keycard if card else Keycard()
    formulas, assumptions = _method(keycard)
    report = Report(
        "",
        title=card.title if card else "HP-67/97 calculation",
        subject=keycard.summary,
        warnings=card.warnings if card else (),
        formulas=formulas,
        assumptions=assumptions,
        sources=card.sources if card else (),
    )
    if checker:
        report = _with_check(report, state, checker, has_model=bool(keycard.twin))
    else:
        lead = card_answers.unchecked_lead(state, has_program=bool(card or state.programmed))
        report = report._replace(
            headline=lead.headline,
            answered=lead.answered,
            end_state=_stack_and_registers(card, state),
        )
    if unfinished or (checker and checker.unfinished):
        headline = "NO ANSWER: the program was stopped before its end."
        report = report._replace(headline=headline, answered=False)
    return report._replace(
        warnings=list(dict.fromkeys(report.warnings)),
        to_repeat=list(dict.fromkeys(report.to_repeat)),
    )
