"""What users install works away from the checkout."""
import subprocess

import pytest

from conftest import BUILD, ROOT

OUTER = "class Outer { int x; class Inner { int y; int f() { return x; } } }\n"


def renames_java(project, binary):
    project.write({"Outer.java": OUTER})
    project.run("rename", "--at", "Outer.java:1:19", "--to", "y", "--write", ".", binary=binary)
    expected = OUTER.replace("int x", "int y").replace("return x", "return Outer.this.y")
    return project.files() == {"Outer.java": expected.encode()}


def test_the_debian_package(project, tmp_path):
    subprocess.run(["cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path], check=True)
    [package] = tmp_path.glob("*.deb")
    assert b"libc6" in subprocess.check_output(["dpkg-deb", "--field", package, "Depends"])
    subprocess.run(["dpkg-deb", "--extract", package, tmp_path / "root"], check=True)
    usr = tmp_path / "root" / "usr"
    assert "_refsynth" in (usr / "share/bash-completion/completions/refsynth").read_text()
    assert renames_java(project, usr / "bin" / "refsynth")


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="the sources are not a git checkout")
def test_a_build_from_a_clone(project, tmp_path):
    clone = tmp_path / "clone"
    subprocess.run(["git", "clone", "-q", ROOT.as_uri(), clone], check=True)
    subprocess.run([clone / "scripts" / "build"], cwd=tmp_path, check=True)
    assert renames_java(project, clone / "build" / "bin" / "refsynth")


def test_the_installed_engine_is_a_cmake_target(project, tmp_path):
    subprocess.run(["cmake", "--install", BUILD, "--prefix", tmp_path / "prefix"], check=True)
    project.write({"CMakeLists.txt": """
cmake_minimum_required(VERSION 3.25)
project(user CXX)
find_package(refsynth 0.1 REQUIRED)
add_executable(user user.cc)
target_link_libraries(user refsynth::engine)
""", "user.cc": """
#include "engine/refactor/check.h"
#include "engine/spec/compile.h"
int main() {
  const auto no_modules = [](const std::string&) { return std::nullopt; };
  const auto compiled = refsynth::spec::CompileText({"t.stxtest", "resolve 1 == 1"}, no_modules);
  refsynth::Budget budget;
  return refsynth::RunSpecTest(compiled.spec, budget).succeeds ? 42 : 1;
}
"""})
    for words in (["-GNinja", "-B", "out", f"-DCMAKE_PREFIX_PATH={tmp_path}/prefix"],
                  ["--build", "out"]):
        subprocess.run(["cmake", *words], cwd=project.folder, check=True)
    project.run(binary=project.folder / "out" / "user", code=42)
