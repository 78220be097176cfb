"""rpn67 solve system on the fault trees in the folder $FAULT_TREES, against SCRAM"""

import json
import math
import os
import resource
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

from benchmarks.timing import RPN67, Row, run

MOST_RATIO = 1.5
MOST_SECONDS = 60
ROUNDS = 3
SCRAM = ("scram", "--bdd", "--probability", "true", "--limit-order", "1")
# A tree with nothing to solve, whose time is the start-up.
SMALLEST = """<opsa-mef><define-fault-tree name="smallest">
<define-gate name="top"><or><basic-event name="a"/><basic-event name="b"/></or></define-gate>
<define-basic-event name="a"><float value="0.1"/></define-basic-event>
<define-basic-event name="b"><float value="0.1"/></define-basic-event>
</define-fault-tree></opsa-mef>"""


def _timed(*command: str | Path) -> tuple[float, bytes]:
    """A command's processor time, over all its threads, and what it prints."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    printed = subprocess.run(command, capture_output=True, check=True).stdout
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, printed


def _both(file: Path) -> tuple[float, float]:
    """Our time and SCRAM's, once the two agree to the six digits that it prints."""
    ours, answer = _timed(RPN67, "solve", "system", file, "--json")
    theirs, report = _timed(*SCRAM, file)
    chance = json.loads(answer)["unreliability"]
    expected = next(ElementTree.fromstring(report).iter("sum-of-products")).attrib["probability"]
    if not math.isclose(chance, float(expected), rel_tol=1e-5):
        raise RuntimeError(f"{file.name}: {chance}, but SCRAM gives {expected}")
    return ours, theirs


def _less_start_up(file: Path, smallest: Path) -> tuple[float, float]:
    """Start-up is timed again beside each tree, since it drifts by more than a small tree takes."""
    rounds = [(*_both(file), *_both(smallest)) for _ in range(ROUNDS)]
    ours, theirs, our_start, their_start = map(min, zip(*rounds, strict=True))
    return ours - our_start, theirs - their_start


def measure() -> Iterator[Row]:
    files = (
        sorted(Path(os.environ["FAULT_TREES"]).glob("*.xml")) if "FAULT_TREES" in os.environ else []
    )
    if not files or not shutil.which("scram"):
        print("  not measured: set FAULT_TREES to a folder of trees, and install scram")
        return
    times = {}
    with tempfile.TemporaryDirectory() as folder:
        smallest = Path(folder, "smallest.xml")
        smallest.write_text(SMALLEST)
        for file in files:
            try:
                times[file] = _less_start_up(file, smallest)
            except subprocess.CalledProcessError as error:
                print(f"  {file.name} is refused by {Path(error.cmd[0]).name}, and left out")
    if not times:
        return
    ours, theirs = map(sum, zip(*times.values(), strict=True))
    detail = f"{ours:.2f} s against {theirs:.2f} s"
    yield Row(f"{len(times)} trees, from file to answer", ours / theirs, MOST_RATIO, detail)
    slowest = max(times, key=times.__getitem__)
    longest = times[slowest][0]
    detail = f"{longest:.1f} s, {run(RPN67, 'solve', 'system', str(slowest)):.0f} MB"
    yield Row(f"the slowest, over {MOST_SECONDS} s", longest / MOST_SECONDS, 1, detail)
