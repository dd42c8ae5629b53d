"""Drives Wireshark's GUI on a screen of its own. It waits for what it expects to see, and never for a fixed time."""

import os
import shutil
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from harness.wireshark import Wireshark, Word

PROGRAMS = ["wireshark", "Xvfb", "openbox", "xdotool"]
PATIENCE = 120
RETRY_SECONDS = 10
Result = TypeVar("Result")


def missing_programs() -> list[str]:
    return [program for program in PROGRAMS if not shutil.which(program)]


def _stop(process: subprocess.Popen[Any]) -> None:
    process.terminate()
    try:
        process.wait(10)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


class Screen:
    """A virtual screen with a window manager, without which no window gets the keyboard."""

    def __init__(self) -> None:
        reader, writer = os.pipe()
        self.server = subprocess.Popen(["Xvfb", "-displayfd", str(writer), "-screen", "0", "1400x900x24", "-nolisten",
                                        "tcp", "-noreset"], pass_fds=[writer], stderr=subprocess.DEVNULL)
        os.close(writer)
        with os.fdopen(reader) as pipe:
            self.display = f":{int(pipe.readline())}"
        self.env = {"PATH": os.environ["PATH"], "DISPLAY": self.display, "LANG": "C.UTF-8"}
        self.manager = subprocess.Popen(["openbox"], env=self.env | {"HOME": "/nonexistent"},
                                        stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)

    def xdotool(self, *words: str) -> str:
        """Prints nothing if it finds no such window."""
        return subprocess.run(["xdotool", *words], env=self.env, capture_output=True, encoding="utf-8",
                              timeout=PATIENCE).stdout.strip()

    def close(self) -> None:
        _stop(self.manager)
        _stop(self.server)


class Gui:
    """One run of Wireshark, with `config` as its configuration folder."""

    def __init__(self, shark: Wireshark, screen: Screen, config: Path, *arguments: Word,
                 more_env: dict[str, str] | None = None) -> None:
        self.screen = screen
        self.log = config / "gui.log"
        # Freed memory is overwritten, so that its use is a crash and not luck.
        env = {"DISPLAY": screen.display, "WIRESHARK_CONFIG_DIR": str(config), "MALLOC_PERTURB_": "165",
               "GLIBC_TUNABLES": "glibc.malloc.tcache_count=0", "G_SLICE": "always-malloc"}
        self.wait_for(lambda: screen.xdotool("get_num_desktops"), "the window manager")
        with self.log.open("w") as log:
            self.process = shark.start("wireshark", *arguments, env=env | (more_env or {}), stdout=log, stderr=log)

    def wait_for(self, probe: Callable[[], Result], what: str) -> Result:
        deadline = time.monotonic() + PATIENCE
        while not (result := probe()):
            if hasattr(self, "process") and self.process.poll() is not None:
                raise AssertionError(f"Wireshark ended with {self.process.returncode}: {self.log.read_text()}")
            assert time.monotonic() < deadline, f"{what} did not come"
            time.sleep(0.1)
        return result

    def find(self, title: str) -> str:
        return self.screen.xdotool("search", "--onlyvisible", "--name", title).partition("\n")[0]

    def focus(self, title: str) -> str:
        """Waits for the window whose title matches the pattern, and gives it the keyboard."""
        def activated() -> str:
            window = self.find(title)
            if window and self.screen.xdotool("getwindowfocus") != window:
                self.screen.xdotool("windowactivate", window)
                return ""
            return window
        return self.wait_for(activated, f"the window {title!r}")

    def wait_until_closed(self, title: str) -> None:
        self.wait_for(lambda: not self.find(title), f"the closing of {title!r}")

    def press(self, *keys: str) -> None:
        self.screen.xdotool("key", "--delay", "40", *keys)

    def type(self, text: str) -> None:
        self.screen.xdotool("type", "--delay", "25", "--", text)

    def repeat_until_open(self, ask: Callable[[], None], title: str) -> None:
        """Wireshark drops what comes while it is busy, so this asks again until the window is there."""
        next_try = 0.0

        def opened() -> str:
            nonlocal next_try
            if not (window := self.find(title)) and time.monotonic() > next_try:
                ask()
                next_try = time.monotonic() + RETRY_SECONDS
            return window
        self.wait_for(opened, f"the window {title!r}")
        self.focus(title)

    def open(self, parent: str, keys: list[str], title: str) -> None:
        def ask() -> None:
            self.focus(parent)
            self.press("Escape", *keys)
        self.repeat_until_open(ask, title)

    def quit(self, title: str) -> None:
        """Fails unless Wireshark ends in good order."""
        self.focus(title)
        self.press("ctrl+q")
        assert self.process.wait(PATIENCE) == 0, self.log.read_text()

    def click(self, title: str, x: int, y: int, *options: str, button: int = 1) -> None:
        """At a place within the window. Negative numbers count from its right and its bottom."""
        window = self.focus(title)
        width, height = map(int, self.screen.xdotool("getwindowgeometry", window).split()[-1].split("x"))
        self.screen.xdotool("mousemove", "--window", window, str(x % width), str(y % height), "click", *options,
                            str(button))

    def close(self) -> None:
        _stop(self.process)
