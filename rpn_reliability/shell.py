"""The ways of the user's shell: its quoting, its file names and its terminal.

On Windows one form must serve both cmd.exe and PowerShell, since we cannot tell which is in use.
"""

import codecs
import os
import re
import shlex
import stat
import sys
from collections.abc import Iterable
from contextlib import suppress
from typing import TextIO

from rpn_reliability.text import printable

IS_WINDOWS = sys.platform == "win32"
_PLAIN_ON_WINDOWS = re.compile(r"[\w.:/\\=+-]+")
# Even between double quotes, one shell or the other would act on these.
_ACTIVE_ON_WINDOWS = re.compile(r"[`“”„]|\$(?=[\w({?^$:])|%(?=\w+%)")


def is_wine() -> bool:
    """Whether this runs under Wine, whose console claims to obey escape sequences but does not."""
    if sys.platform == "win32":
        import ctypes

        return hasattr(ctypes.windll.ntdll, "wine_get_version")
    return False


def _is_console(stream: TextIO) -> bool:
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        with suppress(OSError):
            handle = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno()))
            mode = ctypes.c_ulong()
            return bool(ctypes.windll.kernel32.GetConsoleMode(handle, ctypes.byref(mode)))
    return True


def is_terminal(stream: TextIO) -> bool:
    """To `isatty`, Windows' NUL is a terminal too, but nobody there will answer a question."""
    return stream.isatty() and _is_console(stream)


def _console_code_page() -> int:
    """It is 0 where there is no console."""
    if sys.platform == "win32":
        import ctypes

        return int(ctypes.windll.kernel32.GetConsoleOutputCP())
    return 0


def redirected_encoding(stream: TextIO) -> str:
    """The encoding for output that goes to a file or a pipe.

    On Windows, Python's own choice would lose most of the world's letters from a file. It is also
    not the console's, in which `more` and PowerShell read a pipe.
    """
    if not IS_WINDOWS or sys.flags.utf8_mode or os.environ.get("PYTHONIOENCODING"):
        return stream.encoding
    with suppress(OSError, LookupError):
        if stat.S_ISREG(os.fstat(stream.fileno()).st_mode):
            return "utf-8"
        return codecs.lookup(f"cp{_console_code_page()}").name
    return stream.encoding


def expanded_name(name: str) -> str:
    """A file's name as a shell would pass it on: with `~`, and on Windows `%NAME%`, filled in."""
    if IS_WINDOWS and not os.path.exists(name):
        name = re.sub(r"%(\w+)%", lambda found: os.environ.get(found[1], found[0]), name)
    return os.path.expanduser(name)  # Path.expanduser would raise on an unknown user.


def _posix_word(word: str) -> str:
    """A control character is spelled out, in the form that bash and zsh read back."""
    if printable(word) == word:
        return shlex.quote(word)
    spelled = ""
    for byte in os.fsencode(word):
        is_plain = bytes([byte]).isalnum() or byte in b" .-/@"
        spelled += chr(byte) if is_plain else f"\\x{byte:02x}"
    return f"$'{spelled}'"


def _windows_word(word: str) -> str:
    """A sign that no quoting makes safe in both shells becomes ?, and the command then fails."""
    if _PLAIN_ON_WINDOWS.fullmatch(word):
        return word
    text = _ACTIVE_ON_WINDOWS.sub("?", printable(word))
    # A program reads a backslash before a quote as an escape.
    text = re.sub(r'(\\+)(?="|$)', r"\1\1", text)
    return '"' + text.replace('"', '""') + '"'


def shell_word(word: str) -> str:
    return _windows_word(word) if IS_WINDOWS else _posix_word(word)


def shell_words(words: Iterable[str]) -> str:
    return " ".join(map(shell_word, words))


def shell_comment(text: str) -> str:
    """For the end of a command. cmd.exe would pass a comment on the same line to the program."""
    return f"\n# {text}" if IS_WINDOWS else f"  # {text}"


def split_words(text: str) -> list[str]:
    """Raises a ValueError if a quote is not closed. On Windows a backslash escapes nothing."""
    words = shlex.shlex(text, posix=True)
    words.whitespace_split = True
    words.commenters = ""
    if IS_WINDOWS:
        words.escape = ""
    return list(words)
