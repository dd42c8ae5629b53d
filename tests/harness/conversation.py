"""Turns a conversation written as text into packets, for the samples and the tests.

One line is one packet, and `#` starts a comment:

    [TIME] SENDER COMMAND [version=HH] [seq=HH] [flags=HHHH] [PAYLOAD...]

TIME is `@12.5` (seconds from the start) or `+0.5` (after the line before); the default is +0.02.
SENDER is `mcu` or `module`. COMMAND is two hex digits, or `raw` for bytes without header and checksum.
PAYLOAD is hex, `00*16` for repeated hex, `'text'`, or `'text'/16` for text padded with NUL bytes.
"""

import re
from dataclasses import replace

from harness.pcapng import Packet

START_NS = 1_710_000_000 * 10**9
DEFAULT_STEP = 0.02
SENDERS = ("module", "mcu")
FIXED_VERSIONS = {"tuya_lowpower": 0, "tuya_ble": 0, "tuya_zigbee": 2, "tuya_zigbee_lock": 3}
TOKEN = re.compile(r"'[^']*'(?:/\d+)?|#.*|\S+")


def seal(dialect: str, sender: str, command: int, payload: bytes = b"",
         version: int | None = None, seq: int = 0, flags: int = 0) -> bytes:
    """Puts the dialect's header and checksum around a payload."""
    if dialect == "gizwits":
        body = (len(payload) + 5).to_bytes(2, "big") + bytes([command, seq]) + flags.to_bytes(2, "big")
        body += payload
        return b"\xff\xff" + (body + bytes([sum(body) % 256])).replace(b"\xff", b"\xff\x55")
    if version is None:
        version = FIXED_VERSIONS.get(dialect, 3 if sender == "mcu" else 0)
    sequence = seq.to_bytes(2, "big") if dialect.startswith("tuya_zigbee") else b""
    body = bytes([0x55, 0xAA, version]) + sequence + bytes([command]) + len(payload).to_bytes(2, "big")
    body += payload
    return body + bytes([sum(body) % 256])


def _token_bytes(token: str) -> bytes:
    if token.startswith("'"):
        text, _, width = token[1:].rpartition("'")
        return text.encode().ljust(int(width[1:] or 0), b"\0")
    digits, _, count = token.partition("*")
    return bytes.fromhex(digits) * int(count or 1)


def split_line(tokens: list[str]) -> tuple[str, str, bytes, dict[str, int]]:
    """Sender, command, payload and header options of a line without its time."""
    sender, command, *rest = tokens
    if sender not in SENDERS:
        raise ValueError(f"{sender!r} is neither mcu nor module")
    options = dict(token.split("=") for token in rest if re.fullmatch(r"\w+=\w+", token))
    payload = b"".join(_token_bytes(token) for token in rest if not re.fullmatch(r"\w+=\w+", token))
    return sender, command, payload, {name: int(value, 16) for name, value in options.items()}


def tokenize(line: str) -> list[str]:
    return [token for token in TOKEN.findall(line) if not token.startswith("#")]


def parse(script: str, dialect: str = "tuya_wifi") -> list[Packet]:
    """The packets of a two-port capture with direction flags. `dialect` chooses the framing only."""
    packets, seconds = [], 0.0
    for tokens in filter(None, map(tokenize, script.splitlines())):
        when = tokens.pop(0) if tokens[0][0] in "@+" else f"+{DEFAULT_STEP}"
        seconds = float(when[1:]) + (seconds if when[0] == "+" else 0)
        sender, command, payload, options = split_line(tokens)
        data = payload if command == "raw" else seal(dialect, sender, int(command, 16), payload, **options)
        packets.append(Packet(data, START_NS + round(seconds * 1e6) * 1000, sender, SENDERS.index(sender)))
    return packets


def hinted(packets: list[Packet], dialect: str) -> list[Packet]:
    return [replace(packet, dissector=f"mculink.{dialect}") for packet in packets]


def unflagged(packets: list[Packet]) -> list[Packet]:
    """As two adapters record it when nobody says which wire is which."""
    return [replace(packet, sender=None) for packet in packets]


def one_wire(packets: list[Packet], sender: str) -> list[Packet]:
    return [replace(packet, sender=None, interface=0) for packet in packets if packet.sender == sender]
