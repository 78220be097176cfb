"""Listings that are not one numbered or plain step a line."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rpn_reliability import InputError
from rpn_reliability.formats.listing.reader import read_listing
from rpn_reliability.machine.instructions import BY_CODE, BY_NAME, step_names
from tests.sweeps import sampled

NAMES = ["LBL A", "STO 3", "x^2", "RCL 3", "+", "2", "/", "RTN"]
STEPS = [BY_NAME[name] for name in NAMES]


def _program(length, seed):
    middle = random.Random(seed).choices(list(BY_CODE.values()), k=length)
    return [BY_NAME["LBL A"], *middle, BY_NAME["RTN"]]


programs = st.builds(_program, st.integers(4, 40) | st.just(120), st.integers())
quick = settings(max_examples=sampled(25))
CELLS = [
    "{0.name}",
    "{0.printed}",
    "{0.name}  {0.hp67_keys}",
    "{0.hp97_keys} {0.printed}",
    "{0.code:02X}  {0.name}  [{0.hp97_keys}]",
    "{0.code:02X} {0.name}",
]


def read(text):
    program = read_listing(text)
    return step_names(program.steps), " | ".join(program.notes)


@quick
@given(
    programs,
    st.integers(1, 7),
    st.booleans(),
    st.sampled_from(["{:03} ", "{:02}  ", "{}. ", "{:03}: ", "{:02}- ", "{}\t", "{:03}-"]),
    st.sampled_from(CELLS),
    st.sampled_from(["\t", "    "]),
    st.sampled_from([0, 1]),
)
def test_any_number_of_columns(steps, columns, across, number, cell, gap, first):
    cells = [number.format(n) + cell.format(step) for n, step in enumerate(steps, first)]
    height = -(-len(cells) // columns)
    rows = [
        cells[n * columns : (n + 1) * columns] if across else cells[n::height]
        for n in range(height)
    ]
    names, notes = read("\n".join(gap.join(row) for row in rows))
    assert names == [step.name for step in steps]
    assert ("numbered from 0" in notes) == (first == 0)


@quick
@given(programs, st.sampled_from(["{:03} ", "{:02} ", "{}. ", "{} "]), st.sampled_from(CELLS[:2]))
def test_a_numbered_program_on_one_line(steps, number, cell):
    cells = [number.format(n) + cell.format(step) for n, step in enumerate(steps, 1)]
    assert read(" ".join(cells))[0] == [step.name for step in steps]


@quick
@given(programs, st.sampled_from([" ", "  ", ", ", "; "]))
def test_a_plain_program_on_one_line(steps, gap):
    names = [step.name for step in steps]
    assert read(gap.join(names))[0] == names


@quick
@given(
    programs,
    st.sampled_from(CELLS),
    st.sampled_from(["{n:03} {side} ", "{n}\t{side}\t", "{side}  {n:03}  ", "{n:03} - "]),
)
def test_a_column_for_the_side(steps, cell, start):
    rows = [
        start.format(n=n, side=1 + (n > 112)) + cell.format(step) for n, step in enumerate(steps, 1)
    ]
    assert read("\n".join(["Step Card Instruction", *rows])) == ([s.name for s in steps], "")


@pytest.mark.parametrize("start", ["{:03}  7  ", "{:03}  p2  x  ", "1  "])
def test_any_other_column_before_a_name_and_its_code_is_reported(start):
    rows = [start.format(n) + CELLS[4].format(step) for n, step in enumerate(STEPS, 1)]
    names, notes = read("\n".join(rows))
    assert names == NAMES
    assert "line 1: the column that holds" in notes


@pytest.mark.parametrize(
    "text",
    [
        "01 LBL A 04 RCL 3 07 /\n02 STO 3 05 + 08 RTN\n03 x^2 06 2",
        "001 LBL A  003 x^2\n002 STO 3  004 RCL 3\n\nPage two\n005 +  007 /\n006 2  008 RTN",
        "001 LBL A ; start   005 +\n002 STO 3   006 2\n003 x^2   007 /\n004 RCL 3   008 RTN",
        "001 LBL A   004 RCL 3\n002 STO 3   005 +\n003 x^2   006 2\n   007 /\n   008 RTN",
        "Triangles 001 LBL A 002 STO 3 003 x^2 004 RCL 3 005 + 006 2 007 / 008 RTN",
        "001 LBL A 002 STO 3 003 x^2\n004 RCL 3 005 + 006 2 007 / 008 RTN",
        "Triangles\nf LBL A STO 3 g x² RCL 3 + 2 ÷ h RTN",
        "LBL A STO 3 x^2\nRCL 3 + 2 /\nRTN",
        "[code]LBL A\nSTO 3\nx^2\nRCL 3\n+\n2\n/\nRTN[/code]",
        "\x1b[32mLBL A\x1b[0m\nSTO 3\nx^2\nRCL 3\n+\n2\n/\nRTN",
        "LBL A the start\nSTO 3\nx^2\nRCL 3\n+\n2\n/\nRTN",
        "000 Log of runs\n1◆LBL A\n2 STO 3\n3 x^2\n4 RCL 3\n5 +\n6 2\n7 /\n8 RTN",
        "000 LOG TABLE\n1 LBL A\n2 STO 3\n3 x^2\n4 RCL 3\n5 +\n6 2\n7 /\n8 RTN",
        "00 { 8 steps }\n01▸LBL A\n02 STO 3\n03 x^2\n04 RCL 3\n05 +\n06 2\n07 /\n08 RTN",
        "LBL A\nSTO 3 # RCL 3\nx^2 // x\nRCL 3  RCL3\n+\n2\n/\nRTN",
    ],
)
def test_layouts_that_need_no_warning(text):
    assert read(text) == (NAMES, "")


@pytest.mark.parametrize("numbered", [False, True])
@pytest.mark.parametrize(
    "prose",
    [
        "How to use it:\n1. Key in n\n2. R/S\n3. Read it\n4. Again",
        "Enter the number and press A.",
        "1 Key in the number\n2 Press A",
        "4 A gives 10",
        "9 A gives 45",
        "Example:\n4\n10.00",
        "R/S shows nothing more",
    ],
)
def test_prose_below_is_left_out_by_its_line(prose, numbered):
    steps = [f"{n:03} {name}" if numbered else name for n, name in enumerate(NAMES, 1)]
    names, notes = read("\n".join([*steps, "", prose]))
    assert names == NAMES
    assert notes.startswith("from line 10 on")


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("STO 1 STO 2\nLBL A\n1\nRTN", "line 1: 'STO 1 STO 2' was left out as prose"),
        ("Factorial\nLBL A\n1\nRTN", "line 1: 'Factorial' was left out as prose"),
        ("000 Mean\n001 LBL A\n002 1\n003 RTN", "line 1: 'Mean' was left out as prose"),
        ("ï»¿»LBL B\nLBL A\n1\nRTN", "line 1: 'ï»¿»LBL B' was left out as prose"),
        ("CLX\n001 LBL A\n002 1\n003 RTN", "line 1: 'CLX' was left out as prose"),
        ("001 LBL A\n002 1\n003 RTN\nGTO 1 again", "line 4: 'GTO 1 again' was left out"),
        ("LBL A   STO 1\n1\nRTN", "line 1: 'STO 1' was left out as a comment"),
        ("LBL A\n1; STO 1\nRTN", "line 2: 'STO 1' was left out as a comment"),
        ("LBL A\n1\n// STO 1\nRTN", "line 3: 'STO 1' was left out as a comment"),
        ("001 LBL A  017 CLX\n002 1\n003 RTN", "line 1: '017 CLX' was left out as a comment"),
        ("1 LBL A 2 1 3 RTN", "taken for a step number"),
    ],
)
def test_what_could_be_steps_is_reported(text, note):
    names, notes = read(text)
    assert names == ["LBL A", "1", "RTN"]
    assert note in notes


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("LBL A\nSQRT\nSQR\nRTN", "line 3: SQR was read as the square root"),
        ("LBL A\nRTN\nEnter the miles", "could also be a sentence"),
        ("LBL A 12 34 + RTN", "12 and 34 make one number"),
        ("LBL A\nx # y\nRTN", "line 2: 'y' was left out"),
    ],
)
def test_other_guesses_are_reported(text, warning):
    assert warning in read_listing(text).warnings[0]


@pytest.mark.parametrize("cell", [*CELLS, "{0.hp67_keys}  so", "{0.code:02X}"])
def test_a_blank_line_after_rtn_does_not_end_a_listing(cell):
    text = "\n".join(cell.format(step) for step in STEPS)
    assert read(f"{text}\n\n{text}") == (NAMES * 2, "")


def test_a_line_of_steps_may_start_with_the_digit_one():
    assert read("1 ENTER 2 + RTN") == (["1", "ENTER", "2", "+", "RTN"], "")


def test_a_spaced_not_equal_sign_is_no_comment():
    assert read("LBL A\nx # y? # differ\nRTN") == (["LBL A", "x!=y?", "RTN"], "")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("LBL A   +\nSTO 3   CLX\nx^2   /\nRCL 3   RTN", "line 1: .* are steps"),
        ("01 LBL A  04 RCL 3\n02 STO 3  06 +\n03 x^2  07 RTN", "line 2: step 005 is missing"),
        ("01 LBL A  04 RCL 3\n02 STO 3  05 +\n03 x^2  06 RTM", "line 3: step 006: unknown step"),
        ("01 LBL A  04 RLC 3\n02 STO 3  05 +\n03 x^2  06 RTN", "step 004"),
        ("000 LBK A\n001 1\n002 RTN", "line 1: step 000: unknown step 'LBK A'"),
        ("000 LBL A\n001 1\n003 +\n004 RTN", "line 3: step 002 is missing"),
        ("LBL A 12 STO I FOO RTN", "line 1: unknown step 'FOO' after 'STO I'"),
        ("LBL A\nRTN\n\nThe second part\nLBL B\nRTN", "line 4: unknown step"),
        ("LBL A\nRTN\n\nLBK B", "line 4: unknown step"),
        ("LBL A\n+\n\nHow to use it", "line 4: unknown step"),
    ],
)
def test_what_cannot_be_settled_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read_listing(text)
