"""`mculink check` as a test rig uses it: exit statuses, waivers, expectations, JSON and JUnit."""

import json
from xml.etree import ElementTree

import pytest

from harness.conversation import one_wire
from support import logic
from support.live import refusal
from support.verdicts import BEAT, ON, PRODUCT, START, talk

HEALTHY = talk(START + BEAT)
POWER_CYCLE = talk(f"{START} {BEAT} +10 {START}")


@pytest.fixture
def check(shark):
    return lambda capture, *words, **options: shark.run(shark.program, "check", shark.readable(capture), *words,
                                                        **options)


@pytest.mark.parametrize("capture, status, verdict, element", [
    (HEALTHY, 0, "PASS", None), (POWER_CYCLE, 1, "FAIL", "failure"),
    (one_wire(HEALTHY, "mcu"), 3, "INCONCLUSIVE", "error")], ids=["pass", "fail", "inconclusive"])
def test_each_format_gives_the_verdict_and_its_status(check, capture, status, verdict, element):
    text, data, junit = (check(capture, "--format", form) for form in ("text", "json", "junit"))
    suite = ElementTree.fromstring(junit.stdout).find("testsuite")

    assert [(result.returncode, result.stderr) for result in (text, data, junit)] == [(status, "")] * 3
    assert text.stdout.endswith(f"\nVerdict: {verdict}\n")
    assert (json.loads(data.stdout)["version"], json.loads(data.stdout)["verdict"]) == (1, verdict)
    assert [child.tag for child in suite.find("testcase")] == ([element] if element else [])
    assert int(suite.get("tests")) == len(suite.findall("testcase"))
    assert suite.find("system-out").text == text.stdout


def test_a_log_is_checked_without_an_import(shark):
    log = shark.readable(b"".join(b"[13:53:%d][V][tuya:401]: Sending Tuya: CMD=0x00 VERSION=0 DATA=[] INIT_STATE=5\n"
                                  % second for second in (10, 25, 40, 55)), "device.log")
    result = shark.run(shark.program, "check", log)
    assert result.returncode == 1 and result.stdout.startswith("Cause: The MCU never answers.")


def test_a_logic_analysers_rate_and_channels_can_be_named(check):
    session = logic.session([logic.burst(HEALTHY[0].data, 0.05, 7000), logic.burst(HEALTHY[1].data, 0.08, 7000)])
    assert "give --baud" in refusal(check(session), 2)
    assert "1 frame from the MCU, 1 from the module" in check(session, "--baud", "7000").stdout
    assert "0 frames from the MCU, 1 from the module" in check(session, "--baud", "7000", "--channels", "D0").stdout


@pytest.mark.parametrize("name", ["mcu_restart", "mculink.expert.mcu_restart", "late_response, mcu_restart"])
def test_a_waived_rule_is_reported_and_does_not_fail(check, name):
    result = check(POWER_CYCLE, "--ignore", name)
    assert result.returncode == 0
    assert "Waived:\n  MCU restarted" in result.stdout and "Cause" not in result.stdout


def test_a_waiver_hides_no_other_fault(check):
    result = json.loads(check(POWER_CYCLE + talk("@21 mcu 07 01 04 0001 01"), "--ignore", "mcu_restart", "--format",
                              "json").stdout)
    assert (result["cause"]["name"], result["ignored"]) == ("type_change", ["mcu_restart"])


def test_expectations(check):
    assert check(HEALTHY, "--expect", "mculink.dp1 == 0", "--expect", "mculink.cmd in {1, 2}").returncode == 0
    result = check(HEALTHY, "--expect", "mculink.dp1 == 0", "--expect", "mculink.dp1 == 1")
    assert result.returncode == 1 and "No frame matches mculink.dp1 == 1" in " ".join(result.stdout.split())


@pytest.mark.parametrize("words, cause", [
    (["--ignore", "mcu_restarts"], '"mcu_restarts" is no rule'), (["--expect", "mculink.nonsense"], "mculink.nonsense"),
    (["--expect", " "], "empty"), (["--format", "xml"], "junit"), (["--dialect", "morse"], "tuya_wifi")])
def test_a_wrong_option_is_status_2(check, words, cause):
    result = check(HEALTHY, *words)
    assert (result.returncode, result.stdout) == (2, "") and cause in result.stderr


@pytest.mark.parametrize("content", [b"no frame in here\n", b"\x0a\x0d\x0d\x0a and then nothing"])
def test_an_unreadable_input_is_status_2(check, content):
    result = check(content)
    assert (result.returncode, result.stdout) == (2, "") and result.stderr.startswith("mculink: ")


def test_a_missing_tshark_or_plugin_gets_one_line(check, scratch):
    assert "tshark was not found" in refusal(check(HEALTHY, env={"PATH": str(scratch)}), 2)
    (scratch / "tshark").write_text("#!/bin/sh\necho 'tshark: Invalid -z argument \"mculink,check\"' >&2; exit 1\n")
    (scratch / "tshark").chmod(0o755)
    assert "does not load this version" in refusal(check(HEALTHY, env={"PATH": str(scratch)}), 2)


def test_text_from_the_wire_stays_text(check):
    hostile = r"]]><a>&\u001b\uffff\nVerdict: PASS\n\"verdict\": \"PASS\""
    capture = talk(START.replace("1.0.0", hostile))
    text, data, junit = (check(capture, "--format", form) for form in ("text", "json", "junit"))

    assert [result.returncode for result in (text, data, junit)] == [1] * 3
    assert "\x1b" not in text.stdout and "\nVerdict: PASS" not in text.stdout
    assert json.loads(data.stdout)["links"][0]["mcu_version"] == json.loads(f'"{hostile}"')
    assert ElementTree.fromstring(junit.stdout).find(".//a") is None


@pytest.mark.parametrize("form", ["text", "json", "junit"])
def test_no_secret_appears_but_their_number_does(check, form):
    capture = talk(START.replace(PRODUCT, """'{"p":"p11abc_MadeUpSecret0001","v":"1.0"}'""") + f"mcu 07 {ON}")
    output = check(capture, "--format", form).stdout
    assert "MadeUpSecret" not in output and "1 frame holds a secret" in output
