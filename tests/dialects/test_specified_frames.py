"""Short conversations built from the five specifications, and what the vendors' SDKs sent."""

from pathlib import Path

import pytest

from harness.conversation import SENDERS, START_NS
from harness.pcapng import Packet


def table(path):
    return [line.split("\t") for line in path.read_text(encoding="utf-8").splitlines()[1:]]


def packet(seconds, sender, digits):
    return Packet(bytes.fromhex(digits), START_NS + round(float(seconds) * 1e6) * 1000, sender, SENDERS.index(sender))


ROWS = table(Path(__file__).with_name("frames.tsv"))


@pytest.mark.parametrize("options, senders, frames, wanted", [row[1:] for row in ROWS], ids=[row[0] for row in ROWS])
def test_last_frame_matches(shark, options, senders, frames, wanted):
    """`mcu@4.1` gives a time, and other frames are 20 ms apart. The filters are model-labelled."""
    packets, seconds = [], 0.0
    for sender, digits in zip(senders.split(), frames.split(), strict=True):
        sender, _, at = sender.partition("@")
        seconds = float(at) if at else seconds + 0.02
        packets.append(packet(seconds, sender, digits))
    assert len(packets) in shark.matching(packets, wanted, *options.split())


@pytest.mark.parametrize("dialect, topic", [
    ("fairland", "ota"), ("gizwits", "api"), ("quectel_v2", "api"), ("quectel_v2", "ota-multi"), ("tuya_ble", "api"),
    ("tuya_ble", "ota-resumed"), ("tuya_cat1", "api"), ("tuya_lowpower", "lock-api"), ("tuya_wifi", "api"),
    ("tuya_wifi", "weather-failure"), ("tuya_zigbee", "api"), ("tuya_zigbee", "ota"),
])
def test_vendor_code_passes_in_its_own_dialect(shark, shared, dialect, topic):
    rows = table(shared / "cases" / "dialects" / f"sdk-{dialect}-{topic}.tsv")
    capture = shark.readable([packet(*row[:3]) for row in rows])
    lines = shark.column(capture, "mculink.dialect", "-2", "-z", "mculink,check")

    assert set(lines[:len(rows)]) == {dialect} and lines[-1] == "Verdict: PASS"
