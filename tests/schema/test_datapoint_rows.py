"""How a datapoint is shown: its changes, its rows in the tree, and when it is hidden as a secret."""

import pytest

from support import sharkd
from support.cases import assert_fields, experts
from support.definitions import (KETTLE, PRODUCT, device, handshake, packets, prop, row, said, things_model, using,
                                 value, words_of)


def test_info_marks_a_change_and_a_filter_finds_it(shark):
    script = "\n".join("mcu 07 06 01 0001 " + state + value(3, 19) for state in ("00", "01", "01"))

    assert said(shark, script) == ["6 = off, 3 = 19", "6 = off → on, 3 = 19", "6 = on, 3 = 19"]
    assert shark.column(packets(script), "mculink.dp.changed_id") == ["6,3", "6", ""]


def test_write_is_compared_with_the_last_write_or_report(shark):
    script = "\n".join(f"{sender} 11 00 0002 01{last}" for sender, last in [
        ("module 06", "50"), ("module 06", "5a"), ("module 06", "5a"), ("mcu 07", "50"), ("module 06", "50")])

    assert shark.matching(packets(script), "mculink.dp.changed == 1") == [1, 2, 4]
    assert shark.matching(packets(script), "mculink.dp.changed_byte == 1") == [2]


def test_malformed_datapoint_takes_no_other_ones_history(shark):
    script = "mcu 07" + value(2, 1) + "\n mcu 07 02 02 0001 00" + value(2, 5)

    assert said(shark, script)[1] == "2 = (malformed), 2 = 1 → 5"


def test_named_bool_takes_few_rows_and_keeps_its_fields(shark):
    capture, options = packets("mcu 07 01 01 0001 00\n mcu 07 01 01 0001 01"), using(shark, KETTLE)
    details = shark.tshark(capture, *options, "-V", "-Y", "frame.number == 2")
    rows = details[details.index("Datapoint start"):details.index("Checksum")].strip().splitlines()

    assert [line.strip() for line in rows] == [
        "Datapoint start(1) = off → on", "Id: 1", "Type: bool (1)", "Length: 1", "[start: on]"]
    assert shark.matching(capture, 'mculink.dp && mculink.dp1 == 1 && mculink.dp.bool == 1 && mculink.dp.changed == 1'
                          ' && mculink.dp.name == "start" && mculink.dp.previous == "off"', *options) == [2]


def test_datapoints_row_makes_a_column_of_values(shark):
    capture = packets("mcu 07 01 01 0001 00" + value(2, 805))
    column = shark.tshark(capture, *using(shark, KETTLE), "-o", 'gui.column.format:"D","%Cus:mculink.dp.text"')

    assert column.strip() == "start(1) = off,keep_warm(2) = 80.5 ℃"


def test_number_field_goes_on_when_its_row_gets_labels(shark):
    def table(*cells):
        return "setconf", {"name": "uat:mculink_datapoints", "value": row(*cells)[1].split(":", 2)[2]}

    results = sharkd.ask(shark, table(4, "mode"), sharkd.load(shark.readable(packets("mcu 07 04 04 0001 01"))),
                         table(4, "mode", "", "", "eco, comfort", "", "enum"),
                         ("frames", {"filter": 'mculink.val.mode == 1 && mculink.val.mode_4 == "comfort"'}))

    assert words_of(results[-1][0]["c"][-1]) == "mode(4) = comfort (1)"


LOCKS = [device(PRODUCT, dp7=("door_password", "String", {})), device("lamp000000000001", dp7=("scene", "String", {}))]
CODE = "mcu 07 07 03 0004 '2718'\n mcu 07 07 03 0004 '3141'"


@pytest.mark.parametrize("opening, is_hidden", [
    ("", True), (handshake(), True), (handshake("lamp000000000001"), False), (handshake("fan0000000000001"), False)])
def test_secret_is_hidden_if_a_definition_that_could_apply_says_so(shark, opening, is_hidden):
    capture, options = packets(opening + CODE), using(shark, LOCKS)
    names = "datapoints", "datapoints_csv", "datapoints_json", "table", "esphome", "openbeken", "tasmota"
    reports = [f"-zmculink,{name}" for name in names]
    shown = shark.tshark(capture, *options, *reports) + shark.tshark(capture, *options, "-Tfields", "-emculink.dp.text")

    assert ["2718" in shown, "3141" in shown] == [not is_hidden] * 2
    assert len(shark.matching(capture, "mculink.secret", *options)) == 2 * is_hidden


def test_secret_stays_hidden_under_a_row_of_the_table(shark):
    assert said(shark, CODE, *using(shark, LOCKS), *row(7, "mine")) == ["mine(7) = (secret)"] * 2


def test_reply_to_query_properties(shark):
    reply = {"success": True, "result": {"properties": [
        {"code": "temp_set", "custom_name": "Warmth", "dp_id": 2, "time": 1, "type": "value", "value": 215},
        {"code": "mode", "custom_name": "", "dp_id": 4, "time": 1, "value": "eco"}]}}
    tree, = shark.trees(packets("module 06" + value(2, 215) + "04 04 0001 03"), *using(shark, reply))

    assert_fields(tree, {"val.temp_set": 215.0, "val.mode": "3", "dp.description": "Warmth"})
    assert not experts(tree)


@pytest.mark.parametrize("content", [
    device(PRODUCT, dp4=("tea", "Enum", {"range": ["green"]})),
    {"functions": [{"code": "tea", "dp_id": 4, "type": "Enum", "values": '{"range": ["green"]}'}]}])
def test_enum_beyond_a_list_that_is_often_incomplete_is_a_note(shark, content):
    assert experts(shark.trees(packets("mcu 07 04 04 0001 03"), *using(shark, content))[0]) == {"schema_unlisted"}


def test_scale_that_is_no_number_gets_a_message(shark):
    options = using(shark, things_model(prop(2, "warmth", "value", scale="tenths", unit="℃")))
    result = shark.run("tshark", "-r", shark.readable(packets("mcu 07" + value(2, 805))), *options)

    assert "datapoint 2 has a scale that is not" in result.stderr and result.stdout.endswith("warmth(2) = 805\n")
