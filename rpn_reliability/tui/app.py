"""The full-screen application. It takes the terminal's events, and draws the frames."""

import asyncio
import errno
import re
import sys
import time
from contextlib import suppress
from functools import partial

from prompt_toolkit.application import Application, run_in_terminal
from prompt_toolkit.buffer import Buffer
from prompt_toolkit.document import Document
from prompt_toolkit.filters import Condition
from prompt_toolkit.history import InMemoryHistory
from prompt_toolkit.layout import (
    BufferControl,
    Float,
    FloatContainer,
    FormattedTextControl,
    HSplit,
    Layout,
    VSplit,
    Window,
)
from prompt_toolkit.layout.menus import CompletionsMenu
from prompt_toolkit.output import Output
from rich.text import Text

from rpn_reliability.cards.keycard.card import Card
from rpn_reliability.machine.keyboard.keypad import Clicks, after_click
from rpn_reliability.machine.keyboard.keys import GoToStep, Key, key_name
from rpn_reliability.machine.state import STEPS
from rpn_reliability.shell import is_wine
from rpn_reliability.text import printable
from rpn_reliability.tui import instant_keys
from rpn_reliability.tui.completion import LineCompleter, hint
from rpn_reliability.tui.console_paste import find_pastes
from rpn_reliability.tui.editor import Editor
from rpn_reliability.tui.key_bindings import key_bindings
from rpn_reliability.tui.line_runner import LineRunner
from rpn_reliability.tui.session.autosave import Autosave
from rpn_reliability.tui.session.workspace import Workspace
from rpn_reliability.tui.signals import Signals
from rpn_reliability.tui.starting import start_with
from rpn_reliability.tui.view.canvas import Canvas, in_ascii
from rpn_reliability.tui.view.clicks import Click, EnterLine, FillPrompt, PressKey, Scroll
from rpn_reliability.tui.view.frame import Activity, Frame, View, has_keypad

_ENDS_IN_NUMBER = re.compile(r"(?<!STO )(?<!RCL )(?<!DSP )(?<!\S)[-+]?[0-9.]+$")
_FRAME_SECONDS = 0.1
_PAUSE_POLL_SECONDS = 0.02


def _output() -> Output | None:
    """The output that Wine's console needs. Elsewhere None, so that prompt_toolkit chooses."""
    if sys.platform == "win32" and is_wine():
        from prompt_toolkit.output.win32 import Win32Output

        return Win32Output(sys.stdout)
    return None


class Screen:
    def __init__(
        self, card: Card | None, fresh: bool, max_steps: int | None, instant: bool | None = None
    ) -> None:
        self.workspace = Workspace()
        self.autosave = Autosave(self.workspace)
        self.history = InMemoryHistory(start_with(self.workspace, self.autosave, card, fresh))
        self.workspace.settings.load()
        if instant is not None:
            self.workspace.notes.clear()
            self.workspace.settings.set_instant_keys(instant)
        self.line_runner = LineRunner(self.workspace, max_steps, self._mark_unsaved)
        self.editor = Editor(self.workspace)
        self.clicks: Clicks = ()
        """The prefix keys, such as f or STO, that were clicked and wait for another key."""
        self._unsaved = card is not None
        self._has_background_task = False
        self._check_started = False
        self._ascii_only = "utf" not in sys.stdout.encoding.lower()
        self.buffer = Buffer(
            history=self.history,
            completer=LineCompleter(self.workspace, self._showable),
            multiline=False,
            on_text_changed=lambda _: self.line_runner.run.hold_pause(),
        )
        self.app = self._application()
        self.signals = Signals(self.app, self.close)

    def _showable(self, text: str) -> str:
        return in_ascii(text) if self._ascii_only else text

    def _prompt(self) -> str:
        if key := self.workspace.labelling.key:
            return self._showable(f"label for {key} › ")
        mode = ["instant", *self.clicks] if self.workspace.settings.instant else []
        return self._showable(" ".join([*mode, "› "]))

    def _application(self) -> Application[None]:
        # The prompt has a window of its own, so that a long line cannot scroll it away.
        prompt = Window(FormattedTextControl(self._prompt, style="bold"), dont_extend_width=True)
        line = Window(BufferControl(self.buffer), height=1)
        canvas = Window(Canvas(self._draw, self.clicked, self._showable))
        menu = Float(CompletionsMenu(max_height=10), xcursor=True, ycursor=True)
        app: Application[None] = Application(
            Layout(
                FloatContainer(HSplit([canvas, VSplit([prompt, line], height=1)]), [menu]),
                focused_element=line,
            ),
            key_bindings=key_bindings(self),
            output=_output(),
            full_screen=True,
            mouse_support=Condition(self._wants_mouse),
            before_render=lambda _: self._before_frame(),
            after_render=lambda _: self._start_check(),
        )
        app.ttimeoutlen = 0.05
        find_pastes(app.input)
        return app

    def _wants_mouse(self) -> bool:
        """With no keys or lines to click, the mouse is better left to select text."""
        rows, columns = self.app.output.get_size()
        has_lines = self.workspace.calculator.notebook.last_line is not None
        shows_lines = has_lines and self.workspace.pages.page is None
        return shows_lines or has_keypad(columns, rows - 1)

    def _start_check(self) -> None:
        # Only after the first frame, which loading scipy would hold up.
        if not self._check_started:
            self._check_started = True
            self.workspace.check.start(partial(self._redraw_soon, asyncio.get_running_loop()))
            self.workspace.check.ask()

    def _redraw_soon(self, loop: asyncio.AbstractEventLoop) -> None:
        """Ask for a frame from another thread. The event loop may have closed by then."""
        with suppress(RuntimeError):
            loop.call_soon_threadsafe(self.app.invalidate)

    def _before_frame(self) -> None:
        if not self.app.is_done:
            self.workspace.notes.show_unseen()

    def _frame(self, columns: int, rows: int) -> Frame:
        activity = None
        if self.line_runner.run.pausing:
            activity = Activity.PAUSE
        elif self.workspace.machine.running:
            activity = Activity.RUNNING
        view = View(
            self.workspace,
            activity,
            hint(self.buffer.text, self.workspace),
            self.clicks,
            self._ascii_only,
            self.line_runner.run.pacing.shown,
        )
        return Frame(view, columns, rows)

    def _draw(self, columns: int, rows: int) -> list[Text]:
        return self._frame(columns, rows).lines()

    def _mark_unsaved(self) -> None:
        self._unsaved = True

    def save(self) -> None:
        if self._unsaved:
            self._unsaved = False
            self.autosave.save(self.history.get_strings())

    def close(self) -> None:
        """Save once the screen is gone, and print what it may not have had time to show."""
        self.line_runner.interrupt()
        self.save()
        for line in self.autosave.closing_messages():
            with suppress(OSError):
                print(printable(line), file=sys.stderr)

    def submit(self, line: str, pasted: bool = False) -> None:
        """Begin to carry out a line. A pasted line is only queued, until `proceed` is called."""
        if self.clicks:
            self.workspace.notes.announce(f"{' '.join(self.clicks)} got no key, and did nothing.")
        self.clicks = ()
        self.line_runner.submit(line, pasted)
        if not pasted:
            self.proceed()

    def proceed(self) -> None:
        """Do a slice of the waiting work now, and leave any more to go on between frames."""
        self.line_runner.work()
        self.workspace.check.ask()
        if not self.line_runner.busy:
            self.save()
        elif not self._has_background_task:
            self._has_background_task = True
            self.app.create_background_task(self._keep_working())
        if text := self.workspace.requests.take_prompt():
            self._fill_prompt(text)
        if self.workspace.requests.wants_to_quit and not self.app.is_done:
            self.app.exit()
        elif self.workspace.requests.take_editor():
            self.app.create_background_task(self._edit())

    def _fill_prompt(self, text: str) -> None:
        self.buffer.reset(Document(text))

    def _add_to_prompt(self, name: str) -> None:
        """Add a clicked key to the text in the prompt, so that it comes after what was typed.

        A key that is no part of typing a number then enters the whole line.
        """
        text = self.buffer.text
        is_digit = name in "0123456789."
        joins_number = is_digit and bool(_ENDS_IN_NUMBER.search(text))
        if joins_number or text.endswith(" "):
            text += name
        else:
            text += f" {name}"
        self._fill_prompt(text)
        is_typing_number = is_digit or name in ("ENTER", "EEX", "CHS")
        # A command such as :fix may need more keys, so it waits for Enter.
        if not is_typing_number and not text.startswith(":"):
            self.buffer.reset(append_to_history=True)
            self.submit(text)

    async def _keep_working(self) -> None:
        run = self.line_runner.run
        drawn_at = time.monotonic()
        while self.line_runner.busy:
            was_pausing = run.pausing
            is_idle = was_pausing or run.pacing.is_waiting
            await asyncio.sleep(_PAUSE_POLL_SECONDS if is_idle else 0.001)
            self.proceed()
            is_frame_due = time.monotonic() - drawn_at > _FRAME_SECONDS
            if is_frame_due or run.pausing != was_pausing:
                drawn_at = time.monotonic()
                self.app.invalidate()
        self._has_background_task = False
        self.app.invalidate()

    async def _edit(self) -> None:
        await run_in_terminal(self.editor.edit)
        self._mark_unsaved()
        self.proceed()

    def move(self, lines: int) -> None:
        pages = self.workspace.pages
        if pages.picked is not None:
            pages.move_cursor(lines)
        else:
            rows, columns = self.app.output.get_size()
            pages.scroll_to(self._frame(columns, rows - 1).scrolled_by(lines))

    def move_in_listing(self, steps: int) -> None:
        step = max(0, min(self.workspace.state.step + steps, STEPS))
        self._press(GoToStep(step), ())

    def drop_clicks(self) -> None:
        self.clicks = ()

    def clicked(self, click: Click) -> None:
        match click:
            case Scroll(lines):
                self.move(lines)
            case EnterLine(text) if self.buffer.text and not text.startswith(":"):
                self._add_to_prompt(text)
            case EnterLine(text):
                self.submit(text)
            case FillPrompt(text):
                self._fill_prompt(text)
            case PressKey(cap, shift):
                self._press(*after_click(self._prefixes_for(cap, shift), cap))

    def _prefixes_for(self, cap: str, shift: str) -> Clicks:
        """The keys that come before a clicked key. A click on a legend brings its own shift key."""
        if not shift:
            return self.clicks
        # In GTO f A, the shift key comes after another prefix and does not cancel it.
        if self.clicks == ("GTO",) and shift == "f" and cap in "ABCDE":
            return ("GTO", "f")
        return (shift,)

    def press_instantly(self, character: str) -> None:
        """While printed values show, a keystroke only ends their wait."""
        if not self.line_runner.run.pacing.skip():
            self._press(*instant_keys.after_keystroke(self.clicks, character))

    def _press(self, key: Key | None, waiting: Clicks) -> None:
        self.line_runner.run.hold_pause()
        self.clicks = waiting
        if key is None:
            return
        if self.buffer.text:
            self._add_to_prompt(key_name(key))
        else:
            # In brackets a digit is one key, and joins the number being keyed.
            self.line_runner.submit(f"[{key_name(key)}]", clicked=True)
            self.proceed()


def open_screen(card: Card | None, fresh: bool, max_steps: int | None, instant: bool | None) -> int:
    screen = Screen(card, fresh, max_steps, instant)
    with screen.signals.handled():
        try:
            screen.app.run(pre_run=screen.signals.leave_if_caught)
        except EOFError:
            pass  # The terminal was closed while we read from it.
        except OSError as error:
            if error.errno != errno.EIO:  # EIO means that it was closed while we drew on it.
                raise
        finally:
            screen.close()
    return screen.signals.exit_status
