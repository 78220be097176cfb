"""`make bench`: each figure is a ratio to a baseline timed in the same run."""

import sys

from benchmarks import commands, notebook, programs, scale, system, tabu, trees, workbook

PARTS = {
    "programs": programs,
    "commands": commands,
    "notebook": notebook,
    "scale": scale,
    "workbook": workbook,
    "system": system,
    "tabu": tabu,
    "trees": trees,
}


def main(names: list[str]) -> int:
    missed = 0
    for name in names or PARTS:
        print(f"\n{PARTS[name].__doc__}")
        for row in PARTS[name].measure():
            print(f"  {row}", flush=True)
            missed += not row.holds
    print(f"\n{missed} targets missed.")
    return int(missed > 0)


sys.exit(main(sys.argv[1:]))
