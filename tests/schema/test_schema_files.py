"""Finding and loading definitions: encodings, paths, folders, broken files and changes of the preference."""

import json
import os
import subprocess

import pytest

from support.definitions import (KETTLE, PRODUCT, device, packets, prop, said, save, things_model, using, value,
                                 words_of)

WARM = "mcu 07" + value(2, 805)
NAMED = "keep_warm(2) = 80.5 ℃"
TEXT = json.dumps(KETTLE, ensure_ascii=False, indent=1)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "gbk"])
def test_encoding(shark, encoding):
    assert said(shark, WARM, *using(shark, TEXT.replace("\n", "\r\n").encode(encoding))) == [NAMED]


def test_pasted_with_fence_and_comments(shark):
    pasted = "```json\n" + TEXT.replace("\n", "\n  // 标识符\n", 3) + "\n```\n"

    assert said(shark, WARM, *using(shark, pasted.encode())) == [NAMED]


def test_western_degree_sign_is_not_taken_for_chinese(shark):
    assert said(shark, WARM, *using(shark, TEXT.replace("℃", "°C").encode("cp1252"))) == ["keep_warm(2) = 80.5 °C"]


@pytest.mark.parametrize("name, unit, encoding", [
    ("Größe", "°C", "cp1252"), ("Größe", "m", "cp1252"), ("GRÖßE", "m", "cp1252"), ("Posição", "m", "cp1252"),
    ("温度", "°C", "gbk"), ("A相", "V", "gbk"), ("pm25浓度", "μg", "gbk"), ("power", "kW·h", "gbk"),
])
def test_western_and_chinese_text_are_told_apart(shark, name, unit, encoding):
    text = json.dumps(things_model(prop(2, name, "value", unit=unit)), ensure_ascii=False)

    assert said(shark, WARM, *using(shark, text.encode(encoding))) == [f"{name}(2) = 805 {unit}"]


def test_long_list_with_separators_inside_its_strings(shark):
    devices = [device(f"{n:016}", dp2=("a", "Integer", {})) | {"name": '\\",:]}{[\\'} for n in range(3000)]
    devices.append(device(PRODUCT, dp2=("keep_warm", "Integer", {"scale": 1, "unit": "℃"})))
    script = f"""mcu 01 '{{"p":"{PRODUCT}","v":"1.0.0"}}'\n{WARM}"""

    assert said(shark, script, *using(shark, devices))[-1] == NAMED


def complaint(shark, path, words="2 = 805"):
    """The one message of a run that goes on."""
    result = shark.run("tshark", "-2", "-r", shark.readable(packets(WARM)), "-o", f"mculink.schema:{path}")

    assert result.returncode == 0 and result.stdout.endswith(f": {words}\n")
    message, = result.stderr.splitlines()
    return message


def gizwits(*changes):
    entry = {"id": 0, "name": "a", "data_type": "uint8", "type": "alert",
             "position": {"byte_offset": 0, "unit": "byte", "len": 1}}
    return {"entities": [{"attrs": [entry | change for change in changes]}]}


BROKEN = {
    "empty": (b"", "it is empty"),
    "cut": (json.dumps([device(PRODUCT, dp2=("a", "Integer", {}))] * 9).encode()[:-9], "not valid JSON"),
    "two documents": (TEXT.encode() * 2, "not valid JSON"),
    "binary": (b"\xff\xfe\x00\xd8\x01", "not text"),
    "deep": (b"[" * 100_000 + b"]" * 100_000, "more than 32 levels"),
    "large": (b" " * (8 << 20) + TEXT.encode(), "larger than 8 MiB"),
    "many": (things_model(prop(1, "a", "enum", range=["x"] * 200_000)), "more than 200,000"),
    "other": ({"apiKey": "LOCALKEY"}, "no known format"),
    "no ids": ({"result": {"status": [{"code": "a", "type": "Boolean", "values": "{}"}]}}, "have no ids"),
    "no mapping": ([{"product_id": PRODUCT, "key": "LOCALKEY"}], 'no "mapping"'),
    "refused": ({"success": False, "msg": "LOCALKEY"}, "request that failed"),
    "bad type": (gizwits({}, {"id": 1, "data_type": "LOCALKEY"}), 'entry 2 of its "attrs" has no usable "data_type"'),
    "bad size": (gizwits({"position": {"byte_offset": 0, "unit": "byte", "len": 5}}), 'no usable "position"'),
    "repeated id": (gizwits({}, {}), "two datapoints with the id 0"),
}


@pytest.mark.parametrize("name", BROKEN)
def test_broken_file(shark, scratch, name):
    content, cause = BROKEN[name]
    message = complaint(shark, save(scratch / "broken.json", content))

    assert str(scratch / "broken.json") in message and cause in message
    assert "LOCALKEY" not in message


def test_missing_file_is_named_in_full(shark):
    assert f'"{shark.home}/absent.json": No such file' in complaint(shark, "absent.json")


def test_device_key_is_never_shown(shark):
    output = shark.tshark(packets(WARM), "-V", *using(shark, [device(PRODUCT, dp2=("keep_warm", "Integer", {}))]))

    assert "keep_warm" in output and "LOCALKEY" not in output


def test_folder_complains_of_broken_json_only(shark, scratch):
    save(scratch / "kettle.txt", KETTLE)
    save(scratch / "cut.json", TEXT.encode()[:-5])
    save(scratch / "tinytuya.json", {"apiKey": "k"})
    save(scratch / "._kettle.json", b"\0\5\x16\7")
    save(scratch / "photo.png", b"\x89PNG")
    (scratch / "old.json").mkdir()
    os.mkfifo(scratch / "pipe.json")

    assert complaint(shark, scratch, NAMED).endswith('cut.json": it is not valid JSON.')


def test_folder_without_definitions(shark, scratch):
    assert "no file in the folder" in complaint(shark, scratch)


def test_relative_paths(shark, scratch):
    save(scratch / "kettle.json", KETTLE)

    for path in f"../{scratch.name}/kettle.json", f"~/../{scratch.name}/":
        assert said(shark, WARM, "-o", f"mculink.schema:{path}") == [NAMED]


def test_saved_preference_can_name_a_file_in_the_profile(shark, scratch):
    save(scratch / "kettle.json", KETTLE)
    save(scratch / "preferences", b"mculink.schema: kettle.json\n")
    result = shark.run("tshark", "-r", shark.readable(packets(WARM)), "-Y", "mculink.val.keep_warm > 80",
                       "-T", "fields", "-e", "mculink.val.keep_warm", env={"WIRESHARK_CONFIG_DIR": str(scratch)})

    assert (result.stdout, result.stderr) == ("80.5\n", "")


def ask_sharkd(shark, requests):
    lines = [json.dumps({"jsonrpc": "2.0", "id": n, "method": method, "params": params}) + "\n"
             for n, (method, params) in enumerate(requests, 1)]
    result = shark.run("sharkd", "-", input="".join(lines))

    assert result.returncode == 0
    return [json.loads(line) for line in result.stdout.splitlines() if line]


def test_changes_take_effect_at_once_and_leave_no_fields_behind(shark, scratch):
    other = things_model(prop(2, "level", "value", unit="%"), prop(4, "keep_warm", "bool"))
    paths = [save(scratch / "a.json", KETTLE), save(scratch / "b.json", other), scratch / "absent.json"]
    requests = [("load", {"file": str(shark.readable(packets(WARM)))})]
    for path in paths * 20:
        requests += [("setconf", {"name": "mculink.schema", "value": str(path)}), ("frames", {"limit": 1}),
                     ("complete", {"field": "mculink.val."})]
    replies = [reply["result"] for reply in ask_sharkd(shark, requests)]
    fields = [sorted(field["f"] for field in reply["field"]) for reply in replies[3::3]]

    assert [words_of(reply[0]["c"][-1]) for reply in replies[2::3]] == [NAMED, "level(2) = 805 %", "2 = 805"] * 20
    assert fields[-1] == fields[1] == sorted(set(fields[1])) and "mculink.val.keep_warm_4" in fields[1]


def test_new_fields_can_be_filtered_straight_after_a_change(shark, scratch):
    requests = [("load", {"file": str(shark.readable(packets(WARM)))})]
    for name in "first", "second":
        path = save(scratch / f"{name}.json", things_model(prop(2, name, "value")))
        requests += [("setconf", {"name": "mculink.schema", "value": str(path)}),
                     ("frames", {"filter": f"mculink.val.{name} == 805"})]
    # A window may still use the number, so the label gets a field of its own.
    for kind, wanted in ("value", "mine == 805"), ("enum", 'mine_2 == "a" || mculink.val.mine > 1'):
        requests += [("setconf", {"name": "uat:mculink_datapoints", "value": f'"2","mine","","","","","{kind}"'}),
                     ("check", {"filter": f"mculink.val.{wanted}"})]
    replies = ask_sharkd(shark, requests)

    assert [len(reply["result"]) for reply in replies[2:5:2]] == [1, 1]
    assert [reply["result"] for reply in replies[6::2]] == [{"status": "OK"}] * 2


def test_edited_file_is_read_again_with_the_capture(shark, scratch):
    path = save(scratch / "product.json", KETTLE)
    capture = str(shark.readable(packets(WARM)))
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL, "encoding": "utf-8"}

    with shark.start("sharkd", "-", **pipes) as sharkd:
        def ask(method, **params):
            print(json.dumps({"jsonrpc": "2.0", "id": 1, "method": method, "params": params}), file=sharkd.stdin,
                  flush=True)
            return json.loads(next(line for line in sharkd.stdout if line.strip()))["result"]

        def reload():
            ask("load", file=capture)
            return words_of(ask("frames", limit=1)[0]["c"][-1])

        ask("setconf", name="mculink.schema", value=str(scratch))
        before = reload()
        save(path, things_model(prop(2, "edited", "value")))
        assert (before, reload()) == (NAMED, "edited(2) = 805")
