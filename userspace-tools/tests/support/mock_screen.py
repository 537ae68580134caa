# SPDX-License-Identifier: GPL-2.0-only
"""The test's side of mock/device.c, which explains the files."""

import os
import random
import struct
from pathlib import Path

from PIL import Image

VCRTC = f"{os.environ['TOP']}/build/tests/mock/vcrtc"


def noise(width: int, height: int) -> Image.Image:
    return Image.frombytes("RGB", (width, height), random.Random(0).randbytes(3 * width * height))


def painted(picture: Image.Image, colour: str, x: int, y: int, width: int = 1,
            height: int = 1) -> Image.Image:
    copy = picture.copy()
    copy.paste(colour, (x, y, x + width, y + height))
    return copy


def show(picture: Image.Image) -> None:
    pixels = picture.convert("RGBA").tobytes("raw", "BGRA")
    Path("next").write_bytes(struct.pack("=II", *picture.size) + pixels)
    os.rename("next", "frame")


def captures() -> int:
    return os.path.getsize("captures") if os.path.exists("captures") else 0
