"""scripts/conformance passes the real command, and fails stand-ins that have a known fault."""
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
