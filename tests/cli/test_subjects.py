"""A search leads to models as well as cards."""

import json

import pytest

from rpn_reliability.cli.root import rpn67
from rpn_reliability.errors import InputError
from rpn_reliability.reports import card_pages
from rpn_reliability.reports.card_pages import search_with_models
from rpn_reliability.reports.solve import MODELS, REGISTRY, Entry
from tests.tui.bench import Bench


def test_each_keyword_finds_its_model():
    for entry in REGISTRY:
        for keyword in filter(None, entry.keywords.split(", ")):
            matches = search_with_models(keyword)
            assert entry.name in matches.models, keyword
            assert not matches.is_guess, keyword


def test_a_new_model_needs_only_a_name_and_a_summary(monkeypatch):
    growth = Entry("growth", "Duane's plot of a development test.")
    monkeypatch.setattr(card_pages, "REGISTRY", (*REGISTRY, growth))
    assert search_with_models("duane").models == ("growth",)
    assert search_with_models("weibull").models == ("life",)


@pytest.mark.parametrize("command", ["cards weibull", "cards wiebull", "help weibull", "cards B10"])
def test_a_model_alone_is_an_answer(command, capsys):
    assert not rpn67.main(command.split(), standalone_mode=False)
    assert "rpn67 solve life" in capsys.readouterr().out


def test_json(capsys):
    assert rpn67.main(["cards", "weibull", "--json"], standalone_mode=False) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["cards"], found["own_cards"], found["warnings"]) == ([], [], [])
    assert found["models"] == [{"name": "life", "summary": MODELS["life"]}]


def test_an_unknown_card_leads_to_a_model():
    with pytest.raises(InputError, match="rpn67 solve life"):
        rpn67.main(["run", "weibull"], standalone_mode=False)
    assert "Try :solve life" in Bench(":card weibull").text
    assert ":card weibull" in Bench("weibull").text


@pytest.mark.parametrize("word", ["checks", "Verdict", "slip", "cross-check", "✗"])
def test_help_explains_the_checks(word, capsys):
    rpn67.main(["help", word], standalone_mode=False)
    printed = capsys.readouterr().out
    assert all(each in printed for each in [*"✓≈✗!?", "Slips", "No slips", "Warnings"])
    assert Bench(f":help {word}").workspace.pages.page.title == "Checks"
