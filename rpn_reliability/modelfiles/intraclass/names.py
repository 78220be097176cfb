"""What the name of a column, or the label of a row, says that it holds."""

import re
from collections.abc import Collection, Sequence

from rpn_reliability.modelfiles.tables.cells import vocabulary, without_asides, words_of
from rpn_reliability.modelfiles.tables.column import Column

SUBJECT = vocabulary(
    "subject subjects subj part parts specimen specimens patient person participant item items "
    "sample samples unit piece student animal product serial sn id name teil prüfling"
)
GROUPING = vocabulary("group batch lot target instrument wafer cavity")
"""These name the subject only where nothing else could."""
RATER = vocabulary(
    "operator appraiser rater judge inspector observer technician assessor examiner reader analyst "
    "tester gauge gage instrument prüfer lab laboratory"
)
TRIAL = vocabulary(
    "trial run rep repeat replicate replication repetition attempt session occasion visit day "
    "week shift order round pass test time sequence seq row index line obs no nr number num"
)
SCORE = vocabulary(
    "score scores value values measurement measurements measure measured meas rating ratings "
    "result results reading readings response retest messwert"
)
BESIDE_THE_POINT = vocabulary(
    "note notes comment comments remark remarks description date age sex gender nominal reference "
    "master standard tolerance tol lsl usl spec limit target temperature temp humidity diff "
    "difference bias error"
)
_NUMBERING = vocabulary("no nr number num id name code")
_ORDINALS = vocabulary(
    "first second third fourth fifth sixth st nd rd th i ii iii iv one two three four five"
)
_KNOWN = SUBJECT | RATER | SCORE | vocabulary("group batch lot trial run replicate")


def is_known(name: str) -> bool:
    """Tell whether a cell is a usual name for the subjects, the raters or the scores."""
    words = words_of(without_asides(name))
    return bool(words) and not _KNOWN.isdisjoint(words) and not is_numbered(name)


def _is_mark(word: str) -> bool:
    return word.isdigit() or len(word) == 1 or word in _ORDINALS


def is_numbered(name: str) -> bool:
    """Tell whether a name is that of one in a series, such as `Trial 2` or `Rater B`."""
    words = words_of(name)
    own = words_of(without_asides(name))
    return any(word.isdigit() for word in words) or (len(own) > 1 and _is_mark(own[-1]))


def stem(name: str) -> str:
    """Give a name without the number or letter that sets it apart from others in its series."""
    words = words_of(without_asides(name))
    return " ".join(word for word in words if not _is_mark(word))


def is_plainly(column: Column, words: Collection[str]) -> bool:
    """Tell whether a column has such a name, and is not one of a series or a score."""
    own = [word for word in column.words if word not in _NUMBERING] or column.words
    return (
        any(word in words for word in own)
        and not is_numbered(column.name)
        and not column.is_called(SCORE)
    )


def are_series_of(labels: Sequence[str], words: Collection[str], initials: str) -> bool:
    """Tell whether labels all read like `Part 3` with one of the words, or `P3` with an initial."""
    short = re.compile(rf"(?i)[{initials}][-_ ]?[0-9]+")
    return len(labels) > 1 and all(
        short.fullmatch(label) or (is_numbered(label) and words_of(label)[0] in words)
        for label in labels
    )
