"""What a firmware's log tells besides its frames: who wrote it, and what went wrong on the wire."""

import pytest

from harness.conversation import seal
from support.importing import PING, PONG, REPORT, debug, from_mcu, from_module, tuya

QUERY = from_module(8)
INFO = from_mcu(1, b'{"p":"Fanq7k2m9x4w1b5e","v":"1.0.0"}'.hex())
DAMAGED = REPORT[:-1] + b"\0"
WARNING = "[12:00:00][W][tuya:118]: Tuya Received invalid message checksum 00!=EB\n"
CUT, LOST = {"break", "cut"}, {"break", "bytes-lost"}


def names(imported):
    return [interface.name for interface in imported.capture.interfaces]


@pytest.mark.parametrize("received, sent", [
    (PING, from_mcu(2)), (QUERY, from_mcu(2)), (from_module(1), from_mcu(2)),
    (from_module(2), PONG), (from_module(2), INFO), (from_module(2), REPORT),
    (seal("tuya_zigbee", "module", 1, seq=1), seal("tuya_zigbee", "mcu", 2, seq=1)),
    (seal("tuya_zigbee", "module", 2, b"\1", seq=1), seal("tuya_zigbee", "mcu", 1, INFO[6:-1], seq=1)),
    (seal("gizwits", "module", 7, seq=1), seal("gizwits", "mcu", 4, seq=1)),
    (seal("gizwits", "module", 6, seq=1), seal("gizwits", "mcu", 8, seq=1)),
])
def test_an_esp_can_play_the_mcu(load, received, sent):
    imported = load(debug("<<<", received) + debug(">>>", sent))
    assert (imported.senders, imported.wires) == (["module", "mcu"], ["Module", "MCU"])
    assert imported.observers == [{"by-esphome", "observer-is-mcu"}] * 2


def test_a_module_that_hears_another_module(load):
    imported = load(debug(">>>", QUERY) + debug("<<<", PING))
    assert (imported.senders, imported.wires) == (["module"] * 2, ["Module", "Other module"])


def test_an_esp_that_passes_frames_on_is_neither_side(load):
    imported = load("".join(debug(arrows, frame) for frame in (PING, PONG) for arrows in ("<<<", ">>>")))
    assert (imported.senders, imported.observers) == ([None] * 4, [set()] * 4)


def test_only_a_component_that_talks_reads_from_the_driver(load):
    lines = [f"[12:00:00][VV][uart_esp8266:140]:     Read 0b{byte:08b} (0x{byte:02X})\n" for byte in from_module(2)]
    assert load("".join(lines)).senders == ["mcu"]


def test_a_silent_mcu_is_listed_but_a_wire_that_is_not_logged_is_not(load):
    assert names(load(tuya("", "Sending", 0, 0))) == ["Module", "MCU"]
    assert names(load(f"Info:TuyaMCU:Received: {PONG.hex(' ')}")) == ["MCU"]


@pytest.mark.parametrize("tags", ["[12:00:00][D][uart_debug:114]: ", "12:00:00 | [D] | [uart_debug:114] | ",
                                  "[12:00:00][D][uart_debug:114][task]: "])
def test_a_prefix_names_a_wire(load, tags):
    same = from_module(2)
    parts = [("[A]", REPORT[:9]), ("[B]", PING[:3]), ("[A]", REPORT[9:]), ("[B]", PING[3:] + same), ("[A]", same)]
    imported = load("".join(f"{tags}{prefix} <<< {data.hex(':')}\n" for prefix, data in parts))
    assert imported.data == [REPORT, PING, same, same]
    assert imported.wires == ["[A] <<<", "[B] <<<", "[B] <<<", "[A] <<<"]


def test_hex_of_digits_alone_is_not_decimal(load):
    frame = from_mcu(7, "1020")
    log = "[12:00:00][D][uart_debug:176]: >>> 85,170,0,0,0,0,255\n"
    assert load(log + "".join(debug("<<<", part) for part in (frame[:6], frame[6:8], frame[8:]))).data == [PING, frame]


def test_bytes_that_uart_debug_never_got_are_lost_and_not_cut(load):
    imported = load(debug("<<<", REPORT[:9]) + debug("<<<", PONG))
    assert (imported.data, imported.marks) == ([REPORT[:9], PONG], [LOST, set()])


@pytest.mark.parametrize("length, ending", [(9, "..."), (9, ":0"), (160, "")])
def test_a_line_of_uart_debug_that_was_cut(load, length, ending):
    start = from_mcu(7, "11" * 200)[:length]
    assert load(debug("<<<", start).rstrip() + ending + "\n" + debug("<<<", PONG)).marks == [CUT, set()]


@pytest.mark.parametrize("time, packets", [("12:00:02", [PONG]), ("12:00:15", [PONG[:5], PONG[5:]])])
def test_a_frame_that_stood_still_for_seconds_never_arrived(load, time, packets):
    imported = load(debug(">>>", PING) + debug("<<<", PONG[:5]) + debug("<<<", PONG[5:], time))
    assert imported.data == [PING, *packets]


def test_a_checksum_warning_stands_for_a_damaged_frame(load):
    imported = load(WARNING * 2)
    assert (imported.data, imported.senders, imported.marks) == ([b""] * 2, ["mcu"] * 2, [{"rejected"}] * 2)
    assert "0 frames, 2 damaged" in imported.message


@pytest.mark.parametrize("order", [1, -1])
def test_a_checksum_warning_gives_way_to_the_frame_itself(load, order):
    assert load("".join([WARNING, debug("<<<", DAMAGED)][::order])).data == [DAMAGED]


@pytest.mark.parametrize("product, whole", [(INFO[6:-1].decode(), True), ('{"p":"INVALID"}', False),
                                            ('{"p":"another0product0","v":"1.0.0"}', False)])
def test_the_product_line_completes_the_product_info(load, product, whole):
    beats = tuya("01", command=0, time="12:00:09") * 2000
    imported = load(tuya(INFO[6:22].hex(":"), command=1) + beats + f"[12:00:30][C][tuya:074]:   Product: '{product}'\n")
    assert imported.data == [INFO if whole else INFO[:4] + b"\0\x11" + INFO[6:22]] + [PONG] * 2000
    assert imported.marks[0] == ({"unverified"} if whole else CUT)


@pytest.mark.parametrize("sums", ["4 9", "9 4"])
def test_esphome_of_2019_prints_both_checksums(load, sums):
    imported = load(f"[12:00:00][V][tuya:139]: command 0 version 3 count 1 data [01 ] checksum {sums}\n")
    assert imported.data == [PONG[:-1] + b"\x09"] and "0 frames, 1 damaged" in imported.message


def test_tasmota_prints_a_frame_for_each_place_that_it_goes(load):
    lines = ["DMP: {0}", 'TYA: RX Packet: "{1}"', '{{"TuyaReceived":{{"Data":"{1}"}}}}',
             'MQT: tele/RESULT = {{"TuyaReceived":{{"Data":"{1}"}}}}']
    imported = load("".join(f"12:00:00 {line.format(PONG.hex(' '), PONG.hex())}\n" for line in lines) * 2)
    assert (imported.data, imported.senders) == ([PONG] * 2, ["mcu"] * 2)


def test_tasmotas_driver_knows_the_sender_better_than_its_dump(load):
    log = f'12:00:00 DMP: {PING.hex(" ")}\n12:00:00 {{"TuyaReceived":{{"Data":"{PING.hex()}"}}}}\n'
    assert load(log).senders == ["mcu"]


def test_tasmotas_serial_bridge_may_only_listen(load):
    log = f'12:00:00 DMP: {PING.hex(" ")}\n12:00:00 RSL: RESULT = {{"SerialReceived":"{PING.hex()}"}}\n'
    imported = load(log)
    assert (imported.data, imported.senders, imported.observers) == ([PING], [None], [set()])


def test_what_tasmotas_second_driver_throws_away(load):
    lines = [f'T:>"{PING.hex()}"', "TYA: E55 0x3F", "TYA: EAA 0x01", "TYA: Bad CS 0x00 != 0xEB",
             f"TYA: Raw Data {DAMAGED.hex()}", "TYA: Reset by char timeout 900 > 500ms",
             f"TYA: Raw Data {REPORT[:9].hex()}"]
    imported = load("".join(f"12:00:00.000 {line}\n" for line in lines))
    assert imported.data == [PING, b"\x3f", b"\x55\x01", DAMAGED, REPORT[:9]]
    assert (imported.senders, imported.marks[-1]) == (["module"] + ["mcu"] * 4, {"break"})


def test_openbekens_skipped_bytes_are_noise(load):
    imported = load(f"Info:TuyaMCU:Skipped data (part) 00 FF 00 \nInfo:TuyaMCU:Received: {PONG.hex(' ')}\n")
    assert (imported.data, imported.senders) == ([b"\0\xff\0", PONG], ["mcu"] * 2)


def test_two_loggers_that_print_different_frames(load):
    assert load(tuya("00", command=0) + debug("<<<", PONG)).data == [from_mcu(0, "00"), PONG]


def test_bare_hex_after_a_cut_frame_is_not_the_firmwares(load):
    imported = load(f"Info:TuyaMCU:Received: {REPORT[:9].hex(' ')}\n{PING.hex(' ')}\n")
    assert (imported.data, imported.senders) == ([REPORT[:9], PING], ["mcu", None])


def test_a_repeated_payload_that_wrapping_left_alone_is_no_noise(load):
    log = f"Info:TuyaMCU:Received: {REPORT.hex(' ')}\nInfo:TuyaMCU:HandleState: dpValue:\n00 00 00 D2\n"
    assert load(log).data == [REPORT]


def test_another_record_on_the_line_is_no_prefix(load):
    imported = load(debug("<<<", PING).rstrip() + f" <<< {PONG.hex(':')}")
    assert (imported.data, imported.wires) == ([PING, PONG], ["<<<"] * 2)
