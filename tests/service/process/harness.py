"""A server process, and the programs that the tests send it."""
import json
import os
import subprocess
import time
import urllib.request
from pathlib import Path

import grpc
import pytest
import refsynth
from refsynth.v1 import service_pb2 as api

ROOT = Path(__file__).resolve().parents[3]
PACKS = ROOT / "tests/service/packs"
REFSYNTH = os.environ["REFSYNTH"]
# Only a hang may fail a test, not a slow machine.
PATIENCE = 120

SMALL = {"a.lm": b"mod A { var x = 1 mod B { var y = 2 var z = x + y } }"}
# Under the spec `loop`.
FOREVER = {"a.aterm": b"Forever()"}
RECIPE = """\
type: specs.openrewrite.org/v1beta/recipe
name: test.Rename
recipeList:
  - org.openrewrite.java.ChangeType:
      {oldFullyQualifiedTypeName: p.A, newFullyQualifiedTypeName: p.C}
"""
SERVING, NOT_SERVING = b"\x08\x01", b"\x08\x02"


def wait_for(condition):
    end = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < end, "the condition never came true"
        time.sleep(0.01)
    return result


def http_get(url):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with direct.open(url, timeout=PATIENCE) as response:
        return response.read().decode()


def erased(text):
    """A file and a lock of the place of the `?` to the one-letter name after the `!`."""
    target = text.index("!")
    hole = text.index("?") - 1
    lock = refsynth.Reference(
        name=refsynth.Span(start=hole, end=hole),
        target=refsynth.Target(name=refsynth.Span(start=target, end=target + 1)))
    return {"program": text.replace("!", "").replace("?", "").encode()}, [lock]


# Under the spec `fgj`: this.a, this.a.a, this.b.a and so on.
ENDLESS = erased("class A<> extends Object<> { A<> !a; A<> b; A() { super(); } "
                 "<> A<> m() { return ?; } }")


def lm_modules(count):
    """In each module, renaming x to y captures a reference."""
    return "".join(f"mod M{index} {{ var x = 1 mod B {{ var y = 2 var z = x + y }} }}\n"
                   for index in range(count)).encode()


def failure(action, *arguments, **options):
    """The ServiceError of a call, whether it gives a value or an iterator."""
    with pytest.raises(refsynth.ServiceError) as caught:
        for _ in action(*arguments, **options):
            pass
    return caught.value


def health(channel, timeout=PATIENCE):
    return channel.unary_unary("/grpc.health.v1.Health/Check")(b"", timeout=timeout)


def own_connection(address):
    return grpc.insecure_channel(address, [("grpc.use_local_subchannel_pool", 1)])


def start_call(channel, method, request, **options):
    """Starts a call without the client's retries. `request` is a message or raw bytes."""
    start = channel.unary_stream(f"/refsynth.v1.RefsynthService/{method}",
                                 response_deserializer=getattr(api, f"{method}Response").FromString)
    return start(request if isinstance(request, bytes) else request.SerializeToString(), **options)


def start_forever(channel):
    request = api.CheckRequest(spec="loop", program=refsynth.make_program(FOREVER))
    return start_call(channel, "Check", request)


class Server:
    """`refsynth serve` on free loopback ports, unless the flags say otherwise."""

    def __init__(self, flags, log_file):
        flags = [str(flag) for flag in flags]
        for flag, value in [("--listen", "127.0.0.1:0"), ("--metrics", "127.0.0.1:0"),
                            ("--specs", PACKS)]:
            if not any(given.split("=")[0] == flag for given in flags):
                flags.append(f"{flag}={value}")
        self.log_file = log_file
        with open(log_file, "wb") as log:
            self.process = subprocess.Popen([REFSYNTH, "serve", *flags], stderr=log)

    def await_listening(self):
        wait_for(lambda: self.process.poll() is not None
                 or "listening" in self.log_file.read_text())
        assert self.process.poll() is None, self.log_file.read_text()
        self.listening = wait_for(lambda: self.log("listening"))[0]
        self.address = self.listening["address"]

    def log(self, event):
        """Fails if any line is not JSON."""
        lines = [json.loads(line) for line in self.log_file.read_text().split("\n")[:-1]]
        return [line for line in lines if line["event"] == event]

    def client(self, **options):
        return refsynth.Client(self.address, **{"timeout": PATIENCE, "retry_seconds": 0, **options})

    def metrics_text(self):
        return http_get(f"http://{self.listening['metrics']}/metrics")

    def metric(self, name, *labels):
        """The sum of the series that have all the `labels`, each as 'key="value"'."""
        samples = [line.rsplit(" ", 1) for line in self.metrics_text().splitlines()]
        return sum(float(value) for series, value in samples
                   if series.split("{")[0] == name and all(label in series for label in labels))

    def peak_bytes(self):
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return 1024 * int(status.split("VmHWM:")[1].split()[0])
