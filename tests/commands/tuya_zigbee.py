from datetime import timedelta

from commands.tuya_wifi import WHEN
from support.cases import Case

UNCONFIRMED = [Case(f"{sender} {code} 01", undecoded=True)
               for code in ("00", "08", "09", "0a", "29") for sender in ("module", "mcu")]

CASES = [
    *UNCONFIRMED,
    Case("module 01"),
    Case("""mcu 01 '{"p":"abcd1234","v":"1.0.0"}'""", {"product.id": "abcd1234", "product.version": "1.0.0"}),
    Case("module 02 03", {"tuya_zigbee.network_state": 3}, "Network state: joining"),
    Case("mcu 02"),
    Case("mcu 03 01", {"tuya_zigbee.action": 1}, "Configure module: start joining"),
    Case("module 03 00", {"result": 0}, "Configure module reply: success"),
    Case("module 03", {"result": []}),
    Case("module 04 seq=0012 02 02 0004 000000d7", {"seq": 0x12, "dp2": 215}, "Set datapoints: 2 = 215"),
    Case("mcu 05 02 02 0004 000000d7", {"dp2": 215}, "Confirm datapoints: 2 = 215"),
    Case("module 05 01", {"result": 1}, "Report result: success"),
    Case("mcu 06 seq=fff0 01 01 0001 01", {"seq": 0xFFF0, "dp1": 1}, "Report datapoints: 1 = on"),
    Case("module 06 40", {"result": 0x40}, "Report result: timeout"),
    Case("module 0b"),
    Case("mcu 0b bc", {"product.version": "2.3.12"}, "Get MCU version reply: version 2.3.12"),
    Case("module 0c 'abcd1234' 41 000000c0 00001234",
         {"product.id": "abcd1234", "tuya_zigbee.ota.version": "1.0.1", "ota.size": 192, "tuya_zigbee.ota.sum": 0x1234},
         "OTA notice: version 1.0.1, image size 192 bytes"),
    Case("mcu 0c 00", undecoded=True),
    Case("mcu 0d 'abcd1234' 41 00000000 30", {"ota.offset": 0, "tuya_zigbee.ota.length": 48},
         "Request OTA data: offset 0, length 48 bytes"),
    Case("module 0d 00 'abcd1234' 41 00000000 a5*48", {"result": 0, "ota.data": b"\xa5" * 48},
         "OTA data: offset 0, 48 bytes (25 %)"),
    Case("module 0d 01 'abcd1234' 41 00000030", {"ota.data": []}, "OTA data: failure, offset 48"),
    Case("module 0d 01", info="OTA data: failure"),
    Case("mcu 0e 01 'abcd1234' 41", {"result": 1}, "OTA result: failure, version 1.0.1"),
    Case("module 0e 00", info="OTA result reply: success"),
    Case("mcu 20"),
    Case("module 20 01", info="Get network state reply: joined"),
    Case("mcu 24"),
    Case("module 24 65ec7268 65ec8078", {"time.utc": WHEN, "time.local": WHEN + timedelta(hours=1)},
         "Get time reply: 2024-03-09 14:30:00 UTC, 2024-03-09 15:30:00"),
    Case("module 25", info="Query device type"),
    Case("mcu 25 03", {"tuya_zigbee.device_type": 3}, "Query device type reply: scene switch"),
    Case("mcu 25", info="Get gateway state"),
    Case("module 25 01", undecoded=True),
    Case("mcu 26 0001 0002 0003 0004 0005 06 07 08 09",
         {f"tuya_zigbee.{name}": value for value, name in enumerate(
             ["heartbeat_period", "join_time", "rejoin_period", "poll_period", "fast_poll_period", "poll_failures",
              "app_rejoin", "rejoin_tries", "transmit_power"], 1)}),
    Case("mcu 26 fffe*3 1388 fffe fe*4", info="Set network parameters: poll period 5000"),
    Case("module 26 01", undecoded=True),
    Case("mcu 27 01 01 0001 01", {"dp1": 1}),
    Case("mcu 27 0102", undecoded=True),
    Case("module 27 01", undecoded=True),
    Case("module 28", info="Query datapoints"),
    Case("module 28 01 02", {"tuya_zigbee.query_id": [1, 2]}),
]
