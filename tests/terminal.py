"""The real program in a pseudo-terminal, with pyte as the terminal."""

import fcntl
import os
import pty
import re
import select
import signal
import struct
import subprocess
import termios
import time

import pyte

from tests.support import COMMAND

PATIENCE = 30


class Terminal:
    def __init__(
        self, *arguments, columns=80, rows=24, command=COMMAND, ready=":help", **environment
    ):
        self.screen = pyte.Screen(columns, rows)
        self.stream = pyte.ByteStream(self.screen)
        self.raw = b""
        self.master, slave = pty.openpty()
        self._set_size(columns, rows)
        self.process = subprocess.Popen(
            [*command, *arguments],
            stdin=slave,
            stdout=slave,
            stderr=slave,
            env=os.environ | {"TERM": "xterm-256color", "LANG": "C.UTF-8"} | environment,
            start_new_session=True,
        )
        os.close(slave)
        self.wait_for(ready)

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

    def _read(self):
        while select.select([self.master], [], [], 0.03)[0]:
            try:
                data = os.read(self.master, 65536)
            except OSError:
                return
            self.raw += data
            self.stream.feed(data)

    @property
    def text(self):
        return "\n".join(" ".join(line.split()) for line in self.screen.display)

    def wait_until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert time.monotonic() < deadline, "\n".join(["", *self.screen.display])
            self._read()

    def wait_for(self, *texts):
        """Blanks in the screen's text count as one."""
        self.wait_until(lambda: all(text in self.text for text in texts))

    def send(self, keys):
        os.write(self.master, keys.encode())

    def enter(self, line, *then_shown):
        self.send(line + "\r")
        self.wait_for(*then_shown)

    def paste(self, text):
        self.send(f"\x1b[200~{text}\x1b[201~")

    def click(self, cap):
        """Click a key of the keypad."""
        for row, line in enumerate(self.screen.display):
            start = len(line) - 47
            while (start := line.find(f" {cap} ", start + 1)) > 0:
                if self.screen.buffer[row][start + 1].reverse:
                    self.send("".join(f"\x1b[<0;{start + 2};{row + 1}{end}" for end in "Mm"))
                    return
        raise AssertionError(f"no key {cap}")

    def after_screen(self):
        """What was printed once the full screen had closed, without control sequences."""
        self._read()
        _, closed, rest = self.raw.rpartition(b"\x1b[?1049l")
        assert closed
        assert b"\x1b[?1049h" not in rest
        return re.sub(r"\x1b\[[0-9;?]*[a-zA-Z]|\r", "", rest.decode())

    def exit_status(self):
        self.wait_until(lambda: self.process.poll() is not None)
        return self.process.returncode
