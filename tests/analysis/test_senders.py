"""Who sent a frame: the direction flag, else the port's past, else the frame itself."""

from dataclasses import replace

import pytest

from harness.conversation import one_wire, parse, unflagged
from support.cases import experts

TALK = """
    module 00
    mcu 00 00
    module 02
    mcu 02
    mcu 04
    module 04
    module 21 00 01
    mcu 21 version=00
    mcu 1c
    module 1c 00 00*7
"""
OLD_MCU = """
    mcu 00 version=00 01
    mcu 07 version=00 01 01 0001 01
    mcu 04 version=00
    mcu 02 version=00
"""


def senders(shark, packets):
    return shark.column(packets, "mculink.sender")


def truth(script):
    return [packet.sender for packet in parse(script)]


def test_two_ports_without_flags(shark):
    assert senders(shark, unflagged(parse(TALK))) == truth(TALK)


def test_both_wires_on_one_port(shark):
    assert senders(shark, [replace(packet, interface=0) for packet in unflagged(parse(TALK))]) == truth(TALK)


def test_ports_past_outranks_the_version(shark):
    assert senders(shark, one_wire(parse(OLD_MCU), "mcu")) == ["mcu"] * 4


def test_shape_outranks_the_version(shark):
    assert senders(shark, one_wire(parse("module 37 version=03 00 00"), "module")) == ["module"]


@pytest.mark.parametrize("sender", ["mcu", "module"])
def test_version_is_the_last_resort(shark, sender):
    assert senders(shark, unflagged(parse(f"{sender} 04"))) == [sender]


def test_one_odd_frame_does_not_turn_a_port(shark):
    script = "module 00\nmcu 00 01\nmcu 00 version=00\nmcu 04 version=00"
    assert senders(shark, unflagged(parse(script))) == truth(script)


def test_noise_takes_its_ports_sender(shark):
    assert senders(shark, unflagged(parse("mcu raw 01\nmcu 00 01\nmcu raw 02"))) == ["unknown", "mcu", "mcu"]


def test_flag_outranks_everything_and_swapped_wires_are_named(shark):
    other = {"mcu": "module", "module": "mcu"}
    trees = shark.trees([replace(packet, sender=other[packet.sender]) for packet in parse(TALK)])

    assert [tree["mculink.sender"][0] for tree in trees] == [other[sender] for sender in truth(TALK)]
    assert all("swapped_wires" in experts(tree) and "mculink.undecoded" not in tree for tree in trees)
    assert not any("swapped_wires" in experts(tree) for tree in shark.trees(parse(TALK)))


def test_known_layout_beats_one_that_fits_anything(shark):
    packets = one_wire(parse("mcu 27 seq=0001 01 01 0001 01", "tuya_zigbee"), "mcu")
    assert shark.column(packets, "mculink.sender") == ["mcu"]


def test_code_of_a_damaged_frame_beats_its_version(shark):
    assert shark.column(one_wire(parse("mcu raw 55aa000700010011"), "mcu"), "mculink.sender") == ["mcu"]


def test_frame_of_either_side_goes_by_the_other_wire(shark):
    assert shark.column(unflagged(parse("module 00\nmcu 04 version=00")), "mculink.sender") == ["module", "mcu"]


@pytest.mark.parametrize("script, sender", [
    ("module 00\nmcu 00 version=00 01\nmcu 04 version=00", "mcu"),
    ("mcu 00 01\nmodule 21 01\nmcu 21 version=00\nmodule 04", "module"),
], ids=["an old MCU", "the weather"])
def test_version_zero_means_the_module_unless_the_mcu_has_sent_it_in_start_up(shark, script, sender):
    packets = [replace(packet, sender=None, interface=0) for packet in parse(script)]
    assert shark.column(packets, "mculink.sender")[-1] == sender


@pytest.mark.parametrize("script", ["mcu 00", "module 00\nmodule 00 01"], ids=["version 03", "the flag has held"])
def test_malformed_frame_is_no_sign_of_swapped_wires(shark, script):
    assert experts(shark.trees(parse(script))[-1]) == {"bad_length"}
