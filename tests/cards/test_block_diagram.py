"""The diagram that `blocks` has built so far, and its drawing."""

import pytest

from rpn_reliability.cards.library.catalog import find_card
from rpn_reliability.machine.keyboard.words import read_keys
from rpn_reliability.reports.progress import progress_of
from rpn_reliability.reports.report import Box, Branches, Chain
from rpn_reliability.tui.view.block_diagram import drawn
from tests.cards.test_long_lists import lines_run
from tests.support import checked_after

NESTED = ".8 2 D .95 A .7 3 D B .999 1000 C A"


def diagram_after(keys, card="blocks"):
    return progress_of(find_card(card), checked_after(card, keys).checker).diagram


def picture(keys, width=70, height=12):
    return [line.plain for line in drawn(diagram_after(keys), width, height)]


def test_the_pieces_are_what_waits_on_the_stack():
    first, latest, typed = diagram_after(".95 .9 B .8 .85 B .99 A .7")
    assert (first.value, first.is_joined) == (pytest.approx(0.995), False)
    assert latest.shape == Chain([Branches([Box("0.8"), Box("0.85")]), Box("0.99")])
    assert (latest.is_joined, latest.text) == (True, "series(parallel(0.8, 0.85), 0.99)")
    assert typed == (0.7, False, Box("0.7"), "0.7", None)


def test_other_cards_and_an_empty_stack_have_none():
    assert diagram_after("50 3 A D 5", "binomial") == diagram_after("") == ()
    assert diagram_after(".9 .8 A CLREG CLX") == ()


def test_the_drawing():
    assert picture(f"{NESTED} .9") == [
        "─┬─┬─[0.8]─┬─[0.95]─┬─[0.999]──────────── = 0.366822",
        " │ └─[0.8]─┘        │ ╰ 1000 in series ╯",
        " └─┬─[0.7]─┬────────┘",
        "   ├─[0.7]─┤",
        "   └─[0.7]─┘",
        "─[0.9]─ not joined yet",
    ]
    assert picture(".9 .95 .99 A E") == ["─[0.95]─[0.99]─[?]─ = 0.9 if ? = 0.956938"]


def test_without_room_it_is_one_line():
    assert picture(".97 .92 B .995 A", height=1) == [
        "series(parallel(0.97, 0.92), 0.995) = 0.992612"
    ]
    assert picture(".97 .92 B .995 A", width=26) == ["series(paralle… = 0.992612"]


@pytest.mark.parametrize("width", [0, 1, 12, 30, 60])
@pytest.mark.parametrize("height", [0, 1, 2, 4, 9])
def test_it_keeps_within_its_room(width, height):
    lines = drawn(diagram_after(f".9 .8 B {NESTED} .9"), width, height)
    assert len(lines) <= height
    assert all(line.cell_len <= width for line in lines)
    assert bool(lines) == bool(width and height)


@pytest.mark.parametrize("key", [".9999 A", "1 C", "ENTER B"])
def test_a_large_diagram_costs_no_more_than_a_smaller_one(key):
    card, checked = find_card("blocks"), checked_after("blocks", ".9" + f" {key}" * 50)
    early = lines_run(lambda: progress_of(card, checked.checker))
    checked.machine.enter(read_keys(f" {key}" * 300))
    assert lines_run(lambda: progress_of(card, checked.checker)) < 1.1 * early
    (piece,) = progress_of(card, checked.checker).diagram
    assert piece.shape is None
    assert piece.text.startswith("a diagram of")
