#!/usr/bin/env python3
"""Measure the time and memory that `regsmith check` takes to refuse input past each limit,
and to accept large specs that are within them."""

import tempfile
from pathlib import Path

from measure import once, release_binary

HEAD = "regsmith: 1\ndevice: Chip\naddress_bits: 16\n"


def aliases(leaf: str) -> str:
    levels = (f"a{n}: &a{n} [{f'*a{n - 1}, ' * 10}]\n" for n in range(1, 12))
    return f"a0: &a0 {leaf}\n" + "".join(levels)


def registers(count: int, rest: str) -> str:
    return "registers:\n" + "".join(f"  r{n}: {{address: {n}{rest}}}\n" for n in range(count))


def cases() -> dict[str, str]:
    flags = ", ".join(f"f{n}: {n}" for n in range(8))
    return {
        "file size": "#" * (64 << 20),
        "nesting, flow": "doc: " + "[" * 4_000_000,
        "nesting, block": "doc:\n" + "- " * 2_000_000,
        "keys and values": "doc:\n" + "- x\n" * 1_100_000,
        "keys and values, on one line": "doc: [" + "x," * 4_000_000 + "]",
        "keys and values, in a possible key": "doc:\n  - [" + "x," * 4_000_000 + "]",
        "alias expansion": aliases("x"),
        "alias expansion, text": aliases("x" * 1_000_000),
        "array expansion": "registers: {a: {address: 0, count: 0xFFFFFFFFFFFF}}",
        "block expansion": "blocks: {b: {count: 30000, stride: 1, registers: {r: {address: 0, count: 30000}}}}",
        "registers": registers(40_000, ""),
        "fields": f"registers: {{a: {{address: 0, count: 30000, fields: {{{flags}}}}}}}",
        "codes in a pattern": "enums: {e: {any: 0b" + "x" * 64 + "}}",
        "codes in all": "enums:\n" + "".join(f"  e{n}: {{any: 0..4095}}\n" for n in range(1000)),
        "diagnostics, unknown keys": "".join(f"unknown_{n}: 1\n" for n in range(400_000)),
        "diagnostics, unknown names": registers(30_000, ", write_before: r1234x"),
        "diagnostics, overlaps": registers(30_000, ", fields: {a: 7:0, b: 7:0}"),
    }


def sound_cases(count: int) -> dict[str, str]:
    """Specs whose time must grow in step with `count`. `base.yaml` has that many registers."""
    paths = "".join(f"  - registers.r{n}\n" for n in reversed(range(1, count)))
    array = f"registers: {{a: {{address: 0, count: {count}, fields: {{x: 0, y: 1}}}}}}\n"
    rules = "".join(f"  - {{when: {{a_{n}.x: 1}}, require: {{a_{n}.y: 1}}}}\n" for n in range(count))
    return {
        f"{count} paths to remove": f"extends: base.yaml\nremove:\n{paths}",
        f"{count} rules beside an array": f"{array}rules:\n{rules}",
    }


def check(binary: Path, folder: Path, specs: dict[str, str], status: int) -> None:
    for label, body in specs.items():
        (folder / "chip.yaml").write_text(HEAD + body)
        print(f"{label:36}{once([binary, 'check', 'chip.yaml'], folder, status)}", flush=True)


def main() -> None:
    binary = release_binary()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        check(binary, folder, cases(), status=1)
        for count in [3_000, 30_000]:
            (folder / "base.yaml").write_text(HEAD + registers(count, ""))
            check(binary, folder, sound_cases(count), status=0)


if __name__ == "__main__":
    main()
