"""Carries out input lines in short slices of time, so that the screen responds meanwhile."""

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
from rpn_reliability.tui.pacing import AT_BREAKPOINT, ProgramRun
from rpn_reliability.tui.session.history import SessionSnapshot
from rpn_reliability.tui.session.notebook import Input, InputKind
from rpn_reliability.tui.session.workspace import Workspace
from rpn_reliability.wording import counted

_SLICE_SECONDS = 0.015


def _is_run_stop(text: str) -> bool:
    """Whether the line is the key R/S alone. Keys that cannot be read raise an InputError."""
    if "@" in text:
        return False
    words = checked_words(text)
    return len(words) == 1 and words[0].keys == (BY_NAME["R/S"],)


class LineRunner:
    def __init__(
        self, workspace: Workspace, max_steps: int | None, line_done: Callable[[], None]
    ) -> None:
        self.workspace, self.machine = workspace, workspace.machine
        self.run = ProgramRun(workspace, max_steps)
        self._line_done = line_done
        self._line: KeyLine | None = None
        self._before: SessionSnapshot | None = None
        """What :undo goes back to once the line has ended. The lines of a fix have none."""
        self._submitted: deque[Input] = deque()
        """The lines that were submitted, and have not been looked at yet."""
        self._waiting: deque[Input] = deque()
        """The lines that came during a run or a `:solve`, and wait for its end."""

    @property
    def _is_fixing(self) -> bool:
        return bool(self.workspace.fixing.command)

    @property
    def busy(self) -> bool:
        has_lines = self._line is not None or bool(self._waiting or self._submitted)
        return has_lines or self.workspace.solving.is_busy or self._is_fixing

    def submit(self, text: str, pasted: bool = False, clicked: bool = False) -> None:
        """Queue a line for `work`.

        A blank line is dropped if it was pasted, or if it only ends the showing of printed values.
        """
        text = text.strip()
        if pasted:
            if not text:
                return
            kind = InputKind.PASTED
        else:
            was_showing = self.run.pacing.skip()
            if was_showing and not text:
                return
            kind = InputKind.CLICKED if clicked else InputKind.TYPED
        self._submitted.append(Input(with_colon(text), kind, continues_number=clicked))

    def _take_line_during_run(self) -> None:
        """During a run, R/S stops it, a page opens at once, and other keys wait their turn."""
        line = self._submitted.popleft()
        try:
            if line.is_pasted or not self._takes_at_once(line.text):
                self._waiting.append(line)
        except InputError as error:
            self.workspace.warn(error)

    def _takes_at_once(self, text: str) -> bool:
        """Act on a line that was typed during a run. Return False if it has yet to be done."""
        if text.startswith(":"):
            command, call = find_command(self.workspace, text)
            if command.effect is Effect.NO_CHANGE:
                command.action(call)
                return True
            self._stop_run()
            self.workspace.notes.announce(f"{quoted(text)} stopped the program. R/S goes on.")
            return False
        if not text:
            return True
        if _is_run_stop(text):
            self._stop_run()
            return True
        if not self.run.pausing:
            self.workspace.say(f"{quoted(text)} waits for the program to pause or stop.")
        return False

    def _wait_for_solving(self) -> None:
        """New lines wait for the answer, except that :quit gives the work up."""
        solving = self.workspace.solving
        while self._submitted:
            line = self._submitted.popleft()
            if not line.text:
                continue  # It would only close the answer.
            if not line.is_pasted:
                if line.text in (":quit", ":q"):
                    self.interrupt()
                else:
                    solving.say_that_it_waits(line.text)
            self._waiting.append(line)
        solving.go_on()

    def interrupt(self) -> None:
        self._submitted.clear()
        if self.workspace.solving.is_busy:
            self.workspace.solving.give_up()
            self._drop_waiting()
        if self._line or self._is_fixing:
            self._stop_run()
        self._waiting.clear()

    def work(self) -> None:
        """Carry out the queued lines for one slice of time. Bad input becomes a warning."""
        deadline = time.monotonic() + _SLICE_SECONDS
        while self.busy and time.monotonic() < deadline:
            try:
                if not self._advance():
                    break
            except (InputError, LineStoppedError) as error:
                self._handle_error(error)
        self.workspace.calculator.flush_events()
        self.workspace.solving.forget_if_outdated()

    def _advance(self) -> bool:
        """Do the next piece of work. Return False if nothing can be done until time has passed."""
        run = self.run
        if self.workspace.solving.is_busy:
            self._wait_for_solving()
        elif self._submitted and run.is_noticeable():
            self._take_line_during_run()
        elif run.pausing:
            if not self._waiting or self._waiting[0].is_pasted:
                return False
            self._key_into_pause(self._waiting.popleft())
        elif self._line is None:
            self._begin_next_line()
        elif run.pacing.is_waiting:
            return False
        elif self.machine.running:
            if why := run.go_on():
                self._stop_run(why)
        else:
            self._press_next(self._line)
        return True

    def _begin_next_line(self) -> None:
        if self._is_fixing:
            self._go_on_fixing()
        elif self._waiting:
            self._begin(self._waiting.popleft())
        else:
            self._begin(self._submitted.popleft())

    def _key_into_pause(self, entered: Input) -> None:
        if self._line:
            self._line.note_keys_in_pause(entered.text)
        self.run.key_into_pause(entered.text, entered.kind is InputKind.CLICKED)

    def _drop_waiting(self) -> list[str]:
        """Drop and return the lines that were to follow one that failed, as they rely on it."""
        dropped = [line.text for line in self._waiting]
        self._waiting.clear()
        while self._submitted and self._submitted[0].is_pasted:
            dropped.append(self._submitted.popleft().text)
        if dropped:
            were = "was" if len(dropped) == 1 else "were"
            self.workspace.warn(f"{counted(len(dropped), 'more line')} {were} not entered.")
        return dropped

    def _keep_refused(self, text: str) -> bool:
        """Put unpressed keys into the notebook, if they belong to a problem. Return whether so."""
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
        may_be_label = not line.is_pasted and not workspace.tables.offer
        if workspace.labelling.takes(text, is_typed=may_be_label):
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
        draft = calculator.begin_line()
        before = workspace.remember()
        command.action(call)
        if workspace.pages.picked is not None and call.argument:
            # No card was loaded, and the keys that follow were meant for one.
            self._drop_waiting()
        has_loaded_data = len(calculator.register_sources) > len(before.register_sources)
        if has_loaded_data and calculator.notebook is before.notebook:
            calculator.write_line(draft, Input(text))
        if command.effect is Effect.CHANGES and not self._is_fixing:
            workspace.history.record(text, before)
        workspace.audit.apply_setting()
        workspace.audit.warn_of_changed_branch(workspace.warn)
        self._line_done()

    def _carry_out(self, entered: Input) -> None:
        if entered.text.startswith(":"):
            self._begin_command(entered.text)
            return
        workspace = self.workspace
        if entered.kind is InputKind.REFUSED:
            write_refused(workspace, entered.text)
            return
        self._before = None if self._is_fixing else workspace.remember()
        try:
            self._line = KeyLine(workspace, self.run, entered)
        except InputError as error:
            # A line that waits for an answer about its table is not refused yet.
            if self._is_fixing or workspace.tables.offer:
                raise
            self._refuse(entered.text, error)

    def _refuse(self, text: str, why: InputError) -> None:
        self.workspace.warn(why)
        if self._keep_refused(text) or " " in text:
            self.workspace.warn(NOTHING_PRESSED)
        self._end_line()
        self._set_aside_waiting()

    def _go_on_fixing(self) -> None:
        if entered := self.workspace.fixing.next_line():
            self._carry_out(entered)
        else:
            self._line_done()

    def _abandon_fix(self, why: object) -> None:
        """A fix is made whole or not at all."""
        workspace = self.workspace
        self._end_line()
        workspace.restore(workspace.fixing.abandon())
        workspace.audit.apply_setting()
        workspace.notes.clear()
        workspace.warn(why)
        workspace.say("The problem is as it was.")
        self._drop_waiting()

    def _handle_error(self, error: InputError | LineStoppedError) -> None:
        if self._is_fixing and isinstance(error, InputError):
            self._abandon_fix(error)
            return
        self.workspace.warn(error)
        was_pressing_keys = self._line is not None
        self._end_line()
        if self._is_fixing:
            return
        if was_pressing_keys:
            self._set_aside_waiting()
        else:
            self._drop_waiting()

    def _press_next(self, line: KeyLine) -> None:
        if line.press_next():
            return
        self._end_line()
        if self.workspace.state.error and not self._is_fixing and not self._next_line_clears():
            self._set_aside_waiting()

    def _next_line_clears(self) -> bool:
        following = self._waiting or self._submitted
        return bool(following) and following[0].text.upper().strip("[]").startswith("CLX")

    def _stop_run(self, why: str = "Stopped") -> None:
        self.machine.interrupt()
        where = f"{why} at step {self.workspace.state.step:03}"
        if self._is_fixing:
            advice = " Type :break clear first." if why == AT_BREAKPOINT else ""
            self._abandon_fix(f"{where}, while the lines were worked again.{advice}")
            return
        unpressed = ""
        if self._line:
            self._line.cannot_be_repeated("its program was stopped part of the way")
            if self._line.rest:
                unpressed = f" Not pressed: {quoted(self._line.rest)}."
        self.workspace.warn(f"{where}. R/S goes on, and SST does one step.{unpressed}")
        self._end_line()
        self._set_aside_waiting()

    def _end_line(self) -> None:
        line, self._line = self._line, None
        self.run.end()
        self.workspace.audit.warn_of_changed_branch(self.workspace.warn)
        if line:
            line.end()
            if self._before:
                self.workspace.history.record(line.entered.text, self._before)
        self._line_done()
