"""Recipes on a real project, side by side with OpenRewrite as a library."""
import json
import os
import re
import shutil
import subprocess
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from measuring import REFSYNTH, Command, Row, at_most

# The first of these that Maven finds is used.
VERSIONS = ["8.90.4", "8.90.2"]
DRIVER = Path(__file__).with_name("RunOpenRewrite.java")
JVM_OPTIONS = ["-XX:+UseParallelGC", "-XX:TieredStopAtLevel=1", "-Xms3g", "-Xmx3g", "-Xss16m"]
LIMIT = 0.1

POM = """\
<project><modelVersion>4.0.0</modelVersion>
  <groupId>bench</groupId><artifactId>bench</artifactId><version>1</version>
  <dependencies><dependency>
    <groupId>org.openrewrite</groupId><artifactId>rewrite-java-17</artifactId><version>{}</version>
  </dependency><dependency>
    <groupId>org.slf4j</groupId><artifactId>slf4j-nop</artifactId><version>1.7.36</version>
  </dependency></dependencies>
</project>
"""


def fetch_openrewrite(folder: Path) -> tuple[str, str] | None:
    """Its version and class path."""
    for version in VERSIONS if shutil.which("mvn") else []:
        (folder / "pom.xml").write_text(POM.format(version))
        done = subprocess.run(["mvn", "-B", "dependency:build-classpath", "-Dmdep.outputFile=jars"],
                              cwd=folder, capture_output=True, check=False)
        if done.returncode == 0:
            return version, (folder / "jars").read_text().strip()
    return None


def choose_steps(sources: list[Path]) -> dict[str, dict[str, str]]:
    """Steps for the project's most imported class and package, and most called static method."""
    texts = {path: path.read_text(errors="replace") for path in sources}
    packages = {path: match[1] for path, text in texts.items()
                if (match := re.search(r"^package ([\w.]+);", text, re.M))}
    own = {f"{package}.{path.stem}" for path, package in packages.items()}
    by_simple_name = {name.rpartition(".")[2]: name for name in sorted(own)}
    whole = "\n".join(texts.values())
    imported = Counter(name for name in re.findall(r"^import ([\w.]+);", whole, re.M)
                       if name in own)
    called = Counter(call for call in re.findall(r"\b([A-Z]\w+)\.(\w+)\(", whole)
                     if call[0] in by_simple_name)
    if not imported or not called:
        raise SystemExit("the project imports none of its classes, or calls no static method")
    name = imported.most_common(1)[0][0]
    package = Counter(each.rpartition(".")[0] for each in imported.elements()).most_common(1)[0][0]
    holder, method = called.most_common(1)[0][0]
    return {
        "ChangeType": {"oldFullyQualifiedTypeName": name, "newFullyQualifiedTypeName": name + "2"},
        "ChangePackage": {"oldPackageName": package, "newPackageName": package + "2",
                          "recursive": "true"},
        "ChangeMethodName": {"methodPattern": f"{by_simple_name[holder]} {method}(..)",
                             "newMethodName": method + "2"},
    }


def write_recipe(path: Path, step: str, options: dict[str, str]) -> None:
    path.write_text("type: specs.openrewrite.org/v1beta/recipe\nname: bench.Recipe\n"
                    "displayName: Bench\ndescription: Bench.\nrecipeList:\n"
                    f"  - org.openrewrite.java.{step}:\n" +
                    "".join(f"      {key}: {value}\n" for key, value in options.items()))


def time_diff(command: Command, project: Path) -> tuple[float, int]:
    """The wall time of a command, and how many lines its diff adds."""
    start = time.perf_counter()
    done = subprocess.run(command, cwd=project, capture_output=True, check=False)
    seconds = time.perf_counter() - start
    lines = len(re.findall(rb"^\+(?!\+\+ )", done.stdout, re.M))
    if done.returncode or not lines:
        errors = done.stderr[:2000].decode(errors="replace")
        raise SystemExit(f"{command[0]} failed or changed nothing: {errors}")
    return seconds, lines


def recipes(project: Path | None, folder: Path) -> Iterator[Row]:
    work, target = "Recipes, against OpenRewrite", f"at most {LIMIT:g} x"
    if project is None:
        yield Row(work, "needs --project", target, None)
        return
    if (fetched := fetch_openrewrite(folder)) is None:
        yield Row(work, "Maven cannot fetch OpenRewrite", target, None)
        return
    version, jars = fetched
    subprocess.run(["javac", "-proc:none", "-cp", jars, "-d", folder, DRIVER], check=True)
    modules = json.loads((project / "refsynth.json").read_text())["modules"]
    roots = [root for module in modules for root in module["sources"] if (project / root).is_dir()]
    class_path = dict.fromkeys(jar for module in modules for jar in module.get("classpath", []))
    sources = sorted(path for root in roots for path in (project / root).rglob("*.java"))
    recipe = folder / "recipe.yml"
    # Neither writes: both print a diff.
    ours: Command = [REFSYNTH, "migrate", "--recipe", recipe]
    theirs: Command = ["java", *JVM_OPTIONS, "-cp", f"{folder}{os.pathsep}{jars}", DRIVER.stem,
                       recipe, os.pathsep.join(class_path), *roots]
    # Both then find the sources in memory, and refsynth has read the jars.
    subprocess.run([REFSYNTH, "check"], cwd=project, capture_output=True, check=False)
    for step, options in choose_steps(sources).items():
        write_recipe(recipe, step, options)
        seconds, lines = time_diff(ours, project)
        peer_seconds, peer_lines = time_diff(theirs, project)
        yield at_most(f"`{step}` in {len(sources)} files, against OpenRewrite {version}",
                      seconds / peer_seconds, LIMIT,
                      f"{seconds:.2f} s, {peer_seconds:.1f} s; {lines} and {peer_lines} new lines")
