# SPDX-License-Identifier: GPL-2.0-only
"""The picture around the other blocks: a dusk, the wordmark and the frames."""

from math import cos, radians, sin
from random import Random

import numpy as np
from PIL import Image

from canvas import CELL_WIDTH, Canvas, Field, blend, cover, gradient
from scene import (AMBER, BLACK, CORAL, CREAM, MIST, NIGHT, PANEL, PLUM, ROSE,
                   RULE, TEAL, numbers)

SUN_X, SUN_Y = 730, 92
BORDER = 8


def ridge(canvas: Canvas, seed: int) -> Field:
    """Return a skyline of about -1 to 1: zigzags, each finer than the last."""
    dice = Random(seed)
    line = np.zeros_like(canvas.x)
    for step in (96, 41, 17, 7):
        corners = np.arange(0, canvas.width + step, step)
        heights = [dice.random() * 2 - 1 for _ in corners]
        line += np.interp(canvas.x, corners, heights) * step / 96
    return line


def dusk(canvas: Canvas) -> None:
    x, y = canvas.x, canvas.y
    glow = np.hypot((x - SUN_X) / 3.6, y - SUN_Y - 28)
    canvas.paint(np.ones_like(x), gradient(glow, {
        0: AMBER, 36: CORAL, 72: ROSE, 118: PLUM, 176: PANEL, 230: NIGHT}))

    dice = Random(3)
    for _ in range(90):
        star = canvas.disc(dice.random() * canvas.width, dice.random() * 90, 0.6)
        canvas.paint(cover(star) * cover(100.0 - glow, 60) * dice.random(), CREAM)

    canvas.paint(cover(canvas.disc(SUN_X, SUN_Y, 48)),
                 gradient(y, {SUN_Y - 48: CREAM, SUN_Y + 24: AMBER}))

    # The hills stay low on the left, to leave the sky to the wordmark.
    rise = np.interp(x, [300, 560, SUN_X, 900], [0.25, 1, 0.55, 1.2])
    for seed, foot, height, near in ((8, 126, 24, blend(ROSE, CORAL, 0.25)),
                                     (5, 134, 20, blend(PLUM, ROSE, 0.35)),
                                     (2, 144, 16, blend(PLUM, PANEL, 0.35)),
                                     (6, 154, 11, NIGHT)):
        skyline = foot - height * rise * (0.7 + ridge(canvas, seed))
        far = blend(near, NIGHT, 0.85)
        canvas.paint(cover(skyline - y), gradient(abs(x - SUN_X), {40: near, 620: far}))


def arc(x: float, y: float, start: int, end: int) -> list[tuple[float, float]]:
    """Return points on the wordmark's one circle, anticlockwise in degrees."""
    return [(x + 22 * cos(radians(angle)), y - 22 * sin(radians(angle)))
            for angle in range(start, end + 1, 5)]


def wordmark(canvas: Canvas) -> None:
    strokes: list[list[tuple[float, float]]] = [
        [(38, 42), (58, 86), (78, 42)],
        arc(116, 64, 50, 310),
        arc(176, 64, 85, 180) + [(154, 86)],
        [(201, 26)] + arc(223, 64, 180, 275), [(201, 42), (223, 42)],
        arc(266, 64, 50, 310),
    ]
    letters = np.min([canvas.path(points, 13) for points in strokes], axis=0)
    rasters = np.where(canvas.y % 4 < 1, 0.55, 1)
    canvas.paint(cover(letters, 22) * 0.22, CORAL)
    canvas.paint(cover(letters) * rasters,
                 gradient(canvas.y, {26: CREAM, 56: AMBER, 94: CORAL}))
    canvas.paint(canvas.text(32, 106, "the virtual CRT controller for Linux"), CREAM)


def label(canvas: Canvas, left: int, top: int, source: str, caption: str) -> None:
    canvas.paint(canvas.text(left, top, source), TEAL)
    canvas.paint(canvas.text(left + (len(source) + 1) * CELL_WIDTH, top, caption), MIST)


def frame(canvas: Canvas, block: tuple[int, int, int, int], ground: Field,
          source: str, caption: str) -> None:
    left, top, right, bottom = block
    panel = canvas.box(left - BORDER, top - BORDER, right + BORDER, bottom + BORDER, 8)
    canvas.paint(cover(panel), RULE)
    canvas.paint(cover(panel + 1), ground)
    label(canvas, left, top - 29, source, caption)


def backdrop() -> Image.Image:
    canvas = Canvas(1024, 768)
    dusk(canvas)
    wordmark(canvas)
    label(canvas, 864, 16, "source1", "a picture")
    x0, x1, x2, x3 = numbers("lattice", "columns")
    y0, y1, y2, y3 = numbers("lattice", "rows")
    frame(canvas, (x0, y0, x1, y1), PANEL, "source2", "text, two bytes a cell")
    frame(canvas, (x2, y0, x3, y1), PANEL, "source3",
          "a map that wraps, and so pans for ever")
    frame(canvas, (x0, y2, x3, y3), BLACK, "source0", "the Linux console, live")
    return canvas.image("RGB")
