"""The instructions that stay in view, with the next step and the numbers so far."""

import re
from pathlib import Path

import pytest

from rpn_reliability.cards.library.catalog import bundled_keycards
from rpn_reliability.tui.commands.cards import swap_instructions
from tests.support import ROOT
from tests.tui.bench import Bench

# Each card's instructions followed from top to bottom. A line is the step's number and its keys.
WALKS = {
    "intraclass": "2 1 A; 2 2 A; 3 B; 2 5 A 7 A; 3 B; 4 C; 5 R/S",
    "spec-limits": "1 20 1.5 4 22 a; 2 50 80 5 R/S; 3 b; 3 D; 4 GTO 2 R/S; 4 E; 4 R/S",
    "exponential": "1 10 a; 2 200 b; 2 120 b; 2 310 b; 3 E; 3 d",
    "binomial": "1 50 3 A; 2 .95 E; 2 D",
    "series-parallel": "1 a; 2 1000 A; 3 2 B; 4 2e-4 C; 4 2e-4 C; 3 1 B; 4 1e-5 C; 5 D",
    "leak-rate": "1 7e-8 STO 8; 2 3600 STO 1; 2 300 STO 2; 3 1.2 STO 3; 3 2.678 STO 4; 4 E",
    "hazard-rate": "1 a; 2 9 b; 2 4 b; 3 c; 3 D",
    "least-squares": "1 a; 2 200 b; 2 70 b; 2 330 b; 3 e",
    "same-rate": "2 2e-6 4 b; 2 1e-5 B; 3 1000 C; 3 R/S; 4 2 D; 4 R/S; 5 2 E",
    "different-rates": "1 1000 A; 2 2e-5 B; 2 5e-5 B; 2 C",
    "blocks": "1 .97 .92 B; 2 .995 A",
    "dependability": "1 1e-3 1e-3 1e-4 a; 2 b; 3 D; 3 R/S; 4 E; 4 R/S",
    "redundancy": "1 a; 2 .9 6 4 2 A; 2 .85 7 4 1 A; 4 B; 6 90 E",
    "vulnerability": "1 a; 1 .3 A; 2 .5 .01 B; 3 1 50 C; 4 .01 A; 3 50 90 C; 4 D; 5 d; 5 .1 e",
}


def marked(bench, *size):
    text, steps = bench.text_at(*size) if size else bench.text, bench.workspace.card.keycard
    return [n for n, step in enumerate(steps.instructions, 1) if f"▶ {step[:45]}" in text]


@pytest.mark.parametrize("size", [(80, 23), (120, 39)])
@pytest.mark.parametrize("name", bundled_keycards())
@pytest.mark.slow
def test_the_step_that_names_the_next_key_is_marked(name, size):
    bench, instructions = Bench(f":card {name}"), bundled_keycards()[name].instructions
    legends = bundled_keycards()[name].legends
    for line in WALKS[name].split("; "):
        step, keys = int(line[0]), line[2:]
        key = re.findall(r"STO \d|R/S|\b[A-Ea-e]\b", keys)[-1]
        assert (
            re.search(rf"\b{key}\b", instructions[step - 1]) or "Repeat" in instructions[step - 1]
        )
        steps = marked(bench, *size)
        assert step in steps, line
        assert len(steps) < len(instructions)
        text = bench.text_at(*size)
        assert instructions[step - 1].replace("rpn67 solve", ":solve") in text
        assert "━" in text or "┃" in text
        assert all(word in text for word in " ".join(legends.values()).split())
        bench.enter(keys)
    assert ("─[0.995]─" if name == "blocks" else "Entered: ") in bench.text
    assert "agrees" in bench.text


@pytest.mark.parametrize("name", bundled_keycards())
def test_the_instructions_stay_and_drawing_changes_nothing(name):
    keycard = bundled_keycards()[name]
    bench = Bench(f":card {name}", keycard.example.keys)
    before = bench.workspace.remember(), bench.workspace.pages.scroll
    text = bench.text_at(120, 39)
    assert all(step[:40] in text for step in keycard.instructions)
    assert "Tape" not in bench.text + "".join(line.plain for line in bench.lines(140, 44))
    assert (bench.workspace.remember(), bench.workspace.pages.scroll) == before


@pytest.mark.parametrize(
    ("lines", "steps", "shown"),
    [
        (["7 STO 1", ":card 1"], [1], "Example:"),
        ([":card 4", "50 3"], [1], "Waiting for a key: 50, 3"),
        ([":card 4", "50 3 A", "9 1 A", ":undo"], [2], "Entered: trials 50, failures 3"),
        ([":card 3", "10 3 120 B", "5 STO 1"], [1], "register 1 was changed"),
        ([":card 1", "4 A", "9 2 A"], [2, 3], "Entered: 2 new scores (4, 2)"),
        ([":card 9", "A 3e-6 10 b 2e-5 B"], [2, 3], "2 failure rates (3e-6 × 10, 2e-5)"),
        (
            [":card 3", "20 a", " ".join(f"{n} b" for n in range(9, 0, -1))],
            [2, 3],
            "9 failure times (..., 8, 7, 6, 5, 4, 3, 2, 1)",
        ),
        (
            [":card 8", " ".join(f"{n} b" for n in range(1, 31))],
            [2, 3],
            "Entered: 30 failure times (..., 23, 24, 25, 26, 27, 28, 29, 30)",
        ),
    ],
)
def test_the_guide_follows_undo_slips_and_long_lists(lines, steps, shown):
    bench = Bench(*lines)
    assert marked(bench) == steps
    assert shown in bench.text


@pytest.mark.parametrize("line", ["PRGM", "PRGM 1 RUN", "GTO D SST", ":break 5", ":audit"])
def test_work_on_the_program_brings_up_the_listing(line):
    bench = Bench(":card 4", "50 3 A")
    assert "Program" not in bench.text
    assert "Program ─" in bench.enter(line).text
    swap_instructions(bench.workspace)
    assert "Type the number of trials" in bench.text
    swap_instructions(bench.workspace)
    assert "Program ─" in bench.text


def test_f6_changes_between_the_instructions_and_the_panels():
    bench = Bench(":card 4", "50 3 A")
    swap_instructions(bench.workspace)
    assert "Registers ─" in bench.enter("D").text
    swap_instructions(bench.workspace)
    assert marked(bench) == [2]


def test_a_spare_line_shows_the_stack():
    assert "Stack: T 0.00 Z 0.00 Y 50.00 X 3." in Bench(":card 4", "50 3").text


def test_the_tape_comes_with_its_first_line():
    for bench in (Bench("2 3 +"), Bench(":card 4", "50 3 A")):
        assert "Tape" not in bench.text
        assert re.search(r"Tape MAN.* \*\*\*", bench.enter("PRTX").text)
    assert marked(bench) == [2]


def test_a_short_window_shows_the_next_step_and_scrolls_both_ways():
    bench = Bench(":card 14", "a .3 A 1 50 C d")
    assert marked(bench, 80, 15) == [5]
    first, *_, last = bundled_keycards()["vulnerability"].instructions
    for lines, step in ((20, first), (20, last), (-20, first), (-20, last)):
        assert step in bench.scroll(lines, 80, 15).text_at(80, 15)
    assert (marked(bench, 80, 15), bench.workspace.pages.scroll) == ([5], 0)


@pytest.mark.parametrize("twin", ["", 'twin = "binomial"'])
def test_instructions_of_ones_own_are_shown_unmarked(twin):
    Path("mine.txt").write_text((ROOT / "programs" / "binomial.txt").read_text("utf-8"), "utf-8")
    Path("mine.toml").write_text(f'{twin}\ninstructions = ["Read [bold]this.", "Then press A."]')
    bench = Bench(":card mine.toml", "50 3 A")
    assert "· Read [bold]this. · Then press A." in bench.text
    assert ("▶" in bench.text, "Entered" in bench.text) == (False, bool(twin))


@pytest.mark.parametrize("columns", [10, 40, 67, 80, 120])
def test_the_frame_keeps_its_shape_at_any_size(columns):
    bench = Bench(":card 14", ":tape NORM", "a .3 A 1 50 C .01 A 7")
    for rows in range(3, 46, 2):
        lines = bench.lines(columns, rows)
        assert len(lines) <= rows
        assert {line.cell_len for line in lines} == {columns}
