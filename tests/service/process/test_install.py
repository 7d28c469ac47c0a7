"""`pip install` into a new virtual environment, in each form. It needs PyPI."""
import os
import shutil
import subprocess
import sys

import pytest

from harness import ROOT

OLDEST = ["grpcio==1.51.1", "protobuf==4.21.1"]
USE = """
import refsynth
with refsynth.Client() as client:
    assert client.check("lm", {"a": b"var x = 1"}).well_typed
"""


def run(*command, **options):
    # The builds must make do with what pip installs, and the client with what they have built.
    environment = {**os.environ, "PYTHONPATH": "", "PATH": f"{options.pop('tools')}"}
    return subprocess.run(command, env=environment, capture_output=True, text=True, timeout=600,
                          **options)


@pytest.fixture(scope="module")
def forms(tmp_path_factory):
    folder = tmp_path_factory.mktemp("forms")
    (folder / "tools").mkdir()
    (folder / "tools/git").symlink_to(shutil.which("git"))

    def do(*command):
        done = run(*command, tools=folder / "tools", cwd=folder)
        assert done.returncode == 0, done.stdout + done.stderr

    do(sys.executable, "-m", "venv", "builder")
    if run(folder / "builder/bin/pip", "install", "--retries=0", "--timeout=10", "build",
           tools=folder / "tools").returncode:
        pytest.skip("PyPI is not at hand")
    leftovers = shutil.ignore_patterns("build", "*.egg-info", "*_pb2.*")
    for part in "clients/python", "proto":
        shutil.copytree(ROOT / part, folder / "repository" / part, ignore=leftovers)
    for words in ["init"], ["add", "-A"], ["commit", "-m", "Copy"]:
        do("git", "-C", "repository", "-c", "user.name=test", "-c", "user.email=test@localhost",
           *words)
    do("git", "clone", "repository", "clone")
    do("builder/bin/python", "-m", "build", "--outdir", "dist", "clone/clients/python")
    return do, {"folder": "./repository/clients/python",
                "sdist": next(folder.glob("dist/*.tar.gz")),
                "wheel": next(folder.glob("dist/*.whl")),
                "git": f"git+file://{folder}/repository#subdirectory=clients/python"}


@pytest.mark.parametrize("versions", [[], OLDEST], ids=["newest", "oldest"])
@pytest.mark.parametrize("form", ["folder", "sdist", "wheel", "git"])
def test_it_installs_and_calls_a_server(forms, serve, tmp_path, monkeypatch, form, versions):
    do, sources = forms
    monkeypatch.setenv("REFSYNTH_SERVER", serve().address)
    do(sys.executable, "-m", "venv", "--without-pip", tmp_path / "venv")
    python = tmp_path / "venv/bin/python"
    do("builder/bin/pip", "--python", python, "install", "--no-compile", sources[form], *versions)
    do(python, "-c", USE)
