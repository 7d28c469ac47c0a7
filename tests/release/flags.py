#!/usr/bin/python3 -B
"""Prints each command of the given binary with its flags, as flags.txt holds them."""
import re
import subprocess
import sys
from pathlib import Path


def flags_of(binary: Path, command: tuple[str, ...] = ()) -> dict[str, list[str]]:
    """A flag that takes a value ends in `=`."""
    text = subprocess.check_output([binary, *command, "--help"], text=True)
    options = re.findall(r"^  (?:-\w,)?(--[\w-]+)( [A-Z])?", text, re.M)
    flags = {" ".join(["refsynth", *command]): [name + (value and "=") for name, value in options]}
    listed = text.partition("\nCommands:\n")[2].partition("\n\n")[0]
    for name in re.findall(r"^  (\w\S*)", listed, re.M):
        flags |= flags_of(binary, (*command, name))
    return flags


if __name__ == "__main__":
    for name, flags in flags_of(Path(sys.argv[1])).items():
        print(f"{name}:", *flags)
