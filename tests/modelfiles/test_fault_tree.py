import pytest

from rpn_reliability import InputError
from rpn_reliability.reports.solve.system import solve_text
from tests.support import DATA

FLOOD = (DATA / "models" / "flood.xml").read_text("utf-8")
CHANCE = 0.001 + 0.999 * 0.05 * (3 * 0.1**2 * 0.9 + 0.1**3)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_tree_is_solved_however_it_was_saved(rpn67, tmp_path, encoding):
    file = tmp_path / "TREE.XML"
    file.write_text("\n" + FLOOD.replace("no_power", "störung"), encoding, newline="\r\n")
    result = rpn67("solve", "system", file, "--cut-sets", "1", "--json").json
    assert (result["unreliability"], result["warnings"]) == (pytest.approx(CHANCE), [])
    assert result["cut_sets"] == {
        "count": 4,
        "likeliest": [{"parts": ["störung"], "chance": 0.001}],
    }


def test_the_report_speaks_of_the_top_event(rpn67, tmp_path):
    report = tmp_path / "flood.html"
    outcome = rpn67("solve", "system", DATA / "models" / "flood.xml", "--report", report)
    assert outcome.out.startswith("The top event 'flood' has a chance of 0.0023986")
    page = report.read_text("utf-8")
    assert "Water in the cellar" in page
    assert "or(no_power, atleast(2 of pump_a, pump_b, pump_c))" in page


STUCK = '<basic-event name="float_stuck"/>'


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (STUCK, f"<not>{STUCK}</not>", "line 15: the gate 'no_alarm' holds 'not'"),
        (STUCK, '<house-event name="h"/>', "line 15: .*house-event 'h', but it has no definition"),
        (STUCK, STUCK.replace("uck", "ick"), "line 15: .*nearest: float_stuck"),
        (STUCK, '<gate name="flood"/>', "line 1[04]: .*holds 'no_alarm'"),
        (STUCK, "<or/>", "no inputs"),
        (STUCK, "<or>" * 100 + STUCK + "</or>" * 100, "deeper than the limit of 100"),
        ('<float value="0.05"/>', "<exponential/>", "line 23: 'float_stuck' .*'exponential'"),
        ('<float value="0.05"/>', "", "'float_stuck' needs one probability"),
        ('"0.05"', '"0,05"', "line 23: 'float_stuck' needs a probability"),
        ('"0.05"', '"5"', "from 0 to 1"),
        ('min="2"', 'min="2" max="2"', "with a max"),
        ('min="2"', 'min="4"', "line 6: .*min from 1 to 3"),
        ('<event name="pump_c"/>', '<event name="pump_a"/>', "atleast twice"),
        ('<gate name="no_alarm"/>', "", "no gate uses 'flood', 'no_alarm'"),
        ('event name="pump_c"><', 'event name="pump_b"><', "line 22: .*already defined on line 21"),
        ('name="flood"', 'name="a, b"', "'a, b' is not a name"),
        (
            "<model-data>",
            '<model-data><define-CCF-group name="pumps"/>',
            "'pumps' needs two or more",
        ),
        ("<model-data>", '<model-data><define-event-tree name="e"/>', "tree 'e' is not solved"),
        ("opsa-mef>\n<opsa", 'opsa-mef [<!ENTITY a "b">]>\n<opsa', "entities"),
        ("</model-data>", "", "line 25: not valid XML"),
        ("opsa-mef>", "html>", "not a fault tree"),
    ],
    ids=range(21),
)
def test_what_is_not_solved_is_refused_by_name(old, new, message):
    with pytest.raises(InputError, match=message):
        solve_text(FLOOD.replace(old, new))
