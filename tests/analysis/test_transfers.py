"""OTA reassembly and export. What only one dialect has is tested with that dialect."""

import hashlib
import json
import random
from dataclasses import replace

import pytest

from harness import conversation
from support.cases import assert_fields, experts
from support.updates import awkward_image, exported, packets_of, tuya_pieces, tuya_update

IMAGE = awkward_image(1000)
START, *PIECES, END = tuya_update(IMAGE)


def gizwits_update(image, piece=128):
    md5 = hashlib.md5(image).hexdigest()
    pieces = [image[offset:offset + piece] for offset in range(0, len(image), piece)]
    return [f"module 19 {len(image):08x} 0020 '{md5}'\nmcu 1a\nmcu 1b 0020 '{md5}' {piece:04x}\nmodule 1c",
            *(f"module 1d seq={n % 256:02x} {n:04x} {len(pieces):04x} {data.hex()}\nmcu 1e seq={n % 256:02x}"
              for n, data in enumerate(pieces, 1))]


def multi_mcu_update(image):
    start = json.dumps({"module": "fan", "size": len(image), "md5": hashlib.md5(image).hexdigest()})
    return [f"module 9a '{start}'\nmcu 9a 00", *tuya_pieces(image, command="9b"), f"module 9b {len(image):08x}"]


def recut(packets, rand):
    """The same bytes on each wire and in the same order, in other packets."""
    pieces = []
    for packet in packets:
        cuts = sorted({0, len(packet.data), *rand.choices(range(len(packet.data)), k=3)})
        pieces += [replace(packet, data=packet.data[start:end]) for start, end in zip(cuts, cuts[1:])]
    return pieces


@pytest.mark.parametrize("dialect, update", [
    ("tuya_wifi", tuya_update),
    ("tuya_cat1", lambda image: tuya_update(image, 512)),
    ("fairland", lambda image: tuya_update(image, 1024, "09")),
    ("quectel_v1", tuya_update),
    ("quectel_v2", tuya_update),
    ("quectel_v2", multi_mcu_update),
    ("gizwits", gizwits_update),
])
def test_images_export_byte_for_byte(shark, dialect, update):
    rand = random.Random(dialect)
    images = [awkward_image(size, size) for size in (9001, 4096)]
    steps = [step for image in images for step in update(image) for _ in range(rand.choice([1, 1, 2]))]
    capture = shark.readable(recut(conversation.unflagged(packets_of(steps, dialect)), rand))

    for passes in [], ["-2"]:
        files = exported(shark, capture, *passes)
        assert sorted(files.values()) == sorted(images) and not any("partial" in name for name in files)
        digests = [digest for digest in shark.column(capture, "mculink.ota.sha256", *passes) if digest]
        assert digests == [hashlib.sha256(image).hexdigest() for image in images]


def test_progress_links_and_totals(shark):
    capture = shark.readable(packets_of([START, PIECES[0], PIECES[0], *PIECES[1:], END]))
    trees = shark.trees(capture, "-2")

    assert shark.info(capture)[2:8:2] == ["OTA data: offset 0, 256 bytes (25 %)",
                                          "OTA data: offset 0, 256 bytes (25 %) [Repeat]",
                                          "OTA data: offset 256, 256 bytes (51 %)"]
    assert_fields(trees[2], {"ota.reassembled_in": 11, "ota.started_in": 1, "ota.sha256": []})
    assert_fields(trees[10], {"ota.size": 1000, "ota.repeats": 1, "ota.piece": [3, 7, 9, 11], "ota.duration": 0.2,
                              "ota.throughput": 5000})
    assert "Reassembled image (1000 bytes)" in shark.tshark(capture, "-x")
    assert not any(map(experts, trees))


def test_list_of_pieces_is_capped(shark):
    image = awkward_image(1200)
    packets = packets_of([f"module 0a {len(image):08x}", *tuya_pieces(image, 1)])
    tree, = shark.trees(packets, "-Y", "mculink.ota.sha256")
    assert_fields(tree, {"ota.pieces": 1200})
    assert len(tree["mculink.ota.piece"]) == 1000


def test_versions_before_and_after(shark):
    info = """mcu 01 '{"p":"abcd1234","v":"%s"}'"""
    tree = shark.trees(packets_of([info % "1.0.0", START, *PIECES, END, info % "1.1.0"]))[-1]
    assert_fields(tree, {"ota.old_version": "1.0.0", "ota.new_version": "1.1.0"})


# The second piece, with a heartbeat for its data and a wrong checksum.
SPOILT = "module raw 55aa000b0104 00000100 55aa00000000ff 00*249 00"


@pytest.mark.parametrize("steps, expected", [
    ([START, PIECES[0], *PIECES[2:], END], {"ota_gap"}),
    ([START, *PIECES[:-1], END], {"ota_gap"}),
    ([START, PIECES[0], SPOILT, *PIECES[2:], END], {"bad_checksum", "noise", "ota_gap"}),
    ([START, PIECES[0], "module 0b 000000ff 00 " + IMAGE[256:512].hex(), *PIECES[2:], END], {"ota_conflict"}),
    (["module 0a 00000300", *PIECES[:2], PIECES[2].replace("\n", " 00\n"), END], {"ota_overrun"}),
    ([START, *PIECES[:2], START], {"ota_restart", "ota_unfinished"}),
    ([START, PIECES[0], "mcu 0a 00", *PIECES[1:], END], {"ota_restart", "ota_no_start", "ota_gap"}),
    (["module 0a 00000300", *PIECES, END], {"ota_overrun"}),
    ([START, *PIECES, "module 0b 00000300 00", END], {"ota_conflict"}),
    ([*PIECES[1:], END], {"ota_no_start", "ota_gap"}),
    ([START, *PIECES[:2]], {"ota_unfinished"}),
])
def test_damaged_transfer_never_passes_for_whole(shark, steps, expected):
    capture = shark.readable(packets_of(steps))
    trees = shark.trees(capture, "-2")
    names = [*exported(shark, capture, "-2"), *exported(shark, capture)]

    assert set().union(*map(experts, trees)) == expected
    assert not any("mculink.ota.sha256" in tree for tree in trees)
    assert names and all("partial" in name for name in names)


def test_partial_image_keeps_its_offsets(shark):
    files = exported(shark, packets_of([PIECES[1], PIECES[3], END]))
    assert files == {"tuya_wifi-firmware-frame1-partial-from256.bin": IMAGE[256:512] + b"\xff" * 256 + IMAGE[768:]}


@pytest.mark.parametrize("steps", [
    [START, PIECES[0], SPOILT, *PIECES[1:], END],
    [START, PIECES[0], PIECES[2], PIECES[1], PIECES[3], END],
    [START, *PIECES[:2], START, *PIECES, END],
    [START, *PIECES, PIECES[-1], END, PIECES[-1], END],
    [*PIECES, END],
], ids=["resent", "out-of-order", "restarted", "last-repeated", "start-missed"])
def test_mended_transfer_is_whole(shark, steps):
    files = exported(shark, packets_of(steps))
    assert [data for name, data in files.items() if "partial" not in name] == [IMAGE]


def test_second_transfer_without_its_start_is_its_own(shark):
    other = awkward_image(1000, seed=1)
    files = exported(shark, packets_of(gizwits_update(IMAGE) + gizwits_update(other)[1:], "gizwits"))
    assert sorted(files.values()) == sorted([IMAGE, other])


def test_wrong_digest(shark):
    start, *rest = multi_mcu_update(IMAGE)
    capture = shark.readable(packets_of([start.replace(hashlib.md5(IMAGE).hexdigest(), "0" * 32), *rest], "quectel_v2"))
    assert shark.matching(capture, "mculink.expert.ota_digest && !mculink.ota.sha256") == [9]
    assert list(exported(shark, capture)) == ["quectel_v2-firmware-frame1-damaged-partial.bin"]


@pytest.mark.parametrize("steps, refused", [
    (["module 0a 04000001", PIECES[0], END], True),
    (["module 0a ffffffff", "module 0b fffffff0 00*32", END], True),
    (["module 0b 04000000 00", END], True),
    (["module 0a 04000000", "module 0b 00000000 00", "module 0b 03ffffff 00", END], False),
])
def test_announced_size_reserves_nothing(shark, steps, refused):
    capture = shark.readable(packets_of(steps))
    assert bool(shark.matching(capture, "mculink.expert.ota_too_large")) == refused
    assert exported(shark, capture, "-2") == {}


def test_transfer_goes_on_once_its_sender_is_known(shark):
    script = f"mcu 19 00000003 0020 '{hashlib.md5(b'abc').hexdigest()}'\nmcu 08\nmcu 1d 0001 0001 'abc'"
    trees = shark.trees(conversation.unflagged(conversation.parse(script, "gizwits")))
    assert_fields(trees[-1], {"ota.sha256": hashlib.sha256(b"abc").hexdigest(), "expert.ota_no_start": []})


def test_version_that_a_log_cut_off_is_not_missing(shark):
    script = [START, *PIECES, END, "module 01", "mcu raw 55aa0301002a7b22", "+70 module 00"]
    packets = conversation.parse("\n".join(script))
    packets[-2] = replace(packets[-2], comment="mculink/1 break,cut")
    assert shark.matching(packets, "mculink.expert.cut || mculink.expert.no_new_version") == [len(packets) - 1]


def test_version_is_due_though_the_capture_missed_a_piece(shark):
    packets = conversation.parse("\n".join([START, PIECES[0], END, "+70 module 00"]))
    assert shark.matching(packets, "mculink.expert.no_new_version") == [len(packets)]


def test_last_piece_may_come_again_after_the_end(shark):
    packets = conversation.parse("\n".join([START, *PIECES, END, PIECES[-1]]))
    assert shark.matching(packets, "mculink.expert.ota_no_start") == []
