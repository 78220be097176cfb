"""Recomputes what docs/misprints.md says of the papers."""

import tomllib
from pathlib import Path

from tests.support import DATA, ROOT

PAGE = (ROOT / "docs/misprints.md").read_text("utf-8")


def card(name):
    return tomllib.loads((ROOT / "keycards" / f"{name}.toml").read_text("utf-8"))


def over_the_budget():
    """Each design of Jang and Kim's Table 2 that has a penalty: reliability, cost and value."""
    stops = card("redundancy")["samples"][0]["stops"]
    for design, result in zip(stops[::2], stops[1::2], strict=True):
        reliability, cost = 1, 0
        for unit in design["keys"].removeprefix("a").split("A")[:-1]:
            r, price, factor, copies = map(float, unit.split())
            reliability *= 1 - (1 - r) ** copies
            cost += price * copies + factor**copies
        if "printed" in result:
            yield reliability, cost, result["printed"]


def test_jang_and_kims_penalties_begin_at_a_cost_of_100():
    factor, designs = "0.00707907", list(over_the_budget())
    assert len(designs) == 5
    for reliability, cost, printed in designs:
        assert f"{reliability - float(factor) * (cost - 100):.6f}" == printed
    from_95 = [(r - float(printed)) / (cost - 95) for r, cost, printed in designs]
    assert max(from_95) > 2 * min(from_95)
    assert factor in PAGE
    assert factor in " ".join(card("redundancy")["limits"])


def test_trewn_and_yangs_three_figures_have_focus_need_the_reflector(rpn67):
    def figures(design):
        Path("p.toml").write_text(design)
        result = rpn67("solve vulnerability p.toml --json").json
        costs = result["expected_cost"]["reflector"], result["independent_index"]
        return [f"{result['functions']['focus']:.3f}", *(f"{cost:.2f}" for cost in costs)]

    table = (DATA / "models/projector.toml").read_text()
    worked = table.replace('"optics", "focus_knob"', '"optics", "focus_knob", "reflector"')
    samples = card("vulnerability")["samples"]
    marked = [stop for sample in samples for stop in sample["stops"] if "printed" in stop]
    assert figures(worked) == [stop["printed"] for stop in marked] == ["0.802", "8.00", "40.45"]
    assert figures(table) == [stop["shows"] for stop in marked] == ["0.891", "4.00", "36.45"]
    assert all(each in PAGE for each in figures(worked) + figures(table))
