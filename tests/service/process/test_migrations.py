"""Moves, package renames and recipes through the Python client and the example bot."""
import json
import os
import subprocess
import sys

import pytest
import refsynth
from refsynth.v1 import service_pb2 as api

from harness import PATIENCE, ROOT, failure

SHOP = {
    "src/app/Main.java": b"package app;\n\nimport shop.Order;\n\n"
                         b"class Main {\n  int most = Order.LIMIT;\n}\n",
    "src/shop/Cart.java": b"package shop;\n\nclass Cart {\n  int size = new Order().size;\n}\n",
    "src/shop/Order.java": b"package shop;\n\npublic class Order {\n"
                           b"  public static final int LIMIT = 9;\n  int size;\n\n"
                           b"  public static class Line {}\n}\n",
    "src/shop/tax/Rate.java": b"package shop.tax;\n\npublic class Rate {}\n",
}
RECIPE = """\
type: specs.openrewrite.org/v1beta/recipe
name: example.Purchases
recipeList:
  - org.openrewrite.java.ChangeType:
      oldFullyQualifiedTypeName: shop.Order
      newFullyQualifiedTypeName: shop.Purchase
"""


def save(root, files):
    for name, data in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_bytes(data)


def everything(root):
    return {path.relative_to(root).as_posix(): path.is_file() and path.read_bytes()
            for path in root.rglob("*")}


def new_file(name):
    return api.NewFile(name=name, source=b"new")


@pytest.fixture
def client(serve):
    with serve().client() as connection:
        yield connection


def test_references_take_a_symbol_or_a_place(client):
    found = client.references("java", SHOP, "shop.Order#size")
    [use] = found.references
    assert (use.name.file, use.name.start) == (1, SHOP["src/shop/Cart.java"].rindex(b"size"))
    assert not found.unknown
    assert client.references("java", SHOP, use.name).references == found.references
    error = failure(client.references, "java", SHOP, "shop.Order#nothing")
    assert "shop.Order#nothing" in error.message


def test_a_move_widens_and_imports_only_if_asked(client):
    with pytest.raises(refsynth.Refused, match="size"):
        client.move("java", SHOP, "shop.Order", "sales")
    phases = []
    outcome = client.move("java", SHOP, "shop.Order", "sales", widen=True, add_imports=True,
                          on_progress=phases.append)
    files = refsynth.apply(SHOP, outcome)
    assert b"public int size" in files["src/sales/Order.java"] and phases
    assert b"import sales.Order;" in files["src/shop/Cart.java"]
    files = refsynth.apply(SHOP, client.move("java", SHOP, "shop.Order", "sales", widen=True))
    assert b"new sales.Order()" in files["src/shop/Cart.java"]


def test_moves_create_and_delete_files(client, tmp_path):
    project = tmp_path / "project"
    save(project, SHOP)
    for subject, destination in [("shop.Order.Line", "shop.lines"), ("shop.tax.Rate", "shop.Cart")]:
        files = refsynth.read_files(project, [".java"])
        outcome = client.move("java", files, subject, destination, add_imports=True)
        refsynth.write(project, files, outcome)
        assert refsynth.read_files(project, [""]) == refsynth.apply(files, outcome)
    files = refsynth.read_files(project, [""])
    assert b"class Line" in files["src/shop/lines/Line.java"]
    assert b"class Rate" in files["src/shop/Cart.java"] and not (project / "src/shop/tax").exists()
    assert client.check("java", files).well_typed


def test_a_package_takes_its_resources_along(client, tmp_path):
    project = tmp_path / "project"
    save(project, {**SHOP, "resources/shop/tax/rates.txt": b"7",
                   "resources/META-INF/services/shop.Order": b"shop.Order$Line\n"})
    files = refsynth.read_files(project, [".java"])
    renaming = refsynth.Renaming(symbol="shop", new_name="com.store", recursive=True)
    outcome = client.rename("java", files, [renaming], add_imports=True)
    refsynth.write(project, *refsynth.with_resources(project, files, outcome))
    files = refsynth.read_files(project, [""])
    assert not [name for name in everything(project) if "shop" in name]
    assert files["resources/META-INF/services/com.store.Order"] == b"com.store.Order$Line\n"
    assert files["resources/com/store/tax/rates.txt"] == b"7"
    assert b"import com.store.Order;" in files["src/app/Main.java"]


def test_unlock_drops_only_the_imports_that_the_edit_made_idle(client):
    text = b"import java.util.List;\nimport java.util.Set;\nclass A { List<A> all; }\n"
    locks = client.lock_all("java", {"A.java": text})
    assert [use.token.start for use in locks.uses if use.idle] == [text.index(b"Set")]
    stored = refsynth.Locks.FromString(locks.SerializeToString())
    for use in [use for use in stored.uses if use.token.start >= text.index(b"List<")]:
        stored.uses.remove(use)
    edited = {"A.java": text.replace(b"List<A>", b"int    ")}
    outcome = client.unlock("java", edited, stored, add_imports=True)
    assert refsynth.apply(edited, outcome) == {
        "A.java": b"import java.util.Set;\nclass A { int     all; }\n"}


def test_a_recipe_runs_whole_or_names_the_step_that_cannot(client):
    files = refsynth.apply(SHOP, client.migrate("java", SHOP, RECIPE, name="example.Purchases"))
    assert b"new Purchase()" in files["src/shop/Cart.java"] and "src/shop/Purchase.java" in files
    longer = RECIPE + "  - org.openrewrite.java.format.AutoFormat\n"
    assert "AutoFormat" in failure(client.migrate, "java", SHOP, longer).message
    outcome = client.migrate("java", SHOP, longer, skip_unsupported=True)
    assert refsynth.apply(SHOP, outcome) == files
    assert any("AutoFormat" in note.message for note in outcome.notes)


def test_the_bot_runs_a_recipe_over_many_projects(serve, tmp_path):
    projects = {
        "plain": {**SHOP, "META-INF/services/java.lang.Object": b"shop.Order\n"},
        "clash": {**SHOP, "src/shop/More.java": b"package shop; class Purchase {}"},
        "other": {"A.java": b"class A {}"},
        "broken": {**SHOP, "src/B.java": b"class B { shop.Order"},
        "empty": {"README": b""}}
    for name, files in projects.items():
        save(tmp_path / name, files)
    (tmp_path / "rewrite.yml").write_text(RECIPE)
    bot = subprocess.run(
        [sys.executable, ROOT / "clients/python/examples/migration_bot.py", "--spec", "java",
         "--recipe", "rewrite.yml", "--write", *[f"--server={serve().address}" for _ in range(2)],
         *projects], cwd=tmp_path, stdout=subprocess.PIPE, timeout=PATIENCE)
    reports = [json.loads(line) for line in bot.stdout.splitlines()]
    assert [report["result"] for report in reports] == [
        "migrated", "refused", "unchanged", "failed", "unchanged"]
    assert bot.returncode == 2 and "src/shop/Order.java" in reports[0]["files"]
    files = refsynth.read_files(tmp_path / "plain", [""])
    assert b"class Purchase" in files["src/shop/Purchase.java"]
    assert files["META-INF/services/java.lang.Object"] == b"shop.Purchase\n"
    for name in list(projects)[1:]:
        assert refsynth.read_files(tmp_path / name, [""]) == projects[name]


def test_write_creates_and_deletes(tmp_path):
    save(tmp_path, {"old/deep/a.lm": b"A", "old/b.lm": b"B", "c.lm": b"C"})
    files = refsynth.read_files(tmp_path, [".lm"])
    outcome = api.Outcome(deleted_files=[0, 2], new_files=[new_file("c.lm"), new_file("x/y/d.lm")],
                          moves=[api.FileMove(file=1, new_name="x/b.lm")])
    umask = os.umask(0o027)
    try:
        assert refsynth.write(tmp_path, files, outcome) == ["x/b.lm", "c.lm", "x/y/d.lm"]
    finally:
        os.umask(umask)
    assert everything(tmp_path) == {
        "c.lm": b"new", "x": False, "x/b.lm": b"B", "x/y": False, "x/y/d.lm": b"new"}
    assert (tmp_path / "x/y/d.lm").stat().st_mode & 0o777 == 0o640


@pytest.mark.parametrize("more", [
    api.Outcome(deleted_files=[1]),
    api.Outcome(deleted_files=[2]),
    api.Outcome(deleted_files=[0], moves=[api.FileMove(file=0, new_name="z.lm")]),
    *[api.Outcome(new_files=[new_file(name)]) for name in [
        "a.lm", "notes.txt", "../z.lm", "outside/z.lm", "dangling", "new/n.lm", "new",
        "notes.txt/z.lm"]],
])
def test_write_creates_and_deletes_nothing_on_a_conflict(tmp_path, more):
    project = tmp_path / "project"
    save(project, {"a.lm": b"A", "stale.lm": b"B", "notes.txt": b"N"})
    (project / "outside").symlink_to(tmp_path)
    (project / "dangling").symlink_to("nowhere")
    files = refsynth.read_files(project, [".lm"])
    (project / "stale.lm").write_bytes(b"changed")
    before = everything(tmp_path)
    outcome = api.Outcome(new_files=[new_file("new/n.lm")])
    outcome.MergeFrom(more)
    with pytest.raises((refsynth.FileConflict, FileExistsError)):
        refsynth.write(project, files, outcome)
    assert everything(tmp_path) == before


def test_resources_follow_only_what_was_renamed(tmp_path):
    kept = {"docs/p/guide.txt": b"p.A", "resources/p/sub/deep.txt": b"", "src/p/Left.java": b""}
    save(tmp_path, {**kept, "src/p/A.java": b"", "src/p/package.html": b"H",
                    "META-INF/services/x.Y": b"# x.Y\r\n x.Y # x.Y\r\nx.YZ\np.A\np.sub.B"})
    files = {"src/p/A.java": b""}
    outcome = api.Outcome(moves=[api.FileMove(file=0, new_name="src/q/A.java")], renamed=[
        api.QualifiedRenaming(old_name="x.Y", new_name="x.O$Y"),
        api.QualifiedRenaming(old_name="p", new_name="q", is_package=True)])
    refsynth.write(tmp_path, *refsynth.with_resources(tmp_path, files, outcome))
    assert refsynth.read_files(tmp_path, [""]) == {
        **kept, "src/q/A.java": b"", "src/q/package.html": b"H",
        "META-INF/services/x.O$Y": b"# x.Y\r\n x.O$Y # x.Y\r\nx.YZ\nq.A\np.sub.B"}
    assert len(files) == len(outcome.moves) == 1
