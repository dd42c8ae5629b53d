"""Tuya Cat.1 beyond single frames: detection, state, secrets, deadlines and updates."""

import hashlib
import random

import pytest

from harness import conversation
from commands.tuya_cat1 import DELETED, WEEKLY
from support.cases import experts

START = """
    module 00
    mcu    00 00
    module 01
    mcu    01 '{"p":"tracker000000001","v":"1.0.0","m":0,"mht":60}'
    module 02
    mcu    02
    module 03 04
    mcu    03
"""
KEYPAD = "mcu 17 05 01\nmodule 17 00\n"


def cat1(script):
    return conversation.hinted(conversation.parse(script), "tuya_cat1")


def faults(shark, script):
    return set().union(*map(experts, shark.trees(cat1(script))))


def values(shark, script, field):
    return list(filter(None, shark.column(cat1(script), f"mculink.tuya_cat1.{field}")))


def detected(shark, line):
    """From one wire, without a direction flag."""
    tree = shark.trees(conversation.unflagged(conversation.parse(line)))[-1]
    return tree["mculink.dialect"][0], tree["mculink.sender"][0]


@pytest.mark.parametrize("line", [
    *[f"""mcu 01 '{{"p":"tracker000000001","v":"1.0.0",{key}}}'""" for key in ('"apn":"cniot"', '"mht":60', '"qr":0')],
    "mcu 05 04",
    "mcu 17 05 01",
    "mcu 1b",
    "mcu 26 00 00*6 01 01 0001 01",
    "mcu 71 02",
    "mcu 72 82 01",
    "module 0e 01 01 01 14",
    "module 0a version=01 00000200 30*32 09 010000",
    "module 0b version=01 09 00000000 5a*16",
    "module 71 02 '001010123456789'",
    "module 71 version=03 2a 01",
    "module ff 70 24 '1.0.1'",
    "module 24 14",
])
def test_one_frame_of_its_own_is_evidence(shark, line):
    assert detected(shark, line) == ("tuya_cat1", line.split()[0])


@pytest.mark.parametrize("line", [
    """mcu 01 '{"p":"tracker000000001","v":"1.0.0","m":1}'""",
    "mcu 05 01", "module 05 00", "mcu 17 version=00 05 01", "mcu 25", "mcu 72 01 02",
    "module 0e 00 01 00 10", "module 24 00",
])
def test_what_a_sibling_has_too_is_no_evidence(shark, line):
    assert detected(shark, line)[0] != "tuya_cat1"


def test_self_test_without_a_sim_is_evidence_once_low_power_is_ruled_out(shark):
    assert detected(shark, "mcu 0e\nmodule 0e 00 01 00 10") == ("tuya_cat1", "module")


def test_late_evidence_rereads_the_start(shark):
    script = START.replace(',"mht":60', "") + "mcu 24\nmodule 24 14\nmcu 71 25"
    assert list(filter(None, shark.column(conversation.parse(script), "mculink.rssi", "-2"))) == ["-73"]


def test_senders_of_alike_frames_on_one_wire(shark):
    packets = conversation.parse("""
        mcu    71 23 01 '10086'
        module 71 23 01 01
        mcu    71 24 02 01
        module 71 24 02 01
        mcu    72 94 01
        module 72 94 01
    """)
    merged = [conversation.one_wire([packet], packet.sender)[0] for packet in packets]
    assert shark.column(merged, "mculink.sender") == ["mcu", "module"] * 3


def sms(content):
    return f"""mcu 71 24 01 '{{"n":"1","c":"' {content.hex()} '"}}'\n"""


def set_encoding(code, result=1):
    return f"mcu 71 24 02 {code:02x}\nmodule 71 24 02 {result:02x}\n"


def test_sms_encoding_follows_the_last_successful_set(shark):
    ambiguous = sms("é".encode())  # valid in all three encodings
    script = [ambiguous, set_encoding(0), ambiguous, set_encoding(5, result=0), ambiguous, set_encoding(5), ambiguous,
              set_encoding(1), ambiguous]
    readings = ["é".encode().decode(name) for name in ("utf-8", "latin-1", "latin-1", "cp936", "utf-8")]

    assert values(shark, "".join(script), "sms.text") == readings
    assert shark.tshark(cat1("".join(script)), "-2", "-Y", "mculink.operation == 1", "-T", "fields",
                        "-e", "mculink.tuya_cat1.sms.text").split() == readings


def test_sms_encoding_is_lost_when_the_module_starts_again(shark):
    assert values(shark, set_encoding(0) + START + sms("你好".encode()), "sms.text") == ["你好"]


def test_sms_character_whose_second_byte_is_a_backslash(shark):
    assert values(shark, sms(b"\xd5\x5c"), "sms.text") == [b"\xd5\x5c".decode("cp936")]


def test_password_layout_is_found_by_fit_without_a_17(shark):
    script = f"module 14 01 02 00 06 {WEEKLY} 04 {DELETED.replace('246801', '2468')}"
    assert values(shark, script, "password.text") == ["135790,2468"]


@pytest.mark.parametrize("before, length_comes_first", [
    ("", True), ("mcu 17 05 01\nmodule 17 01\n", True), (KEYPAD, False), (KEYPAD + START, True)])
def test_password_layout_changes_after_a_successful_17(shark, before, length_comes_first):
    """An empty list fits both layouts."""
    assert values(shark, before + "module 14 01 00 06 01", "password.length") == ["6" if length_comes_first else "1"]


def test_passwords_are_in_the_tree_only(shark):
    """Each cut and each lost byte puts the secret where another field is due."""
    secret = "77" * 8
    frames = [("mcu 16", f"15010b08122a 08 {secret}"), ("module 16", f"00 01 08 {secret}"),
              ("module 14", f"01 01 08 00 010000 180301000000 180401000000 {secret} 00"),
              ("module 14", f"01 01 00 08 010000 180301000000 180401000000 {secret} 00")]
    lines = [f"{head} {(data[:start] + data[end:]).hex()}"
             for head, data in [(head, bytes.fromhex(digits)) for head, digits in frames]
             for start in range(len(data)) for end in (start, start + 1, start + 6, len(data))]
    capture = shark.readable(cat1("\n".join(["mcu 16 15010b08122a 08 07*8", *lines, KEYPAD, *lines])))
    outside = shark.tshark(capture, "-T", "fields", "-e", "_ws.col.Info", "-e", "_ws.expert.message")

    assert {"77777777", "wwwwwwww"} <= set(shark.column(capture, "mculink.tuya_cat1.password.text"))
    assert "Check offline password" in outside and "do not fill" in outside
    assert [form for form in ("777", "77:77", "ww", "119") if form in outside] == []


def test_bad_values_are_named(shark):
    expected = {
        "mcu 16 15010b08122a 02 '18'": "bytes 0 to 9, not ASCII",
        "mcu 17 03 00": "Base is 3, and should be from 4 to 10",
        "mcu 72 90 0004 65": "should be 0 or at least 5 s",
        "mcu 72 87 01 65": "Volume is 101",
        "module 71 29 01 '120.06,30.30'": "Latitude should be from -90 to 90",
        "module 71 10 01 'nan,1'": "should be two numbers",
        "module 71 24 00 'hello'": "should be a JSON object",
        """module 71 24 00 '{"t":"2021-2-30 16:58"}'""": "should be a date",
        f"module 14 01 01 06 00 {WEEKLY.replace('081e', '083c')}": "Impossible time of day: 08:60",
        f"module 14 01 02 06 00 {WEEKLY}": "do not fill the payload in either layout",
    }
    messages = shark.column(cat1("\n".join(expected)), "_ws.expert.message")

    assert [line for (line, text), shown in zip(expected.items(), messages, strict=True) if text not in shown] == []


def heartbeats(seconds, between=""):
    return "".join(f"@{time} module 00\n{between}\n" for time in range(15, seconds + 1, 15))


@pytest.mark.parametrize("script, fault, is_raised", [
    (heartbeats(75), "mcu_offline", False),
    (heartbeats(105), "mcu_offline", True),
    (heartbeats(105, between="mcu 07 01 01 0001 01"), "mcu_offline", False),
    ("@60 mcu 24", "heartbeat_stopped", True),
    ("mcu 25\nmodule 25\n@60 mcu 24", "heartbeat_stopped", False),
    (KEYPAD, "startup_order", False),
    ("module 01\n" + KEYPAD, "startup_order", True),
    ("module 01\nmcu 25", "startup_order", True),
])
def test_rules(shark, script, fault, is_raised):
    assert (fault in faults(shark, START + script)) == is_raised


def test_own_deadlines_outrank_the_preference(shark):
    script = START + """
        module 71 23 00 '10086'
        +3.5 mcu 71 23 00
        mcu 72 81 01 00
        +3.5 module 72 81 01 01
        mcu 72 90 003c 65
        +3.5 module 72 90 01
        mcu 71 21
        +3.5 module 71 21 00
    """
    late = shark.matching(cat1(script), "mculink.expert.late_response", "-o", "mculink.reply_timeout:10000")
    assert late == [10, 12, 14]


def test_unsolicited_and_repeated_replies_are_no_fault(shark):
    assert faults(shark, START + f"""
        module 71 2a 01
        module 72 version=03 93 'https://example.com/q'
        module 71 23 04 03
        module 71 23 04 01
        mcu    14
        module 14 01 01 06 80 {WEEKLY}
        +4 module 14 01 01 06 01 {DELETED}
        @15 module 00
        mcu    00 01
    """) == set()


def test_unsupported_notice_points_at_the_command_that_it_names(shark):
    trees = shark.trees(cat1(START + """
        mcu    71 25
        mcu    71 02
        mcu    70 24
        module ff 70 24 '1.0.1'
        module ff 71 25 '1.0.1'
        module 71 02 '001010123456789'
        +5 module 00
    """), "-2")

    assert [tree["mculink.request_in"] for tree in trees[11:14]] == [["11"], ["9"], ["10"]]
    assert set().union(*map(experts, trees)) == {"unknown_command", "rejected"}


def update(image, md5):
    lines = [f"module 0a version=01 {len(image):08x} '{md5}' 09 010100", "mcu 0a 01"]
    for offset in range(0, len(image), 512):
        lines += [f"module 0b version=01 09 {offset:08x} {image[offset:offset + 512].hex()}", "mcu 0b"]
    return "\n".join([*lines, f"module 0b version=01 09 {len(image):08x}", ""])


IMAGE = conversation.seal("tuya_cat1", "module", 0).join(random.Random(seed).randbytes(1700) for seed in range(3))
MD5 = hashlib.md5(IMAGE).hexdigest()


@pytest.mark.parametrize("md5, passes", [(MD5, []), (MD5.upper(), ["-2"])])
def test_later_update_exports_byte_for_byte(shark, scratch, md5, passes):
    capture = shark.readable(conversation.unflagged(conversation.parse(update(IMAGE, md5))))
    trees = shark.trees(capture, *passes, "--export-objects", f"mculink,{scratch}")
    exported = {path.name: path.read_bytes() for path in scratch.iterdir()}
    digests = [digest for tree in trees for digest in tree.get("mculink.ota.sha256", [])]

    assert exported == {"tuya_cat1-firmware-frame1-channel9.bin": IMAGE}
    assert digests == [hashlib.sha256(IMAGE).hexdigest()]
    assert not any(map(experts, trees))


def test_wrong_md5_is_flagged(shark):
    trees = shark.trees(cat1(update(IMAGE, hashlib.md5(b"another image").hexdigest())))

    assert set().union(*map(experts, trees)) == {"ota_digest"}
    assert not any("mculink.ota.sha256" in tree for tree in trees)


@pytest.mark.parametrize("delay, is_late", [(59, False), (61, True)])
def test_new_version_is_due_within_a_minute(shark, delay, is_late):
    script = START + update(IMAGE, MD5) + f"""+{delay} module 01\nmcu 01 '{{"p":"tracker1","v":"1.1.0","mht":60}}'"""
    assert ("no_new_version" in faults(shark, script)) == is_late
