import tracemalloc

import pytest

from rpn_reliability import Calculator, InputError, StepLimitError
from rpn_reliability.machine.core import Machine
from rpn_reliability.machine.keyboard.words import read_keys
from rpn_reliability.machine.printer import TAPE_LINES
from tests.support import pressed


def test_the_library_example():
    assert pressed("3 A", "LBL A, x^2, PI, *, RTN")["x"] == "28.27433389"


def test_bad_input_changes_nothing():
    calculator = Calculator()
    calculator.load_listing("LBL A\nRTN")
    before = calculator.snapshot()
    with pytest.raises(InputError):
        calculator.press("1 2 oops")
    with pytest.raises(InputError, match="line 2"):
        calculator.load_listing("LBL B\noops")
    assert calculator.snapshot() == before


def test_numbers_on_two_lines_get_an_enter():
    calculator = Calculator()
    for line in ("3", "4", "+"):
        calculator.press(line)
    assert calculator.snapshot()["x"] == "7"
    assert pressed("[3][4]")["x"] == "34"


@pytest.mark.parametrize(
    ("keys", "listing", "error"),
    [
        ("A", "LBL A, 0, 1/x", "division by zero (1/x at step 003)"),
        ("A", "LBL A, GTO 4", "the program has no label 4 (GTO 4 at step 002)"),
        ("-1 SQRT", None, "square root of a negative number (SQRT from the keyboard)"),
        ("30 STO I RCL (i)", None, "I is 30, outside 0 to 25 (RCL (i) from the keyboard)"),
    ],
)
def test_an_error_says_its_cause_and_step(keys, listing, error):
    assert pressed(keys, listing)["error"] == error


def test_the_step_limit_is_exact_and_the_run_resumes():
    calculator = Calculator(max_steps=4000)
    calculator.load_listing("LBL A\n1\n+\nGTO A")
    for keys, count in (("A", "1000"), ("R/S", "2000")):
        with pytest.raises(StepLimitError, match="4,000"):
            calculator.press(keys)
        assert calculator.snapshot()["x"] == count


def test_a_run_is_not_stopped_inside_a_number():
    calculator = Calculator(max_steps=3)
    calculator.load_listing("LBL A\n12345\nRTN")
    with pytest.raises(StepLimitError):
        calculator.press("A")
    calculator.press("R/S")
    assert calculator.snapshot()["x"] == "12345"


def test_merge_keeps_the_steps_up_to_the_current_one():
    calculator = Calculator()
    calculator.load_listing("LBL A\n2\n*\nRTN")
    calculator.press("GTO .003 MERGE")
    calculator.load_listing("1\n+\nRTN")
    assert calculator.snapshot()["program"] == ["LBL A", "2", "*", "1", "+", "RTN"]
    calculator.press("MERGE")
    with pytest.raises(InputError, match="pass step 224"):
        calculator.load_listing("1\n" * 224)


@pytest.mark.parametrize("key", ["1", "ENTER", "SST", "GTO .002"])
def test_a_key_after_merge_cancels_it(key):
    calculator = Calculator()
    calculator.load_listing("LBL A\n2\n*\nRTN")
    calculator.press(f"GTO .003 MERGE {key}")
    calculator.load_listing("1\n+")
    assert calculator.snapshot()["program"] == ["1", "+"]


@pytest.mark.parametrize(
    ("mode", "tape"),
    [
        ("MAN", ["9.00 ***"]),
        ("NORM", ["3.00 X²", "9.00 ***"]),
        ("TRACE", ["3.00 X²", "9.00 ***", "9.00 ***"]),
    ],
)
def test_the_printer_modes(mode, tape):
    machine = Machine()
    machine.printer.mode = mode
    machine.enter(read_keys("3 x^2 PRTX"))
    assert [" ".join(line.text.split()) for line in machine.printer.tape] == tape


@pytest.mark.slow
def test_memory_stays_flat_while_a_program_prints():
    calculator = Calculator(max_steps=3 * TAPE_LINES)
    calculator.load_listing("LBL A\nPRTX\nGSB A")
    tracemalloc.start()
    held = []
    for _ in range(3):
        with pytest.raises(StepLimitError):
            calculator.press("A")
        held.append(tracemalloc.get_traced_memory()[0])
    tracemalloc.stop()
    assert held[2] < held[1] * 1.05
