"""Fixtures that all end-to-end tests share."""

import tempfile
from pathlib import Path

import pytest

from harness.adapters import Rack
from support.live import Bench
from support.importing import Importer
from harness.wireshark import Wireshark

PROJECT = Path(__file__).resolve().parent.parent


def pytest_addoption(parser):
    parser.addoption("--build-dir", type=Path, default=PROJECT / "build", help="the build to test")
    parser.addoption("--mutation-seed", type=int, default=1, help="the first seed of test_mutations.py")
    parser.addoption("--mutation-rounds", type=int, default=1, help="how many seeds it tries")


@pytest.fixture(scope="session")
def build(request):
    return request.config.getoption("--build-dir").resolve()


@pytest.fixture(scope="session")
def shark(build):
    with tempfile.TemporaryDirectory(prefix="mculink-test-") as stage:
        shark = Wireshark(build, Path(stage))
        # Reading other protocols' dictionaries takes a third of each run of tshark.
        shark.env["WIRESHARK_DATA_DIR"] = str(shark.new_folder("data"))
        yield shark


@pytest.fixture
def scratch(shark):
    """Like tmp_path, but open to the unprivileged user."""
    return shark.new_folder(f"scratch{next(shark.counter)}")


@pytest.fixture
def bench(shark, build, scratch):
    """Stand-in serial adapters, and a way to start programs that see them."""
    bench = Bench(shark, Rack(build, scratch))
    yield bench
    bench.close()


@pytest.fixture
def load(build, tmp_path):
    """Imports logs."""
    return Importer(build, tmp_path)


@pytest.fixture(scope="session")
def shared():
    """Specifications and real captures that are no part of the project."""
    folder = PROJECT.parent / "shared"
    if not (folder / "captures").is_dir():
        pytest.skip("the reference material in ../shared is absent")
    return folder
