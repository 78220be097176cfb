"""Runs HiGHS, the solver of integer programs, in a process whose standard output is discarded.

On some problems HiGHS prints a line from C, which no option turns off. Standard output belongs to
a whole process, so to redirect the caller's would also lose what its other threads write. On
Windows it would also close the console handle that terminal libraries keep.

Starting a process takes longer than most solutions, so it is kept for the next problem.
"""

import atexit
import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from queue import SimpleQueue
from typing import Any, BinaryIO, NamedTuple

from rpn_reliability.models.chances import Floats


class Solution(NamedTuple):
    """These are the fields `status`, `message` and `x` of scipy's result."""

    status: int
    message: str
    values: Floats | None


def _solve_here(arguments: dict[str, Any]) -> Solution:
    from scipy.optimize import milp

    found = milp(**arguments)
    return Solution(found.status, found.message, found.x)


def _listen(pipe: BinaryIO, requests: SimpleQueue[dict[str, Any]]) -> None:
    """The pipe closes when the caller ends, and then this process ends too, even in mid-search."""
    try:
        while True:
            requests.put(pickle.load(pipe))
    finally:
        os._exit(0)


def serve() -> None:
    """The main function of the solver's process."""
    incoming = os.fdopen(os.dup(0), "rb")
    replies = os.fdopen(os.dup(1), "wb")
    # Both stay redirected, so output that C buffers until the end is discarded as well.
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    requests: SimpleQueue[dict[str, Any]] = SimpleQueue()
    threading.Thread(target=_listen, args=(incoming, requests), daemon=True).start()
    while True:
        pickle.dump(_solve_here(requests.get()), replies)
        replies.flush()


class _SolverProcess:
    def __init__(self) -> None:
        # With -P, a file such as random.py among the user's data is not taken for a library.
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))},
            start_new_session=True,
        )

    def solve(self, arguments: dict[str, Any]) -> Solution:
        requests, replies = self._process.stdin, self._process.stdout
        assert requests and replies
        try:
            pickle.dump(arguments, requests)
            requests.flush()
            solution: Solution = pickle.load(replies)
        except BaseException:
            # After Ctrl-C, for example, its reply would be taken for that of the next problem.
            self.stop()
            raise
        return solution

    def stop(self) -> None:
        self._process.kill()
        with suppress(OSError), self._process:
            pass  # leaving the block closes the pipes, and waits for the end


_idle: list[_SolverProcess] = []
"""A process is taken out while it works, so that two threads never share one."""


@atexit.register
def stop_idle_processes() -> None:
    while _idle:
        _idle.pop().stop()


if sys.platform != "win32":
    # A fork, such as a worker of multiprocessing, must not share its parent's pipes.
    os.register_at_fork(after_in_child=_idle.clear)


def _free_process() -> _SolverProcess:
    try:
        return _idle.pop()
    except IndexError:
        return _SolverProcess()


def solve_quietly(**arguments: Any) -> Solution:
    """It takes the arguments of `scipy.optimize.milp`.

    Where no second Python can run, as in a frozen application, the problem is solved in this
    process. The answer is the same, but HiGHS may then print.
    """
    if not sys.executable or getattr(sys, "frozen", False):
        return _solve_here(arguments)
    try:
        process = _free_process()
        solution = process.solve(arguments)
    except (OSError, EOFError, pickle.UnpicklingError):
        return _solve_here(arguments)
    _idle.append(process)
    return solution
