"""One line of keys, from its words to its place in the notebook."""

from collections.abc import Sequence

from rpn_reliability.cards.keying.checked_machine import not_checked
from rpn_reliability.errors import quoted
from rpn_reliability.machine.instructions import BY_CODE, Instruction, used_steps
from rpn_reliability.machine.keyboard.keys import Control, Key, Word
from rpn_reliability.machine.keyboard.typed_line import NOTHING_PRESSED, Inserted, TypedLine
from rpn_reliability.machine.keyboard.words import read_keys
from rpn_reliability.machine.state import STEPS
from rpn_reliability.text import printable
from rpn_reliability.tui.line_reading import checked_words, starts_afresh, typed_keys
from rpn_reliability.tui.pacing import ProgramRun
from rpn_reliability.tui.session.history import PLACEHOLDER_CARD
from rpn_reliability.tui.session.notebook import Input, InputKind
from rpn_reliability.tui.session.notes import Note
from rpn_reliability.tui.session.workspace import Workspace
from rpn_reliability.wording import joined

_MOST_NAMED = 3


def _step_line(step: int, instruction: Instruction) -> str:
    codes = f"{instruction.hp67_keys}  (HP-97 {instruction.hp97_keys})"
    return f"{step:03}  {instruction.name}   {codes}"


class _Edits:
    """What a line did in PRGM mode. It is summed up at the end, since a listing may be one line."""

    def __init__(self) -> None:
        self._inserted: list[str] = []
        self._deleted: list[str] = []
        self._lost: list[str] = []
        self._refused = 0

    def note(self, key: Key, program: bytes, step: int) -> None:
        """The program and the step are those from before the key."""
        if isinstance(key, Instruction) and step == STEPS:
            self._refused += 1
        elif isinstance(key, Instruction):
            self._inserted.append(_step_line(step + 1, key))
            if len(used_steps(program)) == STEPS:
                self._lost.append(BY_CODE[program[-1]].name)
        elif key is Control.DEL and step:
            self._deleted.append(_step_line(step, BY_CODE[program[step - 1]]))

    def tell(self, workspace: Workspace) -> None:
        for verb, steps in (("Deleted", self._deleted), ("Inserted", self._inserted)):
            if steps:
                others = f", the last of {len(steps)} steps" if len(steps) > 1 else ""
                workspace.say(f"{verb} {steps[-1]}{others}")
        if self._lost:
            were = "was" if len(self._lost) == 1 else "were"
            names = joined(self._lost, most=_MOST_NAMED)
            workspace.warn(f"{names} {were} lost: program memory is full.")
        if self._refused:
            keys = f", so {self._refused} keys were left out" if self._refused > 1 else ""
            workspace.warn(f"No step can follow {STEPS}{keys}. GTO .000 goes to the top.")


def write_refused(workspace: Workspace, text: str) -> None:
    """Numbers that were typed stay in sight, and can be fixed, even if their line was refused."""
    note = Note(NOTHING_PRESSED, is_warning=True)
    draft = workspace.calculator.begin_line()
    workspace.machine.show_outcome()
    workspace.machine.report_not_pressed(text)
    workspace.calculator.write_line(draft, Input(text, InputKind.REFUSED), (note,))


class KeyLine:
    """Presses the keys of one line, one at each call, and then writes it into the notebook."""

    def __init__(self, workspace: Workspace, run: ProgramRun, entered: Input) -> None:
        """A line that cannot be read raises an InputError, and presses nothing."""
        self._workspace, self._run = workspace, run
        self._draft = workspace.calculator.begin_line()
        stop = workspace.walk.next_stop
        if stop and not entered.text:
            entered = entered._replace(text=stop.keys)
        words = self._read(entered)
        # The notes on how a table was read stay beside its line.
        self._kept_notes = list(workspace.notes.latest) if "@" in entered.text else []
        self._is_sample_stop = bool(stop and typed_keys(words) == typed_keys(read_keys(stop.keys)))
        if stop and not self._is_sample_stop:
            workspace.walk.leave()
            workspace.say("You have left the sample. :undo goes back to it.")
        may_continue = self._may_continue_number(entered)
        has_open_number = bool(workspace.state.entry)
        self.entered = entered._replace(continues_number=may_continue and has_open_number)
        self._is_empty = not words
        self._typed = TypedLine(
            workspace.machine,
            self._prepared(words) if words else [],
            workspace.warn,
            lambda: entered.kind is not InputKind.CLICKED,
            may_continue,
        )
        self._edits = _Edits()
        self._steps_before = workspace.machine.runner.steps_run
        self._obstacle = ""
        # Nobody watched a table's keys being typed, so the tape records them.
        has_table = any(isinstance(word, Inserted) for word in words)
        self._borrows_printer = has_table and workspace.machine.printer.mode == "MAN"
        if self._borrows_printer:
            workspace.calculator.set_printer("NORM")

    def _may_continue_number(self, entered: Input) -> bool:
        """Whether the line's first digits may be added to a number that is being keyed.

        A sample may stop in the middle of a number. A click adds only to a clicked number.
        """
        if self._is_sample_stop:
            return True
        last = self._workspace.calculator.notebook.last_line
        came_the_same_way = last is None or last.entered.kind is entered.kind
        return entered.continues_number and came_the_same_way

    def _read(self, entered: Input) -> Sequence[Word | Inserted]:
        if "@" not in entered.text:
            return checked_words(entered.text)
        workspace = self._workspace
        whole_line = workspace.fixing.command or entered.text
        return workspace.tables.read_line(
            entered.text, checked_words, whole_line, entered.pasted_table
        )

    def _prepared(self, words: Sequence[Word | Inserted]) -> Sequence[Word | Inserted]:
        workspace, kind = self._workspace, self.entered.kind
        if workspace.state.editing:
            # A listing is keyed in a step to a line, digits too.
            workspace.calculator.begin_step()
        if kind is not InputKind.PASTED:
            workspace.machine.show_outcome()
        if (
            workspace.state.error
            and kind is InputKind.TYPED
            and starts_afresh(workspace.card, words[0])
        ):
            # The verdict has just said to start again with this key.
            return [*read_keys("CLX"), *words]
        return words

    @property
    def rest(self) -> str:
        """These words have not been pressed yet."""
        return self._typed.rest

    def press_next(self) -> bool:
        """Press one key. Return False if there was none left."""
        workspace, state = self._workspace, self._workspace.state
        key = next(self._typed.keys, None)
        if key is None:
            if self._is_sample_stop:
                workspace.walk.advance()
            return False
        program, step, was_editing = state.program, state.step, state.editing
        self._run.press(key)
        if was_editing:
            self._edits.note(workspace.machine.meaning(key), program, step)
        return True

    def cannot_be_repeated(self, why: str) -> None:
        self._obstacle = why

    def note_keys_in_pause(self, keys: str) -> None:
        self.cannot_be_repeated("keys were pressed while its program paused")
        self._kept_notes.append(Note(f"keyed in a pause: {printable(keys)}"))

    def end(self) -> None:
        workspace = self._workspace
        if self._borrows_printer:
            workspace.calculator.set_printer("MAN")
        self._edits.tell(workspace)
        workspace.machine.report_not_pressed(self.rest)
        has_run = workspace.machine.runner.steps_run > self._steps_before
        if has_run and not workspace.calculator.checked_card and not workspace.state.error:
            name = (workspace.card or PLACEHOLDER_CARD).name
            reason = not_checked(None if workspace.audit.is_on else "type :audit")
            workspace.notes.say_once(f"No verdict for {quoted(name)}: {reason}.")
        if self._is_empty:
            return
        warnings = [note for note in workspace.notes.latest if note.is_warning]
        notes = tuple(dict.fromkeys([*self._kept_notes, *warnings]))
        workspace.calculator.write_line(self._draft, self.entered, notes, self._obstacle)
