"""What users have stored or written against a release keeps working: captures, and the names of fields."""

import re
from pathlib import Path

import pytest

from support.cases import assert_fields, experts

HERE = Path(__file__).parents[1]


def test_capture_of_format_version_1(shark):
    """The file is frozen. It holds every mark of docs/capture-format.md."""
    expected = [
        ({"event": "Baud rate found: 9600 baud"}, set()),
        ({"sender": "module", "cmd": 0, "checksum.status": 1}, set()),
        ({"sender": "mcu", "dp5": 30}, set()),
        ({"noise": bytes.fromhex("55aa030700080502")}, {"abandoned"}),
        ({"cmd": 7, "checksum.status": 0}, {"bad_checksum"}),
        ({"cmd": 7, "checksum.status": 2}, {"cut"}),
        ({"dp5": 30, "checksum.status": 2}, set()),
        ({"cmd": []}, set()),
        ({"dp5": 30, "fragment": [8, 9]}, set()),
        ({"event": "Serial port lost: /dev/ttyUSB0"}, {"port_lost"}),
        ({"event": "Serial port open again: /dev/ttyUSB0"}, set()),
        ({"event": "The log's clock jumped"}, set()),
        ({"dialect": "fairland"}, set()),
        ({"request_in": 13, "response_time": []}, set()),
    ]
    for tree, (fields, faults) in zip(shark.trees(HERE / "formats" / "version1.pcapng"), expected, strict=True):
        assert_fields(tree, fields)
        assert experts(tree) == faults


@pytest.fixture(scope="module")
def field_types(shark):
    """From Wireshark's list of fields, which names each only once."""
    rows = [line.split("\t") for line in shark.run("tshark", "-G", "fields", check=True).stdout.splitlines()]
    return {row[2]: row[3] for row in rows if row[0] == "F" and row[2].startswith("mculink.")}


def test_fields_are_those_of_the_snapshot(field_types):
    """Add a new field to a fields.tsv under tests/. Never remove or change a released one."""
    snapshot = dict(line.split("\t") for path in HERE.rglob("fields.tsv") for line in path.read_text().splitlines())
    assert field_types == snapshot | {f"mculink.dp{number}": "FT_INT64" for number in range(256)}


def test_no_filter_name_has_two_types(field_types):
    """Wireshark loads such a clash silently, lists only one of the two, and crashes when it is filtered."""
    sources = "".join(path.read_text() for path in (HERE.parent / "plugin").rglob("*.c"))
    declared = set(re.findall(r'"(mculink\.[\w.]+)",\s+(FT_\w+)', sources))

    assert len(declared) > 100
    assert {(name, kind) for name, kind in declared if field_types[name] != kind} == set()
