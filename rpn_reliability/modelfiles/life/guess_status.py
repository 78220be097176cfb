"""Guesses the status, and what its values mean: by a legend, its name or its words."""

import re
import statistics
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.modelfiles.life.ages import ages_of, timing_of
from rpn_reliability.modelfiles.life.failures import (
    Meanings,
    code_of,
    in_words,
    is_entry,
    meanings_of,
)
from rpn_reliability.modelfiles.life.layouts import has_status, is_row_by_row
from rpn_reliability.modelfiles.tables.cells import is_missing, words_of
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.guessing import Fork, Way
from rpn_reliability.modelfiles.tables.plan import ANY, BLANK, NONE, Plan, flag_of
from rpn_reliability.modelfiles.tables.roles import has_word, mentions, role_of
from rpn_reliability.modelfiles.tables.sheet import Sheet
from rpn_reliability.wording import joined

_CENSOR = ("censor", "censoring", "cens", "cnsr")
_PLAIN_STATUS = {"status", "state", "outcome", "result"}
_TICKS = ("✓", "✔")
_MOST_VALUES = 20
_MOST_NAMED = 40
_MOST_WAYS = 4
_FEWEST_TIED = 3


def _status_word(cell: str) -> str:
    """The cell's role in the section [status] of `roles.toml`, such as "failed" or "yes"."""
    if cell in _TICKS:
        return "yes"
    # Signs are dropped in the look-up, so -1 would be taken for 1.
    if cell.startswith("-"):
        return ""
    return role_of(code_of(cell), "status")


def word_meaning(cell: str) -> bool | None:
    """True for a word that means failed, False for one that means survived, and else None."""
    return {"failed": True, "survived": False}.get(_status_word(cell))


def hints_at_survival(cell: str) -> bool:
    return word_meaning(cell) is False or bool(mentions(cell, "survival"))


def _by_words(column: Column) -> Meanings:
    """The cells that are known as a whole."""
    values = column.distinct[:_MOST_VALUES]
    known = {cell: meaning for cell in values if (meaning := word_meaning(cell)) is not None}
    finished = [cell for cell in values if _status_word(cell) == "finished"]
    # `Completed` is a survivor beside failures alone, and a failure beside `censored` alone.
    if set(known.values()) == {True}:
        known |= dict.fromkeys(finished, False)
    elif set(map(code_of, known)) == {"censored"}:
        known |= dict.fromkeys(finished, True)
    return known


def are_flags(column: Column) -> bool:
    words = map(_status_word, column.sample)
    return 0 < len(column.sample) < _MOST_VALUES and all(word in ("yes", "no") for word in words)


def _meaning_in_legend(code: str, text: str) -> bool | None:
    """From up to three words after the code, as in `1 = failed`, or before it, as in `failed=1`."""
    sign = re.escape(code)
    phrase = r"([^\W\d_][^\d,;/()\[\]=:]*)"
    phrases = []
    if after := re.search(rf"(?<![\w.]){sign} ?(?:[=:–-]|if |means |for ) ?{phrase}", text):
        phrases += [after[1].split()[:count] for count in (3, 2, 1)]
    if before := re.search(rf"{phrase} ?= ?{sign}(?![\w.])", text):
        phrases += [before[1].split()[-count:] for count in (3, 2, 1)]
    meanings = (word_meaning(" ".join(words)) for words in phrases)
    return next((meaning for meaning in meanings if meaning is not None), None)


def legend_of(sheet: Sheet, column: Column) -> Meanings:
    """The meanings that text such as `1 = censored, 0 = failed` or `failed=1` gives to codes."""
    codes = list(dict.fromkeys(map(code_of, column.distinct[:_MOST_VALUES])))
    if set(codes) <= {"0", "1"}:
        codes = ["0", "1"]
    for text in (f"{column.name}; {column.unit}", "; ".join(sheet.prose)):
        legend: Meanings = {}
        for code in filter(None, codes):
            meaning = _meaning_in_legend(code, text[:5000].casefold())
            if meaning is not None:
                legend[code] = meaning
        if len(legend) == 1 and len(codes) == 2:
            # The code that is not explained means the opposite.
            (explained,) = legend.values()
            legend = dict.fromkeys(codes, not explained) | legend
        if legend:
            return {
                cell: legend[code_of(cell)] for cell in column.distinct if code_of(cell) in legend
            }
    return {}


def _question_of(column: Column) -> str:
    """The question that a column's name asks: "failed", "survived", or nothing."""
    if column.role in ("failed", "failures"):
        return "failed"
    if column.role == "survived":
        return "survived"
    word = role_of(column.name, "status") if len(column.name) > 1 else ""
    return word if word in ("failed", "survived") else ""


def _is_by_convention(column: Column) -> bool:
    """Whether its name leaves open if 1 means failed, so that only a convention can say."""
    words = words_of(column.name)
    is_plain_status = column.role == "status" and not _PLAIN_STATUS.isdisjoint(words[-1:])
    return is_plain_status or " ".join(words) in _CENSOR


def _by_name(column: Column) -> Meanings:
    """Ones and zeros, or yes and no, which answer the question that the column's name asks."""
    if not (are_flags(column) and (_question_of(column) or _is_by_convention(column))):
        return {}
    yes_means_failed = _question_of(column) != "survived"
    answers = {"yes": yes_means_failed, "no": not yes_means_failed}
    meanings = {cell: answers[_status_word(cell)] for cell in column.sample}
    # Where only yes is ever marked, a blank means no.
    if set(meanings.values()) == {answers["yes"]} and _question_of(column):
        meanings[""] = answers["no"]
    return meanings


def lists_failures(column: Column) -> bool:
    """Whether only the units that failed have an entry, such as a date or a cause."""
    if column.role not in ("cause", "failure_time", "failed", "failures"):
        return False
    # Under other names, numbers with a 0 among them are counts or flags.
    has_none = column.has_gaps or (column.role == "cause" and "0" in column.sample)
    entries = [cell for cell in column.sample if column.role != "cause" or is_entry(cell)]
    names_survivors = any(
        _status_word(cell) in ("survived", "finished", "no") or mentions(cell, "survival")
        for cell in entries
    )
    return has_none and bool(entries) and not names_survivors


def with_status(sheet: Sheet, plan: Plan, column: Column, failed: Sequence[str]) -> Plan:
    """`failed` are the cells that mean a failure."""
    # Of several spellings of one code, the first is kept.
    values = {code_of(cell): str(cell) or BLANK for cell in reversed(failed)}
    if not values and column.holds_amounts:
        # Without --failed, numbers would count failures.
        values = {flag: flag for flag in "01" if flag not in map(code_of, column.distinct)}
    return plan.filled(status=sheet.name_of(column), failed=tuple(reversed(values.values())))


def _longest_lived(sheet: Sheet, plan: Plan, column: Column, cells: list[str]) -> list[str]:
    """The cells, with the longest mean time first. Survivors tend to have the longer times."""
    with suppress(InputError):
        times = defaultdict(list)
        for cell, time in zip(column.cells, ages_of(sheet, plan).times, strict=True):
            times[cell].append(time)
        return sorted(cells, key=lambda cell: -statistics.fmean(times[cell]))
    return cells


def _names_a_failure(cell: str) -> bool:
    return has_word(cell, "failure") or has_word(cell, "claim")


def _likely_failures(
    sheet: Sheet, plan: Plan, column: Column, unknown: list[str]
) -> Iterator[list[str]]:
    """Sets of the unknown cells that may mean a failure, the likeliest first."""
    hints = [cell for cell in column.sample if len(cell) > 1 and hints_at_survival(cell)]
    if hints:
        yield [cell for cell in unknown if not is_missing(cell) and cell not in hints]
        yield [cell for cell in unknown if cell not in hints]
        yield []
    if named := [cell for cell in unknown if _names_a_failure(cell) and cell not in hints]:
        yield named
    if "" in unknown:
        yield [cell for cell in unknown if cell]
    # R's package for survival takes 1 for censored and 2 for failed.
    if {*unknown} == {"1", "2"}:
        yield ["2"]
    if are_flags(column):
        yield [cell for cell in unknown if _status_word(cell) == "yes"]
    by_age = _longest_lived(sheet, plan, column, unknown)
    for survivor in by_age[:2]:
        yield [cell for cell in unknown if cell != survivor]
    yield []
    yield from ([cell] for cell in by_age[-2:])
    yield unknown


def ways_to_read(
    sheet: Sheet, plan: Plan, column: Column, known: Meanings | None = None, cost: float = 0
) -> list[Way]:
    """The ways to take a column for the status, with the likeliest first."""
    if lists_failures(column):
        meaning = f"only the units that failed have an entry in {column.label}"
        return [Way(with_status(sheet, plan, column, [ANY]), meaning, cost)]
    if len(column.distinct) > _MOST_NAMED:
        return []
    known = _by_words(column) if known is None else known
    # Beside an unknown letter, F may mean false.
    if all(len(cell) < 2 for cell in column.distinct[:_MOST_VALUES]) and len(column.distinct) == 2:
        known = {}
    sure = [cell for cell, is_failure in known.items() if is_failure]
    unknown = [cell for cell in column.distinct if cell not in known]
    ways: list[Way] = []
    for cells in dict.fromkeys(map(tuple, _likely_failures(sheet, plan, column, unknown))):
        failed = [*sure, *cells]
        if failed and (len(failed) < len(column.distinct) or column.role):
            values = joined([quoted(cell or BLANK, 20) for cell in failed], "or", most=3)
            meaning = f"{values} in {column.label} marks a failure"
            ways.append(Way(with_status(sheet, plan, column, failed), meaning, cost + len(ways)))
    return ways[:_MOST_WAYS]


def _by_convention(sheet: Sheet, plan: Plan, column: Column, known: Meanings) -> Fork:
    """Logs have ones and zeros both ways round. The times may speak against the convention."""
    guess = with_status(sheet, plan, column, [cell for cell in known if known[cell]])
    doubt = f"{column.label} is read as {in_words(known)}"
    times = ages_of(sheet, plan).times
    failures = [time for time, cell in zip(times, column.cells, strict=True) if known[cell]]
    if _FEWEST_TIED <= len(failures) < len(times) and min(failures) == max(times):
        ways = ways_to_read(sheet, plan, column, {})[::-1]
        ways = [way._replace(cost=1 if way.plan == guess else 0) for way in ways]
        return Fork(f"{doubt}, but then every failure came at the very end", ways, must_ask=True)
    return Fork(f"{doubt}, though some logs have it the other way round", [Way(guess)])


def _known_meanings(sheet: Sheet, column: Column) -> Meanings:
    return legend_of(sheet, column) or _by_name(column) or _by_words(column)


def _read_status(sheet: Sheet, plan: Plan, column: Column) -> Plan | Fork:
    known = _known_meanings(sheet, column)
    unknown = [cell for cell in column.distinct if cell not in known]
    if not unknown:
        if _is_by_convention(column) and are_flags(column) and not legend_of(sheet, column):
            return _by_convention(sheet, plan, column, known)
        return with_status(sheet, plan, column, [cell for cell in column.distinct if known[cell]])
    if plan.status and lists_failures(column):
        return with_status(sheet, plan, column, [ANY])
    ways = ways_to_read(sheet, plan, column, known)
    name = sheet.name_of(column)
    if not plan.status:
        ways.append(Way(plan.ignoring(name), f"{column.label} is no status", len(ways)))
    elif column.whole_numbers:
        counts = plan.changed(status=None).with_roles(failures=name)
        ways.append(Way(counts, f"{column.label} counts the failures", len(ways)))
    line = sheet.lines[column.cells.index(unknown[0])]
    doubt = f"unknown status {quoted(unknown[0])} in" if unknown[0] else "the status is missing in"
    return Fork(f"line {line}: {doubt} {column.label}", ways, must_ask=True)


def read_given_status(sheet: Sheet, plan: Plan) -> Plan | Fork:
    """What the values of a status mean, where --failed does not say. Numbers may count failures."""
    column = sheet.chosen(plan, "status")
    if not column or plan.failed or plan.readouts:
        return plan
    is_coded = column.role in ("survived", "cause") or legend_of(sheet, column)
    is_many = column.largest > 1 and column.role != "status"
    may_count_failures = column.whole_numbers and not is_coded
    if may_count_failures and (is_many or sheet.chosen(plan, "count")):
        return plan
    return _read_status(sheet, plan, column)


def _reads_as_status(column: Column) -> bool:
    """Whether every cell says failed or survived. A lone S or C may be anything."""
    known = _by_words(column)
    if len(known) < len(column.distinct) or column.role == "identifier":
        return False
    is_spelled = max(map(len, known)) > 1
    return is_spelled or (column.role != "condition" and any(known.values()))


def _lists_causes(column: Column) -> bool:
    """Under `Fault` or `Failure` there may stand what failed, and not whether."""
    says_whether = bool(_by_words(column)) or any(map(hints_at_survival, column.sample))
    is_worded = column.role == "failed" and column.holds_text and len(column.distinct) > 2
    return lists_failures(column) or (is_worded and not says_whether)


def status_columns(sheet: Sheet, plan: Plan) -> list[Column]:
    """Those that read as a status, and failing that those that are named as one."""
    if given := sheet.chosen(plan, "status"):
        return [given]
    columns = [each for each in sheet.free(plan) if each.sample and not each.holds_dates]
    columns = [each for each in columns if not (each.numbers_the_rows and each.largest > 2)]
    flagged = [
        c for c in columns if _question_of(c) and (are_flags(c) or c.role in ("failed", "survived"))
    ]
    if plain := [each for each in columns if each.has_words and _reads_as_status(each)]:
        # Beside a plain status, a state that reads as none is about something else.
        named = [each for each in plain if each.role == "status" or each in flagged]
        return list(dict.fromkeys([*(named or plain), *filter(are_flags, flagged)]))
    named = [each for each in columns if each.role == "status" or "=" in each.heading]
    flagged = [each for each in flagged if are_flags(each) or not _lists_causes(each)]
    return list(dict.fromkeys(named + flagged))


def _find_column_of_failed_values(sheet: Sheet, plan: Plan, columns: list[Column]) -> Plan:
    """The user said which values mean a failure, but not where they stand."""
    holders = []
    candidates = columns or sheet.free(plan)
    for column in candidates:
        with suppress(InputError):
            meanings_of(sheet, column, plan.failed)
            holders.append(column)
    found = columns if len(columns) == 1 else holders
    return plan.filled(status=sheet.name_of(found[0])) if len(found) == 1 else plan


def _failed_rows(sheet: Sheet, column: Column) -> list[bool | None]:
    return list(map(_known_meanings(sheet, column).get, column.cells))


def _disagreement(sheet: Sheet, plan: Plan, columns: Sequence[Column]) -> Fork | None:
    """Several statuses must agree with each other, and with a column of the failures' times."""
    timing = timing_of(sheet, plan)
    claims = {each: _failed_rows(sheet, each) for each in columns}
    ways = []
    for column in columns:
        others = [sheet.name_of(each) for each in columns if each is not column]
        ways.append(Way(plan.ignoring(*others), f"{column.label} says which failed"))
    if timing.until is not None and timing.time and timing.time.role in ("failure_time", "failed"):
        survivors = ages_of(sheet, plan).survivors
        claims[timing.time] = [row not in survivors for row in range(len(sheet.lines))]
        meaning = f"the units with an entry in {timing.time.label} failed"
        by_times = Way(plan.changed(status=NONE), meaning)
        # A lone status has no rival to ignore, so its way would leave the Plan as it is.
        ways = [by_times, *ways] if len(ways) > 1 else [by_times]
    first, *rest = claims
    for other in rest:
        for row, pair in enumerate(zip(claims[first], claims[other], strict=True)):
            if None not in pair and pair[0] != pair[1]:
                doubt = f"line {sheet.lines[row]}: {first.label} and {other.label} disagree"
                return Fork(doubt, ways, must_ask=True)
    return None


def find_status(sheet: Sheet, plan: Plan) -> Plan | Fork:
    if plan.status or not is_row_by_row(plan) or {"failed", "failures"} & {*plan.roles}:
        return plan
    columns = status_columns(sheet, plan)
    if plan.failed:
        return _find_column_of_failed_values(sheet, plan, columns)
    has_rival = len(columns) > 1 or plan.until or plan.column
    if columns and has_rival:
        if fork := _disagreement(sheet, plan, columns):
            return fork
        # Of several that agree, one whose values are all known says it best.
        columns.sort(key=lambda each: (None in _failed_rows(sheet, each), _is_by_convention(each)))
    if columns:
        return _read_status(sheet, plan, columns[0])
    for column in sheet.free(plan, "failure_time", "failed"):
        if column.holds_dates and lists_failures(column) and not plan.until:
            doubt = f"the units with no date in {column.label} are taken for survivors"
            return Fork(doubt, [Way(with_status(sheet, plan, column, [ANY]))])
    return plan


def refuse_taken(sheet: Sheet, plan: Plan) -> Plan:
    """An option such as --by must not take away the status or the count."""
    for field in ("by", "unit", "entry", "last_good", "count"):
        column = sheet.chosen(plan, field)
        if not column or (field == "count" and column.role != "status"):
            continue
        without_option = plan.changed(**{field: None})
        if not plan.status and column in status_columns(sheet, without_option):
            role = "status"
        elif not plan.count and column.role == "count" and column.largest:
            role = "count"
        else:
            continue
        raise sheet.refusal(
            f"{column.label} looks like the {role}, so {flag_of(field)} cannot take it too: name "
            f"another column, or give --{role} none if the table has no {role}"
        )
    return plan


def status_from_mode(sheet: Sheet, plan: Plan) -> Plan | Fork:
    """Where nothing else tells them apart, the units with no mode of failure are the survivors."""
    column = sheet.chosen(plan, "mode")
    if not column or plan.status or plan.failed or plan.column or not is_row_by_row(plan):
        return plan
    entries = list(filter(is_entry, column.distinct))
    failed = [cell for cell in entries if word_meaning(cell) is not False or len(cell) == 1]
    if any(mentions(cell, "survival") for cell in failed):
        doubt = f"{column.label} may name units that did not fail"
        return Fork(doubt, ways_to_read(sheet, plan, column), must_ask=True)
    marks = [cell for cell in column.distinct if cell.casefold() in ("n/a", "na", "?", "nd")]
    if marks and "" in column.distinct:
        doubt = f"{quoted(marks[0])} could be a survivor, or a failure of unknown mode"
        ways = [
            Way(with_status(sheet, plan, column, [*failed, *marks]), "it is a failure"),
            Way(with_status(sheet, plan, column, failed), "it is a survivor"),
        ]
        return Fork(doubt, ways)
    if len(failed) == len(column.distinct):
        return plan
    return with_status(sheet, plan, column, [ANY] if failed == entries else failed)


def check_sheet_name(sheet: Sheet, plan: Plan) -> Plan | Fork:
    """A sheet of survivors needs no status, but then nothing says that its units did not fail."""
    name = sheet.workbook.name if sheet.workbook else ""
    is_named = len(name) > 2 and name.casefold() != "suspension" and word_meaning(name) is False
    if not is_named or not is_row_by_row(plan):
        return plan
    if plan.status or has_status(plan, ages_of(sheet, plan)):
        return plan
    advice = "put failures and survivors on one sheet, with a status"
    doubt = f"the sheet {quoted(name)} is named for survivors, but has no status ({advice})"
    return Fork(doubt, [Way(plan.changed(status=NONE), "all its units failed")], must_ask=True)
