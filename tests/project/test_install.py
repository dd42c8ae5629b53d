"""Installing and packaging, into scratch folders, and the manual page."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

PROJECT = Path(__file__).resolve().parents[2]
SAMPLE = "share/mculink/samples/tuya_wifi.pcapng"
PROFILE = sorted(path.name for path in (PROJECT / "plugin/profile").glob("*"))


class Installer:
    """A build folder of its own with the binaries copied in, because installing writes to the build folder."""

    def __init__(self, build, scratch):
        self.binaries, self.build, self.home = build, scratch / "build", scratch / "home"
        self.home.mkdir()
        self.home.chmod(0o777)

    def run(self, *command, check=True, **env):
        inherited = {name: os.environ[name] for name in ("PATH", "PKG_CONFIG_PATH") if name in os.environ}
        result = subprocess.run(command, cwd=self.home, env=inherited | {"HOME": str(self.home)} | env,
                                capture_output=True, text=True, umask=0o022)
        assert not check or result.returncode == 0, result.stdout + result.stderr
        return result

    def configure(self, *options):
        self.run("cmake", "-S", PROJECT, "-B", self.build, "-DBUILD_TESTING=OFF",
                 "-DCMAKE_SKIP_INSTALL_ALL_DEPENDENCY=ON", *options)
        for name in "mculink", "mculink.so":
            shutil.copy(self.binaries / name, self.build)

    def install(self, *options, **settings):
        self.configure(*options)
        return self.run("cmake", "--install", self.build, **settings)


@pytest.fixture
def installer(build, scratch):
    return Installer(build, scratch)


def test_wireshark_finds_a_personal_installation(shark, installer):
    installer.install("-DMCULINK_INSTALL_PERSONAL=ON")
    empty = str(shark.new_folder("empty"))
    nothing_global = {"HOME": str(installer.home), "WIRESHARK_PLUGIN_DIR": empty, "WIRESHARK_EXTCAP_DIR": empty}

    def tshark(*arguments):
        return shark.run("tshark", *arguments, env=nothing_global).stdout

    assert "Heartbeat" in tshark("-r", installer.home / ".local" / SAMPLE)
    assert re.search(r"^\d+\. mculink ", tshark("-D"), re.M)
    assert shark.run(installer.home / ".local/bin/mculink", "--version").stdout.startswith("mculink ")


def test_installing_again_keeps_changes_to_the_personal_profile(installer):
    profile = installer.home / ".config/wireshark/profiles/mculink"
    profile.mkdir(parents=True)
    (profile / "preferences").write_text("mine")
    installer.install("-DMCULINK_INSTALL_PERSONAL=ON")

    assert (profile / "preferences").read_text() == "mine"
    assert {path.name for path in profile.iterdir()} == {"preferences", *PROFILE}


def test_without_tshark_the_folders_must_be_named(installer, scratch):
    options = ["-DTSHARK=/bin/false", f"-DCMAKE_INSTALL_PREFIX={scratch}/prefix"]
    assert "Wireshark's folders are unknown" in installer.install(*options, check=False).stderr

    options += [f"-DMCULINK_{name}_DIR={scratch}/{name}" for name in ("PLUGIN", "EXTCAP", "PROFILES")]
    installer.install(*options)
    assert (scratch / "PLUGIN/mculink.so").is_file() and os.access(scratch / "EXTCAP/mculink", os.X_OK)


@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="making a .deb needs dpkg-dev")
def test_package_holds_everything_and_needs_the_matching_wireshark(shark, installer):
    installer.configure()
    installer.run("cpack", "--config", installer.build / "CPackConfig.cmake")
    [package] = installer.home.glob("*.deb")
    files = {line.split(" .", 1)[1] for line in installer.run("dpkg-deb", "-c", package).stdout.splitlines()}
    folders = dict(re.findall(r"(.+):\s+(.+)", installer.run("tshark", "-G", "folders").stdout))
    major, minor = map(int, shark.version.split("."))

    assert files >= {
        f"{folders['Global Plugins']}/epan/mculink.so",
        f"{folders.get('Global Extcap path') or folders['Extcap path']}/mculink",
        *(f"{folders['Global configuration']}/profiles/mculink/{name}" for name in PROFILE),
        "/usr/bin/mculink", "/usr/share/man/man1/mculink.1", f"/usr/{SAMPLE}",
        "/usr/share/doc/mculink/docs/capturing.md"}
    depends = installer.run("dpkg-deb", "-f", package, "Depends").stdout
    assert f"wireshark-common (>= {major}.{minor}), wireshark-common (<< {major}.{minor + 1}~)" in depends
    assert "libserialport0" in depends


def test_manual_page_has_every_command_option_and_dialect(shark):
    page = (PROJECT / "extcap/mculink.1").read_text().replace("\\-", "-")
    commands = re.findall(r"^  mculink ([a-z]+)", shark.run(shark.program, "--help").stdout, re.M)
    helps = "".join(shark.run(shark.program, command, "--help").stdout for command in commands)
    dialects = re.findall(r"\tmculink\.(\w+)(?:\t|$)", shark.run("tshark", "-G", "protocols").stdout, re.M)

    assert commands and [command for command in commands if f".B mculink {command}" not in page] == []
    assert set(re.findall(r"--\w+", page)) == {"--version", *re.findall(r"--\w+", helps)}
    assert dialects and [dialect for dialect in dialects if dialect not in page] == []
