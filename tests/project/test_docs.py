"""The manual: its commands on the samples run, the output that it shows is real, and its links lead somewhere."""

import re
import shutil
from pathlib import Path

import pytest

PROJECT = Path(__file__).resolve().parents[2]
PAGES = [PROJECT / "README.md", *sorted((PROJECT / "docs").glob("*.md"))]
WITH_COMMANDS = [page for page in PAGES if re.search("(-r|check|datapoints|config) samples/", page.read_text())]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def run(shark, folder, command):
    result = shark.run("bash", "-o", "pipefail", "-c", f"cd {folder} && {command}",
                       env={"PATH": f"{shark.program.parent}:{shark.env['PATH']}"})
    assert result.returncode == ("Verdict: FAIL" in result.stdout and command.startswith("mculink")), result.stderr
    return result.stdout


@pytest.mark.parametrize("page", WITH_COMMANDS, ids=lambda page: page.name)
def test_commands_run_and_print_what_is_shown(shark, scratch, page):
    text = page.read_text()
    shutil.copytree(PROJECT / "samples", scratch / "samples")
    for path in scratch.rglob("*"):
        path.chmod(0o755)

    for command in re.findall(r"^ *((?:tshark|mculink) .*(?:samples/|log\.pcapng).*)", text, re.M):
        run(shark, scratch, command)
    for command, shown in re.findall(r"^\$ (.*)\n((?:(?!```).*\n)*)", text, re.M):
        assert run(shark, scratch, command).split() == shown.split()


@each_page
def test_links(page):
    for target, anchor in re.findall(r"\]\(([^)#:]*)(?:#([\w-]+))?\)", page.read_text()):
        linked = page.parent / target if target else page
        assert linked.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(), re.M)
            assert anchor in {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_filter_recipes_compile(shark):
    recipes = (PROJECT / "docs" / "filters.md").read_text().split("\n## ")[1]
    filters = re.findall(r"^\|.*\| `(.*)` \|$", recipes, re.M)
    assert shark.matching(PROJECT / "samples" / "tuya_wifi.pcapng", " || ".join(f"({text})" for text in filters))
