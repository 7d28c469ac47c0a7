"""Prints the table of docs/performance.md. scripts/bench builds what it needs and calls it."""
import argparse
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import against_javac
import against_openrewrite
import recovery
import scaling
from measuring import BIN, Row

PARTS = ["large", "recovery", "scaling", "small", "throughput", "recipes", "loops"]


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/bench", description="Measures refsynth.")
    parser.add_argument("--only", action="append", choices=PARTS, help="run just these parts")
    parser.add_argument("--corpora", type=Path, help="a folder with the *-recover.jsonl corpora")
    parser.add_argument("--specs", type=Path, help="a folder with the published packs")
    parser.add_argument("--project", type=Path, help="a folder with a refsynth.json, for recipes")
    parser.add_argument("--plot", type=Path, help="draw the times a lock into this image")
    return parser.parse_args()


def main() -> int:
    args = arguments()
    wanted = args.only or PARTS
    per_lock: dict[str, list[float]] = {}
    parts: dict[str, Callable[[Path], Iterator[Row]]] = {
        "large": against_javac.large_project,
        "recovery": lambda _: recovery.recovery(args.corpora, args.specs, per_lock),
        "scaling": scaling.growth,
        "small": against_javac.small_file,
        "throughput": against_javac.throughput,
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
