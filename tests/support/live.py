"""Runs live captures on stand-in adapters, and waits for what they write."""

import subprocess
import time

from harness import pcapng
from harness.wireshark import TIMEOUT

# From the vendor's specification.
HEARTBEAT = bytes.fromhex("55aa00000000ff")
HEARTBEAT_REPLY = bytes.fromhex("55aa030000010003")


def wait_for(condition, process):
    """Returns the condition's first true value. Fails at once if the process ends without one."""
    deadline = time.monotonic() + TIMEOUT
    while True:
        ended = process.poll() is not None
        if value := condition():
            return value
        assert not ended, f"it ended with status {process.returncode}: {process.stderr.read()}"
        assert time.monotonic() < deadline, "the condition never held"
        time.sleep(0.01)


class Recording:
    """A running program that writes a capture to `path`."""

    def __init__(self, process, path):
        self.process, self.path = process, path

    def so_far(self):
        return pcapng.read(self.path.read_bytes() if self.path.exists() else b"", growing=True)

    def wait(self, condition):
        wait_for(lambda: condition(self.so_far()), self.process)
        return self.so_far()

    def wait_for_bytes(self, *wires):
        """Until each port has given as many bytes as its argument has."""
        return self.wait(lambda got: all(len(got.joined(n)) >= len(wire) for n, wire in enumerate(wires)))

    def wait_for_mark(self, mark, count=1):
        return self.wait(lambda capture: sum(mark in (p.comment or "") for p in capture.packets) >= count)

    def end(self):
        """The status and standard error, once the program has ended."""
        errors = self.process.communicate(timeout=TIMEOUT)[1]
        return self.process.returncode, errors

    def stop(self):
        """Demands a clean and silent end, and returns the whole capture."""
        self.process.terminate()
        assert self.end() == (0, "")
        return pcapng.read(self.path.read_bytes())


class Bench:
    """Starts programs that see the adapters of one rack."""

    def __init__(self, shark, rack):
        self.shark, self.rack, self.processes = shark, rack, []
        preloads = f"{shark.env.get('LD_PRELOAD', '')} {rack.env['LD_PRELOAD']}"
        sanitizer = f"{shark.env.get('ASAN_OPTIONS', '')}:verify_asan_link_order=0"
        self.env = rack.env | {"LD_PRELOAD": preloads.strip(), "ASAN_OPTIONS": sanitizer}

    def new_path(self):
        return self.rack.root / f"capture{next(self.shark.counter)}.pcapng"

    def start(self, *command, **options):
        options = {"stderr": subprocess.PIPE, "encoding": "utf-8"} | options
        self.processes.append(self.shark.start(*command, env=self.env, **options))
        return self.processes[-1]

    def mculink(self, *arguments):
        return self.shark.run(self.shark.program, *arguments, env=self.env)

    def begin(self, path, *command, **options):
        """Returns once the ports are open, after which no byte is discarded."""
        recording = Recording(self.start(*command, **options), path)
        recording.wait(lambda capture: capture.interfaces)
        return recording

    def capture(self, *arguments, **options):
        path = self.new_path()
        return self.begin(path, self.shark.program, "capture", *arguments, "-w", path, **options)

    def close(self):
        for process in self.processes:
            process.kill()
            process.wait()
        self.rack.close()


def refusal(result, status=1):
    """The one line with which the program gave up."""
    assert result.returncode == status, result.stderr
    assert result.stderr.startswith("mculink: ") and result.stderr.count("\n") == 1
    return result.stderr
