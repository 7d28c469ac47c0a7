#!/usr/bin/python3
"""Stands in for refsynth: runs the binary REAL, but with the fault that FAULT names."""
import json
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

fault = os.environ["FAULT"]


def real():
    done = subprocess.run([os.environ["REAL"], *sys.argv[1:]], stdout=subprocess.PIPE)
    return done.returncode, [json.loads(line) for line in done.stdout.splitlines()]


def finish(code, lines):
    for line in [{"from_a_later_version": [1]}, *lines]:
        print(json.dumps(line))
    sys.exit(code)


def edit_files(pattern, text):
    for file in Path().rglob("*.java"):
        file.write_text(re.sub(pattern, text, file.read_text()))


def refuse():
    finish(1, [{"refusal": {"reason": "captured", "message": "No."}}])


def misbind():
    code, lines = real()
    references = [line["reference"] for line in lines if "reference" in line]
    in_sources = [reference for reference in references if "target" in reference]
    in_sources[-1]["target"] = in_sources[-1]["name"]
    del in_sources[-2]["target"]
    in_sources[-3]["name"]["start"] += 1
    [reference for reference in references if "external" in reference][-1]["external"] += "2"
    finish(code, lines)


def drop_repairs():
    result = real()
    edit_files(r"this\.", "")
    finish(*result)


def refuse_repairs():
    sys.argv.remove("--write")
    _, lines = real()
    if any("." in line["edit"]["text"] for line in lines if "edit" in line):
        refuse()
    sys.argv.append("--write")
    finish(*real())


def skip_app():
    before = Path("app/App.java").read_text()
    result = real()
    Path("app/App.java").write_text(before)
    finish(*result)


def do_nothing():
    finish(0, [])


def write_result():
    """RESULT maps file names to their new texts, or to null."""
    for name, text in json.loads(os.environ["RESULT"]).items():
        if text is None:
            Path(name).unlink(missing_ok=True)
        else:
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_text(text)
    finish(0, [])


def write_and_refuse():
    edit_files("class", "class ")
    refuse()


def reject():
    finish(2, [])


def only_unlock():
    if sys.argv[1] != "unlock":
        os.execv(os.environ["REAL"], [os.environ["REAL"], *sys.argv[1:]])


def strip_markers():
    only_unlock()
    edit_files(r"\[\[(@|->)([^\[\]]|\[\])+\]\]", "")


def refuse_unlock():
    only_unlock()
    refuse()


def refuse_but_write():
    strip_markers()
    refuse()


def only_guard(code, lines):
    if sys.argv[1] != "guard":
        os.execv(os.environ["REAL"], [os.environ["REAL"], *sys.argv[1:]])
    finish(code, lines)


def guard_nothing():
    only_guard(0, [])


def cry_wolf():
    only_guard(1, [{"finding": {"message": "wolf", "cause": "is", "at": {"file": "A", "line": 1}}}])


def crash_in_guard():
    only_guard(3, [])


def crash_in_unlock():
    only_unlock()
    os.kill(os.getpid(), signal.SIGKILL)


globals()[fault]()
