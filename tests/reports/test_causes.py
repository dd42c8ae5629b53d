"""Each cause has a conversation that shows it, and a near miss that must not be taken for it."""

from dataclasses import replace

import pytest

from harness.conversation import hinted, one_wire, seal
from support.verdicts import (BEAT, FIRST_PIECE, GREETING, IMAGE, NOISE, OFF, ON, PRODUCT, START, UPDATE, logged,
                              report, talk, two_ports)

DEAF = "+10 module 00; +10 module 00; +10 module 00; +10 module 00;"
RESTARTED = "+3 module 00; mcu 00 00; module 01; mcu 01"
LONG_WRITE = "module 06 14 00 0020 00*32;"
GIZWITS = "module 07 seq=01; mcu 08 seq=01;"
LEVEL = "02 02 0004"


def resized(change):
    """A report whose length field is wrong, and whose checksum covers that field."""
    frame = bytearray(seal("tuya_wifi", "mcu", 7, bytes.fromhex(ON)))
    frame[5] += change
    frame[-1] = sum(frame[:-1]) % 256
    return f"mcu raw {frame.hex()};"


def spoilt(text):
    return [replace(packet, data=packet.data[:-1] + b"\x77") if packet.sender == "mcu" else packet
            for packet in talk(text)]


def product(text):
    return talk("module 00; mcu 00 00;" + f"+1 module 01; mcu 01 {text};" * 4)


def doubled(packets, sender="module"):
    return [replace(packet, interface=port, sender=None) for packet in one_wire(packets, sender) for port in (0, 1)]


UNESCAPED = "mcu raw " + seal("gizwits", "mcu", 5, b"\x04\xff\x01", seq=2).replace(b"\xff\x55", b"\xff").hex()
BATTERY = """module 01; mcu 01 version=00 '{"p":"doorsensor000001","v":"1.0.0"}';"""

# The cause, words of its text, a conversation that has it, and a near miss.
CASES = [
    ("nothing_heard", "power", [], talk(f"module {NOISE}")),
    ("wrong_baud", "baud", talk(f"module {NOISE}; mcu {NOISE};" * 5), talk(f"module {NOISE};" * 5 + START)),
    ("length_field", "one too large", talk(START + (resized(1) + BEAT) * 2), talk(f"{START} mcu raw 55aa0307000000")),
    ("length_field", "one too small", talk(START + (resized(-1) + BEAT) * 2), talk(START + resized(0))),
    ("length_field", "a byte early", talk(START + resized(1) * 3), talk(START + "mcu raw 55aa03070001 0255;" * 3)),
    ("wrong_checksums", "MCU's", spoilt(BEAT * 3), talk(START) + spoilt(BEAT)),
    ("same_wire", "heard twice", doubled(talk(START)), talk(START)),
    ("two_alike", "modules", talk("module 00; mcu 01 version=00; +1 module 00; mcu 08 version=00; mcu 01 version=00"),
     talk("module 00; module 01; module 08")),
    ("different_dialects", "another header", talk("module 00; +1 module 00; +1 module 00") + talk(
        "@3 mcu 05 seq=01 0401; mcu 09 seq=02 01", "gizwits"), talk(START + "mcu raw ffff0005000000000f")),
    ("different_dialects", "low-power", logged(f"module 03 03; {BATTERY} module 02; mcu 02 version=00; module 08"),
     talk(f"{BATTERY} module 02 04; mcu 02 version=00")),
    ("different_dialects", "do not fit", hinted(talk("module 00; mcu 00 01; module 01; mcu e1 00; mcu e0 01; mcu a5;"
                                                     "+5 module 01"), "tuya_wifi"),
     talk(START + "mcu 07 01 01 0002 0000;" * 8)),
    ("different_dialects", "standard one", talk("+1 module 00;" * 3 + f"mcu 05 version=00 {ON};" + "+1 module 00;" * 9),
     talk(f"{BATTERY} mcu 05 version=00 {ON}; +9 module 01")),
    ("different_dialects", "one side", talk(f"module 01; mcu 01 {PRODUCT};" + "+2 module 02 03; mcu 02;" * 3),
     talk(f"{START} module 02 03; mcu 02")),
    ("other_baud", "baud", talk(f"+1 module 00; mcu {NOISE};" * 4),
     two_ports(talk("+1 module 00;" * 4 + "mcu raw 00"))),
    ("stalled_frames", "transmit buffer", talk("mcu raw 55aa030000;" + "+15 module 00; mcu raw 010104 55aa030000;" * 3),
     talk("module 00; mcu raw 55aa030000; +0.05 mcu raw 010104")),
    ("wire_not_heard", "adapter", two_ports(one_wire(talk(START), "module")), two_ports(talk("+1 module 00;" * 5))),
    ("mcu_never_answers", "logger", logged("+15 module 00;" * 4), logged(BEAT * 4)),
    ("mcu_never_answers", "swap", talk("+1 module 00;" * 5), talk("+15 module 00;" * 5)),
    ("wire_silent", "module's wire", two_ports(one_wire(talk(START), "mcu")), one_wire(talk(START), "mcu")),
    ("turns_to_noise", "baud", talk(START + f"+10 module {NOISE}; mcu {NOISE};" * 4),
     talk(START + f"+0.3 module {NOISE};" * 4)),
    ("mostly_noise", "ground", talk(START + (f"+1 mcu {NOISE};" * 5 + BEAT) * 4),
     talk((f"+0.1 module {NOISE};" * 20 + START) * 2)),
    ("mostly_noise", "MCU sends", talk(START + (f"+1 mcu {NOISE} {'f8' * 90};" + BEAT) * 5),
     talk(START + (f"+1 mcu {NOISE};" + BEAT) * 5)),
    ("missing_escape", "55", talk(GIZWITS + f"+0.25 {UNESCAPED};" * 3 + "+1 " + GIZWITS, "gizwits"),
     talk(f"{GIZWITS} {UNESCAPED}; module 06 seq=02", "gizwits")),
    ("bad_product_info", "JSON", product("""'{"p":"roomheater000001","v":"1.0.0"'"""), product(PRODUCT)),
    ("bad_product_info", "NUL", product(PRODUCT + " 00"), talk(START)),
    ("bad_product_info", "empty", product(PRODUCT.replace("roomheater000001", "")), talk(START)),
    ("bad_product_info", "15 characters", product(PRODUCT.replace("001", "01")), talk(START)),
    ("bad_product_info", "x.y.z", talk(START.replace("1.0.0", "1.0")), talk(START.replace("1.0.0", "1.0.99"))),
    ("update_failed", "failed", hinted(talk(f"{BATTERY} mcu 0c version=00; module 0c 04"), "tuya_lowpower"),
     hinted(talk(f"{BATTERY} mcu 0c version=00; module 0c 01"), "tuya_lowpower")),
    ("receive_buffer", "267 bytes", talk(UPDATE + f"+5.5 {FIRST_PIECE}" * 3 + BEAT),
     talk(f"{UPDATE} {FIRST_PIECE} mcu 0b;" + "+5.5 module 0b 00000100 22*256;" * 3 + BEAT)),
    ("receive_buffer", "falls silent", talk(START + LONG_WRITE + DEAF), talk(f"{START} module 06 {ON}; {DEAF}")),
    ("restart_in_update", "watchdog", talk(f"{UPDATE} {FIRST_PIECE} mcu 0b; {RESTARTED} {PRODUCT}"),
     talk(f"{IMAGE} {RESTARTED} {PRODUCT.replace('1.0.0', '1.0.1')}")),
    ("dead_after_update", "bootloader", talk(IMAGE + DEAF * 3),
     talk(f"{IMAGE} {RESTARTED} {PRODUCT.replace('1.0.0', '1.0.1')}; {DEAF * 3}")),
    ("no_update_support", "no update support", talk(START + "+5.5 module 0a 00000200;" * 3 + BEAT),
     talk(f"{START} module 0a 00000200; +5.5 {IMAGE.removeprefix(START)}")),
    ("old_version", "1.0.0", talk(f"{IMAGE} {RESTARTED} {PRODUCT}"), talk(f"{IMAGE} module 01; mcu 01 {PRODUCT}")),
    ("mcu_hangs", "never answers again", talk(START + BEAT + DEAF), talk(f"{START} +10 module 00; {BEAT}")),
    ("always_first_heartbeat", "every heartbeat", talk(START + "+10 module 00; mcu 00 00;" * 3),
     talk(START + BEAT + "+10 module 00; mcu 00 00;" * 3)),
    ("reset_loop", "resets", talk(START + "+5 mcu 04; module 04;" * 4), talk(START + "+5 mcu 04; module 04;" * 3)),
    ("reset_loop", "4 resets", talk("+10 mcu 03 seq=01 00; module 03 seq=01;" * 4, "tuya_zigbee"),
     talk("+200 mcu 03 seq=01 00; module 03 seq=01;" * 4, "tuya_zigbee")),
    ("mcu_restarts", "now and then", talk(f"{START} {BEAT} +10 {START} {BEAT}"), talk(START + BEAT)),
    ("link_falls_silent", "heartbeats", talk(f"{START} {BEAT} +90 mcu 07 {ON}"), talk(f"{START} +20 mcu 07 {ON}")),
    ("byte_order", "big-endian", talk(f"{START} module 06 {LEVEL} 0000003c; mcu 07 {LEVEL} 3c000000"),
     talk(f"{START} module 06 {LEVEL} 0000003c; mcu 07 {LEVEL} 00000032")),
    ("type_change", "type", talk(f"{START} mcu 07 01 04 0001 01"), talk(f"{START} mcu 07 02 04 0001 01")),
    ("ignored_writes", "datapoint 1", talk(START + f"module 06 {ON}; {BEAT}" * 2),
     talk(START + f"module 06 {ON}; {BEAT}" + f"module 06 {OFF}; module 06 1c 01 0001 01; {BEAT}" * 3)),
    ("query_unanswered", "query", talk(START.removesuffix(f"mcu 07 {OFF};") + BEAT),
     talk(f"{START} module 08; {BEAT}")),
    ("network_state_unanswered", "network state", talk(START.replace("mcu 03;", "") + BEAT),
     talk(f"{START} module 03 03; {BEAT}")),
    ("step_unanswered", "working mode", talk(f"{GREETING} mcu 01 {PRODUCT};" + "+1 module 02;" * 5),
     talk(f"{GREETING} mcu 01 {PRODUCT}; module 02")),
    ("bad_reply", "Bad checksum", talk("module 00; mcu 00 00") + spoilt(f"+1 module 01; mcu 01 {PRODUCT};" * 4),
     talk("module 00; mcu 00 00;" + "+1 module 01;" * 4)),
    ("reply_not_accepted", "does not accept", product(PRODUCT), talk(f"{GREETING} mcu 01 {PRODUCT}")),
    ("first_fault", "Late reply", talk(f"{START} mcu 2b; +4 mcu 07 {ON}; module 2b 04"), talk(START)),
]
IDS = [f"{name}: {words}" for name, words, *_ in CASES]


@pytest.mark.parametrize("name, words, capture", [case[:3] for case in CASES], ids=IDS)
def test_cause_is_named_in_one_pass_and_in_two(shark, name, words, capture):
    capture = shark.readable(capture)
    result = report(shark, capture)
    cause = result["cause"]

    assert result["verdict"] == "FAIL"
    assert cause["name"] == name and words in cause["text"], cause
    assert len("Cause: " + cause["text"]) <= 450
    assert name == "nothing_heard" or f"rame {cause['frame']}" in cause["text"]
    assert report(shark, capture, "-2") == result


@pytest.mark.parametrize("name, capture", [(case[0], case[3]) for case in CASES], ids=IDS)
def test_near_miss_has_another_cause_or_none(shark, name, capture):
    cause = report(shark, capture)["cause"]
    assert cause is None or cause["name"] != name, cause


def test_text_opens_with_the_one_cause_of_several_links(shark):
    text = shark.tshark(talk(f"{START} {BEAT} +10 {START} mcu 07 01 04 0001 01"), "-q", "-z", "mculink,check")
    assert text.startswith("Cause: The MCU restarts") and text.count("Cause:") == 1
    assert text.endswith("\nVerdict: FAIL\n")


def test_advice_for_a_log_names_no_adapter(shark):
    for text in "+15 module 00;" * 4, f"+1 module 00; mcu {NOISE};" * 4, f"mcu {NOISE};" * 5, "mcu 00 01;" * 4:
        assert "adapter" not in shark.tshark(logged(text), "-q", "-z", "mculink,check")
