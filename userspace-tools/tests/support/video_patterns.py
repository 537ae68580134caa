# SPDX-License-Identifier: GPL-2.0-only
"""Test patterns with 10-bit code values, and how far a decoded video is from them.

video_patterns.py write             writes each pattern as NAME.ppm, with 16 bits
video_patterns.py ramps TOLERANCE   checks a frame of gbrp10le on standard input; greys are exact
video_patterns.py bars TOLERANCE    the same for the middle of each bar, in a frame padded to 128x34
video_patterns.py bt601             checks that an 8-bit Y4M frame of the noise has the usual bytes
"""

import random
import struct
import sys
from pathlib import Path

Colour = tuple[int, int, int]
Picture = list[list[Colour]]

# 594 is SDR white in PQ.
BAR_COLOURS = [(1023, 0, 0), (0, 1023, 0), (0, 0, 1023), (594, 594, 594), (0, 594, 594),
               (1023, 1023, 1023), (594, 0, 1023), (0, 0, 0)]
BAR_WIDTH = 16
BARS = [[BAR_COLOURS[x // BAR_WIDTH] for x in range(127)]] * 33

RAMPS = [[(x * red % 1024, x * green % 1024, x * blue % 1024) for x in range(1024)]
         for red, green, blue in [(1, 1, 1), (1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 7, 389)]]

# A weight that is off by its last bit changes about one sample in 500.
DICE = random.Random(1)
NOISE = [[(DICE.getrandbits(10), DICE.getrandbits(10), DICE.getrandbits(10)) for _ in range(1021)]
         for _ in range(8)]


def write(name: str, picture: Picture) -> None:
    samples = [code << 6 | code >> 4 for row in picture for colour in row for code in colour]
    Path(f"{name}.ppm").write_bytes(f"P6\n{len(picture[0])} {len(picture)}\n65535\n".encode() +
                                    struct.pack(f">{len(samples)}H", *samples))


def read(width: int, height: int) -> Picture:
    size = width * height
    samples = struct.unpack(f"<{3 * size}H", sys.stdin.buffer.read())
    colours = list(zip(samples[2 * size:], samples[:size], samples[size:2 * size]))
    return [colours[y * width:(y + 1) * width] for y in range(height)]


def expect(wanted: Colour, found: Colour, tolerance: int) -> None:
    if max(abs(a - b) for a, b in zip(wanted, found)) > tolerance:
        sys.exit(f"{wanted} came back as {found}")


def check_ramps(tolerance: int) -> None:
    for y, row in enumerate(read(len(RAMPS[0]), len(RAMPS))):
        for wanted, found in zip(RAMPS[y], row):
            expect(wanted, found, tolerance if y else 0)


def check_bars(tolerance: int) -> None:
    row = read(128, 34)[16]
    for bar, wanted in enumerate(BAR_COLOURS):
        expect(wanted, row[bar * BAR_WIDTH + BAR_WIDTH // 2], tolerance)


def check_bt601() -> None:
    planes = [(16829, 33039, 6416, 0x108000), (-9714, -19070, 28784, 0x808000),
              (28784, -24103, -4681, 0x808000)]
    wanted = bytes((r * (red >> 2) + g * (green >> 2) + b * (blue >> 2) + offset) >> 16
                   for r, g, b, offset in planes for row in NOISE for red, green, blue in row)
    if sys.stdin.buffer.read().split(b"\n", 1)[1] != b"FRAME\n" + wanted:
        sys.exit("the bytes differ")


def main(job: str, tolerance: str = "0") -> None:
    if job == "write":
        write("ramps", RAMPS)
        write("bars", BARS)
        write("noise", NOISE)
        write("white", [[(594, 594, 594)]])
    elif job == "bt601":
        check_bt601()
    else:
        {"ramps": check_ramps, "bars": check_bars}[job](int(tolerance))


main(*sys.argv[1:])
