"""Several files, names, expressions and common causes, alone and against SCRAM."""

import math
import random
import re
import shutil
import subprocess

import pytest

from rpn_reliability import InputError
from rpn_reliability.modelfiles.fault_tree import FaultTree, elements


def tag(kind, *children, **attributes):
    written = "".join(f' {key}="{value}"' for key, value in attributes.items())
    inner = (each if isinstance(each, str) else f'<float value="{each}"/>' for each in children)
    return f"<{kind}{written}>{''.join(inner)}</{kind}>"


def define(kind, name, *children, **attributes):
    return tag(f"define-{kind}", *children, name=name, **attributes)


def gate(name, kind, *inputs, **attributes):
    return define("gate", name, tag(kind, *(tag("event", name=e) for e in inputs), **attributes))


def group(model, members, total, factors):
    listed = tag("members", *(tag("basic-event", name=each) for each in members))
    levels = tag("factors", *(tag("factor", value, level=k) for k, value in factors.items()))
    return define("CCF-group", "pumps", listed, tag("distribution", total), levels, model=model)


def tree(*definitions):
    return tag("opsa-mef", define("fault-tree", "t", *definitions))


TIME = "<system-mission-time/>"
TOP = gate("top", "or", "a")
A, B = define("basic-event", "a", 0.1), define("basic-event", "b", 0.2)


@pytest.fixture
def solve(rpn67, tmp_path):
    def run(texts, *options):
        files = [tmp_path / f"{number}.xml" for number in range(len(texts))]
        for file, text in zip(files, texts, strict=True):
            file.write_text(text, "utf-8")
        return rpn67("solve", "system", *files, *options)

    return run


def test_several_files_are_one_model(solve, tmp_path):
    texts = [tree(gate("top", "and", "a", "b")), tag("open-psa", tag("model-data", A, B))]
    result = solve(texts, "--json", "--report", tmp_path / "r.html").json
    assert (result["unreliability"], result["warnings"]) == (pytest.approx(0.02), [])
    assert "Fault tree: 0.xml" in (tmp_path / "r.html").read_text("utf-8")
    assert "give that file too" in solve(texts[:1]).err
    assert "only a fault tree may be in several" in solve([texts[0], "structure = 'a'"]).err


def test_the_files_share_one_limit_and_are_named(monkeypatch):
    with pytest.raises(InputError, match=r"line 1 of y: 'a' is already defined on line 1 of x"):
        FaultTree({"x": tree(TOP, A), "y": tree(A)})
    monkeypatch.setattr(elements, "MOST_ELEMENTS", 6)
    with pytest.raises(InputError, match="of y: passes the limit"):
        FaultTree({"x": tree(TOP), "y": tree(A)})


def test_the_top_is_never_guessed(solve):
    texts = [tree(TOP, gate("both", "and", "a", "b"), A, B)]
    assert "--top" in solve(texts).err
    result = solve(texts, "--top", "top", "--json").json
    assert (result["unreliability"], result["warnings"]) == (pytest.approx(0.1), [])


def test_a_private_name_hides_a_public_one():
    inner = define("component", "c", TOP, define("basic-event", "a", 0.3), role="private")
    read = FaultTree(tree(gate("top", "and", "a", "c.top"), A, inner))
    assert read.blocks == {"top": "parallel(a, t.c.top)", "t.c.top": "series(t.c.a)"}
    assert read.chances == {"a": 0.1, "t.c.a": 0.3}


@pytest.mark.parametrize(
    ("least", "value", "chance"),
    [(2, "true", 0.28), (2, "false", 0.02), (1, "true", 1), (3, "false", 0)],
)
def test_a_house_event_is_folded_in(solve, least, value, chance):
    house = define("house-event", "h", tag("constant", value=value))
    text = tree(gate("top", "atleast", "a", "b", "h", min=least), A, B, house)
    result = solve([text], "--json").json
    assert result["unreliability"] == pytest.approx(chance)
    assert len(result["warnings"]) == (chance in (0, 1))


@pytest.mark.parametrize(
    ("expression", "chance", "warning"),
    [
        (tag("exponential", 1e-20, TIME), 1e-18, ""),
        (tag("GLM", 0.3, 0, 0, TIME), 0.3, ""),
        (tag("Weibull", 50, 2, 200, TIME), 0, ""),
        (tag("periodic-test", 0.01, 30, 20, TIME), 1 - math.exp(-0.2), ""),
        (tag("periodic-test", 0.01, 40, 20, TIME), 0, "falls on a periodic test"),
        (tag("div", tag("lognormal-deviate", 2, 3, 0.95), TIME), 0.02, "at its mean"),
        (0.5, 0.5, "changes nothing"),
    ],
    ids=range(7),
)
def test_an_expression_gives_the_chance(expression, chance, warning):
    read = FaultTree(tree(TOP, define("basic-event", "a", expression)), mission_time=100)
    assert read.chances["a"] == pytest.approx(chance, rel=1e-12, abs=0)
    assert [warning in each for each in read.warnings] == ([True] if warning else [])


def test_parameters_may_form_a_long_chain_but_no_cycle():
    chain = [define("parameter", f"p{n}", tag("parameter", name=f"p{n + 1}")) for n in range(2000)]
    start = [TOP, define("basic-event", "a", tag("parameter", name="p0")), *chain]
    assert FaultTree(tree(*start, define("parameter", "p2000", 0.25))).chances == {"a": 0.25}
    with pytest.raises(InputError, match="nothing can hold itself"):
        FaultTree(tree(*start, define("parameter", "p2000", tag("parameter", name="p0"))))


def test_a_member_is_any_of_its_causes():
    read = FaultTree(tree(TOP, group("MGL", "abc", 0.1, {2: 0.2, 3: 0.5})), top="top")
    chances = {"pumps.a": 0.08, "pumps.a-b": 0.005, "pumps.a-c": 0.005, "pumps.all": 0.01}
    assert read.chances == pytest.approx(chances)
    assert read.formula("a") == f"or({', '.join(chances)})"


MANY = ["a", *(f"m{n}" for n in range(39))]


@pytest.mark.parametrize(
    ("definition", "message"),
    [
        (define("basic-event", "a", tag("exponential", 0.1, TIME)), "give --mission-time"),
        (define("basic-event", "a", tag("exponential", -1, -1)), "0 or more"),
        (define("basic-event", "a", tag("div", 1, 0)), "no finite value"),
        (define("basic-event", "a", tag("add", 1, 1)), "from 0 to 1"),
        (define("basic-event", "a", tag("periodic-test", 1, 1, 1, 1, 1)), "only with 4"),
        (define("basic-event", "a", tag("switch", 1)), "'switch', which is not solved"),
        (group("MGL", MANY, 0.1, dict.fromkeys(range(2, 41), 0.5)), "limit of 4,095"),
        (group("MGL", "abc", 0.1, {3: 0.5}), "no factor of the level 2"),
        (group("phi-factor", "ab", 0.1, {1: 0.5, 2: 0.1}), "add up to 1"),
        (group("other", "ab", 0.1, {2: 0.5}), "'other', which is not solved"),
    ],
    ids=range(10),
)
def test_a_bad_definition_is_refused(definition, message):
    with pytest.raises(InputError, match=message):
        FaultTree(tree(TOP, definition))


def test_a_galileo_file_is_named(solve):
    assert "Galileo" in solve(['toplevel "top";\n"top" or "a" "b";\n']).err


def random_files(seed):
    chosen = random.Random(seed)
    rate = tag("mul", tag("parameter", name="rate"), chosen.uniform(0.5, 2))
    expressions = [
        tag("exponential", rate, TIME),
        tag("GLM", 0.02, rate, 0.001, TIME),
        tag("Weibull", 3000, chosen.uniform(0.5, 3), 100, TIME),
        tag("periodic-test", rate, chosen.uniform(100, 900), chosen.uniform(0, 1500), TIME),
        tag("lognormal-deviate", 0.02, 3, 0.95),
        tag("lognormal-deviate", -4, 0.3),
        tag("uniform-deviate", 0.1, 0.3),
        tag("beta-deviate", 2, 30),
        tag("gamma-deviate", 2, 0.01),
        tag("histogram", 0.1, tag("bin", 0.2, 3), tag("bin", 0.5, 1)),
    ]
    data = [define("basic-event", f"e{n}", each) for n, each in enumerate(expressions)]
    data.append(define("parameter", "rate", 2e-4))
    data.append(define("house-event", "h", tag("constant", value=chosen.choice(["true", "false"]))))
    model, factors = [
        ("beta-factor", {4: 0.2}),
        ("MGL", {2: 0.2, 3: 0.4, 4: 0.3}),
        ("alpha-factor", {1: 0.8, 2: 0.1, 3: 0.06, 4: 0.04}),
        ("phi-factor", {1: 0.8, 2: 0.1, 3: 0.06, 4: 0.04}),
    ][seed % 4]
    events = [*"abcdh", *(f"e{n}" for n in range(len(expressions)))]
    chosen.shuffle(events)
    gates = []
    for n in range(5):
        inputs = dict.fromkeys([*events[3 * n : 3 * n + 3], chosen.choice(events)])
        kind = chosen.choice(["or", "and", "atleast", "atleast"])
        gates.append(gate(f"g{n}", kind, *inputs, **({"min": 2} if kind == "atleast" else {})))
    inner = define("component", "part", *gates, role="private")
    top = gate("top", "atleast", *(f"part.g{n}" for n in range(5)), min=2)
    causes = group(model, "abcd", 0.1, factors)
    return [tree(top, inner), tag("opsa-mef", causes, tag("model-data", *data))]


@pytest.mark.skipif(not shutil.which("scram"), reason="the solver scram is not installed")
@pytest.mark.parametrize("seed", range(16))
@pytest.mark.slow
def test_random_trees_agree_with_scram(solve, tmp_path, seed):
    ours = solve(random_files(seed), "--mission-time", "1000", "--json").json
    options = "--bdd --probability true --ccf true --mission-time 1000 --limit-order 1"
    command = ["scram", *options.split(), *sorted(tmp_path.glob("*.xml"))]
    report = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    theirs = re.search(r'<sum-of-products [^>]*probability="([^"]+)"', report)[1]
    assert ours["unreliability"] == pytest.approx(float(theirs), rel=1e-5)


@pytest.mark.parametrize(
    ("interval", "time"), [(8760 / 52, 8760), (1 / 12, 1), (0.1, 2), (730, 730)]
)
def test_rounding_does_not_choose_the_side_of_a_periodic_test(interval, time):
    event = define("basic-event", "a", tag("periodic-test", 1e-5, interval, 0, TIME))
    read = FaultTree(tree(TOP, event), mission_time=time)
    assert read.chances == {"a": 0}
    (warning,) = read.warnings
    assert f"chance of {-math.expm1(-1e-5 * interval):.6g}" in warning
    assert FaultTree(tree(TOP, event), mission_time=time * 0.9999).warnings == []


def rate(unit):
    return tag("float", value=1e-5, unit=unit)


@pytest.mark.parametrize(
    ("arguments", "warning"),
    [
        ((rate("hours-1"), TIME), ""),
        ((rate("1/yr"), tag("float", value=2, unit="years")), ""),
        ((tag("div", rate("years-1"), 8760), tag("float", value=24, unit="hours")), ""),
        ((tag("mul", rate("fit"), 1e-9), TIME), ""),
        ((tag("div", rate("years-1"), tag("float", value=8760, unit="hours")), TIME), ""),
        ((rate("years-1"), tag("div", TIME, 8760)), ""),
        ((tag("div", 1, tag("float", value=5000, unit="hours")), TIME), ""),
        ((rate("years-1"), TIME), "--mission-time is taken in years for 'a'"),
        ((tag("mul", 2, tag("parameter", name="daily")), TIME), "taken in days for 'a'"),
        ((tag("div", rate("years-1"), 365), TIME), "taken in days for 'a'"),
        ((tag("div", rate("hours-1"), 8760), TIME), "taken in units of 0.000114 hours"),
        ((rate("per year"), tag("float", value=24, unit="hours")), "in years and in hours"),
        ((rate("fit"), TIME), "(FIT)"),
        ((tag("float", value=8, unit="hours"), TIME), "a time where exponential needs a rate"),
    ],
    ids=range(14),
)
def test_units_are_followed_to_each_event(arguments, warning):
    event = define("basic-event", "a", tag("exponential", *arguments))
    daily = define("parameter", "daily", 1e-3, unit="days-1")
    read = FaultTree(tree(TOP, event, daily), mission_time=24)
    about_units = [each for each in read.warnings if "units" in each]
    assert [warning in each for each in about_units] == ([True] if warning else [])


def test_a_group_that_no_gate_uses_is_warned_of_under_any_top():
    text = tree(gate("top", "and", "a", "b"), TOP.replace("top", "other"), A, B)
    data = tree(group("beta-factor", ["A", "B"], 0.1, {2: 0.1}))
    first, second, _ = FaultTree({"x": text, "y": data}, "top").warnings
    assert "'pumps' has no effect" in first
    assert "'A' on line 1 of y is not used, but 'a' on line 1 of x is" in second


def test_a_spare_house_event_is_warned_of_only_where_a_private_one_hides_it():
    public, private = (define("house-event", "h", tag("constant", value=v)) for v in "10")
    inner = define("component", "c", gate("top", "or", "a", "h"), private, role="private")
    spare = public.replace('"h"', '"spare"')
    (warning,) = FaultTree(tree(inner, A, public, spare)).warnings
    assert "the house-event 'h' on line 1 is not used" in warning


@pytest.mark.parametrize(
    ("model", "factors", "warning"),
    [
        ("alpha-factor", {1: 0.95, 2: 0.4, 3: 0.01}, "add up to 1.36"),
        ("MGL", {2: 0.1}, "no common cause fails more than 2 of its 3"),
    ],
)
def test_doubtful_factors_are_warned_of(model, factors, warning):
    read = FaultTree(tree(gate("top", "and", *"abc"), group(model, "abc", 0.1, factors)))
    assert [warning in each for each in read.warnings] == [True]


def test_a_min_belongs_to_atleast_and_a_private_top_needs_its_path():
    with pytest.raises(InputError, match="an or with a min: write atleast"):
        FaultTree(tree(gate("top", "or", "a", "b", min=2), A, B))
    twice = [define("component", name, TOP, role="private") for name in "xy"]
    with pytest.raises(InputError, match=r"write its path: 't\.x\.top', 't\.y\.top'"):
        FaultTree(tree(*twice, A), "top")


def test_the_report_holds_what_decides_the_answer(solve, tmp_path):
    law = tag("exponential", tag("parameter", name="rate"), TIME)
    text = tree(
        gate("top", "or", "a", "b", "c", "loop"),
        define("house-event", "loop", tag("constant", value="false")),
        define("parameter", "rate", 2e-5, unit="hours-1"),
        define("basic-event", "c", law),
        group("beta-factor", "ab", 0.01, {2: 0.1}),
    )
    solve([text], "--mission-time", "100", "--report", tmp_path / "r.md")
    report = (tmp_path / "r.md").read_text("utf-8").replace("\\", "")
    assert re.search(r"loop +\| false", report)
    assert re.search(r"rate +\| +2e-05 \| hours-1", report)
    assert "exponential(rate, system-mission-time)" in report
    assert "beta-factor group 'pumps': distribution(0.01), factors(factor(0.1))" in report


def test_rates_in_two_units_are_warned_of_beside_a_bare_time():
    a = define("basic-event", "a", tag("exponential", rate("years-1"), 24))
    b = define("basic-event", "b", tag("exponential", rate("hours-1"), 24))
    (warning,) = FaultTree(tree(gate("top", "or", "a", "b"), a, b)).warnings
    assert "in years for 'a', but in hours for 'b'" in warning


def test_a_rate_is_no_probability_until_it_is_multiplied():
    hourly = define("parameter", "hourly", 1e-5, unit="hours-1")
    reference = tag("parameter", name="hourly")
    (warning,) = FaultTree(tree(TOP, define("basic-event", "a", reference), hourly)).warnings
    assert "a rate where a probability belongs" in warning
    for_a_shift = define("basic-event", "a", tag("mul", reference, 8))
    assert FaultTree(tree(TOP, for_a_shift, hourly)).warnings == []


def test_an_input_listed_twice_is_warned_of():
    (warning,) = FaultTree(tree(gate("top", "and", "a", "a"), A)).warnings
    assert "lists 'a' twice" in warning


def test_a_tree_with_repair_gives_an_unavailability(solve):
    repaired = define("basic-event", "a", tag("GLM", 0, 1e-3, 0.1, TIME))
    shown = solve([tree(TOP, repaired)], "--mission-time", "100").out
    assert "as an unavailability" in shown
    assert "reliability" not in shown
