"""A program that is in no file is written to one before anything replaces it."""

import json
from pathlib import Path

import pytest

from rpn_reliability.cards.library.catalog import find_card
from rpn_reliability.formats.listing.reader import read_listing
from rpn_reliability.formats.reading import read_program
from rpn_reliability.machine.instructions import used_steps
from rpn_reliability.tui.session import state_file
from rpn_reliability.tui.session.backups import programs_folder
from tests.support import link
from tests.tui.bench import Bench

KEYED = "PRGM LBL A x^2 PI * RTN RUN"
EDIT = "GTO .003 PRGM SIN RUN"
REPLACERS = [":card 1", ":load other.txt", ":listing other.txt", ":sample", ":reset"]


@pytest.fixture(autouse=True)
def other_listing():
    Path("other.txt").write_text("LBL B\n7\nRTN\n")


def kept():
    return {path.name: used_steps(read_program(path).steps) for path in programs_folder().glob("*")}


def steps(bench):
    return used_steps(bench.workspace.state.program)


def notes(bench):
    return " ".join(text for text, _ in bench.workspace.notes.latest)


def restarted(bench, as_first_release=False):
    saved = json.loads(state_file.encode(bench.workspace.remember(), []))
    if as_first_release:
        del saved["in_file"]
    bench = Bench()
    bench.workspace.restore(state_file.decode(json.dumps(saved).encode())[0])
    return bench


@pytest.mark.parametrize("line", REPLACERS)
def test_an_edited_card_is_kept_and_the_message_loads_it_back(line):
    bench = Bench(":card binomial", EDIT)
    edited = steps(bench)
    bench.enter(line)
    assert kept() == {"binomial-edited.txt": edited}
    bench.enter(bench.workspace.calculator.backups.messages[0].partition("type ")[2])
    assert steps(bench) == edited


def from_the_editor(*lines):
    bench = Bench(*lines)
    bench.workspace.calculator.replace_program(read_listing("LBL C\n2 # twice\n*\n"))
    return bench


@pytest.mark.parametrize(
    "make",
    [
        lambda: Bench(KEYED),
        lambda: Bench(KEYED, "GTO .005 MERGE", ":load other.txt"),
        lambda: Bench(":card 1", "GTO .005 MERGE", ":load other.txt"),
        lambda: Bench(KEYED, ":save mine.txt", EDIT),
        from_the_editor,
        lambda: from_the_editor(":card 4"),
    ],
)
@pytest.mark.parametrize("restart", ["no", "yes", "from the first release"])
def test_keyed_merged_and_edited_programs_are_kept(make, restart):
    bench = make()
    program = steps(bench)
    if restart != "no":
        bench = restarted(bench, as_first_release=restart != "yes")
    assert "is kept in a file" in notes(bench.enter(":card 2"))
    assert list(kept().values()) == [program]


@pytest.mark.parametrize(
    "lines",
    [
        ["2 3 +"],
        [":load other.txt"],
        [":card 4", "20 1 A B"],
        [":card 4", ":listing other.txt"],
        [":card 4", EDIT, "PRGM DEL RUN"],
        [":card 4", EDIT, ":undo"],
        [":card 4", EDIT, ":save mine.crd"],
        [KEYED, ":save mine.txt", "SCI DSP 4"],
        [KEYED, "1", ":save mine.txt", ":undo"],
    ],
)
@pytest.mark.parametrize("restart", [False, True])
def test_a_program_that_is_in_a_file_is_not_written_again(lines, restart):
    bench = Bench(*lines)
    (restarted(bench) if restart else bench).enter(":reset")
    assert kept() == {}


def test_an_edit_taken_back_after_a_restart_is_no_edit():
    restarted(Bench(":card 4", EDIT)).enter("PRGM DEL RUN", ":reset")
    assert kept() == {}


def test_an_unedited_card_from_the_first_release_is_not_written():
    restarted(Bench(":card 4"), as_first_release=True).enter(":reset")
    assert kept() == {}


def test_comments_from_the_editor_are_work_too():
    bench = Bench(":load other.txt")
    bench.workspace.calculator.replace_program(read_listing("LBL B\n7 # days\nRTN\n"))
    bench.enter(":reset")
    assert "# days" in (programs_folder() / "other-edited.txt").read_text()


def test_a_sample_reloads_what_the_editor_made_and_it_is_still_in_no_file():
    bench = from_the_editor(":card 4").enter(":sample")
    assert kept() == {}
    bench.enter(":reset")
    assert list(kept()) == ["binomial-edited.txt"]


def test_a_merge_that_cuts_the_program_short_keeps_it():
    program = steps(Bench(KEYED))
    Bench(KEYED, "GTO .002 MERGE", ":load other.txt")
    assert kept() == {"program.txt": program}


def test_one_file_for_each_program():
    Bench(KEYED, ":card 1", ":undo", "SCI RAD", ":reset")
    assert "program.txt" in notes(Bench(KEYED, ":reset"))
    Bench(KEYED, EDIT, ":reset")
    assert sorted(kept()) == ["program-2.txt", "program.txt"]


def test_a_deleted_copy_is_written_again():
    bench = Bench(KEYED, ":reset", ":undo")
    (programs_folder() / "program.txt").unlink()
    bench.enter(":reset")
    assert list(kept()) == ["program.txt"]


def test_the_message_outlasts_lines_that_follow_before_a_frame():
    bench = Bench(KEYED, ":card 4", ":sample")
    bench.workspace.notes.show_unseen()
    assert "is kept in a file" in bench.text


@pytest.mark.parametrize("line", REPLACERS)
def test_nothing_replaces_a_program_that_cannot_be_written_unless_forced(line):
    link("home", "home")
    bench = Bench(":card 4", EDIT, "5")
    before = bench.workspace.remember()
    assert "Nothing was changed. Use :save FILE" in bench.enter(line).text
    assert bench.workspace.remember() == before
    name, _, argument = line.partition(" ")
    assert ":undo brings it back" in notes(bench.enter(f"{name}! {argument}"))
    assert bench.workspace.state.program != before.state.program
    bench.enter(":undo", ":save mine.txt", ":card 1")
    assert steps(bench) == used_steps(find_card("1").program.steps)


def test_the_folder_is_the_platforms_own_by_default(monkeypatch):
    monkeypatch.delenv("RPN67_HOME")
    monkeypatch.setattr("platformdirs.user_data_path", lambda name, appauthor: Path("data", name))
    Bench(KEYED, ":reset")
    assert Path("data/rpn67/programs/program.txt").exists()
