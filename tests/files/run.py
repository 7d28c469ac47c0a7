#!/usr/bin/python3 -B
"""Runs file tests: see README.md."""
import argparse
import difflib
import os
import shutil
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

from runner.case_file import BadCase, parse
from runner.commands import Session
from runner.folder import decode, encode
from runner.tools import Javac, Refsynth

HERE = Path(__file__).resolve().parent
BUILD = Path(os.environ.get("REFSYNTH_BUILD", HERE.parents[1] / "build"))
LOMBOK = Path("/usr/share/java/lombok.jar")


def difference(expected: str, actual: str) -> str:
    return "\n".join(difflib.unified_diff(expected.split("\n"), actual.split("\n"), "expected",
                                          "actual", lineterm=""))


def run_case(path: Path, refsynth: Refsynth, javac: Javac, update: bool) -> tuple[str, str]:
    """Gives the verdict, and what the reader needs to know about it."""
    written = decode(path.read_bytes())
    case = None
    try:
        case = parse(written)
        # Without a JDK there is no judge, and no library for refsynth to read either.
        if any(source.name.endswith(".java") for source in case.sources):
            if not shutil.which("javac"):
                return "skipped", "there is no javac"
            if str(LOMBOK) in written and not LOMBOK.exists():
                return "skipped", f"there is no {LOMBOK}"
        with tempfile.TemporaryDirectory() as folder:
            session = Session(case.sources, Path(folder), refsynth, javac)
            for command in case.commands:
                command.expected = session.run(command.line)
            session.finish()
        if session.has_failed != path.name.startswith("fail_"):
            raise BadCase("a command fails, but the case's name does not start with fail_"
                          if session.has_failed else "no command fails, despite the name fail_")
    except BadCase as fault:
        return "failed", f"{fault}\n{difference(written, str(case or written))}"
    if str(case) == written:
        return "passed", ""
    if not update:
        return "failed", difference(written, str(case))
    path.write_bytes(encode(str(case)))
    return "updated", ""


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, default=[HERE], metavar="PATH",
                        help="a case, or a folder of cases; by default all")
    parser.add_argument("--update", action="store_true", help="rewrite the expectations")
    parser.add_argument("--binary", type=Path, default=BUILD / "bin" / "refsynth")
    options = parser.parse_args()
    cases = [case for path in options.paths
             for case in ([path] if path.is_file() else sorted(path.rglob("*.test")))]
    if not cases:
        parser.error("there is no case")

    counts: Counter[str] = Counter()
    with (tempfile.TemporaryDirectory() as scratch,
          closing(Refsynth(options.binary.resolve(), Path(scratch) / "socket")) as refsynth,
          closing(Javac()) as javac,
          ThreadPoolExecutor(int(os.environ.get("REFSYNTH_JOBS", os.cpu_count() or 1))) as pool):
        results = pool.map(lambda case: run_case(case, refsynth, javac, options.update), cases)
        for case, (verdict, details) in zip(cases, results):
            counts[verdict] += 1
            if verdict != "passed":
                sys.stdout.buffer.write(encode(f"{verdict}: {case}\n{details}".rstrip() + "\n"))
        print(", ".join(f"{count} {verdict}" for verdict, count in sorted(counts.items())))
        if refsynth.has_crashed():
            print("The server crashed; the later cases ran without it.")
            return 1
    return 1 if counts["failed"] else 0


if __name__ == "__main__":
    sys.exit(main())
