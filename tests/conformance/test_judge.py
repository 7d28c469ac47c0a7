"""scripts/conformance passes the real command, and fails stand-ins that have a known fault."""
import json
import os
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent
REAL = Path(os.environ["REFSYNTH_BUILD"]) / "bin/refsynth"

# 24 references, besides the constructors' names and the Javadoc.
SHAPES = """\
import static java.lang.Math.max;

/** Größer than {@link Object}. */
record Box(int width) {
  Box { width = max(width, 0); }
  enum Side { LEFT }
  void close(java.util.Scanner in) { try (in;) { } }
  static <T> int of(T \\u0069tem, int[] sizes) {
    Runnable print = new Thread() { }::run;
    return new Box(item.hashCode()).width() + sizes.clone().length + Side.values().length
        + Side.LEFT.ordinal() + Box.class.getModifiers();
  }
}
"""
# Two of its 16 renames capture: `total` to `part`, and the reverse.
SUM = "class Sum { int total; int plus(int part) { return total + part; } }"


@pytest.fixture
def judge(tmp_path):
    def run(source, *arguments, fault=None):
        file = tmp_path / "Main.java"
        file.write_text(source)
        done = subprocess.run(
            [HERE.parents[1] / "scripts/conformance", *arguments, ".",
             "--refsynth", HERE / "stand_in.py" if fault else REAL],
            cwd=tmp_path, env={**os.environ, "REAL": str(REAL), "FAULT": fault or ""},
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        assert file.read_text() == source
        return done.returncode, " ".join(done.stdout.split())
    return run


def test_right_bindings_pass(judge):
    assert judge(SHAPES, "bindings") == (0, "references unknown wrong extra program 24 0 0 0 .")


def test_unknown_wrong_and_extra_references_fail(judge):
    code, output = judge(SHAPES, "bindings", fault="misbind")
    assert code == 1
    assert "24 2 2 1 ." in output
    assert "Main.java:11:33: wrong: javac has Main.java:4:8, refsynth has Main.java:11:33" in output


def test_the_class_path_reaches_both_sides(judge):
    source = "class A { Object json = new com.google.gson.Gson().toJson(1); }"
    code, output = judge(source, "bindings")
    assert code == 2 and "javac rejects the program: Main.java:1" in output
    code, output = judge(source, "bindings", "--classpath", "/usr/share/java/gson.jar")
    assert code == 0 and "3 0 0 0 ." in output


def test_right_renames_pass(judge):
    assert judge(SUM, "renames") == (0, "14 renamed, no repair needed 2 repaired "
                                     "Repaired 2 of the 2 renames that needed a repair (100%).")


def test_fresh_names_need_no_repair(judge):
    assert judge(SHAPES, "renames", "--fresh") == (
        0, "11 renamed, no repair needed No rename needed a repair.")


def test_refusals_are_shown_necessary(judge):
    source = "public class Main { int a, b; public int hashCode() { return 1; } } class B { }"
    code, output = judge(source, "renames")
    assert code == 0
    assert "4 refused, necessary: a duplicate declaration" in output
    assert "5 refused, necessary: the method overrides a library's" in output


@pytest.mark.parametrize("fault, count, finding", [
    ("drop_repairs", 16, "2 FAULT: the result means something else"),
    ("refuse_repairs", 16, "2 refused, not shown necessary Repaired 0 of the 2"),
    ("refuse", 1, "1 FAULT: refused, though no repair is needed"),
    ("do_nothing", 1, "1 FAULT: a declaration has the wrong name"),
])
def test_faulty_renames_fail(judge, fault, count, finding):
    code, output = judge(SUM, "renames", "--count", str(count), fault=fault)
    assert code == 1
    assert finding in output


LOMBOK = Path("/usr/share/java/lombok.jar")
needs_lombok = pytest.mark.skipif(not LOMBOK.exists(), reason=f"there is no {LOMBOK}")
USER = """\
import lombok.*;
interface Named { String getName(); }
@Data @Builder(toBuilder = true) @With @ToString(exclude = "age") @lombok.extern.java.Log
class User implements Named {
  @Builder.Default String name = String.valueOf(1);
  int age;
  boolean active;
  static void use(UserBuilder builder) {
    val user = builder.name("").active(true).build().withAge(1).toBuilder().build();
    user.setActive(user.isActive() && user.equals(builder()));
    log.info(user.getName() + user.toString());
  }
}
"""


@needs_lombok
def test_lomboks_members_count_as_what_they_are_made_from(judge):
    code, output = judge(USER, "bindings", "--classpath", LOMBOK)
    assert code == 0 and " 0 0 0 ." in output, output
    code, output = judge(USER, "bindings", "--classpath", LOMBOK, fault="misbind")
    assert code == 1 and " 2 2 1 ." in output, output


@needs_lombok
def test_renames_follow_lomboks_names(judge):
    assert judge(USER, "renames", "--fresh", "--classpath", LOMBOK) == (
        0, "8 renamed, no repair needed 1 refused, necessary: Lombok would not give its method "
        "that name No rename needed a repair.")


@pytest.fixture
def project(tmp_path):
    """Two modules have a class of one name, and only one of them has a library."""
    files = {"core/Item.java": "class Item { int size; }",
             "app/App.java": "class App { int use = new Item().size; com.google.gson.Gson json; }",
             "other/Item.java": "class Item { long size, twice = 2 * size; }"}
    for name, text in files.items():
        (tmp_path / name).parent.mkdir()
        (tmp_path / name).write_text(text)
    (tmp_path / "refsynth.json").write_text(json.dumps({"version": 1, "modules": [
        {"name": "core", "sources": ["core"]},
        {"name": "app", "sources": ["app"], "dependencies": ["core"],
         "classpath": ["/usr/share/java/gson.jar"]},
        {"name": "other", "sources": ["other"]}]}))


def test_each_module_is_compiled_apart(judge, project):
    assert judge("", "bindings") == (0, "references unknown wrong extra program 4 0 0 0 .")
    assert judge("", "bindings", "--modules", "other")[1].endswith(" 1 0 0 0 .")
    assert judge("", "renames", "--fresh") == (
        0, "8 renamed, no repair needed No rename needed a repair.")


def test_a_rename_is_judged_in_the_modules_that_depend_on_it(judge, project):
    code, output = judge("", "renames", "--fresh", "--modules", "core", fault="skip_app")
    assert code == 1 and "2 FAULT: the result does not compile" in output


def test_the_class_path_can_be_kept_from_refsynth(judge):
    source = 'class A extends com.google.gson.JsonParseException { A() { super(""); } void f() {} }'
    words = ["renames", "--fresh", "--classpath", "/usr/share/java/gson.jar", "--no-classpath"]
    code, output = judge(source, *words)
    assert code == 1 and "`f` may override" in output, output
    assert judge(source, *words, "--trust-missing")[0] == 0
