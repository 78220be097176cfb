"""What may speak against the Plan of any kind of table: rows that should perhaps not count."""

from collections.abc import Iterator

from rpn_reliability.errors import quoted
from rpn_reliability.modelfiles.tables import cells
from rpn_reliability.modelfiles.tables.header import ROWS_SEARCHED
from rpn_reliability.modelfiles.tables.kind import Doubt
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.roles import mentions
from rpn_reliability.modelfiles.tables.sheet import Sheet
from rpn_reliability.modelfiles.tables.totals import labelled_totals, rows_named


def _rows_above(sheet: Sheet) -> Iterator[Doubt]:
    """A title may hold a number. A row of data has it where the rows below have theirs."""
    places = [each.number - 1 for each in sheet.columns if each.holds_amounts]
    for line, row in sheet.above:
        filled = list(filter(None, row))
        is_labelled_value = any(cell.endswith(":") for cell in filled)
        has_figure = any(cells.is_amount(row[place]) for place in places if place < len(row))
        if has_figure and not is_labelled_value and len(filled) > len(sheet.columns) / 2:
            text = quoted(", ".join(filled), 60)
            yield Doubt(
                f"line {line} ({text}) is left out, as it stands above the table", ("header",)
            )


def _rows_apart(sheet: Sheet) -> Iterator[Doubt]:
    """Without a header, only a gap and other labels tell a title with numbers from the data."""
    labels = sheet.columns[0]
    if sheet.header_line is not None or not labels.holds_text:
        return
    lines = sheet.lines[:ROWS_SEARCHED]
    gaps = (row for row in range(1, len(lines)) if lines[row] > lines[row - 1] + 1)
    end = next(gaps, 0)
    shapes_above = set(map(cells.shape, labels.cells[:end]))
    shapes_below = set(map(cells.shape, labels.cells[end : end + ROWS_SEARCHED]))
    if shapes_above and len(shapes_below) == 1 and shapes_below.isdisjoint(shapes_above):
        above = str(lines[0]) if end == 1 else f"{lines[0]}-{lines[end - 1]}"
        doubt = f"what stands above line {lines[end]} may be a title, but is read as data"
        yield Doubt(f"{doubt} (--skip {above} leaves it out)", ("skip",))


def _exclusions(sheet: Sheet, plan: Plan) -> Iterator[Doubt]:
    """A column such as `Valid`, or a remark such as `DNP`, may say that a row does not count."""
    for column in sheet.free(plan):
        if column.is_constant:
            continue
        texts = column.sample if column.has_words and column.holds_text else []
        is_ones_and_zeros = column.largest == 1 and column.role != "count"
        if (texts or is_ones_and_zeros) and mentions(column.name, "inclusion"):
            yield Doubt(f"{column.label} may mark rows that do not count (--skip leaves one out)")
        elif marks := [text for text in texts if mentions(text, "exclusion")]:
            line = sheet.lines[column.cells.index(marks[0])]
            doubt = f"{quoted(marks[0])} may mark a row that does not count"
            yield Doubt(f"line {line}: {doubt} (--skip {line} leaves it out)")


def doubts_about_rows(sheet: Sheet, plan: Plan) -> Iterator[Doubt]:
    yield from _rows_above(sheet)
    yield from _rows_apart(sheet)
    yield from _exclusions(sheet, plan)
    # A guess would have left these out. Options that were written for a shorter file keep them.
    places = labelled_totals(sheet) if plan.no_guess else []
    if places:
        advice = f"--skip {sheet.lines[places[0]]} leaves it out, and --rows all keeps it"
        if plan.skip:
            advice += ". If the file has changed, check the lines of --skip too"
        doubt = f"{rows_named(sheet, places)} looks like a summary, but is read as data: {advice}"
        yield Doubt(doubt, ("rows",), despite_no_guess=True)
