# SPDX-License-Identifier: GPL-2.0-only
"""Running tests in guests, and holding each to account for the kernel's log."""

import shlex
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterator, Optional

from host import Test, execute
from kernel_log import Watch
from qemu import HARNESS, MARK, TOP, Guest, GuestError, Message, Output
from report import Report
from schedule import Schedule
from tap import Verdict, flatten_kunit, judge

# Beyond a test's own limit, for loading and unloading the module
GRACE_SECONDS = 60

# For guest/monitor_created.sh. No other test has connectors of these types.
VIDEO_OPTIONS = ["video=DVI-A-1:720x540@50", "video=Composite-1:d", "video=SVIDEO-1:e"]

KUNIT = Test("kunit", HARNESS / "bin/vcrtc-reload", 600, parameters="unloaded", build="kunit")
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

    def __init__(self, guest: Guest, tests: Iterator[Test], modules: dict[str, Path],
                 report: Report) -> None:
        self.guest = guest
        self.source = tests
        self.modules = modules
        self.report = report
        self.tests: dict[str, Test] = {}
        self.records: dict[str, Record] = {}
        self.boot = self.printing = self.logging = Record()
        self.watch = Watch()

    def run(self) -> None:
        job = shlex.join(["exec", str(HARNESS / "run-tests.sh")])
        try:
            for line in self.guest.run(job, GRACE_SECONDS):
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

    def _request_next(self) -> None:
        words: list[object] = []
        if test := next(self.source, None):
            self.tests[test.name] = test
            self.records[test.name] = Record()
            words = [test.name, test.seconds * self.guest.patience, test.cpus,
                     self.modules[test.build], test.parameters, test.program]
        self.guest.send(shlex.join(map(str, words)))
        self.guest.allow(GRACE_SECONDS)

    def _printed(self, text: str) -> None:
        if text.startswith(MARK + "begin "):
            name = text.removeprefix(MARK + "begin ")
            self.printing = self.records[name]
            self.printing.start = time.monotonic()
            self.guest.allow(self.tests[name].seconds + GRACE_SECONDS)
        elif text.startswith(MARK + "end "):
            self.printing.status = int(text.split()[-1])
            self.printing.seconds = time.monotonic() - self.printing.start
            self._request_next()
        else:
            self.printing.output.append(text)

    def _logged(self, message: Message) -> None:
        if message.text == MARK + "ready":
            self._request_next()
        elif message.text.startswith(MARK + "begin "):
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


def tests_for(guest: Guest, schedule: Schedule, cpus: int, report: Report) -> Iterator[Test]:
    """Each is taken when the guest is ready for it. A suspend costs it the host's files."""
    while (test := schedule.take(cpus)) and not test.suspends:
        run_companion(test, "before", guest, report)
        yield test
    if guest.kmemleak:
        yield KMEMLEAK
    if test:
        yield test


def run_in_guest(guest: Guest, schedule: Schedule, cpus: int, modules: dict[str, Path],
                 report: Report) -> None:
    session = Session(guest, tests_for(guest, schedule, cpus, report), modules, report)
    session.run()
    for test in session.tests.values():
        run_companion(test, "after", guest, report)
