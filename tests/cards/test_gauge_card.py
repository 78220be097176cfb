"""A gauge study that is keyed into the intraclass card from a table."""

from pathlib import Path

import pytest

from rpn_reliability.tui.session import state_file
from tests.cards.test_row_names import checker_of
from tests.modelfiles.test_gauge_tables import study
from tests.tui.bench import Bench


@pytest.mark.parametrize("part", ["{part}", "{who}{part}"])
def test_solve_judges_the_gauge_against_the_tables_limits_even_after_a_restart(rpn67, part):
    Path("g.csv").write_text(study(",LSL,USL", ",24.9,25.2", part=part))
    want = rpn67("solve intraclass g.csv --json").json["gauge"]
    bench, resumed = Bench(":card intraclass", "@g.csv", "C"), Bench()
    saved = state_file.encode(bench.workspace.remember(), [])
    resumed.workspace.restore(state_file.decode(saved)[0])
    for each in (bench, resumed):
        gauge = checker_of(each.workspace.calculator).solve().result.gauge
        assert (gauge.tolerance, gauge.nested) == (0.3, want["nested"])
        assert gauge.percent_tolerance == pytest.approx(want["percent_tolerance"])


def test_a_limit_that_gives_no_width_is_told_of(rpn67):
    Path("g.csv").write_text(study(",USL", ",25.2"))
    assert "one side only" in str(rpn67("run intraclass @g.csv C --json").json["warnings"])
