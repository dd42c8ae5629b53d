"""Pseudo-terminals that pass for USB-serial adapters, with tests/harness/serial_shim.c preloaded."""

import fcntl
import os
import shutil
import struct
from pathlib import Path

TCGETS2, TERMIOS2_SIZE = 0x802C542A, 44


class Adapter:
    """Left in the system's default mode, echo and XON/XOFF included: the program must change that itself."""

    def __init__(self, rack: "Rack", serial: str | None) -> None:
        self.rack, self.serial = rack, serial
        self.link = rack.root / f"adapter{len(rack.adapters)}"
        self.master: int | None = None
        self.plug()

    def plug(self) -> None:
        """As with a real adapter, the device name may change, and `link` follows it."""
        self.master, device = os.openpty()
        self.device = os.ttyname(device)
        os.fchmod(device, 0o666)
        os.close(device)
        self.rack.describe(self.device.removeprefix("/dev/"), self.serial)
        self.link.symlink_to(self.device)

    def unplug(self) -> None:
        if self.master is not None:
            self.link.unlink()
            self.rack.forget(self.device.removeprefix("/dev/"), self.serial)
            os.close(self.master)
            self.master = None

    def fileno(self) -> int:
        assert self.master is not None, "the adapter is unplugged"
        return self.master

    def receive(self, data: bytes) -> None:
        """These bytes arrive on the adapter's RX pin."""
        while data:
            data = data[os.write(self.fileno(), data):]

    @property
    def baud(self) -> int:
        settings = fcntl.ioctl(self, TCGETS2, bytes(TERMIOS2_SIZE))
        return int(struct.unpack("I", settings[-4:])[0])


class Rack:
    """All the adapters that a program sees if it runs with `env`. `root` is an empty folder."""

    def __init__(self, build: Path, root: Path) -> None:
        self.root = root
        self.adapters: list[Adapter] = []
        self.ttys, self.links = root / "sys/class/tty", root / "dev/serial/by-id"
        for folder in self.ttys / "pts", self.links:
            folder.mkdir(parents=True)
        self.links.parent.chmod(0o777)
        shim = shutil.copy(build / "tests" / "libserial_shim.so", root)
        self.env = {"LD_PRELOAD": str(shim), "MCULINK_TEST_ROOT": str(root)}

    def add(self, serial: str | None = None) -> Adapter:
        self.adapters.append(Adapter(self, serial))
        return self.adapters[-1]

    def close(self) -> None:
        for adapter in self.adapters:
            adapter.unplug()

    def describe(self, name: str, serial: str | None, product: str | None = "Bridge",
                 usb: bool = True) -> None:
        """Does for /dev/NAME what the kernel and udev do for a new adapter."""
        folder = self.root / "sys/devices" / ("usb" if usb else "pnp") / name
        (folder / "device").mkdir(parents=True, exist_ok=True)
        facts = {"busnum": "1", "devnum": "2", "idVendor": "1a86", "idProduct": "7523", "serial": serial,
                 "manufacturer": product and "Acme", "product": product}
        for fact, value in facts.items():
            (folder / fact).unlink(missing_ok=True)
            if value:
                (folder / fact).write_text(value + "\n")
        (self.ttys / name).symlink_to(os.path.relpath(folder, (self.ttys / name).parent))
        if serial:
            (self.links / f"usb-{serial}").symlink_to(f"../../{name}")

    def forget(self, name: str, serial: str | None) -> None:
        (self.ttys / name).unlink()
        if serial:
            (self.links / f"usb-{serial}").unlink()

    @property
    def control_flags(self) -> int:
        """The termios c_cflag that was last asked of any adapter."""
        return int((self.links.parent / "cflag").read_text())
