"""Every form of log gives its conversation, however the file was saved."""

import csv
import re
from collections import Counter

import pytest

from support.importing import CONVERSATION, LOGS

FINE, SECONDS, UNTIMED = set(), {"whole-seconds"}, {"untimed"}
FLAGGED, APART, TOGETHER, MCU_ONLY, MCU_FLAGGED = "flagged", "apart", "together", "mcu only", "mcu flagged"
FORMS = {
    "tasmota.log": ("Tasmota", FLAGGED, FINE),
    "tasmota-old.log": ("Tasmota", FLAGGED, SECONDS),
    "tasmota-weblog4.log": ("Tasmota", FLAGGED, FINE),
    "tasmota-v2.log": ("Tasmota", FLAGGED, FINE),
    "esphome-2019.log": ("ESPHome", MCU_FLAGGED, SECONDS),
    "esphome-binary.log": ("ESPHome", FLAGGED, FINE),
    "esphome-decimal.log": ("ESPHome", FLAGGED, FINE),
    "esphome-prefixed.log": ("ESPHome", APART, FINE),
    "esphome-tuya.log": ("ESPHome", FLAGGED, SECONDS),
    "esphome-uart-debug.log": ("ESPHome", FLAGGED, FINE),
    "esphome-both.log": ("ESPHome", FLAGGED, FINE),
    "esphome-web.log": ("ESPHome", FLAGGED, SECONDS),
    "openbeken.log": ("OpenBeken", MCU_FLAGGED, UNTIMED),
    "analyzer.log": ("TuyaMCUAnalyzer", FLAGGED, SECONDS),
    "analyzer-decoded.log": ("TuyaMCUAnalyzer", FLAGGED, UNTIMED),
    "sscom.log": ("SSCOM", APART, FINE),
    "xcom.log": ("XCOM-style hex", APART, FINE),
    "uartassist.log": ("UartAssist", APART, FINE),
    "saleae-table.csv": ("Saleae", APART, FINE),
    "saleae-analyzer.csv": ("Saleae", MCU_ONLY, FINE),
    "saleae-levels.csv": ("logic levels", APART, FINE),
    "sniffuart.csv": ("table of hex", APART, FINE),
    "sigrok-one-decoder.log": ("sigrok", TOGETHER, UNTIMED),
    "sigrok.log": ("sigrok", APART, UNTIMED),
    "realterm.log": ("RealTerm", MCU_ONLY, SECONDS),
    "wrapped-hex.log": ("hex", MCU_ONLY, UNTIMED),
    "forum-post.log": ("hex", TOGETHER, UNTIMED),
    "unfamiliar.log": ("labelled hex", APART, FINE),
    "xxd.log": ("hex dump", MCU_ONLY, UNTIMED),
    "hexdump.log": ("hex dump", MCU_ONLY, UNTIMED),
    "hexdump-canonical.log": ("hex dump", MCU_ONLY, UNTIMED),
    "od.log": ("hex dump", MCU_ONLY, UNTIMED),
    "raw.txt": ("raw bytes", MCU_ONLY, UNTIMED),
}
TEXT_FORMS = [name for name in FORMS if name != "raw.txt"]
VARIANTS = {
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "cr-cr-lf": lambda text: text.replace("\n", "\r\r\n").encode(),
    "utf-8-mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-be": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "utf-16-unmarked": lambda text: text.encode("utf-16-le"),
    "gbk": lambda text: ("串口记录\n" + text).encode("gbk"),
    "upper": lambda text: text.upper().replace("[0;37M", "[0;37m").encode(),
    "lower": lambda text: text.lower().encode(),
    "titles": lambda text: ("Fan log, added 2025\n\n" + text.replace("\n", "\n\n") + "\nThe end").encode(),
    "padded": lambda text: "".join(f"  {line} \n" for line in text.splitlines()).encode(),
    "backticks": lambda text: "".join(f"`{line}`\n" for line in text.splitlines()).encode(),
    "no-break-spaces": lambda text: text.replace(" ", "\u00a0").encode(),
    "no-last-line-end": lambda text: text.rstrip().encode(),
    "boot-rubbish": lambda text: b"\0\xe0\xff\x8c\x02l\xfc\n" + text.encode(),
}


def text_of(name):
    return (LOGS / name).read_text("gbk" if name in ("sscom.log", "xcom.log") else "utf-8")


def expected(name):
    return [p for p in CONVERSATION if p.sender == "mcu" or FORMS[name][1] not in (MCU_ONLY, MCU_FLAGGED)]


def test_every_log_is_listed():
    assert {path.name for path in LOGS.glob("[!.]*")} == {*FORMS, "conversation.txt"}


@pytest.mark.parametrize("name", FORMS)
def test_a_form_gives_its_frames_senders_and_times(load, name):
    form, wires, timing = FORMS[name]
    packets, imported = expected(name), load(LOGS / name)
    assert imported.data == [packet.data for packet in packets]
    assert imported.message == f"mculink: {form}: {len(packets)} frames, 0 damaged, 0 noise bytes\n"
    assert imported.senders == [p.sender if wires in (FLAGGED, MCU_FLAGGED) else None for p in packets]
    assert imported.each("interface") == [p.interface if wires in (FLAGGED, APART) else 0 for p in packets]
    assert imported.timing == [timing] * len(packets)
    is_own_log = form in ("ESPHome", "Tasmota", "OpenBeken") and wires != APART
    assert imported.observers == [{f"by-{form.lower()}"} if is_own_log else set()] * len(packets)
    assert imported.marks == [{"unverified"} if name == "esphome-tuya.log" else set()] * len(packets)
    if timing == UNTIMED:
        assert imported.seconds == sorted(set(imported.seconds))
    else:
        unit = 10**9 if timing == SECONDS else 1
        times = [packet.time_ns // unit * unit for packet in packets]
        assert imported.seconds == [round((time - times[0]) / 1e9, 3) for time in times]


@pytest.mark.parametrize("name", TEXT_FORMS)
def test_ordinary_variants_change_nothing(load, name):
    original = load(load.file(LOGS.joinpath(name).read_bytes()))
    for variant, save in VARIANTS.items():
        imported = load(save(text_of(name)))
        for aspect in "data", "senders", "seconds", "marks", "message":
            assert getattr(imported, aspect) == getattr(original, aspect), variant


@pytest.mark.parametrize("order", [1, -1])
def test_one_file_may_mix_all_forms(load, order):
    # One file has one ESP, which cannot both be the module and only listen.
    names = [name for name in TEXT_FORMS[::order] if name != "esphome-prefixed.log"]
    imported = load("".join(f"--- {name}\n{text_of(name)}\n" for name in names))
    assert imported.data == [packet.data for name in names for packet in expected(name)]
    assert imported.senders == [packet.sender if FORMS[name][1] in (FLAGGED, MCU_FLAGGED) else None
                                for name in names for packet in expected(name)]
    assert imported.timing == [FORMS[name][2] for name in names for _ in expected(name)]


@pytest.mark.parametrize("name", ["tasmota.log", "esphome-both.log", "esphome-uart-debug.log"])
def test_lines_that_a_forum_ran_together(load, name):
    imported = load(text_of(name).replace("\n", " "))
    assert (imported.data, imported.senders) == ([p.data for p in CONVERSATION], [p.sender for p in CONVERSATION])
    assert imported.seconds[-1] == 9.02


@pytest.mark.parametrize("name", [name for name, (_, wires, _) in FORMS.items() if wires in (FLAGGED, MCU_FLAGGED)])
def test_a_programs_other_lines_are_no_notes(load, name):
    assert not any(load("Booting\n" + text_of(name)).markers)


def table(path):
    with path.open() as file:
        return list(csv.DictReader(file, delimiter="\t"))


def test_the_reference_logs(load, shared):
    frames = table(shared / "logs/expected.tsv")
    for form in table(shared / "logs/forms.tsv"):
        rows = [row for row in frames if form["wires"] in ("both", row["sender"])]
        imported = load(shared / "logs" / form["file"])
        if form["file"] == "raw.bin":
            assert imported.capture.joined(0) == (shared / "logs/raw.bin").read_bytes()
            imported.capture.packets = [p for p in imported.capture.packets if p.data.startswith(b"\x55\xaa")]
        assert [data.hex() for data in imported.data] == [row["frame"] for row in rows], form
        assert imported.senders == [row["sender"] if form["gives senders"] == "yes" else None for row in rows]
        # This one has a single stamp, on a line that holds all frames.
        if form["file"] != "realterm.log":
            assert all(("untimed" in marks) == (form["gives times"] == "no") for marks in imported.timing), form


def test_the_thermostat_runs_singly_and_in_pairs(load, shared):
    folder = shared / "captures/thermostat"
    rows = {row["file"]: row for row in table(folder / "expected.tsv")}
    for name, row in rows.items():
        imported = load(folder / name)
        frames = [data for data in imported.data if len(data) > 6 and sum(data[:-1]) % 256 == data[-1]]
        assert imported.capture.joined(0) == (folder / name).read_bytes()
        assert Counter(f"{frame[3]:02x}" for frame in frames) == {
            command: int(count) for command, count in re.findall(r"(\w+):(\d+)", row["command:count"])}
        assert f" {row['valid frames']} frames" in imported.message
    for run in range(1, 6):
        names = [f"run{run}-mcu.bin", f"run{run}-module.bin"]
        imported = load(*(folder / name for name in names))
        assert {interface.name: imported.capture.joined(index)
                for index, interface in enumerate(imported.capture.interfaces)} == {
                    name: (folder / name).read_bytes() for name in names}
        assert f" {sum(int(rows[name]['valid frames']) for name in names)} frames" in imported.message


def test_the_air_purifier_table_is_an_unfamiliar_log(load, shared):
    path = shared / "captures/gizwits/air-purifier.tsv"
    rows = [line.split("\t") for line in path.read_text().splitlines()[1:]]
    imported = load(path)
    assert [data.hex() for data in imported.data] == [row[2] for row in rows]
    assert imported.seconds == [round(float(row[0]) - float(rows[0][0]), 3) for row in rows]
