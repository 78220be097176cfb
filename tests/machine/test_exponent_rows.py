"""An exponent begun with the EEX key goes on across lines. Here a bar is the end of a line."""

import json
from decimal import Decimal
from pathlib import Path

import pytest

from rpn_reliability.cards.keycard.reader import bundled_names
from rpn_reliability.cards.library.catalog import find_card
from rpn_reliability.cli.batch import Batch
from rpn_reliability.tui.session import state_file
from tests.support import spawn
from tests.tui.bench import Bench

ROWS = [
    ("23 [EEX] | 6 | [CHS]", "23e-6", "0"),
    ("23 EEX 6 | CHS", "23e-6", "0"),
    ("23 EEX | -6", "23e-6", "0"),
    ("7.2 EEX | CHS | 8", "7.2e-8", "0"),
    ("EEX | 12", "1e12", "0"),
    ("[EEX] | [CHS] | [1] | [2]", "1e-12", "0"),
    ("2 EEX | 6 | CHS | CHS", "2e6", "0"),
    ("23 EEX 6 CHS | 5", "5", "23e-6"),
    ("23 EEX | 6 | CHS | 5", "5", "23e-6"),
    ("23 EEX [6] CHS | [5]", "5", "23e-6"),
    ("7.2 EEX CHS 8 | 5", "5", "7.2e-8"),
    ("1 EEX 3 | 500", "500", "1000"),
    ("1 EEX | 3 | [5]", "5", "1000"),
    ("1 EEX [3] | 5", "5", "1000"),
    ("1 EEX [1] [2] | [3]", "3", "1e12"),
    ("4 EEX | 0 | 5", "5", "4"),
    ("2 EEX 6 | EEX | 3", "1000", "2e6"),
    ("2e-6 | 4", "4", "2e-6"),
    ("2e0 | 4", "4", "2"),
    ("23e6 | CHS", "-23e6", "0"),
    ("2 EEX 3 | 4e5 | CHS", "-4e5", "2000"),
]


def batch_after(lines, card=None):
    batch = Batch(card, 20_000)
    for line in lines:
        batch.press(line)
        batch.warn_of_trouble()
    return batch


def restarted(bench):
    memory, _ = state_file.decode(state_file.encode(bench.workspace.remember(), []))
    again = Bench()
    again.workspace.restore(memory)
    return again


@pytest.mark.parametrize(("rows", "x", "y"), ROWS)
def test_an_exponent_goes_on_until_it_has_its_digits(rows, x, y):
    lines = rows.split(" | ")
    batch, undoing, restarting = batch_after(lines), Bench(), Bench()
    for line in lines:
        undoing.enter(line, "9", ":undo")
        restarting = restarted(restarting.enter(line))
    benches = Bench(*lines), Bench(":instant", *lines), undoing, restarting
    for state in (batch.machine.state, *(bench.workspace.state for bench in benches)):
        assert (state.x, state.y) == (Decimal(x), Decimal(y))
    assert batch.warnings == []


@pytest.mark.parametrize("number", ["500", "1.5", "1e-6"])
def test_a_number_that_can_be_no_exponent_is_a_new_one_with_a_warning(number):
    batch = batch_after(["23 EEX", number])
    assert (batch.machine.state.x, batch.machine.state.y) == (Decimal(number), 23)
    assert batch.warnings == [
        f"EEX got no exponent, so that number is 23, and {number} began another"
    ]


def test_a_table_gives_no_exponent():
    Path("times.csv").write_text("6\n22\n30\n")
    batch = batch_after(["2 EEX", "@times.csv:SUM+"])
    assert batch.machine.state.registers[14] == 58


@pytest.mark.parametrize(
    ("line", "keys", "x"),
    [
        ("23 EEX", "1 2 CHS", "23e-12"),
        ("23 EEX 6", "CHS", "23e-6"),
        ("23 EEX 6 CHS", "5", "5"),
        ("1 EEX 3", "5 0 0", "500"),
        ("2e3", "CHS", "-2000"),
        ("", "2 EEX 6 CHS 3", "2e-63"),
    ],
)
def test_instant_keys_after_a_line(line, keys, x):
    assert Bench(":instant", line).click(*keys.split()).workspace.state.x == Decimal(x)


def test_a_line_goes_on_with_a_clicked_exponent():
    assert Bench().click("2", "EEX").enter("6", "CHS").workspace.state.x == Decimal("2e-6")


def test_the_cross_check_sees_the_same_number():
    rows = ["CLREG", "DSP 6", "1000", "A", "6 EEX", "6", "CHS", "B", "23 EEX", "6", "CHS", "B"]
    done = spawn("--card", "different-rates", "--json", input="\n".join(rows).encode())
    result = json.loads(done.stdout)
    assert (result["display"].strip(), result["warnings"]) == ("0.971416", [])
    assert result["check"]["exact"] == pytest.approx(0.9714164645)
    bench = Bench(":card different-rates")
    for row in rows:
        bench = restarted(bench.enter(row))
    assert "✓" in bench.text


@pytest.mark.parametrize("name", bundled_names())
def test_each_sample_can_be_typed_a_row_at_a_time(name):
    card = find_card(name)
    for sample in card.keycard.samples:
        batch = Batch(card, 1_000_000)
        for stop in sample.stops:
            batch.press(stop.keys)
            assert batch.machine.display.split() == stop.shows.split()


def test_the_row_of_an_exponent_can_be_fixed():
    bench = restarted(Bench("23 EEX", "6", "CHS", "5", "*")).enter(":fix 2 12")
    assert bench.workspace.state.x == Decimal("115e-12")
