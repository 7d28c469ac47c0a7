"""The processes that all cases share: one server, and one JVM that judges Java programs."""
import os
import subprocess
import tempfile
import threading
import time
from pathlib import Path

from .case_file import BadCase
from .folder import decode, write_files

TIMEOUT_SECONDS = 120


class Refsynth:
    def __init__(self, binary: Path, socket: Path) -> None:
        self._binary = binary
        self._address = f"unix:{socket}"
        self._cache = str(socket.parent / "cache")
        self._server = subprocess.Popen([binary, "serve", "--listen", self._address],
                                        stderr=subprocess.DEVNULL)
        while not socket.exists():
            if self._server.poll() is not None:
                raise SystemExit(f"`{binary} serve` did not start")
            time.sleep(0.01)

    def run(self, words: list[str], folder: Path,
            stdin: bytes = b"") -> subprocess.CompletedProcess[bytes]:
        environment = {**os.environ, "REFSYNTH_SERVER": self._address,
                       "XDG_CACHE_HOME": self._cache}
        # A server ignores the packs of a case, and after a crash the other cases still count.
        if any(word.startswith("--specs") for word in words) or self.has_crashed():
            del environment["REFSYNTH_SERVER"]
        try:
            done = subprocess.run([self._binary, *words], cwd=folder, env=environment, input=stdin,
                                  capture_output=True, timeout=TIMEOUT_SECONDS, check=False)
        except subprocess.TimeoutExpired as timeout:
            raise BadCase(str(timeout)) from timeout
        if done.returncode < 0:
            raise BadCase(f"signal {-done.returncode} ended refsynth\n{decode(done.stderr)}")
        if done.returncode == 3 and "REFSYNTH_SERVER" in environment and self.has_crashed():
            return self.run(words, folder, stdin)
        return done

    def has_crashed(self) -> bool:
        return self._server.poll() is not None

    def close(self) -> None:
        self._server.kill()
        self._server.wait()


class Javac:
    """Talks to Judge.java, which it starts when the first case needs it."""

    def __init__(self) -> None:
        self._turn = threading.Lock()
        self._jvm: subprocess.Popen[str] | None = None

    def output_of(self, files: dict[str, str], main_class: str) -> str:
        """Compiles the files and, if a class is named, gives what its `main` prints."""
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            write_files(folder / "sources", files)
            verdict = self._ask(f"{main_class} {folder}")
            output = decode((folder / "output").read_bytes())
        if verdict != "ok":
            raise BadCase(f"{verdict or 'ends the JVM'}\n{output}")
        return output

    def _ask(self, request: str) -> str:
        with self._turn:
            if not self._jvm:
                judge = Path(__file__).with_name("Judge.java")
                self._jvm = subprocess.Popen(
                    ["java", "-ea", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", judge],
                    stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
            assert self._jvm.stdin and self._jvm.stdout
            print(request, file=self._jvm.stdin, flush=True)
            verdict = self._jvm.stdout.readline().strip()
            if verdict in ("", "does not end"):
                self.close()
            return verdict

    def close(self) -> None:
        if self._jvm:
            self._jvm.kill()
            self._jvm.communicate()
            self._jvm = None
