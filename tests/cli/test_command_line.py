"""The mculink program's help, usage errors and port list, and its answers to Wireshark's questions."""

import re

import pytest

from support.live import HEARTBEAT, refusal


@pytest.fixture
def stocked(bench):
    bench.rack.describe("ttyS0", None, usb=False)
    bench.rack.describe("ttyUSB10", None, product=None)
    bench.rack.describe("ttyUSB2", "A1", product="Bridge}{value=x}\x1b[2J")
    return bench


def answer(bench, *arguments):
    result = bench.mculink(*arguments)
    assert (result.returncode, result.stderr) == (0, "")
    return result.stdout


def sentences(bench, *arguments):
    """An extcap answer, each line as its kind and its fields."""
    lines = answer(bench, *arguments).splitlines()
    return [(line.split()[0], dict(re.findall(r"\{(\w+)=(.*?)\}", line))) for line in lines]


def test_version(bench):
    assert re.fullmatch(r"mculink \d+\.\d+\.\d+\n", answer(bench, "--version"))


def test_help_lists_commands_that_each_have_help(bench):
    commands = re.findall(r"^  mculink ([a-z]+)", answer(bench, "--help"), re.MULTILINE)
    assert {"ports", "capture"} <= set(commands)
    for command in commands:
        assert f"mculink {command}" in answer(bench, command, "--help")


@pytest.mark.parametrize("arguments, cause", [
    ("", "no command given"),
    ("record", "'record' is no command"),
    ("ports all", "unexpected 'all'"),
    ("capture -w x", "--port is missing"),
    ("capture --port2 P -w x", "--port is missing"),
    ("capture --port P", "-w is missing"),
    ("capture P -w x", "unexpected 'P'"),
    ("capture --port P --speed 9600 -w x", "Unknown option --speed"),
    ("capture -w x --port", "Missing argument for --port"),
    ("capture --port P --baud 0 -w x", "--baud cannot be '0'"),
    ("capture --port P --baud 115,200 -w x", "--baud cannot be '115,200'"),
    ("capture --port P --baud 99999999999 -w x", "--baud cannot be '99999999999'"),
    ("capture --port P --duration 1h -w x", "--duration cannot be '1h'"),
    ("capture --port P --duration 0 -w x", "--duration cannot be '0'"),
    ("capture --port P --databits 9 -w x", "give 5, 6, 7 or 8"),
    ("capture --port P --dialect tuya -w x", "give auto, tuya_wifi, "),
    ("--extcap-interface eth0 --extcap-config", "'eth0' is no interface"),
    ("--extcap-interface mculink --capture", "needs --fifo"),
])
def test_usage_errors(bench, arguments, cause):
    assert cause in refusal(bench.mculink(*arguments.split()), 2)


def test_an_output_that_cannot_be_made(bench):
    path = bench.rack.root / "absent" / "x.pcapng"
    result = bench.mculink("capture", "--port", bench.rack.add().device, "-w", path)
    assert f"cannot write {path}: No such file" in refusal(result)


def test_ports_are_described_with_adapters_first(stocked):
    assert answer(stocked, "ports").splitlines() == [
        "/dev/ttyUSB2\tAcme Bridge}{value=x}?[2J, serial A1\t/dev/serial/by-id/usb-A1",
        "/dev/ttyUSB10\tUSB adapter 1a86:7523",
        "/dev/ttyS0\tSerial port",
    ]


def test_no_ports(bench):
    result = bench.mculink("ports")
    assert (result.returncode, result.stdout) == (0, "")
    assert "No serial port" in result.stderr


def test_wireshark_is_told_of_the_interface_and_its_link_type(bench):
    listed = sentences(bench, "--extcap-interfaces", "--extcap-version=4.6")
    assert "mculink" in [fields["value"] for kind, fields in listed if kind == "interface"]
    assert sentences(bench, "--extcap-dlts", "--extcap-interface", "mculink")[0][1]["number"] == "252"


def test_the_dialog_offers_a_list_and_a_text_field_for_each_port(stocked):
    question = ["--extcap-config", "--extcap-interface", "mculink", "--extcap-version", "4.0"]
    config = sentences(stocked, *question)
    rows = {fields["call"]: fields for kind, fields in config if kind == "arg"}
    ports = ["/dev/serial/by-id/usb-A1", "/dev/ttyUSB10", "/dev/ttyS0"]
    for name, values in ("--port", [*ports, "none"]), ("--port2", ["none", *ports]):
        assert (rows[name]["type"], rows[name + "list"]["type"]) == ("string", "selector")
        offered = [fields for _, fields in config if fields.get("arg") == rows[name + "list"]["number"]]
        assert [fields["value"] for fields in offered] == values
        reloaded = sentences(stocked, *question, "--extcap-reload-option", name + "list")
        assert [fields for _, fields in reloaded] == offered


def test_a_capture_filter_does_not_block_the_start(bench):
    question = ["--extcap-interface", "mculink", "--extcap-capture-filter"]
    assert answer(bench, *question, "") == ""
    assert answer(bench, *question, "tcp") == ""


def test_starting_without_a_port_does_not_count_as_a_choice(bench):
    """Wireshark shows the dialog again only while a required list has an empty choice, and starts on the first."""
    config = sentences(bench, "--extcap-config", "--extcap-interface", "mculink")
    [port] = [fields for _, fields in config if fields.get("required") == "true"]
    assert [fields["value"] for _, fields in config if fields.get("arg") == port["number"]] == ["", "none"]


@pytest.mark.parametrize("arguments, baud", [
    (["--portlist", "PORT", "--port2list", "none", "--baudlist", "115200"], 115200),
    (["--portlist", "/dev/absent", "--port", " PORT ", "--baudlist", "115200", "--baud", "74880 "], 74880),
    (["--port", "PORT", "--port2list", "/dev/absent", "--port2", "none"], 9600),
    (["--port", "", "--portlist", "PORT", "--port2", "", "--baud", "", "--dialect", "", "--parity="], 9600),
    (["--port", "PORT", "--extcap-capture-filter", "--baud", "--log-level", "debug", "--debug"], 9600),
], ids=["picked", "typed", "typed none", "empty", "standard arguments"])
def test_values_as_wireshark_passes_them(bench, arguments, baud):
    adapter, path = bench.rack.add(), bench.new_path()
    recording = bench.begin(path, bench.shark.program, "--capture", "--extcap-interface", "mculink",
                            "--fifo", path, *(word.replace("PORT", adapter.device) for word in arguments))
    adapter.receive(HEARTBEAT)
    assert [packet.dissector for packet in recording.wait_for_bytes(HEARTBEAT).packets] == ["mculink"]
    assert adapter.baud == baud
    assert len(recording.stop().interfaces) == 1
