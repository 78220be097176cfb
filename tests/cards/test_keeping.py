"""What is written when a card is kept."""

import re
import tomllib
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rpn_reliability.cards.keycard.card import Card
from rpn_reliability.cards.keycard.reader import Keycard, read_keycard
from rpn_reliability.cards.keycard.writer import new_keycard, with_listing_name
from rpn_reliability.cards.library.catalog import bundled_keycards, find_card
from rpn_reliability.cards.library.keeping import keep
from rpn_reliability.cards.library.own_folder import cards_folder
from rpn_reliability.errors import InputError
from rpn_reliability.formats.listing.reader import read_listing
from rpn_reliability.text import one_line

PROGRAM = read_listing("# status: SCI 3 RAD\n# key A: r → area\nLBL A\nx^2\nPI\n*\nRTN\n")
CARD = Card("circle", Keycard(), PROGRAM)


@pytest.mark.parametrize("name", bundled_keycards())
def test_a_copy_of_a_bundled_card_is_whole(name):
    card = find_card(name)
    keep(card, f"my-{name}", False, "!")
    copy = find_card(f"my-{name}")
    assert (copy.keycard, copy.program.steps) == (card.keycard, card.program.steps)


@pytest.mark.parametrize(
    ("wanted", "name"),
    [("Pump Life", "pump-life"), ("pump.txt", "pump"), ("Größe?", "größe"), ("..x\x1b", "x")],
)
def test_a_name_is_made_safe(wanted, name):
    assert keep(CARD, wanted, False, "!").listing == cards_folder() / f"{name}.txt"
    assert find_card(name).program.steps == PROGRAM.steps


@pytest.mark.parametrize("name", ["../up", "a\\b", "..", "?", "CON", "help", "04", "Leak Rate"])
def test_a_name_is_refused(name):
    with pytest.raises(InputError):
        keep(CARD, name, True, "!")
    assert not cards_folder().exists()


def test_a_card_in_another_format_is_not_hidden_unasked():
    cards_folder().mkdir(parents=True)
    (cards_folder() / "Circle.crd").write_text("")
    with pytest.raises(InputError, match="already"):
        keep(CARD, "circle", False, "!")


def test_a_replaced_keycard_is_not_lost():
    kept = keep(CARD, "circle", False, "!")
    kept.keycard.write_text('summary = "An hour of work"')
    assert "An hour" in keep(CARD, "circle", True, "!").earlier[-1].read_text()


@given(st.text(max_size=20))
def test_any_title_and_legend_are_read_back(text):
    keycard = read_keycard(new_keycard(replace(PROGRAM, title=text, legends={"a": text})))
    assert (keycard.title, keycard.legends) == (one_line(text), {"a": one_line(text)})
    assert keycard.status == PROGRAM.status


def test_the_hints_are_toml_and_guesses_are_recorded():
    text = new_keycard(replace(PROGRAM, legends={}, notes=("a guess\nabout it",)))
    assert "# - a guess about it\n" in text
    values = tomllib.loads(re.sub(r"(?m)^# (?=\[|\w+ = )", "", text))
    assert {"summary", "instructions", "legends", "checks", "samples"} <= set(values)


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("value", ['"../a b.crd"', "'C:\\old.txt'", '"""old.txt"""'])
def test_only_the_listing_changes(value, end):
    text = """# Mine
summary = '''
listing = "in a text"
'''
 "Listing" = VALUE  # the steps
[checks.A]
listing = "in a table"
""".replace("\n", end)
    changed = with_listing_name(text.replace("VALUE", value), "new.txt")
    assert changed == text.replace("VALUE", '"new.txt"')
