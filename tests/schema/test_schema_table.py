"""The user's own table of datapoints, and the packed layouts that it can pick."""

import pytest

from conftest import PROJECT
from support.cases import assert_fields, experts
from support.definitions import KETTLE, PRODUCT, handshake, packets, row, said, save, summary, using, value

# As release 1.0 stores it. Never change this: add a table for each release that stores more.
STORED_BY_1_0 = PROJECT / "tests" / "formats" / "version1_datapoints"


def test_stored_table_opens(shark, scratch):
    save(scratch / "mculink_datapoints", STORED_BY_1_0.read_bytes())
    script = (handshake() + "mcu 07" + value(2, 63) + "04 04 0001 06  0d 05 0001 02 "
              "06 00 0008 08fc0005dc000159  18 03 000c '007803e801f4'")
    fields = [f"-emculink.val.{name}" for name in ("set_point", "mode", "faults", "phase_a.power", "light.hue")]
    result = shark.run("tshark", "-r", shark.readable(packets(script)), "-Y", "mculink.val.mode", "-T", "fields",
                       *fields, "-e", "mculink.dp.label", env={"WIRESHARK_CONFIG_DIR": str(scratch)})

    assert (result.stdout.split(), result.stderr) == (["21.5", "boost", "2", "345", "120", "boost,wet"], "")


def test_row_without_a_type_names_any(shark):
    options = [*row(1, "any"), *row(2, "timer", "min", "", "0=off")]
    script = "mcu 07 01 01 0001 01  01 03 0002 'hi'" + value(1, 7) + value(2, 0) + value(2, 30) + value(9, 1)
    tree, = shark.trees(packets(script), *options)

    assert summary(tree) == ('any(1) = on, any(1) = "hi", any(1) = 7, timer(2) = off (0), '
                             'timer(2) = off (0) → 30 min, 9 = 1')
    assert_fields(tree, {"val.any": [1.0, 7.0]})
    assert experts(tree) <= {"type_change"}


def test_table_wins_and_blank_cells_keep_what_the_file_says(shark):
    options = [*using(shark, KETTLE), *row(2, "warm"), *row(3, "", "ml", "10"), *row(9, "extra"),
               *row(4, "cups", "", "", "", "", "value")]
    tree, = shark.trees(packets("mcu 07" + value(2, 805) + value(3, 50) + value(4, 6) + value(9, 1)), *options)

    assert summary(tree) == "warm(2) = 80.5 ℃, water(3) = 500 ml, cups(4) = 6, extra(9) = 1"
    assert_fields(tree, {"val.warm": 80.5, "val.water": 500.0, "val.keep_warm": []})
    assert not experts(tree)


def test_labels_join_those_of_the_file(shark):
    script = "\n".join(f"mcu 07 04 04 0001 {number:02x}" for number in (0, 1, 5))
    options = [*using(shark, KETTLE), *row(4, "", "", "", "1=oolong, 5=away")]

    assert shark.column(packets(script), "mculink.val.tea", *options) == ["green", "oolong", "away"]


def test_text_under_a_row_without_a_type_asks_for_one(shark):
    capture = packets("mcu 07 01 03 0002 'hi'")

    assert_fields(shark.trees(capture, *row(1, "label"))[0],
                  {"dp.note": "To fill mculink.val.label, set the datapoint table's Type column to string"})
    assert_fields(shark.trees(capture, *row(1, "label", "", "", "", "", "string"))[0],
                  {"val.label": "hi", "dp.note": []})


def test_name_takes_the_type_of_the_file_under_it(shark):
    options = [*row(4, "brew"), *using(shark, KETTLE)]

    assert shark.column(packets("mcu 07 04 04 0001 01"), "mculink.val.brew", *options) == ["black"]


def test_row_for_one_product_outranks_a_row_for_all(shark):
    options = [*row(2, "mine", "", "", "", "", "", "", PRODUCT), *row(2, "theirs")]
    script = f"{handshake()}mcu 07{value(2, 1)}\n{handshake('fan0000000000001')}mcu 07{value(2, 1)}"

    assert said(shark, script, *options)[2::3] == ["mine(2) = 1", "theirs(2) = 1"]


@pytest.mark.parametrize("cells, cause", [
    (["65536", "a"], "The id must be"), (["", "a"], "The id must be"), ([1, "a", "", "0,1"], "with a decimal point"),
    ([1, "a", "", "0"], "other than 0"), ([1, "a", "", "", "x=y"], "must be whole"),
    ([1, "a", "", "", "", "phase", "bool"], "needs another type"), ([1, "a", "", "", "", "", "", "x"], "The offset"),
])
def test_bad_row_is_refused_with_its_cause(shark, cells, cause):
    result = shark.run("tshark", "-r", shark.readable(packets("module 00")), *row(*cells))

    assert result.returncode != 0 and cause in result.stderr


BASIC = {"voltage": 230.0, "current": 1.5, "power": 345.0}
FULL = BASIC | {"reactive_power": 16.0, "apparent_power": 346.0, "power_factor": 0.99}
PHASES = [
    ("08fc 0005dc 000159", BASIC),
    ("08fc 0005dc 000159 aaaa", BASIC),
    ("08fc 0005dc 000159 aaaaaa 03de 01f4", BASIC | {"power_factor": 0.99, "frequency_raw": 500.0}),
    ("010f 08fc 0005dc 000159 000010 00015a 63", FULL),
    ("020f 08fc 0005dc 000159 000010 00015a 63 05", FULL | {"current": -1.5, "reactive_power": -16.0}),
    ("020f 08fc 0005dc 000159 000010 00015a 63 0a", FULL | {"power": -345.0, "power_factor": -0.99}),
    ("030f 08fc 0005dc 000159 000010 00015a 63", {}),
    ("", {}),
]
COLOURS = [
    ("007803E801f4", {"hue": 120.0, "saturation": 1000.0, "value": 500.0}),
    ("ff80000020ff7f", {"red": 255.0, "green": 128.0, "blue": 0.0, "hue": 32.0, "saturation": 255.0, "value": 127.0}),
    ("1016803e801f4000a0014", {"mode": 1.0, "hue": 360.0, "saturation": 1000.0, "value": 500.0, "brightness": 10.0,
                               "temperature": 20.0}),
    ("007803e801fg", {}),
]


@pytest.mark.parametrize("layout, kind, cases", [
    ("phase", 0, [(bytes.fromhex(digits), parts) for digits, parts in PHASES]),
    ("colour", 3, [(text.encode(), parts) for text, parts in COLOURS])])
def test_layout(shark, layout, kind, cases):
    script = "\n".join(f"mcu 07 06 {kind:02x} {len(data):04x} {data.hex()}" for data, _ in cases)

    for tree, (_, parts) in zip(shark.trees(packets(script), *row(6, "x", "", "", "", layout)), cases, strict=True):
        names = [name for name in tree if name and name.startswith("mculink.val.x.")]
        assert {name.split(".")[-1]: float(tree[name][0]) for name in names} == parts
        assert experts(tree) == (set() if parts else {"schema_mismatch"})


def test_layout_in_the_info_column(shark):
    assert said(shark, "mcu 07 06 00 0008 08fc0005dc000159", *row(6, "phase_a", "", "", "", "phase")) == [
        "phase_a(6) = {voltage = 230.0 V, current = 1.500 A, power = 345 W}"]
