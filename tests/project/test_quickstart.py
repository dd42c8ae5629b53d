"""How ./quickstart gives up, on stand-in systems. tools/test-install runs it on real ones."""

import shutil
from pathlib import Path

import pytest

PROJECT = Path(__file__).resolve().parents[2]
TOOLS = ["bash", "dirname", "readlink", "id", "cat", "sed", "sort"]


@pytest.fixture
def quickstart(shark, scratch):
    """Runs it without privileges, where the only other programs are the shell scripts given. Returns its complaint."""
    for folder in "bin", "tools":
        (scratch / folder).mkdir()
    for name in "quickstart", "tools/packages.sh":
        shutil.copy(PROJECT / name, scratch / name)
    for name in TOOLS:
        (scratch / "bin" / name).symlink_to(shutil.which(name))

    def run(*arguments, **programs):
        for name, script in programs.items():
            program = scratch / "bin" / name.replace("_", "-")
            program.write_text(f"#!/bin/sh\n{script}\n")
        for path in scratch.rglob("*"):
            if not path.is_symlink():
                path.chmod(0o755)
        result = shark.run(scratch / "quickstart", *arguments, env={"PATH": str(scratch / "bin"), "LD_PRELOAD": ""})
        assert result.returncode == 1 and result.stderr.startswith("quickstart: "), result.stderr
        return result.stderr
    return run


def debian(installed="(none)", candidate="4.2.2-1.1build3", **others):
    policy = f"echo 'wireshark-common:\n  Installed: {installed}\n  Candidate: {candidate}'"
    return {"apt_get": "exit 99", "apt_cache": policy, "dpkg_query": "exit 1"} | others


@pytest.mark.parametrize("system", [debian(candidate="3.6.2-2"), debian(installed="3.6.2-2")], ids=["new", "installed"])
def test_an_old_wireshark_is_refused_before_anything_is_installed(quickstart, system):
    assert "has Wireshark 3.6.2, and mculink needs 4.0 or later" in quickstart(**system)


@pytest.mark.parametrize("version", ["4.0.0-1", "4.10.1-1", "1:5.0.0~rc1-1"])
def test_without_sudo_only_the_missing_packages_are_named(quickstart, version):
    query = 'case "$*" in *mculink | *cmake | *libserialport-dev) exit 1 ;; *) echo installed ;; esac'
    complaint = quickstart(**debian(candidate=version, dpkg_query=query))
    assert complaint.endswith("  apt-get install cmake libserialport-dev\n")


def test_another_system_is_told_what_it_needs(quickstart):
    complaint = quickstart()
    assert all(name in complaint for name in ("CMake", "Wireshark 4.0", "GLib", "libserialport"))


@pytest.mark.parametrize("command", ["install", "uninstall"])
def test_the_package_is_left_to_apt(quickstart, command):
    assert "apt-get remove mculink" in quickstart(command, **debian(dpkg_query="echo installed"))


@pytest.mark.parametrize("arguments", [["tset"], ["test", "now"]])
def test_a_wrong_word_is_named(quickstart, arguments):
    assert f"'{arguments[-1]}' is no " in quickstart(*arguments)
