"""Guesses which rows of a parts list are no parts: assemblies, sums, headings and failure modes."""

from collections.abc import Sequence
from itertools import accumulate, groupby

from rpn_reliability.errors import InputError
from rpn_reliability.modelfiles.parts_list import levels
from rpn_reliability.modelfiles.parts_list.layouts import figure_column
from rpn_reliability.modelfiles.parts_list.products import is_shown_as, multiplier
from rpn_reliability.modelfiles.tables.cells import is_value
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.guessing import Fork, Way
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.roles import mentions
from rpn_reliability.modelfiles.tables.sheet import Sheet
from rpn_reliability.modelfiles.tables.sums import unlabelled_sums
from rpn_reliability.modelfiles.tables.totals import rows_named, skipping

_YES = {"yes", "y", "true", "x", "1"}
_NO = {"no", "n", "false", "0"}
_SAYS_LEFT_OUT = ("dn", "exclude", "omit", "ignore", "void", "invalid")


def _likely_count(sheet: Sheet, plan: Plan, *roles: str) -> Column | None:
    """The Plan's count. While that is open, it is the first column with the earliest role."""
    if plan.count:
        return sheet.chosen(plan, "count")
    for role in roles:
        if columns := sheet.amounts(plan, role):
            return columns[0]
    return None


def _quantities(sheet: Sheet, plan: Plan) -> list[float]:
    column = _likely_count(sheet, plan, "count")
    if not column:
        return [1] * len(sheet.lines)
    return [1 if value is None else value for value in sheet.values(column)]


def _are_rolled_up(sheet: Sheet, plan: Plan, parent_rows: Sequence[int | None]) -> bool:
    """Whether each assembly has no rate of its own, or just the sum of its parts."""
    column, are_lives = figure_column(sheet, plan)
    rates = [1 / value if value and are_lives else value for value in sheet.values(column)]
    quantities = _quantities(sheet, plan)
    sums: dict[int, float] = {}
    for row in reversed(range(len(rates))):
        rate = rates[row] or 0
        if row in sums:
            worked = (sums[row], sums[row] * quantities[row])
            if rate and not any(is_shown_as(rate, each) for each in worked):
                return False
            rate = sums[row]
        if (parent := parent_rows[row]) is not None:
            sums[parent] = sums.get(parent, 0) + rate * quantities[row]
    return True


def _with_levels(
    sheet: Sheet, plan: Plan, level: Column, parent_rows: Sequence[int | None]
) -> Plan | Fork:
    """A total quantity already holds those of the assemblies, which must not multiply it again."""
    indented = plan.changed(level=sheet.name_of(level))
    count = _likely_count(sheet, plan, "count", "total_count")
    if not count or count.role != "total_count":
        return indented
    assemblies = sorted({sheet.lines[row] for row in parent_rows if row is not None})
    flat = plan.skipping(assemblies).ignoring(sheet.name_of(level))
    doubt = f"the assemblies are left out, as {count.label} is taken to hold their quantities"
    return Fork(doubt, [Way(flat.changed(count=sheet.name_of(count)))])


def find_level(sheet: Sheet, plan: Plan) -> Plan | Fork:
    if plan.level:
        return plan
    parents = [each for each in sheet.free(plan) if "parent" in each.words and each.holds_text]
    called_so = sheet.free(plan, "level") + parents
    for column in called_so + sheet.free(plan, "", "numbering", "identifier"):
        indented = plan.changed(level=sheet.name_of(column))
        if column.is_role_given and column.role == "level":
            return indented
        if column not in called_so and not any(map(levels.is_level, column.sample)):
            continue
        try:
            parent_rows = levels.parents(sheet, column)
        except InputError:
            continue
        if set(parent_rows) == {None}:
            continue
        is_outline = any(cell.count(".") > 1 for cell in column.cells)
        only_numbers_rows = column.counts_up and not column.has_repeats
        if _are_rolled_up(sheet, plan, parent_rows):
            if column in called_so:
                return _with_levels(sheet, plan, column, parent_rows)
            if not only_numbers_rows:
                doubt = f"{column.label} could give the levels of an indented list"
                return Fork(doubt, [Way(indented, "only the lowest rows count")], must_ask=True)
        elif column in called_so or is_outline:
            flat = Way(plan.ignoring(sheet.name_of(column)), "every row is a part by itself")
            doubt = f"{column.label} indents the list, but an assembly is not the sum of its parts"
            return Fork(doubt, [Way(indented, "only the lowest rows count"), flat])
    return plan


def _refuse_repeated_sums(sheet: Sheet, places: Sequence[int], quantities: list[float]) -> None:
    """A sum with a quantity of its own is an assembly, whose parts are there that many times."""
    of_parts = [0 if row in places else each for row, each in enumerate(quantities)]
    for place in places:
        # The quantity may itself be a sum, of two or more rows just below or just above.
        below, above = of_parts[place + 1 :], of_parts[:place][::-1]
        sums = list(accumulate(below))[1:] + list(accumulate(above))[1:]
        if quantities[place] > 1 and quantities[place] not in sums:
            raise InputError(
                f"{rows_named(sheet, [place])} is the sum of other rows, but has a quantity of its "
                "own: for an assembly, add a column of levels and give --level; for a part, give "
                "--rows all"
            )


def skip_sums(sheet: Sheet, plan: Plan) -> Plan | Fork:
    if plan.level or plan.rows == "all":
        return plan
    column, are_lives = figure_column(sheet, plan)
    summed = [each for each in sheet.columns if each.role == "worked_out" and each.holds_amounts]
    if not are_lives:
        summed.insert(0, column)
    quantities = _quantities(sheet, plan)
    for each in summed:
        rates = [value or 0 for value in sheet.values(each)]
        totals = [rate * quantity for rate, quantity in zip(rates, quantities, strict=True)]
        if places := unlabelled_sums(sheet, each, rates, fewest=2, row_totals=totals):
            _refuse_repeated_sums(sheet, places, quantities)
            return skipping(sheet, plan, places, "the sum of the others (--rows all keeps it)")
    return plan


def _marks_of_unfitted(column: Column) -> set[str]:
    if column.role == "count" and column.holds_amounts:
        return set()
    marks = set()
    if column.holds_text:
        marks = {text for text in column.distinct if mentions(text, "exclusion")}
    if mentions(column.name, "inclusion"):
        is_negative = column.name.casefold().removeprefix("is ").startswith(_SAYS_LEFT_OUT)
        answers = _YES if is_negative else _NO
        marks |= {text for text in column.distinct if text.casefold() in answers}
    return marks


def skip_unfitted(sheet: Sheet, plan: Plan) -> Plan | Fork:
    """A remark such as `DNP`, or a `No` under `Fitted`, says that a part is not there."""
    marked: set[int] = set()
    for column in sheet.free(plan):
        if marks := _marks_of_unfitted(column):
            marked.update(row for row, cell in enumerate(column.cells) if cell in marks)
    quantities = _quantities(sheet, plan)
    places = [row for row in sorted(marked) if quantities[row]]
    # Without its assembly, a part would fall to the assembly before.
    level = sheet.chosen(plan, "level") if plan.level else None
    if level:
        assemblies = set(levels.parents(sheet, level))
        places = [row for row in places if row not in assemblies]
    if not places or len(places) == len(sheet.lines) or plan.rows == "all":
        return plan
    without = plan.skipping([sheet.lines[row] for row in places])
    ways = [Way(without, "what is so marked does not count"), Way(plan, "every row counts")]
    return Fork(f"a mark in {rows_named(sheet, places)} may say that a part is not fitted", ways)


def skip_headings(sheet: Sheet, plan: Plan) -> Plan | Fork:
    """A name alone in its row could also be a part whose figures were forgotten."""
    column, _ = figure_column(sheet, plan)
    places = []
    for place, cell in enumerate(column.cells[:-1]):
        if cell:
            continue
        filled = list(filter(None, sheet.row(place)))
        if len(filled) == 1 and not is_value(filled[0]):
            places.append(place)
    if not places:
        return plan
    doubt = f"{column.label} is missing in {rows_named(sheet, places)}"
    without = plan.skipping([sheet.lines[place] for place in places])
    return Fork(doubt, [Way(without, "a name alone in its row is a heading")], must_ask=True)


def rows_by_part(sheet: Sheet, mode: Column) -> list[list[int]]:
    """The rows of each part, which is named to the left of its modes, perhaps only once."""
    left = [each for each in sheet.columns if each.number < mode.number]
    naming = [each for each in left if each.holds_text or each.role in ("identifier", "numbering")]
    naming = [each for each in naming if each.role != "mode" and not each.numbers_the_rows]
    keys: list[list[str]] = []
    for row in range(len(sheet.lines)):
        key = [each.cells[row] for each in naming]
        continues_part = bool(keys) and not any(key)
        keys.append(keys[-1] if continues_part else key)
    return [list(rows) for _, rows in groupby(range(len(keys)), keys.__getitem__)]


def _follows_shares(sheet: Sheet, column: Column, share: Column, rows: Sequence[int]) -> bool:
    rates = [sheet.values(column)[row] or 0 for row in rows]
    shares = [multiplier(sheet, share, row) or 0 for row in rows]
    return all(
        is_shown_as(rate, sum(rates) * own / (sum(shares) or 1))
        for rate, own in zip(rates, shares, strict=True)
    )


def find_modes(sheet: Sheet, plan: Plan) -> Plan | Fork:
    """With a row for each failure mode, a part's rate must still count only once."""
    shares = sheet.amounts(plan, "share")
    modes = sheet.free(plan, "mode") or shares
    if not modes or plan.factor or plan.level:
        return plan
    column, _ = figure_column(sheet, plan)
    parts = [rows for rows in rows_by_part(sheet, modes[0]) if len(rows) > 1]
    later = [row for rows in parts for row in rows[1:]]
    if not later:
        return plan
    rates = sheet.values(column)
    without_shares = plan.ignoring(*map(sheet.name_of, shares))
    once = without_shares.skipping([sheet.lines[row] for row in later])
    if all(not column.cells[row] for row in later):
        doubt = f"{column.label} is missing in {rows_named(sheet, later)}"
        return Fork(doubt, [Way(once, "those are more modes of the part above")], must_ask=True)
    is_repeated = all(rates[row] == rates[rows[0]] for rows in parts for row in rows)
    if is_repeated and not shares:
        each_mode = Way(plan.ignoring(sheet.name_of(modes[0])), "each mode has that rate")
        doubt = f"a part has the same rate in the row of each of its {modes[0].label}"
        return Fork(doubt, [Way(once, "that is the rate of the whole part"), each_mode])
    if is_repeated or not shares:
        return plan
    is_shared_out = all(_follows_shares(sheet, column, shares[0], rows) for rows in parts)
    return without_shares if is_shared_out else plan


def find_group(sheet: Sheet, plan: Plan) -> Plan | Fork:
    if plan.by:
        return plan
    named = sheet.free(plan, "group")
    ways = [Way(plan.changed(by=sheet.name_of(c)), f"{c.label} is the group") for c in named]
    if len(ways) > 1:
        return Fork(f"{named[0].label} and {named[1].label} could both be the group", ways)
    return ways[0].plan if ways else plan
