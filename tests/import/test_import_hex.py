"""Hex in any spelling and wrapping is read, words are not, and dumps and raw bytes lose nothing."""

import random
import shutil
import subprocess
import textwrap

import pytest

from harness.conversation import seal
from support.importing import CONVERSATION, PING, PONG, REPORT, from_mcu

TUYA = [packet.data for packet in CONVERSATION]
GIZWITS = [seal("gizwits", "module", 7, seq=1), seal("gizwits", "mcu", 5, b"\x04\xff\xff\x00\x10", seq=0xFF),
           seal("gizwits", "module", 7, seq=0xF3), seal("gizwits", "mcu", 8, seq=2)]
ZIGBEE = [seal("tuya_zigbee", "module", 1, seq=1), seal("tuya_zigbee", "mcu", 6, b"\1\1\0\1\1", seq=0x1234)]
FAMILIES = pytest.mark.parametrize("frames", [TUYA, GIZWITS, ZIGBEE], ids=["tuya", "gizwits", "zigbee"])
CUT = {"break", "cut"}


def spelt(pattern, separator):
    return lambda data: separator.join(pattern.format(byte) for byte in data)


SPELLINGS = [
    bytes.hex, lambda data: data.hex(" ", -2), lambda data: "0x" + data.hex().upper(), repr,
    lambda data: str([hex(byte) for byte in data]), lambda data: str([f"{byte:02x}" for byte in data]),
    *(spelt("{:02X}", separator) for separator in (" ", ":", ".", "-", ",", ", ", ";", "\t", " | ", "_", "/")),
    *(spelt("0x{:02x}", separator) for separator in (" ", ",", ", ", "")),
    spelt("\\x{:02x}", ""), spelt("{:02X}h", " "), spelt("${:02X}", " "), spelt("{{{:02X}}}", ""),
    spelt("[{:02X}]", ""), spelt("<0x{:02X}>", ""), spelt("{:X}", " "), spelt("0x{:X}", ", "),
]


def fold(text, width):
    return "\n".join(text[at:at + width] for at in range(0, len(text), width))


@FAMILIES
@pytest.mark.parametrize("line", ["{}", "It said {} and stopped.", "[12:00:00.000] RX: {}", "12: {} (ok)"])
def test_every_spelling(load, frames, line):
    for spell in SPELLINGS:
        assert load("\n".join(line.format(spell(frame)) for frame in frames)).data == frames, spell(frames[0])


@FAMILIES
@pytest.mark.parametrize("spell", [bytes.hex, spelt("{:02X}", " "), spelt("{:02x}", ":"), spelt("0x{:02X}", ", "),
                                   spelt("\\x{:02x}", "")], ids=["unspaced", "spaces", "colons", "0x", "escapes"])
def test_hex_joins_wherever_it_is_wrapped(load, frames, spell):
    for width in range(1, 66):
        assert load(fold(spell(b"".join(frames)), width)).data == frames, width


@FAMILIES
@pytest.mark.parametrize("line", ["{:X}", "0x{:X}", "12:00:00.000 -> {:X}", "RX: {:x}"])
def test_one_byte_a_line_without_its_leading_zero(load, frames, line):
    assert load("".join(line.format(byte) + "\r\n" for byte in b"".join(frames))).data == frames


@pytest.mark.parametrize("row", ["I (500) uart: 0x3ffb5c04   {:49} |{}|", "RX: {:49} {}", "  {:49} {}"])
def test_the_text_beside_the_hex_is_not_bytes(load, row):
    for count in range(16):
        frame = from_mcu(7, "00" * count + b"cd1234 00ff 12.34.56 7890abcdef0123456789".hex())
        parts = [frame[at:at + 16] for at in range(0, len(frame), 16)]
        rows = [row.format(part.hex(" "), "".join(chr(b) if 32 <= b < 127 else "." for b in part)) for part in parts]
        assert load("\n".join(rows * 2)).data == [frame] * 2, count


def test_a_last_byte_that_spells_the_two_before_it(load):
    frame = from_mcu(7, "01 03 0003" + b"300".hex())
    assert load(spelt("{:02x}", "  ")(frame[:-1]) + "\n" + frame[-1:].hex()).data == [frame]


def test_a_field_after_a_damaged_frame_is_not_noise(load):
    frames = [REPORT, REPORT[:-1] + b"\0", REPORT]
    assert load("".join(f"RX,{frame.hex(' ')},15\n" for frame in frames)).data == frames


def test_hex_wrapped_unevenly(load):
    text = b"".join(TUYA).hex()
    for seed in range(40):
        cuts = sorted(random.Random(seed).sample(range(1, len(text)), 30))
        assert load("\n".join(text[a:b] for a, b in zip([0, *cuts], [*cuts, None]))).data == TUYA, seed


@pytest.mark.parametrize("group", [2, 4])
def test_groups_that_spell_words_where_hex_is_in_such_groups(load, group):
    frames = [from_mcu(7, "00" * count + "face beef dead fade cafe" * 3) for count in range(4, 12)]
    for width in range(24, 50):
        assert load(fold(b"".join(frames).hex(" ", -group), width)).data == frames, width


@pytest.mark.parametrize("group", [2, 4])
def test_groups_wrapped_too_narrowly_to_show_their_size(load, group):
    frames = TUYA + [from_mcu(7, "00" * count + "face ceff bace 07") for count in range(4)] + [PONG, PONG]
    for width in range(1, 24):
        assert load(fold(b"".join(frames).hex(" ", -group), width)).data == frames, width


def test_a_wrapped_group_of_zeros_is_no_offset(load):
    frame = from_mcu(7, "0000" + "00000000 f5b16577" * 20)
    for width in range(9, 19):
        assert load(fold(frame.hex(" ", -4), width)).data == [frame], width


def test_prose_wrapped_at_any_width(load):
    post = " ".join(f"Then I see `{spelt('0x{:02X}', ', ')(frame)}` on the wire." for frame in TUYA)
    for width in range(20, 90):
        assert load(textwrap.fill(post, width)).data == TUYA, width


NOTES = ["added", "face", "dead beef", "a bad decade", "55 seconds later", "be careful", "// 12 34 56 78",
         "# every frame starts with 55 AA", "2025-06-30", "10:30", "step 5", "Set to 22 degrees at 14:05:00",
         "MAC 5C:CF:7F:01:02:03", "----", "```", "按下按键", "here 55 AA 00 06 00 08 would mean a command"]


@pytest.mark.parametrize("width", [48, 31])
@pytest.mark.parametrize("separator", ["", " "])
def test_notes_between_the_lines_are_not_bytes(load, separator, width):
    lines = fold(spelt("{:02X}", separator)(b"".join(TUYA)), width).splitlines()
    for note in NOTES:
        assert load(f"\n{note}\n".join(["", *lines, ""])).data == TUYA, note


@pytest.mark.parametrize("note", ["added", "face", "a heartbeat", "10 times", "// 12 34", "(7)", "<- dead", "- 12",
                                  "100 ms", "12:00:01"])
def test_notes_after_a_frame_are_not_bytes(load, note):
    assert load("".join(f"{frame.hex(' ')} {note}\n" for frame in TUYA)).data == TUYA


def test_comments_after_wrapped_hex(load):
    assert load("55 aa  // header\n03 00 # heartbeat\n00 01 (length)\n01 04   ; sum\n").data == [PONG]


def test_noise_in_bare_hex_is_kept(load):
    imported = load(f"00 f8 {PING.hex(' ')} fe\n80 {PONG.hex(' ')}")
    assert imported.data == [b"\0\xf8", PING, b"\xfe\x80", PONG]
    assert imported.message.endswith("2 frames, 0 damaged, 4 noise bytes\n")


def test_a_lost_digit_spoils_one_frame_only(load):
    imported = load(fold(REPORT.hex()[3:] + PONG.hex() + REPORT.hex().replace("d2", "d") + PONG.hex() * 9, 200))
    assert imported.data.count(PONG) == 10


@pytest.mark.parametrize("line", ["{}", "RX: {}", "[12:00:00][D][uart_debug:114]: >>> {}", 'TYA: Send "{}"',
                                  "Info:TuyaMCU:Received: {} ...", "//R\n{}"])
def test_a_line_cut_anywhere_swallows_nothing(load, line):
    for length in range(6, len(REPORT)):
        parts = [REPORT[:length], REPORT[:length], PONG, PONG, REPORT[:length]]
        imported = load("\n".join(line.format(part.hex(" ")) for part in parts))
        assert (imported.data, imported.marks) == (parts, [CUT, CUT, set(), set(), CUT]), length
        assert "2 frames, 3 damaged, 0 noise" in imported.message


def test_a_cut_line_is_not_saved_by_a_checksum_that_happens_to_fit(load):
    for filler in range(256):
        cut = bytes([0x55, 0xAA, 3, 7, 0, len(PONG), filler])
        assert load(f"{cut.hex()}\n{PONG.hex()}\n").data == [cut, PONG]


def test_a_cut_frame_keeps_its_place_before_the_other_wire(load):
    imported = load(f"RX: {REPORT[:9].hex()}\n" + f"TX: {PING.hex()}\n" * 50 + f"RX: {PONG.hex()}")
    assert imported.data == [REPORT[:9], *[PING] * 50, PONG]


def test_a_frame_may_go_on_after_a_line_of_the_other_wire(load):
    imported = load(f"RX: {REPORT[:9].hex(' ')}\nTX: {PING.hex(' ')}\nRX: {REPORT[9:].hex(' ')}")
    assert (imported.data, imported.wires) == ([PING, REPORT], ["TX", "RX"])


def test_a_wrong_checksum_is_damage_and_still_worth_opening(load):
    imported = load(REPORT[:-1].hex() + "00")
    assert imported.data == [REPORT[:-1] + b"\0"]
    assert "0 frames, 1 damaged" in imported.message


@pytest.mark.parametrize("separator", ["", " "])
def test_a_line_longer_than_any_buffer(load, separator):
    frames = [from_mcu(7, f"01 02 0004 {number:08x}") for number in range(20000)]
    assert load(" " + spelt("{:02x}", separator)(b"".join(frames))).data == frames


AWKWARD = (b"boot\r\n12 34 ab cd ef 00 11 22 " * 3 + REPORT + bytes(200) + PONG + b"0123456789abcdef" * 40
           + REPORT[:9] + PONG + b"  dead beef")


@pytest.mark.parametrize("command", ["xxd", "xxd -a", "xxd -u -g1", "xxd -g4", "xxd -c 8", "xxd -c 32", "xxd -p",
                                     "xxd -i", "hexdump", "hexdump -C", "hexdump -v", "hexdump -x", "od -t x1",
                                     "od -A x -t x1z", "od -x", "od -A n -v -t x1"])
def test_a_dump_loses_no_byte(load, command):
    if not shutil.which(command.split()[0]):
        pytest.skip(f"{command} is not installed")
    for data in [AWKWARD[:-cut] for cut in range(1, 17)] + [AWKWARD + bytes(count) for count in (1, 2, 99)]:
        dump = subprocess.run(command.split(), input=data, capture_output=True, check=True).stdout
        assert load(dump).capture.joined(0) == data, dump.decode()


def test_a_dump_whose_spaces_a_web_page_ran_together(load):
    dump = "00000000: 55aa 0300 0001 0104 3132 3334 2061 6263 U.......1234 abc\n00000010: 3535 6161 55aa\n"
    assert load(dump).capture.joined(0) == PONG + b"1234 abc55aa"


def test_a_star_for_megabytes(load):
    dump = f"00000000: {PONG.hex(' ', 2)} 0000 0000 0000 0000\n00000010:{' 0000' * 8}\n*\n00800000: {PONG.hex(' ', 2)}"
    assert load(dump).capture.joined(0) == PONG.ljust(0x800000, b"\0") + PONG


@pytest.mark.parametrize("start", [b"", b"\xff\xfe", b"ets Jan  8 2013,rst cause:2\r\n" * 9000,
                                   random.Random(1).randbytes(3 << 20)], ids=["none", "mark", "text", "noise"])
def test_raw_bytes_lose_nothing_whatever_they_start_with(load, start):
    data = start + b"".join(TUYA + GIZWITS) + REPORT[:9]
    imported = load(data)
    assert imported.capture.joined(0) == data
    assert [packet for packet in imported.data if packet in TUYA + GIZWITS] == TUYA + GIZWITS


def test_a_right_checksum_in_the_middle_of_the_next_line_is_chance(load):
    start = bytes.fromhex("55aa03070003")
    cut = start + bytes([(REPORT[2] - sum(start + REPORT[:2])) % 256])
    assert load(f"{cut.hex()}\n{REPORT[:9].hex()}\n").data == [cut, REPORT[:9]]


def test_half_a_byte_before_a_new_frame_is_dropped(load):
    assert load(f"{REPORT[:9].hex()}0\n{PONG.hex()}\n").data == [REPORT[:9], PONG]


def test_a_header_that_is_quoted_between_the_lines_of_a_frame(load):
    assert load(f"{REPORT[:9].hex(' ')}\nnot 55 aa 00 06 00 08 (a write)\n{REPORT[9:].hex(' ')}").data == [REPORT]


def test_a_clock_without_a_date_yet(load):
    imported = load(f"0000-00-00 12:00:01.000 {PING.hex()}\n0000-00-00 12:00:01.500 {PONG.hex()}\n")
    assert imported.each("time_ns") == [946728001_000000000, 946728001_500000000]
