"""Reads a small formula's decision diagram off its truth table.

That is quicker than loading the library oxidd. A table is a whole number with one bit for each
state of the inputs. The first input in the order has failed in its lower half, and works in its
upper half, and so on down.
"""

import numpy as np

from rpn_reliability.models.system_model.decision_diagram import FAILED, WORKING, Diagram
from rpn_reliability.models.system_model.formula import Formula, FormulaGate

_MOST_INPUTS = 16
_MOST_TERMS = 500


def is_small(formula: Formula) -> bool:
    return formula.inputs <= _MOST_INPUTS and formula.uses().total() <= _MOST_TERMS


def _all_ones(bits: int) -> int:
    return (1 << bits) - 1


def _input_tables(order: tuple[int, ...]) -> dict[int, int]:
    tables: dict[int, int] = {}
    states = 1
    for number in reversed(order):
        tables = {lower: table << states | table for lower, table in tables.items()}
        tables[number] = _all_ones(states) << states
        states *= 2
    return tables


def _gate_table(gate: FormulaGate, tables: dict[int, int], always: int) -> int:
    at_least = [always] + [0] * gate.needed
    for term in gate.terms:
        for count in range(gate.needed, 0, -1):
            at_least[count] |= tables[term] & at_least[count - 1]
    return at_least[gate.needed]


def _formula_table(formula: Formula, order: tuple[int, ...]) -> int:
    tables = _input_tables(order)
    always = _all_ones(2**formula.inputs)
    for number, gate in enumerate(formula.gates, formula.inputs):
        tables[number] = _gate_table(gate, tables, always)
    return tables[len(tables) - 1]


def small_diagram(formula: Formula, order: tuple[int, ...]) -> Diagram:
    bottom = len(order)
    nodes = [(bottom, FAILED, FAILED), (bottom, WORKING, WORKING)]
    found = {(bottom, 0): FAILED, (bottom, 1): WORKING}

    def node_of(level: int, table: int) -> int:
        if (level, table) not in found:
            half = 2 ** (bottom - level - 1)
            low = node_of(level + 1, table & _all_ones(half))
            high = node_of(level + 1, table >> half)
            if low == high:
                found[level, table] = low
            else:
                found[level, table] = len(nodes)
                nodes.append((level, low, high))
        return found[level, table]

    node_of(0, _formula_table(formula, order))
    levels, lows, highs = np.array(nodes, np.int32).T
    return Diagram(order, levels, lows, highs)
