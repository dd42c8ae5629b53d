#!/usr/bin/python3
"""Does the main job with the installed mculink: two stand-in adapters, read live by plain tshark.

The argument is a folder that holds tests/libserial_shim.so.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from harness.adapters import Adapter, Rack
from harness.conversation import seal

PATIENCE_S = 300


def talk_until_done(tshark: "subprocess.Popen[str]", module: Adapter, mcu: Adapter) -> None:
    """Bytes sent before the ports are open are discarded, so the exchange is repeated."""
    deadline = time.monotonic() + PATIENCE_S
    while tshark.poll() is None and time.monotonic() < deadline:
        module.receive(seal("tuya_wifi", "module", 0x06, bytes.fromhex("02 02 0004 000000d7")))
        mcu.receive(seal("tuya_wifi", "mcu", 0x07, bytes.fromhex("02 02 0004 000000d7")))
        time.sleep(0.2)
    tshark.kill()


def capture(build: Path, folder: Path) -> str:
    rack = Rack(build, folder)
    module, mcu = rack.add(), rack.add()
    command = ["tshark", "-i", "mculink", "-c", "4", "-o", f"extcap.mculink.port:{mcu.link}",
               "-o", f"extcap.mculink.port2:{module.link}"]
    with subprocess.Popen(command, env=os.environ | rack.env, cwd=folder, stdout=subprocess.PIPE, text=True) as tshark:
        talk_until_done(tshark, module, mcu)
        return tshark.communicate()[0]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        output = capture(Path(sys.argv[1]), Path(scratch))
    print(output, end="")
    sys.exit(not ("Set datapoints: 2 = 215" in output and "Report datapoints: 2 = 215" in output))
