"""Mixed calls from 32 clients, a fifth cancelled and a tenth malformed.

REFSYNTH_SOAK_CALLS sets their number; the full form has 10000.
"""
import os
import random
import statistics
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import grpc
import pytest
import refsynth
from refsynth.v1 import service_pb2 as api

from harness import (ENDLESS, FOREVER, PATIENCE, RECIPE, SERVING, SMALL, erased, health,
                     lm_modules, own_connection, start_call, wait_for)

CALLS = int(os.environ.get("REFSYNTH_SOAK_CALLS", 1500))
CLIENTS = 32
MIB = 1 << 20


def request(method, spec, files, **fields):
    message = getattr(api, f"{method}Request")(spec=spec, program=refsynth.make_program(files),
                                               **fields)
    return method, message.SerializeToString()


def rename(spec, text, old, new):
    files = {"program": text}
    return request("Rename", spec, files,
                   renamings=[refsynth.renaming(files, "program", text.index(old), new)])


def good_calls():
    yield "ListSpecs", b""
    for size in (1, 5, 40, 200):
        text = lm_modules(size)
        hole, locks = erased(text.decode() + "mod Last { var !x = 1 mod I { var x = ? } }")
        yield request("Check", "lm", {"a": text + b"var bad = missing"})
        yield request("Lock", "lm", {"a": text})
        yield request("Synthesize", "lm", hole, locks=locks)
        yield request("Unlock", "lm", hole, locks=locks)
        yield request("Synthesize", "fgj", ENDLESS[0], locks=ENDLESS[1], max_candidates=size)
        yield rename("lm", text, b"x", "y")
        yield rename("lm", text, b"y", "z")
        yield rename("chocopy", b"x: int = 1\n" + b"print(x + 1)\n" * size, b"x", "y")
        methods = b"".join(b"String m%d() { return String.valueOf(x); }\n" % index
                           for index in range(size))
        yield rename("java", b"class A { int x; A(int y) { x = y; }" + methods + b"}", b"x", "y")
        yield from newer_calls(methods)


def newer_calls(methods):
    before = {"p/A.java": b"package p; public class A { int x;" + methods + b"}",
              "p/B.java": b"package p; class B { A a; }"}
    after = {**before, "p/A.java": before["p/A.java"].replace(b"{ return", b"{ int x = 0; return")}
    subject = api.Subject(symbol="p.A")
    yield request("Guard", "java", after, earlier=[refsynth.make_program(before)])
    yield request("Move", "java", before, subject=subject, destination="q")
    yield request("FindReferences", "java", before, subject=subject)
    yield request("Migrate", "java", before, recipe=RECIPE)


def malformed_calls():
    code = grpc.StatusCode
    nowhere = refsynth.Reference(name=refsynth.Span(start=44, end=45),
                                 target=refsynth.Target(name=refsynth.Span(start=0, end=3)))
    yield ("Check", b"\xff\xfe\xfd"), code.INVALID_ARGUMENT
    yield ("Lock", request("Lock", "lm", SMALL)[1][:-5]), code.INVALID_ARGUMENT
    yield request("Check", "cobol", SMALL), code.NOT_FOUND
    yield request("Lock", "lm", {"a": b"var = }"}), code.INVALID_ARGUMENT
    yield request("Check", "lm", {"a.aterm": b"Program(["}), code.INVALID_ARGUMENT
    yield request("Check", "lm", {"a.aterm": b"Program(1)"}), code.INVALID_ARGUMENT
    yield request("Unlock", "lm", SMALL, locks=[nowhere]), code.INVALID_ARGUMENT
    yield request("Check", "lm", {"a": b"var x = " + b"(" * 10_000}), code.RESOURCE_EXHAUSTED
    yield (request("Check", "loop", FOREVER, limits=api.Limits(max_steps=20_000)),
           code.RESOURCE_EXHAUSTED)


def answer(channel, call):
    """All that must be equal on every run, however it was split into parts."""
    whole = getattr(api, f"{call[0]}Response")()
    for part in start_call(channel, *call, timeout=PATIENCE):
        whole.MergeFrom(part)
    for field in ("progress", "summary"):
        if hasattr(whole, field):
            whole.ClearField(field)
    return whole


class Soak:
    def __init__(self, server, quiet_server):
        self.server = server
        with own_connection(quiet_server.address) as channel:
            self.good = [(call, answer(channel, call)) for call in good_calls()]
        assert all(expected.ByteSize() > 0 for _, expected in self.good)
        self.malformed = list(malformed_calls())
        self.long = [request("Synthesize", "fgj", ENDLESS[0], locks=ENDLESS[1]),
                     request("Check", "loop", FOREVER),
                     request("Lock", "lm", {"a": lm_modules(3000)})]
        self.numbers = iter(range(CALLS))
        self.started = 0
        self.over = threading.Event()
        self.health_seconds = []
        self.memory = [[], [], [], []]

    def run_client(self, _):
        with own_connection(self.server.address) as channel:
            for number in self.numbers:
                self.started = number
                self.run_call(channel, number)

    def run_call(self, channel, number):
        chance = random.Random(number)
        if number % 10 < 2:
            call = start_call(channel, *chance.choice(self.long))
            # Some are cancelled on their way, some in the queue and some while they run.
            time.sleep(chance.choice((0, 0.01, 0.1, 0.3)) * chance.random())
            assert call.cancel() or call.code() == grpc.StatusCode.OK
        elif number % 10 == 2:
            call, code = chance.choice(self.malformed)
            with pytest.raises(grpc.RpcError) as failed:
                answer(channel, call)
            assert failed.value.code() == code
        else:
            call, expected = chance.choice(self.good)
            assert answer(channel, call) == expected

    def watch(self):
        with own_connection(self.server.address) as channel:
            while not self.over.wait(0.05):
                start = time.monotonic()
                assert health(channel, timeout=10) == SERVING
                self.health_seconds.append(time.monotonic() - start)
                resident = self.server.metric("process_resident_memory_bytes")
                self.memory[4 * self.started // CALLS].append(resident)


def test_soak(serve):
    server = serve("--workers", 2)
    soak = Soak(server, serve("--workers", 1))
    start = time.monotonic()
    with ThreadPoolExecutor(CLIENTS + 1) as threads:
        watcher = threads.submit(soak.watch)
        try:
            list(threads.map(soak.run_client, range(CLIENTS)))
        finally:
            soak.over.set()
        watcher.result()
    seconds = time.monotonic() - start

    wait_for(lambda: server.metric("refsynth_open_calls") == 0
             and server.metric("refsynth_busy_workers") == 0)
    assert server.metric("refsynth_calls_total", 'status="INTERNAL"') == 0
    assert server.metric("refsynth_cancellations_total") > CALLS / 10
    memory = [statistics.median(quarter) / MIB for quarter in soak.memory]
    stops = [call["stop_seconds"] for call in server.log("call") if "stop_seconds" in call]
    print(f"{CALLS} calls in {seconds:.1f} s; resident MiB by quarter: "
          f"{', '.join(f'{size:.0f}' for size in memory)}; {len(soak.health_seconds)} health "
          f"checks, the slowest {1000 * max(soak.health_seconds):.0f} ms; {len(stops)} running "
          f"jobs stopped, median {1000 * statistics.median(stops):.1f} ms, slowest "
          f"{1000 * max(stops):.0f} ms")
    assert memory[3] < 1.2 * memory[1] + 16
    server.process.terminate()
    assert server.process.wait(PATIENCE) == 0
