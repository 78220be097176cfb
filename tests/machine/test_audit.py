from contextlib import suppress
from decimal import Context, Decimal, localcontext

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rpn_reliability import StepLimitError
from rpn_reliability.machine.audit import true_functions, true_path, true_trigonometry
from rpn_reliability.machine.audit.findings import audit_of, take_warning
from rpn_reliability.machine.audit.namespace import TRUE_NAMESPACE
from rpn_reliability.machine.audit.shadow import begin_audit
from rpn_reliability.machine.core import Machine
from rpn_reliability.machine.execution.namespace import NAMESPACE
from rpn_reliability.machine.instructions import BY_NAME
from rpn_reliability.machine.keyboard.words import read_keys
from rpn_reliability.machine.snapshot import snapshot
from rpn_reliability.machine.state import STACK
from tests.machine.test_random_programs import any_step, controls, numbers, steps
from tests.sweeps import sampled

LONG = Context(80)


def machine_with(program=(), audited=True):
    machine = Machine()
    machine.load_program(bytes(BY_NAME[name].code for name in program))
    if audited:
        begin_audit(machine.state)
    return machine


def after(keys, listing=""):
    machine = machine_with(listing.split(", ") if listing else ())
    machine.enter(read_keys(keys))
    return machine.state


def audit(keys, listing=""):
    return audit_of(after(keys, listing))


@settings(max_examples=sampled(400))
@given(steps, st.lists(any_step | numbers | controls, max_size=40))
def test_the_audit_never_changes_the_calculator_and_never_loses_its_place(program, keys):
    plain, audited = (machine_with(["LBL A", *program], on) for on in (False, True))
    for key in keys:
        for machine in (plain, audited):
            with suppress(StepLimitError):
                machine.enter(read_keys(key), 300)
        state = audited.state
        assert (state, snapshot(audited)) == (plain.state, snapshot(plain))
        own = [*(getattr(state, level) for level in STACK), *state.registers]
        second = [*(getattr(state.shadow, level) for level in STACK), *state.shadow.registers]
        assert [value.on_machine for value in second] == own
        found = audit_of(state)
        assert found is None or (found.describe() and found.as_json())


@pytest.mark.parametrize(
    ("keys", "exact", "digits", "instruction"),
    [
        ("30 SIN .5 -", "0", 10, None),
        ("RAD PI SIN", "0", 0, "SIN"),
        ("RAD PI 2 / 1 ->R", "0", 0, "->R"),
        ("1e-60 x^2", "1e-120", 0, "x^2"),
        ("90 TAN", None, 0, "TAN"),
        ("1 3 / 3 * 1 - 1/x 2 +", None, 0, "-"),
        ("2 SQRT x^2 STO 2 2 STO- 2 P<>S 12 STO I RCL (i)", "0", 0, "STO- 2"),
        ("1000001 SUM+ 1000002 SUM+ 1000003 SUM+ SDEV", "1", 0, "SDEV"),
        ("1 3 / 3 * INT", "1", 0, "INT"),
        ("1 3 / 3 * INT 1e9 +", "1000000001", 0, "INT"),
        ("1 3 / 3 * FRAC", "0", 0, "FRAC"),
        ("1e6 3 1/x + 1e6 - 3 * INT", "1", 0, "INT"),
        ("1e99 x^2 RND", "1e198", 0, "x^2"),
        ("1 1e-30 + 1 -", "1e-30", 0, "+"),
        ("1 1e-50 + 1 -", None, 0, "+"),
        ("1 1e-50 + 1e50 y^x", None, 0, "+"),
        ("1 -1e-50 e^x -", None, 0, "e^x"),
        ("1 1e-50 + 1 - 5 +", "5", 10, None),
        ("1e-12 e^x LN", "1e-12", 0, "e^x"),
        ("1 3 / RND", "0.33", 10, None),
        ("7 STO 0 1 3 / 3 * STO I RCL (i)", None, 0, "RCL (i)"),
        ("-8 3 y^x", "-512", 10, None),
    ],
)
def test_what_is_sound_and_which_key_is_to_blame(keys, exact, digits, instruction):
    found = audit(keys)
    assert found.exact == (exact and Decimal(exact))
    assert (found.sound_digits, found.step) == (digits, None)
    assert found.instruction == instruction or digits == 9


@pytest.mark.parametrize(
    "keys",
    [
        "1e50 3 / FRAC",
        "1e50 .5 + FRAC",
        "-1 1e50 1 + y^x",
        "1 1e-50 - INT",
        "1 1e-43 - FRAC",
        "2 1e50 + 1e50 - 1e60 + 1e60 -",
        "1e-20 1e-47 + 1 + 1 - 1e-20 - 1e47 *",
        "1e50 SUM+ 1 SUM+ 1e50 SUM- MEAN",
        "1e25 SUM+ 1e25 1 + SUM+ SDEV",
        "1e50 1 HMS+ 1e50 -",
        "1 1e-50 + -1 HMS+ 1e50 *",
        "1 1 1e-50 + %CH 1e50 *",
        "1e50 STO I ISZ RCL I 1e50 -",
        "1e-50 1 ->P 1 - 1e99 *",
        "RAD 1e43 ATAN COS 1e43 *",
        "1e60 1 ->P x<>y COS 1e60 *",
        "1e-23 1 ->R 1 - 1e50 *",
        "1 1e-25 + 1 1e-25 - * 1 - 1e50 *",
        "1 1e-20 + 1e-50 + 1 - 1e-20 - 1e50 *",
    ],
)
def test_a_part_that_forty_digits_cannot_hold_is_never_taken_for_zero(keys):
    found = audit(f"{keys} 2 +")
    assert (found.exact, found.sound_digits) == (None, 0)


@pytest.mark.parametrize(
    "keys", ["3 4 ->P 5 -", "1e-30 LOG 30 +", "1e30 1e-30 * 1 -", "1e50 FRAC", "1.3 .3 HMS+ 2 -"]
)
def test_a_true_zero_is_sound(keys):
    assert audit(keys).sound_digits == 10


@pytest.mark.parametrize(
    "keys",
    [
        "0 .5 y^x",
        "180 SIN PI y^x 3 +",
        "10 .5 HMS+",
        ".01 -2 HMS+",
        "4 3 / ->HMS",
        "-4 3 / ->HMS HMS-> 3 * RND",
        "PI PI %CH",
        "PI R->D SIN",
        "45 SIN 45 COS %CH",
        "45 SIN 45 COS CHS HMS+",
        "45 SIN SUM+ 45 COS SUM- RCLSUM",
        "0 0 ->P",
        "0 -1 ->P x<>y",
        "-1 ACOS",
        "0 N!",
    ],
)
def test_a_function_is_sound_at_its_special_values(keys):
    state = after(keys)
    assert (audit_of(state).sound_digits, take_warning(state)) == (10, None)


def test_every_sum_of_whole_minutes_is_sound():
    for minutes in range(60):
        assert audit(f"10.{minutes:02} 1.25 HMS+").sound_digits == 10


ALMOST_ONE = "LBL A, 3, 1/x, 3, *"


@pytest.mark.parametrize(
    ("steps", "keys", "digits", "step"),
    [
        ("1, x=y?, RTN, 5, RTN", "A", 0, 7),
        ("1, x=y?, ABS, 5, RTN", "A", 10, None),
        ("1, x=y?, RTN, 5, RTN", "A 2 3 +", 10, 7),
        ("1, -, x=0?, RTN, 5, RTN", "A", 0, 8),
        ("1, x=y?, GTO 1, R/S, 5, RTN, LBL 1, R/S, 6, RTN", "A R/S", 0, 7),
        ("1, x=y?, SF 0, RTN, LBL B, 5, F? 0, 6, RTN", "A B", 0, 7),
        ("1, x=y?, RAD, RTN", "A 1 SIN", 0, 7),
        ("1, x=y?, RAD, RTN", "A DEG 30 SIN", 10, None),
        ("1, x=y?, DSP 0, RTN", "A 1.55 RND", 0, 7),
        ("1, x=y?, DSP 0, RTN", "A 30 SIN", 10, None),
        ("STO I, GTO (i), LBL 1, RAD, LBL 0, RTN", "A 1 SIN", 0, 7),
        ("1, -, STO I, ISZ I, 7, RTN", "A", 0, 9),
        ("STO I, GTO (i), LBL 0, 5, RTN, LBL 1, 6, RTN", "A", 0, 7),
        ("STO 1, LBL 1, RCL 1, 1, x=y?, RTN, DSZ I, GTO 1, 5, RTN", "9 STO I A", 0, 10),
        ("1, x=y?, STO 1, 5, RTN", "A", 10, None),
        ("1, x=y?, STO 1, 5, RTN", "A RCL 1 2 *", 0, 7),
        ("1, x=y?, STO 1, 5, RTN", "A RCL 1 CLX", 10, 7),
        ("1, x=y?, STO 1, 5, RTN, LBL B, RCL 1, x=0?, 3, RTN", "A B", 0, 7),
        ("1, x=y?, STO 1, 5, RTN", "A PRREG", 10, 7),
        ("1, x=y?, STO 1, 5, RTN", "A WDATA", 10, 7),
        ("1, x=y?, 2, PRTX, 5, RTN", "A", 10, 7),
        ("1, x=y?, PRTX, 5, RTN", "A", 10, 7),
        ("1, x=y?, CLX, ENTER, EEX, 9, +, RTN", "A", 0, 7),
        ("INT, STO 1, 5, RTN", "A", 10, None),
        ("INT, STO 1, 5, RTN", "A RCL 1", 0, 6),
        ("INT, PAUSE, 5, RTN", "A", 10, 6),
        ("INT, x=0?, 5, RTN", "A", 0, 6),
        ("2, x>y?, RTN, 5, RTN", "A", 10, None),
        ("3, 1/x, 3, *, x=y?, 5, RTN", "A", 10, None),
    ],
)
def test_a_turn_that_shows_is_named_and_only_what_the_true_path_gives_is_sound(
    steps, keys, digits, step
):
    state = after(keys, f"{ALMOST_ONE}, {steps}")
    warning = take_warning(state)
    assert audit_of(state).sound_digits == digits
    assert f"step {step:03}" in warning if step else warning is None
    assert take_warning(state) is None


def test_a_loop_that_converges_is_compared_with_its_true_limit():
    newton = "LBL A, STO 1, LBL 1, STO 2, RCL 1, RCL 2, /, +, 2, /, RCL 2, x<>y, x!=y?, GTO 1, RTN"
    two, seven = audit("2 A", newton), audit("7 A", newton)
    assert (two.sound_digits, seven.sound_digits) == (9, 10)
    assert abs(two.exact - LONG.sqrt(2)) < 1e-35


# Each has its argument in register 0 and the last value in 1, and leaves the next value in X.
ROUNDS = {
    "Newton": ("RCL 0, RCL 1, /, RCL 1, +, 2, /", LONG.sqrt),
    "secant": (
        "RCL 1, x^2, RCL 0, -, STO 4, RCL 1, RCL 3, -, *, RCL 4, RCL 3, x^2, RCL 0, -, -, /, "
        "RCL 1, STO 3, x<>y, -",
        LONG.sqrt,
    ),
    "fixed point": ("RCL 1, 3, /, RCL 0, +", lambda a: a * Decimal("1.5")),
}
LOOP_TESTS = [
    "x!=y?",
    "x=y?, RTN",
    "-, x!=0?",
    "-, ABS, x>0?",
    "-, ABS, CHS, x<0?",
    "-, ABS, EEX, 1, 2, CHS, x<=y?",
    "-, ABS, EEX, 9, 9, CHS, x>y?, GTO 2",
    "%CH, x=0?, GTO 2",
    "-, EEX, 9, *, INT, x!=0?",
    "DSP 9, RND, x<>y, RND, x!=y?",
    "x!=y?, SF 2, F? 2",
    "PRTX, x!=y?",
]


@pytest.mark.parametrize("test", LOOP_TESTS)
@pytest.mark.parametrize("method", ROUNDS)
@pytest.mark.parametrize("argument", ["2", "31"])
def test_a_loop_that_ends_in_another_round_at_the_same_answer_is_sound(method, test, argument):
    steps, limit = ROUNDS[method]
    loop = f"LBL 1, {steps}, RCL 1, x<>y, STO 1, {test}, GTO 1"
    state = after(f"{argument} A", f"LBL A, STO 0, STO 1, {loop}, LBL 2, RCL 1, RTN")
    found, true = audit_of(state), limit(Decimal(argument))
    assert take_warning(state) is None
    assert abs(found.exact - true) < 1e-8
    assert found.sound_digits >= 9
    assert found.sound_digits == 9 or state.x == Context(10).plus(found.exact)


def test_a_series_that_ends_when_its_term_underflows_is_sound():
    series = "LBL A, 1, LBL 1, STO+ 1, 7, /, x!=0?, GTO 1, RCL 1, RTN"
    state = after("A", series)
    assert (audit_of(state).sound_digits >= 9, take_warning(state)) == (True, None)


def test_the_count_of_rounds_is_warned_of_when_it_is_recalled():
    counting = "LBL A, STO 0, STO 1, LBL 1, 1, STO+ 9, " + ROUNDS["Newton"][0]
    machine = machine_with(f"{counting}, RCL 1, x<>y, STO 1, x!=y?, GTO 1, RTN".split(", "))
    found = []
    for line in ("3 SQRT x^2 STO 5", "2 A", "RCL 5", "RCL 9", "2 *"):
        machine.enter(read_keys(line))
        found.append((audit_of(machine.state).sound_digits, bool(take_warning(machine.state))))
    assert found == [(9, False), (9, False), (9, False), (0, True), (0, False)]


def test_a_turn_is_warned_of_when_it_ends_in_an_error():
    for ending in ("INT, 1/x", "INT, 1, CHS, y^x", "1, x=y?, RTN, 0, 1/x"):
        assert take_warning(after("A", f"{ALMOST_ONE}, {ending}, RTN"))


def test_a_loop_does_not_make_an_earlier_number_exact():
    steps = f"LBL A, STO 0, STO 1, LBL 1, {ROUNDS['Newton'][0]}, RCL 1, x<>y, STO 1, x!=y?, GTO 1"
    machine = machine_with(steps.split(", "), audited=False)
    machine.enter(read_keys("7"))
    begin_audit(machine.state)
    machine.enter(read_keys("A"))
    assert audit_of(machine.state).doubt


def test_rounding_to_all_ten_digits_is_no_turn():
    state = after("DSP 9 2 SQRT x^2 RND")
    assert (audit_of(state).sound_digits, take_warning(state)) == (9, None)


def test_a_card_that_iterates_to_its_last_digit_keeps_its_figure(rpn67):
    found = rpn67("run exponential 0.004 0.00132 A --audit --json").json["audit"]
    assert found["exact"] == pytest.approx(0.0018189893299639637, rel=1e-12)


def test_a_true_path_that_never_ends_gives_no_figure(monkeypatch):
    monkeypatch.setattr(true_path, "LONGEST", 50)
    assert audit("A", f"{ALMOST_ONE}, 1, LBL 1, x=y?, GTO 1, RTN").exact is None


@pytest.mark.parametrize("rounds", [60, 150])
def test_a_figure_is_given_only_while_the_second_value_has_kept_its_digits(rounds):
    chaos = "LBL A, STO I, ., 3, LBL 1, ENTER, ENTER, 1, x<>y, -, *, 4, *, DSZ I, GTO 1, RTN"
    true, exact = Decimal("0.3"), audit(f"{rounds} A", chaos).exact
    with localcontext(LONG):
        for _ in range(rounds):
            true = 4 * true * (1 - true)
    assert abs(exact - true) < 1e-20 if rounds == 60 else exact is None


def test_a_loss_that_was_diluted_is_not_blamed_for_a_later_one():
    assert audit("1 -3.37e-9 e^x - 3 + SQRT 1.732 x<>y %CH").instruction == "%CH"


def test_numbers_from_before_the_audit_are_not_vouched_for():
    machine = machine_with(audited=False)
    machine.enter(read_keys("2 SQRT STO 1"))
    begin_audit(machine.state)
    machine.enter(read_keys("3 *"))
    assert audit_of(machine.state).describe().startswith("If the numbers from before the audit")
    machine.enter(read_keys("CLREG RCL 1 3 +"))
    assert audit_of(machine.state).describe() == "All 10 digits are sound."


def test_every_function_of_the_table_has_a_true_one():
    same = {name for name in NAMESPACE if TRUE_NAMESPACE[name] is NAMESPACE[name]}
    constants = {"ZERO", "ONE", "MINUS_ONE", "SUM_X", "SUM_Y"}
    assert same == constants | {"abs", "integer_part", "clear_primary", "to_seven_digits"}


def ten_digits(least, most):
    digits = st.integers(10**9, 10**10 - 1)
    return st.builds(lambda d, e: Decimal(d).scaleb(e - 9), digits, st.integers(least, most))


def is_close(value, expected):
    return LONG.subtract(value, expected).copy_abs() <= expected.copy_abs().scaleb(-40)


@given(ten_digits(-99, 99) | st.just(Decimal("1.000000001")), ten_digits(-12, 0))
def test_true_logarithms_and_powers_have_forty_digits(y, x):
    with localcontext(true_functions.TRUE):
        assert is_close(true_functions.ln(y), LONG.ln(y))
        assert is_close(true_functions.log(y), LONG.log10(y))
        assert is_close(true_functions.power(y, x), LONG.power(y, x))


@given(ten_digits(-20, -1), st.sampled_from(["DEG", "RAD", "GRD"]))
def test_true_trigonometry_has_forty_digits(x, mode):
    true = true_trigonometry
    with localcontext(true_functions.TRUE):
        assert is_close(true.sin(true.asin(x, mode), mode), x)
        assert is_close(true.tan(true.atan(x, mode), mode), x)
        assert is_close(true.sin(2 * x, mode), 2 * true.sin(x, mode) * true.cos(x, mode))
        assert is_close(true.cos(Decimal(45), "DEG"), LONG.sqrt(Decimal("0.5")))
        assert is_close(true.sin(Decimal(1), "RAD"), SINE_OF_ONE)


SINE_OF_ONE = Decimal("0.84147098480789650665250232163029899962256306079837")


def test_a_huge_angle_is_reduced_with_enough_of_pi():
    assert f"{audit('RAD 1e22 SIN').exact:.12}" == "-0.852200849767"
    assert audit("RAD 180 10^x COS").exact is None


def test_in_a_sum_the_larger_absolute_error_is_blamed():
    tiny = "3 1/x 3 * 1 - STO 1"
    assert audit(f"{tiny} 1e5 STO 2 3 1/x STO+ 2 1e5 STO- 2 RCL 2 RCL 1 +").instruction == "STO+ 2"
    assert audit("A 1 + 1 -", "LBL A, PI, 3, ., 1, 4, 1, 5, 9, -, RTN").step == 10


@pytest.mark.parametrize(
    ("ending", "doubted"), [("DSP 4 RND", True), ("1e6 * INT", True), ("RND", False)]
)
def test_cutting_off_a_spoiled_number_does_not_make_it_sound_unsaid(ending, doubted):
    state = after(f"1e6 3 1/x + 1e6 - {ending} 2 +")
    assert audit_of(state).sound_digits == (0 if doubted else 10)
    assert bool(take_warning(state)) == doubted
