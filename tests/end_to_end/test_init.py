"""`refsynth init`, with Debian's Gradle, with Maven, and with scripts that stand in for them."""
import json
import os
import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest


def modules_of(project):
    written = json.loads((project.folder / "refsynth.json").read_text())
    return written, {module["name"]: module for module in written["modules"]}


def script(project, name, body):
    project.write({name: "#!/bin/sh\n" + body})
    (project.folder / name).chmod(0o755)


def test_the_help_says_that_the_build_runs(project):
    assert b"only command that runs a build's code" in project.run("init", "--help").stdout


def test_a_failing_wrapper_is_quoted_and_the_old_file_stays(project):
    project.write({"a $b/pom.xml": "", "a $b/refsynth.json": "old"})
    script(project, "a $b/mvnw", 'echo "in $PWD"; echo "no luck" >&2; exit 1')
    errors = project.run("init", "a $b", code=2).stderr
    assert b"/a $b\n" in errors and b"no luck" in errors
    assert project.files()["a $b/refsynth.json"] == b"old"


def test_a_wrapper_that_is_not_executable_is_passed_over(project, monkeypatch):
    project.write({"build.gradle": "", "gradlew": "#!/bin/sh\n"})
    monkeypatch.setenv("PATH", str(project.folder))
    assert b"cannot run gradle: it is not installed" in project.run("init", code=2).stderr
    assert b"'maven'" in project.run("init", "--tool", "maven", code=2).stderr


def test_the_timeout_ends_the_build_and_its_scratch_folder(project, monkeypatch, tmp_path):
    project.write({"pom.xml": ""})
    script(project, "mvnw", "exec sleep 100")
    (tmp_path / "scratch").mkdir()
    monkeypatch.setenv("TMPDIR", str(tmp_path / "scratch"))
    assert b"--timeout" in project.run("init", "--timeout", "100ms", code=3).stderr
    assert not list((tmp_path / "scratch").iterdir())


def test_no_other_command_runs_the_build(project):
    project.write({"pom.xml": "", "src/main/java/A.java": "class A {}"})
    script(project, "mvnw", "touch ran")
    project.run("check")
    assert "ran" not in project.files()


@pytest.mark.skipif(not shutil.which("gradle"), reason="there is no Gradle")
def test_gradle(project, monkeypatch, tmp_path):
    monkeypatch.setenv("GRADLE_USER_HOME", str(tmp_path / "gradle"))
    project.write({
        "kit/Tool.java": "package kit; public class Tool { public int size; }",
        "settings.gradle": "include 'core', 'apps:shop'",
        "build.gradle": "",
        "core/build.gradle": """
            apply plugin: 'java-library'
            compileJava.options.encoding = 'windows-1252'
            sourceSets.main.java.srcDirs 'more \\u00e9', "$buildDir/made"
            dependencies { api files('../libs/kit.jar') }""",
        "apps/shop/build.gradle": """
            apply plugin: 'java'
            repositories { flatDir { dirs '../../libs' } }
            dependencies {
              implementation project(':core')
              testImplementation 'absent:nowhere:1'
            }""",
        "core/src/main/java/core/Item.java":
            "package core; public class Item extends kit.Tool { public int price; }",
        "apps/shop/src/main/java/shop/Till.java":
            "package shop; class Till { int f(core.Item i) { return i.price * i.size; } }",
        "apps/shop/src/test/java/shop/TillTest.java": "package shop; class TillTest { Till t; }"})
    subprocess.run(["javac", "kit/Tool.java"], cwd=project.folder, check=True)
    (project.folder / "libs").mkdir()
    with zipfile.ZipFile(project.folder / "libs/kit.jar", "w") as jar:
        jar.write(project.folder / "kit/Tool.class", "kit/Tool.class")
    shutil.rmtree(project.folder / "kit")
    before = project.files()

    lines = [json.loads(line) for line in
             project.run("init", "--offline", "--json").stdout.splitlines()]
    assert "absent:nowhere:1" in lines[0]["diagnostic"]["message"]
    assert lines[1:] == [{"project": {"file": "refsynth.json", "modules": 4}}]
    written, modules = modules_of(project)
    assert written["encoding"] == "windows-1252" and "release" not in written
    assert modules["core:main"] == {
        "name": "core:main", "sources": ["core/src/main/java", "core/more é"],
        "generated": ["core/build/made"], "dependencies": [], "classpath": ["libs/kit.jar"]}
    assert modules["core:test"]["dependencies"] == ["core:main"]
    assert modules["apps:shop:main"]["dependencies"] == ["core:main"]
    assert set(modules["apps:shop:test"]["dependencies"]) == {"core:main", "apps:shop:main"}
    assert modules["apps:shop:test"]["classpath"] == ["libs/kit.jar"]
    assert project.files() == {**before, "refsynth.json": project.files()["refsynth.json"]}

    project.run("check")
    project.run("rename", "--at", "core/src/main/java/core/Item.java:1:63", "--to", "cost",
                "--write")
    assert b"i.cost" in project.files()["apps/shop/src/main/java/shop/Till.java"]


def pom(name, body):
    parent = "" if name == "top" else """<parent>
        <groupId>test.refsynth</groupId><artifactId>top</artifactId><version>1</version></parent>"""
    return f"""<project><modelVersion>4.0.0</modelVersion>{parent}<groupId>test.refsynth</groupId>
        <artifactId>{name}</artifactId><version>1</version>{body}</project>"""


def dependency(coordinates, more=""):
    group, artifact, version = coordinates.split(":")
    return f"""<dependency><groupId>{group}</groupId><artifactId>{artifact}</artifactId>
        <version>{version}</version>{more}</dependency>"""


def publish(repository, name, needs=""):
    folder = repository / "test/refsynth" / name / "1"
    folder.mkdir(parents=True)
    (folder / f"{name}-1.pom").write_text(
        f"""<project><modelVersion>4.0.0</modelVersion><groupId>test.refsynth</groupId>
        <artifactId>{name}</artifactId><version>1</version>
        <dependencies>{needs}</dependencies></project>""")
    zipfile.ZipFile(folder / f"{name}-1.jar", "w").close()


@pytest.fixture
def maven_repository(tmp_path, monkeypatch):
    """A local repository of its own. Plugins come from the user's, or else from Maven Central."""
    if not shutil.which("mvn"):
        pytest.skip("there is no Maven")
    repository = tmp_path / "repository"
    usual = Path.home() / ".m2/repository"
    (tmp_path / "settings.xml").write_text(f"""<settings>
        <localRepository>{repository}</localRepository>
        <profiles><profile><id>usual</id><activation><activeByDefault>true</activeByDefault>
          </activation><pluginRepositories><pluginRepository><id>usual</id>
          <url>{usual.as_uri()}</url></pluginRepository></pluginRepositories></profile></profiles>
        </settings>""")
    monkeypatch.setenv("MAVEN_OPTS", os.environ.get("MAVEN_OPTS", "") + " -XX:TieredStopAtLevel=1")
    goals = ["org.apache.maven.plugins:maven-help-plugin:3.4.1:help",
             "org.apache.maven.plugins:maven-dependency-plugin:3.6.1:help",
             "org.codehaus.mojo:templating-maven-plugin:3.1.0:help"]
    try:
        subprocess.run(["mvn", "-q", "-s", "settings.xml", *goals], cwd=tmp_path, timeout=90,
                       capture_output=True, check=True)
    except subprocess.SubprocessError:
        pytest.skip("Maven Central is not at hand")
    return repository


def test_maven_on_a_reactor_that_was_never_built(project, maven_repository):
    publish(maven_repository, "core")  # Stale.
    publish(maven_repository, "kit", dependency("test.refsynth:nowhere:1"))
    publish(maven_repository, "checks")
    project.write({
        ".mvn/maven.config": f"--settings={maven_repository.parent}/settings.xml",
        "pom.xml": pom("top", """<packaging>pom</packaging>
            <modules><module>core</module><module>web</module></modules>
            <properties><maven.compiler.release>8</maven.compiler.release>
              <maven.compiler.testRelease>11</maven.compiler.testRelease>
              <project.build.sourceEncoding>ISO-8859-1</project.build.sourceEncoding></properties>
            """),
        "core/pom.xml": pom("core", f"""<dependencies>{dependency("test.refsynth:kit:1")}
            </dependencies><build><plugins>
            <plugin><groupId>org.codehaus.mojo</groupId><version>3.1.0</version>
              <artifactId>templating-maven-plugin</artifactId><executions><execution>
              <goals><goal>filter-sources</goal></goals></execution></executions></plugin>
            <plugin><groupId>org.codehaus.mojo</groupId><version>3.6.1</version>
              <artifactId>build-helper-maven-plugin</artifactId><executions><execution>
              <goals><goal>add-source</goal></goals><configuration><sources><source>more</source>
              </sources></configuration></execution></executions></plugin>
            <plugin><groupId>test.refsynth</groupId><artifactId>formatter</artifactId>
              <version>1</version><executions><execution><phase>generate-sources</phase>
              <goals><goal>apply</goal></goals></execution></executions></plugin>
            </plugins></build>"""),
        "web/pom.xml": pom("web", f"""<packaging>war</packaging><dependencies>
            {dependency("test.refsynth:core:1")}
            {dependency("test.refsynth:core:1", "<type>test-jar</type><scope>test</scope>")}
            {dependency("test.refsynth:absent:1")}
            {dependency("test.refsynth:checks:1", "<scope>test</scope>")}</dependencies>"""),
        "core/src/main/java-templates/core/Built.java":
            "package core; public class Built { public static int AT = ${project.version}; }",
        "core/more/core/More.java": "package core; public class More { int at = Built.AT; }",
        "core/src/test/java/core/Base.java": "package core; public class Base {}",
        "web/src/main/java/web/Page.java": "package web; class Page extends core.More {}",
        "web/src/test/java/web/PageTest.java": "package web; class PageTest extends core.Base {}"})
    before = project.files()

    warnings = project.run("init").stderr.decode()
    assert "core lacks test.refsynth:nowhere:1" in warnings and "generated" not in warnings
    assert "web lacks test.refsynth:absent:1" in warnings
    written, modules = modules_of(project)
    assert (written["release"], written["encoding"]) == (11, "ISO-8859-1")
    assert modules["core:main"]["sources"] == ["core/src/main/java", "core/more"]
    assert {name: (module["dependencies"], [Path(jar).name for jar in module["classpath"]])
            for name, module in modules.items()} == {
        "core:main": ([], ["kit-1.jar"]),
        "core:test": (["core:main"], ["kit-1.jar"]),
        "web:main": (["core:main"], ["kit-1.jar"]),
        "web:test": (["web:main", "core:main", "core:test"], ["kit-1.jar", "checks-1.jar"])}
    assert {name: data for name, data in project.files().items()
            if "target/" not in name and name != "refsynth.json"} == before
    project.run("check")
