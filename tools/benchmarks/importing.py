"""Importing: the speed of each form of log and of a sigrok session, and the memory for huge inputs."""

import resource
import shutil
import subprocess
import tempfile
import zipfile
from pathlib import Path

LOGS = Path(__file__).resolve().parents[2] / "tests" / "logs"
MEGABYTE = 10**6
FORM_MB, HUGE_LOG_MB, HUGE_LINE_MB = 20, 1000, 100
ROUNDS = 3
SAMPLE_RATE, SESSION_REPEATS = 1_000_000, 30


def _megabyte_of(sample: bytes) -> bytes:
    return sample * (MEGABYTE // len(sample) + 1)


def _cpu_seconds(*command: str | Path) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def _import_seconds(build: Path, log: Path) -> float:
    return min(_cpu_seconds(build / "mculink", "import", log, "-w", log.with_name("out")) for _ in range(ROUNDS))


def _speed(build: Path, sample: bytes, folder: Path) -> float:
    size = (folder / "log").write_bytes(_megabyte_of(sample) * FORM_MB)
    return size / MEGABYTE / _import_seconds(build, folder / "log")


def _high_water_mib(pid: int) -> float:
    """Read from the running program, because getrusage() would count the Python that forked it. 0 once it has ended."""
    _, found, rest = Path(f"/proc/{pid}/status").read_text().partition("VmHWM:")
    return int(rest.split()[0]) / 1024 if found else 0


def _peak_mib(build: Path, sample: bytes, megabytes: int) -> float:
    block = _megabyte_of(sample)
    with subprocess.Popen([build / "mculink", "import", "-", "-w", "-"], stdin=subprocess.PIPE,
                          stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        assert process.stdin
        for _ in range(megabytes):
            process.stdin.write(block)
        peak = _high_water_mib(process.pid)
    if process.returncode != 0:
        raise RuntimeError("the import failed")
    return peak


def _write_session(path: Path) -> None:
    """The test logs' conversation again and again, as PulseView would save it."""
    rows = [line.split(",") for line in (LOGS / "saleae-levels.csv").read_text().splitlines()[1:]]
    starts = [round(float(row[0]) * SAMPLE_RATE) for row in rows] + [10 * SAMPLE_RATE]
    samples = b"".join(bytes([int(row[1]) | int(row[2]) << 1]) * (end - start)
                       for row, start, end in zip(rows, starts, starts[1:]))
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("version", "2")
        archive.writestr("metadata", "[device 1]\ncapturefile=logic-1\ntotal probes=8\n"
                                     f"samplerate={SAMPLE_RATE} Hz\nprobe1=D0\nprobe2=D1\nunitsize=1\n")
        for part in range(SESSION_REPEATS):
            archive.writestr(f"logic-1-{part + 1}", samples)


def _session_peak_mib(build: Path, session: Path) -> float:
    """Sampled until the program ends. The high-water mark never falls, so only its last moments can be missed."""
    peak = 0.0
    with subprocess.Popen([build / "mculink", "import", session, "-w", session.with_name("out")],
                          stderr=subprocess.DEVNULL) as process:
        while process.poll() is None:
            peak = max(peak, _high_water_mib(process.pid))
    return peak


def _run_session(build: Path, folder: Path) -> None:
    session = folder / "session.sr"
    _write_session(session)
    ours = _import_seconds(build, session)
    print(f"sigrok session of {10 * SESSION_REPEATS} s at {SAMPLE_RATE // MEGABYTE} MHz: {ours:.2f} CPU seconds, "
          f"{_session_peak_mib(build, session):.1f} MiB")
    if shutil.which("sigrok-cli"):
        theirs = _cpu_seconds("sigrok-cli", "-i", session, "-P", "uart:rx=D0:tx=D1:baudrate=9600",
                              "-A", "uart=rx-data:tx-data")
        print(f"  sigrok-cli, given channels and rate: {theirs:.2f} CPU seconds, {theirs / ours:.1f} times as many")


def run(build: Path) -> None:
    samples = {path.name: path.read_bytes() for path in sorted(LOGS.iterdir()) if path.suffix in (".log", ".csv")}
    samples["tasmota.log as UTF-16"] = samples["tasmota.log"].decode().encode("utf-16-le")
    line = (LOGS / "raw.txt").read_bytes().hex().encode()
    samples["one line of hex"] = line
    samples["cut 4 KiB headers"] = b"55 aa 03 07 10 00\n"

    print(f"Import speed, in MB of log per CPU second ({FORM_MB} MB each, best of {ROUNDS})")
    with tempfile.TemporaryDirectory() as folder:
        for name, sample in samples.items():
            print(f"  {name:26}{_speed(build, sample, Path(folder)):5.0f}", flush=True)
        _run_session(build, Path(folder))
    print(f"Peak memory, {HUGE_LOG_MB} MB of ESPHome log: "
          f"{_peak_mib(build, samples['esphome-both.log'], HUGE_LOG_MB):.1f} MiB")
    print(f"Peak memory, one line of {HUGE_LINE_MB} MB: {_peak_mib(build, line, HUGE_LINE_MB):.1f} MiB")
