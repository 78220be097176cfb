"""Block diagrams whose parts are repaired, against a Markov chain of the same parts."""

from itertools import product

import pytest

from rpn_reliability import InputError
from rpn_reliability.modelfiles.markov import read_markov
from rpn_reliability.models import Part, component_chain, markov, system
from rpn_reliability.reports.solve.markov import markov_report
from rpn_reliability.reports.solve.system import solve_text
from rpn_reliability.reports.solve.system_report import system_report

RATES = {"A": 0.01, "B": 0.03, "C": 0.002, "D": 0.05, "E": 0.02}
MTTRS = {"A": 5.0, "B": 2.0, "C": 40.0, "D": 1.0, "E": 9.0}
PARTS = {name: Part(failure_rate=RATES[name], mttr=MTTRS[name]) for name in RATES}
STRUCTURES = {
    "series(parallel(A, B), C, parallel(D, E))": lambda a, b, c, d, e: (a | b) & c & (d | e),
    "k_of(3, A, B, C, D, E)": lambda *up: sum(up) >= 3,
    "parallel(series(A, D), series(B, E), series(A, C, E), series(B, C, D))": (
        lambda a, b, c, d, e: a & d | b & e | a & c & e | b & c & d
    ),
}


def chain_solved(works):
    levels = {"up": [], "down": []}
    for state in product((1, 0), repeat=len(RATES)):
        levels["up" if works(*state) else "down"].append("".join(map(str, state)))
    repairs = {name: 1 / mttr for name, mttr in MTTRS.items()}
    return markov(component_chain(RATES, levels, repair_rates=repairs), ["down"])


def flow_into_failure(works):
    """The long-run chance of each working state, times its rates into failed states."""
    flow = 0.0
    for state in product((1, 0), repeat=len(RATES)):
        share, rate_out = 1.0, 0.0
        for index, name in enumerate(RATES):
            down = RATES[name] / (RATES[name] + 1 / MTTRS[name])
            share *= 1 - down if state[index] else down
            after = (*state[:index], 0, *state[index + 1 :])
            if works(*state) and not works(*after):
                rate_out += RATES[name]
        flow += share * rate_out
    return flow


@pytest.mark.parametrize("structure", STRUCTURES)
def test_availability_and_outages_are_those_of_the_markov_chain(structure):
    result, works = system(structure, PARTS), STRUCTURES[structure]
    chain = chain_solved(works)
    assert result.availability == pytest.approx(chain.availability, rel=1e-10)
    assert result.unavailability == pytest.approx(chain.unavailability, rel=1e-9)
    assert result.outage_rate == pytest.approx(flow_into_failure(works), rel=1e-10)
    assert result.mean_down_time == pytest.approx(chain.unavailability / result.outage_rate)


@pytest.mark.parametrize(
    ("copies", "written_out"),
    [
        ("k_of(2, 3 * A)", "k_of(2, A, A2, A3)"),
        ("k_of(2, 2 * A, B)", "k_of(2, A, A2, B)"),
        ("series(A, parallel(2 * A))", "series(A, parallel(A2, A3))"),
        ("parallel(2 * series(A, B))", "parallel(series(A, B), series(A2, B2))"),
        ("k_of(2, 2 * A, series(B, C), B)", "k_of(2, A, A2, series(B, C), B)"),
    ],
)
def test_every_copy_adds_to_the_outages(copies, written_out):
    parts = PARTS | {"A2": PARTS["A"], "A3": PARTS["A"], "B2": PARTS["B"]}
    short, long = system(copies, parts), system(written_out, parts)
    assert short.outage_rate == pytest.approx(long.outage_rate, rel=1e-10)
    assert short.unavailability == pytest.approx(long.unavailability, rel=1e-10)


def test_a_tiny_unavailability_keeps_its_digits():
    result = system("parallel(5 * a)", {"a": Part(failure_rate=1e-6, mttr=1)})
    assert result.unavailability == pytest.approx((1e-6 / (1 + 1e-6)) ** 5, rel=1e-12, abs=0)
    assert result.mean_down_time == pytest.approx(1 / 5)
    assert not result.availability.is_certain


def test_usage_speeds_the_failures_but_not_the_repair():
    result = system("a", {"a": Part(failure_rate=0.001, usage=10, mttr=25)})
    assert (result.availability, result.mean_down_time) == pytest.approx((0.8, 25))


def test_the_other_figures_stay_those_without_repair():
    plain = {name: Part(failure_rate=rate) for name, rate in RATES.items()}
    with_repair, without = (system("k_of(2, A, B, C)", p, mission_time=9) for p in (PARTS, plain))
    assert (with_repair.reliability, with_repair.mttf) == (without.reliability, without.mttf)
    assert without.availability is None


def test_a_part_that_never_fails_needs_no_mttr():
    result = system("parallel(A, b)", {"A": PARTS["A"], "b": Part(failure_rate=0)})
    assert (result.availability, result.outage_rate, result.mean_down_time) == (1, 0, None)
    assert result.availability.is_certain


@pytest.mark.parametrize(
    ("structure", "other", "cause"),
    [
        ("series(A, b)", Part(failure_rate=0.1), "'b' has no mttr, but 'A' has one"),
        ("series(A, b)", 0.9, "'b' has no mttr"),
        ("standby(A, b)", Part(failure_rate=0.1, mttr=1), "solve markov"),
        ("series(A, b)", Part(shape=2, scale=9, mttr=1), "'b' has an mttr, which goes only"),
        ("series(A, b)", Part(failure_rate="?", mttr=1), "'b' has an mttr, which goes only"),
        ("series(A, b)", Part(failure_rate=0.1, mttr=-1), "the mttr of 'b'"),
    ],
)
def test_what_has_no_availability_is_refused_by_name(structure, other, cause):
    with pytest.raises(InputError, match=cause):
        system(structure, {"A": PARTS["A"], "b": other}, mission_time=1)


def test_exchanged_times_are_warned_of():
    (warning,) = system("a", {"a": Part(failure_rate=1 / 8, mttr=4000)}).warnings
    assert "'a'" in warning and "exchanged" in warning


def test_availability_leads_the_report_and_the_rest_is_marked():
    text = 'structure = "a"\nmission_time = 10\n[components]\na = { mtbf = 99, mttr = 1 }'
    report = solve_text(text).report
    assert report.headline == "Availability 0.99 in the long run"
    assert "comes every 100, and lasts 1," in report.answer
    assert dict(report.tables[2].rows)["reliability over 10 without repair"] == "0.903924"


def test_a_target_is_not_taken_for_an_availability():
    text = 'structure = "a"\ntarget = 0.995\n[components]\na = { mtbf = 99, mttr = 1 }'
    with pytest.raises(InputError, match=r"line 2.*not an availability"):
        solve_text(text)
    answer = solve_text(f"mission_time = 0.1\n{text}")
    assert answer.report.headline.endswith("0.995, without repair. Availability 0.99")
    assert "not an availability" in answer.warnings[0]


def test_the_part_that_causes_the_downtime_leads():
    parts = {"a": Part(failure_rate=1e-3, mttr=0.1), "b": Part(failure_rate=5e-5, mttr=500)}
    result = system("series(a, b)", parts, mission_time=10)
    perfect_b = system("a", parts).unavailability
    assert result.downtime_share["b"] == pytest.approx(1 - perfect_b / result.unavailability)
    report = system_report(result)
    assert report.tables[1].rows[0] == ("b", "99.6%")
    assert [name for name, _ in report.charts[0].values] == ["b", "a"]
    assert report.tables[-1].headers[-1].endswith("without repair")


def test_the_availability_of_missions_is_said_to_be_of_all_together():
    parts = {"A": PARTS["A"], "B": PARTS["B"]}
    result = system(None, parts, missions={"day": "A", "night": "B"}, mission_time=1)
    assert result.availability == pytest.approx(system("series(A, B)", parts).availability)
    assert "all missions together" in result.warnings[0]


def test_a_repair_rate_is_to_be_turned_into_a_time():
    with pytest.raises(InputError, match="mttr, which is 1 / repair_rate"):
        solve_text('structure = "a"\n[components]\na = { mtbf = 99, repair_rate = 0.1 }')


def test_availability_leads_the_report_of_a_chain_only_where_there_is_repair():
    def report(repairs):
        chain = component_chain({"A": 1 / 99}, {"up": ["A"], "down": ["a"]}, repair_rates=repairs)
        return markov_report(markov(chain, ["down"]))

    assert report({"A": 1}).headline.startswith("Availability 0.99 in the long run. Mean life 99")
    assert report({"A": 1}).tables[0].title == "Availability"
    assert report(None).headline.startswith("Mean life 99")


MISSIONS = """mission_time = 10
[components]
a = { mtbf = 99, mttr = 1 }
b = { mtbf = 9, mttr = 1 }
[missions]
day = "a"
night = "b"
"""


def test_the_report_says_what_the_availability_beside_missions_is_of():
    together = solve_text(MISSIONS).report
    assert together.headline == "Availability 0.891 in the long run, for all missions together"
    report = solve_text(f'structure = "a"\n{MISSIONS}').report
    assert report.headline == "Availability 0.99 in the long run, for the structure"
    assert "0.99, for the structure" in report.answer
    assert "none are given for the missions" in report.remarks[0]
    assert "all missions together without repair" in dict(report.tables[2].rows)
    assert report.tables[3].headers == ["mission", ">reliability without repair"]


@pytest.mark.parametrize(
    ("setting", "part", "cause"),
    [
        ("", "{ availability = 0.999 }", "line 6: .*write its mtbf and its mttr"),
        ("", "{ Unavailability = 1e-3, mttr = 2 }", "line 6: .*write its mtbf and its mttr"),
        ("", '{ mtbf = 9, mttr = "?" }', "line 6: the mttr of 'b' .*is not allocated. Give"),
        ("target = 0.9", '{ mtbf = "?", mttr = 1 }', "the mtbf of 'b' .*is not allocated"),
        ("target = 0.9", '{ failure_rate = "?", mttr = 1 }', "is not allocated"),
        ("target = 0.9", '{ failure_rate = "?" }', "line 6: 'b' has a .*is not allocated"),
        ("target = 0.9", '"?"', "is not allocated.*leave every mttr out"),
        ("availability = 0.999", "0.9", "line 3: .*is not allocated. Leave this line out"),
        ("Target_Availability = 0.999", "0.9", "line 3: .*is not allocated"),
        ("MTTR = 8", "0.9", "line 3: each part has its own mttr"),
    ],
)
def test_a_refusal_says_what_to_write_instead(setting, part, cause):
    head = f'structure = "series(a, b)"\nmission_time = 1\n{setting}'
    with pytest.raises(InputError, match=cause):
        solve_text(f"{head}\n[components]\na = {{ mtbf = 99, mttr = 1 }}\nb = {part}")


def test_a_part_of_a_chain_is_not_given_by_its_availability_either():
    with pytest.raises(InputError, match=r"line 3: .*write its mtbf and its mttr"):
        read_markov('failed = "down"\n[components]\nA = { availability = 0.99 }')


def test_the_share_of_one_copy_says_so(rpn67, tmp_path):
    file = tmp_path / "fans.toml"
    parts = "control = { mtbf = 500, mttr = 1 }\nfan = { mtbf = 1000, mttr = 1 }"
    file.write_text(f'structure = "series(control, 20 * fan)"\n[components]\n{parts}', "utf-8")
    assert "fan, each of 20" in rpn67("solve", "system", file).out


def test_markov_warns_of_an_exchanged_mtbf_and_mttr_too(rpn67, tmp_path):
    file = tmp_path / "pump.toml"
    levels = '[levels]\nup = ["A"]\ndown = ["a"]'
    pump = "[components]\nA = { mtbf = 48, mttr = 2000 }"
    file.write_text(f'failed = ["down"]\n{pump}\n{levels}', "utf-8")
    (warning,) = rpn67("solve", "markov", file, "--json").json["warnings"]
    assert "not exchanged" in warning
