"""Cuts a file's rows into a Sheet, below its header. Remarks and empty rows are no rows."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from rpn_reliability.errors import InputError, quoted, unknown
from rpn_reliability.modelfiles.tables import cells, delimited
from rpn_reliability.modelfiles.tables.cells import Row
from rpn_reliability.modelfiles.tables.column import Column, forward_filled
from rpn_reliability.modelfiles.tables.delimited import Body
from rpn_reliability.modelfiles.tables.header import (
    IsKnown,
    Start,
    advice_on_late_header,
    find_start,
)
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.questions import Question, choice
from rpn_reliability.modelfiles.tables.roles import role_of, roles_in
from rpn_reliability.modelfiles.tables.sheet import Sheet
from rpn_reliability.wording import counted, joined, some_of, thousands

if TYPE_CHECKING:
    from rpn_reliability.modelfiles.tables.workbook import Worksheet

MOST_COLUMNS, MOST_CELLS = 5_000, 12_000_000


def _padded(row: Row | None, width: int) -> list[str]:
    """The row's cells, cut or filled with blanks to this width."""
    cells = list(row.cells[:width]) if row else []
    return cells + [""] * (width - len(cells))


def _check_top(start: Start) -> None:
    """A header that was only guessed must not hide data above it, or be a mistyped number."""
    firsts = {row.line: next(filter(None, row.cells)) for row in start.above}
    like_data = [line for line, first in firsts.items() if cells.is_amount(first)]
    if len(like_data) > 1 and start.header:
        line = start.header.line
        doubt = f"rows of data stand above the header in line {line}"
        advice = f"keep one table in the file, or give --header {line} to leave them out"
        raise InputError(f"line {like_data[0]}: {doubt}: {advice}")
    if start.header and len(start.header.cells) == 1:
        line, (name,) = start.header
        if cells.is_mistyped_number(name):
            doubt = f"{quoted(name)} looks like a mistyped number, and not like a header"
            raise InputError(f"line {line}: {doubt}: put it right, or give --header {line}")


def _width(body: Body, start: Start) -> int:
    if isinstance(body, str) and start.header:
        width = len(start.header.cells)
    else:
        width = max(len(row) for _, row in delimited.raw_rows(body, start.delimiter))
    height = (body.count("\n") or body.count("\r")) if isinstance(body, str) else len(body)
    if width > MOST_COLUMNS or width * height > MOST_CELLS:
        limits = f"{thousands(MOST_COLUMNS)} columns or {thousands(MOST_CELLS)} cells"
        raise InputError(f"has more than the limit of {limits}")
    return width


def _too_wide(line: int, width: int, delimiter: str) -> InputError:
    advice = " (decimal commas need quotes or semicolons)" if delimiter == "," else ""
    cause = f"has more values than the header's {width}{advice}"
    return InputError(f"line {line}: {cause}; if this row is no data, give --skip {line}")


class _Rows(NamedTuple):
    flat: list[str]
    """All cells, row after row. One list takes far less memory than a list for each row."""
    lines: list[int]
    others: list[Row]
    """The remarks and the repeated headers."""


def _rows_below(body: Body, start: Start, width: int, skipped: Sequence[int]) -> _Rows:
    names = list(start.header.cells) if start.header else []
    first_name = names[0] if names else ""
    last_of_header = start.units or start.header
    first_line = last_of_header.line + 1 if last_of_header else start.data[0].line
    if isinstance(body, str):
        flat = delimited.regular_cells(body, start.delimiter, first_line, width, first_name)
        if flat:
            return _Rows(flat, list(range(first_line, first_line + len(flat) // width)), [])
    flat, lines, others = [], [], []
    for line, row in delimited.raw_rows(body, start.delimiter):
        if line < first_line:
            continue
        # Only a row that is not plainly data is looked at closely, which saves time.
        if len(row) != width or not row[0][:1].isalnum() or row[0].rstrip() == first_name:
            row = delimited.content(row)
            if not row:
                continue
            is_header = row == names and not any(map(cells.is_value, names))
            if is_header or delimited.is_remark(row):
                others.append(Row(line, row))
                continue
            if any(row[width:]) and line not in skipped:
                raise _too_wide(line, width, start.delimiter)
            row = _padded(Row(line, row), width)
        flat += row
        lines.append(line)
    return _Rows(flat, lines, others)


def _columns(start: Start, flat: list[str], width: int, section: str) -> list[Column]:
    spans = forward_filled(_padded(start.spans, width))
    heads = zip(_padded(start.header, width), _padded(start.units, width), spans, strict=True)
    columns = []
    for place, (name, unit, span) in enumerate(heads):
        own = flat[place::width]
        if name or any(own):
            role = role_of(name, section, "common")
            columns.append(Column(place + 1, str(name), own, role, unit, span))
    return columns


def _with_given_roles(sheet: Sheet, plan: Plan, section: str) -> Sheet:
    """A role that --column gives to one column is taken from any other."""
    chosen = {}
    for role, _, name in (each.partition("=") for each in plan.column):
        role = role.strip().casefold()
        if role not in roles_in(section):
            raise InputError(f"--column: {unknown('role', role, roles_in(section))}")
        chosen[sheet.named("--column", name)] = role
    columns = []
    for column in sheet.columns:
        if column in chosen:
            column = replace(column, role=chosen[column], is_role_given=True)
        elif column.role in chosen.values():
            column = replace(column, role="condition")
        columns.append(column)
    return replace(sheet, columns=tuple(columns))


def hidden_parts(sheet: Sheet) -> str:
    """What is hidden or struck out, in words, or nothing."""
    if not (book := sheet.workbook):
        return ""
    parts = []
    if lines := [line for line in sheet.lines if line in book.marks]:
        how = joined(sorted({book.marks[line] for line in lines}), "or")
        verb = "is" if len(lines) == 1 else "are"
        where = some_of([str(line) for line in lines])
        parts.append(f"{counted(len(lines), 'row')} (line {where}) {verb} {how}")
    if labels := [each.label for each in sheet.columns if each.number in book.hidden_columns]:
        parts.append(f"{some_of(labels)} {'is' if len(labels) == 1 else 'are'} hidden")
    return " and ".join(parts)


def _visible(sheet: Sheet, plan: Plan) -> Sheet:
    """The Sheet without what is hidden or struck out, if the Plan says so."""
    book = sheet.workbook
    hidden = hidden_parts(sheet)
    keeps_all = plan.rows == "all" or (plan.rows is None and plan.no_guess)
    if not book or not hidden or keeps_all:
        return sheet
    if plan.rows is None:
        ways = {"visible": "only what is plain to see counts", "all": "all of it counts"}
        answers = [choice(way, "--rows", rows) for rows, way in ways.items()]
        raise Question(hidden, answers, must_ask=False)
    for how in sorted({*book.marks.values()}):
        sheet = sheet.without([line for line, own in book.marks.items() if own == how], how)
    # A hidden column that an option names is wanted.
    unwanted = [each for each in sheet.free(plan) if each.number in book.hidden_columns]
    return replace(
        sheet,
        columns=tuple(each for each in sheet.columns if each not in unwanted),
        left_out=(*sheet.left_out, *(f"{each.label} (hidden)" for each in unwanted)),
    )


def _left_out(start: Start, others: Sequence[Row]) -> list[str]:
    left_out = []
    if start.above:
        left_out.append(f"the text above line {(start.header or start.data[0]).line}")
    if start.units:
        left_out.append(f"line {start.units.line} (units)")
    for row in others:
        what = "a remark" if delimited.is_remark(row.cells) else "the header again"
        left_out.append(f"line {row.line} ({what})")
    return left_out


def _name_test(plan: Plan, section: str) -> IsKnown:
    """A header is known if an option names it, or if `roles.toml` has it."""
    names = {name.casefold() for _, name in plan.named_columns() if not name.isdigit()}

    def is_known(name: str) -> bool:
        return name.casefold() in names or bool(role_of(name, section))

    return is_known


def _body_of(source: "str | Worksheet") -> Body:
    return source if isinstance(source, str) else source.rows


def header_advice(source: "str | Worksheet", plan: Plan, section: str) -> str:
    """A sentence for a refusal, if the header may lie further down than is searched."""
    if plan.header is not None:
        return ""
    return advice_on_late_header(_body_of(source), _name_test(plan, section), plan.skip)


def cut(source: "str | Worksheet", plan: Plan, section: str) -> Sheet:
    """The rows that the Plan keeps. `section` is the part of `roles.toml` for its headers."""
    body = _body_of(source)
    workbook = None if isinstance(source, str) else source
    start = find_start(body, _name_test(plan, section), plan.header, plan.skip)
    if plan.header is None:
        _check_top(start)
    width = _width(body, start)
    flat, lines, others = _rows_below(body, start, width, plan.skip)
    if not lines:
        raise InputError("has no rows of data")
    if plan.skip and plan.skip[-1] > max([lines[-1], *(row.line for row in others)]):
        raise InputError(f"--skip {plan.skip[-1]} is past the last row, in line {lines[-1]}")
    remarks = [row for row in others if delimited.is_remark(row.cells)]
    if workbook is None:
        flat = list(map(str.strip, flat))
    sheet = Sheet(
        columns=tuple(_columns(start, flat, width, section)),
        lines=lines,
        header_line=start.header.line if start.header else None,
        above=tuple(start.above),
        prose=tuple(" ".join(row.cells) for row in (*start.above, *remarks)),
        left_out=tuple(_left_out(start, others)),
        delimiter=start.delimiter,
        decimal=plan.decimal,
        workbook=workbook,
    )
    return _visible(_with_given_roles(sheet, plan, section).without(plan.skip), plan)
