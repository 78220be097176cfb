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


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("LBL A\n2\n^\n3\n+\nRTN", "step 003: read '^' as y^x: it could also mean ENTER"),
        ("* LBL A\n* *", "step 002: read '* *' as y^x: it could also mean *"),
        ("LBL A 2 ^ 3 + RTN", "step 003: read '^' as y^x"),
        ("001 LBL A\n002 ^\n003 RTN", "step 002: read '^' as y^x"),
        ("LBL A\nRCL 1\n+1\nRTN", "line 3: the plus sign of '+1' makes no step"),
        ("LBL A RCL 1 +.5 RTN", "line 1: the plus sign of '+.5'"),
        *(
            (f"{title}\n\nLBL A\nLN\nRTN", f"line 1: '{title}' was read as a step")
            for title in ("Log", "LOG", "mean", "N!", "1/x", "Log 10", "1978")
        ),
        ("Log\nLBL A LN RTN\nLBL B LOG RTN", "line 1: 'Log' was read as a step"),
        ("Mean\nSTO 1\n+\nRTN", "line 1: 'Mean' was read as a step"),
        ("LOG\n\nSTO 1\nLN\nRTN", "line 1: 'LOG' was read as a step"),
        ("LBL A\nRTN\nRound\nLBL B\nINT\nRTN", "line 3: 'Round' was read as a step"),
        ("LBL A\nR/S\n\nN!\nLBL B\nRTN", "line 4: 'N!' was read as a step"),
        ("LBL A\nRTN\n\nSwap\n\nLBL B\nRTN", "line 4: 'Swap' was read as a step"),
        ("LBL A\n+\n\nRound\nLBL B\nRTN", "line 4: 'Round' was read as a step"),
        ("mean\nSTO 1\nRTN", "line 1: 'mean' was read as a step"),
        ("LBL A\n360\n2.5\n/", "line 3: 360 and 2.5 make one number"),
        ("LBL A\n360  # turn\n\n2 halves\n/", "line 4: 360 and 2 make one number"),
        ("LBL A 3 -5 *", "line 1: 3 and -5 make one number"),
    ],
)
def test_a_step_that_may_be_meant_otherwise_is_reported(text, warning):
    (found,) = read_listing(text).warnings
    assert found.startswith(warning)


@pytest.mark.parametrize(
    "text",
    [
        "CLREG\nLBL A\nRTN",
        "STO 1\nLBL A\nRTN",
        "LN\nCHS\nLBL A\nRTN",
        "# title: Logs\nLOG\nLBL A\nRTN",
        "LBL A\n1\n2\n.\n5\nEEX\n12\nENTER\n360",
        "LBL A\nx>0?\nRTN\nCHS\nLBL B\nRTN",
        "LBL A\nR/S\n\nLN\nRTN",
        "Sqrt\nSto 1\nRtn",
        "LBL A\n1e+3\ny^x\nRTN",
        "001 LBL A 21 11\n002 ^ 31\n003 RTN 24",
    ],
)
def test_what_leaves_no_doubt_gets_no_warning(text):
    assert read_listing(text).warnings == []


@pytest.mark.parametrize(
    "above",
    ["Mean\nEnter two numbers and press A.", "Mean\nHP-67", "LOG\n\nthis takes one number only"],
)
@pytest.mark.parametrize("steps", [["LBL A", "LN", "RTN"], ["STO 1", "LN", "RTN"]])
def test_a_name_with_a_sentence_under_it_is_the_title(above, steps):
    text = "\n".join([above, "", *steps])
    assert (read(text)[0], read_listing(text).title) == (steps, above.split()[0])


@pytest.mark.parametrize("form", ["{1}", "{0:02} {1}", "{0} {1}", "{0:03}  {1}"])
@pytest.mark.parametrize(
    "example",
    [
        "\nExample:\n6\nENTER\n7\nA\nThe display shows 21.00",
        "Example 1\n12 ENTER\n5 A -> 13.00",
        "\nA worked example\n\n5 ENTER\n3 R/S",
        "\nSample run:\nRTN\n25\nR/S",
        "\nTo try it, press these keys.\n40 ENTER\n2\nGSB A",
        "\nTry it:\n30 ENTER\n8\nR/S",
        "\nCheck:\n100 STO 1\nCLX\n2.5 A",
    ],
)
def test_an_example_below_is_left_out(form, example):
    steps = ["LBL A", "x^2", "+", "RTN"]
    listing = "\n".join(form.format(*each) for each in enumerate(steps, 1))
    names, notes = read(f"{listing}\n{example}")
    assert names == steps
    assert f"{example.strip().splitlines()[0]!r} and all after it is left out" in notes


@pytest.mark.parametrize(
    "rest", ["Example:\nLN\nLBL B", "Otherwise:\n1/x\nRTN", "RCLL 1\nLN", "Otherwise:\nLN\nR/S"]
)
def test_steps_below_a_remark_are_no_example(rest):
    with pytest.raises(InputError, match="line 5: unknown step"):
        read_listing(f"LBL A\nx=0?\nRTN\n\n{rest}")


@pytest.mark.parametrize("top", ["23 LBL\n11 A", "LBL 23\nA 11", "LBL\nA", "11 A", "31 f"])
def test_half_a_step_above_the_others_is_not_dropped_in_silence(top):
    try:
        said = " ".join(read_listing(f"Triple\n{top}\n03 3\n71 x\n24 RTN").warnings)
    except InputError as error:
        said = str(error)
    assert "line 2" in said
    assert top.splitlines()[0] in said


def test_a_listing_of_the_hp_65_is_named():
    above = "CODE KEYS\n23 LBL\n12 B\n02 2\n71 x\n24 RTN\n"
    assert "line 2: '23 LBL' looks like a listing of the HP-65" in read_listing(above).warnings[0]
    with pytest.raises(InputError, match="HP-65"):
        read_listing(above + "23 LBL\n13 C\n24 RTN")


@pytest.mark.parametrize(
    "listing",
    [
        "HP-65/LBL A/STO 8/1/LBL 1/RCL 8/x/DSZ/GTO 1/RTN",
        "Factorial for the HP 65/LBL A/DSZ/RTN",
        "HP-65 program, 67 steps/LBL A/DSZ/RTN",
        "# title: HP-65 program/LBL A/DSZ/RTN",
        "LBL 23  g 35/A 11  π 02/f-1 32  x 71/√x 09  RTN 24",
        "LBL A 23 11/2 02/x 71/RTN 24",
        "LBL A/f-1 LN/RTN",
        "LBL A/x=y/CHS/g NOP/RTN",
        "LBL/A/2/x/RTN",
    ],
)
def test_the_hp_65_is_known_in_its_other_layouts(listing):
    try:
        said = " ".join(read_listing(listing.replace("/", "\n")).warnings)
    except InputError as error:
        said = str(error)
    assert "a false test skips two steps" in said


@pytest.mark.parametrize(
    "listing",
    [
        "HP-67, after an HP-65 program\nLBL A\nRTN",
        "# After an HP-65 program\nLBL A\nRTN",
        "".join(f"{step} LBL {step % 10}\n" for step in range(1, 25)),
        "LBL A 23 + RTN",
        "Circle area, converted from the HP-65\nLBL A\nRTN",
        "The HP-65's circle\n001 LBL A 31 25 11\n002 RTN 35 22",
        "LBL A\nRTN # I miss my HP-65",
        "HP-97\nLBL A\nD→R\n→R\nRTN",
    ],
)
def test_a_listing_for_this_calculator_gets_no_such_warning(listing):
    assert read_listing(listing).warnings == []


@pytest.mark.parametrize(
    ("text", "step"),
    [
        ("RAD -> DEG", "R->D"),
        ("rad to deg", "R->D"),
        ("RAD →DEG", "R->D"),
        ("REC → POL", "->P"),
        ("DEG → RAD", "D->R"),
        ("x < 0", "x<0?"),
    ],
)
def test_a_spaced_sign_belongs_to_its_name_in_a_line_of_steps(text, step):
    steps = read_listing(f"LBL A {text} SIN RTN").steps
    assert [BY_CODE[code].name for code in steps] == ["LBL A", step, "SIN", "RTN"]
