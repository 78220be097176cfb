"""Each limit of the table reader is named when it is passed, with the way round it."""

import openpyxl
import pytest

from rpn_reliability import InputError
from rpn_reliability.modelfiles.intraclass.reader import read_intraclass
from rpn_reliability.modelfiles.life.reader import read_life
from rpn_reliability.modelfiles.tables.plan import Plan

LIVES = "Hours,Status\n100,F\n250,S\n300,F\n"
SCORES = "Part,Trial 1,Trial 2\nA,1.1,1.2\nB,2.4,2.2\nC,3.0,3.1\n"


@pytest.mark.parametrize("row", ["Logged,2024-01-02", "channel {0},{0}", "note {0}", "a,{0},b,{0}"])
@pytest.mark.parametrize(("read", "table"), [(read_life, LIVES), (read_intraclass, SCORES)])
def test_a_header_below_a_long_title_with_numbers_is_pointed_to(read, table, row):
    text = "".join(f"{row.format(number)}\n" for number in range(70)) + table
    with pytest.raises(InputError, match="first 60 rows: if it is line 71, give --header 71"):
        read(text, Plan())
    assert read(text, Plan(header=71)).reading.rows == 3


def test_a_slip_far_down_a_table_is_not_taken_for_a_header():
    text = "Hours,Status\n" + "100,F\n" * 70 + "hours,failed\n200,F\n"
    with pytest.raises(InputError, match="line 72") as refusal:
        read_life(text, Plan())
    assert "--header" not in str(refusal.value)


def test_a_sheet_is_found_although_its_numbers_start_far_down(rpn67):
    book = openpyxl.Workbook()
    book.active.append(["Our study"])
    sheet = book.create_sheet("Data")
    for row in [*[["note"]] * 120, ["Hours"], [100], [250]]:
        sheet.append(row)
    book.save("book.xlsx")
    assert rpn67("solve life book.xlsx --header 121 --json").json["total_time"] == 350


def test_the_largest_values_of_options_are_taken():
    assert Plan().with_words(["--population", str(10**15)]).population == 10**15
    assert len(Plan().with_words(["--skip", "1-1000000"]).skip) == 1_000_000


@pytest.mark.parametrize(
    ("words", "limit"),
    [
        (["--population", str(10**15 + 1)], "up to 1e15, not '1000000000000001'"),
        (["--header", "9" * 5000], "up to 1e15"),
        (["--skip", "1-1000001"], "the limit of 1,000,000 lines"),
    ],
)
def test_a_larger_value_is_refused_with_its_limit(words, limit):
    with pytest.raises(InputError, match=limit):
        Plan().with_words(words)


@pytest.mark.parametrize("count", [8, 30, 59])
@pytest.mark.parametrize("row", ["Channel {0},{0}00", "# Chamber {0} calibrated", "note {0}"])
def test_a_title_with_more_numbers_than_its_table_is_still_a_title(row, count):
    text = "".join(f"{row.format(number + 1)}\n" for number in range(count)) + LIVES
    assert [record.last_good for record in read_life(text, Plan()).records] == [100, 250, 300]


@pytest.mark.parametrize("title", ["Operator: J. Smith\nGain 1: 2.1\n", "# Test hours = 5000\n"])
@pytest.mark.parametrize("count", [2, 25])
def test_labelled_lines_above_scores_are_a_title(title, count):
    assert read_intraclass(title * count + SCORES, Plan()).reading.rows == 3


def test_comments_with_numbers_above_a_table_of_blanks():
    text = "# Test hours = 5000\n# Units = 3\n" + LIVES.replace(",", " ")
    assert len(read_life(text, Plan()).records) == 3
    with pytest.raises(InputError, match="--header"):
        read_life("# Sensor 1 = 27\n" * 70 + LIVES, Plan())


def test_a_refusal_points_to_a_better_header_further_down():
    text = "Time unit,minutes\nUnits on test,20\nUnit,Time\nU1,410\nU2,880\n"
    with pytest.raises(InputError, match="If the header is line 3, give --header 3"):
        read_life(text, Plan())


def test_a_title_with_numbers_above_a_table_without_a_header_is_doubted():
    table = "U1,410\nU2,880\nU3,1250\n"
    (warning,) = read_life(f"Chamber,85\nGain,2\n\n{table}", Plan()).warnings
    assert "--skip 1-2 leaves it out" in warning
    assert not read_life(f"{table}\nU14,900\n", Plan()).warnings
