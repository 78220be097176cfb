"""A closed pipe, a full disk, Ctrl-C and an endless file end without a traceback."""

import os
import signal
import subprocess
import sys
from functools import partial
from pathlib import Path

import pytest

from tests.support import COMMAND, not_on_windows, spawn

COMMANDS = [["keys", "1"], ["show", "binomial"], ["replay", "4", "--json"]]


def into_closed_pipe(*arguments, streams=("stdout",), **options):
    reader, writer = os.pipe()
    os.close(reader)
    done = spawn(*arguments, **dict.fromkeys(streams, writer), **options)
    os.close(writer)
    return done


@pytest.mark.parametrize("arguments", COMMANDS)
@pytest.mark.slow
def test_a_closed_pipe(arguments):
    done = into_closed_pipe(*arguments)
    assert done.returncode == 141
    assert done.stderr == b""


def test_a_closed_pipe_does_not_cost_the_report():
    Path("r.md").write_text("old")
    done = into_closed_pipe("solve", "binomial", "--example", "--report", "r.md", "--force")
    assert done.returncode == 141
    assert b"wrote r.md" in done.stderr
    assert "reliability" in Path("r.md").read_text(encoding="utf-8")


def test_a_closed_pipe_does_not_hide_a_report_that_failed():
    Path("r.md").write_text("old")
    done = into_closed_pipe("replay", "4", "--report", "r.md")
    assert done.returncode == 2
    assert b"no report was written" in done.stderr


@pytest.mark.parametrize("as_json", [[], ["--json"]])
def test_registers_are_saved_after_a_trace_that_nobody_reads(as_json):
    keys = "PRGM LBL A DSZ GTO A RTN RUN 2000 STO I A WDATA"
    options = ["--trace", "--wdata", "saved.txt", *as_json]
    into_closed_pipe("keys", *keys.split(), *options, streams=("stdout", "stderr"))
    assert Path("saved.txt").exists()


def test_piped_keys_stop_at_a_closed_pipe_and_say_so():
    done = into_closed_pipe(input=b"1 STO 1\nWDATA\n")
    assert done.returncode == 141
    assert b"the keys from line 2 on were not pressed" in done.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
@pytest.mark.parametrize("arguments", COMMANDS)
@pytest.mark.slow
def test_a_full_disk(arguments):
    with Path("/dev/full").open("w") as full:
        done = spawn(*arguments, stdout=full)
    assert done.returncode == 2
    assert done.stderr == b"rpn67: cannot write the output: No space left on device\n"


@not_on_windows("cannot send Ctrl-C to one process")
def test_ctrl_c():
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    # A shell's background job ignores Ctrl-C, and its children would inherit that.
    heed = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    command = [*COMMAND, "--max-steps", "10000000000"]
    with subprocess.Popen(command, preexec_fn=heed, **pipes) as process:
        process.stdin.write(b"PRGM LBL A GTO A RUN\nA\n")
        process.stdin.flush()
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        _, err = process.communicate(timeout=60)
    # If the signal lands inside an exec, Python ends by the signal. A shell gives 130 for both.
    assert process.returncode in (130, -signal.SIGINT)
    assert err.strip() == b"rpn67: interrupted"


@not_on_windows("has no /dev/zero")
def test_an_endless_file(rpn67):
    assert rpn67("run /dev/zero").err == "rpn67: /dev/zero: is larger than the limit of 5 MB\n"


def test_an_ascii_only_output():
    done = spawn("show", "binomial", env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert done.returncode == 0
    assert "trials ^ fails" in done.stdout.decode("ascii")
