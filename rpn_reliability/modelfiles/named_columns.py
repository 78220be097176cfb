"""What the tables whose columns are given with --column ROLE=COLUMN have in common."""

from collections.abc import Sequence

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.guessing import Fork, Way
from rpn_reliability.modelfiles.tables.kind import use
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.reading import ColumnUse
from rpn_reliability.modelfiles.tables.roles import ranked_role
from rpn_reliability.modelfiles.tables.sheet import Sheet
from rpn_reliability.wording import joined

_NAMING = ("identifier", "numbering")
_NO_NAMES = ("condition", "other_factor", "mode")
_HOLD_TEXT = ("unit", "parent")


def refuse_other_roles(plan: Plan, roles: Sequence[str]) -> None:
    for role in plan.roles:
        if role not in roles:
            raise InputError(f"here --column takes {joined(roles, 'or')}, and not {quoted(role)}")


def required(sheet: Sheet, plan: Plan, roles: Sequence[str]) -> list[Column]:
    """The column that the Plan gives to each role."""
    if missing := [f"--column {role}=COLUMN" for role in roles if role not in plan.roles]:
        raise InputError(f"give {joined(missing)}")
    return [sheet.named("--column", plan.roles[role]) for role in roles]


def names_of(sheet: Sheet, plan: Plan, role: str) -> tuple[list[str], list[ColumnUse]]:
    """What the table calls each row, and the use of that column. Both may be empty."""
    column = sheet.with_role(plan, role)
    return (list(map(str, column.cells)), [use(column, "name")]) if column else ([], [])


def _has_letters(column: Column) -> bool:
    return column.holds_text and any(map(str.isalpha, "".join(column.sample)))


def find_names(sheet: Sheet, plan: Plan, role: str = "name") -> Plan:
    """Chooses the column that names the rows. Unique names are best, and words beat numbers."""
    free = sheet.free(plan)
    given = [each for each in free if each.is_role_given and each.role == role]
    columns = [each for each in free if each.role not in _NO_NAMES and not each.is_constant]
    named = [each for each in columns if each.holds_text or each.role in _NAMING]
    named.sort(key=lambda each: (each.has_gaps or each.has_repeats, not _has_letters(each)))
    found = given or named
    return plan.with_roles(**{role: sheet.name_of(found[0])}) if found else plan


def find_roles(
    sheet: Sheet, plan: Plan, section: str, roles: Sequence[str], optional: Sequence[str] = ()
) -> Plan | Fork:
    """A column for each role. Of two that fit, that with the likelier name is taken."""
    for role in (*roles, *optional):
        ranks = {each: ranked_role(each.name, section)[0] for each in sheet.free(plan, role)}
        if role in plan.roles or (role in optional and not ranks):
            continue
        found = [each for each in ranks if ranks[each] == min(ranks.values())]
        if len(found) == 1:
            plan = plan.with_roles(**{role: sheet.name_of(found[0])})
            continue
        doubt = "several columns could be" if found else "no column is called"
        doubt += f" {quoted(role)}, and the table needs {', '.join(roles)}"
        others = [each for each in sheet.free(plan) if each.role not in (*roles, *optional)]
        others = [each for each in others if role in _HOLD_TEXT or not each.holds_text]
        candidates = found or others
        ways = [
            Way(plan.with_roles(**{role: sheet.name_of(each)}), f"{each.label} is the {role}")
            for each in candidates
        ]
        if not ways:
            raise sheet.refusal(doubt)
        return Fork(str(sheet.refusal(doubt)), ways, must_ask=True)
    return plan
