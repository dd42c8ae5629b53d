"""What `mculink import` does to files, pipes and terminals, and what it says when it cannot import."""

import gzip
import pty
import random
import resource
import signal
import subprocess

import pytest

from harness import pcapng
from support.importing import CONVERSATION, LOGS, PING, PONG, REPORT, TIMEOUT
from support.live import wait_for

GOOD = LOGS / "tasmota.log"
FRAMES = [packet.data for packet in CONVERSATION]


def names(folder):
    return sorted(path.name for path in folder.iterdir())


@pytest.mark.parametrize("log, cause", [
    (b"", "is empty"),
    ("I added a face to the dead feed on 2024-03-09.\n", "text without hex"),
    ("没有数据\n".encode("gbk") * 9, "text without hex"),
    ("No frames here.\n".encode("utf-16"), "text without hex"),
    (bytes(random.Random(1).choices(b"\0\0\x80\xf8\xfe\xff\xff\x78\x06", k=5000)), "wrong baud rate"),
    ("00 f8 80 fe 00 78 00 e0 f8\n" * 5, "45 bytes in hex but no frame, which suggests a wrong baud rate"),
    (pcapng.write(CONVERSATION), "already a capture"),
    (bytes.fromhex("d4c3b2a1") + bytes(36) + PING, "already a capture"),
    (gzip.compress(GOOD.read_bytes(), mtime=0), "compressed"),
    (b"\x89PNG\r\n\x1a\n", "picture"),
    ("Time [s],Channel 0\n0.000000,1\n0.001000,0\n", "Async Serial"),
    (">>> 85,170,0,0,0,0,255\n", "in decimal"),
    (PING.decode(errors="replace"), "destroyed the bytes"),
    ("[12:00:00][C][tuya:041]: Tuya:\n", "VERBOSE"),
    ("12:00:00 TYA: Heartbeat\n", "weblog 4"),
], ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "")
def test_a_file_without_frames_says_what_it_holds_and_writes_nothing(load, log, cause):
    path, old = load.file(log), load.file("precious", "old")
    for output in "-", old, load.folder / "new":
        result = load.run(path, "-w", output, encoding="utf-8")
        assert (result.returncode, result.stdout) == (1, "")
        assert result.stderr.startswith(f"mculink: {path} ") and result.stderr.count("\n") == 1
        assert cause in result.stderr
    assert (names(load.folder), old.read_text()) == (["log", "old"], "precious")


def test_megabytes_without_a_frame_leave_no_output(load):
    assert load.run(load.file(b"\x80\xf8" * 3_000_000), "-w", load.folder / "new").returncode == 1
    assert names(load.folder) == ["log"]


def test_the_second_file_must_have_frames_too(load):
    imported = load.attempt(GOOD, "nothing to see")
    assert (imported.status, imported.data) == (1, [])
    assert "log2 is text without hex" in imported.message


@pytest.mark.parametrize("words, cause", [
    (["missing", "-w", "new"], "cannot read missing: No such file"),
    ([".", "-w", "new"], "cannot read .: Is a directory"),
    ([GOOD, "-w", "missing/new"], "cannot write missing/new: No such file"),
    ([GOOD, "-w", "."], "cannot write .: Is a directory"),
    (["-", "-", "-w", "new"], "given twice"),
    ([GOOD, "--dialect", "zigbee", "-w", "new"], "tuya_zigbee"),
])
def test_mistakes(load, words, cause):
    result = load.run(*words, cwd=load.folder, stdin=subprocess.DEVNULL, encoding="utf-8")
    assert result.returncode != 0 and cause in result.stderr
    assert names(load.folder) == []


def test_the_input_is_never_overwritten(load):
    path = load.file(GOOD.read_bytes())
    (load.folder / "soft").symlink_to(path)
    (load.folder / "hard").hardlink_to(path)
    with path.open("rb") as reading, path.open("ab") as appending:
        results = [load.run(path, "-w", load.folder / name) for name in ("log", "soft", "hard")]
        results += [load.run(GOOD, path, "-w", path), load.run("-", "-w", path, stdin=reading),
                    load.run(path, "-w", "-", stdout=appending)]
    assert [(result.returncode, b"overwrite the input" in result.stderr) for result in results] == [(2, True)] * 6
    assert path.read_bytes() == GOOD.read_bytes()


def test_an_output_is_replaced_through_its_link_and_keeps_its_permissions(load):
    old = load.file("old", "old")
    old.chmod(0o640)
    (load.folder / "link").symlink_to(old)
    assert load.run(GOOD, "-w", load.folder / "link").returncode == 0
    assert [packet.data for packet in pcapng.read(old.read_bytes()).packets] == FRAMES
    assert (names(load.folder), old.stat().st_mode & 0o777) == (["link", "old"], 0o640)


def test_a_full_disk_spares_the_old_output(load):
    old = load.file("precious", "old")
    result = load.run(GOOD, "-w", old, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (200, 200)))
    assert result.returncode == 1 and f"cannot write {old}: " in result.stderr.decode()
    assert (names(load.folder), old.read_text()) == (["old"], "precious")


def test_the_dialect_can_be_fixed(load):
    assert set(load(GOOD).each("dissector")) == {"mculink"}
    assert set(load(GOOD, options=["--dialect", "tuya_ble"]).each("dissector")) == {"mculink.tuya_ble"}


class Running:
    """An import that is fed while it runs."""

    def __init__(self, load, *words, **options):
        self.output = load.folder / "out"
        self.process = subprocess.Popen([load.program, "import", *words, "-w", self.output], stdin=subprocess.PIPE,
                                        **{"stderr": subprocess.PIPE} | options)

    def type(self, data):
        self.process.stdin.write(data.encode() if isinstance(data, str) else data)
        self.process.stdin.flush()

    def data(self):
        written = self.output.read_bytes() if self.output.exists() else b""
        return [packet.data for packet in pcapng.read(written, growing=True).packets]

    def expect(self, *frames):
        wait_for(lambda: self.data() == list(frames), self.process)

    def stop(self):
        self.process.send_signal(signal.SIGINT)
        return self.process.wait(TIMEOUT), self.process.stderr.read().decode()


@pytest.fixture
def start(load):
    started = []
    yield lambda *words, **options: started.append(Running(load, *words, **options)) or started[-1]
    for running in started:
        running.process.kill()
        running.process.communicate()


@pytest.mark.parametrize("show", [
    bytes, bytes.hex, lambda frame: frame.hex(" ") + "\n", lambda frame: f"\r\n[12:00:00.000]收←◆{frame.hex(' ')} ",
    lambda frame: f"[12:00:00][D][uart_debug:114]: <<< {frame.hex(':')}\n",
    lambda frame: f"[12:00:00][V][tuya]: Received Tuya: CMD=0x{frame[3]:02X} VERSION=3 DATA=[{frame[6:-1].hex('.')}]\n",
    lambda frame: "".join(f"uart-1: {byte:02X}\n" for byte in frame),
], ids=["raw", "endless-line", "hex", "sscom", "uart_debug", "tuya", "sigrok"])
def test_a_pipe_gives_each_frame_as_it_comes(start, show):
    running, frames = start("-"), [PONG, REPORT, PONG]
    for count, frame in enumerate(frames, 1):
        running.type(show(frame))
        running.expect(*frames[:count])
    status, message = running.stop()
    assert (status, running.data()) == (0, frames)
    assert message.endswith(": 3 frames, 0 damaged, 0 noise bytes\n")


def test_a_cut_line_holds_up_no_frame_in_a_pipe(start):
    running = start("-")
    running.type(f"55 aa 03 07 0f 00 01\n{PONG.hex(' ')}\n")
    running.expect(bytes.fromhex("55aa03070f0001"), PONG)
    running.type(f"RX: 55 aa 03 07 0f 00 02\nTX: {PING.hex(' ')}\n")
    running.expect(bytes.fromhex("55aa03070f0001"), PONG, PING)


@pytest.mark.parametrize("name", ["esphome-both.log", "xxd.log", "saleae-table.csv", "forum-post.log"])
def test_a_pipe_may_be_read_a_byte_at_a_time(load, name):
    data = (LOGS / name).read_text().encode("utf-16")
    with subprocess.Popen([load.program, "import", "-", "-w", load.folder / "out"], stdin=subprocess.PIPE,
                          bufsize=0) as process:
        for at in range(len(data)):
            process.stdin.write(data[at:at + 1])
    packets = pcapng.read((load.folder / "out").read_bytes()).packets
    assert [packet.data for packet in packets] == load(LOGS / name).data


def test_following_two_files_through_silence_and_rotation(load, start):
    first, second = load.file(""), load.file("", "log2")
    running = start(first, second, "--follow")
    with first.open("a") as file:
        file.write(f"{REPORT.hex()}\n")
    running.expect(REPORT)
    second.write_bytes(PING)
    running.expect(REPORT, PING)
    first.write_text(f"{PONG.hex()}\n")
    running.expect(REPORT, PING, PONG)
    load.file(f"{REPORT.hex()}\n", "new").rename(first)
    running.expect(REPORT, PING, PONG, REPORT)
    assert running.stop()[0] == 0


def test_a_stop_before_the_first_frame_leaves_no_output(load, start):
    running = start("-")
    running.type("booting\n")
    wait_for(lambda: names(load.folder), running.process)
    assert running.stop()[0] == 1
    assert names(load.folder) == []


def test_a_long_import_shows_progress_on_a_terminal(start):
    screen, terminal = pty.openpty()
    with open(screen, "rb", buffering=0) as shown, open(terminal, "wb") as stderr:
        running = start("-", stderr=stderr)
        running.type(PING)
        text = b""
        while b"MB read, 1 frame" not in text:
            text += shown.read(100)
        running.process.terminate()
        while not text.endswith(b"\n"):
            text += shown.read(100)
    assert text.endswith(b"\r\033[Kmculink: raw bytes: 1 frame, 0 damaged, 0 noise bytes\r\n")
