"""Product definitions: what a folder as large as tuya-local's adds to tshark's start-up."""

import random
import resource
import statistics
import tempfile
from pathlib import Path

from harness import conversation
from harness.wireshark import Wireshark

# Those of tuya-local in August 2026
FILES, ENTITIES = 1709, 17903
ROUNDS = 7
CAPTURE = """
    mcu 07 01 01 0001 01  02 02 0004 000000be  03 02 0004 000000b4  04 03 0002 'hi'
    mcu 01 '{"p":"product000000007","v":"1.0.0","m":0}'
    mcu 07 01 01 0001 01  02 02 0004 000000be
"""
# Each has the keys, and about the length, of such an entity in the real files.
KINDS = [
    """  - entity: switch
    name: {name} switch
    category: config
    icon: "mdi:toggle-switch"
    dps:
      - id: {id}
        type: boolean
        name: switch
        optional: true
""", """  - entity: number
    name: {name} level
    class: temperature
    dps:
      - id: {id}
        type: integer
        name: value
        unit: C
        range:
          min: 50
          max: 350
        mapping:
          - scale: 10
      - id: 1{id}
        type: integer
        name: calibration
""", """  - entity: select
    translation_key: {name}_mode
    dps:
      - id: {id}
        type: string
        name: option
        mapping:
          - dps_val: auto
            value: program
          - dps_val: manual
            value: manual
          - dps_val: holiday
            value: away
      - id: 2{id}
        type: string
        name: state
"""]


def _write_folder(folder: Path) -> int:
    """Returns its size. A few names are common and most are rare, as in the real files."""
    chance = random.Random(0)
    for number in range(FILES):
        count = ENTITIES // FILES + (number < ENTITIES % FILES)
        names = ["first"] + [f"word{int(5000 * chance.random() ** 4)}" for _ in range(count - 1)]
        entities = "".join(KINDS[n % len(KINDS)].format(id=n + 1, name=name) for n, name in enumerate(names))
        (folder / f"maker_device{number}.yaml").write_text(
            f"name: Device\nproducts:\n  - id: product{number:09}\n    manufacturer: Maker\nentities:\n{entities}")
    return sum(path.stat().st_size for path in folder.iterdir())


def _seconds(shark: Wireshark, capture: Path, arguments: list[str]) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    assert shark.tshark(capture, *arguments)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def run(build: Path) -> None:
    with tempfile.TemporaryDirectory(prefix="mculink-benchmark-") as stage:
        shark = Wireshark(build, Path(stage))
        capture = shark.readable(conversation.parse(CAPTURE))
        folder = shark.new_folder("devices")
        size = _write_folder(folder)
        loaded = ["-o", f"mculink.schema:{folder}"]
        jobs: dict[str, list[str]] = {
            "no definitions": [],
            f"{FILES:,} files of {size / 1e6:.1f} MB": loaded,
            "those and a filter on a name": [*loaded, "-Y", "mculink.val.first_switch"],
        }
        # The jobs take turns, so that a busy spell hits all alike.
        rounds = [[_seconds(shark, capture, arguments) for arguments in jobs.values()] for _ in range(ROUNDS)]
    for column, name in enumerate(jobs):
        seconds = statistics.median(times[column] for times in rounds)
        ratio = statistics.median(times[column] / times[0] for times in rounds)
        print(f"tshark's start-up with {name}: {seconds:.2f} s of CPU, {ratio:.2f} times")
