"""Client of the refsynth service.

    with refsynth.Client("localhost:50051") as client:
        outcome = client.rename("java", files, [refsynth.renaming(files, "A.java", 120, "total")])
        files = refsynth.apply(files, outcome)

All message types are in refsynth.v1.program_pb2 and refsynth.v1.service_pb2.
"""
from refsynth.client import Client, Tls
from refsynth.errors import Error, FileConflict, Refused, ServiceError
from refsynth.files import Files, Module, apply, make_program, read_files, renaming, write
from refsynth.resources import with_resources
from refsynth.v1.program_pb2 import Diagnostic, Locks, Missing, Program, Reference, Span, Target
from refsynth.v1.service_pb2 import Finding, Limits, Outcome, Progress, Refusal, Renaming

__all__ = [
    "Client", "Diagnostic", "Error", "FileConflict", "Files", "Finding", "Limits", "Locks",
    "Missing", "Module", "Outcome", "Program", "Progress", "Reference", "Refusal", "Refused",
    "Renaming", "ServiceError", "Span", "Target", "Tls", "apply", "make_program", "read_files",
    "renaming", "with_resources", "write",
]
