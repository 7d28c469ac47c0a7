"""The peer: javac with its fastest flags, stopped once it has bound every name."""
import subprocess
from pathlib import Path

from measuring import Command

UNTIL_ATTRIBUTION = ["-proc:none", "-nowarn", "-XDshould-stop.ifNoError=ATTR",
                     "-XDshould-stop.ifError=ATTR", "-d", "classes"]
QUICK_JVM = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xms1g"]


def cold(*arguments: str) -> Command:
    return ["javac", *(f"-J{flag}" for flag in QUICK_JVM), *UNTIL_ATTRIBUTION, *arguments]


def warm_seconds(folder: Path, runs: int, *arguments: str) -> float:
    """The fastest run in one JVM, with the quick compiler alone or with both."""
    source = Path(__file__).with_name("WarmJavac.java")
    return min(float(subprocess.check_output(
        ["java", *flags, source, str(runs), *UNTIL_ATTRIBUTION, *arguments], cwd=folder,
        stderr=subprocess.DEVNULL)) for flags in (QUICK_JVM, QUICK_JVM[1:]))
