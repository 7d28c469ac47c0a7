#!/usr/bin/env python3
"""Writes refsynth/v1/*_pb2.py and their type stubs from the repository's proto files."""
import shutil
import subprocess
import sys
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
PROTO = PACKAGE.parent.parent / "proto"


def main() -> None:
    if not PROTO.is_dir() and (PACKAGE / "refsynth/v1/service_pb2.py").exists():
        return  # A source distribution brings the modules, and not the proto files.
    protoc = ["protoc"] if shutil.which("protoc") else [sys.executable, "-m", "grpc_tools.protoc"]
    outputs = [f"--python_out={PACKAGE}", f"--mypy_out=quiet:{PACKAGE}"]
    files = ["refsynth/v1/program.proto", "refsynth/v1/service.proto"]
    subprocess.run([*protoc, f"-I{PROTO}", *outputs, *files], check=True)


if __name__ == "__main__":
    main()
