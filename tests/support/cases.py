"""The form of the tables in tests/commands/, and how to check a packet against one of their rows."""

from dataclasses import dataclass, field
from datetime import datetime


@dataclass
class Case:
    """One frame, as a line for harness/conversation.py, and what its specification says that it means.

    A dialect's cases are one capture, in order, so an earlier one can set the state for a later one.
    """
    line: str
    fields: dict = field(default_factory=dict)  # by name without "mculink."; a list for several, [] for none
    info: str | None = None
    undecoded: bool = False  # the layout is not documented
    fault: str | None = None  # the one payload fault that it must have


def text_of(value):
    """Wireshark 4.0 prints a boolean as 1, and later versions as True."""
    return {"True": "1", "False": "0"}.get(str(value), str(value))


def time_of(shown):
    """Wireshark 4.6 prints a time in ISO form, and earlier versions in words."""
    whole_seconds = shown.split(".")[0]
    return datetime.strptime(whole_seconds, "%Y-%m-%dT%H:%M:%S" if shown[0].isdigit() else "%b %d, %Y %H:%M:%S")


def matches(shown, expected):
    if isinstance(expected, datetime):
        return time_of(shown) == expected
    if isinstance(expected, bytes):
        return shown.replace(":", "") == expected.hex()
    if isinstance(expected, float):
        return float(shown) == expected
    if isinstance(expected, int):
        return int(text_of(shown), 0) == expected
    return shown == expected


def assert_fields(tree, expected):
    for name, values in expected.items():
        values = values if isinstance(values, list) else [values]
        shown = tree.get(f"mculink.{name}", [])
        assert len(shown) == len(values) and all(map(matches, shown, values)), f"{name}: {shown} != {values}"


def experts(tree):
    """The names of a packet's expert items."""
    return {name.removeprefix("mculink.expert.") for name in tree if name and name.startswith("mculink.expert.")}
