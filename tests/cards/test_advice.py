"""Advice against a number is a warning, and a figure is judged by its result, not by its size."""

import pytest

from rpn_reliability.cards.keying.checked_machine import CheckedMachine
from rpn_reliability.cards.library.catalog import bundled_keycards, find_card
from rpn_reliability.machine.keyboard.words import read_keys
from tests.cards.test_slips import LEAK_TEST
from tests.support import checked_after

LINE = "20 1.5 4 15 a 50 80 5 R/S"


def study(scores):
    """A slash ends a subject."""
    return " ".join("B" if each == "/" else f"{each} A" for each in scores.split()) + " C"


ADVICE = [
    (
        "intraclass",
        study("10 10.2 9.9 / 12 12.1 11.8 / 9 9.2 9.1 14 14.1 13.8 / 11 11.1 10.9"),
        "subject 3 has 6 scores where 3 is usual",
    ),
    ("intraclass", study("10 10.2 / 12 12.1 9 9.2") + " R/S", "subject 2 has 4 scores"),
    (
        "intraclass",
        study("10 10.2 9.9 / 12 / 12.1 11.8 / 9 9.2 9.1"),
        "subjects 2 and 3 have only the usual 3",
    ),
    ("intraclass", study("10 10.2 9.9 / 12 121 11.8 / 9 9.2 9.1"), "check for a slip in 121"),
    ("exponential", "20 a 150 b 420 b 90 b 610 b d", "use the usual MTBF, 2757.5"),
    ("least-squares", "a 120 b 340 b 560 b E", "3.4 times the better estimate"),
    ("least-squares", "10 D -.1 R/S 20 D -.25 R/S 30 D e", "30 has no ln R"),
    ("hazard-rate", "a 100 b 101 b 900 b E", "use 367, from the key c"),
    ("hazard-rate", "a 100 b 101 b 900 b D", "from the key c and 1/x"),
    ("redundancy", "a .9 6 4 2 A 20 E", "over its budget of 20, by 8"),
    ("redundancy", "a .9 6 4 2 A 30 E .8 7 4 1 A", "over its budget of 30, by 9"),
    ("redundancy", "a .9 6 4 2 A 20 E B", "over its budget"),
    ("redundancy", "a 1e-4 6 4 2 A B", "looks like a failure rate"),
    ("redundancy", "a 1e-4 6 4 2 A", "taken as a reliability"),
    ("redundancy", "a 1e-4 6 4 2 A .9 6 4 2 A 99 E", "taken as a reliability"),
    ("redundancy", "a .9 100 1e-4 2 A", "taken as a cost factor"),
    ("redundancy", "a .9 100 1e-4 2 A .9 6 4 2 A B", "taken as a cost factor"),
    ("different-rates", "800 A 1e-4 D 1e-4 D E 3e-5 B", "leaves out the 2 rates that D took"),
    ("different-rates", "800 A 1e-4 B 2e-4 B 1e-4 D 3e-4 D", "two separate systems"),
    ("different-rates", "800 A 1e-4 D 1e-4 D 1e-4 B C", "two separate systems"),
    ("different-rates", "10 A .95 B .9 B", "the card blocks takes reliabilities"),
    ("different-rates", "3 A .95 B .9 B", "the system has a chance of only 0.0039"),
    ("different-rates", "DSP 6 10 A .95 D 1e-2 D", "almost nothing survives"),
    ("different-rates", "1000 A 2e-4 D 3e-4 A 1e-4 D", "only 0.0003, which looks like a failure"),
    ("different-rates", "0 A 1e-4 B C", "the mission time is 0"),
    ("same-rate", "A 50000 4 b", "if that is an MTBF, press 1/x"),
    ("same-rate", "A 5e-5 1/x 4 b", "leave that key out"),
    ("spec-limits", f"{LINE} SF 1 2 E {LINE} 2 E", "SF 1 is left from an earlier problem"),
    ("spec-limits", "100 .5 2 0 a 5 90 110 R/S b", "Y starts at 100, far above the limits 5"),
    ("spec-limits", "100 -.5 2 0 a 5 90 110 R/S D 2 E", "and last the step in X"),
    ("spec-limits", "20 1.5 4 15 a 5 50 80 R/S B", "a single step of 80 takes Y right across"),
    ("spec-limits", "60 0 4 0 a 5 10 80 R/S C", "and last the step in X"),
    ("spec-limits", "100 .5 2 0 a 92 110 5 R/S b", "the display rounds the"),
    ("same-rate", "A .02 B 1000 C R/S", "the same unit of time"),
    ("same-rate", "A 1e-3 B 1000 C 30 D", "the system has a chance of only"),
    ("series-parallel", "a 10 A 2 B .95 C .9 C D", "takes reliabilities"),
    ("blocks", ".9 1000 C", "almost never works"),
    ("different-rates", "800 A 1e-4 D 1e-4 D E 1e-4 B", "two separate systems"),
    ("blocks", ".05 .02 A", "0.05 looks like a failure rate or a chance of failing"),
    ("blocks", ".02 .03 B", "a chance of failing"),
    ("blocks", ".95 .1 B .99 A", "0.1 looks like"),
    ("blocks", ".1 2 D", "a chance of failing"),
    ("redundancy", "a .1 100 0 2 A B", "a chance of failing"),
    ("blocks", "1 .9 B .8 B .99 A", "a block of 1 never fails"),
    ("blocks", "0 .9 A .8 A", "a block of 0 never works"),
    ("blocks", ".9 .8 A .95 E", "the diagram's 0.72 is taken as the target"),
    ("binomial", "50 3 A .95 STO 7 D", "is the tolerance of B and C"),
    ("binomial", "50 47 A D", "not the successes"),
    ("dependability", "5000 1e-3 1e-4 a b", "if that is an MTBF"),
    ("dependability", "1e-3 .99 1e-4 a b", "takes reliabilities"),
    ("dependability", ".9 .95 .99 a b", "look like reliabilities"),
    ("leak-rate", f"{LEAK_TEST} 26.78 STO 4 E", "no usual tracer gas has a factor"),
    ("leak-rate", f"{LEAK_TEST} .5 STO 4 E", "no usual tracer gas has a factor of 0.5"),
    ("leak-rate", f"{LEAK_TEST} 2.678 STO 3 1.2 STO 4 E", "the two may be swapped"),
    ("leak-rate", f"{LEAK_TEST} 2 STO 1 E", "the bomb time is only 2 s"),
    ("leak-rate", f"{LEAK_TEST} .5 STO 2 E", "the dwell time is only 0.5 s"),
    ("leak-rate", f"{LEAK_TEST} 1 STO 3 STO 4 E", "stored in both registers 3 and 4"),
    ("leak-rate", f"{LEAK_TEST} 9e-8 STO 5 E", "if 9e-8 is a reading"),
    ("leak-rate", f"{LEAK_TEST} E .5 STO 5 E", "0.5 was stored in register 5, and is not in"),
    ("vulnerability", "a d .02 A .3 e", "0.02 was given to A"),
]


@pytest.mark.parametrize(("card", "keys", "says"), ADVICE)
def test_it_is_a_warning_and_not_the_tail_of_the_verdict(card, keys, says):
    finding = checked_after(card, keys).finding
    assert finding.check.verdict == "agrees"
    assert says in " ".join(finding.warnings)
    assert says not in finding.describe()


@pytest.mark.parametrize(
    ("card", "keys"),
    [
        ("dependability", "4 2 .1 a b"),
        ("dependability", "150 12 1 a b"),
        ("different-rates", ".1 A 2 B .95 B"),
        ("different-rates", "800 A 1e-4 B 2e-4 B 2e-4 D 1e-4 D C"),
        ("same-rate", "A 4 B .25 C"),
        ("same-rate", "A 4 B .001 C"),
        ("series-parallel", "a .5 A 2 B 1.5 C .9 C"),
        ("redundancy", "a .9 6 4 2 A 28 E"),
        ("redundancy", "a .9 6 4 2 A 30 E .8 7 4 1 A .8 7 4 1 D B"),
        ("exponential", "10 a 200 b 120 b 310 b d"),
        ("binomial", "10 6 A D"),
        ("same-rate", "A 200 4 b .001 C"),
        ("spec-limits", f"SF 1 {LINE} 2 E"),
        ("spec-limits", f"{LINE} SF 1 2 E {LINE} SF 1 2 E"),
        ("spec-limits", f"{LINE} SF 1 2 E {LINE} CF 1 2 E"),
        ("spec-limits", "10 .001 .1 0 a 9 11 1000 R/S B"),
        ("spec-limits", "10 .001 .1 2000 a 9 11 1000 R/S C"),
        ("spec-limits", "20 1.5 4 45 a 50 80 5 R/S C"),
        ("spec-limits", "100 .5 2 0 a 5 90 110 R/S 110 STO 6 90 STO 4 5 STO 5 B"),
        ("spec-limits", "100 .5 2 0 a 90 110 5 R/S b"),
        ("binomial", "20 + 30 + 3 A D"),
        ("dependability", "4 2 .1 a b 1/x 2 .1 a b"),
        ("leak-rate", f"{LEAK_TEST} .58 STO 4 E"),
        ("leak-rate", f"{LEAK_TEST} 2.7 STO 3 2.69 STO 4 E"),
        ("leak-rate", f"{LEAK_TEST} E 1e-6 STO 5 A E"),
        ("leak-rate", f"{LEAK_TEST} E .01 STO 5 9e-8 STO 8 E"),
        ("intraclass", study("10 10.2 9.9 / 12 12.1 11.8 / 9 9.2 9.1 9.2 8.9 9")),
        ("intraclass", study("10 10.2 9.9 / 14 / 12.1 11.8 / 9 9.2 9.1")),
        ("blocks", ".1 30 D"),
        ("blocks", ".4 .9 A"),
        ("blocks", "1 .9 A 0 .8 B A"),
        ("blocks", ".9 .8 A .7 x<>y E"),
        ("redundancy", "a .9 .006 .004 1 A C"),
        ("redundancy", "a .9 100 1e-4 2 A .9 100 1e-4 2 D .9 100 0 2 A B"),
        ("redundancy", "a .1 1 0 30 A B"),
    ],
)
def test_a_plausible_result_gets_none(card, keys):
    finding = checked_after(card, keys).finding
    assert (finding.check.verdict, finding.warnings) == ("agrees", [])


# Each of these is true of its sample: the book's own θ on card 8 is 1.8 times the better one.
NEEDED = ("the book's method gives", "the display rounds the")


@pytest.mark.parametrize("name", bundled_keycards())
def test_the_samples_get_no_needless_warning(name):
    card = find_card(name)
    for sample in card.keycard.samples:
        checked = CheckedMachine(card)
        for stop in sample.stops:
            checked.show_outcome()
            checked.machine.enter(read_keys(stop.keys))
            warnings = checked.finding.warnings if checked.finding else []
            assert [each for each in warnings if not each.startswith(NEEDED)] == [], stop.keys
            assert not any("; " in each for each in warnings)


def test_a_chance_far_inside_its_limit_still_names_its_rounding():
    check = checked_after("spec-limits", "100 .5 1 0 a 90 110 5 R/S b").finding.check
    assert check.rounding.startswith("rounded up from 1 - 7.6")


def test_a_step_typed_first_is_also_a_warning_of_the_fuller_answer():
    solution = checked_after("spec-limits", "100 .5 2 0 a 5 90 110 R/S").checker.solve()
    assert "last the step in X" in " ".join(solution.warnings)
