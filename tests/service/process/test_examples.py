"""The TypeScript and the Java example, each built and run against a real server."""
import os
import shutil
import subprocess
from pathlib import Path

import pytest

from harness import PATIENCE, ROOT

SOURCE = "/* 数量 */ class A { int count; int f(int total) { return count + total; } int g; }"
RENAMED = "/* 数量 */ class A { int total; int f(int total) { return this.total + total; } int g; }"
JARS = ["grpc-api", "grpc-core", "grpc-context", "grpc-netty", "grpc-protobuf",
        "grpc-protobuf-lite", "grpc-stub", "protobuf", "guava", "perfmark-api", "netty-common",
        "netty-buffer", "netty-codec", "netty-codec-http", "netty-codec-http2", "netty-handler",
        "netty-handler-proxy", "netty-resolver", "netty-transport",
        "geronimo-annotation-1.3-spec"]


def run(*command, code=0):
    done = subprocess.run(command, env={**os.environ, "REFSYNTH_PROTO": str(ROOT / "proto")},
                          capture_output=True, encoding="utf-8", timeout=PATIENCE)
    assert done.returncode == code, done.stdout + done.stderr
    return done.stderr if code else done.stdout


def build_typescript(folder):
    (folder / "node_modules").symlink_to(os.environ["NODE_PATH"])
    shutil.copy(ROOT / "clients/typescript/rename.ts", folder)
    run("node", folder / "node_modules/typescript/bin/tsc", "--strict", "--target", "es2022",
        "--module", "node16", "--skipLibCheck", "--typeRoots", folder / "node_modules/@types",
        folder / "rename.ts")
    return ["node", folder / "rename.js"], "count"


def build_java(folder):
    class_path = ":".join([str(folder), *(f"/usr/share/java/{jar}.jar" for jar in JARS)])
    run("protoc", f"-I{ROOT}/proto", f"--java_out={folder}", f"--grpc_out={folder}",
        f"--plugin=protoc-gen-grpc={shutil.which('grpc_java_plugin')}",
        "refsynth/v1/program.proto", "refsynth/v1/service.proto")
    run("javac", "-J-XX:TieredStopAtLevel=1", "-proc:none", "-cp", class_path, "-d", folder,
        ROOT / "clients/java/Rename.java", *Path(folder, "refsynth/v1").glob("*.java"))
    return ["java", "-cp", class_path, "Rename"], "A#count"


@pytest.mark.parametrize("build", [build_typescript, build_java])
def test_it_renames_or_says_why_not(serve, tmp_path, build):
    command, subject = build(tmp_path)
    (tmp_path / "A.java").write_text(SOURCE, encoding="utf-8")
    command += [serve().address, tmp_path / "A.java", subject]
    assert run(*command, "total") == RENAMED
    assert "already" in run(*command, "g", code=1)
