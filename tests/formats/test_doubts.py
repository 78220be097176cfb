"""Lines without step numbers that can be read in two ways."""

import pytest

from rpn_reliability import InputError
from rpn_reliability.formats.listing.reader import read_listing
from rpn_reliability.machine.instructions import BY_CODE
from tests.formats.test_layouts import read


@pytest.mark.parametrize(
    "text",
    [
        "HP-67\n41\n71\n02\n81\n84",
        "Halves, for the hp 67\n41  # copy\n71\n02\n81\n84",
        "# HP-97\n-21\n-35\n02\n-24\n51",
    ],
)
def test_single_key_codes_under_a_model(text):
    program = read_listing(text)
    assert [BY_CODE[code].name for code in program.steps] == ["ENTER", "*", "2", "/", "R/S"]
    assert program.warnings == []


@pytest.mark.parametrize(("text", "line"), [("41\n99\n71", 3), ("99\n41\n71", 2)])
def test_a_number_that_is_no_code_of_the_model_is_refused(text, line):
    with pytest.raises(InputError, match=f"line {line}: .*'99'"):
        read_listing(f"HP-67\n{text}")


@pytest.mark.parametrize("above", ["", "HP-67/97\n", "HP-67\nLBL A\n"])
def test_digits_that_could_be_key_codes_are_reported(above):
    names, notes = read(f"{above}41\n71")
    assert names[-4:] == ["4", "1", "7", "1"]
    assert "41 and 71 were read as digits" in notes


def test_a_number_among_names_is_a_number_under_a_model_too():
    assert read("HP-67\n41\nENTER\n71") == (["4", "1", "ENTER", "7", "1"], "")
