"""Measures meshvet against its bars and prints a Markdown table. Needs Linux.

Inputs and peers are kept in target/bench. The exit status is 1 if a bar is missed.
"""

import argparse
import sys
from pathlib import Path

from measure import hardware
from rows import GROUPS
from workbench import Workbench, build_release, install_peers


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    option = parser.add_argument
    groups = ", ".join(GROUPS)
    option("--only", nargs="+", choices=GROUPS, metavar="ROWS", help=f"measure these: {groups}")
    option(
        "--skip",
        nargs="+",
        choices=GROUPS,
        default=[],
        metavar="ROWS",
        help="leave these out; tenfold alone needs 12 GB of disk",
    )
    option("--binary", type=Path, help="measure this binary instead of building one")
    option("--before", type=Path, help="an earlier binary to compare the three cubes with")
    option("--side", type=int, default=55, help="the cube has 6 side^3 cells (default: 55)")
    option("--runs", type=int, default=5, help="take the median of so many runs (default: 5)")
    return parser.parse_args()


def main() -> int:
    arguments = parse_arguments()
    binary = (arguments.binary or build_release()).resolve()
    bench = Workbench(binary, install_peers(), arguments.side, arguments.runs, arguments.before)
    chosen = [name for name in arguments.only or GROUPS if name not in arguments.skip]

    print(f"{hardware()}. Meshes of {6 * bench.side**3:,} tetrahedra.")
    print(f"Whole process, every default rule, median of {bench.runs} runs with a warm cache.\n")
    print("| Work | meshvet | Against | Ratio | Bar | Verdict |\n|---|--:|--:|--:|---|---|")
    all_met = True
    for row in (row for name in chosen for row in GROUPS[name](bench)):
        verdict = "" if row.bar == "none" else "met" if row.is_met else "**missed**"
        cells = [row.work, row.measured, row.against, f"{row.ratio:.2f}", row.bar, verdict]
        print(f"| {' | '.join(cells)} |", flush=True)
        all_met &= row.is_met
    return 0 if all_met else 1


if __name__ == "__main__":
    sys.exit(main())
