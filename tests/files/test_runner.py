"""The runner fails where it should, and rewrites only what it may."""
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from runner.case_file import BadCase, Source, parse, show_changes
from runner.notation import AnnotatedFile, Editor

HERE = Path(__file__).parent
RENAME = "Why.\n--- a.lm\nvar {^}x = 1 var y = x\n$ rename z\n"
RENAMED = "+++ a.lm\nvar z = 1 var y = z\n"
JAVA = """--- A.java
class A { public static void main(String[] a) { System.out.println(1); } }
"""
needs_javac = pytest.mark.skipif(not shutil.which("javac"), reason="there is no javac")


def run(folder, cases, *flags, **environment):
    for name, text in cases.items():
        (folder / name).write_text(text)
    done = subprocess.run([HERE / "run.py", *flags, folder], capture_output=True, text=True,
                          env={**os.environ, **environment}, check=False)
    assert not done.stderr
    return done.returncode, done.stdout


def assert_each_fails_despite_update(folder, faults):
    code, output = run(folder, {name: text for name, (text, _) in faults.items()}, "--update")
    assert code == 1
    reports = dict(re.findall(r"^failed: .*/(.*)\n(.*)", output, re.M))
    for name, (text, message) in faults.items():
        assert message in reports[name]
        assert (folder / name).read_text() == text


@pytest.mark.parametrize("wrong", ["", RENAMED.replace("= z", "= x"), "exit 1\n" + RENAMED])
def test_a_wrong_expectation_fails_until_it_is_updated(tmp_path, wrong):
    code, output = run(tmp_path, {"a.test": RENAME + wrong})
    assert code == 1 and "1 failed" in output
    assert (tmp_path / "a.test").read_text() == RENAME + wrong
    assert run(tmp_path, {}, "--update")[0] == 0
    assert (tmp_path / "a.test").read_text() == RENAME + RENAMED
    assert run(tmp_path, {}) == (0, "1 passed\n")


def test_a_faulty_case_is_never_updated(tmp_path):
    source = "--- a.lm\nvar x = 1\n"
    assert_each_fails_despite_update(tmp_path, {
        "fail_succeeds.test": (RENAME, "no command fails"),
        "refused.test": (RENAME.replace("rename z", "rename y"), "does not start with fail_"),
        "no_command.test": (source, "no command"),
        "unknown_command.test": (source + "$ frobnicate\n", "is no command"),
        "no_place.test": (source + "$ rename y\n", "one new name for each"),
        "idle_sub.test": (source + "$ sub y z\n", "changes nothing"),
        "unused_edit.test": ("--- a.lm\nvar {%rename x => y%} = 1\n$ lock\n", "no command is"),
        "open_edit.test": ("--- a.lm\n{%delete var\n$ edit\n", "not closed"),
        "unknown_clip.test": ("--- a.lm\n{%paste a%}\n$ edit\n", "no stretch is called"),
    })


@needs_javac
def test_the_judge_cannot_be_overruled(tmp_path):
    assert_each_fails_despite_update(tmp_path, {
        "a_exits.test": (JAVA + "$ sub out.println exit\n$ judge A\n", "ends the JVM"),
        "broken.test": (JAVA + "$ sub 1 x\n$ judge\n", "after the change, the program does not"),
        "differs.test": (JAVA + "$ sub 1 2\n$ judge A\n", "the program printed"),
        "silent.test": (JAVA.replace("println(1)", "flush()") + "$ judge A\n", "prints nothing"),
        "throws.test": (JAVA + "$ sub 1 a[0]\n$ judge A\n", "throws"),
    })


def test_java_is_skipped_without_javac(tmp_path):
    code, output = run(tmp_path, {"a.test": JAVA + "$ judge A\n"}, PATH=str(tmp_path))
    assert code == 0 and output.endswith("1 skipped\n")


def test_the_examples_of_the_readme_pass(tmp_path):
    examples = re.findall(r"^```(\w*)\n(.*?)^```", (HERE / "README.md").read_text(), re.M | re.S)
    cases = {f"{index}.test": text for index, (kind, text) in enumerate(examples) if not kind}
    assert cases and run(tmp_path, cases)[0] == 0


@pytest.mark.parametrize("text", ["a", "$ a\n--- b\n+++ c\n\\$ d\n", "a\n\\ no final newline\n"])
def test_any_text_can_be_a_file(text):
    shown = show_changes({}, {"f": text})
    assert len(parse("$ edit\n" + shown).commands) == 1
    assert Source("f", shown.removeprefix("+++ f\n")).text() == text


@pytest.mark.parametrize("annotated, marked, edited", [
    ("{%rename a => b%}[i]", "a[[@1]][[->2~R]][[[->3]]i]", "b[[@1]][[->2~R]][[[->3]]i]"),
    ("{%rename a => %};", "a[[->1]];", "[[->1]];"),
    ("f{%replace (a) => ()%};", "f[[->lib:A#f(int[])]](a)[[@1]];", "f[[->lib:A#f(int[])]]();"),
    ("this{%insert .b%}{%delete .a%}", "this[[->1]].a[[->2]]", "this[[->1]].b"),
    ("{%paste c%}+{%copy c {%rename a => b%}%}", "+a[[->1]]", "b[[->1]]+b[[->1]]"),
    ("{%replace {%cut c a%} => f({%paste c%})%}", "a[[->1]]", "f(a[[->1]])"),
    ('"[[@x]]" {%delete a%}', '"[[!@x]]" a[[->1]]', '"[[!@x]]" '),
])
def test_a_marker_goes_with_the_token_before_it(annotated, marked, edited):
    file = AnnotatedFile("f", annotated)
    assert Editor([file], {"f": marked}).edited(file) == edited


def test_edits_need_the_text_that_they_were_written_in():
    with pytest.raises(BadCase):
        Editor([AnnotatedFile("f", "{%delete a%} b")], {"f": "a[[@1]] c"})
