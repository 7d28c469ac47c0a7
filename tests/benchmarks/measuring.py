"""Runs commands and servers for the benchmarks, and holds their results."""
import contextlib
import json
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

BIN = Path(__file__).resolve().parents[2] / "build" / "bin"
REFSYNTH = BIN / "refsynth"

Command = Sequence[str | Path]


@dataclass
class Row:
    work: str
    measured: str
    target: str
    holds: bool | None  # None if the row could not be measured here.


@dataclass
class Cost:
    seconds: float
    megabytes: float


def at_most(work: str, ratio: float, limit: float, detail: str) -> Row:
    return Row(work, f"{ratio:.3g} x ({detail})", f"at most {limit:g} x", ratio <= limit)


def run(command: Command, folder: Path) -> Cost:
    """The wall time and peak memory of one process, which must succeed.

    GNU time reads the peak, because a child of this process would start out with ours.
    """
    start = time.perf_counter()
    done = subprocess.run(["/usr/bin/time", "--format=\n%M", *command], cwd=folder, check=False,
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    seconds = time.perf_counter() - start
    if done.returncode:
        raise SystemExit(f"{command[:3]} failed: {done.stderr[:2000].decode(errors='replace')}")
    return Cost(seconds, int(done.stderr.split()[-1]) / 1024)


def side_by_side(commands: Sequence[Command], folder: Path, rounds: int) -> list[Cost]:
    """The median cost of each command. They take turns, so that noise hits them alike."""
    runs = [[run(command, folder) for command in commands] for _ in range(rounds)]
    return [Cost(statistics.median(cost.seconds for cost in costs),
                 statistics.median(cost.megabytes for cost in costs)) for costs in zip(*runs)]


@dataclass
class Server:
    socket: Path
    log: Path
    pid: int

    @property
    def address(self) -> str:
        return f"unix:{self.socket}"

    def peak_bytes(self) -> int:
        """Fails if the server has died."""
        status = Path(f"/proc/{self.pid}/status").read_text()
        return 1024 * int(status.split("VmHWM:")[1].split()[0])

    def calls(self) -> list[dict[str, Any]]:
        lines = map(json.loads, self.log.read_text().split("\n")[:-1])
        return [line for line in lines if line["event"] == "call"]


@contextlib.contextmanager
def server(workers: int, *flags: str) -> Iterator[Server]:
    """Starts a private server."""
    with tempfile.TemporaryDirectory() as folder, Path(folder, "log").open("w") as log:
        socket = Path(folder, "socket")
        command: Command = [REFSYNTH, "serve", "--listen", f"unix:{socket}", f"--workers={workers}",
                            *flags]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=log) as process:
            try:
                for _ in range(500):
                    if socket.exists():
                        break
                    time.sleep(0.02)
                yield Server(socket, Path(log.name), process.pid)
            finally:
                process.kill()
