"""A Windows tshark loads the package's plugin, and gives what Linux's tshark gives."""

import re
import shutil
import subprocess
from itertools import zip_longest
from pathlib import Path
from random import Random

import pytest

from harness import conversation, pcapng
from support.importing import LOGS
from support.live import refusal
from support.mutator import Mutator
from test_commands import DIALECTS

PROJECT = Path(__file__).resolve().parents[2]
SAMPLES = PROJECT / "samples"
INSTALLERS_KEY = r"HKLM\Software\Microsoft\Windows\CurrentVersion\App Paths\Wireshark.exe"
each_sample = pytest.mark.parametrize("sample", sorted(SAMPLES.glob("*.pcapng")), ids=lambda sample: sample.stem)


@pytest.fixture(scope="module")
def both(wine, shark):
    """Runs a program on both systems, in folders that hold the samples, and returns the two results."""
    shutil.copytree(SAMPLES, shark.home, dirs_exist_ok=True)
    shutil.copytree(SAMPLES / "definitions", shark.home / "产品 定义")
    subprocess.run(["chmod", "-R", "a+rwX", shark.home], check=True)
    programs = {"tshark": (wine.tshark, "tshark"), "mculink": (wine.program, shark.program)}

    def both(program, *arguments):
        windows, linux = programs[program]
        return wine.run(windows, *arguments, cwd=shark.home), shark.run(linux, *arguments)

    return both


def assert_same(windows, linux):
    """The two systems name the time zone differently, and their iconv skips more or less after an invalid byte."""
    assert linux.stdout
    assert windows.returncode == linux.returncode, windows.stderr
    pairs = zip_longest(re.sub(r"\bUT\b", "UTC", windows.stdout).split("\n"), linux.stdout.split("\n"))
    differing = [pair for pair in pairs if pair[0] != pair[1] and not all("\ufffd" in (line or "") for line in pair)]
    assert differing[:5] == []


def test_the_package_holds_all_that_it_should(wine):
    libraries = "glib2.0", "libserialport", "libyaml", "libzip", "pcre2", "zlib", "mingw-w64"
    expected = ["profiles/mculink/preferences", "mculink/LICENSE", "mculink/docs/windows.md",
                "mculink/samples/tuya_wifi.pcapng", *(f"plugins/{n}/epan/mculink.dll" for n in ("4.0", "4.4", "4.6")),
                *(f"mculink/licences/{name}.txt" for name in libraries)]
    assert [name for name in expected if not (wine.personal / name).is_file()] == []


@pytest.mark.parametrize("series", ["4.0", "4.4", "4.6"])
def test_a_plugin_needs_only_what_wireshark_brings(wine, series):
    plugin = wine.personal / "plugins" / series / "epan" / "mculink.dll"
    headers = subprocess.run(["x86_64-w64-mingw32-objdump", "-p", plugin], capture_output=True, text=True).stdout
    needed = {name for name in re.findall(r"DLL Name: (\S+)", headers) if not name.startswith("api-ms-win-crt-")}
    assert needed == {"KERNEL32.dll", "glib-2.0-0.dll", "libwireshark.dll", "libwiretap.dll", "libwsutil.dll"}
    assert set(re.findall(r"\] (plugin_\w+)", headers)) == {
        "plugin_describe", "plugin_register", "plugin_version", "plugin_want_major", "plugin_want_minor"}


@each_sample
def test_trees_and_columns(both, sample):
    assert_same(*both("tshark", "-2nr", sample.name, "-o", "mculink.schema:产品 定义", "-P", "-O", "mculink"))


@each_sample
def test_reports(both, shark, sample):
    offered = re.findall(r"^\s+(mculink,\w+)$", shark.run("tshark", "-z", "help").stderr, re.M)
    # The one takes a filter, and the other is the same for every capture.
    reports = sorted(set(offered) - {"mculink,expect", "mculink,commands"})
    assert {"mculink,check", "mculink,json", "mculink,datapoints", "mculink,srt"} <= set(reports)
    assert_same(*both("tshark", "-2nqr", sample.name, "-o", "mculink.schema:definitions",
                      *(word for report in reports for word in ("-z", report))))


@pytest.mark.parametrize("dialect", DIALECTS)
def test_damaged_payloads(both, shark, dialect):
    """Extreme numbers and times show where the two systems' types and C libraries differ."""
    packets = conversation.hinted(Mutator(dialect, Random(1)).packets(1000), dialect)
    (shark.home / "damaged.pcapng").write_bytes(pcapng.write(packets))
    assert_same(*both("tshark", "-2nr", "damaged.pcapng", "-P", "-O", "mculink", "-z", "mculink,check"))


def test_the_report_of_commands(both):
    assert_same(*both("tshark", "-nqr", "tuya_wifi.pcapng", "-z", "mculink,commands"))


@pytest.mark.parametrize("sample", sorted(SAMPLES.glob("*-update.pcapng")), ids=lambda sample: sample.stem)
def test_exported_images(wine, shark, scratch, tmp_path, sample):
    wine.run(wine.tshark, "-qr", sample, "--export-objects", "mculink,.", cwd=tmp_path, check=True)
    shark.tshark(sample, "-q", "--export-objects", f"mculink,{scratch}")
    windows, linux = ({path.name: path.read_bytes() for path in folder.iterdir()} for folder in (tmp_path, scratch))
    assert linux and windows == linux


def test_a_yaml_definition(both, shark):
    (shark.home / "heater.yaml").write_text(
        "name: Heater\nproducts:\n  - id: roomheater000001\nentities:\n  - entity: switch\n    dps:\n"
        "      - {id: 1, type: boolean, name: from_yaml}\n")
    windows, linux = both("mculink", "datapoints", "tuya_wifi.pcapng", "--schema", "heater.yaml")
    assert_same(windows, linux)
    assert "from_yaml" in windows.stdout


@pytest.mark.parametrize("status, words", [
    (0, ["check", "tuya_wifi.pcapng"]),
    (1, ["check", "tuya_wifi-failing-handshake.pcapng", "--format", "junit"]),
    (1, ["check", "tuya_wifi.pcapng", "--expect", r'mculink.marker == "按 \"a\\\" b\\"']),
    (0, ["datapoints", "dehumidifier.log", "--format", "csv"]),
    (0, ["config", "tuya_wifi.pcapng", "--for", "esphome", "--schema", "产品 定义"]),
], ids=lambda value: value if isinstance(value, int) else value[0])
def test_commands_find_tshark_in_program_files(both, status, words):
    windows, linux = both("mculink", *words)
    assert_same(windows, linux)
    assert windows.returncode == status


def test_tshark_is_found_where_the_installer_says(wine):
    usual, chosen = wine.tshark.parent, wine.on_drive_c(r"C:\工具")
    usual.rename(chosen)
    try:
        assert "Wireshark's installer" in refusal(wine.mculink("check", SAMPLES / "tuya_wifi.pcapng"), 2)
        wine.set_registry(INSTALLERS_KEY, "Path", r"C:\工具")
        assert wine.mculink("check", SAMPLES / "tuya_wifi.pcapng").stdout.endswith("Verdict: PASS\n")
    finally:
        chosen.rename(usual)


def test_tshark_reads_a_short_log_through_the_extcap(wine, load):
    """Wireshark discards what is still in the pipe when the extcap ends."""
    log = LOGS / "sscom.log"
    shown = wine.run(wine.tshark, "-i", "mculink-log", "-o", f"extcap.mculink_log.file:{log.name}", cwd=log.parent)
    assert len(shown.stdout.splitlines()) == len(load(log).data)
