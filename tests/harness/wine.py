"""A Wine prefix in which the Windows package is unpacked as a user would, beside an installed tshark."""

import os
import shutil
import subprocess
import zipfile
from pathlib import Path
from typing import Any

from harness.wireshark import TIMEOUT, Word

# Wine gives the first numbers to this machine's own ports. Above COM9, a name needs a prefix to be opened.
PORTS = ("COM8", "COM12")
# No window, no network interface, and Microsoft's own C runtime where it lies beside a program.
OVERRIDES = "mscoree,mshtml=;winemenubuilder.exe,winedbg.exe,wpcap=d;ucrtbase,vcruntime140=n,b"


def windows_word(word: Word) -> str:
    return "Z:" + str(word).replace("/", "\\") if isinstance(word, Path) else word


class Wine:
    def __init__(self, root: Path, package: Path, tshark: Path) -> None:
        self.root = root
        self.env = {"PATH": "/usr/bin:/bin", "HOME": str(root), "USER": "tester", "LANG": "C.UTF-8", "TZ": "UTC",
                    "WINEPREFIX": str(root / "prefix"), "WINEDEBUG": "-all", "WINEDLLOVERRIDES": OVERRIDES}
        (root / "prefix").mkdir()
        self.start_server()
        for port in PORTS:
            self.set_registry(r"HKLM\Software\Wine\Ports", port, str(root / port))
        # Wine reads its list of ports as it starts.
        self.close()
        self.start_server()

        roaming = self.run("cmd", "/c", "echo", "%APPDATA%").stdout.strip()
        self.personal = self.on_drive_c(roaming) / "Wireshark"
        with zipfile.ZipFile(package) as archive:
            archive.extractall(self.personal)
        self.program = self.personal / "extcap" / "mculink.exe"
        self.tshark = shutil.copytree(tshark, self.on_drive_c(r"C:\Program Files\Wireshark")) / "tshark.exe"

    def on_drive_c(self, path: str) -> Path:
        return self.root / "prefix" / "drive_c" / path.removeprefix("C:\\").replace("\\", "/")

    def start_server(self) -> None:
        """Wine's services inherit the streams of the first program, and would keep a test's pipes open."""
        quiet: dict[str, Any] = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
        self.server = subprocess.Popen(["wineserver", "--foreground", "--persistent"], env=self.env, **quiet)
        subprocess.run(["wine", "wineboot"], env=self.env, check=True, timeout=TIMEOUT, **quiet)

    def close(self) -> None:
        """Ends the programs of this prefix, and no others."""
        subprocess.run(["wineserver", "--kill"], env=self.env, timeout=TIMEOUT)
        self.server.wait(TIMEOUT)

    def set_registry(self, key: str, name: str, value: str) -> None:
        assert self.run("reg", "add", key, "/v", name, "/d", value, "/f").returncode == 0

    def start(self, *command: Word, **options: Any) -> subprocess.Popen[Any]:
        options = {"stdin": subprocess.DEVNULL, "stderr": subprocess.PIPE, "encoding": "utf-8", **options}
        return subprocess.Popen(["wine", *map(windows_word, command)], env=self.env, cwd=self.root, **options)

    def run(self, *command: Word, **options: Any) -> subprocess.CompletedProcess[Any]:
        """Returns the finished process, whatever its status. Its texts have plain line ends."""
        options = {"capture_output": True, "encoding": "utf-8", "timeout": TIMEOUT, "cwd": self.root, **options}
        options |= {} if "input" in options else {"stdin": subprocess.DEVNULL}
        return subprocess.run(["wine", *map(windows_word, command)], env=self.env, **options)

    def mculink(self, *arguments: Word, **options: Any) -> subprocess.CompletedProcess[Any]:
        return self.run(self.program, *arguments, **options)


class ComPort:
    """A pseudo-terminal behind one of PORTS. It is left in its default mode, which the program must change."""

    def __init__(self, wine: Wine, name: str) -> None:
        self.name, self.link = name, wine.root / name
        self.plug()

    def plug(self) -> None:
        self.master, self.device = os.openpty()
        self.link.symlink_to(os.ttyname(self.device))

    def unplug(self) -> None:
        if self.link.is_symlink():
            self.link.unlink()
            os.close(self.device)
            os.close(self.master)

    def receive(self, data: bytes) -> None:
        while data:
            data = data[os.write(self.master, data):]
