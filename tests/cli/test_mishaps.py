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


@pytest.mark.parametrize("arguments", COMMANDS)
def test_a_closed_pipe(arguments):
    reader, writer = os.pipe()
    os.close(reader)
    done = spawn(*arguments, stdout=writer)
    os.close(writer)
    assert done.returncode == 141
    assert done.stderr == b""


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
@pytest.mark.parametrize("arguments", COMMANDS)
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
