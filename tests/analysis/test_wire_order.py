"""Two wires that were recorded apart are out of step, so that a reply can precede its request."""

from dataclasses import replace

import pytest

from harness import conversation, pcapng
import samples
from support.cases import experts

SECOND = 10**9
MS = 10**6
REPORT = "mcu 07 01 01 0001 01"
ALIVE = "module 00; mcu 00 01"
SYNC = "mcu 22 01 01 0001 01"
HEALTHY = [source for source in samples.sources() if "failing" not in source.stem]


def in_whole_seconds(packets, first):
    """As two terminals' logs are merged: within a second, all of one wire comes before the other."""
    packets = [replace(packet, time_ns=packet.time_ns // SECOND * SECOND) for packet in packets]
    packets.sort(key=lambda packet: (packet.time_ns, packet.sender != first))
    interfaces = [pcapng.Interface(name, "mculink/1 whole-seconds") for name in "ab"]
    return pcapng.write(conversation.unflagged(packets), interfaces)


def with_latency(packets, first):
    """As when one adapter hands over its bytes 45 ms after the other."""
    packets = [replace(packet, time_ns=packet.time_ns + 45 * MS * (packet.sender != first)) for packet in packets]
    packets.sort(key=lambda packet: packet.time_ns)
    return pcapng.write(conversation.unflagged(packets), samples.PORTS)


@pytest.mark.parametrize("first", conversation.SENDERS)
@pytest.mark.parametrize("record", [in_whole_seconds, with_latency])
@pytest.mark.parametrize("source", HEALTHY, ids=lambda source: source.stem)
def test_healthy_traffic_stays_quiet(shark, source, record, first):
    capture = shark.readable(record(samples.packets_of(source), first))
    trees = shark.trees(capture, "-2")

    assert {number: experts(tree) for number, tree in enumerate(trees, 1) if experts(tree)} == {}
    assert {tree["mculink.dialect"][0] for tree in trees if "mculink.cmd" in tree} == {samples.dialect_of(source)}
    assert shark.tshark(capture, "-q", "-z", "mculink,check").endswith("Verdict: PASS\n")


def script(text):
    return conversation.parse(text.replace(";", "\n"))


def test_an_early_reply_is_linked_and_has_no_response_time(shark):
    capture = shark.readable(script("mcu 00 01; module 00; @15 mcu 00 01; module 00; @16 module 03 04; mcu 03"))

    assert shark.column(capture, "mculink.request_in", "-2") == ["2", "", "4", "", "", "5"]
    assert shark.column(capture, "mculink.response_in", "-2") == ["", "1", "", "3", "6", ""]
    assert shark.matching(capture, "mculink.response_time", "-2") == [6]
    assert "Heartbeat" not in shark.tshark(capture, "-2", "-q", "-z", "mculink,srt")


@pytest.mark.parametrize("text, unanswered", [
    (f"mcu 00 01; module 00; @4 module 03 04; @8 {REPORT}", [3]),
    (f"mcu 03; module 03 03; module 03 04; @4 {REPORT}", [3]),
    (f"mcu 03; +0.11 module 03 04; @4 {REPORT}", [2]),
    (f"module 00; mcu 00 01; {REPORT}; module 08; @4 module 00", [4]),
], ids=["another command", "one reply for two", "too early", "a report before a query"])
def test_a_missing_reply_is_still_found(shark, text, unanswered):
    assert shark.matching(script(text), "mculink.expert.no_response", "-2") == unanswered


def piece(offset):
    return f"module 0b {offset:08x} 01"


@pytest.mark.parametrize("text, expert, frames", [
    (f"mcu 0b; {piece(0)}; mcu 0b; {piece(1)}; mcu 0b; {piece(2)}; +6 {REPORT}", "no_response", [6]),
    (f"mcu 0b; {piece(0)}; mcu 0b; {piece(1)}; +8 mcu 0b", "late_response", [5]),
    (f"{ALIVE}; {piece(0)}; +1 {piece(0)}; mcu 0b; mcu 0b; {piece(1)}; +6 {REPORT}", "no_response", [7]),
    (f"mcu 03; module 03 04; mcu 03; @9 {REPORT}; module 08; @14 {ALIVE}", "no_response", [5]),
    (f"module 23 01; {SYNC}; +0.5 module 23 01; @9 {SYNC}; mcu 22 02 01 0001 01", "overlapping_request", [5]),
    ("module 00; mcu 00 00; module 01; module 02; +0.5 mcu 01 'roomheater0000011.0.0'", "startup_order", [4]),
], ids=["lost piece", "late piece", "two replies to two copies", "query", "overlap", "start-up"])
def test_a_spare_reply_hides_no_later_fault(shark, text, expert, frames):
    assert shark.matching(script(text), f"mculink.expert.{expert}", "-2") == frames


def test_one_early_reply_changes_no_later_pair(shark):
    text = f"mcu 03; module 03 04; @9 {REPORT}; module 08; {REPORT}"

    assert shark.column(script(text), "mculink.request_in", "-2") == ["2", "", "", "", "4"]


def test_a_malformed_early_reply_completes_no_step(shark):
    report = shark.tshark(script(f"module 00; mcu 00 00; mcu 01; module 01; @5 {ALIVE}"), "-q", "-z", "mculink,check")

    assert "stuck at the product info" in report


def test_a_capture_that_starts_with_a_reply_pairs_as_recorded(shark):
    pieces = "".join(f"; module 0b {offset:08x} 01; +0.2 mcu 0b" for offset in range(3))

    assert shark.column(script("mcu 0b" + pieces), "mculink.request_in", "-2") == ["", "", "2", "", "4", "", "6"]


@pytest.mark.parametrize("senders", [("module", "mcu"), ("mcu", "module")], ids="-".join)
def test_two_terminal_logs_pass_in_either_order(shark, load, senders):
    packets = samples.packets_of(samples.SAMPLES / "text" / "tuya_wifi.txt")
    logs = ["".join(f"{packet.time_ns // SECOND},{packet.data.hex()}\n"
                    for packet in packets if packet.sender == sender) for sender in senders]
    capture = load(*logs).capture

    report = shark.tshark(pcapng.write(capture.packets, capture.interfaces), "-q", "-z", "mculink,check")
    assert "Handshake: complete" in report and report.endswith("Faults: none.\n\nVerdict: PASS\n")
