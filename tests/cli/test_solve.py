import subprocess
import sys
from pathlib import Path

import plotille
import pytest

from rpn_reliability.reports.solve import MODELS


@pytest.mark.parametrize("model", MODELS)
def test_each_example_is_solved_and_can_be_copied(rpn67, model):
    outcome = rpn67(f"solve {model} --example")
    assert (outcome.status, outcome.err) == (0, "")
    assert ("└───" in outcome.out) == (model in ("life", "system", "allocate"))
    shown = rpn67(f"solve {model} --show-example").out
    Path("copy").write_text(shown)
    arguments = (
        shown if shown.startswith("--") else "copy" + " --budget 260" * (model == "allocate")
    )
    assert rpn67(f"solve {model} {arguments}").out == outcome.out


def test_a_failed_plot_never_costs_the_answer(rpn67, monkeypatch):
    monkeypatch.setattr(plotille, "Canvas", None)
    status, out, err = rpn67("solve life --example")
    assert (status, out.split()[:4]) == (0, ["The", "MTBF", "is", "2201.67,"])
    assert "the plot failed" in err


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ("leak-rate --example --measured 1", "No leak can give"),
        ("binomial --trials 5 --reliability 0.99", "Even with no failures"),
        ("spec-limits --example --sd 40", "for no X"),
        ("allocate --example --budget 10", "the cheapest costs 74.75"),
    ],
)
def test_no_answer_is_said_in_words_with_status_1(rpn67, line, says):
    outcome = rpn67(f"solve {line}")
    assert outcome.status == rpn67(f"solve {line} --json").status == 1
    assert says in outcome.out


@pytest.mark.parametrize(
    "line",
    [
        "binomial --failures 0 --reliability 3e-5",
        "binomial --trials 9 --reliability 3e-5",
        "allocate units.csv --budget 20",
        "allocate units.csv --budget 1",
        "system relay.toml",
    ],
)
def test_a_rate_for_a_reliability_is_warned_of_in_words_and_json(rpn67, line):
    Path("units.csv").write_text("unit,parent,reliability,price,lambda\nrelay,,3e-5,1,2\n")
    Path("relay.toml").write_text('structure = "relay"\n[components]\nrelay = 3e-5\n')
    (warning,) = rpn67(f"solve {line} --json").json["warnings"]
    assert "looks like a failure rate" in warning
    assert warning in rpn67(f"solve {line}").err


def test_the_exact_method_points_to_tabu_which_admits_what_it_does_not_know(rpn67):
    Path("u.csv").write_text("unit,parent,reliability,price,lambda\nseed,,0.02,0.01,1\n")
    status, _, err = rpn67("solve allocate u.csv --budget 13")
    assert (status, "line 2" in err, "--method tabu" in err) == (2, True, True)
    status, out, _ = rpn67("solve allocate u.csv --budget 13 --method tabu")
    assert (status, "distance from the optimum  unknown" in out) == (0, True)
    result = rpn67("solve allocate u.csv --budget 13 --method tabu --json").json
    assert (result["allocation"], result["optimum"], result["gap"]) == ({"seed": 1200}, None, None)
    assert "unknown" in result["warnings"][0]


@pytest.mark.parametrize(("line", "wanted"), [("--help", set()), ("mtbf --help", {"mtbf"})])
def test_a_model_loads_only_when_it_is_used(line, wanted):
    code = (
        "import sys, rpn_reliability.reports.card_model; "
        "from rpn_reliability.cli.root import rpn67; "
        f"rpn67('solve {line}'.split(), standalone_mode=False); print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    modules = {name: f"rpn_reliability.reports.solve.{name.replace('-', '_')}" for name in MODELS}
    assert {name for name, module in modules.items() if module in loaded} == wanted
