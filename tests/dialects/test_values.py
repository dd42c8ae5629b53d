"""What holds in every dialect: undefined values, failures, secrets, the product info and the names in the tree."""

import pytest

from harness.conversation import hinted, parse
from support.cases import assert_fields, experts

DATE = "180309 0e1e00"
GIZWITS_INFO = "mcu 02 '00000004' '00000002' '00000001' '00000001' '{key}'/32 0000"


def packets(dialect, lines):
    return hinted(parse("\n".join(lines), dialect), dialect)


def trees(shark, dialect, lines):
    return dict(zip(lines, shark.trees(packets(dialect, lines)), strict=True))


@pytest.mark.parametrize("dialect, lines", [
    ("tuya_wifi", ["mcu 00 02", "module 03 07", "mcu 0a 03", "module 23 02", "module 24 14", "mcu 62 0b",
                   "module 2d 02 00*6", """mcu 01 '{"p":"abcd1234","v":"1.0.0","m":3}'"""]),
    ("quectel_v1", ["module 03 01", "module 03 05"]),
    ("tuya_cat1", ["mcu 05 02", "module 05 02", "mcu 72 82 02", "module 71 30 02 00 00", "module 71 26 08",
                   "mcu 26 03 00*6 01 01 0001 01", "mcu 72 96 0001", "module 0e 01 01 01 20"]),
    ("tuya_lowpower", ["module 02 07", "module 0c 05"]),
    ("tuya_ble", ["module 03 03", "mcu e2 15", "mcu ed 09"]),
    ("tuya_zigbee", ["module 02 seq=0009 04", "mcu 03 02", "module 06 02"]),
    ("gizwits", ["mcu 09 03", "module 11 05", "mcu 21 01", "module 25 02 02"]),
])
def test_undefined_value_gets_a_note(shark, dialect, lines):
    for line, tree in trees(shark, dialect, lines).items():
        assert "undefined_value" in experts(tree) and not experts(tree) & {"bad_value", "bad_length"}, line


@pytest.mark.parametrize("dialect, lines", [
    ("tuya_wifi", ["module 1c 00*8"]),
    ("tuya_cat1", ["mcu 71 27 00 00 00", "mcu 72 81 00 ff", "module 1b 01 65ec7268 00 ff ff 00 00*8"]),
])
def test_filler_is_not_checked(shark, dialect, lines):
    for line, tree in trees(shark, dialect, lines).items():
        assert "undefined_value" not in experts(tree), line


@pytest.mark.parametrize("dialect, lines", [
    ("tuya_cat1", ["module 24 63", "module 0e 00 01 01 14", "module 0e 01 01 01 63", "module 0f ffffffff",
                   "module 71 23 04 02", "module ff 71 7f '1.0'", "module 21 00 01", "module 72 9a 01"]),
    ("tuya_lowpower", ["module 0a 04"]),
    ("tuya_ble", ["""module 0e '{"ret":false}'"""]),
    ("gizwits", ["module 18 00*11", "mcu 12 01"]),
])
def test_documented_failure_is_no_success(shark, dialect, lines):
    for tree in trees(shark, dialect, lines).values():
        assert_fields(tree, {"success": False})


@pytest.mark.parametrize("dialect, line, sentence", [
    ("tuya_ble", "mcu ea 01 010002 00c8", "The MCU refuses the update, and gives no reason"),
    ("tuya_ble", "mcu eb 01 00*24", "The MCU refuses the update: wrong product"),
    ("tuya_ble", "mcu ed 04", "The MCU refuses a piece of the update: flash error"),
    ("tuya_ble", "mcu ee 02", "The MCU says that the update failed: CRC mismatch"),
    ("tuya_zigbee", "mcu 0c 01", "The MCU refuses the update: it is for another product, not newer, or empty"),
    ("tuya_zigbee", "module 0d 01", "The module cannot give a piece of the update: result 1"),
    ("tuya_zigbee", "mcu 0e 01 'abcd1234' 41", "The MCU says that the update failed: result 1"),
    ("tuya_lowpower", "module 0c 04", "The module says that the MCU's update failed, and gives no reason"),
    ("tuya_cat1", "module 34 09 01", "The module says that the update failed, and gives no reason"),
    ("gizwits", "module 25 04 01", "The module could not download the file: failure"),
])
def test_failed_update_says_who_and_why(shark, dialect, line, sentence):
    [tree] = shark.trees(packets(dialect, [line]))
    assert "ota_failed" in experts(tree) and sentence in tree["_ws.expert.message"]


@pytest.mark.parametrize("dialect, with_secret, without", [
    ("tuya_wifi", ["""mcu 2a '{"s":"home","p":"hush","t":"hush"}'""", """mcu 2c '{"password":"hush'"""],
     ["""mcu 01 '{"p":"abcd1234","v":"1.0.0"}'"""]),
    ("quectel_v1", [f"""mcu 01 '{{"p":"{text}","v":"1.0.0"}}'""" for text in (
        "p11abc_hushhushhushhush", "p11abchushhushhushhush", "p11abc-hushhushhushhush", "hushhushhushhush_p11abc",
        "hushhushhushhush", 'p11abc_hushhushhushhush"')], ["""mcu 01 '{"p":"p11abc","v":"1.0.0"}'"""]),
    ("tuya_cat1", [f"mcu 16 {DATE} 01 07", f"module 14 01 01 04 00 010000 {DATE} {DATE} 'hush' 00"],
     ["module 14 01 00"]),
    ("tuya_lowpower", [f"module 11 01 {DATE} 'hush'", f"mcu 12 {DATE} 'hushhush' 00", "mcu 12 'hushhush' 00"],
     ["mcu 11"]),
    ("tuya_ble", ["mcu e6 'hushhush'"], ["module e6 00"]),
    ("tuya_zigbee_lock", ["mcu 07 seq=2000 65ec7268 'hushhush' 00", "mcu 08 65ec7268 'hushhush'"], ["module 08 00"]),
    ("gizwits", ["mcu 09 04 04 'home' 04 'hush' 00", GIZWITS_INFO.format(key="a" * 32) + " 00*8 'hush'/32",
                 GIZWITS_INFO.format(key="a" * 32) + " 00*40 000a 'apPwd=hush'"],
     ["mcu 09 02", GIZWITS_INFO.format(key="a" * 32) + " 00*40 0006 'apName'"]),
])
def test_frame_with_a_secret_is_marked_and_keeps_it_in_the_tree(shark, dialect, with_secret, without):
    capture = shark.readable(packets(dialect, with_secret + without))
    assert shark.matching(capture, "count(mculink.secret) == 1") == list(range(1, len(with_secret) + 1))
    assert "hush" not in shark.tshark(capture, "-z", "mculink,check", "-z", "expert")


@pytest.mark.parametrize("text", ["p11abchushhushhushhush", "p11abc:hushhushhushhush", "hushhushhushhush_p11abc"])
def test_malformed_key_and_secret_is_still_quectels(shark, text):
    output = shark.tshark(parse(f"""mcu 01 '{{"p":"{text}","v":"1.0.0"}}'"""), "-z", "mculink,check")
    assert "hush" not in output and "quectel_v1" in output and "underscore" in output


@pytest.mark.parametrize("dialect, line, cause", [
    ("tuya_wifi", """mcu 01 '{"p":"abcdefgh12345678","v":"1.0.0"'""", "The product info is not valid JSON"),
    ("tuya_wifi", """mcu 01 '{"p":"abcdefgh12345678","v":"1.0.0"}' 00""", "ends in a NUL byte"),
    ("tuya_wifi", """mcu 01 '{"p":"","v":"1.0.0"}'""", "The product id is empty"),
    ("tuya_cat1", """mcu 01 '{"p":"abcdefgh1234567","v":"1.0.0"}'""", "has 15 characters, and should have 16"),
    ("tuya_zigbee", """mcu 01 '{"p":"abcd123","v":"1.0.0"}'""", "has 7 characters, and should have 8"),
    ("tuya_ble", "mcu 01 'abcd123' '1.0.0'", "has a length of 7"),
    ("gizwits", GIZWITS_INFO.format(key="a" * 31), "has 31 characters, and should have 32"),
    ("quectel_v2", """mcu 01 '{"p":"p11abc_secret","v_list":{"fan":"1.0"}}'""", 'Version "1.0" should be x.y.z'),
])
def test_bad_product_info_names_its_cause(shark, dialect, line, cause):
    [tree] = shark.trees(packets(dialect, [line]))
    assert experts(tree) & {"bad_value", "bad_version"} and cause in " ".join(tree["_ws.expert.message"])


@pytest.mark.parametrize("dialect, line, labels", [
    ("tuya_wifi", "module 06 01 01 0001 01", ["Command: Set datapoints (0x06)"]),
    ("tuya_cat1", "mcu 71 02", ["Sub-command: Get IMSI (0x02)"]),
    ("tuya_cat1", "mcu 71 23 03", ["Sub-command: Phone call (0x23)", "Operation: Hang up (0x03)"]),
    ("quectel_v1", "mcu 07 0001 05 0001 01", ["FAULT"]),
    ("quectel_v1", """mcu 01 '{"p":"p11abc_secret","v":"1.0.0"}'""", ["ProductKey", "ProductSecret"]),
])
def test_tree_has_the_documents_terms(shark, dialect, line, labels):
    text = shark.tshark(packets(dialect, [line]), "-V")
    assert [label for label in labels if label not in text] == [] and "Command name" not in text


@pytest.mark.parametrize("encoding, texts", [
    ("gb2312", ["状态", "停止", "开门", "温度25"]),
    ("utf-8", ["状态", "Привет", "Größe", "déjà", "25°C", "ναι", "שלום", "£5"]),
])
def test_short_sms_finds_its_encoding(shark, encoding, texts):
    lines = [f"""mcu 71 24 01 '{{"n":"1","c":"' {text.encode(encoding).hex()} '"}}'""" for text in texts]
    assert shark.column(packets("tuya_cat1", lines), "mculink.tuya_cat1.sms.text") == texts
