"""Uses all that the Python client of 0.1.0 offered, on the server that the argument names."""
import os
import sys
from pathlib import Path

import grpc

from refsynth import (Client, Diagnostic, Error, FileConflict, Files, Limits, Outcome, Program,
                      Progress, Reference, Refusal, Refused, Renaming, ServiceError, Span, Target,
                      Tls, apply, make_program, read_files, renaming, write)
from refsynth.v1 import program_pb2, service_pb2

SOURCE = b"public class A { int x; int f(int y) { return x + y; } }"
RENAMED = b"public class A { int x; int f(int x) { return this.x + x; } }"
FILES: Files = {"A.java": SOURCE}
FIELD, PARAMETER, USE = SOURCE.index(b"x;"), SOURCE.index(b"y)"), SOURCE.index(b"x +")


def name_at(offset):
    return Span(file=0, start=offset, end=offset + 1)


def raised(kind, call):
    try:
        call()
    except Error as error:
        assert isinstance(error, kind)
        return error
    raise AssertionError(f"no {kind.__name__}")


def check(client):
    [java] = [spec for spec in client.list_specs(timeout=60) if spec.id == "java"]
    assert java.builtin and java.takes_libraries and java.file_endings == [".java"]
    answer = client.check(f"java@{java.digest}", FILES, scope_graph=True,
                          limits=Limits(max_steps=10**8), timeout=60)
    assert answer.well_typed and answer.scope_graph_dot.startswith("digraph")
    [diagnostic] = client.check("lm", {"a.lm": b"var y = x"}).diagnostics
    assert isinstance(diagnostic, Diagnostic) and diagnostic.span == name_at(8)
    assert diagnostic.severity == program_pb2.SEVERITY_ERROR


def lock_and_unlock(client):
    locks = list(client.lock("java", FILES))
    assert Reference(name=name_at(USE), target=Target(name=name_at(FIELD))) in locks
    files, phases = {"A.java": SOURCE.replace(b"int y", b"int x")}, []
    outcome = client.unlock("java", files, locks, on_progress=phases.append)
    assert isinstance(outcome, Outcome) and apply(files, outcome) == {"A.java": RENAMED}
    assert phases and all(isinstance(phase, Progress) for phase in phases)


def use_a_stored_api(client):
    api = Path(__file__).with_name("library.api").read_bytes()
    program = make_program({"U.java": b"class U { lib.Shelf.Row row; }"}, apis=[api])
    assert isinstance(program, Program)
    assert "lib.Shelf.Row" in [lock.target.symbol for lock in client.lock("java", program)]


def synthesize(client):
    lock = Reference(name=Span(start=26, end=27), target=Target(name=name_at(12)))
    events = list(client.synthesize("lm", {"a.lm": b"mod A { var x = 1 var y = x }"}, [lock],
                                    max_candidates=5, max_names=5))
    assert [event.candidate.text for event in events[:-1]] == ["x", "A.x"]
    assert events[-1].lock_end.reason == service_pb2.LOCK_END_REASON_EXHAUSTED


def rename(client):
    Path("src").mkdir()
    Path("src/A.java").write_bytes(SOURCE)
    files = read_files("src", endings=[".java"])
    outcome = client.rename("java", files, [renaming(files, "A.java", PARAMETER, "x"),
                                            Renaming(at=Span(start=13), new_name="B")])
    assert write("src", files, outcome) == ["B.java"]
    assert read_files("src", [".java"]) == {"B.java": RENAMED.replace(b"A", b"B")}
    raised(FileConflict, lambda: apply({}, outcome))


def fail(client):
    keyword = [renaming(FILES, file="A.java", offset=FIELD, new_name="class")]
    [refusal] = raised(Refused, lambda: client.rename("java", FILES, keyword)).refusals
    assert isinstance(refusal, Refusal)
    assert refusal.reason == service_pb2.REFUSAL_REASON_ILLEGAL_NAME
    error = raised(ServiceError, lambda: client.check("missing", FILES))
    assert error.code == grpc.StatusCode.NOT_FOUND and error.message and error.request_id
    assert error.detail.kind == service_pb2.ERROR_KIND_UNKNOWN_SPEC


with Client(sys.argv[1], timeout=120, retry_seconds=5, tls=None, token_file=None) as connection:
    for use in check, lock_and_unlock, use_a_stored_api, synthesize, rename, fail:
        use(connection)

os.environ["REFSYNTH_SERVER"] = sys.argv[1]
connection = Client()
assert connection.list_specs()
connection.close()
assert Tls("ca", "cert", "key") == Tls(ca="ca", cert="cert", key="key")
