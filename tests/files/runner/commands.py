"""The commands of a case. Each gives the text that is compared with its expectation."""
import inspect
import json
import re
import shlex
import tempfile
from collections.abc import Callable
from pathlib import Path

from .case_file import BadCase, Source, show_changes, show_lines
from .folder import decode, encode, read_files, write_files
from .notation import MARKER, PLACE, AnnotatedFile, Editor
from .tools import Javac, Refsynth


class Session:
    """One case's folder, as its commands change it."""

    def __init__(self, sources: list[Source], folder: Path, refsynth: Refsynth,
                 javac: Javac) -> None:
        self.has_failed = False  # Whether refsynth has exited with another code than 0.
        self._folder = folder
        self._refsynth = refsynth
        self._javac = javac
        self._sources = [AnnotatedFile(source.name, source.text()) for source in sources]
        self._places = [place for source in self._sources for place in source.places]
        self._original = {file.name: file.text for file in self._sources if file.exists_before()}
        self._before_lock: dict[str, str] | None = None
        self._has_unused_edits = any(source.has_edits() for source in self._sources)
        write_files(folder, self._original)

    def run(self, line: str) -> str:
        commands: dict[str, Callable[..., str]] = {
            "refsynth": self._plain, "rename": self._rename, "lock": self._lock,
            "edit": self._edit, "sub": self._sub, "mv": self._move, "unlock": self._unlock,
            "judge": self._judge, "move": self._move_symbol, "package": self._rename_package,
            "guard": self._guard}
        try:
            name, *words = shlex.split(line)
            inspect.signature(commands[name]).bind(*words)
        except (KeyError, TypeError, ValueError) as error:
            raise BadCase(f"`{line}` is no command") from error
        return commands[name](*words)

    def finish(self) -> None:
        if self._has_unused_edits:
            raise BadCase("the sources hold edits, but no command is `edit`")

    def _call(self, words: list[str], stdin: str = "") -> tuple[str, str, str]:
        """Gives the line that shows the exit code, standard output and standard error."""
        done = self._refsynth.run(words, self._folder, encode(stdin))
        self.has_failed |= done.returncode != 0
        exit_line = f"exit {done.returncode}\n" if done.returncode else ""
        return exit_line, decode(done.stdout), decode(done.stderr)

    def _plain(self, *arguments: str) -> str:
        if arguments.count(PLACE) > len(self._places):
            raise BadCase(f"the command has more {PLACE} than the sources")
        places = iter(self._places)
        words = [next(places) if word == PLACE else word for word in arguments]
        before, stdin = read_files(self._folder), ""
        if words[-2:-1] == ["<"]:
            words, stdin = words[:-2], self._text(words[-1])
        exit_line, stdout, stderr = self._call(words, stdin)
        return (exit_line + show_lines("|", stdout) + show_lines("!", stderr) +
                show_changes(before, read_files(self._folder)))

    def _rename(self, *arguments: str) -> str:
        count = len(self._places)
        if not 0 < count <= len(arguments):
            raise BadCase(f"`rename` takes one new name for each {PLACE} of the sources")
        words = [f"--at={place}" for place in self._places]
        words += [f"--to={name}" for name in arguments[:count]]
        return self._refactor(["rename", *words, *(arguments[count:] or ["."])], None)

    def _move_symbol(self, symbol: str, to: str, *arguments: str) -> str:
        return self._refactor(["move", "--symbol", symbol, "--to", to, *arguments], None)

    def _rename_package(self, package: str, to: str, *arguments: str) -> str:
        return self._refactor(["rename", "--symbol", package, "--to", to, *arguments], None)

    def _lock(self, *arguments: str) -> str:
        self._before_lock = read_files(self._folder)
        exit_line, _, stderr = self._call(["lock", "--write", *(arguments or ["."])])
        return exit_line and exit_line + show_lines("!", stderr)

    def _unlock(self, *arguments: str) -> str:
        before_lock, self._before_lock = self._before_lock, None
        return self._refactor(["unlock", *(arguments or ["."])], before_lock)

    def _guard(self, *arguments: str) -> str:
        with tempfile.TemporaryDirectory() as earlier:
            write_files(Path(earlier), self._original)
            return self._refactor(["guard", "--before", earlier, *(arguments or ["."])], None)

    def _refactor(self, words: list[str], baseline: dict[str, str] | None) -> str:
        """Shows no id, column or count of locks, since those depend on the markers."""
        before = read_files(self._folder)
        exit_line, stdout, stderr = self._call([*words, "--write", "--json"])
        after = read_files(self._folder)
        causes = dict.fromkeys(map(show_cause, stdout.splitlines()))
        if not exit_line:
            return "".join(causes) + show_changes(baseline or before, after)
        if after != before:
            raise BadCase(f"`{words[0]}` failed, and yet changed files")
        return exit_line + ("".join(causes) or show_lines("!", stderr))

    def _edit(self) -> str:
        sources = [source for source in self._sources if source.has_edits()]
        if not sources:
            raise BadCase("the sources hold no edit")
        self._has_unused_edits = False
        editor = Editor(sources, read_files(self._folder))
        for source in sources:
            if (text := editor.edited(source)).strip():
                write_files(self._folder, {source.name: text})
            else:
                (self._folder / source.name).unlink(missing_ok=True)
        return ""

    def _sub(self, pattern: str, replacement: str, *names: str) -> str:
        before = {name: self._text(name) for name in names} or read_files(self._folder)
        try:
            regex = re.compile(pattern.replace("%m", f"(?:(?:{MARKER.pattern})*)"), re.M)
            after = {name: regex.sub(replacement, text) for name, text in before.items()}
        except re.error as error:
            raise BadCase(f"`sub {pattern}`: {error}") from error
        if after == before:
            raise BadCase(f"`sub {pattern}` changes nothing")
        write_files(self._folder, after)
        return ""

    def _move(self, old: str, new: str) -> str:
        write_files(self._folder, {new: self._text(old)})
        (self._folder / old).unlink()
        return ""

    def _judge(self, main_class: str = "") -> str:
        outputs = []
        for when, files in ("before", self._original), ("after", read_files(self._folder)):
            java = {name: text for name, text in files.items() if name.endswith(".java")}
            if not java:
                raise BadCase(f"there is no Java file {when} the change")
            settings = {name: files[name] for name in files if name.endswith("lombok.config")}
            try:
                outputs.append(self._javac.output_of(java | settings, main_class))
            except BadCase as fault:
                raise BadCase(f"{when} the change, the program {fault}") from fault
        before, after = outputs
        if main_class and not before:
            raise BadCase(f"{main_class} prints nothing, so there is nothing to compare")
        if after != before:
            raise BadCase(f"the program printed\n{before}\nbut after the change it prints\n{after}")
        return ""

    def _text(self, name: str) -> str:
        if not (self._folder / name).is_file():
            raise BadCase(f"there is no file {name}")
        return decode((self._folder / name).read_bytes())


def show_cause(json_line: str) -> str:
    [(kind, fields)] = json.loads(json_line).items()
    place = fields.get("reference") or fields.get("at") or {}
    where = f" at {place['file']}:{place['line']}" if "line" in place else ""
    if kind == "finding":
        edit = fields["edit"]
        return (f"finding: {fields['kind']}{where}, since {edit['file']}:{edit['line']} "
                f"{fields['cause']}\n")
    if kind == "refusal":
        return f"refused: {fields['reason']}{where}\n"
    return f"error{where}: {fields['message']}\n" if kind == "error" else ""
