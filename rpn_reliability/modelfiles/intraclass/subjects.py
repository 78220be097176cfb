"""Finds what was scored: the subjects may be named in a column, or be the rows or the columns."""

import re
from collections.abc import Sequence

from rpn_reliability.modelfiles.tables.cells import vocabulary, without_asides, words_of
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.mutable_sheet import Sheet
from rpn_reliability.modelfiles.tables.questions import Question, choice
from rpn_reliability.modelfiles.tables.roles import role_of

_SERIAL = re.compile(r"(?i)[a-z/#]{1,3}[-_ ]?[0-9]{3,}")
_ORDINALS = vocabulary(
    "first second third fourth fifth sixth st nd rd th i ii iii iv one two three four five"
)
_INITIALS = {"p": "subject", "s": "initial", "j": "rater", "r": "trial", "t": "trial"}
ROWS, COLUMNS = "rows", "columns"
"""Subjects that no column names, as --subject has them."""


def _is_mark(word: str) -> bool:
    return word.isdigit() or len(word) == 1 or word in _ORDINALS


def is_numbered(name: str) -> bool:
    """Whether a name is that of one in a series, such as `Trial 2` or `Rater B`."""
    own = words_of(without_asides(name))
    return any(map(str.isdigit, words_of(name))) or (len(own) > 1 and _is_mark(own[-1]))


def stem(name: str) -> str:
    """A name without the numbers and letters that set it apart from others in its series."""
    return " ".join(word for word in words_of(without_asides(name)) if not _is_mark(word))


def role_in_series(label: str) -> str:
    """That of a label such as `Part 1` or `P1`, if it has one."""
    if short := re.fullmatch(r"([A-Za-z])[-_ ]?[0-9]+", label):
        return _INITIALS.get(short[1].lower(), "")
    return role_of(stem(label).partition(" ")[0], "scores") if is_numbered(label) else ""


def series_role(labels: Sequence[str]) -> str:
    """The role that several labels have in common, if any."""
    roles = set(map(role_in_series, labels))
    return roles.pop() if len(roles) == 1 < len(labels) else ""


def is_label(column: Column, *roles: str) -> bool:
    """Whether it has one of these roles, and its cells could be names."""
    is_plain = column.role in roles and not is_numbered(column.name)
    return is_plain and (not column.holds_amounts or bool(column.whole_numbers))


def is_repetition(column: Column) -> bool:
    """Whether a column says by whom, or at which trial, a score was taken."""
    numbers = sorted(column.whole_numbers)
    is_run = bool(numbers) and numbers[0] <= 1 and numbers[-1] - numbers[0] == len(numbers) - 1
    agrees = not column.holds_amounts or column.counts_up or is_run
    return is_label(column, "rater") or (is_label(column, "trial", "numbering") and agrees)


def _is_open_label(column: Column) -> bool:
    is_known = is_repetition(column) or column.role in ("aside", "score", "note")
    return column.holds_text and len(column.sample) > 1 and not column.has_gaps and not is_known


def _is_code(column: Column) -> bool:
    """Whole numbers that each come equally often are more like names than like scores."""
    is_open = column.role in ("", "identifier") and stem(column.name) and column.largest
    is_even = len({*column.tally.values()}) == 1 and column.has_repeats and len(column.tally) > 2
    return bool(is_open and is_even) and not is_numbered(column.name)


def _pairs(first: Column, second: Column) -> int:
    return len(set(zip(first.cells, second.cells, strict=True)))


def which(sheet: Sheet, doubt: str, *columns: Column | str) -> Question:
    answers = [
        sheet.that(f"{each.label} names them", "--subject", each)
        if isinstance(each, Column)
        else choice(f"each {each[:-1]} holds one subject's scores", "--subject", each)
        for each in columns
    ]
    return sheet.ask(doubt, *answers)


def any_subject(sheet: Sheet, doubt: str) -> Question:
    codes = [each for each in sheet.columns if each.largest and each.has_repeats]
    names = [c for c in sheet.columns if c.number == 1 or c.holds_text or c in codes]
    return which(sheet, doubt, *(each for each in names if not each.is_constant), ROWS, COLUMNS)


def _only(sheet: Sheet, columns: Sequence[Column]) -> Column:
    """The first, unless another parts the rows differently."""
    first = columns[0]
    if not all(_pairs(first, c) == len(first.distinct) == len(c.distinct) for c in columns):
        raise any_subject(sheet, "several columns could name the subjects")
    return first


def _by_name(sheet: Sheet) -> Column | None:
    columns = [each for each in sheet.unused() if len(each.distinct) > 1]
    if plain := [each for each in columns if each.name.casefold() == "subject"]:
        return plain[0]
    named = [each for each in columns if is_label(each, "subject")]
    groupings = [each for each in columns if is_label(each, "grouping")]
    others = [each for each in columns if _is_open_label(each) and each not in named + groupings]
    numbers = [c for c in sheet.amounts("", "score", "trial") if not is_repetition(c)]
    numbers = [each for each in numbers if not each.is_constant]
    if len(numbers + sheet.used("scores")) <= 1 < len(named + groupings + others):
        # With one score to a row, a name that never repeats only numbers the rows.
        for own in (named, groupings, others):
            own[:] = [each for each in own if each.has_repeats]
    if named:
        crossing = [each for each in groupings if _pairs(named[0], each) > len(named[0].distinct)]
        return _only(sheet, named + [c for c in crossing if c.name.casefold() != "instrument"])
    return _only(sheet, groupings + others) if groupings else None


def _is_turned(sheet: Sheet, labels: Sequence[Column], scored: Sequence[Column]) -> bool:
    """Whether there is a row for each trial, and a column for each subject."""
    heads = [each.name for each in scored if is_numbered(each.name) or len(each.name) == 1]
    across, down = series_role(heads), series_role(labels[0].sample if labels else [])
    if len(scored) < 2 or across in ("rater", "trial", "score") or down in ("subject", "initial"):
        return False
    is_samples = all(stem(head) == "sample" for head in heads)
    if across == "subject" and not is_samples:
        if labels and not labels[0].name and down not in ("rater", "trial", "score"):
            doubt = "the rows or the columns could be the subjects"
            raise which(sheet, doubt, COLUMNS, labels[0])
        return True
    if any(map(_is_open_label, labels[1:])):
        return False
    if down in ("rater", "score") or (down == "trial" and stem(labels[0].sample[0])):
        return True
    if not labels or not all(is_repetition(each) and each.role != "numbering" for each in labels):
        return False
    if len(labels) > 1 or any(map(stem, heads)):
        return True
    doubt = f"{labels[0].label} could describe the rows or the columns"
    raise which(sheet, doubt, COLUMNS, labels[0])


def check_not_turned(sheet: Sheet, subject: Column, scored: Sequence[Column]) -> None:
    """The rows of a table may be people, and its columns parts."""
    is_vague = subject.role != "subject" or subject.name.casefold() in ("name", "id", "person")
    has_raters = sheet.unused("rater") or sheet.used("rater")
    if is_vague and subject.has_repeats and len(scored) > 1 and not has_raters:
        raise any_subject(sheet, f"{subject.label} could name the subjects, or only groups of them")
    heads = [each.name for each in scored]
    role, are_serials = series_role(heads), len(heads) > 1 and all(map(_SERIAL.fullmatch, heads))
    has_subjects = series_role(subject.sample) in ("subject", "initial")
    is_questionnaire = stem(heads[0]) == "item"
    if not is_vague or has_subjects or is_questionnaire:
        return
    doubt = f"columns such as {scored[0].label} could be the subjects"
    question = which(sheet, doubt, COLUMNS, subject)
    are_things = role in ("subject", "numbering") or (role == "grouping" and not subject.role)
    if are_things and subject.role != "grouping":
        raise question
    if (role == "initial" or are_serials) and not any(map(is_numbered, subject.sample)):
        sheet.warn(f"{question}. The second is taken")


def _first_column(sheet: Sheet) -> Column | str:
    """Without a name to say so, the first column holds subjects only if it plainly does."""
    first, *others = sheet.unused()
    if stem(first.name) and stem(first.name) in (stem(each.name) for each in others):
        across = series_role([each.name for each in sheet.unused()])
        return COLUMNS if across == "subject" else ROWS
    codes = [each for each in others if each.whole_numbers and not is_repetition(each)]
    if first.has_repeats and len(others) > 1 and 0 < len(codes) < len(others):
        raise any_subject(sheet, "several columns could name the subjects")
    is_pair = len(others) == 1 and len(first.distinct) <= len(first.cells) / 2
    if sheet.header_line and (first.counts_up or is_pair or not first.name):
        return first
    raise any_subject(sheet, "cannot tell whether the first column holds subjects or scores")


def find_subjects(sheet: Sheet) -> Column | str:
    if chosen := sheet.options.subject:
        is_a_name = any(each.name.casefold() == chosen.casefold() for each in sheet.columns)
        if chosen.casefold() in (ROWS, COLUMNS) and not is_a_name:
            return chosen.casefold()
        return sheet.named("--subject", chosen)
    if named := _by_name(sheet):
        return named
    columns = sheet.unused()
    if not columns:
        raise sheet.refusal("no column is left to name the subjects: give --subject rows")
    first = [each for each in columns[:1] if each.holds_text]
    labels = [c for c in columns if c in first or is_repetition(c) or _is_open_label(c)]
    numbers = sheet.amounts("", "score", "trial", "subject", "identifier")
    numbers = [each for each in numbers if each not in labels]
    codes = list(filter(_is_code, numbers))
    if codes and len(columns) > 2 and all(map(is_repetition, labels)):
        if [each.role for each in codes] == ["identifier"]:
            return codes[0]
        raise any_subject(sheet, "no column is named as the subject")
    if _is_turned(sheet, [each for each in labels if each.role != "condition"], numbers):
        return COLUMNS
    texts = [each for each in labels if not is_repetition(each)]
    texts = [each for each in texts if each.role != "condition"] or texts
    is_long = len(numbers) == 1 or len(sheet.options.score) == 1
    if is_long:
        texts = [each for each in texts if each.has_repeats] or texts
    if texts:
        return _only(sheet, texts if texts[0].has_repeats or is_long else texts[:1])
    if len(labels) == 1 and labels[0].has_repeats and len(numbers) == 1:
        sheet.warn(f"no column is named as the subject, so {labels[0].label} is taken for it")
        return labels[0]
    if labels and labels[0].role != "numbering":
        raise any_subject(sheet, "no column is named as the subject")
    return _first_column(sheet)
