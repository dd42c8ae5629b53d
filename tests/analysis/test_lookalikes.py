"""Links that two dialects could have sent, and commands that the link's dialect does not know."""

from dataclasses import replace

import pytest

from harness import pcapng
from harness.conversation import parse, seal, unflagged
from support.cases import experts

REPORT = "mcu 07 01 01 0001 01"


def start(keys='"m":0'):
    return ["module 00", "mcu 00 00", "module 01", f"""mcu 01 '{{"p":"roomheater000001","v":"1.0.0",{keys}}}'""",
            "module 02", "mcu 02", "module 03 00", "mcu 03", "module 08", *[REPORT] * 5]


LOCK = ["module 01", """mcu 01 '{"p":"doorlock00000001","v":"1.0.0"}'""", "module 02 04", "mcu 02"]


def capture(lines, dialect="tuya_wifi"):
    return parse("\n".join(lines), dialect)


def check(shark, packets):
    return " ".join(shark.tshark(packets, "-q", "-z", "mculink,check").split())


def test_stock_link_names_its_alternative(shark):
    packets = capture(start() + ["module 03 06", "mcu 03", "mcu 24", "module 24 00", "module 03 00", "mcu 03"])
    assert set(shark.column(packets, "mculink.dialect.alternative")) == {"tuya_cat1"}
    assert 'the last state means "no SIM card"' in check(shark, packets)


@pytest.mark.parametrize("lines", [
    start('"m":2'), start('"m":0,"mt":3'), start('"m":0,"sm":2'), ["mcu 01 'roomheater0000011.0.0'"],
    *[start() + more for more in (
        ["mcu 02 01 02 03"], ["mcu 05 00"], ["mcu 05 01", "module 05"], ["module 0e 01 3c"], ["module 24 ec"],
        ["module 34 05 01"] * 5 + ["mcu 34 01 00"], ["mcu 60"], ["mcu 72 02 32"])],
], ids=lambda lines: lines[-1] if lines[-1] != REPORT else lines[3][-14:])
def test_wifi_rules_out_cat1(shark, lines):
    tree = shark.trees(capture(lines))[-1]
    assert tree["mculink.dialect"] == ["tuya_wifi"] and "mculink.dialect.alternative" not in tree


def test_log_of_a_wifi_firmware_rules_out_cat1(shark):
    ports = [pcapng.Interface(name, "mculink/1 by-tasmota") for name in ("module", "mcu")]
    assert "Cat.1" not in check(shark, pcapng.write(capture(start()), ports))


def test_chosen_dialect_has_no_alternative(shark):
    assert shark.matching(capture(start()), "mculink.dialect.alternative", "-o", "mculink.dialect:tuya_wifi") == []


@pytest.mark.parametrize("wiring", [list, unflagged])
@pytest.mark.parametrize("exchange", [
    ["mcu 24", "module 24 14"], ["mcu 24", "module 24 63"], ["mcu 0f", "module 0f ffffffff"],
    ["mcu 14 version=00", "module 14 01 00"], ["mcu 72 98", "module 72 98"], ["module 71 95 01"],
], ids=lambda exchange: exchange[-1])
def test_one_exchange_decides_however_late(shark, wiring, exchange):
    packets = wiring(capture(start() + [REPORT] * 100 + exchange))
    assert set(shark.column(packets, "mculink.dialect", "-2")) == {"tuya_cat1"}


@pytest.mark.parametrize("lines, dialect", [
    (["mcu 14"], "tuya_cat1"), (["mcu 14 version=00"], "tuya_lowpower"),
    (["mcu 17 05 01"], "tuya_cat1"), (["mcu 17 version=00 02 'S1'"], "tuya_lowpower"),
])
def test_version_tells_a_cat1_lock_from_a_low_power_one(shark, lines, dialect):
    assert shark.column(capture(lines), "mculink.dialect") == [dialect]


@pytest.mark.parametrize("dialect, opening, exchange, code", [
    ("tuya_wifi", start(), ["module e8", "mcu e8 version=00 010000 010000"], "0xe8"),
    ("tuya_wifi", start('"m":2')[:9] + [REPORT], ["mcu 71 01", "module 71 01 01"], "0x71"),
    ("tuya_wifi", start(), ["mcu 34 7f", "module 34 7f 00"], "0x34/7f"),
    ("tuya_cat1", start('"apn":"x"'), ["mcu 71 23 09", "module 71 23 09 01"], "0x71/23/09"),
    ("tuya_cat1", start() + ["mcu 71 01", "module 71 01 01"], ["mcu 60", "module 60 00"], "0x60"),
    ("tuya_lowpower", LOCK, ["mcu 1b", "module 1b 00*17"], "0x1b"),
])
def test_unknown_command_is_a_note_and_flips_nothing(shark, dialect, opening, exchange, code):
    packets = capture(opening + exchange * 3, dialect)
    trees = shark.trees(packets, "-2")

    assert {tree["mculink.dialect"][0] for tree in trees} == {dialect}
    assert experts(trees[-1]) == {"unknown_command"} and f"Command {code} is" in trees[-1]["_ws.expert.message"][0]
    assert trees[-1]["mculink.request_in"] == [str(len(trees) - 1)]
    assert check(shark, packets).endswith("Verdict: PASS")


def quectel_report_that_passes_for_a_lock_frame():
    """As a lock's frame, id 5 is the length, and the value's third byte is the checksum."""
    frames = (seal("quectel_v1", "mcu", 7, bytes.fromhex(f"0005 02 0004 0000{byte:02x}00")) for byte in range(256))
    return next(frame for frame in frames if sum(frame[:13]) % 256 == frame[13])


def test_quectel_id_does_not_pass_for_a_lock_length(shark):
    [packet] = parse("mcu 07")
    packets = [replace(packet, data=quectel_report_that_passes_for_a_lock_frame())] * 3
    assert shark.column(packets, "mculink.dialect") == ["quectel_v1"] * 3


@pytest.mark.parametrize("digits", ["55aa030000010004", "55aa0302000000", "55aa0307000600050100010100"])
def test_damaged_ordinary_frame_is_not_held_up_as_a_lock_frame(shark, digits):
    assert shark.matching(parse(f"mcu raw {digits}"), "mculink.expert.bad_checksum && !mculink.seq") == [1]


@pytest.mark.parametrize("line", ["mcu 00", "mcu 24", "mcu 02 seq=0007", "mcu 05 seq=0102 01 01 0001 01",
                                  """mcu 01 '{"p":"abcd1234","v":"1.0.0"}' 00"""])
def test_lock_is_found_without_a_wake_frame(shark, line):
    assert shark.column(parse(line, "tuya_zigbee_lock"), "mculink.dialect") == ["tuya_zigbee_lock"]


def test_zeros_before_a_wake_frame_are_no_noise(shark):
    wake = "module raw 00*7 55aa0355aa00000001"
    assert shark.matching(capture([wake, wake]), "mculink.wake_up && mculink.cmd == 0 && !mculink.noise") == [1, 2]
    assert "0 damaged, and 0 bytes of noise" in check(shark, capture([wake, wake]))
    assert shark.matching(capture(["module 00", "module raw 00*7"]), "mculink.noise") == [2]
