"""Every command of every dialect, from the tables in tests/commands/."""

import importlib
import re
from dataclasses import replace
from pathlib import Path

import pytest

from harness import conversation
from support.cases import assert_fields, experts

DIALECTS = sorted({path.stem for path in (Path(__file__).parents[1] / "commands").glob("[a-z]*.py")} - {"common"})
PAYLOAD_FAULTS = {"unknown_command", "wrong_sender", "swapped_wires", "bad_checksum", "bad_length", "bad_value",
                  "undefined_value", "bad_version", "bad_date", "too_deep"}


def cases_of(dialect):
    return importlib.import_module(f"commands.{dialect}").CASES


def packets_of(dialect):
    script = "\n".join(" ".join(case.line.splitlines()) for case in cases_of(dialect))
    return conversation.hinted(conversation.parse(script, dialect), dialect)


@pytest.fixture(scope="module")
def decoded(shark):
    """Each dialect's trees and Info columns, from two runs for all of its cases."""
    cache = {}

    def get(dialect):
        if dialect not in cache:
            capture = shark.readable(packets_of(dialect))
            cache[dialect] = list(zip(shark.trees(capture), shark.info(capture), strict=True))
        return cache[dialect]
    return get


@pytest.fixture(scope="module")
def tables(shark):
    """Each dialect's rows as (code, name, initiator, reply code)."""
    sections = shark.tshark([], "-q", "-z", "mculink,commands").split("\n## ")[1:]
    return {section.split()[0]: re.findall(r"^\| ([0-9a-f/]+) \| (.*) \| (.*) \| (.*) \|$", section, re.M)
            for section in sections}


@pytest.mark.parametrize("dialect, index", [
    pytest.param(dialect, index, id=f"{dialect}-{case.line[:24]}")
    for dialect in DIALECTS for index, case in enumerate(cases_of(dialect))])
def test_frame_decodes(decoded, dialect, index):
    case = cases_of(dialect)[index]
    tree, info = decoded(dialect)[index]
    sender, command = case.line.split()[:2]

    assert_fields(tree, {"dialect": dialect, "sender": sender, "cmd": int(command, 16), "checksum.status": 1})
    assert_fields(tree, case.fields)
    assert f"mculink.{dialect}" in tree
    assert ("mculink.undecoded" in tree) == case.undecoded
    assert experts(tree) & PAYLOAD_FAULTS == {case.fault} - {None} and "_ws.malformed" not in tree
    # The cases are no sensible conversation, so its faults may follow in brackets and earlier values do not count.
    info = re.sub(r"= [^=]* → ", "= ", info)
    assert case.info is None or re.fullmatch(re.escape(case.info) + r"( \[.*\])?", info)


def test_every_dialect_has_cases(tables):
    assert sorted(tables) == DIALECTS


@pytest.mark.parametrize("dialect", DIALECTS)
def test_every_row_has_a_frame_in_each_direction(decoded, tables, dialect):
    def code_of(tree):
        fields = [value for name in ("cmd", "subcmd", "operation") for value in tree.get(f"mculink.{name}", [])]
        return "/".join(f"{int(value, 0):02x}" for value in fields)

    def covers(row_code, code):
        """A row without a sub-command may still read one."""
        return f"{code}/".startswith(f"{row_code}/")

    seen = {(code_of(tree), tree["mculink.sender"][0], tree["mculink.cmd.name"][0]) for tree, _ in decoded(dialect)}
    missing = []
    for code, name, initiator, reply in tables[dialect]:
        senders = {"mcu", "module"} if initiator == "either" else {initiator.lower()}
        if not any(covers(code, c) and s in senders and n == name for c, s, n in seen):
            missing.append(f"{code} {name}")
        repliers = senders if initiator == "either" else {"mcu", "module"} - senders
        if re.fullmatch(r"[0-9a-f/]+", reply) and not any(covers(reply, c) and s in repliers for c, s, _ in seen):
            missing.append(f"the reply to {code} {name}")
    assert missing == []


@pytest.mark.parametrize("dialect", DIALECTS)
def test_frames_cut_at_every_length_give_no_dissector_bug(shark, dialect):
    packets = []
    for case, packet in zip(cases_of(dialect), packets_of(dialect)):
        sender, command, payload, options = conversation.split_line(conversation.tokenize(case.line))
        packets += [replace(packet, data=conversation.seal(dialect, sender, int(command, 16), cut, **options))
                    for cut in [payload[:length] for length in range(len(payload) + 1)] + [payload + b"\0"]]
    capture = shark.readable(packets)

    text = shark.tshark(capture, "-V")
    assert text.count("[Checksum status: Good]") == len(packets)
    assert "Dissector bug" not in text and "Malformed Packet" not in text
    assert len(shark.tshark(capture, "-2").splitlines()) == len(packets)


def test_commands_page_is_current(shark):
    page = (Path(__file__).parents[2] / "docs" / "commands.md").read_text()
    assert page.endswith(shark.tshark([], "-q", "-z", "mculink,commands")), "run tools/commands-page"
