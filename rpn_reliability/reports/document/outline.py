"""The parts of a document in their order, which HTML and Markdown share."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from rpn_reliability import __version__
from rpn_reliability.reports.report import Report, Table

# About forty printed pages.
MOST_ROWS = 2000


class Heading(NamedTuple):
    text: str
    level: int = 2


class Answer(NamedTuple):
    text: str
    is_found: bool


class Paragraph(NamedTuple):
    text: str


class Bullets(NamedTuple):
    items: Sequence[str]
    are_warnings: bool = False


class Command(NamedTuple):
    text: str


Part = Heading | Answer | Paragraph | Bullets | Command | Table


def title_of(report: Report) -> str:
    """Take a report, and give the title of its document."""
    return report.title or "Reliability report"


def _tables(tables: Iterable[Table]) -> Iterator[Part]:
    for table in tables:
        rows = [*table.rows, *table.more_rows][:MOST_ROWS]
        total = len(table.rows) + max(table.rows_left_out, len(table.more_rows))
        if table.title and (rows or table.note):
            yield Heading(table.title, 3)
        if table.note:
            yield Paragraph(table.note)
        if rows:
            yield table._replace(rows=rows)
        if total > len(rows):
            yield Paragraph(f"These are the first {len(rows):,} of {total:,} rows.")


def _section(heading: str, parts: Iterable[Part]) -> list[Part]:
    listed = list(parts)
    return [Heading(heading), *listed] if listed else []


def _bullets(items: Sequence[str], are_warnings: bool = False) -> list[Part]:
    return [Bullets(items, are_warnings)] if items else []


def _origin(report: Report) -> list[Part]:
    made = f"This report was made by rpn67 {__version__} (rpn-reliability)."
    if not report.command:
        return [Paragraph(made)]
    return [Paragraph(f"{made} This gives the result again:"), Command(report.command)]


def outline(report: Report) -> list[Part]:
    """Take a report, and give the parts of its document. A section with nothing to say is left out.

    A table among the parts has in `rows` all that is to be shown.
    """
    answer = report.answer or report.headline
    reading = [Paragraph(report.reading)] if report.reading else []
    return [
        Heading(title_of(report), 1),
        Answer(answer if answer.endswith(".") else f"{answer}.", report.answered),
        *_section("Warnings", _bullets(report.warnings, are_warnings=True)),
        *_section("Inputs", [*reading, *_tables(report.inputs)]),
        *_section("Figures", [*_tables(report.tables), *map(Paragraph, report.remarks)]),
        *_section("Formulas", _bullets(report.formulas)),
        *_section("Assumptions", _bullets(report.assumptions)),
        *_section("To reproduce this", _origin(report)),
    ]
