"""Writes and reads mculink's capture format, independently of the C code."""

import struct
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

SECTION, INTERFACE, PACKET = 0x0A0D0D0A, 1, 6
EXPORTED_PDU = 252
DIRECTIONS = {None: 0, "module": 1, "mcu": 2}


@dataclass
class Packet:
    data: bytes
    time_ns: int = 0
    sender: str | None = None  # the direction flag
    interface: int = 0
    comment: str | None = None
    dissector: str = "mculink"


@dataclass
class Interface:
    name: str
    description: str | None = None
    link_type: int = EXPORTED_PDU


@dataclass
class Capture:
    interfaces: list[Interface] = field(default_factory=list)
    packets: list[Packet] = field(default_factory=list)

    def joined(self, interface: int) -> bytes:
        return b"".join(packet.data for packet in self.packets if packet.interface == interface)


def _padded(data: bytes) -> bytes:
    return data + bytes(-len(data) % 4)


def _block(kind: int, body: bytes, options: dict[int, bytes | str | None]) -> bytes:
    body = _padded(body)
    for code, value in options.items():
        if value:
            encoded = value.encode() if isinstance(value, str) else value
            body += struct.pack("<HH", code, len(encoded)) + _padded(encoded)
    length = struct.pack("<I", len(body) + 16)
    return struct.pack("<I", kind) + length + body + bytes(4) + length


def blocks(packets: Iterable[Packet], interfaces: list[Interface]) -> Iterator[bytes]:
    yield _block(SECTION, struct.pack("<IHHq", 0x1A2B3C4D, 1, 0, -1), {})
    for interface in interfaces:
        header = struct.pack("<HHI", interface.link_type, 0, 262144)
        yield _block(INTERFACE, header, {2: interface.name, 3: interface.description, 9: b"\x09"})
    for packet in packets:
        data = packet.data
        if interfaces[packet.interface].link_type == EXPORTED_PDU:
            name = _padded(packet.dissector.encode())
            data = struct.pack(">HH", 12, len(name)) + name + bytes(4) + data
        header = struct.pack("<5I", packet.interface, *divmod(packet.time_ns, 1 << 32), len(data), len(data))
        flags = struct.pack("<I", DIRECTIONS[packet.sender]) if packet.sender else None
        yield _block(PACKET, header + data, {2: flags, 1: packet.comment})


def write(packets: list[Packet], interfaces: list[Interface] | None = None) -> bytes:
    count = 1 + max((packet.interface for packet in packets), default=0)
    return b"".join(blocks(packets, interfaces or [Interface(f"port{n + 1}") for n in range(count)]))


def _options(data: bytes) -> dict[int, bytes]:
    options = {}
    while data:
        code, length = struct.unpack_from("<HH", data)
        options[code] = data[4:4 + length]
        data = data[4 + length + -length % 4:]
    return options


def _text(value: bytes | None) -> str | None:
    return None if value is None else value.decode()


def _read_packet(body: bytes) -> Packet:
    interface, high, low, length = struct.unpack_from("<4I", body)
    data, options = body[20:20 + length], _options(body[20 + length + -length % 4:])
    name_end = 4 + struct.unpack_from(">H", data, 2)[0]
    direction = int.from_bytes(options.get(2, b""), "little") & 3
    return Packet(data=data[name_end + 4:], time_ns=high << 32 | low, sender=list(DIRECTIONS)[direction],
                  interface=interface, comment=_text(options.get(1)),
                  dissector=data[4:name_end].rstrip(b"\0").decode())


def read(data: bytes, growing: bool = False) -> Capture:
    """A file that ends inside a block is an error, unless it is still `growing`."""
    capture, offset = Capture(), 0
    while offset + 8 <= len(data):
        kind, length = struct.unpack_from("<II", data, offset)
        if offset + length > len(data):
            break
        body = data[offset + 8:offset + length - 4]
        if kind == INTERFACE:
            options = _options(body[8:])
            name, link_type = options.get(2, b"").decode(), struct.unpack_from("<H", body)[0]
            capture.interfaces.append(Interface(name, _text(options.get(3)), link_type))
        elif kind == PACKET:
            capture.packets.append(_read_packet(body))
        offset += length
    if offset != len(data) and not growing:
        raise ValueError(f"the capture ends inside the block at byte {offset}")
    return capture
