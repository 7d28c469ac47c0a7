"""What one caller sends does not hurt another. scripts/bench measures by how little."""
import hashlib
import signal
import subprocess
import time

import grpc
import pytest
import refsynth
from refsynth.v1 import service_pb2 as api

from harness import (FOREVER, PATIENCE, REFSYNTH, SMALL, erased, failure, lm_modules,
                     own_connection, start_call, wait_for)

HOG = [("authorization", "Bearer hog-secret")]
MIB = 1 << 20


@pytest.fixture
def shared(serve, tmp_path):
    """Starts a server for two callers, and gives it with the polite one's client."""
    (tmp_path / "all").write_text("# caller: hog\nhog-secret\npolite-secret\n")
    (tmp_path / "polite").write_text("polite-secret\n")

    def start(*flags):
        server = serve("--token-file", tmp_path / "all", "--workers", 1, "--max-steps", 0, *flags)
        return server, server.client(token_file=tmp_path / "polite")

    return start


def check(channel, spec, files, metadata=HOG):
    request = api.CheckRequest(spec=spec, program=refsynth.make_program(files))
    return start_call(channel, "Check", request, metadata=metadata)


def array(size):
    return {"A.java": b"class A { int[] a = {" + b"1," * size + b"}; }"}


@pytest.mark.parametrize("flag", ["--max-queue", "--max-calls"])
def test_a_caller_that_fills_the_server_makes_room(shared, flag):
    server, polite = shared(flag, 4)
    with polite, own_connection(server.address) as channel:
        calls = [check(channel, "loop", FOREVER) for _ in range(8)]
        wait_for(lambda: sum(call.done() for call in calls) >= 3)
        assert all(polite.check("lm", SMALL).well_typed for _ in range(5))
        assert not all(call.done() for call in calls)
    wait_for(lambda: server.metric("refsynth_caller_calls_total", 'caller="token-2"') == 5)
    assert server.metric("refsynth_caller_calls_total", 'caller="hog"', "UNAVAILABLE") >= 4
    assert server.metric("refsynth_completed_jobs_total") == 5
    assert server.metric("refsynth_phase_seconds_total", 'phase="bodies"') > 0
    assert {call["caller"] for call in server.log("call")} == {"hog", "token-2"}
    assert "secret" not in server.log_file.read_text() + server.metrics_text()


@pytest.mark.parametrize("spec, files", [
    ("java", array(3_000_000)), ("lm", {"a": lm_modules(100_000)}),
    ("chocopy", {"a": b"x: [int] = None\nx = [" + b"1," * 3_000_000 + b"1]\n"}),
    ("lm", {"a.aterm": b"Program([" + b"[]," * 2_000_000 + b"[]])"})], ids=range(4))
def test_parsing_counts_as_memory_in_every_front_end(serve, spec, files):
    server = serve("--max-memory-bytes", 60 * MIB)
    with server.client() as client:
        assert failure(client.check, spec, files).detail.limit == "--max-memory-bytes"
    assert server.peak_bytes() < 200 * MIB


def test_the_budget_bounds_the_sum_and_arriving_requests(shared):
    server, polite = shared("--memory-budget-bytes", 400 * MIB)
    with polite, own_connection(server.address) as channel:
        large = b"\0" * (150 * MIB)
        calls = [start_call(channel, "Check", large, metadata=HOG) for _ in range(4)]
        calls += [check(channel, "java", array(2_000_000)) for _ in range(6)]
        while not all(call.done() for call in calls):
            assert polite.check("lm", SMALL).well_typed
    assert "--memory-budget-bytes" in {call.get("limit") for call in server.log("call")}
    assert server.peak_bytes() < 400 * MIB


def test_a_request_that_announces_too_many_bytes_is_not_read(serve):
    server = serve("--max-request-bytes", MIB)
    with server.client() as client:
        error = failure(client.check, "lm", {"a": b" " * (20 * MIB)})
    assert error.detail.limit == "--max-request-bytes"
    assert wait_for(lambda: server.log("call"))[0]["request_bytes"] == 0


def test_a_search_that_finds_little_stops_for_a_reader_that_sleeps(serve):
    server = serve()
    fields = " ".join(f"A<> f{index};" for index in range(40))
    body = f"class A<> extends Object<> {{ {fields} A() {{ super(); }} }}"
    files, locks = erased(body + "class B<> extends Object<> { A<> !a; B<> b; B() { super(); } "
                          "<> A<> m() { return ?; } }")
    with server.client() as client:
        stream = client.synthesize("fgj", files, locks)
        next(stream)

        def rests():
            before = server.metric("process_cpu_seconds_total")
            time.sleep(0.5)
            return server.metric("process_cpu_seconds_total") - before < 0.05

        wait_for(rests)
        assert server.metric("refsynth_open_calls") == 1


def test_expansive_generics_take_few_steps(serve):
    source = (b"class A { interface In<T> {} class Box<T> implements In<In<? super Box<Box<T>>>> {}"
              b" void take(In<? super Box<A>> in) {} void take(Object it) {}"
              b" void f(Box<A> box) { take(box); take(box); } }")
    with serve().client() as client:
        assert client.check("java", {"A.java": source}).summary.steps < 100_000


def test_the_command_gives_up_on_a_server_that_has_frozen(serve, tmp_path):
    server = serve("--max-steps", 0)
    (tmp_path / "a.aterm").write_bytes(FOREVER["a.aterm"])
    with subprocess.Popen([REFSYNTH, "check", "--spec=loop", "--server", server.address, tmp_path],
                          stderr=subprocess.PIPE, text=True) as command:
        wait_for(lambda: server.metric("refsynth_busy_workers") == 1)
        server.process.send_signal(signal.SIGSTOP)
        try:
            assert "no answer from the server" in command.communicate(timeout=PATIENCE)[1]
        finally:
            command.kill()
    assert command.returncode == 3


def test_a_caller_sends_only_its_changed_files_and_sees_no_others(shared, tmp_path):
    server, polite = shared()
    for index in range(20):
        (tmp_path / f"{index}.lm").write_bytes(b"mod M%d { }" % index + b" " * 50_000)
    command = [REFSYNTH, "check", "--server", server.address, "--token-file", tmp_path / "polite",
               *tmp_path.glob("*.lm")]
    assert subprocess.run(command, capture_output=True).returncode == 0
    (tmp_path / "7.lm").write_bytes(b"var x = missing")
    assert subprocess.run(command, capture_output=True).returncode == 1
    calls = wait_for(lambda: server.log("call")[5:] and server.log("call"))
    assert [call["request_bytes"] > 10_000 for call in calls if call["rpc"] == "Check"] == [
        False, True, False, False]

    digest = hashlib.sha256(b"var x = missing").hexdigest()
    program = refsynth.Program(files=[{"name": "a.lm", "digest": digest}])
    assert polite.check("lm", program).diagnostics
    with own_connection(server.address) as channel:
        call = start_call(channel, "Check", api.CheckRequest(spec="lm", program=program),
                          metadata=HOG)
        assert call.code() == grpc.StatusCode.FAILED_PRECONDITION
