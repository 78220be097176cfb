"""Writing a report to a file, as HTML or Markdown by the file's extension."""

from pathlib import Path
from typing import TYPE_CHECKING

from rpn_reliability.errors import InputError
from rpn_reliability.files import is_same_file, write_files

if TYPE_CHECKING:
    from rpn_reliability.reports.report import Report

_HTML = (".html", ".htm")
_MARKDOWN = (".md", ".markdown")


def check_report_name(path: Path) -> None:
    if path.suffix.lower() not in (*_HTML, *_MARKDOWN):
        raise InputError(
            f"{path}: a report's name must end in .html or .md. "
            "For a PDF, print the HTML from a browser"
        )


def _texts(report: "Report", path: Path) -> dict[Path, str]:
    from rpn_reliability.reports.document.as_html import html_files
    from rpn_reliability.reports.document.as_markdown import markdown_files
    from rpn_reliability.reports.document.outline import outline, title_of

    if path.suffix.lower() in _HTML:
        return html_files(title_of(report), outline(report), path)
    return markdown_files(outline(report), path)


def write_report(report: "Report", path: Path, force: bool, how: str = "--force") -> list[Path]:
    """Gives the files that were written, the report's own first.

    Either all are written or, with an InputError, none. A file is replaced only with `force`, and
    `how` is the way to ask for that, for the message. The report's sources are never replaced.
    """
    check_report_name(path)
    try:
        texts = _texts(report, path)
    except Exception as error:  # noqa: BLE001 - whatever a library does, the answer must stand
        raise InputError(f"{path}: cannot be drawn: {str(error) or type(error).__name__}") from None
    inputs = [source.path for source in report.sources if source.path]
    for each in texts:
        if any(is_same_file(read, each) for read in inputs):
            raise InputError(f"{each}: is an input of this result: give the report another name")
    write_files({each: text.encode() for each, text in texts.items()}, force, how)
    return list(texts)
