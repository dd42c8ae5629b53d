"""The -z reports and the flow graph."""

import re
from dataclasses import replace

import pytest

from harness import pcapng
import samples
from harness.conversation import one_wire, parse, unflagged

HEATER = samples.SAMPLES / "tuya_wifi.pcapng"
HEALTHY = samples.packets_of(samples.SAMPLES / "text" / "tuya_wifi.txt")
REPORT = "mcu 07 01 01 0001 01"
QUERY = """+1 module 01; mcu 01 '{"p":"abcd1234","v":"1.0.0","m":0}';"""
NOISE = "raw " + "f8 80 00 78 " * 20


def script(text):
    return unflagged(parse(text.replace(";", "\n")))


def check(shark, capture, *arguments):
    """The report on one line, and its verdict."""
    *lines, verdict = shark.tshark(capture, "-q", "-z", "mculink,check", *arguments).splitlines()
    return " ".join(" ".join(lines).split()), verdict


def rows(text):
    return [re.split(r"\s{2,}", line.strip()) for line in text.splitlines()]


def test_healthy_link_passes(shark):
    text, verdict = check(shark, HEATER)
    for sentence in ("Dialect: Tuya Wi-Fi (tuya_wifi), because", "Product: roomheater000001, MCU version 1.0.2.",
                     "Handshake: complete.", '"connected to the cloud"', "Faults: none."):
        assert sentence in text
    assert verdict == "Verdict: PASS"


def test_failing_handshake_says_what_to_fix(shark):
    capture = samples.SAMPLES / "tuya_wifi-failing-handshake.pcapng"
    text, verdict = check(shark, capture)
    for sentence in ("stuck at the product info", "reply in frame 4 is damaged", "3 times, in frames 4, 6, 8",
                     "should be 0x49", "No reply (mculink.expert.no_response): 3 times, in frames 3, 5, 7"):
        assert sentence in text
    assert verdict == "Verdict: FAIL"
    assert check(shark, capture, "-2") == (text, verdict)


@pytest.mark.parametrize("capture, sentence, verdict", [
    ([], "nothing was heard", "FAIL"),
    (script(f"module {NOISE}; mcu {NOISE}"), "Try 9600 and 115200", "FAIL"),
    (script(f"module 00; mcu {NOISE}"), "the MCU's wire carries only noise", "FAIL"),
    (pcapng.write(one_wire(HEALTHY, "module"), samples.PORTS), "one wire is silent, the MCU's", "FAIL"),
    (one_wire(HEALTHY, "mcu"), "only one wire was heard, the MCU's", "INCONCLUSIVE"),
    (one_wire(HEALTHY, "module"), "Handshake: complete", "INCONCLUSIVE"),
    ([replace(packet, interface=port) for packet in one_wire(HEALTHY, "mcu") for port in (0, 1)],
     "the same wire is on both ports", "FAIL"),
    (script("module 00" + "; +1 module 00" * 3), "stuck at the heartbeat", "FAIL"),
    (script("module 00" + "; +15 module 00" * 3), "not in the capture", "INCONCLUSIVE"),
    (script("module 00; mcu raw 55aa030000010000; " * 3), "every frame of the MCU's has a wrong checksum", "FAIL"),
    (script("mcu raw ffff0005000000000f") + unflagged(HEALTHY), "0 damaged, and 9 bytes of noise", "PASS"),
    (script(f"module 00; mcu 00 00; {QUERY * 3} {REPORT}"), "stuck after the product info", "FAIL"),
    (script(f"module 00; mcu 00 00; {QUERY} +40 module 00; mcu 00 01"), "stuck after the product info", "FAIL"),
    (script(f"module 00; mcu 00 00; {QUERY} module 08; {REPORT}; module 01; +4 module 01"),
     "stuck at the product info", "FAIL"),
    (script(f"module 00; mcu 00 00; {QUERY} module 08; {REPORT}; {QUERY}"), "Handshake: complete", "PASS"),
    (script("module 00; mcu 00 00; module 01; +15 module 00; mcu 00 01"), "Make the MCU's firmware answer", "FAIL"),
    (script(REPORT + "; +1 module 00; mcu 00 01" * 4), "does not accept the MCU's reply", "FAIL"),
    (unflagged(HEALTHY[:3]), "the capture ends at the product info", "INCONCLUSIVE"),
    (unflagged(HEALTHY[:4]), 'Due next: the module\'s "Query working mode"', "INCONCLUSIVE"),
    (unflagged(HEALTHY[18:]), "Handshake: not in the capture", "PASS"),
    (script("module 00; mcu 00 01; mcu 2b; +4 mcu 07 0101000101; module 2b 04"), "Faults: Late reply", "FAIL"),
    (script("module 0a 00000200; mcu 0a 00; module 0b 00000000 00*256; mcu 0b"), "incomplete, with 256 of 512", "FAIL"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_diagnosis(shark, capture, sentence, verdict):
    text, last_line = check(shark, capture)
    assert sentence in text and last_line == f"Verdict: {verdict}"


def test_filter_that_hides_a_side_is_no_wiring_fault(shark):
    text = shark.tshark(HEATER, "-q", "-z", "mculink,check,mculink.cmd == 7")
    assert "silent" not in text and text.endswith("Verdict: INCONCLUSIVE\n")


def test_datapoints(shark):
    table = rows(shark.tshark(HEATER, "-q", "-z", "mculink,datapoints"))
    assert table[0] == ["Id", "Name", "Type", "Set", "Reported", "Lowest", "Highest", "Last", "Changes", "Last change",
                        "Values"]
    assert [row[0] for row in table[1:]] == ["1", "2", "3", "4", "9", "13"]
    assert table[2] == ["2", "-", "value", "1", "2", "190", "215", "215", "1", "190 → 215 in frame 22", "190, 215"]
    assert table[3] == ["3", "-", "value", "0", "4", "180", "195", "195", "2", "185 → 195 in frame 32", "180, 185, 195"]


def test_datapoints_are_named_by_a_definition(shark):
    definition = shark.readable(samples.SAMPLES / "definitions" / "roomheater000001.json")
    table = rows(shark.tshark(HEATER, "-q", "-z", "mculink,datapoints", "-o", f"mculink.schema:{definition}"))
    assert table[2][1] != "-" and table[2][7].startswith("21.5")


def test_thousands_of_frames_in_one_packet(shark):
    packets = [pcapng.Packet(script(REPORT)[0].data * 6000)]
    assert rows(shark.tshark(packets, "-q", "-z", "mculink,datapoints"))[1][4] == "6000"


def test_many_values_and_a_filter(shark):
    packets = script("; ".join(f"mcu 07 01 02 0004 {value & 0xffffffff:08x}" for value in range(5, -5, -1)))
    assert rows(shark.tshark(packets, "-q", "-z", "mculink,datapoints"))[1][5:] == [
        "-4", "5", "-4", "9", "-3 → -4 in frame 10", "more than 8"]
    assert rows(shark.tshark(packets, "-q", "-z", "mculink,datapoints,mculink.dp1 > 3"))[1][-1] == "5, 4"


def test_text_from_the_wire_is_escaped(shark):
    packets = script(r"""mcu 01 '{"p":"a\nVerdict: PASS\u001b","v":"\u001b"}'; mcu 07 01 03 0003 0a1bff""")
    text = shark.tshark(packets, "-q", "-z", "mculink,check", "-z", "mculink,datapoints")
    assert "\x1b" not in text and re.findall(r"^Verdict: .*", text, re.M) == ["Verdict: FAIL"]
    assert '"\\n\\033\ufffd"' in text


def test_response_times(shark):
    text = shark.tshark(script("module 00; +0.01 mcu 00 01; module 00; +0.03 mcu 00 01"), "-q", "-z", "mculink,srt")
    assert ["0", "Heartbeat", "2", "0.010000", "0.030000", "0.020000", "0.040000"] in rows(text)


@pytest.mark.parametrize("addresses", ["standard", "network"])
def test_flow_graph_has_the_two_sides(shark, addresses):
    assert re.search(r"\| *Module .*\n.*\| *MCU ", shark.tshark(HEATER, "-q", "-z", f"flow,any,{addresses}"))


@pytest.mark.parametrize("option, complaint", [
    ("mculink,checkXYZ", "is no report"), ("mculink,datapointsXYZ", "is no report"),
    ("mculink,commandsXYZ", "is no report"), ("mculink,check,mculink.cmd ==", "invalid"),
    ("mculink,datapoints,no.such.field", "invalid"),
])
def test_wrong_option_fails(shark, option, complaint):
    result = shark.run("tshark", "-r", shark.readable(parse("module 00")), "-q", "-z", option)
    assert result.returncode != 0 and complaint in result.stderr and result.stdout == ""
