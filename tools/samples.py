#!/usr/bin/python3
"""Makes samples/NAME.pcapng from each conversation in samples/text/NAME.txt.

A name is a dialect, perhaps followed by a hyphen and a topic. The captures are what two adapters would
record: they have neither direction flags nor a hint of the dialect.
"""

from pathlib import Path

from harness import conversation, pcapng

SAMPLES = Path(__file__).resolve().parent.parent / "samples"
PORTS = [pcapng.Interface("/dev/ttyUSB0"), pcapng.Interface("/dev/ttyUSB1")]


def sources() -> list[Path]:
    return sorted((SAMPLES / "text").glob("*.txt"))


def dialect_of(source: Path) -> str:
    return source.stem.split("-")[0]


def capture_path(source: Path) -> Path:
    return SAMPLES / f"{source.stem}.pcapng"


def packets_of(source: Path) -> list[pcapng.Packet]:
    """With direction flags, which say who really sent each."""
    return conversation.parse(source.read_text(encoding="utf-8"), dialect_of(source))


def capture_of(source: Path) -> bytes:
    return pcapng.write(conversation.unflagged(packets_of(source)), PORTS)


if __name__ == "__main__":
    for text in sources():
        capture_path(text).write_bytes(capture_of(text))
