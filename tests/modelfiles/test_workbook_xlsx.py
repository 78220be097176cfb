import io
import re

import openpyxl
import pytest
from openpyxl.styles import Font
from openpyxl.worksheet.table import Table

from rpn_reliability.errors import InputError
from rpn_reliability.modelfiles.tables.cells import Kind, kind_of
from rpn_reliability.modelfiles.tables.workbook import worksheet
from tests.modelfiles.workbooks import packed, parts_of, read, texts


def book_of(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


def saved(book, *changes):
    """Each change is a pattern and its replacement, in whichever parts have it."""
    file = io.BytesIO()
    book.save(file)
    parts = parts_of(file.getvalue())
    for old, new in changes:
        changed = {name: re.sub(old.encode(), new.encode(), xml) for name, xml in parts.items()}
        assert changed != parts
        parts = changed
    return packed(parts)


def result(formula, value):
    return f"<f>{formula}</f><v ?(/>|></v>)", f"<f>{formula}</f><v>{value}</v>"


@pytest.mark.parametrize(
    ("changes", "kind"),
    [
        ([result("B1", 0), result("B2", 0)], Kind.UNSAVED),
        ([result("B1", 0)], Kind.UNSAVED),
        ([result("B1", 0), result("B2", 7)], Kind.NUMBER),
        ([result("B1", 0), result("B2", 0), (' fullCalcOnLoad="1"', "")], Kind.NUMBER),
    ],
)
def test_a_zero_is_a_result_unless_the_whole_workbook_is_uncalculated(changes, kind):
    book = book_of(["Hours"], [5], ["=B1"])
    book.create_sheet("Other").append(["=B2"])
    sheet = read(saved(book, *changes), "1")
    assert [kind_of(row.cells[0]) for row in sheet.rows] == [None, Kind.NUMBER, kind]


def test_an_uncalculated_workbook_is_refused(rpn67, tmp_path):
    book = book_of(["Hours", "Failed"], [5, 1], [9, "=B2"])
    (tmp_path / "book.xlsx").write_bytes(saved(book, result("B2", 0)))
    outcome = rpn67(f"solve life {tmp_path}/book.xlsx")
    assert outcome.status == 2
    assert "line 3: the formula '=B2' has no saved value" in outcome.err


def test_line_breaks_are_blanks_and_a_guide_to_pronunciation_is_no_text():
    book = book_of(["Run_x000D_\ntime", "_x005F_x000D_", "故障"])
    guide = ("<t>(故障|&#25925;&#38556;)</t>", r"<r><t>\1</t></r><rPh><t>koshou</t></rPh>")
    assert texts(read(saved(book, guide))) == [["Run time", "_x000D_", "故障"]]


def test_formatting_on_empty_cells_counts_towards_no_limit(monkeypatch):
    book = book_of(["Hours"], [5])
    for place in ("XFD1", "XFD2", "A1000000"):
        book.active[place].font = Font(strike=True)
    monkeypatch.setattr(worksheet, "MOST_CELLS", 2)
    sheet = read(saved(book))
    assert (texts(sheet), sheet.marks) == ([["Hours"], ["5"]], {})


def test_a_row_far_past_the_end_is_refused():
    with pytest.raises(InputError, match="limit of 2,000,000 cells"):
        read(saved(book_of([5]), ('<row r="1"', '<row r="9000000000"')))


def test_hidden_columns_are_named_if_they_hold_anything():
    book = book_of(["a", "b", None, "d", "e"])
    book.active.column_dimensions.group("B", "D", hidden=True)
    book.active.column_dimensions.group("F", "XFD", hidden=True)
    assert read(saved(book)).hidden_columns == {2, 4}


def with_table(totals):
    book = book_of(["Hours"], [5], [7], [2])
    book.active.add_table(Table(displayName="Lives", ref="A1:A4", totalsRowCount=totals))
    return book


def test_a_table_names_its_totals_row():
    assert read(saved(with_table(1))).totals == {4}
    assert read(saved(with_table(None))).totals == set()


STRICT = [
    (
        "schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006/(main|relationships)",
        r"purl.oclc.org/ooxml/\1/\2",
    ),
    ("<workbook ", '<workbook conformance="strict" '),
]


def test_a_strict_workbook_reads_the_same():
    book = with_table(1)
    book.active["A2"].font = Font(strike=True)
    strict = read(saved(book, *STRICT))
    assert strict == read(saved(book))
    assert (strict.totals, strict.marks) == ({4}, {2: "struck out"})


@pytest.mark.parametrize(
    ("code", "written", "text"),
    [
        ("yyyy-mm-dd", "2024-02-01", "2024-02-01"),
        ("yyyy-mm-dd", "2024-02-01T06:00:00Z", "2024-02-01 06:00:00"),
        ("h:mm", "06:30:00.000", "6.5"),
        ("[h]:mm", "PT30H30M", "30.5"),
        ("[h]:mm", "1899-12-31T06:30:00", "30.5"),
    ],
)
def test_dates_and_times_may_be_spelled_out(code, written, text):
    book = book_of([7])
    book.active["A1"].number_format = code
    assert texts(read(saved(book, ('t="n"><v>7<', f't="d"><v>{written}<')))) == [[text]]


def test_dates_may_count_from_1904():
    book = book_of([366])
    book.active["A1"].number_format = "d/m/yy"
    assert texts(read(saved(book, (r"<workbookPr\b", '<workbookPr date1904="1"')))) == [
        ["1905-01-01"]
    ]
