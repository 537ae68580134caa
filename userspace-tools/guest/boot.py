# SPDX-License-Identifier: GPL-2.0-only
"""Run one command in a guest, and print its output and the kernel's complaints."""

import argparse
import shlex
import sys
from pathlib import Path

from kernel_log import Watch
from qemu import Guest, GuestError, Output, script


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kmemleak", action="store_true", help="have the kernel track leaks")
    parser.add_argument("--desktop", action="store_true",
                        help="open a window, and give the command this terminal")
    parser.add_argument("--forward", type=int, action="append", default=[], metavar="PORT",
                        help="forward this port of the loopback; see bin/start-network")
    parser.add_argument("--seconds", type=float, help="the command's time limit")
    parser.add_argument("folder", type=Path, help="emptied, then gets kernel.log and share/")
    parser.add_argument("kernel", type=Path, help="a folder that kernel.sh printed")
    parser.add_argument("command", nargs=argparse.REMAINDER)
    args = parser.parse_args()

    guest = Guest(args.folder.resolve(), args.kernel, script("module.sh", args.kernel),
                  kmemleak=args.kmemleak, desktop=args.desktop, ports=args.forward)
    watch = Watch()
    complained = False
    print("vcrtc: booting QEMU", file=sys.stderr)
    try:
        for line in guest.run(shlex.join(args.command), args.seconds):
            if isinstance(line, Output):
                print(line.text, flush=True)
            elif watch.complains(line):
                complained = True
                print(f"kernel: {line.text}", file=sys.stderr)
    except GuestError as error:
        print(f"vcrtc: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return guest.status or int(complained)


if __name__ == "__main__":
    sys.exit(main())
