"""Reading files as people save them, and writing them without ever leaving half of one."""

import codecs
import errno
import io
import os
import stat
import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import partial
from pathlib import Path
from typing import BinaryIO, NamedTuple

from rpn_reliability import shell
from rpn_reliability.errors import InputError

MEGABYTE = 1_000_000
STANDARD_INPUT = Path("-")
REDIRECTED_INPUT = Path("/dev/stdin")
"""Stands for the file that standard input comes from, also where no such path exists."""
_PAUSES_FOR_A_READER = (0.01, 0.02, 0.05, 0.1, 0.2, 0.4)
_ZIP_OLE_AND_PDF_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF-")
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class Source(NamedTuple):
    """An input as it was read, whatever has become of its file since."""

    name: str
    data: bytes
    path: Path | None = None

    @property
    def sha256(self) -> str:
        import hashlib

        return hashlib.sha256(self.data).hexdigest()


_noted: ContextVar[list[Source] | None] = ContextVar("noted", default=None)


@contextmanager
def noting_sources() -> Iterator[list[Source]]:
    """Give a list that collects every file read within the block. An outer block gets them too."""
    sources: list[Source] = []
    token = _noted.set(sources)
    try:
        yield sources
    finally:
        _noted.reset(token)
        for source in sources:
            note_source(source)


def note_source(source: Source) -> None:
    sources = _noted.get()
    if sources is not None:
        sources.append(source)


def reason(error: OSError) -> str:
    """The cause in plain words, for the end of a message."""
    if error.errno == errno.ELOOP:
        return "its symbolic links go round in a loop"
    return (error.strerror or str(error)).lower()


def is_file_or_loop(path: Path) -> bool:
    """Like `is_file`, but also true for a loop of links, so that reading it reports the fault."""
    try:
        return stat.S_ISREG(path.stat().st_mode)
    except OSError as error:
        return error.errno == errno.ELOOP
    except ValueError:
        return False


def read_bytes(path: Path, megabytes: int) -> bytes:
    """The path may stand for standard input. More than so many megabytes are refused."""
    limit = megabytes * MEGABYTE
    try:
        if path == STANDARD_INPUT:
            data = sys.stdin.buffer.read(limit + 1)
        else:
            with path.open("rb") as file:
                data = file.read(limit + 1)
    except OSError as error:
        # For a folder, Windows says only that permission is denied.
        why = "is a directory" if os.path.isdir(path) else reason(error)
        raise InputError(f"cannot be read: {why}") from None
    except ValueError:
        raise InputError("is not a possible file name") from None
    if len(data) > limit:
        raise InputError(f"is larger than the limit of {megabytes} MB")
    if path == STANDARD_INPUT:
        note_source(Source("standard input", data, REDIRECTED_INPUT))
    else:
        note_source(Source(str(path), data, path))
    return data


def _unicode_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 without its mark: every other byte of mostly Latin text is zero.
    head = data[:400]
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2:
            return encoding
    return None


def _decode_bytes(data: bytes) -> str:
    """UTF-8, with any byte that is not UTF-8 read in the Windows code page."""
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        return data.decode()
    except UnicodeDecodeError:
        windows = bytes(range(256)).decode("cp1252", errors="replace")
        escapes = {0xDC00 + byte: windows[byte] for byte in range(128, 256)}
        return data.decode(errors="surrogateescape").translate(escapes)


def decode(data: bytes) -> str:
    """Text from UTF-8, UTF-16 or UTF-32, or failing those from the Windows code page."""
    if data.startswith(_ZIP_OLE_AND_PDF_STARTS):
        raise InputError("is a workbook, archive or PDF, not text: save it as CSV or plain text")
    encoding = _unicode_encoding(data)
    try:
        text = data.decode(encoding) if encoding else _decode_bytes(data)
    except UnicodeDecodeError as error:
        raise InputError(f"is damaged {error.encoding.upper()} at byte {error.start}") from None
    text = text.rstrip("\x00\x1a")
    if "\x00" in text:
        raise InputError("is not a text file")
    return text.replace("\ufeff", "").replace("\u200b", "")


def read_text(path: Path, megabytes: int) -> str:
    return decode(read_bytes(path, megabytes))


def stream_lines(stream: BinaryIO) -> Iterator[str]:
    """Lines as they arrive, in any of the encodings that `decode` takes."""
    head = stream.peek(4) if isinstance(stream, io.BufferedReader) else b""
    # Latin-1 keeps every byte, so that each line can then be decoded by itself.
    encoding = _unicode_encoding(head)
    text = io.TextIOWrapper(stream, encoding or "latin-1", errors="replace")
    while line := text.readline(MEGABYTE + 1):
        if len(line.removesuffix("\n")) > MEGABYTE:
            raise InputError("a line of input is longer than the limit of 1 MB")
        yield line if encoding else _decode_bytes(line.encode("latin-1"))


def _mode(path: Path) -> int | None:
    """The mode of what is there, if anything is. Unlike `exists`, this fails on a loop of links."""
    try:
        return path.stat().st_mode
    except FileNotFoundError:
        return None


def _stage(path: Path, data: bytes) -> Path:
    """Write the data to a temporary file beside the path, and return that file."""
    path.parent.mkdir(parents=True, exist_ok=True)
    kept_mode = _mode(path)
    staged = path.with_name(f".rpn67-{os.urandom(8).hex()}.tmp")
    # The system takes the umask from a new file's mode. A replacement is private until it is whole.
    first_mode = 0o666 if kept_mode is None else 0o600
    try:
        with open(staged, "xb", opener=partial(os.open, mode=first_mode)) as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if kept_mode is not None:
            staged.chmod(stat.S_IMODE(kept_mode))
    except BaseException:
        staged.unlink(missing_ok=True)
        raise
    return staged


def _replace(temporary: Path, target: str) -> None:
    """Windows refuses while another program, such as a virus scanner, has the target open."""
    if shell.IS_WINDOWS:
        for seconds in _PAUSES_FOR_A_READER:
            with suppress(PermissionError):
                temporary.replace(target)
                return
            time.sleep(seconds)
    temporary.replace(target)


def is_same_file(source: Path, other: Path) -> bool:
    with suppress(OSError, ValueError):
        status = os.fstat(0) if source == REDIRECTED_INPUT else source.stat()
        return os.path.samestat(status, other.stat())
    return False


def _require_writable(path: Path, overwrite: bool, how: str) -> None:
    # With a colon, Windows would hide the data in a second stream of an empty file.
    if shell.IS_WINDOWS and ":" in path.name:
        raise InputError(f"{path}: on Windows a file's name cannot hold a colon")
    if _mode(path) is None:
        return
    if not path.is_file():
        raise InputError(f"{path}: exists already: it is not a plain file")
    if not overwrite:
        raise InputError(f"{path}: exists already: use {how} to overwrite it")


def write_files(contents: Mapping[Path, bytes], overwrite: bool, how: str = "--force") -> None:
    """Write all the files, each replaced in one move, or none if any is in the way.

    `how` is what the user types to allow overwriting, which a refusal names.
    """
    staged: dict[Path, Path] = {}
    path = Path()
    try:
        for path in contents:
            _require_writable(path, overwrite, how)
        for path, data in contents.items():
            staged[path] = _stage(Path(os.path.realpath(path)), data)
        for path, temporary in staged.items():
            _replace(temporary, os.path.realpath(path))
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {reason(error)}") from None
    except InputError:
        raise
    except ValueError:
        raise InputError(f"{path}: is not a possible file name") from None
    finally:
        for temporary in staged.values():
            with suppress(OSError):
                temporary.unlink(missing_ok=True)


def unused_name(path: Path) -> Path:
    """The path itself if nothing is there, or else the first free `name-2`, `name-3` and so on."""
    candidate = path
    number = 1
    while os.path.lexists(candidate):
        number += 1
        candidate = path.with_stem(f"{path.stem}-{number}")
    return candidate
