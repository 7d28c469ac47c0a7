"""Runs clang-tidy on the C++ sources below the given folders.

Headers take most of its time, so the sources of one folder are linted as one unit.
"""
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BUILD = ROOT / "build"


def preprocessor_flags(command: str) -> list[str]:
    """The flags that say what the source means; warnings are the compiler's business."""
    words = shlex.split(command)
    flags = [word for word in words if word.startswith(("-D", "-I", "-std="))]
    return flags + ["-isystem" + after for word, after in zip(words, words[1:])
                    if word == "-isystem"]


def tidy(sources: list[Path], flags: list[str]) -> subprocess.CompletedProcess[str]:
    with tempfile.NamedTemporaryFile("w", suffix=".cc") as unit:
        unit.writelines(f'#include "{source}"\n' for source in sources)
        unit.flush()
        return subprocess.run(
            ["clang-tidy", "--quiet", f"--config-file={ROOT}/.clang-tidy", unit.name, "--", "-w",
             *flags], capture_output=True, text=True, errors="replace", check=False)


def lint_folder(commands: dict[Path, str]) -> bool:
    start = time.monotonic()
    sources = sorted(commands)
    flags = list(dict.fromkeys(
        flag for source in sources for flag in preprocessor_flags(commands[source])))
    results = [tidy(sources, flags)]
    how = ""
    if len(sources) > 1 and "[clang-diagnostic-error]" in results[0].stdout:
        how = ", one by one because they do not compile as one unit"
        results = [tidy([source], flags) for source in sources]
    findings = "".join(result.stdout or result.stderr for result in results if result.returncode)
    print(f"{findings}clang-tidy {sources[0].parent.relative_to(ROOT)}: {len(sources)} files in "
          f"{time.monotonic() - start:.0f} s{how}", flush=True)
    return all(result.returncode == 0 for result in results)


def own_sources(compiled: Path) -> list[Path]:
    """The file itself, what it includes if it is a unity build, or nothing if it is generated."""
    if not compiled.is_relative_to(BUILD.resolve()):
        return [compiled]
    if compiled.parent.name != "Unity":
        return []
    return [Path(name).resolve() for name in re.findall(r'#include "(.*)"', compiled.read_text())]


def main() -> int:
    wanted = [Path(folder).resolve() for folder in sys.argv[1:]]
    folders: dict[Path, dict[Path, str]] = defaultdict(dict)
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        for source in own_sources(Path(entry["file"]).resolve()):
            if any(map(source.is_relative_to, wanted)):
                folders[source.parent][source] = entry["command"]
    with ThreadPoolExecutor(int(os.environ.get("REFSYNTH_JOBS", "1"))) as pool:
        return 0 if all(list(pool.map(lint_folder, folders.values()))) else 1


if __name__ == "__main__":
    sys.exit(main())
