"""Live capture: two ports at 3 Mbaud each, the delay of each packet, and the cost of a silent line."""

import fcntl
import itertools
import os
import select
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path

from harness import pcapng
from harness.adapters import Adapter, Rack
from harness.conversation import seal

BAUD = 3_000_000
BYTES_PER_SECOND = BAUD // 10
USB_INTERVAL = 0.001  # how often an adapter hands over what it has received
BUSY_SECONDS, IDLE_SECONDS = 60, 5
FRAMES = [seal("tuya_wifi", "mcu", 0, b"\1"),
          seal("tuya_wifi", "mcu", 7, bytes.fromhex("0101000101")),
          seal("tuya_wifi", "mcu", 7, bytes.fromhex("0302000400000016"))]


@dataclass
class Run:
    reads: list[tuple[int, bytes]] = field(default_factory=list)  # from the output pipe, each with its time
    backlog: int = 0  # the most bytes that a real adapter's driver would have had to hold
    resident_kib: list[int] = field(default_factory=list)  # once a second


def _cpu_seconds(pid: int) -> float:
    return int(Path(f"/proc/{pid}/schedstat").read_text().split()[0]) / 1e9


def _resident_kib(pid: int) -> int:
    return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE") // 1024


def _collect(pipe: int, until: float, result: Run) -> None:
    while select.select([pipe], [], [], max(until - time.monotonic(), 0))[0]:
        result.reads.append((time.time_ns(), os.read(pipe, 1 << 16)))
        if not result.reads[-1][1]:
            raise RuntimeError("mculink ended early")


def _play(adapters: list[Adapter], stream: bytes, pid: int, pipe: int) -> Run:
    """The ports take turns, so that each hand-over wakes the program anew."""
    result, sent, start = Run(), [0] * len(adapters), time.monotonic()
    for turn in itertools.count():
        if min(sent) == len(stream):
            break
        wire, elapsed = turn % len(adapters), time.monotonic() - start
        due = min(int(elapsed * BYTES_PER_SECOND), len(stream))
        result.backlog = max(result.backlog, due - sent[wire])
        if select.select([], [adapters[wire]], [], 0)[1]:
            sent[wire] += os.write(adapters[wire].fileno(), stream[sent[wire]:due])
        if elapsed >= len(result.resident_kib) + 1:
            result.resident_kib.append(_resident_kib(pid))
        _collect(pipe, start + (turn + 1) * USB_INTERVAL / len(adapters), result)
    _collect(pipe, time.monotonic() + 1, result)
    return result


def _arrivals(reads: list[tuple[int, bytes]]) -> Iterator[tuple[int, pcapng.Packet]]:
    """Each packet, with the time of the read that completed it."""
    held = b""
    for time_ns, data in reads:
        held, end = held + data, 0
        while (length := int.from_bytes(held[end + 4:end + 8], "little")) and end + length <= len(held):
            end += length
        yield from ((time_ns, packet) for packet in pcapng.read(held[:end]).packets)
        held = held[end:]


def _report(result: Run, stream: bytes, busy: float, idle: float) -> None:
    wires, delays = [bytearray(), bytearray()], []
    for time_ns, packet in _arrivals(result.reads):
        wires[packet.interface] += packet.data
        delays.append((time_ns - packet.time_ns) / 1e6)
    delays.sort()
    print(f"capture, two ports at {BAUD} baud for {BUSY_SECONDS} s, {len(delays)} packets")
    print(f"  bytes lost       {2 * len(stream) - sum(map(len, wires))} of {2 * len(stream)}, "
          f"content {'equal' if wires == [bytearray(stream)] * 2 else 'DIFFERENT'}")
    print(f"  bytes waiting    at most {result.backlog}")
    print(f"  CPU              {busy:.1%} of a core; idle, {idle * 1000:.3f} ms in {IDLE_SECONDS} s")
    print(f"  resident memory  {result.resident_kib[0]} KiB after 1 s, peak {max(result.resident_kib)} KiB")
    print(f"  read to written  median {delays[len(delays) // 2]:.2f} ms, "
          f"99th percentile {delays[len(delays) * 99 // 100]:.2f} ms")


def _measure(process: "subprocess.Popen[bytes]", adapters: list[Adapter]) -> None:
    assert process.stdout
    pipe, pattern = process.stdout.fileno(), b"".join(FRAMES)
    stream = pattern * (BUSY_SECONDS * BYTES_PER_SECOND // len(pattern))
    fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, 1 << 20)
    select.select([pipe], [], [])
    at_start = _cpu_seconds(process.pid)
    result = _play(adapters, stream, process.pid, pipe)
    at_silence = _cpu_seconds(process.pid)
    time.sleep(IDLE_SECONDS)
    _report(result, stream, (at_silence - at_start) / BUSY_SECONDS, _cpu_seconds(process.pid) - at_silence)


def run(build: Path) -> None:
    with tempfile.TemporaryDirectory() as folder, closing(Rack(build, Path(folder))) as rack:
        adapters = [rack.add(), rack.add()]
        for adapter in adapters:
            os.set_blocking(adapter.fileno(), False)
        command = [str(build / "mculink"), "capture", "--baud", str(BAUD), "-w", "-",
                   "--port", adapters[0].device, "--port2", adapters[1].device]
        with subprocess.Popen(command, env=rack.env, stdout=subprocess.PIPE) as process:
            _measure(process, adapters)
