"""`refsynth mcp`, driven by the official TypeScript SDK and by raw lines."""
import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

from conftest import BINARY, ROOT

MODULES = ROOT / "build/tools/node_modules"
SHOP = {
    "shop/Order.java": "package shop;\npublic class Order {\n  int total;\n"
                       "  int add(int sum) { return total + sum; }\n}\n",
    "shop/Till.java": "package shop;\nclass Till { int of(Order o) { return o.total; } }\n"}

pytestmark = pytest.mark.skipif(not shutil.which("javac"), reason="there is no JDK")


def sdk(project, calls, version="2026-07-28"):
    if not (MODULES / "@modelcontextprotocol/client").exists():
        pytest.skip("scripts/test installs the SDK")
    done = subprocess.run(
        ["node", Path(__file__).with_name("mcp_client.cjs"), version, BINARY, "mcp"],
        cwd=project.folder, env={**os.environ, "NODE_PATH": str(MODULES)}, input=json.dumps(calls),
        text=True, capture_output=True, timeout=120, check=False)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def results(project, *calls):
    return [(result["isError"], result["structuredContent"])
            for result in sdk(project, calls)["results"]]


@pytest.mark.parametrize("version", ["2026-07-28", "2025-11-25"])
def test_each_version_lists_the_tools_and_writes_only_when_asked(project, version):
    project.write(SHOP)
    rename = {"symbol": "shop.Order#total", "to": "sum"}
    uses = ["references", {"symbol": "shop.Order#total"}]
    answer = sdk(project, [["rename", rename], uses, ["rename", {**rename, "write": True}], uses],
                 version)
    assert answer["version"] == version
    assert {tool["name"] for tool in answer["tools"]} == {"rename", "move", "references", "guard"}
    preview, before, written, after = answer["results"]
    assert json.loads(preview["content"][0]["text"]) == preview["structuredContent"]
    assert "+  int add(int sum) { return this.sum + sum; }" in preview["structuredContent"]["diff"]
    assert before["structuredContent"]["count"] == 2
    assert written["structuredContent"]["written"] and b"o.sum" in project.files()["shop/Till.java"]
    assert after["isError"]


def test_move_and_guard(project):
    project.write(SHOP)
    project.commit()
    project.replace("shop/Order.java", "{ return total", "{ int total = 1; return total")
    (_, found), (is_error, refused), (_, repaired) = results(
        project, ["guard", {}], ["move", {"symbol": "shop.Order", "to": "model"}],
        ["guard", {"write": True}])
    assert [finding["kind"] for finding in found["findings"]] == ["captured"]
    assert is_error and "total" in refused["refusals"][0]["message"]
    assert repaired["written"] and b"this.total" in project.files()["shop/Order.java"]


def test_nothing_done_is_an_error(project):
    project.write(SHOP)
    answers = results(project, ["rename", {"symbol": "shop.Order#total", "to": "total"}],
                      ["rename", {"symbol": "shop.Order#nothing", "to": "x"}],
                      ["rename", {"symbol": "shop.Order#total"}],
                      ["rename", {"symbol": "shop.Order#total", "to": "x", "write": "yes"}])
    assert all(is_error and content["error"] for is_error, content in answers)


def test_no_file_outside_the_root_changes(project, tmp_path):
    project.write(SHOP)
    outside = tmp_path / "elsewhere"
    outside.mkdir()
    (project.folder / "model").symlink_to(outside)
    [(is_error, content)] = results(
        project, ["move", {"symbol": "shop.Till", "to": "model", "widen": True, "write": True}])
    assert is_error and "is not below" in content["error"]
    assert list(outside.iterdir()) == []


def test_bad_lines_get_errors_and_the_server_goes_on(project):
    project.write(SHOP)
    old = {"_meta": {"io.modelcontextprotocol/protocolVersion": "1999-01-01"}}
    lines = ["{", "[" * 100_000, "[]", *map(json.dumps, [
        {"id": 1, "method": "dance"}, {"id": 2, "method": "tools/list", "params": old},
        {"id": 3, "method": "tools/call", "params": {"name": "rm"}}, {"id": 4, "method": "ping"}])]
    answers = map(json.loads, project.run("mcp", stdin="\n".join(lines)).stdout.splitlines())
    assert [answer.get("error", {}).get("code") for answer in answers] == [
        -32700, -32700, -32600, -32601, -32022, -32602, None]
