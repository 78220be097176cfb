"""Listings that are written as lists, with bullets or with numbers that do not count the steps."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rpn_reliability import InputError
from rpn_reliability.formats.listing.reader import read_listing
from tests.formats.test_layouts import CELLS, programs, quick, read

AREA = ["LBL A", "x^2", "PI", "*", "+", "-", "2", "RTN"]
BULLETS = ["- ", "* ", "+ ", "• ", "•", "– ", "· ", "-   ", "*\t", "> ", ">", ">> ", "> - ", "  - "]


@pytest.mark.parametrize("bullet", BULLETS)
@pytest.mark.parametrize("above", ["", "Program:\n"])
@pytest.mark.parametrize("cell", ["{1}", "{0:03} {1}", "{1}  # so"])
def test_bullets_are_no_steps(bullet, above, cell):
    text = "\n".join(bullet + cell.format(n, name) for n, name in enumerate(AREA, 1))
    assert read(above + text) == (AREA, "")


@quick
@given(programs, st.sampled_from(BULLETS), st.sampled_from(CELLS))
def test_any_program_with_bullets(steps, bullet, cell):
    text = "\n".join(bullet + cell.format(step) for step in steps)
    assert read(text) == ([step.name for step in steps], "")


@pytest.mark.parametrize(
    "text",
    [
        "- LBL A x^2 RTN",
        "* LBL A\n  * x^2\n  * RTN",
        "- LBL A\n  + x^2\n  + RTN",
        "> Squares\n>\n> ```\n> LBL A\n> x^2\n> RTN\n> ```",
        "> | 001 | LBL A |\n> | 002 | x^2 |\n> | 003 | RTN |",
        "* LBL A\nx^2\nRTN",
    ],
)
def test_other_lists(text):
    assert read(text) == (["LBL A", "x^2", "RTN"], "")


@pytest.mark.parametrize(
    "text",
    [
        "LBL A\n+  add\n*  multiply\n-  subtract\nRTN",
        "LBL A\n+ the total\n* by the rate\n- the rest\nRTN",
        "LBL A 21 11\n+ -55\n* -35\n- -45\nRTN 24",
    ],
)
def test_arithmetic_is_no_bullet(text):
    assert read(text) == (["LBL A", "+", "*", "-", "RTN"], "")


@pytest.mark.parametrize(
    ("text", "names", "note"),
    [
        ("LBL A\n- x^2\n- RTN", ["LBL A", "x^2", "RTN"], "taken for a bullet"),
        ("LBL A PI\n+ PI\n+ RTN", ["LBL A", "PI", "+", "PI", "+", "RTN"], "taken for a step"),
        ("Mine\n• STO 1 STO 2 CLX\nLBL A\nRTN", ["LBL A", "RTN"], "could be steps"),
    ],
)
def test_a_doubtful_bullet_is_reported(text, names, note):
    found, notes = read(text)
    assert found == names
    assert notes.startswith("line 2")
    assert note in notes


@pytest.mark.parametrize("text", ["-   uses R1\nLBL A\nRTN", "LBL A\nRTN\n- uses R1"])
def test_a_remark_with_a_bullet_is_reported(text):
    assert "could also be a bullet" in read_listing(text).warnings[0]


@quick
@given(
    programs,
    st.sampled_from([(10, 10), (0, 10), (5, 5), (100, 100), (1000, 10)]),
    st.sampled_from(["{} ", "{}  ", "{}: ", "{:04} "]),
    st.sampled_from(CELLS[:3]),
)
def test_line_numbers_are_no_digits(steps, count, number, cell):
    first, stride = count
    lines = [number.format(first + n * stride) + cell.format(step) for n, step in enumerate(steps)]
    names, notes = read("\n".join(lines))
    assert names == [step.name for step in steps]
    assert "taken for line numbers" in notes


@pytest.mark.parametrize("number", ["1. ", "1) ", "0. ", "> 1. ", "({}) ", "[{}] ", "{:04} "])
@pytest.mark.parametrize("names", [AREA, AREA[1:], ["LBL A", "RTN"]])
def test_the_numbers_of_a_list_are_no_digits(number, names):
    lines = [number.format(n) + name for n, name in enumerate(names, 1)]
    assert read("\n".join(["Program:", *lines])) == (names, "")


def test_a_markdown_list_goes_on_after_a_blank_line():
    text = "1. LBL A\n1. RTN\n\n1. LBL B\n1. RTN"
    assert read(text) == (["LBL A", "RTN", "LBL B", "RTN"], "")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("10 LBL A\n20 x^2\n40 RTN", "line 3: the number 40 follows 20"),
        ("001 LBL A\n003 x^2\n005 RTN", "line 2: the number 003 follows 001"),
        ("10 LBK A\n20 LBL B\n30 x^2\n40 RTN", "line 1: step 001: unknown step"),
        ("1. LBL A\n1. x^2\n1. RTM", "line 3: step 003: unknown step"),
        ("10 LBL A\n20 x^2\nPI\n30 RTN", "line 3: 'PI' has no step number"),
    ],
)
def test_faults_among_line_numbers_are_refused(text, message):
    with pytest.raises(InputError, match=message):
        read_listing(text)


@pytest.mark.parametrize("text", ["10 STO 1\n20 STO 2\n30 RTN", "10 LBL A 20 x^2 30 RTN"])
def test_digits_that_could_be_line_numbers_are_reported(text):
    names, notes = read(text)
    assert names[:2] == ["1", "0"]
    assert notes.startswith("line 1: the 10 before")
