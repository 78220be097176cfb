"""Tells failures from survivors: by words, by a legend, by a column's name, or by an option."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.modelfiles.life import names
from rpn_reliability.modelfiles.tables.cells import is_missing, vocabulary, words_of
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.reading import some_of
from rpn_reliability.modelfiles.tables.sheet import Sheet

_FAILED = names.FAILURE | vocabulary("f nok ng bad exact complete defekt")
_SURVIVED = names.SURVIVAL | vocabulary("s c p rc good okay survive suspend operating active")
_PHRASES = {"in service": False, "right censored": False, "run out": False, "n i o": True}
_FILLERS = vocabulary("still right unit at end of test the has is was did yet found if")
_NEGATIONS = vocabulary("not no non never without")
_YES, _NO = vocabulary("1 yes y true x ✓ ✔ ja wahr oui"), vocabulary("0 no n false nein falsch non")
_FEWEST_TIED = 3
_BLANK = ("blank", "empty")
_ENDED_OTHERWISE = re.compile(
    r"\b(?:end of (?:the )?(?:test|trial|study)|eot|dnf|nff|run out|(?:in|en) (?:service|use)$"
    r"|(?:test|trial) (?:was )?(?:end|stop|terminat|complet|finish|abort|halt|over|discontinu)\w*"
    r"|(?:no|not|without) (?:break|fractur|crack|ruptur|leak|defect|damage|problem|issue)\w*"
    r"|unbroken|(?<!un )(?<!non )(?<!not )(?:scheduled|planned)|preventa?t?ive|removed for)\b"
)
_RECORDS_FAILURES = names.FAILURE | names.CAUSE | {"rma"}


class Status(NamedTuple):
    column: Column
    failed: dict[str, bool]
    """Whether each different cell means a failure."""
    is_guess: bool = False
    """Whether only the column's name says what its ones and zeros mean."""
    by_entry: bool = False
    """Whether any entry at all, such as a date or a cause, means a failure."""

    @property
    def meaning(self) -> str:
        if self.by_entry:
            return "an entry = failed; none = survived"

        def listed(failed: bool) -> str:
            return some_of(
                [cell or "blank" for cell, is_it in self.failed.items() if is_it is failed]
            )

        kinds = {"failed": listed(True), "survived": listed(False)}
        return "; ".join(
            f"{cells} = {kind}" for kind, cells in kinds.items() if cells not in ("", kind)
        )


def _code(cell: str) -> str:
    return re.sub(r"(?<=[0-9])[.,]0+$", "", cell.strip().casefold())


def word_meaning(cell: str) -> bool | None:
    """Tell whether a cell says in words that a unit failed. None if it says neither."""
    words = words_of(cell)
    if " ".join(words) in _PHRASES:
        return _PHRASES[" ".join(words)]
    telling = [word for word in words if word not in _FILLERS | _NEGATIONS]
    meanings = {word in _FAILED if word in _FAILED | _SURVIVED else None for word in telling}
    if len(meanings) != 1 or (meaning := meanings.pop()) is None:
        return None
    return meaning if _NEGATIONS.isdisjoint(words) else not meaning


def _legend(text: str, codes: Sequence[str]) -> dict[str, bool]:
    """The meanings that text such as `1 = censored, 0 = failed` or `failed: 1` gives to codes."""
    legend = {}
    for code in filter(None, codes):
        sign, edge = re.escape(code), r"(?<![\w.])"
        after = re.search(
            rf"{edge}{sign} ?(?:[=:–-]|if |means |for ) ?([^\W\d_][^\d,;/()=]*)", text
        )
        before = re.search(rf"([^\W\d_][^\d,;/()=:]*) ?= ?{sign}(?![\w.])", text)
        for match in filter(None, (after, before)):
            words = match[1].split()
            nearest = words if match is after else words[::-1]
            phrases = (nearest[:count] for count in (3, 2, 1))
            meanings = (word_meaning(" ".join(phrase)) for phrase in phrases)
            if (meaning := next((each for each in meanings if each is not None), None)) is not None:
                legend[code] = meaning
                break
    return legend


def _by_legend(sheet: Sheet, column: Column) -> dict[str, bool] | None:
    codes = list(dict.fromkeys(map(_code, column.distinct[:20])))
    pair = list(dict.fromkeys([*codes, "0", "1"])) if {*codes} <= {"0", "1"} else codes
    for text in (f"{column.name}; {column.unit}", "; ".join(sheet.prose)):
        legend = _legend(text[:5000].casefold(), pair)
        if len(legend) == 1 and len(pair) == 2:
            (other,) = {*pair} - {*legend}
            legend[other] = not any(legend.values())
        if legend and all(_code(cell) in legend for cell in column.distinct):
            return {cell: legend[_code(cell)] for cell in column.distinct}
        if legend:
            raise _unknown_status(
                sheet, column, [c for c in column.distinct if _code(c) not in legend]
            )
    return None


def _unknown_status(sheet: Sheet, column: Column, cells: Sequence[str]) -> InputError:
    row = column.cells.index(cells[0])
    if not cells[0]:
        return sheet.fail(
            row,
            f"the status in {column.label} is missing: write it in every row, or give --failed "
            "blank if an empty cell marks a failure",
        )
    return sheet.fail(
        row,
        f"unknown status {quoted(cells[0])} in {column.label}: write failed or survived, or say "
        f"what marks a failure with --status {column.option} --failed VALUE",
    )


def _by_option(sheet: Sheet, column: Column, failed: Sequence[str]) -> dict[str, bool]:
    wanted, codes = set(map(_code, failed)), set(map(_code, column.distinct))
    wanted = {"" if value in _BLANK and value not in codes else value for value in wanted}
    for value in wanted - codes:
        if not {value, *codes} <= {"0", "1"}:
            found = quoted(some_of([cell or "blank" for cell in column.distinct]), 100)
            raise sheet.refusal(
                f"--failed {quoted(value or 'blank')} is not in {column.label}: it has {found}"
            )
    if "" in codes - wanted and codes - wanted != {""}:
        raise _unknown_status(sheet, column, [""])
    meanings = {cell: _code(cell) in wanted for cell in column.distinct}
    for cell in column.distinct:
        if not meanings[cell] and word_meaning(cell):
            sheet.warn(f"{quoted(cell)} counts as a survivor, since --failed does not name it")
    return meanings


def _are_flags(column: Column) -> bool:
    return bool(column.sample) and all(_code(cell) in _YES | _NO for cell in column.sample)


def _by_name(sheet: Sheet, column: Column) -> Status:
    """Ones and zeros, or yes and no, which answer the question that the column's name asks."""
    yes_is_failure = names.says_failed(column)
    is_mixed = column.is_called(names.FAILURE) and column.is_called(names.SURVIVAL)
    is_guess = yes_is_failure is None or column.is_called({"censor", "censoring", "cens"})
    if yes_is_failure is None and (is_mixed or not column.is_called(names.STATUS)):
        raise sheet.refusal(
            f"{column.label} looks like a status, but not what its values mean: give "
            f"--status {column.option} --failed VALUE, or --status none to leave it out"
        )
    codes = {cell: _code(cell) for cell in column.distinct}
    blanks = [cell for cell in codes if is_missing(cell)]
    # Where only one answer is ever marked, a blank is the other.
    if blanks and (not _NO.isdisjoint(codes.values()) or yes_is_failure is None or blanks != [""]):
        raise _unknown_status(sheet, column, blanks)
    failed = {cell: (code in _YES) == (yes_is_failure is not False) for cell, code in codes.items()}
    return Status(column, failed, is_guess)


def by_entry(column: Column) -> Status:
    """Read a column that is filled in only for the units that failed."""
    failed = {cell: not is_missing(cell) for cell in column.distinct}
    return Status(column, failed, by_entry=True)


def _is_kept_for_failures(column: Column) -> bool:
    """Whether it is named like `Failure mode` or `Failure date`, and some units have no entry."""
    has_gaps = bool(column.sample) and any(map(is_missing, column.distinct))
    return column.is_called(_RECORDS_FAILURES) and has_gaps


def failure_dates(sheet: Sheet) -> list[Column]:
    """Give the columns that have a date for the units that failed, and none for the others."""
    dated = (each for each in sheet.undecided if each.holds_dates and names.says_failed(each))
    return list(filter(_lists_failures, dated))


def _lists_failures(column: Column) -> bool:
    """Whether each entry tells of a failure. `Reason` alone may be that for stopping the test."""
    return (
        _is_kept_for_failures(column)
        and (bool(names.says_failed(column)) or column.is_called({"cause", "rma"}))
        and not any(_speaks_of_survival(cell) or _code(cell) in _NO for cell in column.sample)
        and all(word_meaning(cell) is not False for cell in column.sample)
    )


def read_status(sheet: Sheet, column: Column, failed: Sequence[str], is_chosen: bool) -> Status:
    """Give the meaning of each cell of a column of statuses, or refuse the column.

    `is_chosen` says that an option names the column.
    """
    if failed:
        return Status(column, _by_option(sheet, column, failed))
    if legend := _by_legend(sheet, column):
        return Status(column, legend)
    if _are_flags(column):
        return _by_name(sheet, column)
    if is_chosen and _lists_failures(column):
        return by_entry(column)
    meanings = {cell: word_meaning(cell) for cell in column.distinct}
    if unknown := [cell for cell, meaning in meanings.items() if meaning is None]:
        raise _unknown_status(sheet, column, unknown)
    return Status(column, {cell: bool(meaning) for cell, meaning in meanings.items()})


def _is_named_status(column: Column) -> bool:
    if not column.sample or column.holds_dates or column.is_called(names.CAUSE | names.REMARK):
        return False
    if column.is_called(names.STATUS | names.CODE) or "=" in column.name + column.unit:
        return not column.is_called(names.BESIDE_THE_POINT - {"test"})
    is_telling = column.is_called(names.FAILURE | names.SURVIVAL)
    return is_telling and (_are_flags(column) or len(column.distinct) <= 2 or _in_words(column))


def _in_words(column: Column) -> bool:
    """Whether every cell says failed or survived. A lone S or C may be anything."""
    meanings = set(map(word_meaning, column.sample))
    if not meanings or None in meanings:
        return False
    return len(meanings) == 2 or max(map(len, column.sample)) > 1 or meanings == {True}


def status_columns(sheet: Sheet) -> list[Column]:
    """Give the columns that are named as a status, or failing those that read as one."""
    named = list(filter(_is_named_status, sheet.undecided))
    plain = [each for each in sheet.undecided if _in_words(each) and "" not in each.distinct]
    understood = [each for each in named if _in_words(each)]
    if understood or plain:
        # Beside a plain status, a code or a state that reads as none is about something else.
        others = [
            each for each in named if _are_flags(each) and names.says_failed(each) is not None
        ]
        return list(dict.fromkeys([*(understood or plain), *others]))
    return named


def doubtful_status(column: Column) -> bool:
    """Tell whether a column that was not understood might still say which units survived."""
    if len(column.distinct) < 2 and not column.sample:
        return False
    if column.is_called(_RECORDS_FAILURES) and any(map(is_missing, column.distinct)):
        return True
    if column.is_called({"reason"}) and column.is_called({"removal", "removed", "end", "stop"}):
        return len(column.distinct) > 1
    telling = [c for c in column.sample if word_meaning(c) is False or _speaks_of_survival(c)]
    if telling and names.is_identifier(column):
        return max(map(len, telling)) > 1
    if telling:
        return len(column.distinct) <= 2 or max(map(len, column.sample)) > 1
    if column.is_called(names.BESIDE_THE_POINT | names.REMARK) or names.is_identifier(column):
        return False
    if column.counts_up and not column.has_repeats and column.cells[0] == "1":
        return False
    are_two_marks = len(column.distinct) == 2 and max(map(len, map(_code, column.distinct))) == 1
    return are_two_marks or (len(column.distinct) > 1 and _are_flags(column))


def sets_apart_the_longest(column: Column, times: Sequence[float]) -> bool:
    """Tell whether a column's text sets apart several units that share the longest time."""
    is_aside = column.is_called(names.BESIDE_THE_POINT - {"test"}) or names.is_identifier(column)
    if is_aside or column.holds_amounts or column.holds_dates or not column.sample:
        return False
    longest = max(times)
    last = [cell for cell, time in zip(column.cells, times, strict=True) if time == longest]
    others = {cell for cell, time in zip(column.cells, times, strict=True) if time != longest}
    is_uniform = len({*last}) == 1 or others == {""}
    return len(last) > 1 and bool(others) and others.isdisjoint(last) and is_uniform


def how_to_name(column: Column) -> str:
    """Give the options that would make a column the status, for a refusal."""
    if _lists_failures(column):
        return f"--status {column.option} if only the units that failed have an entry"
    blank = " (--failed blank for empty cells)" if "" in column.distinct else ""
    return f"--status {column.option} --failed VALUE{blank} if it tells failures from survivors"


def _speaks_of_survival(cell: str) -> bool:
    words = words_of(cell)
    if _ENDED_OTHERWISE.search(" ".join(words)):
        return True
    denies_failure = not _NEGATIONS.isdisjoint(words) and not names.FAILURE.isdisjoint(words)
    return denies_failure or not (names.SURVIVAL - {"suspension"}).isdisjoint(words)


def check_guess(sheet: Sheet, status: Status, times: Sequence[float]) -> None:
    """Warn of ones and zeros read by custom, and refuse them where the times say otherwise."""
    pairs = list(zip(times, map(status.failed.__getitem__, status.column.cells), strict=True))
    failures = [time for time, failed in pairs if failed]
    others = {time for time, failed in pairs if not failed}
    marks = [cell for cell, failed in status.failed.items() if failed]
    option = f"--failed {marks[0]}" if marks else "--failed"
    if len(others) > 1 and len(failures) >= _FEWEST_TIED and min(failures) == max(times):
        raise sheet.refusal(
            f"by the name {status.column.label}, {status.meaning}, but then every failure came "
            "at the very end: say what marks a failure with --failed VALUE"
        )
    sheet.warn(
        f"{status.column.label} is read as {status.meaning}. Some logs have it the other way "
        f"round: {option} confirms this, or names the other value"
    )
