"""solve life on a workbook, against a bare read-only pass of openpyxl, both with start-up"""

import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks import problems
from benchmarks.timing import RPN67, Row, best_times, run

ROWS = 100_000
MOST_RATIO = 1.5
BARE_PASS = """
import sys, openpyxl
book = openpyxl.load_workbook(sys.argv[1], read_only=True, data_only=True)
for row in book.active.iter_rows(values_only=True):
    pass
"""


def _save(path: Path, has_serials: bool) -> None:
    import openpyxl

    # A write-only workbook would not state its size, and the bare pass would read it twice.
    book = openpyxl.Workbook()
    sheet = book.worksheets[0]
    for number, line in enumerate(problems.lives(ROWS).splitlines()):
        time, status = line.split(",")
        serial, hours = (f"SN{number:06}", float(time)) if number else ("serial", time)
        sheet.append([serial, hours, status] if has_serials else [hours, status])
    book.save(path)


def measure() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "lives.xlsx")
        for name, has_serials in {"100,000 lives": False, "the same with serials": True}.items():
            _save(path, has_serials)
            solve = partial(run, RPN67, "solve", "life", str(path))
            bare = partial(run, sys.executable, "-c", BARE_PASS, str(path))
            ours, base = best_times(5, solve, bare)
            yield Row(name, ours / base, MOST_RATIO, f"{ours:.2f} s")
