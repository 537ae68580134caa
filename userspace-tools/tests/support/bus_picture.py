# SPDX-License-Identifier: GPL-2.0-only
"""Rebuilds a picture by picture.rst, from the data of the display's reads and nothing else."""
from bisect import bisect_right
from collections import defaultdict
from typing import NamedTuple

from bus_rules import SCREENS
from bus_scene import BITS_PER_DOT, FONT, FONT_HEIGHT, PALETTE, Access, Scene

Reads = dict[tuple[int, str], list[Access]]


class Pixel(NamedTuple):
    """The bytes that a dot needs, and its position in the source."""
    address: int
    size: int
    x: int
    y: int


class Source:
    def __init__(self, scene: Scene, number: int) -> None:
        self.format = scene.word(f"source{number}.format")
        self.bits = BITS_PER_DOT[self.format]
        (self.start, self.pitch, self.zoom, self.pan_x, self.pan_y, self.wrap_x, self.wrap_y,
         self.fg, self.bg) = (scene[f"source{number}.{key}"] for key in
                              "start pitch zoom pan_x pan_y wrap_x wrap_y fg bg".split())

    def locate(self, x: int, y: int) -> Pixel:
        x, y = x // self.zoom + self.pan_x, y // self.zoom + self.pan_y
        x, y = x % self.wrap_x if self.wrap_x else x, y % self.wrap_y if self.wrap_y else y
        if self.format.startswith("text"):
            return Pixel(self.start + y // FONT_HEIGHT * self.pitch + x // 8 * self.bits,
                         self.bits, x, y)
        return Pixel(self.start + y * self.pitch + x * self.bits // 8, -(-self.bits // 8), x, y)

    def colour(self, pixel: Pixel, data: bytes) -> int:
        if self.format.startswith("text"):
            lit = FONT[data[0] * FONT_HEIGHT + pixel.y % FONT_HEIGHT] << pixel.x % 8 & 0x80
            if self.format == "text16":
                return PALETTE[data[1] & 15 if lit else data[1] >> 4]
            return self.fg if lit else self.bg
        if self.bits <= 8:
            index = (data[0] << pixel.x * self.bits % 8 & 0xff) >> 8 - self.bits
            return PALETTE[index] if self.bits > 1 else self.fg if index else self.bg
        value = int.from_bytes(data, "little")
        if self.format == "rgb565":
            red, green, blue = value >> 11, value >> 5 & 63, value & 31
            return red * 33 >> 2 << 16 | green * 65 >> 4 << 8 | blue * 33 >> 2
        return value & 0xffffff


def reads_by_raster(scene: Scene, accesses: list[Access]) -> Reads:
    """Group the reads by their raster's first cycle. Those in blanking are the next raster's."""
    cycles = scene.raster_cycles
    blanking = cycles + -scene["timing.hbw"] // scene["bus.dots"]
    reads: Reads = defaultdict(list)
    for access in accesses:
        if access.owner in SCREENS:
            first = (access.cycle + blanking) // cycles * cycles
            reads[first, access.owner].append(access)
    return reads


def fetched_dots(scene: Scene, y: int) -> dict[str, dict[int, tuple[Source, Pixel]]]:
    """Return what each screen fetches for each dot of a raster, from the bottom screen up."""
    width = scene["timing.hbw"]
    columns, blocks = scene.numbers("lattice.columns"), scene.numbers("lattice.blocks")
    first = bisect_right(scene.numbers("lattice.rows"), y) * (len(columns) + 1)
    sources = [Source(scene, number) for number in blocks[first:first + len(columns) + 1]]
    base = [sources[bisect_right(columns, x)] for x in range(width)]
    screens = {"base": {x: (source, source.locate(x, y)) for x, source in enumerate(base)}}
    for name in SCREENS[1:]:
        left, top = scene[f"{name}.x"], scene[f"{name}.y"]
        if not top <= y < top + scene[f"{name}.height"]:
            continue
        source = Source(scene, scene[f"{name}.source"])
        covered = range(max(left, 0), min(left + scene[f"{name}.width"], width))
        if not scene.superimposed:
            screens = {under: {x: dot for x, dot in dots.items() if x not in covered}
                       for under, dots in screens.items()}
        screens[name] = {x: (source, source.locate(x - left, y - top)) for x in covered}
    return screens


class Buffer:
    """A fetch buffer's words on one raster, under a bus.width. Each is used once, and in order."""

    def __init__(self) -> None:
        self.word: Access | None = None
        self.last: tuple[int, int] | None = None
        self.data = b""

    def byte(self, waiting: list[Access], address: int, cycles: range) -> int:
        if not self.word or not 0 <= address - self.word.address < len(self.word.data):
            assert waiting, f"byte {address} was not fetched"
            self.word = waiting.pop()
            assert 0 <= address - self.word.address < len(self.word.data), (address, self.word)
            assert self.word.cycle in cycles, (cycles, self.word)
        return self.word.data[address - self.word.address]

    def take(self, waiting: list[Access], pixel: Pixel, cycles: range) -> bytes:
        """Return a pixel's bytes. Its screen's next read is the last of those waiting."""
        if pixel[:2] != self.last:
            self.last = pixel[:2]
            self.data = bytes(self.byte(waiting, pixel.address + n, cycles)
                              for n in range(pixel.size))
        return self.data


def versions(reads: list[Access], pixel: Pixel, cycles: range) -> set[bytes]:
    """Under auto, nearby slots may read the same bytes. Return what each of them found."""
    low, high = (bisect_right(reads, cycle - 1, key=lambda read: read.cycle)
                 for cycle in (cycles.start, cycles.stop))
    found = {read.data[pixel.address - read.address:][:pixel.size] for read in reads[low:high]
             if 0 <= pixel.address - read.address <= len(read.data) - pixel.size}
    assert found, f"{pixel} was not fetched in cycles {cycles}"
    return found


def mix(how: str, key: int, over: int, under: int) -> int:
    if how == "key":
        return under if over == key else over
    return over | under if how == "or" else over ^ under if how == "xor" else over


def check_raster(scene: Scene, reads: Reads, frame: int, y: int, picture: bytes) -> None:
    width, dots = scene["timing.hbw"], scene["bus.dots"]
    first, fixed = scene.first_cycle(frame, y), scene["bus.width"]
    early = scene["bus.banks"] + 1 + scene.straddles
    if not fixed and scene["bus.banks"] > 1:
        early = scene.raster_cycles
    # A read that shares a memory cycle may start in the part that lies in the next display cycle.
    late = not fixed and scene.straddles
    screens = fetched_dots(scene, y)
    mixes = {name: (scene.word(f"{name}.mix"), scene[f"{name}.key"]) for name in screens}
    waiting = {name: reads[first, name][::-1] for name in SCREENS}
    buffers = {name: Buffer() for name in screens}
    usable = {name: reads[first, name] for name in screens}
    if not scene.superimposed:
        # The screens share one buffer, so a word that one of them read can serve the next.
        buffers = dict.fromkeys(screens, Buffer())
        usable = dict.fromkeys(screens, sorted(sum(waiting.values(), [])))
    for x in range(width):
        cycles = range(first + x // dots - early, first + x // dots + late + 1)
        colours = {0}
        for name in (name for name in screens if x in screens[name]):
            source, pixel = screens[name][x]
            found = ({buffers[name].take(waiting[name], pixel, cycles)} if fixed else
                     versions(usable[name], pixel, cycles))
            colours = {mix(*mixes[name], source.colour(pixel, data), under)
                       for data in found for under in colours}
        shown = int.from_bytes(picture[(y * width + x) * 3:(y * width + x + 1) * 3], "big")
        assert shown in colours, f"frame {frame}, x={x}, y={y}: {shown} is not in {colours}"
    assert not fixed or not any(waiting.values()), f"no dot needs {waiting}"
