"""Pairing, datapoint history, and for each rule a conversation that breaks it and one that does not."""

import csv
from dataclasses import replace

import pytest

from harness import conversation, pcapng
from harness.conversation import hinted, one_wire, parse
from support.cases import assert_fields, experts

ALIVE = "module 00; mcu 00 01"
BOOT = "module 00; mcu 00 00"
INFO = """module 01; mcu 01 '{"p":"roomheater000001","v":"1.0.0","m":0}'"""
NEW_INFO = INFO.replace("1.0.0", "1.1.0")
REPORT = "mcu 07 01 01 0001 01"
SYNC = "mcu 22 01 01 0001 01"
UPDATE = "module 0a 00000002; mcu 0a 00; module 0b 00000000 0102; mcu 0b; module 0b 00000002"
BUFFER = """mcu 37 00 '{"buf":256}'; module 37 00 00"""
GIZWITS_ALIVE = "module 07 seq=01; mcu 08 seq=01"
STATUS = "module 0d seq=02 0032"


def beats(*times):
    return "; ".join(f"@{time} module 00; mcu 00 01" for time in times)


def unanswered_beats(*times):
    return "; ".join(f"@{time} module 00" for time in times)


def gizwits_report(time, number):
    return f"@{time} mcu 05 seq={number:02x} 04 {number:02x}; module 06 seq={number:02x}"


def gizwits_beats(until):
    return "; ".join(f"@{time} {GIZWITS_ALIVE}" for time in range(50, until, 50))


def packets_of(script, dialect="tuya_wifi"):
    return hinted(parse(script.replace(";", "\n"), dialect), dialect)


def faults(shark, capture, *arguments):
    return [experts(tree) for tree in shark.trees(capture, *arguments)]


# The expert item, the dialect, a conversation that draws it, and a like one that draws nothing at all.
RULES = [
    ("no_response", "tuya_wifi", f"{ALIVE}; mcu 1c; +3.1 {REPORT}", f"{ALIVE}; mcu 1c; +2.9 {REPORT}"),
    ("no_response", "tuya_wifi", f"{ALIVE}; {SYNC}; +6.1 {REPORT}", f"{ALIVE}; {SYNC}; +5.9 module 23 00"),
    ("no_response", "tuya_wifi", f"{ALIVE}; module 08; +4 {ALIVE}", f"{ALIVE}; module 08; {REPORT}; +4 {ALIVE}"),
    ("no_response", "tuya_wifi", f"{ALIVE}; {unanswered_beats(1, 5)}",
     f"{unanswered_beats(0, 1, 2, 3, 4, 5)}; mcu 00 00; @9 {REPORT}"),
    ("no_response", "gizwits", f"{GIZWITS_ALIVE}; {STATUS}; mcu 0e seq=03; +0.3 {GIZWITS_ALIVE}",
     f"{GIZWITS_ALIVE}; {STATUS}; mcu 0e seq=02; +0.3 {GIZWITS_ALIVE}"),
    ("no_response", "tuya_wifi", f"{ALIVE}; mcu 1c; +4 module raw 00e0fc",
     f"{REPORT}; {unanswered_beats(1, 2, 3, 4, 5, 6)}; mcu 00 00"),
    ("no_response", "tuya_wifi", f"{ALIVE}; {UPDATE}; {BOOT}; {unanswered_beats(1, 6, 11)}",
     f"{ALIVE}; {UPDATE}; {unanswered_beats(1, 6, 11)}; mcu 00 00; {NEW_INFO}"),
    ("no_response", "gizwits", f"{GIZWITS_ALIVE}; mcu 15; module 16; mcu 05 04 01; +1 {GIZWITS_ALIVE}",
     f"{GIZWITS_ALIVE}; mcu 0b; module 0c; mcu 05 04 01; +1 {GIZWITS_ALIVE}"),
    ("no_response", "tuya_ble", f"{ALIVE}; module 02; +10 {ALIVE}", f"{ALIVE}; module 03 01; +10 {ALIVE}"),
    ("late_response", "tuya_wifi", "mcu 2b; +3.2 module 2b 04", "mcu 2b; +2.9 module 2b 04"),
    ("late_response", "gizwits", f"{STATUS}; +0.25 mcu 0e seq=02", f"{STATUS}; +0.19 mcu 0e seq=02"),
    ("retransmission", "tuya_wifi", f"{ALIVE}; module 03 04; +1 module 03 04; mcu 03",
     f"{ALIVE}; module 03 04; mcu 03; +1 module 03 04; mcu 03"),
    ("retransmission", "gizwits", f"{GIZWITS_ALIVE}; {STATUS}; +0.2 {STATUS}; mcu 0e seq=02",
     f"{STATUS}; mcu 0e seq=02; +0.1 {STATUS}; mcu 0e seq=02"),
    ("gave_up", "gizwits", f"{GIZWITS_ALIVE}; {STATUS}; +0.2 {STATUS}; +0.2 {STATUS}; +1 {GIZWITS_ALIVE}",
     f"{GIZWITS_ALIVE}; {STATUS}; mcu 0e seq=02; +1 {GIZWITS_ALIVE}"),
    ("rejected", "gizwits", f"{STATUS}; mcu 12 seq=02 02", f"{STATUS}; mcu 0e seq=02"),
    ("mcu_restart", "tuya_wifi", f"{ALIVE}; +15 {BOOT}", f"{BOOT}; +15 {ALIVE}"),
    ("mcu_restart", "tuya_wifi", f"{ALIVE}; {UPDATE}; +5 {BOOT}; +5 {BOOT}", f"{ALIVE}; {UPDATE}; +5 {BOOT}"),
    ("mcu_restart", "tuya_wifi", f"{ALIVE}; {UPDATE}; {NEW_INFO}; {beats(15, 30, 45, 60)}; +15 {BOOT}",
     f"{ALIVE}; {UPDATE}; {NEW_INFO}; +15 {BOOT}"),
    ("mcu_offline", "fairland", f"{ALIVE}; {unanswered_beats(15, 18.1)}", f"{ALIVE}; {unanswered_beats(15, 17.9)}"),
    ("mcu_offline", "quectel_v2", f"{ALIVE}; {unanswered_beats(15, 30, 45, 61)}", beats(0, 15, 30, 45, 61)),
    ("mcu_offline", "tuya_cat1", f"{ALIVE}; {unanswered_beats(15, 30, 45, 60, 75, 91)}",
     beats(0, 15, 30, 45, 60, 75, 91)),
    ("mcu_offline", "gizwits",
     f"{GIZWITS_ALIVE}; @55 module 07 seq=02; @110 module 07 seq=03; @165 module 07 seq=04; +1 {STATUS}",
     gizwits_beats(200)),
    ("heartbeat_stopped", "tuya_wifi", f"{ALIVE}; @34 {REPORT}", f"{ALIVE}; mcu 25; module 25; @340 {REPORT}"),
    ("heartbeat_stopped", "tuya_wifi", beats(0, 60), beats(0, 15, 45)),
    ("heartbeat_stopped", "gizwits", f"{GIZWITS_ALIVE}; @120 {GIZWITS_ALIVE}",
     "; ".join(gizwits_report(50 * n, n) for n in range(4))),
    ("no_new_version", "tuya_wifi", f"{INFO}; {UPDATE}; {beats(15, 30, 45, 61)}",
     f"{INFO}; {UPDATE}; {beats(15, 30, 45)}; @59 {NEW_INFO}; {beats(61)}"),
    ("no_new_version", "tuya_wifi", f"{INFO}; {UPDATE}; +5 {BOOT}; {INFO}",
     f"{INFO}; {UPDATE}; {INFO}; +8 {BOOT}; {NEW_INFO}"),
    ("overlapping_request", "tuya_wifi", f"{ALIVE}; {SYNC}; mcu 22 02 01 0001 01", f"{SYNC}; module 23 01; {SYNC}"),
    ("oversized", "quectel_v1", "mcu 07 0001 00 03f5 00*1013", "mcu 07 0001 00 03f4 00*1012"),
    ("oversized", "fairland", f"{BUFFER}; module 06 01 00 00f6 00*246", f"{BUFFER}; module 06 01 00 00f5 00*245"),
    ("report_too_fast", "gizwits", f"{gizwits_report(0, 1)}; {gizwits_report(5.9, 2)}",
     f"{gizwits_report(0, 1)}; {gizwits_report(6, 2)}; module 03 seq=09 01 01 01; mcu 04 seq=09;"
     f"{gizwits_report(7, 3)}"),
    ("report_too_rare", "gizwits", f"{gizwits_report(0, 1)}; {gizwits_beats(700)}",
     f"{gizwits_report(0, 1)}; {gizwits_beats(600)}; {gizwits_report(600, 2)}"),
    ("report_too_rare", "gizwits", gizwits_beats(750), gizwits_beats(650)),
    ("startup_order", "tuya_wifi", f"{BOOT}; module 02; mcu 02; {INFO}", f"{BOOT}; {INFO}; module 02; mcu 02"),
    ("startup_order", "tuya_wifi", f"{BOOT}; module 08; {REPORT}; {INFO}", f"{BOOT}; module 03 04; mcu 03; mcu 04"),
    ("startup_order", "fairland", f"{BOOT}; {INFO}; module 02; mcu 02; {BUFFER}",
     f"{BOOT}; {INFO}; {BUFFER}; module 02"),
    ("bad_version", "tuya_wifi", INFO.replace("1.0.0", "1.0"), INFO.replace("1.0.0", "99.0.10")),
    ("bad_version", "tuya_wifi", INFO.replace("1.0.0", "1.100.0"), INFO),
    ("bad_value", "tuya_wifi", INFO.replace('"m":0', '"mt":11'), INFO.replace('"m":0', '"mt":10')),
    ("bad_value", "tuya_wifi", INFO.replace('"m":0', '"m":"x"'), INFO.replace('"m":0', '"m":"1"')),
    ("bad_value", "tuya_wifi", "mcu 01 'hello'", "mcu 01 'roomheater0000011.0.0'"),
    ("bad_value", "tuya_wifi", "mcu 07 01 01 0001 02", REPORT),
    ("bad_date", "tuya_wifi", "module 0c 01 17021d 000000", "module 0c 01 18021d 000000; module 0c 00 00*6"),
    ("bad_date", "tuya_wifi", "module 1c 01 180309 180000 06", "module 1c 01 180309 173b3b 06"),
    ("type_change", "tuya_wifi", f"{REPORT}; mcu 07 01 04 0001 01", "mcu 07 01 05 0001 01; mcu 07 01 05 0002 0100"),
]
TIMING = {"no_response", "late_response", "retransmission", "gave_up", "mcu_offline", "heartbeat_stopped",
          "overlapping_request", "report_too_fast", "report_too_rare"}


@pytest.mark.parametrize("expert, dialect, broken, healthy", RULES, ids=[f"{rule[0]}-{rule[1]}" for rule in RULES])
def test_rule(shark, expert, dialect, broken, healthy):
    capture = shark.readable(packets_of(broken, dialect))
    for passes in [], ["-2"]:
        assert expert in set().union(*faults(shark, capture, *passes))
    assert not any(faults(shark, packets_of(healthy, dialect), "-2"))


def all_timing_faults(dialect):
    """One capture of all that break a timing rule, an hour apart."""
    scripts = [rule[2] for rule in RULES if rule[0] in TIMING and rule[1] == dialect]
    return [replace(packet, time_ns=packet.time_ns + hour * 3600 * 10**9)
            for hour, script in enumerate(scripts) for packet in packets_of(script, dialect)]


@pytest.mark.parametrize("dialect", ["tuya_wifi", "gizwits"])
def test_one_wire_or_a_log_without_times_has_no_timing_fault(shark, dialect):
    packets = all_timing_faults(dialect)
    untimed = pcapng.write(packets, [pcapng.Interface(name, "mculink/1 untimed") for name in "ab"])

    for capture in one_wire(packets, "mcu"), one_wire(packets, "module"), untimed:
        assert not set().union(*faults(shark, capture, "-2")) & TIMING
    assert set(shark.column(untimed, "mculink.response_time")) == {""}


def test_whole_second_times_are_allowed_for(shark):
    interfaces = [pcapng.Interface(name, "mculink/1 whole-seconds") for name in "ab"]
    script = f"{STATUS}; +1 mcu 0e seq=02; {STATUS}; +2 mcu 0e seq=02"
    assert faults(shark, pcapng.write(packets_of(script, "gizwits"), interfaces)) == [set()] * 3 + [{"late_response"}]


def test_lost_port_stops_the_clocks(shark):
    packets = packets_of(f"{ALIVE}; mcu 1c; @100 {ALIVE}")
    packets.insert(3, replace(packets[2], data=b"", comment="mculink/1 port-lost: unplugged"))
    assert set().union(*faults(shark, packets, "-2")) == {"port_lost"}


def test_reply_that_a_logger_cut_is_a_reply(shark):
    packets = packets_of(f"{BOOT}; {INFO}; module 02; mcu 02; +5 {REPORT}")
    packets[3] = replace(packets[3], data=packets[3].data[:22], comment="mculink/1 break,cut")
    assert set().union(*faults(shark, packets, "-2")) == {"cut"}


def test_missing_reply_is_on_its_request_once_that_is_known(shark):
    capture = shark.readable(packets_of(f"{ALIVE}; mcu 1c; +4 {REPORT}"))
    assert shark.matching(capture, "mculink.expert.no_response") == [4]
    assert shark.column(capture, "mculink.expert.no_response", "-2")[2:] == ["1", ""]
    assert shark.matching(capture, "mculink.expert") == [4]


def test_late_reply_is_not_missing(shark):
    packets = packets_of(f"{ALIVE}; mcu 2b; +4 {REPORT}; module 2b 04")
    assert faults(shark, packets, "-2") == [set()] * 4 + [{"late_response"}]


def test_preferences_move_the_deadlines(shark):
    capture = shark.readable(packets_of(f"mcu 2b; +1 module 2b 04; {SYNC}; +1 module 23 01"))
    assert shark.matching(capture, "mculink.expert.late_response", "-o", "mculink.reply_timeout:500") == [2]
    assert shark.matching(capture, "mculink.expert.late_response", "-o", "mculink.report_timeout:500") == [4]


@pytest.mark.parametrize("dialect, script, requests", [
    ("tuya_wifi", f"mcu 1c; mcu 2b; module 2b 04; module 1c 00 00*7; {SYNC}; {REPORT}; module 23 01",
     [0, 0, 2, 1, 0, 0, 5]),
    ("tuya_wifi", f"module 08; {REPORT}; {REPORT}", [0, 1, 0]),
    ("tuya_wifi", f"module 06 01 01 0001 01; mcu 07 02 01 0001 01; {REPORT}", [0, 0, 1]),
    ("tuya_wifi", "module 03 03; module 03 04; mcu 03; mcu 03", [0, 0, 1, 2]),
    ("tuya_wifi", "module 0b 00000000 01; module 0b 00000001 02; mcu 0b", [0, 0, 2]),
    ("tuya_wifi", "module 06 02 04 0001 14; module 06 02 04 0001 15; mcu 07 02 04 0001 14; mcu 07 02 04 0001 15",
     [0, 0, 1, 2]),
    ("tuya_wifi", "module 06 02 04 0001 63; mcu 07 02 04 0001 23", [0, 1]),
    ("tuya_wifi", "module 06 02 04 0001 63; +10 mcu 07 02 04 0001 23", [0, 0]),
    ("tuya_cat1", "mcu 71 25; mcu 71 26; module 71 25 50; module 71 26 01", [0, 0, 1, 2]),
    ("gizwits", f"{STATUS}; module 0d seq=03 0032; mcu 0e seq=02; mcu 0e seq=03", [0, 0, 1, 2]),
    ("gizwits", "module raw ffff00050709000000; mcu 12 seq=09 01", [0, 1]),
])
def test_pairing(shark, dialect, script, requests):
    trees = shark.trees(packets_of(script, dialect), "-2")
    for number, (tree, request) in enumerate(zip(trees, requests, strict=True), 1):
        assert_fields(tree, {"request_in": request or []})
        if request:
            assert_fields(trees[request - 1], {"response_in": number})
            assert_fields(tree, {"response_time": round(0.02 * (number - request), 2)})


def test_datapoint_history(shark):
    script = """mcu 07 01 02 0004 00000005; mcu 07 01 02 0004 00000005; module 06 01 02 0004 00000007
                mcu 07 01 02 0004 00000005; mcu 07 01 02 0004 00000007
                mcu 07 02 00 0003 010203; mcu 07 02 00 0004 01ff0304"""
    expected = [{"dp.changed": True, "dp.previous": []},
                {"dp.changed": False, "dp.previous": "5"},
                {"dp.changed": True, "dp.previous": "5", "dp.confirmed_in": 5},
                {"dp.changed": False, "dp.set_in": []},
                {"dp.changed": True, "dp.previous": "5", "dp.set_in": 3},
                {"dp.changed_byte": []},
                {"dp.changed_byte": [1, 3], "dp.previous": "010203"}]
    for tree, fields in zip(shark.trees(packets_of(script), "-2"), expected, strict=True):
        assert_fields(tree, fields)


def test_real_purifier_draws_only_true_findings(shark, shared):
    rows = list(csv.reader((shared / "captures" / "gizwits" / "air-purifier.tsv").open(), delimiter="\t"))[1:]
    packets = parse("\n".join(f"@{seconds} {sender} raw {data}" for seconds, sender, data, _ in rows), "gizwits")
    reports = [(number, float(row[0])) for number, row in enumerate(rows, 1) if row[3].startswith("report:")]
    too_fast = {number for (_, before), (number, time) in zip(reports, reports[1:]) if time - before < 6}

    trees = shark.trees(conversation.unflagged(packets), "-2")
    assert [tree["mculink.sender"][0] for tree in trees] == [row[1] for row in rows]
    assert [experts(tree) for tree in trees] == [{"report_too_fast"} if n in too_fast else set()
                                                 for n in range(1, len(rows) + 1)]
    assert sum("mculink.request_in" in tree for tree in trees) == len(rows) // 2
