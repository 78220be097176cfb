"""Tabu search against the exact method, on ten budgets each: the ratio of their times"""

import time
from collections.abc import Iterator
from statistics import fmean

from benchmarks import problems
from benchmarks.timing import Row


def measure() -> Iterator[Row]:
    from rpn_reliability.modelfiles.allocate import read_units
    from rpn_reliability.modelfiles.tables.plan import Plan
    from rpn_reliability.reports.solve.allocate import solve_units

    for folds in (4, 6, 8, 10):
        text, gaps, spent = problems.ships(folds), [], {"exact": 0.0, "tabu": 0.0}
        for budget in range(200 * folds, 200 * folds + 1000, 100):
            for method in spent:
                start = time.perf_counter()
                result = solve_units(read_units(text, Plan()), budget=budget, method=method)
                spent[method] += (time.perf_counter() - start) / 10
            gaps.append(result.gap)
        # The tabu method also solves exactly, to report its distance.
        exact, search = spent["exact"], spent["tabu"] - spent["exact"]
        distance = f"mean gap {fmean(gaps):.3%}, worst {max(gaps):.3%}, {gaps.count(0)} optimal"
        detail = f"exact {exact:.3f} s, tabu {search:.2f} s; {distance}"
        yield Row(f"{3 * folds} modules", search / exact, None, detail)
