"""What release 1.0 stored must open, and what it offered must work, in every later release."""

import inspect
import json

import rpn_reliability
from rpn_reliability import models
from rpn_reliability.tui.session import journal_format, state_file
from tests.support import DATA
from tests.tui.bench import Bench

STORED = DATA / "stored"
PARAMETERS = {
    "intraclass": "groups confidence",
    "spec_limits": "intercept slope sd lower upper start stop step confidence",
    "life": "failures survivors confidence truncated_at",
    "binomial": "trials failures reliability confidence",
    "leak_rate": "measured bomb_time dwell_time volume pressure gas_factor",
    "system": "structure components missions mission_time target progress",
    "Part": "reliability unreliability failure_rate",
    "component_chain": "failure_rates levels repair_rates start",
    "listed_chain": "transitions levels start",
    "markov": "chain failed progress",
    "allocate": "units budget method seed components_only progress",
    "Unit": "name parent reliability price cost_base",
    "vulnerability": "components functions parameters dependencies",
    "Component": "failure_probability cost",
    "Function": "cost needs",
    "Dependency": "failed causes probability",
}


def test_the_public_names_and_their_parameters():
    assert {"Calculator", "InputError", "StepLimitError"} <= set(rpn_reliability.__all__)
    for name, parameters in PARAMETERS.items():
        wanted = parameters.split()
        assert list(inspect.signature(getattr(models, name)).parameters)[: len(wanted)] == wanted


def test_saved_state_of_format_1_carries_on_where_it_left_off():
    memory, history = state_file.decode((STORED / "state.json").read_bytes())
    bench = Bench()
    bench.workspace.restore(memory)
    assert (history, memory.printer_mode, memory.breakpoints) == (["20 1 A"], "NORM", {200})
    assert [line.text for line in memory.tape] == ["          20.00  ENT↑", "           1.00  GSBA"]
    assert "lower limit 0.78 agrees" in bench.click("5", "E").text


def test_a_listing_keycard_and_data_file_of_format_1(rpn67):
    assert rpn67("replay", STORED / "sum.toml", "--json").json["passed"] == 1
    registers = rpn67("keys", "--data", STORED / "registers.txt", "--json").json["registers"]
    assert registers == {"3": "1.5"}


def test_the_journal_is_saved_in_the_words_of_format_1():
    saved = json.loads((STORED / "state.json").read_text("utf-8"))
    memory, history = state_file.decode((STORED / "state.json").read_bytes())
    assert json.loads(state_file.encode(memory, history))["journal"] == saved["journal"]
    others = [["data", *["1.5"] * 26], ["moved"], ["entered"], ["start", "R/S"], ["lost", "why"]]
    for texts in (*others, ["stop", "Error", "SCI", "3"]):
        assert journal_format.write_event(journal_format.read_event(texts)) == texts


def test_a_state_of_release_1_2_resumes_with_its_verdict_and_its_inputs():
    bench = Bench()
    bench.workspace.restore(state_file.decode((STORED / "leak-rate-1.2.0.json").read_bytes())[0])
    assert "✓ leak rate 8.082e-7 agrees" in bench.text
    assert "✓ leak rate" in bench.enter(":card leak-rate", "8e-8 STO 8 E").text
