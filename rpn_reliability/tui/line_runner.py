"""Carries out input lines a slice of time at a go, so that the screen stays alive meanwhile."""

import time
from collections import deque
from collections.abc import Callable
from typing import NamedTuple

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.machine.instructions import BY_CODE, BY_NAME, Instruction, used_steps
from rpn_reliability.machine.keyboard.keys import Control, Key
from rpn_reliability.machine.keyboard.typed_line import Inserted, LineStoppedError, TypedLine
from rpn_reliability.machine.keyboard.words import read_keys
from rpn_reliability.machine.state import STEPS
from rpn_reliability.tui.commands.table import Effect, find_command, with_colon
from rpn_reliability.tui.line_reading import checked_words, chooses_card, starts_afresh, typed_keys
from rpn_reliability.tui.pacing import ProgramRun
from rpn_reliability.tui.session.history import Memory
from rpn_reliability.tui.session.workspace import Workspace
from rpn_reliability.wording import counted

_SLICE_SECONDS = 0.015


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
        self.run = ProgramRun(workspace, max_steps)
        self._line_done = line_done
        self._line: _Line | None = None
        self._unseen: deque[_Input] = deque()
        # Lines that came during a run and have to wait for it.
        self._waiting: deque[_Input] = deque()
        self._lent_printer = False

    @property
    def busy(self) -> bool:
        has_lines = self._line is not None or bool(self._waiting or self._unseen)
        return has_lines or self.workspace.solving.is_busy

    def submit(self, text: str, pasted: bool = False, clicked: bool = False) -> None:
        """Queue a line for `work`. A blank line that was pasted is dropped."""
        was_showing = not pasted and self.run.pacing.skip()
        if text.strip() or not (pasted or was_showing):
            self._unseen.append(_Input(with_colon(text.strip()), pasted, clicked))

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
            if command.effect is Effect.LOOKS:
                command.action(call)
            else:
                self._stop_run()
                self.workspace.notes.announce(f"{quoted(text)} stopped the program. R/S goes on.")
            return command.effect is Effect.LOOKS
        if "@" not in text and [word.keys for word in checked_words(text)] == [(BY_NAME["R/S"],)]:
            self._stop_run()
            return True
        if text and not self.run.pausing:
            self.workspace.say(f"{quoted(text)} waits for the program to pause or stop.")
        return not text

    def _wait_for_solving(self) -> None:
        """Lines wait their turn, but for :quit. An empty one would only close the answer."""
        solving = self.workspace.solving
        while self._unseen:
            line = self._unseen.popleft()
            if line.text in (":quit", ":q") and not line.pasted:
                self.interrupt()
            elif line.text and not line.pasted:
                solving.say_that_it_waits(line.text)
            if line.text:
                self._waiting.append(line)
        solving.go_on()

    def interrupt(self) -> None:
        self._unseen.clear()
        if self.workspace.solving.is_busy:
            self.workspace.solving.give_up()
            self._drop_waiting()
        if self._line:
            self._stop_run()
        self._waiting.clear()

    def work(self) -> None:
        """Carry out the queued lines for one slice of time. Bad input becomes a warning."""
        deadline = time.monotonic() + _SLICE_SECONDS
        while self.busy and time.monotonic() < deadline:
            try:
                if self.workspace.solving.is_busy:
                    self._wait_for_solving()
                elif self._unseen and self.run.is_noticeable():
                    self._attend()
                elif self.run.pausing and self._waiting and not self._waiting[0].pasted:
                    text, _, clicked = self._waiting.popleft()
                    self.run.key_into_pause(text, clicked)
                elif self.run.pausing or (self._line and self.run.pacing.is_waiting):
                    break
                elif self._line is None:
                    self._begin((self._waiting or self._unseen).popleft())
                elif self.machine.running:
                    if why := self.run.go_on():
                        self._stop_run(why)
                else:
                    self._press_next(self._line)
            except (InputError, LineStoppedError) as error:
                self.workspace.warn(error)
                self._drop_waiting()
                self._end()
        self.workspace.calculator.settle()
        self.workspace.solving.keep_in_step()

    def _drop_waiting(self) -> None:
        """After a mishap, lines that were meant to follow on would do harm."""
        dropped = len(self._waiting)
        self._waiting.clear()
        while self._unseen and self._unseen[0].pasted:
            self._unseen.popleft()
            dropped += 1
        if dropped:
            were = "was" if dropped == 1 else "were"
            self.workspace.warn(f"{counted(dropped, 'more line')} {were} not entered.")

    def _begin(self, line: _Input) -> None:
        workspace, text = self.workspace, line.text
        if workspace.pages.picked is not None and chooses_card(text):
            text = f":card {text or workspace.pages.offered[workspace.pages.picked]}"
        workspace.notes.clear()
        workspace.pages.close()
        if workspace.labelling.takes(text, is_typed=not (line.pasted or workspace.tables.offer)):
            self._line_done()
            return
        if workspace.tables.offer:
            meant = workspace.tables.line_meant(text)
            if meant is None:
                return
            text = meant
        before = workspace.remember()
        workspace.calculator.begin_line()
        if text.startswith(":"):
            self._begin_command(text, before)
        else:
            self._begin_keys(line, text, before)

    def _begin_command(self, text: str, before: Memory) -> None:
        workspace = self.workspace
        command, call = find_command(workspace, text)
        command.action(call)
        if workspace.pages.picked is not None and call.argument:
            # No card was loaded, and the keys that follow were meant for one.
            self._drop_waiting()
        if command.effect is Effect.CHANGES:
            workspace.history.record(text, before)
        workspace.audit.keep_in_step()
        workspace.audit.warn_of_turn(workspace.warn)
        self._line_done()

    def _begin_keys(self, line: _Input, text: str, before: Memory) -> None:
        workspace = self.workspace
        stop = workspace.walk.next_stop
        text = text or (stop.keys if stop else "")
        words = (
            workspace.tables.read_line(text, checked_words) if "@" in text else checked_words(text)
        )
        follows_sample = stop is not None and typed_keys(words) == typed_keys(read_keys(stop.keys))
        if stop and not follows_sample:
            workspace.walk.leave()
            workspace.say("You have left the sample. :undo goes back to it.")
        if words and workspace.state.editing:
            # A listing is keyed in a step to a line, digits too.
            workspace.calculator.begin_step()
        if words and not line.pasted:
            self.machine.show_outcome()
        meets_error = words and workspace.state.error and not (line.clicked or line.pasted)
        if meets_error and starts_afresh(workspace.card, words[0]):
            # The verdict has just said to start again with this key.
            words = [*read_keys("CLX"), *words]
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
                line.typed.end_number()
            self._end()
            if state.error and not self._next_line_clears():
                self._drop_waiting()
        else:
            program, step, editing = state.program, state.step, state.editing
            self.run.press(key)
            if editing:
                _report_edit(workspace, self.machine.meaning(key), program, step)

    def _next_line_clears(self) -> bool:
        following = self._waiting or self._unseen
        return bool(following) and following[0].text.upper().strip("[]").startswith("CLX")

    def _stop_run(self, why: str = "Stopped") -> None:
        self.machine.interrupt()
        rest = self._line.typed.rest if self._line else ""
        unpressed = f" Not pressed: {quoted(rest)}." if rest else ""
        way_on = "R/S goes on, and SST does one step."
        self.workspace.warn(f"{why} at step {self.workspace.state.step:03}. {way_on}{unpressed}")
        self._drop_waiting()
        self._end()

    def _end(self) -> None:
        line, self._line = self._line, None
        self.run.end()
        if self._lent_printer:
            self.workspace.calculator.set_printer("MAN")
            self._lent_printer = False
        if line:
            self.workspace.history.record(line.text, line.before)
        self.workspace.audit.warn_of_turn(self.workspace.warn)
        self._line_done()


def _step_line(step: int, instruction: Instruction) -> str:
    codes = f"{instruction.hp67_keys}  (HP-97 {instruction.hp97_keys})"
    return f"{step:03}  {instruction.name}   {codes}"


def _report_edit(workspace: Workspace, key: Key, program: bytes, step: int) -> None:
    """The program and the step are those from before the key."""
    if isinstance(key, Instruction) and step == STEPS:
        workspace.warn(f"No step can follow {STEPS}. GTO .000 goes to the top.")
    elif isinstance(key, Instruction):
        workspace.say(f"Inserted {_step_line(step + 1, key)}")
        if len(used_steps(program)) == STEPS:
            workspace.warn(f"{BY_CODE[program[-1]].name} was lost: program memory is full.")
    elif key is Control.DEL and step:
        workspace.say(f"Deleted {_step_line(step, BY_CODE[program[step - 1]])}")
