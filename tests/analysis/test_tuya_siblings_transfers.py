"""Updates over Tuya's low-power, BLE and Zigbee protocols, and Wi-Fi's file download."""

import hashlib
import random
import zlib
from dataclasses import replace

import pytest

from harness.conversation import one_wire, parse, unflagged
from support.cases import experts

IMAGE = random.Random(8).randbytes(1000) + b"\x55\xaa\x00\x00\x00\x00\xff" + random.Random(9).randbytes(330)


def pieces(size, start=0):
    return [(offset, IMAGE[offset:offset + size]) for offset in range(start, len(IMAGE), size)]


def pushed(start, data):
    lines = [f"module {start} {len(IMAGE):08x}", f"mcu {start} 00"]
    for offset, piece in pieces(256) + [(len(IMAGE), b"")]:
        lines += [f"module {data} {offset:08x} {piece.hex()}", f"mcu {data}"]
    return lines


def ble(md5=hashlib.md5(IMAGE).hexdigest(), crc=zlib.crc32(IMAGE), proposed=0, resume=0):
    lines = ["module ea", "mcu ea 00 010000 00c8", f"module eb 'abcd1234' 010001 {md5} {len(IMAGE):08x} {crc:08x}",
             f"mcu eb 00 {proposed:08x} {zlib.crc32(IMAGE[:proposed]):08x} 00*16",
             f"module ec {proposed:08x}", f"mcu ec {resume:08x}"]
    for number, (_, piece) in enumerate(pieces(200, resume)):
        lines += [f"module ed {number:04x} {len(piece):04x} 0000 {piece.hex()}", "mcu ed 00"]
    return lines + ["module ee", "mcu ee 00"]


def zigbee(total=sum(IMAGE)):
    lines = ["module 0b", "mcu 0b 40", f"module 0c 'abcd1234' 41 {len(IMAGE):08x} {total:08x}", "mcu 0c 00"]
    for offset, piece in pieces(48):
        lines += [f"mcu 0d 'abcd1234' 41 {offset:08x} {len(piece):02x}",
                  f"module 0d 00 'abcd1234' 41 {offset:08x} {piece.hex()}"]
    return lines + ["mcu 0e 00 'abcd1234' 41", "module 0e 00"]


def as_recorded(packets):
    return packets


def one_port(packets):
    return [replace(packet, sender=None, interface=0) for packet in packets]


def module_only(packets):
    return one_wire(packets, "module")


@pytest.fixture
def transfer(shark, scratch):
    """The exported files by name, the faults, and the values of the fields that vouch for an image."""
    def run(dialect, lines, arrange=unflagged):
        capture = shark.readable(arrange(parse("\n".join(lines), dialect)))
        trees = shark.trees(capture, "-2", "--export-objects", f"mculink,{scratch}")
        vouched = [value for tree in trees for name in ("verified", "sha256")
                   for value in tree.get(f"mculink.ota.{name}", [])]
        return {path.name: path.read_bytes() for path in scratch.iterdir()}, set().union(*map(experts, trees)), vouched
    return run


@pytest.mark.parametrize("arrange", [as_recorded, unflagged, one_port, module_only])
@pytest.mark.parametrize("dialect, kind, lines, verified", [
    ("tuya_wifi", "file", pushed("31", "32"), []),
    ("tuya_lowpower", "firmware", ["mcu 0c", "module 0c 02", *pushed("0d", "0e")], []),
    ("tuya_ble", "firmware", ble(), ["MD5, CRC-32"]),
    ("tuya_zigbee", "firmware", zigbee(), ["byte sum"]),
], ids=lambda value: value if isinstance(value, str) else "")
def test_image_is_exported_byte_for_byte(transfer, arrange, dialect, kind, lines, verified):
    files, faults, vouched = transfer(dialect, lines, arrange)

    [(name, content)] = files.items()
    assert content == IMAGE and name.startswith(f"{dialect}-{kind}-") and "partial" not in name
    assert (faults, vouched) == (set(), verified + [hashlib.sha256(IMAGE).hexdigest()])


@pytest.mark.parametrize("dialect, lines", [
    ("tuya_ble", ble(crc=zlib.crc32(IMAGE) ^ 1)), ("tuya_ble", ble(md5="ab" * 16)),
    ("tuya_zigbee", zigbee(sum(IMAGE) + 256)),
], ids=["CRC-32", "MD5", "sum"])
def test_wrong_checksum_is_flagged(transfer, dialect, lines):
    files, faults, vouched = transfer(dialect, lines)
    assert faults == {"ota_digest"} and hashlib.sha256(IMAGE).hexdigest() not in vouched
    assert ["damaged" in name for name in files] == [True]


@pytest.mark.parametrize("arrange", [unflagged, one_port, module_only])
def test_resumed_transfer_never_passes_for_whole(transfer, arrange):
    files, faults, vouched = transfer("tuya_ble", ble(proposed=400, resume=400), arrange)

    [(name, content)] = files.items()
    assert name.endswith("-partial-from400.bin") and content == IMAGE[400:]
    assert (faults, vouched) == ({"ota_no_start"}, [])


def test_resumed_transfer_without_its_start_is_partial(transfer):
    files, _, vouched = transfer("tuya_ble", ble(proposed=400, resume=400)[6:])
    assert ["partial" in name for name in files] == [True] and vouched == []


def test_mcu_decides_the_offset(transfer):
    files, faults, _ = transfer("tuya_ble", ble(proposed=400, resume=0))
    assert list(files.values()) == [IMAGE] and faults == set()


@pytest.mark.parametrize("dialect, lines", [("tuya_ble", ble()), ("tuya_zigbee", zigbee())], ids=["BLE", "Zigbee"])
class TestPieces:
    def test_repeated_piece_does_no_harm(self, transfer, dialect, lines):
        assert list(transfer(dialect, lines[:10] + lines[8:])[0].values()) == [IMAGE]

    def test_lost_piece_is_flagged(self, transfer, dialect, lines):
        files, faults, vouched = transfer(dialect, lines[:8] + lines[10:])
        assert ["partial" in name for name in files] == [True] and (faults, vouched) == ({"ota_gap"}, [])


@pytest.mark.parametrize("dialect, lines", [
    ("tuya_ble", ble()[:3] + ["mcu eb 03 00*24"]), ("tuya_zigbee", zigbee()[:8] + ["mcu 0e 01 'abcd1234' 41"]),
], ids=["BLE", "Zigbee"])
def test_refusal_cancels_the_transfer(transfer, dialect, lines):
    assert transfer(dialect, lines)[1] == {"ota_cancelled", "ota_failed"}


def test_file_and_firmware_may_run_at_once(transfer):
    lines = [line for pair in zip(pushed("31", "32"), pushed("0a", "0b")) for line in pair]
    assert transfer("tuya_wifi", lines)[0] == {"tuya_wifi-file-frame1.bin": IMAGE,
                                               "tuya_wifi-firmware-frame2.bin": IMAGE}


@pytest.mark.parametrize("resume, faults", [(400, set()), (200, set()), (0, {"ota_restart"})])
def test_transfers_with_one_md5_are_one_image(transfer, resume, faults):
    """The first breaks off after two pieces. The second sends its first piece twice."""
    first, second = ble()[:10], ble(proposed=resume, resume=resume)
    files, found, _ = transfer("tuya_ble", first + second[:8] + second[6:])
    assert (list(files.values()), found) == ([IMAGE], faults)


def test_late_piece_after_a_hole_goes_nowhere(transfer):
    lines = ble()
    assert transfer("tuya_ble", lines[:8] + lines[10:12] + lines[8:10] + lines[12:])[1] == {"ota_gap"}
