"""Conversations in one line, and the check report on them."""

import json
from dataclasses import replace

import samples
from harness import pcapng
from harness.conversation import parse

PRODUCT = """'{"p":"roomheater000001","v":"1.0.0","m":0}'"""
GREETING = "module 00; mcu 00 00; module 01;"
OFF, ON = "01 01 0001 00", "01 01 0001 01"
START = f"{GREETING} mcu 01 {PRODUCT}; module 02; mcu 02; module 03 04; mcu 03; module 08; mcu 07 {OFF};"
BEAT = "+10 module 00; mcu 00 01;"
NOISE = "raw f8 80 00 78 e0 18 80 fe"
UPDATE = f"{START} module 0a 00000200; mcu 0a 00;"
FIRST_PIECE = "module 0b 00000000 11*256;"
IMAGE = f"{UPDATE} {FIRST_PIECE} mcu 0b; module 0b 00000100 22*256; mcu 0b; module 0b 00000200; mcu 0b;"


def talk(text, dialect="tuya_wifi"):
    return parse(text.replace(";", "\n"), dialect)


def two_ports(packets, description=None):
    return pcapng.write(packets, [replace(port, description=description) for port in samples.PORTS])


def logged(text):
    return two_ports(talk(text), "mculink/1 by-tasmota")


def report(shark, capture, *arguments):
    return json.loads(shark.tshark(capture, "-q", "-z", "mculink,json", *arguments))


def remarks(result):
    return {remark["name"]: remark["text"] for link in result["links"] for remark in link["remarks"]}
