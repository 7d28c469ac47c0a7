"""Programs as files, and applying an outcome to them."""
import os
import warnings
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from refsynth import journal
from refsynth.errors import FileConflict, Refused
from refsynth.v1.program_pb2 import File, LibraryApi, Program, Span
from refsynth.v1.service_pb2 import Edit, Outcome, Renaming

# File names with their bytes. A Span names a file by its place in this order.
Files = Mapping[str, bytes]
Thing = TypeVar("Thing")


def read_files(root: str | os.PathLike[str], endings: Iterable[str]) -> dict[str, bytes]:
    """The files below `root`, by sorted relative name. Skips `.git`, `._*` and links.

    It first finishes or undoes a write that was interrupted. That, and a link that leads to
    sources elsewhere, gives a warning.
    """
    wanted = tuple(endings)
    top = Path(root).resolve()
    names, links = _walk_settled(top)
    for link in links:
        if (link.is_dir() or link.name.endswith(wanted)) and not link.resolve().is_relative_to(top):
            warnings.warn(f"skipped the link {link}", stacklevel=2)
    return {name: (top / name).read_bytes() for name in names if name.endswith(wanted)}


def list_files(root: str | os.PathLike[str]) -> list[str]:
    """The names of all the files that `read_files` chooses from."""
    return _walk_settled(Path(root).resolve())[0]


def _walk_settled(top: Path) -> tuple[list[str], list[Path]]:
    _settle([top, *top.parents])
    names, links = _walk(top)
    folders = [(top / name).parent for name in names if name.endswith(journal.FILE_NAME)]
    _settle(folders)
    return _walk(top) if folders else (names, links)


def _settle(folders: list[Path]) -> None:
    for news in filter(None, map(journal.settle, folders)):
        warnings.warn(news)


def _walk(top: Path) -> tuple[list[str], list[Path]]:
    def fail(error: OSError) -> None:
        raise error

    paths: list[Path] = []
    for folder, subfolders, names in os.walk(top, onerror=fail):
        subfolders[:] = [name for name in subfolders if name != ".git"]
        paths += [Path(folder, name) for name in names + subfolders if not name.startswith("._")]
    paths.sort()
    return ([path.relative_to(top).as_posix()
             for path in paths if path.is_file() and not path.is_symlink()],
            [path for path in paths if path.is_symlink()])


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


def renaming(files: Files, file: str, offset: int, new_name: str, old_name: str = "") -> Renaming:
    """Renames what the name at byte `offset` of `file` declares or refers to.

    With `old_name`, the call fails if another name stands there.
    """
    return Renaming(at=Span(file=list(files).index(file), start=offset), new_name=new_name,
                    old_name=old_name)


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

    All files change or none, also after a crash, which the next `read_files` or command settles.
    They keep their owners, modes and extended attributes. No file is touched if any of `files` has
    changed since it was read, if a moved or new one would overwrite another, or if one cannot be
    written. Folders come with their first file, and go with their last.
    """
    top = Path(root).resolve()
    results = _results(files, outcome)
    written = {name: file for name, file in results.items()
               if file.old_name != name or file.data != files[name]}
    steps = {top / name: journal.Step(files.get(name), file.data,
                                      None if file.old_name is None else top / file.old_name)
             for name, file in written.items()}
    steps |= {top / name: journal.Step(files[name], None) for name in files if name not in results}
    _settle([top, *top.parents])
    _check_disk(top, files, steps)
    shared = [path for path, step in steps.items()
              if step.before is not None and path.stat().st_nlink > 1]
    if steps:
        journal.replace_all(top, steps, lambda: _check_disk(top, files, steps))
    for path in shared:
        warnings.warn(f"{path} had other hard links, which keep the old text", stacklevel=2)
    return list(written)


def _check_disk(top: Path, files: Files, steps: Mapping[Path, journal.Step]) -> None:
    folders = {folder for path in steps for folder in path.parents}
    for path, step in steps.items():
        name = os.path.relpath(path, top)
        if not path.resolve().is_relative_to(top) or path.is_symlink():
            raise FileConflict(f"{name} is a link, or lies outside {top}")
        if step.before is None and (path.exists() or path in folders):
            raise FileConflict(f"{name} exists already, or is needed as a folder")
    for name, data in files.items():
        if not (top / name).is_file() or (top / name).read_bytes() != data:
            raise FileConflict(f"{name} has changed since it was read")
    for path, step in steps.items():
        if step.before is not None and not os.access(path, os.W_OK):
            raise PermissionError(f"cannot write {path}")
