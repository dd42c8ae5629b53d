"""mculink.exe imports as the Linux program does, and copes with Windows' files and pipes."""

import shutil
import signal
import subprocess
from pathlib import Path

import pytest

from harness import pcapng
from support import logic
from support.importing import LOGS
from support.live import HEARTBEAT, HEARTBEAT_REPLY, Recording, refusal

SAMPLES = Path(__file__).resolve().parents[2] / "samples"
ALL_LOGS = sorted([*LOGS.glob("[!.]*"), *SAMPLES.glob("*.log")])


def assert_imports_as_on_linux(wine, load, log):
    linux = load.run(log, "-w", "-")
    windows = wine.mculink("import", log, "-w", "-", encoding=None)
    assert pcapng.read(linux.stdout).packets
    assert (windows.returncode, windows.stdout) == (0, linux.stdout)
    assert windows.stderr.splitlines() == linux.stderr.splitlines()


@pytest.mark.parametrize("log", ALL_LOGS, ids=lambda log: log.name)
def test_a_log_gives_the_same_bytes(wine, load, log):
    assert_imports_as_on_linux(wine, load, log)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "gbk"])
def test_encodings(wine, load, encoding):
    """Windows converts them with its own tables."""
    text = (LOGS / "xcom.log").read_text("gbk")
    assert_imports_as_on_linux(wine, load, load.file(text.encode(encoding)))


def test_a_sigrok_session_with_a_chinese_name(wine, load):
    wires = [logic.burst(HEARTBEAT, 0.05), logic.burst(HEARTBEAT_REPLY, 0.1)]
    assert_imports_as_on_linux(wine, load, load.file(logic.session(wires), "逻辑分析仪.sr"))


def test_an_output_with_a_chinese_name_is_replaced(wine, load, tmp_path):
    log, output = Path(shutil.copy(LOGS / "sscom.log", tmp_path / "串口 日志.log")), tmp_path / "抓包.pcapng"
    output.write_bytes(b"older")
    assert wine.mculink("import", log.name, "-w", output.name, cwd=tmp_path).returncode == 0
    assert output.read_bytes() == load.run(log, "-w", "-").stdout
    assert set(tmp_path.iterdir()) == {log, output}


def test_standard_input_is_binary(wine):
    data = HEARTBEAT + b"\r\n\x1a\n" + HEARTBEAT
    result = wine.mculink("import", "-", "-w", "-", input=data, encoding=None)
    assert pcapng.read(result.stdout).joined(0) == data


def test_nul_takes_a_capture(wine):
    assert wine.mculink("import", LOGS / "sscom.log", "-w", "NUL").returncode == 0


def test_the_input_is_not_overwritten(wine, tmp_path):
    log = Path(shutil.copy(LOGS / "sscom.log", tmp_path))
    assert wine.mculink("import", log, "-w", "SSCOM.LOG", cwd=tmp_path).returncode != 0
    assert log.read_bytes() == (LOGS / "sscom.log").read_bytes()


@pytest.mark.parametrize("name, cause", [("没有.log", "No such file"), (".", "Is a directory")])
def test_a_bad_input_is_named(wine, name, cause):
    assert f"cannot read {name}: {cause}" in refusal(wine.mculink("import", name, "-w", "NUL"))


def test_a_followed_log_is_visible_and_may_be_rotated(wine, start, tmp_path):
    log, output = tmp_path / "growing.log", tmp_path / "out.pcapng"
    lines = f"{HEARTBEAT.hex(' ')}\n" * 3
    log.write_text(lines)
    recording = Recording(start(wine.program, "import", log, "--follow", "-w", output), output)
    recording.wait_for_bytes(HEARTBEAT * 3)
    assert wine.run("cmd", "/c", "ren", log, "old.log").returncode == 0
    log.write_text(lines * 2)
    recording.wait_for_bytes(HEARTBEAT * 9)
    recording.process.send_signal(signal.SIGINT)
    assert recording.end()[0] == 0
    assert pcapng.read(output.read_bytes()).joined(0) == HEARTBEAT * 9


def test_a_windows_pipe_is_read_to_its_end(wine, tmp_path):
    shutil.copy(LOGS / "sscom.log", tmp_path)
    shutil.copy(wine.program, tmp_path)
    direct = wine.mculink("import", "sscom.log", "-w", "-", cwd=tmp_path, encoding=None, check=True)
    wine.run("cmd", "/c", "type sscom.log | mculink import - -w piped.pcapng", cwd=tmp_path, check=True,
             capture_output=False, stderr=subprocess.DEVNULL)
    piped = pcapng.read((tmp_path / "piped.pcapng").read_bytes())
    assert [p.data for p in piped.packets] == [p.data for p in pcapng.read(direct.stdout).packets]
