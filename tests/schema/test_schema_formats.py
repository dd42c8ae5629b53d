"""Each format of definition, as the vendors and their users' tools write it."""

import json

import pytest

from support.cases import assert_fields, experts
from support.definitions import KETTLE, PRODUCT, device, handshake, packets, said, summary, using, value

SPEC = {"unit": "℃", "scale": "1", "min": "400", "max": 950}
FUNCTION = {"dp_id": 2, "code": "keep_warm", "type": "Integer", "values": json.dumps(SPEC)}
SCHEMA = [{"id": 2, "code": "keep_warm", "mode": "rw", "type": "obj", "property": {"type": "value"} | SPEC},
          {"id": 101, "mode": "rw", "type": "raw"}]
DEVICE = device(PRODUCT, dp2=("keep_warm", "Integer", json.dumps(SPEC)), dpswitch=("switch", "Boolean", "{true,false}"))
FORMS = {
    "things model": KETTLE,
    "things model from the API": {"result": {"model": json.dumps(KETTLE)}, "success": True},
    "things model as a member": {"model": json.dumps(KETTLE)},
    "specification": {"result": {"functions": [FUNCTION], "status": [FUNCTION]}},
    "bare specification of a sensor": {"status": [FUNCTION]},
    "devices": [{"id": "gateway", "key": "k", "product_id": "hub", "mapping": {}}, {"id": "x"}, DEVICE],
    "devices in an object": {"timestamp": 1, "devices": [DEVICE]},
    "one device": DEVICE,
    "debugfile": {"Pro_Key": PRODUCT, "Dp_Data": SCHEMA},
    "schema": SCHEMA,
    "schema by its id": {"key": PRODUCT, "schemas": {"000001": SCHEMA}},
    "schema in the app's list": [{"productId": PRODUCT, "schema": json.dumps(SCHEMA)}],
}


@pytest.mark.parametrize("form", FORMS)
def test_tuya_form(shark, form):
    tree = shark.trees(packets(handshake() + "mcu 07" + value(2, 805)), *using(shark, FORMS[form]))[-1]

    assert summary(tree) == "keep_warm(2) = 80.5 ℃"
    assert not experts(tree)


def test_specification_makes_status_alone_read_only(shark):
    specification = {"functions": [FUNCTION], "status": [FUNCTION, FUNCTION | {"dp_id": 3, "code": "now"}]}
    capture = packets("module 06" + value(2, 500) + "\n module 06" + value(3, 500))

    assert shark.matching(capture, "mculink.expert.schema_read_only", *using(shark, specification)) == [2]


def test_json_type_is_a_string_or_raw_on_the_wire(shark):
    devices = [device(PRODUCT, dp5=("colour", "Json", {"h": {"min": 0}}))]

    assert said(shark, "mcu 07 05 03 0002 'ab'\n mcu 07 05 00 0001 ab", *using(shark, devices)) == [
        'colour(5) = "ab"', "colour(5) = ab"]


def test_fairland_has_labels_and_scales_but_no_names(shark):
    def entry(number, kind, spec):
        return {"dpId": str(number), "dpType": kind, "dpMode": "rw", "dpProperty": json.dumps(spec)}

    dump = {"id": "7", "dps": [entry(1, "bool", {"true": "℉", "false": "℃"}),
                               entry(2, "enum", {"0": "Low", "3": "High"}),
                               entry(3, "value", {"unit": "kW", "scale": "3"})]}
    tree, = shark.trees(packets("mcu 07 01 01 0001 00 02 04 0001 03" + value(3, 281), "fairland"), *using(shark, dump))

    assert summary(tree) == "1 = ℃ (0), 2 = High (3), 3 = 0.281 kW"
    assert_fields(tree, {"val.dp3": 0.281, "dp.name": []})


def tsl(number, code, kind, specs=None):
    return {"id": number, "code": code, "dataType": kind, "specs": specs, "subType": "RW"}


TSL = {"profile": {"tslVersion": "1.2.0", "productKey": "p11abc"},
       "properties": [tsl(1, "fan", "ENUM", [{"name": "off", "value": "0"}, {"name": "fast", "value": "5"}]),
                      tsl(300, "room", "STRUCT", [tsl(1, "heat", "FLOAT", {"unit": "℃", "min": "0", "max": "50"})]),
                      tsl(3, "levels", "ARRAY", {"dataType": "INT", "size": "2", "specs": {"unit": "%"}})],
       "events": [{"id": 6, "code": "alarm", "outputData": [{"$ref": "#/properties/id/1"}]}]}


@pytest.mark.parametrize("line, words, fields, faults", [
    ("0001 02 0004 00000005", "fan(1) = fast (5)", {"val.fan": "fast"}, set()),
    ("0001 02 0004 00000003", "fan(1) = 3", {"val.fan": "3"}, {"schema_range"}),
    ("012c 12 000d 0001 11 0008 4035800000000000", "room(300) = {heat(1) = 21.5 ℃}",
     {"val.room.heat": 21.5, "dp.name": "room", "dp.member.name": "heat"}, set()),
    ("012c 12 0006 0002 01 0001 01", "room(300) = {2 = on}", {"val.room.heat": []}, {"schema_unknown_id"}),
    ("0003 12 0012 0000 02 0004 00000007 0000 02 0004 00000009", "levels(3) = {7 %, 9 %}",
     {"val.levels": [7.0, 9.0]}, set()),
    ("0006 12 0009 0001 02 0004 00000005", "alarm(6) = {fan(1) = fast (5)}", {"val.alarm.fan": "fast"}, set()),
])
def test_quectel(shark, line, words, fields, faults):
    tree, = shark.trees(packets(f"mcu 07 {line}", "quectel_v1"), *using(shark, {"code": 200, "data": TSL}))

    assert summary(tree) == words
    assert_fields(tree, fields)
    assert experts(tree) == faults


@pytest.mark.parametrize("name", ["debugfile", "firmware-schema", "specification", "things-model", "things-model-api",
                                  "tinytuya-devices"])
def test_reference_heater(shark, shared, name):
    folder = shared / "schemas/heater"
    frames = [line.split("\t")[0] for line in (folder / "expected.tsv").read_text().splitlines()[1:]]
    capture = packets("\n".join(f"mcu raw {frame}" for frame in frames))
    trees = shark.trees(capture, *using(shark, folder / f"{name}.json"))
    words = ["switch(1) = on, temp_set(2) = 21.5 ℃, mode(4) = comfort (1)", "temp_current(3) = -2.0 ℃",
             "fault(12) = 0x06 (overheat, tilt)", "2 = 1"]
    nameless = ["1 = on, 2 = 21.5, 4 = comfort (1)", "3 = -2.0", "12 = 0x06", "2 = 1"]

    assert [summary(tree) for tree in trees[1:]] == (nameless if "firm" in name else words)
    assert [experts(tree) - {"type_change"} for tree in trees[1:]] == [set()] * 3 + [{"schema_mismatch"}]


def test_reference_quectel_array(shark, shared):
    line = "mcu raw 55aa03070019 0005120014 000012000f 00010200040000003c 000201000101 b6"
    tree, = shark.trees(packets(line, "quectel_v1"), *using(shark, shared / "schemas/quectel-tsl.json"))

    assert summary(tree) == "timers(5) = {{minutes(1) = 60 min, enabled(2) = on}}"
    assert_fields(tree, {"val.timers.minutes": 60.0, "val.timers.enabled": True})


def test_reference_fairland(shark, shared):
    options = using(shark, shared / "schemas/fairland-heat-pump.json")

    assert said(shark, "mcu 07 66 04 0001 02" + value(112, 281), *options, dialect="fairland") == [
        "102 = Turbo (2), 112 = 0.281 kW"]
