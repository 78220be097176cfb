"""Slips and asides that would otherwise pass for a right answer. A bar ends a line."""

import io

import openpyxl
import pytest
from openpyxl.comments import Comment
from openpyxl.styles import Font, PatternFill

from rpn_reliability.errors import InputError
from rpn_reliability.modelfiles.life.reader import read_life
from rpn_reliability.modelfiles.number_rows import read_number_rows
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.unsettled import Unsettled


def text(table):
    return table.replace("|", "\n") + "\n"


def life(table, options=""):
    return read_life(text(table), Plan().with_words(options.split()))


@pytest.mark.parametrize(
    ("table", "options", "cause"),
    [
        ("Hours,Status|100,F|200,F|300,S", "--by Status", "'Status' looks like the status"),
        ("Hours,Status|100,1|200,2|300,1", "--unit Status", "'Status' looks like the status"),
        ("Hours,Status|100,1|200,0|300,1", "--count Status", "'Status' looks like the status"),
        ("Hours,Z|100,failed|300,running", "--by Z", "'Z' looks like the status"),
        ("Hours,Qty|100,1|200,4", "--by Qty", "'Qty' looks like the count"),
        ("Hours,Z|100,F|300,S", "--by Z --status Z", "--by and --status both name 'Z'"),
        ("Hours,Z|100,F|300,S", "--by Hours --time Hours", "--by and --time both name"),
        ("Truck,Hours,Status|T,300,F|T,700,F|T,500,S", "--unit Truck", "line 4: .* 700 to 500"),
        ("Truck,Hours,Status|T,700,F|T,500,S", "--unit Truck", "line 3: .* 700 to 500"),
        ("Hours|410|820", "--header 0 --time 1", "give --header 1"),
        ("Hours|410|820|2 days", "", "line 4: this time is in days"),
        ("Life (cycles)|30 kcycles|40 kcycles", "", "line 2: this time is in kilocycles"),
    ],
)
def test_refused(table, options, cause):
    with pytest.raises(InputError, match=cause):
        life(table, options)


@pytest.mark.parametrize(
    ("table", "options", "warning"),
    [
        ("In,Out|2024-01-01,|2024-01-01,2024-02-01", "--until 2026", "--until 2026-12-31"),
        ("p,q|0,900|300,900|,900", "--time p --until q --no-guess", "a failure at the age of 0"),
        ("p|1|2|4|7|8|9", "--time p --times between --no-guess", "--times cumulative"),
        ("p,q|410,F|820,S|900,F", "--header 2 --time 1 --no-guess", "check --header"),
        ("Hours,Status,Found|410,F,leak|820,F,NFF|900,S,", "", "line 3 counts as a failure"),
        ("p,q|41,|82,no fault|90,seal blew", "--time p --status q --failed blank", "'seal blew'"),
        (
            "p,q,r|P1,41,a|P2,82,b|P3,9,c|Total,99,",
            "--time q --skip 3 --no-guess",
            "the file has changed",
        ),
        ("SN,Hours|" + "|".join(f"P{n} (running),{n}" for n in range(50)), "", "mark a survivor"),
        ("Hours|410|820", "--time-unit days", "converts nothing"),
        ("p,q|41,leak|82,No fault found|90,", "--time p --status q --failed any", "like any entry"),
        ("Truck,Hours|T,400|T,100|T,300", "--unit Truck", "from 400 to 100"),
        ("Hours,Cause|100,seal|200,wear|300,seal", "--by Cause", "as survivors"),
        ("SN,Hours,Status|A,410,F|B,820,F|Rest (8 units),900,S", "", "several units"),
        ("Hours,Status,Valid|410,F,yes|820,F,no|900,S,yes|950,F,yes", "", "'Valid' may mark rows"),
        ("Hours,Note|410,|820,duplicate entry|900,", "", "line 3: 'duplicate entry'"),
        ("Life|410|820|2 days", "", "the times without a unit are taken to be in days"),
    ],
)
def test_warned_of(table, options, warning):
    assert warning in " ".join(life(table, options).warnings)


@pytest.mark.parametrize(
    ("table", "options"),
    [
        ("Hours,State,Status|100,TX,F|200,CA,F|300,TX,S", "--by State"),
        ("Hours,State|100,TX|200,CA|300,TX", "--by State --status none"),
        ("Truck,Hours,Status|T,900,S|T,300,F|T,700,F", "--unit Truck --by Truck"),
        ("Truck,Hours,Status|T,100,S|T,300,S|T,700,F", "--unit Truck"),
        ("Truck,Hours|T,700|T,300|U,500|U,200", "--unit Truck"),
        ("Hours,Status,Valid|410,F,yes|820,F,no|900,S,yes", "--ignore Valid"),
        ("Hours,Status,Note|410,F,void in solder|820,F,invalid checksum", ""),
        ("SN,Hours|Line 2 pumps,410|Line 3 pumps,820", ""),
        ("Hours|410|820 h|900:30", ""),
    ],
)
def test_no_alarm(table, options):
    assert life(table, options).warnings == []


def test_the_reading_says_that_a_units_times_are_cumulative():
    assert "cumulative" in life("Truck,Hours|T,300|T,700", "--unit Truck").reading.summary


def test_survivors_that_are_keyed_like_failures_are_warned_of():
    read = read_number_rows(text("Hours,Status|94,failed|94,failed|600,running"), Plan())
    assert "line 4: 'running'" in read.warnings[0]


RED = PatternFill("solid", fgColor="FF0000")


@pytest.mark.parametrize(
    ("places", "look", "value", "warning"),
    [
        ("A2 A3", "fill", RED, "colours"),
        ("A6", "font", Font(color="FF0000"), "colours"),
        ("A6", "comment", Comment("still running", ""), "notes"),
        ("A1", "fill", RED, ""),
        ("A2 A4 A6", "fill", RED, ""),
        ("A6", "font", Font(color="000000"), ""),
    ],
)
def test_a_status_may_be_kept_in_colours_or_notes(places, look, value, warning):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for cell in ("Hours", 410, 820, 1290, 1700, 3000):
        book.active.append([cell])
    for place in places.split():
        setattr(book.active[place], look, value)
    book.save(file)
    warnings = read_life(file.getvalue(), Plan()).warnings
    assert [warning in each for each in warnings] == [True] * bool(warning)
    assert not read_life(file.getvalue(), Plan(status="none")).warnings


@pytest.mark.parametrize(
    ("table", "options", "first"),
    [
        (
            "Truck,Km,Z|T,100,pump|T,300,tyre|U,200,pump|U,400,belt",
            "--unit Truck",
            "--unit Truck --ignore Z",
        ),
        ("Hours,Z|410,1|820,1|900,1|950,3", "", "--count Z"),
        (
            "Hours,Z|41,seal|82,belt|90,planned|95,planned",
            "",
            "--status Z --failed seal --failed belt",
        ),
    ],
)
def test_the_likely_answer_comes_first(table, options, first):
    with pytest.raises(Unsettled) as refusal:
        life(table, options)
    assert " ".join(refusal.value.offers[0].plan.words()[2:-1]) == first


def test_an_installed_base_is_the_size_of_a_group():
    assert life("Installed base,Hrs each,Rejects|25,168,1|231,2000,3").repaired


def test_a_column_of_row_sums_in_a_nevada_table_is_pointed_to():
    table = "Month,Shipped,A,B,C,D|Jan,90,3,8,14,25|Feb,80,,4,9,13|Mar,70,,,2,2"
    options = "--nevada --count Shipped --no-guess"
    (warning,) = life(table, options).warnings
    assert warning.startswith("'D' is the sum of each row, but is read as one more period")
    assert life(table, f"{options} --ignore D").warnings == []
