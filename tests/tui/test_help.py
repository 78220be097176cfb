import pytest

from tests.tui.bench import Bench


@pytest.mark.parametrize(
    ("line", "shown"),
    [
        ("help", "Type the numbers first"),
        ("?", "lists all the keys"),
        ("-h", "Type the numbers first"),
        ("HELP sin", "sine"),
        (":help binomial", "DSP 4 50 3 A .95 E"),
        (":help 4", "Type :card binomial to load it"),
        (":help pass fail", "Binomial reliability limit"),
        (":help mtbf", "6 cards match"),
        (":help cards", "vulnerability"),
        (":help mean", "means of x and y"),
        (":help 0", "key codes"),
        (":help 99", "no help on '99'"),
        (":help Undo", "take back"),
        ("undo", "Did you mean :undo?"),
        ("binomial", "Did you mean :card binomial?"),
    ],
)
def test_asking_changes_nothing(line, shown):
    bench = Bench("2 3")
    before = bench.workspace.remember()
    assert shown in bench.enter(line).text
    assert bench.workspace.remember() == before


@pytest.mark.parametrize("before", ["", "PRGM", ":card", "0 1/x"])
@pytest.mark.parametrize("line", ["quit", "Exit", " QUIT ", ":exit"])
def test_leaving(before, line):
    assert Bench(before, line).workspace.wants_to_quit
