from datetime import datetime

from commands import common
from support.cases import Case


def own(**fields):
    """The dialect's own fields; two underscores stand for a dot."""
    return {"tuya_cat1." + name.replace("__", "."): value for name, value in fields.items()}


def switch(subcommand, name):
    return [
        Case(f"mcu 72 {subcommand} 01", own(switch=1), f"{name}: on"),
        Case(f"module 72 {subcommand} 01", {"result": 1}, f"{name} reply: success"),
        Case(f"mcu 72 {subcommand} 00", own(switch=0), f"{name}: off"),
        Case(f"module 72 {subcommand} 00", {"result": 0}, f"{name} reply: failure"),
    ]


def auto_report(subcommand, name):
    return [
        Case(f"mcu 72 {subcommand} 012c 65", own(auto_report__period=300, auto_report__dp=101),
             f"{name}: every 300 s, datapoint 101"),
        Case(f"mcu 72 {subcommand} 0000 65", own(auto_report__period=0), f"{name}: off, datapoint 101"),
        Case(f"module 72 {subcommand} 01", {"result": 1}, f"{name} reply: success"),
    ]


BASICS = [
    Case("module 01", info="Query product info"),
    Case("""mcu 01 '{"p":"AIp08kLIftb8x2x0","v":"1.0.0","m":1,"apn":"cniot","mht":60,"qr":0}'""",
         {"product.id": "AIp08kLIftb8x2x0", "product.version": "1.0.0", "text.other_key": [],
          **own(power_mode=1, apn="cniot", mqtt_heartbeat=60, qr__wanted=0)}),
    Case("module 02"),
    Case("mcu 02", {"gpio.led": []}),
    Case("mcu 02 0c 0d", {"gpio.led": 12, "gpio.reset": 13}),
    *common.network("tuya_cat1", 0, "no SIM card"),
    *common.network("tuya_cat1", 5, "registration denied"),
    Case("mcu 04", info="Reset connection"),
    Case("mcu 25"),
    Case("module 25"),
    Case("mcu 26 02 100413 050607 05 02 0004 0000001e",
         {"time.utc": common.EXAMPLE_TIME, "dp5": 30, **own(time_kind=2)},
         "Report datapoints with time: 2016-04-19 05:06:07 UTC, 5 = 30"),
    Case("mcu 26 01 100413 050607 03 01 0001 01", {"time.local": common.EXAMPLE_TIME, "time.utc": [], "dp3": 1}),
    Case("mcu 26 00 00*6 03 01 0001 00", {"time.local": [], "time.utc": []}, "Report datapoints with time: 3 = off"),
    Case("module 26 01", {"result": 1}, "Report datapoints with time reply: success"),
    Case("module 72 version=03 93 'https://example.com/q/1'", own(qr__link="https://example.com/q/1"),
         "QR code link: https://example.com/q/1"),
    Case("module ff 70 24 '1.0.1'", own(unsupported__cmd=0x70, unsupported__subcmd=0x24, module_version="1.0.1"),
         "Unsupported command: 70/24, module version 1.0.1"),
]

LATER_OTA = [
    Case("module 0a version=01 00000200 '0123456789abcdef0123456789abcdef' 0a 01020c",
         {"ota.size": 512, "ota.md5": "0123456789abcdef" * 2, "ota.channel": 10, **own(ota__version="1.2.12")},
         "OTA start: image size 512 bytes, channel 10, version 1.2.12"),
    Case("mcu 0a 00", {"ota.packet_size": 0}),
    Case("module 0b version=01 0a 00000000 5a*256", {"ota.channel": 10, "ota.offset": 0, "ota.data": b"\x5a" * 256},
         "OTA data: channel 10, offset 0, 256 bytes (50 %)"),
    Case("module 0b version=01 0a 00000200", {"ota.offset": 512, "ota.data": []}),
]

MODEM = [
    Case("mcu 05 04", own(radio_mode=4), "Set radio mode: flight mode"),
    Case("module 05 00", {"result": 0}, "Set radio mode reply: success"),
    Case("mcu 0e"),
    Case("module 0e 01 01 00 14", own(test__sim=True, test__licensed=True, test__calibrated=False, signal=20),
         "Module self-test reply: SIM card found, licence found, RF calibration missing, signal 20 of 31 (-73 dBm)"),
    Case("module 0e 00 01 01 63", own(test__sim=False, test__licensed=True, test__calibrated=True, signal=99)),
    Case("mcu 0f"),
    Case("module 0f 00002800", {"free_memory": 10240, "free_memory.le": []}, "Get free memory reply: 10240 bytes"),
    Case("module 0f ffffffff", {"free_memory": []}, "Get free memory reply: not supported"),
    Case("mcu 24"),
    Case("module 24 00", {"rssi": -113, **own(signal=0)},
         "Get signal strength reply: signal 0 of 31 (-113 dBm or less)"),
    Case("module 24 1f", {"rssi": -51}, "Get signal strength reply: signal 31 of 31 (-51 dBm or more)"),
    Case("module 24 20", {"rssi": [], **own(signal=32)}, "Get signal strength reply: no signal reading"),
    *[Case(f"mcu 71 {subcommand}") for subcommand in ("01", "02", "03", "04", "25", "26")],
    Case("module 71 01 01", {"subcmd": 1, **own(radio_mode=1)}, "Get radio mode reply: full function"),
    Case("module 71 02 '001010123456789'", own(imsi="001010123456789"), "Get IMSI reply: 001010123456789"),
    Case("module 71 03 '89001010123456789012'", own(iccid="89001010123456789012")),
    Case("module 71 04 '001234567890123'", own(imei="001234567890123")),
    Case("module 71 25 55", own(battery__level=85), "Get battery level reply: 85 %"),
    Case("module 71 26 06", own(battery__charging=6), "Get charging state reply: charger removed"),
    *switch("88", "Switch low-voltage shutdown"),
    *switch("89", "Switch Bluetooth"),
]

TWO_ACCESS_POINTS = own(wifi__count=2, wifi__bssid=["00:00:5e:00:53:0a", "00:00:5e:00:53:f1"], wifi__rssi=[-61, -100])
POSITION = [
    *[Case(f"mcu 71 {subcommand}") for subcommand in ("10", "11", "12", "20", "21", "22", "29", "30")],
    Case("module 71 10 01 '120.06455,-30.3024'",
         own(position="120.06455,-30.3024", gnss__longitude=120.06455, gnss__latitude=-30.3024),
         "Get GNSS longitude and latitude reply: success, longitude 120.06455, latitude -30.3024"),
    Case("module 71 29 01 '51.4779, -0.0015' 00", own(gnss__latitude=51.4779, gnss__longitude=-0.0015)),
    Case("module 71 10 00", {"result": 0, **own(position=[])}, "Get GNSS longitude and latitude reply: failure"),
    Case("module 71 29 00 '0.0,0.0'", own(position="0.0,0.0", gnss__latitude=[])),
    Case("module 71 11 01 2a", own(gnss__snr=42), "Get GNSS signal reply: success, SNR 42"),
    Case("module 71 11 00 00", own(gnss__snr=[]), "Get GNSS signal reply: failure"),
    Case("module 71 12 01 01ff", own(gnss__speed=51.1), "Get GNSS speed reply: success, 51.1 km/h"),
    Case("module 71 12 00 0000", own(gnss__speed=[], filler=bytes(2))),
    Case("module 71 20 02 '00:00:5E:00:53:0A,-61;00:00:5E:00:53:F1,-100'", TWO_ACCESS_POINTS,
         "Get Wi-Fi position reply: 2 access points"),
    Case("""module 71 20 02 '[["00005e00530a",-61],["00005e0053f1",-100]]'""", TWO_ACCESS_POINTS),
    Case("module 71 20 01 'a form to come'", own(position="a form to come", wifi__bssid=[])),
    Case("module 71 20 00", own(wifi__count=0, position=[])),
    Case("module 71 21 01 '46011,e615,04bafc0a'",
         own(position="46011,e615,04bafc0a", lbs__mcc=460, lbs__mnc=11, lbs__lac=0xe615, lbs__cell_id=0x04bafc0a),
         "Get LBS position reply: success, 46011,e615,04bafc0a"),
    Case("module 71 21 01 '460,00,22716,201564481,-41;460,00,22716,201564482,-42'",
         own(lbs__mcc=[460, 460], lbs__mnc=[0, 0], lbs__lac=[22716, 22716], lbs__cell_id=[201564481, 201564482],
             lbs__rssi=[-41, -42])),
    Case("module 71 22 01", own(gnss__power=1), "Get GNSS power state reply: loading its firmware"),
    Case("module 71 30 01 00 00", own(gnss__enabled=True, wifi__enabled=False, lbs__enabled=False)),
    Case("module 71 30 00 00 01", own(lbs__enabled=True),
         "Get positioning switches reply: GNSS positioning off, Wi-Fi positioning off, LBS positioning on"),
    Case("mcu 72 81 01 01", own(switch=1, gnss__systems=1), "Switch GNSS: on, GPS and GLONASS"),
    Case("module 72 81 01 00", {"success": False, **own(gnss__systems_set=False)},
         "Switch GNSS reply: switched on, satellite systems not set"),
    Case("mcu 72 81 00 ff", own(switch=0), "Switch GNSS: off"),
    Case("module 72 81 01 00", {"success": True, **own(gnss__systems_set=[])}, "Switch GNSS reply: success"),
    Case("mcu 72 83 1f 01", own(gnss__reset_gpio=31, gnss__reset_level=True),
         "Reset GNSS: reset GPIO 31, reset level high"),
    Case("module 72 83 01", {"result": 1}, "Reset GNSS reply: success"),
    *switch("82", "Switch Wi-Fi positioning"),
    *switch("85", "Switch GNSS power"),
    *auto_report("90", "Auto-report GNSS position"),
    *auto_report("91", "Auto-report Wi-Fi position"),
    *auto_report("92", "Auto-report LBS position"),
]

PHONE = [
    Case("module 71 23 00 '12025550100'", {"subcmd": 0x23, "operation": 0, **own(call__number="12025550100")},
         "Incoming call: 12025550100"),
    Case("mcu 71 23 00", info="Incoming call reply"),
    Case("mcu 71 23 01 '10086'", own(call__number="10086"), "Dial: 10086"),
    Case("module 71 23 01 01", {"result": 1}, "Dial reply: success"),
    Case("mcu 71 23 02"),
    Case("module 71 23 02 00", {"result": 0}, "Answer call reply: success (0)"),
    Case("module 71 23 02 01", {"result": 1}, "Answer call reply: failure (1)"),
    Case("mcu 71 23 03"),
    Case("module 71 23 03 00", {"result": 0}, "Hang up reply: success"),
    Case("mcu 71 23 04"),
    Case("module 71 23 04 01", own(call__state=1), "Call state: idle"),
    Case("""module 71 24 00 '{"n":"10086","t":"2021-3-29 16:58","c":"hello"}'""",
         {"time.local": datetime(2021, 3, 29, 16, 58),
          **own(sms__number="10086", sms__time_text="2021-3-29 16:58", sms__text="hello")},
         'Incoming SMS: 10086, "hello"'),
    Case("mcu 71 24 00 01", {"result": 1}, "Incoming SMS reply: success"),
    Case("""mcu 71 24 01 '{"n":"12025550101","c":"' c4e3bac3 '"}'""", own(sms__number="12025550101", sms__text="你好"),
         'Send SMS: 12025550101, "你好"'),
    Case("module 71 24 01 01", {"result": 1}, "Send SMS reply: success"),
    Case("mcu 71 24 02 05", own(sms__encoding=5), "Set SMS encoding: CP936 (GB2312)"),
    Case("module 71 24 02 01", {"result": 1}, "Set SMS encoding reply: success"),
    *switch("94", "Switch VoLTE"),
]

AUDIO = [
    Case("mcu 72 87 02 50", own(audio__volume_kind=2, audio__volume=80), "Set volume: calls, volume 80 %"),
    Case("module 72 87 02 00", {"result": 0, **own(audio__volume_kind=2)}, "Set volume reply: calls, success"),
    Case("mcu 71 27 00 01 03 '/sdcard0/a.mp3'",
         own(audio__output=0, audio__action=1, audio__format=3, audio__path="/sdcard0/a.mp3"),
         "Control playback: speaker, play, MP3, file /sdcard0/a.mp3"),
    Case("mcu 71 27 01 02 04", own(audio__path=[]), "Control playback: call uplink, pause, AMR-NB"),
    Case("module 71 27 00 01 03 02", {"result": 2}, "Control playback reply: speaker, play, MP3, failure"),
    Case("mcu 71 28"),
    Case("module 71 28 01 00", {"result": 0, **own(audio__state=1)}, "Get playback state reply: playing, success"),
    Case("module 71 version=03 2a 01", own(audio__event=1), "Playback notice: finished"),
]

# Number, uses, state, two dates, the password, and its schedules.
WEEKLY = "01 00 00 180301000000 18031f173b3b '135790' 02  00 081e 1100 09  01 0000 0000 40"
DELETED = "32 01 01 180309080000 180309090000 '246801' 00"
TWO_PASSWORDS = own(
    password__count=2, password__number=[1, 50], password__id=[901, 950], password__uses=[0, 1], password__state=[0, 1],
    password__valid_from=[datetime(2024, 3, 1), datetime(2024, 3, 9, 8)],
    password__valid_until=[datetime(2024, 3, 31, 23, 59, 59), datetime(2024, 3, 9, 9)],
    password__text=["135790", "246801"], schedule__count=[2, 0], schedule__all_day=[False, True],
    schedule__start_hour=[8, 0], schedule__start_minute=[30, 0], schedule__end_hour=[17, 0],
    schedule__end_minute=[0, 0], schedule__days=[0x09, 0x40], schedule__sunday=[True, False],
    schedule__monday=[False, False], schedule__wednesday=[True, False], schedule__saturday=[False, True])
LOCK = [
    Case("mcu 16 15010b 08122a 0a 01080409040505010702",
         {"time.utc": datetime(2021, 1, 11, 8, 18, 42), **own(password__length=10, password__text="1849455172")},
         "Check offline password: 2021-01-11 08:18:42 UTC"),
    Case("module 16 00 01 04 deadbeef",
         {"result": 0, **own(password__kind=1, password__decoded_length=4, password__decoded=b"\xde\xad\xbe\xef")},
         "Check offline password reply: success, one-time password"),
    Case("module 16 02", {"result": 2}, "Check offline password reply: failure"),
    Case("mcu 14"),
    Case("module 14 00", {"result": 0}, "Get temporary passwords reply: failure"),
    Case("module 14 01 00", own(password__count=0), "Get temporary passwords reply: success, 0 passwords"),
    Case("module 14 01 00 06 00", own(password__count=0, password__length=6)),
    Case(f"module 14 01 02 06 81 {WEEKLY} {DELETED}",
         TWO_PASSWORDS | own(password__length=6, password__packet__more=True, password__packet__number=1),
         "Get temporary passwords reply: success, 2 passwords, packet 1, more follow"),
    Case("mcu 17 05 01", own(keypad__base=5, keypad__first_digit=1), "Set password base: base 5, first digit 1"),
    Case("module 17 00", {"result": 0}, "Set password base reply: success"),
    Case(f"module 14 01 02 00 06 {WEEKLY} 06 {DELETED}", TWO_PASSWORDS | own(password__length=[6, 6]),
         "Get temporary passwords reply: success, 2 passwords"),
    Case(f"module 14 01 02 02 06 {WEEKLY} {DELETED}", TWO_PASSWORDS | own(password__length=6),
         "Get temporary passwords reply: success, 2 passwords, packet 2, the last"),
    Case("mcu 1b"),
    Case("module 1b 01 65ec8780 01 00 08 00 00*8",
         {"time.utc": datetime(2024, 3, 9, 16), **own(zone__known=True, zone__side=0, zone__hours=8, dst=False,
                                                      dst__start=[])},
         "Get Unix time reply: success, 2024-03-09 16:00:00 UTC, zone UTC+8"),
    Case("module 1b 01 65ec8780 01 01 05 01 65ed5a70 67271160",
         own(dst=True, dst__start=datetime(2024, 3, 10, 7), dst__end=datetime(2024, 11, 3, 6)),
         "Get Unix time reply: success, 2024-03-09 16:00:00 UTC, zone UTC-5"),
    Case("module 1b 00*17", {"result": 0, "time.utc": []}, "Get Unix time reply: failure"),
]


def exchange(code, request, request_fields, reply, reply_fields):
    return [Case(f"mcu {code} {request}", request_fields), Case(f"module {code} {reply}", reply_fields)]


OK = {"success": True}

# What the vendor's SDK has beyond the specification
LATER = [
    Case("""mcu 01 '{"p":"tracker000000001","v":"1.0.0","m":0,"dp_ack":1,"U":1,"gps":uc6226,"online_tts":' 01
         ',"ext_ota":[{"ch":10,"v":"1.0.2"}]}'""",
         own(dp_ack=1, later_update=1, gps="uc6226", online_tts=1, ext_ota__channel=10, ext_ota__version="1.0.2")),
    Case("module 06 01 01 0001 01"),
    Case("mcu 06 01", OK),
    *exchange("34 04", "", {}, "00", {"result": 0, "success": []}),
    Case("module 34 05 02", own(reset_cause=2)),
    Case("mcu 34 05"),
    Case("module 34 09 01", {"success": False}, "Update notice: update failed"),
    Case("mcu 34 09"),
    Case("mcu d0 01", undecoded=True),
    *exchange("71 13", "", {}, "01 0709", own(gnss__course=180.1)),
    *exchange("71 16", "", {}, "01 000c", own(gnss__dilution=1.2)),
    *exchange("71 17", "", {}, "01 0064", own(gnss__altitude=100)),
    *exchange("71 1a", "", {}, "01 42f10000 c1f20000 28 09 0064 0709 000c 0064",
              own(gnss__longitude=120.5, gnss__latitude=-30.25, gnss__snr=40, gnss__satellites=9, gnss__speed=10.0,
                  gnss__course=180.1, gnss__dilution=1.2, gnss__altitude=100)),
    *[case for sub in ("18", "86", "99", "9e") for case in exchange(f"72 {sub}", "01", own(switch=1), "01", OK)],
    *exchange("72 19", "0019", own(gnss__threshold=2.5), "00", {"success": False}),
    *exchange("71 41", "", {}, "01 '2.1.3'", own(module_version="2.1.3")),
    *exchange("71 43", "", {}, "05", {"success": [], **own(network_type=5)}),
    Case("module 72 43 02", own(network_type=2), "Get network type reply: LTE"),
    *exchange("71 45", """'{"opt":"play","timeout":5,"context":"hello"}'""", own(speech__text="hello"), "00", OK),
    *[case for sub in ("46", "47") for case in exchange(f"71 {sub} 00", "", {}, "01 1e", own(audio__gain=30))],
    *exchange("71 46 01", "1e", own(audio__gain=30), "01", OK),
    *exchange("71 47 01", "63", own(audio__gain=99), "01", OK),
    Case("mcu 71 46 01 1f", fault="undefined_value"),
    *exchange("71 48", "", {}, "01 0000b3b0 0000b3bb", own(plmn=[46000, 46011])),
    *exchange("71 49 01", "07 03 0100 0080 aabb",
              own(audio__clip__id=7, audio__clip__size=256, audio__clip__offset=128), "00", OK),
    *exchange("71 49 02", "07", own(audio__clip__id=7), "00", OK),
    *exchange("71 49 03", "07 02", own(audio__clip__output=2), "01", {"success": False}),
    *exchange("71 49 04", "07", own(audio__clip__id=7), "00", OK),
    *exchange("71 49 05", "", {}, "03", own(audio__clip__count=3)),
    *exchange("71 4a", "01 14", own(rrc=20), "00 14", {**OK, **own(rrc=20)}),
    Case("module 71 95 0e", own(dtmf__key=14), "DTMF key heard: key #"),
    *exchange("72 95", "0f", own(dtmf__key=15), "01", OK),
    *exchange("72 96", "00b4", own(offline_restart=180), "01", OK),
    *exchange("72 97", "01 00", own(mute__target=1, mute__switch=0), "01 01", OK),
    *exchange("72 98", "", {}, "", {}),
    Case("module 72 9a 02", own(alarm=2), "Network alarm: PDP activation failed"),
    *exchange("72 9b", "05 0a", own(gpio__pin=5, gpio__wake_time=10), "01", OK),
    Case("module 72 9d"),
    Case("mcu 72 9d"),
    *exchange("72 a0 00", "01 0708", own(adc__port=1, adc__reference=1800), "01 00", OK),
    *exchange("72 a0 01", "01 04", own(adc__count=4), "01 01", {"success": False}),
    *exchange("72 a0 02", "01 03e8 04", own(adc__interval=1000), "01 00", OK),
    *exchange("72 a0 04", "01", own(adc__port=1), "01 00", OK),
    *exchange("72 a1 00", "05 01 04 00", own(gpio__direction=1, gpio__mode=4, gpio__level=0), "05 00", OK),
    *exchange("72 a1 01", "05", own(gpio__pin=5), "05 00", OK),
    *exchange("72 a1 02", "05 01", own(gpio__level=1), "05 00", OK),
    *exchange("72 a1 03", "05", own(gpio__pin=5), "05 00 01", own(gpio__level=1)),
    *exchange("72 a1 04", "05 01 0064 00c8", own(gpio__high_time=100, gpio__low_time=200), "05 00", OK),
]

CASES = [
    *common.HEARTBEAT,
    *BASICS,
    *common.RESET_AND_QUERY,
    *common.DATAPOINTS,
    *common.OTA,
    *LATER_OTA,
    *common.TIME,
    *common.MAC,
    *common.WEATHER,
    *MODEM,
    *POSITION,
    *PHONE,
    *AUDIO,
    *LOCK,
    *LATER,
]
