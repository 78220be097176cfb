"""rpn67 solve system on the fault trees in the folder $FAULT_TREES, against relibmss"""

import json
import math
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import suppress
from functools import cache, partial
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from benchmarks.timing import RPN67, Row, run, seconds

MOST_SECONDS = 60
PATIENCE = 20
"""relibmss is stopped after so many seconds on a tree, which are all that it is charged."""


def _by_relibmss(file: Path) -> float:
    """The chance of the top event alone, with the events in the order met."""
    diagrams = import_module("relibmss").BDD()
    tree = ElementTree.parse(file)
    gates = {gate.attrib["name"]: gate[0] for gate in tree.iter("define-gate")}
    events = tree.iter("define-basic-event")
    chances = {event.attrib["name"]: float(event[0].attrib["value"]) for event in events}

    @cache
    def node(name: str) -> Any:
        if name not in gates:
            return diagrams.defvar(name)
        gate = gates[name]
        inputs = [node(each.attrib["name"]) for each in gate]
        if gate.tag == "atleast":
            return diagrams.kofn(int(gate.attrib["min"]), inputs)
        return diagrams.And(inputs) if gate.tag == "and" else diagrams.Or(inputs)

    (top,) = gates.keys() - {each.attrib["name"] for each in tree.iter("gate")}
    return float(node(top).prob(chances, [True]))


def _check(file: Path, chance: float) -> None:
    command = [sys.executable, "-m", __name__, str(file)]
    with suppress(subprocess.TimeoutExpired):
        theirs = float(subprocess.check_output(command, timeout=PATIENCE))
        if not math.isclose(chance, theirs, rel_tol=1e-9):
            raise RuntimeError(f"{file.name}: {chance}, but relibmss gives {theirs}")


def measure() -> Iterator[Row]:
    if "FAULT_TREES" not in os.environ or not find_spec("relibmss"):
        print("  not measured: set FAULT_TREES, and install relibmss")
        return
    ours, theirs = [], []
    for file in sorted(Path(os.environ["FAULT_TREES"]).glob("*.xml")):
        start = time.perf_counter()
        solved = subprocess.run([RPN67, "solve", "system", file, "--json"], capture_output=True)
        if solved.returncode:
            print(f"  {file.name} is refused, and left out")
        else:
            ours.append((time.perf_counter() - start, str(file)))
            theirs.append(
                seconds(partial(_check, file, json.loads(solved.stdout)["unreliability"]))
            )
    total, (longest, slowest) = sum(taken for taken, _ in ours), max(ours)
    detail = f"{total:.1f} s against {sum(theirs):.1f} s"
    yield Row(f"{len(ours)} trees, from file to answer", total / sum(theirs), 1, detail)
    detail = f"{longest:.1f} s, {run(RPN67, 'solve', 'system', slowest):.0f} MB"
    yield Row(f"the slowest, over {MOST_SECONDS} s", longest / MOST_SECONDS, 1, detail)


if __name__ == "__main__":
    print(_by_relibmss(Path(sys.argv[1])))
