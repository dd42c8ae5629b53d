"""mculink datapoints: changes, markers, and the forms for spreadsheets and programs."""

import csv
import io
import json
from dataclasses import replace

import pytest

from support.definitions import KETTLE, packets, value


def marked(*steps):
    """A step is a line of a conversation, or a marker's text and the line that it stands on."""
    def packet(step):
        text, line = (None, step) if isinstance(step, str) else step
        return replace(packets(line)[0], comment=text and f"mculink/1 marker: {text}")
    return [packet(step) for step in steps]


def run(shark, capture, form, *options):
    result = shark.run(shark.program, "datapoints", shark.readable(capture), "--format", form, *options)
    assert (result.returncode, result.stderr) == (0, "")
    return result.stdout


def report(number, raw):
    return "mcu 07" + value(number, raw)


def test_write_and_its_report_are_one_change(shark):
    capture = marked(report(2, 800), "module 06" + value(2, 805), report(2, 805), report(2, 805), report(9, 1))
    definition = shark.readable(json.dumps(KETTLE).encode(), "product.json")
    warmth, other = json.loads(run(shark, capture, "json", "--schema", definition))["datapoints"]

    assert warmth == {"id": 2, "name": "keep_warm", "type": "value", "set": 1, "reported": 3, "lowest": 80,
                      "highest": 80.5, "last": 80.5, "unit": "℃", "last_text": "80.5 ℃", "changes": 1,
                      "last_change": {"frame": 3, "from": 80, "to": 80.5}, "values": [80, 80.5], "drifts": False,
                      "link": 1}
    assert (other["name"], other["changes"], other["last_change"]) == (None, 0, None)


def changes_by_marker(shark, capture):
    result = json.loads(run(shark, capture, "json"))
    return ({marker["text"]: [change["id"] for change in marker["changes"]] for marker in result["markers"]},
            [row["id"] for row in result["datapoints"] if row["drifts"]])


def test_sensor_that_changes_after_every_marker_is_set_apart(shark):
    capture = marked(report(3, 19), ("lock", "mcu 07 06 01 0001 01"), report(3, 20),
                     ("eco", "mcu 07 04 04 0001 01"), report(3, 21), ("nothing", "mcu 07 04 04 0001 01"))

    assert changes_by_marker(shark, capture) == ({"lock": [6], "eco": [4], "nothing": []}, [3])


def test_set_point_that_follows_each_marker_is_not(shark):
    capture = marked(report(2, 20), ("up", report(2, 21)), ("up again", report(2, 22)), ("down", report(2, 21)))

    assert changes_by_marker(shark, capture) == ({"up": [2], "up again": [2], "down": [2]}, [])


def test_long_raw_value_leaves_the_rows_short_and_is_whole_in_data(shark):
    values = [bytes([first]) + bytes(111) for first in range(3)]
    capture = marked(*(f"mcu 07 25 00 0070 {data.hex()}" for data in values))
    text = run(shark, capture, "text")

    assert max(map(len, text.splitlines())) <= 140 and "byte 0: 01 → 02 in frame 3" in text
    assert json.loads(run(shark, capture, "json"))["datapoints"][0]["last"] == values[2].hex()
    assert next(csv.DictReader(io.StringIO(run(shark, capture, "csv"))))["last"] == "0x" + values[2].hex()


TEXTS = {"=1+1": "'=1+1", "@a": "'@a", " -2": "' -2", "+b": "'+b", "\t=c": "\\t=c", 'a,"b"\n=d': 'a,"b"\\n=d',
         "a;=e": "a;'=e"}


def test_wire_text_stays_text(shark):
    capture = marked(*(f"mcu 07 {n:02x} 03 {len(text):04x} {text.encode().hex()}" for n, text in enumerate(TEXTS)),
                     report(99, -5))

    assert [row["last"] for row in csv.DictReader(io.StringIO(run(shark, capture, "csv")))] == [*TEXTS.values(), "-5"]
    assert [row["last"] for row in json.loads(run(shark, capture, "json"))["datapoints"]] == [*TEXTS, -5]


@pytest.mark.parametrize("form, start", [("text", "No datapoints"), ("csv", "id,name,"), ("json", "{")])
def test_capture_without_datapoints(shark, form, start):
    assert run(shark, packets("module 00"), form).startswith(start)


def test_the_windows_table_has_the_same_cells(shark):
    text = shark.tshark(marked(report(2, 20), report(2, 21)), "-q", "-z", "mculink,table")

    assert ["2", "-", "value", "0", "2", "20", "21", "21", "1", "20 → 21 in frame 2", "20, 21", "1"] in [
        [cell.strip() for cell in line.split("|")[:-1]] for line in text.splitlines()]
