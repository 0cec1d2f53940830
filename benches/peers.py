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

from measure import ROOT, Command, Cost, median, once, release_binary

WORK = ROOT / "target/peers"


def device(registers: int) -> Path:
    folder = WORK / str(registers)
    subprocess.run([sys.executable, ROOT / "benches/synth.py", str(registers), folder], check=True)
    return folder


def generate(label: str, command: Command, folder: Path, runs: int) -> Cost:
    """Time a generator that writes into an empty `out`, and keep its output under its label."""
    out, kept = folder / "out", folder / label

    def empty() -> None:
        shutil.rmtree(out, ignore_errors=True)
        out.mkdir()

    cost = median(command, folder, runs, empty)
    shutil.rmtree(kept, ignore_errors=True)
    out.rename(kept)
    print(f"{folder.name:>6} registers  {label:30}{cost}", flush=True)
    return cost


def check(name: str, source: Path, dependency: str) -> Cost:
    """Time `cargo check` of a crate that holds `source`, with its dependencies already built."""
    crate = WORK / f"check-{name}"
    (crate / "src").mkdir(parents=True, exist_ok=True)
    manifest = f'[package]\nname = "output"\nedition = "2021"\n[workspace]\n[dependencies]\n{dependency}\n'
    (crate / "Cargo.toml").write_text(manifest)
    library = crate / "src/lib.rs"
    shutil.copy(source, library)
    command = ["env", "CARGO_INCREMENTAL=0", "cargo", "check", "--quiet", "--target-dir", "target"]
    once(command, crate)
    cost = median(command, crate, 3, lambda: os.utime(library))
    print(f"{'':18}{'cargo check: ' + name:30}{cost}", flush=True)
    return cost


def main() -> None:
    binary, small, large = release_binary(), device(1000), device(10000)
    regsmith: Command = [binary, "generate", "synth.yaml", "--out", "out", "--emit"]
    kinds = ["rust", "c", "docs"]
    ours = {kind: generate(f"regsmith-{kind}", [*regsmith, kind], small, 11) for kind in kinds}
    svd = generate("svd2rust", ["svd2rust", "-i", "synth.svd", "--target", "none", "-o", "out"], small, 11)
    ddc = generate("device-driver", ["ddc", "build", "rust", "-s", "synth.ddsl", "-o", "out/lib.rs"], small, 5)
    header = generate("peakrdl-c", ["peakrdl", "c-header", "synth.rdl", "-o", "out/synth.h"], small, 3)
    pages = generate("peakrdl-markdown", ["peakrdl", "markdown", "synth.rdl", "-o", "out/synth.md"], small, 3)
    big = {kind: generate(f"regsmith-{kind}", [*regsmith, kind], large, 5) for kind in kinds}

    our_check = check("regsmith", small / "regsmith-rust/rust/synth.rs", f"regsmith.path = '{ROOT}/support'")
    svd_check = check("svd2rust", small / "svd2rust/lib.rs", 'vcell = "0.1"')
    ddc_check = check("device-driver", small / "device-driver/lib.rs", 'device-driver = "2"')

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
