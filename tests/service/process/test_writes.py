"""A write survives whatever happens to its process, in the command and in the Python client."""
import itertools
import os
import shutil
import signal
import struct
import subprocess
import sys
import warnings

import pytest
import refsynth
from refsynth.v1 import service_pb2 as api

from harness import PATIENCE, REFSYNTH

OLD = {"shop/tax/Rate.java": b"package shop.tax;\npublic class Rate {}\n",
       "shop/Till.java": b"package shop;\nimport shop.tax.Rate;\nclass Till { Rate rate; }\n"}
NEW = {"money/Rate.java": b"package money;\npublic class Rate {}\n",
       "shop/Till.java": b"package shop;\nimport money.Rate;\nclass Till { Rate rate; }\n"}
PYTHON_MOVE = """
import refsynth
files = refsynth.read_files(".", [".java"])
with refsynth.Client() as client:
    outcome = client.move("java", files, "shop.tax.Rate", "money", add_imports=True)
    refsynth.write(".", files, outcome)
"""
WRITERS = {"command": [REFSYNTH, "move", "--symbol", "shop.tax.Rate", "--to", "money", "--write"],
           "python": [sys.executable, "-c", PYTHON_MOVE]}
each_writer = pytest.mark.parametrize("writer", WRITERS)


@pytest.fixture
def folder(tmp_path, serve, monkeypatch):
    monkeypatch.setenv("REFSYNTH_SERVER", serve().address)
    return fill(tmp_path / "project")


def fill(folder):
    shutil.rmtree(folder, ignore_errors=True)
    for name, data in OLD.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
    return folder


def contents(folder):
    """An empty folder counts too."""
    return {str(path.relative_to(folder)): path.read_bytes() if path.is_file() else None
            for path in folder.rglob("*") if path.is_file() or not any(path.iterdir())}


def run(command, folder, step=None):
    killer = {"LD_PRELOAD": os.environ["KILLER"], "KILL_AT_STEP": str(step)} if step else {}
    return subprocess.run(command, cwd=folder, env={**os.environ, **killer}, capture_output=True,
                          text=True, timeout=PATIENCE)


def settle(reader, folder):
    if reader == "command":
        return run([REFSYNTH, "check"], folder).stderr
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        refsynth.read_files(folder, [".java"])
    return " ".join(str(warning.message) for warning in caught)


def kill_halfway(folder):
    for step in itertools.count(1):
        assert run(WRITERS["command"], fill(folder), step).returncode == -signal.SIGKILL
        if contents(folder).get("shop/Till.java") == NEW["shop/Till.java"]:
            return


@each_writer
def test_a_write_killed_at_each_step_ends_wholly_old_or_new(folder, writer):
    """Each client settles the other's journal too."""
    endings = []
    for step in itertools.count(1):
        done = run(WRITERS[writer], fill(folder), step)
        if done.returncode == 0:
            break
        assert done.returncode == -signal.SIGKILL, done.stderr
        copy = folder.with_name("copy")
        shutil.rmtree(copy, ignore_errors=True)
        shutil.copytree(folder, copy)
        was_whole = contents(folder) in (OLD, NEW)
        for reader, place in ("command", folder), ("python", copy):
            news = settle(reader, place)
            assert contents(place) in (OLD, NEW), step
            assert was_whole or ("undone" if contents(place) == OLD else "finished") in news
        endings.append(contents(folder) == NEW)
    assert contents(folder) == NEW
    assert endings == sorted(endings) and endings.count(False) > 10 and endings.count(True) > 3


def test_a_recovery_that_is_killed_is_recovered_and_the_rerun_writes(folder):
    kill_halfway(folder)
    crashed = folder.with_name("crashed")
    shutil.copytree(folder, crashed)
    for step in itertools.count(1):
        shutil.rmtree(folder)
        shutil.copytree(crashed, folder)
        has_survived = run([REFSYNTH, "check"], folder, step).returncode == 0
        assert "changed 2 files" in run(WRITERS["command"], folder).stderr
        assert contents(folder) == NEW
        if has_survived:
            assert step > 5
            break


def test_an_edit_after_the_crash_is_not_lost(folder):
    kill_halfway(folder)
    (folder / "shop/Till.java").write_bytes(b"class Mine {}")
    before = contents(folder)
    done = run([REFSYNTH, "check", "shop"], folder)
    assert done.returncode == 2 and "has been edited since" in done.stderr
    with pytest.raises(refsynth.FileConflict):
        refsynth.read_files(folder, [".java"])
    assert contents(folder) == before


def test_a_journal_from_elsewhere_cannot_reach_out_of_its_folder(folder):
    (folder.parent / "mine").write_bytes(b"")
    empty = "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855"
    fields = ["refsynth-journal 1", "1", "0", "../mine", "", empty, "", "", "open", ""]
    (folder / ".refsynth-journal").write_text("\0".join(fields))
    assert run([REFSYNTH, "check"], folder).returncode == 2
    with pytest.raises(refsynth.FileConflict):
        refsynth.read_files(folder, [".java"])
    assert (folder.parent / "mine").exists()


def test_of_writers_that_read_the_same_files_one_wins(folder):
    """Each rename is right alone, and together they clash."""
    for _ in range(5):
        for name in "ABC":
            (folder / f"{name}.lm").write_text(f"var {name.lower()} = 1\n")
        writers = [subprocess.Popen([REFSYNTH, "rename", "--spec=lm", f"--at={name}.lm:1:5",
                                     "--to=x", "--write"], cwd=folder, stderr=subprocess.DEVNULL)
                   for name in "ABC"]
        assert sorted(writer.wait(PATIENCE) for writer in writers) == [0, 1, 1]


@each_writer
def test_attributes_stay_and_hard_links_get_a_warning(folder, writer):
    # The owner, the user 4242, the group, the mask and the others.
    entries = [(1, 6, -1), (2, 4, 4242), (4, 4, -1), (16, 4, -1), (32, 0, -1)]
    acl = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)
    attributes = {"user.origin": b"kept", "system.posix_acl_access": acl}
    source = folder / "shop/tax/Rate.java"
    try:
        for name, value in attributes.items():
            os.setxattr(source, name, value)
    except OSError:
        pytest.skip("the file system has no ACLs or extended attributes")
    if os.geteuid() == 0:
        os.chown(source, 4243, 4244)
    before = source.stat()
    os.link(folder / "shop/Till.java", folder.parent / "other")
    done = run(WRITERS[writer], folder)
    assert done.returncode == 0 and "Till.java had other hard links" in done.stderr
    moved = folder / "money/Rate.java"
    assert {name: os.getxattr(moved, name) for name in attributes} == attributes
    assert [getattr(moved.stat(), field) for field in ("st_mode", "st_uid", "st_gid")] == [
        before.st_mode, before.st_uid, before.st_gid]


@each_writer
def test_the_walk_warns_of_links_and_skips_the_files_of_macos(folder, writer):
    (folder.parent / "elsewhere").mkdir()
    (folder / "linked").symlink_to(folder.parent / "elsewhere")
    (folder / "shop/._Till.java").write_bytes(b"\0\5\x16\7 Rate")
    done = run(WRITERS[writer], folder)
    assert done.returncode == 0 and "skipped" in done.stderr and "linked" in done.stderr


def test_python_checks_the_files_that_it_does_not_change(folder):
    files = refsynth.read_files(folder, [".java"])
    edit = api.Edit(span=refsynth.Span(file=0), replacement=b" ")
    (folder / list(files)[1]).write_bytes(b"")
    with pytest.raises(refsynth.FileConflict):
        refsynth.write(folder, files, refsynth.Outcome(edits=[edit]))
