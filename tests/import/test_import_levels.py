"""Logic levels are decoded, from a sigrok session or from Saleae's export."""

import csv
import struct

import pytest

from support import logic
from support.importing import CONVERSATION, PING, PONG, REPORT

FRAMES = [packet.data for packet in CONVERSATION]
WIRES = logic.wires_of(CONVERSATION)
SHORT = [logic.burst(PING, 0.02), logic.burst(PONG, 0.04)]


def refusal(load, log, *options):
    imported = load.attempt(log, options=options)
    assert imported.status != 0 and imported.message.count("\n") == 1
    return imported.message


@pytest.mark.parametrize("unit, part", [(1, 4 << 20), (2, 100_001), (3, 70_000), (8, 4 << 20)])
def test_a_session_gives_its_frames_wires_and_times(load, unit, part):
    imported = load(logic.session([[]] * (8 * unit - 2) + WIRES, unit=unit, part=part))
    assert imported.data == FRAMES
    assert imported.wires == [f"D{8 * unit - 2 + packet.interface} at 9600 baud" for packet in CONVERSATION]
    assert imported.seconds == [round((packet.time_ns - CONVERSATION[0].time_ns) / 1e9, 3) for packet in CONVERSATION]
    assert imported.interface_marks == [set()] * len(FRAMES)


def test_the_real_sessions(load, shared):
    with (shared / "captures/light/expected.tsv").open() as file:
        for name, count, seconds in list(csv.reader(file, delimiter="\t"))[1:]:
            imported = load(shared / "captures/light" / name)
            assert f" {count} frames, 0 damaged" in imported.message
            assert imported.seconds[-1] == float(seconds)


@pytest.mark.parametrize("baud, rate", [(1200, 20_000), (9600, 40_000), (19200, 200_000), (115200, 500_000),
                                        (921600, 8_000_000)])
@pytest.mark.parametrize("error", [0.98, 1, 1.02])
def test_the_baud_rate_is_found(load, baud, rate, error):
    imported = load(logic.session([logic.burst(PING + REPORT, 300 / baud, baud * error)], rate=rate))
    assert (imported.data, set(imported.wires)) == ([PING, REPORT], {f"D0 at {baud} baud"})


def test_a_parity_bit_does_no_harm(load):
    assert load(logic.session([logic.burst(REPORT, 0.05, pitch=11, parity=True)])).data == [REPORT]


def test_glitches_a_boot_message_and_other_signals_do_not_mislead(load):
    boot = logic.burst(b"ets Jan  8 2013,rst cause:2" * 9, 0.04, 74880)
    glitch = [(0.09, 0), (0.09001, 1)]
    clock = [(at / 9600, at % 2) for at in range(1000)]
    imported = load(logic.session([boot + logic.burst(PING, 0.06), glitch + logic.burst(PONG, 0.1), clock, boot],
                                  rate=1_000_000))
    assert imported.data[-2:] == [PING, PONG] and imported.wires[:-1] == ["D0 at 9600 baud"] * (len(imported.data) - 1)


def test_a_first_frame_is_found_wherever_a_busy_channel_puts_it(load):
    clock = [(at / 100_000, at % 2) for at in range(1, 140_000)]
    wires = [logic.burst(PING, end) for end in (0.658, 1.313, 1.39)]
    assert load(logic.session([*wires, clock])).data == [PING] * 3


def test_wires_that_talk_at_once(load):
    imported = load(logic.session([logic.burst(PING, 0.05002), logic.burst(REPORT, 0.05)]))
    assert imported.data == [REPORT, PING]


def test_a_session_of_the_first_version(load):
    members = logic.session_members(SHORT, rate=1_500_000)
    metadata = members["metadata"].replace("1500 kHz", "1.5 MHz").replace("=", " = ")
    assert load(logic.archive({"metadata": metadata, "logic-1": members["logic-1-1"]})).data == [PING, PONG]


@pytest.mark.parametrize("save, first, second", [(logic.session, "d0", "D1"),
                                                 (logic.saleae_levels, "Channel 0", "Channel 1")])
def test_options_name_the_channels_and_the_rate(load, save, first, second):
    assert load(save(SHORT), options=["--channels", second]).data == [PONG]
    noisy = save([SHORT[0], logic.burst(b"\x12\x34", 0.04)])
    assert load(noisy).data == [PING]
    assert load(noisy, options=["--channels", f"{first}, {second}"]).data == [PING, b"\x12\x34"]

    unusual = save([logic.burst(PING, 0.05, 7000)])
    assert "no frame at any usual baud rate; give --baud" in refusal(load, unusual)
    assert load(unusual, options=["--baud", "7000"]).data == [PING]
    assert "no frame at 9600 baud" in refusal(load, unusual, "--baud", "9600")
    assert "--baud cannot be 'fast'" in refusal(load, unusual, "--baud", "fast")
    assert f"no channel 'RX'; its channels are {second[:-1]}0, {second}" in refusal(load, noisy, "--channels", "RX")


def test_saleaes_first_program_and_times_before_the_trigger(load):
    rows = [f"{seconds - 0.03:.15f}, {levels & 1}, {levels >> 1}\n" for seconds, levels in logic.changes(SHORT)]
    imported = load("Time[s], TX, RX\n" + "".join(rows))
    assert (imported.data, imported.wires, imported.seconds) == (
        [PING, PONG], ["TX at 9600 baud", "RX at 9600 baud"], [0, 0.02])


def test_levels_that_a_spreadsheet_has_saved(load):
    rows = [f"{levels & 1}.0;;{seconds:.7f};{levels >> 1}\n" for seconds, levels in logic.changes(SHORT)]
    assert load("TX;;Time [s];RX\n" + "".join(rows).replace(".", ",")).data == [PING, PONG]


@pytest.mark.parametrize("old, new, cause", [
    ("samplerate=100 kHz", "", "gives no sample rate"), ("100 kHz", "100 Hz", "sampled at 100 Hz"),
    ("unitsize=1", "unitsize=0", "no size of a sample"), ("unitsize=1", "unitsize=9", "more than 64 channels"),
    ("capturefile=logic-1", "", "without logic channels"), ("=logic-1", "=other", "without samples"),
    ("[global]", "\0\1", "no key file"), ("[global]", "#" * 70000, "too long")], ids=lambda value: value[:20])
def test_damaged_metadata(load, old, new, cause):
    members = logic.session_members(SHORT)
    assert cause in refusal(load, logic.archive(members | {"metadata": members["metadata"].replace(old, new)}))


def with_last_size(archive, size):
    at = archive.rindex(b"PK\1\2") + 24
    return archive[:at] + struct.pack("<I", size) + archive[at + 4:]


def test_a_damaged_archive(load):
    whole = logic.session(SHORT)
    members = logic.session_members(SHORT, part=1000)
    del members["logic-1-2"]
    assert "part 2 of its samples is missing" in refusal(load, logic.archive(members))
    assert "damaged ZIP archive (its end is missing)" in refusal(load, whole[:-30])
    for size in 100, 1 << 30:
        assert "damaged ZIP archive" in refusal(load, with_last_size(whole, size))
    for at in range(whole.index(b"logic-1-1") + 12, whole.index(b"PK\1\2") - 2, 7):
        imported = load.attempt(whole[:at] + bytes([whole[at] ^ 0x10]) + whole[at + 1:])
        assert "damaged ZIP archive" in imported.message or imported.data == [PING, PONG]


def test_a_session_past_the_limit_is_refused_before_it_is_unpacked(load):
    first, *entries = logic.session(SHORT, part=1000).split(b"PK\1\2")
    huge = [entry[:20] + b"\0\0\0\xf0" + entry[24:] if b"logic-1-" in entry else entry for entry in entries]
    assert "more than 16 GiB of samples" in refusal(load, b"PK\1\2".join([first, *huge]))


@pytest.mark.parametrize("log, cause", [
    (logic.archive({"meta.json": "{}"}), "Saleae session"), (logic.archive({"header": ""}), "DSView session"),
    (logic.archive({"[Content_Types].xml": ""}), "spreadsheet"), (logic.archive({"a.log": ""}), "unpack it"),
    (logic.session([[], []]), "has no signal on D0, D1")], ids=lambda value: value if isinstance(value, str) else "")
def test_other_archives(load, log, cause):
    assert cause in refusal(load, log)


def test_a_session_cannot_be_piped(load):
    assert b"give it as a file" in load.run("-", "-w", "-", input=logic.session(SHORT)).stderr
