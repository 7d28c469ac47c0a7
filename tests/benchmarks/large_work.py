"""Whole Java projects, side by side with javac."""
import json
import os
import shutil
import statistics
import subprocess
import time
import zipfile
from collections.abc import Iterator
from pathlib import Path

import javac
from measuring import REFSYNTH, Command, Cost, Row, at_most, run, server, side_by_side

JDK_SOURCES = Path("/usr/lib/jvm/openjdk-17/lib/src.zip")
# An inherited field that many scanners use, beside locals and parameters of the new name.
SCANNER = "com.sun.org.apache.xerces.internal.impl.XMLScanner"
RENAME: Command = [REFSYNTH, "rename", "--symbol", f"{SCANNER}#fEntityScanner", "--to", "name",
                   "java.xml"]
EDITED_FILE = Path("java.xml", *SCANNER.split(".")).with_suffix(".java")
SYNTHESIS_LIMIT = 40


def extract(module: str, folder: Path) -> list[str]:
    """Gives javac's arguments for the module."""
    with zipfile.ZipFile(JDK_SOURCES) as sources:
        names = [name for name in sources.namelist() if name.startswith(f"{module}/")]
        sources.extractall(folder, names)
    (folder / "files").write_text("\n".join(name for name in names if name.endswith(".java")))
    return ["--patch-module", f"{module}={module}", "@files"]


def require_repairs(command: Command, folder: Path) -> int:
    """A rename without captures would measure too little."""
    diff = subprocess.check_output(command, cwd=folder, stderr=subprocess.DEVNULL).splitlines()
    added, removed = (sum(line.count(b"this.") for line in diff if line.startswith(sign))
                      for sign in (b"+", b"-"))
    if added <= removed:
        raise SystemExit("the rename repaired nothing")
    return added - removed


def add_method(path: Path, number: int) -> None:
    """A harmless edit of one file."""
    head, _, tail = path.read_text().rpartition("}")
    path.write_text(f"{head}    boolean isReady{number}() {{ return fEntityScanner != null; }}\n"
                    f"}}{tail}")


def against(work: str, ours: Cost, peer: Cost, limit: float) -> Row:
    return at_most(work, ours.seconds / peer.seconds, limit,
                   f"{ours.seconds:.2f} s, {peer.seconds:.2f} s")


def memory_against(ours: Cost, peer: Cost, limit: float) -> Row:
    return at_most("The same: peak memory", ours.megabytes / peer.megabytes, limit,
                   f"{ours.megabytes:.0f} MB, {peer.megabytes:.0f} MB")


def java_xml(folder: Path) -> Iterator[Row]:
    arguments = extract("java.xml", folder)
    shutil.copytree(folder / "java.xml", folder / "before")
    add_method(folder / EDITED_FILE, 0)
    repairs = require_repairs(RENAME, folder)
    guard: Command = [REFSYNTH, "guard", "--before", "before", "java.xml"]
    peer, lock, renamed, guarded = side_by_side(
        [javac.cold(*arguments), [REFSYNTH, "lock", "--json", "java.xml"], RENAME, guard],
        folder, 3)
    yield against("`lock --json` on `java.xml`, against javac", lock, peer, 0.33)
    yield memory_against(lock, peer, 2)
    yield against(f"A rename with {repairs} captures in `java.xml`, cold", renamed, peer, 0.15)
    yield against("`guard` after an edit of one file, cold", guarded, peer, 0.15)
    warm_peer = javac.warm_seconds(folder, 6, *arguments)
    for name, command in (("rename", RENAME), ("`guard`", guard)):
        seconds, sent = on_warm_server(command, folder)
        size = (folder / EDITED_FILE).stat().st_size
        yield at_most(f"That {name} on a warm server, against a warm JVM", seconds / warm_peer,
                      0.06, f"{seconds:.2f} s, {warm_peer:.2f} s; {sent // 1000} kB sent for an "
                      f"edited file of {size // 1000} kB")


def on_warm_server(command: Command, folder: Path) -> tuple[float, int]:
    """The median seconds and bytes sent, with one file changed since the last call."""
    with server(2) as running:
        warm: Command = [*command, "--server", running.address]
        run(warm, folder)
        seconds, sent = [], []
        for _ in range(3):
            add_method(folder / EDITED_FILE, time.monotonic_ns())
            earlier = len(running.calls())
            seconds.append(run(warm, folder).seconds)
            time.sleep(0.1)  # A call is logged after its end.
            sent.append(sum(call["request_bytes"] for call in running.calls()[earlier:]))
    return statistics.median(seconds), statistics.median_low(sent)


def whole_project(project: Path | None, folder: Path) -> Iterator[Row]:
    if project is None:
        yield Row("`lock --json` on a project, against javac", "needs --large-project", "", None)
        return
    modules = json.loads((project / "refsynth.json").read_text())["modules"]
    sources = [path.resolve() for module in modules for root in module["sources"]
               for path in (project / root).rglob("*.java") if path.name != "module-info.java"]
    (folder / "files").write_text("\n".join(f'"{path}"' for path in sources))
    jars = dict.fromkeys(jar for module in modules for jar in module.get("classpath", []))
    peer, lock = side_by_side([javac.cold("-cp", os.pathsep.join(jars), "@files"),
                               ["env", "-C", project.resolve(), REFSYNTH, "lock", "--json"]],
                              folder, 1)
    yield against(f"`lock --json` on {project.resolve().name}, against javac", lock, peer, 0.5)
    yield memory_against(lock, peer, 1)


def synthesis(folder: Path) -> Iterator[Row]:
    """Every reference of `java.logging` is locked, and gets the default number of candidates."""
    extract("java.logging", folder)
    shutil.copytree(folder / "java.logging", folder / "marked")
    run([REFSYNTH, "lock", "--write", "marked"], folder)
    check, = side_by_side([[REFSYNTH, "check", "java.logging"]], folder, 5)
    work = "`synthesize` on all of `java.logging`, against `check`"
    patience = 20 * SYNTHESIS_LIMIT * check.seconds
    try:
        whole = run([REFSYNTH, "synthesize", "--json", f"--timeout={patience:.0f}", "marked"],
                    folder)
    except SystemExit as failure:
        reason = str(failure).splitlines()[0].rpartition("error: ")[2]
        yield Row(work, f"failed: {reason}", f"at most {SYNTHESIS_LIMIT} x", False)
    else:
        yield against(work, whole, check, SYNTHESIS_LIMIT)
    first = run([REFSYNTH, "synthesize", "--json", "--max-candidates=1", "marked"], folder)
    yield against("The same with `--max-candidates 1`", first, check, SYNTHESIS_LIMIT)
