"""Sure, a guess, or one of several: on a kind of table that only adds up one column."""

import shlex

import pytest

from rpn_reliability.modelfiles.tables.guessing import Fork, Way
from rpn_reliability.modelfiles.tables.kind import Applied, Doubt, Kind, use
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.reader import read
from rpn_reliability.modelfiles.tables.unsettled import Unsettled, with_a_person


def find_count(sheet, plan):
    if plan.count:
        return plan
    found = sheet.amounts(plan, "count") or sheet.amounts(plan)
    ways = [Way(plan.filled(count=sheet.name_of(c)), f"{c.label} counts") for c in found]
    return ways[0].plan if found[0].role == "count" else Fork("no column is named a count", ways)


def add_up(sheet, plan):
    column = sheet.named("--count", plan.count)
    total = sum(sheet.counts(column, None))
    return Applied(total, [use(column, "count")], f"{total} in all")


def doubts(sheet, plan, applied):
    if applied.records > 100:
        yield Doubt("that is a lot")
    if sheet.prose:
        yield Doubt("mind the title", despite_no_guess=True)


SUM = Kind("life", [find_count], [], add_up, doubts)


def summed(table, options="", kind=SUM):
    return read(table.replace("|", "\n"), Plan().with_words(shlex.split(options)), kind)


def test_a_sure_plan_gives_its_options_and_no_warning():
    with with_a_person():
        found = summed("Qty,Z|1,5|2,6")
    assert (found.records, found.warnings) == (3, [])
    assert found.reading.options == ("--count", "Qty", "--no-guess")


def test_a_guess_gives_one_warning_with_all_its_doubts_and_options():
    (warning,) = summed("A title|Name,Z|a,50|b,60").warnings
    assert "no column is named a count; that is a lot; mind the title" in warning
    assert warning.endswith("--header 2 --count Z --no-guess")


def test_without_a_guess_only_lasting_doubts_are_told():
    found = summed("A title|Name,Z|a,50|b,60", "--count Z --no-guess")
    assert found.warnings == ["mind the title"]


def test_a_guess_stops_where_a_person_can_be_shown_it():
    with with_a_person(), pytest.raises(Unsettled) as stop:
        summed("Name,Z|a,5|b,6")
    assert [offer.total for offer in stop.value.offers] == ["11 in all"]


def test_a_refusal_offers_three_whole_readings_that_differ_and_work():
    with pytest.raises(Unsettled) as refusal:
        summed("Name,P,Q,R,S,T,U|a,1,1.5,2,1,4,5|b,1,1.5,2,1,4,5")
    assert str(refusal.value).splitlines()[1:] == [
        "If 'P' counts (2 in all):",
        "--count P --no-guess",
        "If 'R' counts (4 in all):",
        "--count R --no-guess",
        "If 'T' counts (8 in all):",
        "--count T --no-guess",
    ]


def test_readings_that_agree_are_no_doubt():
    assert summed("Name,P,Q|a,1,3|b,3,1").warnings == []


def test_a_rival_is_not_taken_unasked_where_the_likeliest_reading_fails():
    with pytest.raises(Unsettled, match="fails at line 3: '3x' is not a number"):
        summed("Name,P,Q|a,1,3|b,3x,1|c,2,2")


def test_a_question_of_notation_is_followed_to_whole_readings():
    with pytest.raises(Unsettled) as refusal:
        summed("Name;Qty|a;1.000|b;2.000")
    assert [(each.plan.decimal, each.total) for each in refusal.value.offers] == [
        ("comma", "3000 in all"),
        ("point", "3 in all"),
    ]


def test_no_way_overrides_an_option():
    def meddle(sheet, plan):
        return Fork("Q looks better", [Way(plan.changed(count="Q"))])

    found = summed("Name,P,Q|a,1,7|b,3,8", "--count P", Kind("life", [meddle], [], add_up, doubts))
    assert found.records == 4
    assert "Q looks better" in found.warnings[0]


def test_an_offer_tells_the_doubt_that_its_command_would_silence():
    with pytest.raises(Unsettled, match=r"\(110 in all\), though that is a lot:"):
        summed("Name,P,Q|a,50,3|b,60,1")
