"""scripts/conformance edits tells apart stand-ins whose `unlock` has a known fault."""
import os
import re
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
REAL = Path(os.environ["REFSYNTH_BUILD"]) / "bin/refsynth"


def run(fault, *command):
    done = subprocess.run(
        [*map(str, command), "--binary", HERE / "stand_in.py"], text=True, timeout=600,
        env={**os.environ, "REAL": str(REAL), "FAULT": fault},
        stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    return done.returncode, done.stdout


def edits(fault, *arguments):
    return run(fault, ROOT / "scripts/conformance", "edits", *arguments)


def shares(output):
    header, total = re.findall(r"^(?:edit|all) +\w+ +(.*)", output, re.M)
    return dict(zip(header.split(), (float(cell[:-1]) for cell in total.split())))


@pytest.fixture(scope="module")
def stripped():
    return edits("strip_markers", "--count", 119)


def test_stripping_markers_is_wrong(stripped):
    code, output = stripped
    assert code == 1
    assert shares(output)["kept"] > 0 and shares(output)["wrong"] > 0
    assert shares(output)["repaired"] == shares(output)["refused"] == 0
    assert "prints something else" in output and "cant.resolve" in output


def test_a_seed_gives_its_case_alone_and_shrinks_to_a_failing_file_test(stripped, tmp_path):
    line, seed = re.findall(r"^(Seed (\d+), .*prints something else.*)", stripped[1], re.M)[-1]
    code, output = edits("strip_markers", "--seed", seed, "--count", 1, "--failures", tmp_path)
    assert code == 1 and output.startswith(line)
    [case] = tmp_path.iterdir()
    assert case.read_text().count("log.Log.see(") <= 3
    code, output = run("strip_markers", ROOT / "tests/files/run.py", case)
    assert code == 1 and "but after the change it prints" in output


def test_refusals_pass_and_are_needless_where_stripping_is_right(stripped):
    code, output = edits("refuse_unlock", "--count", 119, "--needless")
    assert code == 0
    assert shares(output)["refused"] == 100
    assert shares(output)["needless"] == shares(stripped[1])["kept"]


@pytest.mark.parametrize("fault, symptom", [
    ("refuse_but_write", "a refusal changed files"), ("crash_in_unlock", "exit 137")])
def test_unclean_ends_fail(fault, symptom):
    code, output = edits(fault, "--count", 1)
    assert code == 1
    assert shares(output)["failed"] == 100 and symptom in output


def test_a_guard_that_finds_nothing_misses_too_much():
    code, output = edits("guard_nothing", "--guard", "--count", 20)
    assert code == 1 and shares(output)["missed"] > 0


@pytest.mark.parametrize("fault, code, summary", [
    ("guard_nothing", 0, "1 commits: 0 with findings"), ("cry_wolf", 1, "1 with findings"),
    ("crash_in_guard", 1, "1 failed")])
def test_history_counts_findings_and_crashes(tmp_path, fault, code, summary):
    git = ["git", "-C", tmp_path, "-c", "user.name=test", "-c", "user.email=test@localhost"]
    for text in "class A {}", "class A { int x; }":
        (tmp_path / "A.java").write_text(text)
        for words in ["init", "-q"], ["add", "."], ["commit", "-qm", "Change"]:
            subprocess.run([*git, *words], check=True)
    actual, output = run(fault, ROOT / "scripts/conformance", "history", tmp_path)
    assert actual == code and summary in output
