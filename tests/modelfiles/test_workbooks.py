import re
import zipfile
from datetime import date, datetime, time, timedelta
from pathlib import Path

import openpyxl
import pytest
from openpyxl.styles import Font

from rpn_reliability.modelfiles.tables.workbook import archive as archives
from rpn_reliability.modelfiles.tables.workbook import worksheet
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
    assert got | {"read": None, "forms": None} == want | {"read": None, "forms": None}


@pytest.mark.parametrize(
    ("rows", "total"),
    [
        ([["In", "Out", "Failed"], [date(2024, 2, 1), datetime(2024, 2, 3, 12), True]], 2.5),
        ([["Run time"], [timedelta(hours=30, minutes=30)]], 30.5),
        ([["Run time"], [timedelta(hours=1, seconds=4.5)], [time(0, 0, 2, 250000)]], 1.001875),
        ([["In", "Out"], [datetime(2024, 3, 2, 6), date(2024, 4, 1)]], 29.75),
        ([["Hours"], [1.234], [0.1 + 0.2]], 1.534),
    ],
)
def test_cells_keep_their_kind(rpn67, rows, total):
    save(Log=rows)
    assert rpn67("solve life book.xlsx --json").json["total_time"] == pytest.approx(
        total, rel=1e-12
    )


@pytest.mark.parametrize(
    ("sheets", "options", "says"),
    [
        ({"A": [[1]], "B": [[2]]}, "", "--sheet A "),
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
    monkeypatch.setattr(worksheet, "MOST_CELLS", 20)
    assert "limit of 20 cells" in rpn67("solve life book.xlsx").err
    with zipfile.ZipFile("book.xlsx", "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", bytes(2_000_000))
    monkeypatch.setattr(archives, "MOST_UNPACKED_MEGABYTES", 1)
    assert "unpacks to more than the limit" in rpn67("solve life book.xlsx").err
    Path("old.xls").write_bytes(b"\xd0\xcf\x11\xe0" + bytes(100))
    assert "is a damaged workbook" in rpn67("solve life old.xls").err
    Path("log.csv").write_text("time\n5")
    assert "is not a workbook" in rpn67("solve life log.csv --sheet A").err


def save_merged(table, *ranges):
    """A bar in the table stands for the end of a row."""
    save(Log=[[cell or None for cell in row.split(",")] for row in table.split("|")])
    book = openpyxl.load_workbook("book.xlsx")
    for cells in ranges:
        book.active.merge_cells(cells)
    book.save("book.xlsx")


@pytest.mark.parametrize(
    ("command", "table", "ranges", "plain"),
    [
        ("life", "SN,Time,Status|a,1,F|b,2,|c,9,S|d,,", "C2:C3 B4:B5 C4:C5", "Time|1|2|9+|9+"),
        ("life", "SN,Time,Status|,h,1=censored|7,1,0|8,9,1", "A1:A2", "Time|1|9+"),
        ("life", "SN,Time|a,1|,|b,9|,", "A2:A3 B2:B3 A4:A5 B4:B5", "Time|1|9"),
        ("intraclass", "Part,Value|1,5|,6|2,8|,9", "A2:A3 A4:A5", "Part,A,B|a,5,6|b,8,9"),
        (
            "allocate --budget 20",
            "unit,parent,r,price,lambda|s,,,,|a,s,.9,1,2|b,,.8,1,2",
            "B3:B4",
            "unit,parent,r,price,lambda|s,,,,|a,s,.9,1,2|b,s,.8,1,2",
        ),
    ],
)
def test_a_merged_cell_holds_for_each_of_its_rows(rpn67, command, table, ranges, plain):
    save_merged(table, *ranges.split())
    Path("plain.csv").write_text(plain.replace("|", "\n"))
    got, want = (rpn67(f"solve {command} {f} --json").json for f in ("book.xlsx", "plain.csv"))
    assert got | {"read": None, "forms": None} == want | {"read": None, "forms": None}


@pytest.mark.parametrize(
    ("command", "table", "ranges", "says"),
    [
        ("life", "Time,Qty|1,2|5,", "B2:B3", "'Qty' has merged cells"),
        ("intraclass", "Part,A,B|a,1,2|b,,4|c,5,6", "B2:B3", "'A' has merged cells"),
        ("life", "SN,Time,Notes|a,1,leak|,,at seal", "A2:A3 B2:B3", "line 3: the time is missing"),
    ],
)
def test_a_merged_cell_is_never_counted_twice(rpn67, command, table, ranges, says):
    save_merged(table, *ranges.split())
    assert says in rpn67(f"solve {command} book.xlsx").err


def test_filled_cells_count_towards_the_limit(rpn67, monkeypatch):
    save_merged("Time,,,,Status|1,,,,F" + "|2" * 10, "E2:E12")
    assert rpn67("solve life book.xlsx --json").json["failures"] == 11
    monkeypatch.setattr(worksheet, "MOST_CELLS", 59)
    assert "limit of 59 cells" in rpn67("solve life book.xlsx").err


@pytest.mark.parametrize(
    ("number_format", "survivors"),
    [('0"+"', 1), ("#,##0\\+_)", 1), ('">"0', 1), ("0.0E+00", 0), ("+0;-0", 0), ("[>9]0;0.0", 0)],
)
def test_a_number_format_may_mark_a_survivor(rpn67, number_format, survivors):
    save(Log=[["Hours"], [120], [1000]])
    book = openpyxl.load_workbook("book.xlsx")
    book.active["A3"].number_format = number_format
    book.save("book.xlsx")
    assert rpn67("solve life book.xlsx --json").json["survivors"] == survivors


def test_survivors_on_a_sheet_of_their_own_are_noticed(rpn67):
    save(Failures=[["SN", "Hours"], ["A", 120]], Suspensions=[["SN", "Hours"], ["C", 1000]])
    (warning,) = rpn67("solve life book.xlsx --sheet Failures --json").json["warnings"]
    assert "'Suspensions' is not read" in warning
    assert "is named for survivors" in rpn67("solve life book.xlsx --sheet Suspensions").err


def save_values(*changes):
    """openpyxl saves no formula's value, so each (old, new) is put into the sheet's XML."""
    with zipfile.ZipFile("book.xlsx") as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    # How an empty tag is written depends on whether lxml is there.
    xml = re.sub(r"<v ?/>", "<v></v>", parts["xl/worksheets/sheet1.xml"].decode())
    for old, new in changes:
        assert old in xml
        xml = xml.replace(old, new)
    with zipfile.ZipFile("book.xlsx", "w") as archive:
        for name, data in (parts | {"xl/worksheets/sheet1.xml": xml}).items():
            archive.writestr(name, data)


def test_a_saved_empty_text_is_a_blank_and_an_unsaved_formula_is_not(rpn67):
    save(Log=[["Hours", "Failed"], [100, "x"], [300, "=T(1)"]])
    assert "line 3: the formula '=T(1)' has no saved value" in rpn67("solve life book.xlsx").err
    save_values(('<c r="B3"', '<c r="B3" t="str"'))
    result = rpn67("solve life book.xlsx --json").json
    assert (result["failures"], result["total_time"]) == (1, 400)


@pytest.mark.parametrize("error", ["#REF!", "#VALUE!", "#N/A"])
def test_an_error_is_no_status(rpn67, error):
    save(Log=[["Hours", "Status"], [100, "F"], [200, "S"], [300, error]])
    assert f"line 4: unknown status '{error}'" in rpn67("solve life book.xlsx").err


@pytest.mark.parametrize(("options", "total"), [("", 350), ("--rows all", 700)])
def test_a_total_by_formula_is_left_out(rpn67, options, total):
    save(Log=[["Hours"], [70], [120], [160], ["=SUM(A2:A4)"]])
    save_values(("<v></v>", "<v>350</v>"))
    result = rpn67(f"solve life book.xlsx {options} --json").json
    assert result["total_time"] == total
    assert any("sum of the others" in each for each in result["warnings"]) == (not options)


@pytest.mark.parametrize("mark", ["hidden", "struck out"])
def test_a_marked_row_counts_only_if_the_user_says_so(rpn67, mark):
    save(Log=[["Hours"], [100], [250], [400]])
    book = openpyxl.load_workbook("book.xlsx")
    book.active.row_dimensions[3].hidden = mark == "hidden"
    book.active["A3"].font = Font(strike=mark == "struck out")
    book.save("book.xlsx")
    assert f"1 row (line 3) is {mark}" in rpn67("solve life book.xlsx").err
    for rows, total in {"all": 750, "visible": 500}.items():
        assert rpn67(f"solve life book.xlsx --rows {rows} --json").json["total_time"] == total
