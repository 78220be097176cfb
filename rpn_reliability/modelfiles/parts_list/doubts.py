"""What may speak against the Plan of a parts list."""

import math
import re
from collections.abc import Iterator

from rpn_reliability.errors import quoted
from rpn_reliability.modelfiles.parts_list import rate_units
from rpn_reliability.modelfiles.parts_list.guess_rates import is_total_rate, largest
from rpn_reliability.modelfiles.parts_list.guess_rows import rows_by_part
from rpn_reliability.modelfiles.parts_list.layouts import Parts, figure_column
from rpn_reliability.modelfiles.parts_list.products import is_neutral, is_shown_as, multiplier
from rpn_reliability.modelfiles.parts_list.stated_totals import any_shows, column_sum, stated_total
from rpn_reliability.modelfiles.tables.cells import is_percentage
from rpn_reliability.modelfiles.tables.doubts import doubts_about_rows
from rpn_reliability.modelfiles.tables.kind import Applied, Doubt
from rpn_reliability.modelfiles.tables.plan import NONE, Plan
from rpn_reliability.modelfiles.tables.roles import mentions
from rpn_reliability.modelfiles.tables.sheet import Sheet
from rpn_reliability.wording import figure

_SURELY_A_LIFE = 1
_HIGHEST_LIKELY_RATE = 0.001
_LARGEST_LIKELY_FACTOR = 100
_FEWEST_SUMMED = 3
_ONE_VARIANT = re.compile(r".{1,20} only", re.IGNORECASE)
_SEVERAL = r"(?:[2-9]|[1-9][0-9]{1,2})"
_REPEATED = re.compile(
    rf"\b{_SEVERAL} (?:off|per (?:system|unit|rack|product))\b"
    rf"|\((?:(?:[x×]|qty:?) ?{_SEVERAL}|{_SEVERAL} ?(?:[x×]|pcs))\)",
    re.IGNORECASE,
)


def _about_the_unit(sheet: Sheet, plan: Plan) -> Iterator[Doubt]:
    column, are_lives = figure_column(sheet, plan)
    if are_lives or plan.rate_unit or "rate_unit" in plan.roles:
        return
    if rate_units.power_in(column.heading):
        return
    most = largest(sheet, column)
    texts = [*sheet.prose, *(each.sample[0] for each in sheet.free(plan) if each.holds_text)]
    is_scale_named = any(mentions(text, "scale") for text in texts)
    if most >= _SURELY_A_LIFE and rate_units.time_in(column.heading) in ("", "hours"):
        doubt = f"reaches {figure(most)}"
    elif most > _HIGHEST_LIKELY_RATE and is_scale_named:
        doubt = "the sheet names another unit"
    else:
        return
    advice = "--rate-unit gives its unit, and --column mtbf= says that it holds MTBFs"
    text = f"{column.label} is taken as failures per hour, but {doubt} ({advice})"
    yield Doubt(text, despite_no_guess=True)


def _about_other_columns(sheet: Sheet, plan: Plan) -> Iterator[Doubt]:
    for column in sheet.amounts(plan, "", "factor", "share", "other_factor", "level"):
        if is_neutral(sheet, column) or (not column.role and column.runs_like_serials):
            continue
        is_large = largest(sheet, column) > _LARGEST_LIKELY_FACTOR
        if column.is_constant and (is_large or column.role == "level"):
            continue
        advice = "--level indents by it" if column.role == "level" else "--factor multiplies by it"
        if not column.role:
            # Hours a day, a derating or a number needed would be wrong as a factor.
            advice = "--ignore confirms that; give --factor only if rates are in proportion to it"
        yield Doubt(f"the column {column.label.removeprefix('column ')} is not used ({advice})")
    count = sheet.chosen(plan, "count")
    for column in sheet.amounts(plan, "total_count"):
        # A total quantity follows from the levels, or is the same as the quantity.
        is_explained = count and (plan.level or sheet.values(count) == sheet.values(column))
        if not is_explained:
            yield Doubt(f"{column.label} is not used, but could be the quantity", ("count",))
    for column in sheet.free(plan):
        if len([text for text in column.sample if _ONE_VARIANT.fullmatch(text)]) > 1:
            yield Doubt(f"{column.label} names variants, but the parts of all of them are added up")
        if not plan.by and re.search(r"(?i)parallel|redundan", column.name) and column.sample:
            yield Doubt(f"{column.label} is not used, so every part is taken to be needed")


def _about_totals(sheet: Sheet, plan: Plan, found: Parts) -> Iterator[Doubt]:
    """A row's own total shows a factor that was missed, or one that was applied twice."""
    column, _ = figure_column(sheet, plan)
    if plan.level and plan.count == NONE:
        yield Doubt(f"no quantity of an assembly multiplies {column.label}", ("count",))
    if plan.level or found.are_lives or "rate_unit" in plan.roles:
        return
    totals = list(filter(is_total_rate, sheet.amounts(plan)))
    mismatches = []
    for total in totals:
        unit = 10.0 ** (rate_units.power_in(total.heading) or found.unit.exponent)
        for part, shown in zip(found.parts, sheet.values(total), strict=True):
            rate = part.rate(is_life=False)
            if shown and not (is_shown_as(shown, rate / unit) or is_shown_as(shown, rate)):
                worked = f"the row comes to {figure(rate / unit)}"
                mismatches.append(
                    f"line {part.line}: {worked}, but {total.label} has {figure(shown)}"
                )
                break
    if totals and len(mismatches) == len(totals):
        yield Doubt(mismatches[0])


def _about_the_sum(sheet: Sheet, plan: Plan, found: Parts) -> Iterator[Doubt]:
    if found.are_lives or found.has_groups:
        return
    column, _ = figure_column(sheet, plan)
    rates = [part.rate(is_life=False) / 10.0**found.unit.exponent for part in found.parts]
    stated = stated_total(sheet)
    if not any_shows(stated, sum(rates)):
        # The other figures of that row may add up quantities or costs.
        sums = [column_sum(sheet, each) for each in sheet.columns if each is not column]
        unexplained = [text for text in stated if not any(any_shows([text], each) for each in sums)]
        if unexplained:
            worked = f"the rows come to {figure(sum(rates))} {found.unit.name}"
            doubt = f"the sheet's own total is {unexplained[-1]}, but {worked}"
            yield Doubt(doubt, despite_no_guess=True)
    *others, last = rates
    is_sum = len(others) >= _FEWEST_SUMMED and last > 0 and math.isclose(last, sum(others))
    if is_sum and found.parts[-1].quantity == 1:
        line = found.parts[-1].line
        advice = f"--skip {line} leaves it out, and --rows all keeps it"
        doubt = f"line {line} is the sum of the rows above it, but counts as a part ({advice})"
        yield Doubt(doubt, ("rows",), despite_no_guess=True)


def _about_assemblies(sheet: Sheet, plan: Plan, found: Parts) -> Iterator[Doubt]:
    """The quantity of an assembly must multiply its parts, and only once."""
    count = sheet.chosen(plan, "count")
    if plan.level and count and count.role == "total_count":
        doubt = f"{count.label} is called a total, but the assemblies' quantities multiply it again"
        yield Doubt(doubt, despite_no_guess=True)
    advice = "if it is an assembly, give it a level and a quantity, and name the column in --level"
    texts = list(sheet.prose)
    for column in sheet.free(plan):
        # The name of an assembly is repeated in the rows of its parts.
        if column.has_repeats:
            texts += column.sample
    for text in filter(_REPEATED.search, texts):
        doubt = f"the quantity in {quoted(text.strip(), 60)} multiplies no part ({advice})"
        yield Doubt(doubt, despite_no_guess=True)
    for part in found.parts[:-1]:
        if part.quantity > 1 and not part.figure and not plan.level:
            doubt = f"line {part.line} has no rate, so its quantity multiplies nothing ({advice})"
            yield Doubt(doubt, despite_no_guess=True)
            break


def _about_factors(sheet: Sheet, plan: Plan, found: Parts) -> Iterator[Doubt]:
    for column in sheet.all_chosen(plan, "factor"):
        cells = dict(zip(sheet.lines, column.cells, strict=True))
        is_plain = not any(map(is_percentage, column.sample))
        if rate_units.says_per_cent(column.heading) and is_plain and largest(sheet, column) <= 1:
            doubt = f"{column.label} is read as per cent, but is nowhere over 1"
            yield Doubt(doubt, despite_no_guess=True)
        blank = [part.line for part in found.parts if not cells[part.line]]
        if blank:
            yield Doubt(f"line {blank[0]}: {column.label} is blank, and is taken as 1")
        if column.role != "share":
            continue
        mode = next((each for each in sheet.columns if each.role == "mode"), column)
        for rows in rows_by_part(sheet, mode):
            total = sum(multiplier(sheet, column, row) or 0 for row in rows)
            if not math.isclose(total, max(round(total), 1), abs_tol=0.02):
                doubt = f"{column.label} of this part adds up to {figure(100 * total)}%"
                yield Doubt(f"line {sheet.lines[rows[0]]}: {doubt}", ("factor",))
                break


def doubts(sheet: Sheet, plan: Plan, applied: Applied[Parts]) -> Iterator[Doubt]:
    yield from _about_the_unit(sheet, plan)
    yield from _about_the_sum(sheet, plan, applied.records)
    yield from _about_assemblies(sheet, plan, applied.records)
    yield from _about_totals(sheet, plan, applied.records)
    yield from _about_factors(sheet, plan, applied.records)
    yield from _about_other_columns(sheet, plan)
    # A remark such as DNP may stand in the column that names the parts.
    unnamed = tuple(each for each in plan.column if not each.startswith("name="))
    yield from doubts_about_rows(sheet, plan.changed(column=unnamed))
