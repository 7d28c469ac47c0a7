"""The manual's links lead somewhere, and the options that it names exist."""
import re

import pytest

from conftest import ROOT

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])


def anchors(page):
    return {re.sub(r"[^\w\- ]", "", title).lower().replace(" ", "-")
            for title in re.findall(r"^#+ (.*)", page.read_text(), re.M)}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```", "", page.read_text(), flags=re.S)
    for path, anchor in re.findall(r"\]\((?!https:)([\w./-]*)(?:#([\w-]+))?\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text()
    assert [page.name for page in ROOT.glob("docs/*.md") if f"docs/{page.name}" not in readme] == []


def test_the_commands_have_the_options_that_the_pages_give_them(project):
    lines = re.findall(r"refsynth ((?:spec )?[a-z]+)( [^`|#\n]*)",
                       "\n".join(page.read_text() for page in PAGES))
    used = {(command, option) for command, rest in lines
            for option in re.findall(r" (--[a-z-]+)", rest)}
    assert len(used) > 20
    for command, option in sorted(used):
        assert option in project.run(*command.split(), "--help").stdout.decode(), (command, option)
