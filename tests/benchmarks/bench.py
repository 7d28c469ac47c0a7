"""Prints the table of docs/performance.md. scripts/bench builds what it needs and calls it."""
import argparse
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import abuse
import against_openrewrite
import large_work
import recovery
import scaling
import small_work
from measuring import BIN, Row

PARTS = ["large", "project", "synthesis", "recovery", "scaling", "shapes", "small", "throughput",
         "abuse", "recipes", "loops"]


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/bench", description="Measures refsynth.")
    parser.add_argument("--only", action="append", choices=PARTS, help="run just these parts")
    parser.add_argument("--corpora", type=Path, help="a folder with the *-recover.jsonl corpora")
    parser.add_argument("--specs", type=Path, help="a folder with the published packs")
    parser.add_argument("--project", type=Path, help="a folder with a refsynth.json, for recipes")
    parser.add_argument("--large-project", type=Path, help="another such folder, for `lock`")
    parser.add_argument("--plot", type=Path, help="draw the times a lock into this image")
    return parser.parse_args()


def main() -> int:
    args = arguments()
    wanted = args.only or PARTS
    per_lock: dict[str, list[float]] = {}
    parts: dict[str, Callable[[Path], Iterator[Row]]] = {
        "large": large_work.java_xml,
        "project": lambda folder: large_work.whole_project(args.large_project, folder),
        "synthesis": large_work.synthesis,
        "recovery": lambda _: recovery.recovery(args.corpora, args.specs, per_lock),
        "scaling": scaling.growth,
        "shapes": scaling.costly_shapes,
        "small": small_work.small_file,
        "throughput": small_work.throughput,
        "abuse": abuse.abuse,
        "recipes": lambda folder: against_openrewrite.recipes(args.project, folder),
    }
    missed = False
    print("| Work | Measured | Target | Holds |\n|---|---|---|---|")
    for name in (name for name in parts if name in wanted):
        with tempfile.TemporaryDirectory() as folder:
            for row in parts[name](Path(folder)):
                verdict = {True: "yes", False: "NO", None: "not run"}[row.holds]
                print(f"| {row.work} | {row.measured} | {row.target} | {verdict} |", flush=True)
                missed |= row.holds is False
    if args.plot and per_lock:
        recovery.plot(per_lock, args.plot)
    if "loops" in wanted:
        subprocess.run([BIN / "inner_loops"], check=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
