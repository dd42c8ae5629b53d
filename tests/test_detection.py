"""Which dialect a link is read in, and on what evidence."""

import pytest

from conversation import hinted, parse, unflagged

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
