"""What a parts list says beside its rates must not be lost in silence."""

import shlex

import pytest


@pytest.fixture
def solve(tmp_path, rpn67):
    """Gives the JSON of an answer, or the text of a refusal. A | ends a row."""

    def run(rows, options=""):
        path = tmp_path / "parts.csv"
        path.write_text(rows.replace("|", "\n"), encoding="utf-8")
        words = ["solve", "system", str(path), "--json", *shlex.split(options)]
        result = rpn67(*words)
        return result.err if result.status else result.json

    return run


@pytest.mark.parametrize(
    "rows",
    [
        "Part,Qty,FIT|Cap,10,20|FET,2,40|MCU,1,50|Total,13,110",
        "Part,Qty,FIT,% of total|Cap,10,20,18.2%|FET,2,40,36.4%|MCU,1,50,45.5%",
    ],
)
def test_the_reading_that_agrees_with_the_sheet_is_offered_first(solve, rows):
    refusal = solve(rows)
    assert refusal.index("110 FIT") < refusal.index("330 FIT")


@pytest.mark.parametrize(("total", "count"), [(110, 0), (150, 1)])
def test_a_total_that_disagrees_is_a_lasting_warning(solve, total, count):
    rows = f"Part,Qty,FIT|Cap,10,2|FET,2,20|MCU,1,50|Total,13,{total}"
    answer = solve(rows, "--skip 5 --column rate=FIT --count Qty --no-guess")
    assert len(answer["warnings"]) == count


def test_a_last_row_that_sums_the_others_is_warned_of(solve):
    answer = solve("Part,Qty,FIT|Cap,10,2|FET,2,20|MCU,1,50|Board,1,110")
    assert "--skip 5" in answer["warnings"][0]


def test_a_sum_with_its_own_quantity_is_not_dropped(solve):
    rows = "Part,Qty,FIT|PSU,2,60|Cap,4,5|FET,2,20|CPU BOARD,1,70|MCU,1,50|RAM,2,10"
    assert "a quantity of its own" in solve(rows.replace("PSU", "POWER"))
