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
def test_a_build_from_a_clone(project, tmp_path, monkeypatch):
    clone = tmp_path / "clone"
    subprocess.run(["git", "clone", "-q", ROOT.as_uri(), clone], check=True)
    with monkeypatch.context() as patch:
        # The tests have a cache folder of their own, in which ccache would find nothing.
        patch.delenv("XDG_CACHE_HOME", raising=False)
        subprocess.run([clone / "scripts" / "build"], cwd=tmp_path, check=True)
    assert renames_java(project, clone / "build" / "bin" / "refsynth")
