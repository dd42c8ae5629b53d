"""The Wireshark profile: tshark loads it, and each of its filters compiles and selects what it says."""

import csv
import shutil
from pathlib import Path

import pytest

import samples

PROFILE = Path(__file__).resolve().parents[2] / "plugin" / "profile"
HEATER, UPDATE, FAILING = (samples.SAMPLES / f"tuya_wifi{topic}.pcapng"
                           for topic in ("", "-update", "-failing-handshake"))


def table(name):
    return [[cell.replace("\\x22", '"') for cell in row] for row in csv.reader((PROFILE / name).open())]


@pytest.fixture(scope="module")
def profile(shark):
    shutil.copytree(PROFILE, shark.home / ".config" / "wireshark" / "profiles" / "mculink")
    shark.home.joinpath(".config", "wireshark").chmod(0o777)
    return "-C", "mculink"


def test_columns(shark, profile):
    reply = shark.tshark(HEATER, *profile).splitlines()[1]
    assert reply.split()[2:8] == ["MCU", "tuya_wifi", "Heartbeat", "reply", "(0x00)", "0.020000000"]


def test_colours_by_sender_and_fault(shark, profile):
    assert shark.column(FAILING, "frame.coloring_rule.name", "--color", *profile)[:4] == [
        "Module heartbeat", "MCU heartbeat", "Module", "Fault"]


@pytest.mark.parametrize("button, capture, frames", [
    ("Hide heartbeats", FAILING, [3, 4, 5, 6, 7, 8]),
    ("Datapoints", HEATER, [10, 11, 12, 21, 22, 23, 24, 27, 28, 29, 32, 35, 36]),
    ("Changes", HEATER, [10, 11, 12, 21, 22, 23, 24, 27, 28, 29, 32, 36]),
    ("OTA", UPDATE, [5, 6, 7, 9, 11, 13, 18]),
    ("Faults", FAILING, [4, 5, 6, 7, 8, 9]),
])
def test_filter_buttons(shark, button, capture, frames):
    filters = {label: text for _, label, text, _ in table("dfilter_buttons")}
    assert shark.matching(capture, filters[button]) == frames


def test_graphs_have_something_to_draw(shark):
    for _, _, display_filter, *_ in table("io_graphs"):
        assert shark.matching(HEATER, display_filter) or shark.matching(FAILING, display_filter)


def test_datapoint_graph_needs_only_its_y_field_changed(shark):
    display_filter, = [row[2] for row in table("io_graphs") if "datapoint" in row[1]]

    assert shark.matching(HEATER, f"({display_filter}) && mculink.dp3") == [10, 27, 32, 35]
