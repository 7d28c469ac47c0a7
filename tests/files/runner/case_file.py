"""Reads and writes the sections of a case. README.md describes the format."""
import re
from dataclasses import dataclass

HEADER = re.compile(r"^(?=--- |\$ )", re.M)
# A line of a file that would read as a header, or as an escaped one.
NEEDS_ESCAPE = re.compile(r"^(?=\\*(?:--- |\+\+\+ |\$ |\\ no final newline$))", re.M)
ESCAPE = re.compile(r"^\\(?=\\*(?:--- |\+\+\+ |\$ |\\ no final newline$))", re.M)
NO_FINAL_NEWLINE = "\n\\ no final newline\n"


class BadCase(Exception):
    """A failure that no rewriting of the expectations can mend."""


@dataclass
class Source:
    name: str
    body: str

    def text(self) -> str:
        return ESCAPE.sub("", self.body.removesuffix(NO_FINAL_NEWLINE))

    def __str__(self) -> str:
        return f"--- {self.name}\n{self.body}"


@dataclass
class Command:
    line: str
    expected: str

    def __str__(self) -> str:
        return f"$ {self.line}\n{self.expected}"


@dataclass
class Case:
    description: str
    sources: list[Source]
    commands: list[Command]

    def __str__(self) -> str:
        return "".join(map(str, [self.description, *self.sources, *self.commands]))


def parse(text: str) -> Case:
    description, *sections = HEADER.split(text)
    case = Case(description, [], [])
    for section in sections:
        header, _, body = section.partition("\n")
        kind, _, rest = header.partition(" ")
        if kind == "$":
            case.commands.append(Command(rest, body))
        elif case.commands:
            raise BadCase(f"`{header}` stands after a command; a resulting file starts with +++")
        elif rest in [source.name for source in case.sources]:
            raise BadCase(f"`{header}` stands twice")
        else:
            case.sources.append(Source(rest, body))
    if not case.commands:
        raise BadCase("the case has no command")
    return case


def show_lines(prefix: str, output: str) -> str:
    lines = output.removesuffix("\n").split("\n") if output else []
    return "".join(f"{prefix} {line}\n" if line else f"{prefix}\n" for line in lines)


def show_changes(before: dict[str, str], after: dict[str, str]) -> str:
    shown = "".join(f"removed {name}\n" for name in sorted(before.keys() - after.keys()))
    for name, text in sorted(after.items()):
        if text != before.get(name):
            ending = NO_FINAL_NEWLINE if text and not text.endswith("\n") else ""
            shown += f"+++ {name}\n" + NEEDS_ESCAPE.sub(r"\\", text) + ending
    return shown
