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
        ("help", ":help screen"),
        (":help :tape", "show, set, clear or save"),
        (":help LSTX", "key codes"),
        ("flags", "Did you mean :help flags?"),
        ("undo", "Did you mean :undo?"),
        ("binomial", "Did you mean :card binomial?"),
    ],
)
def test_asking_changes_nothing(line, shown):
    bench = Bench("2 3")
    before = bench.workspace.remember()
    assert shown in bench.enter(line).text
    assert bench.workspace.remember() == before


def test_the_screens_words_are_explained_on_one_page():
    text = Bench(":help screen").text
    words = ["LSTX", "Y, Z and T", "Tape MAN", "flags", "PRGM", "R/S", "GSB b", "label", "steps"]
    assert [word for word in words if word not in text] == []
    assert "PgDn" not in text


@pytest.mark.parametrize(
    ("topic", "first"),
    [("tape", "Tape MAN"), ("Flags", "flags"), ("stack", "Stack"), ("label", "Label")],
)
def test_a_word_of_the_screen_leads_to_that_page_and_comes_first(topic, first):
    lines = [line.plain.strip("│ ") for line in Bench(f":help {topic}").lines()]
    assert "The screen" in lines[0]
    assert lines[1].startswith(first)


@pytest.mark.parametrize("before", ["", "PRGM", ":card", "0 1/x"])
@pytest.mark.parametrize("line", ["quit", "Exit", " QUIT ", ":exit"])
def test_leaving(before, line):
    assert Bench(before, line).workspace.requests.wants_to_quit


@pytest.mark.parametrize("topic", ["verdict", "verdicts"])
def test_help_on_verdicts_is_the_page_about_checks(topic):
    assert Bench(f":help {topic}").text == Bench(":help checks").text
