"""Damaged conversations in every dialect, through every way of reading them.

For a long run, give pytest --mutation-rounds and --mutation-seed. A test's name holds its seed.
"""

import json
import re
from random import Random

import pytest

from harness import conversation
import samples
from support.mutator import Mutator
from test_commands import DIALECTS

PACKETS = 1000
DEFINITIONS = samples.SAMPLES / "definitions"
CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f]")


def pytest_generate_tests(metafunc):
    first, rounds = (metafunc.config.getoption(f"--mutation-{name}") for name in ("seed", "rounds"))
    metafunc.parametrize("seed", range(first, first + rounds))


@pytest.fixture(scope="module")
def reports(shark):
    """The arguments that ask for every report there is."""
    listing = shark.run("tshark", "-z", "help")
    names = re.findall(r"^\s*(\S*mculink\S*)$", listing.stdout + listing.stderr, re.M)
    assert names
    return [word for name in names for word in ("-z", name.replace("expect", "expect,frame"))]


def definition_arguments(shark, random, dialect):
    """One of the sample definitions, most often one for the dialect's own frame family."""
    files = sorted(DEFINITIONS.glob("*.json"))
    fitting = [path for path in files if ("gizwits" in path.name) == (dialect == "gizwits")]
    return ["-o", f"mculink.schema:{shark.readable(random.choice(files + fitting * 5))}"]


def check_summary_and_details(shark, capture, *arguments):
    """A summary needs no tree, and must say the same as when there is one."""
    summary = shark.tshark(capture, *arguments).split("\n")[:-1]
    details = shark.tshark(capture, "-P", "-V", *arguments)

    assert len(summary) == PACKETS
    assert sorted(set(summary) - set(details.split("\n"))) == []
    assert re.findall(r".*(?:Dissector bug|Malformed Packet).*", details) == []
    assert CONTROL_CHARACTERS.findall(details) == []
    assert details.count("[Checksum status: Good]") > PACKETS / 2, "the damage no longer reaches the payloads"


def check_json_and_reports(shark, capture, reports, exports, *arguments):
    output = shark.tshark(capture, "-T", "json", *arguments)
    assert len(json.loads(output)) == PACKETS

    output = shark.tshark(capture, "-q", *reports, "--export-objects", f"mculink,{exports}", *arguments)
    assert output and CONTROL_CHARACTERS.findall(output) == []
    assert [path.name for path in exports.iterdir() if not re.fullmatch(r"[\w()-]+\.\w+", path.name)] == []


@pytest.mark.parametrize("dialect", DIALECTS)
@pytest.mark.parametrize("hinted", [True, False], ids=["hinted", "detected"])
def test_damage_is_survived_and_output_stays_text(shark, scratch, reports, seed, hinted, dialect):
    """The harness fails a run that crashes, reports a dissector bug, complains, or prints invalid UTF-8."""
    random = Random(f"{seed} {dialect} {hinted}")
    packets = Mutator(dialect, random).packets(PACKETS)
    capture = shark.readable(conversation.hinted(packets, dialect) if hinted else conversation.unflagged(packets))
    definition = definition_arguments(shark, random, dialect)
    # Between them, the two tests of a dialect try each way of reading with one pass and with two.
    passes = [[], ["-2"]] if hinted == seed % 2 else [["-2"], []]
    definitions = [definition, definition] if hinted else random.sample([definition, []], 2)

    check_summary_and_details(shark, capture, *passes[0], *definitions[0])
    check_json_and_reports(shark, capture, reports, scratch, *passes[1], *definitions[1])
