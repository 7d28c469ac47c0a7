"""`refsynth guard` on git repositories, and its outputs for reviews."""
import json
import os
import shutil
import subprocess

import pytest
import yaml

from conftest import BINARY, ROOT

BASE = "class Base {\n}\n"
SHOP = "class Shop {\n  int id = 1;\n  class Cart extends Base {\n  }\n}\n"
USE = "Base {\n    int owner() { return id; }"

pytestmark = pytest.mark.skipif(not shutil.which("javac"), reason="there is no JDK")


@pytest.fixture
def branches(project):
    """`use` reads the outer `id`; the current branch gives Base an `id`. Each is right."""
    project.write({"Base.java": BASE, "Shop.java": SHOP})
    project.commit()
    project.git("checkout", "-qb", "use")
    project.replace("Shop.java", "Base {", USE)
    project.run("guard")
    project.commit()
    project.git("checkout", "-q", "-")
    project.replace("Base.java", "{", "{\n  int id = 2;")
    project.run("guard")
    project.commit()
    return project


@pytest.fixture
def captured(project):
    project.write({"Base.java": BASE, "Shop.java": SHOP.replace("Base {", USE)})
    project.commit()
    project.replace("Base.java", "{", "{\n  int id = 2;")
    return project


@pytest.fixture
def on_path(monkeypatch):
    monkeypatch.setenv("PATH", f"{BINARY.parent}:{os.environ['PATH']}")


def test_a_merge_of_two_right_branches_is_found_and_repaired(branches):
    branches.git("merge", "-q", "use", "-m", "Merge")
    [finding] = branches.json("finding", "guard", "--base", "HEAD^@", code=1)
    assert (finding["at"]["file"], finding["at"]["line"]) == ("Shop.java", 4)
    assert (finding["meant"]["file"], finding["means"]["file"]) == ("Shop.java", "Base.java")
    assert (finding["edit"]["file"], finding["edit"]["line"]) == ("Base.java", 2)
    branches.run("guard", "--base", "HEAD^1", "HEAD^2", "--write")
    assert b"return Shop.this.id;" in branches.files()["Shop.java"]
    branches.run("guard", "--base", "HEAD^@")


def test_the_hook_stops_the_merge_and_then_the_commit(branches, on_path):
    [hook] = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())
    for stage in hook["stages"]:
        branches.write({f".git/hooks/{stage}": f"#!/bin/sh\nexec {hook['entry']}\n"})
        (branches.folder / ".git/hooks" / stage).chmod(0o755)
    for command in ["merge", "use", "-m", "Merge"], ["commit", "-m", "Merge"]:
        with pytest.raises(subprocess.CalledProcessError):
            branches.git(*command)
    branches.run("guard", "--write")
    branches.commit()


def test_the_action_annotates_a_shallow_checkout_of_a_merge(branches, on_path, tmp_path):
    branches.git("merge", "-q", "use", "-m", "Merge")
    branches.git("clone", "-q", "--depth=1", f"file://{branches.folder}", tmp_path / "checkout")
    [step] = yaml.safe_load((ROOT / "action.yml").read_text())["runs"]["steps"]
    inputs = {name: "" for name in step["env"]} | {"GUARD_SARIF": "$(x) y.sarif"}
    done = subprocess.run(["bash", "-c", step["run"]], cwd=tmp_path / "checkout", text=True,
                          env={**os.environ, **inputs, "GITHUB_ACTION_PATH": str(ROOT)},
                          capture_output=True, check=False)
    assert done.returncode == 1, done.stderr
    assert done.stdout.startswith("::error file=Base.java,line=2,")
    assert json.loads((tmp_path / "checkout/$(x) y.sarif").read_text())["runs"][0]["results"]


def test_it_touches_neither_the_files_nor_git(captured):
    before = captured.files()
    diff = captured.run("guard", code=1).stdout
    assert captured.files() == before
    captured.git_apply(diff)
    captured.run("guard")


def test_it_follows_a_file_that_moves_and_works_from_a_subfolder(captured):
    captured.write({"src/Base.java": captured.files()["Base.java"]})
    captured.git("mv", "Shop.java", "src/Shop.java")
    (captured.folder / "Base.java").unlink()
    assert len(captured.json("finding", "guard", code=1)) == 1
    captured.git("add", "-A")
    captured.replace("src/Base.java", "\n  int id = 2;", "")
    captured.commit()
    captured.replace("src/Base.java", "{", "{ int id;")
    captured.folder /= "src"
    assert [found["at"]["file"] for found in captured.json("finding", "guard", code=1)] == [
        "Shop.java"]


def test_a_servers_answer_is_the_same(captured, server):
    assert (captured.json("finding", "guard", "--server", server, code=1) ==
            captured.json("finding", "guard", code=1))


def test_names_stay_text_in_annotations_and_sarif(project):
    folder = "a,b:c%0A\n::warning [x]{0}"
    project.write({f"{folder}/Base.java": BASE, f"{folder}/Shop.java": SHOP.replace("Base {", USE)})
    project.commit()
    project.replace(f"{folder}/Base.java", "{", "{\n  int id = 2;")
    [line] = project.run("guard", "--format=github", code=1).stdout.decode().splitlines()
    assert line.startswith("::error file=a%2Cb%3Ac%250A%0A%3A%3Awarning [x]{0}/Base.java,line=2,")
    sarif = json.loads(project.run("guard", "--format=sarif", code=1).stdout)
    [result] = sarif["runs"][0]["results"]
    place = result["locations"][0]["physicalLocation"]
    assert place["artifactLocation"]["uri"] == (
        "a%2Cb%3Ac%250A%0A%3A%3Awarning%20%5Bx%5D%7B0%7D/Base.java")
    assert place["region"]["startLine"] == 2
    assert "\\[x\\]{{0}}" in result["message"]["text"]


def test_without_the_class_path_it_says_what_it_cannot_see(project):
    project.write({"A.java": "class A extends lib.Base { int f() { return size; } }\n"})
    project.commit()
    project.replace("A.java", "int f", "int other; int f")
    assert b"could not see" in project.run("guard").stderr


@pytest.mark.parametrize("words, cause", [
    (["--base", "nowhere"], b"no commit 'nowhere'"), (["--base=--output=x"], b"no commit"),
    (["--base", "HEAD..HEAD"], b"is a range"), (["--before", "."], b"very folder")])
def test_a_bad_base_is_named(captured, words, cause):
    assert cause in captured.run("guard", *words, code=2).stderr


def test_a_changed_file_that_does_not_parse_is_an_error(captured):
    captured.replace("Base.java", "}", "")
    assert b"Base.java" in captured.run("guard", code=2).stderr
