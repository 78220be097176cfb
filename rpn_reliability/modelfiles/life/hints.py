"""Signs of survivors, or of further units, in places where no count or status is read."""

import re
from collections import Counter
from collections.abc import Sequence

from rpn_reliability.errors import quoted
from rpn_reliability.modelfiles.life import names
from rpn_reliability.modelfiles.life.status import word_meaning
from rpn_reliability.modelfiles.tables.cells import shape
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.sheet import Sheet
from rpn_reliability.modelfiles.tables.source import TableText

_UNITS = r"(?:units|items|samples|specimens|pieces|pcs|parts|devices|pumps)\b"
_NUMBER = r"(?<![\w.,])([0-9]{1,7})(?![0-9]|[.,][0-9])"
_SURVIVORS = re.compile(
    r"\b(?:surviv(?:ed|ors?)|suspended|suspensions|censored|unfailed|run-?outs?|not fail"
    r"|still (?:running|working|in)|(?:stopped|terminated|ended|truncated) (?:at|after))"
)
_FURTHER_UNITS = re.compile(
    rf"\b(?:other|remaining|another|further) {_NUMBER}|{_NUMBER} (?:more|others?|further)\b"
)
_STATED_UNITS = re.compile(
    rf"{_NUMBER} ?{_UNITS}|\b(?:n ?=|sample size|units(?: on test| tested)?)[ :=]*{_NUMBER}"
)
_SEVERAL_IN_A_NOTE = re.compile(
    rf"{_NUMBER} ?{_UNITS}|^(?:[x×]|qty|n ?=)[ :=]*([0-9]+)$|^([0-9]+) ?[x×]$"
)
_JOINT = re.compile(r"[-–,;&…]|\.\.+| to | and ")
_LONGEST_TEXT = 500


def _largest_number(pattern: re.Pattern[str], text: str) -> int:
    matches = pattern.finditer(text[:_LONGEST_TEXT].casefold())
    return max((int(number) for each in matches for number in each.groups() if number), default=0)


def warn_of_prose(sheet: Sheet, failures: int, survivors: int) -> None:
    """Warn of a title or remark that speaks of more units, or of survivors, than were read."""
    for text in sheet.prose:
        folded = text[:_LONGEST_TEXT].casefold()
        is_legend = "=" in text
        if (
            _largest_number(_STATED_UNITS, text) > failures + survivors
            or _FURTHER_UNITS.search(folded)
            or (not survivors and not is_legend and _SURVIVORS.search(folded))
        ):
            sheet.warn(
                f"{quoted(text.strip(), 80)} speaks of units that the table may lack, for its "
                f"rows give {failures:,} failed and {survivors:,} survived: give each unit a row, "
                "with a survivor's time written as in 1000+"
            )


def _lists_units(label: str, shapes: set[str]) -> bool:
    """Whether a label is like `4-10` or `D, E, F`, where single units have these shapes."""
    first, *others = (piece.strip() for piece in _JOINT.split(label))
    if shape(first) not in shapes or not all(shape(each) in {*shapes, "0"} for each in others):
        return False
    # 4-1 is more likely the first of lot 4.
    numbers = [int(number) for number in re.findall(r"[0-9]{1,9}", label)]
    return len(numbers) != 2 or numbers[0] < numbers[1]


def _several_units(column: Column) -> str | None:
    """The first cell that seems to stand for more than one unit."""
    if column.is_called(names.REMARK):
        notes = (note for note in column.distinct if _largest_number(_SEVERAL_IN_A_NOTE, note) > 1)
        return next(notes, None)
    if not names.is_identifier(column):
        return None
    shapes = {shape(label) for label in column.sample if not _JOINT.search(label)}
    joined = filter(_JOINT.search, column.distinct if shapes else ())
    return next((label for label in joined if _lists_units(label, shapes)), None)


def warn_of_grouped_rows(sheet: Sheet) -> None:
    """In a table without counts, warn of a serial number or a note that names several units."""
    for column in sheet.undecided:
        if cell := _several_units(column):
            sheet.warn(
                f"line {sheet.lines[column.cells.index(cell)]}: {quoted(cell)} may stand for "
                "several units, but the row counts as one: add a column called Count"
            )


def warn_of_tied_end(sheet: Sheet, failures: Sequence[float]) -> None:
    """In a table without a status, warn if more units share the longest time than any other."""
    longest = max(failures, default=0.0)
    tied = failures.count(longest)
    if tied > 1 and sum(count >= tied for count in Counter(failures).values()) == 1:
        sheet.warn(
            f"{tied:,} units share the longest time, {longest:g}, as at the end of a test, but "
            f"are taken to have failed: if they survived, write {longest:g}+ or add a status; if "
            "not, --status none confirms it"
        )


def _is_named_for(sheet_name: str, failed: bool) -> bool:
    is_a_word = len(sheet_name) > 2 and sheet_name.casefold() != "suspension"
    return is_a_word and word_meaning(sheet_name) is failed


def check_sheet_names(sheet: Sheet, table: TableText, all_failed: bool) -> None:
    """Notice failures and survivors on sheets of their own.

    `all_failed` says that every unit was taken to have failed, for want of a status.
    """
    advice = "put failures and survivors on one sheet, with a status"
    if all_failed and _is_named_for(table.sheet or "", failed=False):
        raise sheet.refusal(
            f"the sheet {quoted(table.sheet)} is named for survivors, but has no status: {advice}, "
            "or give --status none if all its units failed"
        )
    for name in table.other_sheets:
        if _is_named_for(name, failed=False) or (
            _is_named_for(name, failed=True) and _is_named_for(table.sheet or "", failed=False)
        ):
            sheet.warn(f"the sheet {quoted(name)} is not read: if its units count too, {advice}")


def refuse_inspections(sheet: Sheet, start: Column, end: Column) -> None:
    """Refuse ranges that follow on from each other and count failures. They are no lives."""
    follows_on = len(start.cells) > 2 and start.cells[1:] == end.cells[:-1]
    counted = [each for each in sheet.undecided if max(each.whole_numbers, default=0) > 1]
    if follows_on and any(not each.counts_up for each in counted):
        raise sheet.refusal(
            f"{start.label} and {end.label} look like the times of inspections, between which "
            "units failed: give one column with the middle of each range, which is near enough if "
            "the ranges are short"
        )
