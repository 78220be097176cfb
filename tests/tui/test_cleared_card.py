"""A card goes with its program."""

import json
from pathlib import Path

import pytest

from rpn_reliability.cards.library.catalog import find_card
from rpn_reliability.cli.batch import Batch
from rpn_reliability.tui import editor
from rpn_reliability.tui.session import state_file
from tests.tui.bench import Bench

SQUARE = "LBL D x^2 RTN RUN"
CLEARINGS = ["PRGM CLPRGM", "PRGM GTO .224" + " DEL" * 224]


@pytest.mark.parametrize("clearing", CLEARINGS, ids=["CLPRGM", "DEL"])
def test_a_new_program_is_free_of_the_old_card(clearing):
    bench = Bench(":card binomial", "50 3 A", f"{clearing} {SQUARE}", ":keep square")
    assert bench.workspace.card is None
    assert not find_card("square").keycard.is_checked
    assert "✓" in bench.enter(":undo", "D").text
    batch = Batch(find_card("binomial"), 1000)
    batch.press(f"{clearing} {SQUARE} 3 D")
    assert (batch.card, batch.checked.finding, batch.machine.state.x) == (None, None, 9)


def test_editing_to_nothing(monkeypatch):
    bench = Bench(":card binomial", ":sample")
    monkeypatch.setattr(editor, "_run_editor", lambda path: Path(path).write_text("# gone\n"))
    editor.Editor(bench.workspace).edit()
    assert bench.workspace.card is None
    assert "went with its program" in bench.text
    assert bench.enter(":undo").workspace.card.name == "binomial"


def test_a_state_saved_with_a_card_and_no_program():
    workspace = Bench(":card binomial").workspace
    saved = json.loads(state_file.encode(workspace.remember(), []))
    saved["machine"]["program"] = []
    workspace.restore(state_file.decode(json.dumps(saved).encode())[0])
    assert workspace.card is None


@pytest.mark.parametrize(
    ("edit", "is_checked"),
    [("GTO .220 PRGM LBL 9 RUN", True), (f"GTO .000 PRGM LBL A RTN {SQUARE}", False)],
)
def test_an_edited_card_keeps_its_check_while_it_solves_a_sample(edit, is_checked):
    bench = Bench(":card binomial", edit, ":keep mine")
    assert find_card("mine").keycard.is_checked == is_checked
    assert ("still checked" if is_checked else "solves no sample") in bench.text
