"""What the check mentions without failing, what leaves it in doubt, and what other tools do to a capture."""

from dataclasses import replace

import pytest

from harness import pcapng
from harness.pcapng import Packet
from support.verdicts import (BEAT, GREETING, IMAGE, NOISE, OFF, ON, PRODUCT, START, logged, remarks, report, talk,
                              two_ports)

WARM_START = START.replace("mcu 00 00", "mcu 00 01")
BLE_START = f"{GREETING} mcu 01 'abcd12341.0.0'; module 02; mcu 02; module 03 02; mcu 07 {OFF}; module 07 00;"


def then(text, seconds, mark):
    packets = talk(text)
    return [*packets, Packet(b"", packets[-1].time_ns + seconds * 10**9, "module", comment=f"mculink/1 {mark}")]


@pytest.mark.parametrize("name, words, capture, near_miss", [
    ("failed_results", '"Wi-Fi scan test" 2 times', talk(START + "mcu 0e; module 0e 00 00;" * 2),
     talk(START + "mcu 0e; module 0e 01 50")),
    ("cloud_lost", "2 times", talk(START + "module 03 03; mcu 03; module 03 04; mcu 03;" * 2),
     talk(START + "module 03 04; mcu 03")),
    ("report_flood", "too fast", talk(START + f"mcu 07 {ON};" * 50), talk(START + f"+0.25 mcu 07 {ON};" * 50)),
    ("readable_text", "text", talk(START + "mcu raw 'temp=23' 0d0a"), talk(f"{START} mcu {NOISE}")),
    ("product_change", "to roomheater000002", talk(f"{START} module 01; mcu 01 {PRODUCT.replace('001', '002')}"),
     talk(f"{START} module 01; mcu 01 {PRODUCT}")),
    ("gpios", "LED on GPIO 12, and the reset button on GPIO 13", talk(START.replace("mcu 02;", "mcu 02 0c0d;")),
     talk(START)),
    ("baud_rate", "115200", then(START, 0, "baud: 115200 baud"), talk(START)),
    ("unconfirmed_writes", "datapoint 28", talk(START + f"module 06 1c 01 0001 01; {BEAT}" * 3),
     talk(f"{START} module 06 {ON}; mcu 07 {ON}")),
    ("joined_captures", "frame 13", talk(START + BEAT) + talk(BEAT.removeprefix("+10")), talk(START + BEAT)),
], ids=lambda value: value if isinstance(value, str) else "")
def test_remark_does_not_fail(shark, name, words, capture, near_miss):
    result = report(shark, capture)
    assert words in remarks(result)[name] and result["verdict"] == "PASS"
    assert name not in remarks(report(shark, near_miss))


def untimed(text):
    return two_ports(talk(text), "mculink/1 untimed")


@pytest.mark.parametrize("name, capture", [
    ("capture_gap", then(START, 1, "port-lost")),
    ("capture_gap", then(START, 1, "bytes-lost")),
    ("no_whole_frame", talk("module 00") + [replace(talk("mcu raw 55aa03070008 0202")[0], comment="mculink/1 cut")]),
    ("mostly_unknown", talk("module 00; mcu 00 01; mcu 7a 01; mcu 7b 01; mcu 7c 01")),
    ("much_noise", untimed(START + f"mcu {NOISE};" * 20)),
    ("nothing_answered", talk(f"mcu 07 {ON}; module 06 1c 01 0001 01")),
    ("unanswered", untimed(START + "module 00;" * 3)),
    ("step_unanswered", untimed(START.removesuffix(f"mcu 07 {OFF};") + BEAT)),
    ("stops_answering", talk(BLE_START + f"+10 mcu 07 {ON};" * 3, "tuya_ble")),
    ("stops_answering", untimed(f"{START} mcu 0e; module 0e 01 50;" + "mcu 0e;" * 3)),
    ("many_start_ups", untimed(START + WARM_START * 4)),
    ("writes_without_effect", talk(START + f"+0.5 module 06 {ON};" * 3)),
    ("writes_without_effect", talk(f"{START} module 06 {ON}; mcu 07 {ON};" + f"+4 module 06 {OFF}; mcu 07 {ON};" * 3)),
    ("controls_without_report", talk("".join(f"+2 module 03 seq=0{n} 010101; mcu 04 seq=0{n};" for n in (1, 2, 3)),
                                     "gizwits")),
    ("long_silence", logged(f"{START} +10 module 00; +300 {START}")),
    ("long_silence", talk(f"{START} +1800 {START}")),
    ("old_version", talk(f"{IMAGE} module 01; mcu 01 {PRODUCT}")),
])
def test_doubt_keeps_a_link_from_passing(shark, name, capture):
    result = report(shark, capture)
    assert name in remarks(result) and result["verdict"] == "INCONCLUSIVE"


@pytest.mark.parametrize("text", [
    BLE_START + f"mcu 07 {ON};" * 3, BLE_START.removesuffix("module 07 00;") + f"+10 mcu 07 {ON};" * 3,
    BLE_START + f"+10 mcu 07 {ON};" * 3 + "module 03 01"], ids=["cut off", "never answered", "still heard"])
def test_optional_replies_may_be_missing(shark, text):
    assert report(shark, talk(text, "tuya_ble"))["verdict"] == "PASS"


@pytest.mark.parametrize("seconds, verdict", [(20, "PASS"), (61, "FAIL")])
def test_silence_at_the_end_counts(shark, seconds, verdict):
    assert report(shark, then(START + BEAT, seconds, "listening"))["verdict"] == verdict


def test_tasmotas_order_of_start_up_is_no_restart(shark):
    capture = logged(f"module 01; mcu 01 {PRODUCT}; module 02; mcu 02; module 08; mcu 07 {ON}; module 00; mcu 00 00")
    assert report(shark, capture)["verdict"] == "PASS"


@pytest.mark.parametrize("make, verdict", [(logged, "PASS"), (talk, "FAIL")])
def test_only_tuyas_module_must_tell_the_time(shark, make, verdict):
    assert report(shark, make(f"{START} mcu 1c; {BEAT}"))["verdict"] == verdict


@pytest.mark.parametrize("reply, verdict", [("10:00:{0}.020 TYA: Heartbeat\n", "INCONCLUSIVE"), ("", "FAIL")])
def test_a_log_that_only_describes_the_replies_has_no_silent_mcu(shark, reply, verdict):
    log = "".join(('10:00:{0}.000 TYA: Send "55aa00000000ff"\n' + reply).format(second) for second in (11, 22, 33))
    assert shark.run(shark.program, "check", shark.readable(log.encode())).stdout.endswith(f"Verdict: {verdict}\n")


def test_esphome_that_goes_through_its_steps_is_answered(shark):
    capture = two_ports(talk("module 00; module 01; module 02; module 08"), "mculink/1 by-esphome")
    assert report(shark, capture)["verdict"] == "INCONCLUSIVE"


@pytest.mark.parametrize("again, verdict", [
    (f"+8 {WARM_START}", "FAIL"), (f"+40 {WARM_START}", "PASS"),
    (f"+8 module 01; mcu 01 {PRODUCT}; module 08; mcu 07 {OFF};", "PASS")], ids=["boot loop", "by hand", "polling"])
def test_replacement_firmware_may_start_again_but_not_in_a_loop(shark, again, verdict):
    assert report(shark, logged(START + again * 5))["verdict"] == verdict


def test_a_curtain_may_arrive_late_and_a_little_off(shark):
    moves = [f"module 06 02 02 0004 {to:08x}; {BEAT} mcu 07 02 02 0004 {to - 1:08x};" for to in (50, 100, 20)]
    assert report(shark, talk(f"{START} mcu 07 02 02 0004 00000000; {' '.join(moves)}"))["verdict"] == "PASS"


def test_a_fault_counts_once_the_other_side_is_heard(shark):
    early = f"module 03 04; +5 {GREETING}"
    assert shark.matching(talk(early), "mculink.expert.no_response", "-2") == [1]
    assert shark.matching(talk("module 03 04; +5 module 00"), "mculink.expert.no_response", "-2") == []


@pytest.mark.parametrize("text", [START + BEAT * 3, f"{START} {BEAT} +10 {START}"], ids=["healthy", "failing"])
@pytest.mark.parametrize("options", [["-M", "11"], ["-2", "-R", "mculink.cmd == 0"]], ids=["-M", "read filter"])
def test_a_part_of_a_capture_is_not_judged(shark, text, options):
    capture = shark.readable(talk(text))
    output = shark.run("tshark", "-r", capture, "-q", "-z", "mculink,check", *options).stdout
    assert "only part of the capture" in output and output.endswith("Verdict: INCONCLUSIVE\n")


def test_a_capture_of_something_else_is_not_judged(shark):
    result = report(shark, [Packet(b"hello", dissector="data")])
    assert result["verdict"] == "INCONCLUSIVE" and "no packet" in result["doubt"]


def test_pcap_is_said_to_lack_the_marks(shark, scratch):
    shark.run("editcap", "-F", "pcap", shark.readable(talk(START)), scratch / "saved.pcap", check=True)
    assert "marks_lost" in remarks(report(shark, scratch / "saved.pcap"))


def test_an_unplug_that_pcap_hides_is_no_fault(shark, scratch):
    capture = then(f"{START} +10 module 00", 1, "port-lost") + talk("@200 module 00; mcu 00 01")
    shark.run("editcap", "-F", "pcap", shark.readable(capture), scratch / "saved.pcap", check=True)
    assert report(shark, scratch / "saved.pcap")["verdict"] == "INCONCLUSIVE"


def test_two_merged_devices_are_not_judged(shark, scratch):
    inputs = [shark.readable(pcapng.write(talk(f"@{n / 100} {START} {BEAT * 3}"),
                                          [pcapng.Interface(f"port{n}{side}") for side in "ab"])) for n in (0, 1)]
    shark.run("mergecap", "-w", scratch / "merged.pcapng", *inputs, check=True)
    result = report(shark, scratch / "merged.pcapng")
    assert (result["verdict"], result["links"][0]["wiring"]) == ("INCONCLUSIVE", "blended")


def test_captures_end_to_end_have_the_sum_of_their_durations(shark):
    result = report(shark, talk(f"@100 {BEAT[3:]} {BEAT}") + talk(f"@0 {BEAT[3:]} {BEAT}"))
    assert result["links"][0]["traffic"]["duration_ms"] == 2 * 10040


def test_real_devices_draw_no_fault(shark, shared):
    folder = shared / "captures"
    inputs = [[path] for path in folder.glob("light/*.sr")]
    inputs += [sorted(folder.glob(f"thermostat/run{run}-*.bin")) for run in range(1, 6)]
    for files in inputs:
        assert shark.run(shark.program, "check", *map(shark.readable, files)).returncode == 0, files
