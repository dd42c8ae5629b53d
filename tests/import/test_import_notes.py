"""The user's notes become markers, and logs without checksums keep all their frames."""

import pytest

from support.importing import PING, PONG, REPORT, from_mcu

BARE = {"break", "cut", "no-checksum"}


@pytest.mark.parametrize("note, marker", [
    ("Pressed child lock", "Pressed child lock"), ("# eco mode:", "eco mode"), ("--- 按下按键 ---", "按下按键"),
    ("// fan on\n\nspeed 2", "fan on; speed 2"), ("[fan on]", "[fan on]"),
    ("Set to 22 at 14:05:00", "Set to 22 at 14:05:00"),
    ("-----", None), ("```text", None), ("MCU sends:", None), ("12:00:01 connected", None), ("[W] retry", None),
    ("Info:MAIN:Time 12", None), ('{"uptime":12}', None), ("ets\x02l\x01", None), ("time\tport\tbytes", None)])
def test_a_line_of_words_marks_the_next_frame(load, note, marker):
    assert load(f"{PING.hex(' ')}\n{note}\n{REPORT.hex(' ')}\n{PONG.hex(' ')}\n").markers == [None, marker, None]


@pytest.mark.parametrize("line, marker", [("{} // eco", "eco"), ("{}  <- lock on", "lock on"), ("RX: {} # eco", "eco"),
                                          ("{} (15)", None), ("It said {} and stopped.", None)])
def test_words_after_hex_mark_that_frame(load, line, marker):
    assert load(f"{PING.hex(' ')}\n{line.format(REPORT.hex(' '))}\n{PONG.hex(' ')}").markers == [None, marker, None]


def test_a_note_skips_noise_and_a_frame_that_began_before_it(load):
    imported = load(f"{REPORT[:8].hex()}\npressed\n{REPORT[8:].hex()}00f8{PONG.hex()}")
    assert (imported.data, imported.markers) == ([REPORT, b"\0\xf8", PONG], [None, None, "pressed"])


def test_of_a_long_text_the_end_is_kept(load):
    marker, = load("".join(f"step {number}\n" for number in range(999)) + PONG.hex()).markers
    assert marker.endswith("; step 997; step 998") and marker.startswith("step 9") and len(marker) <= 240
    assert load("x" + "ü" * 300 + "\n" + PONG.hex()).markers == ["x" + "ü" * 119]


@pytest.mark.parametrize("lines", ["{0}\nSerialSend5 {0}\n", "SerialSend5 {0}\n{0}\n"])
def test_a_noted_frame_and_the_command_that_sends_it_are_one(load, lines):
    imported = load(("beat\n" + lines.format(PING.hex(" "))) * 2)
    assert (imported.data, imported.markers, imported.observers) == ([PING] * 2, ["beat"] * 2, [set()] * 2)


@pytest.mark.parametrize("line", ["got;{}", "to serial: {}, sum 0xff", "level:8.50/8.50;{}", "level:21.50/21.50;{}",
                                  "level: 21 {}", "mode:1e;{}", "RX 12: {}", '{{"problem":"not understood: {}"}}'])
@pytest.mark.parametrize("count", [1, 5])
def test_a_log_without_checksums(load, line, count):
    frames = [PING[:-1], REPORT[:-1]] * count
    imported = load("".join(f"info: {line.format(frame.hex(' '))}\n" for frame in frames))
    assert (imported.data, imported.marks) == (frames, [BARE] * len(frames))
    assert f" {len(frames)} frames, 0 damaged, 0 noise" in imported.message


def test_a_log_may_point_into_a_frame(load):
    log = f"got: {PONG[:-1].hex(' ')}\n" + f"item; {REPORT[:6].hex(' ')} >{REPORT[6:-1].hex(' ')} (14)\n" * 2
    assert load(log).data == [PONG[:-1], REPORT[:-1], REPORT[:-1]]


@pytest.mark.parametrize("short, whole, is_habit", [(3, 1, False), (4, 8, True), (4, 10, False)])
def test_one_wire_may_lack_its_checksums(load, short, whole, is_habit):
    imported = load(f"RX: {REPORT[:-1].hex()}\n" * short + f"TX: {PING.hex()}\n" * whole)
    assert imported.marks[:short] == [BARE if is_habit else {"break", "cut"}] * short


def test_a_firmware_that_prints_checksums_has_cut_a_frame_that_lacks_one(load):
    frame = from_mcu(7, "01 00 004b" + "11" * 75)
    assert load(f"Info:TuyaMCU:Received: {frame[:85].hex(' ')}\n").marks == [{"break", "cut"}]
