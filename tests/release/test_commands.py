"""The command still does for each release's users what that release did."""
import shutil
import subprocess
from contextlib import closing

import pytest

from conftest import BINARY, each
from flags import flags_of
from outputs import assert_compatible, json_lines, split
from runner.case_file import parse
from runner.commands import Session
from runner.folder import read_files
from runner.tools import Javac, Refsynth


@each("*/marked/*")
def test_marked_files_unlock(path, tmp_path):
    language = path.name.partition("-")[0]
    options = ["--spec", language]
    if language == "java":
        options += ["--classpath", tmp_path / "classes"]
        library = (path.parents[1] / "library").rglob("*.java")
        subprocess.run(["javac", "-encoding", "UTF-8", "-d", options[-1], *library], check=True)
    folder = shutil.copytree(path / "before", tmp_path / "program")
    subprocess.run([BINARY, "unlock", "--write", *options, folder], check=True)
    assert read_files(folder) == read_files(path / "after")


@each("*/flags.txt")
def test_flags_remain(path):
    flags = flags_of(BINARY)
    for line in path.read_text().splitlines():
        command, _, released = line.partition(":")
        assert set(released.split()) <= set(flags[command]), command


@each("*/commands/*.test")
def test_commands_answer_alike(path, tmp_path):
    known_kinds = {kind for case in path.parent.glob("*.test")
                   for command in parse(case.read_text()).commands if "--json" in command.line
                   for kind, _ in json_lines(split(command.expected)[1])}
    case, folder = parse(path.read_text()), tmp_path / "case"
    with closing(Refsynth(BINARY, tmp_path / "socket")) as refsynth, closing(Javac()) as javac:
        session = Session(case.sources, folder, refsynth, javac)
        for command in case.commands:
            files = read_files(folder)
            assert_compatible(command.line, files, session.run(command.line), command.expected,
                              known_kinds)


RELEASED = """exit 1
| {"edit": {"file": "f", "start": 0, "end": 2, "text": "ax"}}
| {"refusal": {"reason": "captured", "message": "no", "lock": 1}}
"""


@pytest.mark.parametrize("old, new, is_compatible", [
    ('"no"', '"never", "hint": 2', True),
    ('0, "end": 2, "text": "ax"', '1, "end": 2, "text": "x"', True),
    ("exit 1\n", 'exit 1\n| {"novelty": {}}\n! note\n', True),
    ("exit 1", "exit 2", False),
    ('"ax"', '"ay"', False),
    ("captured", "taken", False),
    ('"message"', '"text"', False),
    ('"lock": 1', '"lock": "1"', False),
    ('"refusal"', '"novelty"', False),
    ("exit 1\n", 'exit 1\n| {"refusal": {}}\n', False),
    ("1}}\n", "1}}\nremoved f\n", False),
])
def test_what_counts_as_a_break(old, new, is_compatible):
    arguments = "--json", {"f": "ab"}, RELEASED.replace(old, new), RELEASED, {"edit", "refusal"}
    if is_compatible:
        assert_compatible(*arguments)
    else:
        with pytest.raises(AssertionError):
            assert_compatible(*arguments)
