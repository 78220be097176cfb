"""Card 1: intraclass correlation."""

from collections.abc import Sequence
from decimal import Decimal

from rpn_reliability.cards.crosscheck.lists import grouped
from rpn_reliability.cards.crosscheck.names import RowNames, WholeTable
from rpn_reliability.cards.crosscheck.new_table import SampleSize
from rpn_reliability.cards.crosscheck.notices import with_cure
from rpn_reliability.cards.crosscheck.results import (
    answer,
    as_reliability,
    refused,
    to_within,
    warned,
    with_better_figure,
    without_noise,
)
from rpn_reliability.cards.crosscheck.rounding import ROUNDED_UP
from rpn_reliability.cards.crosscheck.twin import (
    Effect,
    IncompleteError,
    InputList,
    Inputs,
    Key,
    Solution,
    Stops,
    Twin,
)
from rpn_reliability.cards.crosscheck.verdicts import Better, Result
from rpn_reliability.cards.pack.shared.subject_sizes import size_warnings
from rpn_reliability.cards.pack.shared.tables import (
    DataEntry,
    Keyboard,
    Keys,
    NeedsModelError,
    require_few,
    typed,
)
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.reading import Table
from rpn_reliability.models import intraclass
from rpn_reliability.wording import counted, number

_CANCELLATION = "the program's sums of squares lose digits; rpn67 solve intraclass keeps them all"
_NEGATIVE = (
    "a negative correlation means that the subjects differ less than their repeated scores do: "
    "take it as 0, since the scores cannot tell the subjects apart"
)
_NO_OPERATORS = (
    "Scores were added after the table, and have no operator. So the table's operators are left "
    "out too: to keep them, add the scores to its file."
)
_ACCURACY = 1e-7


def _to_accuracy(result: Result) -> Result:
    allowed = _ACCURACY * max(1.0, abs(result.exact or 0.0))
    return to_within(without_noise(result, 1), allowed)._replace(advice=_CANCELLATION)


def _are_rows_of(table: WholeTable, groups: Sequence[object]) -> bool:
    """Whether the groups are the very objects that the table entered, and no others."""
    return list(map(id, groups)) == list(map(id, table.rows))


class IntraclassTwin(Twin):
    keys = {
        "A": Key(Effect.ADDS, ["a score"], after=["CLREG"], adds_to="subject"),
        "B": Key(Effect.CHANGES, after=["CLREG"]),
        "C": Key(Effect.CHANGES, after=["CLREG"]),
    }
    unsafe = {"correlation": ROUNDED_UP}
    how_to_start = "start again with CLREG"
    intermediate_results = ("count", "end")

    def reset(self) -> None:
        self.subjects: list[list[float]] = []
        self.scores: list[float] = []
        """Those of the subject that B has not yet ended."""
        self.shows_f = False

    def _end_subject(self) -> None:
        self.subjects.append(self.scores)
        self.scores = []

    def key_A(self, score: float) -> Stops:
        self.scores.append(score)
        problem = f"subject {len(self.subjects) + 1}, score {number(score)}"
        yield Result("count", len(self.scores), problem)

    def key_B(self) -> Stops:
        place = len(self.subjects) + 1
        if not self.scores:
            empty = with_cure("the subject has no scores yet", "press A after each score")
            yield refused("end", f"subject {place}", empty)
            return
        self._end_subject()
        yield None

    def key_C(self) -> Stops:
        if self.scores:
            self._end_subject()
        groups = self.subjects
        self.shows_f = False
        problem = grouped(groups, "subject", "score")
        correlation = answer("correlation", problem, lambda: intraclass(groups).icc)
        doubts = []
        if correlation.exact is not None:
            doubts = [*size_warnings(groups), *intraclass(groups).warnings]
        correlation = warned(_to_accuracy(correlation), *doubts)
        if correlation.exact is not None and correlation.exact < 0:
            correlation = with_better_figure(correlation, _NEGATIVE, Better("correlation", 0.0))
        yield as_reliability(correlation)

        self.shows_f = True
        no_scatter = "no subject's scores vary, so F is infinite"
        f_ratio = answer("F ratio", problem, lambda: intraclass(groups).f, no_scatter)
        yield warned(_to_accuracy(f_ratio), *doubts)

    def solve(self) -> Solution:
        return self.solve_with(RowNames())

    def solve_with(self, names: RowNames) -> Solution:
        if "CLREG" not in self.keys_done:
            raise IncompleteError("no scores have been typed: press CLREG, and A after each score")
        groups = [*self.subjects, self.scores] if self.scores else self.subjects
        if len(groups) < 2:
            raise IncompleteError(
                "it takes two subjects or more: press A after each score, and B after each subject"
            )
        table = names.last_table
        remarks = []
        if table and _are_rows_of(table, groups):
            about = table.about
            raters = about.raters or None
            result = intraclass(
                groups,
                by_rater=about.by_rater,
                raters=raters,
                names=about.names,
                tolerance=about.tolerance,
            )
        else:
            result = intraclass(groups)
            if table and table.about.raters and _are_rows_of(table, groups[: len(table.rows)]):
                remarks.append(_NO_OPERATORS)
        warnings = [*size_warnings(groups), *result.warnings]
        if result.icc < 0:
            warnings.append(_NEGATIVE)
        problem = grouped(groups, "subject", "score")
        return Solution("intraclass", result, problem, warnings, remarks)

    def inputs(self) -> Inputs:
        subjects = InputList("subject", self.subjects, ["scores"])
        return Inputs(lists=[subjects, InputList("new score", self.scores)])

    def table_rows(self) -> Sequence[object]:
        return self.subjects

    def sample(self) -> SampleSize | None:
        return SampleSize() if self.subjects or self.scores else None

    def next_steps(self) -> tuple[int, ...]:
        if "CLREG" not in self.keys_done:
            return (1,)
        if self.scores:
            return (2, 3)
        if len(self.subjects) < 2:
            return (2,)
        if self.last_key == "C":
            return () if self.shows_f else (5,)
        return (2, 4)


_INSTEAD = "use rpn67 solve intraclass"
# Rounding that moves a score by more than this share of the scores' range could show.
_HARMLESS = Decimal("1e-6")


def entry(table: Table, options: Plan) -> DataEntry:
    from rpn_reliability.modelfiles.intraclass.reader import read_intraclass

    scores = read_intraclass(table, options)
    values = [Decimal(score) for group in scores.groups for score in group]
    require_few(len(values), _INSTEAD, NeedsModelError)
    harmless = (max(values, default=0) - min(values, default=0)) * _HARMLESS
    if any(abs(Decimal(typed(value)) - value) > harmless for value in values):
        raise NeedsModelError(f"its scores need more than the calculator's ten digits: {_INSTEAD}")
    groups = [list(map(typed, group)) for group in scores.groups if group]

    def keys(_: Keyboard) -> Keys:
        yield "CLREG"
        for group in groups:
            yield from (f"{score} A" for score in group)
            yield "B"

    what = f"{counted(len(values), 'score')} of {counted(len(groups), 'subject')}"
    warnings = list(scores.warnings)
    if scores.unused_limits:
        warnings.append(scores.unused_limits)
    return DataEntry(
        what,
        keys,
        scores.reading,
        warnings,
        scores.names,
        raters=scores.raters or (),
        by_rater=scores.by_rater,
        sample=SampleSize(),
        tolerance=scores.tolerance,
    )


TWIN = IntraclassTwin
