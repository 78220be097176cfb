"""What speaks against a Plan for a table of lives. Nothing here changes the Plan."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import combinations, pairwise

from rpn_reliability.errors import nearest, quoted
from rpn_reliability.modelfiles.life.ages import ages_of, header_unit, timing_of
from rpn_reliability.modelfiles.life.failures import failure_counts, meanings_of, outcomes_of
from rpn_reliability.modelfiles.life.guess_counts import is_status_of_ties
from rpn_reliability.modelfiles.life.guess_layout import (
    group_sizes,
    has_zeros_before_shipment,
    like_columns,
)
from rpn_reliability.modelfiles.life.guess_status import (
    hints_at_survival,
    status_columns,
    word_meaning,
)
from rpn_reliability.modelfiles.life.layouts import (
    NO_MODE,
    Lives,
    has_status,
    is_repair_log,
    is_row_by_row,
    returns_columns,
    rows_by,
)
from rpn_reliability.modelfiles.tables.cells import (
    TIME_UNITS,
    is_amount,
    is_clock,
    is_missing,
    marked_number,
    shape,
)
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.doubts import doubts_about_rows
from rpn_reliability.modelfiles.tables.kind import Applied, Doubt
from rpn_reliability.modelfiles.tables.plan import ANY, Plan
from rpn_reliability.modelfiles.tables.roles import has_word, largest_in, mentions
from rpn_reliability.modelfiles.tables.sheet import Sheet
from rpn_reliability.wording import counted, figure, thousands

_LIST_SEPARATOR = re.compile(r"[-–,;&…]|\.\.+| to | and ")
_LONG_RUN = 6
_ADD_SURVIVORS = "--population N --until AGE adds survivors"


def _are_all_returns(sheet: Sheet) -> bool:
    return any(
        each.role in ("cause", "numbering") and has_word(each.name, "claim")
        for each in sheet.columns
    )


def _missing_units(sheet: Sheet, plan: Plan, lives: Lives) -> Iterator[Doubt]:
    """A title, a remark or a header may speak of more units than the rows hold."""
    is_claims = any(has_word(each.name, "claim") and not each.has_gaps for each in sheet.columns)
    sizes = group_sizes(sheet, plan)
    if plan.population or not (sheet.prose or is_claims or sizes):
        return
    failures = sum(each.count for each in lives.records if each.failed is not None)
    survivors = sum(each.count for each in lives.records if each.failed is None)
    held = f"the rows give {thousands(failures)} failed and {thousands(survivors)} survived"
    for text in sheet.prose:
        has_more = largest_in(text, "population") > failures + survivors or mentions(text, "more")
        # A text with = in it is more likely a legend.
        names_survivors = "=" not in text and mentions(text, "survival")
        if has_more or (names_survivors and not survivors):
            doubt = f"{quoted(text.strip(), 80)} speaks of units that the table may lack"
            yield Doubt(f"{doubt}, for {held} ({_ADD_SURVIVORS})", despite_no_guess=True)
            return
    if lives.repaired or survivors > failures:
        return
    if sizes and sizes[0].largest > failures and not survivors:
        yield Doubt(f"{sizes[0].label} is not used, and {held} ({_ADD_SURVIVORS})")
    elif is_claims and (not survivors or _are_all_returns(sheet)):
        doubt = "claims or returns list only the units that failed, which makes the life look short"
        yield Doubt(f"{doubt} ({_ADD_SURVIVORS})", despite_no_guess=True)


def _lists_units(label: str, shapes: set[str]) -> bool:
    """Whether a label is like `4-10` or `D, E, F`, where single units have these shapes."""
    first, *others = (piece.strip() for piece in _LIST_SEPARATOR.split(label))
    is_alike = shape(first) in shapes and all(shape(each) in {*shapes, "0"} for each in others)
    # 4-1 is no range, but more likely the first of lot 4.
    numbers = [int(number) for number in re.findall(r"[0-9]{1,9}", label)]
    is_falling_pair = len(numbers) == 2 and numbers[0] >= numbers[1]
    return bool(others) and is_alike and not is_falling_pair


def _grouped_rows(sheet: Sheet, plan: Plan) -> Iterator[Doubt]:
    for column in sheet.free(plan, "identifier", "note"):
        shapes = {shape(label) for label in column.sample if not _LIST_SEPARATOR.search(label)}
        is_note = column.role == "note"
        for cell in column.sample:
            aside = cell if is_note else cell.partition("(")[2].rstrip(")")
            if largest_in(aside, "several") > 1 or (not is_note and _lists_units(cell, shapes)):
                line = sheet.lines[column.cells.index(cell)]
                advice = "if so, add a column called Count"
                yield Doubt(f"line {line}: {quoted(cell)} may stand for several units ({advice})")
                break


def _tied_end(lives: Lives) -> Iterator[Doubt]:
    longest = max(each.last_good for each in lives.records)
    tied = sum(each.count for each in lives.records if each.last_good == longest)
    if tied < 2 or lives.repaired:
        return
    tally = Counter[float]()
    for record in lives.records:
        tally[record.last_good] += record.count
    if sum(count >= tied for count in tally.values()) == 1:
        yield Doubt(
            f"{thousands(tied)} units share the longest time, {figure(longest)}, as at the end of "
            f"a test, but are taken to have failed (if they survived, write {figure(longest)}+)"
        )


def _unread_marks(sheet: Sheet) -> Iterator[Doubt]:
    """A workbook with no status may keep it in colours or in notes. Stripes say nothing."""
    if not (book := sheet.workbook):
        return
    colours = [book.colours.get(line) for line in sheet.lines]
    # In stripes, each row has the colours of the row two above it.
    is_striped = len(colours) > 3 and colours[2:] == colours[:-2]
    is_coloured = len({*colours}) > 1 and not is_striped
    if is_coloured or book.has_notes:
        marks = "colours" if is_coloured else "notes"
        yield Doubt(f"the cells' {marks} are not read, and every unit is taken to have failed")


def _all_failed(sheet: Sheet, plan: Plan, lives: Lives) -> Iterator[Doubt]:
    """What hints at survivors, where nothing says which units failed and so all count as failed."""
    for column in sheet.free(plan, "status"):
        yield Doubt(f"{column.label} is empty, so every unit is taken to have failed")
    for column in sheet.free(plan, "", "end", "survived", "survivor_time", "numbering"):
        if column.has_gaps and column.sample and not column.is_prose and column.name:
            doubt = (
                f"{column.label} is filled in for only some units, but all are taken to have failed"
            )
            yield Doubt(f"{doubt} (--status names what tells them apart)")
    for column in sheet.free(plan):
        texts = column.sample if column.holds_text and column.role != "condition" else []
        hints = [text for text in texts if mentions(text, "survival")]
        if hints:
            doubt = (
                f"{quoted(hints[0])} may mark a survivor, but every unit is taken to have failed"
            )
            yield Doubt(f"{doubt} (if so, add a column called Status)")
    yield from _tied_end(lives)
    yield from _unread_marks(sheet)


def _other_sheets(sheet: Sheet) -> Iterator[Doubt]:
    """Failures and survivors may stand on sheets of their own."""
    if not (book := sheet.workbook):
        return
    names = [name for name in (book.name, *book.other_sheets) if len(name) > 2]
    # A sheet called Suspension is more likely about a vehicle's.
    means_failed = {name: word_meaning(name) for name in names if name.casefold() != "suspension"}
    reads_survivors = means_failed.get(book.name) is False
    for name in book.other_sheets:
        holds_survivors = means_failed.get(name) is False
        holds_failures = means_failed.get(name) is True
        if holds_survivors or (holds_failures and reads_survivors):
            advice = "if its units count too, put all on one sheet, with a status"
            yield Doubt(f"the sheet {quoted(name)} is not read ({advice})", despite_no_guess=True)


def _status_values(sheet: Sheet, plan: Plan) -> Iterator[Doubt]:
    column, size = sheet.chosen(plan, "status"), sheet.chosen(plan, "count")
    if not column:
        return
    if failure_counts(sheet, plan):
        if size and is_status_of_ties(column, size):
            doubt = f"{column.label} counts failures: if 1 means that all failed, add --failed 1"
            yield Doubt(doubt, despite_no_guess=True)
        return
    meanings = meanings_of(sheet, column, plan.failed)
    survivors = [cell for cell, failed in meanings.items() if not failed]
    if meanings.get("") and any(mentions(cell, "survival") for cell in survivors):
        others = [cell for cell in survivors if not hints_at_survival(cell)]
        if others:
            doubt = f"{quoted(others[0])} counts as a survivor, since --failed does not name it"
            yield Doubt(doubt, despite_no_guess=True)
    if plan.failed == (ANY,):
        hints = [cell for cell in column.sample if meanings[cell] and hints_at_survival(cell)]
        if hints:
            doubt = f"{quoted(hints[0])} counts as a failure, like any entry"
            yield Doubt(doubt, despite_no_guess=True)
    for cell in survivors:
        is_unlike_others = not cell and not all(map(is_missing, survivors))
        if is_unlike_others or (len(cell) > 1 and word_meaning(cell)):
            name = quoted(cell) if cell else f"an empty cell in {column.label}"
            doubt = f"{name} counts as a survivor, since --failed does not name it"
            yield Doubt(doubt, despite_no_guess=True)


def _failures_denied_by_remarks(sheet: Sheet, plan: Plan) -> Iterator[Doubt]:
    """A remark may say that what is listed as a failure was none of the unit's."""
    for column in sheet.free(plan):
        texts = column.sample if column.has_words and column.holds_text else []
        if remarks := {text for text in texts if mentions(text, "disowned")}:
            failed = outcomes_of(sheet, plan, ages_of(sheet, plan)).failed
            rows = [row for row, cell in enumerate(column.cells) if cell in remarks and failed[row]]
            if rows:
                remark = quoted(column.cells[rows[0]])
                doubt = f"line {sheet.lines[rows[0]]} counts as a failure despite {remark}"
                yield Doubt(f"{doubt} (if it was none, change its status)")


def _times(sheet: Sheet, plan: Plan) -> Iterator[Doubt]:
    ages = ages_of(sheet, plan)
    times = sheet.all_chosen(plan, "time")
    first_cells = [each.sample[0].casefold() for each in sheet.columns if each.sample]
    is_unit_in_a_column = plan.time_unit in map(TIME_UNITS.get, first_cells)
    for column in times:
        marks = [marked_number(cell) for cell in column.sample if not is_clock(cell)]
        differs_from_header = plan.time_unit and header_unit(column) not in ("", plan.time_unit)
        if differs_from_header and not is_unit_in_a_column:
            doubt = f"{column.label} is in {header_unit(column)}, and --time-unit converts nothing"
            yield Doubt(doubt, despite_no_guess=True)
        is_mixed = len({bool(each.unit) for each in marks if each}) > 1
        if is_mixed and ages.unit != "hours" and not header_unit(column):
            doubt = f"the times without a unit are taken to be in {ages.unit}, like the others"
            yield Doubt(doubt, ("time_unit",), despite_no_guess=True)
    if plan.header and times and is_amount(times[-1].name):
        doubt = f"line {plan.header} is taken for the header, but holds a time: check --header"
        yield Doubt(doubt, despite_no_guess=True)
    if (
        plan.times == "between"
        and not plan.unit
        and len(ages.times) >= _LONG_RUN
        and ages.are_rising
    ):
        doubt = "the times only rise: if they are a meter's readings, give --times cumulative"
        yield Doubt(doubt, despite_no_guess=True)
    if len(times) == 1 and len(sheet.amounts(plan)) > 1:
        block = like_columns(sheet, plan)
        if times[0] in block and not times[0].role:
            others = f"the other {len(block) - 1} columns look like more of the same"
            yield Doubt(f"only {times[0].label} is read, but {others} (--block reads them all)")


def _ends(sheet: Sheet, plan: Plan) -> Iterator[str]:
    """What speaks against --until."""
    timing, ages = timing_of(sheet, plan), ages_of(sheet, plan)
    column = timing.until if isinstance(timing.until, Column) else None
    # A unit may well have failed after it was last seen.
    is_last_seen = column and column.role in ("end", "survivor_time")
    if ages.later_than_end and not is_last_seen and plan.times != "between":
        line = sheet.lines[ages.later_than_end[0]]
        yield f"line {line} ends after --until {plan.until}, so the records cannot end there"
    if not (ages.survivors or plan.population or is_repair_log(plan) or column):
        yield "every row has a time, so --until changes nothing without --population"
    if timing.start and re.fullmatch("(19|20)[0-9][0-9]", plan.until or ""):
        yield f"--until {plan.until} is an age: for a date, give --until {plan.until}-12-31"
    if column and timing.time and "0" in timing.time.distinct:
        yield f"0 in {timing.time.label} is a failure at the age of 0: clear it for a survivor"


def _ages_fall(sheet: Sheet, plan: Plan) -> Iterator[Doubt]:
    """A repaired unit's ages may be listed upwards or downwards, but not both."""
    unit = sheet.chosen(plan, "unit") or sheet.chosen(plan, "by")
    rows = range(len(sheet.lines))
    if plan.times == "between" or not is_repair_log(plan):
        return
    times = ages_of(sheet, plan).times
    units = rows_by(sheet, unit, rows).values() if unit else [list(rows)]
    # With a status, a unit's latest reading often stands above its repairs.
    first = 1 if plan.status else 0
    steps = [pair for own in units for pair in pairwise(own[first:])]
    falls = [(before, row) for before, row in steps if times[row] < times[before]]
    if falls and any(times[row] > times[before] for before, row in steps):
        before, row = falls[0]
        fall = f"the age falls from {figure(times[before])} to {figure(times[row])}"
        advice = "if each time starts at a repair, give --times between"
        yield Doubt(f"line {sheet.lines[row]}: {fall} ({advice})", despite_no_guess=True)


def _returns(sheet: Sheet, plan: Plan) -> Iterator[Doubt]:
    """In a Nevada table a blank and a 0 mean different things."""
    periods = returns_columns(sheet, plan, sheet.named("--count", plan.count or ""))
    rows = list(zip(*map(sheet.values, periods), strict=True))
    for line, row in zip(sheet.lines, rows, strict=True):
        places = [place for place, value in enumerate(row) if value is not None]
        if any(later > earlier + 1 for earlier, later in pairwise(places)):
            doubt = f"line {line}: a blank between returns is not counted as a period: write 0"
            yield Doubt(doubt, despite_no_guess=True)
            return
    filled = [sum(value is not None for value in row) for row in rows]
    if len({later - earlier for earlier, later in pairwise(filled)}) > 1:
        doubt = "the rows do not shorten evenly, and a blank is not counted as a period"
        yield Doubt(f"{doubt}: write 0 for a period with no returns", despite_no_guess=True)
    if has_zeros_before_shipment(sheet, periods):
        doubt = "every shipment is taken to have been out for every period: clear the cells of"
        yield Doubt(f"{doubt} the periods before it was shipped", despite_no_guess=True)
    if len(periods) > 2 and all(sum(filter(None, row[:-1])) == row[-1] for row in rows):
        doubt = f"{periods[-1].label} is the sum of each row, but is read as one more period"
        yield Doubt(f"{doubt} (--ignore leaves it out)", despite_no_guess=True)


def _readouts(sheet: Sheet, plan: Plan) -> Iterator[Doubt]:
    if not (plan.population or sheet.chosen(plan, "count") or plan.column):
        doubt = "every unit of the batch is taken to have failed (--population gives its size)"
        yield Doubt(doubt, despite_no_guess=True)
    column = failure_counts(sheet, plan)
    if column and column.role == "running_total" and plan.readouts == "new":
        doubt = f"{column.label} is read as new failures: if they are totals, give --readouts total"
        yield Doubt(doubt, despite_no_guess=True)


def _modes(lives: Lives) -> Iterator[str]:
    if NO_MODE in lives.modes and len(lives.modes) > 1:
        count = sum(each.count for each in lives.modes[NO_MODE])
        doubt = f"the mode of {counted(count, 'failure')} is not given"
        yield f"{doubt}, so each of the named modes may look better than it is"
    for first, second in combinations(lives.modes, 2):
        has_same_letters = sorted(first.casefold()) == sorted(second.casefold())
        is_alike = has_same_letters or nearest(first, [second], 0.9)
        if is_alike and shape(first) != shape(second) and len(first) > 3:
            yield f"{quoted(first)} and {quoted(second)} are two modes: check their spelling"


def doubts(sheet: Sheet, plan: Plan, applied: Applied[Lives]) -> Iterator[Doubt]:
    lives = applied.records
    if plan.nevada:
        yield from _returns(sheet, plan)
    elif plan.readouts:
        yield from _readouts(sheet, plan)
    elif plan.block:
        for column in status_columns(sheet, plan):
            yield Doubt(f"{column.label} looks like a status, but in a block every unit failed")
    elif is_row_by_row(plan):
        yield from _status_values(sheet, plan)
        yield from _failures_denied_by_remarks(sheet, plan)
        yield from _times(sheet, plan)
        yield from _ages_fall(sheet, plan)
        if plan.until:
            yield from (Doubt(text, despite_no_guess=True) for text in _ends(sheet, plan))
        if not plan.count:
            yield from _grouped_rows(sheet, plan)
        if not (plan.status or plan.population or has_status(plan, ages_of(sheet, plan))):
            yield from _all_failed(sheet, plan, lives)
    by = sheet.chosen(plan, "by")
    if by and by.role == "cause":
        advice = "--mode, in place of --by, counts them as survivors"
        doubt = f"each group of {by.label} lacks the units that failed otherwise: {advice}"
        yield Doubt(doubt, despite_no_guess=True)
    yield from (Doubt(text, despite_no_guess=True) for text in _modes(lives))
    yield from _missing_units(sheet, plan, lives)
    yield from _other_sheets(sheet)
    yield from doubts_about_rows(sheet, plan)
