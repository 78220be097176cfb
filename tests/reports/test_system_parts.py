"""`solve system` on a parts list."""

import math
import shlex
from pathlib import Path

import openpyxl
import pytest

PARTS = "Component,FIT,Qty\nRegulator,35,2\nRelay,120,3\nCapacitor,4,18\n"
TOML = 'structure = "a"\n[components]\na = 0.9\n'


def solve(rpn67, text, options="--mission-time 8760", name="parts.csv"):
    Path(name).write_text(text)
    return rpn67(f"solve system {name} {options}")


@pytest.mark.parametrize("name", ["parts.csv", "parts.txt", "parts"])
def test_the_total_rate_and_the_parts_that_make_it(rpn67, name):
    answer = solve(rpn67, PARTS, "--mission-time 8760 --json", name).json
    assert (answer["total_rate"], answer["rate_unit"], answer["parts"]) == (502, "FIT", 23)
    assert answer["mttf"] == pytest.approx(1e9 / 502, rel=1e-14)
    assert answer["reliability"] == pytest.approx(math.exp(-502e-9 * 8760), rel=1e-14)
    first = {"name": "Relay", "line": 3, "quantity": 3, "rate": 360, "share": 360 / 502}
    assert answer["contributions"][0] == pytest.approx(first)
    options = shlex.join(answer["read"]["options"])
    assert solve(rpn67, PARTS, f"--mission-time 8760 --json {options}", name).json == answer


def test_the_terminal_and_the_report_lead_with_the_total_rate(rpn67):
    assert "Total failure rate 502 FIT" in solve(rpn67, PARTS, "--report r.md").out
    report = Path("r.md").read_text()
    assert "The total failure rate is 502 FIT." in report
    assert "71.7% of the rate comes from" in report


def test_a_workbook_of_many_parts_in_great_quantities(rpn67):
    book = openpyxl.Workbook()
    for row in [("Part", "Qty", "MTBF"), *((f"R{n}", 5000, 1e12) for n in range(2000))]:
        book.active.append(row)
    book.save("parts.xlsx")
    answer = rpn67("solve system parts.xlsx --json").json
    assert (answer["parts"], answer["reliability"]) == (10**7, None)
    assert (answer["total_rate"], answer["rate_unit"]) == (pytest.approx(10), "per million hours")


@pytest.mark.parametrize(
    ("text", "warning"),
    [("Part,Rate\nR,0.2\nC,0.5\n", "almost nothing survives"), ("Part,FIT\nR,0\n", "no MTTF")],
)
def test_an_unlikely_answer_is_warned_of(rpn67, text, warning):
    assert warning in solve(rpn67, text).err


@pytest.mark.parametrize(
    ("name", "text", "options", "cause"),
    [
        ("a.toml", PARTS, "", "not valid TOML"),
        ("a.txt", "structure: series(a, 2 * b)\n", "", "not valid TOML"),
        ("a.txt", "mission_time = 1,5\n", "", "not valid TOML"),
        ("a.csv", TOML, "--mission-time 5", "--mission-time is for a parts list"),
        ("a.toml", TOML, "--count Qty", "--count is for a parts list"),
        ("a.csv", PARTS, "--cut-sets 3", "--cut-sets is not for a parts list"),
        ("a.csv", PARTS, "--mission-time -1", "must be 0 or more"),
        ("a.csv", "Part,Rate\nR,1e300\nC,1e308\nD,1e308\n", "", "the total failure rate must be"),
    ],
)
def test_refusals(rpn67, name, text, options, cause):
    assert cause in solve(rpn67, text, options, name).err


@pytest.mark.parametrize(
    ("header", "is_repair"),
    [
        ("MTTR (h)", True),
        ("mttr_hours", True),
        ("Repair time", True),
        ("Mean Time To Repair", True),
        ("Downtime", True),
        ("Repair cost", False),
    ],
)
def test_a_column_of_repair_times_gets_a_hint_on_availability(rpn67, header, is_repair):
    outcome = solve(rpn67, f"Part,MTBF,Qty,{header}\npump,1000,2,4\nvalve,5000,1,9\nfan,800,1,2\n")
    assert outcome.status == 0
    assert (
        "system file in which each part has an mttr" in " ".join(outcome.out.split())
    ) == is_repair
