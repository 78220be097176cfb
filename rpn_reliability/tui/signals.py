"""Ends the screen in good order on SIGTERM or SIGHUP, and suspends it on Ctrl-Z."""

import os
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from prompt_toolkit.application import Application, run_in_terminal

_ENDING_SIGNALS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
_DELIVERY_SECONDS = 0.05


def _in_background() -> bool:
    try:
        return os.tcgetpgrp(sys.stdin.fileno()) != os.getpgrp()
    except OSError:
        return False


class Signals:
    """`close` saves the state, for the case that the screen cannot be left in the usual way."""

    def __init__(self, app: Application[None], close: Callable[[], None]) -> None:
        self._app, self._close = app, close
        self._caught: int | None = None

    @property
    def exit_status(self) -> int:
        """The status that a shell gives to a program ended by the signal, or else 0."""
        return 128 + self._caught if self._caught else 0

    @contextmanager
    def handled(self) -> Iterator[None]:
        """Catch the signals within the block, except any that is ignored, as under nohup."""
        wanted = [
            number for number in _ENDING_SIGNALS if signal.getsignal(number) != signal.SIG_IGN
        ]
        before = {number: signal.signal(number, self._catch) for number in wanted}
        try:
            yield
        finally:
            for number, handler in before.items():
                signal.signal(number, handler)

    def _catch(self, number: int, _frame: object) -> None:
        # This may come in the middle of a key, so the event loop does the leaving.
        self._caught = number
        if self._app.loop:
            self._app.loop.call_soon_threadsafe(self.leave_if_caught)

    def leave_if_caught(self) -> None:
        if self._caught and self._app.future and not self._app.is_done:
            self._app.exit()

    def suspend(self) -> None:
        """Give the terminal back to the shell until `fg`, on systems that can."""
        if hasattr(signal, "SIGTSTP"):
            run_in_terminal(self._stop)

    def _stop(self) -> None:
        os.kill(0, signal.SIGTSTP)
        # `bg` and `kill %1` wake us without the terminal, and to touch it would stop us again.
        while _in_background():
            time.sleep(_DELIVERY_SECONDS)
            if self._caught:
                self._close()
                os._exit(self.exit_status)
            if _in_background():
                os.kill(0, signal.SIGTSTP)
