"""A program with no check at all says so."""

from pathlib import Path

import pytest

from tests.tui.bench import Bench


@pytest.fixture(autouse=True)
def listing(private_folder):
    Path("mine.txt").write_text("LBL A\n1/x\nRTN\n")


def test_run_says_so_under_the_display(rpn67):
    outcome = rpn67("run mine.txt 4 A")
    line = outcome.err
    assert (outcome.status, outcome.out) == (0, "0.25\n")
    assert "not checked" in line
    assert "--audit" in line
    assert "--audit" not in rpn67("run mine.txt 4 A --audit").err


def test_it_is_no_warning_in_the_json(rpn67):
    answer = rpn67("run mine.txt 4 A --json").json
    assert (answer["check"], answer["warnings"]) == (None, [])
    assert "not checked" in answer["no_verdict"]


def test_nothing_is_said_until_the_program_has_run(rpn67):
    assert rpn67("run mine.txt 4 5 +") == (0, "9.00\n", "")


def test_keys_says_nothing(rpn67):
    assert rpn67("keys PRGM LBL A 1/x RTN RUN 4 A").out == "0.25\n"
    assert rpn67("keys 4 A --json").json["no_verdict"] is None


@pytest.mark.parametrize("program", [":load mine.txt", "PRGM LBL A 1/x RTN RUN"])
def test_the_screen_says_so_after_a_card_key(program):
    bench = Bench(program)
    assert "is not checked" not in bench.text
    assert "is not checked; type :audit" in bench.enter("4 A").text
    assert "is not checked" not in bench.enter("5 A").text
    assert "(not checked)" in bench.text


def test_the_screen_says_nothing_without_a_program():
    assert "not checked" not in Bench("4 A").text
