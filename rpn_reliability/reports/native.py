"""The report of a native model, for a problem that was keyed into a card."""

from rpn_reliability.cards.crosscheck.twin import Solution
from rpn_reliability.reports.report import Report
from rpn_reliability.reports.solve import load_model


def native_report(solution: Solution) -> Report:
    report = load_model(solution.model).report(solution.result)
    return report._replace(
        tables=[table for table in report.tables if table.rows],
        reading=f"Solved as rpn67 solve {solution.model} would, for {solution.problem}.",
        remarks=[*report.remarks, *solution.remarks],
        warnings=list(solution.warnings),
    )
