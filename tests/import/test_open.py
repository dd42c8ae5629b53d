"""`mculink open` imports what needs it and starts Wireshark, for which a script stands in."""

import subprocess

import pytest

from harness import pcapng
from support import logic
from support.importing import CONVERSATION, PING, PONG, TIMEOUT

SCRIPT = '#!/bin/sh\necho "$@" > "$HOME/words"\n/bin/cp "$2" "$HOME/opened"\n'


@pytest.fixture
def launch(load):
    load.file(SCRIPT, "wireshark").chmod(0o755)
    (load.folder / "tmp").mkdir()
    env = {"PATH": str(load.folder), "HOME": str(load.folder), "TMPDIR": str(load.folder / "tmp")}
    return lambda *words, **options: subprocess.run([load.program, "open", *words], env=env, capture_output=True,
                                                    timeout=TIMEOUT, **options)


@pytest.mark.parametrize("is_pasted", [False, True])
@pytest.mark.parametrize("content", [
    f"{PING.hex(' ')}\n{PONG.hex(' ')}".encode(), pcapng.write(CONVERSATION[:2]),
    logic.session(logic.wires_of(CONVERSATION[:2]))], ids=["hex", "capture", "session"])
def test_wireshark_gets_a_capture_and_the_profile(load, launch, content, is_pasted):
    result = launch("-", input=content) if is_pasted else launch(load.file(content))
    assert result.returncode == 0, result.stderr
    assert [packet.data for packet in pcapng.read((load.folder / "opened").read_bytes()).packets] == [PING, PONG]
    assert " -C mculink" in (load.folder / "words").read_text()
    assert not any((load.folder / "tmp").iterdir())


def test_text_without_a_frame_starts_nothing(load, launch):
    result = launch("-", input=b"no frame here\n")
    assert (result.returncode, (load.folder / "words").exists()) == (1, False)
    assert result.stderr.startswith(b"mculink: standard input is text without hex")
