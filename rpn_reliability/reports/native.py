"""The report of a native model, for a problem that was keyed into a card."""

from collections.abc import Callable
from typing import Any

from rpn_reliability.cards.crosscheck.twin import Solution
from rpn_reliability.reports.report import Report
from rpn_reliability.reports.solve.binomial import binomial_report
from rpn_reliability.reports.solve.intraclass import intraclass_report
from rpn_reliability.reports.solve.leak_rate import leak_rate_report
from rpn_reliability.reports.solve.life import life_report
from rpn_reliability.reports.solve.markov import markov_report
from rpn_reliability.reports.solve.mtbf import mtbf_report
from rpn_reliability.reports.solve.spec_limits import spec_limits_report
from rpn_reliability.reports.solve.system import system_report
from rpn_reliability.reports.solve.vulnerability import vulnerability_report

_REPORTS: dict[str, Callable[[Any], Report]] = {
    "binomial": binomial_report,
    "intraclass": intraclass_report,
    "leak-rate": leak_rate_report,
    "life": life_report,
    "markov": markov_report,
    "mtbf": mtbf_report,
    "spec-limits": spec_limits_report,
    "system": system_report,
    "vulnerability": vulnerability_report,
}


def native_report(solution: Solution) -> Report:
    """Take a twin's solution, and give its model's report with the problem and the warnings."""
    report = _REPORTS[solution.model](solution.result)
    return report._replace(
        tables=[table for table in report.tables if table.rows],
        reading=f"Solved as rpn67 solve {solution.model} would, for {solution.problem}.",
        remarks=[*report.remarks, *solution.remarks],
        warnings=list(solution.warnings),
    )
