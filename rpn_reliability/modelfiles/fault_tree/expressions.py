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
from rpn_reliability.modelfiles.fault_tree.functions import (
    DISTRIBUTIONS,
    FUNCTIONS,
    chance_before_test,
)
from rpn_reliability.modelfiles.fault_tree.units import MISSION, UnitCheck, Value
from rpn_reliability.models.input_checks import some_names
from rpn_reliability.wording import NUMBER, counted, figure, given

_NUMBERS = ("float", "int")
_MISSION_TIME = ("system-mission-time", "mission-time")


class Expressions:
    def __init__(self, parameters: Names, mission_time: float | None) -> None:
        self._parameters = parameters
        self._time = mission_time
        self._values: dict[Definition, Value] = {}
        self._at_mean: dict[str, None] = {}
        """The names of the definitions in which a distribution stands for its mean."""
        self._just_tested: dict[str, float] = {}
        """For each event whose periodic test falls at the mission time, its chance just before."""
        self._units = UnitCheck()
        self.uses_time = self.has_repair = False

    def probability(self, expression: Element, holder: Definition) -> float:
        if expression.tag in _NUMBERS and not expression.children:
            written = expression.attributes.get("value", "")
            value = float(written) if re.fullmatch(NUMBER, written) else math.nan
        else:
            self._work_out_parameters(expression, holder)
            worked = self._value(expression, holder)
            self._units.check_probability(worked, holder.name)
            value = worked.number
            written = given(value)
        if not 0 <= value <= 1:
            raise expression.error(
                f"{quoted(holder.name)} needs a probability from 0 to 1, such as 0.001 or 1e-3, "
                f"not {quoted(written)}"
            )
        return abs(value)  # Not -0.

    def parameters(self) -> dict[Definition, float]:
        """The parameters that have been worked out, with their values."""
        return {each: value.number for each, value in self._values.items()}

    def warnings(self) -> list[str]:
        warnings = []
        if self._at_mean:
            warnings.append(
                f"each distribution counts at its mean, in {some_names([*self._at_mean])}: "
                "the answer does not show their spread"
            )
        if self._just_tested:
            worst = max(self._just_tested, key=self._just_tested.__getitem__)
            warnings.append(
                f"the time falls on a periodic test of {some_names([*self._just_tested])}, which "
                f"is taken as done, so the answer is at its lowest. Just before, {quoted(worst)} "
                f"has a chance of {figure(self._just_tested[worst])}: try a slightly earlier time"
            )
        warnings += self._units.warnings()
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
            value = self._value(each.element.body("expression"), each)
            self._values[each] = self._units.labelled(value, each.element, each.name)

    def _value(self, expression: Element, holder: Definition) -> Value:
        if expression.tag in FUNCTIONS:
            value = self._call(expression, holder)
        else:
            value = self._leaf(expression, holder)
        return self._units.labelled(value, expression, holder.name)

    def _leaf(self, expression: Element, holder: Definition) -> Value:
        tag = expression.tag
        name = quoted(holder.name)
        if not expression.children:
            if tag in _NUMBERS:
                written = expression.attributes.get("value", "")
                if not re.fullmatch(NUMBER, written) or math.isinf(float(written)):
                    raise expression.error(f"{name} needs a number, not {quoted(written)}")
                return Value(float(written))
            if tag == "bool":
                return Value(float(expression.truth()))
            if tag == PARAMETER:
                return self._values[self._find(expression, holder)]
            if tag in _MISSION_TIME:
                if self._time is None:
                    raise expression.error(f"{name} depends on the time, so give --mission-time")
                self.uses_time = True
                return Value(self._time, MISSION)
        raise expression.error(f"{name} has the expression {quoted(tag)}, which is not solved")

    def _call(self, expression: Element, holder: Definition) -> Value:
        tag = expression.tag
        function = FUNCTIONS[tag]
        start = f"{quoted(holder.name)} has the expression {quoted(tag)}"
        arguments = []
        for each in expression.children:
            if tag == "histogram" and each.tag == "bin":
                arguments += each.children
            else:
                arguments.append(each)
        count = len(arguments)
        if not function.takes(count):
            wanted = " or ".join(map(str, function.counts)) if function.counts else "1 or more"
            found = counted(count, "argument")
            raise expression.error(f"{start}, which is not solved with {found}, only with {wanted}")
        worked = [self._value(each, holder) for each in arguments]
        values = [each.number for each in worked]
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
        if tag == "glm":
            _, _, repair_rate, _ = values
            self.has_repair = self.has_repair or repair_rate != 0
        if tag == "periodic-test":
            self.has_repair = True
            if before := chance_before_test(*values):
                self._just_tested[holder.name] = before
        return Value(value, self._units.of_call(tag, worked, holder.name))
