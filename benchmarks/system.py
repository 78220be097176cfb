"""models.system in process, against a plain Python loop that works the same product"""

import math
import random
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial

from benchmarks.timing import Row
from rpn_reliability import models

PARTS = 3_000
# So many loops take about as long as the model, which makes the timing fair.
LOOPS = 50
MOST_RATIO = 110


def _plain_loop(groups: Sequence[Sequence[str]], reliabilities: Mapping[str, float]) -> float:
    """The reliability alone: nothing is parsed or checked, and no importance is found."""
    product = 1.0
    for group in groups:
        all_fail = 1.0
        for name in group:
            all_fail *= 1 - reliabilities[name]
        product *= 1 - all_fail
    return product


def _processor_seconds(work: Callable[[], object]) -> float:
    """Work this short is timed by its own thread's clock, which other programs do not move."""
    start = time.thread_time()
    work()
    return time.thread_time() - start


def measure() -> Iterator[Row]:
    chooser = random.Random(1)
    parts = {f"p{n}": round(chooser.uniform(0.9, 0.999), 4) for n in range(PARTS)}
    names = list(parts)
    groups = [names[n : n + 3] for n in range(0, PARTS, 3)]
    threes = ", ".join(f"parallel({', '.join(group)})" for group in groups)
    solve = partial(models.system, f"series({threes})", parts)
    if not math.isclose(solve().reliability or 0, _plain_loop(groups, parts), rel_tol=1e-9):
        raise RuntimeError("the model and the plain loop disagree")
    works = (solve, lambda: [_plain_loop(groups, parts) for _ in range(LOOPS)])
    rounds = [[_processor_seconds(work) for work in works] for _ in range(40)]
    ours, loops = map(min, zip(*rounds, strict=True))
    ratio = ours / (loops / LOOPS)
    yield Row("3,000 parts in parallel threes", ratio, MOST_RATIO, f"{1000 * ours:.1f} ms")
