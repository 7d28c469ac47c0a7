"""A rename in one small file: its latency, and how many a server makes."""
import statistics
import subprocess
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import javac
from large_work import require_repairs
from measuring import BIN, REFSYNTH, Command, Row, Server, at_most, run, server, side_by_side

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


def small_file(folder: Path) -> Iterator[Row]:
    (folder / "Basket.java").write_text(SMALL_FILE)
    cold: Command = [REFSYNTH, "rename", "--symbol", "Basket#limit", "--to", "size", "Basket.java"]
    require_repairs(cold, folder)
    with server(2) as running:
        warm: Command = [*cold, "--server", running.address]
        run(warm, folder)
        peer, ours, _ = side_by_side([javac.cold("Basket.java"), cold, warm], folder, 15)
        call = statistics.median(call["seconds"] for call in running.calls()
                                 if call["rpc"] == "Rename")
    yield at_most("A rename in one small file, cold, against javac", ours.seconds / peer.seconds,
                  0.5, f"{ours.seconds * 1000:.0f} ms, {peer.seconds * 1000:.0f} ms")
    warm_peer = javac.warm_seconds(folder, 100, "Basket.java")
    yield at_most("The same call in a warm server, against a warm JVM", call / warm_peer, 1,
                  f"{call * 1000:.1f} ms, {warm_peer * 1000:.1f} ms")


def throughput(folder: Path) -> Iterator[Row]:
    (folder / "Basket.java").write_text(SMALL_FILE)

    def load(running: Server) -> list[float]:
        command: Command = [BIN / "small_requests", running.socket, "Basket.java",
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
