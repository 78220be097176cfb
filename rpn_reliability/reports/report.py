"""What a result says, apart from how it is drawn."""

import math
from collections.abc import Collection, Iterable, Sequence
from enum import Enum, auto
from typing import NamedTuple

from rpn_reliability.files import Source
from rpn_reliability.wording import percent, rounded, thousands


class Box(NamedTuple):
    name: str
    is_shared: bool = False
    """Whether the same part also stands elsewhere in the diagram."""


class Chain(NamedTuple):
    """Blocks from left to right."""

    blocks: Sequence["Shape"]


class Branches(NamedTuple):
    """Blocks one above another."""

    blocks: Sequence["Shape"]


class Frame(NamedTuple):
    """A block with a label, such as "2 of 3 needed"."""

    block: "Shape"
    label: str


Shape = Box | Chain | Branches | Frame


class Diagram(NamedTuple):
    title: str
    shape: Shape | None
    """None if it has too many parts to draw."""
    note: str = ""


class Event(NamedTuple):
    """An event of a fault tree. A gate that is nested in the formula of another has no name."""

    name: str
    causes: Sequence["Event"] = ()
    least: int = 1
    """How many of its causes must happen: 1 for an OR gate, and all of them for an AND gate."""
    is_shared: bool = False
    is_drawn_elsewhere: bool = False
    probability: str = ""
    """The text to show. It is empty if the probability is not known."""


class Tree(NamedTuple):
    title: str
    top: Event | None
    """None if it has too many events to draw."""
    note: str = ""


MOST_ROWS = 20
MOST_INPUT_ROWS = 500
MOST_GROUPS = 6
_MOST_BARS = 20

Points = Sequence[tuple[float, float]]


class Table(NamedTuple):
    headers: Sequence[str]
    """A header that starts with > is aligned right. Without any names there is no header row."""
    rows: Sequence[Sequence[str]]
    rows_left_out: int = 0

    # The rest is only for a report in a file.
    title: str = ""
    lead_rows: Sequence[Sequence[str]] = ()
    """Rows to go first, whose figures the terminal gives in its headline."""
    more_rows: Sequence[Sequence[str]] = ()
    """The rows that the terminal leaves out."""
    note: str = ""
    """A sentence between the title and the rows."""
    alarms: Collection[int] = ()
    """The rows, counted from 0, that must catch the eye."""
    is_headed: bool = False
    """Whether the terminal shows the title too."""
    is_aside: bool = False
    """Whether it is a side note, which follows the remarks, and in a file the plots too."""


class Scale(Enum):
    LINEAR = auto()
    LOG = auto()
    WEIBULL = auto()
    """For a share failed. Against the logarithm of age, a Weibull life is then a straight line."""

    def place(self, value: float) -> float:
        """Where the value lies along an axis with this scale."""
        if self is Scale.WEIBULL:
            return math.log(-math.log1p(-value))
        return math.log(value) if self is Scale.LOG else value


class Axis(NamedTuple):
    label: str = ""
    scale: Scale = Scale.LINEAR


class Stroke(Enum):
    LINE = auto()
    DASHES = auto()
    DOTS = auto()
    STEPS = auto()
    """Each height holds until the next point."""
    MARKS = auto()
    DIAMONDS = auto()
    BAND = auto()
    """The points are the outline of an area, which is shaded."""


class Series(NamedTuple):
    label: str
    points: Points
    stroke: Stroke = Stroke.LINE
    group: int | None = None
    """The series of one group, numbered below MOST_GROUPS, share a look and a legend entry."""


class Plot(NamedTuple):
    title: str
    line: Points
    marks: Points = ()
    across: Axis = Axis()
    up: Axis = Axis()

    # A file has room for a legend and more curves. These replace the title, line and marks there.
    # The terminal draws only series that belong to groups.
    caption: str = ""
    series: Sequence[Series] = ()


class Bars(NamedTuple):
    title: str
    label: str
    """What the lengths measure, and in what unit."""
    values: Sequence[tuple[str, float]]
    texts: Sequence[str] = ()
    """What stands at the end of each bar, if not its plain value."""


class Report(NamedTuple):
    headline: str
    tables: Sequence[Table] = ()
    plots: Sequence[Plot] = ()
    answered: bool = True
    reading: str = ""
    """How the input was read."""
    remarks: Sequence[str] = ()
    """Sentences that help to read the tables."""
    advice: Sequence[str] = ()
    """What to do with the answer, and how far to trust it. It follows the answer at once."""

    # The rest is only for a report in a file, which must stand by itself.
    title: str = ""
    subject: str = ""
    """A line under the title, on what kind of problem this is."""
    is_in_doubt: bool = False
    """Whether the answer must catch the eye, as one that is not to be used."""
    warnings: Sequence[str] = ()
    inputs: Sequence[Table] = ()
    formulas: Sequence[str] = ()
    assumptions: Sequence[str] = ()
    command: str = ""
    """What to type to get this result again."""
    to_repeat: Sequence[str] = ()
    """Notes for whoever repeats the work. No other field may speak of the calculator's keys."""
    end_state: Sequence[Table] = ()
    """What that person should find in the calculator afterwards."""
    answer: str = ""
    """The answer in whole sentences, where the headline is not one."""
    diagrams: Sequence[Diagram | Tree] = ()
    charts: Sequence[Plot | Bars] = ()
    """Pictures that follow `plots`, and that the terminal leaves out."""
    sources: Sequence[Source] = ()
    """What was read. A report gives the checksum of each, and never replaces one."""


def facts(
    *rows: tuple[str, str] | None, title: str = "", lead: Sequence[tuple[str, str]] = ()
) -> Table:
    """A table of names and values. A row that is None is left out.

    Only a report in a file shows the title, and the rows in `lead`.
    """
    return Table(["", ""], [row for row in rows if row], title=title, lead_rows=lead)


def first_rows(
    headers: Sequence[str], rows: Iterable[Sequence[str]], most: int = MOST_ROWS, title: str = ""
) -> Table:
    """A table of which the terminal shows the first rows, and says how many more there are."""
    listed = list(rows)
    shown, rest = listed[:most], listed[most:]
    return Table(headers, shown, rows_left_out=len(rest), title=title, more_rows=rest)


def largest_bars(title: str, label: str, values: Iterable[tuple[str, float]]) -> Bars:
    """The title says so if any values are left out."""
    ranked = sorted(values, key=lambda item: -rounded(item[1]))
    if len(ranked) > _MOST_BARS:
        title += f": the largest {_MOST_BARS} of {thousands(len(ranked))}"
    return Bars(title, label, ranked[:_MOST_BARS])


def share_text(share: float) -> str:
    """A part's share of a whole, alike in a table and on a bar."""
    return percent(share, 3)


def share_bars(title: str, label: str, shares: Iterable[tuple[str, float]]) -> Bars:
    """The shares are fractions, and are drawn in per cent."""
    bars = largest_bars(title, f"{label}, in per cent", shares)
    return bars._replace(
        values=[(name, 100 * share) for name, share in bars.values],
        texts=[share_text(share) for _, share in bars.values],
    )
