"""Timing commands, for the benchmark scripts."""

import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Cost:
    seconds: float
    cpu_seconds: float
    mebibytes: float

    def __str__(self) -> str:
        return f"{self.seconds:8.3f} s {self.cpu_seconds:8.3f} s of CPU {self.mebibytes:7.1f} MiB"


def once(command: Command, folder: Path, status: int = 0) -> Cost:
    """Run a command, which must end with `status`."""
    # A child's peak memory starts at its parent's, so the small GNU time starts it, not Python.
    with tempfile.NamedTemporaryFile("r") as report:
        timed = ["/usr/bin/time", "--quiet", "--format=%U %S %M", f"--output={report.name}"]
        start = time.perf_counter()
        done = subprocess.run([*timed, *command], cwd=folder, capture_output=True, check=False)
        seconds = time.perf_counter() - start
        if done.returncode != status:
            raise SystemExit(f"{command} ended with {done.returncode}:\n{done.stderr.decode()[-2000:]}")
        user, system, kibibytes = map(float, report.read().split())
    return Cost(seconds, user + system, kibibytes / 1024)


def median(command: Command, folder: Path, runs: int, prepare: Callable[[], object]) -> Cost:
    """The median of each figure over several runs, with `prepare` called before each."""
    costs = []
    for _ in range(runs):
        prepare()
        costs.append(once(command, folder))
    return Cost(
        statistics.median(cost.seconds for cost in costs),
        statistics.median(cost.cpu_seconds for cost in costs),
        statistics.median(cost.mebibytes for cost in costs),
    )


def release_binary() -> Path:
    """Build regsmith as `cargo install` does."""
    subprocess.run(["cargo", "build", "--quiet", "--release"], cwd=ROOT, check=True)
    return ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "release/regsmith"
