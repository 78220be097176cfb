"""Realistic keystrokes for each card. Each function takes a seeded random.Random."""

import math

from rpn_reliability.models.leak_rate_model import LeakTest


def sized(r, low, high):
    """A number of three digits, of any size in the range."""
    return float(f"{math.exp(r.uniform(math.log(low), math.log(high))):.3g}")


def joined(*parts):
    return " ".join(part if isinstance(part, str) else " ".join(part) for part in parts)


def lives(r):
    return sorted(r.sample(range(1, 5000), r.randint(2, 12)))


def in_any_order(r):
    """Some of the times may be equal."""
    times = lives(r)
    times += r.choices(times, k=r.randint(0, 3))
    return [f"{time} b" for time in r.sample(times, len(times))]


def intraclass(r):
    level, noise = r.choice([10, 25, 80]), r.uniform(1, 4)
    subjects = [level + noise * (2 * n + r.random()) for n in range(r.randint(3, 7))]
    scores = [
        [f"{r.gauss(true, noise):.1f} A" for _ in range(r.randint(2, 6))] for true in subjects
    ]
    return joined("CLREG", *([*each, "B"] for each in scores), "C R/S")


def spec_limits(r):
    line = f"{r.randint(-50, 50)} {r.choice([1, -1]) * sized(r, 0.1, 9)} {sized(r, 0.5, 9)}"
    limits = f"{r.randint(0, 40)} {r.randint(50, 120)} {r.randint(1, 5)} R/S"
    z = f"{r.choice(['SF', 'CF'])} 1 GTO {r.randint(1, 3)} R/S E R/S"
    return joined(f"{line} {r.randint(0, 30)} a", limits, ["A B C b c D"] * 3, z)


def exponential(r):
    limit, times = sized(r, 1e-4, 1e6), lives(r)
    truncated = f"{limit} {limit * r.uniform(0.01, 0.499):.4g} A"
    start = f"{len(times) + r.randint(0, 20)} {len(times)} {times[0]} B"
    plain = joined(f"{r.randint(15, 40)} a", in_any_order(r), "c d D E")
    book = joined(truncated, start, (f"{time} C" for time in times[1:]), "c d D E")
    return joined(r.sample([plain, book], 2))


def binomial(r):
    trials = round(sized(r, 2, 3000))
    failures = r.randint(0, min(trials, 25))
    confidence = r.choice([0.5, 0.6, 0.8, 0.9, 0.95, 0.99, 0.999])
    tolerance = r.choice([0.1, 0.01, 0.001])
    return f"{trials} {failures} A B {tolerance} STO 7 {confidence} C DSP 9 D {confidence} E"


def series_parallel(r):
    def group(size):
        return [f"{size} B", *(f"{sized(r, 1e-7, 1e-3)} C" for _ in range(size))]

    groups = (group(r.randint(1, 4)) for _ in range(r.randint(1, 5)))
    return joined(f"a {sized(r, 1, 5000)} A", *groups, "D")


def leak_rate(r):
    test = LeakTest(
        r.choice([3600, 7200, 14400, 36000]), r.choice([60, 300, 3600]), sized(r, 0.01, 20)
    )
    measured = f"{test.reading(sized(r, 1e-9, 1e-5)):.2e}"
    stores = f"{test.bomb_time} STO 1 {test.dwell_time} STO 2 {test.volume} STO 3 2.678 STO 4"
    return f"{measured} STO 8 {stores} {r.choice([0.1, 0.01, 0.001])} STO 5 A DSP 9 E"


def hazard_rate(r):
    times = lives(r)
    gaps = [later - earlier for earlier, later in zip([0, *times], times, strict=False)]
    shorter = (f"{time} R/S R/S" for time in [*times[-2::-1], 0])
    later = (f"{gap} R/S" for gap in gaps[1:])
    book = joined(f"CLREG {times[-1]} A", shorter, f"B {gaps[0]} C", later, "D E")
    return r.choice([book, joined("a", in_any_order(r), "c D E")])


def least_squares(r):
    times = lives(r)
    logs = [math.log(1 - n / len(times)) for n in range(1, len(times))]
    pairs = (f"{time} D {log:.4f} R/S" for time, log in zip(times, logs, strict=False))
    book = joined("CLREG", (f"{time} A" for time in times), ["B C"] * len(logs), pairs, "E e")
    return r.choice([book, joined("a", in_any_order(r), "E e")])


def same_rate(r):
    key = r.choice(["b", "* B"])
    parts = (f"{sized(r, 1e-9, 1e-4)} {r.randint(1, 9)} {key}" for _ in range(r.randint(1, 5)))
    systems = f"{r.randint(1, 6)} D R/S {r.randint(1, 6)} E R/S"
    return joined("A", parts, f"{sized(r, 1, 20000)} C R/S", systems)


def different_rates(r):
    rates = [sized(r, 1e-9, 1e-3) for _ in range(r.randint(1, 6))]
    keys = (f"{rate} B C {rate} D E" for rate in rates)
    return joined(f"CLREG DSP 6 {sized(r, 1, 10000)} A", keys)


def blocks(r):
    a, b, c, d = (round(1 - sized(r, 1e-4, 0.5), 6) for _ in range(4))
    n = r.randint(1, 6)
    return f"{a} {n} D {b} A {c} {n} C {d} B A {n} e {r.uniform(0.5, 1):.2f} x<>y E"


def dependability(r):
    return joined((str(sized(r, 1e-7, 1e-2)) for _ in range(3)), "a A B C b D R/S R/S E R/S R/S")


def redundancy(r):
    units = [
        f"{r.uniform(0.6, 0.99):.3f} {sized(r, 1, 90)} {r.randint(1, 4)} {r.randint(1, 5)}"
        for _ in range(r.randint(2, 9))
    ]
    return joined("a", (f"{unit} A" for unit in units), f"B {r.choice(units)} D B C 9000 E")


def vulnerability(r):
    def component():
        causes = [f"{r.random():.2f} {sized(r, 1e-3, 0.3)} B" for _ in range(r.randint(0, 3))]
        return [f"{sized(r, 1e-3, 0.3)} A", *causes, f"{r.randint(1, 90)} {r.randint(0, 200)} C"]

    components = (component() for _ in range(r.randint(1, 6)))
    return joined("a", *components, f"D R/S E d {sized(r, 1e-3, 0.3)} e .05 e")
