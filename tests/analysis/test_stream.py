"""The byte stream: reassembly, damage, breaks, and that no byte is lost."""

import csv
import json
import random
from collections import Counter

import pytest

from harness import conversation, pcapng
from harness.pcapng import Packet
from support.cases import assert_fields, experts

HEARTBEAT = bytes.fromhex("55aa00000000ff")
REPORT = bytes.fromhex("55aa03070008050200040000001e3a")


def cut_anywhere(data, rand, most=20, **options):
    packets = []
    while data:
        size = rand.randint(1, most)
        packets.append(Packet(data[:size], **options))
        data = data[size:]
    return packets


def values(shark, capture, field, *arguments):
    return [value for line in shark.column(capture, field, *arguments) for value in line.split(",") if value]


def test_plugin_is_loaded(shark):
    assert "mculink.so" in shark.run("tshark", "-G", "plugins").stdout


def test_columns_follow_the_conversation(shark):
    packets = conversation.parse("module 06 02 02 0004 000000d7\nmcu 07 01 01 0001 01  03 02 0004 ffffffec")
    columns = [shark.column(packets, f"_ws.col.{name}") for name in ("Source", "Destination", "Protocol", "Info")]
    assert list(zip(*columns)) == [("Module", "MCU", "Tuya Wi-Fi", "Set datapoints: 2 = 215"),
                                   ("MCU", "Module", "Tuya Wi-Fi", "Report datapoints: 1 = on, 3 = -20")]


def test_each_field_is_there_for_a_filter_that_asks_for_it_alone(shark):
    """The dissector leaves out what no filter asks for."""
    capture = shark.readable(conversation.parse("mcu 07 01 01 0001 01\nmodule raw ffff00050736000042"))
    names = {name for tree in shark.trees(capture) for name in tree if name and name.startswith("mculink.")}
    assert {"mculink.tuya_wifi", "mculink.gizwits"} <= names
    assert len(names) > 20
    assert [name for name in sorted(names) if not shark.matching(capture, name)] == []


def test_frame_across_packets_is_joined(shark):
    packets = [Packet(REPORT[:1]), Packet(HEARTBEAT, interface=1), Packet(REPORT[1:9]), Packet(REPORT[9:] + REPORT)]
    first, other_wire, second, last = shark.trees(packets, "-2")
    assert_fields(first, {"unfinished": b"\x55", "reassembled_in": 4, "cmd": []})
    assert_fields(other_wire, {"cmd": 0})
    assert_fields(second, {"reassembled_in": 4})
    assert_fields(last, {"fragment": [1, 3, 4], "dp5": [30, 30]})


def test_direction_flags_divide_one_interface_into_wires(shark):
    packets = [Packet(REPORT[:5], sender="mcu"), Packet(HEARTBEAT, sender="module"), Packet(REPORT[5:], sender="mcu")]
    assert shark.column(packets, "mculink.cmd") == ["", "0x00", "0x07"]


def test_bad_checksum_shows_the_right_one_and_no_datapoint(shark):
    packets = [Packet(REPORT[:-1] + b"\x3b")]
    assert_fields(shark.trees(packets)[0], {"cmd": 7, "checksum.status": 0, "dp.id": [], "undecoded": REPORT[6:-1]})
    assert "should be 0x3a" in shark.tshark(packets, "-V")
    assert shark.info(packets) == ["Report datapoints [Bad checksum]"]


def test_damaged_frame_ends_where_a_valid_one_starts(shark):
    tree, = shark.trees([Packet(REPORT[:8] + HEARTBEAT + HEARTBEAT)])
    assert_fields(tree, {"cmd": [7, 0, 0], "checksum.status": [0, 1, 1], "undecoded": REPORT[6:8]})


def test_frame_inside_a_valid_one_is_payload(shark):
    tree, = shark.trees(conversation.parse(f"mcu 07 01 00 0007 {HEARTBEAT.hex()}"))
    assert_fields(tree, {"cmd": 7, "dp.raw": HEARTBEAT})


@pytest.mark.parametrize("comment, fields, expert", [
    ("mculink/1 break", {"noise": REPORT[:8], "cmd": []}, "abandoned"),
    ("mculink/1 break,interrupted", {"cmd": 7, "checksum.status": 0}, "bad_checksum"),
    ("mculink/1 break,cut", {"cmd": 7, "checksum.status": 2, "undecoded": REPORT[6:8]}, "cut"),
    ("mculink/1 from-the-future,break: a note", {"noise": REPORT[:8]}, "abandoned"),
])
def test_break_releases_the_next_frame(shark, comment, fields, expert):
    unfinished, following = shark.trees([Packet(REPORT[:8], comment=comment), Packet(HEARTBEAT)])
    assert_fields(unfinished, fields)
    assert experts(unfinished) == {expert}
    assert_fields(following, {"cmd": 0, "checksum.status": 1})


def test_other_comments_are_no_break(shark):
    assert shark.column([Packet(REPORT[:8], comment="break"), Packet(REPORT[8:])], "mculink.dp5") == ["", "30"]


def test_computed_checksum_is_unverified(shark):
    assert_fields(shark.trees([Packet(REPORT, comment="mculink/1 unverified")])[0], {"checksum.status": 2, "dp5": 30})


def test_read_filter_renumbers_packets(shark):
    packets = conversation.parse("mcu 00 01\nmodule 08\nmcu 07 01 01 0001 01\nmodule 00\nmcu 07 02 04 0001 03")
    trees = shark.trees(packets, "-2", "-R", "mculink.cmd == 7")
    assert [tree["mculink.dp.id"] for tree in trees] == [["1"], ["2"]]
    assert_fields(trees[0], {"cmd": 7, "request_in": []})


def test_snapshot_length_cuts_a_frame(shark, scratch):
    whole = shark.readable([Packet(REPORT), Packet(HEARTBEAT)])
    shark.run("editcap", "-s", "26", whole, scratch / "cut", check=True)
    assert shark.column(scratch / "cut", "mculink.checksum.status") == ["2", "1"]


def test_gizwits_frame_is_unescaped(shark):
    escaped, bare = shark.trees([Packet(bytes.fromhex("ffff000a0303000001ff55ff55000110")),
                                 Packet(bytes.fromhex("ffff000506f40000ff"))])
    assert_fields(escaped, {"dialect": "gizwits", "cmd": 3, "seq": 3, "payload": b"\x01\xff\xff\x00\x01",
                            "checksum.status": 1})
    assert_fields(bare, {"cmd": 6, "checksum.status": 1})
    assert experts(bare) == {"bare_escape"}


@pytest.mark.parametrize("line, expert, undecoded", [
    ("mcu 99 0102", "unknown_command", b"\x01\x02"),
    ("mcu 37 09 0102", "unknown_command", b"\x01\x02"),
    ("mcu 00 01 02", "bad_length", b"\x02"),
    ("module 0a 0001", "bad_length", b"\x00\x01"),
    ("mcu 07 01 01 0002 0001", "bad_length", b"\x00\x01"),
    ("mcu 07 01 02 0004 0001", "bad_length", b"\x00\x01"),
    ("mcu 07 01 01 0001 01 0202", "bad_length", b"\x02\x02"),
    ("mcu 07 01 09 0001 07", "bad_value", b"\x07"),
    ("mcu 06 01 01 0001 01", "wrong_sender", b"\x01\x01\x00\x01\x01"),
])
def test_malformed_payload_loses_no_bytes(shark, line, expert, undecoded):
    tree, = shark.trees(conversation.hinted(conversation.parse(line), "tuya_wifi"))
    assert experts(tree) == {expert}
    assert_fields(tree, {"undecoded": undecoded})


def test_datapoint_after_a_malformed_one_is_read(shark):
    packets = conversation.hinted(conversation.parse("mcu 07 01 01 0002 0001  02 04 0001 03"), "tuya_wifi")
    assert shark.info(packets) == ["Report datapoints: 1 = (malformed), 2 = 3"]


@pytest.mark.parametrize("depth, too_deep", [(8, False), (9, True), (700, True)])
def test_struct_nesting_has_a_limit(shark, depth, too_deep):
    unit = bytes.fromhex("0001 01 0001 01")
    for _ in range(depth):
        unit = bytes.fromhex("0001 12") + len(unit).to_bytes(2, "big") + unit
    tree, = shark.trees(conversation.hinted(conversation.parse(f"mcu 07 {unit.hex()}"), "quectel_v1"))
    assert ("too_deep" in experts(tree), "mculink.dp.member.bool" in tree) == (too_deep, not too_deep)


def test_text_from_the_wire_stays_text(shark):
    text = b"%s%n\x1b[2J\xff" + "温度".encode() * 300
    packets = conversation.parse(f"mcu 07 01 03 {len(text):04x} {text.hex()}")
    assert 'Report datapoints: 1 = "%s%n\\033[2J\ufffd温度' in shark.tshark(packets)
    assert len(json.loads(shark.tshark(packets, "-T", "json"))) == 1
    assert "\x1b" not in shark.tshark(packets, "-V")


def test_any_bytes_cut_anywhere_give_the_same_frames(shark):
    rand = random.Random(1)
    parts = []
    for _ in range(600):
        payload = bytes(rand.choices(b"\x55\xaa\xff\x00\x03", k=rand.randint(0, 12)))
        frame = conversation.seal(rand.choice(["tuya_wifi", "gizwits"]), "mcu", rand.randrange(256), payload)
        parts.append(rand.choice([frame] * 4 + [frame[:-1] + b"\x01", frame[:rand.randint(1, 8)], payload]))
    stream = b"".join(parts)
    end = Packet(b"", comment="mculink/1 break")
    whole, pieces = shark.readable([Packet(stream), end]), shark.readable(cut_anywhere(stream, rand) + [end])

    assert values(shark, whole, "mculink.checksum.status").count("1") > 300
    for field in "mculink.cmd", "mculink.payload", "mculink.checksum.status":
        assert values(shark, pieces, field) == values(shark, whole, field)
    assert "".join(values(shark, pieces, "mculink.noise")) == "".join(values(shark, whole, "mculink.noise"))


def test_real_thermostat_cut_anywhere(shark, shared):
    folder = shared / "captures" / "thermostat"
    for row in csv.DictReader((folder / "expected.tsv").open(), delimiter="\t"):
        packets = cut_anywhere((folder / row["file"]).read_bytes(), random.Random(2))
        capture = shark.readable(pcapng.write(packets + [Packet(b"", comment="mculink/1 break")]))
        trees = shark.trees(capture)

        def all_of(name):
            return [value for tree in trees for value in tree.get(f"mculink.{name}", [])]

        counts = Counter(command[2:] for command in all_of("cmd"))
        assert " ".join(f"{code}:{counts[code]}" for code in sorted(counts)) == row["command:count"]
        assert sum(len(noise.split(":")) for noise in all_of("noise")) == int(row["bytes outside them"])
        assert set(all_of("dialect")) == {"tuya_wifi"} and all_of("undecoded") == []
        assert set().union(*map(experts, trees)) <= {"noise", "abandoned", "mcu_restart"}
