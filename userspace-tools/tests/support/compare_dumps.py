#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""compare_dumps.py ORIGINAL COPY NOTES: compare two cards, as `drm_info -j` describes them.

COPY is the card that `vcrtc create` made from ORIGINAL, and NOTES is what that command printed on
standard error. Each difference is printed and fails the comparison, unless the notes own up to it.
"""
import json
import re
import sys
from typing import Any

Json = Any
WRITEBACK = 18
CAPS = ["CURSOR_WIDTH", "CURSOR_HEIGHT", "ASYNC_PAGE_FLIP", "ADDFB2_MODIFIERS",
        "DUMB_PREFER_SHADOW"]
POSITIONS = ["clock", "hdisplay", "hsync_start", "hsync_end", "htotal", "vdisplay", "vsync_start",
             "vsync_end", "vtotal"]
POSITIVE_SYNCS, INTERLACE, PREFERRED = 1 | 4, 16, 8

# DRM gives these to the objects of any atomic driver, or they only hold the present state.
CORE = re.compile(r"type|ACTIVE|MODE_ID|FB_ID|(CRTC|SRC)_\w+|\w+_FENCE_\w+|VRR_ENABLED|DPMS|TILE"
                  r"|EDID|IN_FORMATS|link-status|non-desktop")


def load(path: str) -> Json:
    with open(path, encoding="utf-8") as file:
        (card,) = json.load(file).values()
    return card


def property_facts(name: str, prop: Json) -> Json:
    if name == "zpos":
        spec = prop["spec"]
        return (prop["raw_value"],) * 2 if prop["immutable"] else (spec["min"], spec["max"])
    if name == "panel orientation" or name.endswith("_LUT_SIZE"):
        return prop["raw_value"]
    if name in ("rotation", "pixel blend mode", "COLOR_ENCODING", "COLOR_RANGE"):
        return sorted(item["name"] for item in prop["spec"])
    return True


def timing(mode: Json) -> tuple[int, ...]:
    return (*(mode[key] for key in POSITIONS), mode["flags"] & (POSITIVE_SYNCS | INTERLACE))


class Comparison:
    def __init__(self, notes: str) -> None:
        self.notes = notes.splitlines()
        self.facts = 0
        self.differences: list[str] = []

    def noted(self, topic: str, item: str) -> bool:
        return any(topic in line and re.search(rf"[:,] {re.escape(item)}(,| |$)", line)
                   for line in self.notes)

    def same(self, what: str, wanted: Json, got: Json, excused: bool = False) -> None:
        self.facts += 1
        if wanted != got and not excused:
            self.differences.append(f"{what}: {wanted} became {got}")

    def pairs(self, kind: str, old: list[Json], new: list[Json]) -> list[tuple[str, Json, Json]]:
        """Pair objects in their order. The ones that are None in a list belong to writeback."""
        kept = [(f"{kind}{i}", item) for i, item in enumerate(old)
                if item and not self.noted("left out,", f"{kind}{i}")]
        new = [item for item in new if item]
        self.same(f"the number of {kind}s", len(kept), len(new),
                  len(new) > len(kept) and any(f"{kind} for crtc" in n for n in self.notes))
        return [(name, item, copy) for (name, item), copy in zip(kept, new)]

    def properties(self, what: str, old: Json, new: Json) -> None:
        wanted, got = ({name: property_facts(name, prop) for name, prop in x["properties"].items()
                        if not CORE.fullmatch(name)} for x in (old, new))
        for name in wanted | got:
            self.same(f"{what} {name}", wanted.get(name), got.get(name),
                      self.noted("changed" if name in got else "properties", name))

    def plane(self, what: str, old: Json, new: Json, crtcs: int) -> None:
        self.same(f"{what} type", *(x["properties"]["type"]["raw_value"] for x in (old, new)))
        self.same(f"{what} CRTCs", old["possible_crtcs"] & crtcs, new["possible_crtcs"],
                  self.noted("narrowed", what) and old["possible_crtcs"] & new["possible_crtcs"])
        formats = [code for code in old["formats"] if not self.noted(
            "formats", (code & 0x7fffffff).to_bytes(4, "little").decode().strip())]
        self.same(f"{what} formats", formats, new["formats"])
        self.properties(what, old, new)

    def monitor(self, what: str, old: Json, new: Json) -> None:
        modes = [mode for mode in old["modes"] if timing(mode) in map(timing, new["modes"])
                 or not self.noted("modes", "{hdisplay}x{vdisplay}@{vrefresh}".format(**mode))]
        self.same(f"{what} modes", set(map(timing, modes)), set(map(timing, new["modes"])),
                  self.noted("guessed", f"the modes of {what}"))
        wanted, got = ([timing(mode) for mode in x if mode["type"] & PREFERRED][:1]
                       for x in (modes, new["modes"]))
        self.same(f"{what} preferred mode", wanted or got, got)
        self.same(f"{what} size", (old["phy_width"], old["phy_height"]),
                  (new["phy_width"], new["phy_height"]))
        self.same(f"{what} has an EDID",
                  *(bool(x["properties"].get("EDID", {}).get("raw_value")) for x in (old, new)))

    def outputs(self, old: Json, new: Json, crtcs: int) -> None:
        encoders, connectors, writebacks = [], [], []
        for card in old, new:
            ids = {i for c in card["connectors"] if c["type"] == WRITEBACK for i in c["encoders"]}
            encoders.append([None if e["id"] in ids else e for e in card["encoders"]])
            connectors.append([None if c["type"] == WRITEBACK else c for c in card["connectors"]])
            writebacks.append(sorted(e["possible_crtcs"] & crtcs for e in card["encoders"]
                                     if e["id"] in ids))
        self.same("writeback", writebacks[0], writebacks[1],
                  any(c is None and self.noted("narrowed", f"connector{i}")
                      for i, c in enumerate(connectors[0])))
        new_id = {}
        for what, a, b in self.pairs("encoder", encoders[0], encoders[1]):
            new_id[a["id"]] = b["id"]
            self.same(what, (a["type"], a["possible_crtcs"] & crtcs),
                      (b["type"], b["possible_crtcs"]))
        for what, a, b in self.pairs("connector", connectors[0], connectors[1]):
            self.same(what, (a["type"], a["status"]), (b["type"], b["status"]))
            self.same(f"{what} encoders", {new_id[i] for i in a["encoders"] if i in new_id},
                      set(b["encoders"]))
            self.monitor(what, a, b)
            self.properties(what, a, b)

    def card(self, old: Json, new: Json) -> None:
        crtcs = (1 << len(new["crtcs"])) - 1
        for cap in CAPS:
            self.same(cap, old["driver"]["caps"][cap] or 0, new["driver"]["caps"][cap] or 0)
        for key, size in old["fb_size"].items():
            self.same(key, size, new["fb_size"][key],
                      self.noted("changed", key.replace("_", "_fb_")))
        for what, a, b in self.pairs("crtc", old["crtcs"], new["crtcs"]):
            self.properties(what, a, b)
        for what, a, b in self.pairs("plane", old["planes"], new["planes"]):
            self.plane(what, a, b, crtcs)
        self.outputs(old, new, crtcs)


def main() -> int:
    with open(sys.argv[3], encoding="utf-8") as notes:
        comparison = Comparison(notes.read())
    comparison.card(load(sys.argv[1]), load(sys.argv[2]))
    for difference in comparison.differences:
        print(difference)
    print(f"{len(comparison.differences)} differences in {comparison.facts} facts")
    return bool(comparison.differences)


if __name__ == "__main__":
    sys.exit(main())
