import pytest

from rpn_reliability.machine.core import Machine
from rpn_reliability.machine.instructions import BY_NAME
from rpn_reliability.machine.keyboard.words import read_keys

DOUBLING = "LBL A, 2, *, RTN"
LISTED = "LBL A, STO+ 1, *, 5, GSB a"


def tape(mode, keys, program=""):
    machine = Machine()
    if program:
        machine.load_program(bytes(BY_NAME[name].code for name in program.split(", ")))
    machine.printer.mode = mode
    machine.enter(read_keys(keys))
    return [line.text for line in machine.printer.tape]


def words(mode, keys, program=""):
    return [" ".join(line.split()) for line in tape(mode, keys, program)]


def test_norm_prints_each_key_after_its_number():
    assert tape("NORM", "12.5 ENTER 3 + PRTX 1.23456 * 8 PRTX 0 / CLX 1.5e-12 SCI PRTX") == [
        "          12.50 ENT↑",
        "           3.00   +",
        "          15.50  ***",
        "        1.23456   ×",
        "           8.00",
        "           0.00   ÷",
        "               ERROR",
        "         1.5-12  SCI",
        "        1.50-12  ***",
    ]


def test_trace_adds_steps_and_results():
    assert tape("TRACE", "12.5 ENTER 3 + A", DOUBLING) == [
        "          12.50 ENT↑",
        "           3.00   +",
        "          15.50  ***",
        "                GSBA",
        "          001  *LBLA",
        "          002      2",
        "          003     ×",
        "          31.00  ***",
        "          004    RTN",
    ]


@pytest.mark.parametrize("keys", ["PRINT PRGM", "f print prgm", "PRGM PRPRGM"])
def test_a_program_is_printed_with_key_codes_in_man(keys):
    assert tape("MAN", keys, LISTED) == [
        "001  *LBLA     21 11",
        "002   ST+1  35-55 01",
        "003     ×        -35",
        "004      5        05",
        "005   GSBa  23 16 11",
        "006    R/S        51",
    ]


def test_a_program_is_printed_from_the_current_step_to_two_stops_or_the_end():
    printed = tape("NORM", "GTO .002 PRINT PRGM", "1, R/S, +, R/S, R/S, 2")
    assert printed == ["          002    R/S", "          003     +", "          004    R/S"]
    assert words("TRACE", "GTO .223 PRINT PRGM", ", ".join("7" * 224)) == ["223 7", "224 7"]


def test_the_stack_and_the_registers_stand_between_blank_lines():
    assert tape("MAN", "1 2 PRSTK") == [
        "",
        "           0.00   T",
        "           0.00   Z",
        "           1.00   Y",
        "           2.00   X",
        "",
    ]
    assert words("NORM", "PRREG") == ["PREG", "", *(f"0.00 {n}" for n in "0123456789ABCDEI"), ""]


@pytest.mark.parametrize(
    ("mode", "keys", "lines"),
    [
        ("MAN", "4e20 ENTER PRTX", ["4.000000000+20 ***"]),
        ("MAN", "SCI -4 ENTER PRTX", ["-4.00+00 ***"]),
        ("MAN", "1.23456 PRTX 0 /", ["1.23456"]),
        ("NORM", ".5 EEX 5 CLX .5 ENTER EEX 5 +", [".50 ENT↑", "1.+05 +"]),
        ("NORM", "-123456789 ENTER", ["-123456789.0 ENT↑"]),
        ("NORM", "SCI 5 ENTER CLX SPACE", ["SCI", "5. ENT↑", "CLX", ""]),
        ("NORM", "PRGM 1 + RUN", []),
        ("NORM", "5 PRINT PRGM", ["5.00", "001 R/S"]),
        ("TRACE", "5 CHS CLX", []),
    ],
)
def test_numbers_and_silent_keys(mode, keys, lines):
    assert words(mode, keys) == lines


def test_trace_marks_a_result_by_the_key_and_not_by_a_change_of_x():
    for key in ["ABS", "+", "RCL 1", "LSTX", "RDN", "x<>y", "x<>I", "CLX", "CHS", "FIX", "DSP 2"]:
        assert words("TRACE", key)[1:] == ["0.00 ***"], key
    for key in ["ENTER", "STO 1", "STO+ 1", "x=0?", "ISZ I", "SF 1", "RAD", "P<>S", "CLREG"]:
        assert words("TRACE", key)[1:] == [], key
    assert words("TRACE", "GTO A", DOUBLING) == ["GTOA"]


def test_a_skipped_step_has_no_line_and_a_failed_one_no_result():
    program = "LBL A, x!=0?, PI, 1/x"
    assert words("TRACE", "A", program) == ["GSBA", "001 *LBLA", "002 X≠0?", "004 1/X", "ERROR"]
    assert words("NORM", "A", program) == ["GSBA", "ERROR"]
