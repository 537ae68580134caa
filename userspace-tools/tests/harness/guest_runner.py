#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""The runner's verdicts on what a guest prints and logs, played back without QEMU."""

import contextlib
import io
import sys
from pathlib import Path
from typing import Iterator, Optional

sys.dont_write_bytecode = True
TOOLS = Path(__file__).resolve().parents[2]
sys.path += [str(TOOLS / "guest"), str(TOOLS / "tests/runner")]

from guest import Session  # noqa: E402
from host import Test  # noqa: E402
from qemu import MARK, Guest, GuestError, Message, Output  # noqa: E402
from report import Report  # noqa: E402

Line = Output | Message
READY = Message(6, MARK + "ready")
EXPECT = Message(6, MARK + "expect bad mode")
ERROR = Message(3, "vcrtc: bad mode")


class Recording(Guest):
    def __init__(self, lines: list[Line]) -> None:
        self.lines = lines
        self.patience = 1

    def send(self, line: str) -> None:
        pass

    def run(self, job: str, seconds: Optional[float]) -> Iterator[Line]:
        for line in self.lines:
            yield line
            if line.text.startswith("Kernel panic"):
                raise GuestError("the guest died")


def passing(name: str, *log: Message) -> list[Line]:
    """A test whose own checks pass. Its log may well arrive after its output has ended."""
    tap = [] if name == "kunit" else [Output("1..1"), Output("ok 1")]
    return [Message(6, f"{MARK}begin {name}"), Output(f"{MARK}begin {name}"), *tap,
            Output(MARK + "end 0"), *log]


def two(*log: Message) -> list[Line]:
    return [READY, *passing("a", *log), *passing("b")]


def kunit(*cases: str) -> list[Line]:
    lines = ["KTAP version 1", "1..1", "    # Subtest: plan", "    1..2", "    ok 1 first", *cases]
    return [READY, *passing("kunit", *(Message(6, line) for line in lines))]


# What happens, the lines, and the tests that must fail
CASES: list[tuple[str, list[Line], str]] = [
    ("a quiet log", two(Message(6, "vcrtc: ready")), ""),
    ("an error", two(ERROR), "a"),
    ("a warning", two(Message(4, "vcrtc: odd")), "a"),
    ("an expected error", two(EXPECT, ERROR), ""),
    ("an error that another test expected",
     [READY, *passing("a", EXPECT), *passing("b", ERROR)], "b"),
    ("an expected WARN", two(EXPECT, Message(4, "WARNING: CPU: 0 bad mode")), "a"),
    ("KASAN at a low level", two(Message(6, "BUG: KASAN: use-after-free")), "a"),
    ("UBSAN at a low level", two(Message(6, "UBSAN: shift-out-of-bounds")), "a"),
    ("the firmware's warning at boot", [Message(4, "ACPI: no _OSC"), *two()], ""),
    ("a WARN at boot", [Message(4, "WARNING: CPU: 0"), *two()], "boot"),
    ("a panic", two(Message(0, "Kernel panic - not syncing")), "a b"),
    ("a test that never starts", [READY, *passing("a")], "b"),
    ("passing KUnit cases", kunit("    ok 2 second", "ok 1 plan"), ""),
    ("a failed KUnit case", kunit("    not ok 2 second"), "kunit"),
    ("a skipped KUnit case", kunit("    ok 2 second # SKIP"), "kunit"),
    ("a skipped KUnit row", kunit("        ok 1 row # SKIP", "    ok 2 second"), "kunit"),
    ("a missing KUnit case", kunit(), "kunit"),
    ("no KUnit suite", [READY, *passing("kunit")], "kunit"),
]

print(f"1..{len(CASES)}")
for number, (what, lines, expected) in enumerate(CASES, 1):
    names = ["kunit"] if "KUnit" in what else ["a", "b"]
    report = Report(Path("results"))
    with contextlib.redirect_stdout(io.StringIO()):
        tests = (Test(name, Path(name), 1) for name in names)
        Session(Recording(lines), tests, {"plain": Path("vcrtc.ko")}, report).run()
    failed = " ".join(sorted({failure.split(":")[0] for failure in report.failures}))
    print("ok" if failed == expected else "not ok", number, f"- {what} fails [{failed}]")
