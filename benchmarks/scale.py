"""Large models from their files, start-up aside, against import scipy.optimize"""

import tempfile
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from benchmarks import problems
from benchmarks.timing import RPN67, Row, best_times, importing, run

ALLOCATE = "allocate --budget 25000"
LIMITED = "allocate --budget 1650 --limit weight=360 --limit volume=360 --limit power=360"
LIFE = "life --at 500 --b-life 1"
FEWER_LIVES, MORE_LIVES = "100,000 lives, with intervals", "a million lives, with intervals"
CASES = (
    ("30,000 parts", "system", problems.triples),
    ("30,000 parts with rates and MTTF", "system", partial(problems.triples, timed=True)),
    ("30,000 parts in bridges", "system", problems.bridges),
    ("500 of 1,000 unlike parts, with MTTF", "system", problems.vote),
    ("14 components", "markov", partial(problems.chain, 0)),
    ("14 components with repair", "markov", partial(problems.chain, 0.01)),
    ("14 components, availability at 8,760", "markov --time 8760", partial(problems.chain, 0.01)),
    ("14 components, stiff, at 1e9", "markov --time 1e9", partial(problems.chain, 10)),
    ("300 modules", ALLOCATE, partial(problems.ships, 100)),
    ("300 modules, prices in cents", ALLOCATE, partial(problems.ships, 100, varied=True)),
    ("30 modules under three limits", LIMITED, problems.limited_modules),
    (FEWER_LIVES, LIFE, partial(problems.lives, 10**5)),
    (MORE_LIVES, LIFE, problems.lives),
    ("a million scores", "intraclass", problems.scores),
)


def _write(path: Path, case: int) -> None:
    path.write_text(CASES[case][2]())


def measure() -> Iterator[Row]:
    # Another process makes the files, since a child's peak memory starts from its parent's.
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(1) as pool:
        path, times = Path(folder, "problem"), {}
        for number, (name, command, _) in enumerate(CASES):
            pool.submit(_write, path, number).result()
            large = partial(run, RPN67, "solve", *command.split(), str(path))
            small = partial(run, RPN67, "solve", command.split()[0], "--example")
            whole, start_up, base = best_times(2, large, small, importing("scipy.optimize"))
            times[name] = whole - start_up
            yield Row(name, times[name] / base, 5, f"{times[name]:.2f} s", large())
    yield Row("a million lives, over 100,000", times[MORE_LIVES] / times[FEWER_LIVES], 12, "")
