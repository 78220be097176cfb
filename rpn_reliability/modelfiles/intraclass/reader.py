"""Reads each subject's scores from a table, and who gave them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress

from rpn_reliability.errors import quoted
from rpn_reliability.modelfiles.intraclass import subjects
from rpn_reliability.modelfiles.intraclass.scores import require_one_unit, score_columns
from rpn_reliability.modelfiles.intraclass.subjects import is_label, is_repetition
from rpn_reliability.modelfiles.tables import rows
from rpn_reliability.modelfiles.tables.cells import words_of
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.mutable_sheet import Sheet
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.reading import Reading, Table
from rpn_reliability.wording import thousands

_CODES_FOR_MISSING = ("-99", "-999", "-9999")
_ROWS_SUMMED = range(4, 10_000)
_Scores = list[list[str]]
_Found = tuple[list[str], _Scores, list[list[str]] | None]


@dataclass(frozen=True)
class ScoresFile:
    groups: list[list[str]]
    """Each subject's scores, with every digit kept."""
    names: list[str]
    """Empty where the subjects are rows that no column names."""
    raters: list[list[str]] | None
    """Who gave each score, if the table says so."""
    by_rater: bool
    """Whether each subject has one score from every trial, in the same order."""
    reading: Reading
    warnings: list[str]


def _operator(label: str) -> str:
    """What is left without the trial's number: that after a word for a trial, or the last."""
    words = words_of(label)
    numbers = [place for place, word in enumerate(words) if word.isdigit()]
    roles = {n: subjects.role_in_series(f"{words[n - 1]} 1") for n in numbers if n}
    trials = [n for n, role in roles.items() if role in ("trial", "score")]
    cut = {trials[-1] - 1, trials[-1]} if trials else numbers[-1:]
    return " ".join(word for n, word in enumerate(words) if n not in cut).upper() if cut else ""


def _operators(labels: Sequence[str], spans: Sequence[str] = ()) -> list[str] | None:
    """The operator of each of some headers: from the row above, or from names like A1, A2, B1."""
    for names in (spans, [] if len({*labels}) < len(labels) else list(map(_operator, labels))):
        sizes = Counter(names)
        if all(names) and len(sizes) > 1 and min(sizes.values()) > 1:
            return list(names)
    return None


def _rater_column(sheet: Sheet, subject: Column | None) -> Column | None:
    """`subject` is None where each column is a subject."""
    for column in [*sheet.unused("rater"), *sheet.used("rater")]:
        # An operator is often named only on the first row of a block.
        sheet.fill_down(column)
    if sheet.options.rater:
        return sheet.named("--rater", sheet.options.rater)
    owners = subject.cells if subject else [""] * len(sheet.lines)

    def crossed(column: Column) -> Counter[tuple[str, str]]:
        """How often each of its names meets each subject, if they are not just another name."""
        pairs = Counter(zip(owners, column.names, strict=True))
        is_crossed = len(pairs) > max(len({*owners}), len({*column.names}) if subject else 0)
        return pairs if is_crossed and not column.has_gaps else Counter()

    def is_whole(column: Column) -> bool:
        return len(crossed(column)) == len({*owners}) * len({*column.names})

    named = [c for c in sheet.unused() if is_label(c, "rater") or c.name.casefold() == "instrument"]
    if found := list(filter(crossed, named)):
        if len(found) > 1 and all(map(is_whole, found)):
            answers = (sheet.that(f"{each.label} does", "--rater", each) for each in found)
            raise sheet.ask("several columns could name the operators", *answers)
        return found[0]
    is_settled = sheet.options.subject and sheet.options.score
    scores = len(sheet.used("scores")) if subject else 1
    for column in () if is_settled else sheet.unused("", "identifier", "subject"):
        repeats = {*crossed(column).values()}
        if is_whole(column) and len(repeats) == 1 and min(repeats) * scores > 1:
            doubt = f"{column.label} could name the operators of a gauge study"
            raise sheet.ask(doubt, sheet.that("it does", "--rater", column), sheet.ignoring(column))
    trials = (c for c in sheet.unused() if scores == 1 and is_repetition(c) and is_whole(c))
    return next((each for each in trials if len(crossed(each)) == len(owners)), None)


def _subject_names(sheet: Sheet, subject: Column) -> list[str]:
    if "" in subject.distinct:
        missing = f"the subject is missing in {subject.label}: write it in every row"
        raise sheet.fail(subject.cells.index(""), missing)
    spellings: dict[str, str] = {}
    for label in subject.distinct:
        first = spellings.setdefault("".join(label.casefold().split()), label)
        if first is not label:
            sheet.warn(f"{quoted(first)} and {quoted(label)} are taken for two subjects")
    rows.warn_of_odd_labels(sheet, subject, "a subject")
    return subject.cells


def _read(sheet: Sheet) -> ScoresFile:
    options = sheet.options
    sheet.forget_uses()
    scored = list(dict.fromkeys(sheet.named("--score", name) for name in options.score))
    for column in scored:
        sheet.use(column, "scores")
    if options.rater:
        sheet.use(sheet.named("--rater", options.rater), "rater")
    found = subjects.find_subjects(sheet)
    subject = found if isinstance(found, Column) else None
    if subject in scored:
        raise sheet.refusal("one column cannot be both the subject and a score")
    if subject:
        sheet.use(subject, "subject")
    scored = scored or score_columns(sheet, is_long=bool(subject and subject.has_repeats))
    scores = sheet.given(*scored)
    may_sum = len(scores) > 1 and len(sheet.lines) in _ROWS_SUMMED and options.rows != "all"
    if working := may_sum and rows.working_of([s[-1] for s in scores], [s[:-1] for s in scores]):
        why = f"it is the {working} of those above it (--rows all keeps it)"
        sheet.drop_rows([len(sheet.lines) - 1], why)
        return _read(sheet)
    require_one_unit(sheet, scored)
    for column, own in zip(scored, scores, strict=True):
        sheet.require_unmerged(column)
        sheet.use(column, "scores")
        for code in (code for code in _CODES_FOR_MISSING if code in own):
            sheet.warn(f"{code} is taken as a score: if it is missing, clear it", own.index(code))
    if subject and not options.subject:
        subjects.check_not_turned(sheet, subject, scored)
    remarks = [] if isinstance(found, Column) else [f"each {found[:-1]} is a subject"]
    if missing := sum(each.count("") for each in scores):
        remarks.append(f"{thousands(missing)} missing")
    if found == subjects.COLUMNS:
        names, groups, raters = _turned(sheet, scored, scores)
    else:
        names, groups, raters = _upright(sheet, subject, scored, scores)
    is_too_few = len(groups) < 2 or max(map(len, groups)) < 2
    if is_too_few and not options.subject and len(sheet.columns) > 2:
        raise subjects.any_subject(sheet, "it takes two subjects, and some with several scores")
    by_rater = not (missing or (subject and subject.has_repeats))
    reading = sheet.reading("; ".join(remarks))
    return ScoresFile(groups, names, raters, by_rater, reading, sheet.warnings)


def _turned(sheet: Sheet, scored: list[Column], scores: _Scores) -> _Found:
    """A column for each subject."""
    first, rater = sheet.columns[0], _rater_column(sheet, None)
    if first not in scored:
        rows.warn_of_odd_labels(sheet, first, "a row of scores")
    if rater:
        sheet.use(rater, "rater")
    who = rater.names if rater else None if first in scored else _operators(first.cells)
    raters = [list(compress(who, own)) for own in scores] if who else None
    return [each.name for each in scored], [list(filter(None, own)) for own in scores], raters


def _upright(sheet: Sheet, subject: Column | None, scored: list[Column], scores: _Scores) -> _Found:
    """A row for each subject, or several."""
    owners = _subject_names(sheet, subject) if subject else list(map(str, sheet.lines))
    is_long = bool(subject and subject.has_repeats)
    rater = _rater_column(sheet, subject) if is_long or sheet.options.rater else None
    heads = [each.name for each in scored]
    by_header = _operators(heads, [each.span for each in scored])
    if is_long and not (rater or by_header) and subjects.series_role(heads) == "rater":
        by_header = heads
    if rater:
        sheet.use(rater, "rater")
    groups: dict[str, list[str]] = {owner: [] for owner in dict.fromkeys(owners)}
    raters: dict[str, list[str]] = {owner: [] for owner in groups}
    for place, own in enumerate(scores):
        for owner, score in compress(zip(owners, own, strict=True), own):
            groups[owner].append(score)
        who = rater.names if rater else [by_header[place]] * len(own) if by_header else []
        for owner, name in compress(zip(owners, who, strict=False), own):
            raters[owner].append(name)
    names = [owner for owner, own in groups.items() if own and subject]
    return names, list(filter(None, groups.values())), list(filter(None, raters.values())) or None


def read_intraclass(table: Table, options: Plan) -> ScoresFile:
    with Sheet(table, options, "scores") as sheet:
        rows.drop_labelled_rows(sheet, "subject", "trial", "rater")
        return _read(sheet)
