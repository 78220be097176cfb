import random
from contextlib import suppress
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rpn_reliability import StepLimitError
from rpn_reliability.cards.keying.checked_machine import CheckedMachine
from rpn_reliability.cards.library.catalog import bundled_keycards, find_card
from rpn_reliability.formats.listing.reader import read_listing
from rpn_reliability.machine.instructions import BY_NAME
from rpn_reliability.machine.keyboard.words import read_keys
from tests.support import DATA, ROOT, checked_after
from tests.sweeps import sampled

LINE = "20 1.5 4 15 a 50 80 5 R/S"
CARDS = [find_card(name) for name in bundled_keycards()]


def with_fault(name, right, wrong):
    text = (ROOT / "programs" / f"{name}.txt").read_text("utf-8")
    assert right in text
    return replace(find_card(name), program=read_listing(text.replace(right, wrong, 1)))


def test_the_verdict_follows_the_digits_shown():
    assert checked_after("binomial", "20 0 A B").finding.check.verdict == "agrees"
    check = checked_after("binomial", "20 0 A B DSP 4").finding.check
    assert check.verdict == "within tolerance"
    assert check.exact == pytest.approx(0.1 ** (1 / 20))


@pytest.mark.parametrize("keys", ["GTO 2 R/S", "GSB 2 E", "GTO 2 R/S STO E RCL E E R/S"])
def test_a_wrong_z_is_caught_and_so_is_what_comes_of_it(keys):
    card = with_fault("spec-limits", "LBL 2\n", "LBL 2\n2\n")
    assert checked_after(card, f"{LINE} {keys}").finding.differs


def test_a_listing_that_stops_short_of_its_tolerance_differs():
    card = with_fault("binomial", "RCL 7\nx<>y", "9\nx<>y")
    assert checked_after(card, "20 1 A B").finding.differs


def test_card_1_keeps_the_digits_that_raw_sums_of_squares_cancel():
    rows = [line.split(",") for line in (DATA / "models" / "nist_atmwtag.csv").read_text().split()]
    keys = " B ".join(
        " ".join(f"{score} A" for s, score in rows if s == subject) for subject in "12"
    )
    check = checked_after("intraclass", f"DSP 8 {keys} B C").finding.check
    assert (check.verdict, check.exact) == ("agrees", pytest.approx(0.3837737391))
    cancelling = find_card("intraclass", DATA / "pack/intraclass-cancelling.txt")
    check = checked_after(cancelling, f"{keys} B C").finding.check
    assert check.verdict == "differs"
    assert "lose digits" in check.note


@pytest.mark.parametrize(("level", "spread"), [(25, 0), (107.868, 0), (1e5, 3), (50, 1e4)])
def test_card_1_raises_no_false_alarm_however_little_or_much_subjects_differ(level, spread, rounds):
    chooser = random.Random(1)
    for _ in range(rounds(150)):
        means = [chooser.gauss(level, spread / 1000) for _ in range(chooser.randint(2, 4))]
        scores = (" ".join(f"{chooser.gauss(m, 0.001):.4f} A" for _ in range(3)) for m in means)
        keys = " B ".join(scores)
        for last in ("C", "C R/S"):
            assert not checked_after("intraclass", f"{keys} {last}").finding.differs, keys


def test_the_books_least_squares_notes_the_consistent_fit():
    check = checked_after("least-squares", "10 A 30 A 10 D .5 LN R/S E").finding.check
    assert (check.exact, check.verdict) == (pytest.approx(144.2695), "agrees")
    assert "14.4270" in check.note


@pytest.mark.parametrize(
    ("card", "keys", "reason"),
    [
        ("binomial", "B", "A must come first"),
        ("binomial", "20 1 A 2 STO 4 B", "register 4 was changed by hand"),
        ("binomial", "20 1 A P<>S B", "changed by hand"),
        ("binomial", "PRGM 1 RUN 20 1 A B", "the program was edited"),
        ("binomial", "20 1 A B RCL 4 C", "left over by the program"),
        ("intraclass", "1 A 2 A B 5 A 7 A C BST R/S", "no further answer"),
        ("hazard-rate", "9 A 4 R/S R/S 0 R/S R/S 4 C E", "only 1 of the 2 gaps"),
    ],
)
def test_no_verdict_comes_with_its_reason(card, keys, reason):
    finding = checked_after(card, keys).finding
    assert finding.check is None
    assert reason in finding.reason


@pytest.mark.parametrize(
    "keys",
    [
        "20 1 A 2 STO 2 20 1 A B",
        "PRGM 1 DEL RUN 20 1 A B",
        "4 5 * 3 2 - A GTO B R/S",
        "20 1 A GTO D SST R/S PRTX",
    ],
)
def test_the_twin_follows_roundabout_ways_to_a_problem(keys):
    assert checked_after("binomial", keys).finding.check.exact == pytest.approx(0.8190390366)


@pytest.mark.parametrize("keys", ["1", "CLX", "CHS", "RCL 1", "1 *"])
def test_a_check_goes_when_its_result_leaves_the_display(keys):
    assert checked_after("binomial", f"20 1 A B {keys}").finding is None


@settings(max_examples=sampled(400))
@given(
    st.sampled_from(CARDS),
    st.lists(
        st.sampled_from([*"ABCDEabcde", "R/S", "CLREG"])
        | st.sampled_from(["0", "1", "2", "-1", ".5", "20", "9e99", "1e-99", "STO 7", "STO 8"])
        | st.sampled_from([*sorted(BY_NAME), "SST", "BST", "PRGM", "RUN"]),
        max_size=40,
    ),
)
def test_no_keys_upset_a_twin(card, keys):
    checked, described = CheckedMachine(card), []
    checked.on_finding = lambda finding: described.append(finding.describe())
    for key in keys:
        with suppress(StepLimitError):
            checked.machine.enter(read_keys(key), max_steps=3000)
    assert not any("nan" in text.split() or "inf" in text.split() for text in described)


@pytest.mark.parametrize("keys", ["CLREG", "PRGM 1 RUN", "PRGM 1 DEL RUN", "STO 1", "STO 7"])
def test_a_check_goes_when_the_problem_or_the_program_changes(keys):
    assert checked_after("binomial", f"20 1 A B {keys}").finding is None


def test_a_right_error_gives_its_reason_and_no_tick():
    described = checked_after("binomial", "3 50 A").finding.describe()
    assert described.startswith("! no answer: 50 failures cannot come of 3 trials")
    assert ". The question was the " in described


def test_a_life_test_counts_its_failures_once():
    described = checked_after("exponential", "10 a 200 b 120 b c").finding.describe()
    assert described.endswith("for 10 units, 2 failure times (120, 200)")


@pytest.mark.parametrize(
    ("card", "keys", "digits"),
    [
        ("binomial", "1000 0 A D", "up to 1.00, but it is 0.9977000638"),
        ("blocks", ".999999 3 D .9999 B", "1 - 1e-22"),
        ("binomial", "1000 0 A D DSP 3", None),
        ("blocks", "1 1 A", None),
    ],
)
def test_a_reliability_that_shows_as_one_gets_its_digits(card, keys, digits):
    warnings = checked_after(card, keys).finding.warnings
    assert [digits in each for each in warnings] == ([True] if digits else [])
