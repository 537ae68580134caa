# SPDX-License-Identifier: GPL-2.0-only
"""The map: islands in terraces, on a tile whose opposite edges meet."""

from random import Random

import numpy as np
from PIL import Image

from canvas import Field, indexed
from scene import BLACK, SCENE, colour, numbers

SEED = 11
FIRST_INK = 16
SAMPLES = 2     # to a pixel, each way
GRID = 128      # pixels between the chart's lines

# The share of the map that lies below each terrace, and the terrace's ink.
TERRACES = {0.0: 3, 0.14: 4, 0.30: 6, 0.45: 8, 0.57: 11, 0.66: 14,
            0.72: 19, 0.82: 22, 0.90: 25, 0.955: 27, 0.985: 29, 0.997: 31}
SHORE = 6       # the first terrace above the sea
SURF = 30       # the ink of its edge


def relief(width: int, height: int, seed: int) -> Field:
    """Return heights made of whole waves, which is why the edges meet."""
    dice = Random(seed)
    spectrum = np.zeros((height, width), complex)
    for down in range(-28, 29):
        for across in range(1, 38):
            waves = np.hypot(across, down * width / height)
            strength = dice.random() * waves ** 2 / (waves ** 2 + 9) ** 2.15
            spectrum[down, across] = strength * np.exp(2j * np.pi * dice.random())
    return np.asarray(np.fft.ifft2(spectrum).real)


def chart() -> Image.Image:
    width, height = numbers("source3", "wrap_x", "wrap_y")
    heights = relief(width * SAMPLES, height * SAMPLES, SEED)
    level = np.digitize(heights, np.quantile(heights, list(TERRACES)[1:]))
    ink = np.array(list(TERRACES.values()), float)[level]

    # The inks are one ramp from dark to light, so shading is arithmetic on them.
    for reach in range(1, 4 * SAMPLES):
        ink -= 0.45 * (np.roll(level, (reach, reach), (0, 1)) > level)
    ink += 2 * (np.roll(level, (SAMPLES, SAMPLES), (0, 1)) < level)
    land = level >= SHORE
    for axis in (0, 1):
        ink[np.roll(land, 1, axis) != np.roll(land, -1, axis)] = SURF
    ink = ink.reshape(height, SAMPLES, width, SAMPLES).mean((1, 3))
    ink[::GRID, ::2] += 3
    ink[::2, ::GRID] += 3

    palette = [colour("palette", key) if SCENE.has_option("palette", key) else BLACK
               for key in map(str, range(max(map(int, SCENE["palette"])) + 1))]
    return indexed(np.clip(FIRST_INK + ink, FIRST_INK, len(palette) - 1), palette)
