"""Tests what the layout left unread, for whether it can change the answer."""

import re
import statistics
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.modelfiles.life import status
from rpn_reliability.modelfiles.life.outcomes import Outcomes
from rpn_reliability.modelfiles.life.times import RowAges, read_ages
from rpn_reliability.modelfiles.tables.cells import is_value, shape, unit_of, whole_number
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.mutable_sheet import Sheet
from rpn_reliability.modelfiles.tables.plan import flag_of
from rpn_reliability.modelfiles.tables.questions import Choice
from rpn_reliability.modelfiles.tables.roles import has_word, largest_in, mentions
from rpn_reliability.wording import figure, thousands

FEW = 8
"""The most words that a status has, or groups that a table is likely to hold."""
_MOST_CODES = 3
LARGEST_LIKELY_COUNT = 100
# Ages this many times below the usual time could hardly move the answer.
_NEGLIGIBLE_AGE = 50
_HARMLESS = ("note", "condition", "numbering", "other_time", "cause", "identifier")
_Answers = Iterator[Choice]
_JOINT = re.compile(r"[-–,;&…]|\.\.+| to | and ")


def _parts_the_longest(column: Column, ages: Sequence[float]) -> bool:
    longest = max(ages)
    last = [cell for cell, age in zip(column.cells, ages, strict=True) if age == longest]
    others = {cell for cell, age in zip(column.cells, ages, strict=True) if age != longest}
    is_uniform = len({*last}) == 1 or others == {""}
    return len(last) > 1 and bool(others) and others.isdisjoint(last) and is_uniform


def _may_be_status(sheet: Sheet, column: Column, ages: RowAges, read: Outcomes) -> list[Choice]:
    is_plain = column.role == "condition" and not any(map(status.word_meaning, column.sample[:FEW]))
    if read.has_status or is_plain or column.role in ("numbering", "other_time"):
        return []
    texts = [cell for cell in column.sample if not is_value(cell) and len(cell) > 1]
    tells = any(map(status.hints_at_survival, texts))
    is_few = 1 < len(column.distinct) <= (FEW if texts else _MOST_CODES) and not column.is_prose
    is_few = is_few and (column.has_repeats or column.has_gaps or status.are_flags(column))
    is_coded = bool(texts) if column.role == "condition" else column.role not in _HARMLESS
    is_coded = is_coded and is_few and not column.holds_dates
    lists_causes = column.role == "cause" and column.has_gaps and column.sample
    marks_end = texts and column.role != "identifier" and _parts_the_longest(column, ages.times)
    may_be = tells or is_coded or lists_causes or marks_end
    return status.ways_to_read(sheet, column) if may_be else []


def _is_open_number(sheet: Sheet, column: Column) -> bool:
    if not column.holds_amounts or column.role in _HARMLESS or column.numbers_the_rows:
        return False
    is_measure = unit_of(column.name, column.unit) and not has_word(column.heading, "time")
    is_mass = column.role == "weight" and 1 not in column.whole_numbers
    is_no_count = sheet.options.count == "none" and 0 < column.largest <= LARGEST_LIKELY_COUNT
    is_no_status = sheet.options.status == "none" and column.largest == 1
    is_setting = column.is_constant and not column.role
    return not (is_measure or is_mass or is_no_count or is_no_status or is_setting)


def _may_be_an_age(sheet: Sheet, column: Column, ages: RowAges, read: Outcomes) -> _Answers:
    start = ages.clock.start if column.holds_dates and not column.role else None
    is_open = _is_open_number(sheet, column)
    is_timed = has_word(column.heading, "time") or ages.clock.start
    if is_open and is_timed and not sheet.options.time:
        yield sheet.that("it is the time that each unit ran", "--time", column)
    if read.counted or not (start or is_open):
        return
    try:
        own = [age or 0 for age in read_ages(sheet, start, column)[0].values]
    except InputError:
        return
    is_below = all(age <= time for age, time in zip(own, ages.times, strict=True))
    matters = is_below and max(own) * _NEGLIGIBLE_AGE > statistics.median(ages.times)
    if matters and not any(ages.entries):
        yield sheet.that("it is the age at which each unit came under watch", "--entry", column)
    if matters and not ages.last_good:
        yield sheet.that("it is the last age at which it was seen working", "--last-good", column)


def _may_count(sheet: Sheet, column: Column, _: RowAges, read: Outcomes) -> _Answers:
    if not column.largest or not _is_open_number(sheet, column) or has_word(column.heading, "time"):
        return
    is_small = column.largest <= LARGEST_LIKELY_COUNT
    if read.counted:
        as_survivors = sheet.as_role("survived", column)
        yield sheet.that("it counts the units that left unfailed", *as_survivors)
        pairs = zip(map(whole_number, column.cells), read.failed, strict=True)
        if not read.has_count and all((size or 0) >= failed for size, failed in pairs):
            both = ("--count", column, "--status", read.counted)
            yield sheet.that("it counts the units of a group, which all ran for its time", *both)
    elif not read.has_count and column.largest > 1 and (is_small or column.has_repeats):
        yield sheet.that("it counts the units in each row", "--count", column)
    if not read.has_status and is_small and (read.has_count or column.largest > 1):
        size = [word for each in sheet.used("count") for word in ("--count", sheet.option(each))]
        yield sheet.that("it counts the failures in each row", *size, "--status", column)


def _may_name_units(sheet: Sheet, column: Column, ages: RowAges, read: Outcomes) -> _Answers:
    is_named = column.role == "identifier"
    are_names = (is_named or not (column.role or column.is_prose)) and not column.holds_dates
    is_settled = read.has_count or read.counted or sheet.options.unit
    if is_settled or ages.are_gaps or not (are_names and column.has_repeats) or column.has_gaps:
        return
    units: defaultdict[str, list[tuple[float, int]]] = defaultdict(list)
    for name, age, failed in zip(column.cells, ages.times, read.failed, strict=True):
        units[name].append((age, failed))
    rises = all(a[0] < b[0] for rows in units.values() for a, b in pairwise(rows))
    ends_once = all(failed for rows in units.values() for _, failed in sorted(rows)[:-1])
    read_again = rises and not ages.rise and len(column.cells) >= 2 * len(units) >= 6
    fits = is_named or ends_once or read_again
    if column.is_constant:
        fits = is_named and rises and len(column.cells) > 2 and "0" in shape(column.cells[0])
    if fits and all(len({*rows}) == len(rows) for rows in units.values()):
        yield sheet.that("it names units, and the time is a unit's age so far", "--unit", column)
        if not (sheet.options.by or column.is_constant):
            yield sheet.that("it names groups of separate units", "--by", column)


def require_one_role(sheet: Sheet) -> None:
    """An option must not take away the column that tells how many failed."""
    options = sheet.options
    sheet.forget_uses()
    taken = {sheet.named("--time", name): "time" for name in options.time}
    taken |= {column: field for field in ("count", "status") if (column := sheet.by_option(field))}
    for field in ("by", "unit", "entry", "last_good", "count"):
        column, flag = sheet.by_option(field), flag_of(field)
        if not column or (field == "count" and column.role != "status"):
            continue
        if field in ("by", "unit") and column in taken:
            raise sheet.refusal(f"{flag} and --{taken[column]} both name {column.label}")
        is_status = not options.status and column in status.status_columns(sheet)
        if is_status or (column.role == "count" and column.largest and not options.count):
            role = "status" if is_status else "count"
            raise sheet.refusal(
                f"{column.label} looks like the {role}, so {flag} cannot take it too: name "
                f"another column, or give --{role} none if the table has no {role}"
            )


def require_cumulative(
    sheet: Sheet, units: Mapping[str, list[int]], ages: RowAges, read: Outcomes
) -> None:
    """`units` has each one's rows. Their order is free if the longest time is a survivor's."""
    times, advice = ages.times, "--unit needs each unit's age so far"
    if ages.are_gaps:
        doubt = f"{ages.clock.time.label} holds times between failures"
        raise sheet.refusal(f"{doubt}, and {advice}: leave --unit out")
    steps = [times[b] - times[a] for rows in units.values() for a, b in pairwise(rows)]
    has_no_order = max(steps, default=0) > 0
    for name, rows in units.items():
        fall = next(((a, b) for a, b in pairwise(rows) if times[b] < times[a]), None)
        running = [times[row] for row in rows if not read.failed[row]]
        if fall and max(running, default=-1) < max(times[row] for row in rows):
            doubt = f"the age of {quoted(name)} falls from {figure(times[fall[0]])} to "
            doubt += f"{figure(times[fall[1]])}, but {advice}: put its rows in order, or leave "
            doubt += "--unit out if each time starts at a repair"
            if running:
                raise sheet.fail(fall[1], doubt)
            if has_no_order:
                sheet.warn(doubt, fall[1])
                has_no_order = False


def warn_of_prose(sheet: Sheet, failures: int, survivors: int) -> None:
    """A title or a remark may speak of more units, or of survivors, than the rows hold."""
    for text in sheet.prose:
        has_more = largest_in(text, "population") > failures + survivors or mentions(text, "more")
        if has_more or (not survivors and "=" not in text and mentions(text, "survival")):
            sheet.warn(
                f"{quoted(text.strip(), 80)} speaks of units that the table may lack, for its rows "
                f"give {thousands(failures)} failed and {thousands(survivors)} survived: give each "
                "unit a row, with a survivor's time written as in 1000+"
            )


def _lists_units(label: str, shapes: set[str]) -> bool:
    """Whether a label is like `4-10` or `D, E, F`, where single units have these shapes."""
    first, *others = (piece.strip() for piece in _JOINT.split(label))
    # 4-1 is more likely the first of lot 4.
    numbers = [int(number) for number in re.findall(r"[0-9]{1,9}", label)]
    is_alike = shape(first) in shapes and all(shape(each) in {*shapes, "0"} for each in others)
    return bool(others) and is_alike and (len(numbers) != 2 or numbers[0] < numbers[1])


def _warn_of_grouped_rows(sheet: Sheet, column: Column) -> None:
    shapes = {shape(label) for label in column.sample if not _JOINT.search(label)}
    for cell in column.sample:
        is_note = column.role == "note"
        aside = cell if is_note else cell.partition("(")[2].rstrip(")")
        if largest_in(aside, "several") > 1 or (not is_note and _lists_units(cell, shapes)):
            doubt = f"{quoted(cell)} may stand for several units"
            sheet.warn(f"{doubt}: if so, add a column called Count", column.cells.index(cell))
            return


def _warn_of_tied_end(sheet: Sheet, ages: RowAges, read: Outcomes) -> None:
    longest = max(ages.times)
    if not read.has_count and ages.times.count(longest) == 1:
        return
    tally = Counter(ages.times)
    for age, failed in zip(ages.times, read.failed, strict=True) if read.has_count else ():
        tally[age] += failed - 1
    if tally[longest] > 1 and sum(count >= tally[longest] for count in tally.values()) == 1:
        sheet.warn(
            f"{thousands(tally[longest])} units share the longest time, {figure(longest)}, as at "
            "the end of a test, but are taken to have failed: if they survived, write "
            f"{figure(longest)}+ or add a status; if not, --status none confirms it"
        )


def _check_sheet_names(sheet: Sheet, own: str, others: Sequence[str], is_assumed: bool) -> None:
    """Failures and survivors may stand on sheets of their own."""
    names = (name for name in (own, *others) if len(name) > 2 and name.casefold() != "suspension")
    says = {name: status.word_meaning(name) for name in names}
    advice = "put failures and survivors on one sheet, with a status"
    if is_assumed and says.get(own) is False:
        doubt = f"the sheet {quoted(own)} is named for survivors, but has no status ({advice})"
        raise sheet.ask(doubt, sheet.that("all its units failed", "--status", "none"))
    for name in others:
        if says.get(name) is False or (says.get(name) and says.get(own) is False):
            sheet.warn(f"the sheet {quoted(name)} is not read: if its units count too, {advice}")


def _warn_of_unread_marks(sheet: Sheet) -> None:
    """A workbook with no status may keep it in colours or in notes. Stripes say nothing."""
    if not (book := sheet.workbook):
        return
    colours = [book.colours.get(line) for line in sheet.lines]
    is_striped = len(colours) > 3 and colours[2:] == colours[:-2]
    is_coloured = len({*colours}) > 1 and not is_striped
    if is_coloured or book.has_notes:
        sheet.warn(
            f"the cells' {'colours' if is_coloured else 'notes'} are not read, and every unit is "
            "taken to have failed: if some survived, add a status; if not, give --status none"
        )


def _answers(sheet: Sheet, column: Column, ages: RowAges, read: Outcomes) -> list[Choice]:
    """What an open column may be, with the likeliest first. Nothing if it is harmless."""
    statuses = _may_be_status(sheet, column, ages, read)
    tests = (_may_be_an_age, _may_count, _may_name_units)
    others = [each for test in tests for each in test(sheet, column, ages, read)]
    if not (statuses or others):
        return []
    tells = column.has_gaps or any(status.word_meaning(cell) is not None for cell in column.sample)
    if tells or any(map(status.hints_at_survival, column.sample)):
        return [*statuses, *others, sheet.ignoring(column)]
    # A status has two values or a known word. Other words more often say what was repaired.
    if statuses and column.holds_text and (len(column.distinct) > 2 or sheet.options.unit):
        every = sheet.that("it does not matter, and every row is a failure", "--ignore", column)
        return [*others, every, *statuses]
    ordered = others + statuses if column.largest > 2 else statuses + others
    return [*ordered, sheet.ignoring(column)]


def test_the_rest(sheet: Sheet, ages: RowAges, read: Outcomes) -> None:
    """Once options name the time, the status and the count, a doubt is only warned of."""
    options = sheet.options
    for column in sheet.unused():
        if answers := _answers(sheet, column, ages, read):
            question = sheet.ask(f"{column.label} could change the answer", *answers)
            if not (options.time and options.status and options.count):
                raise question
            sheet.warn(str(question))
    is_assumed = not read.has_status and any(read.failed)
    for column in () if read.has_count else sheet.unused("identifier", "note"):
        _warn_of_grouped_rows(sheet, column)
    for column in sheet.unused("status") if is_assumed else ():
        sheet.warn(f"{column.label} is empty, so every unit is taken to have failed")
    if is_assumed and not options.unit:
        _warn_of_tied_end(sheet, ages, read)
    if is_assumed:
        _warn_of_unread_marks(sheet)
    if book := sheet.workbook:
        _check_sheet_names(sheet, book.name, book.other_sheets, is_assumed)
    warn_of_prose(sheet, sum(read.failed), sum(read.survived))
