"""Cards that lie in the user's folder."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from rpn_reliability.cards.library.catalog import bundled_keycards, find_card, own_cards
from rpn_reliability.cards.library.own_folder import cards_folder
from rpn_reliability.cli.options import complete_card
from rpn_reliability.formats.reading import read_program
from tests.support import DATA

DOUBLE, TRIPLE = "LBL A\n2\n*\nRTN\n", "LBL A\n3\n*\nRTN\n"
KEYCARD = """title = "Twice [bold]over"
keywords = ["gearbox"]
[[samples]]
stops = [{ keys = "4 A", shows = "8.00" }]
"""


def put(name, text):
    cards_folder().mkdir(parents=True, exist_ok=True)
    (cards_folder() / name).write_text(text, "utf-8")


@pytest.fixture
def twice():
    put("twice.txt", DOUBLE)
    put("twice.toml", KEYCARD)
    put("torn.toml", "title = ")
    put("torn.txt", DOUBLE)


def test_the_folder_is_private_to_the_test(tmp_path):
    assert cards_folder() == tmp_path / "home" / "cards"


def test_the_folder_is_the_platforms_own_by_default(monkeypatch):
    monkeypatch.delenv("RPN67_HOME")
    monkeypatch.setattr("platformdirs.user_data_path", lambda name, appauthor: Path("data", name))
    assert cards_folder() == Path("data/rpn67/cards")


@pytest.mark.parametrize(
    ("command", "shown"),
    [
        ("run twice 4 A", "8.00"),
        ("run TWICE 4 A", "8.00"),
        ("show twice", "Twice [bold]over"),
        ("help twice", "Twice [bold]over"),
        ("help gearbox", "Twice [bold]over"),
        ("help cards", "Twice [bold]over"),
        ("cards", "Your own cards"),
        ("cards gearbox", "Twice [bold]over"),
        ("replay twice", "1 of 1 results pass"),
        ("transcribe twice", "LBL A"),
    ],
)
def test_a_card_is_known_by_name_beside_a_damaged_one(rpn67, twice, command, shown):
    outcome = rpn67(command)
    assert (outcome.status, shown in outcome.out) == (0, True)


def test_completion_and_suggestions(rpn67, twice):
    assert [each.value for each in complete_card(None, None, "tw")] == ["twice"]
    assert "nearest: twice" in rpn67("run twise").err


def test_json_lists_them_apart(rpn67, twice):
    listed = rpn67("cards --json").json
    assert [each["name"] for each in listed["cards"]] == list(bundled_keycards())
    torn, sound = listed["own_cards"]
    assert (sound["name"], sound["error"]) == ("twice", None)
    assert "torn.toml" in torn["error"]
    assert listed["warnings"] == [torn["error"]]
    assert rpn67("cards gearbox --json").json["own_cards"] == [sound]


def test_a_damaged_card_says_why(rpn67, twice):
    outcome = rpn67("run torn 4 A")
    assert (outcome.status, "torn.toml" in outcome.err) == (2, True)


def test_plain_replay_tests_them_and_warns_of_the_damaged(rpn67, twice):
    put("twice.txt", TRIPLE)
    outcome = rpn67("replay --json")
    assert (outcome.status, outcome.json["failed"]) == (1, 1)
    assert {each["card"] for each in outcome.json["samples"]} == {*bundled_keycards(), "twice"}
    assert "torn was not replayed" in outcome.err


@pytest.mark.parametrize("name", ["sum.crd", "sum.hpp", "sum.hp97", "dataset.hp67", "state.dat"])
def test_a_program_alone_in_any_format(name):
    source = DATA / "formats" / name
    cards_folder().mkdir(parents=True)
    shutil.copy(source, cards_folder() / f"My Old_v1.2{source.suffix.upper()}")
    assert list(own_cards()) == ["my-old-v1-2"]
    assert find_card("My Old_v1.2").program.steps == read_program(source).steps


def test_two_sides_are_one_card(rpn67):
    rpn67("transcribe", "spec-limits", "--out", cards_folder() / "long.crd")
    assert len(list(cards_folder().glob("long_?.crd"))) == 2
    assert list(own_cards()) == ["long"]
    assert find_card("long").program.steps == find_card("spec-limits").program.steps


def test_what_is_no_card_is_not_listed():
    put("named.toml", 'listing = "steps.txt"')
    for name in ("steps.txt", ".hidden.txt", "named.txt~", "old.txt.bak"):
        put(name, DOUBLE)
    put(
        "notes.md",
        "It begins like this.\n\n001 LBL A\n002 2\n003 RTN\n\nI never found the rest of it.\n",
    )
    assert read_program(cards_folder() / "notes.md").steps
    put("scan.pdf", "%PDF-1.4")
    if hasattr(os, "mkfifo"):
        os.mkfifo(cards_folder() / "pipe.txt")
    assert list(own_cards()) == ["named"]


@pytest.mark.parametrize("name", ["binomial", "4", "Leak_Rate"])
def test_a_bundled_name_keeps_its_meaning(rpn67, name):
    put(f"{name}.txt", DOUBLE)
    assert find_card(name).keycard.twin
    (listed,) = rpn67("cards --json").json["own_cards"]
    assert "means the bundled card" in listed["note"]
    assert listed["path"] in listed["note"]
    assert "means the bundled card" in rpn67("cards").out
    assert rpn67("run", listed["path"], "4", "A").out == "8.00\n"


def test_a_file_keeps_its_meaning(rpn67, twice):
    Path("twice").write_text(TRIPLE)
    assert rpn67("run twice 4 A").out == "12.00\n"
    assert "current folder" in rpn67("cards --json").json["own_cards"][1]["note"]
    assert rpn67("run ./torn").err.endswith("no such file or directory\n")


def test_of_two_files_with_one_name_the_second_goes_by_its_path():
    put("same.txt", DOUBLE)
    shutil.copy(DATA / "formats" / "sum.crd", cards_folder() / "same.crd")
    assert list(own_cards()) == ["same", str(cards_folder() / "same.crd")]


def test_a_key_or_model_comes_first_in_help(rpn67):
    for name in ("sin", "life"):
        put(f"{name}.txt", DOUBLE)
        assert f"rpn67 show {name} explains" in rpn67("help", name).out


def test_a_folder_that_cannot_be_read_is_reported(rpn67):
    cards_folder().parent.mkdir()
    cards_folder().write_text("")
    outcome = rpn67("cards")
    assert (outcome.status, "cannot be read" in outcome.err) == (0, True)
    assert "out of reach" in rpn67("run mine").err


def test_a_bundled_card_starts_without_the_folder():
    code = (
        "import sys; from rpn_reliability.cards.library.catalog import find_card; "
        "find_card('binomial'); print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"platformdirs", "rpn_reliability.cards.library.own_folder"} & set(loaded)
