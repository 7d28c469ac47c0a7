"""The build's check for types that are defined twice finds them, and nothing else."""
import os
import subprocess
from pathlib import Path

import pytest

SCRIPT = Path(__file__).resolve().parents[2] / "cmake" / "unique_types.cmake"
HEADER = "namespace refsynth::spec {\nclass Grammar { struct Rule {}; };\n}\n"


def check(folder, source):
    (folder / "one.h").write_text(HEADER)
    (folder / "two.cc").write_text(source)
    return subprocess.run(
        ["cmake", f"-DCTAGS={os.environ.get('CTAGS', 'ctags')}", "-DSOURCES=one.h;two.cc", "-P",
         SCRIPT], cwd=folder, capture_output=True, text=True, check=False)


@pytest.mark.parametrize("source", [
    "namespace refsynth::spec { class Grammar { struct Rule {}; }; }",
    "namespace refsynth { namespace spec { struct Grammar final : Base { int size; }; } }",
    "namespace refsynth::spec { namespace { int x; } enum class Grammar { kJava }; }",
    "namespace refsynth::spec { template <typename T> union Grammar { T value; }; }",
])
def test_a_second_definition_fails_and_both_places_are_named(tmp_path, source):
    done = check(tmp_path, source)
    assert done.returncode != 0
    for part in "refsynth::spec::Grammar is defined twice", "one.h:2", "two.cc:1":
        assert part in done.stderr


@pytest.mark.parametrize("source", [
    "namespace refsynth::spec { class Grammar; }",
    "namespace refsynth::spec { namespace { class Grammar {}; } }",
    "namespace refsynth::languages { class Grammar {}; }",
    "namespace refsynth::spec { void Parse() { struct Grammar {}; } }",
    'namespace refsynth::spec { auto java = R"(\nclass Grammar {}\n)"; }',
])
def test_the_same_word_elsewhere_passes(tmp_path, source):
    done = check(tmp_path, source)
    assert done.returncode == 0, done.stderr
