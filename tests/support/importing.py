"""Runs `mculink import` on a log given as text, and reads the capture that it writes."""

import subprocess
from dataclasses import dataclass
from pathlib import Path

from harness import conversation, pcapng

LOGS = Path(__file__).resolve().parent.parent / "logs"
CONVERSATION = conversation.parse((LOGS / "conversation.txt").read_text())
TIMEOUT = 120
TIMING_MARKS = {"untimed", "whole-seconds"}


def from_mcu(command, payload=""):
    return conversation.seal("tuya_wifi", "mcu", command, bytes.fromhex(payload))


def from_module(command, payload=""):
    return conversation.seal("tuya_wifi", "module", command, bytes.fromhex(payload))


PING, PONG = from_module(0), from_mcu(0, "01")
REPORT = from_mcu(7, "02 02 0004 000000d2")


def tuya(data, verb="Received", command=7, version=3, time="12:00:00"):
    return f"[{time}][V][tuya:125]: {verb} Tuya: CMD=0x{command:02X} VERSION={version} DATA=[{data}] INIT_STATE=5\n"


def debug(arrows, data, time="12:00:00"):
    return f"[{time}][D][uart_debug:114]: {arrows} {data.hex(':').upper()}\n"


def marks(text):
    return set(text.removeprefix("mculink/1 ").split(":")[0].split(",")) if text else set()


@dataclass
class Imported:
    status: int
    message: str
    capture: pcapng.Capture

    def each(self, attribute):
        return [getattr(packet, attribute) for packet in self.capture.packets]

    @property
    def data(self):
        return self.each("data")

    @property
    def senders(self):
        return self.each("sender")

    @property
    def marks(self):
        """Of each packet, but for a marker."""
        return [marks(comment) - {"marker"} for comment in self.each("comment")]

    @property
    def markers(self):
        return [text.split(": ", 1)[1] if "marker" in marks(text) else None for text in self.each("comment")]

    @property
    def wires(self):
        return [self.capture.interfaces[index].name for index in self.each("interface")]

    @property
    def interface_marks(self):
        return [marks(self.capture.interfaces[index].description) for index in self.each("interface")]

    @property
    def timing(self):
        return [names & TIMING_MARKS for names in self.interface_marks]

    @property
    def observers(self):
        return [names - TIMING_MARKS for names in self.interface_marks]

    @property
    def seconds(self):
        """Since the first packet."""
        times = self.each("time_ns")
        return [round((time - times[0]) / 1e9, 3) for time in times]


class Importer:
    def __init__(self, build, folder):
        self.program, self.folder = build / "mculink", folder

    def file(self, log, name="log"):
        if isinstance(log, Path):
            return log
        (self.folder / name).write_bytes(log.encode() if isinstance(log, str) else log)
        return self.folder / name

    def run(self, *words, zone="UTC", **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "timeout": TIMEOUT} | options
        return subprocess.run([self.program, "import", *words], env={"TZ": zone}, **options)

    def attempt(self, *logs, options=(), zone="UTC"):
        paths = [self.file(log, name) for log, name in zip(logs, ("log", "log2"))]
        result = self.run(*paths, *options, "-w", "-", zone=zone)
        return Imported(result.returncode, result.stderr.decode(), pcapng.read(result.stdout))

    def __call__(self, *logs, **settings):
        """An import that must succeed."""
        imported = self.attempt(*logs, **settings)
        assert imported.status == 0, imported.message
        return imported
