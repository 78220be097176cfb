"""`:keep`, and the user's own cards on the screen."""

import re

from prompt_toolkit.document import Document

from rpn_reliability.cards.library.catalog import find_card, own_cards
from rpn_reliability.cards.library.own_folder import cards_folder
from rpn_reliability.tui.completion import LineCompleter
from rpn_reliability.tui.session.backups import programs_folder
from tests.support import spawn
from tests.terminal import Terminal
from tests.tui.bench import Bench

KEYED = "PRGM LBL A x^2 PI * RTN RUN"


def test_keeping_in_a_terminal():
    with Terminal() as terminal:
        terminal.enter(KEYED)
        terminal.enter(":keep Circle area", "Kept as circle-area")
        terminal.enter(":reset", "The calculator is empty")
        terminal.enter(":card", "leak-rate")
        terminal.send("\x1b[B" * 14)
        terminal.wait_for("▶own circle-area Circle area")
        terminal.enter("", "Loaded circle-area")
        terminal.enter("3 A", "28.27")
    assert spawn("run", "circle-area", "3", "A").stdout == b"28.27\n"
    assert spawn("--card", "circle-area", input=b"3 A\n").stdout == b"28.27\n"


def test_a_kept_program_is_in_a_file():
    Bench(KEYED, ":keep circle", ":reset")
    assert not programs_folder().exists()


def test_only_an_exclamation_mark_replaces(rpn67):
    bench = Bench(KEYED, ":keep circle", ":card circle", "GTO .004 PRGM 2 * RUN", ":keep circle")
    assert ":keep! to replace" in bench.text
    assert rpn67("run circle 3 A").out == "28.27\n"
    bench.enter(":keep!")
    assert rpn67("run circle 3 A").out == "56.55\n"
    names = sorted(path.name for path in cards_folder().iterdir())
    assert names == ["circle.toml", "circle.txt", "circle.txt.bak"]


def test_an_edited_bundled_card_is_still_checked(rpn67):
    assert "another name" in Bench(":card binomial", ":keep").text
    Bench(":card binomial", ":keep mine")
    assert rpn67("run mine 50 3 A .95 E --json").json["check"]["verdict"] == "agrees"


def test_it_needs_a_program_and_a_name():
    assert "no program to keep" in Bench(":keep empty").text
    assert "type a name" in Bench(KEYED, ":keep").text
    assert own_cards() == {}


def test_the_screen_knows_the_name():
    bench = Bench(KEYED, ":keep circle", ":reset")
    offered = LineCompleter(bench.workspace, str).get_completions(Document(":card ci"), None)
    assert [each.text for each in offered] == ["circle"]
    assert ":card circle" in bench.enter("circle").text
    assert "The card circle" in bench.enter(":help circle").text
    assert bench.enter(":load circle").workspace.card == find_card("circle")


def test_the_list_reaches_a_hidden_card_and_outlives_a_file():
    cards_folder().mkdir(parents=True)
    (cards_folder() / "binomial.txt").write_text("LBL A\n2\n*\nRTN\n")
    (cards_folder() / "torn.toml").write_text("title =")
    bench = Bench(":card")
    bench.workspace.pages.picked = len(bench.workspace.pages.offered) - 1
    assert "torn (cannot be read)" in bench.text
    (cards_folder() / "torn.toml").unlink()
    assert "no longer there" in bench.text
    bench.workspace.pages.picked -= 1
    assert "8.00" in bench.enter("", "4 A").text


def test_the_hinted_check_works_and_is_kept_again(rpn67):
    Bench("PRGM LBL A x<>y STO 1 + RCL 1 x<>y / RTN RUN", ":keep uptime")
    keycard = cards_folder() / "uptime.toml"
    keycard.write_text(re.sub(r"(?m)^# (?=\[|\w+ = )", "", keycard.read_text("utf-8")), "utf-8")
    Bench(":card uptime", ":keep copy")
    assert (cards_folder() / "copy.toml").read_bytes() == keycard.read_bytes()
    assert rpn67("run copy 200 30 A --json").json["check"]["verdict"] == "agrees"
    assert rpn67("replay copy").status == 0
