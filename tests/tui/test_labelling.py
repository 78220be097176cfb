"""The labels that `:keep` asks for."""

from pathlib import Path

import pytest

from rpn_reliability.cards.library.catalog import find_card
from rpn_reliability.cards.library.own_folder import cards_folder
from rpn_reliability.tui.session.state_file import decode, encode
from tests.terminal import Terminal
from tests.tui.bench import Bench

KEYED = "PRGM LBL A x^2 PI * RTN LBL C 2 * RTN LBL b 3 * RTN LBL 1 RTN RUN"
CHECK = '[checks.A]\ninputs = ["r"]\nexact = "pi * r^2"\n'


@pytest.fixture
def bench():
    return Bench(KEYED, ":keep circle")


def test_each_key_of_the_program_is_asked_about_once(bench):
    assert "Label the key A?" in bench.text
    assert "Label the key C?" in bench.enter("r -> area").text
    assert "Label the key b?" in bench.enter("").text
    assert "Label the key" not in bench.enter("triple").text
    legends = {"A": "r → area", "b": "triple"}
    assert find_card("circle").legends == legends
    assert decode(encode(bench.workspace.remember(), []))[0].card.legends == legends
    assert "r → area" in bench.enter("3 A").text
    assert "28.27" in bench.text
    assert "Label the key C?" in bench.enter(":keep").text
    assert sorted(path.name for path in cards_folder().iterdir()) == ["circle.toml", "circle.txt"]


@pytest.mark.parametrize(("line", "x"), [("3 C", 6), ("7", 7), ("[7]", 7), ("3 Cc", 0), ("CLX", 0)])
def test_keys_are_no_label(bench, line, x):
    assert "was taken for keys, and A has no label" in bench.enter(line).text
    assert (bench.workspace.state.x, bench.workspace.labelling.key) == (x, None)
    assert find_card("circle").legends == {}


def test_a_command_is_carried_out(bench):
    assert "The calculator is empty" in bench.enter(":reset").text
    assert bench.workspace.labelling.key is None


def test_a_label_may_be_the_name_of_a_key(bench):
    assert "The key of that name was not pressed" in bench.enter("mean").text
    bench.enter('"2 *"', '[bold]"x\\')
    assert find_card("circle").legends == {"A": "mean", "C": "2 *", "b": '[bold]"x\\'}


def test_a_paste_is_not_caught():
    bench = Bench()
    for line in (KEYED, ":keep circle", "pi", "C"):
        bench.line_runner.submit(line, pasted=True)
    while bench.line_runner.busy:
        bench.line_runner.work()
    assert "6.28" in bench.text
    assert find_card("circle").legends == {}


@pytest.mark.parametrize(
    "legends", ['[Legends] # mine\nC = "twice"\n\n# a note\n', 'legends = { C = "twice" }\n', ""]
)
def test_a_keycard_keeps_its_words_and_its_problem(legends):
    Path("mine.txt").write_text("# key C: twice\nLBL A\nx^2\nPI\n*\nRTN\nLBL C\n2\n*\nRTN\n")
    Path("mine.toml").write_text(f"# by me\n{legends}{CHECK}")
    bench = Bench(":load mine.txt", "3 A", ":keep circle", "area")
    assert "28.27 agrees" in bench.text
    kept = find_card("circle")
    assert kept.legends == {"A": "area", "C": "twice"}
    assert kept.keycard.text.startswith("# by me")


def test_a_check_that_the_kept_card_had_is_taken_up():
    cards_folder().mkdir(parents=True)
    (cards_folder() / "circle.toml").write_text(CHECK)
    assert "28.27 agrees" in Bench(KEYED, ":keep! circle", "area", "3 A").text


def test_a_card_that_has_gone_ends_the_questions(bench):
    (cards_folder() / "circle.toml").unlink()
    assert "no such file" in bench.enter("area").text
    assert bench.workspace.labelling.key is None


def test_the_prompt_asks_even_with_instant_keys_and_esc_ends_it():
    with Terminal() as terminal:
        terminal.enter(KEYED)
        terminal.enter(":instant on", "instant ›")
        terminal.enter(":keep circle", "label for A ›")
        terminal.enter("area", "label for C ›", "A is now labelled 'area'")
        terminal.send("\x1b")
        terminal.wait_for("No more labels", "instant ›", "area")
