"""The commands that most 55 AA dialects have."""

from datetime import datetime

from support.cases import Case

EXAMPLE_TIME = datetime(2016, 4, 19, 5, 6, 7)

HEARTBEAT = [
    Case("module 00", info="Heartbeat"),
    Case("mcu 00 00", {"heartbeat": 0}, "Heartbeat reply: first since MCU start"),
    Case("mcu 00 01", {"heartbeat": 1}, "Heartbeat reply: running"),
]

RESET_AND_QUERY = [Case("mcu 04"), Case("module 04"), Case("module 08", info="Query datapoints")]

DATAPOINTS = [
    Case("module 06 03 01 0001 01", {"dp.id": 3, "dp.type": 1, "dp.bool": True, "dp3": 1}, "Set datapoints: 3 = on"),
    Case("mcu 07 05 02 0004 ffffffec", {"dp.int": -20, "dp5": -20}, "Report datapoints: 5 = -20"),
    Case("mcu 07 6d 04 0001 02  66 03 0004 'heat'  07 00 0002 55aa  0c 05 0002 0106",
         {"dp.id": [109, 102, 7, 12], "dp.enum": 2, "dp.string": "heat", "dp.raw": b"\x55\xaa", "dp.bitmap": 0x106,
          "dp.bit": [1, 2, 8], "dp109": 2, "dp12": 0x106, "dp7": [], "dp102": []},
         'Report datapoints: 109 = 2, 102 = "heat", 7 = 55aa, 12 = 0x0106'),
    Case("mcu 07 00 05 0004 80000000  ff 02 0004 7fffffff", {"dp0": 1 << 31, "dp255": (1 << 31) - 1}),
    Case("mcu 22 02 01 0001 00", {"dp.id": 2, "dp.bool": False}),
    Case("module 23 01", {"result": 1}, "Report result: success"),
]

OTA = [
    Case("module 0a 00000400", {"ota.size": 1024}),
    Case("mcu 0a 01", {"ota.packet_size": 1}, "OTA start reply: 512-byte packets"),
    Case("module 0b 00000000 a5*512", {"ota.offset": 0, "ota.data": b"\xa5" * 512},
         "OTA data: offset 0, 512 bytes (50 %)"),
    Case("mcu 0b"),
    Case("module 0b 00000400", {"ota.offset": 1024}),
]

TIME = [
    Case("mcu 0c"),
    Case("module 0c 01 100413 050607", {"result": 1, "time.utc": EXAMPLE_TIME},
         "Get UTC time reply: success, 2016-04-19 05:06:07 UTC"),
    Case("module 0c 00 00*6", {"result": 0, "time.utc": []}, "Get UTC time reply: failure"),
    Case("mcu 1c"),
    Case("module 1c 01 100413 050607 02", {"time.local": EXAMPLE_TIME, "time.weekday": 2},
         "Get local time reply: success, 2016-04-19 05:06:07, Tuesday"),
    Case("module 1c 00 00*7", {"result": 0, "time.local": []}),
]

MAC = [
    Case("mcu 2d"),
    Case("module 2d 00 00005e005301", {"result": 0, "mac": "00:00:5e:00:53:01"},
         "Get MAC address reply: success, 00:00:5e:00:53:01"),
    Case("module 2d 01 00*6", {"result": 1, "mac": []}, "Get MAC address reply: failure"),
]

WIFI_MODULE = [
    Case("mcu 0e"),
    Case("module 0e 01 3c", {"result": 1, "scan.signal": 60}, "Wi-Fi scan test reply: success, signal 60 %"),
    Case("module 0e 00 01", {"scan.failure": 1}, "Wi-Fi scan test reply: failure, module not licensed"),
    Case("mcu 0f"),
    Case("module 0f 00002800", {"free_memory": 10240}),
    Case("module 0f 50d00000", {"free_memory.le": 53328}),
    Case("mcu 24"),
    Case("module 24 ec", {"rssi": -20}, "Get signal strength reply: -20 dBm"),
    Case("module 24 00", {"rssi": [], "result": 0}, "Get signal strength reply: failure"),
]

WEATHER = [
    Case("mcu 20 06 'w.temp' 0a 'w.humidity'", {"weather.key": ["w.temp", "w.humidity"]},
         "Enable weather: w.temp, w.humidity"),
    Case("module 20 01 00", {"result": 1, "weather.error": 0}),
    Case("module 20 00 01", {"result": 0, "weather.error": 1}, "Enable weather reply: failure, malformed request"),
    Case("module 21 01 08 'w.temp.0' 00 04 fffffffb 0b 'w.condition' 01 03 '120'",
         {"weather.key": ["w.temp.0", "w.condition"], "weather.int": -5, "weather.string": "120"},
         'Weather data: success, w.temp.0 = -5, w.condition = "120"'),
    Case("module 21 00 01", {"result": 0, "weather.data_error": 1}),
    Case("mcu 21 version=00"),
]


def network(dialect, state, meaning):
    field = {f"{dialect}.network_state": state}
    return [
        Case(f"module 03 {state:02x}", field, f"Network state: {meaning}"),
        Case("mcu 03"),
        Case("mcu 2b"),
        Case(f"module 2b {state:02x}", field, f"Get network state reply: {meaning}"),
    ]
