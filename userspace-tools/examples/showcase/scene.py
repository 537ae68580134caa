# SPDX-License-Identifier: GPL-2.0-only
"""The sizes and colours that showcase.ini sets, so that each stands once."""

from configparser import ConfigParser
from pathlib import Path

import numpy as np

from canvas import Field

FOLDER = Path(__file__).resolve().parent
SCENE = ConfigParser()
SCENE.read_string((FOLDER / "showcase.ini").read_text(encoding="ascii"))


def numbers(section: str, *keys: str) -> list[int]:
    """Return the numbers that these registers hold, as one list."""
    return [int(word, 0) for key in keys for word in SCENE[section][key].split()]


def colour(section: str, key: str) -> Field:
    return np.array(list(bytes.fromhex(SCENE[section][key][1:])), float)


NIGHT, PANEL, RULE, MIST, TEAL, AMBER, CORAL, CREAM, ROSE, PLUM = (
    colour("palette", str(index)) for index in range(10))
BLACK = np.zeros(3)
