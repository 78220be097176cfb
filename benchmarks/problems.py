"""Large model files, made from a fixed seed."""

import csv
import itertools
import random
from pathlib import Path

SHIP = Path(__file__).resolve().parent.parent / "tests" / "data" / "models" / "ship.csv"


def _diagram(structure: str, parts: int, timed: bool) -> str:
    chooser = random.Random(1)
    figures = (
        f"{{ failure_rate = {chooser.uniform(1e-5, 1e-4):.3g} }}"
        if timed
        else f"{chooser.uniform(0.9, 0.999):.4f}"
        for _ in range(parts)
    )
    listed = "".join(f"p{n} = {figure}\n" for n, figure in enumerate(figures))
    return f'structure = "{structure}"\nmission_time = 100\n[components]\n{listed}'


def triples(timed: bool = False) -> str:
    groups = ", ".join(f"parallel(p{n}, p{n + 1}, p{n + 2})" for n in range(0, 30_000, 3))
    return _diagram(f"series({groups})", 30_000, timed)


def bridges() -> str:
    bridge = (
        "parallel(series({0}, {3}), series({1}, {4}), series({0}, {2}, {4}), series({1}, {2}, {3}))"
    )
    groups = (bridge.format(*(f"p{n + k}" for k in range(5))) for n in range(0, 30_000, 5))
    return _diagram(f"series({', '.join(groups)})", 30_000, timed=False)


def vote() -> str:
    return _diagram(f"k_of(500, {', '.join(f'p{n}' for n in range(1000))})", 1000, timed=True)


def chain(repair: float) -> str:
    """Fourteen components, which work until the last has failed."""
    rates = "".join(
        f"{name} = {{ failure_rate = {n}e-4, repair_rate = {repair} }}\n"
        for n, name in enumerate("ABCDEFGHIJKLMN", 1)
    )
    states = ["".join(signs) for signs in itertools.product("10", repeat=14)]
    levels = f"full = {states[:1]}\ndegraded = {states[1:-1]}\ndown = {states[-1:]}\n"
    return f'failed = ["down"]\n[components]\n{rates}[levels]\n{levels}'


def ships(folds: int, varied: bool = False) -> str:
    """The three modules of Jang and Kim's Table 3, repeated in series as in their section 4.2."""
    header, _, *rows = csv.reader(SHIP.read_text().splitlines())
    chooser, lines = random.Random(1), [",".join(header), "system,,,,"]
    for fold, (unit, parent, reliability, price, base) in itertools.product(range(folds), rows):
        above = "system" if parent == "1" else f"{fold}.{parent}"
        cost = f"{float(price) * chooser.uniform(0.8, 1.2):.2f}" if varied else price
        lines.append(f"{fold}.{unit},{above},{reliability},{cost},{base}")
    return "\n".join(lines)


def scores() -> str:
    chooser = random.Random(1)
    rows = (f"{n // 10},{107.868 + chooser.gauss(n // 10 % 7, 2) * 1e-5:.7f}" for n in range(10**6))
    return "subject,score\n" + "\n".join(rows)


def limited_modules() -> str:
    """Thirty modules of two components each, whose copies also take weight, volume and power."""
    chooser = random.Random(1)
    lines = ["unit,parent,reliability,price,lambda,weight,volume,power", "system,,,,,,,"]
    for module in (f"m{n}" for n in range(30)):
        for unit, parent in ((module, "system"), (f"{module}a", module), (f"{module}b", module)):
            figures = f"{chooser.uniform(0.7, 0.98):.3f},{chooser.uniform(1, 20):.2f},2"
            uses = ",".join(f"{chooser.uniform(0.5, 9):.1f}" for _ in range(3))
            lines.append(f"{unit},{parent},{figures},{uses}")
    return "\n".join(lines)


def lives(count: int = 10**6) -> str:
    chooser = random.Random(1)
    ages = (chooser.weibullvariate(1000, 1.5) + 0.01 for _ in range(count))
    rows = (f"{age:.2f},failed" if age < 1200 else "1200,survived" for age in ages)
    return "time,status\n" + "\n".join(rows)
