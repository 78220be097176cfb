"""Tells failures from survivors: by an option, a legend, the column's name, or its words."""

import re
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from rpn_reliability.errors import quoted
from rpn_reliability.modelfiles.tables.cells import is_missing, words_of
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.mutable_sheet import Sheet
from rpn_reliability.modelfiles.tables.questions import Choice
from rpn_reliability.modelfiles.tables.roles import mentions, role_of
from rpn_reliability.wording import joined, some_of

_BLANK = ("blank", "empty")
_CENSOR = ("censor", "censoring", "cens")
_TICKS = ("✓", "✔")
_MOST_VALUES = 20
_MOST_COMBINED = 3
_FEWEST_TIED = 3

Meanings = dict[str, bool]
"""Whether each different cell means a failure."""


class Status(NamedTuple):
    column: Column
    failed: Meanings
    is_guess: bool = False
    """Whether only custom says what its ones and zeros mean."""
    by_entry: bool = False
    """Whether any entry at all, such as a date or a cause, means a failure."""

    @property
    def rows(self) -> list[bool]:
        return list(map(self.failed.__getitem__, self.column.cells))

    @property
    def meaning(self) -> str:
        if self.by_entry:
            return "an entry = failed; none = survived"
        kinds = {
            kind: some_of([cell or "blank" for cell, own in self.failed.items() if own is is_it])
            for kind, is_it in (("failed", True), ("survived", False))
        }
        return "; ".join(f"{own} = {kind}" for kind, own in kinds.items() if own not in ("", kind))


def _code(cell: str) -> str:
    return re.sub(r"(?<=[0-9])[.,]0+$", "", cell.strip().casefold())


def _word(cell: str) -> str:
    return "yes" if cell in _TICKS else role_of(_code(cell), "status") if cell[:1] != "-" else ""


def word_meaning(cell: str) -> bool | None:
    return {"failed": True, "survived": False}.get(_word(cell))


def hints_at_survival(cell: str) -> bool:
    return word_meaning(cell) is False or bool(mentions(cell, "survival"))


def _by_words(column: Column) -> Meanings:
    """The cells that are known as a whole."""
    values = column.distinct[:_MOST_VALUES]
    known = {cell: meaning for cell in values if (meaning := word_meaning(cell)) is not None}
    finished = [cell for cell in values if _word(cell) == "finished"]
    if {*known.values()} == {True} or {*map(_code, known)} == {"censored"}:
        known |= dict.fromkeys(finished, not any(known.values()))
    return known


def are_flags(column: Column) -> bool:
    words = map(_word, column.sample)
    return 0 < len(column.sample) < _MOST_VALUES and all(word in ("yes", "no") for word in words)


def legend_of(sheet: Sheet, column: Column) -> Meanings:
    """The meanings that text such as `1 = censored, 0 = failed` or `failed=1` gives to codes."""
    codes = list(dict.fromkeys(map(_code, column.distinct[:_MOST_VALUES])))
    codes = ["0", "1"] if {*codes} <= {"0", "1"} else codes
    for text in (f"{column.name}; {column.unit}", "; ".join(sheet.prose)):
        text = text[:5000].casefold()
        legend: Meanings = {}
        for code in filter(None, codes):
            sign, phrase = re.escape(code), r"([^\W\d_][^\d,;/()\[\]=:]*)"
            after = re.search(rf"(?<![\w.]){sign} ?(?:[=:–-]|if |means |for ) ?{phrase}", text)
            before = re.search(rf"{phrase} ?= ?{sign}(?![\w.])", text)
            phrases = [after[1].split()[:count] for count in (3, 2, 1)] if after else []
            phrases += [before[1].split()[-count:] for count in (3, 2, 1)] if before else []
            meanings = [m for each in phrases if (m := word_meaning(" ".join(each))) is not None]
            legend |= {code: meanings[0]} if meanings else {}
        if len(legend) == 1 and len(codes) == 2:
            legend = dict.fromkeys(codes, not any(legend.values())) | legend
        if legend:
            return {cell: legend[_code(cell)] for cell in column.distinct if _code(cell) in legend}
    return {}


def _by_name(column: Column) -> Meanings:
    """Ones and zeros, or yes and no, which answer the question that the column's name asks."""
    name = words_of(column.name)[-1:]
    is_custom = column.role == "status" and name in (["status"], ["state"], ["outcome"], ["result"])
    if not (are_flags(column) and (is_custom or column.role in ("failed", "failures", "survived"))):
        return {}
    yes = column.role != "survived"
    meanings = {cell: (_word(cell) == "yes") == yes for cell in column.sample}
    # Where only one answer is ever marked, a blank is the other.
    return meanings | ({"": not yes} if {*meanings.values()} == {yes} and not is_custom else {})


def _wanted(sheet: Sheet, column: Column) -> tuple[set[str], set[str]]:
    """The values of --failed, and those of the column."""
    codes, wanted = set(map(_code, column.distinct)), map(_code, sheet.options.failed)
    return {"" if value in _BLANK and value not in codes else value for value in wanted}, codes


def _by_option(sheet: Sheet, column: Column) -> Meanings:
    wanted, codes = _wanted(sheet, column)
    for value in wanted - codes:
        if not {value, *codes} <= {"0", "1"}:
            found = quoted(some_of([cell or "blank" for cell in column.distinct]), 100)
            absent = f"--failed {quoted(value or 'blank')} is not in {column.label}"
            raise sheet.refusal(f"{absent}: it has {found}")
    meanings = {cell: _code(cell) in wanted for cell in column.distinct}
    for cell, failed in meanings.items():
        if not failed and (word_meaning(cell) or (not cell and len(codes - wanted) > 1)):
            name = quoted(cell) if cell else f"an empty cell in {column.label}"
            sheet.warn(f"{name} counts as a survivor, since --failed does not name it")
    return meanings


def _lists_failures(column: Column) -> bool:
    """Whether only the units that failed have an entry, such as a date or a cause."""
    is_named = column.role in ("cause", "failure_time", "failed", "failures")
    is_denied = any(_word(cell) in ("survived", "finished", "no") for cell in column.sample)
    return is_named and column.has_gaps and bool(column.sample) and not is_denied


def _by_entry(column: Column) -> Status:
    return Status(column, {cell: not is_missing(cell) for cell in column.distinct}, by_entry=True)


def _subsets(values: list[str]) -> list[Sequence[str]]:
    """All of them, or of many values only none, all, one alone and all but one."""
    if len(values) <= _MOST_COMBINED:
        return [each for size in range(len(values) + 1) for each in combinations(values, size)]
    likely = values[: 2 * _MOST_COMBINED]
    all_but_one = ([other for other in values if other != value] for value in likely)
    return [(), *([value] for value in likely), values, *all_but_one]


def ways_to_read(sheet: Sheet, column: Column, known: Meanings | None = None) -> list[Choice]:
    """The answers that would make a column the status, with the likeliest first."""
    if _lists_failures(column):
        return [sheet.that("only the units that failed have an entry", "--status", column)]
    known = _by_words(column) if known is None else known
    # Beside an unknown letter, F may mean false.
    known = {cell: is_it for cell, is_it in known.items() if len(cell) > 1}
    failed = [cell for cell, is_it in known.items() if is_it]
    unknown = [cell for cell in column.distinct[:_MOST_VALUES] if cell not in known]
    unknown.sort(key=lambda cell: -column.tally[cell])
    subsets = list(map(tuple, _subsets(unknown)))
    if any(hints_at_survival(cell) for cell in column.sample[:_MOST_VALUES] if len(cell) > 1):
        likely = tuple(cell for cell in unknown if cell and not hints_at_survival(cell))
        subsets = list(dict.fromkeys([likely, *subsets]))
    answers = []
    for values in ([cell or _BLANK[0] for cell in (*failed, *each)] for each in subsets):
        if values and (len(values) < len(column.distinct) or column.role):
            options = (word for value in values for word in ("--failed", value))
            meaning = f"{joined(list(map(quoted, values)), 'or')} marks a failure"
            answers.append(sheet.that(meaning, "--status", column, *options))
    return answers


def _read_status(sheet: Sheet, column: Column) -> Status:
    if sheet.options.failed:
        return Status(column, _by_option(sheet, column))
    by_name = _by_name(column)
    known = legend_of(sheet, column) or by_name or _by_words(column)
    unknown = [cell for cell in column.distinct if cell not in known]
    if not unknown:
        is_custom = column.role == "status" or " ".join(words_of(column.name)) in _CENSOR
        return Status(column, known, is_guess=is_custom and known is by_name)
    if sheet.options.status and _lists_failures(column):
        return _by_entry(column)
    doubt = f"unknown status {quoted(unknown[0])} in" if unknown[0] else "the status is missing in"
    answers = ways_to_read(sheet, column, known)
    if column.role == "survived" and column.largest > 1:
        as_times = sheet.as_role("survivor_time", column)
        answers = [sheet.that("it lists the survivors' times", *as_times)]
        for each in (each for each in sheet.unused("") if each.whole_numbers):
            meaning = f"it counts survivors, and {each.label} failures"
            answers.append(sheet.that(meaning, *sheet.as_role("failed", each)))
    if not sheet.options.status:
        answers.append(sheet.that("it is no status", "--ignore", column))
    raise sheet.ask(f"{doubt} {column.label}", *answers, row=column.cells.index(unknown[0]))


def _reads_as_status(column: Column) -> bool:
    """Whether every cell says failed or survived. A lone S or C may be anything."""
    known = _by_words(column)
    if len(known) < len(column.distinct) or column.role == "identifier":
        return False
    is_spelled = max(map(len, known)) > 1
    return is_spelled or (column.role != "condition" and any(known.values()))


def status_columns(sheet: Sheet) -> list[Column]:
    """Those that read as a status, and failing that those that are named as one."""
    columns = [each for each in sheet.unused() if each.sample and not each.holds_dates]
    flagged = [each for each in columns if each.role in ("failed", "failures", "survived")]
    if plain := list(filter(_reads_as_status, columns)):
        # Beside a plain status, a state that reads as none is about something else.
        named = [each for each in plain if each.role == "status" or each in flagged]
        return list(dict.fromkeys([*(named or plain), *filter(are_flags, flagged)]))
    named = [each for each in columns if each.role == "status" or "=" in each.heading]
    flagged = [each for each in flagged if are_flags(each) or not _lists_failures(each)]
    return list(dict.fromkeys(named + flagged))


def read_statuses(sheet: Sheet, failure: Column | None) -> list[Status]:
    """All that the table has. `failure` is a column of times that only failures have."""
    if sheet.options.status:
        chosen = sheet.by_option("status")
        return [_read_status(sheet, chosen)] if chosen else []
    columns = status_columns(sheet)
    if sheet.options.failed and len(columns) != 1:
        columns = [c for c in columns or sheet.unused() if set.issubset(*_wanted(sheet, c))]
        if len(columns) != 1:
            raise sheet.refusal("--failed needs --status, to name the column that holds it")
    found = [_read_status(sheet, each) for each in columns]
    for column in () if found or failure else sheet.unused("failure_time", "failed"):
        if column.holds_dates and _lists_failures(column):
            guess = f"the units with no date in {column.label} are taken for survivors"
            sheet.warn(f"{guess}: --status {quoted(sheet.option(column))} confirms this")
            return [_by_entry(column)]
    return [*found, _by_entry(failure)] if failure else found


def check_guess(sheet: Sheet, status: Status, times: Sequence[float]) -> None:
    """Warn of ones and zeros that are read by custom, and ask where the times say otherwise."""
    pairs = list(zip(times, status.rows, strict=True))
    failures = [time for time, failed in pairs if failed]
    others = {time for time, failed in pairs if not failed}
    column = status.column
    if others and len(failures) >= _FEWEST_TIED and min(failures) == max(times):
        doubt = f"by the name {column.label}, {status.meaning}"
        doubt += ", but then every failure came at the very end"
        raise sheet.ask(doubt, *ways_to_read(sheet, column))
    marks = [cell for cell, failed in status.failed.items() if failed]
    guess = f"{column.label} is read as {status.meaning}. Some logs have it the other way round"
    option = " ".join(["--failed", *marks[:1]])
    sheet.warn(f"{guess}: {option} confirms this, or names the other value")
