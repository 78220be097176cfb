"""What several models say of their inputs, in a report in a file."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from rpn_reliability.reports.report import Report, Table

if TYPE_CHECKING:
    from rpn_reliability.modelfiles.tables.reading import Reading
    from rpn_reliability.tomlfile import Fields


def filled_columns(title: str, columns: Mapping[str, Sequence[str]]) -> Table:
    """Take a title and columns by their headers, and give a table of those that are not empty."""
    filled = {header: cells for header, cells in columns.items() if any(cells)}
    return Table(list(filled), list(zip(*filled.values(), strict=True)), title=title)


def reading_table(read: "Reading") -> Table:
    """Take how a table was read, and give a table of what each of its columns was taken for."""
    columns = {
        "column": [str(each.number) for each in read.columns],
        "header": [each.name for each in read.columns],
        "taken for": [each.role for each in read.columns],
        "understood as": [each.meaning for each in read.columns],
    }
    title = f"Columns of the sheet '{read.sheet}'" if read.sheet else "Columns"
    return filled_columns(title, columns)


def titled(report: Report, fields: "Fields") -> Report:
    """Take a report and its TOML file's fields, and give it the file's title if there is one."""
    title = str(fields.values.get("title", "")).strip()
    return report._replace(title=f"{report.title}: {title}") if title else report
