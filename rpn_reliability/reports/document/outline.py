"""The parts of a document in their order, which HTML and Markdown share."""

import logging
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from rpn_reliability import __version__
from rpn_reliability.reports.document.diagrams import diagram_svg
from rpn_reliability.reports.document.trees import tree_svg
from rpn_reliability.reports.report import MOST_INPUT_ROWS, Bars, Diagram, Plot, Report, Table, Tree
from rpn_reliability.wording import thousands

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


class Picture(NamedTuple):
    caption: str
    svg: str


Part = Picture | Heading | Answer | Paragraph | Bullets | Command | Table


def title_of(report: Report) -> str:
    return report.title or "Reliability report"


def _tables(tables: Iterable[Table], most: int = MOST_ROWS) -> Iterator[Part]:
    for table in tables:
        rows = [*table.lead_rows, *table.rows, *table.more_rows][:most]
        left_out = max(table.rows_left_out, len(table.more_rows))
        total = len(table.lead_rows) + len(table.rows) + left_out
        if table.title and (rows or table.note):
            yield Heading(table.title, 2 if table.is_aside else 3)
        if table.note:
            yield Paragraph(table.note)
        if rows:
            yield table._replace(rows=rows)
        if total > len(rows):
            yield Paragraph(
                f"These are the first {thousands(len(rows))} of {thousands(total)} rows."
            )


def _diagram(diagram: Diagram | Tree) -> Part:
    if isinstance(diagram, Tree):
        svg = None if diagram.top is None else tree_svg(diagram.top)
    else:
        svg = None if diagram.shape is None else diagram_svg(diagram.shape)
    if svg is None:
        return Paragraph(f"{diagram.title} is too large to read on a page, and is not drawn.")
    caption = f"{diagram.title}. {diagram.note}" if diagram.note else f"{diagram.title}."
    return Picture(caption, svg)


def _chart(chart: Plot | Bars, number: int) -> Part:
    # matplotlib's remarks on fonts and caches would land in the middle of the screen.
    logging.getLogger("matplotlib").setLevel(logging.ERROR)
    from rpn_reliability.reports.document.charts import chart_svg

    caption = chart.caption if isinstance(chart, Plot) and chart.caption else chart.title
    try:
        return Picture(f"{caption}.", chart_svg(chart, f"plot{number}-"))
    except (ArithmeticError, ValueError) as error:
        # matplotlib fails on figures near the ends of a float's range. The tables still hold.
        return Paragraph(f"{caption}: this plot could not be drawn ({error}).")


def _section(heading: str, parts: Iterable[Part]) -> list[Part]:
    listed = list(parts)
    return [Heading(heading), *listed] if listed else []


def _bullets(items: Sequence[str], are_warnings: bool = False) -> list[Part]:
    return [Bullets(items, are_warnings)] if items else []


def _how_to_reproduce(report: Report) -> list[Part]:
    made = f"This report was made by rpn67 {__version__} (rpn-reliability)."
    files = list(dict.fromkeys((each.name, each.sha256) for each in report.sources))
    checksums = _tables([Table(["input", "SHA-256 of the bytes that were read"], files)])
    notes = [*_bullets(report.to_repeat), *_tables(report.end_state), *checksums]
    if not report.command:
        return [Paragraph(made), *notes]
    return [Paragraph(f"{made} This gives the result again:"), Command(report.command), *notes]


def outline(report: Report) -> list[Part]:
    """The answer, the plots, the method, and last the data, whose pages would bury the rest.

    A section with nothing to say is left out. A table's `rows` hold all that is to be shown.
    """
    answer = report.answer or report.headline
    reading = [Paragraph(report.reading)] if report.reading else []
    is_usable = report.answered and not report.is_in_doubt
    subject = [Paragraph(f"{report.subject.removesuffix('.')}.")] if report.subject else []
    plots = [plot for plot in report.plots if plot.line or plot.series]
    charts: list[Plot | Bars] = [*plots, *report.charts]
    figures = [table for table in report.tables if not table.is_aside]
    pictures = [_chart(chart, number) for number, chart in enumerate(charts, 1)]
    return [
        Heading(title_of(report), 1),
        *subject,
        Answer(answer if answer.endswith(".") else f"{answer}.", is_usable),
        *_section("Warnings", _bullets(report.warnings, are_warnings=True)),
        *_section("How to use this", _bullets(report.advice)),
        *_section("Figures", [*_tables(figures), *map(Paragraph, report.remarks)]),
        *_section("Plots", [*map(_diagram, report.diagrams), *pictures]),
        *_tables(table for table in report.tables if table.is_aside),
        *_section("Formulas", _bullets(report.formulas)),
        *_section("Assumptions", _bullets(report.assumptions)),
        *_section("To reproduce this", _how_to_reproduce(report)),
        *_section("Inputs", [*reading, *_tables(report.inputs, MOST_INPUT_ROWS)]),
    ]
