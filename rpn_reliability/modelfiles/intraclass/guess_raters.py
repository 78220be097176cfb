"""Guesses who gave each score. Operators that are missed would hide a gauge study."""

from collections import Counter
from collections.abc import Sequence

from rpn_reliability.errors import quoted
from rpn_reliability.modelfiles.intraclass.candidates import (
    is_label,
    is_repetition,
    likely_scores,
)
from rpn_reliability.modelfiles.intraclass.guess_features import ways_to_keep_one_name
from rpn_reliability.modelfiles.intraclass.layouts import (
    HEADER,
    is_long,
    is_transposed,
    raters_in,
    row_labels,
    score_columns,
    subject_column,
    subjects_in,
)
from rpn_reliability.modelfiles.intraclass.series import (
    REPEATS,
    are_groups,
    operators_in,
    series_role,
    stem,
)
from rpn_reliability.modelfiles.tables.cells import words_of
from rpn_reliability.modelfiles.tables.column import Column, forward_filled
from rpn_reliability.modelfiles.tables.guessing import Fork, Way
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.roles import has_word, role_of
from rpn_reliability.modelfiles.tables.sheet import Sheet
from rpn_reliability.modelfiles.tables.totals import rows_named

_MOST_OFFERED = 3


class Crossings:
    """How the free columns cut across the subjects, where each subject has several rows."""

    def __init__(self, sheet: Sheet, plan: Plan) -> None:
        subject = subject_column(sheet, plan)
        scored = likely_scores(sheet, plan)
        self.free = [each for each in sheet.free(plan) if each not in scored]
        self._is_transposed = subject is None
        # Where each column is a subject, every subject is in every row.
        self._subjects = subjects_in(subject) if subject else [""] * len(sheet.lines)
        self._scores_in_row = len(scored) if subject else 1

    def pair_counts(self, column: Column) -> Counter[tuple[str, str]]:
        """How often each subject occurs with each name in the column.

        It is empty unless the column crosses the subjects, and so could name operators.
        """
        names = raters_in(column)
        pairs = Counter(zip(self._subjects, names, strict=True))
        splits_subjects = len(pairs) > len({*self._subjects})
        spans_subjects = self._is_transposed or len(pairs) > len({*names})
        return pairs if splits_subjects and spans_subjects and all(names) else Counter()

    def meets_all(self, column: Column) -> bool:
        """Whether every name in the column occurs with every subject."""
        return len(self.pair_counts(column)) == len({*self._subjects}) * len({*raters_in(column)})

    def named_raters(self) -> list[Column]:
        named = [c for c in self.free if is_label(c, "rater") or c.name.casefold() == "instrument"]
        people = [each for each in self.free if is_label(each, "person")]
        crossing = [each for each in named if self.pair_counts(each)]
        return crossing or [each for each in people if self.is_factor(each)]

    def is_factor(self, column: Column) -> bool:
        """Whether each of its names scores each subject equally often, and more than once."""
        repeats = {*self.pair_counts(column).values()}
        is_even = len(repeats) == 1 and min(repeats) * self._scores_in_row > 1
        return is_even and self.meets_all(column)

    def possible_raters(self) -> list[Column]:
        unknown = [each for each in self.free if each.role in ("", "identifier", "subject")]
        found = (c for c in unknown if self.is_factor(c) and not has_word(c.name, "feature_name"))
        # People have names more often than trials do.
        return sorted(found, key=lambda each: not each.holds_text)

    def trials(self) -> Column | None:
        """A column of trials, if each gives every subject exactly one score."""
        if self._scores_in_row > 1:
            return None
        for column in filter(is_repetition, self.free):
            is_once_each = len(self.pair_counts(column)) == len(self._subjects)
            if is_once_each and not column.has_gaps and self.meets_all(column):
                return column
        return None


def _ways(sheet: Sheet, plan: Plan, columns: Sequence[Column]) -> list[Way]:
    return [
        Way(plan.filled(rater=sheet.name_of(each)), f"{each.label} names the operators", place / 2)
        for place, each in enumerate(columns[:_MOST_OFFERED])
    ]


def accept_given(sheet: Sheet, plan: Plan) -> Plan:
    """Whoever names both the subjects and the scores is not asked about unknown columns."""
    if plan.rater or not (plan.subject and plan.score):
        return plan
    if not (is_transposed(sheet, plan) or is_long(sheet, plan)):
        return plan
    crossings = Crossings(sheet, plan)
    if crossings.named_raters():
        return plan
    return plan.ignoring(*map(sheet.name_of, crossings.possible_raters()))


def _find_in_column(sheet: Sheet, plan: Plan) -> Plan | Fork:
    crossings = Crossings(sheet, plan)
    if named := crossings.named_raters():
        if len(named) > 1 and all(map(crossings.meets_all, named)):
            return Fork("several columns could name the operators", _ways(sheet, plan, named))
        return plan.filled(rater=sheet.name_of(named[0]))
    if possible := crossings.possible_raters():
        nobody = Way(plan.ignoring(*map(sheet.name_of, possible)), "there are no operators", 1)
        doubt = f"{possible[0].label} could name the operators of a gauge study"
        apart = ways_to_keep_one_name(sheet, plan, possible[0], cost=2)
        return Fork(doubt, [*_ways(sheet, plan, possible), nobody, *apart])
    return plan


def find_raters_of_rows(sheet: Sheet, plan: Plan) -> Plan | Fork:
    """Finds the operators where each column is a subject. All other columns are then scores."""
    if plan.rater or not is_transposed(sheet, plan):
        return plan
    labels = row_labels(sheet, likely_scores(sheet, plan))
    if labels and is_label(labels, "rater") and operators_in(labels.cells):
        doubt = f"a name such as {quoted(labels.cells[0])} is taken for an operator and a trial"
        return Fork(doubt, [Way(plan.filled(rater=HEADER))])
    found = _find_in_column(sheet, plan)
    if found != plan:
        return found
    if trials := Crossings(sheet, plan).trials():
        return plan.filled(rater=sheet.name_of(trials))
    return plan.filled(rater=HEADER) if labels and operators_in(labels.cells) else plan


def _is_block_title(row: Sequence[str]) -> bool:
    """Whether the row holds only a title such as `Operator: Ann`."""
    filled = [cell for cell in row if cell]
    is_alone = len(filled) == 1 or (len(filled) == 2 and filled[0].endswith(":"))
    if not is_alone:
        return False
    words = words_of(filled[0])
    return bool(words) and role_of(words[0], "scores") == "rater"


def skip_block_titles(sheet: Sheet, plan: Plan) -> Plan | Fork:
    """No option can take the operators from titles between the rows, so the user must be asked."""
    short = (place for place, cell in enumerate(sheet.columns[-1].cells[:-1]) if not cell)
    places = [place for place in short if _is_block_title(sheet.row(place))]
    has_first_title = any(_is_block_title(row.cells) for row in sheet.above)
    if not places or (len(places) == 1 and not has_first_title):
        return plan
    cause = f"the operators are named above blocks of rows, as in {rows_named(sheet, places[:1])}"
    way = Way(plan.skipping([sheet.lines[n] for n in places]), "the operators do not matter")
    return Fork(f"{cause}: for a gauge study, name them in a column", [way], must_ask=True)


def _find_in_headers(sheet: Sheet, plan: Plan) -> Plan | Fork:
    scored = score_columns(sheet, plan)
    headers = [each.name for each in scored]
    by_header = plan.filled(rater=HEADER)
    role = series_role(headers)
    if operators_in(headers, [each.span for each in scored]):
        return by_header
    doubt = f"headers such as {scored[0].label} are taken for operators"
    if are_groups(forward_filled(headers)) and role not in ("trial", "score"):
        return by_header if role == "rater" else Fork(doubt, [Way(by_header)])
    if len({*headers}) < 2 or not all(headers) or not is_long(sheet, plan):
        return plan
    if role in REPEATS:
        return by_header if role == "rater" else plan
    # The rows are the repeats, so the columns are something else.
    if all(len(name) == 1 and name.isalpha() for name in headers):
        return Fork(doubt, [Way(by_header)], settled_by=("score",))
    if len(set(map(stem, headers))) == 1 or any(each.role == "score" for each in scored):
        return plan
    ways = [Way(by_header, "the headers name the operators"), Way(plan, "there are no operators")]
    doubt = f"headers such as {scored[0].label} could name operators (--rater header)"
    return Fork(doubt, ways, settled_by=("score",))


def find_raters(sheet: Sheet, plan: Plan) -> Plan | Fork:
    if plan.rater or is_transposed(sheet, plan):
        return plan
    if is_long(sheet, plan):
        found = _find_in_column(sheet, plan)
        if found != plan:
            return found
        if trials := Crossings(sheet, plan).trials():
            return plan.filled(rater=sheet.name_of(trials))
    return _find_in_headers(sheet, plan)
