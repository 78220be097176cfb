"""A label alone drops no row. In the tables here, a bar stands for the end of a line."""

import pytest

from rpn_reliability.modelfiles.tables.cutting import cut
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.sums import unlabelled_sums
from rpn_reliability.modelfiles.tables.totals import skip_labelled, skip_notes

PARTS = "Part,Qty,FIT|Port,2,1.5|Probe,1,40|Computer,3,12"


def sheet_of(table):
    return cut(table.replace("|", "\n"), Plan(), "parts")


def skipped(step, table, *more):
    """The lines that each way of a step leaves out."""
    outcome = step(sheet_of(table), Plan(), *more)
    return [] if isinstance(outcome, Plan) else [way.plan.skip for way in outcome.ways]


@pytest.mark.parametrize(
    ("table", "lines"),
    [
        (f"{PARTS}|Total,6,53.5", (5,)),
        (f"{PARTS}|Total for the board,6,79", (5,)),
        (f"{PARTS}|Total,,999", (5,)),
        (f"{PARTS}|Mean,2,17.8", (5,)),
        (f"{PARTS}|Min,1,1.5|Max,3,40", (5, 6)),
        ("Part,FIT|Board total,7|Port,3|Probe,4", (2,)),
        ("Part,FIT|P1,3|P2,4|MTBF,999", (4,)),
        ("FIT|3|4|8|Average|5", (5, 6)),
    ],
)
def test_a_row_whose_figures_or_gaps_bear_out_its_label(table, lines):
    assert skipped(skip_labelled, table) == [lines]


@pytest.mark.parametrize(
    "table",
    [
        PARTS.replace("Probe", "Total pressure probe"),
        f"{PARTS}|Total air temperature sensor,1,90",
        f"{PARTS}|Total flow meter,6,2",
        PARTS.replace("Probe", "Max"),
        "Failed,Removed|Y,2024-01-05|Y,2024-02-09|N,2024-03-01",
        "Hours,Status,Note|100,failed,|200,failed,|300,failed,Total loss of pressure",
    ],
)
def test_a_label_alone_drops_no_row(table):
    assert skipped(skip_labelled, table) == []


@pytest.mark.parametrize("row", ["Total,5,70", "Total for the board,6,75", "Range,1,7"])
def test_a_summary_that_does_not_add_up_is_offered_both_ways(row):
    assert skipped(skip_labelled, f"{PARTS}|{row}") == [(5,), ()]


def test_notes_at_the_foot():
    assert skipped(skip_notes, f"{PARTS}|Checked by:,Ann|From the last issue") == [(5, 6)]
    assert skipped(skip_notes, f"{PARTS}|Fan") == []


@pytest.mark.parametrize(("gap", "places"), [("|", [3]), ("", [])])
def test_a_sum_stands_out_below_an_empty_row(gap, places):
    sheet = sheet_of(f"FIT|3|4|8|{gap}15")
    assert unlabelled_sums(sheet, sheet.columns[0], [3, 4, 8, 15], 3) == places


def test_the_modes_of_one_part_are_no_sums():
    sheet = sheet_of("Part,FIT|a,50|a,30|a,20|b,10|b,6|b,4")
    rates = [50, 30, 20, 10, 6, 4]
    assert unlabelled_sums(sheet, sheet.columns[1], rates, 2, row_totals=rates) == []
