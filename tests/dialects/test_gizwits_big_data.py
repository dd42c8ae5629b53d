"""Each form of Gizwits big data, from the offer to the exported file."""

import hashlib
import random
from dataclasses import replace

import pytest

from harness import conversation
import samples
from support.cases import assert_fields, experts

HANDSHAKE = ["module 07 seq=f0", "mcu 08 seq=f0"]


def other(side):
    return "mcu" if side == "module" else "module"


def random_image(size):
    """With what the escaping must survive: a header, an escape, a whole frame, and an FF at each end."""
    hazards = b"\xff\xff" + b"\xff\x55" + conversation.seal("gizwits", "module", 0x07) + b"\xff\x55\x55\xff\xff\xff"
    filler = bytes(random.Random(size).choices([0xff, 0x55, *range(256)], [40, 40] + [1] * 256, k=size))
    return (hazards + filler)[:size - 1] + b"\xff"


def intel_hex(image):
    def record(address, kind, data):
        body = bytes([len(data)]) + address.to_bytes(2, "big") + bytes([kind]) + data
        return f":{body.hex()}{-sum(body) % 256:02x}\r\n".upper().encode()
    return [record(at, 0, image[at:at + 16]) for at in range(0, len(image), 16)] + [record(0, 1, b"")]


def exchange(sender, code, seq, payload=""):
    return [f"{sender} {code:02x} seq={seq % 256:02x} {payload}", f"{other(sender)} {code + 1:02x} seq={seq % 256:02x}"]


def transfer(sender, pieces, piece_size=0, is_hex=False, marks_last=True, md5=None):
    content = b"".join(pieces)
    digest = f"0020 '{md5 or hashlib.md5(content).hexdigest()}'"
    lines = exchange(sender, 0x19, 0, f"{len(content):08x} {digest}")
    lines += exchange(other(sender), 0x1b, 0, f"flags={is_hex:04x} {digest} {piece_size:04x}")
    for number, piece in enumerate(pieces, 1):
        flags = is_hex | (2 if marks_last and number == len(pieces) else 0)
        total = 0 if is_hex else len(pieces)
        lines += exchange(sender, 0x1d, number, f"flags={flags:04x} {number:04x} {total:04x} {piece.hex()}")
    return lines


def split(image, size):
    return [image[at:at + size] for at in range(0, len(image), size)]


def parse(lines):
    return conversation.parse("\n".join(lines), "gizwits")


def one_port(packets):
    return [replace(packet, sender=None, interface=0) for packet in packets]


def exported(shark, scratch, packets, *arguments):
    shark.tshark(packets, "-q", "--export-objects", f"mculink,{scratch}", *arguments)
    return {path.name: path.read_bytes() for path in scratch.iterdir()}


def all_experts(trees):
    return set().union(*map(experts, trees))


FORMS = {
    "last flag": (split(random_image(1000), 128), {"piece_size": 128}),
    "no last flag": (split(random_image(1024), 128), {"piece_size": 128, "marks_last": False}),
    "piece size 0": (split(random_image(700), 256), {}),
    "one piece": ([random_image(40)], {"marks_last": False}),
    "past piece 255": (split(random_image(2400), 8), {"piece_size": 8}),
    "HEX lines": (intel_hex(random_image(300)), {"is_hex": True}),
}
WIRINGS = {
    "flagged": parse,
    "two ports": lambda lines: conversation.unflagged(parse(HANDSHAKE + lines)),
    "two ports, nothing before": lambda lines: conversation.unflagged(parse(lines)),
    "one port": lambda lines: one_port(parse(HANDSHAKE + lines)),
    "one port, nothing before": lambda lines: one_port(parse(lines)),
    "one port, one side heard": lambda lines: one_port(parse(["module 11 seq=f0 01"] + lines)),
}


@pytest.mark.parametrize("sender", conversation.SENDERS)
@pytest.mark.parametrize("wiring", WIRINGS)
def test_every_form_exports_byte_for_byte(shark, scratch, wiring, sender):
    packets = WIRINGS[wiring]([line for pieces, options in FORMS.values()
                               for line in transfer(sender, pieces, **options)])
    capture = shark.readable(packets)
    files = exported(shark, scratch, capture)

    assert sorted(files.values()) == sorted(b"".join(pieces) for pieces, _ in FORMS.values())
    assert all(name.endswith(".hex" if content[:1] == b":" else ".bin") and "partial" not in name
               for name, content in files.items())
    assert len(shark.matching(capture, 'mculink.ota.verified == "MD5"')) == len(FORMS)
    faulty_or_unpaired = "mculink.cmd >= 0x19 && (_ws.expert || !(mculink.request_in || mculink.response_in))"
    assert shark.matching(capture, faulty_or_unpaired, "-2") == []


@pytest.mark.parametrize("sender", conversation.SENDERS)
def test_senders_follow_from_the_ports(shark, sender):
    packets = parse(HANDSHAKE + transfer(sender, [b"abc"]))

    assert shark.column(conversation.unflagged(packets), "mculink.sender") == [packet.sender for packet in packets]


@pytest.mark.parametrize("form", ["last flag", "HEX lines"])
def test_repeated_piece_counts_once(shark, scratch, form):
    pieces, options = FORMS[form]
    lines = transfer("module", pieces, **options)
    lines.insert(7, "+3.1 " + lines[6])

    assert list(exported(shark, scratch, parse(lines)).values()) == [b"".join(pieces)]


def test_both_directions_at_once(shark, scratch):
    down, up = random_image(512), random_image(500)
    both = zip(transfer("module", split(down, 256)), transfer("mcu", split(up, 256)), strict=True)

    assert set(exported(shark, scratch, parse(line for pair in both for line in pair)).values()) == {down, up}


def test_piece_size_0_places_a_last_piece_at_256(shark):
    lines = transfer("module", split(random_image(300), 256))

    assert_fields(shark.trees(parse(lines[:4] + lines[6:]))[4], {"ota.offset": 256, "ota.sha256": []})


def test_wrong_md5_spoils_the_image(shark):
    last_piece = shark.trees(parse(transfer("module", [b"abc"], md5="0" * 32)))[-2]

    assert experts(last_piece) == {"ota_digest"} and "mculink.ota.sha256" not in last_piece


def test_md5_may_be_upper_case(shark):
    lines = transfer("module", [b"abc"], md5="900150983CD24FB0D6963F7D28E17F72")

    assert_fields(shark.trees(parse(lines))[-2], {"ota.verified": "MD5"})


@pytest.mark.parametrize("sender", conversation.SENDERS)
@pytest.mark.parametrize("code", [0x1f, 0x27])
@pytest.mark.parametrize("wiring", ["flagged", "one port"])
def test_either_side_cancels(shark, scratch, wiring, sender, code):
    image = random_image(700)
    canceller = sender if code == 0x1f else other(sender)
    packets = WIRINGS[wiring](transfer(sender, split(image, 256))[:6] + exchange(canceller, code, 9))
    (name, content), = exported(shark, scratch, packets).items()

    assert "partial" in name and content == image[:256]
    assert "cancels the transfer after 256 of 700 bytes" in shark.column(packets, "_ws.expert.message")[-2]


@pytest.mark.parametrize("wiring", ["flagged", "one port"])
def test_wrong_file_type_rejects_the_request_for_hex_lines(shark, wiring):
    lines = transfer("module", [b"abc"], is_hex=True)[:3] + ["module 11 seq=00 04"]
    trees = shark.trees(WIRINGS[wiring](lines))

    assert_fields(trees[-1], {"request_in": len(trees) - 1, "gizwits.error": 4})


@pytest.mark.parametrize("delay, faults", [(2.9, set()), (3.2, {"late_response"})])
def test_a_piece_has_three_seconds_for_its_acknowledgement(shark, delay, faults):
    lines = transfer("module", [b"abc"])
    lines[-1] = f"+{delay} {lines[-1]}"

    assert all_experts(shark.trees(parse(lines), "-2")) == faults


def test_update_sample_shows_both_versions(shark):
    trees = shark.trees(samples.SAMPLES / "gizwits-update.pcapng")

    assert_fields(trees[16], {"ota.size": 300, "ota.verified": "MD5"})
    assert_fields(trees[-1], {"ota.old_version": "01000004", "ota.new_version": "01000005"})
