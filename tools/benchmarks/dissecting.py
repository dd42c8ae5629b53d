"""The dissector: its speed against Wireshark's own MQTT dissector, its memory, and that its time is linear."""

import itertools
import random
import statistics
import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from harness import conversation, pcapng
from harness.pcapng import Packet
from harness.wireshark import Wireshark

FRAMES = 1_000_000
MEBIBYTE = 1 << 20
ROUNDS = 7
CLOSE_ROUNDS = 25  # for a difference that is smaller than the spread of single runs
OUR_FILTER, MQTT_FILTER = "mculink.dp.id == 99", "mqtt.msgtype == 15"
# A busy device: a heartbeat, a write, and reports of one to three datapoints, most of which change.
TYPICAL = """
    module 00
    mcu 00 01
    module 06 02 02 0004 000000{0:02x}
    mcu 07 02 02 0004 000000{0:02x}
    mcu 07 03 02 0004 000001{0:02x}
    mcu 07 01 01 0001 01  03 02 0004 000000{0:02x}  04 04 0001 02
    mcu 07 09 00 0008 061e00d2160000aa
    mcu 07 12 02 0004 0000{0:02x}00
"""
MQTT = [bytes.fromhex("c000"), bytes.fromhex("d000")] + [b"\x30\x0a\x00\x04dp/2\x00\x00\x00\xd7"] * 6


@dataclass
class Cost:
    seconds: float
    peak_bytes: int


def _paced(packets: Iterable[Packet], count: int | None = None) -> Iterator[Packet]:
    for number, packet in enumerate(itertools.islice(packets, count)):
        yield replace(packet, time_ns=conversation.START_NS + number * 20_000_000)


def _typical(count: int) -> Iterator[Packet]:
    packets = conversation.parse("".join(TYPICAL.format(value) for value in range(200)))
    return _paced(itertools.cycle(conversation.unflagged(packets)), count)


def _mqtt(count: int) -> Iterator[Packet]:
    return _paced(itertools.cycle([Packet(data, dissector="mqtt") for data in MQTT]), count)


def _stream(data: bytes) -> Iterator[Packet]:
    return _paced(Packet(data[offset:offset + 64]) for offset in range(0, len(data), 64))


def _update(size: int) -> Iterator[Packet]:
    image = random.Random(0).randbytes(size)
    frames = [("module", 0x0a, size.to_bytes(4, "big"))]
    for offset in range(0, size, 256):
        frames += [("module", 0x0b, offset.to_bytes(4, "big") + image[offset:offset + 256]), ("mcu", 0x0b, b"")]
    return _paced(Packet(conversation.seal("tuya_wifi", *frame), sender=frame[0]) for frame in frames)


def _doubted_images(count: int) -> Iterator[Packet]:
    """Each image is complete, and then a piece that disagrees takes it back."""
    script = "module 0a 00000004\nmcu 0a 00\nmodule 0b 00000000 01020304\nmcu 0b\nmodule 0b 00000000 05060708\nmcu 0b"
    return _paced(conversation.parse(script) * count)


class Meter:
    def __init__(self, shark: Wireshark) -> None:
        self.shark = shark

    def _once(self, capture: Path, display_filter: str, options: tuple[str, ...]) -> Cost:
        """GNU time forks from a small process, so the peak is tshark's own."""
        result = self.shark.run("/usr/bin/time", "-f", "%U %S %M", "tshark", "-n", "-r", capture, "-Y", display_filter,
                                *options, check=True)
        user, system, kibibytes = result.stderr.split()[-3:]
        return Cost(float(user) + float(system), int(kibibytes) * 1024)

    def _export(self) -> tuple[str, ...]:
        return "--export-objects", f"mculink,{self.shark.new_folder(f'export{next(self.shark.counter)}')}"

    def rounds(self, *jobs: tuple[Iterable[Packet], str], exports: bool = False,
               count: int = ROUNDS) -> list[tuple[Cost, ...]]:
        """Each job's cost in each round. The jobs take turns, so that a busy spell hits all alike."""
        runs = []
        for packets, display_filter in jobs:
            path = self.shark.readable(b"")
            with path.open("wb") as file:
                file.writelines(pcapng.blocks(packets, [pcapng.Interface("a"), pcapng.Interface("b")]))
            runs.append((path, display_filter))
        rounds = [[self._once(*run, self._export() if exports else ()) for run in runs] for _ in range(count)]
        for path, _ in runs:
            path.unlink()
        return list(zip(*rounds))


def _seconds(costs: tuple[Cost, ...]) -> str:
    return f"{statistics.median(cost.seconds for cost in costs):.2f} s"


def _ratio(costs: tuple[Cost, ...], others: tuple[Cost, ...]) -> str:
    ratios = [cost.seconds / other.seconds for cost, other in zip(costs, others)]
    return f"{statistics.median(ratios):.2f} times ({min(ratios):.2f} to {max(ratios):.2f})"


def _growth(small: tuple[Cost, ...], large: tuple[Cost, ...]) -> str:
    return f"{_seconds(large)}, {_ratio(large, small)} a tenth of it"


def _measure(meter: Meter) -> None:
    print(f"tshark's start-up, which every time includes: {_seconds(*meter.rounds((_typical(1), OUR_FILTER)))}")
    ours, mqtt, tenth = meter.rounds((_typical(FRAMES), OUR_FILTER), (_mqtt(FRAMES), MQTT_FILTER),
                                     (_typical(FRAMES // 10), OUR_FILTER), count=CLOSE_ROUNDS)
    print(f"{FRAMES:,} typical frames: {_ratio(ours, mqtt)} MQTT's {_seconds(mqtt)} of CPU")
    print(f"  time: {_growth(tenth, ours)}")
    print(f"  memory: {(ours[0].peak_bytes - tenth[0].peak_bytes) / (FRAMES * 0.9):.0f} bytes a frame")

    streams = {"noise": random.Random(0).randbytes(10**7).replace(b"\x55\xaa", b"\0\0").replace(b"\xff\xff", b"\0\0"),
               "false 55 AA headers": bytes.fromhex("55aa00001000") * (10**7 // 6),
               "false FF FF headers": bytes.fromhex("ffff100005000000") * (10**7 // 8)}
    for name, data in streams.items():
        small, large = meter.rounds((_stream(data[:len(data) // 10]), OUR_FILTER), (_stream(data), OUR_FILTER))
        print(f"10 MB of {name}: {_growth(small, large)}")

    small, large = meter.rounds(*((_update(16 * MEBIBYTE // part), "mculink.ota.sha256") for part in (10, 1)))
    print(f"A 16 MiB image: {_growth(small, large)}")

    small, large = meter.rounds(*((_doubted_images(count), OUR_FILTER) for count in (300, 3000)), exports=True)
    print(f"Exporting 3,000 images that are later put in doubt: {_growth(small, large)}")


def run(build: Path) -> None:
    with tempfile.TemporaryDirectory(prefix="mculink-benchmark-") as stage:
        _measure(Meter(Wireshark(build, Path(stage))))
