"""Guesses which column of a parts list holds the rates, and in what unit."""

import math
import re
from collections.abc import Iterator

from rpn_reliability.errors import quoted
from rpn_reliability.modelfiles.parts_list import rate_units
from rpn_reliability.modelfiles.parts_list.layouts import figure_column
from rpn_reliability.modelfiles.parts_list.products import multipliers_between
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.guessing import Fork, Way
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.roles import mentions
from rpn_reliability.modelfiles.tables.sheet import Sheet
from rpn_reliability.wording import some_of

MULTIPLYING = ("count", "factor", "share", "other_factor", "", "condition")
"""The roles of the columns that might multiply a rate."""
_HIGHEST_LIKELY_RATE = 0.001
_LEAST_LIKELY_MTBF = 1000
_HOLDS = {"rate": "failure rates", "mtbf": "MTBFs"}
_LIVES_IN = re.compile(r"mt[bt]fs?\b(?: \w+){0,2} ?(?:\bin |[(\[])([^,;.)\]]{1,30})", re.IGNORECASE)
_RATE_WORD = re.compile(r"λ|lambda|rate|\bfr\b", re.IGNORECASE)
_SHARE_WORD = re.compile(r"%|share|contrib|cent|cum|fraction|mtbf|mttf", re.IGNORECASE)


def largest(sheet: Sheet, column: Column) -> float:
    return max(filter(None, sheet.values(column)), default=0)


def is_total_rate(column: Column) -> bool:
    """Whether it is called a total of rates, and not one of costs or a share."""
    is_rate = _RATE_WORD.search(column.name) or rate_units.power_in(column.heading)
    return column.role == "worked_out" and bool(is_rate) and not _SHARE_WORD.search(column.name)


def _rates_of_one_part(sheet: Sheet, plan: Plan, rates: list[Column]) -> list[Column]:
    """Of several columns of rates, those that are neither another's base rate nor a row's total."""
    kept = list(rates)
    multipliers = sheet.amounts(plan, *MULTIPLYING)
    if count := sheet.chosen(plan, "count"):
        multipliers.append(count)
    for base in rates:
        for product in rates:
            if base is product or base not in kept or product not in kept:
                continue
            between = multipliers_between(sheet, base, product, multipliers)
            if between is None:
                continue
            is_extended = any(each is count or each.role in ("count", "share") for each in between)
            kept.remove(product if is_extended or not between else base)
    return kept


def _ways(sheet: Sheet, plan: Plan, columns: list[Column]) -> Iterator[Way]:
    # Small whole numbers are more likely quantities.
    for column in sorted(columns, key=lambda each: 0 < each.largest < _LEAST_LIKELY_MTBF):
        if column.role in _HOLDS:
            roles = [column.role]
        elif rate_units.power_in(column.heading) or largest(sheet, column) < 1:
            roles = ["rate"]
        elif largest(sheet, column) < _LEAST_LIKELY_MTBF:
            roles = ["rate", "mtbf"]
        else:
            roles = ["mtbf", "rate"]
        for role in roles:
            chosen = plan.with_roles(**{role: sheet.name_of(column)})
            yield Way(chosen, f"{column.label} holds {_HOLDS[role]}")


def _refuse_split_rates(sheet: Sheet, plan: Plan, found: list[Column]) -> None:
    """Where the rates are spread over several columns, each one of them leaves some out."""
    names = [each.name for each in sheet.columns if each.name]
    is_each_name_repeated = bool(names) and all(names.count(name) > 1 for name in names)
    if len(found) > 1 and is_each_name_repeated:
        raise sheet.refusal("several lists stand side by side: put them one below the other")
    modes = sheet.amounts(plan, "mode_rate")
    if len(modes) > 1 and not found and not any(map(is_total_rate, sheet.amounts(plan))):
        raise sheet.refusal(
            f"{some_of([each.label for each in modes])} each hold only a part of the failure "
            "rate: add a column with their sum, or name the one that you want in --column rate="
        )


def _likeliest_figures(sheet: Sheet, plan: Plan) -> list[Column]:
    """The columns that have the best claim to be the rates or the MTBFs."""
    rates = sheet.amounts(plan, "rate")
    if len(rates) > 1 and not plan.factor:
        rates = _rates_of_one_part(sheet, plan, rates)
    numbers = sheet.amounts(plan)
    if found := rates or sheet.amounts(plan, "mtbf") or [each for each in numbers if not each.name]:
        return found
    # A column of cells such as `5 FIT` is taken, so that its refusal names the real fault.
    texts = sheet.free(plan, *_HOLDS)
    if found := [each for each in texts if each.sample and each.sample[0][0].isdigit()]:
        return found
    # A total is the rate only if no unexplained column could be the rate of one part.
    return [] if sheet.amounts(plan, "") else list(filter(is_total_rate, numbers))


def _with_figures(sheet: Sheet, plan: Plan, column: Column) -> Plan | Fork:
    """The rows that have nothing in the column may have an MTBF in another."""
    role = "mtbf" if column.role == "mtbf" else "rate"
    plan = plan.with_roles(**{role: sheet.name_of(column)})
    for lives in sheet.amounts(plan, "mtbf"):
        pairs = zip(sheet.values(column), sheet.values(lives), strict=True)
        if all(rate is None or life is None for rate, life in pairs):
            both = plan.with_roles(mtbf=sheet.name_of(lives))
            doubt = f"some rows have {column.label}, and others {lives.label}"
            return Fork(doubt, [Way(both, "each of them is a part")], must_ask=True)
    return plan


def find_figures(sheet: Sheet, plan: Plan) -> Plan | Fork:
    if any(role in plan.roles for role in _HOLDS):
        return plan
    given = [each for each in sheet.columns if each.is_role_given and each.role in _HOLDS]
    if given:
        return plan.with_roles(**{each.role: sheet.name_of(each) for each in given})
    found = _likeliest_figures(sheet, plan)
    if len(found) == 1:
        return _with_figures(sheet, plan, found[0])
    _refuse_split_rates(sheet, plan, found)
    doubt = "several columns could be" if found else "no column is called"
    doubt += " the failure rate or the MTBF"
    numbers = sheet.amounts(plan)
    totals = list(filter(is_total_rate, numbers))
    others = [each for each in sheet.amounts(plan, "", "worked_out") if each not in totals]
    all_but_counts = [each for each in numbers if each.role != "count"]
    ways = list(_ways(sheet, plan, found or [*totals, *others] or all_but_counts))
    if not ways:
        raise sheet.refusal(doubt)
    return Fork(doubt, ways, must_ask=True)


def _option_for(text: str) -> str | None:
    """The value of --rate-unit for the unit that a title or a note names."""
    signs = mentions(text, "scale")
    if not re.search(r"FIT|(?i:in fit|[(\[]fit|^fits?$)", text.strip()):
        # Here "fit" is the verb, and not the unit.
        signs = [each for each in signs if not each.startswith("fit")]
    scales = set(map(rate_units.power_in, signs))
    if not scales and re.search(r"(?i)(per|/) ?1[, ]?000 ?h", text):
        return "percent-thousand" if "%" in text else "thousand"
    if not scales and re.search(r"(?i)(rates?|failures|λ)\W+(\w+ ){0,2}per (year|annum)", text):
        return "year"
    return {-9: "fit", -6: "million"}.get(scales.pop()) if len(scales) == 1 else None


def _units_named(sheet: Sheet, plan: Plan, column: Column) -> dict[str, str]:
    """Each value of --rate-unit that the sheet suggests outside the column's header, and where."""
    texts = [column.span, *sheet.prose]
    texts += [each.heading for each in sheet.amounts(plan, "worked_out", "rate", "mode_rate")]
    texts += [each.sample[0] for each in sheet.free(plan) if each.holds_text and each.is_constant]
    named = {}
    for text in texts:
        if option := _option_for(text):
            named[option] = quoted(text.strip(), 60)
    for lives in sheet.amounts(plan, "mtbf"):
        if rate_units.unit_in(lives.heading) != rate_units.PER_HOUR:
            continue
        pairs = zip(sheet.values(column), sheet.values(lives), strict=True)
        products = [rate * life for rate, life in pairs if rate and life]
        for option, hours in {"million": 1e6, "fit": 1e9}.items():
            if products and all(math.isclose(each, hours, rel_tol=0.1) for each in products):
                named[option] = lives.label
    return named


def _in_unit(plan: Plan, option: str) -> Way:
    unit = "in FIT" if option == "fit" else rate_units.NAMED[option].name
    return Way(plan.changed(rate_unit=option), f"the rates are {unit}")


def _unit_of_lives(sheet: Sheet, plan: Plan, column: Column) -> Plan | Fork:
    """A title such as `MTBF in years` may name the unit of the MTBFs."""
    for text in (column.span, *sheet.prose):
        match = _LIVES_IN.search(text)
        unit = rate_units.unit_in(match[1]) if match else None
        if not unit or unit == rate_units.PER_HOUR:
            continue
        doubt = f"{quoted(text.strip(), 60)} names a unit for {column.label}"
        for option, named in rate_units.NAMED.items():
            if named == unit:
                way = Way(plan.changed(rate_unit=option))
                return Fork(f"{doubt}, which is taken to be in {unit.span}", [way])
        return Fork(f"{doubt}, so the mission time must be in {unit.time} too", [Way(plan)])
    return plan


def _holds_units(column: Column) -> bool:
    is_short = all(len(cell.split()) <= 4 for cell in column.sample)
    return column.holds_text and is_short and all(map(rate_units.names_unit, column.sample))


def _column_of_units(sheet: Sheet, plan: Plan, column: Column) -> Plan | Fork | None:
    """Another column may give the unit of each row's figure."""
    is_stated = rate_units.names_unit(column.heading)
    for other in sheet.free(plan):
        has_units = not is_stated and _holds_units(other)
        is_called_so = other.role == "rate_unit" or not other.words.isdisjoint({"unit", "units"})
        is_given = other.role == "rate_unit" and other.is_role_given
        chosen = plan.with_roles(rate_unit=sheet.name_of(other))
        if is_given or (has_units and is_called_so):
            return chosen
        if has_units and any(map(rate_units.power_in, other.sample)):
            return Fork(f"{other.label} is taken for the unit of {column.label}", [Way(chosen)])
    return None


def _unit_from_elsewhere(sheet: Sheet, plan: Plan, column: Column) -> Fork | None:
    """Rates that are too high to be per hour may have their unit in a title or another column."""
    if rate_units.power_in(column.heading) or largest(sheet, column) <= _HIGHEST_LIKELY_RATE:
        return None
    named = _units_named(sheet, plan, column)
    if not named:
        return None
    is_stated = rate_units.names_unit(column.heading)
    is_known = rate_units.unit_in(column.heading) is not None
    ways = [_in_unit(plan, option) for option in named]
    option, source = next(iter(named.items()))
    if len(ways) == 1 and not is_stated and is_known:
        unit = rate_units.NAMED[option].name
        return Fork(f"the unit of {column.label} is taken from {source}: {unit}", ways)
    if not is_stated or not is_known:
        doubt = f"the unit of {column.label} is not in its header, but {source} names one"
        return Fork(doubt, ways, must_ask=True)
    if rate_units.NAMED[option].power:
        doubt = f"{column.label} is read as its header says, but {source} names another unit"
        return Fork(doubt, [Way(plan)])
    return None


def find_unit(sheet: Sheet, plan: Plan) -> Plan | Fork:
    if plan.rate_unit or "rate_unit" in plan.roles:
        return plan
    column, are_lives = figure_column(sheet, plan)
    if found := _column_of_units(sheet, plan, column):
        return found
    is_known = rate_units.unit_in(column.heading) is not None
    if not are_lives:
        if fork := _unit_from_elsewhere(sheet, plan, column):
            return fork
    elif is_known and not rate_units.names_unit(column.heading):
        return _unit_of_lives(sheet, plan, column)
    has_scale = re.search(r"(?i)illion|thousand|%|\^|[0-9]e|00", column.heading)
    if is_known or has_scale:
        return plan
    # A number in the header, such as a temperature or a year, need not be a scale.
    if are_lives:
        ways = [Way(plan.changed(rate_unit="hour"), "the MTBFs are in hours")]
    elif largest(sheet, column) <= _HIGHEST_LIKELY_RATE:
        ways = [_in_unit(plan, "hour")]
    else:
        ways = [_in_unit(plan, option) for option in ("million", "fit", "hour")]
    return Fork(f"the unit of {column.label} is not known", ways, must_ask=True)
