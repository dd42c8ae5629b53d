from commands import common, tuya_wifi
from support.cases import Case

CASES = [
    *tuya_wifi.INHERITED,
    *common.network("fairland", 5, "low-power mode"),
    Case("module 0a 00006800 09", {"ota.size": 26624, "ota.channel": 9},
         "OTA start: image size 26624 bytes, channel 9"),
]
