"""Telling Tuya's Wi-Fi, low-power, BLE and Zigbee protocols apart, however the link was recorded."""

from dataclasses import replace

import pytest

import samples
from harness.conversation import one_wire, parse, unflagged
from harness.pcapng import Packet

DP = "01 01 0001 01"
BARE_INFO = """mcu 01 '{"p":"doorsensor000001","v":"1.0.4"}'"""
WIFI_INFO = """mcu 01 '{"p":"roomheater000001","v":"1.0.4","m":0}'"""
OLD_INFO = "mcu 01 'roomheater000001' '1.0.4'"
BLE_INFO = "mcu 01 'abcd1234' '1.0.0'"
RECORDINGS = {
    "flags": lambda packets: packets,
    "two ports": unflagged,
    "one port": lambda packets: [replace(packet, sender=None, interface=0) for packet in packets],
    "MCU, flags": lambda packets: [packet for packet in packets if packet.sender == "mcu"],
    "MCU": lambda packets: one_wire(packets, "mcu"),
    "module, flags": lambda packets: [packet for packet in packets if packet.sender == "module"],
    "module": lambda packets: one_wire(packets, "module"),
}
WITH_MCU = [name for name in RECORDINGS if not name.startswith("module")]


def version_zero(*lines):
    return parse("\n".join(lines), "tuya_lowpower")


def dialects(shark, packets, *arguments):
    return [name for name in shark.column(packets, "mculink.dialect", *arguments) if name]


@pytest.mark.parametrize("recording", RECORDINGS)
@pytest.mark.parametrize("dialect, handshake", [("tuya_lowpower", 9), ("tuya_ble", 9), ("tuya_zigbee", 4)])
def test_sample_is_detected_with_and_without_its_handshake(shark, dialect, handshake, recording):
    packets = samples.packets_of(samples.SAMPLES / "text" / f"{dialect}.txt")
    first_session = [packet for packet in packets if packet.time_ns - packets[0].time_ns < 600e9]

    for part in packets, first_session[handshake:]:
        assert set(dialects(shark, RECORDINGS[recording](part), "-2")) == {dialect}


@pytest.mark.parametrize("line, dialect", [
    ("mcu a0", "tuya_ble"), ("module a1", "tuya_ble"), ("module e3 00", "tuya_ble"), ("module e8 0102", "tuya_ble"),
    (BLE_INFO, "tuya_ble"), ("module 07 00", "tuya_ble"), ("""module 0e '{"ret":false}'""", "tuya_ble"),
    (f"mcu 05 {DP}", "tuya_lowpower"), (f"module 09 {DP}", "tuya_lowpower"),
    (f"mcu 08 00 01*6 {DP}", "tuya_lowpower"), ("module 02 04", "tuya_lowpower"), ("module 05 00", "tuya_lowpower"),
    ("module 08 00", "tuya_lowpower"), ("mcu 06", "tuya_lowpower"), ("mcu 10 00", "tuya_lowpower"),
    ("mcu 04 00", "tuya_lowpower"), ("module 06 01 180309 0e1e00 06", "tuya_lowpower"), (BARE_INFO, "tuya_lowpower"),
    ("""mcu 01 '{"p":"abcd1234","v":"1.0.0","n":1,"cap":3}'""", "tuya_lowpower"),
    ("mcu 00 version=03 01", "tuya_wifi"), ("mcu 00 version=01 01", "tuya_wifi"), (WIFI_INFO, "tuya_wifi"),
    (BARE_INFO + " version=03", "tuya_wifi"), ("mcu 05 version=03 00", "tuya_wifi"), ("module 03 03", "tuya_wifi"),
    ("mcu 1c", "tuya_wifi"), ("module 23 01", "tuya_wifi"), ("module 34 0b 00", "tuya_wifi"),
])
def test_one_frame_decides(shark, line, dialect):
    [tree] = shark.trees(unflagged(version_zero(line)))
    assert tree["mculink.dialect"] == [dialect] and "mculink.dialect.decided_in" in tree


def test_what_wifi_and_ble_share_decides_nothing(shark):
    packets = version_zero("module 00", "mcu 00 00", "module 01", "module 02", "mcu 02", "module 03 02", "mcu 03",
                           "module 08", f"mcu 07 {DP}", "module 06 01 02 0004 00000001", "mcu e7")
    assert dialects(shark, packets) == ["tuya_wifi"] * 10 + ["tuya_ble"]
    assert shark.matching(packets, "mculink.dialect.assumed == 1") == list(range(1, 11))
    assert dialects(shark, packets, "-2") == ["tuya_ble"] * 11


def standard_link(heartbeat, info):
    return version_zero("module 00", f"mcu 00 {heartbeat}", "module 01", info, "module 02", "mcu 02", "module 03 02",
                        "mcu 03", "module 08", f"mcu 07 {DP}",
                        *["mcu 05 00", "module 05", "module 03 00", "mcu 03"] * 4,
                        "module 01", info, f"mcu 07 {DP}")


@pytest.mark.parametrize("recording", RECORDINGS)
@pytest.mark.parametrize("heartbeat, info", [("01", WIFI_INFO), ("01", OLD_INFO), ("00", BARE_INFO)])
def test_standard_mcu_with_version_zero_never_flips(shark, recording, heartbeat, info):
    assert set(dialects(shark, RECORDINGS[recording](standard_link(heartbeat, info)))) == {"tuya_wifi"}


@pytest.mark.parametrize("recording", WITH_MCU)
@pytest.mark.parametrize("packets", [
    pytest.param(standard_link("01", BARE_INFO), id="product info without m"),
    pytest.param(standard_link("01", WIFI_INFO)[10:], id="pairing mode first"),
])
def test_a_wrong_hint_is_withdrawn(shark, recording, packets):
    capture = shark.readable(RECORDINGS[recording](packets))
    assert set(dialects(shark, capture, "-2")) == {"tuya_wifi"}
    assert shark.matching(capture, "mculink.undecoded || mculink.expert.bad_length", "-2") == []


@pytest.mark.parametrize("recording", WITH_MCU)
@pytest.mark.parametrize("dialect, heartbeat, info, report", [
    ("tuya_lowpower", "01", BARE_INFO, f"mcu 05 {DP}"),
    ("tuya_lowpower", "01", BARE_INFO, ""),
    ("tuya_lowpower", "01", "", f"mcu 08 00 01*6 {DP}"),
    ("tuya_lowpower", "00", WIFI_INFO, f"mcu 05 {DP}"),
    ("tuya_ble", "00", BLE_INFO, f"mcu 07 {DP}"),
])
def test_mcu_outranks_a_standard_module(shark, recording, dialect, heartbeat, info, report):
    session = ["module 00", f"mcu 00 {heartbeat}", "module 01", info, "module 02", "mcu 02", "module 03 04",
               "module 08", "module 03 04", "module 08", report]
    assert set(dialects(shark, RECORDINGS[recording](version_zero(*session * 3)), "-2")) == {dialect}


@pytest.mark.parametrize("recording", ["flags", "one port"])
def test_standard_modules_writes_do_not_outvote_the_mcu(shark, recording):
    packets = version_zero(*["module 00", f"module 06 {DP}", "module 1c 00*8", f"mcu 05 {DP}"] * 4)
    assert set(dialects(shark, RECORDINGS[recording](packets), "-2")) == {"tuya_lowpower"}


@pytest.mark.parametrize("recording", ["module", "module, flags"])
def test_module_that_tries_both_protocols(shark, recording):
    packets = version_zero("module 00", "module 01", "module 02", "module 08", "module 02 04", *["module 08"] * 4)
    assert set(dialects(shark, RECORDINGS[recording](packets), "-2")) == {"tuya_lowpower"}


@pytest.mark.parametrize("recording", WITH_MCU)
def test_low_power_ack_with_version_three(shark, recording):
    packets = version_zero("mcu 09 version=03", f"mcu 05 {DP}", *[f"module 09 {DP}", "mcu 09 version=03"] * 4)
    assert set(dialects(shark, RECORDINGS[recording](packets), "-2")) == {"tuya_lowpower"}


@pytest.mark.parametrize("recording", RECORDINGS)
def test_stray_bytes_and_a_long_wait_at_power_up(shark, recording):
    packets = version_zero("module raw 00 ff 55", "mcu raw 00", *["module 01"] * 300, "mcu raw fe", BARE_INFO,
                           "module 02 04", "mcu 02")
    assert set(dialects(shark, RECORDINGS[recording](packets), "-2")) == {"tuya_lowpower"}


@pytest.mark.parametrize("odd", [f"module 09 {DP}", "module 02 04", "module 05 00", "module e8", "module 07 00"])
def test_one_odd_frame_does_not_take_a_standard_link(shark, odd):
    packets = parse(f"module 00\nmcu 00 01\nmcu 07 {DP}\n{odd}\nmcu 07 {DP}")
    assert set(dialects(shark, packets)) == {"tuya_wifi"}


def test_each_product_in_a_log_keeps_its_dialect(shark):
    packets = version_zero(WIFI_INFO, f"mcu 07 {DP}", BLE_INFO, f"mcu 07 {DP}", BARE_INFO, f"mcu 05 {DP}",
                           WIFI_INFO, f"mcu 07 {DP}")
    assert dialects(shark, packets, "-2")[1::2] == ["tuya_wifi", "tuya_ble", "tuya_lowpower", "tuya_wifi"]


@pytest.mark.parametrize("wire", ["mcu", "module"])
@pytest.mark.parametrize("run", range(1, 6))
def test_real_thermostat_stays_wifi(shark, shared, run, wire):
    data = (shared / "captures" / "thermostat" / f"run{run}-{wire}.bin").read_bytes()
    packets = [Packet(data[start:start + 64]) for start in range(0, len(data), 64)]
    assert set(",".join(dialects(shark, packets)).split(",")) == {"tuya_wifi"}
