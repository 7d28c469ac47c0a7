"""Calls the service: deadlines, retries and round-robin."""
import hashlib
import itertools
import os
import random
import re
import threading
import time
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import grpc
from google.protobuf.message import Message

from refsynth.errors import Error, Refused, ServiceError
from refsynth.files import Files, make_program
from refsynth.v1 import service_pb2 as api
from refsynth.v1.program_pb2 import Locks, Program, Reference, Span

Part = TypeVar("Part", bound=Message)
ProgressCallback = Callable[[api.Progress], None]

_CHANNEL_OPTIONS = [
    # Spreads calls over all the addresses of a name, such as a headless Service's.
    ("grpc.lb_policy_name", "round_robin"),
    ("grpc.initial_reconnect_backoff_ms", 200),
    ("grpc.max_reconnect_backoff_ms", 2000),
    # Notices a replica that vanished without closing its connection.
    ("grpc.keepalive_time_ms", 30_000),
    ("grpc.http2.max_pings_without_data", 0),
    ("grpc.max_receive_message_length", -1),
]
_LOOPBACK = re.compile(
    r"unix(-abstract)?:|(dns:(//[^/]*/)?|ipv[46]:)?(localhost|127(\.\d+){3}|\[::1\])(:|,|$)",
    re.IGNORECASE)
_NO_COMPLETE_LOCKS = "the server is too old to know complete locks"
_FIRST_PAUSE_SECONDS = 0.05
_LONGEST_PAUSE_SECONDS = 2.0


@dataclass(frozen=True)
class Tls:
    """PEM files. Without `ca` the system's roots count; `cert` and `key` make it mutual TLS."""

    ca: str | os.PathLike[str] | None = None
    cert: str | os.PathLike[str] | None = None
    key: str | os.PathLike[str] | None = None

    def credentials(self) -> grpc.ChannelCredentials:
        if (self.cert is None) != (self.key is None):
            raise ValueError("`cert` and `key` go together")
        ca, key, cert = (None if path is None else Path(path).read_bytes()
                         for path in (self.ca, self.key, self.cert))
        return grpc.ssl_channel_credentials(ca, key, cert)


class Client:
    """A connection to one or more replicas, which many threads may share.

    `servers` are gRPC targets, such as "localhost:50051", "unix:/run/refsynth.sock" or
    "dns:///refsynth.tools.svc:50051"; by default those in REFSYNTH_SERVER, separated by commas.
    Calls take turns among them.

    A call that finds its server full, stopping or gone is repeated on the next, with pauses, for
    up to `retry_seconds`. A stream then goes on where it broke off. `timeout` bounds a whole call
    in seconds, retries included; each method can override it.

    A program is a mapping from file names to bytes, or a Program message. Every method raises
    ServiceError when its call fails.
    """

    def __init__(self, servers: str | Sequence[str] | None = None, *, timeout: float | None = None,
                 retry_seconds: float = 30, tls: Tls | None = None,
                 token_file: str | os.PathLike[str] | None = None) -> None:
        if servers is None:
            servers = [name for name in os.environ.get("REFSYNTH_SERVER", "").split(",") if name]
        targets = [servers] if isinstance(servers, str) else list(servers)
        if not targets:
            raise ValueError("give a server, or set REFSYNTH_SERVER")
        self._timeout = timeout
        self._retry_seconds = retry_seconds
        self._token_file = token_file
        self._channels = [
            grpc.secure_channel(target, tls.credentials(), _options_for(target)) if tls
            else grpc.insecure_channel(target, _options_for(target)) for target in targets]
        self._closed = threading.Event()
        self._turns = itertools.count(random.randrange(len(targets)))

    def close(self) -> None:
        """Cancels the calls that are open."""
        self._closed.set()
        for channel in self._channels:
            channel.close()

    def __enter__(self) -> "Client":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def list_specs(self, *, timeout: float | None = None) -> list[api.SpecInfo]:
        answer = self._collect("ListSpecs", api.ListSpecsRequest(), api.ListSpecsResponse, timeout)
        return list(answer.specs)

    def check(self, spec: str, program: Files | Program, *, scope_graph: bool = False,
              limits: api.Limits | None = None, timeout: float | None = None) -> api.CheckResponse:
        """The verdict, with all diagnostics, all that is `missing` and the whole scope graph."""
        request = api.CheckRequest(spec=spec, program=_as_program(program),
                                   scope_graph=scope_graph, limits=limits)
        return self._collect("Check", request, api.CheckResponse, timeout)

    def lock(self, spec: str, program: Files | Program, *, limits: api.Limits | None = None,
             timeout: float | None = None) -> Generator[Reference, None, None]:
        """Every reference. An unknown one has no `target`."""
        request = api.LockRequest(spec=spec, program=_as_program(program), limits=limits)
        return self._stream("Lock", request, api.LockResponse, timeout, "references")

    def lock_all(self, spec: str, program: Files | Program, *, limits: api.Limits | None = None,
                 timeout: float | None = None) -> Locks:
        """All that the program's meaning depends on. Move each `token` along with your edit."""
        request = api.LockRequest(spec=spec, program=_as_program(program), limits=limits,
                                  complete=True)
        answer = self._collect("Lock", request, api.LockResponse, timeout)
        if answer.references:
            raise Error(_NO_COMPLETE_LOCKS)
        return answer.complete_locks

    def synthesize(self, spec: str, program: Files | Program, locks: Iterable[Reference], *,
                   max_candidates: int = 0, max_names: int = 0, limits: api.Limits | None = None,
                   timeout: float | None = None) -> Generator[api.SynthesisEvent, None, None]:
        """Candidates and lock ends, perhaps without end. Closing the iterator cancels the call."""
        request = api.SynthesizeRequest(
            spec=spec, program=_as_program(program), locks=locks, max_candidates=max_candidates,
            max_names=max_names, limits=limits)
        return self._stream("Synthesize", request, api.SynthesizeResponse, timeout, "events")

    def unlock(self, spec: str, program: Files | Program, locks: Locks | Iterable[Reference], *,
               on_progress: ProgressCallback | None = None, limits: api.Limits | None = None,
               timeout: float | None = None, allow_looked_up: bool = False,
               add_imports: bool = False) -> api.Outcome:
        """The edits that keep the locks of `lock_all` or `lock`. Raises Refused if none do."""
        request = api.UnlockRequest(spec=spec, program=_as_program(program), limits=limits,
                                    allow_looked_up=allow_looked_up, add_imports=add_imports)
        if isinstance(locks, Locks):
            request.complete_locks.CopyFrom(locks)
        else:
            request.locks.extend(locks)
        answer = self._collect("Unlock", request, api.UnlockResponse, timeout, on_progress)
        if isinstance(locks, Locks) and not answer.complete:
            raise Error(_NO_COMPLETE_LOCKS)
        return _accepted(answer.outcome)

    def rename(self, spec: str, program: Files | Program, renamings: Iterable[api.Renaming], *,
               on_progress: ProgressCallback | None = None, limits: api.Limits | None = None,
               timeout: float | None = None, allow_looked_up: bool = False,
               add_imports: bool = False) -> api.Outcome:
        """The edits and moves that make all the renamings at once. Raises Refused if it cannot.

        `Renaming(symbol="shop.Order#total", new_name="sum")` needs no offset, and takes a package.
        """
        request = api.RenameRequest(spec=spec, program=_as_program(program), renamings=renamings,
                                    limits=limits, allow_looked_up=allow_looked_up,
                                    add_imports=add_imports)
        answer = self._collect("Rename", request, api.RenameResponse, timeout, on_progress)
        return _accepted(answer.outcome)

    def move(self, spec: str, program: Files | Program, subject: str | Span, destination: str, *,
             widen: bool = False, add_imports: bool = False, allow_looked_up: bool = False,
             on_progress: ProgressCallback | None = None, limits: api.Limits | None = None,
             timeout: float | None = None) -> api.Outcome:
        """Moves a class or a static member to a package or a class. Raises Refused if it cannot.

        `subject` is a symbol, or the place of a name. `widen` widens the access that is in the way.
        """
        request = api.MoveRequest(
            spec=spec, program=_as_program(program), subject=_as_subject(subject),
            destination=destination, widen=widen, add_imports=add_imports,
            allow_looked_up=allow_looked_up, limits=limits)
        answer = self._collect("Move", request, api.MoveResponse, timeout, on_progress)
        return _accepted(answer.outcome)

    def migrate(self, spec: str, program: Files | Program, recipe: str, *, name: str = "",
                skip_unsupported: bool = False, widen: bool = False, add_imports: bool = False,
                allow_looked_up: bool = False, on_progress: ProgressCallback | None = None,
                limits: api.Limits | None = None, timeout: float | None = None) -> api.Outcome:
        """Runs every step of a recipe, or raises Refused.

        `recipe` is the text of a recipe file, and `name` one of its recipes; by default the first.
        """
        request = api.MigrateRequest(
            spec=spec, program=_as_program(program), recipe=recipe, name=name,
            skip_unsupported=skip_unsupported, widen=widen, add_imports=add_imports,
            allow_looked_up=allow_looked_up, limits=limits)
        answer = self._collect("Migrate", request, api.MigrateResponse, timeout, on_progress)
        return _accepted(answer.outcome)

    def guard(self, spec: str, program: Files | Program, *earlier: Files | Program,
              add_imports: bool = False, on_progress: ProgressCallback | None = None,
              limits: api.Limits | None = None, timeout: float | None = None) -> api.GuardResponse:
        """The `findings` of the change from an earlier version, or from each parent of a merge.

        The `outcome` repairs them all, unless it has refusals. An earlier mapping of files gets the
        class path of `program`, and for each file the module and settings of its namesake there.
        """
        later = _as_program(program)
        request = api.GuardRequest(
            spec=spec, program=later, add_imports=add_imports, limits=limits,
            earlier=[version if isinstance(version, Program) else _as_earlier(version, later)
                     for version in earlier])
        return self._collect("Guard", request, api.GuardResponse, timeout, on_progress)

    def references(self, spec: str, program: Files | Program, subject: str | Span, *,
                   on_progress: ProgressCallback | None = None, limits: api.Limits | None = None,
                   timeout: float | None = None) -> api.FindReferencesResponse:
        """The `references` to a declaration, and the `unknown` ones that could mean it."""
        request = api.FindReferencesRequest(spec=spec, program=_as_program(program),
                                            subject=_as_subject(subject), limits=limits)
        return self._collect("FindReferences", request, api.FindReferencesResponse, timeout,
                             on_progress)

    def _collect(self, method: str, request: Message, part_type: type[Part], timeout: float | None,
                 on_progress: ProgressCallback | None = None) -> Part:
        """The parts of the first attempt that succeeds, as one message."""
        attempts = self._attempts(request, timeout)
        while True:
            answer: Any = part_type()
            graph: list[str] = []
            try:
                with closing(self._call(method, part_type, attempts)) as parts:
                    for part in parts:
                        if on_progress and part.HasField("progress"):
                            on_progress(part.progress)
                        if isinstance(part, api.CheckResponse):
                            graph.append(part.scope_graph_dot)
                        answer.MergeFrom(part)
            except grpc.RpcError as error:
                attempts.retry_or_raise(error)
                continue
            if graph:
                answer.scope_graph_dot = "".join(graph)
            whole: Part = answer
            return whole

    def _stream(self, method: str, request: Message, part_type: type[Message],
                timeout: float | None, field: str) -> Generator[Any, None, None]:
        """The items in the parts' `field`. Every run gives the same, so a retry skips the known."""
        attempts = self._attempts(request, timeout)
        delivered = 0
        delivered_hash = hashlib.sha256()
        while True:
            try:
                with closing(self._call(method, part_type, attempts)) as parts:
                    items = (item for part in parts for item in getattr(part, field))
                    repeated_hash = hashlib.sha256()
                    for item in itertools.islice(items, delivered):
                        repeated_hash.update(item.SerializeToString())
                    if repeated_hash.digest() != delivered_hash.digest():
                        raise Error("the stream broke off, and another replica answers "
                                    "differently; pin the spec as ID@DIGEST")
                    for item in items:
                        delivered += 1
                        delivered_hash.update(item.SerializeToString())
                        attempts.made_progress()
                        yield item
                    return
            except grpc.RpcError as error:
                attempts.retry_or_raise(error)

    def _attempts(self, request: Message, timeout: float | None) -> "_Attempts":
        first = next(self._turns) % len(self._channels)
        return _Attempts(request, self._channels[first:] + self._channels[:first],
                         self._timeout if timeout is None else timeout, self._retry_seconds,
                         self._closed)

    def _call(self, method: str, part_type: type[Message],
              attempts: "_Attempts") -> Generator[Any, None, None]:
        """One attempt. On the wire, a single response is a stream of one."""
        start = attempts.channel().unary_stream(f"/refsynth.v1.RefsynthService/{method}",
                                                response_deserializer=part_type.FromString)
        metadata = [("refsynth-request-bytes", str(len(attempts.payload))), *self._metadata()]
        call = start(attempts.payload, timeout=attempts.seconds_left(), metadata=metadata)
        try:
            yield from call
        finally:
            call.cancel()

    def _metadata(self) -> list[tuple[str, str]]:
        """Reads the token for each call, so that a long-lived bot follows its rotation."""
        if self._token_file is None:
            return []
        for line in Path(self._token_file).read_text(encoding="utf-8").splitlines():
            if (token := line.strip()) and not token.startswith("#"):
                return [("authorization", f"Bearer {token}")]
        raise Error(f"{self._token_file} has no token")


class _Attempts:
    """Decides where, when and with what a call is tried next."""

    def __init__(self, request: Message, channels: list[grpc.Channel], timeout: float | None,
                 retry_seconds: float, closed: threading.Event) -> None:
        self._request = request
        self._closed = closed
        self._channels = channels
        self._deadline = None if timeout is None else time.monotonic() + timeout
        self._retry_seconds = retry_seconds
        self._failures = 0
        self._pause = _FIRST_PAUSE_SECONDS
        self._give_up: float | None = None
        by_digest = _with_api_digests(request)
        self._has_all_content = by_digest is None
        self.payload = (by_digest or request).SerializeToString()

    def channel(self) -> grpc.Channel:
        return self._channels[self._failures % len(self._channels)]

    def seconds_left(self) -> float | None:
        return None if self._deadline is None else max(self._deadline - time.monotonic(), 0)

    def made_progress(self) -> None:
        self._give_up = None
        self._pause = _FIRST_PAUSE_SECONDS

    def retry_or_raise(self, rpc_error: grpc.RpcError) -> None:
        error = ServiceError.from_rpc(rpc_error)
        if error.detail.kind == api.ERROR_KIND_API_NOT_CACHED and not self._has_all_content:
            self._has_all_content = True
            self.payload = self._request.SerializeToString()
            return
        # gRPC cancels the calls that reach a server just as it stops listening.
        turned_away = error.code == grpc.StatusCode.CANCELLED and not self._closed.is_set()
        if error.code != grpc.StatusCode.UNAVAILABLE and not turned_away:
            raise error from None
        self._failures += 1
        if self._failures % len(self._channels) != 0:
            return  # Every server gets a try before there is a pause.
        now = time.monotonic()
        if self._give_up is None:
            self._give_up = now + self._retry_seconds
        pause = self._pause * random.uniform(0.5, 1)
        if now + pause >= min(self._give_up, self._deadline or self._give_up):
            raise error from None
        if self._closed.wait(pause):
            raise error from None
        self._pause = min(2 * self._pause, _LONGEST_PAUSE_SECONDS)


def _options_for(target: str) -> list[tuple[str, Any]]:
    """A proxy's loopback is not ours."""
    is_local = _LOOPBACK.match(target) is not None
    return [*_CHANNEL_OPTIONS, ("grpc.enable_http_proxy", int(not is_local))]


def _with_api_digests(request: Any) -> Message | None:
    """A copy that names its APIs by digest, or None if it has none to leave out."""
    if not hasattr(request, "program") or not any(
            library.HasField("content") for library in request.program.apis):
        return None
    copy: Any = type(request)()
    copy.CopyFrom(request)
    for library in copy.program.apis:
        if library.HasField("content"):
            library.digest = hashlib.sha256(library.content).hexdigest()
    by_digest: Message = copy
    return by_digest


def _as_program(program: Files | Program) -> Program:
    return program if isinstance(program, Program) else make_program(program)


def _as_earlier(files: Files, later: Program) -> Program:
    """Sends only the files that differ."""
    namesakes = {file.name: file for file in later.files}
    program = make_program(files)
    for file in program.files:
        if (namesake := namesakes.get(file.name)) is None:
            continue
        if (file.source, file.aterm) == (namesake.source, namesake.aterm):
            file.same = True
        else:
            file.module, file.encoding = namesake.module, namesake.encoding
            file.settings = namesake.settings
    return program


def _as_subject(subject: str | Span) -> api.Subject:
    return api.Subject(symbol=subject) if isinstance(subject, str) else api.Subject(at=subject)


def _accepted(outcome: api.Outcome) -> api.Outcome:
    if outcome.refusals:
        raise Refused(outcome.refusals)
    return outcome
