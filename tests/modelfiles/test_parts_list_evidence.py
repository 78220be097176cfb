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


@pytest.mark.parametrize(
    ("rows", "options", "total"),
    [
        ('Ref,FIT each|"R1,R2,R3",2|C1-C4,5|U1,50', "", 76),
        ("Part,Parent,Qty,FIT|PSU,,2,0|Cap,PSU,4,5|FET,PSU,2,20|Fan,,1,100", "", 220),
        ("Level,Part,Total Qty,FIT|1,PSU,2,|2,Cap,8,5|2,FET,4,20|1,Fan,3,100", "", 420),
        ("Level,Part,Total Qty,FIT|1,PSU,2,|2,Cap,8,5|1,Fan,3,100", "--count 'Total Qty'", 340),
    ],
)
def test_quantities_in_other_notations_count_once(solve, rows, options, total):
    assert solve(rows, options)["total_rate"] == total


@pytest.mark.parametrize(
    "rows",
    [
        "Part,Qty,FIT|PSU,2,0|Cap,4,5|FET,2,20",
        "Power board (2 per system),,|Part,Qty,FIT|Cap,4,5|FET,2,20",
    ],
)
def test_a_quantity_that_multiplies_nothing_is_warned_of(solve, rows):
    assert "multiplies no" in solve(rows)["warnings"][0]


def test_the_number_of_boards_is_offered(solve):
    assert "580 FIT" in solve("Part,Qty per board,Boards,FIT|Cap,10,4,2|MCU,1,4,50|PSU,1,1,300")


@pytest.mark.parametrize(
    "rows",
    [
        "Part,Qty,FIT|Cap,10,2|R7 (DNP),1,5|MCU,1,50",
        "Part,Qty,FIT,Notes|Cap,10,2,|FET,1,5,Not populated on rev B|MCU,1,50,",
        "Part,Qty,FIT,Fitted|Cap,10,2,Yes|FET,1,5,No|MCU,1,50,Yes",
        "Part,Qty,FIT,DNP|Cap,10,2,No|FET,1,5,Yes|MCU,1,50,No",
    ],
)
def test_the_list_without_its_unfitted_parts_is_offered_first(solve, rows):
    refusal = solve(rows)
    assert refusal.index("70 FIT") < refusal.index("75 FIT")


def test_some_rows_may_give_a_rate_and_others_an_mtbf(solve):
    rows = "Part,Qty,FIT,MTBF|PSU,2,,500000|MCU,1,50,|Fan,2,,100000|Cap,10,2,"
    assert "24070 FIT" in solve(rows)
    assert solve(rows, "--column rate=FIT --column mtbf=MTBF")["total_rate"] == 24070


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("Part,Qty,FIT|PSU,2,|Cap,4,5|FET,2,20", "give --level"),
        ("Part,Qty,FIT,Part,Qty,FIT|Cap,10,2,Relay,2,100|MCU,1,50,Fan,1,500", "side by side"),
        ("Tag,Qty,λDD (FIT),λDU (FIT)|PT,2,258,32|PLC,1,900,15", "with their sum"),
    ],
)
def test_no_advice_drops_data(solve, rows, cause):
    refusal = solve(rows)
    assert cause in refusal
    assert "--skip" not in refusal
    assert "--no-guess" not in refusal
