"""The one way in which every kind of table is read.

    file → cut → guess → Plan → apply → the model's records
                           └──→ doubts

A `Kind` supplies the steps of its guess, its `apply` and its doubts. Only this module decides
whether a Plan is sure, a guess, or one of several, and words the warning and the refusal.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache, partial
from itertools import islice
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.modelfiles.tables import cells
from rpn_reliability.modelfiles.tables.cutting import cut, header_advice, hidden_parts
from rpn_reliability.modelfiles.tables.guessing import Guess, guesses, sheets_of
from rpn_reliability.modelfiles.tables.kind import Applied, Kind
from rpn_reliability.modelfiles.tables.opening import open_rows
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.questions import Question
from rpn_reliability.modelfiles.tables.reading import Reading, Table
from rpn_reliability.modelfiles.tables.sheet import Sheet
from rpn_reliability.modelfiles.tables.unsettled import (
    MOST_OFFERS,
    Offer,
    Unsettled,
    is_to_be_shown,
)
from rpn_reliability.shell import shell_words
from rpn_reliability.wording import counted, some_of

if TYPE_CHECKING:
    from rpn_reliability.modelfiles.tables.workbook import Worksheet

_Records = TypeVar("_Records")
_MOST_TRIED = 10
_COST_OF_EACH_LATER_ANSWER = 1.5
_MOST_ANSWERS = 6
_MOST_DOUBTS = 3
_MOST_WARNINGS = 20
_SPARE_ROLES = (
    "note",
    "condition",
    "identifier",
    "numbering",
    "other_time",
    "summary",
    "worked_out",
)


class Attempt(NamedTuple):
    """A whole Plan and what it gave. If `applied` is None, the guess has the error."""

    guess: Guess
    sheet: Sheet | None
    applied: Applied[Any] | None = None
    doubts: Sequence[str] = ()

    @property
    def plan(self) -> Plan:
        """The Plan that repeats this reading. It names the header's line, unless that is 1."""
        plan = self.guess.plan.changed(no_guess=True)
        if self.sheet and self.sheet.header_line != 1:
            return plan.filled(header=self.sheet.header_line or 0)
        return plan


class Examination(NamedTuple):
    likeliest: Attempt
    rivals: list[Attempt]
    """The attempts that give different answers, with the likeliest first."""
    cause: str
    """Why the user must be asked before there is an answer. Empty if there is no need."""
    doubts: list[str]


class Read(NamedTuple, Generic[_Records]):
    records: _Records
    reading: Reading
    warnings: list[str]
    sheet: Sheet
    plan: Plan


def _unsaved_formula(sheet: Sheet, plan: Plan) -> InputError | None:
    """The error for a formula with no saved value, unless its column cannot matter."""
    spare = sheet.free(plan) if plan.no_guess else sheet.free(plan, *_SPARE_ROLES)
    spare += sheet.all_chosen(plan, "ignore")
    for column in sheet.columns:
        if not sheet.workbook or column in spare:
            continue
        for row, cell in enumerate(column.cells):
            if cells.kind_of(cell) is cells.Kind.UNSAVED:
                advice = "open the workbook in a spreadsheet program, and save it again"
                return sheet.fail(row, f"the formula {quoted(cell)} has no saved value: {advice}")
    return None


def _attempt(guess: Guess, sheet: Sheet, kind: Kind[Any]) -> Attempt:
    refusal = _unsaved_formula(sheet, guess.plan) or guess.error
    if refusal:
        return Attempt(guess._replace(error=refusal), sheet)
    try:
        return Attempt(guess, sheet, kind.apply(sheet, guess.plan))
    except Question:
        raise
    except InputError as error:
        return Attempt(guess._replace(error=error), sheet)


_Opener = Callable[[str | None, str | None], "str | Worksheet"]


def _attempts(opened: _Opener, start: Guess, kind: Kind[Any]) -> list[Attempt]:
    """Each answer to a question of notation, such as the decimal mark, is tried in turn."""
    given = start.plan
    sheet = None
    try:
        sheet = cut(opened(given.sheet, given.encoding), given, kind.section)
        # This refuses an --ignore that names no column.
        sheet.all_chosen(given, "ignore")
        sheet_for = sheets_of(sheet)
        if given.no_guess:
            found = guesses(sheet_for, start, given, kind.no_guess_steps)
        else:
            # To a guess, --column only says what a header means. The Sheet has that by now.
            without_roles = start._replace(plan=given.changed(column=()))
            found = guesses(sheet_for, without_roles, given, kind.steps)
        return [
            _attempt(guess, sheet_for(guess.plan.skip), kind)
            for guess in islice(found, _MOST_TRIED)
        ]
    except Question as question:
        attempts = []
        for place, answer in enumerate(question.answers[:_MOST_ANSWERS]):
            answered = start._replace(
                plan=given.with_words(answer.options),
                cost=start.cost + _COST_OF_EACH_LATER_ANSWER * place,
                questions=(*start.questions, question.doubt),
                meanings=(*start.meanings, answer.meaning),
                must_ask=start.must_ask or question.must_ask,
            )
            attempts += _attempts(opened, answered, kind)
        return sorted(attempts, key=lambda each: each.guess.cost)
    except InputError as error:
        return [Attempt(start._replace(error=error), sheet)]


def _distinct(attempts: Sequence[Attempt]) -> list[Attempt]:
    found: list[Attempt] = []
    records: list[object] = []
    for attempt in attempts:
        if attempt.applied and attempt.applied.records not in records:
            found.append(attempt)
            records.append(attempt.applied.records)
    return found


def _cause(attempts: Sequence[Attempt], rivals: Sequence[Attempt]) -> str:
    first = attempts[0].guess
    questions = "; ".join(first.questions[:_MOST_DOUBTS])
    if first.error and rivals:
        return f"{questions} (the likeliest reading fails at {first.error})"
    if first.error:
        return str(first.error)
    all_agree = len(rivals) == 1 and all(each.applied for each in attempts)
    if all_agree and len(attempts) < _MOST_TRIED and not first.must_ask:
        return ""
    return questions


def _doubts(attempt: Attempt, given: Plan, kind: Kind[Any]) -> Iterator[str]:
    guess, sheet, applied, _ = attempt
    yield from guess.doubts
    if not (sheet and applied):
        return
    hidden = hidden_parts(sheet)
    if hidden and given.no_guess and guess.plan.rows is None:
        yield f"{hidden}, but counts: --rows visible leaves it out, and --rows all keeps it"
    for doubt in kind.doubts(sheet, guess.plan, applied):
        is_open = all(map(given.is_open, doubt.settled_by))
        if is_open and (doubt.despite_no_guess or not given.no_guess):
            yield doubt.text


def _with_header_advice(cause: str, opened: _Opener, plan: Plan, kind: Kind[Any]) -> str:
    # A file that cannot be opened or cut has its cause already.
    with suppress(InputError):
        if advice := header_advice(opened(plan.sheet, plan.encoding), plan, kind.section):
            return f"{cause}. {advice}"
    return cause


def examine(table: Table, given: Plan, kind: Kind[Any]) -> Examination:
    """All that can be said of a table, without deciding anything."""
    opened = cache(partial(open_rows, table))
    attempts = _attempts(opened, Guess(given), kind)
    rivals = _distinct(attempts)
    for place, rival in enumerate(rivals[:MOST_OFFERS]):
        rivals[place] = rival._replace(doubts=list(dict.fromkeys(_doubts(rival, given, kind))))
    if rivals:
        likeliest, doubts = rivals[0], rivals[0].doubts
    else:
        likeliest, doubts = attempts[0], attempts[0].guess.doubts
    cause = _cause(attempts, rivals)
    if cause:
        cause = _with_header_advice(cause, opened, likeliest.guess.plan, kind)
    return Examination(likeliest, rivals, cause, list(doubts))


def _reading(sheet: Sheet, plan: Plan, applied: Applied[Any]) -> Reading:
    used = {each.number for each in applied.uses}
    unused = [each.label for each in sheet.columns if each.number not in used]
    left_out = (*unused, *sheet.left_out)
    roles: defaultdict[tuple[str, str], list[str]] = defaultdict(list)
    for each in applied.uses:
        label = quoted(each.name) if each.name else f"column {each.number}"
        roles[each.role, each.meaning].append(label)
    parts = []
    for (role, meaning), labels in roles.items():
        named = role if labels == [quoted(role)] else f"{role} = {some_of(labels)}"
        parts.append(f"{named} ({meaning})" if meaning else named)
    if sheet.workbook and not sheet.workbook.merged.isdisjoint(used):
        parts.append("a merged cell holds for each of its rows")
    parts += [*applied.remarks, f"left out: {some_of(left_out) or 'nothing'}"]
    name = sheet.workbook.name if sheet.workbook else None
    rows = len(sheet.lines)
    of_sheet = f" of sheet {quoted(name)}" if name else ""
    summary = f"Read {counted(rows, 'row')}{of_sheet}: {'; '.join(parts)}."
    options = tuple(plan.words())
    return Reading(summary, name, sheet.header_line, rows, tuple(applied.uses), left_out, options)


def _one_warning(doubts: Sequence[str], plan: Plan) -> str:
    told = list(doubts[:_MOST_DOUBTS])
    if len(doubts) > _MOST_DOUBTS:
        told.append(f"and {counted(len(doubts) - _MOST_DOUBTS, 'more doubt')}")
    options = shell_words(plan.words())
    guess = f"the reading is a guess: {'; '.join(told)}"
    return f"{guess}. These options say it, to confirm or to change: {options}"


def offers(examination: Examination) -> list[Offer]:
    found = []
    for attempt in examination.rivals:
        meaning = "; and ".join(filter(None, dict.fromkeys(attempt.guess.meanings)))
        total = attempt.applied.total if attempt.applied else ""
        # The offered command has --no-guess, which would hide these doubts, so one is told here.
        # The doubts of the guess itself need no telling, since its options show what it did.
        doubts = [each for each in attempt.doubts if each not in attempt.guess.doubts]
        found.append(Offer(meaning, total, attempt.plan, doubt=doubts[0] if doubts else ""))
    return found


def read(table: Table, given: Plan, kind: Kind[_Records]) -> Read[_Records]:
    """Raises `Unsettled` if the table is in doubt, or if a person is there to confirm a guess."""
    examination = examine(table, given, kind)
    attempt, _, cause, doubts = examination
    sheet, applied = attempt.sheet, attempt.applied
    if cause or not (sheet and applied):
        raise Unsettled(cause, offers(examination), table, given, kind)
    is_guess = bool(doubts) and not given.no_guess
    if is_to_be_shown(is_guess):
        raise Unsettled("; ".join(doubts), offers(examination), table, given, kind)
    if is_guess:
        doubts = [_one_warning(doubts, attempt.plan)]
    warnings = [*doubts, *applied.warnings]
    if len(warnings) > _MOST_WARNINGS:
        warnings[_MOST_WARNINGS:] = ["there are more such warnings about this file"]
    reading = _reading(sheet, attempt.plan, applied)
    return Read(applied.records, reading, warnings, sheet, attempt.guess.plan)
