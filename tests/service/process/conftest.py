import subprocess

import pytest

from harness import Server


@pytest.fixture
def serve(tmp_path):
    """Starts servers with the given flags, and ends them after the test."""
    servers = []

    def start(*flags):
        servers.append(Server(flags, tmp_path / f"server-{len(servers)}.log"))
        servers[-1].await_listening()
        return servers[-1]

    yield start
    for server in servers:
        server.process.kill()
        server.process.wait()


@pytest.fixture(scope="session")
def certificates(tmp_path_factory):
    """A folder with NAME.crt and NAME.key for each of the names below."""
    folder = tmp_path_factory.mktemp("certificates")
    for name, signer in [("ca", None), ("server", "ca"), ("client", "ca"),
                         ("other-ca", None), ("stranger", "other-ca")]:
        signing = ["-CA", f"{signer}.crt", "-CAkey", f"{signer}.key",
                   "-addext", "basicConstraints=CA:FALSE",
                   "-addext", "subjectAltName=IP:127.0.0.1"] if signer else []
        subprocess.run(
            ["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256",
             "-nodes", "-days", "2", "-subj", f"/CN={name}", "-keyout", f"{name}.key",
             "-out", f"{name}.crt", *signing], cwd=folder, check=True, capture_output=True)
    return folder
