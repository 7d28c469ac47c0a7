"""Writes files so that a crash leaves none half changed. docs/writing.md has the format."""
import errno
import hashlib
import os
import secrets
import stat
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from refsynth.errors import FileConflict

if sys.platform != "win32":
    import fcntl

FILE_NAME = ".refsynth-journal"
_FORMAT = "refsynth-journal 1"
_FOLDER = "folder"
_LOCK_SECONDS = 60


@dataclass(frozen=True)
class Step:
    """What happens at one path. None stands for no file; `origin` gives the attributes."""

    before: bytes | None
    after: bytes | None
    origin: Path | None = None


def replace_all(folder: Path, steps: Mapping[Path, Step], check: Callable[[], None]) -> None:
    """Takes all the steps or none. `check` may raise, and is called under the lock."""
    with _locked(folder):
        check()
        journal = _Journal(
            folder, str(secrets.randbits(32)),
            [(path, _digest(step.before), _digest(step.after)) for path, step in steps.items()],
            sorted({above for path in steps for above in path.parents if not above.is_dir()}))
        journal.begin()
        try:
            journal.stage(steps)
            check()
            for index, (path, step) in enumerate(steps.items()):
                if step.after is None:
                    path.unlink()
                else:
                    journal.beside(index, "new").replace(path)
            journal.sync_folders()
            journal.append([("", "", "done")])
        except BaseException:
            journal.undo()
            journal.close(is_done=False)
            raise
        journal.close(is_done=True)


def settle(folder: Path) -> str | None:
    """Finishes or undoes the write that has left its journal in the folder, and says which."""
    if not os.path.lexists(folder / FILE_NAME):
        return None
    with _locked(folder):
        if not os.path.lexists(folder / FILE_NAME):
            return None
        journal, stage = _read(folder)
        if stage == "open":
            journal.undo()
        journal.close(is_done=stage == "done")
    return f"a write in {folder} was interrupted; " + (
        "it is finished now, and all its files are new" if stage == "done"
        else "it is undone now, and all its files are as before")


@dataclass
class _Journal:
    folder: Path
    token: str
    # Each path with the digests of its old and new contents.
    entries: list[tuple[Path, str, str]]
    new_folders: list[Path]

    @property
    def file(self) -> Path:
        return self.folder / FILE_NAME

    def beside(self, index: int, ending: str) -> Path:
        return self.entries[index][0].with_name(f".refsynth-{self.token}-{index}.{ending}")

    def begin(self) -> None:
        _create(self.file, b"", None)
        records = [*self.entries, *((path, "", _FOLDER) for path in self.new_folders)]
        try:
            self.append([(_FORMAT, self.token, str(self.file.stat().st_ino)),
                         *((os.path.relpath(path, self.folder), before, after)
                           for path, before, after in records), ("", "", "open")])
            _sync(self.folder)
        except BaseException:
            self.file.unlink()
            raise

    def append(self, records: list[tuple[str, str, str]]) -> None:
        with open(self.file, "ab") as stream:
            stream.write(b"".join(os.fsencode(field) + b"\0"
                                  for record in records for field in record))
        _sync(self.file)

    def stage(self, steps: Mapping[Path, Step]) -> None:
        for folder in self.new_folders:
            folder.mkdir()
        for index, (path, step) in enumerate(steps.items()):
            if step.after is not None:
                _create(self.beside(index, "new"), step.after, step.origin)
            if step.before is not None:
                try:
                    os.link(path, self.beside(index, "old"))
                except OSError:
                    _create(self.beside(index, "old"), step.before, path)
        self.sync_folders()

    def sync_folders(self) -> None:
        for folder in {path.parent for path in (*(e[0] for e in self.entries), *self.new_folders)}:
            _sync(folder)

    def undo(self) -> None:
        replaced = []
        for index, (path, before, after) in enumerate(self.entries):
            now = _digest(path.read_bytes()) if os.path.isfile(path) else ""
            backup = self.beside(index, "old")
            if now == before or os.path.lexists(self.beside(index, "new")):
                continue
            if now == after and (backup.exists() or not before):
                replaced.append((not before, path, backup))
            elif backup.exists() and after:
                raise FileConflict(
                    f"a write was interrupted, and cannot be undone because {path} has been edited "
                    f"since. Its old text is in {backup}; put that back, or delete {self.file} to "
                    "keep all files as they are")
        # A moved file's new copy goes only once the old one is back.
        for is_new, path, backup in sorted(replaced):
            if is_new:
                path.unlink()
            else:
                backup.replace(path)
        self.sync_folders()

    def close(self, is_done: bool) -> None:
        for index in range(len(self.entries)):
            for ending in "old", "new":
                with suppress(FileNotFoundError, NotADirectoryError):
                    self.beside(index, ending).unlink()
        vacated = {above for path, _, after in self.entries if is_done and not after
                   for above in path.parents if self.folder in above.parents}
        for folder in sorted({*vacated, *self.new_folders}, reverse=True):
            with suppress(OSError):
                folder.rmdir()
        self.sync_folders()
        self.file.unlink()


def _read(folder: Path) -> tuple[_Journal, str]:
    """The stage is empty if the journal itself was cut off."""
    journal = _Journal(folder, "", [], [])
    fields = [os.fsdecode(field) for field in journal.file.read_bytes().split(b"\0")[:-1]]
    if len(fields) < 3 or not fields[0]:
        return journal, ""
    foreign = FileConflict(f"{journal.file} is no journal that this version wrote here")
    if fields[0] != _FORMAT or not fields[1].isdigit():
        raise foreign
    journal.token = fields[1]
    # One that came with a copy of the folder, as from a clone, must not reach out of it.
    is_original = fields[2] == str(journal.file.stat().st_ino)
    stage = ""
    for name, before, after in zip(fields[3::3], fields[4::3], fields[5::3]):
        path = (folder / name).resolve()
        if not name:
            stage = after or stage
        elif not is_original and (not path.is_relative_to(folder) or ".git" in path.parts):
            raise foreign
        elif after == _FOLDER:
            journal.new_folders.append(path)
        else:
            journal.entries.append((path, before, after))
    return journal, stage


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """Keeps other writers out of the folder, and of all below and above it."""
    with ExitStack() as descriptors:
        for above in [*reversed(folder.parents), folder]:
            # Where the file system has no such locks, the journal's file is the only one.
            with suppress(OSError):
                descriptor = os.open(above, os.O_RDONLY)
                descriptors.callback(os.close, descriptor)
                if not _take(descriptor, fcntl.LOCK_EX if above == folder else fcntl.LOCK_SH):
                    raise FileConflict(f"another process has been writing in {above} for a minute")
        yield


def _take(descriptor: int, kind: int) -> bool:
    end = time.monotonic() + _LOCK_SECONDS
    while time.monotonic() < end:
        with suppress(BlockingIOError):
            fcntl.flock(descriptor, kind | fcntl.LOCK_NB)
            return True
        time.sleep(0.01)
    return False


def _digest(data: bytes | None) -> str:
    return "" if data is None else hashlib.sha256(data).hexdigest()


def _create(path: Path, data: bytes, like: Path | None) -> None:
    """Only a new file gets its mode from the umask, since the text of another may be private."""
    status = (like or path.parent).stat()
    mode = 0o600 if like else 0o666
    with open(path, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as stream:
        descriptor = stream.fileno()
        stream.write(data)
        stream.flush()
        # Only root may give a file away; others keep at least its group, if they are in it.
        for owner in -1, status.st_uid:
            with suppress(OSError, AttributeError):
                os.fchown(descriptor, owner, status.st_gid)
        if like:
            _copy_attributes(like, descriptor)
            path.chmod(stat.S_IMODE(status.st_mode))
        os.fsync(descriptor)


def _copy_attributes(like: Path, descriptor: int) -> None:
    """Python reaches extended attributes, and so ACLs, only on Linux."""
    names: list[str] = []
    with suppress(OSError, AttributeError):
        names = os.listxattr(like)
        # The folder's default ACL does not count for a file that had none.
        os.removexattr(descriptor, "system.posix_acl_access")
    for name in names:
        try:
            os.setxattr(descriptor, name, os.getxattr(like, name))
        except OSError:
            if not name.startswith("security."):
                raise


def _sync(path: Path) -> None:
    try:
        descriptor = os.open(path, os.O_RDONLY if path.is_dir() else os.O_RDWR)
    except OSError:
        return
    try:
        os.fsync(descriptor)
    except OSError as error:
        # Some file systems cannot sync a folder.
        if error.errno != errno.EINVAL:
            raise
    finally:
        os.close(descriptor)
