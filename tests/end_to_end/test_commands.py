"""Each command's output and exit codes, on LM programs."""
import json
import os
import pty
import re
import subprocess

import pytest

from conftest import BINARY

PAPER = "mod A { var x = 1 mod B { var y = 2 var z = x + y } }\n"
REPAIRED = "mod A { var y = 1 mod B { var y = 2 var z = A.y + y } }\n"


def without_runs(marked):
    """Takes the digest of the locked files out of the ids."""
    return re.sub(rb"_r[0-9a-z]{6}\b", b"", marked)


def test_lock_edit_unlock_as_filters(project):
    marked = project.run("lock", "--spec", "lm", "-", stdin=PAPER).stdout
    assert without_runs(marked) == (
        b"mod A[[@d1~was=41]] { var x[[@d2~was=78]] = 1 mod B[[@d3~was=42]] { "
        b"var y[[@d4~was=79]] = 2 var z[[@d5~was=7a]] = x[[->d2]] + y[[->d4]] } }\n")
    edited = marked.replace(b"x[[@", b"y[[@")
    assert project.run("unlock", "-", "--spec", "lm", stdin=edited).stdout.decode() == REPAIRED


def test_rename_as_a_filter(project):
    done = project.run("rename", "--spec", "lm", "--at", "-:1:13", "--to", "y", "-", stdin=PAPER)
    assert done.stdout.decode() == REPAIRED


def test_a_server_gives_the_same_answer(project, server, monkeypatch):
    project.write({"main.lm": PAPER, "script.py": ""})
    rename = ["rename", "--at", "main.lm:1:13", "--to", "y", "."]
    in_process = project.run(*rename).stdout
    assert b"A.y" in in_process
    assert project.run(*rename, "--server", server).stdout == in_process
    monkeypatch.setenv("REFSYNTH_SERVER", server + "-absent")
    assert b"-absent" in project.run(*rename, code=3).stderr


def test_json_edits_and_references_count_bytes(project):
    text = "/* é */ var x = 1 var y = x + nowhere".encode()
    project.write({'a "b".lm': text})
    known, unknown = project.json("reference", "lock", 'a "b".lm')
    assert known == {"name": {"file": 'a "b".lm', "start": 27, "end": 28},
                     "target": {"file": 'a "b".lm', "start": 13, "end": 14}}
    assert list(unknown) == ["name"]
    assert b"1 unknown reference" in project.run("lock", ".").stderr
    edits = project.json("edit", "rename", "--at", 'a "b".lm:1:13', "--to", "w", ".")
    assert [(edit["start"], edit["end"], edit["text"]) for edit in edits] == [
        (13, 14, "w"), (27, 28, "w")]


def test_a_json_line_holds_any_file_name(project):
    name = "\\\n\x1b\x85\u2028.lm"
    project.write({name: "var x = x"})
    [line] = project.run("lock", "--json", name).stdout.decode().splitlines()
    assert json.loads(line)["reference"]["name"]["file"] == name


def test_check_locates_errors(project):
    project.write({"good.lm": PAPER, "bad.lm": "var x = 1\nvar y = z\n", "torn.lm": "var x ="})
    assert project.run("check", "good.lm").stdout == b""
    assert project.run("check", "--graph", "dot", "good.lm").stdout.startswith(b"digraph")
    assert project.run("check", "bad.lm", code=1).stderr.startswith(b"bad.lm:2:9: error: ")
    assert project.json("diagnostic", "check", "bad.lm", code=1)[0]["at"]["start"] == 18
    project.run("check", "torn.lm", code=1)
    assert project.run("lock", "torn.lm", code=2).stderr.startswith(b"torn.lm:1:")


def test_synthesize_lists_candidates_and_says_why_none_exists(project):
    project.write({"a.lm": "mod A { var x[[@d]] = 1 var y = [[->d]] }",
                   "none.lm": "var x[[@d]] = 1 mod A { var x = 2 var y = [[->d]] }"})
    candidates = project.json("candidate", "synthesize", "a.lm")
    assert [(found["lock"], found["text"]) for found in candidates] == [(1, "x"), (1, "A.x")]
    assert len(project.json("candidate", "synthesize", "--max-candidates", "1", "a.lm")) == 1
    assert project.run("synthesize", "a.lm").stdout.startswith(b"a.lm:1:33: lock 1: x\n")
    assert project.json("lock_end", "synthesize", "none.lm", code=1)[0]["reason"] == "shadowed"


def test_an_endless_stream_is_flushed_and_ends_at_the_timeout(project):
    project.write({"C.java": "class C { C c; int x[[@d]]; int f() { return [[->d]]; } }"})
    words = ["synthesize", "--json", "--max-candidates", "0", "C.java"]
    with subprocess.Popen([BINARY, *words], cwd=project.folder, stdout=subprocess.PIPE) as process:
        assert json.loads(process.stdout.readline())["candidate"]["text"] == "x"
        process.kill()
    assert b"--timeout" in project.run(*words, "--timeout", "200ms", code=3).stderr


def test_a_deleted_or_copied_declaration_is_refused_by_name(project):
    for text, reason in (("var y = x[[->lost]]", "declaration_deleted"),
                         ("var a[[@lost]] = 1 var b[[@lost]] = a[[->lost]]", "declaration_copied")):
        project.write({"a.lm": text})
        [refusal] = project.json("refusal", "unlock", "--write", "a.lm", code=1)
        assert refusal["reason"] == reason and "lost" in refusal["message"]
        assert project.files() == {"a.lm": text.encode()}
        assert b"lost" in project.run("synthesize", "a.lm", code=2).stderr


def test_a_refusal_has_a_reason_and_positions(project):
    project.write({"a.lm": "var x = 1\nmod A {\n  var y = 2\n  var z = x\n}\n"})
    rename = ["rename", "--at", "a.lm:1:5", "--to", "y", "a.lm"]
    refusal = project.json("refusal", *rename, code=1)[0]
    assert refusal["reason"] == "captured"
    assert [refusal[role]["line"] for role in ("reference", "target", "culprit")] == [4, 1, 3]
    assert project.run(*rename, code=1).stdout == b""


def test_a_batch_swaps_names(project):
    project.write({"a.lm": "var a = 1 var b = a", "batch": "a.lm:1:5 b\na.lm:1:15 a\n"})
    project.run("rename", "--batch", "batch", "--write", "a.lm")
    assert project.files()["a.lm"] == b"var b = 1 var a = b"
    project.run("rename", "--at", "a.lm:1:5", "--to", "a", "--at", "a.lm:1:15", "--to", "b", "a.lm",
                "--write")
    assert project.files()["a.lm"] == b"var a = 1 var b = a"


def test_commands_on_marked_files(project):
    project.write({"a.lm": "var x[[@keep]] = 1 var y = x[[->keep]] var z = y // [[!@d]]"})
    project.run("check", "a.lm")
    assert b"unlock" in project.run("rename", "--at", "a.lm:1:5", "--to", "w", ".", code=2).stderr
    project.run("lock", "--write", "a.lm")
    assert without_runs(project.files()["a.lm"]) == (
        b"var x[[@keep~was=78]] = 1 var y[[@d2~was=79]] = x[[->keep]] "
        b"var z[[@d3~was=7a]] = y[[->d2]] // [[!@d]]")
    assert project.run("lock", "a.lm").stdout == b""
    project.write({"a.lm": "var renamed[[@d]] = 1 var y = x[[->d]]"})
    assert b"unlock" in project.run("lock", "--write", "a.lm", code=2).stderr


def test_terms_take_markers_too(project):
    project.write({"t.stx": """module t
signature
  sorts E
  constructors Let : string * E -> E  Var : string -> E
  relations var : string
rules
  main : E
  main(Let(x, Var(y))) :- {s} new s, !var[x] in s,
    query var filter e and { n :- n == y } in s |-> [_].
""", "pack.textproto": 'id: "t" main_module: "t" program_predicate: "main"',
                   "p.aterm": 'Let("a b"[[@d]], Var("old"[[->d]]))'})
    project.run("unlock", "--specs", ".", "--spec", "t", "--write", ".")
    assert project.files()["p.aterm"] == b'Let("a b", Var("a b"))'
    marked = project.run("lock", "--specs", ".", "--spec", "t", ".").stdout
    assert b'Var("a b"[[->d1]])' in without_runs(marked)
    project.run("spec", "check", ".")


def test_spec_commands_find_modules_and_show_the_line(project):
    project.write({"src/a/main.stx": "module a/main imports a/one other rules p : p() :- q(), r().",
                   "src/a/one.stx": "module a/one rules q : q().",
                   "lib/other.stx": "module other rules r : r().",
                   "src/yes.stxtest": "resolve {x} x == 1, q() imports a/one",
                   "no.stxtest": "resolve false"})
    project.run("spec", "check", "src/a/main.stx", "--include", "lib")
    message = project.run("spec", "check", "src/a/main.stx", code=2).stderr.decode()
    assert message.startswith("src/a/main.stx:1:29: error:") and "^" in message
    assert project.run("spec", "test", "src/yes.stxtest").stdout == b"x = 1\n"
    project.run("spec", "test", "no.stxtest", code=1)
    project.run("spec", "test", "src/a/one.stx", code=2)


@pytest.mark.parametrize("words, cause", [
    ("check", "several specs"),
    ("check missing.lm", "missing.lm"),
    ("check -", "--spec"),
    ("check .", "several specs"),
    ("check --spec nope a.lm", "nope"),
    ("check --spec lm@00000000 a.lm", "digest"),
    ("check --spec fgj .", "no file"),
    ("check --timeout soon a.lm", "duration"),
    ("check --classpath x.jar a.lm", "--classpath"),
    ("check -cp x.jar a.lm", "takes no --classpath"),
    ("check --class-path=x.jar a.lm", "takes no --classpath"),
    ("check --release 11 a.lm", "takes no --release"),
    ("init", "no build file"),
    ("init a.lm", "not a folder"),
    ("lock --spec lm binary", "not a text file"),
    ("lock --spec lm --write -", "standard input"),
    ("synthesize --max-candidates -1 a.lm", "negative"),
    ("rename a.lm", "--at"),
    ("rename --at a.lm:1:5 a.lm", "--to"),
    ("rename --at a.lm:9:1 --to y a.lm", "line 9"),
    ("rename --at a.lm:1:7 --to y a.lm", "a.lm:1:7"),
    ("rename --at b.lm:1:1 --to y a.lm", "b.lm"),
])
def test_bad_input_names_its_cause(project, words, cause):
    project.write({"a.lm": "var x = 1", "b.py": "", "binary": b"\xca\xfe\0\0\0\0"})
    assert cause in project.run(*words.split(), code=2).stderr.decode()


def test_a_limit_names_its_flag(project):
    project.write({"a.lm": "".join(f"var x{i} = x{i + 1}\n" for i in range(5000))})
    assert b"--max-steps" in project.run("check", "--max-steps", "10", "a.lm", code=3).stderr


def test_only_a_terminal_gets_colour_and_excerpts(project, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)
    project.write({"a.lm": "var y = oops // \x1b]0;title\x07"})
    piped = project.run("check", "a.lm", code=1).stderr
    assert b"\x1b" not in piped and b"^" not in piped
    reader, terminal = pty.openpty()
    subprocess.run([BINARY, "check", "a.lm"], cwd=project.folder, stderr=terminal, check=False)
    os.write(terminal, b"END")
    shown = b""
    while not shown.endswith(b"END"):
        shown += os.read(reader, 4096)
    assert b"\x1b[31m" in shown and b"^^^^" in shown and b"var y = oops // \\x1b]0;" in shown


def test_help_version_and_completion(project):
    assert re.fullmatch(rb"refsynth \d+\.\d+\.\d+\n", project.run("--version").stdout)
    assert b"Examples:" in project.run("rename", "--help").stdout
    assert "lm" in [spec["id"] for spec in project.json("spec", "specs")]
    script = project.run("completion", "bash").stdout.decode()
    for line, expected in (("ren", "rename"), ("spec t", "test"), ("rename --ba", "--batch"),
                           ("check --spec l", "lm"), ("spec test --inc", "--include")):
        ask = (f"COMP_WORDS=({BINARY} {line}); COMP_CWORD={len(line.split())}; _refsynth; "
               'echo "${COMPREPLY[@]}"')
        assert subprocess.check_output(["bash", "-c", script + ask], text=True) == expected + "\n"


def test_people_see_only_some_of_a_files_errors(project):
    project.write({"a.lm": "".join(f"var v{n} = missing{n}\n" for n in range(3000))})
    assert len(project.json("diagnostic", "check", code=1)) >= 3000
    shown = project.run("check", code=1).stderr.decode()
    assert shown.count("error:") == 100 and "more messages; --json lists all" in shown


def test_outside_git_a_diff_starts_at_the_folder_that_was_given(project, tmp_path):
    project.write({"src/a.lm": "var x = 1\n"})
    given, project.folder = project.folder, tmp_path / "elsewhere"
    project.folder.mkdir()
    diff = project.run("rename", "--at", f"{given}/src/a.lm:1:5", "--to", "y", given).stdout
    assert diff.startswith(b"diff --git a/src/a.lm b/src/a.lm\n")
