# SPDX-License-Identifier: GPL-2.0-only
"""Running tests in guests, and holding each to account for the kernel's log."""

import shlex
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Optional

from host import Test, execute
from kernel_log import Watch
from qemu import HARNESS, MARK, TOP, Guest, GuestError, Message, Output
from report import Report
from tap import Verdict, flatten_kunit, judge

# Beyond a test's own limit, for loading and unloading the module
GRACE_SECONDS = 60

KUNIT = Test("kunit", HARNESS / "bin/vcrtc-reload", 600)
KMEMLEAK = Test("kmemleak", Path(__file__).resolve().parent / "kmemleak.sh", 300)


@dataclass
class Record:
    """What is known of one test so far"""

    output: list[str] = field(default_factory=list)
    log: list[str] = field(default_factory=list)
    complaints: list[str] = field(default_factory=list)
    status: Optional[int] = None
    start: float = 0
    seconds: float = 0


class Session:
    """The job's output and the kernel's log come on two lines, each with its own marks."""

    def __init__(self, guest: Guest, tests: list[Test], report: Report) -> None:
        self.guest = guest
        self.report = report
        self.tests = {test.name: test for test in tests}
        self.records = {test.name: Record() for test in tests}
        self.boot = self.printing = self.logging = Record()
        self.watch = Watch()

    def run(self) -> None:
        unloaded = " ".join(name for name, test in self.tests.items() if test.loads_module)
        job = ["env", f"UNLOADED={unloaded}", str(HARNESS / "run-tests.sh")]
        for test in self.tests.values():
            job += [test.name, str(test.seconds * self.guest.patience), str(test.program)]
        try:
            for line in self.guest.run("exec " + shlex.join(job), GRACE_SECONDS):
                if isinstance(line, Output):
                    self._printed(line.text)
                else:
                    self._logged(line)
                self._report_finished()
        except GuestError as error:
            self.logging.complaints.append(str(error))
            self.logging.log += error.stacks
        if self.boot.complaints:
            self.report.add("boot", Verdict(0, self.boot.complaints[:1]),
                            self.boot.output + self.boot.log[-40:])
        for name in list(self.records):
            self._report(name)

    def _printed(self, text: str) -> None:
        if text.startswith(MARK + "begin "):
            name = text.removeprefix(MARK + "begin ")
            self.printing = self.records[name]
            self.printing.start = time.monotonic()
            self.guest.allow(self.tests[name].seconds + GRACE_SECONDS)
        elif text.startswith(MARK + "end "):
            self.printing.status = int(text.split()[-1])
            self.printing.seconds = time.monotonic() - self.printing.start
            self.guest.allow(GRACE_SECONDS)
        else:
            self.printing.output.append(text)

    def _logged(self, message: Message) -> None:
        if message.text.startswith(MARK + "begin "):
            self.logging = self.records[message.text.removeprefix(MARK + "begin ")]
        if self.watch.complains(message):
            self.logging.complaints.append(message.text)
        if not message.text.startswith(MARK):
            self.logging.log.append(message.text)

    def _report_finished(self) -> None:
        for name, record in list(self.records.items()):
            if record.status is None or record is self.logging or self.logging is self.boot:
                break
            self._report(name)

    def _report(self, name: str) -> None:
        record = self.records.pop(name)
        output = record.output
        if name == KUNIT.name:
            output = output + flatten_kunit(record.log)
        verdict = judge(output, record.status)
        if record.complaints:
            telling = next((line for line in record.complaints if line.strip("=-[] ") not in
                            ("", "cut here")), record.complaints[0])
            verdict.failures.append(f"kernel: {telling}")
        if verdict.failures and name != KUNIT.name:
            output = output + [f"kernel: {line}" for line in record.log]
        self.report.add(name, verdict, output, record.seconds)


def run_companion(test: Test, when: str, guest: Guest, report: Report) -> None:
    """Run guest/host/NAME.before.sh or NAME.after.sh, if the test has one."""
    path = Path(test.name)
    shared = guest.share / path.name
    shared.mkdir(exist_ok=True)
    source = TOP / "userspace-tools/tests/guest/host" / f"{path.stem}.{when}.sh"
    if not source.exists():
        return
    companion = Test.of(source)
    outcome = execute(companion, SHARED=str(shared), VCRTC=str(TOP / "build/vcrtc"))
    if when == "after":
        verdict = judge(outcome.output, outcome.status)
    else:
        verdict = Verdict(0, [f"exit status {outcome.status}"] if outcome.status else [])
    report.add(companion.name, verdict, outcome.output, outcome.seconds)


def run_in_guest(guest: Guest, tests: list[Test], report: Report) -> None:
    # The guest loses the host's files when it suspends.
    tests = sorted(tests + [KMEMLEAK] * guest.kmemleak, key=lambda test: "suspend" in test.name)
    for test in tests:
        run_companion(test, "before", guest, report)
    Session(guest, tests, report).run()
    for test in tests:
        run_companion(test, "after", guest, report)
