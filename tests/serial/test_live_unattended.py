"""A capture that is left running: its time stays true, it says how long it listened, and it takes markers."""

import os
import select
import struct
import subprocess
import time

import pytest

from harness import pcapng
from harness.conversation import seal
from support.live import HEARTBEAT, HEARTBEAT_REPLY, refusal, wait_for

DAY = 86400
RUNNING = seal("tuya_wifi", "mcu", 0, b"\x01")


@pytest.fixture
def move_clock(bench):
    """move_clock("set", 60) sets the computer's clock forward; "slept" moves it as a suspend does."""
    stem = bench.rack.root / "clock"
    bench.env["MCULINK_TEST_CLOCK"] = str(stem)

    def move(name, seconds):
        (bench.rack.root / "next").write_bytes(bytes(DAY + seconds))
        (bench.rack.root / "next").rename(f"{stem}.{name}")
    return move


def verdict(bench, recording):
    return bench.shark.tshark(recording.path.read_bytes(), "-q", "-z", "mculink,check").splitlines()[-1]


def exchange(recording, adapter, count):
    """The heartbeat and its reply, for the `count`th time."""
    adapter.receive(HEARTBEAT + RUNNING)
    recording.wait_for_bytes((HEARTBEAT + RUNNING) * count)


@pytest.mark.parametrize("seconds, words", [(-3600, "back by 3600 s"), (120, "forward by 120 s")])
def test_a_step_of_the_clock_is_marked_and_changes_no_interval(bench, move_clock, seconds, words):
    adapter, start = bench.rack.add(), time.monotonic()
    recording = bench.capture("--port", adapter.device)
    exchange(recording, adapter, 1)
    move_clock("set", seconds)
    exchange(recording, adapter, 2)
    recording.wait_for_mark(f"clock-step: {words}")
    times = [packet.time_ns for packet in recording.stop().packets if packet.data]

    assert 0 < times[2] - times[0] < (time.monotonic() - start) * 1e9
    assert verdict(bench, recording) == "Verdict: PASS"


def test_a_suspend_is_a_gap_and_no_fault_of_the_link(bench, move_clock):
    adapter = bench.rack.add()
    recording = bench.capture("--port", adapter.device)
    exchange(recording, adapter, 1)
    move_clock("slept", 600)
    exchange(recording, adapter, 2)
    recording.wait_for_mark("time-gap")
    times = [packet.time_ns for packet in recording.stop().packets if packet.data]

    assert times[2] - times[0] >= 600e9
    assert verdict(bench, recording) != "Verdict: FAIL"


def test_a_board_that_hangs_fails_even_if_the_capture_is_killed(bench, move_clock):
    adapter, (keyboard, terminal) = bench.rack.add(), os.openpty()
    recording = bench.capture("--port", adapter.device, stdin=terminal)
    exchange(recording, adapter, 1)
    for seconds in range(1, 62):
        # A longer step would be taken for a suspend. The marker wakes the program, and shows that it has woken.
        move_clock("slept", seconds)
        os.write(keyboard, b"tick\n")
        recording.wait_for_mark("marker", seconds)
    recording.wait_for_mark("listening", 3)
    recording.process.kill()
    recording.end()

    assert verdict(bench, recording) == "Verdict: FAIL"


def test_duration_ends_the_capture(bench):
    adapter = bench.rack.add()
    recording = bench.capture("--port", adapter.device, "--duration", "4")

    assert recording.end() == (0, "")
    assert [packet.comment for packet in recording.so_far().packets] == ["mculink/1 listening"]


@pytest.mark.parametrize("duration", ["0", "-1", "soon", "1e99"])
def test_a_wrong_duration_is_refused(bench, duration):
    result = bench.mculink("capture", "--port", bench.rack.add().device, "--duration", duration, "-w", bench.new_path())
    assert "duration" in refusal(result, 2)


def blocked_capture(bench, adapter):
    process = bench.start(bench.shark.program, "capture", "--port", adapter.device, "-w", "-",
                          stdout=subprocess.PIPE, pipesize=4096, encoding=None)
    return process, os.read(process.stdout.fileno(), 4096)


def finish(process, start):
    process.terminate()
    return pcapng.read(start + process.stdout.read())


def test_a_blocked_output_delays_no_timestamp(bench):
    adapter = bench.rack.add()
    process, start = blocked_capture(bench, adapter)
    # Far more than the terminal and the pipe hold, so this returns only if the program goes on reading.
    adapter.receive(HEARTBEAT * 20000)
    time.sleep(1)
    unblocked_ns = time.time_ns()
    capture = finish(process, start)

    assert capture.joined(0) == HEARTBEAT * 20000
    assert capture.packets[10000].time_ns < unblocked_ns - 1e9


def test_an_overflow_is_marked_with_what_it_cost(bench):
    adapter, sent = bench.rack.add(), HEARTBEAT * 600000
    process, start = blocked_capture(bench, adapter)
    adapter.receive(sent)
    capture = finish(process, start)
    [note] = [packet.comment for packet in capture.packets if "bytes-lost" in (packet.comment or "")]

    assert f"blocked, and {len(sent) - len(capture.joined(0))} bytes were dropped" in note


def test_the_search_starts_again_when_the_link_turns_to_noise(bench):
    adapter = bench.rack.add()
    recording = bench.capture("--port", adapter.device, "--baud", "auto")
    adapter.receive(HEARTBEAT * 2)
    recording.wait_for_mark("9600 baud")

    def is_searching():
        adapter.receive(b"\x80\x00\xf8" * 4)
        time.sleep(0.3)
        return adapter.baud == 115200
    wait_for(is_searching, recording.process)
    adapter.receive(HEARTBEAT_REPLY * 2)

    assert recording.wait_for_mark("115200 baud").joined(0).startswith(HEARTBEAT * 2)


def markers(bench, recording):
    recording.stop()
    return [text for text in bench.shark.column(recording.path.read_bytes(), "mculink.marker") if text]


def test_a_line_on_the_terminal_is_a_marker(bench):
    adapter, (keyboard, terminal) = bench.rack.add(), os.openpty()
    recording = bench.capture("--port", adapter.device, stdin=terminal)
    os.write(keyboard, "pressed boost\n%s 加热: break,cut\n".encode())
    recording.wait_for_mark("marker", 2)

    assert markers(bench, recording) == ["pressed boost", "%s 加热: break,cut"]


def control(number, command, payload=b""):
    """From Wireshark's Developer's Guide, "Toolbar Controls"."""
    return b"T" + struct.pack(">I", len(payload) + 2)[1:] + bytes([number, command]) + payload


def test_the_toolbar_sets_markers_and_shows_the_link(bench):
    adapter, path = bench.rack.add(), bench.new_path()
    pipes = [bench.rack.root / name for name in ("in", "out")]
    for pipe in pipes:
        os.mkfifo(pipe)
        pipe.chmod(0o666)
    to_extcap, from_extcap = (os.open(pipe, os.O_RDWR) for pipe in pipes)
    recording = bench.begin(path, bench.shark.program, "--capture", "--extcap-interface", "mculink", "--fifo", path,
                            "--port", adapter.device, "--baud", "auto", "--extcap-capture-filter", "tcp",
                            "--extcap-control-in", pipes[0], "--extcap-control-out", pipes[1])
    shown = bytearray()

    def shows(words):
        if select.select([from_extcap], [], [], 0)[0]:
            shown.extend(os.read(from_extcap, 4096))
        return words in shown

    os.write(to_extcap, control(0, 1, b"from last time") + control(0, 0) + control(0, 1, b"pressed boost"))
    recording.wait_for_mark("marker")
    time.sleep(1.1)
    os.write(to_extcap, control(1, 1))
    recording.wait_for_mark("marker", 2)
    adapter.receive(HEARTBEAT * 2)
    wait_for(lambda: shows(b"9600"), recording.process)
    adapter.unplug()
    wait_for(lambda: shows(b"lost"), recording.process)

    assert markers(bench, recording) == ["pressed boost"] * 2
