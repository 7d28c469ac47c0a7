"""Files as people save them: every byte outside the edits is kept."""
import os
import subprocess

import pytest

BEFORE = """public class Größe {
\t// "x[[@d1]]", [[!->d1]] and é are only text.
\tString text = "[[->d1]]"; int maß;
\tint twice(int n) { return maß * n + text.length() + new Größe().maß; }
}"""
AFTER = BEFORE.replace("maß * n", "this.n * n").replace("maß", "n")

FORMS = {
    "utf-8": lambda text: (text + "\n").encode(),
    "bom, no final newline": lambda text: text.encode("utf-8-sig"),
    "crlf": lambda text: (text + "\n").replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "latin-1": lambda text: text.encode("latin-1"),
    "utf-16": lambda text: (text + "\n").replace("\n", "\r\n").encode("utf-16"),
    "utf-16-be without bom": lambda text: text.encode("utf-16-be"),
}
NAME = "my src/Größe.java"


@pytest.fixture(params=FORMS)
def saved(request):
    return FORMS[request.param]


def test_lock_then_unlock_gives_the_same_bytes(project, saved):
    project.write({NAME: saved(BEFORE)})
    project.git_apply(project.run("lock", ".").stdout)
    assert saved("String[[->lib:java.lang.String]]")[4:-4] in project.files()[NAME]
    project.git_apply(project.run("unlock", ".").stdout)
    assert project.files() == {NAME: saved(BEFORE)}


def test_rename_keeps_the_form_and_the_mode(project, saved):
    project.write({NAME: saved(BEFORE)})
    (project.folder / NAME).chmod(0o640)
    project.run("rename", "--at", f"{NAME}:3:32", "--to", "n", "--write", "my src")
    assert project.files() == {NAME: saved(AFTER)}
    assert (project.folder / NAME).stat().st_mode & 0o777 == 0o640


def test_a_public_class_takes_its_file_along(project, saved):
    project.write({NAME: saved(BEFORE)})
    project.git_apply(project.run("rename", "--at", f"{NAME}:1:14", "--to", "Size", ".").stdout)
    assert project.files() == {"my src/Size.java": saved(BEFORE.replace("Größe", "Size"))}
    project.run("rename", "--at", "my src/Size.java:1:14", "--to", "Größe", "--write", ".")
    assert project.files() == {NAME: saved(BEFORE)}


def test_a_file_never_moves_onto_one_outside_the_program(project):
    files = {"A.java": b"public class A {}", "B.java": b"not given"}
    project.write(files)
    [refusal] = project.json("refusal", "rename", "--at", "A.java:1:14", "--to", "B", "--write",
                             "A.java", code=1)
    assert refusal["reason"] == "file_exists"
    assert project.files() == files


def test_a_link_is_not_left_dangling(project):
    project.write({"real/A.java": "public class A {}"})
    (project.folder / "A.java").symlink_to("real/A.java")
    done = project.run("rename", "--at", "A.java:1:14", "--to", "B", "--write", "A.java", code=2)
    assert b"link" in done.stderr
    assert project.files()["A.java"] == b"public class A {}"


def test_a_path_need_not_be_utf8(project):
    name = os.fsdecode(b"caf\xe9/A.java")
    project.write({name: "public class A {}"})
    project.run("rename", "--at", f"{name}:1:14", "--to", "B", "--write", ".")
    assert project.files() == {name.replace("A.", "B."): b"public class B {}"}


def test_a_diff_applies_below_the_top_of_a_work_tree(project):
    subprocess.run(["git", "init", "-q", project.folder.parent], check=True)
    project.write({"a.lm": "var x = 1\n"})
    project.git_apply(project.run("rename", "--at", "a.lm:1:5", "--to", "y", "./a.lm").stdout)
    assert project.files() == {"a.lm": b"var y = 1\n"}


def test_a_class_path_reaches_a_server_by_content_and_then_by_digest(project, server):
    project.write({"Lib.java": "package p; public class Lib { public static int one; }",
                   "Use.java": "class Use { int n = p.Lib.one; }"})
    subprocess.run(["javac", "-d", "classes", "Lib.java"], cwd=project.folder, check=True)
    for _ in range(2):
        references = project.json("reference", "lock", "--server", server, "--classpath", "classes",
                                  "Use.java")
        assert "p.Lib" in [reference.get("external") for reference in references]
    api = project.run("api", "classes").stdout
    assert b"Lib" in api

    # A jar holds the same API, also behind a launch script. An empty one is no fault.
    subprocess.run(["jar", "cf", "lib.jar", "-C", "classes", "."], cwd=project.folder, check=True)
    jar = project.files()["lib.jar"]
    project.write({"app.jar": b"#!/bin/sh\n" + jar, "empty.jar": b"PK\5\6" + bytes(18)})
    assert project.run("api", "lib.jar").stdout == project.run("api", "app.jar").stdout == api
    project.run("check", "--classpath", "./*", "Use.java")
    project.write({"torn.jar": jar[:100]})
    assert b"torn.jar" in project.run("check", "--classpath", "./*", "Use.java").stderr
