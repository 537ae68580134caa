# SPDX-License-Identifier: GPL-2.0-only
"""What a test is, and how it runs on the host."""

import contextlib
import os
import re
import signal
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from qemu import TOP
from report import Report
from tap import TIMED_OUT, judge

TESTS = TOP / "userspace-tools/tests"
DEFAULT_SECONDS = 300

# Not 1 or 2, which a test of the command's refusals would take for the right answer
SANITIZER_STATUS = 99


@dataclass
class Test:
    name: str
    program: Path
    seconds: int
    cpus: int = 2
    parameters: str = ""
    build: str = "plain"
    kernel: str = "checking"

    @property
    def suspends(self) -> bool:
        return "suspend" in self.name

    @classmethod
    def of(cls, source: Path) -> "Test":
        source = source.resolve()
        name = source.relative_to(TESTS) if source.is_relative_to(TESTS) else Path(source.name)
        text = source.read_text()
        asked = dict(re.findall(r"(time-limit|cpus): (\d+)", text))
        parameters = re.search(r"^(?:#| \*) module: (.*)", text, re.MULTILINE)
        in_c = source.suffix == ".c"
        program = TOP / "build/tests" / name.with_suffix("") if in_c else source
        # A script mostly starts processes, which an emulated CPU does much faster alone, and
        # several times faster without a checking kernel.
        cpus = int(asked.get("cpus", 2 if in_c else 1))
        stock = cpus == 1 or re.search(r"^(?:#| \*) kernel: stock$", text, re.MULTILINE)
        return cls(str(name), program, int(asked.get("time-limit", DEFAULT_SECONDS)), cpus,
                   parameters[1] if parameters else "", kernel="stock" if stock else "checking")


@dataclass
class Outcome:
    output: list[str]
    status: int
    seconds: float


def execute(test: Test, **settings: str) -> Outcome:
    """Run a test in an empty folder, and end whatever it leaves running."""
    start = time.monotonic()
    with tempfile.TemporaryDirectory(prefix="vcrtc-") as scratch, \
            tempfile.TemporaryFile("w+", errors="replace") as output:
        environment = os.environ | {
            "TOP": str(TOP), "SCRATCH": scratch, "VCRTC": str(TOP / "build/sanitized/vcrtc"),
            "CMOCKA_MESSAGE_OUTPUT": "TAP", "ASAN_OPTIONS": f"exitcode={SANITIZER_STATUS}",
            "UBSAN_OPTIONS": f"exitcode={SANITIZER_STATUS}:print_stacktrace=1",
        } | settings
        for name in "VCRTC_TALLY", "MAKEFLAGS", "MAKELEVEL", "DESTDIR", "LIBDIR", "UDEVDIR":
            environment.pop(name, None)
        try:
            child = subprocess.Popen([test.program], cwd=scratch, env=environment,
                                     stdin=subprocess.DEVNULL, stdout=output, stderr=output,
                                     start_new_session=True)
        except OSError as error:
            return Outcome([str(error)], 126, 0)
        try:
            status = child.wait(test.seconds)
        except subprocess.TimeoutExpired:
            status = TIMED_OUT
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(child.pid, signal.SIGKILL)
            child.wait()
        output.seek(0)
        return Outcome(output.read().splitlines(), status, time.monotonic() - start)


def run_on_host(tests: list[Test], report: Report) -> None:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for test, outcome in zip(tests, pool.map(execute, tests)):
            report.add(test.name, judge(outcome.output, outcome.status), outcome.output,
                       outcome.seconds)
