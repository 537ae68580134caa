#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""The bus's wires in a VCD, as sigrok reads them, and its rows in an SVG, against the CSV."""
import subprocess
import xml.etree.ElementTree as tree
from pathlib import Path

from bus_rules import SCREENS
from bus_scene import Access, Scene, Tap

# A dot lasts for 2 µs, and a cycle for 16. Every edge is on a whole microsecond.
DOT_US = 2
CYCLE_US = 16


def small_scene(**bus: object) -> Scene:
    scene = Scene()
    scene.set("timing", clock=500, hc=80, hsw=4, hbs=12, hbw=48, vc=8, vsw=1, vbs=1, vbw=4)
    scene.set("source1", format="c1", pitch=8)
    scene.set("lattice", blocks=1)
    scene.set("bus", dots=8, exact="on", paced="on", **bus)
    scene.script = "line 0 0 0 5 1\nop xor\ntext 3 0 A\nfill 0 0 64 2 1"
    return scene


def read_wires(scene: Scene) -> dict[str, set[int]]:
    """Return the microseconds in which each wire is high."""
    scene.run("trace", "--frames=1", "written.vcd")
    subprocess.run("sigrok-cli -I vcd:downsample=1000 -i written.vcd -O vcd -o read.vcd".split(),
                   check=True)
    names, rises = {}, {}
    wires: dict[str, set[int]] = {}
    text = Path("read.vcd").read_text()
    assert "$timescale 1 us" in text
    for words in map(str.split, text.splitlines()):
        if words[:1] == ["$var"]:
            names[words[3]], wires[words[4]] = words[4], set()
        elif words and words[0].startswith("#"):
            now = int(words[0][1:])
            for change in words[1:]:
                if change[0] == "1":
                    rises[change[1:]] = now
                elif change[1:] in rises:
                    wires[names[change[1:]]].update(range(rises.pop(change[1:]), now))
    for code, rise in rises.items():
        wires[names[code]].update(range(rise, now))
    return wires


def held(accesses: list[Access]) -> set[int]:
    return {us for access in accesses for us in range(access.start // 10**6, access.end // 10**6)}


def edges(wire: set[int], end: int) -> set[int]:
    return {us for us in range(1, end) if (us in wire) != (us - 1 in wire)}


def check_vcd(scene: Scene) -> None:
    accesses, wires = scene.trace(1), read_wires(scene)
    end = scene["timing.hc"] * scene["timing.vc"] * DOT_US
    slot = CYCLE_US // scene.slots
    for bank in range(scene["bus.banks"]):
        mine = [access for access in accesses if access.bank == bank]
        assert wires[f"BANK{bank}"] == held(mine), bank
        for owner in "draw", "refresh":
            assert wires.get(f"BANK{bank}_{owner.upper()}", set()) == held(
                [access for access in mine if access.owner == owner]), (bank, owner)
    assert edges(wires["CYCLE"], end) == set(range(CYCLE_US, end, CYCLE_US))

    # Each access has one slot, within the time for which it holds its bank.
    taken = set(wires["STRETCH"])
    for owner in {access.owner for access in accesses} - {"refresh"}:
        mine, wire = [access for access in accesses if access.owner == owner], wires[owner.upper()]
        assert wire <= held(mine) and len(wire) == len(mine) * slot, owner
        assert not wire & taken, owner
        taken |= wire
    assert edges(wires["SLOT"], end) == {us for us in taken if us % slot == 0}
    assert bool(wires["STRETCH"]) == (scene["bus.banks"] > 1)

    # A word waits from its read at the latest until the end of the cycle that shows it.
    for name in ["BUFFER"] if not scene.superimposed else ["BASE_BUFFER", "WINDOW1_BUFFER"]:
        reads = [access for access in accesses if access.owner in SCREENS
                 and name in ("BUFFER", f"{access.owner.upper()}_BUFFER")]
        bits = [wires[f"{name}[{bit}]"] for bit in range(16) if f"{name}[{bit}]" in wires]
        levels = [sum(1 << n for n, bit in enumerate(bits) if us in bit) for us in range(end)]
        assert max(levels) > 0 and levels[0] == levels[-1] == 0, name
        for us, level in enumerate(levels):
            recent = range(us - (scene["bus.banks"] + 3) * CYCLE_US, us + 1)
            assert level <= sum(read.start // 10**6 in recent for read in reads), (name, us)


def labels(scene: Scene, *options: str) -> list[str]:
    scene.run("trace", *options, "diagram.svg")
    return [text.text or "" for text in tree.parse("diagram.svg").findall(".//{*}text")]


def check_svg(scene: Scene) -> None:
    found = labels(scene)
    rows = {"slots", "stretch", "bank 0", "bank 1", "bank 2", "buffer"}
    assert rows | {"HSYNC", "refresh"} <= set(found) and "bank 3" not in found
    first = scene.first_cycle(0, 0)
    for access in scene.trace(1):
        if first <= access.cycle < first + 6 and access.address >= 0:
            assert f"{access.op} {access.address}" in found, access
    alone = set(labels(scene, "--no-signals", "--raster=3", "--dot=24"))
    assert rows | {"read 27"} <= alone and not {"HSYNC", "read 0"} & alone, alone
    scene.script = ""
    assert not rows & set(labels(scene, "--no-bus"))


def main() -> None:
    tap = Tap()
    refreshed = small_scene(access="interleaved", banks=3, refresh="on")
    window = small_scene(slots=4, banks=2)
    window.set("window1", source=1, x=16, y=1, width=24, height=2)
    tap.check("VCD: three banks with refresh", check_vcd, refreshed)
    tap.check("VCD: one bank, and three slots in four for drawing", check_vcd,
              small_scene(access="interleaved", slots=4))
    tap.check("VCD: a superimposed window", check_vcd, window)
    tap.check("SVG: the rows, and the accesses in them", check_svg, refreshed)
    tap.done()


if __name__ == "__main__":
    main()
