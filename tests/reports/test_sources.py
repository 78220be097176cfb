"""Every report names what was read, with its checksum."""

import io
import re
import sys
from hashlib import sha256
from pathlib import Path

import pytest

from rpn_reliability.cards.keycard.reader import bundled_folder
from rpn_reliability.tui.pasting import offer_table
from tests.tui.bench import Bench

RATES = b"\xef\xbb\xbfrate\r\n1e-6\r\n2e-6\r\n"


def checksums():
    return re.findall(r"\| (.+) \| ([0-9a-f]{64}) \|", Path("r.md").read_text("utf-8"))


def as_they_are(*names):
    return [(name, sha256(Path(name).read_bytes()).hexdigest()) for name in names]


@pytest.fixture(autouse=True)
def inputs(rpn67):
    Path("t.csv").write_bytes(RATES)
    Path("mine.txt").write_text("LBL A\n2\n*\nRTN\n")
    Path("mine.toml").write_text('title = "Mine"\n')
    Path("binomial.txt").write_bytes((bundled_folder("programs") / "binomial.txt").read_bytes())
    rpn67("keys 5 STO 1 WDATA --wdata d.txt")


@pytest.mark.parametrize(
    ("line", "files"),
    [
        ("run 4 50 3 A B", []),
        ("run same-rate A @t.csv @t.csv 10 C", ["t.csv"]),
        ("run binomial --listing binomial.txt 50 3 A B", ["binomial.txt"]),
        ("run mine.txt --data d.txt 3 A", ["mine.toml", "mine.txt", "d.txt"]),
        ("replay binomial --programs .", ["binomial.txt"]),
        ("solve intraclass s.csv", ["s.csv"]),
    ],
)
def test_a_command_s_report_has_just_its_inputs(rpn67, line, files):
    Path("s.csv").write_text("part,first,second\na,1,2\nb,7,9\n")
    assert rpn67(f"{line} --report r.md").status == 0
    assert checksums() == as_they_are(*files)


def test_standard_input_has_a_checksum(rpn67, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(RATES)))
    rpn67("run same-rate A @- 10 C --report r.md")
    assert checksums() == [("standard input", sha256(RATES).hexdigest())]


def test_the_screen_gives_the_bytes_that_were_keyed_and_not_those_undone():
    Path("u.csv").write_bytes(RATES)
    bench = Bench(":card same-rate", "A @u.csv", ":card same-rate", "A @t.csv", "@u.csv", ":undo")
    expected = as_they_are("t.csv")
    Path("t.csv").write_text("changed")
    bench.enter("10 C", ":report r.md")
    assert checksums() == expected


def test_the_screen_names_a_card_s_files_the_registers_and_a_paste():
    bench, paste = Bench(":load d.txt", ":load mine.txt"), "1\n2\n3\n"
    offer_table(bench.workspace, paste)
    bench.enter("A", ":report r.md")
    pasted = ("the pasted table", sha256(paste.encode()).hexdigest())
    assert checksums() == [*as_they_are("mine.toml", "mine.txt", "d.txt"), pasted]
