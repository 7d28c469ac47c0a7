"""What the client raises."""
from collections.abc import Iterable

import grpc

from refsynth.v1.service_pb2 import ErrorDetail, Refusal


class Error(Exception):
    """The base of this package's errors."""


class ServiceError(Error):
    """A call failed.

    `detail.kind` is an ErrorKind; it is ERROR_KIND_UNSPECIFIED where gRPC itself ended the call.
    `request_id` finds the call in the server's log.
    """

    def __init__(self, code: grpc.StatusCode, message: str, detail: ErrorDetail | None = None,
                 request_id: str = "") -> None:
        super().__init__(f"{code.name}: {message}")
        self.code = code
        self.message = message
        self.detail = detail or ErrorDetail()
        self.request_id = request_id

    @classmethod
    def from_rpc(cls, error: grpc.RpcError) -> "ServiceError":
        trailers = dict(error.trailing_metadata() or ())
        detail = ErrorDetail.FromString(trailers.get("refsynth-error-bin", b""))
        return cls(error.code(), error.details() or "", detail, trailers.get("x-request-id", ""))


class Refused(Error):
    """The change would not keep every binding. Each refusal has a `reason` and positions."""

    def __init__(self, refusals: Iterable[Refusal]) -> None:
        self.refusals = list(refusals)
        super().__init__(self.refusals[0].message)


class FileConflict(Error):
    """An outcome does not fit the files that it is applied to. Nothing was changed."""
