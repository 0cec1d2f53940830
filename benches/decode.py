#!/usr/bin/env python3
"""Measure `regsmith decode` on a million lines of each capture format, and on a tenth of that.

The traffic sets random STV2162 controls, one write each, and reads the five status bytes after every
tenth. Equal memory for the two lengths shows that it streams. An argument names another binary.
"""

import random
import sys
import tempfile
from collections.abc import Callable, Iterator
from itertools import count, islice
from pathlib import Path

from measure import ROOT, median, release_binary

SPEC = ROOT / "specs/stv2162.yaml"

# Whether it is a read, and its bytes.
Message = tuple[bool, list[int]]


def traffic() -> Iterator[Message]:
    rng = random.Random(1)
    while True:
        for _ in range(10):
            yield False, [rng.randrange(0x18), rng.randrange(0x20)]
        yield True, list(rng.randbytes(5))


def acknowledged(message: Message) -> Iterator[tuple[int, bool]]:
    read, data = message
    return ((byte, not read or place < len(data)) for place, byte in enumerate(data, 1))


def sigrok() -> Iterator[str]:
    for message in traffic():
        way = "read" if message[0] else "write"
        yield from (f"i2c-1: {text}" for text in ["Start", way.title(), f"Address {way}: 46", "ACK"])
        for byte, ack in acknowledged(message):
            yield f"i2c-1: Data {way}: {byte:02X}"
            yield "i2c-1: ACK" if ack else "i2c-1: NACK"
        yield "i2c-1: Stop"


def saleae_table() -> Iterator[str]:
    times = (f"{tick * 9e-5:.9f},8.6e-05" for tick in count())
    yield 'name,type,start_time,duration,"ack","address","read","data"'
    for message in traffic():
        yield f'"I2C","start",{next(times)},,,,'
        yield f'"I2C","address",{next(times)},true,0x46,{str(message[0]).lower()},'
        for byte, ack in acknowledged(message):
            yield f'"I2C","data",{next(times)},{str(ack).lower()},,,0x{byte:02X}'
        yield f'"I2C","stop",{next(times)},,,,'


def saleae_packets() -> Iterator[str]:
    times = (f"{tick * 9e-5:.9f}" for tick in count())
    yield "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK"
    for number, message in enumerate(traffic()):
        way = "Read" if message[0] else "Write"
        for byte, ack in acknowledged(message):
            yield f"{next(times)},{number},0x46,0x{byte:02X},{way},{'ACK' if ack else 'NAK'}"


def i2ctransfer() -> Iterator[str]:
    for read, data in traffic():
        listed = " ".join(f"{byte:#04x}" for byte in data)
        yield from ["r5@0x46", listed] if read else [f"w2@0x46 {listed}"]


FORMATS: list[Callable[[], Iterator[str]]] = [sigrok, saleae_table, saleae_packets, i2ctransfer]


def main() -> None:
    binary = Path(sys.argv[1]).resolve() if sys.argv[1:] else release_binary()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for lines in FORMATS:
            for length, outputs in [(100_000, ["text"]), (1_000_000, ["text", "json"])]:
                with (folder / "capture").open("w") as capture:
                    capture.writelines(f"{line}\n" for line in islice(lines(), length))
                for output in outputs:
                    script = f'exec "$0" decode "$1" capture --format {output} >/dev/null'
                    cost = median(["sh", "-c", script, binary, SPEC], folder, 3, lambda: None)
                    print(f"{lines.__name__:15}{length:10,} lines to {output}{cost}", flush=True)


if __name__ == "__main__":
    main()
