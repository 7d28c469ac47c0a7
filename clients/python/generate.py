#!/usr/bin/env python3
"""Writes refsynth/v1/*_pb2.py and their type stubs from the repository's proto files.

The modules that protoc writes demand a protobuf at least as new as itself. These hold only the
descriptors, so a package that was built anywhere runs with every protobuf that is allowed.
"""
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from google.protobuf.descriptor_pb2 import FileDescriptorSet

PACKAGE = Path(__file__).resolve().parent
PROTO = PACKAGE.parent.parent / "proto"
MODULE = """# Generated from {name}; do not edit.
from google.protobuf import descriptor_pool as _descriptor_pool
from google.protobuf.internal import builder as _builder
{imports}
DESCRIPTOR = _descriptor_pool.Default().AddSerializedFile({descriptor!r})
_builder.BuildMessageAndEnumDescriptors(DESCRIPTOR, globals())
_builder.BuildTopDescriptorsAndMessages(DESCRIPTOR, __name__, globals())
"""


def module_of(proto_file: str) -> str:
    return proto_file.removesuffix(".proto") + "_pb2"


def main() -> None:
    if not PROTO.is_dir() and (PACKAGE / "refsynth/v1/service_pb2.py").exists():
        return  # A source distribution brings the modules, and not the proto files.
    protoc = ["protoc"] if shutil.which("protoc") else [sys.executable, "-m", "grpc_tools.protoc"]
    stubs = f"--mypy_out=quiet:{PACKAGE}" if shutil.which("protoc-gen-mypy") else (
        f"--pyi_out={PACKAGE}")
    with tempfile.TemporaryDirectory() as scratch:
        descriptors = Path(scratch, "descriptors")
        subprocess.run([*protoc, f"-I{PROTO}", f"--descriptor_set_out={descriptors}", stubs,
                        "refsynth/v1/program.proto", "refsynth/v1/service.proto"], check=True)
        files = FileDescriptorSet.FromString(descriptors.read_bytes()).file
    for file in files:
        imports = "".join(f"import {module_of(name).replace('/', '.')} as _imported\n"
                          for name in file.dependency)
        (PACKAGE / f"{module_of(file.name)}.py").write_text(
            MODULE.format(name=file.name, imports=imports, descriptor=file.SerializeToString()))


if __name__ == "__main__":
    main()
