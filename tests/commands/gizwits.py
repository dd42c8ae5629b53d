from datetime import datetime

from support.cases import Case

KEY = "0123456789abcdef0123456789abcdef"
SECRET = "5ec2e75ec2e75ec2e75ec2e75ec2e700"
MD5 = "900150983cd24fb0d6963f7d28e17f72"
DID = "Ab3dEf6hIj9lMn2pQr5tUv"
IDENTITY = f"'00000004' '00000002' 'HW000001' 'SW000203' '{KEY}'"
URL = "http://example.com/fw.bin"


def own(**fields):
    """Fields beneath mculink.gizwits; a double underscore stands for a dot."""
    return {"gizwits." + name.replace("__", "."): value for name, value in fields.items()}


def acknowledged(sender, code, name):
    """An empty request, and its empty reply under the next code."""
    other = "mcu" if sender == "module" else "module"
    return [Case(f"{sender} {code:02x} seq=36", {"seq": 0x36}, name),
            Case(f"{other} {code + 1:02x} seq=36", info=f"{name} reply")]


def wifi_status(status, info, signal=0, *set_bits):
    bits = ("softap", "station", "onboarding", "binding", "router", "cloud", "app", "test")
    return Case(f"module 0d {status:04x}",
                own(wifi=status, wifi__rssi=signal if "router" in set_bits else [],
                    **{f"wifi__{bit}": bit in set_bits for bit in bits}),
                f"Wi-Fi status: {info}")


def big_data(sender, receiver):
    return [
        Case(f"{sender} 19 00000003 0020 '{MD5}'", {"ota.size": 3, "ota.md5": MD5} | own(md5_length=32),
             "Big data offer: image size 3 bytes"),
        Case(f"{receiver} 1a", info="Big data offer reply"),
        Case(f"{receiver} 1b 0020 '{MD5}' 0002", {"ota.md5": MD5} | own(flags__hex=False, piece__size=2),
             "Big data ready: 2-byte pieces"),
        Case(f"{sender} 1c", info="Big data ready reply"),
        Case(f"{sender} 1d 0001 0002 'ab'",
             {"ota.data": b"ab", "ota.offset": 0} | own(piece__number=1, piece__total=2, flags__last=False),
             "Big data piece: 1 of 2, 2 bytes (66 %)"),
        Case(f"{receiver} 1e", info="Big data piece reply"),
        Case(f"{sender} 1d flags=0002 0002 0002 'c'",
             {"ota.offset": 2, "ota.verified": "MD5"} | own(flags__hex=False, flags__last=True)),
        Case(f"{receiver} 1b 0020 '{MD5}' 0000", own(piece__size=0), "Big data ready: 256-byte pieces"),
        Case(f"{sender} 19 0000001a 0000", {"ota.size": 26}),
        Case(f"{receiver} 1b flags=0001 0020 '{MD5}' 0000", own(flags__hex=True), "Big data ready: HEX lines"),
        Case(f"{sender} 1d flags=0001 0001 0000 ':00000001FF' 0d0a",
             {"ota.data": b":00000001FF\r\n"} | own(flags__hex=True, flags__last=False, piece__total=0),
             "Big data piece: line 1, 13 bytes (50 %)"),
        Case(f"{sender} 1f", info="Big data cancel by sender"),
        Case(f"{receiver} 20", info="Big data cancel by sender reply"),
        Case(f"{receiver} 27", info="Big data cancel by receiver"),
        Case(f"{sender} 28", info="Big data cancel by receiver reply"),
    ]


DEVICE_INFO = [
    Case("module 01", info="Get device info"),
    Case(f"mcu 02 {IDENTITY} 012c",
         {"product.id": KEY, "product.version": "SW000203", "product.secret": []}
         | own(protocol_version="00000004", device__business_version="00000002", device__hardware_version="HW000001",
               device__bindable_timeout=300, device__attributes=[]),
         f"Device info: version SW000203, product {KEY}"),
    Case(f"mcu 02 {IDENTITY} 0000 0000000000000001",
         {"product.secret": []} | own(device__bindable_timeout=0, device__attributes=1, device__gateway=True)),
    Case(f"mcu 02 {IDENTITY} 0000 0100000000000000 '{SECRET}'",
         {"product.secret": SECRET} | own(device__gateway=False, device__options__length=[])),
    Case(f"mcu 02 {IDENTITY} 0000 00*8 '{SECRET}' 0000", own(device__options__length=0, device__option=[])),
    Case(f"mcu 02 {IDENTITY} 0000 00*8 '{SECRET}' 001c 'apName=Fan&apPwd=a=b&&quiet&'",
         own(device__options="apName=Fan&apPwd=a=b&&quiet&", device__option__key=["apName", "apPwd", "quiet"],
             device__option__value=["Fan", "a=b"]),
         f"Device info: version SW000203, product {KEY}"),
    Case("mcu 02 0102030405", {"product.id": []}, "Device info: 5 bytes undecoded", True, "bad_length"),
]

ACTIONS = [
    Case("module 03 01 3f 07fefefe0a",
         {"subcmd": 1} | own(action=1, flags__sub_device=False, datapoints=bytes.fromhex("3f07fefefe0a")),
         "Set datapoints: 3f07fefefe0a"),
    Case("mcu 04", {"subcmd": []}, "Control reply"),
    Case("module 03 02", own(action=2), "Query datapoints"),
    Case("mcu 04 03 07fefefe0a01c864030f", own(action=3), "Query datapoints reply: 07fefefe0a01c864030f"),
    Case("mcu 05 04 07fefefe0a01c864030f", own(action=4), "Report datapoints: 07fefefe0a01c864030f"),
    Case("module 06", info="Report reply"),
    Case("module 03 05 11ff55", own(action=5, pass_through=b"\x11\xff\x55"), "Pass data to the MCU: 11ff55"),
    Case("mcu 05 06 2233", own(action=6, pass_through=b"\x22\x33"), "Pass data to the app: 2233"),
    Case("module 03 11 01 01", own(action=0x11, datapoints=b"\1\1"), "Set datapoints: 0101"),
    Case("module 03 12 ff", own(action=0x12, datapoints=b"\xff"), "Query datapoints: ff"),
    Case("mcu 04 13 01 00", own(action=0x13, datapoints=b"\1\0"), "Query datapoints reply: 0100"),
    Case("mcu 05 14 01 01", own(action=0x14, datapoints=b"\1\1"), "Report datapoints: 0101"),
    Case(f"module 03 flags=0001 16 '{DID}' 02",
         {"subcmd": 2} | own(flags__sub_device=True, sub_device__length=22, sub_device=DID, action=2),
         f"Query datapoints: sub-device {DID}"),
    Case(f"mcu 04 flags=0001 16 '{DID}' 03 0102", own(sub_device=DID, action=3, datapoints=b"\1\2")),
    Case("module 03 flags=0001 04 0000012f 02", own(sub_device="0000012f", action=2)),
    Case("mcu 04 flags=0001", own(flags__sub_device=True, sub_device=[]), "Control reply"),
    Case(f"mcu 04 flags=0001 16 '{DID}'", own(sub_device=DID, action=[])),
    Case("module 03 56 0102", {"subcmd": 0x56, "undecoded": b"\1\2"},
         "Other control action: action 0x56, 2 bytes undecoded", True, "unknown_command"),
    Case("mcu 04 57 01", {"subcmd": 0x57}, undecoded=True, fault="unknown_command"),
    Case("mcu 05 58 01", {"subcmd": 0x58}, undecoded=True, fault="unknown_command"),
    Case("module 03", info="Other control action", fault="bad_length"),
    Case("mcu 05", info="Other report action", fault="bad_length"),
]

NETWORK = [
    Case("mcu 09 01", own(config__method=1), "Enter configuration mode: SoftAP"),
    Case("mcu 09 02", own(config__method=2), "Enter configuration mode: AirLink"),
    Case("mcu 09 09", own(config__method=9), "Enter configuration mode: invalid, so AirLink",
         fault="undefined_value"),
    Case("mcu 09 04 04 'Home' 07 'hunter2' 06 5cf9388ae8f0",
         own(config__ssid="Home", config__password="hunter2", config__bssid="5c:f9:38:8a:e8:f0"),
         'Enter configuration mode: given network, SSID "Home"'),
    Case("mcu 09 04 04 'Home' 00 0c '5CF9388AE8F0'", own(config__password="", config__bssid="5c:f9:38:8a:e8:f0")),
    Case("mcu 09 04 04 'Home' 00 11 '5c:f9:38:8a:e8:f0'", own(config__bssid="5c:f9:38:8a:e8:f0")),
    Case("mcu 09 04 04 'Home' 00 00", own(config__bssid=[], config__bssid__length=0)),
    Case("module 0a", info="Enter configuration mode reply"),
    wifi_status(0x0000, "not connected"),
    wifi_status(0x0001, "not connected, SoftAP on", 0, "softap"),
    wifi_status(0x0005, "onboarding by SoftAP", 0, "softap", "onboarding"),
    wifi_status(0x0306, "onboarding by AirLink", 3, "station", "onboarding"),
    wifi_status(0x051a, "connected to the router, bindable, signal 5 of 7", 5, "station", "binding", "router"),
    wifi_status(0x0f32, "connected to the cloud, app online, signal 7 of 7", 7, "station", "router", "cloud", "app"),
    wifi_status(0x1000, "not connected, production test", 0, "test"),
    Case("mcu 0e", info="Wi-Fi status reply"),
    Case("mcu 17", info="Get network time"),
    Case("module 18 07e1 0b 08 10 1e 2d 5a02c0b5",
         {"time.local": datetime(2017, 11, 8, 16, 30, 45), "time.utc": datetime(2017, 11, 8, 8, 30, 45)}
         | own(ntp=0x5a02c0b5),
         "Network time: 2017-11-08 16:30:45, 2017-11-08 08:30:45 UTC"),
    Case("module 18 07df 01 02 03 04 05", {"time.local": datetime(2015, 1, 2, 3, 4, 5), "time.utc": []}),
    Case("module 18 00*11", {"time.local": [], "time.utc": []} | own(ntp=0), "Network time: not known yet"),
    Case("module 18 07e1 0d 08 10 1e 2d 00000000", {"time.local": []}, fault="bad_date"),
]

MODULE_INFO = [
    Case("mcu 21 00", own(module__info_type=0), "Get module info: basic info"),
    Case("mcu 21", info="Get module info"),
    Case("module 22 01 '00000004' 'HFLPB100' '04020100' '5CF9388AE8F0'/16 '192.168.100.254'/16 0000000000000002",
         {"mac": "5c:f9:38:8a:e8:f0"}
         | own(module__type=1, protocol_version="00000004", module__hardware_version="HFLPB100",
               module__software_version="04020100", module__ip="192.168.100.254", module__attributes=2),
         "Module info: Wi-Fi, software version 04020100, MAC 5CF9388AE8F0, IP 192.168.100.254"),
    Case("module 22 01 '00000004' 'ESP'/8 '0402'/8 00*40", {"mac": []} | own(module__ip=[], module__ip_text=""),
         "Module info: Wi-Fi, software version 0402"),
    Case("module 22 01 00*24 '5CF9'/16 00*24", {"mac": []} | own(module__mac_text="5CF9"), fault="bad_value"),
    Case("module 22 01 00*40 '192.168.1'/16 00*8", own(module__ip=[]), fault="bad_value"),
    Case("""module 22 02 '00000004' 'G510'/8 '04020100' 00*8 '490154203237518'/16 '001010123456789'/16
            '001'/8 '01'/8 02 05  2540 0e3b 1f  2541 f001 0a""",
         own(module__type=2, module__imei="490154203237518", module__imsi="001010123456789", module__mcc="001",
             module__mnc="01", cell__count=2, cell__length=5, cell__lac=[0x2540, 0x2541], cell__id=[0x0e3b, 0xf001],
             cell__rssi=[31, 10]),
         "Module info: cellular, software version 04020100, IMEI 490154203237518, cell count 2"),
    Case("module 22 07 0102", own(module__type=7), "Module info: module type 7, 2 bytes undecoded", undecoded=True,
         fault="undefined_value"),
]

TRANSACTIONS = [
    Case(f"mcu 23 01 '{KEY}' '{DID}'/32 'HW000001' 'SW000203' 01 00000102",
         {"subcmd": 1, "product.id": []}
         | own(update__product_key=KEY, update__did=DID, update__hardware_version="HW000001",
               update__software_version="SW000203", update__module_compares=True, update__sdid=258),
         f"Check for update: product key {KEY}, software version SW000203"),
    Case(f"mcu 23 01 '{KEY}' 00*48 00", own(update__module_compares=False, update__sdid=[])),
    Case("module 24", info="Transaction reply"),
    Case(f"module 25 02 'SW000204' 0019 '{URL}'", own(update__latest_version="SW000204", url__length=25, url=URL),
         f"Update check result: latest version SW000204, URL {URL}"),
    Case("module 25 02 00", own(update__needed=0), "Update check result: no update needed"),
    Case("module 25 02 01", own(update__needed=1), "Update check result: update needed"),
    Case("mcu 26", info="Transaction result reply"),
    Case(f"mcu 23 03 0019 '{URL}'", own(url__length=25, url=URL), f"Download file: URL {URL}"),
    Case("module 25 04 00", {"result": 0}, "Download result: success"),
    Case("module 25 04 01", {"result": 1}, "Download result: failure"),
    Case("mcu 23 09 01", {"subcmd": 9}, "Other transaction: sub-command 0x09, 1 byte undecoded", True,
         "unknown_command"),
    Case("mcu 23", info="Other transaction", fault="bad_length"),
    Case("module 25", info="Other transaction result", fault="bad_length"),
]

CASES = [
    *DEVICE_INFO,
    *ACTIONS,
    *NETWORK,
    *MODULE_INFO,
    *TRANSACTIONS,
    *acknowledged("module", 0x07, "Heartbeat"),
    *acknowledged("mcu", 0x0b, "Reset module"),
    *acknowledged("module", 0x0f, "Restart MCU"),
    *acknowledged("mcu", 0x13, "Enter production test"),
    *acknowledged("mcu", 0x15, "Enter bindable mode"),
    *acknowledged("mcu", 0x29, "Restart module"),
    Case("module 11 01", own(error=1), "Illegal packet notice: bad checksum"),
    Case("module 11 04", own(error=4), "Illegal packet notice: wrong file type"),
    Case("mcu 12 02", own(error=2), "Illegal packet notice: unknown command"),
    Case("mcu 12 03", own(error=3), "Illegal packet notice: other error"),
    Case("mcu 12 00", own(error=0), "Illegal packet notice: reserved error", fault="undefined_value"),
    *big_data("module", "mcu"),
    *big_data("mcu", "module"),
    Case("module 19 00000003 0004 'abcd'", {"ota.md5": "abcd"}, fault="bad_value"),
    Case("module 1d 0000 0002 'ab'", {"ota.data": b"ab", "ota.offset": []}, fault="bad_value"),
    Case("module 1d 0003 0002 'ab'", own(piece__number=3), fault="bad_value"),
]
