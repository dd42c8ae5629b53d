"""The bundled samples: made from their text, read in their own dialect, and quiet where they are healthy."""

import pytest

import samples
from support.cases import experts

each_sample = pytest.mark.parametrize("source", samples.sources(), ids=lambda source: source.stem)


@each_sample
def test_capture_is_made_from_its_text(source):
    assert samples.capture_path(source).read_bytes() == samples.capture_of(source), "run tools/samples.py"


@each_sample
def test_dialect_and_senders_are_found(shark, source):
    trees = shark.trees(samples.capture_path(source), "-2")
    frames = [(tree, packet) for tree, packet in zip(trees, samples.packets_of(source), strict=True)
              if "mculink.cmd" in tree]

    assert {tree["mculink.dialect"][0] for tree, _ in frames} == {samples.dialect_of(source)}
    assert [tree["mculink.sender"][0] for tree, _ in frames] == [packet.sender for _, packet in frames]
    assert not any("mculink.undecoded" in tree for tree in trees if "bad_checksum" not in experts(tree))
    assert any(map(experts, trees)) == ("failing" in source.stem)
