"""Firmware images, the conversations that carry them, and their export."""

import random

from harness import conversation


def awkward_image(size, seed=0):
    """Random bytes with whole frames of both families, FF FF and FF 55 among them."""
    rand = random.Random(seed)
    traps = [bytes.fromhex(trap) for trap in ("55aa00000000ff", "ffff00050736000042", "ffff", "ff55", "55aa000b0fff")]
    image = b""
    while len(image) < size:
        image += rand.randbytes(rand.randint(0, 60)) + rand.choice(traps)
    return image[:size]


def tuya_pieces(image, piece=256, command="0b"):
    return [f"module {command} {offset:08x} {image[offset:offset + piece].hex()}\nmcu {command}"
            for offset in range(0, len(image), piece)]


def tuya_update(image, piece=256, after_size=""):
    """The start, each piece, and the end, as one line of script with its reply each."""
    return [f"module 0a {len(image):08x} {after_size}\nmcu 0a {piece // 512:02x}", *tuya_pieces(image, piece),
            f"module 0b {len(image):08x}"]


def packets_of(steps, dialect="tuya_wifi"):
    return conversation.hinted(conversation.parse("\n".join(steps), dialect), dialect)


def exported(shark, capture, *arguments):
    """The exported files' contents by name."""
    folder = shark.new_folder(f"export{next(shark.counter)}")
    shark.tshark(capture, "-q", "--export-objects", f"mculink,{folder}", *arguments)
    return {path.name: path.read_bytes() for path in sorted(folder.iterdir())}
