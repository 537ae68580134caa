#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Scenes for the example programs, and the pictures that their descriptions promise.

microcode_pictures.py NAME WIDTH HEIGHT PITCH PAN_X PAN_Y writes scene.ini, which has no
[microcode] yet, memory.bin and expected.ppm. Every pixel in the memory is its own number,
and so shows where it came from. NAME is an example's, or "default".
"""
import math
import struct
import sys
from pathlib import Path

WINDOW_X, WINDOW_Y, WINDOW_WIDTH, WINDOW_HEIGHT = 9, 5, 20, 15
WINDOW_PAN_Y = 2
SPARE_ROWS = 20


def base_position(name: str, x: int, y: int, height: int) -> tuple[int, int]:
    if name == "double-height":
        return x, y // 2
    if name == "mirror" and y >= height // 2:
        return x, height - 1 - y
    if name == "wobble":
        return x + round(12 - 12 * math.cos(2 * math.pi * (y % 48) / 48)), y
    return x, y


def window_position(name: str, x: int, y: int) -> tuple[int, int] | None:
    x, y = x - WINDOW_X, y - WINDOW_Y
    if name == "slant":
        x -= (WINDOW_HEIGHT - 1 - y) // 2
    return (x, y) if 0 <= x < WINDOW_WIDTH and 0 <= y < WINDOW_HEIGHT else None


def main() -> None:
    name = sys.argv[1]
    width, height, pitch, pan_x, pan_y = map(int, sys.argv[2:])
    row = pitch // 4
    count = row * (max(height + pan_y, WINDOW_HEIGHT) + SPARE_ROWS)
    Path("memory.bin").write_bytes(struct.pack(f"<{count}I", *range(count)))

    source = f"start = 0\npitch = {pitch}\nformat = xrgb8888\n"
    Path("scene.ini").write_text(
        f"[timing]\nmode = {width}x{height}@60\n[lattice]\nblocks = 1\n"
        f"[source1]\n{source}data = memory.bin\npan_x = {pan_x}\npan_y = {pan_y}\n"
        f"[source2]\n{source}pan_y = {WINDOW_PAN_Y}\n"
        f"[window1]\nsource = 2\nx = {WINDOW_X}\ny = {WINDOW_Y}\n"
        f"width = {WINDOW_WIDTH}\nheight = {WINDOW_HEIGHT}\n")

    picture = bytearray(f"P6\n{width} {height}\n255\n".encode())
    for y in range(height):
        for x in range(width):
            inside = window_position(name, x, y)
            if inside:
                number = (inside[1] + WINDOW_PAN_Y) * row + inside[0]
            else:
                dot, line = base_position(name, x, y, height)
                number = (line + pan_y) * row + dot + pan_x
            picture += number.to_bytes(3, "big")
    Path("expected.ppm").write_bytes(picture)


main()
