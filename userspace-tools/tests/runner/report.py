# SPDX-License-Identifier: GPL-2.0-only
"""A line for each test, the output of those that fail, and the sum."""

import os
import threading
from pathlib import Path

from tap import Verdict

SHOWN_LINES = 80


class Report:
    def __init__(self, logs: Path) -> None:
        self.logs = logs
        self.passed = 0
        self.failures: list[str] = []
        self.lock = threading.Lock()

    def add(self, name: str, verdict: Verdict, output: list[str], seconds: float = 0) -> None:
        with self.lock:
            self._add(name, verdict, output, seconds)

    def _add(self, name: str, verdict: Verdict, output: list[str], seconds: float) -> None:
        log = self.logs / f"{name}.log"
        log.parent.mkdir(parents=True, exist_ok=True)
        log.write_text("".join(f"{line}\n" for line in output))
        self.passed += verdict.passed
        self.failures += [f"{name}: {failure}" for failure in verdict.failures]

        word = "FAIL" if verdict.failures else "ok"
        print(f"{word:4} {name} ({verdict.passed} passed, {seconds:.1f} s)")
        if verdict.failures:
            telling = [line for line in output if line and not line.startswith("ok ")]
            for line in telling[:SHOWN_LINES]:
                print(f"     | {line}")
            if len(telling) > SHOWN_LINES:
                print(f"     | ... the rest is in {log}")

    def finish(self) -> int:
        """Print the sum, or leave it in $VCRTC_TALLY for `make test`; return the exit status."""
        if not self.passed and not self.failures:
            self.failures.append("no test was chosen")
        for failure in self.failures:
            print(f"failed: {failure}")
        if tally := os.environ.get("VCRTC_TALLY"):
            with open(tally, "a") as file:
                print(self.passed, len(self.failures), file=file)
        else:
            print(f"{self.passed} passed, {len(self.failures)} failed")
        return 1 if self.failures else 0
