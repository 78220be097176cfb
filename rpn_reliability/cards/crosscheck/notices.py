"""Messages that have one wording for the person at the keys, and another for a report."""

from typing import Self


class Notice(str):
    """The text is for the person at the keys. `for_reader` has only the facts, and names no key."""

    for_reader: str

    # The default is for copy and pickle, which fill in the field afterwards.
    def __new__(cls, text: str, for_reader: str = "") -> Self:
        self = super().__new__(cls, text)
        self.for_reader = for_reader
        return self


def for_reader(message: str) -> str:
    """The wording for a report. It is empty if a report has no use for the message."""
    return message.for_reader if isinstance(message, Notice) else message


def with_cure(fault: str, cure: str) -> Notice:
    """What is wrong, and the keys that put it right."""
    return Notice(f"{fault}: {cure}", for_reader(fault))


def with_hint(fault: str, hint: str) -> Notice:
    """What is wrong, and what may be behind it. A report gives that too, in a reader's words."""
    return Notice(f"{fault}: {hint}", f"{for_reader(fault)}: {for_reader(hint)}")
