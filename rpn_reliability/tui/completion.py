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


def _command_hint(line: str, workspace: Workspace) -> str:
    command, call = find_command(workspace, line)
    model = call.argument.partition(" ")[0].lower()
    if command is COMMANDS["solve"] and model in MODELS:
        return f"{MODELS[model]} Tab lists its options."
    return f"{command.argument}  {command.summary}".strip()


def _key_hint(line: str, workspace: Workspace) -> str:
    typed = line[-_HINTED_CHARACTERS:].split()
    last = typed[-1] if typed else ""
    if last.startswith("@"):
        return "@FILE keys in a table for this card, and @FILE:KEY presses KEY after each row"
    if "@" in line:
        meaning = _table_options().get(last)
        if meaning:
            return f"{last}: {meaning}"
    if last.upper() in FAMILIES:
        return f"{last.upper()}: {FAMILIES[last.upper()]}"
    if len(line) >= _HINTED_CHARACTERS:
        return ""
    words = read_keys(line)
    if not words or words[-1].is_number:
        return ""
    key = words[-1].keys[0]
    return f"{key_name(key)}: {help_pages.meaning(key, workspace)}"


def hint(line: str, workspace: Workspace) -> str:
    """What the last word of a line does, if it is complete."""
    line = with_colon(line)
    is_reply = workspace.labelling.key or workspace.tables.offer is Offer.AFTER_THE_PICTURE
    try:
        if line.startswith(":"):
            return _command_hint(line, workspace)
        return "" if is_reply else _key_hint(line, workspace)
    except InputError:
        return ""


def _cards() -> dict[str, str]:
    """Each card's title by its name. A name with control characters could not be typed."""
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
        meanings = {key: help_pages.meaning(LabelKey(key), self.workspace) for key in labels}
        return meanings | key_summaries()

    def _choices(self, words: list[str]) -> dict[str, str]:
        """The words that may stand in the place of the last one, each with its meaning."""
        first = words[0].lower()
        previous = words[-2] if len(words) > 1 else ""
        if any(word.startswith("@") for word in words[:-1]):
            choices = _table_options(previous)
            option_needs_value = choices != _table_options()
            if words[-1].startswith("--") or option_needs_value:
                return choices
        if first in (":help", "help") and len(words) == 2:
            return self._keys("") | _cards()
        asks_help_on_keys = first == ":help" and len(words) > 1
        if not first.startswith(":") or asks_help_on_keys:
            return self._keys(previous)
        if len(words) == 1:
            return {f":{name}": command.summary for name, command in COMMANDS.items()}
        if first == ":card":
            return _cards()
        if first == ":speed":
            return {speed.name.lower(): speed.value for speed in Speed}
        if first == ":sample" and self.workspace.card:
            samples = self.workspace.card.keycard.samples
            return {str(number): sample.title for number, sample in enumerate(samples, 1)}
        if first == ":tape":
            return dict(printer.MODES)
        return {}

    def get_completions(self, document: Document, event: CompleteEvent) -> Iterator[Completion]:
        line = document.text_before_cursor.lstrip()
        words = line.split(" ")
        if solving := _SOLVING.fullmatch(line):
            yield from self._after_solve(solving["rest"], event)
            return
        start = words[-1].lower()
        for name, meaning in self._choices(words).items():
            spellings = [name.lower()]
            if len(start) > 1:
                spellings += ALIASES.get(name, "").split()
            if any(spelling.startswith(start) for spelling in spellings):
                yield Completion(name, -len(start), display_meta=self.showable(meaning))
        if start.startswith("@"):
            yield from self._files(words[-1][1:], event)
        if line.startswith(":") and len(words) > 1:
            command = COMMANDS.get(words[0].strip(":!"))
            if command and "FILE" in command.argument:
                yield from self._files(line.partition(" ")[2].lstrip(), event)

    def _starting_with(self, typed: str, choices: dict[str, str]) -> Iterator[Completion]:
        for word, meaning in choices.items():
            if word.startswith(typed.lower()):
                yield Completion(word, -len(typed), display_meta=self.showable(meaning))

    def _after_solve(self, text: str, event: CompleteEvent) -> Iterator[Completion]:
        """A model first, and then its options, their values, and files."""
        name, blank, rest = text.partition(" ")
        if not blank:
            yield from self._starting_with(name, MODELS)
        elif name.lower() in MODELS:
            from rpn_reliability.tui.commands.model_line import what_may_follow

            following = what_may_follow(name.lower(), rest, self.workspace)
            yield from self._starting_with(following.typed, following.choices)
            if following.file is not None:
                yield from self._files_in_a_word(following.typed, following.file, event)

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
