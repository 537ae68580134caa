# SPDX-License-Identifier: GPL-2.0-only
"""Shapes, gradients and lettering in the chip's built-in font.

A shape is a field: each pixel's distance from the outline, negative inside.
"""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image

Field = NDArray[np.float64]

# "make install" puts a copy of the driver's font beside this file.
FONT = Path(__file__).resolve().with_name("font.txt")
if not FONT.exists():
    FONT = FONT.parents[3] / "driver/chip/microcode/rom/font.txt"
CELL_WIDTH, CELL_HEIGHT = 8, 16


def read_font() -> Field:
    """Return the dots as 0 or 1, indexed by glyph, row and column."""
    dots = [dot == "#"
            for line in FONT.read_text(encoding="ascii").splitlines()
            if not line.startswith(";")
            for dot in line.replace(" ", "")]
    bands = np.array(dots, float).reshape(32, CELL_HEIGHT, 8, CELL_WIDTH)
    return bands.swapaxes(1, 2).reshape(256, CELL_HEIGHT, CELL_WIDTH)


GLYPHS = read_font()


def cover(shape: Field, blur: float = 1) -> Field:
    """Return how much of each pixel a shape covers; blur is the edge's width."""
    part = np.clip(0.5 - shape / blur, 0, 1)
    return np.asarray(part * part * (3 - 2 * part))


def blend(start: Field, end: Field, part: float) -> Field:
    """Return the colour that lies this part of the way from start to end."""
    return start + (end - start) * part


def gradient(place: Field, stops: dict[float, Field]) -> Field:
    """Return a colour for each pixel, from its place among the rising stops."""
    channels = np.array(list(stops.values())).T
    return np.dstack([np.interp(place, list(stops), c) for c in channels])


def indexed(indices: Field, palette: list[Field]) -> Image.Image:
    """Return a palette picture, which a palette format stores as it is."""
    image = Image.fromarray(np.rint(indices).astype(np.uint8))
    image.putpalette([int(channel) for ink in palette for channel in ink])
    return image


class Canvas:
    """A picture that starts clear, and is painted from back to front."""

    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self.x, self.y = np.meshgrid(np.arange(width) + 0.5, np.arange(height) + 0.5)
        self.premultiplied = np.zeros((height, width, 3))
        self.alpha = np.zeros((height, width, 1))

    def disc(self, x: float, y: float, radius: float) -> Field:
        return np.asarray(np.hypot(self.x - x, self.y - y) - radius)

    def box(self, left: float, top: float, right: float, bottom: float,
            radius: float = 0) -> Field:
        across = np.maximum(left - self.x, self.x - right) + radius
        down = np.maximum(top - self.y, self.y - bottom) + radius
        outside = np.hypot(np.maximum(across, 0), np.maximum(down, 0))
        return np.asarray(outside + np.minimum(np.maximum(across, down), 0) - radius)

    def path(self, points: list[tuple[float, float]], pen: float) -> Field:
        """Return the trace of a round pen, this wide, through the points."""
        nearest = np.full_like(self.x, np.inf)
        for (x0, y0), (x1, y1) in zip(points, points[1:]):
            x, y, dx, dy = self.x - x0, self.y - y0, x1 - x0, y1 - y0
            along = np.clip((x * dx + y * dy) / (dx * dx + dy * dy), 0, 1)
            nearest = np.minimum(nearest, np.hypot(x - along * dx, y - along * dy))
        return np.asarray(nearest - pen / 2)

    def text(self, left: int, top: int, words: str, zoom: int = 1) -> Field:
        """Return the cover, not the distances, of one line of text."""
        dots = np.hstack([GLYPHS[code] for code in words.encode("cp437")])
        dots = dots.repeat(zoom, 0).repeat(zoom, 1)
        mask = np.zeros((self.height, self.width))
        mask[top:top + dots.shape[0], left:left + dots.shape[1]] = dots
        return mask

    def centred(self, x: int, top: int, words: str, zoom: int = 1) -> Field:
        return self.text(x - len(words) * zoom * CELL_WIDTH // 2, top, words, zoom)

    def paint(self, mask: Field, colour: Field) -> None:
        """Lay one colour, or a gradient, over what is there."""
        part = mask[..., np.newaxis]
        self.premultiplied += (colour - self.premultiplied) * part
        self.alpha += (1 - self.alpha) * part

    def image(self, mode: str) -> Image.Image:
        """Return the picture as "RGB" or "RGBA", with PNG's straight alpha."""
        colour = self.premultiplied / np.maximum(self.alpha, 1e-9)
        pixels = np.rint(np.dstack([colour, self.alpha * 255]))
        return Image.fromarray(pixels.astype(np.uint8)).convert(mode)
