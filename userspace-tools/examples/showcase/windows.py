# SPDX-License-Identifier: GPL-2.0-only
"""What the windows show. Each picture carries its own caption."""

import numpy as np
from PIL import Image

from canvas import Canvas, Field, blend, cover, gradient, indexed
from scene import (AMBER, BLACK, CORAL, CREAM, PLUM, ROSE, RULE,
                   colour, numbers)

MARGIN = 30     # pixels around a card, for its shadow


def window(name: str) -> Canvas:
    return Canvas(*numbers(name, "width", "height"))


def card(canvas: Canvas) -> Field:
    """Paint the shadow of a card that fills the window, and return the card."""
    right, bottom = canvas.width - MARGIN, canvas.height - MARGIN
    shape = canvas.box(MARGIN, MARGIN - 4, right, bottom - 4, 8)
    shadow = canvas.box(MARGIN, MARGIN + 4, right, bottom + 4, 20)
    canvas.paint(cover(shadow - 3, 40) * cover(-shape) * 0.7, BLACK)
    return shape


def mount() -> Image.Image:
    canvas = window("window1")
    canvas.paint(cover(card(canvas)), CREAM)
    middle, top = canvas.width // 2, canvas.height - MARGIN - 42
    canvas.paint(canvas.centred(middle, top + 1, "window2: replace"), ROSE)
    canvas.paint(canvas.centred(middle, top + 17, "same bytes, zoom 3"), RULE)
    return canvas.image("RGBA")


def lens(name: str, mix: str, effect: str) -> Image.Image:
    """Return a disc of one bit a pixel: black changes nothing under or and xor."""
    canvas = window(name)
    middle = canvas.width // 2
    disc = canvas.disc(middle, middle, middle)
    lit = (disc < -5) | (abs(disc + 1) < 1)
    words = (canvas.centred(middle, middle - 38, name)
             + canvas.centred(middle, middle - 24, mix, 2)
             + canvas.centred(middle, middle + 12, effect))
    return indexed(lit * (1 - words), [BLACK, CREAM])


def glass() -> Image.Image:
    canvas = window("window5")
    shape = card(canvas)
    slant = canvas.x + canvas.y
    canvas.paint(cover(shape) * np.interp(slant, [60, 440], [0.85, 0.55]),
                 gradient(slant, {60: PLUM, 300: ROSE, 460: CORAL}))
    canvas.paint(cover(abs(shape + 0.5) - 0.5) * 0.6, CREAM)
    left, top = MARGIN + 16, MARGIN + 8
    canvas.paint(canvas.text(left, top, "window5"), AMBER)
    canvas.paint(canvas.text(left, top + 16, "alpha", 2), CREAM)
    for row, words in enumerate(("Tinted glass and a soft", "shadow, over any block.")):
        canvas.paint(canvas.text(left, top + 58 + 18 * row, words), CREAM)
    return canvas.image("RGBA")


def balloon() -> Image.Image:
    """Return a sprite with hard edges: a blend with the key would show as a fringe."""
    canvas = window("window6")
    middle, radius, neck = canvas.width // 2, 56, 130

    def solid(shape: Field, ink: Field) -> None:
        canvas.paint(np.where(shape < 0, 1.0, 0.0), ink)

    solid(-canvas.x, colour("window6", "key"))
    for side in (-1, 1):
        solid(canvas.path([(middle + side * 12, neck), (middle + side * 8, neck + 16),
                           (middle + side * 8, neck + 44)], 1.2), CREAM)
    solid(canvas.box(middle - 11, neck + 15, middle + 11, neck + 30, 3), AMBER)
    solid(canvas.box(middle - 12, neck + 14, middle + 12, neck + 18), CORAL)

    # A sphere, which runs into its tangent cone 35 degrees below the equator.
    sphere = np.sqrt(np.maximum(radius ** 2 - (canvas.y - radius) ** 2, 1e-9))
    tangent = radius * (1 + np.sin(np.radians(35)))
    cone = np.interp(canvas.y, [tangent, neck], [radius * np.cos(np.radians(35)), 13])
    across = (canvas.x - middle) / np.where(canvas.y < tangent, sphere, cone)
    envelope = np.maximum(abs(across) - 1, canvas.y - neck)
    gore = np.rint(np.arcsin(np.clip(across, -1, 1)) * 9 / np.pi).astype(int)
    solid(envelope, np.array([CORAL, CREAM, AMBER, CREAM])[gore % 4])
    canvas.paint((envelope < 0) * np.interp(across + canvas.y / 150, [0, 1.7], [0, 0.6]), PLUM)
    solid(canvas.box(middle - 14, neck - 3, middle + 14, neck + 2), blend(ROSE, PLUM, 0.3))

    top = neck + 40
    solid(canvas.box(4, top, canvas.width - 4, top + 40, 5), CREAM)
    canvas.paint(canvas.centred(middle, top + 4, "window6: key"), ROSE)
    canvas.paint(canvas.centred(middle, top + 19, "magenta is clear"), RULE)
    return canvas.image("RGB")
