# SPDX-License-Identifier: GPL-2.0-only
"""A scene as the tests of the bus see it, the command's outputs for it, and TAP for them."""
import json
import os
import random
import subprocess
import sys
import traceback
from pathlib import Path
from typing import Any, Callable, NamedTuple

HEADER = "start_ps,end_ps,owner,op,address,bank,data"
EXAMPLES = Path(os.environ["TOP"], "userspace-tools/examples/patents")
MEMORY_MB = 2
FONT_HEIGHT = 4
FONT = random.Random(1).randbytes(256 * FONT_HEIGHT)
PALETTE = [random.Random(index).getrandbits(24) for index in range(256)]
BITS_PER_DOT = {"c1": 1, "c2": 2, "c4": 4, "c8": 8, "rgb565": 16, "rgb888": 24, "xrgb8888": 32,
                "text": 1, "text16": 2}
RESET_VALUES = {"zoom": 1, "fg": 0xffffff, "fetches": 1, "dots": 16, "banks": 1}


class Access(NamedTuple):
    """A row of the CSV. An empty address or bank is -1. Cycles count from the first raster's."""
    start: int
    end: int
    owner: str
    op: str
    address: int
    bank: int
    data: bytes
    cycle: int


class Refused(Exception):
    """The command ended with the status of a refusal."""


def vcrtc(command: str, *arguments: str) -> bytes:
    result = subprocess.run([os.environ["VCRTC"], command, f"--memory-mb={MEMORY_MB}", *arguments],
                            capture_output=True)
    if result.returncode == 1 and result.stderr.startswith(b"vcrtc: "):
        raise Refused(result.stderr.decode())
    assert result.returncode == 0 and not result.stderr, result
    return result.stdout


class Scene:
    """Registers by their whole names, the first bytes of the memory, and a script for source1."""

    def __init__(self, example: str = "") -> None:
        self.registers: dict[str, str] = {}
        self.memory = b""
        self.script = ""
        section = ""
        for line in (EXAMPLES / f"{example}.ini").read_text().splitlines() if example else []:
            if line.startswith("["):
                section = line.strip("[]")
            elif line and not line.startswith(";"):
                key, value = line.split(" = ")
                self.registers[f"{section}.{key}"] = value

    def set(self, section: str, **values: object) -> None:
        self.registers.update({f"{section}.{key}": str(value) for key, value in values.items()})

    def word(self, name: str, default: str = "") -> str:
        return self.registers.get(name, default)

    def numbers(self, name: str) -> list[int]:
        return [int(word) for word in self.word(name).split()]

    def __getitem__(self, name: str) -> int:
        if name not in self.registers:
            return RESET_VALUES.get(name.split(".")[1], 0)
        return int(self.registers[name].replace("#", "0x"), 0)

    @property
    def slots(self) -> int:
        return self["bus.slots"] or {"single": 1, "interleaved": 2}.get(self.word("bus.access"), 16)

    @property
    def straddles(self) -> bool:
        """Whether a memory cycle can start in one display cycle, and end in the next."""
        return self.slots % min(self["bus.banks"], self.slots) > 0

    @property
    def superimposed(self) -> bool:
        return self.word("bus.access", "superimposed") == "superimposed"

    @property
    def raster_cycles(self) -> int:
        return -(-self["timing.hc"] // self["bus.dots"])

    def first_cycle(self, frame: int, y: int) -> int:
        """Return the cycle that holds the first displayed dot of a raster of the picture."""
        raster = frame * self["timing.vc"] + self["timing.vsw"] + self["timing.vbs"] + y
        return raster * self.raster_cycles

    def run(self, command: str, *arguments: str) -> bytes:
        """Run a command on the scene, with a known font and a known palette."""
        Path("memory.bin").write_bytes(self.memory)
        Path("font.psf").write_bytes(bytes([0x36, 0x04, 0, FONT_HEIGHT]) + FONT)
        Path("scene.draw").write_text(self.script)
        lines = [f"{name} = {value}" for name, value in self.registers.items()]
        lines += [f"source{n}.font = font.psf" for n in range(1, 15)
                  if self.word(f"source{n}.format").startswith("text")]
        lines += ["source15.data = memory.bin"] if self.memory else []
        lines += [f"palette.{index} = #{colour:06x}" for index, colour in enumerate(PALETTE)]
        Path("scene.ini").write_text("\n".join(lines) + "\n")
        drawing = ["--draw=scene.draw", "--source=1"] if self.script else []
        return vcrtc(command, *drawing, "scene.ini", *arguments)

    def stats(self) -> Any:
        return json.loads(self.run("stats", "--json"))

    def render(self, frames: int, *options: str) -> bytes:
        """Return the last frame's red, green and blue bytes."""
        self.run("render", f"--frames={frames}", *options, "picture.ppm")
        return Path("picture.ppm").read_bytes().split(b"\n", 3)[3]

    def trace(self, frames: int, *options: str) -> list[Access]:
        self.run("trace", f"--frames={frames}", *options, "accesses.csv")
        header, *lines = Path("accesses.csv").read_text().splitlines()
        assert header == HEADER, header
        clock, hc, dots = self["timing.clock"], self["timing.hc"], self["bus.dots"]
        left, cycles = self["timing.hsw"] + self["timing.hbs"], self.raster_cycles
        accesses = []
        for line in lines:
            start, end, owner, op, address, bank, data = line.split(",")
            raster, dot = divmod((int(start) + 1) * clock // 10**9 - left, hc)
            accesses.append(Access(int(start), int(end), owner, op, int(address or -1),
                                   int(bank or -1), bytes.fromhex(data),
                                   raster * cycles + dot // dots))
        return accesses

    def __str__(self) -> str:
        return "\n".join([f"{name} = {value}" for name, value in self.registers.items()]
                         + [self.script])


class Tap:
    """Checks that report as those of tap.sh do. A check fails by raising an exception."""

    def __init__(self) -> None:
        self.count = 0
        self.failed = False

    def check(self, name: str, function: Callable[..., object], *arguments: object) -> None:
        self.count += 1
        try:
            function(*arguments)
            print(f"ok {self.count} - {name}")
        except (AssertionError, Refused):
            self.failed = True
            print(f"not ok {self.count} - {name}")
            notes = [traceback.format_exc(limit=-1)]
            notes += [str(argument) for argument in arguments if isinstance(argument, Scene)]
            for line in "".join(notes).splitlines():
                print("#", line[:300])

    def done(self) -> None:
        print(f"1..{self.count}")
        sys.exit(self.failed)
