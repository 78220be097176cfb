"""Slips and asides that would otherwise pass for a right answer. A bar ends a line."""

import pytest

from rpn_reliability.errors import InputError
from rpn_reliability.modelfiles.life.reader import read_life
from rpn_reliability.modelfiles.tables.questions import TableOptions


def text(table):
    return table.replace("|", "\n") + "\n"


def life(table, options=""):
    return read_life(text(table), TableOptions().with_words(options.split()))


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
        ("Pump,TBF|P,100|P,300", "--unit Pump", "times between failures"),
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
        ("Truck,Hours|T,400|T,100|T,300", "--unit Truck", "from 400 to 100"),
        ("Hours,Cause|100,seal|200,wear|300,seal", "--by Cause", "as survivors"),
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
        ("Hours|410|820 h|900:30", ""),
    ],
)
def test_no_alarm(table, options):
    assert life(table, options).warnings == []


def test_the_reading_says_that_a_units_times_are_cumulative():
    assert "cumulative" in life("Truck,Hours|T,300|T,700", "--unit Truck").reading.summary
