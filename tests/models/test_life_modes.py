"""A life for each mode of failure, and for all together."""

import math
from pathlib import Path

import numpy as np
import pytest

from rpn_reliability import InputError
from rpn_reliability.models import LifeRecord, life, life_by_mode

CHOOSER = np.random.default_rng(3)
SOLDER, BEARING = 8000 * CHOOSER.weibull(0.7, 60), 1000 * CHOOSER.weibull(5, 60)
AGES = np.minimum(np.minimum(SOLDER, BEARING), 1100).round(1).tolist()
MODES = np.where(np.array(AGES) == 1100, "", np.where(SOLDER < BEARING, "solder", "bearing"))
UNITS = list(zip(AGES, MODES.tolist(), strict=True))


def ages_of(*names):
    return [age for age, mode in UNITS if mode in names]


def by_mode(**options):
    failures = {
        name: [LifeRecord(age, age) for age in ages_of(name)] for name in ("solder", "bearing")
    }
    return life_by_mode(failures, [LifeRecord(age) for age in ages_of("")], **options)


def test_the_other_modes_are_survivors():
    alone = life(ages_of("solder"), ages_of("bearing", "")).weibull
    assert by_mode().modes["solder"].weibull.shape == pytest.approx(alone.shape)


def test_the_reliabilities_multiply():
    result = by_mode(at=300, b_life=50)
    fits = [mode.weibull for mode in result.modes.values()]
    together = result.all_modes
    assert together.at.reliability == pytest.approx(math.prod(fit.at.reliability for fit in fits))
    for age, left in ((together.b10, 0.9), (together.b_life.age, 0.5)):
        assert math.prod(1 - fit.share_failed(age) for fit in fits) == pytest.approx(left)


def test_a_mode_with_one_failure_still_counts():
    worn = [LifeRecord(age, age) for age in (800, 900, 1000)]
    result = life_by_mode({"worn": worn, "dropped": [LifeRecord(300, 300)]}, at=100)
    assert result.all_modes.curves["dropped"] == (1, 3000)
    assert result.all_modes.at.reliability <= math.exp(-100 / 3000)
    assert any(each.startswith("dropped: it has no Weibull fit") for each in result.warnings)


@pytest.mark.parametrize("failures", [{}, {"a": []}, {"a": [LifeRecord(5)]}])
def test_modes_need_failures(failures):
    with pytest.raises(InputError):
        life_by_mode(failures)


def solved(rpn67, row, options, header="Hours,Cause"):
    rows = (row.format(age=age, mode=mode, status="F" if mode else "S") for age, mode in UNITS)
    Path("log.csv").write_text("\n".join([header, *rows]))
    return rpn67(f"solve life log.csv {options}")


@pytest.mark.parametrize(
    ("header", "row", "options"),
    [
        ("Hours,Cause", "{age},{mode}", "--mode Cause"),
        ("p,q", "{age},{mode}", "--time p --mode q --no-guess"),
        ("Hours,Status,Cause", "{age},{status},{mode}", "--mode Cause"),
    ],
)
def test_a_blank_mode_is_a_survivor(rpn67, header, row, options):
    result = solved(rpn67, row, f"{options} --json", header).json
    assert result["all_modes"]["b10"] == pytest.approx(by_mode().all_modes.b10)
    assert result["survivors"] == len(ages_of(""))
    again = rpn67("solve", "life", "log.csv", *result["read"]["options"], "--json").json
    assert again["modes"] == result["modes"]


def test_the_report_leads_with_all_modes_and_draws_each(rpn67):
    outcome = solved(rpn67, "{age},{mode}", "--mode Cause --at 300 --report r.html")
    assert outcome.out.startswith("With all modes together, the reliability at 300 hours is 0.")
    assert "the lower limit of what was observed" in " ".join(outcome.out.split())
    assert "the largest risk is that of 'solder'" in outcome.out
    assert "all modes" in Path("r.html").read_text("utf-8").partition("<svg")[2]


def test_modes_do_not_go_with_groups_or_repairs(rpn67):
    for options in ("--by q", "--times between"):
        outcome = solved(rpn67, "{age},{mode},x", f"--mode Cause {options}", "Hours,Cause,q")
        assert (outcome.status, "--mode" in outcome.err) == (2, True)


@pytest.mark.parametrize("name", ["Cause", "Finding"])
def test_where_one_life_does_not_fit_the_column_of_modes_is_named(rpn67, name):
    outcome = solved(rpn67, "{age},{status},{mode}", "--json", f"Hours,Status,{name}")
    (warning,) = outcome.json["warnings"]
    assert "does not fit" in warning
    assert warning.endswith(f"--mode {name} gives a life for each mode of failure")


def test_where_a_mode_does_not_fit_what_was_observed_leads(rpn67):
    outcome = solved(rpn67, "{age},{mode}", "--mode Cause --at 500 --shape 1")
    assert outcome.out.startswith("As observed, the reliability at 500 hours is")
    assert "largest risk" not in outcome.out


def test_a_question_beyond_the_data_is_warned_of_once(rpn67):
    warnings = solved(rpn67, "{age},{mode}", "--mode Cause --at 5000 --json").json["warnings"]
    assert sum("extrapolation" in each for each in warnings) == 1


@pytest.mark.parametrize(
    ("table", "says"),
    [
        ("Hours,Cause|10,wear|20,N/A|30,|40,wear", "could be a survivor, or a failure"),
        ("Hours,Cause|10,wear|20,waer|30,|40,wear", "check their spelling"),
        (
            "Hours,Status,Cause|10,F,wear|20,F,|30,S,|40,F,wear",
            "the mode of 1 failure is not given",
        ),
    ],
)
def test_doubtful_modes_are_named(rpn67, table, says):
    Path("log.csv").write_text(table.replace("|", "\n"))
    assert says in rpn67("solve life log.csv --mode Cause").err


def test_a_failure_in_another_mode_keeps_its_age_at_entry():
    failures = {
        "seal": [LifeRecord(100, 100), LifeRecord(300, 300)],
        "shaft": [LifeRecord(900, 900, entry=800)],
    }
    assert life_by_mode(failures).modes["seal"].total_time == 100 + 300 + 100
