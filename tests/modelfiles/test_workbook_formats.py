import pytest

from rpn_reliability.modelfiles.tables.cells import Kind, is_percentage, marked_number
from rpn_reliability.modelfiles.tables.workbook.number_formats import BUILT_IN, number_format
from rpn_reliability.modelfiles.tables.workbook.values import number_cell


def cell(code, number):
    return number_cell(number, number_format(code).notation(number))


@pytest.mark.parametrize(
    ("code", "number", "mark"),
    [
        ('[>=9000]0"+";0', 9000, "exceeded"),
        ('[>=9000]0"+";0', 8999.5, ""),
        ('[<9000]0;0"+"', 9000, "exceeded"),
        ('[Red][<=24]"<"0;[>=1e3]">"0;0', 24, "before"),
        ('[Red][<=24]"<"0;[>=1e3]">"0;0', 1000, "exceeded"),
        ('[Red][<=24]"<"0;[>=1e3]">"0;0', 500, ""),
        ('[=9000]General"+";General', 9001, ""),
        ('0;0"+"', 5, ""),
        ('0";"\\+', 5, "exceeded"),
        ('0"+ h"', 5, "exceeded"),
        ('[h]:mm"+"', 5, "exceeded"),
        ('"≤ "0.0', 5, "before"),
        ("\\<0", 5, "before"),
        ("+General", 5, ""),
        ("0_+", 5, ""),
        ('0"+/-"', 5, ""),
        ("0.0E+00", 5, ""),
        ("@", 5, ""),
    ],
)
def test_the_section_that_shows_a_number_may_mark_it(code, number, mark):
    marked = marked_number(cell(code, number))
    assert (marked.exceeded, marked.before) == (mark == "exceeded", mark == "before")


@pytest.mark.parametrize(
    ("code", "number", "text", "kind"),
    [
        ("[h]:mm", 1.5, "36.0", Kind.DURATION),
        ("h:mm", 1.5, "36.0", Kind.DURATION),
        ("mm:ss.0", 36 / 86400, "0.01", Kind.DURATION),
        ("h:mm", 45323.5, "2024-02-01 12:00:00", Kind.DATE),
        ("[$-409]d-mmm;@", 45323, "2024-02-01", Kind.DATE),
        (BUILT_IN[31], 45323, "2024-02-01", Kind.DATE),
        (BUILT_IN[55], 45323, "2024-02-01", Kind.DATE),
        (BUILT_IN[32], 0.25, "6.0", Kind.DURATION),
        ('[h]:mm;;"-"', 0, "0.0", Kind.DURATION),
        ('0 "days"', 45323, "45323", Kind.NUMBER),
        ("0 km", 45323, "45323", Kind.NUMBER),
        ("yyyy", 1e12, "#VALUE!", Kind.ERROR),
        ("0", float("inf"), "#NUM!", Kind.ERROR),
    ],
)
def test_a_format_gives_a_number_its_kind(code, number, text, kind):
    made = cell(code, number)
    assert (made, made.kind) == (text, kind)


def test_a_percentage_is_known_in_text_and_by_its_format():
    assert cell("0.0%", 0.03) == "0.03"
    assert all(map(is_percentage, [cell("0.0%", 0.03), "3%", "3 % "]))
    assert not any(map(is_percentage, [cell("0.00", 0.03), cell('0"%"', 3), "0.03"]))
