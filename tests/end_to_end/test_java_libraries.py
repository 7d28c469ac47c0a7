"""Which JDK and which classes a Java program sees, in process and on a server."""
import contextlib
import io
import os
import shutil
import struct
import subprocess
import time
import zipfile
from pathlib import Path

import pytest
from conftest import BINARY

JAVAC = Path(shutil.which("javac") or "javac").resolve()
JDK = Path(os.environ.get("JAVA_HOME") or JAVAC.parents[1])


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return tmp_path / "cache/refsynth/java"


def class_file(name, field):
    """A public class with one public static int."""
    def text(value):
        return struct.pack(">BH", 1, len(value)) + value.encode()
    pool = [text(name), b"\7\0\1", text("java/lang/Object"), b"\7\0\3", text(field), text("I")]
    return (struct.pack(">IHHH", 0xCAFEBABE, 0, 52, len(pool) + 1) + b"".join(pool)
            + struct.pack(">11H", 0x21, 2, 4, 0, 1, 9, 5, 6, 0, 0, 0))


def jar(files, manifest=None, comment=b""):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        if manifest is not None:
            archive.writestr("META-INF/MANIFEST.MF", "Manifest-Version: 1.0\r\n" + manifest)
        for name, content in files.items():
            archive.writestr(name, content, zipfile.ZIP_DEFLATED if content else None)
        archive.comment = comment
    return out.getvalue()


def library(field, name="p/Lib"):
    return {name + ".class": class_file(name, field)}


def check(project, expression, *options, code=0):
    project.write({"Use.java": f"class Use {{ Object o = {expression}; }}"})
    return project.run("check", *options, "Use.java", code=code).stderr.decode()


def test_what_cannot_be_read_is_a_warning(project):
    junk = {"p/Junk.class": b"junk", "p/Torn.class": class_file("p/Torn", "x")[:30]}
    project.write({"a.pom": "<project/>", "empty.jar": "", "lib.jar": jar(junk | library("one"))})
    os.mkfifo(project.folder / "pipe.jar")
    for _ in range(2):
        said = check(project, "p.Lib.one", "--classpath",
                     "gone.jar:gone/*:a.pom:empty.jar:pipe.jar:lib.jar")
        for part in ["gone.jar: No such", "gone/*: No such", "a.pom: not a zip", "empty.jar",
                     "pipe.jar", "p/Junk.class in lib.jar", "and 1 more"]:
            assert part in said
    for bad in ["gone.jar", "a.pom"]:
        assert bad.encode() in project.run("api", bad, code=2).stderr


@pytest.mark.parametrize("count", [65535, 65536])
def test_archives_with_many_entries(project, count):
    whole = jar({str(number): b"" for number in range(count - 1)} | library("one"))
    forms = {"plain.jar": whole, "launched.jar": b"#!/bin/sh\n" + whole}
    if count > 65535:
        # Old tools write no zip64 records, and let the count wrap.
        end = whole[-22:]
        forms["wrapped.jar"] = whole[:-22 - 20 - 56] + end[:8] + bytes(4) + end[12:]
    project.write(forms | {"small.jar": jar(library("one"))})
    for name in forms:
        assert project.run("api", name).stdout == project.run("api", "small.jar").stdout


def test_archives_with_comments_padding_and_large_numbers(project, monkeypatch):
    plain = jar(library("one"))
    forms = {"comment.jar": jar(library("one"), comment=b"PK\5\6" + bytes(18) + b"x" * 60000),
             "padded.jar": plain + bytes(100)}
    monkeypatch.setattr(zipfile, "ZIP64_LIMIT", 1)
    forms["zip64.jar"] = b"prefix" + jar({"first": b"text"} | library("one"))
    project.write(forms | {"plain.jar": plain})
    for name in forms:
        assert project.run("api", name).stdout == project.run("api", "plain.jar").stdout


def test_a_manifests_class_path_follows_its_jar(project):
    far = (project.folder / "far.jar").as_uri()
    project.write({
        "lib/a.jar": jar({}, "class-path: gone.jar my%20lib/b.\r\n jar\r\n  ../classes/\r\n\r\n"
                             "Name: x\r\nClass-Path: ../last.jar\r\n"),
        "lib/my lib/b.jar": jar(library("one"), f"Class-Path: ../a.jar b.jar {far}\n"),
        "far.jar": jar(library("two", "p/Far")),
        "classes/p/Near.class": class_file("p/Near", "three"),
        "last.jar": jar(library("hidden") | library("four", "p/Last"))})
    for _ in range(2):
        assert "gone" not in check(project, "p.Lib.one + p.Far.two + p.Near.three", "--classpath",
                                   "lib/a.jar:last.jar")
    check(project, "p.Last.four", "--classpath", "lib/a.jar", code=1)


def test_a_multi_release_jar_gives_the_classes_of_the_release(project):
    files = library("base") | {f"META-INF/versions/{n}/p/Lib.class": class_file("p/Lib", f"v{n}")
                               for n in (11, 9, 99)}
    project.write({"multi.jar": jar(files, "Multi-Release: true\r\n"), "plain.jar": jar(files, "")})
    for release, field in [("8", "base"), ("10", "v9"), ("11", "v11")]:
        check(project, "p.Lib." + field, "--classpath", "multi.jar", "--release", release)
    check(project, "p.Lib.v11", "--classpath", "multi.jar")
    check(project, "p.Lib.base", "--classpath", "plain.jar")


def test_linked_folders_are_followed(project):
    project.write({"elsewhere/Lib.class": class_file("p/Lib", "one"),
                   "elsewhere/Stray.class": class_file("r/Stray", "two")})
    (project.folder / "classes").mkdir()
    for link, target in [("classes/a", "../elsewhere"), ("classes/p", "../elsewhere"),
                         ("classes/z", "../elsewhere"), ("elsewhere/up", "../classes"),
                         ("classes/loop", "loop")]:
        (project.folder / link).symlink_to(target)
    assert "left out" not in check(project, "p.Lib.one", "--classpath", "classes")
    assert b"Stray" not in project.run("api", "classes").stdout


def test_the_cache_is_used_and_never_trusted(project, cache, monkeypatch):
    project.write({"lib.jar": jar(library("one"))})
    check(project, "p.Lib.one", "--classpath", "lib.jar")
    [kept] = cache.iterdir()
    written = kept.stat().st_ino
    check(project, "p.Lib.one", "--classpath", "./lib.jar")
    assert kept.stat().st_ino == written

    for damaged in [kept.read_bytes().replace(b"one", b"two"), kept.read_bytes()[:50], b""]:
        kept.write_bytes(damaged)
        check(project, "p.Lib.one", "--classpath", "lib.jar")

    before = (project.folder / "lib.jar").stat()
    project.write({"lib.jar": jar(library("two"))})
    os.utime(project.folder / "lib.jar", ns=(before.st_atime_ns, before.st_mtime_ns))
    check(project, "p.Lib.two", "--classpath", "lib.jar")
    assert list(cache.iterdir()) == [kept]

    monkeypatch.setenv("XDG_CACHE_HOME", str(project.folder / "lib.jar"))
    check(project, "p.Lib.two", "--classpath", "lib.jar")


def test_a_release_has_the_classes_of_its_time(project):
    check(project, '"".isBlank()', "--release", "11")
    assert "isBlank" in check(project, '"".isBlank()', "--release", "10", code=1)
    check(project, "javax.xml.bind.JAXB.class", "--release", "8")
    check(project, "javax.xml.bind.JAXB.class", code=1)
    said = check(project, "0", "--release", "99", code=2)
    assert "release 99" in said and str(JDK) in said


def test_no_other_jdk_stands_in_for_the_chosen_one(project, server, monkeypatch):
    project.write({"torn/lib/modules": b"\xda\xda\xfe\xca"})
    for options in [[], ["--server", server]]:
        assert "nowhere" in check(project, "0", "--jdk", "nowhere", *options, code=2)
        assert "torn/lib/modules" in check(project, "0", "--jdk", "torn", *options, code=2)
    monkeypatch.setenv("JAVA_HOME", "nowhere")
    assert "JAVA_HOME" in check(project, "0", "--server", server, code=2)
    check(project, "0", "--jdk", JDK)


def test_a_jdk_without_jmods(project):
    (project.folder / "plain/lib").mkdir(parents=True)
    (project.folder / "plain/lib/modules").symlink_to(JDK / "lib/modules")
    check(project, "java.sql.Types.ARRAY", "--jdk", "plain")
    assert "release 8" in check(project, "0", "--jdk", "plain", "--release", "8", code=2)

    subprocess.run([JDK / "bin/jlink", "--add-modules=java.base", "--output=packed",
                    "--compress=2:filter=/java.base/java/**"], cwd=project.folder, check=True)
    check(project, 'java.util.List.of("").get(0).length()', "--jdk", "packed")
    check(project, "java.sql.Types.ARRAY", "--jdk", "packed", code=1)


@contextlib.contextmanager
def server_without_a_jdk(socket):
    with subprocess.Popen([BINARY, "serve", "--listen", f"unix:{socket}"],
                          env={"JAVA_HOME": "/nowhere"}, stderr=subprocess.DEVNULL) as process:
        try:
            while not socket.exists():
                assert process.poll() is None
                time.sleep(0.01)
            yield f"unix:{socket}"
        finally:
            process.kill()


def test_a_server_answers_by_the_clients_jdk(project, cache, tmp_path_factory):
    project.write({"Use.java": """import module java.sql;
        class Use { Connection c; Logger l; sun.security.x509.X500Name n; int i = "".length(); }
        """})
    here = project.json("reference", "lock", "Use.java")
    assert {"java.util.logging.Logger", "sun.security.x509.X500Name"} <= {
        reference.get("external") for reference in here}
    with server_without_a_jdk(tmp_path_factory.mktemp("server") / "socket") as server:
        for _ in range(2):
            assert project.json("reference", "lock", "--server", server, "Use.java") == here
        check(project, '"".isBlank()', "--server", server, "--release", "8", code=1)
        check(project, '"".isBlank()', "--server", server)
    api = project.run("api", "--jdk", JDK, "--release", "8").stdout
    assert api.startswith(b"refsynth java platform")
    assert sum(kept.read_bytes().startswith(api) for kept in cache.iterdir()) == 1


def test_without_a_jdk_of_its_own_a_client_says_that_the_servers_counts(project, server,
                                                                        monkeypatch):
    project.write({"old/bin/javac": ""})
    monkeypatch.delenv("JAVA_HOME", raising=False)
    monkeypatch.setenv("PATH", str(project.folder / "old/bin"))
    assert "the server's JDK counts" in check(project, '"".length()', "--server", server)
    check(project, "0", "--server", server, "--release", "8", code=2)
    check(project, "0", code=2)
