"""Works out the expressions and parameters of a fault tree."""

import math
import re

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.modelfiles.fault_tree.definitions import (
    PARAMETER,
    Definition,
    Names,
    inputs_first,
)
from rpn_reliability.modelfiles.fault_tree.elements import Element
from rpn_reliability.modelfiles.fault_tree.functions import DISTRIBUTIONS, FUNCTIONS
from rpn_reliability.models.input_checks import some_names
from rpn_reliability.wording import NUMBER, given

_NUMBERS = ("float", "int")


class Expressions:
    def __init__(self, parameters: Names, mission_time: float | None) -> None:
        self._parameters, self._time = parameters, mission_time
        self._values: dict[Definition, float] = {}
        self._at_mean: dict[str, None] = {}
        self._just_tested: dict[str, None] = {}
        self._units: set[str] = set()
        self.uses_time = False

    def probability(self, expression: Element, holder: Definition) -> float:
        if expression.tag in _NUMBERS and not expression.children:
            written = expression.attributes.get("value", "")
            value = float(written) if re.fullmatch(NUMBER, written) else math.nan
        else:
            self._work_out_parameters(expression, holder)
            value = self._value(expression, holder)
            written = given(value)
        if not 0 <= value <= 1:
            raise expression.error(
                f"{quoted(holder.name)} needs a probability from 0 to 1, such as 0.001 or 1e-3, "
                f"not {quoted(written)}"
            )
        return abs(value)  # Not -0.

    def warnings(self) -> list[str]:
        warnings = []
        if self._at_mean:
            warnings.append(
                f"each distribution counts at its mean, in {some_names([*self._at_mean])}: "
                "the answer does not show their spread"
            )
        if self._just_tested:
            warnings.append(
                f"the time falls on a periodic test of {some_names([*self._just_tested])}, which "
                "is taken as done: just before it, the chance of failure is at its highest"
            )
        if "fit" in self._units or {"hours", "years"} <= self._units:
            warnings.append(
                "units are not converted, and the parameters have FIT, or both hours and years: "
                "check that the rates and times share one unit"
            )
        if self._time is not None and not self.uses_time:
            warnings.append("--mission-time changes nothing: no event uses system-mission-time")
        return warnings

    def _find(self, reference: Element, holder: Definition) -> Definition:
        return self._parameters.find(reference, holder, (PARAMETER,))

    def _new_parameters(self, element: Element, holder: Definition) -> list[Definition]:
        used = [self._find(each, holder) for each in element.walk() if each.tag == PARAMETER]
        return [each for each in used if each not in self._values]

    def _work_out_parameters(self, expression: Element, holder: Definition) -> None:
        starts = self._new_parameters(expression, holder)
        for each in inputs_first(starts, lambda each: self._new_parameters(each.element, each)):
            self._note_unit(each.element)
            self._values[each] = self._value(each.element.body("expression"), each)

    def _note_unit(self, element: Element) -> None:
        self._units.add(element.attributes.get("unit", "").lower().removesuffix("-1"))

    def _value(self, expression: Element, holder: Definition) -> float:
        tag, name = expression.tag, quoted(holder.name)
        self._note_unit(expression)
        if tag in FUNCTIONS:
            return self._call(expression, holder)
        if not expression.children:
            if tag in _NUMBERS:
                written = expression.attributes.get("value", "")
                if not re.fullmatch(NUMBER, written) or math.isinf(float(written)):
                    raise expression.error(f"{name} needs a number, not {quoted(written)}")
                return float(written)
            if tag == "bool":
                return float(expression.truth())
            if tag == PARAMETER:
                return self._values[self._find(expression, holder)]
            if tag in ("system-mission-time", "mission-time"):
                if self._time is None:
                    raise expression.error(f"{name} depends on the time, so give --mission-time")
                self.uses_time = True
                return self._time
        raise expression.error(f"{name} has the expression {quoted(tag)}, which is not solved")

    def _call(self, expression: Element, holder: Definition) -> float:
        tag, function = expression.tag, FUNCTIONS[expression.tag]
        start = f"{quoted(holder.name)} has the expression {quoted(tag)}"
        arguments = []
        for each in expression.children:
            arguments += each.children if (tag, each.tag) == ("histogram", "bin") else [each]
        count = len(arguments)
        if not (count in function.counts if function.counts else count):
            wanted = " or ".join(map(str, function.counts or (1, "more")))
            raise expression.error(
                f"{start}, which is not solved with {count} arguments, only with {wanted}"
            )
        values = [self._value(each, holder) for each in arguments]
        try:
            value = float(function.value(*values))
        except InputError as wanted_arguments:
            raise expression.error(f"{start}, which needs {wanted_arguments}") from None
        except (ArithmeticError, ValueError):
            value = math.nan
        if not math.isfinite(value):
            listed = quoted(", ".join(map(given, values)))
            raise expression.error(f"{start}, which has no finite value for {listed}")
        if tag in DISTRIBUTIONS:
            self._at_mean[holder.name] = None
        if tag == "periodic-test" and not value and values[0] and values[-1]:
            self._just_tested[holder.name] = None
        return value
