"""mculink.exe captures COM ports: alone, on a console, and for Wireshark."""

import os
import random
import select
import signal
import subprocess
from pathlib import Path

from harness import pcapng
from harness.conversation import seal
from harness.wireshark import TIMEOUT
from support.live import HEARTBEAT, HEARTBEAT_REPLY, Recording, refusal, wait_for


def begin(start, path, *command, **options):
    recording = Recording(start(*command, **options), path)
    recording.wait(lambda capture: capture.interfaces)
    return recording


def capture(wine, start, folder, *arguments, **options):
    path = folder / "live.pcapng"
    return begin(start, path, wine.program, "capture", *arguments, "-w", path, **options)


def press_ctrl_c(recording):
    recording.process.send_signal(signal.SIGINT)
    assert recording.end() == (0, "")
    return pcapng.read(recording.path.read_bytes())


def test_ports_are_listed(wine, ports):
    listed = [line.split("\t")[0] for line in wine.mculink("ports").stdout.splitlines()]
    assert [name for name in listed if name in ("COM8", "COM12")] == ["COM8", "COM12"]


def test_two_ports_lose_no_byte_and_send_none(wine, start, ports, tmp_path):
    recording = capture(wine, start, tmp_path, "--port", "com8", "--port2", r"\\.\COM12", "--baud", "115200")
    chance, sent = random.Random(1), [b"", b""]
    for _ in range(200):
        for wire, sender in enumerate(("module", "mcu")):
            data = bytes(range(256)) + seal("tuya_wifi", sender, 7, chance.randbytes(chance.randrange(500)))
            ports[wire].receive(data)
            sent[wire] += data
    recording.wait_for_bytes(*sent)
    assert select.select([port.master for port in ports], [], [], 0)[0] == []
    captured = press_ctrl_c(recording)
    assert [captured.joined(0), captured.joined(1)] == sent


def test_an_unplugged_adapter_is_found_again(wine, start, ports, tmp_path):
    flaky, steady = ports
    recording = capture(wine, start, tmp_path, "--port", flaky.name, "--port2", steady.name)
    flaky.receive(HEARTBEAT)
    recording.wait_for_bytes(HEARTBEAT)
    flaky.unplug()
    recording.wait_for_mark("port-lost")
    steady.receive(HEARTBEAT_REPLY)
    recording.wait_for_bytes(b"", HEARTBEAT_REPLY)
    flaky.plug()
    recording.wait_for_mark("port-back")
    flaky.receive(HEARTBEAT)
    recording.wait_for_bytes(HEARTBEAT * 2)
    story = [packet.data or packet.comment for packet in press_ctrl_c(recording).packets if packet.interface == 0]
    assert story == [HEARTBEAT, "mculink/1 port-lost: COM8", "mculink/1 port-back: COM8", HEARTBEAT]


def test_messages_name_windows_own_fixes(wine, ports):
    def complaint(*arguments, status=1):
        return refusal(wine.mculink("capture", *arguments, "--duration", "1"), status)

    assert "Device Manager" in complaint("--port", "COM77", "-w", "NUL")
    assert "mculink import" in complaint("--port", Path(__file__), "-w", "NUL")
    assert "both ports are COM8" in complaint("--port", "COM8", "--port2", "com8", "-w", "NUL", status=2)
    assert "cannot go to a terminal" in complaint("--port", "COM12", "-w", "COM8", status=2)
    assert "such as COM5" in wine.mculink("capture", "--help").stdout
    assert [word for word in (b"sudo", b"/dev/tty") if word in wine.program.read_bytes()] == []


def test_a_line_typed_on_the_console_is_a_marker(wine, start, ports, tmp_path):
    keyboard, console = os.openpty()
    recording = capture(wine, start, tmp_path, "--port", "COM8", stdin=console, stdout=console, stderr=console,
                        preexec_fn=lambda: os.login_tty(0))
    os.write(keyboard, "按下 boost\r".encode())
    marked = recording.wait_for_mark("marker")
    assert [packet.comment for packet in marked.packets] == ["mculink/1 marker: 按下 boost"]
    os.write(keyboard, b"\x03")
    assert recording.process.wait(TIMEOUT) == 0


def test_the_console_shows_chinese(wine, start):
    screen, console = os.openpty()
    process = start(wine.program, "import", "没有.log", "-w", "NUL", stdin=console, stdout=console, stderr=console)
    assert process.wait(TIMEOUT) == 1
    shown = b""
    while b"directory" not in shown and select.select([screen], [], [], 10)[0]:
        shown += os.read(screen, 4096)
    assert "没有.log" in shown.decode()


def test_the_toolbar_gives_markers_and_shows_the_link(wine, start, ports, tmp_path):
    """The messages are those of Wireshark's extcap control protocol."""
    path, status = tmp_path / "live.pcapng", tmp_path / "status"
    initialized, text = b"T\0\0\x02\0\0", "按下".encode()
    (tmp_path / "controls").write_bytes(initialized + b"T\0\0" + bytes([len(text) + 2]) + b"\0\x01" + text)
    host = start(Path(os.environ["MCULINK_WINDOWS_PIPE_HOST"]), tmp_path, stdin=subprocess.PIPE,
                 stdout=subprocess.PIPE)
    assert host.stdout.readline() == "listening\n"
    recording = begin(start, path, wine.program, "--capture", "--extcap-interface", "mculink", "--port", "COM8",
                      "--fifo", r"\\.\pipe\capture", "--extcap-control-in", r"\\.\pipe\controls",
                      "--extcap-control-out", r"\\.\pipe\status")
    assert "mculink/1 marker: 按下" in [packet.comment for packet in recording.wait_for_mark("marker").packets]
    wait_for(lambda: b"9600" in status.read_bytes(), recording.process)
    # A reader that leaves ends the capture, though the line is silent.
    host.stdin.close()
    assert recording.end() == (0, "")


def test_tshark_captures_two_ports(wine, start, ports, tmp_path):
    path = tmp_path / "live.pcapng"
    recording = begin(start, path, wine.tshark, "-i", "mculink", "-o", "extcap.mculink.port:COM8", "-o",
                      "extcap.mculink.port2:COM12", "-c", "2", "-w", path, "-P", stdout=subprocess.PIPE)
    recording.wait(lambda capture: len(capture.interfaces) == 2)
    ports[0].receive(HEARTBEAT)
    recording.wait_for_bytes(HEARTBEAT)
    ports[1].receive(HEARTBEAT_REPLY)
    shown = recording.process.communicate(timeout=TIMEOUT)[0]
    assert [packet.data for packet in recording.so_far().packets] == [HEARTBEAT, HEARTBEAT_REPLY]
    assert shown.count("Heartbeat") == 2
