"""Nothing strays in: what another card or its program left behind is no input."""

import json
from pathlib import Path

import pytest

from rpn_reliability.tui.session import state_file
from rpn_reliability.tui.session.solving import checker_of
from tests.tui.bench import Bench

BINOMIAL = (":card binomial", "50 3 A D")
BUT_BOMB_TIME = "7.2e-8 STO 8 300 STO 2 1.1684 STO 3 2.678 STO 4"
LEAK_TEST = (":card leak-rate", f"{BUT_BOMB_TIME} E")


def finding_on(bench):
    return checker_of(bench.workspace.calculator).latest


def restarted(bench, edit=lambda saved: None):
    saved = json.loads(state_file.encode(bench.workspace.remember(), []))
    edit(saved)
    resumed = Bench()
    resumed.workspace.restore(state_file.decode(json.dumps(saved).encode())[0])
    return resumed


@pytest.mark.parametrize(
    ("lines", "reason"),
    [
        ([*BINOMIAL, *LEAK_TEST], "register 1 should hold the bomb time, but holds 50"),
        ([*BINOMIAL, ":card blocks", *LEAK_TEST], "register 1"),
        ([":card blocks", "3600 STO 1", *LEAK_TEST], "which was stored for another card"),
        ([*BINOMIAL, ":card leak-rate", f"{BUT_BOMB_TIME} 2 STO* 1 E"], "register 1"),
        ([*BINOMIAL, ":card leak-rate", f"RCL 1 STO 1 {BUT_BOMB_TIME} E"], "in register 1"),
        ([*BINOMIAL, "P<>S", ":card leak-rate", f"P<>S {BUT_BOMB_TIME} E"], "register 1"),
        ([*BINOMIAL, ":card blocks", "RCL 7 .9 A"], "left in register 7"),
        ([*BINOMIAL, ":card blocks", "7 STO I RCL (i) 2 * .9 A"], "left in register 7"),
        ([*BINOMIAL, ":card different-rates", "A"], "left in the stack"),
        ([*BINOMIAL, "100 *", ":card different-rates", "A"], "left in the stack"),
        ([*BINOMIAL, ":card intraclass", "5 A"], "registers 0, 1, 2"),
    ],
)
def test_a_leftover_gets_no_verdict_and_its_place_is_named(lines, reason):
    assert reason in finding_on(Bench(*lines)).reason


@pytest.mark.parametrize(
    "lines",
    [
        ["3600 STO 1", *LEAK_TEST],
        ["3600 STO 1", ":card blocks", *LEAK_TEST],
        [":card leak-rate", "3600 STO 1", ":card blocks", *LEAK_TEST],
        [":card binomial", "900 3 A", ":card leak-rate", f"{BUT_BOMB_TIME} 900 STO 1 E"],
        [":card blocks", "3600 STO 1", ":card leak-rate", f"RCL 1 STO 1 {BUT_BOMB_TIME} E"],
        [*BINOMIAL, "STO E", ":card blocks", "RCL E .9 A"],
        [*BINOMIAL, "20 1", ":card binomial", "A D"],
        [":card blocks", ".9 .8 A", "20 1", ":card binomial", "A D"],
    ],
)
def test_the_users_own_number_is_an_input(lines):
    finding = finding_on(Bench(*lines))
    assert (finding.check.verdict, finding.warnings) == ("agrees", [])


def test_a_data_file_makes_inputs_of_only_the_registers_that_it_fills():
    Path("one.txt").write_text("# rpn67 registers, format 1\nR1 = 50\n")
    Path("other.txt").write_text("# rpn67 registers, format 1\nR5 = .01\n")
    bench = Bench(*BINOMIAL, ":card leak-rate", ":load other.txt", f"{BUT_BOMB_TIME} E")
    assert "register 1" in finding_on(bench).reason
    bench.enter(":load one.txt", f"{BUT_BOMB_TIME} E")
    assert finding_on(bench).check.verdict == "agrees"


def test_undo_brings_back_who_wrote_a_register():
    bench = Bench(*BINOMIAL, "50 STO 1", ":undo", *LEAK_TEST)
    assert "an earlier program left" in finding_on(bench).reason


def test_a_fix_goes_back_to_who_had_written_a_register():
    bench = restarted(Bench(*BINOMIAL, ":card leak-rate", "50 STO 1")).enter(":fix 1 .01 STO 5")
    assert "an earlier program left" in finding_on(bench.enter(*LEAK_TEST)).reason


def test_a_restart_keeps_who_wrote_a_register():
    assert "register 1" in finding_on(restarted(Bench(*BINOMIAL)).enter(*LEAK_TEST)).reason
    assert "register 1" in finding_on(restarted(Bench(*BINOMIAL, *LEAK_TEST))).reason
    assert finding_on(restarted(Bench("3600 STO 1", ":card blocks")).enter(*LEAK_TEST)).check


def test_in_a_state_that_does_not_say_the_registers_are_its_cards():
    def as_before(*lines):
        return restarted(Bench(*lines), lambda saved: saved.pop("writers"))

    assert "register 1" in finding_on(as_before(*BINOMIAL).enter(*LEAK_TEST)).reason
    assert finding_on(as_before("3600 STO 1").enter(*LEAK_TEST)).check
    assert finding_on(as_before(":card leak-rate", "3600 STO 1").enter(*LEAK_TEST)).check
