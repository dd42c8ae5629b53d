"""UART bytes that arrive other than in mculink's own captures."""

import struct
from dataclasses import replace

import pytest

from harness import pcapng
from harness.conversation import parse
from harness.pcapng import Packet

RAW_IP, USER0 = 101, 147
HEARTBEAT, REPLY, WIDE, NARROW = (packet.data for packet in parse(
    "module 00\nmcu 00 01\nmcu 07 0003 01 0001 01\nmcu 07 03 01 0001 01"))


def over_ip(protocol, segments, recorded=None):
    """Each segment is (client port, whether the client sends, data). The bridge listens on port 4001.

    `recorded` lists the segments that reach the capture, by their places and in its order.
    """
    packets, sent = [], {}
    for port, from_client, data in segments:
        ports = struct.pack(">HH", port % 50000 + 5000, 4001)
        hosts = bytes([192, 0, 2, 1 + port // 50000, 192, 0, 2, 9])
        if not from_client:
            ports, hosts = ports[2:] + ports[:2], hosts[4:] + hosts[:4]
        if protocol == "tcp":
            numbers = sent.get((port, from_client), 1), sent.get((port, not from_client), 1)
            header = ports + struct.pack(">IIHHI", *numbers, 0x5018, 8192, 0)
            sent[port, from_client] = numbers[0] + len(data)
        else:
            header = ports + struct.pack(">HH", 8 + len(data), 0)
        ip = struct.pack(">HHIBBH", 0x4500, 20 + len(header + data), 0, 64, 6 if protocol == "tcp" else 17, 0)
        # The flag says what the capturing host sent, which is no sign of the MCU.
        packets.append(Packet(ip + hosts + header + data, len(packets) * 10**7, "mcu" if from_client else "module"))
    if recorded:
        packets = [replace(packets[place], time_ns=n * 10**7) for n, place in enumerate(recorded)]
    return pcapng.write(packets, [pcapng.Interface("eth0", link_type=RAW_IP)])


@pytest.mark.parametrize("protocol", ["tcp", "udp"])
def test_each_conversation_is_a_link(shark, protocol):
    capture = shark.readable(over_ip(protocol, [
        (50000, False, WIDE[:5]), (50001, False, NARROW), (50000, True, HEARTBEAT), (50000, False, WIDE[5:] + REPLY)]))
    decode_as = "-d", f"{protocol}.port==4001,mculink"

    for passes in [], ["-2"]:
        assert shark.column(capture, "mculink.dp3", *decode_as, *passes) == ["", "1", "", "1"]
        assert shark.column(capture, "mculink.request_in", *decode_as, *passes)[-1] == "3"
    assert shark.column(capture, "mculink.dialect", *decode_as, "-2")[1:3] == ["tuya_wifi", "quectel_v1"]
    assert shark.info(capture, *decode_as)[2] == "Module → MCU  Heartbeat"
    assert shark.tshark(capture, *decode_as, "-q", "-z", "mculink,check").count("Dialect: ") == 2


def test_dlt_user_table(shark):
    capture = shark.readable(pcapng.write([Packet(NARROW)], [pcapng.Interface("uart", link_type=USER0)]))
    table = 'uat:user_dlts:"User 0 (DLT=147)","mculink","0","","0",""'
    assert shark.column(capture, "mculink.dp3", "-o", table) == ["1"]
    assert shark.column(capture, "mculink.dp3") == [""]


@pytest.mark.parametrize("name, dialect", [("mculink", "tuya_wifi"), ("mculink.fairland", "fairland")])
def test_text2pcap(shark, scratch, name, dialect):
    dump = "".join(f"0000 {frame.hex(' ')}\n" for frame in (HEARTBEAT, REPLY))
    shark.run("text2pcap", "-P", name, "-", scratch / "made", input=dump, check=True)
    assert shark.column(scratch / "made", "mculink.sender") == ["module", "mcu"]
    assert shark.column(scratch / "made", "mculink.dialect") == [dialect] * 2


@pytest.mark.parametrize("recorded, reports", [([0, 1, 2, 4, 5, 6], 2), ([0, 1, 2, 4, 3, 5, 6], 2)],
                         ids=["lost", "reordered"])
@pytest.mark.parametrize("passes", [[], ["-2"]])
def test_a_gap_in_tcp_blames_the_capture_and_hides_nothing(shark, recorded, reports, passes):
    pieces = [REPLY, NARROW[:7], NARROW[7:] + NARROW[:3], NARROW[3:], NARROW, NARROW]
    capture = shark.readable(over_ip("tcp", [(50000, True, HEARTBEAT), *((50000, False, data) for data in pieces)],
                                     recorded))
    options = "-d", "tcp.port==4001,mculink", *passes

    assert len(shark.matching(capture, "mculink.dp3", *options)) == reports
    assert shark.matching(capture, "mculink.expert.capture_gap", *options) == [4]
    assert shark.matching(capture, "mculink.expert.bad_checksum", *options) == []
    assert shark.tshark(capture, *options, "-q", "-z", "mculink,check").endswith("Verdict: INCONCLUSIVE\n")


def test_links_stay_apart_past_65536_conversations(shark):
    capture = over_ip("udp", [(client, True, HEARTBEAT) for client in range(65540)])
    text = shark.tshark(capture, "-d", "udp.port==4001,mculink", "-q", "-z", "mculink,datapoints")
    assert "Link 65540, from frame 65540" in text
