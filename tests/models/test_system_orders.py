"""The orders in which a decision diagram decides its inputs."""

import random
import sys
import tempfile

import pytest

from rpn_reliability import InputError
from rpn_reliability.models import system
from rpn_reliability.models.chances import Chance
from rpn_reliability.models.input_checks import no_progress
from rpn_reliability.models.system_model import diagram_builder, truth_table
from rpn_reliability.models.system_model.formula import Formula, FormulaGate, orders
from tests.support import skip_without_oxidd


def test_the_heaviest_input_comes_first_and_the_rest_are_weighed_again():
    # Input 3 weighs 1/12 + 1/4. Without it, input 4 has the whole half of its gate.
    formula = Formula(
        5,
        (
            FormulaGate(1, (0, 1, 3)),
            FormulaGate(1, (3, 4)),
            FormulaGate(1, (2, 5)),
            FormulaGate(2, (7, 6)),
        ),
    )
    assert next(orders(formula)) == (3, 4, 2, 0, 1)


def test_thousands_of_inputs_start_in_the_order_written():
    pairs = [FormulaGate(1, (n, n + 1)) for n in range(2_999)]
    formula = Formula(3_000, (*pairs, FormulaGate(2_999, tuple(range(3_000, 5_999)))))
    assert next(orders(formula)) == tuple(range(3_000))


def chain(parts):
    """It works while no two neighbours have both failed."""
    pairs = ", ".join(f"parallel(p{n}, p{n + 1})" for n in range(parts - 1))
    return f"series({pairs})", {f"p{n}": 0.999 for n in range(parts)}


def test_a_diagram_thousands_of_levels_deep():
    last_works, last_failed = 1.0, 0.0
    for _ in range(5_000):
        last_works, last_failed = (last_works + last_failed) * 0.999, last_works * 0.001
    assert system(*chain(5_000)).reliability == pytest.approx(last_works + last_failed)


def test_an_input_that_the_diagram_does_not_depend_on():
    parts = {"a": 0.9, "b": 0.8, "c": 0.7}
    result = system("k_of(2, series(a, parallel(a, b)), c, series(a, b, c))", parts)
    assert result.reliability == pytest.approx(0.63)
    assert result.importance == pytest.approx({"a": 0.7, "b": 0, "c": 0.9})


def test_progress_can_stop_the_work_between_orders(monkeypatch):
    def stop(share):
        raise KeyboardInterrupt

    monkeypatch.setattr(diagram_builder, "_FIRST_ROOM", 2)
    formula = Formula(20, (FormulaGate(10, tuple(range(20))),))
    with pytest.raises(KeyboardInterrupt):
        diagram_builder.build(formula, diagram_builder.Work(stop))


def test_no_temporary_folder_is_named_as_the_cause(monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    with pytest.raises(InputError, match="needs a temporary file"):
        system(*chain(30))


def test_a_small_diagram_needs_neither_the_library_nor_a_file(monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    assert system(*chain(3)).reliability == pytest.approx(0.999 + 0.001 * 0.999**2)


@pytest.mark.parametrize("seed", range(40))
def test_the_truth_table_and_the_library_give_the_same_diagram(seed):
    skip_without_oxidd()
    from rpn_reliability.models.system_model.diagram_attempt import Attempt

    draw = random.Random(seed)
    inputs, gates = draw.randint(2, 16), []
    for number in range(inputs, inputs + draw.randint(1, 12)):
        terms = draw.choices(range(number), k=draw.randint(2, 5))
        gates.append(FormulaGate(draw.randint(1, len(terms)), tuple(terms)))
    everything = tuple(range(inputs + len(gates)))
    formula = Formula(inputs, (*gates, FormulaGate(draw.randint(1, len(everything)), everything)))
    order = tuple(draw.sample(range(inputs), inputs))
    small = truth_table.small_diagram(formula, order)
    built = Attempt(formula, order, 2**15).run(no_progress)
    chances = [Chance(works, 1 - works) for works in (draw.random() for _ in range(inputs))]
    assert list(small.decided) == list(built.decided)
    assert small.chance(chances) == pytest.approx(built.chance(chances))
    assert small.importance(chances) == pytest.approx(built.importance(chances))


def test_a_library_that_cannot_be_loaded_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "rpn_reliability.models.system_model.diagram_attempt", None)
    with pytest.raises(InputError, match="oxidd, which cannot be loaded"):
        system(*chain(30))
