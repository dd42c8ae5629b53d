"""Importing: the speed of each form of log, and the memory for a huge log and for a huge line."""

import resource
import subprocess
import tempfile
from pathlib import Path

LOGS = Path(__file__).resolve().parents[2] / "tests" / "logs"
MEGABYTE = 10**6
FORM_MB, HUGE_LOG_MB, HUGE_LINE_MB = 20, 1000, 100
ROUNDS = 3


def _megabyte_of(sample: bytes) -> bytes:
    return sample * (MEGABYTE // len(sample) + 1)


def _cpu_seconds(build: Path, log: Path, output: Path) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([build / "mculink", "import", log, "-w", output], stderr=subprocess.DEVNULL, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def _speed(build: Path, sample: bytes, folder: Path) -> float:
    size = (folder / "log").write_bytes(_megabyte_of(sample) * FORM_MB)
    return size / MEGABYTE / min(_cpu_seconds(build, folder / "log", folder / "out") for _ in range(ROUNDS))


def _peak_mib(build: Path, sample: bytes, megabytes: int) -> float:
    """Read from the running program, because getrusage() would count the Python that forked it."""
    block = _megabyte_of(sample)
    with subprocess.Popen([build / "mculink", "import", "-", "-w", "-"], stdin=subprocess.PIPE,
                          stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        assert process.stdin
        for _ in range(megabytes):
            process.stdin.write(block)
        status = Path(f"/proc/{process.pid}/status").read_text()
    if process.returncode != 0:
        raise RuntimeError("the import failed")
    return int(status.split("VmHWM:")[1].split()[0]) / 1024


def run(build: Path) -> None:
    samples = {path.name: path.read_bytes() for path in sorted(LOGS.iterdir()) if path.suffix in (".log", ".csv")}
    samples["tasmota.log as UTF-16"] = samples["tasmota.log"].decode().encode("utf-16-le")
    line = (LOGS / "raw.txt").read_bytes().hex().encode()
    samples["one line of hex"] = line

    print(f"Import speed, in MB of log per CPU second ({FORM_MB} MB each, best of {ROUNDS})")
    with tempfile.TemporaryDirectory() as folder:
        for name, sample in samples.items():
            print(f"  {name:26}{_speed(build, sample, Path(folder)):5.0f}", flush=True)
    print(f"Peak memory, {HUGE_LOG_MB} MB of ESPHome log: "
          f"{_peak_mib(build, samples['esphome-both.log'], HUGE_LOG_MB):.1f} MiB")
    print(f"Peak memory, one line of {HUGE_LINE_MB} MB: {_peak_mib(build, line, HUGE_LINE_MB):.1f} MiB")
