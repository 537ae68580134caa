#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""The table of banks in bus.rst, on the 80-column timing, as the CSV and stats show it."""
from bus_rules import check_lengths, check_rules
from bus_scene import Access, Scene, Tap

COLUMNS = 80
# Rows of 80 words start in each bank in turn. A text row lasts for four of these rasters.
RASTERS = 13


def eighty_columns(banks: int, name: str, script: str) -> Scene:
    scene = Scene("memory-banks")
    scene.set("timing", vc=RASTERS + 5, vsw=1, vbs=1, vbw=RASTERS)
    scene.set("source1", format=name)
    scene.set("bus", banks=banks, refresh="on" if banks == 3 else "off", exact="on")
    scene.script = script
    return scene


def trace(scene: Scene) -> list[Access]:
    accesses = scene.trace(1)
    check_rules(scene, accesses, 1)
    check_lengths(scene, accesses, 264550 if scene["bus.banks"] == 1 else 529100, plain=True)
    return accesses


def displayed_writes(scene: Scene) -> list[list[int]]:
    """Return, for each raster, the displayed cycles in which drawing writes."""
    cycles = [access.cycle for access in trace(scene) if access.op == "write"]
    firsts = [scene.first_cycle(0, y) for y in range(RASTERS)]
    return [[cycle - first for cycle in cycles if 0 <= cycle - first < COLUMNS] for first in firsts]


def check_row(scene: Scene, stretches: int) -> None:
    for y, cycles in enumerate(displayed_writes(scene)):
        assert cycles in [list(range(wait, COLUMNS)) for wait in range(stretches + 1)], (y, cycles)


def check_column(scene: Scene, period: int) -> None:
    for y, cycles in enumerate(displayed_writes(scene)):
        assert cycles in [list(range(wait, COLUMNS, period)) for wait in range(period)], (y, cycles)


def check_no_needless_wait(scene: Scene) -> None:
    """Drawing waits only in cycles in which another access has the bank of its next word."""
    accesses = trace(scene)
    held = {(access.cycle, access.bank) for access in accesses}
    writes = [access for access in accesses if access.op == "write"]
    assert writes[-1].cycle > scene.first_cycle(0, RASTERS)
    for one, other in zip(writes, writes[1:]):
        for cycle in range(one.cycle + 1, other.cycle):
            assert (cycle, other.bank) in held, (cycle, other)


def check_short_line(banks: int, nanoseconds: int, stretches: int) -> None:
    stats = eighty_columns(banks, "c1", "line 0 0 0 31 1").stats()
    assert stats["memory_cycle_ns"] == (265 if banks == 1 else 529), stats
    assert stats["draw"]["writes"] == 32, stats["draw"]
    assert abs(stats["draw"]["bus_ns"] - nanoseconds) <= 1, stats["draw"]
    assert stats["draw"]["stretches"] == stretches, stats["draw"]


def check_first_write(x: int, bank: int, wait: int) -> None:
    scene = eighty_columns(2, "c1", f"fill {x} 0 64 1 1")
    first = next(access for access in trace(scene) if access.op == "write")
    assert (first.bank, first.cycle - scene.first_cycle(0, 0)) == (bank, wait), first


def check_refresh_is_whole(zoom: int) -> None:
    scene = eighty_columns(3, "c1", "")
    scene.set("source1", zoom=zoom)
    for access in scene.trace(1):
        assert access.op != "refresh" or access.end - access.start >= 529100, access


def main() -> None:
    tap = Tap()
    rows = {"c1": "fill 0 0 640 60 1",
            "text": "\n".join(f"text 0 {4 * row} {'x' * COLUMNS}" for row in range(60))}
    column = "line 0 0 0 3999 1"
    for banks in 1, 2, 3:
        for name, script in rows.items():
            tap.check(f"banks={banks}, along rows of {name}: a word each cycle", check_row,
                      eighty_columns(banks, name, script), banks - 1)
    for banks in 1, 2:
        tap.check(f"banks={banks}, down a column: a word in {banks} cycles", check_column,
                  eighty_columns(banks, "c1", column), banks)
    tap.check("banks=3, down a column: as the banks decide", check_no_needless_wait,
              eighty_columns(3, "c1", column))
    # In blanking one bank serves both slots. Of more, the column's serves one in each cycle.
    for banks, nanoseconds, stretches in (1, 8466, 0), (2, 16931, 31), (16, 16931, 31):
        tap.check(f"banks={banks}: 32 writes to one bank take {nanoseconds} ns", check_short_line,
                  banks, nanoseconds, stretches)
    tap.check("a run that starts in the display's bank waits", check_first_write, 0, 0, 1)
    tap.check("one that starts in the other does not", check_first_write, 8, 1, 0)
    tap.check("a refresh has its bank for a memory cycle, with a zoom of 2",
              check_refresh_is_whole, 2)
    tap.done()


if __name__ == "__main__":
    main()
