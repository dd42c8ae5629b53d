"""Damages conversations, then repairs length and checksum so that the damage reaches the payload decoders."""

import importlib
import re
from dataclasses import dataclass, replace

from harness import conversation
import samples
from harness.pcapng import Packet

LONGEST_PAYLOAD = 4091  # in every shape
NUMBERS = [0, 1, 2, 0x7F, 0x80, 0xFF, 0x100, 0x1000, 0x7FFF, 0x8000, 0xFFFF, 1 << 24, (1 << 31) - 1, 1 << 31,
           (1 << 32) - 256, (1 << 32) - 1, (1 << 63) - 1, 1 << 63, (1 << 64) - 1, 0x7FF8 << 48]
TEXTS = [b"\xff", b"\xc3", b"\xe2\x82", b"\xed\xa0\x80", b"\xf4\x90\x80\x80", b"\x81\x30", "温".encode(), b"\0", b"\n",
         b"\r\n", b"\x1b[2J", b"%s%n", b'"', b"\\", b",", b":", b"../", b"\\u0000", b"\\ud800", b"\\u12"]
JSON_VALUES = [b"null", b"true", b"-1", b"1e999", b"0.5", b"4294967296", b"-9223372036854775808", b"9" * 30, b'""',
               b"[]", b"{}", b"[1,[2]]", b'{"a":{"a":1}}', b"[" * 200 + b"]" * 200, f'"{"温" * 400}"'.encode(),
               *(b'"%s"' % text for text in TEXTS)]
PAUSES_NS = [0, 10**6, 4 * 10**9, 100 * 10**9, 10**15, -10**9]
MARKS = ["break", "break,interrupted", "break,cut", "unverified", "break,port-lost", "port-back", "baud: 1", "time-gap"]


@dataclass(frozen=True)
class Message:
    sender: str
    command: str  # as in harness/conversation.py
    payload: bytes
    header: dict


def messages_of(lines):
    tokens = filter(None, map(conversation.tokenize, lines))
    return [Message(*conversation.split_line(words[words[0][0] in "@+":])) for words in tokens]


def seeds_of(dialect):
    """The dialect's table of cases and its samples, each as one conversation."""
    cases = importlib.import_module(f"commands.{dialect}").CASES
    texts = [source.read_text(encoding="utf-8") for source in samples.sources()
             if samples.dialect_of(source) == dialect]
    return [messages_of(case.line for case in cases), *(messages_of(text.splitlines()) for text in texts)]


class Mutator:
    """All that it does follows from the state of `random`."""

    def __init__(self, dialect, random):
        self.dialect, self.random = dialect, random
        self.seeds = seeds_of(dialect)
        self.everything = [message for seed in self.seeds for message in seed]
        self.time_ns = conversation.START_NS

    def chance(self, probability):
        return self.random.random() < probability

    def number(self):
        width = self.random.choice([1, 1, 2, 2, 4, 8])
        value = self.random.choice([*NUMBERS, *(self.random.randrange(24) for _ in NUMBERS)])
        return (value % 256**width).to_bytes(width, "big")

    def with_json_value(self, payload):
        values = list(re.finditer(rb'(?<=[:\[,])(?:"[^"]*"|[-\d.]+)', payload))
        start, end = self.random.choice(values).span() if values else (0, 0)
        return payload[:start] + self.random.choice(JSON_VALUES) + payload[end:]

    def damaged_payload(self, payload):
        """Most structure is near the start. Overwriting keeps the lengths inside a payload true."""
        random = self.random
        at = random.randint(0, min(len(payload), random.choice([8, 32, LONGEST_PAYLOAD])))
        head, tail, count = payload[:at], payload[at:], random.randint(1, 12)

        def overwritten(new):
            return head + new + tail[len(new):]

        return random.choice([
            lambda: overwritten(self.number()),
            lambda: overwritten(self.number()),
            lambda: overwritten(bytes((byte + random.choice([-1, 1])) % 256 for byte in tail[:1])),
            lambda: overwritten(bytes(byte ^ 1 << random.randrange(8) for byte in tail[:1])),
            lambda: overwritten(random.randbytes(min(count, len(tail)))),
            lambda: overwritten(random.choice(TEXTS)),
            lambda: head + random.choice(TEXTS) * random.choice([1, 1, 300]) + tail,
            lambda: head,
            lambda: head + tail[count:],
            lambda: head + tail[:count] * random.choice([2, 3, 40, 700]) + tail[count:],
            lambda: head + random.choice(self.everything).payload[random.choice([0, at]):],
            lambda: payload * random.choice([2, 2, 60]),
            lambda: self.with_json_value(payload),
        ])()[:LONGEST_PAYLOAD]

    def damaged(self, message):
        random = self.random
        for _ in range(random.choice([1, 1, 1, 2, 4])):
            message = replace(message, payload=self.damaged_payload(message.payload))
        if self.chance(0.05):
            message = replace(message, sender=random.choice(conversation.SENDERS))
        if self.chance(0.08):
            command = random.choice([random.choice(self.everything).command, random.randbytes(1).hex()])
            message = replace(message, command=command)
        if self.chance(0.05):
            header = {"seq": random.randrange(256), "flags": random.randrange(1 << 16)}
            if not self.dialect.startswith("tuya_zigbee"):
                header["version"] = random.choice([0, 1, 3, 4])
            message = replace(message, header=header)
        return message

    def episode(self):
        """A stretch of one seed, with few enough faults that it still builds up state, or with many."""
        seed, rate = self.random.choice([self.seeds[0], *self.seeds]), self.random.choice([0.1, 0.5, 0.9])
        start = self.random.choice([0, self.random.randrange(len(seed)), self.random.randrange(len(seed))])
        for message in seed[start:start + self.random.randint(4, 60)]:
            for _ in range(self.random.choices([1, 0, 2, 5], [90, 4, 5, 1])[0]):
                yield self.damaged(message) if self.chance(rate) else message

    def pieces(self, message):
        """Mostly the sealed frame, but now and then what a bad wire or another tool makes of it."""
        data = message.payload
        if message.command != "raw":
            data = conversation.seal(self.dialect, message.sender, int(message.command, 16), data, **message.header)
        cut = self.random.randint(0, len(data))
        faults = [[data[:cut], data[cut:]], [data * 2], [data[:cut]], [data[:-1] + self.random.randbytes(1)],
                  [self.random.randbytes(5) + data], [data[:cut] + data]]
        return self.random.choice(faults) if self.chance(0.06) else [data]

    def packet(self, sender, data):
        self.time_ns += self.random.choice(PAUSES_NS) if self.chance(0.05) else 20 * 10**6
        mark = self.random.choice(MARKS) if self.chance(0.05) else None
        return Packet(data, self.time_ns, sender, conversation.SENDERS.index(sender), mark and f"mculink/1 {mark}")

    def packets(self, count):
        packets = []
        while len(packets) < count:
            packets += [self.packet(message.sender, piece)
                        for message in self.episode() for piece in self.pieces(message)]
        return packets[:count]
