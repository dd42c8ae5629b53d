"""Imported logs as Wireshark shows them, and the interface mculink-log."""

import shutil
import subprocess
import time
from pathlib import Path

from harness import pcapng
from support.importing import CONVERSATION, LOGS, PING, PONG, REPORT, TIMEOUT, tuya
from support.live import wait_for

SAMPLE = Path(__file__).resolve().parents[2] / "samples" / "dehumidifier.log"


def dissect(shark, load, log, *fields):
    capture = load.run(load.file(log), "-w", "-").stdout
    words = [word for field in fields for word in ("-e", field)]
    return [line.split("\t") for line in shark.tshark(capture, "-2", "-T", "fields", *words).splitlines()]


def test_a_checksum_that_was_not_printed_is_unverified(shark, load):
    assert dissect(shark, load, LOGS / "esphome-tuya.log", "mculink.sender", "mculink.checksum.status") == [
        [packet.sender, "2"] for packet in CONVERSATION]
    assert dissect(shark, load, LOGS / "esphome-both.log", "mculink.checksum.status") == [["1"]] * len(CONVERSATION)


def test_the_dissector_joins_nothing_to_a_cut_line(shark, load):
    log = "".join(f"Info:TuyaMCU:Received: {frame.hex(' ')}\n" for frame in (REPORT[:9], PONG, REPORT))
    cut, *rest = dissect(shark, load, log, "mculink.cmd", "mculink.checksum.status", "_ws.col.Info")
    assert "cut" in cut[2].lower()
    assert [(int(command, 0), status) for command, status, _ in rest] == [(0, "1"), (7, "1")]


def test_a_log_that_leaves_out_every_checksum_is_decoded(shark, load):
    log = "".join(f"MCU: {frame[:-1].hex(' ')}\n" for frame in (PONG, REPORT, REPORT))
    assert dissect(shark, load, log, "mculink.dp2", "mculink.checksum.status", "mculink.expert.cut") == [
        ["", "2", "1"], ["210", "2", "1"], ["210", "2", "1"]]
    assert dissect(shark, load, f"MCU: {REPORT[:-1].hex()}", "mculink.dp2") == [["210"]]


def test_a_frame_that_lost_a_byte_among_whole_ones_gives_no_value(shark, load):
    short = REPORT[:11] + REPORT[12:]
    log = "".join(f"MCU: {frame.hex(' ')}\n" for frame in (short, REPORT, short))
    assert dissect(shark, load, log, "mculink.dp2", "mculink.expert.cut") == [["", "1"], ["210", ""], ["", "1"]]


def test_the_whole_datapoints_of_a_cut_frame_are_decoded(shark, load):
    log = tuya("01:01:00:01:01:02:02:00:04:00:00:00:D7:03:02:00") + tuya("04:03:00:14" + ":41" * 12)
    assert dissect(shark, load, log, "mculink.dp.id", "mculink.dp2", "mculink.undecoded", "mculink.expert.cut",
                   "mculink.expert.bad_length") == [["1,2", "215", "030200", "1", ""],
                                                    ["", "", "04030014" + "41" * 12, "1", ""]]


def test_a_checksum_warning_is_a_bad_checksum(shark, load):
    log = tuya("01", command=0) + "[12:00:01][W][tuya:118]: Tuya Received invalid message checksum 3A!=21\n"
    assert dissect(shark, load, log, "mculink.expert.bad_checksum") == [[""], ["1"]]


def test_a_note_is_a_marker(shark, load):
    assert dissect(shark, load, f"pressed child lock\n{REPORT.hex()}\n{PONG.hex()}", "mculink.marker") == [
        ["pressed child lock"], [""]]


def settings(**values):
    return [word for name, value in values.items() for word in ("-o", f"extcap.mculink_log.{name}:{value}")]


def capture(shark, *words, **values):
    return shark.run("tshark", "-i", "mculink-log", *settings(**values), *words)


def test_the_dialog_has_file_choosers_and_switches(shark):
    config = shark.run(shark.program, "--extcap-interface", "mculink-log", "--extcap-config").stdout
    arguments = {line.split("{call=--")[1].split("}")[0]: line for line in config.splitlines() if "{call=" in line}
    assert list(arguments) == ["file", "file2", "follow", "replay", "dialect", "channels", "baud"]
    assert all("{type=fileselect}" in arguments[name] for name in ("file", "file2"))
    assert [name for name, line in arguments.items() if "{required=true}" in line] == ["file"]


def test_the_sample_opens_without_a_complaint(shark, scratch):
    result = capture(shark, "-T", "fields", "-e", "mculink.dialect", "-e", "mculink.sender", "-e", "_ws.expert.message",
                     file=shutil.copy(SAMPLE, scratch))
    senders = ["module" if ">>>" in line else "mcu" for line in SAMPLE.read_text().splitlines() if " 55:AA" in line]
    assert result.stdout.splitlines() == [f"tuya_wifi\t{sender}\t" for sender in senders]
    assert result.returncode == 0 and "extcap" not in result.stderr


def test_two_files(shark):
    result = capture(shark, "-T", "fields", "-e", "frame.interface_name",
                     file=shark.readable(PING, "a.bin"), file2=shark.readable(PONG, "b.bin"))
    assert result.stdout.split() == ["a.bin", "b.bin"]


def test_a_file_without_frames_is_one_error(shark):
    result = capture(shark, file=shark.readable(b"Nothing here.\n", "note.txt"))
    assert "note.txt is text without hex" in result.stderr and result.stderr.count("tshark: ") == 1


def test_following_until_stopped(shark, scratch):
    log, output = scratch / "log", scratch / "out"
    log.write_text("booting\n")
    with shark.start(shark.program, "--extcap-interface", "mculink-log", "--capture", "--fifo", output, "--file", log,
                     "--follow", stderr=subprocess.PIPE) as process:
        try:
            for count in 1, 2:
                with log.open("a") as file:
                    file.write(f'TYA: Send "{PING.hex()}"\n')
                wait_for(lambda: output.exists() and
                         len(pcapng.read(output.read_bytes(), growing=True).packets) == count, process)
        finally:
            process.terminate()
        assert (process.wait(TIMEOUT), process.stderr.read()) == (0, b"")
    assert [packet.data for packet in pcapng.read(output.read_bytes()).packets] == [PING] * 2


def test_a_stop_before_the_first_frame_gives_an_empty_capture(shark):
    with shark.start(shark.program, "--extcap-interface", "mculink-log", "--capture", "--fifo", "-", "--follow",
                     "--file", shark.readable(b"", "log"), stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        header = process.stdout.read(8)
        process.terminate()
        written = pcapng.read(header + process.stdout.read())
        assert (process.wait(TIMEOUT), process.stderr.read()) == (0, b"")
    assert (len(written.interfaces), written.packets) == (1, [])


def test_a_replay_takes_the_logs_time_but_skips_a_jump_of_its_clock(shark):
    log = "".join(f"{stamp} {PING.hex()}\n" for stamp in ("00:00:01.000", "00:00:02.500", "14:00:00.000"))
    start = time.monotonic()
    result = shark.run(shark.program, "--extcap-interface", "mculink-log", "--capture", "--fifo", "-", "--replay",
                       "--file", shark.readable(log.encode(), "log"), encoding=None)
    assert time.monotonic() - start >= 1.5
    assert (result.returncode, result.stderr, len(pcapng.read(result.stdout).packets)) == (0, b"", 3)
