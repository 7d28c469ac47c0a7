"""`scripts/conformance moves` passes right results, and names the fault of each wrong one."""
import json
import os
import re
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent
REAL = Path(os.environ["REFSYNTH_BUILD"]) / "bin/refsynth"

PROGRAM = {
    "module-info.java": "module shop { exports a; }",
    "a/Item.java": "package a; public class Item { public static int LIMIT = 1; int size; "
                   "public static int twice(int[] all) { return 2 * all.length; } "
                   "public static class Tag {} }",
    "a/Base.java": "package a; public class Base { void hook() {} public static int LIMIT; }",
    "a/Sub.java": "package a; public class Sub extends Base { void hook() {} }",
    "b/Cart.java": "package b; import a.Item; /** Of {@link Item#LIMIT}. */ public class Cart { "
                   "Item item; int most = Item.LIMIT; Runnable r = new Thread() { int n; }; }",
    "b/Till.java": "package b; class Till { a.Item item; }",
    "c/Own.java": "package c; import a.*; class Own { Item item; }",
    "c/Rack.java": "package c; public class Rack { class Tag {} a.Base base; }",
    "c/Shelf.java": "package c; import a.Item; class Shelf extends Rack { Item.Tag tag; }",
}


def changed(name, *pairs, files=PROGRAM):
    text = files[name]
    for old, new in zip(pairs[::2], pairs[1::2]):
        assert old in text
        text = text.replace(old, new)
    return {name: text}


def moved(name, package):
    text = re.sub(r"package \w+", f"package {package}", PROGRAM[name])
    return {name: None, f"{package}/{Path(name).name}": text}


ITEM = ["--symbol", "a.Item", "--to", "d"]
ITEM_MOVED = {**moved("a/Item.java", "d"), **changed("b/Cart.java", "a.Item", "d.Item"),
              **changed("b/Till.java", "a.Item", "d.Item"),
              **changed("c/Own.java", "a.*", "d.Item"),
              **changed("c/Shelf.java", "a.Item", "d.Item")}
LIMIT = ["--symbol", "a.Item#LIMIT", "--to", "a.Sub"]
LIMIT_MOVED = {**changed("a/Item.java", "public static int LIMIT = 1;", ""),
               **changed("a/Sub.java", "{ void", "{ public static int LIMIT = 1; void"),
               **changed("b/Cart.java", "Item.LIMIT", "Sub.LIMIT", "Item#", "Sub#",
                         "import", "import a.Sub; import")}
PACKAGE = ["--symbol", "a", "--to", "d"]
PACKAGE_RENAMED = {**ITEM_MOVED, **moved("a/Base.java", "d"), **moved("a/Sub.java", "d"),
                   **changed("c/Rack.java", "a.Base", "d.Base"),
                   "module-info.java": "module shop { exports d; }"}


def but(result, name, *pairs):
    return {**result, **changed(name, *pairs, files=result)}


@pytest.fixture
def judge(tmp_path):
    project = tmp_path / "project"
    for name, text in PROGRAM.items():
        (project / "src" / name).parent.mkdir(parents=True, exist_ok=True)
        (project / "src" / name).write_text(text)
    (project / "refsynth.json").write_text(
        json.dumps({"version": 1, "modules": [{"name": "shop", "sources": ["src"]}]}))

    def run(*arguments, result=None, fault=None):
        fault = "write_result" if result is not None else fault
        files = {f"src/{name}": text for name, text in (result or {}).items()}
        done = subprocess.run(
            [HERE.parents[1] / "scripts/conformance", "moves", *arguments, ".",
             "--refsynth", HERE / "stand_in.py" if fault else REAL],
            cwd=project, env={**os.environ, "FAULT": fault or "", "RESULT": json.dumps(files)},
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        assert all((project / "src" / name).read_text() == text for name, text in PROGRAM.items())
        return done.returncode, " ".join(done.stdout.split())
    return run


@pytest.mark.parametrize("words, result, row", [
    (ITEM, ITEM_MOVED, "class moves 1 0 0"),
    (LIMIT, LIMIT_MOVED, "member moves 1 0 0"),
    (PACKAGE, PACKAGE_RENAMED, "package renames 1 0 0"),
    ([*ITEM, "--widen"], but(ITEM_MOVED, "d/Item.java", "int size", "public int size"),
     "class moves 1 0 0"),
    # An import would not get past the `Tag` that `Shelf` inherits.
    (["--symbol", "a.Item.Tag", "--to", "d"],
     {**changed("a/Item.java", "public static class Tag {}", ""),
      **changed("c/Shelf.java", "import a.Item;", "", "Item.Tag", "d.Tag"),
      "d/Tag.java": "package d; public class Tag {}"}, "class moves 1 0 0"),
])
def test_right_results_pass(judge, words, result, row):
    code, output = judge(*words, result=result)
    assert code == 0 and row in output, output


@pytest.mark.parametrize("words, result, finding", [
    (ITEM, moved("a/Item.java", "d"), "the result does not compile: src/b/Cart.java:1"),
    (ITEM, {}, "in the wrong place: missing: d.Item"),
    (ITEM, {**ITEM_MOVED, "d/Item.java": None, "a/Item.java": ITEM_MOVED["d/Item.java"]},
     "src/a/Item.java is not in its package's folder"),
    (LIMIT, but(LIMIT_MOVED, "b/Cart.java", "Sub.LIMIT", "a.Base.LIMIT"),
     "means something else: src/b/Cart.java:1:112: expected a.Sub#LIMIT, found a.Base#LIMIT"),
    (["--symbol", "a.Sub", "--to", "d"],
     but(moved("a/Sub.java", "d"), "d/Sub.java", "public", "import a.Base; public"),
     "missing: d.Sub#hook() overrides a.Base#hook()"),
    (ITEM, but(ITEM_MOVED, "d/Item.java", "int size", "public int size"),
     "widened without --widen"),
    ([*ITEM, "--widen"], but(ITEM_MOVED, "d/Item.java", "int size", "private int size"),
     "expected package-private, found private"),
    (LIMIT, but(LIMIT_MOVED, "b/Cart.java", "Sub#", "Item#"), "a Javadoc link means something"),
    (PACKAGE, {**PACKAGE_RENAMED, "module-info.java": PROGRAM["module-info.java"]},
     "src/module-info.java lacks `exports d`"),
    (ITEM, but(ITEM_MOVED, "c/Own.java", "import d.Item;", "", "{ Item", "{ d.Item"),
     "though an import would not clash: src/c/Own.java:1:25: d.Item"),
    (LIMIT, but(LIMIT_MOVED, "b/Cart.java", "Sub.LIMIT", "a.Sub.LIMIT"), "would not clash"),
    (ITEM, but(ITEM_MOVED, "b/Till.java", "class", "import d.Item; class"),
     "unused, repeated or needless: src/b/Till.java:1:12: import d.Item;"),
])
def test_wrong_results_fail(judge, words, result, finding):
    code, output = judge(*words, result=result)
    assert code == 1 and finding in output, output
    assert re.search(r"cd \. && \S+ (move|rename) --symbol '?" + re.escape(words[1]), output)


@pytest.mark.parametrize("fault, finding", [
    ("write_and_refuse", "it changed files"),
    ("reject", "exit code 2 and 0 refusals"),
    ("refuse", "class moves 0 1 0 member moves 0 1 0 package renames 0 1 0 FAULT: fewer than 1"),
])
def test_faulty_refusals_fail(judge, fault, finding):
    code, output = judge("--count", "3", fault=fault)
    assert code == 1 and finding in output, output


def test_the_real_command_passes(judge):
    code, output = judge("--count", "18")
    assert code == 0, output
    assert re.search(r"class moves [1-6] . 0 member moves [1-6] . 0 package renames [1-6]", output)


def test_moves_are_made_on_top_of_each_other(judge, tmp_path):
    (tmp_path / "project/pom.txt").write_text("kept")
    code, output = judge("--into", tmp_path / "copy", "--apply", "3")
    assert code == 0 and output.count("accepted:") == 3, output
    assert (tmp_path / "copy/pom.txt").read_text() == "kept"
    sources = list((tmp_path / "copy/src").rglob("*.java"))
    assert {file.read_text() for file in sources} != set(PROGRAM.values())
    code, output = judge("--into", tmp_path / "copy")
    assert code == 2 and "needs a new folder" in output
