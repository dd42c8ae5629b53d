"""Which dialect a link is read in, and on what evidence."""

import pytest

from harness.conversation import hinted, parse, unflagged
from support.cases import assert_fields

NARROW = "mcu 07 03 01 0001 01"
WIDE = "mcu 07 0003 01 0001 01"
RESTART = "module 00\nmcu 00 00"
IMSI = "module 71 02 '001010123456789'"


def info(keys, product="p11abc_secret"):
    return f"""mcu 01 '{{"p":"{product}","v":"1.0.0"{keys}}}'"""


WIFI_INFO = info(',"m":0', "roomheater000001")


def dialects(shark, lines, *arguments):
    return shark.column(unflagged(parse("\n".join(lines))), "mculink.dialect", *arguments)


@pytest.mark.parametrize("lines, dialect, evidence", [
    (["module 00"], "tuya_wifi", "assumed"),
    ([WIFI_INFO, NARROW], "tuya_wifi", "product info"),
    ([info(',"tslid":1'), WIDE], "quectel_v2", "tslid"),
    ([info(',"tslid":"1"'), WIDE], "quectel_v2", "tslid"),
    ([info(',"tslid":0'), NARROW], "quectel_v2", "tslid"),
    ([info(',"new_dp":1'), WIDE], "quectel_v1", "new_dp"),
    ([info(',"m":1,"mt":3'), NARROW], "quectel_v2", '"m"'),
    ([info(""), WIDE], "quectel_v1", "secret"),
    ([info(""), NARROW], "quectel_v2", "1-byte ids"),
    ([info("", "p11***_Qkh2*****bUpZ"), WIDE], "quectel_v1", "secret"),
    ([info("", "p11*_Qkh2*****bUpZ"), WIDE], "quectel_v1", "secret"),
    ([info("", "pe17gQ_x"), WIDE], "quectel_v1", "secret"),
    ([info(""), WIDE, "module 03 05", WIDE], "quectel_v2", "network state"),
    ([info(',"new_dp":1'), "module 03 05"], "quectel_v1", "new_dp"),
    ([info(',"m":0', "key_abcdefghijkl"), "module 02", "mcu 02"], "tuya_wifi", "product info"),
    ([info("", "plug_abcdefghijk"), "module 02", "mcu 02"], "tuya_wifi", ""),
    ([RESTART, WIDE], "quectel_v1", "2-byte ids"),
    (["mcu 07 09 11 0008 3ff8000000000000"], "quectel_v2", "double"),
    ([info(',"m":1,"apn":"cniot"', "tracker000000001"), NARROW], "tuya_cat1", "apn"),
    ([WIFI_INFO, NARROW, IMSI], "tuya_cat1", "71/02"),
    ([WIFI_INFO, NARROW, "module 0a 00006800 09"], "fairland", "channel"),
    ([info(',"m":0,"vt":11', "poolheatpump0001"), """mcu 37 00 '{"buf":1024}'""", "mcu 02 010203"], "tuya_wifi", ""),
])
def test_evidence_decides(shark, lines, dialect, evidence):
    trees = shark.trees(unflagged(parse("\n".join(lines))), "-2")
    assert {tree["mculink.dialect"][0] for tree in trees} == {dialect}
    assert evidence in trees[-1]["mculink.dialect.evidence"][0]
    assert not any("mculink.undecoded" in tree for tree in trees)


def test_repeated_product_info_leaves_the_deciding_frame(shark):
    assert shark.column(parse(f"{WIFI_INFO}\n{WIFI_INFO}"), "mculink.dialect.decided_in") == ["1", "1"]


def test_one_pass_says_that_the_dialect_is_assumed(shark):
    packets = unflagged(parse(f"module 00\n{WIDE}"))
    assert shark.column(packets, "mculink.dialect") == ["tuya_wifi", "quectel_v1"]
    assert shark.matching(packets, "mculink.dialect.assumed == 1") == [1]
    assert shark.column(packets, "mculink.dialect.decided_in", "-2") == ["2", "2"]


@pytest.mark.parametrize("settled, odd, after, dialect", [
    ([WIFI_INFO, NARROW], WIDE, NARROW, "tuya_wifi"),
    ([NARROW], WIDE, NARROW, "tuya_wifi"),
    ([WIDE], NARROW, WIDE, "quectel_v1"),
    ([info(""), WIDE], NARROW, WIDE, "quectel_v1"),
    ([info(',"tslid":1')], IMSI, WIDE, "quectel_v2"),
    ([IMSI], "module 0a 00006800 09", NARROW, "tuya_cat1"),
])
def test_one_odd_frame_flips_nothing(shark, settled, odd, after, dialect):
    assert set(dialects(shark, [*settled, odd, after])) == {dialect}


def test_stray_frame_of_the_other_family_disturbs_nothing(shark):
    lines = [info(',"tslid":1'), "mcu raw ffff00050836000043", WIDE]
    assert dialects(shark, lines) == ["quectel_v2", "gizwits", "quectel_v2"]


def test_steady_contrary_traffic_does_flip(shark):
    assert dialects(shark, [WIDE] + [NARROW] * 4) == ["quectel_v1"] * 3 + ["tuya_wifi"] * 2


def test_product_info_holds_across_a_restart_and_until_the_next(shark):
    # These bytes fill the payload at both widths: as ids 0 and 4, or as id 0x0000 alone.
    either = "mcu 07 00 00 0000 04 01 0001 01"
    lines = [info(',"tslid":1'), RESTART, NARROW, NARROW, NARROW, either, WIFI_INFO, either]
    packets = unflagged(parse("\n".join(lines)))

    assert shark.column(packets, "mculink.dialect", "-2") == ["quectel_v2"] * 7 + ["tuya_wifi"] * 2
    assert [ids for ids in shark.column(packets, "mculink.dp.id")[-3:] if ids] == ["0", "0,4"]


def test_preference_overrides_the_hint_and_the_hint_detection(shark):
    packets = hinted(parse(info(',"tslid":1')), "fairland")
    assert shark.column(packets, "mculink.dialect") == ["fairland"]
    assert shark.column(packets, "mculink.dialect", "-o", "mculink.dialect:auto") == ["fairland"]
    assert shark.column(packets, "mculink.dialect", "-o", "mculink.dialect:quectel_v1") == ["quectel_v1"]


@pytest.mark.parametrize("dialect", ["auto", "tuya_wifi"])
@pytest.mark.parametrize("line", [info(""), info(",broken")])
def test_product_secret_is_in_the_tree_only(shark, dialect, line):
    capture, option = shark.readable(parse(line.replace("secret", "hush"))), f"mculink.dialect:{dialect}"
    assert "hush" in shark.tshark(capture, "-V", "-o", option)
    assert "hush" not in shark.tshark(capture, "-o", option, "-z", "mculink,check", "-z", "expert")


def test_what_follows_any_underscore_is_in_the_tree_only(shark):
    capture = shark.readable(parse(info(',"m":0', "key_hushhushhush")))
    assert "hush" in shark.tshark(capture, "-V")
    assert "hush" not in shark.tshark(capture, "-z", "mculink,check", "-z", "expert")


@pytest.mark.parametrize("opening, first, steady, choice, dialect", [
    ([info("")], NARROW, WIDE, "auto", "quectel_v1"),
    ([info("")], WIDE, NARROW, "auto", "quectel_v2"),
    ([], NARROW, WIDE, "quectel_v2", "quectel_v2"),
    ([], WIDE, NARROW, "quectel_v2", "quectel_v2"),
])
def test_guessed_id_width_yields_to_steady_frames(shark, opening, first, steady, choice, dialect):
    packets = parse("\n".join([*opening, first] + [steady] * 40))

    for passes in [], ["-2"]:
        for tree in shark.trees(packets, "-o", f"mculink.dialect:{choice}", *passes)[-38:]:
            assert_fields(tree, {"dialect": dialect, "dp3": 1, "expert.bad_length": []})


def test_guessed_id_width_outlasts_odd_frames(shark):
    packets = parse("\n".join([NARROW, WIDE, WIDE] * 3))
    assert shark.matching(packets, "!mculink.expert.bad_length", "-o", "mculink.dialect:quectel_v2") == [1, 4, 7]


def test_stated_id_width_holds_and_the_fault_names_the_other(shark):
    tree = shark.trees(parse("\n".join([info(',"tslid":0')] + [WIDE] * 10)))[-1]
    assert ("The datapoints would fit 2-byte ids, but the product info states 1-byte ids"
            in tree["_ws.expert.message"])


@pytest.mark.parametrize("reports, evidence, dialect", [
    (50, ["mcu 71 01"], "tuya_wifi"),
    (4, ["mcu 71 01"], "tuya_wifi"),
    (3, ["mcu 71 01"], "tuya_cat1"),
    (50, ["mcu 71 01", "module 71 01 01"], "tuya_cat1"),
    (50, [IMSI, *[NARROW] * 50, IMSI], "tuya_cat1"),
    (50, ["module 0a 00006800 09"], "fairland"),
])
def test_established_link_needs_two_frames_of_evidence(shark, reports, evidence, dialect):
    assert set(dialects(shark, [WIFI_INFO, *[NARROW] * reports, *evidence, NARROW], "-2")) == {dialect}


@pytest.mark.parametrize("wiring", [list, unflagged])
@pytest.mark.parametrize("lines, dialect", [
    (["module 05 00"], "tuya_cat1"),
    (["mcu 05 01", "module 05 00"], "tuya_cat1"),
    (["mcu 24", "module 24 14"], "tuya_cat1"),
    (["module 00", "mcu 00 01"] * 200 + ["mcu 05 04"], "tuya_cat1"),
    ([NARROW] * 400 + ["mcu 05 04", "module 05 00"], "tuya_cat1"),
    (["mcu 05 00", "module 05", "mcu 24", "module 24 ec", "mcu 24", "module 24 00"], "tuya_wifi"),
])
def test_cat1_shows_in_commands_that_wifi_has_too(shark, wiring, lines, dialect):
    packets = wiring(parse("\n".join([info(',"m":1', "AIp08kLIftb8x2x0"), *lines])))
    assert set(shark.column(packets, "mculink.dialect", "-2")) == {dialect}


def test_late_decision_discards_findings_on_noise(shark):
    """Until its product info, a BLE link is held to Wi-Fi's heartbeats."""
    packets = parse("module 00\nmcu 00 01\n@40 mcu raw 00\nmodule 01\nmcu 01 'abcd1234' '1.0.0'", "tuya_ble")
    assert shark.matching(packets, "mculink.expert.heartbeat_stopped") == [3]
    assert shark.matching(packets, "mculink.expert.heartbeat_stopped", "-2") == []
    assert "heartbeat_stopped" not in shark.tshark(packets, "-q", "-z", "mculink,check")


def test_rare_odd_frames_never_add_up_to_a_flip(shark):
    assert set(dialects(shark, ([WIDE] * 20 + [NARROW]) * 20)) == {"quectel_v1"}


def test_evidence_counts_however_often_its_command_came_before(shark):
    packets = parse("module 03 02\n" * 9 + "module 03 04")
    assert shark.matching(packets, "mculink.dialect.decided_in") == [10]


@pytest.mark.parametrize("options", [[], ["-o", "mculink.dialect:tuya_cat1"]])
def test_disabled_dialect_is_never_chosen(shark, options):
    assert dialects(shark, [WIFI_INFO, IMSI], "--disable-protocol", "mculink.tuya_cat1", *options) == ["tuya_wifi"] * 2


def test_frames_of_a_disabled_framing_stay_undecoded(shark):
    capture, option = shark.readable(parse("module 07\nmcu 08", "gizwits")), ["--disable-protocol", "mculink.gizwits"]
    assert shark.matching(capture, "mculink.undecoded && !mculink.cmd", *option) == [1, 2]
    assert shark.tshark(capture, "-q", "-z", "mculink,check", *option).endswith("Verdict: INCONCLUSIVE\n")


@pytest.mark.parametrize("lines", [
    [info(',"m":1'), WIDE],
    [info(""), WIDE, "module 06 03 01 0001 01"],
    [info(""), "module 06 03 01 0001 01", *[WIDE] * 5],
], ids=["m", "the module writes last", "the module writes first"])
def test_forgotten_tslid_is_named(shark, lines):
    assert "tslid" in " ".join(shark.trees(parse("\n".join(lines)))[-1]["_ws.expert.message"])


def test_frames_that_settled_a_dialect_stay_in_it(shark):
    assert dialects(shark, [WIDE] + [NARROW] * 4, "-2") == ["quectel_v1"] * 3 + ["tuya_wifi"] * 2


def test_another_product_leaves_the_past_alone_even_if_its_info_is_faulty(shark):
    faulty = info(',"apn":"cniot"', "tracker000000001").replace("1.0.0", "1.0")
    assert dialects(shark, [WIFI_INFO, NARROW, faulty], "-2") == ["tuya_wifi", "tuya_wifi", "tuya_cat1"]


def test_frame_that_a_rival_gives_to_the_wrong_side_counts_against_it(shark):
    """In low-power only the module sends an empty 04, and the flag says that the MCU did."""
    packets = parse("mcu 04 version=00\nmcu 05 version=00 01 01 0001 01")
    assert shark.column(packets, "mculink.dialect") == ["tuya_wifi"] * 2


def test_broken_payload_keeps_its_sub_command(shark):
    assert_fields(shark.trees(parse("mcu 65 00 'x'"))[0], {"cmd.name": "Voice settings"})


def test_product_info_is_a_better_reason_than_the_version_byte(shark):
    assert shark.column(parse(f"mcu 00 01\n{WIFI_INFO}"), "mculink.dialect.decided_in") == ["1", "2"]


def test_greetings_do_not_add_up_against_a_low_power_link(shark):
    packets = parse("module 09 01 01 0001 01\n" + "module 02\nmodule 08\n" * 3 + "module 06 01 01 0001 01")
    assert set(shark.column(packets, "mculink.dialect")) == {"tuya_lowpower"}
