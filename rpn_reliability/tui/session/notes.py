"""The messages under the panels, which last until the next line."""

from collections import deque
from contextlib import suppress
from typing import NamedTuple

from rpn_reliability.text import printable


class Note(NamedTuple):
    text: str
    is_warning: bool = False


class Notes:
    def __init__(self) -> None:
        self.latest: deque[Note] = deque(maxlen=20)
        self.unseen: list[str] = []
        """Announcements that no frame has shown yet."""
        self._said_once: set[str] = set()

    def say(self, text: object, is_warning: bool = False) -> None:
        self.latest.append(Note(printable(str(text)), is_warning))

    def say_once(self, text: str) -> None:
        """Say something that would only be noise the second time."""
        if text not in self._said_once:
            self._said_once.add(text)
            self.say(text)

    def warn(self, text: object) -> None:
        self.say(text, is_warning=True)

    def announce(self, text: str) -> None:
        """Warn of something that must be seen, even if more lines follow before the next frame."""
        self.warn(text)
        self.unseen.append(text)

    def show_unseen(self) -> None:
        """Put the unseen announcements last among the notes, where a frame is sure to show them."""
        for text in self.unseen:
            with suppress(ValueError):
                self.latest.remove(Note(printable(text), is_warning=True))
            self.warn(text)
        self.unseen.clear()

    def clear(self) -> None:
        self.latest.clear()
