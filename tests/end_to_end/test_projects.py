"""Which files and modules make the program: refsynth.json, guessed modules, and ignored files."""
import json
import re
import subprocess
from concurrent.futures import ThreadPoolExecutor

import grpc
import pytest

CORE = "core/src/main/java/core/Item.java"
SHOP = "shop/src/main/java/shop/Till.java"
SOURCES = {
    CORE: "package core; public class Item { public int price; private int own; }",
    SHOP: "package shop; class Till { int f(core.Item i) { return i.price; } }",
    "alone/Alone.java": "class Alone {}"}
MODULES = [{"name": "core", "sources": ["core/src/main/java"]},
           {"name": "shop", "sources": ["shop/src/main/java"], "dependencies": ["core"]},
           {"name": "alone", "sources": ["alone"]}]


def describe(project, modules, **more):
    project.write({"refsynth.json": json.dumps({"version": 1, "modules": modules, **more})})


def at(project, file, name):
    text = (project.folder / file).read_bytes()
    return f"{file}:1:{text.index(name.encode()) + 1}"


def rename(project, file, name, to, *words, **options):
    """Gives the names of the files that changed."""
    before = project.files()
    project.run("rename", "--at", at(project, file, name), "--to", to, "--write", *words, **options)
    return {name for name, data in project.files().items() if before.get(name) != data}


def locked_files(project, *words):
    return {found["name"]["file"] for found in project.json("reference", "lock", *words)}


def git_init(project, ignored):
    subprocess.run(["git", "init", "-q"], cwd=project.folder, check=True)
    project.write({".gitignore": ignored})


def twins(main="src", test="src"):
    """Two modules that each have a class app.Config."""
    files = {}
    for name in ("one", "two"):
        files[f"{name}/{main}/app/Config.java"] = "package app; class Config { int size; }"
        files[f"{name}/{test}/app/Use{name}.java"] = (
            f"package app; class Use{name} {{ int f(Config c) {{ return c.size; }} }}")
    return files


def test_no_path_means_the_current_folder_and_a_file_counts_once(project):
    project.write({"a/A.java": "class A {}", "B.java": "class B extends A {}"})
    (project.folder / "Link.java").symlink_to("B.java")
    assert b"0 errors in 2 files" in project.run("check").stderr
    assert b"in 2 files" in project.run("check", ".", "a", "./B.java", "Link.java").stderr


@pytest.mark.parametrize("glob, left", [
    ("gen", "AC"), ("B.java", "AC"), ("src/gen/", "AC"), ("**/gen/**", "AC"), ("**/src/A.*", "BC"),
    ("./src/*.java", "C"), ("[BC].java", "A"), ("ge", "ABC")])
def test_exclude(project, glob, left):
    project.write({f"{path}.java": f"class {path[-1]} {{ String s; }}"
                   for path in ("src/A", "src/gen/B", "C")})
    assert {name[-6] for name in locked_files(project, "--exclude", glob)} == set(left)
    assert "src/gen/B.java" in locked_files(project, "--exclude", glob, ".", "src/gen/B.java")


@pytest.mark.parametrize("others, is_java", [
    (["tools/release.py"], True), (["a.py", "b.py", "pom.xml"], True),
    (["a.py", "b.py"], False), (["a.lm"], False)])
def test_scripts_do_not_make_java_ambiguous(project, others, is_java):
    project.write({"A.java": "class A {}", **dict.fromkeys(others, "")})
    assert (b"--spec" not in project.run("check", code=0 if is_java else 2).stderr) == is_java


def test_a_clear_majority_decides_the_spec(project):
    project.write({"x.py": "", **{f"{i}.lm": f"var x{i} = 1" for i in range(10)}})
    assert b"in 10 files" in project.run("check").stderr


@pytest.mark.parametrize("text, cause", [
    ("{", "line 1"), ("[]", "object"), ("[" * 100000, "nested"), ('{"modules": []}', "version"),
    ('{"version": 2, "new": 1}', "newer"), ('{"version": 1}', '"modules"'),
    ('{"version": 1, "version": 1}', "twice"), ('{"version": 1, "relase": 8}', '"relase"'),
    ('{"version": 1, "release": "8"}', '"release"'),
    ([{"name": "a", "source": []}], 'module "a": unknown key "source"'),
    ([{"sources": []}], '"name"'), ([{"name": "a", "sources": "."}], '"sources" must be a list'),
    ([{"name": "a", "sources": ["."], "dependencies": ["b"]}], '"b", which is no module'),
    ([{"name": "a", "sources": ["."]}] * 2, "two modules"),
    ([{"name": "a", "sources": ["src"], "generated": ["gen"]}], "among the sources")],
    ids=lambda value: str(value)[:30])
def test_a_faulty_project_file_is_explained(project, text, cause):
    project.write({"A.java": "class A {}", "refsynth.json": str(text)})
    if isinstance(text, list):
        describe(project, text)
    errors = project.run("check", code=2).stderr.decode()
    assert cause in errors and "refsynth.json" in errors


def test_paths_of_two_projects_are_not_mixed(project):
    for name in "ab":
        project.write({f"{name}/A.java": "class A {}", f"{name}/refsynth.json": "{}"})
    assert b"two projects" in project.run("check", "a", "b", code=2).stderr


def test_dependencies_are_transitive_and_one_way(project):
    project.write({"a/A.java": "class A {}", "b/B.java": "class B {}",
                   "c/C.java": "class C { A a; }"})
    describe(project, [{"name": "a", "sources": ["a"]},
                       {"name": "b", "sources": ["b/"], "dependencies": ["a"]},
                       {"name": "c", "sources": ["c/C.java"], "dependencies": ["b"]}])
    assert b"0 errors in 1 file" in project.run("check", "c").stderr
    project.write({"a/A.java": "class A { C c; }"})
    assert [found["at"]["file"] for found in project.json("diagnostic", "check", code=1)] == [
        "a/A.java"]


def test_files_outside_the_paths_are_read_but_never_edited(project):
    project.write(SOURCES)
    describe(project, MODULES)
    assert rename(project, CORE, "price", "cost", "core", code=1) == set()
    assert rename(project, SHOP, "price", "cost", "shop", code=1) == set()
    assert rename(project, CORE, "own", "mine", "core") == {CORE}
    assert rename(project, CORE, "price", "cost") == {CORE, SHOP}
    before = project.files()
    project.run("lock", "--write", "shop")
    assert {name for name, data in project.files().items() if data != before[name]} == {SHOP}
    project.run("unlock", "--write", "shop")
    assert project.files() == before


def test_only_the_modules_that_matter_are_read(project):
    project.write(SOURCES)
    describe(project, [{**module, "classpath": [module["name"] + ".jar"]} for module in MODULES])
    for words, expected in ((["check", "core"], ["core"]), (["check", "shop"], ["core", "shop"]),
                            (["lock", "core"], ["core", "shop"]),
                            (["check", "-cp", "flag.jar"], ["flag"])):
        warnings = project.run(*words).stderr.decode()
        assert sorted(set(re.findall(r"(\w+)\.jar", warnings))) == expected


def test_unlocking_a_part_of_what_was_locked_says_so(project):
    project.write(SOURCES)
    describe(project, MODULES)
    project.run("lock", "--write")
    assert b"same paths" in project.run("unlock", "shop", code=2).stderr


def test_strays_and_generated_files_are_edited_only_when_named(project):
    stray, made = "core/src/main/templates/T.java", "core/out/M.java"
    project.write({**SOURCES, stray: "class T { core.Item item; }", made: "class M { int size; }"})
    describe(project, [{**MODULES[0], "generated": ["core/out"]}, *MODULES[1:]])
    assert stray in project.run("check").stderr.decode()
    assert rename(project, CORE, "Item", "Ware", code=1) == set()
    assert rename(project, made, "size", "length", code=1) == set()
    assert rename(project, made, "size", "length", ".", "core/out") == {made}
    assert stray in rename(project, CORE, "Item", "Ware", ".", stray)


def test_the_encoding_is_kept_through_diffs_markers_and_places(project):
    # The second byte of the first character is a backslash.
    text = 'class A { String s = "表"; int 数; int f() { return 数; } }\n'
    project.write({"A.java": text.encode("shift_jis")})
    describe(project, [{"name": "a", "sources": ["."]}], encoding="Shift_JIS")
    words = ["rename", "--at", f"A.java:1:{text.index('数') + 1}", "--to", "値"]
    assert [edit["text"] for edit in project.json("edit", *words)] == ["値", "値"]
    describe(project, [{"name": "a", "sources": ["."]}], encoding="Big5")
    project.run("lock", "--write", "--encoding", "Shift_JIS")
    marked = project.files()["A.java"].decode("shift_jis")
    project.write({"A.java": marked.replace("数[[@", "値[[@").encode("shift_jis")})
    project.run("unlock", "--write", "--encoding", "Shift_JIS")
    assert project.files()["A.java"].decode("shift_jis") == text.replace("数", "値")


def test_the_release_comes_from_the_file_or_the_flag(project):
    project.write({"A.java": 'class A { boolean b = "".isBlank(); }'})
    describe(project, [{"name": "a", "sources": ["."]}], release=8)
    project.run("check", code=1)
    project.run("check", "--release", "11")


@pytest.mark.parametrize("build_file", [None, "pom.xml", "build.gradle.kts"])
@pytest.mark.parametrize("test", ["src/main/java", "src/test/java"])
def test_a_class_in_two_roots_is_renamed_in_each(project, build_file, test):
    project.write(twins("src/main/java", test))
    if build_file:
        project.write({f"one/{build_file}": "", f"two/{build_file}": ""})
    assert project.run("check").stderr.count(b"refsynth init") == (1 if build_file else 0)
    for name in ("one", "two"):
        config = f"{name}/src/main/java/app/Config.java"
        use = f"{name}/{test}/app/Use{name}.java"
        assert rename(project, config, "size", name) == {config, use}


def test_modules_are_guessed_in_marked_text_too(project):
    project.write(twins())
    project.run("lock", "--write")
    config = "two/src/app/Config.java"
    project.write({config: project.files()[config].replace(b"size[[@", b"number[[@")})
    project.run("unlock", "--write")
    assert project.files() == {name: text.replace("size", "number").encode() if "two/" in name
                               else text.encode() for name, text in twins().items()}


def test_a_guessed_module_sees_what_it_mentions_but_main_sees_no_test(project):
    project.write({**SOURCES, "core/pom.xml": "", "shop/pom.xml": "",
                   "core/src/main/java/Twice.java": "class Twice {}",
                   "shop/src/main/java/Twice.java": "class Twice {}",
                   "shop/src/test/java/shop/Probe.java": "package shop; class Probe { Till t; }"})
    assert rename(project, CORE, "price", "cost") == {CORE, SHOP}
    project.write({SHOP: "package shop; class Till { Probe p; }"})
    assert [found["at"]["file"] for found in project.json("diagnostic", "check", code=1)] == [SHOP]


def test_ignored_files_are_a_library(project):
    git_init(project, "out/\n*.log\n*.lm\n")
    project.write({
        "src/a/Version.java": "package a; class Version { int major; Made made; }",
        "out/a/Version.java": "package a; class Version { int major; }",
        "out/a/Made.java": 'package a; class Made { int size; String s = "[[@d1]]"; }',
        "out/b/a/Made.java": "package a; class Made {}", "out/Torn.java": "class {",
        "build.log": "major", "notes.txt": "major", "x.lm": ""})
    assert b"0 errors in 1 file" in project.run("check").stderr
    notes = project.run("rename", "--at", "src/a/Version.java:1:32", "--to", "first").stderr
    assert b"notes.txt" in notes and b"build.log" not in notes
    assert rename(project, "out/a/Made.java", "size", "length", code=1) == set()
    before = project.files()
    project.run("lock", "--write")
    assert {name for name, data in project.files().items() if data != before[name]} == {
        "src/a/Version.java"}
    project.run("unlock", "--write")
    assert project.files() == before


@pytest.mark.parametrize("ignored", ["out/", "out/*", "Made.java"])
@pytest.mark.parametrize("path", ["out", "out/Made.java"])
def test_what_is_named_is_edited_though_ignored(project, ignored, path):
    git_init(project, ignored)
    project.write({"A.java": "class A {}", "out/Made.java": "class Made { int size; }"})
    assert rename(project, "out/Made.java", "size", "length", ".", path) == {"out/Made.java"}


def test_git_runs_no_monitor_and_may_be_absent(project, monkeypatch):
    git_init(project, "out/")
    subprocess.run(["git", "config", "core.fsmonitor", "touch ran"], cwd=project.folder, check=True)
    project.write({"A.java": "class A {}", "out/B.java": "class B {}"})
    assert b"in 1 file" in project.run("check").stderr
    assert "ran" not in project.files()
    monkeypatch.setenv("JAVA_HOME", subprocess.check_output(
        'dirname "$(dirname "$(realpath "$(command -v javac)")")"', shell=True, text=True).strip())
    monkeypatch.setenv("PATH", str(project.folder))
    assert b"in 2 files" in project.run("check").stderr


def test_a_file_that_does_not_parse_blocks_only_what_it_spells(project):
    project.write({"A.java": "class A { int size, count; }", "Torn.java": "class Torn { count"})
    assert b"Torn.java:1:" in project.run("check", code=1).stderr
    warning, = project.json("diagnostic", "rename", "--at", "A.java:1:15", "--to", "length")
    assert (warning["severity"], warning["at"]["file"]) == ("warning", "Torn.java")
    assert rename(project, "A.java", "count", "total", code=2) == set()
    assert rename(project, "A.java", "size", "length", "A.java", "Torn.java", code=2) == set()


def test_lombok_config_applies_from_the_outermost_to_the_nearest(project):
    project.write({
        "lombok.config": "lombok.accessors.prefix += m",
        "p/lombok.config": "config.stopBubbling = true\nlombok.accessors.fluent = false",
        "p/q/lombok.config": "lombok.accessors.fluent = true",
        "p/A.java": "class A { @lombok.Getter int mSize; int f(B b) { return getMSize(); } }",
        "p/q/B.java": "class B { @lombok.Getter int count; int f() { return count(); } }"})
    assert rename(project, "p/A.java", "mSize", "width") == {"p/A.java"}
    assert rename(project, "p/q/B.java", "count", "total") == {"p/q/B.java"}
    assert b"getWidth()" in project.files()["p/A.java"]
    assert b"total()" in project.files()["p/q/B.java"]


def test_check_sums_up_what_is_missing(project):
    imports = "".join(f"import gone.far.C{i};\n" for i in range(6))
    project.write({"A.java": imports + "import lost.D;\nclass A { int i = nothing(); }"})
    lines = project.run("check", code=1).stderr.decode().splitlines()
    summary, = [line for line in lines if "gone" in line]
    assert summary.startswith("A.java:1:") and "6 errors" in summary
    assert "init" in summary and "--classpath" in summary
    assert any("nothing" in line for line in lines)
    assert len(project.json("diagnostic", "check", code=1)) == 8
    assert [(found["package"], found["errors"], found["at"]["line"])
            for found in project.json("missing", "check", code=1)] == [
        ("gone.far", 6, 1), ("lost", 1, 7)]


def test_trust_missing_lists_what_it_trusted(project):
    project.write({"A.java": "import gone.Base; class A { int size; "
                             "class B extends Base { int f() { return size; } } }"})
    words = ["rename", "--at", at(project, "A.java", "size"), "--to", "length"]
    project.run(*words, code=1)
    assert re.search(rb"gone: .*Base", project.run(*words, "--trust-missing").stderr)
    trusted, = project.json("trusted", *words, "--trust-missing")
    assert trusted["package"] == "gone" and trusted["name"].endswith("Base")


def test_a_server_is_sent_the_modules(project, server):
    project.write(twins())
    assert rename(project, "two/src/app/Config.java", "size", "number", "--server", server) == {
        "two/src/app/Config.java", "two/src/app/Usetwo.java"}


def field(number, content):
    """A short field of a protobuf message."""
    return bytes([number << 3 | 2, len(content)]) + content


SECOND_FILE = b"\x08\x01"


@pytest.mark.parametrize("change", [field(1, field(1, SECOND_FILE) + field(2, b"x")),
                                    field(2, SECOND_FILE + field(2, b"out/c.lm"))],
                         ids=["edit", "move"])
def test_an_answer_that_changes_a_read_only_file_is_faulty(project, tmp_path_factory, change):
    git_init(project, "out/")
    project.write({"a.lm": "var x = 1", "out/b.lm": "var y = x"})
    faulty = grpc.server(ThreadPoolExecutor(1), [grpc.method_handlers_generic_handler(
        "refsynth.v1.RefsynthService", {
            "ListSpecs": grpc.unary_unary_rpc_method_handler(
                lambda *_: field(1, field(1, b"lm") + field(3, b".lm"))),
            "Rename": grpc.unary_stream_rpc_method_handler(lambda *_: iter([field(2, change)]))})])
    address = f"unix:{tmp_path_factory.mktemp('faulty')}/socket"
    faulty.add_insecure_port(address)
    faulty.start()
    before = project.files()
    try:
        done = project.run("rename", "--at", "a.lm:1:5", "--to", "z", "--write",
                           "--server", address, code=3)
    finally:
        faulty.stop(None)
    assert b"read-only" in done.stderr and project.files() == before
