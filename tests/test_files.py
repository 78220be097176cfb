"""The modes of written files, loops of symbolic links, and the limit of a piped line."""

import io
import os
import stat
from pathlib import Path

import pytest

from rpn_reliability import InputError
from rpn_reliability.files import MEGABYTE, stream_lines, write_files
from tests.support import link, not_on_windows
from tests.tui.bench import Bench

LOOP = "symbolic links go round in a loop"


@pytest.fixture
def umask():
    before = os.umask(0o022)
    yield os.umask
    os.umask(before)


def mode(name):
    return stat.S_IMODE(os.stat(name).st_mode)


@pytest.fixture
def loops():
    for name in ("loop", "loop.txt", "loop.toml", "loop.crd", "keycard.txt", "steps.toml"):
        link(name, name)
    Path("keycard.toml").write_text('title = "Its listing is a loop"')
    Path("steps.txt").write_text("LBL A\nRTN\n")


@pytest.mark.parametrize("mask", [0o077, 0o027, 0o002])
@not_on_windows("has no umask")
def test_new_files_obey_the_umask(rpn67, umask, mask):
    umask(mask)
    rpn67("transcribe binomial --out folder")
    rpn67("keys WDATA")
    assert mode("folder") == 0o777 & ~mask
    assert mode("folder/binomial.txt") == mode("registers.txt") == 0o666 & ~mask


@pytest.mark.parametrize(("mask", "kept"), [(0o077, 0o664), (0o002, 0o600)])
@not_on_windows("has no file modes")
def test_an_overwritten_file_keeps_its_mode_and_its_link(umask, mask, kept):
    Path("file").write_text("old")
    Path("file").chmod(kept)
    link("link", "file")
    umask(mask)
    write_files({Path("link"): b"new"}, overwrite=True)
    assert (mode("file"), Path("file").read_text(), os.readlink("link")) == (kept, "new", "file")


@pytest.mark.parametrize(
    "command",
    [
        "transcribe binomial --out loop",
        "transcribe binomial --out loop.txt --force",
        "transcribe binomial --out loop/deeper/file.crd",
        "transcribe loop.txt",
        "keys --wdata loop.txt WDATA",
        "keys --data loop.txt",
        "run loop",
        "run loop.toml",
        "run loop.crd",
        "run keycard.toml",
        "run steps.txt",
        "run binomial --listing loop.txt",
        "solve life loop",
    ],
)
def test_a_loop_of_links_on_the_command_line(rpn67, loops, command):
    outcome = rpn67(command)
    assert outcome.status == 2
    assert LOOP in outcome.err
    assert Path("loop.txt").is_symlink()


@pytest.mark.parametrize(
    "command", [":save", ":save!", ":tape!", ":wdata", ":load", ":card", ":listing"]
)
@pytest.mark.parametrize("name", ["loop.txt", "loop/file.txt"])
def test_a_loop_of_links_on_the_screen(loops, command, name):
    assert LOOP in Bench(":card 4", f"{command} {name}").text


def test_a_piped_line_of_exactly_the_most_bytes_is_read():
    longest = b"x" * MEGABYTE + b"\n"
    assert len(list(stream_lines(io.BytesIO(longest * 2)))) == 2
    with pytest.raises(InputError, match="1 MB"):
        list(stream_lines(io.BytesIO(b"x" + longest)))
