"""What a definition does to a datapoint: its words, its fields, its faults, and the choice of a product."""

import pytest

from conftest import PROJECT
from support.cases import assert_fields, experts
from support.definitions import (KETTLE, PRODUCT, device, handshake, packets, prop, said, save, summary, things_model,
                                 using, value)

WARM = "mcu 07" + value(2, 805)


def test_info_column(shark):
    script = "mcu 07 01 01 0001 01" + value(2, 805) + value(3, -50) + "04 04 0001 01  05 05 0001 05"

    assert said(shark, script, *using(shark, KETTLE)) == [
        "start(1) = on, keep_warm(2) = 80.5 ℃, water(3) = -0.50 l, tea(4) = black (1), fault(5) = 0x05 (dry, lid)"]


def test_fields(shark):
    script = "mcu 07 01 01 0001 01" + value(2, 805) + "04 04 0001 01  05 05 0001 06\n mcu 07" + value(2, 900)
    first, second = shark.trees(packets(script), *using(shark, KETTLE))

    assert_fields(first, {"val.start": True, "val.keep_warm": 80.5, "val.tea": "black", "val.fault": 6, "dp2": 805,
                          "dp.name": ["start", "keep_warm", "tea", "fault"], "dp.label": ["black", "scale", "lid"]})
    assert_fields(second, {"dp.previous": "80.5 ℃"})
    assert not experts(first)


def test_scaled_value_equals_the_decimal_in_a_filter(shark):
    """57 * 0.01 is not 0.57 in floating point."""
    capture = packets("\n".join("mcu 07" + value(3, raw) for raw in (56, 57, 58)))

    assert shark.matching(capture, "mculink.val.water == 0.57", *using(shark, KETTLE)) == [2]


FAULTS = [
    ("mcu 07 02 04 0001 01", "mismatch", "2 = 1", "Datapoint 2 has the type enum on the wire, and value in"),
    ("mcu 07" + value(2, 951), "range", "keep_warm(2) = 95.1 ℃", "above its maximum of 95.0 ℃"),
    ("mcu 07" + value(2, 399), "range", "keep_warm(2) = 39.9 ℃", "below its minimum of 40.0 ℃"),
    ("mcu 07 04 04 0001 02", "range", "tea(4) = 2", "none of its definition's values"),
    ("mcu 07 05 05 0001 09", "range", "fault(5) = 0x09 (dry, bit 3)", "bits set that its definition lacks"),
    ("mcu 07" + value(9, 1), "unknown_id", "9 = 1", "Datapoint 9 is not in"),
    ("module 06" + value(3, 100), "read_only", "water(3) = 1.00 l", "water(3) is read-only"),
]


@pytest.mark.parametrize("line, fault, words, message", FAULTS)
def test_fault(shark, line, fault, words, message):
    tree, = shark.trees(packets(line), *using(shark, KETTLE))

    assert {name for name in experts(tree) if name.startswith("schema")} == {f"schema_{fault}"}
    assert any(message in text for text in tree["_ws.expert.message"])
    assert summary(tree) == words
    assert ("mculink.dp.name" in tree) == ("(" in words)


def test_bounds_are_in_range_and_faults_reach_the_check_report(shark):
    script = "mcu 07" + value(2, 400) + value(2, 950) + "\n mcu 07 02 04 0001 01"
    report = shark.tshark(packets(script), *using(shark, KETTLE), "-q", "-z", "mculink,check")

    assert "Type disagrees with the definition" in report and "out of range" not in report


TWO = [device("lamp000000000001", dp2=("level", "Integer", {"unit": "%"})),
       device(PRODUCT, dp2=("keep_warm", "Integer", {"scale": 1}))]


def test_product_id_chooses_and_can_change(shark):
    script = WARM + "".join(f"\n{handshake(name)}{WARM}" for name in (PRODUCT, "lamp000000000001", "fan0000000000001"))
    trees = shark.trees(packets(script), "-2", *using(shark, TWO))[::3]

    assert [tree.get("mculink.dp.name") for tree in trees] == [None, ["keep_warm"], ["level"], None]
    assert ["schema_no_match" in experts(tree) for tree in trees] == [True, False, False, True]
    assert 'No definition matches product "fan0000000000001" among the 2 loaded' in trees[3]["_ws.expert.message"]


@pytest.mark.parametrize("content, name, seen, applies", [
    (TWO[1:], "product.json", "fan0000000000001", False),
    (KETTLE, f"{PRODUCT}.json", "fan0000000000001", False),
    (KETTLE, f"model_{PRODUCT} (1).json", "fan0000000000001", False),
    (KETTLE, "things-model.json", "fan0000000000001", True),
    (KETTLE, "thermostatconfig.json", "fan0000000000001", True),
    (KETTLE, f"{PRODUCT}.json", None, True),
    (TWO[1:], "product.json", None, True),
    (TWO[1] | {"product_id": "key_abcdefghijkl"}, "product.json", "key_abcdefghijkl", True),
])
def test_only_definition_applies_unless_it_is_another_products(shark, scratch, content, name, seen, applies):
    options = using(shark, save(scratch / name, content))
    tree = shark.trees(packets((handshake(seen) if seen else "") + WARM), *options)[-1]

    assert_fields(tree, {"val.keep_warm": [80.5] if applies else []})
    assert ("schema_no_match" in experts(tree)) != applies
    assert applies or any(seen in text for text in tree["_ws.expert.message"])


@pytest.mark.parametrize("silent_file", ["a.json", "z.json"])
def test_read_only_survives_a_definition_that_states_no_access(shark, scratch, silent_file):
    save(scratch / "model.json", KETTLE | {"product_id": PRODUCT})
    save(scratch / silent_file, device(PRODUCT, dp3=("water", "Integer", {})))

    assert "schema_read_only" in experts(shark.trees(packets("module 06" + value(3, 1)), *using(shark, scratch))[0])


def test_devices_of_one_product_are_one_and_the_wire_settles_their_conflict(shark):
    devices = [TWO[1], device(PRODUCT, dp2=("tea", "Enum", {"range": ["green"]})), TWO[1]]

    assert said(shark, f"{WARM}\n mcu 07 02 04 0001 00", *using(shark, devices)) == [
        "keep_warm(2) = 80.5", "tea(2) = green (0)"]


def test_file_name_gives_the_id_that_a_format_lacks(shark, scratch):
    save(scratch / "another.json", things_model(prop(2, "wrong", "value")))
    save(scratch / f"model-{PRODUCT}.json", KETTLE)

    assert said(shark, handshake() + WARM, *using(shark, scratch))[-1] == "keep_warm(2) = 80.5 ℃"


def test_filter_names_are_valid_and_distinct(shark):
    names = {"Temp Set": "temp_set", "温度": "dp2", "湿度1": "dp3", "temp-set": "temp_set_4_4", "TEMP_SET_4": "temp_set_4",
             "a.b\n%s": "a_b_s", "Température": "temperature", "2nd": "2nd", "": "dp9", "temp_set": "temp_set_10"}
    model = things_model(*(prop(number, name, "value") for number, name in enumerate(names, 1)))
    script = "mcu 07" + "".join(value(number, number) for number in range(1, len(names) + 1))
    wanted = " && ".join(f"mculink.val.{name} == {number}" for number, name in enumerate(names.values(), 1))

    assert shark.matching(packets(script), wanted, *using(shark, model)) == [1]


def test_one_name_with_two_types(shark):
    devices = [device("a" * 16, dp2=("mode", "Integer", {})), device("b" * 16, dp4=("mode", "Enum", {"range": ["x"]})),
               device("c" * 16, dp4=("mode", "Boolean", {}))]
    script = (f"{handshake('a' * 16)}{WARM}\n{handshake('b' * 16)}mcu 07 04 04 0001 00\n"
              f"{handshake('c' * 16)}mcu 07 04 01 0001 01")
    wanted = 'mculink.val.mode == 805 || mculink.val.mode_4 == "x" || mculink.val.mode_4_4 == 1'

    assert shark.matching(packets(script), wanted, *using(shark, devices)) == [3, 6, 9]


def test_long_chinese_text_stays_valid(shark):
    model = things_model(prop(4, "模" * 200, "enum", range=["式" * 200]), prop(5, "f", "bitmap", label=["障" * 99] * 8))
    tree, = shark.trees(packets("mcu 07 04 04 0001 00 05 05 0001 ff"), *using(shark, model))

    assert_fields(tree, {"val.dp4": "式" * 21 + "…"})


def test_password_is_in_the_tree_only(shark):
    options = using(shark, things_model(prop(1, "door_password", "string"), prop(2, "unlock_password", "value")))
    script = "mcu 07 01 03 0006 '271828'" + value(2, 3)

    assert said(shark, script, *options) == ["door_password(1) = (secret), unlock_password(2) = 3"]
    assert shark.column(packets(script), "mculink.val.door_password", *options) == ["271828"]


NAMES = [
    ("wifi_pass", None, "string", True), ("doorPin", None, "string", True), ("mima", "开门密码", "string", True),
    ("wifipassword", None, "raw", True), ("dp9", "Admin PIN", "value", True), ("password2", None, "value", True),
    ("accessToken", None, "string", True), ("remote_no_dp_key", None, "raw", True), ("sim", "PIN码", "string", True),
    ("pwd_length", "密码长度", "value", False), ("token_balance", None, "value", False),
    ("bypass", "Spin mapping", "string", False), ("low_pass", None, "string", False),
    ("password_mode", None, "enum", False), ("unlock_password", "密码解锁", "value", False),
]


def test_secrets_are_told_by_words_and_type(shark):
    wire = {"string": "03 0001 '7'", "raw": "00 0001 07", "value": "02 0004 00000007", "enum": "04 0001 00"}
    model = things_model(*(prop(n, code, kind) | {"name": shown or ""}
                           for n, (code, shown, kind, _) in enumerate(NAMES)))
    script = "\n".join(f"mcu 07 {n:02x} {wire[case[2]]}" for n, case in enumerate(NAMES))
    options = using(shark, model)

    assert [case for case, words in zip(NAMES, said(shark, script, *options), strict=True)
            if words.endswith("(secret)") != case[3]] == []
    assert '"7"' not in next(line for line in shark.tshark(packets(script), *options, "-qz", "mculink,datapoints")
                             .splitlines() if "wifi_pass" in line)


def test_sample_definition(shark):
    options = using(shark, PROJECT / "samples/definitions/roomheater000001.json")
    capture = PROJECT / "samples/tuya_wifi.pcapng"

    assert shark.column(capture, "mculink.val.temp_set", "-Y", "mculink.val.temp_set > 21", *options) == ["21.5"] * 2
    assert shark.matching(capture, "mculink.expert", *options) == []
