#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Make the pictures and the text page that showcase.ini names.

They are kept in the repository, so this needs to run only after a change to
the art, the palette or the font. It needs python3-numpy and python3-pil.
"""

import argparse
import sys
from pathlib import Path

from backdrop import backdrop
from canvas import CELL_HEIGHT, CELL_WIDTH
from scene import FOLDER, numbers
from terrain import chart
from windows import balloon, glass, lens, mount

# Palette entries. In page.txt, brackets colour the words between them.
GROUND, PLAIN = 1, 3
BRACKETS = {"<": 7, "[": 4, "{": 5, ">": PLAIN, "]": PLAIN, "}": PLAIN}


def page() -> bytes:
    """Return page.txt as text16 cells that fill its block."""
    left, right = numbers("lattice", "columns")[:2]
    top, bottom = numbers("lattice", "rows")[:2]
    columns, rows = (right - left) // CELL_WIDTH, (bottom - top) // CELL_HEIGHT
    lines = (FOLDER / "page.txt").read_text(encoding="utf-8").splitlines()
    if len(lines) > rows:
        sys.exit(f"page.txt: {len(lines)} lines, but the block has {rows}")

    cells = bytearray([ord(" "), GROUND << 4 | PLAIN] * columns * rows)
    for row, line in enumerate(lines):
        column, ink = 0, PLAIN
        for character in line:
            if character in BRACKETS:
                ink = BRACKETS[character]
                continue
            code = character.encode("cp437", "ignore")
            if not code:
                sys.exit(f"page.txt:{row + 1}: the font has no {character!r}")
            if column == columns:
                sys.exit(f"page.txt:{row + 1}: wider than the block's {columns} cells")
            at = 2 * (row * columns + column)
            cells[at:at + 2] = code[0], GROUND << 4 | ink
            column += 1
    return bytes(cells)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=FOLDER,
                        help="where to write (default: beside the scene)")
    folder = parser.parse_args().folder
    if not folder.is_dir():
        parser.error(f"{folder} is not a folder")

    cells = page()
    pictures = {
        "backdrop.png": backdrop(),
        "map.png": chart(),
        "mount.png": mount(),
        "or.png": lens("window3", "or", "adds light"),
        "xor.png": lens("window4", "xor", "inverts"),
        "glass.png": glass(),
        "balloon.png": balloon(),
    }
    (folder / "page.bin").write_bytes(cells)
    for name, picture in pictures.items():
        picture.save(folder / name, optimize=True)


if __name__ == "__main__":
    main()
