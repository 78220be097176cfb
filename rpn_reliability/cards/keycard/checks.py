"""A keycard's `[checks]`: for a key, the numbers that it takes and the formula of its result."""

from typing import NamedTuple

from rpn_reliability.cards.keycard.formulas.parser import NAME, REGISTERS, Formula, parse
from rpn_reliability.errors import InputError, quoted
from rpn_reliability.machine.instructions import LABELS
from rpn_reliability.machine.operations import LEVELS
from rpn_reliability.text import one_line, printable
from rpn_reliability.tomlfile import Fields
from rpn_reliability.wording import figure, joined, number


class KeyCheck(NamedTuple):
    name: str
    inputs: tuple[str, ...]
    """In the order in which they are keyed."""
    exact: Formula
    tolerance: float | None = None
    """A share of the exact value."""
    requires: tuple[Formula, ...] = ()
    """The conditions that figures must meet to make sense."""

    @property
    def registers(self) -> dict[str, str]:
        """The registers that the formulas use, such as {"R1": "1"}."""
        used = set(self.exact.names)
        for condition in self.requires:
            used.update(condition.names)
        # An input may be called R1, and then hides that register.
        used -= set(self.inputs)
        return {name: register for name, register in REGISTERS.items() if name in used}

    def describe(self) -> str:
        parts = [f"{self.name} = {self.exact.text}"]
        if self.inputs:
            parts.append(f"takes {joined(self.inputs)}")
        if self.requires:
            parts.append(f"requires {joined([each.text for each in self.requires])}")
        if self.tolerance:
            parts.append(f"tolerance {number(100 * self.tolerance)}%")
        return "; ".join(parts)

    def as_json(self) -> dict[str, object]:
        """The fields are those of a keycard."""
        requires = [each.text for each in self.requires]
        return self._asdict() | {"exact": self.exact.text, "requires": requires}


def _inputs(fields: Fields) -> tuple[str, ...]:
    names = tuple(map(one_line, fields.texts("inputs")))
    if len(names) > len(LEVELS):
        cause = f"a key can take at most {len(LEVELS)} inputs, which fill the calculator's stack"
        raise fields.error(f"{cause}: store the others in registers such as R1", "inputs")
    for name in names:
        if not NAME.fullmatch(name):
            cause = f"the input {quoted(name)} must be one word that starts with a letter"
            raise fields.error(f'{cause}, as in inputs = ["mtbf", "repair_time"]', "inputs")
        if names.count(name) > 1:
            raise fields.error(f"the input {quoted(name)} is given twice", "inputs")
    return names


def _formula(fields: Fields, text: str, inputs: tuple[str, ...], *path: str) -> Formula:
    """`path` leads to the formula's field, so that an error can give its line."""
    text = one_line(text)
    try:
        return parse(text, inputs, is_condition=path[0] == "requires")
    except InputError as error:
        raise fields.error(f"in the formula {quoted(text)}: {error}", *path) from None


def _tolerance(fields: Fields) -> float | None:
    tolerance = fields.get("tolerance", float)
    if tolerance is not None and not 0 <= tolerance < 1:
        rule = "the tolerance must be a fraction below 1, such as 0.01 for 1%"
        raise fields.error(f"{rule}, not {figure(tolerance)}", "tolerance")
    return tolerance


def _check(key: str, fields: Fields) -> KeyCheck:
    fields = fields.only(*KeyCheck._fields)
    inputs = _inputs(fields)
    return KeyCheck(
        name=one_line(fields.get("name", str) or "") or f"result of {key}",
        inputs=inputs,
        exact=_formula(fields, fields.need("exact", str), inputs, "exact"),
        tolerance=_tolerance(fields),
        requires=tuple(
            _formula(fields, text, inputs, "requires", str(place))
            for place, text in enumerate(fields.texts("requires"))
        ),
    )


def read_checks(table: Fields) -> dict[str, KeyCheck]:
    """A mistake raises an InputError that gives its line."""
    for key in table.values:
        if key not in tuple(LABELS):
            cause = f"{quoted(printable(key))} is not a key that can be checked"
            keys = "name one of A to E, a to e and 0 to 9, as in [checks.A]"
            raise table.error(f"{cause}: {keys}", key)
    return {key: _check(key, table.table(key)) for key in table.values}
