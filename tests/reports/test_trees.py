"""The drawing of a fault tree."""

from pathlib import Path
from xml.etree import ElementTree

from rpn_reliability.reports.document.trees import tree_svg
from rpn_reliability.reports.report import Event
from rpn_reliability.reports.solve.system import solve_text
from rpn_reliability.reports.solve.system_tree import fault_tree_drawing

FLOOD = (Path(__file__).parents[1] / "data/models/flood.xml").read_text()
GATES = {
    "flood": "series(power, parallel(pumps, alarm), k_of(3, a, b, c, d))",
    "alarm": "series(power, bell)",
    "power": "parallel(mains, battery)",
    "pumps": "a",
}


def texts(svg):
    return [text.text for text in ElementTree.fromstring(svg).iter("text")]


def test_blocks_become_the_gates_on_which_they_fail():
    top = fault_tree_drawing("flood", GATES, {}).top
    power, both, some = top.causes
    assert (top.name, top.least, power.least, both.least, some.least) == ("flood", 1, 2, 2, 2)
    signs = [text for text in texts(tree_svg(top)) if text in ("OR", "AND", "2/4")]
    assert signs == ["OR", "AND", "AND", "OR", "2/4"]


def test_a_gate_that_is_used_twice_is_drawn_once():
    top = fault_tree_drawing("flood", GATES, {}).top
    again = top.causes[1].causes[1].causes[0]
    assert again == Event("power", is_shared=True, is_drawn_elsewhere=True)
    assert texts(tree_svg(top)).count("mains") == 1


def test_a_large_tree_is_not_drawn():
    events = ", ".join(f"e{n}" for n in range(70))
    assert fault_tree_drawing("top", {"top": f"series({events})"}, {}).top is None
    assert tree_svg(Event("top", [Event("long" * 30), Event("wide" * 30)])) is None


def test_a_name_stays_text():
    assert texts(tree_svg(Event("<b>&", [Event("x")]))) == ["<b>&", "x"]


def test_the_top_event_and_each_basic_event_have_their_probabilities():
    answer = solve_text(FLOOD)
    drawn = texts(tree_svg(answer.with_inputs(answer.report).diagrams[0].top))
    below = {name: drawn[drawn.index(name) + 1] for name in ("flood", "no_power", "no_alarm")}
    # The top event is 0.001 + 0.999 × 0.028 × 0.05. That of another gate is not worked out.
    assert below == {"flood": "0.0023986", "no_power": "0.001", "no_alarm": "OR"}


def test_the_caption_explains_only_what_is_drawn():
    def signs(gates):
        note = fault_tree_drawing("flood", gates, {}).note
        return [sign for sign in ("circle", "thick border", "triangle") if sign in note]

    assert signs({"flood": "series(a, b)"}) == ["circle"]
    assert signs({"flood": "series(a, parallel(a, b))"}) == ["circle", "thick border"]
    assert signs(GATES) == ["circle", "thick border", "triangle"]


def test_the_formulas_are_those_of_gates():
    formulas = " ".join(solve_text(FLOOD, cut_sets=1).report.formulas)
    assert all(word in formulas for word in ("AND gate", "OR gate", "cut set"))
    assert not any(word in formulas for word in ("series", "parallel", "Q"))
