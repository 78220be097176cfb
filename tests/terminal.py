"""The real program in a pseudo-terminal, with pyte as the terminal."""

import multiprocessing
import os
import re
import select
import signal
import struct
import subprocess
import sys
import time

import pyte
import pytest

from rpn_reliability.cli import main
from rpn_reliability.tui.view import body
from tests.tui.reading import running_text

PATIENCE = 60
HAS_TERMINALS = sys.platform != "win32"

if HAS_TERMINALS:
    import fcntl
    import pty
    import termios

    # Starting Python and importing the screen takes far longer than most tests of it, so a window
    # is forked from a process that has done both.
    _FORKS = multiprocessing.get_context("forkserver")
    _FORKS.set_forkserver_preload(
        [
            "pytest",
            "rpn_reliability.cli",
            "rpn_reliability.tui.app",
            "scipy.optimize",
            "pyte",
            __name__,
        ]
    )


def _run_in(device, arguments, environment):
    os.setsid()
    terminal = os.open(device, os.O_RDWR | os.O_NOCTTY)
    for number, name in enumerate(("stdin", "stdout", "stderr")):
        os.dup2(terminal, number)
        stream = open(number, "w" if number else "r", 1, "utf-8", closefd=False)  # noqa: SIM115
        setattr(sys, name, stream)
        setattr(sys, f"__{name}__", stream)
    os.environ.clear()
    os.environ.update(environment)
    sys.argv = ["rpn67", *arguments]
    main()


class _Fork:
    """As much of `subprocess.Popen` as the tests use."""

    def __init__(self, *arguments):
        self._process = _FORKS.Process(target=_run_in, args=arguments)
        self._process.start()
        self.kill = self._process.kill

    def send_signal(self, number):
        os.kill(self._process.pid, number)

    def poll(self):
        return self._process.exitcode

    def wait(self):
        self._process.join()


def _squeezed(lines):
    return "\n".join(" ".join(line.split()) for line in lines)


class Terminal:
    """With a `command`, such as `support.COMMAND`, the program starts from cold."""

    def __init__(self, *arguments, columns=80, rows=24, command=None, ready=":help", **environment):
        if not HAS_TERMINALS:
            pytest.skip("Windows has no pseudo-terminals")
        self.screen = pyte.Screen(columns, rows)
        self.stream = pyte.ByteStream(self.screen)
        self.raw = b""
        self.master, slave = pty.openpty()
        self._set_size(columns, rows)
        environment = os.environ | {"TERM": "xterm-256color", "LANG": "C.UTF-8"} | environment
        if command:
            ends = dict.fromkeys(("stdin", "stdout", "stderr"), slave)
            self.process = subprocess.Popen(
                [*command, *arguments], **ends, env=environment, start_new_session=True
            )
        else:
            self.process = _Fork(os.ttyname(slave), arguments, environment)
        self.wait_for(ready)
        os.close(slave)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.kill()
        os.close(self.master)

    def _set_size(self, columns, rows):
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("4H", rows, columns, 0, 0))

    def resize(self, columns, rows):
        self.screen.resize(rows, columns)
        self._set_size(columns, rows)
        self.process.send_signal(signal.SIGWINCH)

    def kill(self):
        self.process.kill()
        self.process.wait()

    def _read(self, wait=0.02):
        """Returns as soon as there is news, or soon anyway, since a test may wait for a file."""
        while select.select([self.master], [], [], wait)[0]:
            try:
                data = os.read(self.master, 65536)
            except OSError:
                return
            self.raw += data
            self.stream.feed(data)
            wait = 0

    @property
    def text(self):
        return _squeezed(self.screen.display)

    def wait_until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert time.monotonic() < deadline, "\n".join(["", *self.screen.display])
            self._read()

    def wait_for(self, *texts):
        """Blanks in the screen's text count as one, and a sentence may go on in the next line."""

        def all_show():
            lines = self.screen.display
            shown = f"{_squeezed(lines)}\n{running_text(lines)}"
            return all(text in shown for text in texts)

        self.wait_until(all_show)

    def send(self, keys):
        os.write(self.master, keys.encode())

    def enter(self, line, *then_shown):
        self.send(line + "\r")
        self.wait_for(*then_shown)

    def paste(self, text):
        self.send(f"\x1b[200~{text}\x1b[201~")

    def _places_of(self, name):
        for row, line in enumerate(self.screen.display):
            for found in re.finditer(rf"(?<=  ){re.escape(name)}(?=  )", line[: body.WIDTH]):
                if self.screen.buffer[row][found.start()].bold:
                    yield found.start(), row

    def click(self, name):
        """Click the key of the keypad whose top says this, as soon as one does."""
        self.wait_until(lambda: any(self._places_of(name)))
        *_, (column, row) = self._places_of(name)
        self.send("".join(f"\x1b[<0;{column + 1};{row + 1}{end}" for end in "Mm"))

    def after_screen(self):
        """What was printed once the full screen had closed, without control sequences."""
        self._read()
        _, closed, rest = self.raw.rpartition(b"\x1b[?1049l")
        assert closed
        assert b"\x1b[?1049h" not in rest
        return re.sub(r"\x1b\[[0-9;?]*[a-zA-Z]|\r", "", rest.decode())

    def exit_status(self):
        self.wait_until(lambda: self.process.poll() is not None)
        return self.process.poll()
