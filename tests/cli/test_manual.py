"""The manual tells the truth: its sessions print what they show, and its links lead somewhere.

A session is a `console` block. It runs in a folder with the examples, and with each `smt2` block of its page that opens
with a file name in a comment. A line `...` stands for any lines.
"""

import os
import re
import shutil
import subprocess

import pytest

from tests.herbrand import BINARY, ROOT

DOCS = sorted((ROOT / "docs").glob("*.md"))
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *DOCS]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def blocks(page, language):
    return [text for tag, text in BLOCK.findall(page.read_text()) if tag == language]


def commands(page):
    """Each with the output that the page shows."""
    return re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", "".join(blocks(page, "console")), re.MULTILINE)


def as_pattern(shown):
    return "".join(r"(?:.*\n)*" if line == "..." else re.escape(line) + "\n" for line in shown.splitlines())


def links(page):
    """The files of the project that it links, each with a heading or the empty string."""
    found = re.findall(r"\]\(([^)#:\s]*)#?([\w-]*)\)", BLOCK.sub("", page.read_text()))
    return [((page.parent / path).resolve() if path else page, heading) for path, heading in found]


def headings(page):
    titles = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text()), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


def test_the_tutorial_has_sessions():
    assert len(commands(ROOT / "docs" / "tutorial.md")) > 10


@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)], ids=lambda page: page.name)
def test_sessions_print_what_they_show(page, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    (tmp_path / "herbrand").symlink_to(BINARY)
    for script in blocks(page, "smt2"):
        if name := re.match(r"; (\S+\.smt2)\n", script):
            (tmp_path / name[1]).write_text(script)
    environment = {**os.environ, "PATH": f"{tmp_path}:{os.environ['PATH']}"}
    for command, shown in commands(page):
        shell = ["sh", "-c", f"exec 2>&1 </dev/null; {command}"]
        printed = subprocess.run(
            shell, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=60
        ).stdout
        assert re.fullmatch(as_pattern(shown), printed), f"$ {command}\n{printed}\nbut the page shows\n{shown}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, heading in links(page):
        assert target.exists(), f"there is no {target}"
        assert not heading or heading in headings(target), f"{target.name} has no heading {heading}"


def test_the_readme_links_every_page():
    assert set(DOCS) - {target for target, _ in links(ROOT / "README.md")} == set()
