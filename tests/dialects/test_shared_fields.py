"""Fields that mean the same whichever command or dialect fills them."""

import re
from collections import defaultdict

import pytest

from conftest import PROJECT
from support.cases import assert_fields
from support.definitions import packets

RESULTS = [
    ("tuya_wifi", "module 23 01", 1, "success", True),
    ("tuya_wifi", "module 23 00", 0, "failure", False),
    ("tuya_wifi", "module 23 07", 7, "unknown", False),
    ("tuya_wifi", "module 2d 00 010203040506", 0, "success", True),
    ("tuya_wifi", "module 2d 01", 1, "failure", False),
    ("tuya_wifi", "module 2a 00", 0, "accepted", True),
    ("tuya_wifi", "module 2a 02", 2, "invalid JSON", False),
    ("tuya_lowpower", "module 08 01", 1, "success, with older records still queued", True),
    ("tuya_lowpower", "module 08 02", 2, "failure", False),
    ("tuya_zigbee", "module 06 10", 0x10, "success", True),
    ("tuya_zigbee", "module 06 40", 0x40, "timeout", False),
]


@pytest.fixture(scope="module")
def results(shark):
    return shark.readable([packet for dialect, line, *_ in RESULTS for packet in packets(line, dialect)])


def test_success_follows_each_commands_own_table(shark, results):
    for wanted in True, False:
        assert shark.matching(results, f"mculink.success == {wanted:d}") == [
            number for number, case in enumerate(RESULTS, 1) if case[-1] == wanted]


def test_result_is_the_raw_byte_with_its_meaning_beside_it(shark, results):
    assert shark.column(results, "mculink.result") == [str(case[2]) for case in RESULTS]
    assert re.findall(r"^ +Result: (.*)", shark.tshark(results, "-V"), re.M) == [
        f"{byte} ({text})" for _, _, byte, text, _ in RESULTS]


def test_result_cannot_be_compared_with_a_label(shark, results):
    assert shark.run("tshark", "-r", results, "-Y", 'mculink.result == "success"').returncode != 0


def test_no_name_with_labels_is_declared_twice():
    """A filter looks a label up in only one of the fields that share a name."""
    sources = "".join(path.read_text() for path in (PROJECT / "plugin").rglob("*.c"))
    tables = defaultdict(list)
    for name, table in re.findall(r'"(mculink\.[\w.]+)",\s+FT_\w+,[^,]+,\s+([^,]+),', sources):
        tables[name].append(table)

    assert len(tables) > 100
    assert [name for name, found in tables.items() if len(found) > 1 and set(found) != {"NULL"}] == []


def test_sunday_has_one_number(shark):
    script = "module e1 00 02 18030a 0e1e00 00 0064\n module e1 00 02 18030a 0e1e00 07 0064"

    assert shark.matching(packets(script, "tuya_ble"), 'mculink.time.weekday == "Sunday"') == [1, 2]


@pytest.mark.parametrize("dialect, line, words", [
    ("tuya_wifi", "module 03 04", "connected to the cloud"),
    ("tuya_wifi", "module 2b 63", "unknown"),
    ("tuya_cat1", "module 03 00", "no SIM card"),
    ("tuya_lowpower", "module 02 04", "connected to the cloud"),
    ("quectel_v2", "module 03 05", "low-power mode"),
    ("gizwits", "module 0d 0032", "connected to the cloud"),
])
def test_network_state_in_words(shark, dialect, line, words):
    assert_fields(shark.trees(packets(line, dialect))[0], {"network_state": words})


def test_gnss_numbers_show_their_units(shark):
    text = shark.tshark(packets("module 71 12 01 01ff\n module 71 10 01 '120.06455,-30.3024'", "tuya_cat1"), "-V")

    assert re.findall(r"^ +(?:Speed|Longitude|Latitude): (.*)", text, re.M) == ["51.1 km/h", "120.06455°", "-30.3024°"]
