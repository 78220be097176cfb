"""Text in an encoding that the user names, and the question when the usual ones would garble it.

Text that is not Unicode is read as Windows-1252, unless its words could not be Western. chardet
ranks the encodings that are then offered. Its view alone is not enough for a refusal: it takes a
header such as `Ø µm` for Russian.
"""

import codecs
import re
from collections.abc import Sequence

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.files import decode
from rpn_reliability.modelfiles.tables.questions import Question, choice

_WESTERN = "cp1252"
_OTHER_LATIN = ("cp1250", "cp1254", "cp1257")
# Those that spreadsheet programs save. Of two that read alike, the earlier is offered.
_ENCODINGS = (
    *_OTHER_LATIN,
    *("cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gb18030", "cp949", "big5"),
    *("cp850", "mac-roman", "cp852", "cp866", "koi8-r", "euc-jp", "iso8859-2"),
)
_MOST_CHOICES, _WORDS_SHOWN, _MOST_WORDS = 3, 3, 500
# A stray byte or an odd name among Western words leaves the text Western.
_GARBLED_SHARE = 1 / 4
_CLEARLY_LIKELIER = 3
# Digits and the signs before @ are no part of a word, in any of these encodings.
_BLANKS = bytes.maketrans(bytes(range(64)), b" " * 64)
_ALPHABETS = {
    "French": "àâæçéèêëîïôœùûüÿ",
    "German and Dutch": "äöüßéèëïóáí",
    "Spanish and Catalan": "áéíóúüñàèòïç",
    "Portuguese": "áâãàçéêíóôõúü",
    "Italian": "àèéìíîòóùú",
    "Nordic": "åäæöüéóòô",
    "Icelandic and Faroese": "áæðéíóöúýþ",
    "Finnish and Estonian": "äöõüšž",
    "what Windows-1252 has of Czech and Slovak": "áäéíóôúýšž",
}
"""Without ø, which stands for a diameter in any language."""
_ACCENTED = frozenset("".join(_ALPHABETS.values()))
_LETTER = f"[a-zø{''.join(_ALPHABETS.values())}]"
_PUNCTUATION = str.maketrans(dict.fromkeys("\xa0«»“”‘’–—…•·°±×€", "-"))
_NO_PLAIN_LETTER = re.compile(r"[^\x00-\x7f]{4}|^[^\x00-\x7f]{3}$")
_SIGN_IN_WORD = re.compile(
    rf"{_LETTER}{{3}}[³¹¿¾£¥†‡‰]{_LETTER}|[^\x00-\x7f][ƒˆ˜¤¨¯¸‡¬¶]|ƒ{_LETTER}{{2}}"
)


def decoded(data: bytes, encoding: str | None) -> str:
    if encoding is not None:
        return _decoded_as(data, encoding)
    text = decode(data)
    if text.isascii() or _is_unicode(data):
        return text
    words = _foreign_words(data)
    garbled = _garbled(words)
    if not garbled:
        return text
    sample = b" ".join(garbled[:_WORDS_SHOWN])
    answers = [
        choice(f"it reads {quoted(_read(sample, name), 40)}", "--encoding", name)
        for name in _likeliest(data, b" ".join(words))
    ]
    if answers:
        raise Question("the text is not in UTF-8 or Windows-1252", answers)
    return text


def _decoded_as(data: bytes, encoding: str) -> str:
    try:
        # A few of Python's codecs give halves of characters, which UTF-8 refuses.
        unicode = data.decode(encoding).encode()
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        advice = "give another --encoding, or none"
        raise InputError(f"line {line}: is not text in {quoted(encoding)}: {advice}") from None
    except (LookupError, ValueError):
        examples = "utf-8, cp1250, cp1251, cp932 or gb18030"
        cause = f"unknown encoding {quoted(encoding)}: give one such as {examples}"
        raise InputError(f"--encoding: {cause}") from None
    return decode(unicode)


def _read(data: bytes, encoding: str) -> str:
    return data.decode(encoding, "replace")


def _fits(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _is_unicode(data: bytes) -> bool:
    """The data has passed `decode`, so it has zero bytes inside only if it is UTF-16 or UTF-32."""
    marks = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
    return data.startswith(marks) or b"\0" in data.rstrip(b"\0\x1a") or _fits(data, "utf-8")


def _foreign_words(data: bytes) -> list[bytes]:
    """The first words that are not UTF-8, each once. `decode` reads a file that mixes the two."""
    words: dict[bytes, None] = {}
    for line in data.splitlines():
        if len(words) >= _MOST_WORDS:
            break
        if not line.isascii():
            found = line.translate(_BLANKS).split()
            words |= dict.fromkeys(word for word in found if not _fits(word, "utf-8"))
    return list(words)[:_MOST_WORDS]


def _garbled(words: list[bytes]) -> list[bytes]:
    """The words that show Windows-1252 to be wrong, if there are enough of them."""
    impossible = [word for word in words if _is_impossible(_read(word, _WESTERN).lower())]
    if len(impossible) >= _GARBLED_SHARE * len(words):
        return impossible
    # Czech or Turkish comes out in Western letters, and only their frequencies give it away.
    longer = list(filter(_tells_of_language, words))
    if len(longer) < 2:
        return []
    sample = b" ".join(longer)
    chances = _chances(sample, _OTHER_LATIN)
    best = max(_OTHER_LATIN, key=chances.__getitem__)
    changed = [word for word in longer if _read(word, best) != _read(word, _WESTERN)]
    is_clear = chances[best] > _CLEARLY_LIKELIER * max(chances[_WESTERN], 0.001)
    return changed if is_clear and len(changed) > 1 else []


def _tells_of_language(word: bytes) -> bool:
    """Whether a word hints at a language. Units, patterns and English such as `Hours¹` do not."""
    return len(set(word)) > 3 and not _read(word, _WESTERN).strip("¹²³£¥¼½¾¿¡").isascii()


def _is_impossible(word: str) -> bool:
    """Whether a word in small letters could belong to no Western text."""
    if "\ufffd" in word or _SIGN_IN_WORD.search(word):
        return True
    accented = _ACCENTED.intersection(word)
    if not any(accented.issubset(alphabet) for alphabet in _ALPHABETS.values()):
        return True
    # One sign over and over is a rule, a rating or a pattern such as ÅÅÅÅ.
    return len(set(word)) > 1 and bool(_NO_PLAIN_LETTER.search(word.translate(_PUNCTUATION)))


def _chances(sample: bytes, encodings: Sequence[str]) -> dict[str, float]:
    """How likely chardet finds each of these encodings, and Windows-1252."""
    import chardet

    encodings = (_WESTERN, *encodings)
    # chardet has its own names for the encodings, so they are matched by what they read.
    by_reading: dict[str, float] = {}
    for guess in chardet.detect_all(sample, ignore_threshold=True, include_encodings=encodings):
        by_reading.setdefault(_read(sample, guess["encoding"] or "ascii"), guess["confidence"])
    return {name: by_reading.get(_read(sample, name), 0) for name in encodings}


def _likeliest(data: bytes, sample: bytes) -> list[str]:
    """Encodings that fit the whole text, and in which the sample reads differently."""
    chances = _chances(sample, _ENCODINGS)
    readings = {_read(sample, _WESTERN)}
    names: list[str] = []
    for name in sorted(_ENCODINGS, key=chances.__getitem__, reverse=True):
        reading = _read(sample, name)
        if len(names) < _MOST_CHOICES and reading not in readings and _fits(data, name):
            readings.add(reading)
            names.append(name)
    return names
