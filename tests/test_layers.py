"""The includes run one way, as docs/architecture.md says."""

import re
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
# A folder may include those of a lower rank.
RANKS = {"wire": 0, "model": 1, "schema": 2, "payloads": 3, "dialects": 4, "analysis": 5, "display": 5, "reports": 5}


def included_folders(source):
    return set(re.findall(r'#include "(\w+)/', source.read_text())) & set(RANKS)


def test_no_include_runs_backwards():
    includes = {(folder, included) for folder in RANKS for source in (PROJECT / "plugin" / folder).rglob("*.[ch]")
                for included in included_folders(source) - {folder}}
    assert ("analysis", "dialects") in includes
    assert {(folder, included) for folder, included in includes if RANKS[included] >= RANKS[folder]} == set()


def test_extcap_knows_only_the_wire_format():
    assert set().union(*map(included_folders, (PROJECT / "extcap").rglob("*.[ch]"))) == {"wire"}


def test_only_compat_h_knows_wireshark_versions():
    sources = (PROJECT / "plugin").rglob("*.[ch]")
    aware = {source.name for source in sources if "WIRESHARK_AT_LEAST" in source.read_text()}
    assert aware == {"compat.h"}
