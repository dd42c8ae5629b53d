"""tuya-local's device files: names, scales, masks, the join with a firmware schema, and broken files."""

import csv
import textwrap

import pytest

from support.cases import assert_fields, experts
from support.definitions import PRODUCT, handshake, packets, said, save, summary, using, value


def entity(kind, *entries, **keys):
    """Each entry is the inside of a YAML mapping."""
    lines = [f"- entity: {kind}", *(f"  {key}: {text}" for key, text in keys.items()), "  dps:",
             *(f"    - {{{entry}}}" for entry in entries)]
    return textwrap.indent("\n".join(lines), "  ") + "\n"


def device(*entities, ids=(PRODUCT,)):
    products = "products:\n" + "".join(f"  - id: {name}\n" for name in ids) if ids else ""
    return f"name: Kettle\n{products}entities:\n{''.join(entities)}".encode()


WARMTH = entity("sensor", "id: 2, type: integer, name: sensor, unit: C, range: {min: 0, max: 999}, "
                "mapping: [{scale: 10}]", **{"class": "temperature"})
UNIT = entity("select", "id: 9, type: string, name: option, mapping: [{dps_val: f, value: fahrenheit}, "
              "{dps_val: c, value: celsius}]", translation_key="unit")
SCHEMA = [{"id": 9, "mode": "rw", "type": "obj", "property": {"type": "enum", "range": ["c", "f"]}},
          {"id": 2, "mode": "ro", "type": "obj", "property": {"type": "value", "scale": 0, "min": 0, "max": 999}}]
WARM = "mcu 07" + value(2, 805)
NAMED = "temperature(2) = 80.5 °C"


def test_real_files_give_the_expected_values(shark, shared, scratch):
    folder = shared / "schemas" / "tuya-local"
    for path in folder.iterdir():
        save(scratch / path.name, path.read_bytes())
    rows = list(csv.reader((folder / "expected.tsv").open(), delimiter="\t"))[1:]
    script = "\n".join(f"{handshake(product)}mcu 07 {int(number):02x} {'02' if kind == 'value' else '00'} "
                       f"{len(digits) // 2:04x} {digits}" for _, product, number, kind, digits, *_ in rows)
    capture, options = packets(script), using(shark, scratch)
    details = shark.tshark(capture, *options, "-V").split("\nFrame ")[2::3]

    assert len(rows) >= 25
    for case, tree, text in zip(rows, shark.trees(capture, *options)[2::3], details, strict=True):
        wanted, unit = float(case[5]), case[6]
        names = [name for name in tree if name and name.startswith("mculink.val.") and ":" not in tree[name][0]]
        name = next((name for name in names if float(tree[name][0]) == wanted), None)
        assert name, case
        shown = text.split(f"[{name.removeprefix('mculink.val.')}: ")[1].split("]")[0]
        assert shown.partition(" ")[2] == unit, case


def test_names(shark):
    content = device(
        entity("switch", "id: 1, type: boolean, name: switch", "id: 1, type: boolean, name: available",
               translation_key="switch_x", translation_placeholders='{x: "1"}'),
        entity("climate", "id: 2, type: integer, name: temperature", "id: 3, type: integer, name: minimum"),
        entity("number", "id: 3, type: integer, name: value", "id: 4, type: integer, name: limit", name="Low Level"),
        entity("fan", "id: 5, type: boolean, name: switch"))
    script = "mcu 07 01 01 0001 01" + value(2, 1) + value(3, 1) + value(4, 1) + "05 01 0001 00"

    assert said(shark, script, *using(shark, content)) == [
        "switch_1(1) = on, temperature(2) = 1, low_level(3) = 1, low_level_limit(4) = 1, fan(5) = off"]


def test_enum_strings_are_only_a_hint(shark):
    tree, = shark.trees(packets("mcu 07 09 04 0001 00"), *using(shark, device(UNIT)))

    assert summary(tree) == "unit(9) = 0" and not experts(tree)
    assert_fields(tree, {"val.unit": "0", "dp.label": [],
                         "dp.note": "The file does not say which number is which of: c, f"})


@pytest.mark.parametrize("name, content", [
    ("a.json", {"key": PRODUCT, "schemas": {"1": SCHEMA}}), (f"z-{PRODUCT}.json", SCHEMA)])
@pytest.mark.parametrize("opening", ["", handshake()])
def test_firmware_schema_gives_the_order(shark, scratch, name, content, opening):
    save(scratch / "kettle.yaml", device(WARMTH, UNIT, ids=("another000000001", PRODUCT)))
    save(scratch / name, content)

    assert said(shark, f"{opening}{WARM} 09 04 0001 00", *using(shark, scratch))[-1] == f"{NAMED}, unit(9) = c (0)"


def test_bits_and_integer_labels(shark):
    content = device(
        entity("binary_sensor", "id: 5, type: bitfield, name: sensor, mapping: [{dps_val: 4, value: TRUE}, "
               "{value: false}]", "id: 5, type: bitfield, name: description, mapping: [{dps_val: 0, value: OK}, "
               "{dps_val: 2, value: Dry}, {dps_val: 3, value: Both}]", name="Lid"),
        entity("select", "id: 6, type: integer, name: option, mapping: [{dps_val: 2, value: 5_2}]", name="Days"))

    assert said(shark, "mcu 07 05 05 0001 07" + value(6, 2), *using(shark, content)) == [
        "lid(5) = 0x07 (bit 0, Dry, lid), days(6) = 5_2 (2)"]
    assert said(shark, "mcu 07" + value(5, 2), *using(shark, content)) == ["lid(5) = 2 (Dry)"]


@pytest.mark.parametrize("wire", ["00 0004 ff9c3412", "03 0008 '/5w0Eg=='"])
def test_masks(shark, wire):
    content = device(
        entity("sensor", "id: 6, type: base64, name: sensor, mask: FFFF0000, mask_signed: true, mapping: [{scale: 10}]",
               name="A"),
        entity("sensor", "id: 6, type: base64, name: sensor, mask: FFFF0000, endianness: little", name="B"),
        entity("sensor", "id: 6, type: base64, name: sensor, mask: '0FF0'", "id: 6, type: string, name: all", name="C"))

    assert said(shark, f"mcu 07 06 {wire}", *using(shark, content)) == ["c_all(6) = {a = -10.0, b = 4660, c = 65}"]


def test_format(shark):
    content = device(entity("light", "id: 24, type: hex, name: rgbhsv, format: [{name: h, bytes: 2}, "
                            "{name: s, bytes: 2}, {name: v, bytes: 2}]"))

    assert said(shark, "mcu 07 18 03 000c '007803e801f4'", *using(shark, content)) == [
        "rgbhsv(24) = {h = 120, s = 1000, v = 500}"]


def test_what_users_left_out_is_only_a_note(shark):
    """The value is past its range, a sensor is written, and datapoint 7 is not listed."""
    tree, = shark.trees(packets("module 06" + value(2, 1000) + value(7, 1)), *using(shark, device(WARMTH)))

    assert experts(tree) == {"schema_unlisted"} and len(tree["_ws.expert.message"]) == 2


def test_sensitive_entry_makes_a_secret(shark):
    content = device(entity("event", "id: 8, type: string, name: event",
                            "id: 8, type: string, name: x, sensitive: true"))

    assert said(shark, "mcu 07 08 03 0002 '42'", *using(shark, content)) == ["event(8) = (secret)"]


def test_older_form_with_a_primary_entity(shark):
    content = b"primary_entity:\n" + WARMTH.replace("- entity", "  entity").encode()

    assert said(shark, WARM, *using(shark, content)) == [NAMED]


def test_shared_firmware_id_chooses_no_file(shark, scratch):
    for name in "lamp", "plug":
        save(scratch / f"{name}.yaml", device(WARMTH, ids=["keyabcdefgh12345"]))
    tree = shark.trees(packets(handshake("keyabcdefgh12345") + WARM), *using(shark, scratch))[-1]

    assert summary(tree) == "2 = 805" and "lamp.yaml and plug.yaml" in tree["_ws.expert.message"][0]


def test_file_name_adds_a_product_id(shark):
    options = using(shark, device(WARMTH), "kettle-rebranded0000001.yaml")

    assert said(shark, handshake("rebranded0000001") + WARM, *options)[-1] == NAMED


def test_commonest_type_keeps_the_plain_name(shark, scratch):
    packed = entity("sensor", "id: 2, type: base64, name: sensor", name="Temperature")
    for name, content in ("a", packed), ("b", WARMTH), ("c", WARMTH):
        save(scratch / f"{name}.yaml", device(content, ids=[name * 16]))

    assert shark.matching(packets(handshake("c" * 16) + WARM), "mculink.val.temperature > 80",
                          *using(shark, scratch)) == [3]


@pytest.mark.parametrize("content, cause, words", [
    (device(WARMTH) + b"\tx: 1\n", "at line 9", "2 = 805"),
    (device(WARMTH) + b"a: &a [1]\nb: *a\n", "line 10: aliases", "2 = 805"),
    (device(WARMTH) + b"a: " + b"[" * 100_000, "more than 32 levels", "2 = 805"),
    (device(entity("sensor", "type: integer")), "no datapoints with ids", "2 = 805"),
    (device(entity("sensor", *["id: 1"] * 1025)), "more than 1,024", "2 = 805"),
    (device(WARMTH.replace("scale: 10", "scale: ten")), "datapoint 2 has a scale that is not", "temperature(2) = 805"),
    (device(WARMTH, entity("sensor", "id: 6, type: hex, mask: F0F")), "datapoint 6 has a mask", NAMED),
], ids=lambda item: item if isinstance(item, str) else "")
def test_broken_file_in_a_folder(shark, scratch, content, cause, words):
    save(scratch / "kettle.yaml", content)
    save(scratch / "secrets.yaml", b"wifi_ssid: home\n")
    result = shark.run("tshark", "-r", shark.readable(packets(WARM)), *using(shark, scratch))
    message, = result.stderr.splitlines()

    assert "kettle.yaml" in message and cause in message and result.stdout.endswith(f": {words}\n")
