"""The includes run one way, as docs/architecture.md says."""

import graphlib
import re
from collections import defaultdict
from pathlib import Path

import pytest

PROJECT = Path(__file__).resolve().parents[2]
ROOTS = [PROJECT / "plugin", PROJECT / "extcap"]
# A folder may include those of a lower rank.
RANKS = {"wire": 0, "support": 0, "model": 1, "schema": 2, "carriers": 2, "payloads": 3, "dialects": 4,
         "analysis": 5, "display": 5, "reports": 5}
SYSTEM_CODE = r"#include <(unistd|poll|termios|signal|windows|sys/\w+)\.h>|#if.*(_WIN32|__linux__)"


def sources(*folders):
    return [source for folder in folders for source in (PROJECT / folder).rglob("*.[ch]")]


def includes(source):
    return re.findall(r'#include "(.*)\.h"', source.read_text())


def naming(pattern, *folders):
    return {source.name for source in sources(*folders) if re.search(pattern, source.read_text())}


def test_no_include_runs_backwards():
    edges = {(folder, name.split("/")[0]) for folder in RANKS for source in sources(f"plugin/{folder}")
             for name in includes(source) if "/" in name and not name.startswith(f"{folder}/")}
    assert ("analysis", "dialects") in edges
    assert {(folder, included) for folder, included in edges if RANKS[included] >= RANKS[folder]} == set()


@pytest.mark.parametrize("root", ROOTS, ids=lambda root: root.name)
def test_no_circle_between_files(root):
    """A source file and its header count as one."""
    graph = defaultdict(set)
    for source in sources(root):
        unit = str(source.relative_to(root).with_suffix(""))
        graph[unit] |= set(includes(source)) - {unit}
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) > 30


def test_a_header_declares_only_its_own_files_functions():
    """Otherwise two files could call each other through one header, in a circle that no include shows."""
    pairs = [(source.with_suffix(".h"), source) for source in sources(*ROOTS) if source.suffix == ".c"]
    pairs = [(header.read_text(), source.read_text()) for header, source in pairs if header.exists()]
    foreign = {name for header, source in pairs
               for name in re.findall(r"^(?!typedef)\w[\w ]*[ *](\w+)\(", header, re.M) if f"\n{name}(" not in source}
    assert len(pairs) > 50 and foreign == set()


def test_extcap_knows_only_the_wire_format_and_encodings():
    borrowed = {name for source in sources("extcap") for name in includes(source)
                if not (PROJECT / "extcap" / f"{name}.h").exists()}
    assert {name for name in borrowed if not name.startswith("wire/")} == {"support/encoding"}


def test_only_compat_h_knows_wireshark_versions():
    assert naming("WIRESHARK_AT_LEAST", "plugin") == {"compat.h"}


def test_only_the_serial_carrier_reads_the_direction_flag():
    assert naming("p2p_dir", "plugin") == {"serial.c"}


def test_only_the_platform_folder_knows_the_system():
    knowing = naming(SYSTEM_CODE, "extcap/platform")
    assert {"posix.c", "win32.h"} <= knowing
    outside = [folder for folder in (PROJECT / "extcap").iterdir() if folder.is_dir() and folder.name != "platform"]
    assert naming(SYSTEM_CODE, "plugin", *outside) == {"compat.h"}
    assert not any(re.search(SYSTEM_CODE, source.read_text()) for source in (PROJECT / "extcap").glob("*.[ch]"))


def test_the_plugin_does_not_depend_on_the_layout_of_gstatbuf():
    assert naming(r"\bg_l?stat\b|GStatBuf", "plugin") == {"compat.h"}


def test_generic_import_code_names_no_tool():
    code = "".join(source.read_text() for source in sources("extcap/import/text", "extcap/import/collect"))
    assert re.findall(r"(?i)tasmota|esphome|openbeken|saleae|sigrok|realterm", code) == []
