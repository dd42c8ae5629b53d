"""Wireshark's GUI with the plugin: its windows open, and no change of the datapoint table takes it down."""

import shutil

import pytest

import samples
from harness.gui import Gui, Screen, missing_programs
from support.live import HEARTBEAT, Recording

MAIN = "^tuya_wifi.pcapng$"
GRAPH = "I/O Graphs"
TABLE = "^mculink datapoints$"
FIRST_PACKET = 100, 125
FIRST_TABLE_CELL = 40, 42
MARKER_FIELD = 316, 111
TABLE_OK = -326, -23


@pytest.fixture(scope="module")
def screen(shark):
    if missing := missing_programs():
        pytest.skip(f"the GUI tests need {', '.join(missing)}")
    if shark.version != "4.0":
        pytest.skip("the GUI tests know the menus of Wireshark 4.0 only")
    if "LD_PRELOAD" in shark.env:
        pytest.skip("the GUI tests do not run on a sanitized build")
    screen = Screen()
    yield screen
    screen.close()


@pytest.fixture
def profile(scratch):
    folder = scratch / "profiles" / "mine"
    folder.mkdir(parents=True)
    for path in folder, folder.parent:
        path.chmod(0o777)
    return folder


@pytest.fixture
def start(shark, screen, scratch, profile):
    """Starts Wireshark on the heater's datapoints, with this row in the table and a graph of this field."""
    started = []

    def start(*arguments, row="", plotted=None, env=None):
        files = {"mculink_datapoints": row + "\n",
                 "io_graphs": f'"Enabled","mine","","#000000","Dot","MAX(Y Field)","{plotted or ""}","None","1"\n'}
        for name, text in files.items():
            (profile / name).write_text(text)
            (profile / name).chmod(0o666)
        capture = ["-r", shark.readable(samples.SAMPLES / "tuya_wifi.pcapng"), "-Y", "mculink.dp"]
        started.append(Gui(shark, screen, scratch, "-C", "mine", *(arguments or capture), more_env=env))
        if plotted:
            started[-1].open(MAIN, ["alt+s", "i"], GRAPH)
        return started[-1]

    yield start
    for gui in started:
        gui.close()


def edit_row(gui, profile, column, text):
    """Through the packet's right-click menu: Protocol Preferences, this protocol, Datapoint table."""
    def ask():
        gui.click(MAIN, *FIRST_PACKET, button=3)
        gui.press("Up", "Up", "Up", "Right", "Up", "Right", "Down", "Down", "Down", "Return")

    gui.repeat_until_open(ask, TABLE)
    gui.click(TABLE, *FIRST_TABLE_CELL)
    gui.press("F2", *["Tab"] * column, "ctrl+a")
    gui.type(text)
    gui.press("Return")
    gui.click(TABLE, *TABLE_OK)
    gui.wait_until_closed(TABLE)
    gui.wait_for(lambda: text in (profile / "mculink_datapoints").read_text(), "the saved table")


def redraw_and_quit(gui):
    """The Datapoints window reads all packets again, and so feeds the graph too."""
    gui.open(MAIN, statistics_item(1), "mculink Datapoints")
    gui.quit(MAIN)


def statistics_item(place):
    """Ours come after Wireshark's first eleven."""
    return ["alt+s", *["Down"] * (11 + place), "Return"]


def test_plotted_number_is_given_labels(start, profile):
    gui = start(row='"4","mode"', plotted="mculink.val.mode")
    edit_row(gui, profile, 4, "eco, comfort")
    redraw_and_quit(gui)


def test_row_is_renamed_under_a_packets_own_window(start, profile):
    gui = start(row='"3","mine","C","0.1"')
    gui.repeat_until_open(lambda: gui.click(MAIN, *FIRST_PACKET, "--repeat", "2", "--delay", "30"), "Packet 10")
    edit_row(gui, profile, 1, "renamed")
    gui.click("Packet 10", 200, 20)
    gui.press("End", "asterisk", "End", *["Up"] * 20)
    redraw_and_quit(gui)


def test_profile_is_switched_under_a_graph(start, scratch):
    gui = start(row='"3","mine","C","0.1"', plotted="mculink.val.mine")
    gui.open(MAIN, ["ctrl+shift+a"], "Configuration Profiles")
    gui.press("Home", "Return")
    gui.wait_until_closed("Configuration Profiles")
    redraw_and_quit(gui)

    assert "gui.last_used_profile: Default" in (scratch / "recent_common").read_text()


def test_statistics_windows_open(start):
    gui = start()
    for place, title in enumerate(["mculink Check", "mculink Datapoints", "mculink Markers"]):
        gui.open(MAIN, statistics_item(place), title)
    gui.quit(MAIN)


def test_response_time_window_opens(shark, start):
    gui = start("-r", shark.readable(samples.SAMPLES / "tuya_wifi.pcapng"), "-z", "mculink,srt")
    gui.focus("mculink Service Response Time")
    gui.quit(MAIN)


@pytest.mark.parametrize("interface", ["mculink", "mculink-log"])
def test_extcap_dialog_opens(start, interface):
    gui = start("-i", interface)
    gui.open("Wireshark Network Analyzer", ["ctrl+e"], "Interface Options")
    gui.press("Escape")
    gui.wait_until_closed("Interface Options")
    gui.quit("Wireshark Network Analyzer")


def test_the_dialog_comes_again_after_a_start_without_a_port(start, bench):
    gui = start("-i", "mculink", env=bench.env)
    for _ in range(2):
        gui.open("Wireshark Network Analyzer", ["ctrl+e"], "Interface Options")
        gui.press("Return", "Escape")
        gui.wait_until_closed("Interface Options")
    gui.quit("Wireshark Network Analyzer")


def test_the_profiles_toolbar_puts_a_marker_into_a_live_capture(start, profile, bench):
    shutil.copy(samples.SAMPLES.parent / "plugin" / "profile" / "recent", profile)
    adapter, path = bench.rack.add(), bench.new_path()
    gui = start("-i", "mculink", "-o", f"extcap.mculink.port:{adapter.device}", "-k", "-w", path, env=bench.env)
    recording = Recording(gui.process, path)
    gui.wait_for(lambda: adapter.receive(HEARTBEAT) or recording.so_far().packets, "the first packet")
    gui.click("Capturing from", *MARKER_FIELD)
    gui.type("pressed boost")
    gui.press("Return")
    gui.wait_for(lambda: b"marker: pressed boost" in path.read_bytes(), "the marker")
