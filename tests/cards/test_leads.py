"""Advice that can be followed, and tables that end on a figure with a name."""

from pathlib import Path

import pytest

from tests.tui.bench import Bench


@pytest.mark.parametrize(
    ("lines", "fix"),
    [
        (".9 .8 A | 95 B | .95 B", "2 .95 B"),
        (".9 .8 A | 95 | B | .7 A", "2 .95"),
        ("95 | .9 B | .8 A", "1 .95"),
        (".9 | 2.5 C | .8 A", "2 2 C"),
    ],
)
def test_after_an_error_on_blocks_the_line_to_fix_has_the_refused_figure(lines, fix):
    bench = Bench(":card blocks", *lines.split("|"))
    assert f"typed in line {fix[0]}. Type :fix {fix[0]} to change it" in bench.text
    assert "agrees: exact" in bench.enter(f":fix {fix}").text


def test_blocks_says_how_to_type_a_per_cent():
    assert "(for 95%, type 0.95)" in Bench(":card blocks", ".9 95 B").text


@pytest.mark.parametrize(
    ("card", "line", "advice"),
    [
        ("blocks", "@m.csv:B", "go to the card same-rate or series-parallel"),
        ("different-rates", "1000 A @m.csv:B", "a table of MTBFs, use the card same-rate"),
        ("different-rates", "1000 A @m.csv:D", "a table of MTBFs, use the card series-parallel"),
        ("series-parallel", "a 1000 A 2 B @m.csv:C", "write @FILE with no key"),
        ("same-rate", "A @m.csv:B 1000 C", "write @FILE with no key"),
    ],
)
def test_a_table_of_mtbfs_is_sent_where_it_can_be_read(rpn67, card, line, advice):
    Path("m.csv").write_text("part,MTBF\npump,5000\nfan,12000\n")
    assert advice in Bench(f":card {card}", line).text_at(120, 40)


@pytest.mark.parametrize(
    ("card", "times", "life"),
    [
        ("hazard-rate", "200 70 330", 200),
        ("hazard-rate", "200 200 500", 300),
        ("least-squares", "70 200 330 560 1100", 353.7034),
    ],
)
def test_a_table_of_times_ends_on_the_mean_life(rpn67, card, times, life):
    Path("t.csv").write_text("\n".join(["hours", *times.split()]))
    bench = Bench(f":card {card}", "@t.csv")
    assert float(bench.workspace.state.x) == pytest.approx(life)
    assert bench.text.count("✓ mean life") == 1
