import zipfile
from datetime import date, datetime, timedelta
from pathlib import Path

import openpyxl
import pytest

from rpn_reliability.modelfiles.tables import workbook
from tests.support import DATA


def save(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save("book.xlsx")


@pytest.mark.parametrize(
    ("name", "command"), [("ship.csv", "allocate --budget 170"), ("scores.csv", "intraclass")]
)
def test_a_workbook_gives_what_its_csv_does(rpn67, name, command):
    lines = (DATA / "models" / name).read_text().split()
    rows = [[float(c) if c[:1].isdigit() else c or None for c in line.split(",")] for line in lines]
    save(Cover=[["Our study"]], Data=[["Title"], [], *rows])
    got, want = (
        rpn67(f"solve {command} {f} --json").json for f in ("book.xlsx", DATA / "models" / name)
    )
    assert got["read"]["sheet"] == "Data"
    assert got | {"read": None} == want | {"read": None}


@pytest.mark.parametrize(
    ("rows", "total"),
    [
        ([["In", "Out", "Failed"], [date(2024, 2, 1), datetime(2024, 2, 3, 12), True]], 2.5),
        ([["Run time"], [timedelta(hours=30, minutes=30)]], 30.5),
        ([["Hours"], [1.234], [0.1 + 0.2]], 1.534),
    ],
)
def test_cells_keep_their_kind(rpn67, rows, total):
    save(Log=rows)
    assert rpn67("solve life book.xlsx --json").json["total_time"] == total


@pytest.mark.parametrize(
    ("sheets", "options", "says"),
    [
        ({"A": [[1]], "B": [[2]]}, "", "choose one with --sheet"),
        ({"Log": [[1]]}, "--sheet Lgo", "unknown sheet 'Lgo'"),
        ({"A": [["time"], [5], ["=A2*2"]]}, "", "line 3: the formula '=A2*2' has no saved value"),
        ({"A": [["time"], [5], ["#DIV/0!"]]}, "", "line 3: '#DIV/0!' is not a number"),
    ],
)
def test_refusals(rpn67, sheets, options, says):
    save(**sheets)
    outcome = rpn67(f"solve life book.xlsx {options}")
    assert outcome.status == 2
    assert says in outcome.err


def test_limits_and_other_kinds_of_file(rpn67, monkeypatch):
    save(A=[["time"], *[[5]] * 30])
    monkeypatch.setattr(workbook, "MOST_CELLS", 20)
    assert "limit of 20 cells" in rpn67("solve life book.xlsx").err
    with zipfile.ZipFile("book.xlsx", "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", bytes(2_000_000))
    monkeypatch.setattr(workbook, "MOST_UNPACKED_MEGABYTES", 1)
    assert "unpacks to more than the limit" in rpn67("solve life book.xlsx").err
    Path("old.xls").write_bytes(b"\xd0\xcf\x11\xe0" + bytes(100))
    assert "save it as .xlsx or CSV" in rpn67("solve life old.xls").err
    Path("log.csv").write_text("time\n5")
    assert "is not a workbook" in rpn67("solve life log.csv --sheet A").err
