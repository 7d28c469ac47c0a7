"""The example bot against three replicas, of which one is killed and one is drained."""
import json
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import refsynth

from harness import PATIENCE, RECIPE, ROOT, lm_modules, wait_for

PROJECTS = [f"project-{index:03}" for index in range(240)]


def start_bot(folder, servers):
    for index, project in enumerate(PROJECTS):
        (folder / project).mkdir(parents=True)
        # Every tenth project has the new name already, and is refused.
        clash = b"mod Clash { var x = 1 var y = 2 }" if index % 10 == 0 else b""
        (folder / project / "main.lm").write_bytes(lm_modules(20 + index % 30) + clash)
    return subprocess.Popen(
        [sys.executable, ROOT / "clients/python/examples/migration_bot.py", "--spec", "lm",
         "--rename", r"var (x)\b", "y", "--write", "--jobs", "12",
         *[f"--server={server.address}" for server in servers], *PROJECTS],
        cwd=folder, stdout=subprocess.PIPE, text=True)


def finish(bot, folder):
    try:
        lines = bot.communicate(timeout=PATIENCE)[0].splitlines()
    finally:
        bot.kill()
    reports = [json.loads(line) for line in lines]
    assert [report["error"] for report in reports if "error" in report] == []
    return bot.returncode, reports, refsynth.read_files(folder, [""])


def test_no_result_is_lost(serve, tmp_path):
    expected = finish(start_bot(tmp_path / "one", [serve()]), tmp_path / "one")
    exit_code, reports, files = expected
    assert exit_code == 1
    assert [report["result"] for report in reports] == (["refused"] + ["renamed"] * 9) * 24
    assert b"var z = M0.y + y" in files["project-001/main.lm"]

    killed, drained, survivor = replicas = [serve("--workers", 1) for _ in range(3)]
    bot = start_bot(tmp_path / "three", replicas)
    wait_for(lambda: all(len(replica.log("call")) >= 3 for replica in replicas))
    # Pausing the two makes sure that calls are under way on them when they go.
    for replica in (killed, drained):
        replica.process.send_signal(signal.SIGSTOP)
    time.sleep(0.5)
    assert bot.poll() is None
    killed.process.kill()
    drained.process.terminate()
    drained.process.send_signal(signal.SIGCONT)

    assert finish(bot, tmp_path / "three") == expected
    assert drained.process.wait(PATIENCE) == 0
    assert drained.log("stopped")[0]["aborted_calls"] == 0
    assert len(survivor.log("call")) > len(PROJECTS) / 3


def java_answers(client, index):
    before = {"p/A.java": b"package p; public class A { int x; int m%d() { return x; } }" % index,
              "p/B.java": b"package p; class B { A a; }"}
    after = {**before, "p/A.java": before["p/A.java"].replace(b"return", b"int x = 0; return")}
    guarded = client.guard("java", after, before)
    return [client.move("java", before, "p.A", "q"), client.migrate("java", before, RECIPE),
            list(client.references("java", before, "p.A").references), list(guarded.findings),
            guarded.outcome]


def test_moves_recipes_references_and_guards_outlive_their_replicas(serve):
    with serve().client() as client:
        expected = [java_answers(client, index) for index in range(120)]
    killed, drained, _ = replicas = [serve("--workers", 1) for _ in range(3)]
    with (refsynth.Client([replica.address for replica in replicas], timeout=PATIENCE) as client,
          ThreadPoolExecutor(8) as threads):
        answers = threads.map(lambda index: java_answers(client, index), range(120))
        wait_for(lambda: all(len(replica.log("call")) >= 3 for replica in replicas))
        killed.process.kill()
        drained.process.terminate()
        assert list(answers) == expected
    assert all(all(answer) for answer in expected) and len(killed.log("call")) < 160
