"""The picture of a table: what it shows, and what each reply does to the Plan."""

import pickle
import shlex
from functools import partial

import pytest
from rich.cells import cell_len

from rpn_reliability.errors import InputError
from rpn_reliability.modelfiles.intraclass.reader import read_intraclass
from rpn_reliability.modelfiles.life.reader import read_life
from rpn_reliability.modelfiles.number_rows import read_number_rows
from rpn_reliability.modelfiles.parts_list.reader import read_parts_list
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.reader import examine
from rpn_reliability.modelfiles.tables.unsettled import Person, Unsettled, with_a_person
from rpn_reliability.reports.picture.asking import Asking, Reply
from rpn_reliability.reports.picture.drawing import HEIGHT
from rpn_reliability.reports.picture.menus import layout_menu
from tests.cli.test_refusal import DOUBTFUL

PUMPS = (
    "Pump log\nUnit,Hours,Status\nA,410,failed\nB,520,running\nC,630,failed\n"
    + "".join(f"P{n},{700 + n},running\n" for n in range(20))
    + "Total,15750,\n"
)
SCORES = "Part,First,Second,Third\nA,5.1,5.2,5.0\nB,6.3,6.1,6.2\nC,4.4,4.6,4.5\n"
PARTS = "Part,FIT,Qty\nRelay,120,2\nFuse,45,6\nLamp,300,1\n"
READOUTS = "Hours,Failed\n100,1\n200,3\n300,4\n"
read_parts = partial(read_parts_list, with_groups=False)


def unsettled(table, options="", read=read_life):
    with pytest.raises(Unsettled) as raised, with_a_person(Person(sees_sure_tables=True)):
        read(table, Plan().with_words(shlex.split(options)))
    return raised.value


def picture(table, *replies, options="", read=read_life):
    asking = Asking(unsettled(table, options, read))
    for reply in replies:
        assert asking.take(reply) is Reply.GOES_ON
    return asking


def words(asking):
    return " ".join(asking.text().split())


def test_it_shows_the_rows_their_roles_what_is_left_out_and_the_total():
    lines = [" ".join(line.split()) for line in picture(PUMPS).text().splitlines()]
    assert lines[:4] == [
        "1 Unit 2 Hours 3 Status",
        "left out TIME STATUS",
        "3 A 410 failed → failed",
        "4 B 520 running → survived",
    ]
    assert "Left out: the text above line 2, line 26 ('Total')." in lines
    assert "23 units: 2 failed and 21 survived, in 15,750 hours." in lines
    assert lines[-1].startswith("Enter accepts this.")


def test_one_of_several_says_so_and_a_letter_picks_another():
    asking = picture(DOUBTFUL)
    assert "This is only one of several readings" in words(asking)
    assert "Enter accepts reading a." in words(asking)
    offers = unsettled(DOUBTFUL).offers
    for letter, offer in zip("abcdefghij", offers, strict=False):
        asking.take(letter)
        assert asking.options == offer.plan.words()
        assert f"▶ {letter}" in asking.text()
        assert f"\n{offer.total}." in asking.text()
    assert asking.take("") is Reply.ACCEPTS


@pytest.mark.parametrize(
    ("table", "replies", "total", "options"),
    [
        (PUMPS, ["3", "3", "2"], "21 failed and 2 survived", "--status Status --failed running"),
        (PUMPS, ["3", "3", "failed, running"], "23 failed", "--failed failed --failed running"),
        (PUMPS, ["3", "15"], "23 failed and 0 survived", "--time Hours --ignore Status"),
        (PUMPS, ["rows", "2", "3, 6-25"], "2 units", "--skip 3 --skip 6-26"),
        (PUMPS, ["rows", "2", "3", "rows", "3", "3"], "23 units", "--header 2 --skip 26 --time"),
        (PUMPS, ["layout", "9", "30", "900"], "28 survived", "--until 900 --population 30"),
        (PUMPS, ["layout", "10", "days"], "15,750 days", "--time-unit days"),
        (DOUBTFUL, ["2", "2"], "3,180", "--time 'Odd one' --time Hours"),
        (DOUBTFUL, ["2", "1"], "time of 995", "--time 'Odd one' --no-guess"),
        (DOUBTFUL, ["layout", "6"], "12 units", "--block"),
        ("Hours\n5\n9\n20\n", ["layout", "3"], "3 failures of 1 unit, in 34", "--times between"),
        (READOUTS, ["2", "5", "layout", "5", "layout", "9", "50"], "4 failed", "--readouts total"),
    ],
)
def test_a_change_gives_a_new_total_and_options_that_repeat_it(table, replies, total, options):
    asking = picture(table, *replies)
    assert total in words(asking)
    assert options in shlex.join(asking.options)
    assert asking.take("") is Reply.ACCEPTS
    assert (
        list(read_life(table, Plan().with_words(asking.options)).reading.options) == asking.options
    )


def test_values_that_are_numbers_are_chosen_by_letters():
    asking = picture("Hours,Status\n5,1\n9,0\n20,1\n", "2", "3")
    assert "a '1' b '0'" in words(asking)
    asking.take("b")
    assert "1 failed and 2 survived" in words(asking)


def test_without_a_reading_the_cause_shows_and_enter_accepts_nothing():
    asking = picture("Unit,Hours\nA,410\nB,5x0\nC,630\n")
    assert "No answer: line 3: '5x0' is not a number" in words(asking)
    with pytest.raises(InputError, match="no reading to accept"):
        asking.take("")
    for reply in ("rows", "2", "3"):
        asking.take(reply)
    assert asking.take("") is Reply.ACCEPTS


def test_a_table_that_cannot_be_cut_shows_its_lines():
    asking = picture("Unit,Hours\nA,410\nB,520,x,y\nC,630\nD,700\n")
    assert "3 B,520,x,y" in words(asking)
    for reply in ("rows", "2", "3"):
        asking.take(reply)
    assert "3 units" in words(asking)


@pytest.mark.parametrize("replies", [[], ["40"], ["40", "3"], ["rows"], ["layout"], ["b"]])
@pytest.mark.parametrize("width", [40, 78])
@pytest.mark.slow
def test_a_wide_table_fits_and_its_cells_stay_text(replies, width):
    header = [f"Note {n} 名前名前名前名前名前名前名前名前" for n in range(38)] + ["Hours", "Status"]
    hostile = '"[b]\x1b[2J\n故障故障故障故障故障故障故障故障故障故障故障"'
    rows = [[hostile] * 38 + [str(100 + n), f"[red]{'故障' * 9}{n % 3}"] for n in range(30)]
    table = "\n".join(map(",".join, [header, *rows]))
    asking = picture(table, *replies, options="--status Status")
    lines = [line.plain for line in asking.lines(width)]
    assert len(lines) <= HEIGHT or width < 78
    assert max(map(cell_len, lines)) <= width
    assert "\x1b" not in "".join(lines)
    if replies != ["rows"]:
        assert "39 Hours" in lines[0]
        assert "40 Status" in lines[0]


def test_an_unsettled_table_can_be_sent_to_another_process():
    error = unsettled(DOUBTFUL)
    error.place = "t.csv"
    sent = pickle.loads(pickle.dumps(error))
    assert (sent.place, str(sent)) == ("t.csv", str(error))
    assert Asking(sent).text() == Asking(error).text()


@pytest.mark.parametrize(
    ("read", "table", "replies", "options"),
    [
        (read_intraclass, SCORES, ["4", "4"], "--score First --score Second --ignore Third"),
        (read_intraclass, SCORES, ["layout", "3"], "--rater header"),
        (read_intraclass, SCORES, ["layout", "2"], "--subject columns"),
        (read_parts, PARTS, ["3", "4"], "--factor Qty"),
        (read_parts, PARTS, ["2", "2"], "--column mtbf=FIT"),
        (read_parts, PARTS, ["layout", "3"], "--rate-unit million"),
        (read_number_rows, PARTS, ["3", "2"], "--score FIT"),
    ],
)
def test_each_kind_of_table_has_its_own_roles_and_layouts(read, table, replies, options):
    first, asking = picture(table, read=read), picture(table, *replies, read=read)
    assert options in shlex.join(asking.options)
    assert asking.options != first.options
    assert asking.take("") is Reply.ACCEPTS
    assert list(read(table, Plan().with_words(asking.options)).reading.options) == asking.options


def test_no_reading_takes_the_letter_of_another_reply(monkeypatch):
    error = unsettled(DOUBTFUL)
    found = examine(error.table, error.given, error.kind)
    many = [found.likeliest._replace() for _ in range(20)]
    monkeypatch.setattr(
        "rpn_reliability.reports.picture.asking.examine",
        lambda *_: found._replace(likeliest=many[0], rivals=many),
    )
    asking = Asking(error)
    assert "a letter up to j" in asking.prompt
    asking.take("l")
    assert "How is the table laid out?" in asking.text()


def test_every_unit_of_a_rate_is_offered_in_words():
    assert "the rates are in failures per year" in str(layout_menu(Plan(), "parts"))
