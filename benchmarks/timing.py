"""Timing for a machine that is doing other things too: alternate, and keep each best."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

RPN67 = str(Path(sys.executable).with_name("rpn67"))
MOST_MEGABYTES = 500


class Row(NamedTuple):
    work: str
    ratio: float
    limit: float | None
    detail: str
    megabytes: float = 0

    @property
    def holds(self) -> bool:
        return (self.limit is None or self.ratio <= self.limit) and self.megabytes < MOST_MEGABYTES

    def __str__(self) -> str:
        limit = "" if self.limit is None else f"at most {self.limit:g}"
        memory = f", {self.megabytes:.0f} MB" if self.megabytes else ""
        missed = "" if self.holds else "  MISSED"
        return f"{self.work:<40}{self.ratio:6.2f}  {limit:<12} {self.detail}{memory}{missed}"


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def best_times(rounds: int, *works: Callable[[], object]) -> list[float]:
    times = [[seconds(work) for work in works] for _ in range(rounds)]
    return [min(column) for column in zip(*times, strict=True)]


def run(*command: str, stdin: Path | None = None, status: int = 0) -> float:
    """Run a command, and return the most memory that it held, in megabytes."""
    with open(stdin or os.devnull, "rb") as source:
        quiet = subprocess.DEVNULL
        process = subprocess.Popen(command, stdin=source, stdout=quiet, stderr=quiet)
        _, waited, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(waited)
    if process.returncode != status:
        raise RuntimeError(f"{' '.join(command)} ended with status {process.returncode}")
    return usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def importing(modules: str) -> Callable[[], object]:
    return lambda: run(sys.executable, "-c", f"import {modules}")
