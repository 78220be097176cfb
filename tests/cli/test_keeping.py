"""`transcribe --keep`."""

import shutil
from pathlib import Path

import pytest

from rpn_reliability.cards.library.catalog import find_card, own_cards
from rpn_reliability.cards.library.own_folder import cards_folder
from tests.support import DATA

DOUBLE, TRIPLE = "LBL A\n2\n*\nRTN\n", "LBL A\n3\n*\nRTN\n"


@pytest.fixture
def old(rpn67):
    rpn67("transcribe spec-limits --out old/Long.crd")
    shutil.copy(DATA / "formats" / "sum.hpp", "old")
    shutil.copy(DATA / "formats" / "sum.crd", "old")
    texts = {
        "a torn.txt": "LBL A\nFROB\nRTN\n",
        "binomial.txt": DOUBLE,
        "steps.txt": DOUBLE,
        "twice.toml": '# Mine.\nlisting = "steps.txt"\n',
        "scan.pdf": "%PDF-1.4",
    }
    for name, text in texts.items():
        Path("old", name).write_text(text)


@pytest.mark.parametrize("each_file", [False, True])
def test_a_folder_with_bad_files(rpn67, old, each_file):
    sources = sorted(Path("old").iterdir()) if each_file else ["old"]
    outcome = rpn67("transcribe", *sources, "--keep")
    assert outcome.status == 2
    assert list(own_cards()) == ["long", "sum", "sum-2", "twice"]
    assert "Kept 4 cards" in outcome.out
    assert f"refused {3 if each_file else 2}." in outcome.out
    assert "a torn.txt: line 2" in outcome.err
    assert "means the bundled card binomial" in outcome.err
    assert find_card("long").program.steps == find_card("spec-limits").program.steps
    assert find_card("twice").keycard.text.splitlines() == ["# Mine.", 'listing = "twice.txt"']


def test_json(rpn67, old):
    result = rpn67("transcribe old --keep --json").json
    assert [each["name"] for each in result["programs"]] == list(own_cards())
    assert [Path(each["title"]).name for each in result["refused"]] == [
        "a torn.txt",
        "binomial.txt",
    ]
    assert result["passed_over"] == [str(Path("old/scan.pdf"))]
    assert sum("not kept" in each for each in result["warnings"]) == 2


def test_only_force_replaces(rpn67):
    Path("mine.txt").write_text(DOUBLE)
    assert rpn67("transcribe mine.txt --keep").status == 0
    again = rpn67("transcribe mine.txt --keep")
    assert (again.status, "kept already" in again.out) == (0, True)
    Path("mine.txt").write_text(TRIPLE)
    assert "--force" in rpn67("transcribe mine.txt --keep").err
    assert rpn67("run mine 4 A").out == "8.00\n"
    assert rpn67("transcribe mine.txt --keep --force").status == 0
    assert rpn67("run mine 4 A").out == "12.00\n"


def test_two_named_sides_are_joined_whatever_their_names(rpn67):
    rpn67("transcribe spec-limits --out long.crd")
    Path("long_1.crd").rename("front.crd")
    Path("long_2.crd").rename("rear.crd")
    assert rpn67("transcribe front.crd rear.crd --keep").status == 0
    assert list(own_cards()) == ["front"]


@pytest.mark.parametrize("words", ["empty", "missing.txt", "binomial", "empty --out x"])
def test_nothing_to_keep(rpn67, words):
    Path("empty").mkdir()
    outcome = rpn67(f"transcribe {words} --keep")
    assert (outcome.status, bool(outcome.err), cards_folder().exists()) == (2, True, False)
