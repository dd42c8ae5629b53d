from commands import common
from support.cases import Case

# Fairland has all of these too.
INHERITED = [
    *common.HEARTBEAT,
    Case("module 01", info="Query product info"),
    Case("""mcu 01 '{"p":"AIp08kLIftb8x2x0","v":"1.0.0","m":1,"mt":10,"n":0,"ir":"5.12","low":0,"vt":11}'""",
         {"product.id": "AIp08kLIftb8x2x0", "product.version": "1.0.0", "product.pairing_policy": 1,
          "product.pairing_timeout": 10, "product.pairing_method": 0, "product.infrared_pins": "5.12",
          "product.low_power": 0, "product.firmware_type": 11},
         "Product info: product AIp08kLIftb8x2x0, version 1.0.0"),
    Case("mcu 01 'AIp08kLIftb8x2x0' '1.2.3'", {"product.id": "AIp08kLIftb8x2x0", "product.version": "1.2.3"}),
    Case("""mcu 01 '{"p":"a","v":"1.0.0","x":[1]}' 00""", {"text.other_key": "x=[1]"}),
    Case("""mcu 37 00 '{"mcu_ota":1,"abv":13,"ir":5,"buf":1024}'""",
         {"subcmd": 0, "feature.mcu_ota": 1, "feature.abv": 13, "feature.bluetooth_notice": True,
          "feature.rf_remote": False, "feature.bluetooth_remote": True, "feature.query": True,
          "feature.infrared_led": 5, "feature.buffer": 1024}),
    Case("module 37 00 01", {"result": 1}, "Announce features reply: invalid content"),
    Case("module 02"),
    Case("mcu 02", {"gpio.led": []}, "Working mode: the MCU handles the LED and the button"),
    Case("mcu 02 0c 0d", {"gpio.led": 12, "gpio.reset": 13}, "Working mode: LED GPIO 12, reset button GPIO 13"),
    Case("mcu 02 0c 0d 0e", {"gpio.third": 14}),
    Case("mcu 05 01", {"tuya_wifi.pairing_mode": 1}, "Reset into pairing mode: access-point pairing"),
    Case("module 05"),
    Case("mcu 25"),
    Case("module 25"),
    *common.RESET_AND_QUERY,
    *common.DATAPOINTS,
    *common.OTA,
    *common.TIME,
    *common.MAC,
    *common.WIFI_MODULE,
    *common.WEATHER,
]

CASES = INHERITED + common.network("tuya_wifi", 6, "EZ and access-point pairing")
