#!/usr/bin/env python3
"""Measure a cold build with regsmith's derive beside one with device-driver's macro.

Each crate describes the same ten registers. Needs GNU time, and the network for the first fetch.

Usage: derive_build.py [RUNS]
"""

import shutil
import subprocess
import sys

from measure import ROOT, Cost, median

WORK = ROOT / "target/derive-build"
GOAL = 1 / 3


def cold_build(name: str, dependency: str, source: str, runs: int) -> Cost:
    """Time `cargo build` from an empty target folder, with every crate already downloaded."""
    crate = WORK / name
    (crate / "src").mkdir(parents=True, exist_ok=True)
    subprocess.run([sys.executable, ROOT / "benches/synth.py", "10", crate], check=True)
    manifest = f'[package]\nname = "user"\nedition = "2024"\n[workspace]\n[dependencies]\n{dependency}\n'
    (crate / "Cargo.toml").write_text(manifest)
    (crate / "src/lib.rs").write_text(f"#![no_std]\n{source}\n")
    subprocess.run(["cargo", "fetch", "--quiet"], cwd=crate, check=True)
    tree = subprocess.check_output(["cargo", "tree", "--edges=normal,build", "--prefix=none"], cwd=crate, text=True)
    crates = {tuple(line.split()[:2]) for line in tree.splitlines()[1:]}
    print(f"{name:15}{len(crates):3} crates", end="", flush=True)

    command = ["cargo", "build", "--quiet", "--offline", "--target-dir", "target"]
    cost = median(command, crate, runs, lambda: shutil.rmtree(crate / "target", ignore_errors=True))
    print(cost)
    return cost


def main() -> None:
    runs = int(sys.argv[1]) if len(sys.argv) > 1 else 3
    ours = cold_build(
        "regsmith",
        f"regsmith = {{ path = '{ROOT}/support', features = ['derive'] }}",
        '#[derive(regsmith::Device)]\n#[regsmith(spec = "synth.yaml")]\npub struct Synth;',
        runs,
    )
    theirs = cold_build(
        "device-driver",
        "device-driver = { version = '2.2', features = ['macros'] }",
        'device_driver::compile!(options: "", manifest: "synth.ddsl");',
        runs,
    )
    print()
    for what, ratio in [("time", ours.seconds / theirs.seconds), ("CPU", ours.cpu_seconds / theirs.cpu_seconds)]:
        print(
            f"{what + ' against device-driver':30}{ratio:8.3f}  goal {GOAL:6.3f}  {'met' if ratio <= GOAL else 'MISSED'}"
        )


if __name__ == "__main__":
    main()
