"""Programs as files, and applying an outcome to them."""
import os
import secrets
import shutil
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from refsynth.errors import FileConflict, Refused
from refsynth.v1.program_pb2 import File, LibraryApi, Program, Span
from refsynth.v1.service_pb2 import Edit, Outcome, Renaming

# File names with their bytes. A Span names a file by its place in this order.
Files = Mapping[str, bytes]
Thing = TypeVar("Thing")


def read_files(root: str | os.PathLike[str], endings: Iterable[str]) -> dict[str, bytes]:
    """The files below `root`, by sorted relative name. Follows no links and skips `.git`."""
    wanted = tuple(endings)
    return {name: Path(root, name).read_bytes()
            for name in list_files(root) if name.endswith(wanted)}


def list_files(root: str | os.PathLike[str]) -> list[str]:
    """The names of all the files that `read_files` chooses from."""
    def fail(error: OSError) -> None:
        raise error

    paths: list[Path] = []
    for folder, subfolders, names in os.walk(root, onerror=fail):
        subfolders[:] = [name for name in subfolders if name != ".git"]
        paths += [Path(folder, name) for name in names]
    return [path.relative_to(root).as_posix()
            for path in sorted(paths) if path.is_file() and not path.is_symlink()]


@dataclass(frozen=True)
class Module:
    """Files that are compiled together.

    It sees the modules that `dependencies` names, and those that they see. `apis` are those of its
    own class path.
    """

    name: str
    files: Collection[str]
    dependencies: Sequence[str] = ()
    apis: Sequence[bytes] = ()


def make_program(files: Files, apis: Iterable[bytes] = (), *, modules: Sequence[Module] = (),
                 read_only: Collection[str] = (), optional: Collection[str] = (),
                 encoding: str = "", settings: Mapping[str, str] | None = None,
                 trust_missing: bool = False) -> Program:
    """A file that ends in `.aterm` is ATerm text. `apis` start the class path of every module.

    With `modules`, each file must be in exactly one. `read_only`, `optional` and `settings` name
    files; program.proto says what they mean. Raises ValueError for a name that stands for nothing.
    """
    program = Program(
        files=[File(name=name, aterm=data) if name.endswith(".aterm")
               else File(name=name, source=data, encoding=encoding)
               for name, data in files.items()],
        apis=[LibraryApi(content=api) for api in apis], trust_missing=trust_missing)
    by_name = {file.name: file for file in program.files}
    for name in read_only:
        _named(by_name, name).read_only = True
    for name in optional:
        _named(by_name, name).optional = True
    for name, text in (settings or {}).items():
        _named(by_name, name).settings = text
    if modules:
        _add_modules(program, modules, by_name)
    return program


def _named(things: Mapping[str, Thing], name: str, kind: str = "file") -> Thing:
    if name not in things:
        raise ValueError(f"the program has no {kind} named {name}")
    return things[name]


def _add_modules(program: Program, modules: Sequence[Module], files: Mapping[str, File]) -> None:
    indexes = {module.name: index for index, module in enumerate(modules)}
    if len(indexes) != len(modules):
        raise ValueError("two modules have the same name")
    homes = Counter(name for module in modules for name in module.files)
    for name in files:
        if homes[name] != 1:
            raise ValueError(f"{name} is in {homes[name]} modules")
    shared = list(range(len(program.apis)))
    api_indexes = {api.content: index for index, api in enumerate(program.apis)}
    for index, module in enumerate(modules):
        for name in module.files:
            _named(files, name).module = index
        seen = [index]
        for current in seen:
            for name in modules[current].dependencies:
                if _named(indexes, name, "module") not in seen:
                    seen.append(indexes[name])
        for api in module.apis:
            if api not in api_indexes:
                api_indexes[api] = len(program.apis)
                program.apis.add(content=api)
        program.modules.add(name=module.name, dependencies=seen[1:],
                            apis=shared + [api_indexes[api] for api in module.apis])


def renaming(files: Files, file: str, offset: int, new_name: str) -> Renaming:
    """Renames what the name at byte `offset` of `file` declares or refers to."""
    return Renaming(at=Span(file=list(files).index(file), start=offset), new_name=new_name)


def apply(files: Files, outcome: Outcome) -> dict[str, bytes]:
    """All the files after the outcome: those that remain, in their old order, then the new ones."""
    return {name: file.data for name, file in _results(files, outcome).items()}


@dataclass(frozen=True)
class _Result:
    # None for a new file.
    old_name: str | None
    data: bytes


def _results(files: Files, outcome: Outcome) -> dict[str, _Result]:
    if outcome.refusals:
        raise Refused(outcome.refusals)
    edits: dict[int, list[Edit]] = {}
    for edit in outcome.edits:
        edits.setdefault(edit.span.file, []).append(edit)
    moves = {move.file: move.new_name for move in outcome.moves}
    deleted = set(outcome.deleted_files)
    if any(index >= len(files) for index in (*edits, *moves, *deleted)):
        raise FileConflict("the outcome belongs to a program with more files")
    if deleted & {*edits, *moves}:
        raise FileConflict("the outcome changes a file that it deletes")
    results = {moves.get(index, name): _Result(name, _edited(name, data, edits.get(index, [])))
               for index, (name, data) in enumerate(files.items()) if index not in deleted}
    results |= {file.name: _Result(None, file.source) for file in outcome.new_files}
    if len(results) != len(files) - len(deleted) + len(outcome.new_files):
        raise FileConflict("the outcome gives two files the same name")
    return results


def _edited(name: str, data: bytes, edits: list[Edit]) -> bytes:
    pieces: list[bytes] = []
    copied = 0
    for edit in edits:
        span = edit.span
        if span.HasField("node") or not copied <= span.start <= span.end <= len(data):
            raise FileConflict(f"an edit does not fit {name}")
        pieces += [data[copied:span.start], edit.replacement]
        copied = span.end
    return b"".join([*pieces, data[copied:]])


def write(root: str | os.PathLike[str], files: Files, outcome: Outcome) -> list[str]:
    """Applies the outcome to the files below `root`, and gives the names that it wrote.

    Each file is replaced atomically and keeps its mode. No file is touched if one has changed
    since `files` was read, if a moved or new one would overwrite another, or if one cannot be
    written. Folders come with their first file, and go with their last.
    """
    top = Path(root).resolve()
    results = _results(files, outcome)
    written = {name: file for name, file in results.items()
               if file.old_name != name or file.data != files[name]}
    removed = [name for name in files if name not in results]
    _check_disk(top, files, [*written, *removed])

    staged: dict[str, Path] = {}
    new_folders = {folder for name in written for folder in (top / name).parents
                   if not os.path.lexists(folder)}
    try:
        for name, file in written.items():
            (top / name).parent.mkdir(parents=True, exist_ok=True)
            staged[name] = (top / name).with_name(f".refsynth-{secrets.token_hex(8)}")
            _stage(staged[name], file.data, None if file.old_name is None else top / file.old_name)
        for name, temporary in staged.items():
            temporary.replace(top / name)
    finally:
        for temporary in staged.values():
            temporary.unlink(missing_ok=True)
        _remove_empty(new_folders)
    for name in removed:
        (top / name).unlink()
    _remove_empty({folder for name in removed for folder in (top / name).parents
                   if top in folder.parents})
    return list(written)


def _check_disk(top: Path, files: Files, touched: list[str]) -> None:
    """A moved file's old name is among `touched` too, since it is either removed or written."""
    folders = {folder for name in touched for folder in (top / name).parents}
    for name in touched:
        path = top / name
        if not path.resolve().is_relative_to(top) or path.is_symlink():
            raise FileConflict(f"{name} is a link, or lies outside {top}")
        if name in files and path.read_bytes() != files[name]:
            raise FileConflict(f"{name} has changed since it was read")
        if name not in files and (path.exists() or path in folders):
            raise FileConflict(f"{name} exists already, or is needed as a folder")


def _stage(path: Path, data: bytes, original: Path | None) -> None:
    """Only a new file gets its mode from the umask, since the text of another may be private."""
    mode = 0o666 if original is None else 0o600
    with open(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, mode), "wb") as stream:
        stream.write(data)
        stream.flush()
        os.fsync(stream.fileno())
    if original is not None:
        shutil.copymode(original, path)


def _remove_empty(folders: set[Path]) -> None:
    for folder in sorted(folders, reverse=True):
        with suppress(OSError):
            folder.rmdir()
