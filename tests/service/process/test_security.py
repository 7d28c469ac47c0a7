"""Tokens and certificates, through the Python client and the command."""
import shutil
import subprocess

import grpc
import pytest
import refsynth
from refsynth.v1 import service_pb2 as api

from harness import (PATIENCE, REFSYNTH, SERVING, SMALL, failure, health, own_connection,
                     wait_for)


def server_tls(folder):
    return "--tls-cert", folder / "server.crt", "--tls-key", folder / "server.key"


def command(*arguments):
    return subprocess.run([REFSYNTH, *map(str, arguments)], capture_output=True, text=True,
                          timeout=PATIENCE)


def accepts(server, **options):
    try:
        with server.client(**options) as client:
            return client.check("lm", SMALL).well_typed
    except refsynth.ServiceError:
        return False


@pytest.fixture
def tokens(tmp_path):
    for name, text in [("all", "# bots\nfirst-secret\r\n\n  second-secret\n"),
                       ("right", "second-secret\n"), ("wrong", "second-secre\n")]:
        (tmp_path / name).write_text(text)
    return tmp_path


def test_only_a_right_token_is_served(serve, certificates, tokens):
    server = serve(*server_tls(certificates), "--token-file", tokens / "all")
    tls = refsynth.Tls(ca=certificates / "ca.crt")
    assert accepts(server, tls=tls, token_file=tokens / "right")
    for token_file in (tokens / "wrong", None):
        with server.client(tls=tls, token_file=token_file) as client:
            for error in (failure(client.list_specs),
                          failure(client.check, "lm", {"a": b" " * 20_000_000})):
                assert error.code == grpc.StatusCode.UNAUTHENTICATED
                assert error.detail.kind == api.ERROR_KIND_UNAUTHENTICATED

    specs = ("specs", "--server", server.address, "--tls-ca", tls.ca, "--token-file")
    assert command(*specs, tokens / "right").returncode == 0
    refused = command(*specs, tokens / "wrong")
    assert refused.returncode == 2 and "token" in refused.stderr

    assert "secre" not in server.log_file.read_text()
    assert all(call["request_bytes"] == 0 for call in server.log("call") if call["status"] != "OK")


def test_tokens_change_without_a_restart(serve, tokens):
    server = serve("--token-file", tokens / "all", "--refresh-seconds", 0.05)
    assert accepts(server, token_file=tokens / "right")
    (tokens / "all").write_text((tokens / "wrong").read_text())
    wait_for(lambda: accepts(server, token_file=tokens / "wrong"))
    assert not accepts(server, token_file=tokens / "right")


def test_mutual_tls_needs_a_certificate_of_the_authority(serve, certificates):
    ca = certificates / "ca.crt"
    server = serve(*server_tls(certificates), "--tls-client-ca", ca,
                   "--health-listen", "127.0.0.1:0")

    def identity(name):
        return certificates / f"{name}.crt", certificates / f"{name}.key"

    assert accepts(server, tls=refsynth.Tls(ca, *identity("client")))
    for tls in (refsynth.Tls(ca), refsynth.Tls(ca, *identity("stranger")), None,
                refsynth.Tls(certificates / "other-ca.crt", *identity("client"))):
        with server.client(tls=tls) as client:
            assert failure(client.list_specs).code == grpc.StatusCode.UNAVAILABLE
    assert [call["status"] for call in wait_for(lambda: server.log("call"))] == ["OK"]

    specs = ("specs", "--server", server.address, "--tls-ca", ca)
    cert, key = identity("client")
    assert command(*specs, "--tls-cert", cert, "--tls-key", key).returncode == 0
    assert command(*specs).returncode == 3

    with own_connection(server.listening["health"]) as channel:
        assert health(channel) == SERVING
    with refsynth.Client(server.listening["health"]) as client:
        assert failure(client.list_specs).code == grpc.StatusCode.UNIMPLEMENTED


def test_a_renewed_certificate_is_picked_up(serve, certificates, tmp_path):
    def install(name):
        for ending in ("key", "crt"):
            shutil.copy(certificates / f"{name}.{ending}", tmp_path / f"server.{ending}")

    install("server")
    server = serve(*server_tls(tmp_path), "--refresh-seconds", 1)
    assert accepts(server, tls=refsynth.Tls(certificates / "ca.crt"))
    install("stranger")
    wait_for(lambda: accepts(server, tls=refsynth.Tls(certificates / "other-ca.crt")))


@pytest.mark.parametrize("name, keep", [("server.key", 0), ("server.crt", 0), ("server.crt", 300),
                                        ("ca.crt", 0)])
def test_a_file_that_is_half_renewed_leaves_the_old_certificate(serve, certificates, tmp_path, name,
                                                                keep):
    folder = shutil.copytree(certificates, tmp_path / "copy")
    server = serve(*server_tls(folder), "--tls-client-ca", folder / "ca.crt",
                   "--refresh-seconds", 0.05)
    (folder / name).write_bytes((certificates / name).read_bytes()[:keep])
    wait_for(lambda: server.metric("refsynth_stale_certificate") == 1)
    assert name in wait_for(lambda: server.log("refresh"))[0]["error"]
    assert accepts(server, tls=refsynth.Tls(*(certificates / file for file in (
        "ca.crt", "client.crt", "client.key"))))
    assert wait_for(lambda: server.log("call"))[0]["caller"] == "client"
    shutil.copy(certificates / name, folder)
    wait_for(lambda: server.metric("refsynth_stale_certificate") == 0)


def test_unsafe_or_unusable_options_stop_the_start(certificates, tokens):
    (tokens / "empty").write_text("# nobody\n")
    # No port has this number, so a guard that failed would still open nothing.
    beyond_loopback = ("--listen", "0.0.0.0:99999")
    tls = server_tls(certificates)
    for flags, complaint in [
        (beyond_loopback, "--allow-insecure"),
        ((*beyond_loopback, *tls), "--allow-insecure"),
        ((*beyond_loopback, "--token-file", tokens / "all"), "--allow-insecure"),
        ((*beyond_loopback, "--allow-insecure"), "HOST:PORT"),
        ((*beyond_loopback, *tls, "--token-file", tokens / "all"), "HOST:PORT"),
        ((*beyond_loopback, *tls[:2]), "go together"),
        ((*beyond_loopback, "--allow-insecure", *tls[:3], certificates / "ca.key"), "--tls-key"),
        ((*beyond_loopback, "--token-file", tokens / "empty"), "no token"),
        ((*beyond_loopback, "--token-file", tokens / "missing"), "cannot read"),
    ]:
        refused = command("serve", *flags)
        assert refused.returncode == 2 and complaint in refused.stderr, flags
