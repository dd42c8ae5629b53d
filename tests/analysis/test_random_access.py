"""What the GUI does: frames in any order, and one file after another in one process."""

import pytest

from harness import conversation
import samples
from support import sharkd


@pytest.mark.parametrize("source", samples.sources(), ids=lambda source: source.stem)
def test_frames_read_backwards_as_they_do_forwards(shark, source):
    load = sharkd.load(shark.readable(samples.capture_path(source)))
    requests = [sharkd.frame(number + 1) for number in range(len(samples.packets_of(source)))]
    forwards = sharkd.ask(shark, load, *requests)[1:]
    backwards = sharkd.ask(shark, load, *reversed(requests))[1:]

    assert all(map(sharkd.labels, forwards))
    assert list(map(sharkd.labels, reversed(backwards))) == list(map(sharkd.labels, forwards))


def test_second_file_inherits_nothing(shark):
    # The first file ends inside a frame and a transfer, with a request open and its dialect settled.
    first = shark.readable(conversation.parse("""
        mcu 01 '{"p":"p11abc_secret","v":"9.9.9","tslid":1}'
        mcu 07 0001 02 0004 00000001
        module 0a 00000100
        module raw 55aa000b0104
        mcu raw 55aa03070400"""))
    for name in "tuya_wifi", "tuya_wifi-update":
        second = sharkd.load(shark.readable(samples.SAMPLES / f"{name}.pcapng"))
        requests = [sharkd.frame(number) for number in range(1, 21)]
        alone = sharkd.ask(shark, second, *requests)[-20:]
        after = sharkd.ask(shark, sharkd.load(first), second, *requests)[-20:]
        assert all(map(sharkd.labels, alone))
        assert list(map(sharkd.labels, after)) == list(map(sharkd.labels, alone))
