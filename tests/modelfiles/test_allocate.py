"""The table of units. In the tables here, a bar stands for the end of a line."""

from pathlib import Path

import pytest

HEADER = "unit,parent,reliability,price,lambda"
PARTS = "pump,sys,0.9,10,2|valve,sys,0.95,5,2"
IN_PER_CENT = "sys,,,,|pump,sys,90,10,2|valve,sys,95%,5,2"


@pytest.fixture
def allocate(rpn67):
    def run(table):
        Path("units.csv").write_text(table.replace("|", "\n") + "\n")
        return rpn67("solve allocate units.csv --budget 60 --json")

    return run


@pytest.mark.parametrize(
    "table",
    [
        f"unit,parent,Reliability (%),price,lambda|{IN_PER_CENT}",
        f"{HEADER}|-,-,%,EUR,-|{IN_PER_CENT}",
        f"unit,parent,Reliability (%),price,lambda|sys,,,,|{PARTS}",
        f"Component,Part of,Reliability,Unit cost,lambda|sys,,,,|{PARTS}",
        f"{HEADER},Notes|sys,-,n/a,n/a,-,new|{PARTS}",
    ],
)
def test_a_layout_is_read(allocate, table):
    got, want = allocate(table).json, allocate(f"{HEADER}|sys,,,,|{PARTS}").json
    assert got | {"read": None} == want | {"read": None}


@pytest.mark.parametrize(
    ("table", "says"),
    [
        (f"{HEADER}|{IN_PER_CENT}", "line 3: the reliability '90' is over 1: if it is in per cent"),
        ("unit,reliability,price|a,0.9,1", "needs unit, parent, reliability, price, lambda"),
    ],
)
def test_a_refusal_says_what_to_do(allocate, table, says):
    outcome = allocate(table)
    assert outcome.status == 2
    assert says in outcome.err


@pytest.mark.parametrize(
    ("table", "says"),
    [
        (f"{HEADER}|sys,,0.855,0,0|{PARTS}", "line 2: more copies of 'sys' cost nothing"),
        (f"{HEADER}|sys,,,,|pump,sys,0.9,10,1e-4", "line 3: a lambda below 1 looks like a failure"),
        (f"{HEADER}|sys,,,,|{PARTS}|Total,sys,0.855,15,2", "'Total' is taken for a unit"),
        (f"{HEADER},Qty|sys,,,,|{PARTS},4", "needs just one of each unit"),
    ],
)
def test_a_likely_slip_is_warned_of(allocate, table, says):
    assert says in " ".join(allocate(table).json["warnings"])
