# SPDX-License-Identifier: GPL-2.0-only
"""The rules of bus.rst and exact.rst that every CSV must keep, whatever its scene shows."""
from collections import Counter

from bus_scene import BITS_PER_DOT, MEMORY_MB, Access, Scene

SCREENS = ["base"] + [f"window{n}" for n in range(1, 7)]
# Each source of a scene has its bytes from this far before its start, which allows negative pans.
MARGIN = 1024


def check_columns(scene: Scene, accesses: list[Access]) -> None:
    banks, width = scene["bus.banks"], scene["bus.width"]
    for access in accesses:
        if access.op == "mask":
            assert (access.owner, access.address, access.bank) == ("draw", -1, -1), access
            assert len(access.data) == 1, access
            continue
        assert 0 <= access.bank < banks, access
        if access.op == "refresh":
            assert (access.owner, access.address, access.data) == ("refresh", -1, b""), access
            continue
        assert access.owner == "draw" or access.owner in SCREENS and access.op == "read", access
        assert access.op in ("read", "write") and access.address >= 0 and access.data, access
        if width:
            assert len(access.data) * 8 == width and access.address * 8 % width == 0, access


def check_times(accesses: list[Access]) -> None:
    """The rows are in order of their starts, and no two overlap in a bank."""
    now = 0
    holders: dict[int, Access] = {}
    for access in accesses:
        assert now <= access.start < access.end, access
        now = access.start
        if access.bank in holders:
            assert holders[access.bank].end <= now, (holders[access.bank], access)
        holders[access.bank] = access


def check_banks(scene: Scene, accesses: list[Access]) -> None:
    """A word's bank is its address in words, modulo the banks."""
    dots, fetches, banks = scene["bus.dots"], scene["bus.fetches"], scene["bus.banks"]
    sizes = []
    for n in range(14, 0, -1):
        if name := scene.word(f"source{n}.format"):
            bits = dots // fetches * BITS_PER_DOT[name]
            # The manual does not say where words lie that are no whole number of bytes or cells.
            whole = dots % fetches == 0 and bits % (16 if name == "text16" else 8) == 0
            sizes.append((scene[f"source{n}.start"] - MARGIN, scene["bus.width"] or bits * whole))
    for access in accesses:
        if access.address >= 0:
            bits = next(bits for start, bits in sizes if access.address >= start)
            assert not bits or access.bank == access.address * 8 // bits % banks, (bits, access)


def check_lengths(scene: Scene, accesses: list[Access], memory_cycle: int, plain: bool) -> None:
    """An access lasts for a memory cycle, unless its cycle is short or it shares a slot."""
    dots, slots, cycles = scene["bus.dots"], scene.slots, scene.raster_cycles
    slot = dots * 10**9 / scene["timing.clock"] / slots
    assert abs(memory_cycle - slot * min(scene["bus.banks"], slots)) <= 1, memory_cycle
    last = (scene["timing.hc"] - (cycles - 1) * dots) / dots
    undivided = plain or scene["bus.width"]
    for access in accesses:
        least = most = slot if access.op == "mask" else memory_cycle
        if access.cycle % cycles == cycles - 1:
            least = most = most * last
        elif access.cycle % cycles == cycles - 2 and scene.straddles:
            least *= last
        assert access.end - access.start <= most + 2, (most, access)
        if undivided or access.owner == "draw":
            assert access.end - access.start >= least - 2, (least, access)


def check_slots(scene: Scene, accesses: list[Access]) -> None:
    """With a width each word takes a slot, and the access mode says how many the display has."""
    slots = scene.slots
    if scene.straddles:
        starts = Counter(access.start for access in accesses if access.op in ("read", "write"))
        assert max(starts.values()) <= scene["bus.banks"]
        return
    display = Counter(access.cycle for access in accesses if access.owner in SCREENS)
    drawing = Counter(access.cycle for access in accesses if access.owner == "draw")
    for cycle, count in drawing.items():
        assert count + (display[cycle] if scene["bus.width"] else 0) <= slots, cycle
    if scene["bus.width"]:
        assert max(display.values()) <= slots - (scene.word("bus.access") == "interleaved")


def check_refresh(scene: Scene, accesses: list[Access], frames: int) -> None:
    """Each cycle refreshes one bank, and any run of as many cycles as banks has them all."""
    refreshes = [access for access in accesses if access.op == "refresh"]
    if scene.word("bus.refresh") != "on":
        assert not refreshes
        return
    banks = scene["bus.banks"]
    # The cycle that the first frame starts in may have begun before it.
    assert abs(len(refreshes) - frames * scene["timing.vc"] * scene.raster_cycles) <= 1
    assert len({access.bank for access in refreshes[:banks]}) == banks
    for one, other in zip(refreshes, refreshes[1:]):
        assert abs(other.cycle - one.cycle - 1) <= scene.straddles, (one, other)
    for one, other in zip(refreshes, refreshes[banks:]):
        assert other.bank == one.bank, (one, other)


def check_data(scene: Scene, accesses: list[Access]) -> None:
    """A read gives what the first contents and the earlier writes left."""
    memory = bytearray(scene.memory.ljust(MEMORY_MB << 20, b"\0"))
    for access in accesses:
        end = access.address + len(access.data)
        if access.op == "write":
            memory[access.address:end] = access.data
        elif access.op == "read":
            assert memory[access.address:end] == access.data, (memory[access.address:end], access)


def check_drawing(scene: Scene, accesses: list[Access]) -> None:
    """Drawing starts at the first displayed dot, and a write waits for a read or a mask."""
    drawing = [access for access in accesses if access.owner == "draw"]
    assert not drawing or drawing[0].cycle >= scene.first_cycle(0, 0), drawing[0]
    for one, other in zip(drawing, drawing[1:]):
        assert one.op == "write" or other.op != "write" or one.end <= other.start, (one, other)


def check_rules(scene: Scene, accesses: list[Access], frames: int) -> None:
    check_columns(scene, accesses)
    check_times(accesses)
    check_banks(scene, accesses)
    check_slots(scene, accesses)
    check_refresh(scene, accesses, frames)
    check_data(scene, accesses)
    check_drawing(scene, accesses)
