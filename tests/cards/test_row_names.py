"""The names of a table's rows, from its entry to the report."""

from pathlib import Path

import pytest

from rpn_reliability.cards.keying import data_line
from rpn_reliability.cards.library.catalog import find_card
from rpn_reliability.cards.pack.shared.tables import DataEntry
from rpn_reliability.cli.batch import Batch
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.reports.report import Box, Chain
from rpn_reliability.reports.writing import write_report
from rpn_reliability.tui.session import state_file
from rpn_reliability.tui.session.solving import checker_of
from tests.reports.test_writing import page
from tests.tui.bench import Bench


@pytest.fixture
def table(monkeypatch):
    """Make a file that stands for these keys, with these names."""
    entries = {}

    def add(file, keys, *names):
        Path(file).write_text("1\n")
        reading = data_line.row_entry(data_line.open_table(Path(file)), Plan(), "A").reading
        entries[file] = DataEntry("rows", lambda _: iter([keys]), reading, [], names)

    monkeypatch.setattr(data_line, "entry_for", lambda card, text, options, name: entries[name])
    return add


def report_of(card, *lines):
    batch = Batch(find_card(card), 100_000)
    for line in lines:
        batch.press(line)
    return batch.report()


def listed(report):
    return [row[1:] for row in report.inputs[-1].rows]


def parts(report):
    return [row[0].partition(", each of")[0] for row in report.tables[-1].rows]


def test_names_stay_with_their_rows_among_typed_parts_and_other_tables(table):
    table("a", "1e-6 B 4e-6 B", "pump", "valve")
    table("b", "2e-6 B 3e-6 B", "fan", "")
    report = report_of("same-rate", "A 1e-6 B @a 5e-6 B", "@b 1000 C")
    assert listed(report) == [
        ["", "1e-6"],
        ["pump", "1e-6"],
        ["valve", "4e-6"],
        ["", "5e-6"],
        ["fan", "2e-6"],
        ["", "3e-6"],
    ]
    in_order = ["part1", "pump", "valve", "part4", "fan", "part6"]
    assert report.diagrams[0].shape == Chain(list(map(Box, in_order)))
    assert parts(report) == ["part4", "valve", "part6", "fan", "part1", "pump"]
    assert dict(report.tables[-2].rows)["single points of failure"].startswith("part1, pump, valve")


@pytest.mark.parametrize(
    ("card", "keys", "line", "ranked"),
    [
        ("series-parallel", "2 B 1e-4 C 2e-4 C", "a 100 A @t", ["x", "y"]),
        ("different-rates", "1e-4 B 2e-4 B", "100 A @t", ["y", "x"]),
        ("redundancy", ".9 1 1 2 A .8 1 1 1 A", "a @t B", ["y", "x"]),
        ("vulnerability", ".01 A 1 2 C .02 A 1 2 C", "a @t D", ["y", "x"]),
        ("vulnerability", ".01 e .02 e", "a @t", ["y", "x"]),
        ("blocks", ".9 A .8 A", ".99 @t", ["y", "x", "block1"]),
    ],
)
def test_each_card_of_parts_names_them(table, card, keys, line, ranked):
    table("t", keys, "x", "y")
    report = report_of(card, line)
    assert parts(report) == ranked
    assert "y" in listed(report)[-1] or listed(report) == [["0.0001 (x), 0.0002 (y)"]]


def test_subjects_are_named(table):
    table("t", "CLREG 1 A 2 A B 7 A 9 A B", "shaft", "pin")
    assert listed(report_of("intraclass", "@t C")) == [["shaft", "1, 2"], ["pin", "7, 9"]]


@pytest.mark.parametrize(
    ("card", "keys", "line"),
    [
        ("same-rate", "1e-6 B 2e-6 B", "A @t A 1e-6 B 2e-6 B 9 C"),
        ("same-rate", "1e-6 B 2e-6 B 3e-6 B", "A @t 9 C"),
        ("blocks", ".9 .8 A CLX .7 .6 A", "@t"),
        ("redundancy", ".9 1 1 2 A .9 1 1 2 A", "a @t .9 1 1 2 D B"),
    ],
)
def test_in_doubt_no_row_is_named(table, card, keys, line):
    table("t", keys, "pump", "valve")
    report = report_of(card, line)
    assert report.diagrams
    assert "pump" not in repr(report._replace(assumptions=()))
    assert "valve" not in repr(report)


def test_a_unit_that_is_taken_out_takes_its_name_along(table):
    table("t", ".9 1 1 2 A .8 1 1 1 A", "pump", "valve")
    assert parts(report_of("redundancy", "a @t .9 1 1 2 D B")) == ["valve"]


def test_parts_of_one_name_are_told_apart(table):
    table("t", "3e-6 B 2e-6 B 1e-6 B", "fan", "fan", "part1")
    report = report_of("same-rate", "A 4e-6 B @t 9 C")
    assert parts(report) == ["part1", "fan (no. 1)", "fan (no. 2)", "part1 (no. 1)"]


def test_the_screen_solves_with_the_names_and_keeps_them_over_a_restart(table):
    table("t", "1e-6 B 2e-6 B", "[red]pump", "valve")
    bench = Bench(":card same-rate", "A @t", "1000 C", ":solve")
    assert "[red]pump" in "".join(line.plain for line in bench.lines(80, 120))
    memory = bench.workspace.remember()
    resumed = Bench()
    resumed.workspace.restore(state_file.decode(state_file.encode(memory, []))[0])
    assert "[red]pump" in "".join(line.plain for line in resumed.enter(":solve").lines(80, 120))


def test_a_name_stays_text(table):
    table("t", "1e-6 B", "<i>a, b)</i>")
    write_report(report_of("same-rate", "A @t 9 C"), Path("r.html"), False)
    assert "i" not in page("r.html").tags
    assert page("r.html").texts.count("<i>a, b)</i>") >= 2


def write_gauge_study():
    rows = [
        f"P{part},{operator},{10 + part + bias + (part * trial * 7 + len(operator)) % 5 / 20}"
        for part in range(1, 5)
        for operator, bias in [("Ann", 0), ("Boris", 0.3)]
        for trial in (1, 2)
    ]
    Path("study.csv").write_text("\n".join(["Part,Operator,Diameter", *rows]))


def test_a_gauge_study_keeps_its_operators_over_a_restart(rpn67):
    write_gauge_study()
    want = rpn67("solve intraclass study.csv --json").json["gauge"]
    bench, resumed = Bench(":card intraclass", "@study.csv", "C"), Bench()
    resumed.workspace.restore(
        state_file.decode(state_file.encode(bench.workspace.remember(), []))[0]
    )
    for each in (bench, resumed):
        gauge = checker_of(each.workspace.calculator).solve().result.gauge
        assert gauge.percent_grr == pytest.approx(want["percent_grr"], rel=1e-12)
        assert gauge.reproducibility == pytest.approx(want["reproducibility"], rel=1e-12)


@pytest.mark.parametrize(
    ("more", "is_said"), [("7 A 8 A", True), ("CLREG 1 A 2 A B 7 A 8 A", False)]
)
def test_scores_typed_by_hand_have_no_operators(more, is_said):
    write_gauge_study()
    solution = checker_of(
        Bench(":card intraclass", "@study.csv", more).workspace.calculator
    ).solve()
    assert solution.result.gauge is None
    assert any("no operator" in each for each in solution.remarks) == is_said
