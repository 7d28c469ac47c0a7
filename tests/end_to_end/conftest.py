import json
import os
import subprocess
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("REFSYNTH_BUILD", ROOT / "build"))
BINARY = BUILD / "bin" / "refsynth"


class Project:
    """A scratch folder, and the command run inside it."""

    def __init__(self, folder):
        self.folder = folder

    def write(self, files):
        for name, content in files.items():
            path = self.folder / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content if isinstance(content, bytes) else content.encode())

    def files(self):
        return {str(path.relative_to(self.folder)): path.read_bytes()
                for path in self.folder.rglob("*") if path.is_file()}

    def run(self, *words, stdin="", code=0, binary=BINARY):
        data = stdin if isinstance(stdin, bytes) else stdin.encode()
        done = subprocess.run([binary, *words], cwd=self.folder, input=data, capture_output=True,
                              timeout=120, check=False)
        assert done.returncode == code, done.stderr.decode(errors="replace")
        return done

    def json(self, kind, *words, **options):
        lines = map(json.loads, self.run(*words, "--json", **options).stdout.splitlines())
        return [line[kind] for line in lines if kind in line]

    def replace(self, name, old, new):
        text = (self.folder / name).read_text()
        assert old in text
        self.write({name: text.replace(old, new, 1)})

    def git(self, *words):
        subprocess.run(["git", "-c", "user.name=test", "-c", "user.email=test@localhost", *words],
                       cwd=self.folder, check=True)

    def commit(self):
        for words in ["init", "-q"], ["add", "-A"], ["commit", "-qm", "Change"]:
            self.git(*words)

    def git_apply(self, diff):
        subprocess.run(["git", "apply", "--whitespace=nowarn"], cwd=self.folder, input=diff,
                       check=True)


@pytest.fixture
def project(tmp_path, monkeypatch):
    monkeypatch.delenv("REFSYNTH_SERVER", raising=False)
    (tmp_path / "project").mkdir()
    return Project(tmp_path / "project")


@pytest.fixture
def server(tmp_path_factory):
    socket = tmp_path_factory.mktemp("server") / "socket"
    with subprocess.Popen([BINARY, "serve", "--listen", f"unix:{socket}"],
                          stderr=subprocess.DEVNULL) as process:
        while not socket.exists():
            assert process.poll() is None
            time.sleep(0.01)
        yield f"unix:{socket}"
        process.kill()
