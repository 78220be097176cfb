"""Carries out input lines a slice of time at a go, so that the screen stays alive meanwhile."""

import time
from collections import deque
from collections.abc import Callable, Sequence
from enum import Enum, auto
from typing import NamedTuple

from rpn_reliability.cards.library.catalog import bundled_name, own_card, search_cards
from rpn_reliability.errors import InputError, quoted
from rpn_reliability.machine.execution.runner import Halt
from rpn_reliability.machine.instructions import BY_NAME
from rpn_reliability.machine.keyboard.keys import Key, Word
from rpn_reliability.machine.keyboard.spellings import nearest_names
from rpn_reliability.machine.keyboard.typed_line import Inserted, LineStoppedError, TypedLine
from rpn_reliability.machine.keyboard.words import UnknownWordError, misreading, read_keys
from rpn_reliability.reports.screen_help import screen_help
from rpn_reliability.tui.commands import command_meant, find_command, with_colon
from rpn_reliability.tui.pacing import Pacing
from rpn_reliability.tui.session.edit_notes import report_edit
from rpn_reliability.tui.session.memory import Memory
from rpn_reliability.tui.session.settings import Speed
from rpn_reliability.tui.session.workspace import Workspace

PAUSE_SECONDS = 1.0
_TYPING_SECONDS = 2.0
_NOTICEABLE_SECONDS = 0.04
_SLICE_SECONDS = 0.015
_SLICE_STEPS = 400
_REVIEWS = (BY_NAME["PRSTK"], BY_NAME["PRREG"])


class _Stop(Enum):
    """Why a run ended before the program did."""

    BY_HAND = auto()
    BREAKPOINT = auto()
    STEP_LIMIT = auto()


class _Input(NamedTuple):
    text: str
    pasted: bool
    clicked: bool


class _Line(NamedTuple):
    text: str
    before: Memory
    typed: TypedLine
    is_sample_stop: bool


class LineRunner:
    def __init__(
        self, workspace: Workspace, max_steps: int | None, line_done: Callable[[], None]
    ) -> None:
        self.workspace, self.machine = workspace, workspace.machine
        self._max_steps, self._line_done = max_steps, line_done
        self._line: _Line | None = None
        self._unseen: deque[_Input] = deque()
        # Lines that came during a run and have to wait for it.
        self._waiting: deque[_Input] = deque()
        self._run_began, self._run_began_at = 0, 0.0
        self._pause_ends = 0.0
        self._keying_in_pause = self._lent_printer = False
        self.pacing = Pacing()

    @property
    def busy(self) -> bool:
        """Say whether a line is being carried out or is waiting its turn."""
        return self._line is not None or bool(self._waiting or self._unseen)

    @property
    def pausing(self) -> bool:
        """Say whether the line being carried out is waiting for a pause to end."""
        return self._line is not None and time.monotonic() < self._pause_ends

    def hold_pause(self) -> None:
        """Prolong the pause, if there is one, as each keystroke does on the real calculator.

        A keystroke also ends the showing of printed values.
        """
        self.pacing.skip()
        if self.pausing:
            self._pause_ends = time.monotonic() + _TYPING_SECONDS

    def submit(self, text: str, pasted: bool = False, clicked: bool = False) -> None:
        """Take an input line, and queue it for `work`. A blank line that was pasted is dropped."""
        was_showing = not pasted and self.pacing.skip()
        if text.strip() or not (pasted or was_showing):
            self._unseen.append(_Input(with_colon(text.strip()), pasted, clicked))

    def _run_is_noticeable(self) -> bool:
        """Whether a line typed now is meant for the running program, and not for after it."""
        spent = time.thread_time() - self._run_began_at
        is_slow = (
            self.pausing or self.pacing.is_waiting or self.workspace.settings.speed is Speed.REAL
        )
        return self.machine.running and (is_slow or spent > _NOTICEABLE_SECONDS)

    def _attend(self) -> None:
        """During a run, R/S stops it, a page opens at once, and other keys wait their turn."""
        line = self._unseen.popleft()
        try:
            if line.pasted or not self._takes_at_once(line.text):
                self._waiting.append(line)
        except InputError as error:
            self.workspace.warn(error)

    def _takes_at_once(self, text: str) -> bool:
        if text.startswith(":"):
            command, call = find_command(self.workspace, text)
            if command.only_looks:
                command.action(call)
            else:
                self._stop_run(_Stop.BY_HAND)
                self.workspace.notes.announce(f"{quoted(text)} stopped the program. R/S goes on.")
            return command.only_looks
        if "@" not in text and [word.keys for word in _checked(text)] == [(BY_NAME["R/S"],)]:
            self._stop_run(_Stop.BY_HAND)
            return True
        if text and not self.pausing:
            self.workspace.say(f"{quoted(text)} waits for the program to pause or stop.")
        return not text

    def interrupt(self) -> None:
        """Stop the line being carried out, and drop all the lines that are waiting."""
        self._unseen.clear()
        if self._line:
            self._stop_run(_Stop.BY_HAND)
        self._waiting.clear()

    def work(self) -> None:
        """Carry out the queued lines for one slice of time. Bad input becomes a warning."""
        deadline = time.monotonic() + _SLICE_SECONDS
        while self.busy and time.monotonic() < deadline:
            try:
                if self._unseen and self._run_is_noticeable():
                    self._attend()
                elif self.pausing and self._waiting and not self._waiting[0].pasted:
                    self._key_into_pause(self._waiting.popleft())
                elif self.pausing or (self._line and self.pacing.is_waiting):
                    break
                elif self._line is None:
                    self._begin((self._waiting or self._unseen).popleft())
                elif self.machine.running:
                    self._run_slice()
                else:
                    self._press_next(self._line)
            except (InputError, LineStoppedError) as error:
                self.workspace.warn(error)
                self._drop_waiting()
                self._end()
        self.workspace.calculator.settle()

    def _drop_waiting(self) -> None:
        """After a mishap, lines that were meant to follow on would do harm."""
        dropped = len(self._waiting)
        self._waiting.clear()
        while self._unseen and self._unseen[0].pasted:
            self._unseen.popleft()
            dropped += 1
        if dropped:
            self.workspace.warn(
                f"{dropped} more {'line was' if dropped == 1 else 'lines were'} not entered."
            )

    def _begin(self, line: _Input) -> None:
        workspace, text = self.workspace, line.text
        if workspace.pages.picked is not None and _chooses_card(text):
            text = f":card {text or workspace.pages.offered[workspace.pages.picked]}"
        workspace.notes.clear()
        workspace.pages.close()
        if workspace.tables.offer:
            meant = workspace.tables.line_meant(text)
            if meant is None:
                return
            text = meant
        before = workspace.remember()
        workspace.calculator.begin_line()
        if text.startswith(":"):
            command, call = find_command(workspace, text)
            command.action(call)
            if workspace.pages.picked is not None and call.argument:
                # No card was loaded, and the keys that follow were meant for one.
                self._drop_waiting()
            if command.undoable:
                workspace.history.record(text, before)
            workspace.audit.keep_in_step()
            self._line_done()
            return
        stop = workspace.walk.next_stop
        text = text or (stop.keys if stop else "")
        words = workspace.tables.read_line(text, _checked) if "@" in text else _checked(text)
        follows_sample = stop is not None and _keys(words) == _keys(read_keys(stop.keys))
        if stop and not follows_sample:
            workspace.walk.leave()
            workspace.say("You have left the sample. :undo goes back to it.")
        if words and workspace.state.editing:
            # A listing is keyed in a step to a line, digits too.
            workspace.calculator.begin_step()
        if words and not line.pasted:
            self.machine.show_outcome()
        # A click is one key and not a line, and a sample may stop in the middle of a number.
        continues = line.clicked or follows_sample
        typed = TypedLine(self.machine, words, workspace.warn, lambda: not line.clicked, continues)
        self._line = _Line(text, before, typed, follows_sample)
        # Nobody watched a table's keys being typed, so the tape records them.
        if before.printer_mode == "MAN" and any(isinstance(word, Inserted) for word in words):
            workspace.calculator.set_printer("NORM")
            self._lent_printer = True

    def _press_next(self, line: _Line) -> None:
        workspace, state = self.workspace, self.workspace.state
        key = next(line.typed.keys, None)
        if key is None:
            if line.is_sample_stop:
                workspace.walk.advance()
            elif workspace.settings.instant and not line.text.startswith("["):
                # The next keystroke must not add a digit to a number that came in a line.
                self.machine.end_number()
            self._end()
            if state.error and not self._next_line_clears():
                self._drop_waiting()
        else:
            program, step, editing = state.program, state.step, state.editing
            is_printing = key in _REVIEWS and not (editing or state.error)
            self.machine.press(key)
            if is_printing:
                self.pacing.show(self.machine.printer.latest, workspace.settings.speed)
            self._run_began = self.machine.runner.steps_run
            self._run_began_at = time.thread_time()
            if editing:
                report_edit(workspace, self.machine.meaning(key), program, step)

    def _next_line_clears(self) -> bool:
        following = self._waiting or self._unseen
        return bool(following) and following[0].text.upper().strip("[]").startswith("CLX")

    def _run_slice(self) -> None:
        budget, speed = _SLICE_STEPS, self.workspace.settings.speed
        if speed is Speed.REAL:
            budget = 1
            self.pacing.count_step()
        if self._keying_in_pause:
            self._keying_in_pause = False
            self.machine.resume()
        if self._max_steps is not None:
            budget = min(budget, self._run_began + self._max_steps - self.machine.runner.steps_run)
        if budget <= 0:
            self._stop_run(_Stop.STEP_LIMIT)
            return
        halt = self.machine.run(budget)
        if halt is Halt.PAUSE and self.machine.running:
            self._pause_ends = time.monotonic() + PAUSE_SECONDS
        elif halt is Halt.PRINTED:
            self.pacing.show(self.machine.printer.latest, speed)
        elif halt is Halt.BREAKPOINT:
            self._stop_run(_Stop.BREAKPOINT)

    def _key_into_pause(self, line: _Input) -> None:
        machine = self.machine
        self.workspace.calculator.set_running(False)
        self._keying_in_pause = False
        self.workspace.notes.clear()
        for key in machine.keys_of(read_keys(line.text)):
            machine.press(key)
            if machine.running or machine.state.error:
                self._pause_ends = 0.0
                return
        if line.clicked and machine.state.entry:
            # The next digit may belong to the same number, so that ends only with the pause.
            self.workspace.calculator.set_running(True)
            self._keying_in_pause = True
        else:
            machine.resume()
        self._pause_ends = time.monotonic() + PAUSE_SECONDS

    def _stop_run(self, stop: _Stop) -> None:
        self.machine.interrupt()
        why = "Breakpoint" if stop is _Stop.BREAKPOINT else "Stopped"
        if stop is _Stop.STEP_LIMIT:
            why = f"Stopped by the limit of {self._max_steps:,} steps"
        rest = self._line.typed.rest if self._line else ""
        unpressed = f" Not pressed: {quoted(rest)}." if rest else ""
        way_on = "R/S goes on, and SST does one step."
        self.workspace.warn(f"{why} at step {self.workspace.state.step:03}. {way_on}{unpressed}")
        self._drop_waiting()
        self._end()

    def _end(self) -> None:
        line, self._line = self._line, None
        self.workspace.calculator.set_running(False)
        self._keying_in_pause, self._pause_ends = False, 0.0
        self.pacing.skip()
        if self._lent_printer:
            self.workspace.calculator.set_printer("MAN")
            self._lent_printer = False
        if line:
            self.workspace.history.record(line.text, line.before)
        self._line_done()


def _chooses_card(text: str) -> bool:
    """Whether a line typed at the list of cards is about that list, and not keys or a command."""
    if not text or bundled_name(text) or own_card(text):
        return True
    try:
        read_keys(text)
    except InputError:
        return text[0].isalpha()
    return False


def _subject(line: str, word: str) -> str | None:
    """The line, or else its unknown word, if some card is about that."""
    for text in (line, word):
        if text[0].isalpha():
            matches = search_cards(text)
            if matches.names and not (matches.is_guess and (text != word or nearest_names(word))):
                return text
    return None


def _checked(text: str) -> list[Word]:
    """The words of a line, unless one would be keyed in as some other number."""
    try:
        words = read_keys(text)
    except InputError as error:
        if meant := command_meant(text):
            raise InputError(f"{quoted(text)} is not a key. Did you mean {meant}?") from None
        if screen_help(text):
            raise InputError(f"{quoted(text)} is not a key. Did you mean :help {text}?") from None
        if isinstance(error, UnknownWordError) and (subject := _subject(text, error.word)):
            raise InputError(f"{error}. To find a card for it, type :card {subject}") from None
        raise
    for word in words:
        if warning := misreading(word):
            raise InputError(warning)
    return words


def _keys(words: Sequence[Word | Inserted]) -> list[Key]:
    """The keys that were typed, without the ENTER that two numbers get anyway."""
    typed = (key for word in words if isinstance(word, Word) for key in word.keys)
    return [key for key in typed if key is not BY_NAME["ENTER"]]
