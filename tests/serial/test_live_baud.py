"""`--baud auto`, against a simulated UART that misreads bytes as a real one does at the wrong rate."""

import pytest

from harness.conversation import seal
from support.live import HEARTBEAT, HEARTBEAT_REPLY, wait_for

REPORT = seal("tuya_wifi", "mcu", 7, bytes.fromhex("0302000400000016") * 4)


def as_read(data, true_rate, rate):
    """A receiver waits for the line to fall, then samples eight bits at its own pace."""
    levels = [1] + [bit for byte in data for bit in (0, *(byte >> n & 1 for n in range(8)), 1)]
    bit_time, read, free_at = true_rate / rate, bytearray(), 0
    for edge in range(1, len(levels)):
        if edge >= free_at and levels[edge - 1] > levels[edge]:
            samples = (int(edge + (n + 1.5) * bit_time) for n in range(8))
            read.append(sum((at >= len(levels) or levels[at]) << n for n, at in enumerate(samples)))
            free_at = edge + 9.5 * bit_time
    return bytes(read)


def wait_for_next_rate(recording, adapter, rate):
    wait_for(lambda: adapter.baud != rate, recording.process)


def notes(capture):
    return [packet.comment for packet in capture.packets if "baud" in (packet.comment or "")]


@pytest.mark.parametrize("true_rate, frame", [(9600, HEARTBEAT), (115200, HEARTBEAT), (57600, REPORT),
                                              (4800, seal("gizwits", "module", 7, seq=3))])
def test_the_rate_is_found_and_noted_and_no_byte_is_lost(bench, true_rate, frame):
    adapter, sent = bench.rack.add(), b""
    recording = bench.capture("--port", adapter.device, "--baud", "auto")
    while (rate := adapter.baud) != true_rate:
        sent += as_read(frame, true_rate, rate)
        adapter.receive(as_read(frame, true_rate, rate))
        wait_for_next_rate(recording, adapter, rate)
    adapter.receive(as_read(frame * 2, true_rate, true_rate))
    capture = recording.wait_for_bytes(sent + frame * 2)
    assert capture.joined(0) == sent + frame * 2
    note = f"mculink/1 baud: {true_rate} baud"
    assert [packet.data or packet.comment for packet in capture.packets[-3:]] == [note, frame, frame]


def test_noise_after_a_frame_changes_nothing(bench):
    adapter = bench.rack.add()
    recording = bench.capture("--port", adapter.device, "--baud", "auto")
    sent = b""
    for burst in b"boot" + HEARTBEAT, b"\x80\x00" * 3000, b"reboot", HEARTBEAT:
        sent += burst
        adapter.receive(burst)
        recording.wait_for_bytes(sent)
    assert adapter.baud == 9600
    assert notes(recording.stop()) == ["mculink/1 baud: 9600 baud"]


def test_a_frame_behind_a_false_header_counts(bench):
    adapter = bench.rack.add()
    recording = bench.capture("--port", adapter.device, "--baud", "auto")
    adapter.receive(bytes.fromhex("55aa03070400") + HEARTBEAT)
    assert notes(recording.wait_for_mark("baud")) == ["mculink/1 baud: 9600 baud"]


def test_noise_without_a_pause_moves_the_search_on(bench):
    adapter = bench.rack.add()
    recording = bench.capture("--port", adapter.device, "--baud", "auto")
    wait_for(lambda: adapter.receive(b"\0") or adapter.baud != 9600, recording.process)
    assert notes(recording.stop()) == []


def test_a_silent_wire_follows_the_other(bench):
    silent, talking = bench.rack.add(), bench.rack.add()
    recording = bench.capture("--port", silent.device, "--port2", talking.device, "--baud", "auto")
    talking.receive(as_read(HEARTBEAT_REPLY, 115200, 9600))
    wait_for_next_rate(recording, talking, 9600)
    talking.receive(HEARTBEAT_REPLY)
    recording.wait_for_mark("baud: 115200")
    assert (silent.baud, talking.baud) == (115200, 115200)


def test_a_fixed_rate_stays_despite_noise(bench):
    adapter = bench.rack.add()
    recording = bench.capture("--port", adapter.device)
    for count in 1, 2:
        adapter.receive(b"\x80")
        recording.wait_for_bytes(b"\x80" * count)
    assert adapter.baud == 9600
