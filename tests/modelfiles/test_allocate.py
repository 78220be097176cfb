from pathlib import Path

import pytest

from rpn_reliability.modelfiles.allocate import read_units
from rpn_reliability.modelfiles.tables.plan import Plan

TABLE = """unit,parent,reliability,price,lambda,Weight (kg),Min copies,max
rig,,,,,,,
pump,rig,0.8,10,1,4,,3
valve,rig,0.9,2,1,0.5,2,
"""


def solved(rpn67, *options, table=TABLE):
    Path("rig.csv").write_text(table)
    return rpn67("solve", "allocate", "rig.csv", "--budget", "50", *options)


def test_options_alone_read_headers_that_mean_nothing():
    table = "a,b,c (%),d,e\ntop,,,,\nx,top,90,2,1\ny,top,95%,3,1\n"
    roles = ("unit=1", "parent=2", "reliability=3", "price=4", "lambda=5")
    read = read_units(table, Plan(column=roles, no_guess=True))
    assert [unit.reliability for unit in read.units] == [None, 0.9, 0.95]
    assert read_units(table, Plan().with_words(read.reading.options)).units == read.units


def test_bounds_and_limits_are_read_by_their_names(rpn67):
    assert solved(rpn67, "--json").json["allocation"] == {"pump": 3, "valve": 9}
    limited = solved(rpn67, "--limit", "weight=9", "--json").json
    assert (limited["allocation"], limited["used"]) == ({"pump": 2, "valve": 2}, {"weight": 9})


def test_no_design_meets_the_limit(rpn67):
    outcome = solved(rpn67, "--limit", "weight=4.9")
    assert (outcome.status, "meets the limits: weight 4.9" in outcome.out) == (1, True)


@pytest.mark.parametrize(
    ("limit", "table", "cause"),
    [
        ("weight", TABLE, "as in weight=65"),
        (
            "weight=9",
            TABLE.replace("rig,,,,,,", "rig,,,,,3,"),
            "line 2: the 'weight' of 'rig' would not",
        ),
        ("mass=9", TABLE, "mass"),
        ("weight=9", TABLE.replace(",0.5,", ",,"), "line 4: the 'weight' of 'valve' is missing"),
        ("weight=9", TABLE.replace(",,3", ",,2.5"), "line 3: the max must be a whole number"),
    ],
)
def test_refusals(rpn67, limit, table, cause):
    outcome = solved(rpn67, "--limit", limit, table=table)
    assert (outcome.status, cause in outcome.err) == (2, True), outcome.err


@pytest.mark.parametrize(
    ("name", "parent"), [("1(system)", "1"), ("1(system)", "1.0"), ("Rig (all of it)", "rig")]
)
def test_a_parent_may_leave_off_a_remark(rpn67, name, parent):
    table = TABLE.replace("\nrig,", f"\n{name},").replace(",rig,", f",{parent},")
    assert solved(rpn67, "--json", table=table).json == solved(rpn67, "--json").json


def test_a_whole_name_comes_before_one_with_a_remark(rpn67):
    answer = solved(rpn67, "--json", table=TABLE.replace("pump", "rig (pump)")).json
    assert answer["allocation"] == {"rig (pump)": 3, "valve": 9}


def test_a_parent_that_fits_two_units_is_refused(rpn67):
    table = TABLE.replace("\nrig,", "\nrig(a),").replace("pump", "rig(b)")
    cause = "line 3: the parent 'rig' could be any of 'rig(a)', 'rig(b)'"
    assert cause in solved(rpn67, table=table).err
