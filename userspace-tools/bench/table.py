# SPDX-License-Identifier: GPL-2.0-only
"""Turn the benchmark's lines into a table with its targets, and into JSON."""

import argparse
import json
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Optional

Key = tuple[str, str]

# How many times as fast as its peer a row must be.
FASTER: dict[Key, float] = {
    ("guest", "plain"): 20, ("guest", "blend"): 20, ("guest", "rgb565"): 20,
    ("guest", "deep-blend"): 20,
    ("guest", "overlays"): 10, ("guest", "two-cpus"): 1.6, ("native", "two-cpus"): 1.6,
    ("native", "scaled"): 2, ("native", "turned"): 2,
}
FASTER_THAN_PIXMAN = 1.2

# How many times its peer's time a row may take.
SLOWER: dict[Key, float] = {
    ("native", "plain"): 1.15, ("native", "plain-4k"): 1.15,
    ("native", "lattice"): 3, ("native", "text"): 3, ("native", "deep"): 2.5,
    ("native", "ten-times-pixels"): 11, ("native", "nine-times-planes"): 10, ("guest", "crc"): 1,
    ("guest", "draw-fill"): 2, ("guest", "draw-copy"): 2, ("guest", "draw-scroll"): 2,
    ("guest", "cursor-capture"): 0.1, ("guest", "eight-heads"): 9,
    ("guest", "nv12"): 5, ("guest", "scaled"): 4,
    # libyuv rounds these more coarsely than vcrtc may.
    ("native", "ctm"): 1.2, ("native", "nv12-plain"): 1.2, ("native", "nv12-scaled"): 1.2,
    ("native", "yuyv"): 1.2,
}
SLOWER_THAN_LIBYUV = 1.0

# The same for the sweep, by the peer. The second is 5 ms where the plain frame takes 0.3.
SWEEP_SLOWER: dict[Optional[str], float] = {"memcpy": 3, "plain": 16.7}
WORST_SHOWN = 10

# How many milliseconds a row without a peer may take.
LIMIT_MS: dict[str, float] = {"plan": 2, "exact": 8, "exact-windows": 8}
PACED_TOLERANCE = 0.15
IDLE_PERCENT = 1


@dataclass
class Row:
    """The peer is None where there is nothing that can do the same."""

    scene: str
    where: str
    vcrtc_ms: float
    peer: Optional[str] = None
    peer_ms: Optional[float] = None


def read(path: Path) -> tuple[list[Row], dict[Key, float]]:
    rows, figures = [], {}
    for line in path.read_text().splitlines():
        match line.split("\t"):
            case ["row", where, scene, ms]:
                rows.append(Row(scene, where, float(ms)))
            case ["row", where, scene, ms, peer, peer_ms]:
                rows.append(Row(scene, where, float(ms), peer, float(peer_ms)))
            case ["figure", where, name, value]:
                figures[where, name] = float(value)
    return rows, figures


def verdict(target: str, met: bool) -> str:
    return f"{target}: {'met' if met else 'MISSED'}"


def judge(row: Row) -> tuple[str, str]:
    """The result in words, and the verdict on its target, if it has one."""
    key = row.where, row.scene
    if row.scene in LIMIT_MS:
        return "", verdict(f"under {LIMIT_MS[row.scene]} ms", row.vcrtc_ms < LIMIT_MS[row.scene])
    if not row.peer_ms or not row.vcrtc_ms:
        return "", ""

    share = row.vcrtc_ms / row.peer_ms
    if row.peer == "slots":
        return f"{share:.2f}x the time", verdict(f"within {PACED_TOLERANCE:.0%}",
                                                 abs(share - 1) <= PACED_TOLERANCE)
    most = (SWEEP_SLOWER[row.peer] if row.where == "sweep" else
            SLOWER.get(key, SLOWER_THAN_LIBYUV if row.peer == "libyuv" else 0))
    if most:
        return f"{share:.2f}x the time", verdict(f"at most {most}x", share <= most)
    least = FASTER.get(key, FASTER_THAN_PIXMAN if row.peer == "pixman" else 0)
    if least:
        return f"{1 / share:.2f}x as fast", verdict(f"at least {least}x", 1 / share >= least)
    return f"{1 / share:.2f}x as fast" if share < 1 else f"{share:.2f}x the time", ""


def number(value: Optional[float]) -> str:
    return "" if value is None else f"{value:.{3 if value < 1 else 2 if value < 100 else 0}f}"


def print_table(rows: list[Row], figures: dict[Key, float]) -> None:
    table = [("where", "scene", "vcrtc ms", "simd=off", "peer", "peer ms", "result", "target")]
    for row in rows:
        table.append((row.where, row.scene, number(row.vcrtc_ms),
                      number(figures.get((row.where, f"{row.scene}/general"))),
                      row.peer or "", number(row.peer_ms), *judge(row)))
    widths = [max(map(len, column)) for column in zip(*table)]
    for cells in table:
        print("  ".join(f"{cell:{side}{width}}"
                        for cell, side, width in zip(cells, "<<>><>><", widths)).rstrip())


def print_sweep(rows: list[Row]) -> None:
    """Print the rows that come nearest to their targets, or miss them by most."""
    def share_of_target(row: Row) -> float:
        return row.vcrtc_ms / (row.peer_ms or 1) / SWEEP_SLOWER[row.peer]

    missed = sum(share_of_target(row) > 1 for row in rows)
    print(f"{missed} of the sweep's {len(rows)} scenes miss their targets. The worst are:")
    print_table(sorted(rows, key=share_of_target, reverse=True)[:WORST_SHOWN], {})
    print()


def print_figures(figures: dict[Key, float]) -> None:
    if ("guest", "idle/percent") in figures:
        percent, composed = figures["guest", "idle/percent"], figures["guest", "idle/compositions"]
        print(f"idle: {percent:.2f}% of a CPU, {composed:.0f} compositions;",
              verdict(f"under {IDLE_PERCENT}% and none", percent < IDLE_PERCENT and not composed))
    if ("guest", "memory/heads") in figures:
        print(f"memory: {figures['guest', 'memory/devices']:.0f} KiB for a card with one head,",
              f"and {figures['guest', 'memory/heads']:.0f} KiB for each further head,",
              "beside the console's buffer, until they are programmed")
    scratch = {name.removesuffix("/rows"): value for (_, name), value in figures.items()
               if name.endswith("/rows")}
    print("rows of scratch for each CPU while composing:",
          ", ".join(f"{name} {value:.0f}" for name, value in scratch.items()))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lines", type=Path)
    parser.add_argument("json", type=Path)
    args = parser.parse_args()

    rows, figures = read(args.lines)
    args.json.write_text(json.dumps([asdict(row) for row in rows], indent=1) + "\n")
    print_table([row for row in rows if row.where != "sweep"], figures)
    print()
    if sweep := [row for row in rows if row.where == "sweep"]:
        print_sweep(sweep)
    print_figures(figures)


if __name__ == "__main__":
    main()
