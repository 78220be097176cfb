"""A parts list on a card, and the options that may follow an @FILE."""

from pathlib import Path

import pytest

PARTS = "a,b,c,d\nx,2000,3,0.5\nx,1000,1,4\ny,500,2,1\n"
OPTIONS = "--column rate=b --rate-unit fit --count c --factor d --no-guess"


@pytest.mark.parametrize(
    ("line", "by_hand"),
    [
        ("same-rate A @t.csv 1000 C", "same-rate A 8e-6 B 1000 C"),
        (
            "series-parallel a 1e5 A @t.csv --by a",
            "series-parallel a 1e5 A 4 B 1e-6 C 1e-6 C 1e-6 C 4e-6 C 2 B 5e-7 C 5e-7 C",
        ),
    ],
)
def test_factors_and_groups_are_keyed_in(rpn67, line, by_hand):
    Path("t.csv").write_text(PARTS)
    keyed = rpn67(f"run {line} {OPTIONS} --json").json
    assert (keyed["x"], keyed["warnings"]) == (rpn67(f"run {by_hand} --json").json["x"], [])


@pytest.mark.parametrize(
    ("line", "table", "option"),
    [
        ("run same-rate A @t.csv", "Part,FIT|R,2|C,5", "--by Part"),
        ("run same-rate A @t.csv", "Part,FIT|R,2|C,5", "--population 9"),
        ("run same-rate A @t.csv", "Part,FIT|R,2|C,5", "--subject Part"),
        ("keys @t.csv:+", "x,y|1,2|3,4", "--count y"),
        ("run exponential @t.csv", "Hours,k|100,2|300,2", "--factor k"),
        ("run intraclass @t.csv", "Part,T1,T2|a,1,2|b,3,5|c,6,7", "--rate-unit fit"),
    ],
)
def test_an_option_that_the_table_does_not_use_is_named(rpn67, line, table, option):
    Path("t.csv").write_text(table.replace("|", "\n"))
    outcome, flag = rpn67(f"{line} {option}"), option.split()[0]
    assert f"{flag} is for " in outcome.err
    assert outcome.status == (0 if flag in ("--subject", "--count") else 2)
