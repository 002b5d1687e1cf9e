"""Times `lcdrig check` beside sigrok-cli's SPI decoder on the same VCD, and its memory at ten times the size.

usage: check.py LCDRIG
"""

import os
import random
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

MEGABYTES = 50
RUNS = 5
HALF_CLOCK_NS = 50
DOWNSAMPLE = 25  # four samples a clock: finer is slower, and at one a clock sigrok decodes nothing
HEADER = (
    "$timescale 1 ns $end\n$scope module board $end\n"
    "$var wire 1 k SCK $end\n$var wire 1 d SDA $end\n$var wire 1 s CS0 $end\n$var wire 1 c CD $end\n"
    "$upscope $end\n$enddefinitions $end\n#0\n0k\n0d\n1s\n0c\n"
)


@dataclass
class Usage:
    seconds: float
    cpu_seconds: float
    peak_mib: float


def write_capture(path: Path, megabytes: int) -> bytes:
    """Pages of random dots for a UC1603 on 4-wire SPI at 10 MHz. Returns the bytes that were sent."""
    generator = random.Random(1)
    sent = bytearray()
    now, level, page = 1000, 0, 0
    with path.open("w") as file:
        size = file.write(HEADER)
        while size < megabytes * 1_000_000:
            lines = []
            for cd, data in enumerate([bytes([0xB0 | page, 0x10, 0x00]), generator.randbytes(98)]):
                lines.append(f"#{now}\n0s\n{cd}c\n")
                for bit in (byte >> shift & 1 for byte in data for shift in range(7, -1, -1)):
                    now += 2 * HALF_CLOCK_NS
                    lines.append(f"{bit}d\n" * (bit != level) + f"#{now - HALF_CLOCK_NS}\n1k\n#{now}\n0k\n")
                    level = bit
                lines.append(f"#{now + HALF_CLOCK_NS}\n1s\n")
                now += 4 * HALF_CLOCK_NS
                sent += data
            page = (page + 1) % 8
            size += file.write("".join(lines))
        file.write(f"#{now}\n")
        # Else the first result that check saves would wait for the capture to reach the disk.
        file.flush()
        os.fsync(file.fileno())
    return bytes(sent)


def measure(command: list[str], output: Path) -> Usage:
    """GNU time starts the command, since a child's peak memory is never less than that of the process it came from."""
    usage = output.with_suffix(".usage")
    with output.open("w") as out, output.with_suffix(".log").open("w") as log:
        # Its own clock would cut a tenth of a second down to whole hundredths.
        start = time.perf_counter()
        subprocess.run(["time", "-o", str(usage), "-f", "%U %S %M", *command], stdout=out, stderr=log, check=True)
        elapsed = time.perf_counter() - start
    user, system, kib = map(float, usage.read_text().split())
    return Usage(elapsed, user + system, kib / 1024)


def run_check(lcdrig: Path, capture: Path, sent: bytes) -> Usage:
    output = capture.with_name("ours.txt")
    flags = ["--chip", "uc1603", "--bus", "s8", "--vdd", "3.3V", "--listing", "-"]
    files = ["--json", str(capture.with_name("result.json")), "--html", str(capture.with_name("result.html"))]
    usage = measure([str(lcdrig), "check", str(capture), *flags, *files], output)
    words = (word for line in output.read_text().splitlines() for word in line.split()[3:] if len(word) == 2)
    if bytes.fromhex("".join(words)) != sent:
        sys.exit("check listed other bytes than were sent")
    return usage


def run_sigrok(capture: Path, sent: bytes) -> Usage:
    output = capture.with_name("theirs.txt")
    decoder = ["-P", "spi:clk=SCK:mosi=SDA:cs=CS0", "-A", "spi=mosi-data"]
    usage = measure(["sigrok-cli", "-I", f"vcd:downsample={DOWNSAMPLE}", "-i", str(capture), *decoder], output)
    if bytes.fromhex("".join(line.split()[-1] for line in output.read_text().splitlines())) != sent:
        sys.exit("sigrok-cli decoded other bytes than were sent")
    return usage


def rows(lcdrig: Path) -> list[tuple[str, str, str, str]]:
    """What was measured, ours, the baseline, and the ratio with its target."""
    with tempfile.TemporaryDirectory() as folder:
        capture = Path(folder) / "spi.vcd"
        sent = write_capture(capture, MEGABYTES)
        # A shared machine has slow spells, so the two take turns, and the fastest run of each counts.
        pairs = [(run_check(lcdrig, capture, sent), run_sigrok(capture, sent)) for _ in range(RUNS)]
        large = run_check(lcdrig, capture, write_capture(capture, 10 * MEGABYTES))
    ours, theirs = (min(runs, key=lambda run: run.seconds) for runs in zip(*pairs))
    seconds, cpu_seconds = ours.seconds, ours.cpu_seconds
    return [
        (
            f"`check` on a {MEGABYTES} MB VCD",
            f"{seconds:.3f} s ({cpu_seconds:.2f} s of CPU)",
            f"sigrok-cli: {theirs.seconds:.1f} s ({theirs.cpu_seconds:.1f} s of CPU)",
            f"{theirs.seconds / seconds:.0f}, by CPU {theirs.cpu_seconds / cpu_seconds:.0f}",
        ),
        (
            f"`check` on {MEGABYTES} MB and {10 * MEGABYTES} MB, peak memory",
            f"{ours.peak_mib:.1f} and {large.peak_mib:.1f} MiB",
            f"sigrok-cli on {MEGABYTES} MB: {theirs.peak_mib:.0f} MiB",
            "",
        ),
    ]


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    for row in rows(Path(sys.argv[1]).resolve()):
        print(" | ".join(row))
