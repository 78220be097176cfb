"""Cutting a file into a Sheet. In the tables here, a bar stands for the end of a line."""

import shlex

import pytest

from rpn_reliability import InputError
from rpn_reliability.modelfiles.tables.cutting import cut
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.questions import Question


def sheet_of(table, options=""):
    return cut(table.replace("|", "\n"), Plan().with_words(shlex.split(options)), "life")


def contents(sheet):
    return {each.name or each.number: " ".join(each.cells) for each in sheet.columns}


@pytest.mark.parametrize(
    ("table", "options", "expected"),
    [
        ("Rig 4,12|p,q|a,1|b,2|c,3", "--header 2 --skip 4", {"p": "a c", "q": "1 3"}),
        ("Hours,Qty|1,2|3,4", "--header 2", {"1": "3", "2": "4"}),
        ("a,1,2|b,3,4", "--header 0", {1: "a b", 2: "1 3", 3: "2 4"}),
        ("p,q|1,2|too,many,cells|3,4", "--skip 3", {"p": "1 3", "q": "2 4"}),
        ("p;q|h;pcs|1;2|# aside|p;q|3;4", "--header 1", {"p": "1 3", "q": "2 4"}),
        ("note|" * 59 + "p,q|1,2", "", {"p": "1", "q": "2"}),
        ("note|" * 59 + "Hours,q|h,mm|1,2", "", {"Hours": "1", "q": "2"}),
        ("note|" * 70 + "p,q|1,2", "--header 71", {"p": "1", "q": "2"}),
        (
            "Sold,2024-02-01,2024-03-01|40,1,2",
            "",
            {"Sold": "40", "2024-02-01": "1", "2024-03-01": "2"},
        ),
        ("1,200|2,350|850", "", {1: "1,200 2,350 850"}),
        ("1,200|2,350|3,850", "", {1: "1 2 3", 2: "200 350 850"}),
    ],
)
def test_the_rows_that_a_plan_keeps(table, options, expected):
    assert contents(sheet_of(table, options)) == expected


@pytest.mark.parametrize(
    ("table", "options", "cause"),
    [
        ("note|" * 70 + "p,q|1,2", "", "first 60 rows, which is the limit .* --header LINE"),
        pytest.param(
            ("x" * 5000 + "|") * 50 + "p,q|1,2",
            "",
            "first 200,000 characters, which is the limit .* --header LINE",
            id="long rows",
        ),
        ("p,q", "", "has no rows with numbers$"),
        ("p,q|1,2", "--skip 9", "past the last row"),
        ("p,q|1,2", "--header 5", "--header 5: that line is empty"),
        ("p,q|1,2|too,many,cells", "", "line 3: .* --skip 3"),
    ],
)
def test_lines_that_cannot_be_meant(table, options, cause):
    with pytest.raises(InputError, match=cause):
        sheet_of(table, options)


def test_every_column_has_a_name_that_finds_it():
    sheet = sheet_of("3,x,x,none,it's,,-v|1,2,3,4,5,6,7", "--header 1")
    names = [sheet.name_of(each) for each in sheet.columns]
    assert names == ["3", "2", "column 3", "4", "5", "6", "7"]
    assert [sheet.named("--time", name) for name in names] == list(sheet.columns)


def test_leaving_out_rows_leaves_the_sheet_as_it_was():
    sheet = sheet_of("p,q|a,1|Total,1")
    assert sheet.without([3]).left_out == ("line 3 ('Total')",)
    assert contents(sheet) == {"p": "a Total", "q": "1 1"}


def test_prices_settle_the_decimal_mark_of_another_column():
    sheet = sheet_of('p,q|"14,210",$184.00|"9,640",$96.40')
    assert sheet.given(sheet.columns[0]) == [["14210", "9640"]]


def test_a_point_among_whole_hundreds_may_mark_thousands():
    sheet = sheet_of("p\tq|850\t2.993|1.200\t3|2.450\t3.042")
    with pytest.raises(Question, match=r"'1\.200' could be 1\.200 or 1200"):
        sheet.given(sheet.columns[0])
    assert sheet.given(sheet.columns[1]) == [["2.993", "3", "3.042"]]
