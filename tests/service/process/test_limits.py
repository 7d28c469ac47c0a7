"""Each limit is refused with the status that docs/operations.md gives, and names its flag."""
import re
import subprocess

import grpc
import pytest
import refsynth
from refsynth.v1 import service_pb2 as api

from harness import (ENDLESS, FOREVER, REFSYNTH, ROOT, SMALL, erased, failure, lm_modules,
                     own_connection, start_call, start_forever, wait_for)

OPERATIONS = (ROOT / "docs/operations.md").read_text()
PROGRAM, LOCKS = erased("var !x = ?")


def assert_refused(error, flag, kind):
    row = next(line for line in OPERATIONS.splitlines() if line.startswith(f"| `{flag}`"))
    assert f"`{error.code.name}`" in row
    assert (error.detail.kind, error.detail.limit) == (kind, flag)
    assert flag in error.message


@pytest.mark.parametrize("flag, value, call", [
    ("--max-request-bytes", 10_000, ("check", "lm", {"a": b" " * 10_000})),
    ("--max-nesting", 20, ("check", "lm", {"a": b"var x = " + b"(" * 30 + b"1" + b")" * 30})),
    ("--max-locks", 2, ("unlock", "lm", PROGRAM, LOCKS * 3)),
    ("--max-locks", 2, ("rename", "lm", SMALL, [refsynth.renaming(SMALL, "a.lm", 12, "w")] * 3)),
    ("--max-steps", 100_000, ("check", "loop", FOREVER)),
    ("--max-seconds", 1, ("check", "loop", FOREVER)),
    ("--max-seconds", 1, ("synthesize", "fgj", *ENDLESS)),
    ("--max-memory-bytes", 4_000_000, ("check", "lm", {"a": lm_modules(20_000)})),
], ids=lambda value: value[0] if isinstance(value, tuple) else None)
def test_a_job_past_a_limit_fails_alone(serve, flag, value, call):
    with serve(flag, value).client() as client:
        error = failure(getattr(client, call[0]), *call[1:])
        if error.detail.kind == api.ERROR_KIND_UNSPECIFIED and call[0] == "synthesize":
            # A reader that is far behind gets the status without its detail.
            assert error.code == grpc.StatusCode.DEADLINE_EXCEEDED and flag in error.message
        else:
            assert_refused(error, flag, api.ERROR_KIND_LIMIT)
        assert client.check("lm", SMALL).well_typed


def test_tiny_nodes_count_as_memory_while_they_are_parsed(serve):
    program = refsynth.Program()
    program.files.add().term.MergeFromString(b"\x0a\x00" * 200_000)
    with serve("--max-memory-bytes", 4_000_000).client() as client:
        assert_refused(failure(client.check, "lm", program), "--max-memory-bytes",
                       api.ERROR_KIND_LIMIT)


@pytest.mark.parametrize("flag, value", [("--max-queue", 1), ("--max-queue-bytes", 60),
                                         ("--max-calls", 2)])
def test_overload_is_refused_at_once_and_passes(serve, flag, value):
    server = serve("--workers", 1, "--max-steps", 0, flag, value)
    with server.client() as client, own_connection(server.address) as channel:
        running = start_forever(channel)
        wait_for(lambda: server.metric("refsynth_busy_workers") == 1)
        waiting = start_forever(channel)
        wait_for(lambda: server.metric("refsynth_queued_jobs") == 1)
        assert_refused(failure(client.check, "lm", SMALL), flag, api.ERROR_KIND_OVERLOADED)

        waiting.cancel()
        wait_for(lambda: server.metric("refsynth_queued_jobs") == 0)
        running.cancel()
        wait_for(lambda: server.metric("refsynth_open_calls") == 0)
        assert client.check("lm", SMALL).well_typed


def test_streams_leave_room_for_other_calls(serve):
    with serve("--max-streams", 1).client() as client:
        stream = client.synthesize("fgj", *ENDLESS)
        next(stream)
        assert_refused(failure(client.synthesize, "lm", PROGRAM, LOCKS), "--max-streams",
                       api.ERROR_KIND_OVERLOADED)
        assert client.check("lm", SMALL).well_typed


@pytest.mark.parametrize("payload", [b"\xff\xff\xff", b"\x0a\x02\xe9m"])
def test_a_request_that_does_not_parse_says_so(serve, payload):
    with own_connection(serve().address) as channel:
        call = start_call(channel, "Check", payload)
        assert call.code() == grpc.StatusCode.INVALID_ARGUMENT
        assert "no valid refsynth.v1.CheckRequest" in call.details()


def test_every_flag_is_documented():
    usage = subprocess.run([REFSYNTH, "serve", "--help"], capture_output=True, text=True).stdout
    flags = re.findall(r"^  (--[a-z-]+)", usage, re.MULTILINE)
    assert len(flags) > 20
    assert [flag for flag in flags if f"`{flag}" not in OPERATIONS] == []
