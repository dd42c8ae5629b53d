"""Tuya's low-power, BLE and Zigbee links: who speaks, what answers what, and what stays quiet or secret."""

from dataclasses import replace

import pytest

import samples
from commands.tuya_wifi import WHEN
from harness.conversation import hinted, one_wire, parse, unflagged
from harness.pcapng import Packet
from support.cases import assert_fields, experts

SIBLINGS = ["tuya_lowpower", "tuya_ble", "tuya_zigbee"]
WAKE = """
    module 01
    mcu 01 '{"p":"doorsensor000001","v":"1.0.4"}'
    module 02 04
    mcu 02
"""
REPORT = "mcu 05 01 01 0001 01"


def sample(dialect):
    return samples.packets_of(samples.SAMPLES / "text" / f"{dialect}.txt")


def one_port(packets):
    return [replace(packet, sender=None, interface=0) for packet in packets]


def faults(shark, script, dialect):
    return set().union(*map(experts, shark.trees(unflagged(parse(script, dialect)), "-2")))


@pytest.mark.parametrize("frame, fields", [
    ("55AA0334000E0B01011803090E1E000101000101A5", {"dialect": "tuya_wifi", "time.local": WHEN, "dp1": 1}),
    ("55AA002100100108772E74656D702E3000040000001208",
     {"dialect": "tuya_wifi", "weather.key": "w.temp.0", "weather.int": 18}),
    ("55AA0008000C011803090E1E00010100010168", {"dialect": "tuya_lowpower", "time.local": WHEN, "dp1": 1}),
    ("55AA0010000A0101110200040000003C6E", {"dialect": "tuya_lowpower", "sender": "module", "dp17": 60}),
    ("55AA0001000D6162636431323334312E302E304E",
     {"dialect": "tuya_ble", "product.id": "abcd1234", "product.version": "1.0.0"}),
    ("55AA00E1000B00021803090E1E00060064A7",
     {"dialect": "tuya_ble", "time.local": WHEN, "time.weekday": 6, "tuya_ble.time_zone": 100}),
    ("55AA02001206000802020004000000D700", {"dialect": "tuya_zigbee", "sender": "mcu", "seq": 0x12, "dp2": 215}),
    ("55AA0200130D000E616263643132333441000000603054",
     {"dialect": "tuya_zigbee", "sender": "mcu", "seq": 0x13, "ota.offset": 96, "tuya_zigbee.ota.length": 48,
      "tuya_zigbee.ota.version": "1.0.1"}),
])
def test_a_frame_alone_is_recognised(shark, frame, fields):
    [tree] = shark.trees([Packet(bytes.fromhex(frame))])
    assert_fields(tree, fields | {"checksum.status": 1, "undecoded": []})
    assert not experts(tree)


def test_milliseconds_are_kept(shark):
    [time] = shark.column(parse("module e1 00 01 '1709994600250' 0000", "tuya_ble"), "mculink.time.utc")
    assert "14:30:00.250" in time


# Senders

@pytest.mark.parametrize("dialect", SIBLINGS)
def test_senders_on_one_port(shark, dialect):
    trees = shark.trees(one_port(sample(dialect)), "-2")
    assert [tree["mculink.sender"][0] for tree in trees] == [packet.sender for packet in sample(dialect)]
    assert not any(map(experts, trees))


@pytest.mark.parametrize("sender", ["mcu", "module"])
@pytest.mark.parametrize("dialect", SIBLINGS)
def test_senders_on_one_wire(shark, dialect, sender):
    trees = shark.trees(one_wire(sample(dialect), sender), "-2")
    assert {(tree["mculink.dialect"][0], tree["mculink.sender"][0]) for tree in trees} == {(dialect, sender)}
    assert not any(map(experts, trees))


@pytest.mark.parametrize("arrange", [unflagged, one_port])
@pytest.mark.parametrize("dialect, script", [
    ("tuya_lowpower", "module 10 01 00"),
    ("tuya_lowpower", "mcu 10 00\nmodule 10 01 00"),
    ("tuya_lowpower", WAKE + "mcu 03\nmodule 03\nmcu 0c\nmodule 0c 00\nmodule 0c 01"),
    ("tuya_lowpower", "mcu 10\nmodule 10 00\nmcu 10\nmodule 10 00*8"),
    ("tuya_ble", "mcu a0\nmodule a0 010000 010000\nmcu e5 01\nmodule e5 00\nmcu 04\nmodule 04"),
    ("tuya_ble", "module ea 00c8\nmcu ea 00 010002 00c8\nmodule ec 00*4\nmcu ec 00*4\nmodule ee\nmcu ee 00"),
    ("tuya_zigbee", "module 0c 'abcd1234' 41 00000060 00*4\nmcu 0c 00\n"
                    "mcu 0d 'abcd1234' 41 00*4 30\nmodule 0d 01 'abcd1234' 41 00*4"),
])
def test_frames_that_fit_either_side(shark, arrange, dialect, script):
    packets = parse(script, dialect)
    assert shark.column(arrange(packets), "mculink.sender") == [packet.sender for packet in packets]


def test_lock_numbering_holds_once_shown(shark):
    script = "module 10 01 180309 0e1e00 06\nmodule 10 00"
    assert shark.column(parse(script, "tuya_lowpower"), "mculink.cmd.name") == ["Get UTC time reply"] * 2
    assert shark.column(parse("module 10 00", "tuya_lowpower"), "mculink.cmd.name") == ["Cached datapoints"]


def test_empty_answer_makes_no_lock_of_a_sensor(shark):
    packets = one_port(parse("mcu 10 00\nmodule 10\nmcu 10 00", "tuya_lowpower"))
    assert shark.info(packets) == ["Fetch cached datapoints: all", "Cached datapoints", "Fetch cached datapoints: all"]


# Pairing and rules

def test_cached_datapoints_are_writes(shark):
    script = "mcu 10 00\nmodule 10 01 01 11 02 0004 0000003c\nmcu 05 11 02 0004 0000003c"
    trees = shark.trees(parse(script, "tuya_lowpower"), "-2")
    assert_fields(trees[1], {"request_in": 1, "dp.confirmed_in": 3})
    assert_fields(trees[2], {"dp.set_in": 2})


def test_zigbee_pairs_by_command(shark):
    script = """
        mcu 06 seq=0007 01 01 0001 01
        mcu 24 seq=0008
        module 24 seq=0007 00*8
        module 06 seq=0008 01
        module 04 seq=0009 01 01 0001 00
        mcu 06 seq=0009 01 01 0001 00
    """
    assert shark.column(parse(script, "tuya_zigbee"), "mculink.request_in") == ["", "", "2", "1", "", "5"]


def test_several_statuses_answer_one_request(shark):
    script = WAKE + "mcu 0a\nmodule 0a 00\n+2 module 0a 02\n+40 module 0a 03"
    assert shark.column(parse(script, "tuya_lowpower"), "mculink.request_in")[-3:] == ["5"] * 3
    assert faults(shark, script, "tuya_lowpower") == set()


@pytest.mark.parametrize("dialect, script", [
    pytest.param("tuya_lowpower", f"{WAKE}{REPORT}\n+600 module 01\n+1 module 01\n+1 module 01{WAKE}",
                 id="power cut before the result"),
    pytest.param("tuya_lowpower", f"{WAKE}module 02 03\n+600 module 01{WAKE}", id="power cut before an ack"),
    pytest.param("tuya_lowpower", f"{WAKE}{REPORT}\nmcu 05 03 04 0001 02\n+5 module 05 01\nmodule 05 01",
                 id="two reports wait for the cloud"),
    pytest.param("tuya_lowpower", f"{WAKE}module 09 01 01 0001 01\n+9 {REPORT}", id="a write without an ack"),
    pytest.param("tuya_lowpower", f"{WAKE}module 00\nmcu 00 01\n+600 module 00\n+5 module 00{WAKE}",
                 id="a stray heartbeat"),
    pytest.param("tuya_ble", "module 00\nmcu 00 00\nmodule 01\nmcu 01 'abcd1234' '1.0.0'\nmcu e9 010000 010000\n"
                             "+600 mcu 07 01 01 0001 01\n+600 mcu 07 01 01 0001 00\nmodule 07 00",
                 id="a sleeping BLE module"),
])
def test_healthy_traffic_is_quiet(shark, dialect, script):
    assert faults(shark, script, dialect) == set()


@pytest.mark.parametrize("dialect, script, expected", [
    ("tuya_lowpower", f"{WAKE}{REPORT}\n+7 {REPORT}", {"no_response", "retransmission"}),
    ("tuya_lowpower", f"{WAKE}mcu 08 01 180d09 0e1e00 01 01 0001 01", {"bad_date"}),
    ("tuya_ble", "module 00\nmcu 00 01\nmcu e7\n+10 module 00\nmcu 00 00", {"no_response", "mcu_restart"}),
    ("tuya_zigbee", "module 02 01\nmcu 02\nmodule 0b\n+5 module 02 01", {"no_response"}),
])
def test_faults_are_still_found(shark, dialect, script, expected):
    assert faults(shark, script, dialect) == expected


@pytest.mark.parametrize("line, meaning", [
    ("module 02", "Query working mode"), ("module 03 04", "Network state"), ("module 08", "Query datapoints"),
    ("module 06 01 02 0004 00000001", "Set datapoints"),
])
def test_standard_module_is_named_as_the_cause(shark, line, meaning):
    messages = shark.column(parse(f"module 01\n{REPORT}\n{line}", "tuya_lowpower"), "_ws.expert.message")
    assert f"speaks standard Tuya Wi-Fi to a low-power MCU, and means {meaning}" in messages[-1]


# Secrets

@pytest.mark.parametrize("dialect, line", [
    ("tuya_wifi", """mcu 2a '{"s":"attic","p":"hushhush","t":"hushhush"}'"""),
    ("tuya_wifi", """mcu 2a '{"s":"attic","p":["hushhush"],"x":"hushhush"}'"""),
    ("tuya_wifi", """mcu 2a '{"s":"attic","p":"hushhush'"""),
    ("tuya_wifi", """mcu 2c '{"ssid":"attic","password":"hushhush"}'"""),
    ("tuya_wifi", """mcu 2c '{"ssid":{"password":"hushhush"}}'"""),
    ("tuya_ble", "mcu e6 'hushhush'"),
    ("tuya_ble", "mcu e6 'hushhush' 00"),
])
def test_secrets_are_in_the_tree_only(shark, dialect, line):
    capture = shark.readable(hinted(parse(f"{line}\n+9 module 00\n{line}", dialect), dialect))
    outside = shark.tshark(capture, "-2", "-z", "expert", "-z", "mculink,check", "-z", "mculink,datapoints")

    assert "hushhush" in shark.tshark(capture, "-V")
    assert "hush" not in outside and b"hush".hex() not in outside
