"""The Java pack's worked examples, and its class path."""
import os
import re
import subprocess

import pytest

from conftest import BINARY, ROOT

LIBRARY = {
    "lib/gone/Root.java": "package gone; public class Root { public int depth; }",
    "lib/kit/Leaf.java": "package kit; public class Leaf extends gone.Root { public int size; }",
    "lib/kit/Some.java": """package kit; import java.lang.annotation.*;
        @Deprecated(since = "1") @Target(ElementType.TYPE_USE) public @interface Some {}""",
    "lib/kit/Box.java": """package kit;
        public class Box<T extends Number> {
          public static final int LIMIT = 1;
          protected int size;
          private int secret;
          public class Lid<U> {
            public Lid(java.util.function.Consumer<T> action) {}
            public T under() { return null; }
          }
          public <R> R map(java.util.function.Function<? super T, R> f) { return null; }
          public void put(int one) {}
          public void put(T... many) {}
        }""",
}


def compile_library(project):
    project.write(LIBRARY)
    subprocess.run(["javac", "-nowarn", "-d", "classes", *LIBRARY], cwd=project.folder, check=True,
                   capture_output=True)


@pytest.mark.parametrize("name", ["README.md", "docs/getting-started.md"])
def test_the_worked_examples(project, name):
    page = (ROOT / name).read_text()
    project.write(dict(re.findall(r"`(\S+\.java)`.*\n\n```java\n((?s:.*?))```", page)))
    steps = re.findall(r"^\$ (.*)\n((?:(?!\$ |```).*\n)*)", page, re.M)
    assert len(steps) == page.count("\n$ ") > 0
    setup = "git init -q && git config user.name test && git config user.email test@localhost"
    if "as it was last committed" in page:
        setup += " && git add . && git commit -qm Start"
    environment = {**os.environ, "PATH": f"{BINARY.parent}:{os.environ['PATH']}"}
    for command, expected in [(setup, ""), *steps]:
        done = subprocess.run(command, shell=True, cwd=project.folder, env=environment, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False)
        assert done.stdout == expected, command
        assert done.returncode == (1 if "refused" in expected else 0), command


def test_compiled_classes_bind_like_sources(project):
    compile_library(project)
    project.write({"Use.java": """
        class Use {
          int secret, count;
          class Sub extends kit.Box<Integer> {
            int f() {
              put(1);
              put(1, 2);
              new Lid<String>(n -> n.compareTo(count)).under().byteValue();
              return map(n -> "").length() + size + secret + LIMIT;
            }
          }
        }"""})
    references = project.json("reference", "lock", "--classpath", "classes", "Use.java")
    assert all("target" in reference or "external" in reference for reference in references)
    assert {reference.get("external") for reference in references} >= {
        "kit.Box#put(int)", "kit.Box#put(java.lang.Number[])", "kit.Box.Lid", "kit.Box#size",
        "java.lang.Integer#compareTo(java.lang.Integer)", "java.lang.Integer#byteValue()",
        "java.lang.String#length()"}
    project.run("rename", "--at", "Use.java:3:23", "--to", "size", "--classpath", "classes",
                "--write", "Use.java")
    assert b'compareTo(Use.this.size)' in project.files()["Use.java"]
    assert b'length() + size + secret' in project.files()["Use.java"]

    project.write({"Typed.java": "class Typed { @kit.Some String s; }"})
    project.run("rename", "--at", "Typed.java:1:7", "--to", "String", "--classpath", "classes",
                "Typed.java", code=1)


def test_a_librarys_missing_supertype_is_named_and_blocks_what_it_could_affect(project):
    compile_library(project)
    (project.folder / "classes/gone/Root.class").unlink()
    project.write({"Use.java":
                   "class Use { int depth; class Sub extends kit.Leaf { int d = depth + size; } }"})
    messages = project.json("diagnostic", "check", "--classpath", "classes", "Use.java")
    assert len(messages) == 1 and "gone.Root" in messages[0]["message"]
    refusals = project.json("refusal", "rename", "--at", "Use.java:1:17", "--to", "level",
                            "--classpath", "classes", "Use.java", code=1)
    assert refusals[0]["reason"] == "unknown_reference"


def test_a_damaged_class_file_is_named(project):
    project.write({"classes/Bad.class": b"\xca\xfe\xba\xbe\0\0", "Use.java": "class Use {}"})
    done = project.run("check", "--classpath", "classes", "Use.java")
    assert b"Bad.class" in done.stderr


def test_a_large_file_that_spells_no_name_is_read_without_its_bodies(project):
    filler = "".join(f"  int m{n}() {{ return {n}; }}\n" for n in range(100))
    project.write({"A.java": "class A { int x; public void run() {} }",
                   "B.java": "class B {\n" + filler + "  void broken() { int = ; }\n}",
                   "C.java": "class C {\n" + filler + "  void f() { class L extends A implements "
                             "Runnable {} }\n}"})
    assert b"B.java" not in project.run("rename", "--symbol", "A#x", "--to", "y").stderr
    assert b"B.java" in project.run("check", code=1).stderr
    # A local class is kept, since it can join two methods that it does not name.
    assert b"[library]" in project.run("rename", "--symbol", "A#run", "--to", "go", code=1).stderr


def test_the_profile_has_the_phases_and_the_costliest_predicates(project):
    project.write({"A.java": "class A { int x; int f() { return " + "x + " * 200 + "x; } }"})
    phases = [phase["name"] for phase in project.json("phase", "check", "--profile")]
    assert phases[:4] == ["load", "parse", "declarations", "bodies"]
    costs = project.json("predicate", "check", "--profile")
    steps = [cost["steps"] for cost in costs]
    assert steps == sorted(steps, reverse=True)
    assert {cost["name"]: cost["steps"] for cost in costs}["useVariable"] > 200
