"""Finds the columns that say how many units, or how many failures, a row stands for."""

from collections.abc import Sequence
from itertools import pairwise

from rpn_reliability.errors import InputError
from rpn_reliability.modelfiles.life import names
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.sheet import Sheet
from rpn_reliability.models.input_checks import whole

LARGEST_LIKELY_COUNT = 100
_UNITS_FAILED = ("failed", "failing", "dead", "died", "deaths", "units", "qty", "quantity")
_GROUP_SIZE = ("tested", "risk", "population", "started", "exposed", "inspected")
LEFT_THE_TEST = ("suspended", "suspensions", "susp", "censored", "withdrawn", "removed")
_REMAINING = ("remaining", "remain", "left")


def read_counts(sheet: Sheet, column: Column, blank: int) -> list[int]:
    """Give a column's whole numbers, with `blank` for each cell that has none."""
    sheet.require_unmerged(column)
    (texts,) = sheet.numbers([["" if cell in ("-", "–", "—") else cell for cell in column.cells]])
    counts = {"": blank}
    for text in dict.fromkeys(filter(None, texts)):
        try:
            counts[text] = whole("a count", float(text))
        except InputError as error:
            raise sheet.fail(texts.index(text), error) from None
    return list(map(counts.__getitem__, texts))


def outcome_counts(sheet: Sheet, failed: bool) -> list[Column]:
    """Give the columns of numbers that are named after failures, or after survivors."""
    return [
        each
        for each in sheet.undecided
        if (names.says_failed(each) is failed or (not failed and counts_the_rest(each)))
        and (each.holds_amounts or not each.sample)
        and not each.is_called(names.CAUSE | names.CODE | names.STATUS | {"id", "rate", "date"})
        and not (each.words[-1] in ("no", "number", "nr") and _numbers_the_rows(each))
        and "=" not in each.name + each.unit
    ]


def counts_the_rest(column: Column) -> bool:
    """Tell whether a column is named like `Remaining`, for the units that are still on test."""
    is_other = column.is_called(names.TIME | names.FAILURE)
    return column.is_called(_REMAINING) and not is_other and bool(column.whole_numbers)


def is_group_size(column: Column) -> bool:
    """Tell whether a column is named like `Tested`, for the units among which some failed."""
    return (
        (column.is_called(_GROUP_SIZE) or column.words[-2:] == ["on", "test"])
        and not column.is_called(names.TIME | names.OTHER_TIME | {"cost", "price", "id"})
        and column.words[-1] not in ("no", "nr", "number")
        and names.says_failed(column) is None
        and max(column.whole_numbers, default=0) > 1
    )


def unclear_groups(sheet: Sheet, failures: Column, size: Column) -> InputError:
    """Give the refusal for failures among so many units, whose own times are not known."""
    otherwise = "" if is_group_size(size) else ". If it counts no units, give --count none"
    return sheet.refusal(
        f"{failures.label} counts failures, but other columns count too. If each row is a group "
        f"of its own, all of whose units ran for its time, give --count {size.option} --status "
        f"{failures.option}. If the rows are readings of one test, replace {size.label} with a "
        f"column called Suspended, for the units that left unfailed at each time{otherwise}"
    )


def _numbers_the_rows(column: Column) -> bool:
    return column.counts_up and not column.has_repeats


def _is_count(column: Column) -> bool:
    if not column.holds_amounts or names.is_identifier(column):
        return False
    if names.says_failed(column) is not None:
        return False
    if column.is_called(names.COUNT):
        return not column.is_called({"hz", "test"})
    if not column.is_called(names.NUMBER) or column.is_called(names.BESIDE_THE_POINT - {"test"}):
        return False
    is_bare = column.words in (["n"], ["no"], ["nr"], ["num"], ["number"])
    if not is_bare:
        return "of" in column.words or column.words[-1] not in ("no", "nr", "number", "num")
    return column.has_repeats


def count_column(sheet: Sheet, chosen: str | None) -> Column | None:
    """Give the column that says how many like units each row stands for, if there is one."""
    found = list(filter(_is_count, sheet.undecided))
    if chosen is not None:
        sheet.leave_out(*found)
        return None if chosen.casefold() == "none" else sheet.named("--count", chosen)
    if len(found) > 1:
        raise sheet.refusal(
            f"{found[0].label} and {found[1].label} both look like counts: choose with --count"
        )
    return found[0] if found else None


def doubtful_count(column: Column) -> bool:
    """Tell whether a column that was not understood might still hold counts."""
    numbers = column.whole_numbers
    if not numbers or names.is_identifier(column) or _numbers_the_rows(column):
        return False
    if column.is_called(names.BESIDE_THE_POINT | names.REMARK | names.OTHER_TIME | names.CAUSE):
        return False
    if column.is_called(names.CODE) and column.is_called(names.FAILURE):
        return False
    if len(numbers) == 1 or max(numbers) <= 1:
        return False
    return max(numbers) <= LARGEST_LIKELY_COUNT or (1 in numbers and column.has_repeats)


def are_repairs(sheet: Sheet, failures: Column, times: Sequence[float], time: Column) -> bool:
    """Tell a repaired unit's failures over its hours from units that all failed at one time."""
    units = [each for each in sheet.columns if names.is_identifier(each) or _are_names(each)]
    if any(not each.has_repeats for each in units):
        return True
    if failures.is_called(_UNITS_FAILED) or names.says_failed(time):
        return False
    if not all(earlier <= later for earlier, later in pairwise(times)):
        return True
    raise sheet.refusal(
        f"{failures.label} could count the units that failed at each time (give --count "
        f"{failures.option}), or the failures of a repaired unit over all its time (give "
        f"--status {failures.option})"
    )


def _are_names(column: Column) -> bool:
    is_text = not (column.holds_amounts or column.holds_dates or "" in column.distinct)
    return is_text and not column.is_called(names.REMARK | names.CAUSE) and column.number == 1
