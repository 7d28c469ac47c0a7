"""The places and the edits that a case writes into its sources."""
import re
from dataclasses import dataclass, field

from .case_file import BadCase

PLACE = "{^}"
MARKER = re.compile(r"\[\[(?:@|->)(?:[^\[\]]|\[\])+\]\]")
TOKEN = re.compile(r"(\{\^\}|\{%(?:cut|copy|paste) \w+\s?|\{%\w+\s?|%\}| => )")
VERBS = {"rename", "replace", "delete", "insert", "cut", "copy", "paste"}


@dataclass
class Edit:
    verb: str
    clip: str = ""
    # A range is a stretch of the unedited text, and a string is new text.
    old: list["range | str | Edit"] = field(default_factory=list)
    new: list["range | str | Edit"] = field(default_factory=list)
    in_new: bool = False  # Where the parser is.


class AnnotatedFile:
    def __init__(self, name: str, annotated: str) -> None:
        self.name = name
        self.text = ""  # Before any edit.
        self.places: list[str] = []  # As FILE:LINE:COL.
        self.root = Edit("file")
        open_edits = [self.root]
        for token in TOKEN.split(annotated):
            self._read(token, open_edits)
        if len(open_edits) > 1:
            raise BadCase(f"{name}: a {{%{open_edits[-1].verb} is not closed")

    def has_edits(self) -> bool:
        return any(isinstance(part, Edit) for part in self.root.old)

    def exists_before(self) -> bool:
        return bool(self.text.strip()) or not self.has_edits()

    def _read(self, token: str, open_edits: list[Edit]) -> None:
        edit = open_edits[-1]
        parts = edit.new if edit.in_new else edit.old
        is_new = any(outer.in_new for outer in open_edits)
        awaits_arrow = edit.verb in ("rename", "replace") and not edit.in_new
        if token == PLACE:
            lines = self.text.split("\n")
            self.places.append(f"{self.name}:{len(lines)}:{len(lines[-1]) + 1}")
        elif token.startswith("{%") and TOKEN.fullmatch(token):
            verb, *clip = token[2:].split()
            if verb not in VERBS:
                raise BadCase(f"{self.name}: there is no edit {{%{verb}")
            open_edits.append(Edit(verb, "".join(clip), in_new=verb in ("insert", "paste")))
            parts.append(open_edits[-1])
        elif token == " => " and awaits_arrow:
            edit.in_new = True
        elif token == "%}" and edit is not self.root:
            if awaits_arrow:
                raise BadCase(f"{self.name}: a {{%{edit.verb} lacks ` => `")
            open_edits.pop()
        elif token and is_new:
            parts.append(token)
        elif token:
            parts.append(range(len(self.text), len(self.text) + len(token)))
            self.text += token


def align(file: AnnotatedFile, marked: str) -> list[str]:
    """Each character of the unedited text, with whatever `lock` put behind it."""
    cells: list[str] = []
    at = 0
    while at < len(marked):
        marker = MARKER.match(marked, at)
        if cells and marker and not file.text.startswith(marker[0], len(cells)):
            cells[-1] += marker[0]
            at = marker.end()
            continue
        if file.text.startswith(marked[at], len(cells)):
            cells.append(marked[at])
        elif cells and marked[at] == "!":  # It escapes text that starts like a marker.
            cells[-1] += "!"
        else:
            break
        at += 1
    if at < len(marked) or len(cells) < len(file.text):
        raise BadCase(f"before `edit`, {file.name} was changed by more than markers")
    return cells


class Editor:
    """Carries out the edits of all files on their marked texts."""

    def __init__(self, files: list[AnnotatedFile], marked: dict[str, str]) -> None:
        self._cells = {file.name: align(file, marked.get(file.name, file.text)) for file in files}
        self._clips: dict[str, tuple[str, Edit]] = {}
        for file in files:
            self._find_clips(file.name, file.root)

    def edited(self, file: AnnotatedFile) -> str:
        return self._join(file.name, file.root.old)

    def _find_clips(self, name: str, edit: Edit) -> None:
        if edit.verb in ("cut", "copy"):
            if edit.clip in self._clips:
                raise BadCase(f"two stretches are called `{edit.clip}`")
            self._clips[edit.clip] = name, edit
        for part in edit.old + edit.new:
            if isinstance(part, Edit):
                self._find_clips(name, part)

    def _join(self, name: str, parts: list[range | str | Edit]) -> str:
        return "".join(self._part(name, part) for part in parts)

    def _part(self, name: str, part: range | str | Edit) -> str:
        if isinstance(part, str):
            return part
        if isinstance(part, range):
            return "".join(self._cells[name][part.start:part.stop])
        if part.verb == "copy":
            return self._join(name, part.old)
        if part.verb == "paste":
            if part.clip not in self._clips:
                raise BadCase(f"{name}: no stretch is called `{part.clip}`")
            home, clip = self._clips[part.clip]
            return self._join(home, clip.old)
        new = self._join(name, part.new)
        if part.verb != "rename":
            return new
        if len(part.old) != 1 or not isinstance(part.old[0], range):
            raise BadCase(f"{name}: a {{%rename takes one token")
        return new + self._cells[name][part.old[0][-1]][1:]
