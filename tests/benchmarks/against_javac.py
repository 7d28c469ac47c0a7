"""Java work, side by side with javac."""
import re
import statistics
import subprocess
import zipfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from measuring import BIN, REFSYNTH, Command, Row, at_most, run, server, side_by_side

JDK_SOURCES = Path("/usr/lib/jvm/openjdk-17/lib/src.zip")
# An inherited field that many scanners use, beside locals and parameters of the new name.
FIELD_FILE = "java.xml/com/sun/org/apache/xerces/internal/impl/XMLScanner.java"
FIELD, NEW_FIELD_NAME = "fEntityScanner", "name"

SMALL_FILE = """\
import java.util.ArrayList;
import java.util.List;

public class Basket {
  private final List<String> items = new ArrayList<>();
  private int limit;

  Basket(int size) {
    limit = size;
  }

  boolean add(String item) {
    if (items.size() >= limit) {
      return false;
    }
    return items.add(item.trim());
  }

  @Override
  public String toString() {
    return String.join(", ", items) + " of " + limit;
  }
}
"""


def place_of(pattern: str, text: str) -> str:
    match = re.search(pattern, text)
    if match is None:
        raise SystemExit(f"the sources have no {pattern}")
    before = text[:match.start(1)].split("\n")
    return f"{len(before)}:{len(before[-1]) + 1}"


def require_repairs(command: Command, folder: Path) -> int:
    """A rename without captures would measure too little."""
    diff = subprocess.check_output(command, cwd=folder, stderr=subprocess.DEVNULL).splitlines()
    added, removed = (sum(line.count(b"this.") for line in diff if line.startswith(sign))
                      for sign in (b"+", b"-"))
    if added <= removed:
        raise SystemExit("the rename repaired nothing")
    return added - removed


def large_project(folder: Path) -> Iterator[Row]:
    with zipfile.ZipFile(JDK_SOURCES) as sources:
        names = [name for name in sources.namelist() if name.startswith("java.xml/")]
        sources.extractall(folder, names)
    (folder / "files").write_text("\n".join(name for name in names if name.endswith(".java")))
    javac = ["javac", "-proc:none", "-nowarn", "-XDshould-stop.ifNoError=ATTR",
             "-XDshould-stop.ifError=ATTR", "--patch-module", "java.xml=java.xml", "-d", "classes",
             "@files"]
    place = place_of(rf"XMLEntityScanner ({FIELD})\b", (folder / FIELD_FILE).read_text())
    rename: Command = [REFSYNTH, "rename", "--at", f"{FIELD_FILE}:{place}", "--to", NEW_FIELD_NAME,
                       "java.xml"]
    repairs = require_repairs(rename, folder)
    peer, lock, check, renamed = side_by_side(
        [javac, [REFSYNTH, "lock", "--json", "java.xml"], [REFSYNTH, "check", "java.xml"], rename],
        folder, 3)
    yield at_most("`lock --json` on `java.xml`, against javac: time", lock.seconds / peer.seconds,
                  0.5, f"{lock.seconds:.2f} s, {peer.seconds:.2f} s")
    yield at_most("The same: peak memory", lock.megabytes / peer.megabytes, 2,
                  f"{lock.megabytes:.0f} MB, {peer.megabytes:.0f} MB")
    yield at_most(f"A rename with {repairs} captures in `java.xml`, against `check`",
                  renamed.seconds / check.seconds, 2,
                  f"{renamed.seconds:.2f} s, {check.seconds:.2f} s")


def small_file(folder: Path) -> Iterator[Row]:
    (folder / "Basket.java").write_text(SMALL_FILE)
    cold: Command = [REFSYNTH, "rename", "--at", "Basket.java:" + place_of("(limit)", SMALL_FILE),
                     "--to", "size", "Basket.java"]
    require_repairs(cold, folder)
    with server(2) as socket:
        warm: Command = [*cold, "--server", f"unix:{socket}"]
        run(warm, folder)
        peer, *costs = side_by_side([["javac", "-d", "classes", "Basket.java"], warm, cold],
                                    folder, 15)
    for way, cost, limit in zip(("warm server", "cold command"), costs, (0.02, 0.5)):
        yield at_most(f"A rename in one small file, {way}, against javac",
                      cost.seconds / peer.seconds, limit,
                      f"{cost.seconds * 1000:.1f} ms, {peer.seconds * 1000:.0f} ms")


def throughput(folder: Path) -> Iterator[Row]:
    (folder / "Basket.java").write_text(SMALL_FILE)

    def load(socket: Path) -> list[float]:
        command: Command = [BIN / "small_requests", socket, "Basket.java",
                            str(SMALL_FILE.index("limit")), "size", "1"]
        return [float(word) for word in subprocess.check_output(command, cwd=folder).split()]

    # Two servers that share nothing show how much the machine's second core can give at all.
    with server(1) as one, server(1) as other, server(2) as two, ThreadPoolExecutor() as pool:
        rounds = [(load(one), load(two), sum(each[0] for each in pool.map(load, (one, other))))
                  for _ in range(15)]
    ratio = statistics.median(double[0] / single[0] for single, double, _ in rounds)
    ceiling = statistics.median(apart / single[0] for single, _, apart in rounds)

    def summary(runs: list[list[float]]) -> str:
        rate, p50, p99 = (statistics.median(column) for column in zip(*runs))
        return f"{rate:.0f} a second, p50 {p50 * 1000:.1f} ms, p99 {p99 * 1000:.1f} ms"

    yield Row("Small renames, two workers against one",
              f"{ratio:.3g} x ({summary([double for _, double, _ in rounds])}; "
              f"{summary([single for single, _, _ in rounds])}; two servers {ceiling:.3g} x)",
              "at least 1.6 x", ratio >= 1.6)
