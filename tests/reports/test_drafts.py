"""mculink config: what each firmware's draft takes from the capture and from a definition."""

import json
import re

import pytest

from harness import pcapng
from support.definitions import KETTLE, handshake, packets, prop, things_model, value

SESSION = (handshake() + "module 02\n mcu 02 0e 00\n mcu 1c\n mcu 07 01 01 0001 01" + value(2, 805) + value(3, 50) +
           "04 04 0001 01  05 05 0001 02\n module 06" + value(2, 900))


def draft(shark, firmware, script=SESSION, definition=None, dialect="tuya_wifi", description=None):
    interfaces = [pcapng.Interface(name, description) for name in "ab"]
    schema = ["--schema", using_file(shark, definition)] if definition else []
    return shark.run(shark.program, "config", shark.readable(pcapng.write(packets(script, dialect), interfaces)),
                     "--for", firmware, *schema)


def using_file(shark, definition):
    return shark.readable(json.dumps(definition).encode(), "product.json")


def commands(result):
    assert result.returncode == 0, result.stderr
    return [line for line in result.stdout.splitlines() if line and not line.startswith("//")]


def esphome(shark, *arguments, **options):
    """The draft, once it has passed the rules that ESPHome's own schemas have for these components."""
    yaml = pytest.importorskip("yaml")
    result = draft(shark, "esphome", *arguments, **options)
    config = yaml.safe_load(result.stdout.replace("!secret ", ""))

    assert re.fullmatch("[a-z0-9-]{1,24}", config["esphome"]["name"])
    for section in "switch", "number", "select", "sensor", "binary_sensor", "text_sensor":
        names = [entity["name"] for entity in config.get(section, [])]
        assert len({re.sub("[^a-z0-9_-]", "_", name.lower()) for name in names}) == len(names)
        assert all(len(name.encode()) <= 120 and not re.search(r"/|\$|<[%#]|^none$", name, re.I) for name in names)
    assert all(entity["min_value"] < entity["max_value"] and entity["step"] > 0 for entity in config.get("number", []))
    for entity in config.get("select", []):
        assert all(0 <= number <= 255 and isinstance(text, str) for number, text in entity["options"].items())
        assert len(set(entity["options"].values())) == len(entity["options"])
    return config


def test_esphome_with_a_definition(shark):
    config = esphome(shark, definition=KETTLE, description="115200 baud")

    assert config["uart"]["baud_rate"] == 115200 and config["tuya"]["status_pin"] == 14
    assert config["tuya"]["time_id"] == config["time"][0]["id"]
    assert config["switch"] == [{"platform": "tuya", "name": "start", "switch_datapoint": 1}]
    assert config["number"] == [{"platform": "tuya", "name": "keep_warm", "number_datapoint": 2, "multiply": 10,
                                 "unit_of_measurement": "°C", "min_value": 40, "max_value": 95, "step": 0.1}]
    assert config["sensor"][0]["filters"] == [{"multiply": 0.01}]
    assert config["select"][0]["options"] == {0: "green", 1: "black"}
    assert config["binary_sensor"][2] == {"platform": "template", "id": "dp5_bit2", "name": "fault lid"}
    assert {"lambda": "id(dp5_bit2).publish_state(x & 4);"} in config["tuya"]["on_datapoint_update"][0]["then"]


def test_esphome_without_one_writes_only_what_was_written(shark):
    config = esphome(shark)

    assert "switch" not in config and "select" not in config
    assert [(entity["number_datapoint"], entity["max_value"]) for entity in config["number"]] == [(2, 1000)]
    assert [entity["sensor_datapoint"] for entity in config["sensor"]] == [3, 4, 5]


def test_guesses_say_so(shark):
    def guesses(**options):
        return " ".join(re.findall("Guess: (.*)", draft(shark, "esphome", **options).stdout))

    doubts = ["baud", "read-only", "range", "unscaled"]
    assert [word for word in doubts if word in guesses()] == doubts
    assert [word for word in doubts if word in guesses(definition=KETTLE, description="9600 baud")] == []


def test_esphome_takes_any_text(shark):
    names = ["温度", "湿度", "a b", "A_B", "a b", 'x": y\n#\\', "${a}", "<% b %>", "None", "off", "a/b",
             "障" * 99, "\u2028z:"]
    model = things_model(*(prop(n, name, "enum", range=[name, name, "off", "1"]) for n, name in enumerate(names)),
                         prop(50, "障" * 99, "bitmap", label=["障" * 99] * 3),
                         prop(51, "flat", "value", min=5, max=5, scale=15, step=-1, unit='"$x'))
    script = (handshake("\\u2028a: [") + "mcu 07" + "".join(f" {n:02x} 04 0001 00" for n in range(len(names))) +
              " 32 05 0001 00" + value(51, 5) + "34 03 0005 e280a8 '- '")
    config = esphome(shark, script, model)

    assert len(config["select"]) == len(names) and config["select"][0]["name"] == "温度 0"
    assert set(config) == {"esphome", "bk72xx", "logger", "wifi", "api", "ota", "uart", "tuya", "number", "select",
                           "sensor", "binary_sensor", "text_sensor"}


def test_number_that_is_never_reported_states_its_type(shark):
    assert esphome(shark, "module 06" + value(2, -5))["number"][0]["datapoint_hidden"] == {"datapoint_type": "int"}


def test_openbeken(shark):
    lines = commands(draft(shark, "openbeken", definition=KETTLE, description="115200 baud"))

    assert lines[:3] == ["startDriver TuyaMCU", "startDriver NTP", "tuyaMcu_setBaudRate 115200"]
    assert [line.split()[2] for line in lines if line.startswith("setChannelType")] == [
        "Toggle", "TextField", "ReadOnly_div100", "Enum", "ReadOnly"]
    assert {"linkTuyaMCUOutputToChannel 2 val 2", "setChannelEnum 4 0:green 1:black"} <= set(lines)


def test_tasmota(shark):
    assert commands(draft(shark, "tasmota", definition=KETTLE, description="115200 baud"))[1:] == [
        "Module 0", "SetOption97 1", "Backlog TuyaMCU 11,1; TuyaMCU 72,2; TuyaMCU 61,4",
        "Backlog TuyaTempSetRes 1; TuyaEnumList 1,1"]


def test_tasmotas_stand_in_relay_takes_no_datapoints_id(shark):
    assert commands(draft(shark, "tasmota", "mcu 07 01 01 0001 01"))[-1] == "Backlog TuyaMCU 1,1; TuyaMCU 99,2"


@pytest.mark.parametrize("firmware, line", [("openbeken", "startDriver tmSensor"), ("tasmota", "TuyaMCU 51,")])
def test_low_power(shark, firmware, line):
    assert line in draft(shark, firmware, "mcu 05" + value(1, 215), dialect="tuya_lowpower").stdout


@pytest.mark.parametrize("script, dialect, warning", [
    ("mcu 2d", "tuya_wifi", "ESPHome may lack command 2d, Get MAC address"),
    ("module 00", "tuya_cat1", "commands differ")])
def test_warning(shark, script, dialect, warning):
    result = draft(shark, "esphome", script, dialect=dialect)

    assert result.returncode == 0 and warning in result.stdout and "warnings" in result.stderr


@pytest.mark.parametrize("firmware, script, dialect, cause", [
    ("esphome", "module 01", "tuya_lowpower", "does not speak"), ("tasmota", "module 07", "gizwits", "does not speak"),
    ("openbeken", "mcu raw 00", "tuya_wifi", "no valid frame")])
def test_no_draft(shark, firmware, script, dialect, cause):
    result = draft(shark, firmware, script, dialect=dialect)

    assert (result.returncode, result.stdout) == (1, "") and cause in result.stderr
