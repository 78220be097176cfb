"""The drawing of a fault tree."""

from xml.etree import ElementTree

from rpn_reliability.reports.document.trees import tree_svg
from rpn_reliability.reports.report import Event
from rpn_reliability.reports.solve.system_tree import fault_tree_drawing

GATES = {
    "flood": "series(power, parallel(pumps, alarm), k_of(3, a, b, c, d))",
    "alarm": "series(power, bell)",
    "power": "parallel(mains, battery)",
    "pumps": "a",
}


def texts(svg):
    return [text.text for text in ElementTree.fromstring(svg).iter("text")]


def test_blocks_become_the_gates_on_which_they_fail():
    top = fault_tree_drawing("flood", GATES).top
    power, both, some = top.causes
    assert (top.name, top.least, power.least, both.least, some.least) == ("flood", 1, 2, 2, 2)
    signs = [text for text in texts(tree_svg(top)) if text in ("OR", "AND", "2/4")]
    assert signs == ["OR", "AND", "AND", "OR", "2/4"]


def test_a_gate_that_is_used_twice_is_drawn_once():
    top = fault_tree_drawing("flood", GATES).top
    again = top.causes[1].causes[1].causes[0]
    assert again == Event("power", is_shared=True, is_drawn_elsewhere=True)
    assert texts(tree_svg(top)).count("mains") == 1


def test_a_large_tree_is_not_drawn():
    events = ", ".join(f"e{n}" for n in range(70))
    assert fault_tree_drawing("top", {"top": f"series({events})"}).top is None
    assert tree_svg(Event("top", [Event("long" * 30), Event("wide" * 30)])) is None


def test_a_name_stays_text():
    assert texts(tree_svg(Event("<b>&", [Event("x")]))) == ["<b>&", "x"]
