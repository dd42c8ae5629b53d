"""Layouts of the user's own: what they read, what does not fit, and where a wrong one is wrong."""

import re

import pytest

from conftest import PROJECT
from support.cases import assert_fields, experts
from support.definitions import packets, row, said, summary

TYPES = {"raw": 0, "value": 2, "string": 3}


def report(data, kind="raw"):
    data = data.encode() if kind == "string" else bytes.fromhex(data)
    return f"mcu 07 01 {TYPES[kind]:02x} {len(data):04x} {data.hex()}\n"


def read(shark, layout, data, kind="raw", column=""):
    tree, = shark.trees(packets(report(data, kind)), *row(1, "x", "", "", "", layout, column))
    return tree


def parts_of(tree):
    return {name.split(".")[-1]: [float(text) for text in texts] for name, texts in tree.items()
            if name and name.startswith("mculink.val.x.")}


@pytest.mark.parametrize("layout, data, parts", [
    ("kind:u8 skip:1 limit:i16le*0.5[A]", "07 aa f6ff", {"kind": [7], "limit": [-5]}),
    ("a:u24 b:i24 c:u32le d:i32", "010000 ffffff 01000080 80000000",
     {"a": [65536], "b": [-1], "c": [2147483649], "d": [-2147483648]}),
    ("t:u8*0.5-40[C] u:u8+1.5", "7b 01", {"t": [21.5], "u": [2.5]}),
    ("on:u1 skip:u3 mode:i4 level:u12 skip:u4", "8f abc0", {"on": [1], "mode": [-1], "level": [0xabc]}),
    ("n:u8 repeat(v:u8)", "02 0a0b", {"n": [2], "v": [10, 11]}),
    ("n:u8 repeat(v:u8)", "00", {"n": [0]}),
    ("repeat 2(day:u8 repeat 2(v:u8)) v:u16", "01 0a0b 02 0c0d 0100", {"day": [1, 2], "v": [10, 11, 12, 13, 256]}),
    ("=01 a:u8 | =02 b:u8", "02 05", {"b": [5]}),
    ("a:u8 skip:rest", "01 0203", {"a": [1]}),
    (" A:U8\u00a0repeat:u8 ", "01 02", {"a": [1], "repeat": [2]}),
])
def test_parts(shark, layout, data, parts):
    tree = read(shark, layout, data)

    assert parts_of(tree) == parts and not experts(tree)


@pytest.mark.parametrize("layout, column, kind, data", [
    ("hex a:u4 b:u8", "", "string", "10F"), ("a:u4 b:u8", "string", "string", "10f"),
    ("base64 a:u8 b:u8", "", "string", "AQ8="), ("a:u16 b:u16", "value", "value", "0001000f"),
])
def test_text_and_numbers_can_be_packed_too(shark, layout, column, kind, data):
    assert parts_of(read(shark, layout, data, kind, column)) == {"a": [1], "b": [15]}


@pytest.mark.parametrize("layout, data, parts, rest, cause", [
    ("a:u8 b:u16", "0102", {"a": [1]}, "02", "needs a longer value"),
    ("a:u8", "0102", {"a": [1]}, "02", "ends before the value does"),
    ("repeat(a:u16)", "000102", {"a": [1]}, "02", "needs a longer value"),
    ("=02 a:u8", "0102", {}, "0102", "another constant"),
])
def test_misfit_shows_what_it_can_and_loses_nothing(shark, layout, data, parts, rest, cause):
    tree = read(shark, layout, data)

    assert parts_of(tree) == parts and summary(tree) == f"x(1) = {data}"
    assert_fields(tree, {"undecoded": bytes.fromhex(rest)})
    assert experts(tree) == {"schema_mismatch"} and cause in tree["_ws.expert.message"][0]


def test_endless_repeat_is_cut_short(shark):
    tree = read(shark, "repeat 65535(repeat 65535(repeat(a:u8)))", "")

    assert "more than 4,096 pieces" in tree["_ws.expert.message"][0]


@pytest.mark.parametrize("layout, place, cause", [
    ("hour:u8 minute:x8", 'character 16, "x8"', "a type is"), ("a:u33", 'character 3, "u33"', "1 to 32 bits"),
    ("hour u8", 'character 1, "hour u8"', "a colon"), ("a:u8*0,5", 'character 5, "*0,5"', "decimal point"),
    ("a:u8[°C] b:u8[V", 'character 14, "[V"', "lacks its ]"), ("repeat(a:u8", 'character 7, "(a:u8"', "not closed"),
    ("a:u8)", 'character 5, ")"', "never opened"), ("repeat 0(a:u8)", "character 8", "count from 1"),
    ("a:u12le", "character 3", "whole bytes"), ("a:u8 |", "its end, character 7", "a part is"),
    ("repeat(" * 5 + "a:u8" + ")" * 5, "character 35", "4 deep"), ("color", "character 1", "phase"),
])
def test_wrong_layout_is_refused_with_its_place(shark, layout, place, cause):
    result = shark.run("tshark", "-r", shark.readable(packets("module 00")), *row(1, "x", "", "", "", layout))

    assert result.returncode != 0 and place in result.stderr and cause in result.stderr


def test_change_marks_the_part(shark):
    script = report("0600 1600") + report("0700 1600") + report("0701 1600")

    assert said(shark, script, *row(1, "x", "", "", "", "repeat(hour:u8 skip:1)"))[1:] == [
        "x(1) = {{hour = 6 → 7}, {hour = 22}}", "x(1) = 07001600 → 07011600"]


# Each entry is 06:30 and 21 degrees.
@pytest.mark.parametrize("device, data, entries", [
    ("Beca", "1e062a" * 18, 18), ("Wi-Fi thermostat", "061e00d2" * 8, 8), ("MTS-700", "061e0015" * 28, 28),
    ("Maxcio", "04" + "018600d2" * 4, 4),
])
def test_schedules_of_the_manual(shark, device, data, entries):
    layout = re.search(rf"^\| {device}.*`(.*)` \|$", (PROJECT / "docs" / "layouts.md").read_text(), re.M)[1]
    time = {"minutes": 390} if device == "Maxcio" else {"hour": 6, "minute": 30}
    tree = read(shark, layout, data)

    assert not experts(tree)
    assert all(parts_of(tree)[name] == [number] * entries for name, number in (time | {"temp": 21}).items())
