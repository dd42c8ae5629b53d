"""`tools/windows test` runs this folder. Its files are not named test_*, so that the ordinary suite leaves them out."""

import os
import tempfile
from pathlib import Path

import pytest

from harness.wine import PORTS, ComPort, Wine


@pytest.fixture(scope="session")
def wine():
    with tempfile.TemporaryDirectory(prefix="mculink-wine-") as root:
        wine = Wine(Path(root), Path(os.environ["MCULINK_WINDOWS_ZIP"]), Path(os.environ["MCULINK_WINDOWS_TSHARK"]))
        yield wine
        wine.close()


@pytest.fixture
def ports(wine):
    ports = [ComPort(wine, name) for name in PORTS]
    yield ports
    for port in ports:
        port.unplug()


@pytest.fixture
def start(wine):
    """Like wine.start, but nothing outlives the test."""
    processes = []

    def start(*command, **options):
        processes.append(wine.start(*command, **options))
        return processes[-1]

    yield start
    for process in processes:
        process.kill()
        process.wait()
