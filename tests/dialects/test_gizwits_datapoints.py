"""Gizwits datapoints, split by a product's definition."""

import csv
import json
from functools import partial

import pytest

from harness import conversation
import samples
from commands.gizwits import DID, IDENTITY, KEY, own
from support.cases import assert_fields, experts, text_of

HUMIDIFIER = samples.SAMPLES / "definitions" / "gizwits-humidifier.json"
CARRIERS = {0x01: "module 03", 0x03: "mcu 04", 0x04: "mcu 05", 0x11: "module 03", 0x13: "mcu 04", 0x14: "mcu 05"}


def attribute(name, data_type, length, byte_offset=0, bit_offset=0, kind="status_writable", **more):
    unit = "bit" if data_type in ("bool", "enum") else "byte"
    return {"name": name, "data_type": data_type, "type": kind, **more,
            "position": {"unit": unit, "len": length, "byte_offset": byte_offset, "bit_offset": bit_offset}}


def definition(attributes, protocol="standard", key=KEY):
    attrs = [{"id": number} | each for number, each in enumerate(attributes)]
    return json.dumps({"product_key": key, "protocolType": protocol, "entities": [{"attrs": attrs}]}).encode()


# Eleven writable datapoints, so two bytes of flags; ten bits in their group, with an enum across both bytes.
ATTRIBUTES = [
    *(attribute(f"s{bit}", "bool", 1, 0, bit) for bit in range(7)),
    attribute("mode", "enum", 3, 0, 7, enum=list("abcdef")),
    attribute("level", "uint8", 1, 2, uint_spec={"min": 0, "max": 200, "ratio": 0.5, "addition": -10}),
    attribute("count", "uint32", 4, 3),
    attribute("blob", "binary", 3, 7),
    attribute("door", "bool", 1, 10, 0, "status_readonly"),
    attribute("volts", "uint16", 2, 11, 0, "status_readonly", uint_spec={"min": 0, "max": 3000, "ratio": 0.1}),
    attribute("hot", "bool", 1, 13, 0, "alert"),
    attribute("jam", "bool", 1, 14, 0, "fault"),
]
FIXED = definition(ATTRIBUTES)
VARIABLE = definition([each | {"position": each["position"] | {"byte_offset": 0, "bit_offset": 0}}
                       for each in ATTRIBUTES], "var_len")
WRITABLE = "02c1 3d fffffffe 0a0b0c"
STATUS = f"{WRITABLE} 01 08fd 00 01"


def run(reader, shark, source, script, *arguments):
    options = ("-o", f"mculink.schema:{shark.readable(source, 'product.json')}") if source else ()
    return reader(conversation.unflagged(conversation.parse(script, "gizwits")), *options, *arguments)


@pytest.fixture
def dissect(shark):
    """The trees of a script, read with a definition."""
    return partial(run, shark.trees, shark)


@pytest.fixture
def info(shark):
    return partial(run, shark.info, shark)


def messages(tree):
    return " ".join(tree["_ws.expert.message"])


def test_without_a_definition_the_bytes_stay_whole(dissect, info):
    tree, = dissect(None, f"mcu 05 04 {STATUS}")

    assert_fields(tree, {"dp.id": [], "undecoded": []} | own(datapoints=bytes.fromhex(STATUS)))
    assert info(None, f"mcu 05 04 {STATUS}") == ["Report datapoints: " + STATUS.replace(" ", "")]
    assert "mculink.schema" in tree["mculink.gizwits.unsplit"][0] and not experts(tree)


@pytest.mark.parametrize("carrier", ["mcu 04 03", "mcu 05 04"])
def test_fixed_status(dissect, carrier):
    tree, = dissect(FIXED, f"{carrier} {STATUS}")

    assert_fields(tree, {
        "dp.id": list(range(15)), "dp.type": [1] * 7 + [4, 2, 2, 0, 1, 2, 1, 1],
        "dp.bool": [1, 0, 0, 0, 0, 0, 1, 1, 0, 1], "dp.enum": 5, "dp.int": [61, 0xfffffffe, 2301],
        "dp.raw": b"\x0a\x0b\x0c", "dp7": 5, "dp12": 2301, "undecoded": [],
        "val.s6": True, "val.mode": "f", "val.level": 20.5, "val.volts": 230.1, "val.jam": True,
    } | own(dp__class=[0] * 11 + [1, 1, 2, 3], datapoints=bytes.fromhex(STATUS), unsplit=[]))
    assert not experts(tree)


def test_fixed_write_shows_only_what_is_flagged(dissect, info):
    some, none = dissect(FIXED, f"module 03 01 0182 {WRITABLE}\nmodule 03 01 0000 {WRITABLE}")

    assert_fields(some, {"dp.id": [1, 7, 8], "undecoded": []} | own(attr_flags=b"\x01\x82", flagged=[1, 7, 8]))
    assert info(FIXED, f"module 03 01 0182 {WRITABLE}") == [
        "Set datapoints: s1(1) = off, mode(7) = f (5), level(8) = 20.5"]
    assert_fields(none, {"dp.id": [], "undecoded": []})


def test_fixed_flags_count_writable_datapoints_and_not_ids(dissect):
    product = definition([attribute("seen", "uint8", 1, 2, 0, "status_readonly"),
                          attribute("first", "uint8", 1, 0), attribute("second", "uint8", 1, 1)])
    tree, = dissect(product, "module 03 01 02 0a 0b")

    assert_fields(tree, {"dp.id": 2, "val.second": 11.0, "undecoded": []})


@pytest.mark.parametrize("line, fields", [
    ("module 03 11 0001 01", {"dp.id": 0, "val.s0": True}),
    ("module 03 11 0100 3d", {"dp.id": 8, "val.level": 20.5}),
    ("module 03 11 0682 0b 00000007 0a0b0c", {"dp.id": [1, 7, 9, 10], "dp1": 1, "dp7": 5, "dp9": 7}),
    ("mcu 05 14 5800 02 08fd", {"val.door": False, "val.volts": 230.1, "val.jam": True}),
    ("mcu 05 14 7fff 16c1 3d fffffffe 0a0b0c 08fd",
     {"dp.bool": [1, 0, 0, 0, 0, 0, 1, 1, 0, 1], "dp.enum": 5, "dp.int": [61, 0xfffffffe, 2301]}),
    ("mcu 05 14 0000", {"dp.id": []}),
    ("mcu 04 13 0100 3d 0000", {"val.level": 20.5, "undecoded": bytes(2)}),
    ("module 03 12 1001", {"dp.id": [], "gizwits.flagged": [0, 12]}),
    ("module 03 12 ffff", {"gizwits.flagged": list(range(15))}),
])
def test_variable_length(dissect, line, fields):
    tree, = dissect(VARIABLE, line)

    assert_fields(tree, {"undecoded": []} | fields)
    assert not experts(tree)


def test_variable_query_names_what_it_asks_for(info):
    lines = info(VARIABLE, "module 03 12 1001\nmodule 03 12 ffff")

    assert lines == ["Query datapoints: s0(0), volts(12)", "Query datapoints: all"]


@pytest.mark.parametrize("product, line, message, ids, left", [
    (FIXED, f"mcu 05 04 {STATUS} aabb", "too long for the product definition: 17 bytes", list(range(15)), "aabb"),
    (FIXED, "mcu 05 04 02c1 3d ffff", "5 bytes after the action, where it calls for 15", list(range(9)), "ffff"),
    (FIXED, "mcu 05 04 02", "too short", [], "02"),
    (FIXED, "mcu 05 04", "too short", [], ""),
    (FIXED, f"module 03 01 0001 {WRITABLE} 01", "too long", [0], "01"),
    (FIXED, "module 03 01 0401 02c1 3d ff", "too short", [0], "ff"),
    (FIXED, "module 03 01 04", "flags alone take 2 bytes", [], "04"),
    (VARIABLE, "mcu 05 14 0100 3d 00", "too long", [8], "00"),
    (VARIABLE, "mcu 05 14 0201 01 0000", "too short", [0], "0000"),
    (VARIABLE, "mcu 05 14 00ff 01", "too short", [], "01"),
    (VARIABLE, "module 03 12 ffff ff", "too long", [], "ff"),
    (VARIABLE, f"mcu 05 04 {STATUS}", "This action has fixed-length datapoints", [], ""),
    (FIXED, "mcu 05 14 0001 01", "This action has variable-length datapoints", [], ""),
], ids=lambda value: "product" if isinstance(value, bytes) else None)
def test_payload_that_disagrees_with_its_definition(dissect, product, line, message, ids, left):
    sender, command, payload, _ = conversation.split_line(line.split())
    reply = "module 06" if command == "05" else "mcu 04"
    tree, answer = dissect(product, f"{line}\n{reply}")

    assert experts(tree) == {"schema_mismatch"} and message in messages(tree)
    assert_fields(tree, {"sender": sender, "dp.id": ids, "undecoded": bytes.fromhex(left) or []})
    assert_fields(tree, own(datapoints=payload[1:] or []))
    assert_fields(answer, {"request_in": 1})


@pytest.mark.parametrize("product, line, fault", [
    (FIXED, f"module 03 01 8001 {WRITABLE}", "schema_unknown_id"),
    (VARIABLE, "module 03 11 8001 01", "schema_unknown_id"),
    (VARIABLE, "module 03 11 0800 01", "schema_read_only"),
    (VARIABLE, "mcu 05 14 0100 c9", "schema_range"),
], ids=lambda value: "product" if isinstance(value, bytes) else None)
def test_values_that_the_product_does_not_allow(dissect, product, line, fault):
    tree, = dissect(product, line)

    assert experts(tree) == {fault} and len(tree["mculink.dp.id"]) == 1


@pytest.mark.parametrize("product, lines", [
    (FIXED, [f"mcu 05 04 {STATUS}", f"module 03 01 ffff {WRITABLE}"]),
    (VARIABLE, ["mcu 05 14 ffff 16c1 3d fffffffe 0a0b0c 08fd", "module 03 12 ffff"]),
    (definition([attribute("far", "bool", 1, 65535, 65535), attribute("huge", "binary", 65535, 1),
                 attribute("wide", "enum", 32, 0, 3, "alert"), attribute("over", "uint32", 4, 0, 0, "fault")]),
     ["mcu 05 04 ff*9", "module 03 01 ff*9"]),
    (definition([attribute("only", "uint8", 1, 0, 0, "status_readonly")]), ["module 03 01 ffff"]),
], ids=["fixed", "variable", "absurd places", "nothing writable"])
def test_every_length_gives_no_dissector_bug(dissect, product, lines):
    cuts = [f"{sender} {command} {payload[:length].hex()}"
            for sender, command, payload, _ in (conversation.split_line(line.split()) for line in lines)
            for length in range(1, len(payload) + 1)]
    trees = dissect(product, "\n".join(cuts), "-2")

    assert [tree["mculink.sender"] for tree in trees] == [cut.split()[:1] for cut in cuts]
    assert not any("_ws.malformed" in tree or "bad_length" in experts(tree) for tree in trees)


def test_product_key_chooses_the_definition(shark, scratch, dissect):
    (scratch / "ours.json").write_bytes(FIXED)
    (scratch / "other.json").write_bytes(definition([attribute("other", "uint8", 1)], key="f" * 32))
    stranger = IDENTITY.replace(KEY, "e" * 32)
    trees = dissect(scratch, f"mcu 02 {IDENTITY} 0000\nmcu 05 04 {STATUS}\nmcu 02 {stranger} 0000\n+9 mcu 05 04 01")

    assert_fields(trees[1], {"val.volts": 230.1})
    assert_fields(trees[3], {"dp.id": [], "gizwits.datapoints": b"\1"})
    assert "e" * 32 in messages(trees[3])


def test_unit_that_is_neither_bit_nor_byte_spoils_the_file(shark):
    product = shark.readable(FIXED.replace(b'"bit"', b'"Bit"', 1), "product.json")
    capture = shark.readable(conversation.parse(f"mcu 05 04 {STATUS}", "gizwits"))
    result = shark.run("tshark", "-r", capture, "-o", f"mculink.schema:{product}")

    assert "product.json" in result.stderr and 'no usable "position"' in result.stderr
    assert STATUS.replace(" ", "") in result.stdout


def test_gateway_definition_is_not_used_for_a_sub_device(dissect):
    _, tree = dissect(FIXED, f"mcu 02 {IDENTITY} 0000\nmcu 04 flags=0001 16 '{DID}' 03 {STATUS}")

    assert_fields(tree, {"dp.id": [], "gizwits.datapoints": bytes.fromhex(STATUS)})
    assert "sub-device" in tree["mculink.gizwits.unsplit"][0] and not experts(tree)


def test_sample_reads_with_its_definition(shark):
    arguments = ("-2", "-o", f"mculink.schema:{shark.readable(HUMIDIFIER)}")
    trees = shark.trees(samples.SAMPLES / "gizwits.pcapng", *arguments)

    assert not any(experts(tree) or "mculink.undecoded" in tree for tree in trees)
    assert_fields(trees[15], {"val.power": False, "val.humidity": 38.0, "val.temperature": 21.5})
    assert_fields(trees[20], {"val.target_humidity": 55.0, "val.timer": 255.0, "dp.confirmed_in": [23, 23]})
    assert shark.matching(samples.SAMPLES / "gizwits.pcapng", "mculink.val.tank_empty == 1", *arguments) == [29]


def full_size(attrs, action):
    """Of a fixed-length payload with its action. These products end each block with whole bytes or one bit group."""
    counted = [each for each in attrs if action != 0x01 or each["type"] == "status_writable"]
    end = max(place["byte_offset"] + (place["len"] if place["unit"] == "byte" else 1)
              for place in (each["position"] for each in counted))
    return 1 + end + ((len(counted) + 7) // 8 if action == 0x01 else 0)


def test_real_payloads_have_their_stated_values(shared, dissect):
    folder = shared / "schemas" / "gizwits"
    with (folder / "payloads.tsv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.reader(file, delimiter="\t"))[1:]
    assert rows

    for name, digits, stated, origin in rows:
        attrs = json.loads((folder / name).read_bytes())["entities"][0]["attrs"]
        payload = bytes.fromhex(digits)
        if "pad with zeros" in origin:
            payload = payload.ljust(full_size(attrs, payload[0]), b"\0")
        tree, = dissect(folder / name, f"{CARRIERS[payload[0]]} {payload.hex()}")
        expected = dict(pair.split("=") for pair in stated.split())

        for each in (each for each in attrs if each["name"] in expected):
            field = f"dp{each['id']}" if each["data_type"] == "enum" else f"val.{each['name'].lower()}"
            assert float(text_of(tree[f"mculink.{field}"][0])) == float(expected[each["name"]]), (digits, field)
        names = set(tree["mculink.dp.name"])
        assert names == set(expected) if payload[0] in (0x01, 0x11) else names >= set(expected)
        assert experts(tree) <= {"schema_range"} and "mculink.undecoded" not in tree
