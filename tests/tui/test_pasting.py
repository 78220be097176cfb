import re
from pathlib import Path

import pytest

from rpn_reliability.errors import InputError
from rpn_reliability.formats.listing.reader import read_listing
from rpn_reliability.machine.instructions import BY_NAME, step_names
from rpn_reliability.tui.pasting import listing_as_keys
from tests.tui.bench import Bench

STEPS = ["LBL A", "x^2", "1", "0", "STO+ 1", "GSB a", "RTN"]


def numbered(form, steps=STEPS):
    return "".join(form.format(n, name) for n, name in enumerate(steps, 1))


@pytest.mark.parametrize("form", ["{:03} {}\n", "{}: {}\r\n", "{}\t{}\n", "| {:02} | {} |\n"])
def test_a_numbered_listing_is_recorded_step_for_step(form):
    bench = Bench("PRGM")
    bench.enter(listing_as_keys(bench.workspace, numbered(form)))
    assert step_names(bench.workspace.state.program) == STEPS
    assert step_names(bench.enter(":undo").workspace.state.program) == []


def test_every_instruction_survives_the_paste():
    for half in (sorted(BY_NAME)[:125], sorted(BY_NAME)[125:]):
        bench = Bench("PRGM")
        bench.enter(listing_as_keys(bench.workspace, numbered("{:03} {}\n", half)))
        assert step_names(bench.workspace.state.program) == half


def test_a_listing_that_cannot_be_taken_is_refused_whole():
    with pytest.raises(InputError, match="type PRGM"):
        listing_as_keys(Bench().workspace, numbered("{:03} {}\n"))
    with pytest.raises(InputError, match=r"not entered.*3"):
        listing_as_keys(Bench("PRGM").workspace, "001 LBL A\n002 x^2\n003 WOBBLE\n")


@pytest.mark.parametrize(
    ("mode", "text"), [("RUN", "1 A\n2 A\n3 A\n"), ("PRGM", "LBL A\n1\n+\nRUN\n")]
)
def test_keys_stay_keys(mode, text):
    assert listing_as_keys(Bench(mode).workspace, text) is None


@pytest.mark.parametrize(
    "text", ["LBL A\nx 2\nPI    a\n*\n", "31 25 11\n32 54\n35 73\n71\n35 22\n"]
)
def test_a_listing_without_numbers_is_read_as_its_file_would_be(text):
    bench = Bench("PRGM")
    bench.enter(listing_as_keys(bench.workspace, text))
    assert step_names(bench.workspace.state.program)[:4] == ["LBL A", "x^2", "PI", "*"]


def notes_of_paste(text):
    workspace = Bench("PRGM").workspace
    listing_as_keys(workspace, text)
    return workspace.notes.unseen


def scanned(*last_rows):
    rows = ["*LBLA 21 11", *(f"ST0{n} 35 0{n}" for n in range(1, 10)), *last_rows]
    return numbered("{:03} {}\n", rows)


def test_a_scans_guesses_are_counted_and_the_first_is_shown():
    count, way = notes_of_paste(scanned())
    assert count.startswith("The pasted listing has 9 guesses. The first: step 002: read 'ST01")
    assert way.startswith("To see all 9, ")


def test_guesses_do_not_bury_a_lost_label():
    label, count, way = notes_of_paste(scanned("GTO4 22 04"))
    assert "look for a lost LBL 4" in label
    assert "9 guesses" in count
    assert way.startswith("To see all 10, ")


def test_two_guesses_are_both_shown():
    first, second = notes_of_paste("001 *LBLA 21 11\n002 ST01 35 01\n003 ST02 35 02\n")
    assert ("as STO 1" in first, "as STO 2" in second) == (True, True)


def test_the_command_that_the_summary_names_lists_them_all(rpn67):
    text = scanned("GTO4 22 04", "GTO5 22 05")
    Path("scan.txt").write_text(text)
    command = re.search("run rpn67 (.*)FILE", notes_of_paste(text)[-1])[1]
    listed, warnings = rpn67(f"{command} scan.txt").err, read_listing(text).warnings
    assert len(warnings) == 11
    assert all(warning in listed for warning in warnings)
