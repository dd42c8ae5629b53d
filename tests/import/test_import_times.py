"""A log's times are kept across midnight, locales and jumps, and two files are merged by them."""

from datetime import datetime, timezone

import pytest

from support.importing import PING, PONG

GAP = {"time-gap"}


def log(*stamps, frame=PING):
    return "".join(f"{stamp} {frame.hex(' ')}\n" for stamp in stamps)


def dates(imported):
    return [datetime.fromtimestamp(time // 1000 / 1e6, timezone.utc).replace(tzinfo=None).isoformat(" ")
            for time in imported.each("time_ns")]


@pytest.mark.parametrize("stamp", ["3/9/2024 2:05:07 PM", "3/9/24 2:05:07\u202fPM", "09/03/2024 14:05:07",
                                   "09.03.2024 14:05:07", "9-3-2024 14:05:07", "2024/3/9 14:05:07",
                                   "2024-03-09 오후 2:05:07", "2024/3/9 下午 02:05:07", "9.3.2024 14.05.07",
                                   "2024. 03. 09. 14:05:07", "2024-03-09 2:05:07 p. m.", "9. 3. 2024 14:05:07"])
def test_the_date_follows_the_locale(load, stamp):
    assert dates(load(f"//S {stamp} WiFi sent:\n{PING.hex()}")) == ["2024-03-09 14:05:07"]


@pytest.mark.parametrize("stamp, date", [
    ("[14:05:07.25]", "2000-01-01 14:05:07.250000"), ("14:05:07:250", "2000-01-01 14:05:07.250000"),
    ("14:05:07.250 ->", "2000-01-01 14:05:07.250000"), ("Mar  9 14:05:07 fan app:", "2000-01-01 14:05:07"),
    ("2024-03-09 14:05:07,250 DEBUG", "2024-03-09 14:05:07.250000"), ("12:05:07 AM", "2000-01-01 00:05:07"),
    ("2024-03-09T14:05:07-05:00", "2024-03-09 19:05:07"), ("1709993107,", "2024-03-09 14:05:07"),
    ("1709993107250", "2024-03-09 14:05:07.250000"), ('"3/9/2024 2:05:07 PM",', "2024-03-09 14:05:07"),
    ("[   12.500]", "2000-01-01 00:00:12.500000"), ("I (12500) link:", "2000-01-01 00:00:12.500000")])
def test_stamps(load, stamp, date):
    imported = load(log(stamp))
    assert (imported.data, dates(imported)) == ([PING], [date])


@pytest.mark.parametrize("line", ["RX 14:05:07 {}", "COM3 [14:05:07.000] {}", "{} [14:05:07.000]", "[14:05:07]\n{}",
                                  "2030-01-01 20:00:00 saved\n14:05:07 {}"])
def test_a_stamp_elsewhere_than_at_the_start(load, line):
    imported = load(line.format(PING.hex(" ")))
    assert (imported.data, dates(imported)) == ([PING], ["2000-01-01 14:05:07"])


def test_a_time_without_a_zone_is_local(load):
    assert dates(load(log("2024-03-09 14:05:07"), zone="CST-8")) == ["2024-03-09 06:05:07"]


@pytest.mark.parametrize("stamps", [("23:59:59", "00:00:01"), ("09/03/2024 23:59:59", "10/03/2024 00:00:01"),
                                    ("03/09/2024 23:59:59", "03/10/2024 00:00:01"),
                                    ("12/3/2024 11:59:59 PM", "13/3/2024 12:00:01 AM"),
                                    ("12/31/2024 11:59:59 PM", "1/1/2025 12:00:01 AM")])
def test_midnight(load, stamps):
    imported = load(log(*stamps))
    assert (imported.seconds, imported.marks) == ([0, 2], [set(), set()])


def test_several_days_without_dates(load):
    assert load(log(*(f"{hour % 24:02}:30:00" for hour in range(60)))).seconds == list(range(0, 60 * 3600, 3600))


def test_a_restart_is_no_midnight(load):
    imported = load(log("14:05:00", "00:00:01", "00:00:04", "14:05:20", "14:05:21"))
    assert imported.seconds == [0, 0, 3, 20, 21]
    assert imported.marks == [set(), GAP, set(), GAP, set()]


def test_clocks_that_leap_by_centuries_overflow_nothing(load):
    imported = load(log(*(f"{year}-01-01 00:00:00" for year in (2199, 1971, 2198))))
    first, second, third = imported.each("time_ns")
    assert first == second < third and imported.marks == [set(), GAP, GAP]


def test_a_clock_that_is_set_after_boot(load):
    assert load(log("00:00:04", "14:05:20", "14:05:21")).marks == [set(), GAP, set()]


def test_a_step_back_of_a_moment_is_no_jump(load):
    imported = load(log("00:00:00.100", "23:59:59.900", "00:00:01.100"))
    assert (imported.seconds, imported.marks) == ([0, 0, 1], [set()] * 3)


def test_a_frame_has_the_time_of_its_last_byte(load):
    assert load(log("12:00:00.000") + log("12:00:01.000", frame=PONG[:4]) + log("12:00:01.500", frame=PONG[4:])
                ).seconds == [0, 1.5]


def test_lines_without_a_time_are_marked_among_lines_with_one(load):
    imported = load("".join(f'{stamp}TYA: Send "{PING.hex()}"\n' for stamp in ("12:00:00.000 ", "", "12:00:02.000 ")))
    assert (imported.timing, imported.seconds) == ([set(), {"untimed"}, set()], [0, 0, 2])


@pytest.mark.parametrize("pings, pongs", [
    (("12:00:00", "12:00:04"), ("12:00:02", "12:00:06")), (("23:59:59", "00:00:03"), ("00:00:01", "00:00:05")),
    (("23:59:59", "00:00:03"), ("2024-03-09 00:00:01", "2024-03-09 00:00:05"))])
@pytest.mark.parametrize("order", [1, -1])
def test_two_files_are_merged_by_time(load, pings, pongs, order):
    imported = load(*[log(*pings), log(*pongs, frame=PONG)][::order])
    assert (imported.data, imported.seconds) == ([PING, PONG] * 2, [0, 2, 4, 6])
    assert (imported.wires, imported.senders) == (["log", "log2"][::order] * 2, [None] * 4)


def test_a_restart_late_in_the_evening_is_no_midnight(load):
    imported = load(log("23:10:00", "00:00:00", "00:00:04", "23:10:20"))
    assert (imported.seconds, imported.marks) == ([0, 0, 4, 20], [set(), GAP, set(), GAP])


@pytest.mark.parametrize("heading, wires", [("{0}:", ["log", "log"]), ("[{0}] {1}", ["TX", "RX"]),
                                            ("{0} {1}", ["TX", "RX"])])
def test_a_time_on_the_line_before_the_bytes(load, heading, wires):
    imported = load("".join(f"{heading.format(time, wire)}\n{frame.hex(' ')}\n"
                            for time, wire, frame in [("12:00:00.000", "TX", PING), ("12:00:01.500", "RX", PONG)]))
    assert (imported.data, imported.seconds, imported.wires) == ([PING, PONG], [0, 1.5], wires)
