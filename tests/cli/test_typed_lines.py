"""What an Error and an unfinished number do to the keys after them."""

import json
import math

import pytest

from rpn_reliability.cli import output
from tests.support import pressed, spawn
from tests.tui.bench import Bench


def piped(text, *arguments):
    done = spawn(*arguments, "--json", input=text.encode())
    return done.returncode, json.loads(done.stdout)


def test_an_error_stops_a_cards_line_and_its_plain_reason_comes_first(rpn67):
    status, out, err = rpn67("run binomial 3 50 A D")
    assert (status, out.split("\n")[0]) == (1, "Error")
    assert "! no answer: 50 failures cannot come of 3 trials" in out
    assert "✓" not in out
    assert "Not pressed: 'D'" in err
    result = rpn67("run binomial 3 50 A D --json").json
    assert result["error"].startswith("50 failures cannot come of 3 trials")
    assert "SQRT at step" in result["error"]


def test_the_bare_machine_spends_the_next_key_on_an_error(rpn67):
    assert pressed("A 5 3", "LBL A, 0, 1/x")["x"] == "3"
    result = rpn67("keys PRGM LBL A 1/x RUN A 25 --json").json
    assert result["x"] == "5"
    assert "the first key of 25 only cleared the Error" in result["warnings"][0]
    assert rpn67("keys 0 1/x CLX --json").json["warnings"] == []


@pytest.mark.parametrize(
    ("second_line", "status", "display"),
    [("D", 1, "Error"), ("20 1 A D", 1, "0.82"), ("CLX 20 1 A D", 0, "0.82")],
)
def test_an_error_and_the_next_piped_line(second_line, status, display):
    got, result = piped(f"3 50 A\n{second_line}\n", "--card", "binomial")
    assert (got, result["display"].strip()) == (status, display)


@pytest.mark.parametrize(
    ("lines", "x", "y"),
    [(["5 CHS", "3"], 3, -5), (["3.3e-9", "CHS"], -3.3e-9, 0), (["2e-6", "4"], 4, 2e-6)],
)
def test_the_end_of_a_line_ends_a_number(lines, x, y):
    _, result = piped("\n".join(lines))
    state = Bench(*lines).workspace.state
    assert (float(result["x"]), float(result["y"]), result["warnings"]) == (x, y, [])
    assert (float(state.x), float(state.y)) == (x, y)


def test_clicks_and_the_library_go_on_with_a_number():
    assert Bench().click("5", "CHS", "3").workspace.state.x == -53
    assert pressed("5 CHS 3")["x"] == "-53"


@pytest.mark.parametrize(
    ("keys", "says"),
    [
        ("5 CHS 3", "giving -53"),
        ("2 EEX 6 CHS 3", "giving 2e-63"),
        ("3.3e-9 CHS", "giving 3300000000"),
        ("2 EEX 500", "went into the exponent, giving 2"),
        ("2 EEX 1.5", "went into the exponent, giving 2e15"),
        ("7.2 EEX CHS 8", None),
        ("7.2 EEX 8 CHS ENTER 3", None),
        ("5 ENTER CHS 3", None),
        ("[1][0] CHS", None),
    ],
)
def test_numbers_that_come_out_otherwise_than_they_read(rpn67, keys, says):
    warnings = rpn67(f"keys {keys} --json").json["warnings"]
    assert [says in each for each in warnings] == ([True] if says else [])
    assert ("giving" in Bench(keys).text) == bool(says)


def test_a_label_in_the_wrong_case(rpn67):
    assert "a and A are different keys" in rpn67("run binomial 20 1 a d").err
    assert "has only a, b and e" in rpn67("run least-squares a 5 b 9 b c").err


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ("run 4 1000 0 A D", "it is 0.9977000638"),
        ("run 4 50 3 A 100 0 D", "were keyed but not used"),
        ("keys 12345678901", "only ten digits count"),
        ("cards", None),
        ("show 4", None),
        ("replay 4", None),
        ("transcribe binomial", None),
        ("solve life --example", None),
    ],
)
def test_every_command_lists_its_warnings(rpn67, line, says):
    warnings = rpn67(f"{line} --json").json["warnings"]
    assert [says in each for each in warnings] == ([True] if says else [])


def test_json_never_holds_infinity(capsys):
    output.print_json({"a": [math.inf, 1.5], "b": math.nan})
    result = json.loads(capsys.readouterr().out, parse_constant=pytest.fail)
    assert (result["a"], result["b"], len(result["warnings"])) == ([None, 1.5], None, 1)
