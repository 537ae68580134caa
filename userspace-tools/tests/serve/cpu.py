#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""What serving a 1080p picture with a blinking cursor costs. This needs an idle host.

time-limit: 600
"""

import os
import sys
import threading
import time
from pathlib import Path
from statistics import median

sys.dont_write_bytecode = True
sys.path.append(f"{os.environ['TOP']}/userspace-tools/tests/support")

from checks import check, check_equal, done_testing  # noqa: E402
from served_guest import ServedGuest  # noqa: E402
from vnc_client import Client  # noqa: E402

ROUNDS, SECONDS = 5, 4
ALLOWED_PERCENT = 5
CELL_BYTES = 8 * 16 * 4


def busy_percent() -> float:
    """Of one CPU, for all of QEMU, so that the driver's work and the network's count too."""
    parent = guest.process.pid
    qemu = int(Path(f"/proc/{parent}/task/{parent}/children").read_text())

    def used() -> float:
        user, system = Path(f"/proc/{qemu}/stat").read_text().split()[13:15]
        return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")

    start, before = time.monotonic(), used()
    time.sleep(SECONDS)
    return 100 * (used() - before) / (time.monotonic() - start)


def capturing() -> float:
    guest.run("build/tests/serve/capture_loop & sleep 1")
    percent = busy_percent()
    guest.run("kill $!")
    return percent


def serving() -> float:
    client = Client(guest.port).log_in(guest.password)
    client.update()
    over = threading.Event()

    def watch() -> None:
        while not over.is_set():
            client.received = 0
            client.update()
            update_sizes.append(client.received)

    watcher = threading.Thread(target=watch)
    watcher.start()
    percent = busy_percent()
    over.set()
    watcher.join()
    client.socket.close()
    return percent


def compositions() -> str:
    return guest.run("vcrtc info --json | grep -o '\"compositions\": *[0-9]*'").split()[1]


def compare(cursor: str) -> None:
    """The two take turns, so that what else the host does affects both alike."""
    rounds = [(capturing(), serving()) for _ in range(ROUNDS)]
    print("#", ", ".join(f"{alone:.1f} and {served:.1f}" for alone, served in rounds))
    alone, served = median(pair[0] for pair in rounds), median(pair[1] for pair in rounds)
    check(f"{cursor}: serve takes {served:.1f}% of a CPU, and capturing alone {alone:.1f}%",
          served - alone < ALLOWED_PERCENT)


guest = ServedGuest()
guest.boot("mode=1920x1080@60", "")
update_sizes: list[int] = []
print(f"# with no viewer: {busy_percent():.1f}")
# The driver composes all of the console's rows each time, but only the cursor's of a text source.
compare("the console's cursor")
guest.run("vcrtc set source1.format=text source1.pitch=240 source1.cursor=0 source1.blink=on "
          "lattice.blocks=1")
compare("the chip's cursor")
check("a blink sends no more than the cursor's cell", 0 < max(update_sizes) <= CELL_BYTES,
      update_sizes)

before = compositions()
time.sleep(2)
check_equal("nothing is composed once the viewer has left", before, compositions())
done_testing()
