from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rpn_reliability import Calculator, StepLimitError
from rpn_reliability.machine.core import Machine
from rpn_reliability.machine.execution import runner
from rpn_reliability.machine.instructions import BY_NAME
from rpn_reliability.machine.keyboard.words import read_keys
from rpn_reliability.machine.snapshot import snapshot
from tests.support import pressed
from tests.sweeps import sampled

# Jumps and tests are made common, so that programs loop.
FLOW = ["LBL 1", "LBL 2", "GTO 1", "GTO 2", "GSB 2", "RTN", "x>y?", "x=0?", "DSZ I", "F? 2", "SF 2"]
COMMON = [*"0159.+-*/", "EEX", "CHS", "ENTER", "CLX", "x^2", "STO* 1", "STO+ 1", "RCL 1", "LSTX"]
any_step = st.sampled_from(sorted(BY_NAME))
steps = st.lists(any_step | st.sampled_from(FLOW) | st.sampled_from(COMMON), max_size=40)
numbers = st.sampled_from(["0", "-3", "19", "1e99", "-9.999999999e99", "1e-99", ".5", "12345.678"])
controls = st.sampled_from([*"ABCDEabcde", "PRGM", "RUN", "SST", "BST", "DEL", "GTO .224", "R/S"])


def states(listing, keys):
    calculator = Calculator(max_steps=1500)
    calculator.load_listing("\n".join(listing))
    seen = []
    for key in keys:
        with suppress(StepLimitError):
            calculator.press(key)
        seen.append(calculator.snapshot())
    return seen


@settings(max_examples=sampled(300))
@given(steps, st.lists(any_step | numbers | controls, max_size=40))
def test_random_keys_raise_only_the_documented_errors(program, keys):
    for state in states(["LBL A", *program], keys):
        assert len(state["display"]) == 15
        assert 0 <= state["step"] <= 224
        assert all(abs(float(value)) < 1e100 for value in state["registers"].values())
        assert state["x"] != "-0"


@settings(max_examples=sampled(400))
@given(steps, st.lists(numbers, max_size=3))
def test_compiled_and_stepped_runs_are_the_same(program, inputs):
    listing = ["LBL A", "LBL 1", *program, "LBL 2", "GTO 1"]
    keys = [*inputs, "STO 1", "A", "7", "R/S", "5", "SST", "R/S"]
    runs = []
    for visits in (1, 10**9):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(runner, "VISITS_BEFORE_COMPILING", visits)
            runs.append(states(listing, keys))
    assert runs[0] == runs[1]


@pytest.mark.parametrize(
    ("listing", "outcome"),
    [
        ("LBL A, 2, *, GTO A", {"x": "9.999999999e99", "step": 4, "error": None}),
        ("LBL A, 2, /, x!=0?, GTO A, RTN", {"x": "0", "step": 7}),
        ("STO 1, LBL A, STO+ 1, RCL 1, GTO A", {"step": 3, "display": " Error         "}),
    ],
)
def test_a_hot_loop_hands_back_overflow_underflow_and_errors(listing, outcome):
    state = pressed("1 A", listing)
    assert {name: state[name] for name in outcome} == outcome


def test_a_compiled_loop_is_forgotten_when_the_program_changes():
    loop = "LBL A\n100\nSTO I\n0\nLBL 1\n{}\n+\nDSZ I\nGTO 1\nRTN"
    calculator = Calculator()
    for addend in (1, 2):
        calculator.load_listing(loop.format(addend))
        calculator.press("A")
        assert calculator.snapshot()["x"] == f"{addend}00"
    calculator.press("GTO .008 PRGM DEL 3 RUN A")
    assert calculator.snapshot()["x"] == "300"


@settings(max_examples=sampled(200))
@given(steps, st.sets(st.integers(1, 12), min_size=1, max_size=2))
def test_compiled_and_stepped_runs_stop_at_the_same_breakpoints(program, breakpoints):
    codes = bytes(BY_NAME[name].code for name in ["LBL A", "LBL 1", *program, "LBL 2", "GTO 1"])
    runs = []
    for visits in (1, 10**9):
        machine, stops = Machine(), []
        machine.load_program(codes)
        machine.runner.breakpoints = breakpoints
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(runner, "VISITS_BEFORE_COMPILING", visits)
            for key in ["3 A", *["R/S"] * 6]:
                with suppress(StepLimitError):
                    machine.enter(read_keys(key), 300)
                stops.append((snapshot(machine), machine.runner.steps_run))
        runs.append(stops)
    assert runs[0] == runs[1]


@pytest.mark.parametrize(
    ("keys", "step", "x"),
    [
        ("1 5.01e-11", "-", "1"),
        ("1 -5.01e-11", "+", "1"),
        ("1 1.000005001e-5", "-", "0.99999"),
        ("14.44178134 1.722994099e-7", "/", "83817938.49"),
        ("1.5e10", "FRAC", "0"),
    ],
)
def test_a_trace_s_short_cuts_keep_the_firmware_s_digits(keys, step, x, monkeypatch):
    monkeypatch.setattr(runner, "VISITS_BEFORE_COMPILING", 1)
    assert pressed(f"{keys} A", f"LBL A\n{step}\nRTN")["x"] == x
