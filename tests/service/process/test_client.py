"""The Python package, as it is installed."""
import itertools
import socket
import subprocess
import threading
from pathlib import Path

import grpc
import pytest
import refsynth
from refsynth.v1 import service_pb2 as api

from harness import (ENDLESS, FOREVER, PATIENCE, REFSYNTH, SMALL, failure, own_connection,
                     start_forever, wait_for)

RENAMED = b"mod A { var y = 1 mod B { var y = 2 var z = A.y + y } }"


def edit(file, start, end, replacement):
    return api.Edit(span=refsynth.Span(file=file, start=start, end=end), replacement=replacement)


def test_the_package_is_typed():
    package = Path(refsynth.__file__).parent
    assert (package / "py.typed").exists() and (package / "v1/service_pb2.pyi").exists()


def test_rename_repairs_or_refuses(serve):
    with serve().client() as client:
        phases = []
        outcome = client.rename("lm", SMALL, [refsynth.renaming(SMALL, "a.lm", 12, "y")],
                                on_progress=lambda progress: phases.append(progress.phase))
        assert refsynth.apply(SMALL, outcome) == {"a.lm": RENAMED}
        assert phases
        with pytest.raises(refsynth.Refused) as refused:
            client.rename("lm", SMALL, [refsynth.renaming(SMALL, "a.lm", 12, "mod")])
        assert refused.value.refusals[0].reason == api.REFUSAL_REASON_ILLEGAL_NAME


def test_lock_edit_unlock(serve):
    with serve().client() as client:
        locks = list(client.lock("lm", SMALL))
        edited = {"a.lm": SMALL["a.lm"].replace(b"var x", b"var y")}
        assert refsynth.apply(edited, client.unlock("lm", edited, locks)) == {"a.lm": RENAMED}


def test_complete_locks_keep_a_constructor_and_guard_main(serve):
    text = (b'class A { A(Object o) {} A(Number n) {} Object a = new A("a"); '
            b'public static void main(String[] args) {} String name = "main"; }')
    with serve().client() as client:
        locks = client.lock_all("java", {"A.java": text})
        # Edits of the same length leave the tokens where they are.
        text = text.replace(b"void main", b"void exec")
        with pytest.raises(refsynth.Refused) as refused:
            client.unlock("java", {"A.java": text}, locks)
        assert refused.value.refusals[0].reason == api.REFUSAL_REASON_LOOKED_UP
        edited = {"A.java": text.replace(b"Number", b"String")}
        number = text.index(b"Number")
        locks.uses.remove(next(use for use in locks.uses if use.token.start == number))
        outcome = client.unlock("java", edited, locks, allow_looked_up=True)
        assert b'new A((Object) "a")' in refsynth.apply(edited, outcome)["A.java"]
        assert list(outcome.old_names) == ["main"]
        assert [note.span.start for note in outcome.notes] == [text.rindex(b"main")]


def test_check_gives_diagnostics_and_the_graph(serve, monkeypatch):
    monkeypatch.setenv("REFSYNTH_SERVER", serve().address)
    with refsynth.Client() as client:
        answer = client.check("lm", {"a.lm": b"var x = y"}, scope_graph=True)
    assert not answer.well_typed and answer.diagnostics[0].span.start == 8
    assert answer.scope_graph_dot.startswith("digraph")


def test_a_class_path_is_sent_in_full_only_to_a_server_that_lacks_it(serve, tmp_path):
    (tmp_path / "Gear.java").write_text("package lib; public class Gear { public int teeth; }")
    subprocess.run(["javac", "-d", "classes", "Gear.java"], cwd=tmp_path, check=True)
    library = subprocess.check_output([REFSYNTH, "api", tmp_path / "classes"])
    program = refsynth.make_program(
        {"A.java": b"class A { int f(lib.Gear gear) { return gear.teeth; } }"}, [library])
    server = serve()
    with server.client() as client:
        for _ in range(2):
            assert list(client.lock("java", program))[-1].target.symbol == "lib.Gear#teeth"
        damaged = refsynth.make_program({"A.java": b""}, [b"no API"])
        assert failure(client.check, "java", damaged).detail.kind == api.ERROR_KIND_BAD_INPUT
    miss, in_full, by_digest = server.log("call")[:3]
    assert miss["error"] == "ERROR_KIND_API_NOT_CACHED"
    assert in_full["status"] == by_digest["status"] == "OK"
    assert miss["request_bytes"] == by_digest["request_bytes"] != in_full["request_bytes"]


def test_a_timeout_stops_the_job(serve):
    server = serve("--max-steps", 0)
    with server.client() as client:
        client.list_specs()
        error = failure(client.check, "loop", FOREVER, timeout=0.3)
    assert error.code == grpc.StatusCode.DEADLINE_EXCEEDED
    wait_for(lambda: server.metric("refsynth_cancellations_total") == 1)


def test_closing_the_client_ends_its_calls_for_good(serve):
    with serve().client(retry_seconds=PATIENCE) as client:
        stream = client.synthesize("fgj", *ENDLESS)
        next(stream)
    assert failure(lambda: stream).code == grpc.StatusCode.CANCELLED


def test_overload_is_retried(serve):
    server = serve("--max-calls", 1, "--max-steps", 0)
    with own_connection(server.address) as channel, server.client(retry_seconds=PATIENCE) as client:
        blocker = start_forever(channel)
        wait_for(lambda: server.metric("refsynth_busy_workers") == 1)

        def unblock():
            wait_for(lambda: server.metric("refsynth_calls_total", 'status="UNAVAILABLE"') >= 2)
            blocker.cancel()

        helper = threading.Thread(target=unblock)
        helper.start()
        assert client.check("lm", {"a.lm": b" " * 1_000_000}).well_typed
        helper.join()


@pytest.mark.parametrize("form", ["list", "one target"])
def test_calls_take_turns(serve, form):
    servers = [serve(), serve()]
    addresses = [server.address for server in servers]
    with refsynth.Client(addresses if form == "list" else "ipv4:" + ",".join(addresses)) as client:
        wait_for(lambda: client.list_specs()
                 and all(len(server.log("call")) >= 5 for server in servers))


def test_a_stream_goes_on_where_its_replica_died(serve):
    servers = [serve(), serve()]
    with refsynth.Client([server.address for server in servers], timeout=PATIENCE) as client:
        stream = client.synthesize("fgj", *ENDLESS)
        texts = [event.candidate.text for event in itertools.islice(stream, 10)]
        victim, survivor = sorted(servers, key=lambda each: -each.metric("refsynth_open_calls"))
        victim.process.kill()
        while survivor.metric("refsynth_open_calls") == 0:
            texts += [event.candidate.text for event in itertools.islice(stream, 200)]
        stream.close()
        whole = itertools.islice(client.synthesize("fgj", *ENDLESS), len(texts))
        assert texts == [event.candidate.text for event in whole]


def test_write_keeps_modes_and_moves_files(tmp_path):
    for name, data in {"a": b"caf\xe9 x\r\n", "b": b"B", "same": b"S"}.items():
        (tmp_path / f"{name}.lm").write_bytes(data)
    (tmp_path / "a.lm").chmod(0o751)
    (tmp_path / "link.lm").symlink_to("a.lm")
    files = refsynth.read_files(tmp_path, [".lm"])
    outcome = api.Outcome(edits=[edit(0, 5, 6, b"yy")],
                          moves=[api.FileMove(file=0, new_name="b.lm"),
                                 api.FileMove(file=1, new_name="new/c.lm")])
    assert refsynth.write(tmp_path, files, outcome) == ["b.lm", "new/c.lm"]
    assert refsynth.read_files(tmp_path, [""]) == {
        "b.lm": b"caf\xe9 yy\r\n", "new/c.lm": b"B", "same.lm": b"S"}
    assert (tmp_path / "b.lm").stat().st_mode & 0o777 == 0o751


@pytest.mark.parametrize("stale, more", [
    (True, api.Outcome(edits=[edit(1, 0, 1, b"y")])),
    (False, api.Outcome(edits=[edit(1, 0, 9, b"y")])),
    (False, api.Outcome(moves=[api.FileMove(file=1, new_name="notes.txt")])),
    (False, api.Outcome(moves=[api.FileMove(file=1, new_name="../b.lm")])),
])
def test_write_changes_nothing_on_a_conflict(tmp_path, stale, more):
    project = tmp_path / "project"
    project.mkdir()
    for name in ("a.lm", "b.lm", "notes.txt"):
        (project / name).write_bytes(b"x")
    files = refsynth.read_files(project, [".lm"])
    if stale:
        (project / "b.lm").write_bytes(b"z")
    before = refsynth.read_files(tmp_path, [""])
    outcome = api.Outcome(edits=[edit(0, 0, 1, b"y"), *more.edits], moves=more.moves)
    with pytest.raises(refsynth.FileConflict):
        refsynth.write(project, files, outcome)
    assert refsynth.read_files(tmp_path, [""]) == before


def test_modules_read_only_files_and_missing_classes(serve):
    files = {"a/A.java": b"class A { int size; }", "b/B.java": b"class B {}",
             "c/C.java": b"import gone.G; class C extends A { G g; int f() { return size; } }",
             "d/A.java": "class A { int 数; }".encode("shift_jis")}
    modules = [refsynth.Module("a", ["a/A.java"]), refsynth.Module("b", ["b/B.java"], ["a"]),
               refsynth.Module("c", ["c/C.java"], ["b"]), refsynth.Module("d", ["d/A.java"])]
    renaming = refsynth.renaming(files, "a/A.java", 14, "length")

    def program(**options):
        return refsynth.make_program(files, modules=modules, encoding="Shift_JIS", **options)

    with serve().client() as client:
        assert {missing.package for missing in client.check("java", program()).missing} == {"gone"}
        outcome = client.rename("java", program(trust_missing=True), [renaming])
        assert [edit.span.file for edit in outcome.edits] == [0, 2]
        assert [missing.package for missing in outcome.trusted] == ["gone"]
        with pytest.raises(refsynth.Refused):
            client.rename("java", program(read_only=["c/C.java"]), [renaming])
    with pytest.raises(ValueError, match="no file named nowhere"):
        program(optional=["nowhere"])
    with pytest.raises(ValueError, match="d/A.java is in 0 modules"):
        refsynth.make_program(files, modules=modules[:3])


def test_a_proxy_gets_no_call_to_this_machine(serve, monkeypatch):
    server = serve()
    with socket.create_server(("127.0.0.1", 0)) as proxy:
        for name in "http_proxy", "https_proxy", "grpc_proxy":
            monkeypatch.setenv(name, f"http://127.0.0.1:{proxy.getsockname()[1]}")
        for name in "no_proxy", "no_grpc_proxy":
            monkeypatch.delenv(name, raising=False)
        with server.client(timeout=20) as client:
            assert client.list_specs()


def test_an_offset_in_characters_is_caught_by_the_expected_name(serve):
    text = "class A { /* 数量 */ int a,b,c,d; }"
    files = {"A.java": text.encode()}
    with serve().client() as client:
        wrong = refsynth.renaming(files, "A.java", text.index("d;"), "e", old_name="d")
        assert "is `b`, not `d`" in failure(client.rename, "java", files, [wrong]).message
        wrong.at.start = files["A.java"].index(b"d;")
        assert b"c,e;" in refsynth.apply(files, client.rename("java", files, [wrong]))["A.java"]


def test_files_with_backslashes_move(serve):
    files = {"src\\shop\\Order.java": b"package shop; public class Order { static class Line {} }"}
    with serve().client() as client:
        renaming = refsynth.Renaming(symbol="shop.Order", new_name="Sale")
        renamed = client.rename("java", files, [renaming])
        assert list(refsynth.apply(files, renamed)) == ["src\\shop\\Sale.java"]
        moved = client.move("java", files, "shop.Order", "sales.model")
        assert list(refsynth.apply(files, moved)) == ["src\\sales\\model\\Order.java"]
        lifted = client.move("java", files, "shop.Order.Line", "shop")
        assert "src\\shop\\Line.java" in refsynth.apply(files, lifted)


def test_unlock_takes_the_references_of_lock_as_they_are(serve):
    before = b"class A extends Gone { int x; int f(int y) { return gone() + x; } }"
    with serve().client() as client:
        locks = list(client.lock("java", {"A.java": before}))
        assert not all(lock.HasField("target") for lock in locks)
        after = {"A.java": before.replace(b"int y", b"int x")}
        assert b"this.x" in refsynth.apply(after, client.unlock("java", after, locks))["A.java"]


def test_guard_finds_and_repairs(serve):
    before = {"A.java": b"class A { int x; int f() { return x; } }", "B.java": b"class B {}"}
    after = {**before, "A.java": before["A.java"].replace(b"return", b"int x = 1; return")}
    with serve().client() as client:
        answer = client.guard("java", after, before)
    assert [finding.kind for finding in answer.findings] == [api.FINDING_KIND_CAPTURED]
    assert b"return this.x" in refsynth.apply(after, answer.outcome)["A.java"]
