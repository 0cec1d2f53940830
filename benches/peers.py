#!/usr/bin/env python3
"""Measure regsmith beside svd2rust, device-driver and PeakRDL, on one synthetic device.

Needs GNU time, `cargo install svd2rust device-driver-cli` and
`pip install peakrdl peakrdl-markdown`.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from measure import ROOT, Command, Cost, once, release_binary

WORK = ROOT / "target/peers"


def device(registers: int) -> Path:
    folder = WORK / str(registers)
    subprocess.run([sys.executable, ROOT / "benches/synth.py", str(registers), folder], check=True)
    return folder


def generate(commands: dict[str, tuple[Command, Path]], rounds: int) -> dict[str, Cost]:
    """Time generators that write into an empty `out`, and keep each one's output under its label.

    They take turns, so that a machine whose speed drifts is fair to all.
    """
    costs: dict[str, list[Cost]] = {label: [] for label in commands}
    for _ in range(rounds):
        for label, (command, folder) in commands.items():
            out, kept = folder / "out", folder / label
            for stale in (out, kept):
                shutil.rmtree(stale, ignore_errors=True)
            out.mkdir()
            costs[label].append(once(command, folder))
            out.rename(kept)
    return report(costs)


def report(costs: dict[str, list[Cost]]) -> dict[str, Cost]:
    """Print and give each label's fastest run. Other load on the machine only ever adds time."""
    fastest = {label: min(runs, key=lambda cost: cost.seconds) for label, runs in costs.items()}
    for label, cost in fastest.items():
        slowest = max(run.seconds for run in costs[label])
        print(f"{label:30}{cost}   slowest {slowest:7.3f} s", flush=True)
    return fastest


def check(outputs: dict[str, tuple[Path, str]], rounds: int) -> dict[str, Cost]:
    """Time `cargo check` of a crate for each source and its dependency, which is already built."""
    command = ["env", "CARGO_INCREMENTAL=0", "cargo", "check", "--quiet", "--target-dir", "target"]
    for label, (source, dependency) in outputs.items():
        (WORK / label / "src").mkdir(parents=True, exist_ok=True)
        manifest = f'[package]\nname = "output"\nedition = "2021"\n[workspace]\n[dependencies]\n{dependency}\n'
        (WORK / label / "Cargo.toml").write_text(manifest)
        shutil.copy(source, WORK / label / "src/lib.rs")
        once(command, WORK / label)
    costs: dict[str, list[Cost]] = {label: [] for label in outputs}
    for _ in range(rounds):
        for label, runs in costs.items():
            os.utime(WORK / label / "src/lib.rs")
            runs.append(once(command, WORK / label))
    return report(costs)


def main() -> None:
    binary, small, large = release_binary(), device(1000), device(10000)
    regsmith: Command = [binary, "generate", "synth.yaml", "--out", "out", "--emit"]
    kinds = ["rust", "c", "docs"]
    commands: dict[str, tuple[Command, Path]] = {
        **{f"regsmith-{kind}": ([*regsmith, kind], small) for kind in kinds},
        "svd2rust": (["svd2rust", "-i", "synth.svd", "--target", "none", "-o", "out"], small),
        "device-driver": (["ddc", "build", "rust", "-s", "synth.ddsl", "-o", "out/lib.rs"], small),
        "peakrdl-c": (["peakrdl", "c-header", "synth.rdl", "-o", "out/synth.h"], small),
        "peakrdl-markdown": (["peakrdl", "markdown", "synth.rdl", "-o", "out/synth.md"], small),
        **{f"large-{kind}": ([*regsmith, kind], large) for kind in kinds},
    }
    costs = generate(commands, 7)
    ours, big = ({kind: costs[f"{size}-{kind}"] for kind in kinds} for size in ("regsmith", "large"))
    svd, ddc = costs["svd2rust"], costs["device-driver"]
    header, pages = costs["peakrdl-c"], costs["peakrdl-markdown"]

    outputs = {
        "check-regsmith": (small / "regsmith-rust/rust/synth.rs", f"regsmith.path = '{ROOT}/support'"),
        "check-svd2rust": (small / "svd2rust/lib.rs", 'vcell = "0.1"'),
        "check-device-driver": (small / "device-driver/lib.rs", 'device-driver = "2"'),
    }
    our_check, svd_check, ddc_check = check(outputs, 4).values()

    ratios = [
        ("Rust: time against svd2rust", ours["rust"].seconds / svd.seconds, 2 / 3),
        ("Rust: time against device-driver", ours["rust"].seconds / ddc.seconds, 1 / 6),
        ("Rust: memory against svd2rust", ours["rust"].mebibytes / svd.mebibytes, 1 / 2),
        ("C: time against PeakRDL", ours["c"].seconds / header.seconds, 1 / 30),
        ("docs: time against PeakRDL", ours["docs"].seconds / pages.seconds, 1 / 30),
        ("cargo check against svd2rust", our_check.seconds / svd_check.seconds, 1 / 2),
        ("cargo check against device-driver", our_check.seconds / ddc_check.seconds, 1 / 2),
    ]
    for kind in kinds:
        ratios.append((f"{kind}: time at ten times the size", big[kind].seconds / ours[kind].seconds, 12))
        ratios.append((f"{kind}: memory at ten times the size", big[kind].mebibytes / ours[kind].mebibytes, 12))
    print()
    for what, ratio, goal in ratios:
        print(f"{what:40}{ratio:8.3f}  goal {goal:6.3f}  {'met' if ratio <= goal else 'MISSED'}")


if __name__ == "__main__":
    main()
