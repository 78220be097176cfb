import shutil
from pathlib import Path

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from rpn_reliability.cards.library.catalog import bundled_keycards
from rpn_reliability.machine.instructions import BY_CODE
from rpn_reliability.machine.keyboard import keypad
from rpn_reliability.machine.keyboard.keys import GoToStep
from rpn_reliability.tui.session import calculator, history, state_file
from rpn_reliability.tui.view import seven_segments
from tests.support import DATA, ROOT
from tests.sweeps import sampled
from tests.tui.bench import Bench, as_saved


@pytest.mark.parametrize("name", bundled_keycards())
@pytest.mark.slow
def test_every_sample_can_be_walked(name):
    for number, sample in enumerate(bundled_keycards()[name].samples, 1):
        bench = Bench("9 STO 1 RAD", f":card {name}", f":sample {number}")
        for stop in sample.stops:
            text = bench.enter("").text
            assert f"{stop.name}: {stop.shows}" in text
            assert "differs" not in text
            assert "no verdict" not in text
        assert "That ends the sample" in text


@pytest.mark.parametrize(
    ("lines", "shown"),
    [
        (["0 1/x 5 +"], "Not pressed: '5 +'"),
        (["0 1/x", "12"], "X 12."),
        (["0 1/x", "SIN"], "SIN only cleared the Error"),
        (["12345678901"], "use 1.23456789e10"),
        ([":crad"], "nearest: :card"),
        ([":help x<>y"], "HP-67 35 52"),
        ([":card 4", ":help D"], "exact lower limit of reliability at 90%"),
        ([":card 4", "PRGM 1 RUN 20 1 A B"], "no verdict: the program was edited"),
        (
            [":card 4", "20 1 A", ":break 130", "B", ":break clear", "R/S"],
            "0.82, rounded up from 0.819",
        ),
        ([":card 4", ":break A", "20 1 A"], "Breakpoint at step 001"),
        (["5 STO 1", ":card 1", "3 A"], "CLREG must come first"),
        (["PRGM", "1", "0"], "Inserted 002 0"),
        ([":card 4", "GTO .005 MERGE", ":card 7"], "Loaded hazard-rate, 179 steps"),
        (["7 STO 2", ":wdata d.txt", "CLREG", ":load d.txt"], "2 7.00"),
        (["7 STO 2", ":reset", ":undo"], "2 7.00"),
    ],
)
def test_what_a_line_leads_to(lines, shown):
    assert shown in Bench(*lines).text


def test_a_listing_with_a_cards_labels_is_checked():
    right = (ROOT / "programs/spec-limits.txt").read_text()
    Path("wrong.txt").write_text(right.replace("LBL 2\n", "LBL 2\n2\n"))
    text = Bench(":card 2", ":listing wrong.txt", "GTO 2 R/S CLX").text
    assert "z for 95% 21.64 differs" in text


def test_a_users_listing_with_its_keycard_works_like_a_bundled_card():
    for name in ("sum.txt", "sum.toml"):
        shutil.copy(DATA / "stored" / name, ".")
    bench = Bench(":load sum.txt", ":sample", "")
    assert all(part in bench.text for part in ("n → sum", "as in the sample"))
    assert "4.0000 terms left" in bench.enter(":break 4", "4 A").text


def test_a_bad_file_leaves_the_calculator_as_it_was():
    Path("bad.txt").write_text("LBL A\noops")
    bench = Bench(":card 4", "20 1 A")
    before = bench.workspace.remember()
    assert "bad.txt: line 2" in bench.enter(":load bad.txt").text
    assert bench.workspace.remember() == before


def test_saving_asks_before_it_overwrites():
    bench = Bench(":tape NORM", "2 3 + PRTX", ":tape tape.txt")
    assert Path("tape.txt").read_text("utf-8").split() == [
        "2.00",
        "ENT↑",
        "3.00",
        "+",
        "5.00",
        "***",
    ]
    assert "use :save!" in bench.enter(":card 4", ":save tape.txt").text
    bench.enter(":save! tape.txt hp97")
    assert "*LBLA" in Path("tape.txt").read_text()


def test_undo_and_the_journal_are_bounded(monkeypatch):
    monkeypatch.setattr(calculator, "MOST_EVENTS", 100)
    bench = Bench(":card 1", *["1 A"] * (history.UNDO_LINES + 20))
    assert len(bench.workspace.calculator.journal) <= 105
    assert "too many keys" in bench.text
    assert len(list(iter(bench.workspace.history.undo, None))) == history.UNDO_LINES


def test_markup_and_escapes_are_shown_as_text():
    Path("x.txt").write_text("# title: [red]a\x1b[2J\n# key A: [/b]\nLBL A # [/c]\x07")
    text = Bench(":load x.txt").text
    assert all(part in text for part in (r"[red]a\x1b[2J", "[/b]", r"[/c]\x07"))


LINES = [":card", ":card 2", ":card 13", ":help", ":list", ":regs", ":tape", ":show", ":sample", ""]
LINES += [":undo", ":redo", ":break", ":tape TRACE", ":reset", "PRGM", "RUN", "DEL", "CLPRGM", "A"]
LINES += ["SST", "R/S", "0 1/x", "-1.5 EEX", "PRREG", "MERGE", "GTO .224", "PAUSE", "oops", "EEX"]
LINES += [":new", ":fix 1 7", ":fix 2 PRGM", ":drop 1"]


@settings(max_examples=sampled(150))
@given(st.lists(st.sampled_from(LINES), max_size=12), st.integers(8, 200), st.integers(1, 60))
@example([":show"], 8, 1)
def test_any_lines_fit_any_terminal_and_are_saved_whole(lines, columns, rows):
    bench = Bench(*lines)
    frame = bench.lines(columns, rows)
    assert len(frame) <= rows
    assert {line.cell_len for line in frame} == {columns}
    memory = bench.workspace.remember()
    assert as_saved(state_file.decode(state_file.encode(memory, []))[0]) == as_saved(memory)


def test_the_display_has_fifteen_cells_and_the_point_has_its_own():
    rows = seven_segments.draw("-1.E".ljust(15), ascii_only=True)
    assert [row.rstrip() for row in rows] == ["             _", " _    |     |_", "      |  .  |_"]
    assert len(rows[0]) == 15 * 4 - 1


def clicked(*caps):
    key, waiting = None, ()
    for cap in caps:
        key, waiting = keypad.after_click(waiting, cap)
    return key


def test_every_instruction_can_be_clicked():
    for each in BY_CODE.values():
        assert clicked(*(keypad.CAPS.get(c, c[1]) for c in each.hp67_keys.split())) is each
    assert clicked("GTO", ".", "0", "1", "2") == GoToStep(12)
    assert clicked("f", "g", "9").name == "x^2"


def fields_of(workspace):
    return {
        name: (part, dict(vars(part))) for name, part in vars(workspace).items() if name != "check"
    }


@pytest.mark.parametrize("line", [":card", ":help", ":list", "20 1 A D"])
def test_drawing_changes_nothing(line):
    bench = Bench(":card 4", line)
    workspace = bench.workspace
    workspace.pages.scroll = 5000
    before = workspace.remember(), list(workspace.notes.latest), fields_of(workspace)
    for size in ((80, 23), (140, 44), (30, 8)):
        bench.lines(*size)
    assert (workspace.remember(), list(workspace.notes.latest), fields_of(workspace)) == before
