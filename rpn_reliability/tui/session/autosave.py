"""Decides when a window may replace the saved state, and keeps the program that it replaces."""

from collections.abc import Sequence
from pathlib import Path

from rpn_reliability.errors import InputError
from rpn_reliability.formats.listing.writer import write_listing
from rpn_reliability.tui.session.backups import same_program
from rpn_reliability.tui.session.history import SessionSnapshot
from rpn_reliability.tui.session.state_store import StateStore, home
from rpn_reliability.tui.session.workspace import Workspace

_HISTORY_LINES = 500


def _work(snapshot: SessionSnapshot) -> SessionSnapshot:
    """The snapshot without what changes when a program is only saved, or a sample only closed."""
    return snapshot._replace(walk=None, program_in_file=False, card_in_file=False)


def how_to_open(state: Path) -> str:
    return f"To open it in any window, type :load {state.absolute()}"


class Autosave:
    """A window replaces a state that is not its own only once its calculator has changed."""

    def __init__(self, workspace: Workspace) -> None:
        self.store = StateStore(home(), workspace.notes.announce, self._keep_program_of)
        self._workspace = workspace
        self._last = workspace.remember()
        self._last_history: list[str] = []
        self._has_new_card = False
        self._has_saved = False

    def start(self, history: Sequence[str], with_new_card: bool) -> None:
        """Take the present state as the one that later changes are compared with."""
        self._last = self._workspace.remember()
        self._last_history = list(history)
        self._has_new_card = with_new_card

    def save(self, history: Sequence[str]) -> None:
        """Save the workspace with this history, unless that would add nothing or only erase."""
        snapshot = self._workspace.remember()
        history = history[-_HISTORY_LINES:]
        has_changed = self._has_new_card or snapshot != self._last or history != self._last_history
        has_worked = _work(snapshot) != _work(self._last)
        should_save = has_worked or (has_changed and self.store.is_ours)
        if not should_save:
            return
        if self.store.save(snapshot, history):
            self._last = snapshot
            self._last_history = list(history)
            self._has_new_card = False
            self._has_saved = True

    def _keep_program_of(self, replaced: SessionSnapshot) -> None:
        # A program that this window has, or had until its last line, is this window's to keep.
        ours = (self._last, self._workspace.remember())
        if any(same_program(replaced.program_to_save, each.program_to_save) for each in ours):
            return
        try:
            self._workspace.calculator.backups.keep(
                replaced, "The program from the saved state", repeat=False
            )
        except InputError as error:
            raise InputError(f"it holds a program that is in no file, and {error}") from None

    def closing_messages(self) -> list[str]:
        """Keep a program that the saved state could not take, and return the lines to print."""
        workspace = self._workspace
        lines: list[str] = []
        self.store.release()
        if self.store.path != self.store.first_path and self._has_saved:
            lines.append(f"This window's work is saved apart. {how_to_open(self.store.path)}")
        if self.store.failing:
            try:
                workspace.calculator.backups.keep(workspace.remember())
            except InputError as error:
                lines.append(f"Your program is in no file, and {error}. Copy it from here:")
                lines += write_listing(workspace.calculator.program_to_save).splitlines()
        messages = dict.fromkeys([*workspace.calculator.backups.messages, *workspace.notes.unseen])
        return [*messages, *lines]
