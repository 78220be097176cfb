"""What a newcomer sees of each bundled card on a terminal of 80 by 24."""

import re

import pytest

from rpn_reliability.cards.library.catalog import bundled_keycards
from rpn_reliability.machine.display import compact, written
from rpn_reliability.tui.completion import hint
from rpn_reliability.tui.view.frame import Frame, View
from tests.tui.bench import Bench

each_card = pytest.mark.parametrize("name", bundled_keycards())


@each_card
def test_the_instructions_example_and_legends_are_whole_after_loading(name):
    keycard, bench = bundled_keycards()[name], Bench(f":card {name}")
    example = keycard.example
    wanted, text = [keycard.instructions[0], *example, *keycard.legends.values()], bench.text
    assert [part for part in wanted if part not in text] == []
    assert example.keys in [line.plain.strip("│ ") for line in bench.lines()]
    text = bench.scroll(10).text_at(80, 40)
    steps = [step.replace("rpn67 solve", ":solve") for step in keycard.instructions]
    assert [step for step in steps if step not in text] == []


@each_card
def test_the_instructions_name_every_key(name):
    keycard = bundled_keycards()[name]
    text = " ".join(keycard.instructions).replace("Press a ", "press a ")
    patterns = {key: r"press a\b" if key == "a" else rf"\b{key}\b" for key in keycard.legends}
    assert [key for key, pattern in patterns.items() if not re.search(pattern, text)] == []


@each_card
@pytest.mark.parametrize("before", ["", "7 STO 0 STO 1 STO 2 STO 4 STO 7 8 9 SF 1"])
def test_the_example_shows_what_it_says_and_can_be_repeated(name, before):
    example, bench = bundled_keycards()[name].example, Bench(before, f":card {name}")
    for _ in range(2):
        text = bench.enter(example.keys).text
        assert compact(bench.workspace.machine.display) == example.shows
        assert re.search(f"✓ [^✓]* {re.escape(written(example.shows))}( agrees|, rounded)", text)


@each_card
def test_every_hint_fits_the_hint_line(name):
    bench = Bench(f":card {name}")
    for key, words in bundled_keycards()[name].hints.items():
        view = View(bench.workspace, hint=hint(key, bench.workspace))
        assert f"{key}: {words}" in Frame(view, 80, 23).lines()[-1].plain
