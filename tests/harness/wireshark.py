"""Runs Wireshark's programs on the build under test, never as root."""

import itertools
import os
import re
import shutil
import subprocess
from collections import defaultdict
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from harness import pcapng

NOBODY = 65534
TIMEOUT = 300
# These load no dissector, and hang at start-up if ASan is preloaded.
FILE_TOOLS = {"capinfos", "editcap", "mergecap"}

Source = Path | bytes | list[pcapng.Packet]
Word = str | Path
Tree = dict[str | None, list[str | None]]


def sanitizer_env(build: Path) -> dict[str, str]:
    """What Wireshark's programs need to load a plugin that was built with GCC's AddressSanitizer."""
    libraries = subprocess.run(["ldd", build / "mculink.so"], capture_output=True, text=True).stdout
    if not (runtime := re.search(r"/\S*libasan\S*", libraries)):
        return {}
    return {
        "LD_PRELOAD": runtime[0],
        "ASAN_OPTIONS": "detect_leaks=0",
        "UBSAN_OPTIONS": "print_stacktrace=1",
        # Both allocators otherwise cut small blocks from large ones, and so hide overruns.
        "WIRESHARK_DEBUG_WMEM_OVERRIDE": "simple",
        "G_SLICE": "always-malloc",
    }


class Wireshark:
    """Root ignores the plugin and extcap variables, so all is staged where an ordinary user can read it."""

    def __init__(self, build: Path, stage: Path) -> None:
        self.stage = stage
        self.home = self.new_folder("home")
        self.program = stage / "extcap" / "mculink"
        self.counter = itertools.count()
        self.user: dict[str, Any] = {"user": NOBODY, "group": NOBODY, "extra_groups": []} if os.geteuid() == 0 else {}
        self.env = {
            "PATH": "/usr/local/bin:/usr/bin:/bin",
            "HOME": str(self.home),
            "LANG": "C.UTF-8",
            "TZ": "UTC",
            "WIRESHARK_PLUGIN_DIR": str(stage / "plugins"),
            "WIRESHARK_EXTCAP_DIR": str(stage / "extcap"),
            "WIRESHARK_ABORT_ON_DISSECTOR_BUG": "1",
        } | sanitizer_env(build)
        banner = subprocess.run(["pkg-config", "--modversion", "wireshark"], capture_output=True, text=True)
        self.version = ".".join(banner.stdout.split(".")[:2])
        for name, folder in ("mculink.so", f"plugins/{self.version}/epan"), ("mculink", "extcap"):
            (stage / folder).mkdir(parents=True)
            if (build / name).exists():
                shutil.copy(build / name, stage / folder)
        subprocess.run(["chmod", "-R", "a+rX", stage], check=True)

    def new_folder(self, name: str) -> Path:
        """A folder in which the unprivileged user can write."""
        folder = self.stage / name
        folder.mkdir()
        folder.chmod(0o777)
        return folder

    def env_for(self, program: Word, changes: dict[str, str] | None) -> dict[str, str]:
        return self.env | ({"LD_PRELOAD": ""} if program in FILE_TOOLS else {}) | (changes or {})

    def start(self, *command: Word, env: dict[str, str] | None = None, **options: Any) -> subprocess.Popen[Any]:
        return subprocess.Popen([str(word) for word in command], env=self.env_for(command[0], env), cwd=self.home,
                                **self.user, **options)

    def run(self, *command: Word, env: dict[str, str] | None = None,
            **options: Any) -> subprocess.CompletedProcess[Any]:
        """Returns the finished process, whatever its status."""
        options = {"capture_output": True, "encoding": "utf-8", "timeout": TIMEOUT, **options}
        return subprocess.run([str(word) for word in command], env=self.env_for(command[0], env), cwd=self.home,
                              **self.user, **options)

    def readable(self, source: Source, name: str = "capture.pcapng") -> Path:
        """Stages a list of packets, bytes or a file, and returns its path."""
        if isinstance(source, Path):
            if source.is_relative_to(self.stage):
                return source
            return self.readable(source.read_bytes(), source.name)
        path = self.new_folder(f"input{next(self.counter)}") / name
        path.write_bytes(source if isinstance(source, bytes) else pcapng.write(source))
        path.chmod(0o644)
        return path

    def tshark(self, capture: Source | None, *arguments: Word) -> str:
        """The output of a run that must succeed and complain of nothing."""
        source: list[Word] = [] if capture is None else ["-r", self.readable(capture)]
        result = self.run("tshark", "-n", *source, *arguments)
        assert (result.returncode, result.stderr) == (0, ""), result.stderr
        return str(result.stdout)

    def column(self, capture: Source, field: str, *arguments: Word) -> list[str]:
        """One field's text for each packet, with several occurrences joined by commas."""
        return self.tshark(capture, "-T", "fields", "-e", field, *arguments).splitlines()

    def info(self, capture: Source, *arguments: Word) -> list[str]:
        return self.column(capture, "_ws.col.Info", *arguments)

    def matching(self, capture: Source, display_filter: str, *arguments: Word) -> list[int]:
        return [int(n) for n in self.column(capture, "frame.number", "-Y", display_filter, *arguments)]

    def trees(self, capture: Source, *arguments: Word) -> list[Tree]:
        """For each packet, every field's name mapped to the list of its values."""
        trees: list[Tree] = []
        for packet in ElementTree.fromstring(self.tshark(capture, "-T", "pdml", *arguments)):
            trees.append(defaultdict(list))
            for item in packet.iter():
                trees[-1][item.get("name")].append(item.get("show", item.get("showname")))
        return [dict(tree) for tree in trees]
