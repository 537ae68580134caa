# SPDX-License-Identifier: GPL-2.0-only
"""The guest tests that have yet to start, and which of them a guest takes next."""

import threading
from typing import Optional

from host import Test


class Schedule:
    """Several guests share it, each from a thread of its own."""

    def __init__(self, tests: list[Test]) -> None:
        self.waiting = list(tests)
        self.lock = threading.Lock()

    def take(self, cpus: int) -> Optional[Test]:
        """For a guest that prefers tests with so many CPUs.

        Slow tests start early and suspends late, so that the guests end at about the same time.
        """
        with self.lock:
            test = min(self.waiting, default=None, key=lambda test: (
                test.suspends, test.cpus != cpus, -test.seconds, test.name))
            if test:
                self.waiting.remove(test)
            return test
