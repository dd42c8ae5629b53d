from commands import common
from support.cases import Case

# These do not depend on the width of ids.
EITHER_VERSION = [
    *common.HEARTBEAT,
    Case("module 01"),
    *common.RESET_AND_QUERY,
    *common.OTA,
    *common.TIME,
    *common.MAC,
    *common.WIFI_MODULE,
    Case("module 23 00", {"result": 0}, "Report result: failure"),
    Case("mcu 35 05", {"subcmd": 5}),
    Case("module 35 05 03", {"quectel_v2.bluetooth_state": 3}, "Bluetooth state reply: paired and connected"),
    Case("mcu 90 01"),
    Case("module 90 01 '192.0.2.7'", {"quectel_v2.ip": "192.0.2.7", "success": True}),
    Case("module 90 01 00", {"quectel_v2.ip": [], "success": False}, "Get IP address reply: none"),
    Case("""module 9a '{"module":"fan","size":512,"md5":"0123456789abcdef0123456789abcdef","crc32":"1a2b3c4d"}'""",
         {"quectel_v2.ota_module": "fan", "ota.size": 512, "ota.md5": "0123456789abcdef0123456789abcdef",
          "quectel_v2.ota_crc32": "1a2b3c4d"}),
    Case("mcu 9a 00", {"ota.packet_size": 0}),
    Case("module 9b 00000000 00*256", {"ota.offset": 0}, "Multi-MCU OTA data: offset 0, 256 bytes (50 %)"),
    Case("mcu 9b"),
]

WIDE_IDS = [
    Case("module 06 0003 01 0001 01", {"dp.id": 3, "dp.bool": True, "dp3": 1}),
    Case("mcu 07 012c 02 0004 0000001e", {"dp.id": 300, "dp.int": 30, "dp44": []}, "Report datapoints: 300 = 30"),
    Case("mcu 07 0007 11 0008 c035800000000000", {"dp.type": 0x11, "dp.double": -21.5}, "Report datapoints: 7 = -21.5"),
    Case("mcu 07 0008 05 0001 81  0008 05 0004 00010000", {"dp.bitmap": [0x81, 0x10000], "dp.bit": [0, 7, 16]}),
    Case("mcu 07 0005 12 0014  0000 12 000f  0001 02 0004 0000003c  0002 01 0001 01",
         {"dp.id": 5, "dp.member.id": [0, 1, 2], "dp.member.int": 60, "dp.member.bool": True, "dp1": [], "dp.int": []},
         "Report datapoints: 5 = {{1 = 60, 2 = on}}"),
    Case("mcu 22 0002 01 0001 01", {"dp.id": 2}),
]

CASES = [
    *EITHER_VERSION,
    *common.network("quectel_v1", 0, "pairing"),
    Case("""mcu 01 '{"p":"p11abc_Qkh2c2VjcmV0bUpZ","v":"1.0.0","new_dp":1}'""",
         {"product.id": "p11abc", "product.secret": "Qkh2c2VjcmV0bUpZ", "quectel_v1.new_dp": 1},
         "Product info: product p11abc, version 1.0.0"),
    *WIDE_IDS,
    Case("""mcu 01 '{"p":"p11abc_Qkh2c2VjcmV0bUpZ","v_list":{"fan":"1.0.1","lamp":"2.0.0"}}'""",
         {"quectel_v2.part": ["fan", "lamp"], "product.version": ["1.0.1", "2.0.0"]},
         "Product info: product p11abc, version fan 1.0.1, lamp 2.0.0"),
    Case("mcu 07 0001 04 0001 02", {"dp.enum": 2}, fault="undefined_value"),
]
