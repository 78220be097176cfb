"""The comments that set the title, modes, legends and registers, and those that only seem to."""

from decimal import Decimal

import pytest

from rpn_reliability import InputError
from rpn_reliability.formats.listing.reader import read_listing
from rpn_reliability.machine.state import Status


def under(text):
    return read_listing(f"{text}\nLBL A\nSIN\nRTN")


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("# Status: RAD", Status(angle="RAD")),
        ("// STATUS : radians", Status(angle="RAD")),
        ("# status: grad", Status(angle="GRD")),
        ("# status: Rad, sci3", Status("SCI", 3, "RAD")),
        ("# status: flags 3 0", Status(flags=(0, 3))),
        ("# status: FIX 4\n# status: RAD", Status("FIX", 4, "RAD")),
    ],
)
def test_a_status_in_any_case_and_order(text, status):
    program = under(text)
    assert (program.status, program.warnings) == (status, [])


def test_the_other_directives_in_any_case():
    program = under("# TITLE: Fall\n# Key a: t\n# Presets: r1 = 9.81; RA = 2")
    assert (program.title, program.legends, program.warnings) == ("Fall", {"a": "t"}, [])
    assert program.registers == {1: Decimal("9.81"), 20: 2}


@pytest.mark.parametrize(
    "text",
    [
        "# status RAD",
        "# status = RAD",
        "# stauts: RAD",
        "# status: RDA",
        "# status: RAD DEG",
        "# status: RAD please",
        "# Mode: radians",
        "# flags: 1",
        "Status: RAD",
        "LBL B # status: RAD",
        "# preset R1 = 9.81",
        "# pre-set: R1 = 9.81",
        "# preset: A = 9.81",
        "# preset: R10 = 9.81",
        "# preset: R1 9.81",
        "# preset: R1 = 9,81",
        "# preset: R2 = 1, R1 = radius",
        "# registers: R1 = 9.81",
        "# titel: Fall",
        "# keyA: t",
        "# key F: t",
    ],
)
def test_a_near_miss_sets_nothing_and_says_so(text):
    program = under(text)
    assert (program.status, program.registers, program.legends) == (None, {}, {})
    assert program.warnings[0].startswith("line 1: ")
    assert "sets nothing" in program.warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        "# status: draft",
        "# status: fixed in May",
        "## status: RAD",
        "# Key in a number: any",
        "# registers: R1 = radius",
        "# Display: the area",
        "# R1 = 9.81",
    ],
)
def test_a_mere_comment_gets_no_warning(text):
    program = under(text)
    assert (program.status, program.registers, program.warnings) == (None, {}, [])


def test_an_impossible_display_setting_is_refused():
    with pytest.raises(InputError, match="line 1: 'FIX 12' is not a status"):
        under("# status: FIX 12")
