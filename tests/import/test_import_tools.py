"""The quirks of each tool's log."""

import csv
import io

import pytest

from support.importing import CONVERSATION, LOGS, PING, PONG, REPORT, debug, from_mcu, from_module, tuya

CUT, UNVERIFIED = {"break", "cut"}, {"unverified"}
QUERY = from_module(8)


@pytest.mark.parametrize("line", [
    '{{"TuyaReceived":{{"Data":"{0}","Cmnd":7,"CmndData":"{1}","DpType0Id1":"0x{1}"}}}}',
    '12:00:00 MQT: RESULT = {{“TuyaReceived”:{{“Data”:“{0}”,“Cmnd”:7,“CmndData”:“{1}',
    '{{\\"TuyaReceived\\":{{\\"Data\\":\\"{0}\\",\\"CmndData\\":\\"{1}\\"',
    '{{\n  "TuyaReceived": {{\n    "Data": "{0}",\n    "Cmnd": 7,\n    "CmndData": "{1}"\n  }}\n}}',
    'RSL: RESULT = {{"TuyaReceived":{{"Data":"{0}',
    '12:00:00 TYA: RX Packet: "{0}"\n12:00:00 MQT: RESULT = {{"TuyaReceived":{{"Data":"{0}"}}}}',
    '12:00:00 TYA: {{"TuyaReceived":{{"Data":"{0}"}}}}\n12:00:00 RUL: TUYARECEIVED#DATA={0} performs "Power 1"',
])
def test_tasmota_received_once(load, line):
    frame = from_mcu(7, "01 00 0007" + PING.hex())
    imported = load((line.format(frame.hex().upper(), frame[6:-1].hex().upper()) + "\n") * 2)
    assert (imported.data, imported.senders) == ([frame] * 2, ["mcu"] * 2)


@pytest.mark.parametrize("lines", [
    "CMD: SerialSend5 {0}",
    'CMD: SerialSend5 {0}\nSRC: WebConsole\nCMD: Группа 0, Индекс 5, Команда "SERIALSEND", Данные "{0}"',
    'MQT: Received Topic "cmnd/fan/serialsend5", Data Size 14, Data "{0}"\n'
    'CMD: Group 0, Index 5, Command "SERIALSEND", Data "{0}"',
    "CMD: Backlog Weblog 4; SerialSend5 {0}\nCMD: Grp 0, Cmd 'SERIALSEND', Idx 5, Len 14, Pld 55, Data '{0}'",
    'CMD: Rule1 ON System#Boot DO SerialSend5 {0} ENDON\nRUL: SYSTEM#BOOT performs "SerialSend5 {0}"',
])
def test_tasmota_command_once(load, lines):
    imported = load((lines.format(QUERY.hex()) + '\nRSL: RESULT = {"SerialSend":"Done"}\n') * 2)
    assert (imported.data, imported.senders) == ([QUERY] * 2, ["module"] * 2)


def test_tasmota_sends_by_itself_what_a_command_sends_again(load):
    assert load(f'12:00:00 TYA: Send "{QUERY.hex()}"\n12:00:00 CMD: SerialSend5 {QUERY.hex()}\n').data == [QUERY] * 2


@pytest.mark.parametrize("name", ["tasmota.log", "esphome-uart-debug.log"])
def test_a_log_that_a_terminal_wrapped(load, name):
    for width in range(70, 130):
        lines = [line[at:at + width] for line in (LOGS / name).read_text().splitlines()
                 for at in range(0, len(line), width)]
        imported = load("\n".join(lines))
        assert imported.data == [packet.data for packet in CONVERSATION], width
        assert imported.senders == [packet.sender for packet in CONVERSATION], width


@pytest.mark.parametrize("data, payload", [("", ""), ("(0)", ""), (" (0)", ""), ("01", "01"), ("01 (1)", "01"),
                                           ("01.02", "0102"), ("01.02.03.04.05 (5)", "0102030405"),
                                           ("01:02:03", "010203"), ("01 02 03 (3)", "010203"),
                                           ("01.02.\n   03.0\n4.05\n(5)", "0102030405")])
def test_esphome_payloads(load, data, payload):
    imported = load(tuya(data) + tuya(data).removeprefix("[12:00:00]"))
    assert (imported.data, imported.marks) == ([from_mcu(7, payload)] * 2, [UNVERIFIED] * 2)


@pytest.mark.parametrize("escape", ["\033", "\\033", "\\e", "^[", "␛", ""])
def test_esphome_colours(load, escape):
    line = f"[12:00:00]{escape}[0;36m[D][uart_debug:114]: >>> {PING.hex(':')}{escape}[0m\n"
    assert load(line * 2).data == [PING] * 2


def test_esphome_payload_cut_silently_at_16_bytes(load):
    long = from_mcu(7, "01 03 0014" + "41" * 20)
    exact = from_mcu(7, "01 02 0004 00000001 02 02 0004 00000002")
    info = from_mcu(1, b'{"p":"fanq7k2m9x4w1b5e"}'.hex())
    imported = load(tuya(long[6:22].hex(":")) + tuya(exact[6:22].hex(":")) + tuya(info[6:22].hex(":"), command=1)
                    + tuya(info[6:22].hex(".") + " (16)", command=1))
    assert imported.data == [long[:22], exact, info[:4] + b"\0\x11" + info[6:22], from_mcu(1, info[6:22].hex())]
    assert imported.marks == [CUT, UNVERIFIED, CUT, UNVERIFIED]
    assert "may have followed" in imported.each("comment")[1]


def test_esphome_line_cut_by_the_logger(load):
    imported = load(tuya("02.02.00.04.00.0").split("] INIT")[0] + "\n" + tuya("01", command=0))
    assert (imported.data, imported.marks) == ([REPORT[:11], PONG], [CUT, UNVERIFIED])


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("payload", ["01 03 0014" + "41" * 20, "01 02 0004 00000001" * 3])
def test_uart_debug_has_the_rest_of_what_tuya_cut(load, payload, order):
    frame = from_mcu(7, payload)
    imported = load(debug(">>>", QUERY) + "".join([tuya(frame[6:22].hex(":")), debug("<<<", frame)][::order]))
    assert (imported.data, imported.marks) == ([QUERY, frame], [set(), set()])


def test_both_loggers_with_a_burst_on_one_line(load):
    imported = load(tuya(REPORT[6:-1].hex(".")) * 3 + debug("<<<", REPORT * 3, "12:00:01")
                    + tuya("01", command=0, time="12:00:02") + debug("<<<", PONG, "12:00:17"))
    assert imported.data == [REPORT] * 3 + [PONG] * 2
    assert imported.marks == [set()] * 3 + [UNVERIFIED, set()]


def test_uart_debug_split_at_any_byte(load):
    stream = [packet.data for packet in CONVERSATION if packet.sender == "mcu"]
    data = b"".join(stream)
    for size in range(1, 30):
        imported = load("".join(debug("<<<", data[at:at + size]) for at in range(0, len(data), size))
                        + debug(">>>", PING))
        assert (imported.data, imported.senders) == (stream + [PING], ["mcu"] * len(stream) + ["module"]), size


def test_uart_debug_as_a_string(load):
    assert load('[12:00:00][D][uart_debug:158]: <<< "U\\xAA\\x03\\a\\x00\\x02\\"Zz\\x00"'.replace(
        "Zz\\x00", "Z\\x87")).data == [from_mcu(7, "225a")]


def test_the_uart_driver_at_very_verbose(load):
    lines = [f"[12:00:00][VV][uart_esp8266:111]:     Wrote 0b{byte:08b} (0x{byte:02X})\n" for byte in PING]
    imported = load(tuya("(0)", "Sending", 0, 0) + "".join(lines))
    assert (imported.data, imported.senders, imported.marks) == ([PING], ["module"], [set()])


def test_no_sender_and_no_observer_where_the_logger_only_listens(load):
    imported = load(debug("<<<", PING) + debug("<<<", PONG))
    assert (imported.senders, imported.observers) == ([None, None], [set(), set()])


def test_a_sniffer_prints_one_wire_between_two_parts_of_the_other(load):
    for at in range(1, len(REPORT)):
        imported = load("".join(debug("<<<", data) for data in (REPORT[:at], PING + QUERY, REPORT[at:], PONG)))
        assert (imported.data, imported.senders) == ([PING, QUERY, REPORT, PONG], [None] * 4), at


def test_no_sender_while_only_one_side_is_seen(load):
    assert load(debug("<<<", QUERY) + debug("<<<", REPORT)).senders == [None, None]


def test_openbeken_cuts_after_85_bytes(load):
    long = from_mcu(7, "01 00 0064" + "11" * 100)
    imported = load("".join(f"Info:TuyaMCU:TUYAMCU received: {frame[:85].hex(' ')} \n\n"
                            for frame in [long, PONG, long, long] + [REPORT] * 4))
    assert imported.data == [long[:85], PONG, long[:85], long[:85]] + [REPORT] * 4
    assert imported.marks == [CUT, set(), CUT, CUT] + [set()] * 4


@pytest.mark.parametrize("address", ["0x3ffb5c{:02x}  ", "{:04x}:"])
def test_an_unfamiliar_log_with_addresses(load, address):
    data = REPORT * 3
    imported = load("".join(f"I (500) uart: {address.format(at)} {data[at:at + 16].hex(' ')}  |U..|\n"
                            for at in range(0, len(data), 16)))
    assert imported.data == [REPORT] * 3


def test_tasmota_announces_no_frame_when_it_sends_a_value(load):
    assert load(f"12:00:00 TYA: Send Serial Packet Dim Value=55\n{PONG.hex()}").senders == [None]


def test_a_sender_does_not_leak_onto_other_hex(load):
    imported = load(f"Info:TuyaMCU:Received: {PONG.hex(' ')}\n{PING.hex()}\n"
                    f"//S\n{PING.hex()}\nand the reply\n{PONG.hex()}\n//Some note\n{PONG.hex()}")
    assert imported.senders == ["mcu", None, "module", None, None]


@pytest.mark.parametrize("module, mcu", [("WiFi -> MCU:", "MCU -> WiFi:"), ("Module sends", "MCU returns"),
                                         ("[MCU<-ESP]", "[ESP<-MCU]"), ("To MCU:\n", "From MCU:\n"),
                                         ("模块发送：", "MCU返回：")])
def test_labels_that_give_the_sender(load, module, mcu):
    assert load(f"{module} {PING.hex(' ')}\n{mcu} {PONG.hex(' ')}").senders == ["module", "mcu"]


@pytest.mark.parametrize("first, second", [("[623703] [TUYA] OUT:", "[623727] [TUYA] IN:"), ("=>:", "<=:"),
                                           ("->", "<-"), (">", "<"), (">>>", "<<<"), ("COM3:", "COM4:"),
                                           ("uart1 rx", "uart2 rx"), ("TX[7]:", "RX[8]:"), ("发送：", "接收："),
                                           ("Sent 7 bytes:", "Received 8 bytes:"), ("tx 07", "rx 08")])
def test_labels_that_only_name_wires(load, first, second):
    imported = load(f"{first} {PING.hex(' ')}\n{second} {PONG.hex(' ')}\n" * 2)
    assert (imported.data, imported.senders) == ([PING, PONG] * 2, [None] * 4)
    assert imported.each("interface") == [0, 1, 0, 1]


EVERY_BYTE = from_mcu(7, bytes(range(256)).hex())


def logic1_character(byte):
    special = {9: "\\t", 10: "\\n", 13: "\\r", 32: "' '", 44: "COMMA"}
    return special.get(byte, chr(byte) if 32 < byte < 127 else f"'{byte}'")


@pytest.mark.parametrize("show", [
    "0x{:02X}".format, "{:02X}".format, str, "0b{:08b}".format, lambda b: f"0b  {b >> 4:04b}  {b & 15:04b}",
    logic1_character, lambda b: f"{logic1_character(b)} (0x{b:02X})",
    lambda b: chr(b) if 32 <= b < 127 else "\\0" if b == 0 else f"\\x{b:02X}"])
def test_saleae_radixes(load, show):
    rows = [f"{at / 1000:.6f},{show(byte)},,\n" for at, byte in enumerate(EVERY_BYTE)]
    assert load("Time [s],Value,Parity Error,Framing Error\n" + "".join(rows)).data == [EVERY_BYTE]


@pytest.mark.parametrize("delimiter, point, quoting", [(";", ",", csv.QUOTE_MINIMAL), ("\t", ".", csv.QUOTE_MINIMAL),
                                                       (",", ",", csv.QUOTE_MINIMAL), (",", ".", csv.QUOTE_ALL)])
def test_saleae_saved_again_by_a_spreadsheet(load, delimiter, point, quoting):
    header, *rows = csv.reader((LOGS / "saleae-table.csv").read_text().splitlines())
    for row in rows:
        row[2] = f"{float(row[2]):.6E}".replace(".", point)
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, quoting=quoting).writerows(
        [["Fan", "", ""], header[::-1] + [""], *(row[::-1] + [""] for row in rows), [""] * 6])
    imported, original = load(text.getvalue()), load(LOGS / "saleae-table.csv")
    assert (imported.data, imported.wires, imported.seconds) == (original.data, original.wires, original.seconds)


@pytest.mark.parametrize("time", ["-0.5", "−0,5", "(0.5)", "0.5-", "-0.5 s", "-500 ms", "-5E-01"])
def test_saleae_times_and_values_as_a_spreadsheet_shows_them(load, time):
    rows = [f"{time};{byte},00" for byte in PING] + [f"1;{byte}.0" for byte in PONG[:-1]] + [f"#VALUE!;{PONG[-1]}"]
    imported = load("\n".join(["Time [s];Value", "s;-", *rows]))
    assert (imported.data, imported.seconds) == ([PING, PONG], [0, 1.5])


def test_hex_with_commas_after_a_table_is_no_row(load):
    lines = [PING.hex(","), ",".join(f"0x{byte:02x}" for byte in PING)]
    imported = load((LOGS / "saleae-analyzer.csv").read_text() + "\n".join(lines))
    assert imported.data[-2:] == [PING] * 2


@pytest.mark.parametrize("name", ["saleae-table.csv", "saleae-analyzer.csv"])
def test_saleae_rows_without_their_header(load, name):
    assert load((LOGS / name).read_text().split("\n", 1)[1]).data == load(LOGS / name).data


def test_saleae_wires_that_talk_at_once(load):
    rows = [f'"{name}","data",2025-06-30T12:00:00.{at:03}{tick}00+02:00,0.001,0x{data[at]:02X}\n'
            for at in range(7) for tick, (name, data) in enumerate([("a", PING), ("b", QUERY)])]
    imported = load('name,type,start_time,duration,"data"\n' + "".join(rows))
    assert (imported.data, imported.wires) == ([PING, QUERY], ["a", "b"])
    assert imported.each("time_ns") == [1751277600_006000000, 1751277600_006100000]


@pytest.mark.parametrize("cut", range(1, len(PONG)))
def test_a_frame_survives_a_silence_inside_it(load, cut):
    imported = load("".join(f"{int(at >= cut)}.000,0x{byte:02X},,\n" for at, byte in enumerate(PONG)))
    assert b"".join(imported.data) == PONG
    assert not any("break" in marks for marks in imported.marks[:-1])


def test_a_silence_ends_an_abandoned_frame_that_hides_another(load):
    timed = [*((0, byte) for byte in REPORT[:5] + b"\x09"), *((1, byte) for byte in PONG), (9, 0xE3), (9, 0x1F)]
    for last in range(256):
        rows = "".join(f"{time}.000,0x{byte:02X},,\n" for time, byte in timed[:-1] + [(9, last)])
        assert PONG in load(rows).data


@pytest.mark.parametrize("line", ["uart-1: {0:02X}", "{1}-{2} uart-1: {0:02X}", 'uart: rx-data: "{0:02X}"',
                                  "{1}-{2} UART: RX data: {0:02X}\n{1}-{2} UART: RX bits: 1", "uart-1: {0:08b}",
                                  "uart-1: Start bit\nuart-1: 1\nuart-1: 0\nuart-1: {0:02X}\nuart-1: Stop bit",
                                  "uart-1: {0:d}"])
def test_sigrok_spellings(load, line):
    lines = [line.format(byte, 100 * at, 100 * at + 80) for at, byte in enumerate(EVERY_BYTE)]
    assert load("\n".join(lines)).data == [EVERY_BYTE]


def test_openbeken_builds_that_log_what_they_send(load):
    imported = load(f"Info:TuyaMCU:Sent: {PING.hex(' ')}\nInfo:TuyaMCU:Received: {PONG.hex(' ')} \n")
    assert (imported.data, imported.senders) == ([PING, PONG], ["module", "mcu"])
    assert imported.message == "mculink: OpenBeken: 2 frames, 0 damaged, 0 noise bytes\n"


@pytest.mark.parametrize("first", [tuya("01", command=0), f'{{"TuyaReceived":{{"Data":"{PONG.hex()}"}}}}\n'])
@pytest.mark.parametrize("line", [
    "[12:00:00][D][text_sensor:064]: 'Raw': Sending state 'FF.FF.00.08.01.02.03.04 (8)'",
    "12:00:00 CMD: TuyaSend5 1,FFFF00080102030405",
    "12:00:00 MQT: tele/fan/DpType0Id17 = 55AA00080102",
    "[12:00:00][D][tuya.text_sensor:022]: MCU reported text sensor 17 is: 55.AA.00.08.01.02 (6)",
    "Info:TuyaMCU:HandleState: dpValue: 55 AA 00 08 01 02 "])
def test_a_value_that_looks_like_a_header_is_no_frame(load, first, line):
    assert load(first + line + "\n").data == [PONG]


def test_a_log_in_a_saved_web_page(load):
    text = debug("&gt;&gt;&gt;", PING) + debug("&lt;&lt;&lt;", b"").rstrip() + PONG.hex(" ").replace(" ", "&nbsp;")
    imported = load("<pre>Q&A\n" + text.replace("\n", "<br>\n") + "</pre>")
    assert (imported.data, imported.senders) == ([PING, PONG], ["module", "mcu"])


def ranged(name, data, start, pitch=100):
    return [(start + pitch * at, f"{start + pitch * at}-{start + pitch * at + 80} {name}: {byte:02X}\n")
            for at, byte in enumerate(data)]


@pytest.mark.parametrize("pitch", [100, 130, 300])
def test_sigrok_tells_apart_two_wires_under_one_name(load, pitch):
    write = from_module(6, "02 02 0004 000055d2")
    for start in range(1010, 1000 + 13 * pitch, pitch + 7):
        if not 0 < (start - 1000) % pitch < 90:
            continue
        lines = sorted(ranged("uart-1", write, 1000, pitch) + ranged("uart-1", REPORT, start, pitch))
        imported = load("".join(line for _, line in lines))
        assert (imported.data, set(imported.wires)) == ([write, REPORT], {"uart-1"}), start


def test_sigroks_samples_give_the_order(load):
    lines = ranged("uart-1", PING, 0) + ranged("uart-1", QUERY, 4000) + ranged("uart-2", PONG, 2000)
    assert load("".join(line for _, line in lines)).data == [PING, PONG, QUERY]


def test_two_runs_of_sigrok_in_one_file(load):
    lines = ranged("uart-1", PING + QUERY, 0) * 2 + ranged("uart-1", PONG, 50)
    assert load("".join(line for _, line in lines)).data == [PING, QUERY, PING, QUERY, PONG]


@pytest.mark.parametrize("header", ['"PortName";"Time";"DeltaTime";"ASCII";"Hex";"Message"\n', ""])
@pytest.mark.parametrize("text", ["U...", 'U..."', 'U";"..', "U;55 AA 00 00 00 00 FF", '{"p":"x"}'])
def test_sniffuart_escapes_nothing_and_starts_its_dates_with_the_year(load, header, text):
    row = f'"MCU";"24-03-05 08:36:40.02";"00:00:00.02";"{text}";"{PONG.hex(" ")}";"Wrong Msg={PING.hex(";")}"\n'
    imported = load(header + row)
    assert (imported.data, imported.wires, imported.each("time_ns")) == ([PONG], ["MCU"], [1709627800_020000000])


def test_a_table_of_hex_may_name_the_senders(load):
    imported = load(f"Direction,Hex,Note\nWiFi->MCU,{PING.hex()},as {PING.hex()}\nMCU->WiFi,{PONG.hex(' ')},\n")
    assert (imported.data, imported.senders) == ([PING, PONG], ["module", "mcu"])
