"""One workbook, saved by LibreOffice in each kind of file, gives the same cells."""

import pytest

from rpn_reliability.errors import InputError
from rpn_reliability.modelfiles.tables.cells import Kind, is_percentage, kind_of, marked_number
from tests.modelfiles.workbooks import read, texts
from tests.support import DATA


@pytest.fixture(params=["xlsx", "xls", "ods"])
def pumps(request):
    return (DATA / "workbooks" / f"pumps.{request.param}").read_bytes()


def test_the_cells(pumps):
    sheet = read(pumps)
    assert [row[:7] for row in texts(sheet)] == [
        ["Unit", "Run time", "Since", "Lasted", "Share", "Lot", "Double"],
        ["A", "3100", "2024-02-01", "30.5", "0.03", "L1", "6200"],
        ["B", "9000", "2024-02-03 12:00:00", repr(33_100 / 3_600_000), "0.125", "L1", "#DIV/0!"],
        ["C", "100", "2024-03-01", "36.0", "1", "L1"],
        ["D", "0.3"],
        ["E", "500"],
        ["F", "600"],
    ]
    kinds = [None, Kind.NUMBER, Kind.DATE, Kind.DURATION, Kind.NUMBER, None, Kind.ERROR]
    assert list(map(kind_of, sheet.rows[2].cells[:7])) == kinds
    first = sheet.rows[1].cells
    assert (is_percentage(first[1]), is_percentage(first[4])) == (False, True)
    assert (first[1].is_formula, first[6].is_formula) == (False, True)


def test_the_marks(pumps):
    sheet = read(pumps)
    times = {row.line: marked_number(row.cells[1]) for row in sheet.rows[1:]}
    assert [line for line, time in times.items() if time.exceeded] == [3, 6]
    assert [line for line, time in times.items() if time.before] == [4]
    assert sheet.marks == {5: "hidden", 6: "struck out"}
    assert (sheet.hidden_columns, sheet.merged) == ({5}, {6})
    assert (sheet.colours, sheet.has_notes) == ({7: {"FF0000"}}, True)


def test_the_sheets(pumps):
    assert (read(pumps).name, read(pumps).other_sheets) == ("Data", ("Cover",))
    assert texts(read(pumps, "cover")) == texts(read(pumps, "1")) == [["Pump study"]]


def test_half_a_file_is_damaged(pumps, capsys):
    with pytest.raises(InputError, match="is a damaged workbook"):
        read(pumps[: len(pumps) // 2])
    assert capsys.readouterr() == ("", "")
