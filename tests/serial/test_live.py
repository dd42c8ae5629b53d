"""`mculink capture` with the real libserialport: what reaches the file, and how a capture ends."""

import os
import random
import resource
import select
import signal
import subprocess
import termios
import time
from pathlib import Path

import pytest

from harness import pcapng
from harness.conversation import seal
from support.live import HEARTBEAT, HEARTBEAT_REPLY, Recording, refusal, wait_for

CMSPAR = 0o10000000000


def test_all_byte_values_arrive_and_nothing_is_sent(bench):
    adapter = bench.rack.add()
    recording = bench.capture("--port", adapter.device)
    data = bytes(range(256)) + b"\r\n\xff\x00" + seal("tuya_wifi", "mcu", 7, bytes(range(256)))
    adapter.receive(data)
    recording.wait_for_bytes(data)
    assert select.select([adapter], [], [], 0)[0] == []
    assert recording.stop().joined(0) == data


def test_frames_noise_and_damaged_frames_are_packets(bench):
    adapter = bench.rack.add()
    recording = bench.capture("--port", adapter.device)
    pieces = [b"boot\r\n", HEARTBEAT, HEARTBEAT[:-1] + b"\x12", seal("gizwits", "module", 7, seq=255)]
    adapter.receive(b"".join(pieces))
    assert [packet.data for packet in recording.wait_for_bytes(b"".join(pieces)).packets] == pieces


def test_a_frame_is_written_while_the_line_stays_busy(bench):
    adapter = bench.rack.add()
    recording = bench.capture("--port", adapter.device)
    adapter.receive(HEARTBEAT)
    capture = recording.wait(lambda capture: adapter.receive(b"\0") or capture.packets)
    assert capture.packets[0].data == HEARTBEAT


def test_silence_writes_a_tail_that_may_still_be_finished(bench):
    adapter = bench.rack.add()
    recording = bench.capture("--port", adapter.device)
    adapter.receive(HEARTBEAT[:4])
    recording.wait_for_bytes(HEARTBEAT[:4])
    adapter.receive(HEARTBEAT[4:])
    packets = recording.wait_for_bytes(HEARTBEAT).packets
    assert [(p.data, p.comment) for p in packets] == [(HEARTBEAT[:4], None), (HEARTBEAT[4:], None)]


def test_silence_releases_a_frame_behind_a_false_header(bench):
    adapter = bench.rack.add()
    recording = bench.capture("--port", adapter.device)
    false_header = bytes.fromhex("55aa03070400")
    adapter.receive(false_header + HEARTBEAT)
    packets = recording.wait_for_bytes(false_header + HEARTBEAT).packets
    assert [(p.data, p.comment) for p in packets] == [(false_header, "mculink/1 break"), (HEARTBEAT, None)]


def test_bytes_from_before_the_start_are_dropped(bench):
    adapter = bench.rack.add()
    adapter.receive(b"stale\n")
    recording = bench.capture("--port", adapter.device)
    adapter.receive(HEARTBEAT)
    assert recording.wait_for_bytes(HEARTBEAT).joined(0) == HEARTBEAT


def test_two_ports_keep_their_bytes_and_time_never_runs_backwards(bench):
    adapters, chance = [bench.rack.add(), bench.rack.add()], random.Random(1)
    started = time.time_ns()
    recording = bench.capture("--port", adapters[0].device, "--port2", adapters[1].link)
    sent = [b"", b""]
    for _ in range(3000):
        wire = chance.randrange(2)
        piece = chance.choice([HEARTBEAT, HEARTBEAT_REPLY, chance.randbytes(chance.randrange(1, 200))])
        adapters[wire].receive(piece)
        sent[wire] += piece
    recording.wait_for_bytes(*sent)
    capture = recording.stop()
    times = [started, *(packet.time_ns for packet in capture.packets), time.time_ns()]
    assert [capture.joined(0), capture.joined(1)] == sent
    assert times == sorted(times)
    assert [interface.name for interface in capture.interfaces] == [adapters[0].device, str(adapters[1].link)]


@pytest.mark.parametrize("arguments, senders, dissector", [
    ([], [None, None], "mculink"),
    (["--sender", "mcu"], ["mcu", "module"], "mculink"),
    (["--sender", "module", "--dialect", "fairland"], ["module", "mcu"], "mculink.fairland"),
])
def test_sender_and_dialect(bench, arguments, senders, dissector):
    first, second = bench.rack.add(), bench.rack.add()
    recording = bench.capture("--port", first.device, "--port2", second.device, *arguments)
    first.receive(HEARTBEAT)
    second.receive(HEARTBEAT)
    packets = recording.wait_for_bytes(HEARTBEAT, HEARTBEAT).packets
    assert {packet.interface: packet.sender for packet in packets} == dict(enumerate(senders))
    assert {packet.dissector for packet in packets} == {dissector}


@pytest.mark.parametrize("arguments, description, flags", [
    ("", "9600 8N1", termios.CS8),
    ("--baud 115200 --parity odd", "115200 8O1", termios.CS8 | termios.PARENB | termios.PARODD),
    ("--baud 74880 --databits 7 --parity Even --stopbits 2", "74880 7E2",
     termios.CS7 | termios.PARENB | termios.CSTOPB),
    ("--baud 3000000 --parity space", "3000000 8S1", termios.CS8 | termios.PARENB | CMSPAR),
])
def test_line_settings(bench, arguments, description, flags):
    adapter = bench.rack.add()
    recording = bench.capture("--port", adapter.device, *arguments.split())
    line_flags = termios.CSIZE | termios.PARENB | termios.PARODD | termios.CSTOPB | CMSPAR
    assert adapter.baud == int(description.split()[0])
    assert bench.rack.control_flags & line_flags == flags
    assert recording.stop().interfaces[0].description == f"{description}, Acme Bridge"


def test_an_earlier_programs_parity_check_drops_no_bytes(bench):
    adapter = bench.rack.add()
    settings = termios.tcgetattr(adapter)
    termios.tcsetattr(adapter, termios.TCSANOW, [settings[0] | termios.INPCK, *settings[1:]])
    bench.capture("--port", adapter.device)
    assert not termios.tcgetattr(adapter)[0] & termios.INPCK


@pytest.mark.parametrize("request_to_stop", [signal.SIGTERM, signal.SIGINT])
def test_a_stop_writes_the_bytes_held(bench, request_to_stop):
    adapter = bench.rack.add()
    recording = bench.capture("--port", adapter.device)
    adapter.receive(HEARTBEAT + HEARTBEAT[:5])
    recording.wait_for_bytes(HEARTBEAT)
    recording.process.send_signal(request_to_stop)
    assert recording.end() == (0, "")
    assert pcapng.read(recording.path.read_bytes()).joined(0) == HEARTBEAT + HEARTBEAT[:5]


def test_a_kill_leaves_a_whole_file(bench):
    adapter = bench.rack.add()
    recording = bench.capture("--port", adapter.device)
    adapter.receive(HEARTBEAT * 100)
    recording.wait_for_bytes(HEARTBEAT * 100)
    recording.process.kill()
    recording.end()
    assert len(bench.shark.column(recording.path, "frame.number")) == 100


def test_a_closed_pipe_ends_even_an_idle_capture(bench):
    adapter = bench.rack.add()
    process = bench.start(bench.shark.program, "capture", "--port", adapter.device, "-w", "-",
                          stdout=subprocess.PIPE)
    assert os.read(process.stdout.fileno(), 4) == b"\n\r\r\n"
    process.stdout.close()
    assert Recording(process, None).end() == (0, "")


def test_asking_again_ends_a_capture_that_is_stuck_on_its_output(bench):
    adapter = bench.rack.add()
    process = bench.start(bench.shark.program, "capture", "--port", adapter.device, "-w", "-",
                          stdout=subprocess.PIPE, pipesize=4096)
    os.read(process.stdout.fileno(), 4096)
    adapter.receive(HEARTBEAT * 500)
    select.select([process.stdout], [], [])
    wait_for(lambda: process.terminate() or process.returncode is not None, process)
    assert process.returncode == 1


def test_a_full_disk_is_an_error_and_leaves_the_whole_packets(bench):
    adapter, room = bench.rack.add(), 1000
    recording = bench.capture("--port", adapter.device,
                              preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)))
    adapter.receive(HEARTBEAT * 100)
    assert recording.end() == (1, f"mculink: cannot write {recording.path}: File too large\n")
    packets = pcapng.read(recording.path.read_bytes()).packets
    packet_size = len(pcapng.write(packets[:2])) - len(pcapng.write(packets[:1]))
    assert {packet.data for packet in packets} == {HEARTBEAT}
    assert room - packet_size < recording.path.stat().st_size <= room


def test_a_disk_that_is_full_from_the_start(bench):
    result = bench.mculink("capture", "--port", bench.rack.add().device, "-w", "/dev/full")
    assert "No space left on device" in refusal(result)


def test_an_idle_capture_sleeps(bench):
    adapter = bench.rack.add()
    recording = bench.capture("--port", adapter.device, "--baud", "auto")
    adapter.receive(HEARTBEAT + b"tail")
    recording.wait_for_bytes(HEARTBEAT + b"tail")

    def stays_asleep():
        status = Path(f"/proc/{recording.process.pid}/status")
        before = [line for line in status.read_text().splitlines() if "ctxt_switches" in line]
        time.sleep(1)
        return all(line in status.read_text() for line in [*before, "S (sleeping)"])

    assert wait_for(stays_asleep, recording.process)


def test_a_terminal_is_told_of_the_start_and_the_totals(bench):
    adapter, (screen, terminal) = bench.rack.add(), os.openpty()
    recording = bench.capture("--port", adapter.device, stderr=terminal)
    os.close(terminal)
    data = b"abc" + HEARTBEAT[:-1] + b"\x12" + HEARTBEAT * 2
    adapter.receive(data)
    recording.wait_for_bytes(data)
    recording.process.terminate()
    with open(screen) as lines:
        assert lines.readline() == f"{adapter.device}: 9600 8N1, Acme Bridge; recording until Ctrl-C\n"
        assert lines.readline() == f"{adapter.device}: frames 2, damaged frames 1, bytes of noise 3\n"
