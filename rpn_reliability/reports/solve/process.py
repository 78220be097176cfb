"""Runs a model for the screen in a process of its own, which stays to write the report.

A thread would not do. It cannot be stopped, it would starve the screen, and it would share the
terminal and the garbage collector, which a large model turns off.
"""

import io
import os
import pickle
import subprocess
import sys
import threading
import weakref
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from queue import SimpleQueue
from typing import Any, BinaryIO, NamedTuple

from rpn_reliability.errors import InputError
from rpn_reliability.files import STANDARD_INPUT, reason
from rpn_reliability.modelfiles.tables.unsettled import Person, Unsettled, with_a_person
from rpn_reliability.reports.report import Report
from rpn_reliability.reports.report_option import save_report
from rpn_reliability.reports.solve.command import Solved, model_command, solve
from rpn_reliability.reports.table_commands import shell_command, with_options

_PASTED = "the pasted table"


class Problem(NamedTuple):
    model: str
    words: Sequence[str]
    """The files and options, as a shell would pass them on."""
    pasted: str
    """The table that the file `-` stands for."""
    arguments: Sequence[str]
    """What gives the same answer in a shell, after `rpn67`."""
    comment: str = ""
    """For the end of that command."""
    sees_sure_tables: bool = False


def _refusal(error: Exception) -> InputError:
    """The error as an InputError that can be pickled, and so sent to the screen."""
    if not isinstance(error, InputError):
        return InputError(f"the model failed with {error!r}")
    place = _PASTED if error.place == str(STANDARD_INPUT) else error.place
    cause = str(error).removeprefix(f"{error.place}: ")
    refusal = error if isinstance(error, Unsettled) else InputError()
    message = f"{place}: {cause}" if place else cause
    refusal.args = (message,)
    refusal.place = place
    return refusal


class Solver:
    """What the model's process does. Its two methods are those of `ModelProcess`."""

    _solved: Solved
    _command: str

    def solve(self, problem: Problem) -> Report:
        sys.stdin = io.TextIOWrapper(io.BytesIO(problem.pasted.encode(errors="replace")))
        context = model_command(problem.model).make_context(problem.model, list(problem.words))
        with with_a_person(Person(sees_sure_tables=problem.sees_sure_tables)):
            self._solved = solve(problem.model, context, piped=_PASTED)
        arguments = with_options(problem.arguments, {"": self._solved.table_options})
        self._command = shell_command(arguments) + problem.comment
        return self._solved.report

    def write_report(self, path: Path, force: bool, how: str) -> list[Path]:
        return save_report(self._solved.for_file, self._command, path, force, how)

    def reply_to(self, method: str, arguments: Sequence[object]) -> bytes:
        try:
            return pickle.dumps(getattr(self, method)(*arguments))
        except Exception as error:  # noqa: BLE001 - the screen is told, whatever it was
            return pickle.dumps(_refusal(error))


def _listen(pipe: BinaryIO, requests: SimpleQueue[Any]) -> None:
    """The pipe closes when the screen ends, however it ends, and the work must not outlive it."""
    try:
        while True:
            requests.put(pickle.load(pipe))
    finally:
        os._exit(0)


def serve() -> None:
    """The main function of the model's process."""
    incoming, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # Whatever a library prints must not get among the replies.
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    solver = Solver()
    requests = SimpleQueue[Any]()
    threading.Thread(target=_listen, args=(incoming, requests), daemon=True).start()
    while True:
        replies.write(solver.reply_to(*requests.get()))
        replies.flush()


def _end(process: "subprocess.Popen[bytes]") -> None:
    process.kill()
    with suppress(OSError), process:
        pass  # leaving the block closes the pipes, and waits for the end


class ModelProcess:
    """The screen's handle on the process. `solve` and `write_report` block, so use a thread."""

    def __init__(self) -> None:
        # With -P, a file such as random.py among the user's data is not taken for a library.
        command = [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"]
        try:
            self._process = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
                start_new_session=True,
            )
        except OSError as error:
            raise InputError(f"cannot start the model: {reason(error)}") from None
        self._ending = weakref.finalize(self, _end, self._process)

    def solve(self, problem: Problem) -> Report:
        report: Report = self._call("solve", problem)
        return report

    def write_report(self, path: Path, force: bool, how: str) -> list[Path]:
        written: list[Path] = self._call("write_report", path, force, how)
        return written

    def stop(self) -> None:
        self._ending()

    def _call(self, method: str, *arguments: object) -> Any:
        reply = self._exchange(method, arguments)
        if isinstance(reply, InputError):
            raise reply
        return reply

    def _exchange(self, method: str, arguments: Sequence[object]) -> object:
        requests, replies = self._process.stdin, self._process.stdout
        assert requests and replies
        try:
            pickle.dump((method, arguments), requests)
            requests.flush()
            return pickle.load(replies)
        except (OSError, ValueError, EOFError, pickle.UnpicklingError):
            raise InputError(
                "the model's process has ended, perhaps for lack of memory: type its :solve again"
            ) from None
