from pathlib import Path

import pytest

from rpn_reliability import InputError
from rpn_reliability.cards.keycard.card import spelled_out
from rpn_reliability.cards.keycard.reader import read_keycard
from rpn_reliability.tui.completion import hint
from tests.tui.bench import Bench


@pytest.mark.parametrize(
    ("legend", "words"),
    [
        ("MTBF ↑ MTTR", "type MTBF and MTTR, then press A"),
        ("a↑b↑c→x", "type a, b and c, then press A to show x"),
        ("n -> sum", "type n, then press A to show sum"),
        ("→ mean", "shows mean"),
        ("start", "start"),
        ("↑", "↑"),
        ("→", "→"),
    ],
)
def test_arrows_are_put_into_words(legend, words):
    assert spelled_out("A", legend) == words


def test_the_hint_line_prefers_the_keycards_own_words():
    Path("mine.txt").write_text("LBL A\nRTN\nLBL B\nRTN")
    Path("mine.toml").write_text(
        '[legends]\nA = "n → sum"\nB = "→ m"\n[hints]\nB = "shows the mean"\n'
        '[example]\nkeys = "4 A"\nshows = "4.00"',
        "utf-8",
    )
    bench = Bench(":load mine.txt")
    assert hint("4 A", bench.workspace) == "A: type n, then press A to show sum"
    assert hint("4 A B", bench.workspace) == "B: shows the mean"
    assert "Example: (shows 4.00) 4 A" in bench.text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[hints]\nF = "x"', "line 2: unknown label key 'F'"),
        ('[example]\nkeys = "4 oops"\nshows = "1"', "line 2: unknown key 'oops'"),
        ('[example]\nkeys = "4 A"', "line 1: the field 'shows' is missing"),
        ("keywords = [4]", "line 1: 'keywords' must be text"),
    ],
)
def test_a_bad_hint_example_or_keyword_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read_keycard(text)
