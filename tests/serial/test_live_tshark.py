"""The whole way: stand-in adapters, `tshark -i mculink`, and the dissector."""

import csv
import random
import re
import subprocess
import time
from collections import Counter

import pytest

from harness import pcapng
from support.live import HEARTBEAT, HEARTBEAT_REPLY
from support.updates import awkward_image, exported, packets_of, tuya_update

SENDERS = ("mcu", "module")


def tshark_command(*arguments, **options):
    preferences = [f"-oextcap.mculink.{name}:{value}" for name, value in options.items()]
    return ["tshark", "-n", "-i", "mculink", *preferences, *arguments]


def start(bench, adapters, *arguments, **options):
    path = bench.new_path()
    ports = {name: adapter.link for name, adapter in zip(["port", "port2"], adapters)}
    command = tshark_command("-q", "-w", path, *arguments, **ports, **options)
    return bench.begin(path, *command, stdout=subprocess.PIPE)


def complaints(errors):
    """tshark 4.0 prints an empty one after any extcap."""
    return re.findall(r"^tshark: (.+)", errors, re.MULTILINE)


def stop(recording):
    recording.process.terminate()
    status, errors = recording.end()
    assert (status, complaints(errors)) == (0, [])
    return pcapng.read(recording.path.read_bytes())


def test_every_option_can_be_set_through_tshark(bench):
    adapters = [bench.rack.add(), bench.rack.add()]
    recording = start(bench, adapters, "-f", "tcp port 80", baud=74880, databits=7, parity="even", stopbits=2,
                      sender="module", dialect="tuya_wifi")
    adapters[0].receive(HEARTBEAT)
    adapters[1].receive(HEARTBEAT_REPLY)
    recording.wait_for_bytes(HEARTBEAT, HEARTBEAT_REPLY)
    capture = stop(recording)
    assert [interface.description for interface in capture.interfaces] == ["74880 7E2, Acme Bridge"] * 2
    assert {(packet.data, packet.sender, packet.dissector) for packet in capture.packets} == {
        (HEARTBEAT, "module", "mculink.tuya_wifi"), (HEARTBEAT_REPLY, "mcu", "mculink.tuya_wifi")}


def test_an_error_reaches_the_user_alone(bench):
    result = bench.shark.run(*tshark_command(port="/dev/absent"), env=bench.env)
    [complaint] = complaints(result.stderr)
    assert "/dev/absent does not exist; plug" in complaint


def test_tshark_may_end_the_capture_by_itself(bench):
    adapter = bench.rack.add()
    recording = start(bench, [adapter], "-c", "2")
    adapter.receive(HEARTBEAT * 50)
    status, errors = recording.end()
    assert (status, complaints(errors)) == (0, [])


def datapoints(frame):
    """Id and value of each unit in a datapoint frame, read as the specification lays them out."""
    rest = frame[6:-1] if frame[3] in (6, 7) else b""
    while rest:
        end = 4 + int.from_bytes(rest[2:4], "big")
        yield rest[0], int.from_bytes(rest[4:end], "big", signed=rest[1] == 2)
        rest = rest[end:]


def frames_in(stream):
    for header in re.finditer(b"\x55\xaa", stream):
        at = header.start()
        frame = stream[at:at + 7 + int.from_bytes(stream[at + 4:at + 6], "big")]
        if len(frame) == 7 + int.from_bytes(frame[4:6], "big") and sum(frame[:-1]) % 256 == frame[-1]:
            yield frame


def play(adapters, streams, chance):
    """Random pieces, with both wires ending at about the same time."""
    rests = list(streams)
    while any(rests):
        wire = chance.choices([0, 1], [len(rest) for rest in rests])[0]
        length = chance.randint(1, 40)
        adapters[wire].receive(rests[wire][:length])
        rests[wire] = rests[wire][length:]
        time.sleep(0.001)  # or the pieces would be read as one


@pytest.mark.parametrize("run, hits", [(1, (0, 0)), (2, (23, 0)), (3, (68, 0)), (4, (5, 1)), (5, (16, 4))])
def test_the_real_thermostat(bench, shared, run, hits):
    folder, shark = shared / "captures" / "thermostat", bench.shark
    senders = SENDERS if run % 2 else SENDERS[::-1]
    names = [f"run{run}-{sender}.bin" for sender in senders]
    streams = [(folder / name).read_bytes() for name in names]
    expected = {row["file"]: row for row in csv.DictReader((folder / "expected.tsv").open(), delimiter="\t")}

    adapters = [bench.rack.add(), bench.rack.add()]
    recording = start(bench, adapters)
    play(adapters, streams, random.Random(run))
    recording.wait_for_bytes(*streams)
    capture = stop(recording)
    assert [capture.joined(0), capture.joined(1)] == streams

    trees = shark.trees(recording.path)
    valid = {n: tree for n, tree in enumerate(trees, 1) if tree.get("mculink.checksum.status") == ["1"]}
    frames = {}
    for wire, (name, sender) in enumerate(zip(names, senders)):
        numbers = [n for n in valid if capture.packets[n - 1].interface == wire]
        frames |= zip(numbers, frames_in(streams[wire]), strict=True)
        commands = Counter(int(valid[n]["mculink.cmd"][0], 0) for n in numbers)
        counts = " ".join(f"{code:02x}:{count}" for code, count in sorted(commands.items()))
        assert counts == expected[name]["command:count"]
        assert len(numbers) == int(expected[name]["valid frames"])
        assert {valid[n]["mculink.sender"][0] for n in numbers} == {sender}

    reports = sorted(n for n, frame in frames.items() if frame[3] == 7 and 3 in dict(datapoints(frame)))
    negatives = sorted(n for n, frame in frames.items() if dict(datapoints(frame)).get(20, 0) < 0)
    assert (len(reports), len(negatives)) == hits
    assert shark.matching(recording.path, "mculink.cmd == 7 && mculink.dp.id == 3") == reports
    assert shark.matching(recording.path, "mculink.dp20 < 0") == negatives


def test_a_firmware_image_survives(bench):
    image = awkward_image(6000)
    packets = packets_of(tuya_update(image))
    streams = [b"".join(packet.data for packet in packets if packet.sender == sender) for sender in SENDERS]
    adapters = [bench.rack.add(), bench.rack.add()]
    recording = start(bench, adapters)
    # Each frame is written whole: a pause of 250 ms inside one, on a busy machine, would be a break.
    for packet in packets:
        adapters[SENDERS.index(packet.sender)].receive(packet.data)
    recording.wait_for_bytes(*streams)
    stop(recording)
    assert list(exported(bench.shark, recording.path).values()) == [image]


def test_the_rate_found_and_an_outage_read_as_events(bench):
    adapter = bench.rack.add()
    recording = start(bench, [adapter], baud="auto")
    adapter.receive(HEARTBEAT)
    recording.wait_for_bytes(HEARTBEAT)
    adapter.unplug()
    recording.wait_for_mark("port-lost")
    adapter.plug()
    recording.wait_for_mark("port-back")
    stop(recording)
    expected = ["9600 baud", "Heartbeat", "port lost", "open again"]
    for words, info in zip(expected, bench.shark.info(recording.path), strict=True):
        assert words in info
