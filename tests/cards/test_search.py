from pathlib import Path

import pytest

from rpn_reliability.cards.library.catalog import bundled_keycards, search_cards
from tests.tui.bench import Bench


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("pass fail", "binomial"),
        ("Go/No-Go", "binomial"),
        ("a card for zero failures", "binomial"),
        ("gauge", "intraclass"),
        ("gage R&R", "intraclass"),
        ("leak", "leak-rate"),
        ("hermet", "leak-rate"),
        ("block diagrams", "blocks"),
        ("censored", "exponential"),
        ("12", "dependability"),
    ],
)
def test_words_that_mean_one_card(text, name):
    assert search_cards(text).only == name


def test_cards_about_a_word_come_before_those_that_only_use_it():
    names = search_cards("MTBF").names
    assert names[:3] == ["exponential", "hazard-rate", "least-squares"]
    assert "different-rates" in names


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("binomal", ["binomial"]),
        ("guage", ["intraclass"]),
        ("helium balloon", ["leak-rate"]),
        ("weibull", []),
        ("99", []),
        ("the", []),
    ],
)
def test_what_only_comes_close_is_a_guess(text, names):
    matches = search_cards(text)
    assert (matches.names, matches.only) == (names, None)


def test_every_keyword_finds_its_card():
    for name, keycard in bundled_keycards().items():
        for keyword in keycard.keywords:
            matches = search_cards(keyword)
            assert (name in matches.names, matches.is_guess) == (True, False), keyword


@pytest.mark.parametrize(
    ("lines", "loaded", "shown"),
    [
        ([":card pass fail"], "binomial", "Loaded binomial"),
        ([":card pass/fail"], "binomial", "Loaded binomial"),
        ([":card mtbf"], None, "6 cards match 'mtbf'"),
        ([":card mtbf", ""], "exponential", "Loaded exponential"),
        ([":card mtbf", "7"], "hazard-rate", "Loaded hazard-rate"),
        ([":card", "gauge"], "intraclass", "Loaded intraclass"),
        ([":card", "2 3 +"], None, "X 5.00"),
        ([":card binomal"], None, "the nearest are listed"),
        ([":card weibull"], None, "No card matches 'weibull'"),
        ([":card gone/binomial"], None, "cannot be read"),
        ([":card ./binomial"], None, "cannot be read"),
    ],
)
def test_the_screen_loads_one_match_and_offers_the_rest(lines, loaded, shown):
    bench = Bench(*lines)
    assert (bench.workspace.card and bench.workspace.card.name) == loaded
    assert shown in bench.text


def test_a_file_comes_before_a_subject():
    Path("gauge").write_text("LBL A\nRTN")
    assert Bench(":card gauge").workspace.card.name == "gauge"


def test_pasted_keys_do_not_run_on_the_old_card_when_none_was_chosen():
    bench = Bench(":card 4")
    for line in (":card mtbf", "20 1 A D"):
        bench.line_runner.submit(line, pasted=True)
    while bench.line_runner.busy:
        bench.line_runner.work()
    assert "1 more line was not entered" in bench.text


def test_the_command_line_lists_and_offers_but_never_chooses(rpn67):
    assert [card["name"] for card in rpn67("cards pass fail --json").json["cards"]] == ["binomial"]
    nothing = rpn67("cards xyzzy --json")
    assert (nothing.status, nothing.json["cards"], len(nothing.json["warnings"])) == (1, [], 1)
    status, out, err = rpn67("run gauge 1 A")
    assert (status, out, "did you mean intraclass?" in err) == (2, "", True)
    assert "exponential, hazard-rate" in rpn67("show mtbf").err
