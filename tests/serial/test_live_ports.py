"""Ports that are missing, busy, forbidden or unplugged."""

import fcntl
import os
import shutil
import termios

import pytest

from support.live import HEARTBEAT, HEARTBEAT_REPLY, refusal


def attempt(bench, *arguments, status=1):
    """The error of a capture that must not start, nor touch the file that it was to write."""
    path = bench.new_path()
    path.write_text("an earlier capture")
    path.chmod(0o666)
    line = refusal(bench.mculink("capture", *arguments, "-w", path), status)
    assert path.read_text() == "an earlier capture"
    return line


@pytest.fixture
def held(bench):
    """An adapter, and a handle for writing to it: no reader to be seen, as with another user's program."""
    adapter = bench.rack.add()
    handle = os.open(adapter.device, os.O_WRONLY | os.O_NOCTTY)
    yield adapter, handle
    os.close(handle)


def test_a_missing_port(bench):
    missing = bench.rack.root / "ttyUSB7"
    for ports in ["--port", missing], ["--port", bench.rack.add().device, "--port2", missing]:
        assert f"{missing} does not exist; plug the adapter in" in attempt(bench, *ports)


def test_a_file_is_no_port(bench):
    log = bench.shark.readable(b"55 AA", "uart.log")
    assert "is not a serial port" in attempt(bench, "--port", log)


def test_a_forbidden_port(bench):
    adapter = bench.rack.add()
    os.chmod(adapter.device, 0)
    line = attempt(bench, "--port", adapter.device)
    assert f"no permission to read {adapter.device}; run 'sudo setfacl" in line


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can hand a device to another group")
def test_a_forbidden_port_names_the_group_to_join(bench):
    adapter = bench.rack.add()
    shutil.chown(adapter.device, group="dialout")
    os.chmod(adapter.device, 0o660)
    assert "'sudo usermod -aG dialout nobody' and log in again" in attempt(bench, "--port", adapter.device)


def test_a_rate_that_the_driver_lacks(bench):
    assert "cannot run at 50 baud" in attempt(bench, "--port", bench.rack.add().device, "--baud", "50")


def test_the_same_port_twice(bench):
    adapter = bench.rack.add()
    line = attempt(bench, "--port", adapter.device, "--port2", adapter.link, status=2)
    assert f"both ports are {adapter.device}" in line


def test_a_port_is_no_place_to_write(bench):
    result = bench.mculink("capture", "--port", bench.rack.add().device, "-w", bench.rack.add().device)
    assert "cannot go to a terminal" in refusal(result, 2)


def test_a_second_capture_is_refused_and_disturbs_nothing(bench):
    adapter = bench.rack.add()
    first = bench.capture("--port", adapter.device, "--baud", "115200")
    assert f"is busy; close mculink (process {first.process.pid})" in attempt(bench, "--port", adapter.link)
    assert adapter.baud == 115200
    adapter.receive(HEARTBEAT)
    first.wait_for_bytes(HEARTBEAT)
    assert first.stop().joined(0) == HEARTBEAT
    assert bench.capture("--port", adapter.device).stop().interfaces


def test_a_reader_that_takes_no_lock_is_named(bench):
    adapter = bench.rack.add()
    handle = os.open(adapter.device, os.O_RDONLY | os.O_NOCTTY)
    reader = bench.start("cat", stdin=handle)
    os.close(handle)
    assert f"is busy; close cat (process {reader.pid})" in attempt(bench, "--port", adapter.device)


@pytest.mark.parametrize("lock", [
    lambda handle: fcntl.flock(handle, fcntl.LOCK_EX),
    lambda handle: fcntl.ioctl(handle, termios.TIOCEXCL),
], ids=["flock", "TIOCEXCL"])
def test_a_locked_port_is_busy(bench, held, lock):
    adapter, handle = held
    lock(handle)
    assert "is busy; close the program" in attempt(bench, "--port", adapter.device)


def test_a_capture_locks_its_port(bench, held):
    adapter, handle = held
    bench.capture("--port", adapter.device)
    with pytest.raises(BlockingIOError):
        fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)


def test_the_simulator_behind_a_port_is_no_reader(bench):
    master, device = os.openpty()
    adapter = bench.rack.add()
    handle = os.open(adapter.device, os.O_RDWR | os.O_NOCTTY)
    bench.start("sleep", "600", pass_fds=[master, handle])
    for opened in master, device, handle:
        os.close(opened)
    recording = bench.capture("--port", adapter.device)
    adapter.receive(HEARTBEAT)
    recording.wait_for_bytes(HEARTBEAT)


def test_an_unplugged_adapter_is_noted_and_reopened(bench):
    flaky, steady = bench.rack.add(), bench.rack.add()
    recording = bench.capture("--port", flaky.link, "--port2", steady.device, "--baud", "57600")
    for cycle in 1, 2:
        flaky.receive(HEARTBEAT[:4])
        recording.wait_for_bytes(HEARTBEAT[:4] * cycle)
        flaky.unplug()
        recording.wait_for_mark("port-lost", cycle)
        steady.receive(HEARTBEAT_REPLY)
        recording.wait_for_bytes(b"", HEARTBEAT_REPLY * cycle)
        flaky.plug()
        recording.wait_for_mark("port-back", cycle)
    assert flaky.baud == 57600
    flaky.receive(HEARTBEAT)
    recording.wait_for_bytes(HEARTBEAT[:4] * 2 + HEARTBEAT)
    events = [f"mculink/1 port-{event}: {flaky.link}" for event in ("lost", "back")]
    story = [packet.data or packet.comment for packet in recording.stop().packets if packet.interface == 0]
    assert story == [HEARTBEAT[:4], "mculink/1 break", *events] * 2 + [HEARTBEAT]


def test_adapters_that_swap_device_names_keep_their_wires(bench):
    first, second = bench.rack.add("A1"), bench.rack.add("B2")
    recording = bench.capture("--port", first.device, "--port2", second.device)
    first.unplug()
    second.unplug()
    recording.wait_for_mark("port-lost", 2)
    second.plug()
    recording.wait_for_mark("port-back")
    first.plug()
    recording.wait_for_mark("port-back", 2)
    first.receive(HEARTBEAT)
    second.receive(HEARTBEAT_REPLY)
    capture = recording.wait(lambda capture: sum(bool(packet.data) for packet in capture.packets) == 2)
    assert (capture.joined(0), capture.joined(1)) == (HEARTBEAT, HEARTBEAT_REPLY)


def test_a_capture_stops_cleanly_while_its_port_is_lost(bench):
    adapter = bench.rack.add()
    recording = bench.capture("--port", adapter.link)
    adapter.unplug()
    recording.wait_for_mark("port-lost")
    assert len(recording.stop().packets) == 1
