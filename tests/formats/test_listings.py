import pytest
from hypothesis import given
from hypothesis import strategies as st

from rpn_reliability import InputError
from rpn_reliability.formats.listing.reader import read_listing
from rpn_reliability.formats.listing.writer import write_listing
from rpn_reliability.formats.program import Program, with_steps
from rpn_reliability.formats.reading import read_program
from rpn_reliability.machine.instructions import step_names
from tests.formats.samples import FIXTURES, SUM, programs


def names(text):
    return step_names(read_listing(text).steps)


@pytest.mark.parametrize("name", ["plain", "hp67", "hp97", "teenix"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_each_style_in_each_encoding(tmp_path, name, encoding, line_end):
    text = (FIXTURES / f"{name}.txt").read_text("utf-8").replace("\n", line_end)
    (tmp_path / "misnamed.crd").write_bytes(text.encode(encoding, "replace"))
    assert step_names(read_program(tmp_path / "misnamed.crd").steps) == SUM


@pytest.mark.parametrize(
    "text",
    [
        "Log of runs\n\nLBL A\n1 ; one\nRTN",
        "001 31 25 11\n002 01\n003 35 22",
        "31 25 11 LBL A\n01 1\n35 22 RTN",
        "001 FA LBL A [21 11]\n002 11 1 [01]\n003 0E RTN [24]",
        "001 FA\n002 11\n003 0E",
        "001 LBL A   003 RTN\n002 1   004 R/S",
        "| 001 | LBL A | 21 11 |\n| 002 | 1 | 01 |\n| 003 | RTN | 24 |",
        "001,LBL A,21 11\n002,1,01\n003,RTN,24",
        "*LBL A:\n1. LBL A\n2. 1\n3. RTN done\n\n2 registers are used",
    ],
)
def test_layouts(text):
    assert names(text) == ["LBL A", "1", "RTN"]


def test_a_number_on_a_line_is_a_step_for_each_key():
    assert names("LBL A\n-1.5") == ["LBL A", "1", ".", "5", "CHS"]


@pytest.mark.parametrize(
    ("step", "chosen", "why"),
    [
        ("= -24", "/", "unreadable"),
        ("RCL1 36 46", "RCL I", "looks like"),
        ("*LBLA 21 16 11", "LBL a", "looks like"),
        ("SIN 42", "SIN", "overrules"),
        ("SIN 99", "SIN", "no readable key code"),
    ],
)
def test_each_choice_between_name_and_code_is_reported(step, chosen, why):
    (repair,) = read_listing(f"001 *LBLB 21 12\n002 {step}\n003 RTN 24").repairs
    assert (repair.step, repair.chosen) == (2, chosen)
    assert why in repair.why


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("LBL A\nSQTR\nRTN", r"line 2: unknown step 'SQTR' \(nearest: SQRT"),
        ("LBK A\nRTN", "line 1: unknown step 'LBK A'"),
        ("LBL A\nRCL 1 RCL 2 +", "line 2"),
        ("001 LBL A\n002 1\n004 RTN", "line 3: step 003 is missing"),
        ("001 LBL A\n002 1\n+\n003 RTN", "line 3: '\\+' has no step number"),
        ("001 LBL A 21 11\n002 S7O7\n003 RTN 24", "step 002: neither name nor key code"),
        ("1\n" * 225, "line 225: step 225 does not fit"),
        ("# nothing\n", "no program steps"),
        ("LBL A\n" * 2001, "2,000 lines"),
    ],
    ids=range(9),
)
def test_refusals_give_the_place(text, message):
    with pytest.raises(InputError, match=message):
        read_listing(text)


@given(programs, st.sampled_from(["plain", "hp67", "hp97"]))
def test_listings_round_trip(program, style):
    assert read_listing(write_listing(program, style)) == program


@pytest.mark.parametrize("prose", ["Status: FIX 4, radians", "Title: other", "Key A: other"])
def test_prose_is_not_written_back_as_a_directive(prose):
    again = read_listing(write_listing(read_listing(f"Mine\n{prose}\n001 LBL A\n002 RTN")))
    assert (again.title, again.status, again.legends) == ("Mine", None, {})
    assert prose in again.headings[1][0]


def test_comments_follow_their_steps_through_an_edit():
    program = read_listing("LBL A\nx^2 # square\nRTN")
    edited = with_steps(program, program.steps[:1] + b"\x48" + program.steps[1:])
    assert edited == Program(edited.steps, comments={3: "square"})


def test_a_jump_to_a_missing_label_is_reported_once():
    (warning,) = read_listing("LBL A\nGSB a\nGTO a\nGTO (i)\nGTO A").warnings
    assert warning.startswith("step 002: GSB a jumps to a label that the program lacks")


def test_only_registers_make_a_comment_a_preset():
    program = read_listing("# preset: the rate\n# preset: R1 = 2.5, RS4 = -3\nLBL A")
    assert (program.registers, program.headings) == ({1: 2.5, 14: -3}, {1: ("preset: the rate",)})


@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_a_listing_of_exactly_the_most_lines_is_read(end):
    text = f"# remark{end}" * 1998 + f"LBL A{end}RTN{end}"
    assert len(read_listing(text).steps) == 2
    with pytest.raises(InputError, match="2,000 lines"):
        read_listing(f"# one more{end}{text}")
