"""The files beside a Java program that follow its classes and packages."""
import os
import re
from pathlib import Path, PurePosixPath

from refsynth.files import Files, list_files
from refsynth.v1.program_pb2 import Span
from refsynth.v1.service_pb2 import Outcome

# A line of a service file has one class, and perhaps a comment.
_PROVIDER = re.compile(rb"(?:\A(?:\xef\xbb\xbf)?|[\r\n])[ \t]*([^\s#]+)")


def with_resources(root: str | os.PathLike[str], files: Files,
                   outcome: Outcome) -> tuple[dict[str, bytes], Outcome]:
    """Copies of `files` and `outcome` that also cover the other files below `root`.

    The names and lines of `META-INF/services` files follow their classes. A file in the folder of
    a renamed package moves along, if that is in a source root or in a folder named `resources`.
    """
    all_files, extended = dict(files), Outcome()
    extended.CopyFrom(outcome)
    if not outcome.renamed:
        return all_files, extended
    renamed = _Renamed(files, outcome)
    for name in list_files(root):
        path = PurePosixPath(name)
        is_service = path.parent.parts[-2:] == ("META-INF", "services")
        new_path = (path.with_name(renamed.new_class(path.name)) if is_service
                    else renamed.new_folder(path.parent) / path.name)
        # A source file that was left out of the program would keep its old `package` line.
        if name in files or path.suffix == ".java" or (new_path == path and not is_service):
            continue
        index = len(all_files)
        all_files[name] = data = Path(root, name).read_bytes()
        if new_path != path:
            extended.moves.add(file=index, new_name=str(new_path))
        for match in _PROVIDER.finditer(data) if is_service else ():
            old = match[1].decode(errors="replace")
            if (new := renamed.new_class(old)) != old:
                extended.edits.add(span=Span(file=index, start=match.start(1), end=match.end(1)),
                                   replacement=new.encode())
    return all_files, extended


class _Renamed:
    def __init__(self, files: Files, outcome: Outcome) -> None:
        self._classes = {each.old_name: each.new_name
                         for each in outcome.renamed if not each.is_package}
        self._packages = {each.old_name: each.new_name
                          for each in outcome.renamed if each.is_package}
        names = list(files)
        self._source_folders = {PurePosixPath(names[move.file]).parent for move in outcome.moves}

    def new_class(self, name: str) -> str:
        package, _, simple = name.rpartition(".")
        if name not in self._classes and package in self._packages:
            return f"{self._packages[package]}.{simple}"
        return self._classes.get(name, name)

    def new_folder(self, folder: PurePosixPath) -> PurePosixPath:
        for old, new in self._packages.items():
            depth = len(old.split("."))
            root = PurePosixPath(*folder.parts[:-depth])
            if list(folder.parts[-depth:]) == old.split(".") and (
                    root.name == "resources" or folder in self._source_folders):
                return root.joinpath(*new.split("."))
        return folder
