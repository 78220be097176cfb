"""Completion for the input line, and the hint that explains the word being typed."""

import re
from collections.abc import Callable, Iterator

from prompt_toolkit.completion import CompleteEvent, Completer, Completion, PathCompleter
from prompt_toolkit.document import Document

from rpn_reliability.cards.library.catalog import all_keycards
from rpn_reliability.errors import InputError
from rpn_reliability.machine import printer
from rpn_reliability.machine.instructions import BY_CODE
from rpn_reliability.machine.keyboard.keys import LABEL_KEYS, LabelKey, key_name
from rpn_reliability.machine.keyboard.spellings import ALIASES
from rpn_reliability.machine.keyboard.words import read_keys
from rpn_reliability.reports.help_topics import FAMILIES, key_summaries
from rpn_reliability.reports.solve import MODELS
from rpn_reliability.text import printable
from rpn_reliability.tui.commands.table import COMMANDS, find_command, with_colon
from rpn_reliability.tui.session.settings import Speed
from rpn_reliability.tui.session.tables import Offer
from rpn_reliability.tui.session.workspace import Workspace
from rpn_reliability.tui.view import help_pages

_HINTED_CHARACTERS = 200
_SOLVING = re.compile(r"(?i)(?::|rpn67 +)?solve!? +(?P<rest>.*)")


def _table_options(previous: str = "") -> dict[str, str]:
    """What may follow @FILE: the values of the option just typed, or else the options."""
    from rpn_reliability.modelfiles.tables.plan import OPTIONS, flag_of

    options = {flag_of(field): option for field, option in OPTIONS.items()}
    if previous in options and options[previous].choices:
        return dict.fromkeys(options[previous].choices, "")
    options["--month-first"] = OPTIONS["day_first"]
    return {flag: option.help for flag, option in options.items()}


def hint(line: str, workspace: Workspace) -> str:
    """What the last word of a line does, if it is complete."""
    line = with_colon(line)
    is_reply = workspace.labelling.key or workspace.tables.offer is Offer.AFTER_THE_PICTURE
    if is_reply and not line.startswith(":"):
        return ""
    try:
        if line.startswith(":"):
            command, call = find_command(workspace, line)
            model = call.argument.partition(" ")[0].lower()
            if command is COMMANDS["solve"] and model in MODELS:
                return f"{MODELS[model]} Tab lists its options."
            return f"{command.argument}  {command.summary}".strip()
        words = line[-_HINTED_CHARACTERS:].split()
        if words and words[-1].startswith("@"):
            return "@FILE keys in a table for this card, and @FILE:KEY presses KEY after each row"
        if "@" in line and (meaning := _table_options().get(words[-1])):
            return f"{words[-1]}: {meaning}"
        if words and words[-1].upper() in FAMILIES:
            return f"{words[-1].upper()}: {FAMILIES[words[-1].upper()]}"
        read = read_keys(line) if len(line) < _HINTED_CHARACTERS else []
    except InputError:
        return ""
    if not read or read[-1].is_number:
        return ""
    return f"{key_name(read[-1].keys[0])}: {help_pages.meaning(read[-1].keys[0], workspace)}"


def _cards() -> dict[str, str]:
    """A path that cannot be shown cannot be typed either."""
    return {word: each.title for word, each in all_keycards().items() if printable(word) == word}


class LineCompleter(Completer):
    def __init__(self, workspace: Workspace, showable: Callable[[str], str]) -> None:
        self.workspace, self.showable = workspace, showable

    def _keys(self, previous: str) -> dict[str, str]:
        if previous.upper() in FAMILIES:
            family = (each for each in BY_CODE.values() if each.mnemonic == previous.upper())
            return {each.operand: help_pages.meaning(each, self.workspace) for each in family}
        hints = self.workspace.card.hints if self.workspace.card else {}
        labels = [key for key in LABEL_KEYS if key in hints or key.isupper()]
        return {
            key: help_pages.meaning(LabelKey(key), self.workspace) for key in labels
        } | key_summaries()

    def _choices(self, words: list[str]) -> dict[str, str]:
        first = words[0].lower()
        if any(word.startswith("@") for word in words[:-1]):
            choices = _table_options(words[-2])
            if words[-1].startswith("--") or choices != _table_options():
                return choices
        if first in (":help", "help") and len(words) == 2:
            return self._keys("") | _cards()
        if not first.startswith(":") or (first == ":help" and len(words) > 1):
            return self._keys(words[-2] if len(words) > 1 else "")
        if len(words) == 1:
            return {f":{name}": command.summary for name, command in COMMANDS.items()}
        if first == ":card":
            return _cards()
        if first == ":speed":
            return {speed.name.lower(): speed.value for speed in Speed}
        if first == ":sample" and self.workspace.card:
            return {
                str(n): each.title for n, each in enumerate(self.workspace.card.keycard.samples, 1)
            }
        return dict(printer.MODES) if first == ":tape" else {}

    def get_completions(self, document: Document, event: CompleteEvent) -> Iterator[Completion]:
        line = document.text_before_cursor.lstrip()
        words = line.split(" ")
        if solving := _SOLVING.fullmatch(line):
            yield from self._after_solve(solving["rest"], event)
            return
        start = words[-1].lower()
        for name, meaning in self._choices(words).items():
            spellings = (name.lower(), *(ALIASES.get(name, "").split() if len(start) > 1 else ()))
            if any(spelling.startswith(start) for spelling in spellings):
                yield Completion(name, -len(start), display_meta=self.showable(meaning))
        if start.startswith("@"):
            yield from self._files(words[-1][1:], event)
        command = COMMANDS.get(words[0].strip(":!")) if line.startswith(":") else None
        if command and len(words) > 1 and "FILE" in command.argument:
            yield from self._files(line.partition(" ")[2].lstrip(), event)

    def _after_solve(self, text: str, event: CompleteEvent) -> Iterator[Completion]:
        """A model first, and then its options, their values, and files."""
        name, blank, rest = text.partition(" ")
        last, choices, file = name, MODELS, None
        if blank and name.lower() not in MODELS:
            return
        if blank:
            from rpn_reliability.tui.commands.model_line import what_may_follow

            last, choices, file = what_may_follow(name.lower(), rest, self.workspace)
        for word, meaning in choices.items():
            if word.startswith(last.lower()):
                yield Completion(word, -len(last), display_meta=self.showable(meaning))
        if file is not None:
            yield from self._files_in_a_word(last, file, event)

    def _files_in_a_word(
        self, typed: str, start: str, event: CompleteEvent
    ) -> Iterator[Completion]:
        """Other words may follow, so a name with a blank in it gets quotes."""
        for each in self._files(start, event):
            name = start + each.text
            if printable(name) == name:
                word = f'"{name}"' if re.search(r"[ ']", name) else name
                yield Completion(word, -len(typed), display=each.display)

    def _files(self, start: str, event: CompleteEvent) -> Iterator[Completion]:
        for path in PathCompleter(expanduser=True).get_completions(Document(start), event):
            yield Completion(path.text, display=self.showable(printable(path.display_text)))
