"""Guesses which columns give the tolerance, and points to limits that give none.

A wrong width would change the verdict, so whatever is in doubt is left to --tolerance.
"""

import re
from statistics import median

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.modelfiles.intraclass import evidence
from rpn_reliability.modelfiles.intraclass.candidates import LIMITS, likely_scores
from rpn_reliability.modelfiles.intraclass.limits import MEANINGS, only_number, width_of
from rpn_reliability.modelfiles.tables.cells import without_brackets, words_of
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.sheet import Sheet

_BARE_NAMES = {
    **dict.fromkeys(("lower", "low", "lo", "min", "minimum", "ll"), "lower"),
    **dict.fromkeys(("upper", "high", "hi", "max", "maximum", "ul"), "upper"),
}
_SAYS_WHOLE = {"total", "width", "range", "band", "toleranzbreite"}
_SPEAKS_OF_LIMITS = re.compile(
    r"±|\+/?-|公差|[上下]限|\b(tol|tol[eé]ran\w+|[lu][st]l|[ou][gst]g|specs?|specifications?"
    r"|(?<!control )limits?)(?![^\W\d])",
    re.IGNORECASE,
)
_WIDTHS_AWAY = 3
_LONGEST_QUOTE = 60


def _role(column: Column) -> str:
    """The role of a limit, or "". `Min` or `Upper` is a limit only if its number never changes."""
    if column.role in MEANINGS:
        return column.role
    is_fixed = len(column.sample) == 1 and column.holds_amounts and len(column.cells) > 3
    name = " ".join(words_of(without_brackets(column.name)))
    return _BARE_NAMES.get(name, "") if is_fixed else ""


def _by_role(columns: list[Column]) -> dict[str, Column]:
    """The column for each role of a limit. A pair of limits is preferred to a tolerance."""
    found = {role: [each for each in columns if _role(each) == role] for role in MEANINGS}
    if found["lower"] and found["upper"]:
        found["tolerance"] = []
    elif found["tolerance"]:
        found["lower"] = found["upper"] = []
    for role, own in found.items():
        if len(own) > 1:
            raise InputError(f"{own[0].label} or {own[1].label} could be the {MEANINGS[role]}")
    return {role: own[0] for role, own in found.items() if own}


def _sure_limits(sheet: Sheet, plan: Plan, spare: list[Column]) -> dict[str, Column]:
    """An InputError says why the table's limits give no sure width."""
    found = _by_role(spare)
    if not found:
        return {}
    scored = [each for each in likely_scores(sheet, plan) if each not in found.values()]
    width = width_of(sheet, found, scored)
    if tolerance := found.get("tolerance"):
        nominals = [c for c in spare if c.role in LIMITS and c is not tolerance]
        if nominals and _SAYS_WHOLE.isdisjoint(tolerance.words):
            raise InputError(
                f"beside {nominals[0].label}, {tolerance.label} could be the whole width or half"
            )
        return found
    # Beside scores near 25, the limits 0.02 and 0.05 may stand for -0.02 and +0.05.
    lower = float(only_number(sheet, found["lower"]))
    scores = evidence.numbers_in(sheet, scored)
    are_far = bool(scores) and abs(median(scores) - lower - width / 2) > _WIDTHS_AWAY * width
    if lower > 0 and are_far:
        raise InputError(
            f"{found['lower'].label} and {found['upper'].label} lie far from the scores"
        )
    return found


def find_limits(sheet: Sheet, plan: Plan) -> Plan:
    found = {c.role: c for c in sheet.columns if c.is_role_given and c.role in MEANINGS}
    if found and "tolerance" not in found:
        # The other limit may go by its header.
        found = {each.role: each for each in sheet.free(plan, "lower", "upper")} | found
    if not found:
        try:
            found = _sure_limits(sheet, plan, sheet.free(plan))
        except InputError:
            # The scores can be read all the same, and `unused_limits` gives the cause.
            return plan
    return plan.with_roles(**{role: sheet.name_of(column) for role, column in found.items()})


def unused_limits(sheet: Sheet, plan: Plan, given: Plan, used: set[int]) -> str:
    """Why limits that stand in the table gave no tolerance, or nothing if none do.

    `used` has the numbers of the columns that were read.
    """
    ignored = sheet.all_chosen(given, "ignore")
    spare = [c for c in sheet.columns if c.number not in used and c not in ignored and c.sample]
    try:
        found = list(_sure_limits(sheet, plan, spare).values())
    except InputError as error:
        return str(error)
    found += [c for c in spare if c.role in LIMITS and _SPEAKS_OF_LIMITS.search(c.name)]
    if found:
        return f"{found[0].label} seems to hold limits, but is not read"
    headings = [each.heading for each in sheet.columns if each.number in used]
    for text in (*sheet.prose, *headings):
        is_numbered_spec = re.fullmatch(r"(?i)spec\W*[0-9]+\W*", text)
        if _SPEAKS_OF_LIMITS.search(text) and re.search("[0-9]", text) and not is_numbered_spec:
            return f"{quoted(text.strip(), _LONGEST_QUOTE)} seems to give limits, but is not read"
    return ""
