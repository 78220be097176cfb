"""Carries out input lines a slice of time at a go, so that the screen stays alive meanwhile."""

import time
from collections import deque
from collections.abc import Callable
from itertools import takewhile

from rpn_reliability.cards.crosscheck.unpressed import read_unpressed
from rpn_reliability.errors import InputError, quoted
from rpn_reliability.machine.instructions import BY_NAME
from rpn_reliability.machine.keyboard.typed_line import NOTHING_PRESSED, LineStoppedError
from rpn_reliability.tui.commands.table import Effect, command_meant, find_command, with_colon
from rpn_reliability.tui.key_line import KeyLine, write_refused
from rpn_reliability.tui.line_reading import checked_words, chooses_card
from rpn_reliability.tui.pacing import ProgramRun
from rpn_reliability.tui.session.history import Memory
from rpn_reliability.tui.session.notebook import Input, Way
from rpn_reliability.tui.session.workspace import Workspace
from rpn_reliability.wording import counted

_SLICE_SECONDS = 0.015


class LineRunner:
    def __init__(
        self, workspace: Workspace, max_steps: int | None, line_done: Callable[[], None]
    ) -> None:
        self.workspace, self.machine = workspace, workspace.machine
        self.run = ProgramRun(workspace, max_steps)
        self._line_done = line_done
        self._line: KeyLine | None = None
        self._before: Memory | None = None
        """What :undo goes back to once the line has ended. The lines of a fix have none."""
        self._unseen: deque[Input] = deque()
        # Lines that came during a run and have to wait for it.
        self._waiting: deque[Input] = deque()

    @property
    def busy(self) -> bool:
        has_lines = self._line is not None or bool(self._waiting or self._unseen)
        return has_lines or self.workspace.solving.is_busy or bool(self.workspace.fixing.command)

    def submit(self, text: str, pasted: bool = False, clicked: bool = False) -> None:
        """Queue a line for `work`. A blank line that was pasted is dropped."""
        was_showing = not pasted and self.run.pacing.skip()
        if text.strip() or not (pasted or was_showing):
            way = Way.PASTED if pasted else Way.CLICKED if clicked else Way.TYPED
            self._unseen.append(Input(with_colon(text.strip()), way, continues_number=clicked))

    def _attend(self) -> None:
        """During a run, R/S stops it, a page opens at once, and other keys wait their turn."""
        line = self._unseen.popleft()
        try:
            if line.is_pasted or not self._takes_at_once(line.text):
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
            if line.text in (":quit", ":q") and not line.is_pasted:
                self.interrupt()
            elif line.text and not line.is_pasted:
                solving.say_that_it_waits(line.text)
            if line.text:
                self._waiting.append(line)
        solving.go_on()

    def interrupt(self) -> None:
        self._unseen.clear()
        if self.workspace.solving.is_busy:
            self.workspace.solving.give_up()
            self._drop_waiting()
        if self._line or self.workspace.fixing.command:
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
                elif self.run.pausing and self._waiting and not self._waiting[0].is_pasted:
                    self._key_into_pause(self._waiting.popleft())
                elif self.run.pausing or (self._line and self.run.pacing.is_waiting):
                    break
                elif self._line is None and self.workspace.fixing.command:
                    self._go_on_fixing()
                elif self._line is None:
                    self._begin((self._waiting or self._unseen).popleft())
                elif self.machine.running:
                    if why := self.run.go_on():
                        self._stop_run(why)
                else:
                    self._press_next(self._line)
            except (InputError, LineStoppedError) as error:
                self._meet(error)
        self.workspace.calculator.settle()
        self.workspace.solving.keep_in_step()

    def _key_into_pause(self, entered: Input) -> None:
        if self._line:
            self._line.note_keys_in_pause(entered.text)
        self.run.key_into_pause(entered.text, entered.way is Way.CLICKED)

    def _drop_waiting(self) -> list[str]:
        """After a mishap, lines that were meant to follow on would do harm."""
        dropped = [line.text for line in self._waiting]
        self._waiting.clear()
        while self._unseen and self._unseen[0].is_pasted:
            dropped.append(self._unseen.popleft().text)
        if dropped:
            were = "was" if len(dropped) == 1 else "were"
            self.workspace.warn(f"{counted(len(dropped), 'more line')} {were} not entered.")
        return dropped

    def _keep_refused(self, text: str) -> bool:
        """Put keys that were not pressed into the notebook, if they had anything for a problem."""
        workspace = self.workspace
        if command_meant(text) or read_unpressed(text).is_empty:
            return False
        before = workspace.remember()
        write_refused(workspace, text)
        workspace.history.record(text, before)
        return True

    def _set_aside_waiting(self) -> None:
        """After keys have failed, those that were to follow become one line, which can be fixed."""
        keys = takewhile(lambda text: not text.startswith(":"), self._drop_waiting())
        if self.workspace.calculator.checked_card and self._keep_refused(" ".join(keys)):
            self._line_done()

    def _begin(self, line: Input) -> None:
        workspace, text = self.workspace, line.text
        if workspace.pages.picked is not None and chooses_card(text):
            text = f":card {text or workspace.pages.offered[workspace.pages.picked]}"
        workspace.notes.clear()
        workspace.pages.close()
        if workspace.labelling.takes(text, is_typed=not (line.is_pasted or workspace.tables.offer)):
            self._line_done()
            return
        if workspace.tables.offer:
            meant = workspace.tables.line_meant(text)
            if meant is None:
                return
            text = meant
        self._carry_out(line._replace(text=text))

    def _begin_command(self, text: str) -> None:
        workspace, calculator = self.workspace, self.workspace.calculator
        command, call = find_command(workspace, text)
        draft, before = calculator.begin_line(), workspace.remember()
        command.action(call)
        if workspace.pages.picked is not None and call.argument:
            # No card was loaded, and the keys that follow were meant for one.
            self._drop_waiting()
        has_loaded_data = len(calculator.register_sources) > len(before.register_sources)
        if has_loaded_data and calculator.notebook is before.notebook:
            calculator.write_line(draft, Input(text))
        if command.effect is Effect.CHANGES and not workspace.fixing.command:
            workspace.history.record(text, before)
        workspace.audit.keep_in_step()
        workspace.audit.warn_of_turn(workspace.warn)
        self._line_done()

    def _carry_out(self, entered: Input) -> None:
        if entered.text.startswith(":"):
            self._begin_command(entered.text)
            return
        workspace = self.workspace
        if entered.way is Way.REFUSED:
            write_refused(workspace, entered.text)
            return
        self._before = None if workspace.fixing.command else workspace.remember()
        try:
            self._line = KeyLine(workspace, self.run, entered)
        except InputError as error:
            # A line that waits for an answer about its table is not refused yet.
            if workspace.fixing.command or workspace.tables.offer:
                raise
            self._refuse(entered.text, error)

    def _refuse(self, text: str, why: InputError) -> None:
        self.workspace.warn(why)
        if self._keep_refused(text) or " " in text:
            self.workspace.warn(NOTHING_PRESSED)
        self._end()
        self._set_aside_waiting()

    def _go_on_fixing(self) -> None:
        if entered := self.workspace.fixing.next_line():
            self._carry_out(entered)
        else:
            self._line_done()

    def _abandon_fix(self, why: object) -> None:
        """A fix is made whole or not at all."""
        workspace = self.workspace
        self._end()
        workspace.restore(workspace.fixing.abandon())
        workspace.audit.keep_in_step()
        workspace.notes.clear()
        workspace.warn(why)
        workspace.say("The problem is as it was.")
        self._drop_waiting()

    def _meet(self, error: InputError | LineStoppedError) -> None:
        is_fixing = bool(self.workspace.fixing.command)
        if is_fixing and isinstance(error, InputError):
            self._abandon_fix(error)
            return
        self.workspace.warn(error)
        has_keys = self._line is not None
        self._end()
        if has_keys and not is_fixing:
            self._set_aside_waiting()
        elif not is_fixing:
            self._drop_waiting()

    def _press_next(self, line: KeyLine) -> None:
        if line.press_next():
            return
        self._end()
        is_fixing = bool(self.workspace.fixing.command)
        if self.workspace.state.error and not (is_fixing or self._next_line_clears()):
            self._set_aside_waiting()

    def _next_line_clears(self) -> bool:
        following = self._waiting or self._unseen
        return bool(following) and following[0].text.upper().strip("[]").startswith("CLX")

    def _stop_run(self, why: str = "Stopped") -> None:
        self.machine.interrupt()
        where = f"{why} at step {self.workspace.state.step:03}"
        if self.workspace.fixing.command:
            cure = " Type :break clear first." if why == "Breakpoint" else ""
            self._abandon_fix(f"{where}, while the lines were worked again.{cure}")
            return
        unpressed = ""
        if self._line:
            self._line.cannot_be_repeated("its program was stopped part of the way")
            unpressed = f" Not pressed: {quoted(self._line.rest)}." if self._line.rest else ""
        self.workspace.warn(f"{where}. R/S goes on, and SST does one step.{unpressed}")
        self._end()
        self._set_aside_waiting()

    def _end(self) -> None:
        line, self._line = self._line, None
        self.run.end()
        self.workspace.audit.warn_of_turn(self.workspace.warn)
        if line:
            line.end()
        if line and self._before:
            self.workspace.history.record(line.entered.text, self._before)
        self._line_done()
