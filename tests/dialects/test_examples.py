"""Every frame that the 55 AA specifications print, against the meaning that they give it."""

import csv
import re
from datetime import datetime

from harness.pcapng import Packet
from support.cases import assert_fields, experts

DIALECTS = {"000": "quectel_v1", "002": "fairland", "003": "quectel_v2", "004": "tuya_cat1"}
TIME = r"(\d{4}-\d\d-\d\d \d\d:\d\d:\d\d)"
when = datetime.fromisoformat

# A phrase of the stated meaning, and the fields that it implies. All phrases that match are checked.
PHRASES = {
    r"^heartbeat reply (\d)": lambda status: {"heartbeat": int(status)},
    r"^network status (\d)": lambda state: {"{dialect}.network_state": int(state)},
    r"(?:id|DP) (\d+) (?:\(2-byte id\) )?bool = (?:1|true)": lambda number: {f"dp{number}": 1},
    r"(?:id|DP) (\d+) (?:\(2-byte id\) )?value = (\d+)": lambda number, value: {f"dp{number}": int(value)},
    r'string = "(.*)"': lambda text: {"dp.string": text},
    r"the bytes say DP (\d+)": lambda number: {f"dp{number}": 1},
    r"result (\d): success": lambda result: {"result": int(result)},
    r"size (\d+) bytes": lambda size: {"ota.size": int(size)},
    r"^OTA start reply (\d)": lambda code: {"ota.packet_size": int(code)},
    rf"GMT(?: time: success,)? {TIME}": lambda time: {"time.utc": when(time)},
    rf"^local time: success, {TIME}.*weekday (\d)":
        lambda time, day: {"time.local": when(time), "time.weekday": int(day)},
    r"failed, SSID not found": lambda: {"result": 0, "scan.failure": 0},
    r"^free memory (\d+) bytes": lambda size: {"free_memory.le": int(size)},
    r"RSSI (-\d+)": lambda level: {"rssi": int(level)},
    r"^MAC: success, (\S+)": lambda mac: {"result": 0, "mac": mac},
    r"LED GPIO (\d+), reset button GPIO (\d+)": lambda led, reset: {"gpio.led": int(led), "gpio.reset": int(reset)},
    r"mcu_ota (\d), abv (\d), buf (\d+)":
        lambda *values: dict(zip(["feature.mcu_ota", "feature.abv", "feature.buffer"], map(int, values))),
    r"select mode (\d)": lambda mode: {"tuya_wifi.pairing_mode": int(mode)},
    r"^offline password (\d+)": lambda digits: {"tuya_cat1.password.text": digits},
    r"^(IMSI|ICCID|IMEI) (\d+)": lambda kind, digits: {f"tuya_cat1.{kind.lower()}": digits},
    r'^LBS position: success, "(.*)"': lambda text: {"result": 1, "tuya_cat1.position": text},
    r"^(?:incoming call from|dial) (\d+)": lambda number: {"tuya_cat1.call.number": number},
    r"^call state (\d)": lambda state: {"tuya_cat1.call.state": int(state)},
    r"^send SMS to (\d+)": lambda number: {"tuya_cat1.sms.number": number, "tuya_cat1.sms.text": "你好"},
}


def stated_fields(meaning, dialect):
    return {name.format(dialect=dialect): value for phrase, fields in PHRASES.items()
            if (match := re.search(phrase, meaning)) for name, value in fields(*match.groups()).items()}


def test_examples_decode_and_the_wrong_ones_are_flagged(shark, shared):
    rows = list(csv.DictReader((shared / "protocols" / "example-frames.tsv").open(), delimiter="\t"))
    trees = shark.trees([Packet(bytes.fromhex(row["hex"]), sender=row["sender"],
                                dissector=f"mculink.{DIALECTS[row['spec']]}") for row in rows])

    assert [row["hex"] for row, tree in zip(rows, trees) if "bad_checksum" in experts(tree)] == [
        row["hex"] for row in rows if row["valid"] != "yes"]
    for row, tree in zip(rows, trees, strict=True):
        if row["valid"] != "yes":
            continue
        frame, dialect = bytes.fromhex(row["hex"]), DIALECTS[row["spec"]]
        fields = stated_fields(row["meaning"], dialect)
        selector = len(tree.get("mculink.subcmd", []) + tree.get("mculink.operation", []))

        assert fields or len(frame) == 7 + selector, f"no phrase covers: {row['meaning']}"
        assert_fields(tree, fields | {"cmd": frame[3], "dialect": dialect, "checksum.status": 1, "undecoded": []})
        assert not experts(tree) & {"unknown_command", "wrong_sender", "swapped_wires", "bad_length", "bad_value"}
