"""What one caller's worst requests cost another."""
import itertools
import multiprocessing
import re
import statistics
import sys
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from multiprocessing.queues import SimpleQueue
from pathlib import Path

import grpc

import shapes
from small_work import SMALL_FILE
from measuring import BIN, Row, at_most, server

sys.path.insert(0, str(BIN.parents[1] / "clients" / "python"))
import refsynth  # noqa: E402
from refsynth.v1 import service_pb2 as api  # noqa: E402

SECONDS = 120
BUDGET = 1_000_000_000
SERVICE = "/refsynth.v1.RefsynthService/"
TOKEN = [("authorization", "Bearer hog")]
COSTLY = [(shapes.array, 1_500_000), (shapes.doubling_types, 40), (shapes.generic_arguments, 5000),
          (shapes.plain_arguments, 50_000), (shapes.superclasses, 3000), (shapes.diamonds, 300),
          (shapes.generic_diamonds, 300), (shapes.expansive_generics, 2000),
          (shapes.errors, 300_000), (shapes.subclasses, 10_000)]


def program_of(files: dict[str, str]) -> refsynth.Program:
    return refsynth.make_program({name: text.encode() for name, text in files.items()})


def synthesis_of(spec: str, name: str, marked: str) -> bytes:
    declared, holes = {}, []
    first, *rest = re.split(r"\[\[(@|->)(\w+)\]\]", marked)
    pieces, size = [first], len(first)
    for kind, label, after in zip(rest[::3], rest[1::3], rest[2::3]):
        if kind == "@":
            word = re.split(r"\W", pieces[-1])[-1]
            declared[label] = refsynth.Span(start=size - len(word), end=size)
        else:
            holes.append((refsynth.Span(start=size, end=size), label))
        pieces.append(after)
        size += len(after)
    locks = [refsynth.Reference(name=hole, target=refsynth.Target(name=declared[label]))
             for hole, label in holes]
    program = program_of({name: "".join(pieces)})
    return bytes(api.SynthesizeRequest(spec=spec, program=program, locks=locks).SerializeToString())


def costly_requests() -> list[tuple[str, bytes]]:
    imports = shapes.branching_imports(20_000)["p.lm"]
    requests = [("Synthesize", synthesis_of("lm", "p.lm", imports))]
    for make, size in COSTLY:
        program = program_of(make(size))
        renaming = api.Renaming(symbol="Top#total", new_name="sum")
        requests += [
            ("Check", api.CheckRequest(spec="java", program=program).SerializeToString()),
            ("Rename", api.RenameRequest(spec="java", program=program,
                                         renamings=[renaming]).SerializeToString())]
    return requests


def hog(address: str, started: SimpleQueue[None], results: SimpleQueue[Counter[str]]) -> None:
    """Runs in a process of its own, so that it does not hold the other caller's interpreter."""
    costly = itertools.cycle(costly_requests())
    # One size is over the limit of a request, and several of the other are over the budget.
    oversized = itertools.cycle([bytes(300 << 20), bytes(200 << 20)])
    endless = synthesis_of("fgj", "a.fgj", "class A<> extends Object<> { A<> a[[@a]]; A<> b; "
                           "A() { super(); } <> A<> m() { return [[->a]]; } }")
    statuses: Counter[str] = Counter()
    started.put(None)
    end = time.monotonic() + SECONDS

    def repeat(work: Callable[[grpc.Channel], None]) -> None:
        with grpc.insecure_channel(address, [("grpc.use_local_subchannel_pool", 1)]) as channel:
            while time.monotonic() < end:
                work(channel)

    def send(channel: grpc.Channel, method: str, request: bytes) -> None:
        call = channel.unary_stream(SERVICE + method)(
            request, metadata=TOKEN, timeout=min(30, end - time.monotonic() + 1))
        try:
            for _ in call:
                pass
        except grpc.RpcError:
            time.sleep(0.1)
        statuses[call.code().name] += 1

    def stall(channel: grpc.Channel) -> None:
        """Opens streams that it never reads, and calls whose request never comes."""
        over = threading.Event()
        calls = [channel.unary_stream(SERVICE + "Synthesize")(endless, metadata=TOKEN)
                 for _ in range(300)]
        calls += [channel.stream_stream(SERVICE + "Check")(iter(over.wait, True), metadata=TOKEN)
                  for _ in range(100)]
        time.sleep(max(0, min(40, end - time.monotonic())))
        for call in calls:
            call.cancel()
        over.set()
        statuses["stalled"] += len(calls)

    works: list[Callable[[grpc.Channel], None]] = [
        *[lambda channel: send(channel, *next(costly))] * 12,
        *[lambda channel: send(channel, "Check", next(oversized))] * 3, stall]
    try:
        with ThreadPoolExecutor(len(works)) as pool:
            list(pool.map(repeat, works))
    finally:
        results.put(statuses)


def time_renames(client: refsynth.Client, seconds: float) -> list[float]:
    """The time of each small rename; infinite if it failed."""
    renaming = api.Renaming(symbol="Basket#limit", new_name="size")
    times, end = [], time.monotonic() + seconds
    while (start := time.monotonic()) < end:
        try:
            outcome = client.rename("java", {"Basket.java": SMALL_FILE.encode()}, [renaming])
            times.append(time.monotonic() - start if outcome.edits else float("inf"))
        except refsynth.Error as error:
            print(error, file=sys.stderr)
            times.append(float("inf"))
        time.sleep(0.05)
    return times


def abuse(folder: Path) -> Iterator[Row]:
    (folder / "tokens").write_text("hog\npolite\n")
    (folder / "token").write_text("polite\n")
    flags = [f"--token-file={folder / 'tokens'}", f"--memory-budget-bytes={BUDGET}"]
    processes = multiprocessing.get_context("spawn")
    started, results = processes.SimpleQueue(), processes.SimpleQueue()
    with server(2, *flags) as running, refsynth.Client(
            running.address, token_file=folder / "token", retry_seconds=0, timeout=30) as client:
        idle = statistics.median(time_renames(client, 5))
        other = processes.Process(target=hog, args=(running.address, started, results))
        other.start()
        started.get()
        times = sorted(time_renames(client, SECONDS))
        statuses = results.get()
        other.join()
        peak = running.peak_bytes()
    if other.exitcode:
        raise SystemExit("the abusive caller failed")
    sent = ", ".join(f"{count} {status}" for status, count in statuses.most_common())
    yield at_most("Peak memory under abuse, against a budget of 1 GB", peak / BUDGET, 1,
                  f"the abuser's calls: {sent}")
    failed = times.count(float("inf"))
    yield Row("Another caller's small renames that fail", f"{failed} of {len(times)}", "none",
              not failed)
    p99 = times[len(times) * 99 // 100]
    yield at_most("Their p99, against their median on an idle server", p99 / idle, 20,
                  f"{p99 * 1000:.0f} ms, {idle * 1000:.1f} ms")
