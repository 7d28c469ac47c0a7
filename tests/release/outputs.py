"""Compares a command's output with a release's, as far as a program may rely on it."""
import json
import re

# Their text may change, but not their presence.
UNSTABLE_FIELDS = {"message", "rule", "dot", "digest"}
# A later release may know more of these.
GROWING_KINDS = {"spec", "reference"}


def split(shown):
    """The exit code, standard output and changed files of a file test's expectation."""
    code, streams, files = re.fullmatch(r"(exit \d+\n|)((?:[|!].*\n)*)((?s:.*))", shown).groups()
    return code, re.findall(r"^\| ?(.*)", streams, re.M), files


def json_lines(stdout):
    return [next(iter(json.loads(line).items())) for line in stdout]


def covers(now, then):
    if isinstance(then, dict):
        return isinstance(now, dict) and all(
            key in now and (isinstance(now[key], str) if key in UNSTABLE_FIELDS
                            else covers(now[key], value)) for key, value in then.items())
    if isinstance(then, list):
        return isinstance(now, list) and len(now) == len(then) and all(map(covers, now, then))
    return type(now) is type(then) and now == then


def edited(files, lines):
    """What the edits make of the files. How they are cut into pieces is no promise."""
    result = {name: text.encode() for name, text in files.items()}
    for edit in reversed([fields for kind, fields in lines if kind == "edit"]):
        old = result[edit["file"]]
        result[edit["file"]] = old[:edit["start"]] + edit["text"].encode() + old[edit["end"]:]
    return result


def assert_compatible(command, files, now, then, known_kinds):
    """`files` are those before the command, and `known_kinds` the release's kinds of JSON line."""
    (code, stdout, changes), (old_code, old_stdout, old_changes) = split(now), split(then)
    assert (code, changes) == (old_code, old_changes), command
    if "--json" in command:
        lines, old_lines = json_lines(stdout), json_lines(old_stdout)
        assert edited(files, lines) == edited(files, old_lines), command
        expected = [{kind: fields} for kind, fields in old_lines if kind != "edit"]
        for kind, fields in lines:
            if expected and covers({kind: fields}, expected[0]):
                del expected[0]
            else:
                assert kind not in known_kinds - GROWING_KINDS - {"edit"}, (command, fields)
        assert not expected, command
    elif command.startswith(("refsynth rename", "refsynth unlock")):  # A diff, or the filter.
        assert stdout == old_stdout, command
    else:
        assert bool(stdout) == bool(old_stdout), command
