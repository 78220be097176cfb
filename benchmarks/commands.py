"""Whole commands, against an import or against a tenth of the work"""

import os
import pty
import select
import subprocess
import tempfile
import termios
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from benchmarks.timing import RPN67, Row, best_times, importing, run, seconds

PRINTING_LOOP = "PRGM LBL A 9 STO I LBL 1 1 + DSZ I GTO 1 PRTX GTO A RUN A"


def _until(terminal: int, text: bytes) -> None:
    seen = b""
    deadline = time.monotonic() + 20
    while text not in seen:
        if time.monotonic() > deadline:
            raise RuntimeError(f"the screen never showed {text!r}")
        if select.select([terminal], [], [], 1)[0]:
            seen += os.read(terminal, 65536)


def _watch(terminal: int, duration: float) -> None:
    """Take what the screen draws meanwhile, so that none of it passes for the next answer."""
    deadline = time.monotonic() + duration
    while time.monotonic() < deadline:
        if select.select([terminal], [], [], 0.01)[0]:
            os.read(terminal, 65536)


@contextmanager
def _screen() -> Iterator[int]:
    """The screen with a card in it, from its first frame on."""
    terminal, device = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    with tempfile.TemporaryDirectory() as home:
        environment = os.environ | {"RPN67_HOME": home, "TERM": "xterm"}
        streams = dict.fromkeys(("stdin", "stdout", "stderr"), device)
        with subprocess.Popen([RPN67, "--card", "binomial"], env=environment, **streams) as process:
            try:
                _until(terminal, b":undo")
                yield terminal
            finally:
                process.kill()
    os.close(terminal)
    os.close(device)


def _first_frame() -> None:
    with _screen():
        pass


def _answer_time(terminal: int, keys: bytes, shown: bytes) -> float:
    return seconds(lambda: (os.write(terminal, keys), _until(terminal, shown)))


def _responses() -> Iterator[Row]:
    with _screen() as terminal:
        first_key = _answer_time(terminal, b"1234 1 +\r", b"1235.00")
        _answer_time(terminal, b"PRGM LBL a SIN GTO a RUN a\r", b"Ctrl-C")
        stops = []
        for _ in range(5):
            _watch(terminal, 0.5)
            stops.append(_answer_time(terminal, b"\x03", b"Stopped"))
            _watch(terminal, 0.2)
            _answer_time(terminal, b"R/S\r", b"Ctrl-C")
    scipy = best_times(2, importing("scipy.special"))[0]
    yield Row("first line, while scipy loads", first_key / scipy, None, f"{first_key:.3f} s")
    yield Row("Ctrl-C, worst of five, over 0.1 s", max(stops) / 0.1, 1, f"{max(stops):.3f} s")


def _growth() -> Iterator[Row]:
    keys = [RPN67, "keys", *PRINTING_LOOP.split(), "--max-steps"]
    short, long = (run(*keys, str(steps), status=1) for steps in (10**6, 10**7))
    yield Row("memory, ten million steps over one", long / short, 1.1, "printing", long)
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, str(lines)) for lines in (0, 5_000, 50_000)]
        for path in paths:
            path.write_text("1.5 + STO 1\n" * int(path.name))
        empty, short, long = best_times(3, *(partial(run, RPN67, stdin=path) for path in paths))
    yield Row("ten times the piped lines", (long - empty) / (short - empty), 13, f"{long:.2f} s")


def measure() -> Iterator[Row]:
    binomial = "run binomial 20 1 A B"
    for name, work, baseline, limit in (
        ("keys 2 3 +", partial(run, RPN67, "keys", "2", "3", "+"), "click", 2),
        (binomial, partial(run, RPN67, *binomial.split()), "scipy.optimize", 1.3),
        ("first frame", _first_frame, "prompt_toolkit, rich.console", 2),
    ):
        ours, base = best_times(9, work, importing(baseline))
        yield Row(name, ours / base, limit, f"{ours:.3f} s, over import {baseline}")
    yield from _responses()
    yield from _growth()
