"""Gizwits conversations: real frames, pairing, and secrets."""

import csv

import pytest

from harness import conversation
import samples
from commands.gizwits import DID, IDENTITY, KEY, SECRET, own
from harness.pcapng import Packet
from support.cases import assert_fields, experts


def parse(script):
    return conversation.parse(script, "gizwits")


def rows_of(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file, delimiter="\t", quoting=csv.QUOTE_NONE))[1:]


def packet(sender, digits, seconds):
    return Packet(bytes.fromhex(digits), conversation.START_NS + round(seconds * 1e9), sender,
                  conversation.SENDERS.index(sender))


def named(name, **fields):
    return {"cmd.name": name} | own(**fields)


# What the `meaning` column of frames.tsv states, row by row.
MEANINGS = [
    named("Report datapoints", datapoints=bytes(range(1, 10)).ljust(60, b"\0")),
    named("Set datapoints", datapoints=bytes.fromhex("0111223344556677").ljust(61, b"\0")),
    named("Pass data to the app", action=6, pass_through=bytes.fromhex("11223344556677")),
    named("Pass data to the MCU", action=5, pass_through=bytes.fromhex("11223344556677")),
    named("Report datapoints", datapoints=bytes.fromhex("010203")),
    named("Set datapoints", datapoints=bytes.fromhex("0001020304")),
    named("Enter configuration mode", config__method=1),
    named("Report datapoints", action=0x14, datapoints=bytes(3)),
    named("Get device info"),
    named("Enter configuration mode reply"),
    named("Set datapoints", datapoints=bytes.fromhex("010100000000")),
    named("Control reply"),
    named("Heartbeat"),
    named("Heartbeat reply"),
    named("Wi-Fi status reply"),
    named("Report datapoints", datapoints=bytes.fromhex("01000000050117000000")),
    named("Report reply"),
    named("Wi-Fi status", wifi__softap=False, wifi__station=True, wifi__onboarding=True, wifi__binding=True,
          wifi__router=True, wifi__cloud=True, wifi__rssi=6, wifi__app=False, wifi__test=False),
    named("Get module info", module__info_type=[]),
    named("Device info", device__options="cfgMode=1&apName0=John", device__option__key=["cfgMode", "apName0"],
          device__option__value=["1", "John"]) | {"product.id": KEY},
    named("Heartbeat"),
    named("Set datapoints", datapoints=bytes.fromhex("ffff0001")),
]


@pytest.mark.parametrize("flagged", [True, False])
def test_documented_frames_have_their_stated_values(shark, shared, flagged):
    rows = rows_of(shared / "captures/gizwits/frames.tsv")
    packets = [packet(sender, digits, index) for index, (sender, digits, *_) in enumerate(rows)]
    trees = shark.trees(packets if flagged else conversation.unflagged(packets))

    for tree, row, meaning in zip(trees, rows, MEANINGS, strict=True):
        assert_fields(tree, meaning | {"dialect": "gizwits", "sender": row[0], "checksum.status": 1, "undecoded": []})
        assert experts(tree) <= {"no_response", "late_response", "report_too_fast"}  # the times are ours


def test_real_air_purifier_breaks_only_the_rule_on_report_rate(shark, shared):
    rows = rows_of(shared / "captures/gizwits/air-purifier.tsv")
    trees = shark.trees(conversation.unflagged([packet(row[1], row[2], float(row[0])) for row in rows]), "-2")
    reports = [float(row[0]) for row in rows if row[3].startswith("report:")]
    too_soon = {later for earlier, later in zip(reports, reports[1:]) if later - earlier < 6}

    for number, (tree, row) in enumerate(zip(trees, rows, strict=True), 1):
        assert_fields(tree, {"sender": row[1], "undecoded": []})
        assert_fields(tree, {"request_in": number - 1} if row[3].endswith("ack") else {"response_in": number + 1})
        assert experts(tree) == ({"report_too_fast"} if float(row[0]) in too_soon else set())


@pytest.mark.parametrize("request_line, reply_line", [
    ("module 03 01 0101", "mcu 04"),
    ("module 03 02", "mcu 04 03 01"),
    ("module 03 05 01", "mcu 04"),
    ("module 03 12 ff", "mcu 04 13 0101"),
    ("module 03 56 01", "mcu 04"),
    ("module 03 56 01", "mcu 04 57 02"),
    (f"module 03 flags=0001 16 '{DID}' 02", f"mcu 04 flags=0001 16 '{DID}' 03 01"),
    ("mcu 05 14 0101", "module 06"),
    ("mcu 05 58 01", "module 06"),
    ("mcu 23 09", "module 24"),
    ("module 25 0a", "mcu 26"),
    ("module 01", "mcu 02 0102"),
])
def test_request_pairs_with_its_reply(shark, request_line, reply_line):
    packets = conversation.unflagged(parse(f"{request_line} seq=07\n{reply_line} seq=07\n+1 module 07"))
    request, reply, _ = shark.trees(packets, "-2")

    assert_fields(request, {"sender": request_line.split()[0], "response_in": 2})
    assert_fields(reply, {"sender": reply_line.split()[0], "request_in": 1})


def test_illegal_packet_notices_point_to_the_frame(shark):
    trees = shark.trees(parse("""
        mcu 55 seq=04
        module 11 seq=04 02
        module 0f seq=09
        mcu 12 seq=09 02
        +1 module 07"""), "-2")

    assert_fields(trees[1], {"request_in": 1})
    assert_fields(trees[3], {"request_in": 3})
    assert [experts(tree) for tree in trees[:4]] == [{"unknown_command"}, {"rejected"}, set(), {"rejected"}]


def test_sub_device_id_that_runs_past_the_payload_loses_no_bytes(shark):
    tree, = shark.trees(parse("module 03 flags=0001 09 'abc' 02"))

    assert_fields(tree, {"undecoded": b"abc\2"} | own(sub_device__length=9, action=[]))
    assert experts(tree) == {"bad_length"}


def test_check_report_names_the_product_and_the_network(shark):
    report = shark.tshark(samples.SAMPLES / "gizwits.pcapng", "-q", "-z", "mculink,check")

    assert all(words in report for words in ("5a3f1e0000000000000000000000c0de", "01000004", "connected to the cloud"))


WITH_SECRETS = [
    f"mcu 02 {IDENTITY} 0000 00*8 '{SECRET}' 0018 'apName=Fan&apPwd=hunter2'",
    "mcu 09 04 04 'Home' 07 'hunter2' 06 5cf9388ae8f0",
]


def test_secrets_are_in_the_tree(shark):
    info, configuration = shark.trees(parse("\n".join(WITH_SECRETS)))

    assert_fields(info, {"product.secret": SECRET} | own(device__option__value=["Fan", "hunter2"]))
    assert_fields(configuration, own(config__password="hunter2"))


def test_secrets_stay_out_of_columns_faults_and_reports(shark):
    lines = WITH_SECRETS + [
        f"mcu 02 '00000004' '00000002' '{KEY}' 0000 00*8 '{SECRET}'",  # two versions are missing
        f"mcu 02 '{SECRET}'",
        f"mcu 02 {IDENTITY} 0000 00*8 '{SECRET}' 0d00 'apPwd=hunter2'",
        "mcu 09 04 0c 'Home' 07 'hunter2' 06 5cf9388ae8f0",  # the SSID swallows the password
        "mcu 09 04 04 'Home' 00 07 'hunter2'",
    ]
    packets = parse("\n".join(lines))
    for line in WITH_SECRETS:
        sender, command, payload, _ = conversation.split_line(conversation.tokenize(line))
        packets += parse("\n".join(f"{sender} {command} {payload[:length].hex()}" for length in range(len(payload))))
    text = shark.tshark(packets, "-T", "fields", "-e", "_ws.col.Info", "-e", "_ws.expert.message",
                        "-z", "mculink,check")

    assert "Payload too short" in text and f"product {KEY}" in text
    assert not any(part in text or part.encode().hex() in text for part in (SECRET[:6], "hunt"))
