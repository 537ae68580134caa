#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""vcrtc wait and vcrtc expect, on a mock of the device."""

import os
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from PIL import Image

sys.dont_write_bytecode = True
sys.path.append(f"{os.environ['TOP']}/userspace-tools/tests/support")

from checks import check, check_equal, check_match, done_testing, eventually  # noqa: E402
from mock_screen import VCRTC, captures, noise, painted, show  # noqa: E402

SCREEN = painted(noise(40, 30), "#102030", 8, 4, 20, 20)


def start(arguments: str, timeout: float) -> "subprocess.Popen[str]":
    return subprocess.Popen([VCRTC, *arguments.split(), "--timeout", str(timeout)],
                            stderr=subprocess.PIPE, text=True)


def outcome(process: "subprocess.Popen[str]") -> str:
    message = process.communicate()[1]
    return f"{process.returncode} {message}".strip()


def succeeds(name: str, arguments: str) -> None:
    check_equal(name, "0", outcome(start(arguments, 100)))


def fails(name: str, arguments: str, message: str, timeout: float = 0) -> None:
    check_match(name, f"^1 vcrtc: .*{message}", outcome(start(arguments, timeout)))


def waits_for(name: str, arguments: str, *steps: Callable[[], object],
              at_once: bool = True) -> None:
    """The command goes on capturing before each step, and succeeds after the last."""
    process = start(arguments, 100)
    waited = True
    for step in steps:
        enough = captures() + 4
        eventually(lambda: captures() >= enough or process.poll() is not None)
        waited &= process.poll() is None
        step()
    # One capture may be under way, and `wait still --frames 2` needs three more.
    limit = captures() + 4
    check_equal(name, (True, "0", True),
                (waited, outcome(process), not at_once or captures() <= limit))
    show(SCREEN)


def test_expect() -> None:
    SCREEN.save("screen.png")
    succeeds("expect: the same picture", "expect screen.png")
    Path("pq").touch()
    fails("an HDR output is tone-mapped", "expect screen.png", "pixels differ")
    succeeds("except with --raw", "expect screen.png --raw")
    os.remove("pq")
    show(noise(20, 20))
    waits_for("it waits through other modes and pictures", "expect screen.png",
              lambda: show(painted(SCREEN, "red", 39, 29)), lambda: show(SCREEN))

    show(painted(painted(SCREEN, "#102033", 10, 6, 5, 2), "#0b2030", 20, 9))
    fails("it says how many pixels differ, where, and by how much",
          "expect screen.png --diff diff.png",
          "11 of 1200 pixels differ, within 10,6,11,4, by up to 5: 20,9 is #0b2030, not #102030$")
    diff = Image.open("diff.png")
    check_equal("the diff has the expected, the actual and the difference",
                [(136, 30), (16, 32, 48), (11, 32, 48), (255, 5, 0), (10, 10, 10)],
                [diff.size, *(diff.getpixel((x, 9)) for x in (20, 68, 116, 117))])
    succeeds("the tolerance includes its limit", "expect screen.png --tolerance 5 --diff no.png")
    check("and a match leaves no diff", not os.path.exists("no.png"))
    fails("one less fails", "expect screen.png --tolerance 4", " 1 of 1200 ")
    fails("a diff that cannot be written hides nothing", "expect screen.png --diff no/diff.png",
          "pixels differ.*no diff: no/diff.png")

    masked = SCREEN.convert("RGBA")
    masked.paste((9, 9, 9, 0), (10, 6, 21, 10))
    masked.save("masked.png")
    succeeds("transparent pixels match anything", "expect masked.png")
    masked.putpixel((8, 4), (255, 255, 255, 128))
    masked.save("masked.png")
    fails("half-transparent ones do not", "expect masked.png", "1 of 1200 .* by up to 112: 8,4 ")

    SCREEN.crop((2, 10, 32, 30)).save("part.png")
    succeeds("a region of a whole reference", "expect screen.png --region 2,10,30,20")
    succeeds("a reference of the region's size", "expect part.png --region 2,10,30,20")
    fails("places are the screen's", "expect screen.png --region 16,8,9,9", "within 20,9,1,1,")
    fails("a reference that fits neither way", "expect part.png --region 20,0,20,20", "neither")
    fails("a region that sticks out", "expect part.png --region 11,10,30,20 --diff diff.png",
          "not inside the picture, which is 40x30")
    fails("another size", "expect part.png --diff diff.png", "is 40x30, not 30x20")
    fails("a missing reference", "expect none.png", "none.png: No such file")
    show(painted(SCREEN, "red", 5, 25))
    waits_for("a region's rows are followed", "expect part.png --region 2,10,30,20",
              lambda: show(SCREEN))


def test_master() -> None:
    before = captures()
    fails("master: there is none", "wait master --region 0,0,1,1", "no DRM master", 0.05)
    Path("master").touch()
    succeeds("there is one", "wait master")
    check_equal("neither composes anything", before, captures())
    show(painted(SCREEN, "black", 4, 4, 8, 8))
    fails("its region is black", "wait master --region 4,4,8,8", "region is black")
    waits_for("until it draws there", "wait master --region 4,4,8,8", lambda: show(SCREEN))


def test_change() -> None:
    Path("coarse").touch()
    fails("change: rows that are only written again are none", "wait change", "not changed", 0.05)
    os.remove("coarse")
    waits_for("only the region counts", "wait change --region 30,20,10,10",
              lambda: show(painted(SCREEN, "red", 29, 25)),
              lambda: show(painted(SCREEN, "red", 39, 29)))
    waits_for("a new mode is a change", "wait change", lambda: show(SCREEN.crop((0, 0, 40, 29))))
    Path("silent").touch()
    waits_for("so is a write that is not reported", "wait change", lambda: show(noise(40, 30)),
              at_once=False)
    os.remove("silent")
    fails("--from: no change", "wait change --from screen.png", "not changed")
    show(painted(SCREEN, "red", 0, 0))
    succeeds("--from sees a change that is over", "wait change --from screen.png")


def test_still() -> None:
    before = captures()
    succeeds("still: a picture that is", "wait still --frames 7")
    check_equal("it is compared that many times", 8, captures() - before)
    fails("a region outside is never still", "wait still --frames 1 --region 40,0,1,1",
          "not inside", 0.05)
    Path("moving").touch()
    fails("one pixel moves", "wait still --frames 2", "at most 0 of 2 frames", 0.05)
    succeeds("outside the region", "wait still --frames 2 --region 1,0,39,30")
    Path("silent").touch()
    fails("and is not reported", "wait still --frames 2", "of 2 frames", 0.1)
    os.remove("silent")
    waits_for("until it stops", "wait still --frames 2", lambda: os.remove("moving"))
    os.remove("frame")
    fails("the device is removed", "wait still", "has been removed", 100)


show(SCREEN)
test_expect()
test_master()
test_change()
test_still()
done_testing()
