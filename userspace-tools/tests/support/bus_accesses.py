#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Reads the CSV of random scenes and of the patents' examples, and rebuilds their pictures.

BUS_SCENES=N asks for more random scenes.
"""
import os
import re
from collections import Counter
from random import Random

from bus_picture import check_raster, reads_by_raster
from bus_rules import MARGIN, SCREENS, check_lengths, check_rules
from bus_scene import BITS_PER_DOT, EXAMPLES, Refused, Scene, Tap

SOURCE_BYTES = 16384
seen: Counter[str] = Counter()


def random_source(dice: Random, scene: Scene, number: int) -> None:
    name = dice.choice(list(BITS_PER_DOT) + ["c1"] * 2)
    section = f"source{number}"
    scene.set(section, format=name, pitch=8 * BITS_PER_DOT[name] + dice.choice([0, 0, 4, 12]),
              start=(number - 1) * SOURCE_BYTES + MARGIN + dice.choice([0, 0, 4, 20]),
              fg=f"#{dice.getrandbits(24):06x}", bg=f"#{dice.getrandbits(24):06x}")
    for key, low, high in (("pan_x", -9, 20), ("pan_y", -2, 5), ("zoom", 2, 3),
                           ("wrap_x", 9, 40), ("wrap_y", 2, 5)):
        if dice.random() < 0.3:
            scene.set(section, **{key: dice.randint(low, high)})


def random_script(dice: Random, name: str) -> str:
    lines = ["clip 0 0 64 16"]
    for _ in range(dice.randint(4, 12)):
        x, y = dice.randrange(40), dice.randrange(6)
        colour = dice.randrange(2 if name == "c1" else 4)
        choices = [f"text {x} {y} Beam", f"op {dice.choice(['xor', 'or', 'replace'])}"]
        if not name.startswith("text"):
            choices += [f"fill {x - 20} {y - 2} 50 9 {colour}", f"line {x} 0 {y} 15 {colour}",
                        f"copy {x} {y} 24 6 {y} 1", f"paint {x} {y} {colour}"]
        if name == "c1":
            choices += [f"mask {dice.randbytes(1).hex()}",
                        f"store {x // 8 * 512 + y} {dice.randbytes(6).hex()}"]
        lines.append(dice.choice(choices))
    return "\n".join(lines + ["text 3 1 Last"])


def random_scene(dice: Random) -> Scene:
    scene = Scene()
    width, height = dice.randint(24, 56), dice.randint(3, 7)
    access = dice.choice(["single", "interleaved", "superimposed"])
    dots, banks = dice.choice([4, 8, 8, 12, 16, 16]), dice.choice([1, 2, 3, 3, 4, 5, 8, 16])
    fetches = dice.choice([1, 1, 2])
    hc = width + dice.randint(2 * dots, 5 * dots)
    scene.set("timing", clock=dice.randint(50, 140), hsw=2, hbs=dice.randint(0, 5), hbw=width,
              hc=hc - hc % dots * dice.randrange(2), vsw=1, vbs=dice.randint(0, 2), vbw=height,
              vc=height + 4)
    scene.set("bus", access=access, dots=dots, banks=banks, fetches=fetches,
              slots=fetches + (access != "single") * dice.randint(1, 4),
              refresh="on" if banks >= 3 and dice.random() < 0.6 else "off")
    if dice.random() < 0.5:
        scene.set("bus", width=dice.choice([16, 24, 32, 64, 128]))
    for number in 1, 2, 3:
        random_source(dice, scene, number)
    columns = sorted(dice.sample(range(1, width), dice.choice([0, 0, 1, 2])))
    rows = dice.sample(range(1, height), dice.randrange(2))
    blocks = [1] + dice.choices([1, 2, 3], k=(len(columns) + 1) * (len(rows) + 1) - 1)
    for key, values in ("columns", columns), ("rows", rows), ("blocks", blocks):
        if values:
            scene.set("lattice", **{key: " ".join(map(str, values))})
    for name in dice.sample(SCREENS[1:], dice.choice([0, 1, 1, 2])):
        scene.set(name, source=dice.randint(1, 3), x=dice.randint(-4, width - 4),
                  y=dice.randint(-1, height - 1), width=dice.randint(5, 30),
                  height=dice.randint(2, 5))
        if access == "superimposed":
            scene.set(name, mix=dice.choice(["replace", "or", "xor", "key"]))
    scene.memory = dice.randbytes(3 * SOURCE_BYTES)
    return scene


def accepted_memory_cycle(scene: Scene) -> int:
    """Follow the advice of each refusal until the scene is accepted."""
    for _ in range(6):
        try:
            return int(scene.stats()["memory_cycle_ps"])
        except Refused as refusal:
            advice = re.search(r"set (bus\.\w+)=(\w+)", str(refusal))
            if advice:
                assert scene.word(advice[1]) != advice[2], refusal
                scene.registers[advice[1]] = advice[2]
            else:
                assert "more bus.slots, a wider bus.width" in str(refusal), refusal
                scene.set("bus", slots=min(2 * scene.slots, 64), width=2 * scene["bus.width"])
    raise AssertionError("the advice does not end")


def check_random(scene: Scene, dice: Random, racing: bool) -> None:
    memory_cycle = accepted_memory_cycle(scene)
    frames = dice.randint(2, 3)
    if racing:
        scene.script = random_script(dice, scene.word("source1.format"))
        scene.set("bus", exact="on", paced="on")
    accesses = scene.trace(frames)
    check_rules(scene, accesses, frames)
    reads = reads_by_raster(scene, accesses)
    pictures = {0: scene.render(1), frames - 1: scene.render(frames, "--exact")}
    for frame, picture in pictures.items():
        for y in range(scene["timing.vbw"]):
            check_raster(scene, reads, frame, y, picture)
    assert racing or pictures[0] == pictures[frames - 1], "the engines differ"
    check_lengths(scene, accesses, memory_cycle, plain=False)
    seen.update({f"{access.owner.rstrip('123456')} {access.op}" for access in accesses})
    seen["a picture that drawing changes"] += pictures[0] != pictures[frames - 1]


def check_variety() -> None:
    for kind in ("window read", "draw read", "draw write", "draw mask", "refresh refresh",
                 "a picture that drawing changes"):
        assert seen[kind], f"no scene had {kind}"


def check_example(name: str, rasters: range) -> None:
    scene = Scene(name)
    if scene.word("timing.mode"):
        # The reader needs the porches, which a mode's name does not give.
        width, height = map(int, scene.word("timing.mode").split("@")[0].split("x"))
        scene.set("timing", clock=25175, hc=800, hsw=96, hbs=48, hbw=width, vc=525, vsw=2, vbs=5,
                  vbw=height)
    memory_cycle = scene.stats()["memory_cycle_ps"]
    scene.set("bus", exact="on", paced="on")
    scene.memory = Random(name).randbytes(4 * 640 * 480)
    scene.script = (EXAMPLES / f"{name}.draw").read_text()
    accesses = scene.trace(1)
    assert any(access.op == "write" for access in accesses)
    check_rules(scene, accesses, 1)
    check_lengths(scene, accesses, memory_cycle, plain=True)
    reads, picture = reads_by_raster(scene, accesses), scene.render(1)
    for y in rasters:
        check_raster(scene, reads, 0, y, picture)


def main() -> None:
    tap = Tap()
    for seed in range(int(os.environ.get("BUS_SCENES", 36))):
        dice, racing = Random(seed), seed % 3 > 0
        tap.check(f"scene {seed}" + ", with drawing" * racing, check_random, random_scene(dice),
                  dice, racing)
    tap.check("the scenes had each kind of access", check_variety)
    for name, height in (("controller", 480), ("time-slots", 480), ("memory-banks", 192),
                         ("glyph-writes", 512), ("split-screen", 480)):
        tap.check(f"the example {name}", check_example, name, range(0, height, 23))
    tap.done()


if __name__ == "__main__":
    main()
