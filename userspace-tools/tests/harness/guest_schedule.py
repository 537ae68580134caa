#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""What a test's comments ask for, and the order in which guests take the tests."""

import sys
from pathlib import Path

sys.dont_write_bytecode = True
TOOLS = Path(__file__).resolve().parents[2]
sys.path += [str(TOOLS / "guest"), str(TOOLS / "tests/runner")]

from guest import tests_for  # noqa: E402
from host import Test  # noqa: E402
from qemu import Guest  # noqa: E402
from report import Report  # noqa: E402
from schedule import Schedule  # noqa: E402


def written(name: str, text: str = "") -> Test:
    Path(name).write_text(text)
    return Test.of(Path(name))


TESTS = [written("a.c"), written("a_suspend.c"), written("b.sh", "# module: heads=2 mode=8x8\n"),
         written("b_suspend.c"), written("c.sh", "# time-limit: 600\n"),
         written("d.c", "/*\n * It is about the module: all of it.\n * module: unloaded\n */\n")]


def taken(schedule: Schedule, cpus: int, kmemleak: bool = False) -> str:
    guest = Guest(Path("guest"), Path("kernel"), Path("vcrtc.ko"), kmemleak)
    return " ".join(test.name for test in tests_for(guest, schedule, cpus, Report(Path("logs"))))


shared = Schedule(TESTS)
CASES = [
    ("a comment gives the module's parameters", "||heads=2 mode=8x8|||unloaded",
     "|".join(test.parameters for test in TESTS)),
    ("a guest takes its own kind, the slow first, and ends with a suspend",
     "c.sh b.sh a.c d.c a_suspend.c", taken(shared, 1)),
    ("the next guest gets what is left", "b_suspend.c", taken(shared, 2)),
    ("the scan for leaks comes before the suspend", "a.c d.c c.sh b.sh kmemleak a_suspend.c",
     taken(Schedule(TESTS), 2, kmemleak=True)),
]

print(f"1..{len(CASES)}")
for number, (what, expected, got) in enumerate(CASES, 1):
    print("ok" if got == expected else "not ok", number, f"- {what} [{got}]")
