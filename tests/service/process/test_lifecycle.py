"""Starting, reloading, logging and draining."""
import shutil
import signal
import subprocess

import grpc
import pytest
import refsynth
from refsynth.v1 import service_pb2 as api

from harness import (ENDLESS, NOT_SERVING, PATIENCE, REFSYNTH, ROOT, SERVING, SMALL, failure,
                     health, own_connection, start_call, start_forever, wait_for)


def test_sigterm_reports_not_serving_while_it_still_serves(serve):
    server = serve("--drain-delay-seconds", 1000)
    with own_connection(server.address) as channel, server.client() as client:
        assert health(channel) == SERVING
        server.process.terminate()
        wait_for(lambda: health(channel) == NOT_SERVING)
        assert client.check("lm", SMALL).well_typed
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait(PATIENCE) == 0


def test_a_drain_lets_open_calls_go_on_and_takes_no_new_ones(serve):
    server = serve("--drain-seconds", 1000)
    with server.client() as client, own_connection(server.address) as idle:
        assert health(idle) == SERVING
        stream = client.synthesize("fgj", *ENDLESS)
        next(stream)
        server.process.terminate()
        with pytest.raises(refsynth.ServiceError) as refused:
            wait_for(lambda: not client.check("lm", SMALL).well_typed)
        assert refused.value.code in (grpc.StatusCode.UNAVAILABLE, grpc.StatusCode.CANCELLED)
        assert all(next(stream).candidate.text for _ in range(1000))
        assert server.process.poll() is None
        stream.close()
        assert server.process.wait(PATIENCE) == 0
    assert server.log("stopped")[0]["aborted_calls"] == 0


def test_a_drain_ends_the_calls_that_outlast_it(serve):
    server = serve("--drain-seconds", 0.1, "--max-steps", 0)
    with own_connection(server.address) as channel:
        call = start_forever(channel)
        wait_for(lambda: server.metric("refsynth_busy_workers") == 1)
        server.process.terminate()
        assert call.code() == grpc.StatusCode.UNAVAILABLE
        assert server.process.wait(PATIENCE) == 0
    assert server.log("stopped")[0]["aborted_calls"] == 1


def test_an_old_connection_is_replaced_while_its_stream_goes_on(serve):
    server = serve("--max-connection-seconds", 0.2)
    with server.client(retry_seconds=PATIENCE) as client:
        stream = client.synthesize("fgj", *ENDLESS)
        next(stream)
        wait_for(lambda: client.list_specs()
                 and len({call["peer"] for call in server.log("call")}) >= 3)
        assert all(next(stream).candidate.text for _ in range(1000))
        assert all(call["rpc"] == "ListSpecs" for call in server.log("call"))


def test_an_address_in_use_is_not_taken_over(serve, tmp_path):
    on_port, on_socket = serve(), serve("--listen", f"unix:{tmp_path}/s")
    for flags in (["--listen", on_port.address], ["--listen", on_socket.address],
                  ["--listen", "127.0.0.1:0", "--metrics", on_port.listening["metrics"]],
                  ["--listen", "127.0.0.1:0", "--health-listen", on_port.address]):
        second = subprocess.run([REFSYNTH, "serve", *flags], capture_output=True, text=True,
                                timeout=PATIENCE)
        assert second.returncode == 2 and flags[-2] in second.stderr
    with on_socket.client() as client:
        assert client.list_specs()

    on_socket.process.kill()
    on_socket.process.wait()
    assert serve("--listen", on_socket.address).address == on_socket.address


def test_a_changed_pack_serves_new_calls_while_a_running_job_keeps_the_old(serve, tmp_path):
    pack = tmp_path / "packs/mine"
    shutil.copytree(ROOT / "languages/fgj", pack)
    manifest = (pack / "pack.textproto").read_text().replace('id: "fgj"', 'id: "mine"')
    (pack / "pack.textproto").write_text(manifest + 'front_end: "fgj"\n')
    server = serve("--specs", tmp_path / "packs", "--refresh-seconds", 0.05,
                   "--spec-cache-entries", 1)
    with server.client() as client:
        def digest():
            return next(spec.digest for spec in client.list_specs() if spec.id == "mine")

        before = digest()
        stream = client.synthesize(f"mine@{before}", *ENDLESS)
        next(stream)
        with next(pack.rglob("program.stx")).open("a") as rules:
            rules.write("\nrules broken(\n")
        wait_for(lambda: digest() != before)

        error = failure(client.check, "mine", ENDLESS[0])
        assert error.detail.kind == api.ERROR_KIND_BAD_SPEC and "program.stx:" in error.message
        assert client.check("lm", SMALL).well_typed
        assert all(next(stream).candidate.text for _ in range(3000))


def test_each_call_has_one_log_line_and_bounded_labels(serve):
    server = serve()
    secret = {"confidential.lm": b"var confidential = confidential2 }"}
    with server.client() as client, own_connection(server.address) as channel:
        errors = [failure(client.lock, spec, secret) for spec in ("lm", "confidential")]
        request = api.CheckRequest(spec="lm", program=refsynth.make_program(SMALL))
        for request_id in ("bot-7.42", 'forged", "status": "OK'):
            list(start_call(channel, "Check", request, metadata=[("x-request-id", request_id)]))
        stream = client.synthesize("fgj", *ENDLESS)
        next(stream)
        stream.close()
        wait_for(lambda: server.metric("refsynth_calls_total") == 5)

    calls = {call["request_id"]: call for call in server.log("call")}
    assert len(calls) == 5 and not any("forged" in request_id for request_id in calls)
    assert calls[errors[0].request_id]["error"] == "ERROR_KIND_SYNTAX"
    assert calls[errors[1].request_id]["status"] == "NOT_FOUND"
    assert calls["bot-7.42"].items() >= {"rpc": "Check", "spec": "lm", "status": "OK"}.items()
    assert "confidential" not in server.log_file.read_text() + server.metrics_text()

    assert server.metric("refsynth_calls_total", 'rpc="Check"', 'spec="lm"', 'status="OK"') == 2
    assert server.metric("refsynth_cancellations_total", 'rpc="Synthesize"') == 1
    assert server.metric("refsynth_first_candidate_seconds_count") == 1
    assert server.metric("refsynth_queue_wait_seconds_count") == 5
    assert server.metric("refsynth_cache_lookups_total", 'cache="spec"', 'result="hit"') == 2


def test_reflection_describes_the_service(serve):
    name = b"refsynth.v1.RefsynthService"
    list_services = b"\x3a\x00"
    file_containing_symbol = b"\x22" + bytes([len(name)]) + name
    with own_connection(serve().address) as channel:
        ask = channel.stream_stream(
            "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo")
        services, files = ask(iter([list_services, file_containing_symbol]), timeout=PATIENCE)
    assert name in services and b"SynthesizeRequest" in files
