"""Replies and heartbeats that are not due, each beside a link on which they are."""

import pytest

from harness.conversation import parse
from support.cases import experts

ALIVE = "module 00; mcu 00 01"
QUECTEL = f"""{ALIVE}; module 01; mcu 01 '{{"p":"p11abc_secret","v":"1.0.0","tslid":1}}'"""
UPDATE = "module 0a 00000002; mcu 0a 00; module 0b 00000000 01; mcu 0b"


def wifi(keys):
    return f"""{ALIVE}; module 01; mcu 01 '{{"p":"roomheater000001","v":"1.0.0","m":0{keys}}}'"""


@pytest.mark.parametrize("script, faults", [
    (f"{ALIVE}; module 02; mcu 02 0c0d; module 03 04; +5 {ALIVE}", set()),
    (f"{ALIVE}; module 02; mcu 02 0c0d; module 02; mcu 02; module 03 04; +5 {ALIVE}", {"no_response"}),
    (f"{ALIVE}; module 21 00 01; +5 {ALIVE}", set()),
    (f"{ALIVE}; module 21 01; +5 {ALIVE}", {"no_response"}),
    (f"{QUECTEL}; module 03 02; mcu 03; module 08; +5 {ALIVE}", set()),
    (f"{QUECTEL}; module 03 03; mcu 03; module 08; +5 {ALIVE}", {"no_response"}),
    (f"{QUECTEL}; mcu 35 05; module 35 05 03; module 08; +5 {ALIVE}", {"no_response"}),
    (f"{QUECTEL}; module 03 04; mcu 03; module 00; mcu 00 00; module 08; +5 {ALIVE}", {"mcu_restart"}),
    (wifi(',"sm":0') + "; +300 module 00; mcu 00 00", set()),
    (wifi(',"sm":2') + f"; +300 {ALIVE}", {"heartbeat_stopped"}),
    (f"{ALIVE}; {UPDATE}; +50 module 0b 00000001 02; +4.5 mcu 0b", set()),
    (f"{ALIVE}; {UPDATE}; module 0b 00000001 02; +5.5 mcu 0b", {"late_response"}),
])
def test_silence(shark, script, faults):
    trees = shark.trees(parse(script.replace("; ", "\n")), "-2")
    assert set().union(*map(experts, trees)) == faults
