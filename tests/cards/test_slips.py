"""Each kind of slip withholds the verdict, and says what happened and what to do."""

import pytest

from tests.support import checked_after

LINE = "20 1.5 4 15 a 50 80 5 R/S"
LEAK_TEST = "7.2e-8 STO 8 3600 STO 1 300 STO 2 1.1684 STO 3 2.678 STO 4"
FALLING = "90 A 50 R/S R/S 20 R/S R/S 0 R/S R/S"
RISING = "15 A 35 A 80 A"

SLIPS = {
    "binomial": [
        ("50 3 A D 100 0 D", "100 and 0 were keyed but not used: press A after them"),
        ("50 3 A D 100 0 D .95 E", "100 and 0 were keyed but not used"),
        ("20 1 A .95 D", "0.95 was keyed but not used: press E after it"),
        ("1 2 3 20 1 A D", "1, 2 and 3 were keyed but not used"),
        ("FIX 4 20 1 A D", "DSP was needed"),
        ("20 1 A D 5 A CLX D", "found only 1 number"),
        ("20 1 A D E", "found no new number"),
        ("20 1 A .01 STO 7 C", "found no new number"),
        ("20 1 A B STO 7 B", "STO 7 stored a result"),
        ("50 3 A 95 % E", "E needs 0.95 for 95%, since % is the calculator's key"),
        ("50 3 A D 95 % E", "E needs 0.95 for 95%"),
        ("50 3 A 95 % D", "should be 0.95 for 95%"),
        ("50 3 A 1 % STO 7 B", "STO 7 needs 0.01 for 1%"),
    ],
    "blocks": [
        (".9 .95 .99 A", "0.9 was keyed but not used yet"),
        (".9 .8 .7 .6 .5 A A A A", "0.9 was keyed but not used"),
        (".9 B", "found only 1 number"),
        ("95 % 90 % A", "A needs 0.95 for 95%"),
        (".9 95 % A", "A needs 0.95 for 95%"),
        (".9 .8 A 95 % B", "B needs 0.95 for 95%"),
        (".9 2 D .8 2 D .7 2 D .6 2 D A A A", "the stack holds only four numbers"),
        (".9 .8 A .7 .6 .5 A A A A", "the stack holds only four numbers"),
        (".9 .95 A STO 1 .8 .7 B RCL 1 A", "overwrites registers 1, 2, 3 and 4"),
    ],
    "leak-rate": [
        (f"{LEAK_TEST} E 7200 E E", "7200 was keyed but not used (STO was needed"),
        (f"{LEAK_TEST.replace('300 STO 2', '')} E", "the dwell time was never stored"),
        (f"{LEAK_TEST} A", "the tolerance was never stored"),
        (f"{LEAK_TEST} 1 STO 5 A", "such as .01 for 1%"),
    ],
    "intraclass": [
        ("9 2 5 8 A", "9, 2 and 5 were keyed but not used: press A after each"),
        ("9 2 A 9 A B 6 A 1 A C", "start again with CLREG"),
        ("9 A A B 6 A 1 A C", "A takes a score, but found no new number"),
    ],
    "spec-limits": [
        ("1.5 4 15 a 50 80 5 R/S A", "found only 3 numbers"),
        ("20 1.5 4 15 a 80 50 5 R/S b", "must be below the upper limit"),
        (f"{LINE} A E", "but found Y"),
        (f"{LINE} 95 E R/S", "95 is too large for a number of standard"),
    ],
    "exponential": [
        ("5 2 -1 B 3 C D", "must be 0 or more"),
        ("5 2 1 B 3 C 4 C", "this is time 3"),
    ],
    "hazard-rate": [
        (f"{FALLING} 20 C 50 R/S 90 R/S D E", "50 was typed as gap 2, but the times give 30"),
        ("90 A 50 R/S 20 R/S R/S B", "20 was keyed but not used"),
        ("-5 A B", "must be more than 0"),
        ("a 410 b 24 * b c", "the 24 for b was worked out from the card's last result"),
    ],
    "least-squares": [
        (f"{RISING} 15 D .6667 R/S 35 D .3333 R/S e", "where it is -0.4055"),
        (f"{RISING} 15 D -.4055 R/S e", "only 1 of the 2"),
        (f"{RISING} 15 D -.4055 R/S 15 D", "already has its ln R"),
        (f"{RISING} 16 D", "not one of the times"),
        (f"{RISING} 80 D 0 R/S", "has R = 0"),
        (f"{RISING} .5 C", "not a share"),
        ("15 A -35 A B", "must be 0 or more"),
    ],
    "series-parallel": [
        ("a 500 A 2 B 2e-4 C 1 B 3e-5 C D", "should have 2 parts, but has 1"),
        ("a 500 A 2 B D", "type each missing rate"),
        ("a 500 A 1 B 2e-4 C 3e-5 C", "in no group"),
        ("a 500 A 1 B 2e-4 C 90 A 1 B 3e-5 C", "earlier groups used the old one"),
    ],
    "same-rate": [
        ("A 2e-6 4 B 100 C", "* was needed"),
        ("A 2e-6 4 * B 3e-6 2 * 100 C", "6e-6 was worked out but not used"),
        ("A 2e-6 4 * B 3e-6 * B 100 C", "from the card's last result"),
        ("A 2e-6 B 100 C 1e-6 B 3 D", "press C again"),
        ("A 100 C", "no failure rate"),
    ],
    "different-rates": [
        ("1000 A 5000 B", "if that is an MTBF"),
        ("1000 A .95 D 1e-4 D E", "the card blocks takes reliabilities"),
        ("1000 A 1e-5 D C", "no unit is in series"),
    ],
    "dependability": [
        (".001 .0001 a A", "found only 2 numbers"),
        ("1000 500 10000 a D", "an MTBF"),
    ],
    "redundancy": [("a .9 6 4 2 A .85 7 4 1 B", "press A after them")],
    "vulnerability": [
        ("a .3 A .5 .1 B .01 A 50 90 C D", "A began another"),
        ("a 2 % A 1 50 C D", "A needs 0.02 for 2%"),
        ("a .3 A 1 50 C .01 A D", "component 2 has no costs yet"),
    ],
}

SOUND = {
    "binomial": [
        ("50 3 A D 100 0 D 100 0 A D", "100 trials, 0 failures, 90%"),
        ("15 5 + 1 A 2 3 * D", "20 trials, 1 failure, 90%"),
        ("99 CLX 20 ENTER ENTER 1 A .9 STO B RCL B E", "20 trials, 1 failure, 90%"),
        ("50 3 A 95 % E CLX .95 E", "50 trials, 3 failures, 95%"),
        ("200 2 % A D", "200 trials, 4 failures"),
        ("50 3 A 1 5 % - E", "50 trials, 3 failures, 95%"),
        ("20 1 A .95 D .95 E", "20 trials, 1 failure, 95%"),
        ("20 1 A D E .95 E", "20 trials, 1 failure, 95%"),
        ("1 20 x<>y A .01 STO 7 B", "20 trials, 1 failure, 90%, tolerance 0.01"),
    ],
    "blocks": [
        (".9 .95 .99 A A .8 2 D B", "parallel(series(0.9, 0.95, 0.99), 2 * 0.8)"),
        (".5 .9 .95 A .9 .95 A", "series(0.9, 0.95)"),
        (".9 .8 A 10 % - .5 A", "series(0.648, 0.5)"),
        (".9 ENTER ENTER ENTER A A A A", "series(0.9, 0.9, 0.9, 0.9, 0.9)"),
    ],
    "leak-rate": [(f"{LEAK_TEST} E 7200 E 7200 STO 1 E", "7200 s in the bomb, 300 s dwell")],
    "intraclass": [("9 2 A CLREG 1 A 3 A B 8 A 12 A C", "2 subjects, 4 scores (1 3 | 8 12)")],
    "spec-limits": [
        (f"{LINE} SF 1 CLX E", "z = 0, S = 4, upper limit 80"),
        ("0 .1 1 3 a .3 9 1 R/S SCI B", "Y = 0 + 0.1 X at X = 3"),
    ],
    "hazard-rate": [
        (f"{FALLING} 50 C 20 C 30 R/S 90 50 - R/S E", "3 failure times (20, 50, 90)"),
        ("9.126 A 4 R/S R/S 0 R/S C 5.13 R/S E", "2 failure times (4, 9.126)"),
    ],
    "least-squares": [
        ("35 A 80 A 15 A .6667 C 35 D -1.1 R/S 15 D -.4054 R/S e", "(15, 35, 80)"),
        ("5 A 5 A 9 A 5 D -.41 R/S 5 D 3 1/x LN R/S e", "(5, 5, 9)"),
        ("10 D -.1 R/S 20 D -.25 R/S e", "of your own"),
    ],
    "series-parallel": [("5 a 9 A 2 B 2e-4 C D 3e-5 C D", "1 group, 2 rates (0.0002 3e-5)")],
    "different-rates": [("1000 A 1e-4 B 2e-4 C 2e-4 B", "2 rates (0.0001, 0.0002)")],
    "same-rate": [("A 2e-6 4 * B 7 8 * 24 365 * C", "one unit, time 8760, 1 rate (8e-6)")],
}


def each_of(table):
    return [(card, *case) for card, cases in table.items() for case in cases]


@pytest.mark.parametrize(("card", "keys", "reason"), each_of(SLIPS))
def test_a_slip_withholds_the_verdict(card, keys, reason):
    finding = checked_after(card, keys).finding
    assert finding.check is None
    assert reason in finding.reason


@pytest.mark.parametrize(("card", "keys", "problem"), each_of(SOUND))
def test_sound_keys_and_mended_slips_keep_it(card, keys, problem):
    check = checked_after(card, keys).finding.check
    assert check.verdict in ("agrees", "within tolerance")
    assert problem in check.problem


@pytest.mark.parametrize(
    ("card", "keys", "warning"),
    [
        ("spec-limits", f"{LINE} .95 E R/S", "for 95%, type 1.6449"),
        ("spec-limits", f"{LINE} 8 E", "beyond the upper limit 80"),
        ("spec-limits", f"{LINE} SF 1 8 E R/S", "beyond the lower limit 50"),
        ("exponential", "20 4 150 B 400 C 700 C 900 C E", "cannot be negative"),
        ("exponential", "5 2 100 B 100 C D", "the same time"),
        ("intraclass", "1 A 9 A B 2 A 9 A C", "a negative correlation"),
        ("binomial", "50 2 A .05 E", "5% is very low"),
        ("blocks", "3e-5 .9 B .99 A", "looks like a failure rate"),
        ("dependability", "20 5 10 a b", "if that is an MTBF"),
        ("vulnerability", "a .99 A 5 20 C D", "looks like a reliability"),
        ("least-squares", f"{RISING} 15 D -.4 R/S 35 D -1 R/S e", "typed with few digits"),
    ],
)
def test_a_figure_that_is_possible_but_unlikely_gets_a_warning(card, keys, warning):
    finding = checked_after(card, keys).finding
    assert finding.check.verdict == "agrees"
    assert warning in finding.warnings[0]


@pytest.mark.parametrize(
    ("card", "keys"),
    [
        ("spec-limits", f"{LINE} 2 E"),
        ("exponential", "10 3 120 B 200 C 310 C E"),
        ("intraclass", "1 A 3 A B 8 A 12 A C"),
    ],
)
def test_an_ordinary_result_gets_none(card, keys):
    finding = checked_after(card, keys).finding
    assert (finding.check.verdict, finding.warnings) == ("agrees", [])


@pytest.mark.parametrize(
    ("card", "keys", "says"),
    [
        ("spec-limits", "100 - 0.5 2 10 a", "-100 is not the intercept, because the key - had"),
        ("spec-limits", "GTO 1 R/S 100 - 0.5 2 10 a", "worked out from the card's last result"),
        ("binomial", "5 * 3 + 2 A", "the key * had only one number"),
        ("leak-rate", f"9 - CHS STO 3 {LEAK_TEST.replace('STO 3', 'STO 6')} E", "not the volume"),
        ("different-rates", "1000 A 5e-5 1/x B", "leave that key out"),
        ("same-rate", "A 5e-5 1/x 4 * B 1000 C", "leave that key out"),
        ("different-rates", "1000 A 20000 B", "press 1/x"),
    ],
)
def test_a_sum_that_went_wrong_is_named(card, keys, says):
    assert says in checked_after(card, keys).finding.reason


@pytest.mark.parametrize(
    ("keys", "needed"),
    [
        ("a .02 E", "e"),
        ("d .01 e .02 E", "e"),
        ("a .3 A 1 50 C d .01 e .02 D", "e"),
        ("a .3 A 1 50 C .02 D", "A"),
        ("a d .01 e .3 A 1 50 C .02 D", "A"),
    ],
)
def test_a_lone_chance_is_sent_to_the_key_for_the_work_in_hand(keys, needed):
    assert f"press {needed} after it" in checked_after("vulnerability", keys).finding.reason


def test_a_function_is_not_taken_for_a_design_that_was_never_begun():
    assert "press e (small e)" in checked_after("vulnerability", "d .01 e E").finding.reason
