"""Guesses the status, and what its values mean: by a legend, its name or its words."""

import re
import statistics
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.modelfiles.life.ages import ages_of, clock_of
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
_TICKS = ("✓", "✔")
_MOST_VALUES = 20
_MOST_NAMED = 40
_MOST_WAYS = 4
_FEWEST_TIED = 3


def _word(cell: str) -> str:
    return "yes" if cell in _TICKS else role_of(code_of(cell), "status") if cell[:1] != "-" else ""


def word_meaning(cell: str) -> bool | None:
    return {"failed": True, "survived": False}.get(_word(cell))


def hints_at_survival(cell: str) -> bool:
    return word_meaning(cell) is False or bool(mentions(cell, "survival"))


def _by_words(column: Column) -> Meanings:
    """The cells that are known as a whole."""
    values = column.distinct[:_MOST_VALUES]
    known = {cell: meaning for cell in values if (meaning := word_meaning(cell)) is not None}
    finished = [cell for cell in values if _word(cell) == "finished"]
    if {*known.values()} == {True} or {*map(code_of, known)} == {"censored"}:
        known |= dict.fromkeys(finished, not any(known.values()))
    return known


def are_flags(column: Column) -> bool:
    words = map(_word, column.sample)
    return 0 < len(column.sample) < _MOST_VALUES and all(word in ("yes", "no") for word in words)


def legend_of(sheet: Sheet, column: Column) -> Meanings:
    """The meanings that text such as `1 = censored, 0 = failed` or `failed=1` gives to codes."""
    codes = list(dict.fromkeys(map(code_of, column.distinct[:_MOST_VALUES])))
    codes = ["0", "1"] if {*codes} <= {"0", "1"} else codes
    for text in (f"{column.name}; {column.unit}", "; ".join(sheet.prose)):
        text = text[:5000].casefold()
        legend: Meanings = {}
        for code in filter(None, codes):
            sign, phrase = re.escape(code), r"([^\W\d_][^\d,;/()\[\]=:]*)"
            after = re.search(rf"(?<![\w.]){sign} ?(?:[=:–-]|if |means |for ) ?{phrase}", text)
            before = re.search(rf"{phrase} ?= ?{sign}(?![\w.])", text)
            phrases = [after[1].split()[:count] for count in (3, 2, 1)] if after else []
            phrases += [before[1].split()[-count:] for count in (3, 2, 1)] if before else []
            meanings = [m for each in phrases if (m := word_meaning(" ".join(each))) is not None]
            legend |= {code: meanings[0]} if meanings else {}
        if len(legend) == 1 and len(codes) == 2:
            legend = dict.fromkeys(codes, not any(legend.values())) | legend
        if legend:
            return {
                cell: legend[code_of(cell)] for cell in column.distinct if code_of(cell) in legend
            }
    return {}


def _asks(column: Column) -> str:
    """The question that a column's name asks: "failed", "survived", or nothing."""
    if column.role in ("failed", "failures", "survived"):
        return column.role.replace("failures", "failed")
    word = role_of(column.name, "status") if len(column.name) > 1 else ""
    return word if word in ("failed", "survived") else ""


def _is_by_custom(column: Column) -> bool:
    """Whether only custom says which way round its ones and zeros are."""
    words = words_of(column.name)
    is_plain = column.role == "status" and words[-1:] in (
        ["status"],
        ["state"],
        ["outcome"],
        ["result"],
    )
    return is_plain or " ".join(words) in _CENSOR


def _by_name(column: Column) -> Meanings:
    """Ones and zeros, or yes and no, which answer the question that the column's name asks."""
    if not (are_flags(column) and (_asks(column) or _is_by_custom(column))):
        return {}
    yes = _asks(column) != "survived"
    meanings = {cell: (_word(cell) == "yes") == yes for cell in column.sample}
    # Where only one answer is ever marked, a blank is the other.
    if {*meanings.values()} == {yes} and _asks(column):
        meanings[""] = not yes
    return meanings


def lists_failures(column: Column) -> bool:
    """Whether only the units that failed have an entry, such as a date or a cause."""
    if column.role not in ("cause", "failure_time", "failed", "failures"):
        return False
    # Under other names, numbers with a 0 among them are counts or flags.
    has_none = column.has_gaps or (column.role == "cause" and "0" in column.sample)
    entries = [cell for cell in column.sample if column.role != "cause" or is_entry(cell)]
    is_denied = any(_word(cell) in ("survived", "finished", "no") for cell in entries)
    is_denied = is_denied or any(mentions(cell, "survival") for cell in entries)
    return has_none and bool(entries) and not is_denied


def with_status(sheet: Sheet, plan: Plan, column: Column, failed: Sequence[str]) -> Plan:
    """`failed` are the cells that mean a failure."""
    values = {code_of(cell): str(cell) or BLANK for cell in reversed(failed)}
    if not values and column.holds_amounts:
        # Without --failed, numbers would count failures.
        values = {flag: flag for flag in "01" if flag not in map(code_of, column.distinct)}
    return plan.filled(status=sheet.name_of(column), failed=tuple(reversed(values.values())))


def _longest_lived(sheet: Sheet, plan: Plan, column: Column, cells: list[str]) -> list[str]:
    """Survivors tend to have the longer times."""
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
        yield [cell for cell in unknown if _word(cell) == "yes"]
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


def _by_custom(sheet: Sheet, plan: Plan, column: Column, known: Meanings) -> Fork:
    """Logs have ones and zeros both ways round. The times may speak against the custom."""
    guess = with_status(sheet, plan, column, [cell for cell in known if known[cell]])
    doubt = f"{column.label} is read as {in_words(known)}"
    times = ages_of(sheet, plan).times
    failures = [time for time, cell in zip(times, column.cells, strict=True) if known[cell]]
    if _FEWEST_TIED <= len(failures) < len(times) and min(failures) == max(times):
        ways = ways_to_read(sheet, plan, column, {})[::-1]
        ways = [way._replace(cost=float(way.plan == guess)) for way in ways]
        return Fork(f"{doubt}, but then every failure came at the very end", ways, must_ask=True)
    return Fork(f"{doubt}, though some logs have it the other way round", [Way(guess)])


def _known(sheet: Sheet, column: Column) -> Meanings:
    return legend_of(sheet, column) or _by_name(column) or _by_words(column)


def _read_status(sheet: Sheet, plan: Plan, column: Column) -> Plan | Fork:
    known = _known(sheet, column)
    unknown = [cell for cell in column.distinct if cell not in known]
    if not unknown:
        if _is_by_custom(column) and are_flags(column) and not legend_of(sheet, column):
            return _by_custom(sheet, plan, column, known)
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
    if column.whole_numbers and not is_coded and (is_many or sheet.chosen(plan, "count")):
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
        c for c in columns if _asks(c) and (are_flags(c) or c.role in ("failed", "survived"))
    ]
    if plain := [each for each in columns if each.has_words and _reads_as_status(each)]:
        # Beside a plain status, a state that reads as none is about something else.
        named = [each for each in plain if each.role == "status" or each in flagged]
        return list(dict.fromkeys([*(named or plain), *filter(are_flags, flagged)]))
    named = [each for each in columns if each.role == "status" or "=" in each.heading]
    flagged = [each for each in flagged if are_flags(each) or not _lists_causes(each)]
    return list(dict.fromkeys(named + flagged))


def _holder_of_failed(sheet: Sheet, plan: Plan, columns: list[Column]) -> Plan:
    """The user said which values mean a failure, but not where they stand."""
    holders = []
    for column in columns or sheet.free(plan):
        with suppress(InputError):
            meanings_of(sheet, column, plan.failed)
            holders.append(column)
    found = columns if len(columns) == 1 else holders
    return plan.filled(status=sheet.name_of(found[0])) if len(found) == 1 else plan


def _failed_rows(sheet: Sheet, column: Column) -> list[bool | None]:
    return list(map(_known(sheet, column).get, column.cells))


def _disagreement(sheet: Sheet, plan: Plan, columns: Sequence[Column]) -> Fork | None:
    """Several statuses must agree with each other, and with a column of the failures' times."""
    clock = clock_of(sheet, plan)
    claims = {each: _failed_rows(sheet, each) for each in columns}
    ways = []
    for column in columns:
        others = [sheet.name_of(each) for each in columns if each is not column]
        ways.append(Way(plan.ignoring(*others), f"{column.label} says which failed"))
    if clock.until is not None and clock.time and clock.time.role in ("failure_time", "failed"):
        survivors = ages_of(sheet, plan).survivors
        claims[clock.time] = [row not in survivors for row in range(len(sheet.lines))]
        meaning = f"the units with an entry in {clock.time.label} failed"
        ways = [Way(plan.changed(status=NONE), meaning), *(ways if len(ways) > 1 else [])]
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
        return _holder_of_failed(sheet, plan, columns)
    if columns and (len(columns) > 1 or plan.until or plan.column):
        if fork := _disagreement(sheet, plan, columns):
            return fork
        # Of several that agree, one whose values are all known says it best.
        columns.sort(key=lambda each: (None in _failed_rows(sheet, each), _is_by_custom(each)))
    if columns:
        return _read_status(sheet, plan, columns[0])
    for column in sheet.free(plan, "failure_time", "failed"):
        if column.holds_dates and lists_failures(column) and not plan.until:
            doubt = f"the units with no date in {column.label} are taken for survivors"
            return Fork(doubt, [Way(with_status(sheet, plan, column, [ANY]))])
    return plan


def refuse_taken(sheet: Sheet, plan: Plan) -> Plan:
    """An option must not take away the column that tells how many failed."""
    for field in ("by", "unit", "entry", "last_good", "count"):
        column = sheet.chosen(plan, field)
        if not column or (field == "count" and column.role != "status"):
            continue
        is_status = not plan.status and column in status_columns(
            sheet, plan.changed(**{field: None})
        )
        if is_status or (column.role == "count" and column.largest and not plan.count):
            role, flag = "status" if is_status else "count", flag_of(field)
            raise sheet.refusal(
                f"{column.label} looks like the {role}, so {flag} cannot take it too: name "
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
    if (
        not is_named
        or plan.status
        or not is_row_by_row(plan)
        or has_status(plan, ages_of(sheet, plan))
    ):
        return plan
    advice = "put failures and survivors on one sheet, with a status"
    doubt = f"the sheet {quoted(name)} is named for survivors, but has no status ({advice})"
    return Fork(doubt, [Way(plan.changed(status=NONE), "all its units failed")], must_ask=True)
