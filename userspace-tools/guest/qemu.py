# SPDX-License-Identifier: GPL-2.0-only
"""One QEMU guest, booted on the host's files to run one shell job."""

import contextlib
import json
import os
import re
import select
import shlex
import shutil
import socket
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator, Optional, Sequence

HARNESS = Path(__file__).resolve().parent
TOP = HARNESS.parent.parent
BOOT_SECONDS = 600
# Tracking every object slows a guest down, so each time limit is this many times as long.
KMEMLEAK_PATIENCE = 4
# For a hung guest to say what it is doing
AUTOPSY_SECONDS = 10

# With console_msg_format=syslog: <facility * 8 + level>[time] text
KERNEL_LINE = re.compile(r"<(\d+)>\[ *[\d.]+\] ?(.*)")
MARK = "vcrtc-guest: "

COMMAND_LINE = [
    "console=ttyS0", "console_msg_format=syslog", "loglevel=7", "printk.devkmsg=on",
    "no_console_suspend", "oops=panic", "panic=-1", "kasan_multi_shot", "sysrq_always_enabled",
    # An emulated CPU stalls whenever the host is busy, which is no fault of its clocks.
    "tsc=reliable", "no_timer_check",
    # start.sh lowers this once the guest is up.
    "watchdog_thresh=60",
    # vcrtc loads first and is fb0. QEMU's card would otherwise take the console from it.
    "fbcon=map:0", "consoleblank=0",
    # The emulator translates a library anew for each address that it is mapped at.
    "norandmaps",
    # Else there are 512 devices more for the boot to make, and for Xorg to have udev read.
    "pty.legacy_count=0",
    # Room for two pictures in /dev/fbN, which cannot be asked for later.
    "drm_kms_helper.drm_fbdev_overalloc=200",
]

KVM = ["-accel", "kvm", "-cpu", "host"]
# Emulated, five-level paging is slow, and so are the byte-wise copies that ERMS and FSRM invite.
EMULATION = ["-accel", "tcg,thread=multi", "-cpu", "max,la57=off,erms=off,fsrm=off"]


@dataclass
class Output:
    """A line that the job printed."""

    text: str


@dataclass
class Message:
    """A line of the kernel's log."""

    level: int
    text: str


class GuestError(Exception):
    """The guest could not start, hung, or died before its job was over."""

    def __init__(self, reason: str, stacks: Sequence[str] = ()) -> None:
        super().__init__(reason)
        self.stacks = stacks


def script(name: str, *arguments: object) -> Path:
    """Run one of the harness's scripts, which prints the path of what it made."""
    done = subprocess.run([str(HARNESS / name), *map(str, arguments)],
                          stdout=subprocess.PIPE, text=True)
    if done.returncode:
        raise SystemExit(1)
    return Path(done.stdout.rstrip("\n"))


def accelerator(node: Path = Path("/dev/kvm"), cpuinfo: Path = Path("/proc/cpuinfo")) -> list[str]:
    """Without VT-x or AMD-V, a KVM is a paravirtual one, in which an ordinary kernel hangs."""
    if os.environ.get("KVM") == "0" or not os.access(node, os.R_OK | os.W_OK):
        return EMULATION
    return KVM if re.search(r"^flags.*\b(vmx|svm)\b", cpuinfo.read_text(), re.M) else EMULATION


def option(path: Path) -> str:
    """A path as the value in one of QEMU's comma-separated options."""
    return str(path).replace(",", ",,")


class Guest:
    """Its folder holds kernel.log, and share/, which the guest sees as /run/share."""

    def __init__(self, folder: Path, kernel: Path, module: Path,
                 kmemleak: bool = False, desktop: bool = False, ports: Sequence[int] = (),
                 options: Sequence[str] = ()) -> None:
        self.folder = folder
        self.share = folder / "share"
        self.log = folder / "kernel.log"
        self.kernel = kernel
        self.module = module
        self.kmemleak = kmemleak
        self.patience = KMEMLEAK_PATIENCE if kmemleak else 1
        self.desktop = desktop
        self.ports = ports
        self.command_line = [*COMMAND_LINE, *options]
        self.ready = False
        self.deadline: Optional[float] = None
        self.status: Optional[int] = None
        shutil.rmtree(folder, ignore_errors=True)
        self.share.mkdir(parents=True)

    def allow(self, seconds: Optional[float]) -> None:
        """Count the guest as hung after this long from now, or never."""
        self.deadline = None if seconds is None else time.monotonic() + seconds * self.patience

    def send(self, line: str) -> None:
        """Give the running job a line to read from /dev/ttyS1."""
        with contextlib.suppress(ConnectionError):  # run() reports a guest that has died
            self._input.sendall(f"{line}\n".encode())

    def run(self, job: str, seconds: Optional[float]) -> Iterator[Output | Message]:
        """Boot, give the job that long, and yield lines until it is over; see self.status."""
        self._write_job(job)
        pairs = [socket.socketpair() for _ in range(3)]
        console, output, monitor = (ours for ours, _ in pairs)
        fds = [theirs.fileno() for _, theirs in pairs]
        qemu = subprocess.Popen(self._arguments(*fds), pass_fds=fds,
                                stdin=None if self.desktop else subprocess.DEVNULL)
        for _, theirs in pairs:
            theirs.close()
        self._input = output
        self._monitor = monitor.makefile("rw")
        self.allow(BOOT_SECONDS)
        try:
            with self.log.open("w", buffering=1) as log:
                for source, line in self._lines([console, output]):
                    if source is output:
                        yield Output(line)
                        continue
                    print(line, file=log)
                    match = KERNEL_LINE.match(line)
                    message = Message(int(match[1]) % 8, match[2]) if match else Message(6, line)
                    if message.text.startswith(MARK):
                        self._obey(message.text[len(MARK):], seconds)
                    yield message
        except TimeoutError:
            stacks = self._stacks(console) if self.ready else []
            with self.log.open("a") as log:
                log.writelines(f"{line}\n" for line in stacks)
            raise GuestError(f"the guest ran out of time: see {self.log}", stacks) from None
        finally:
            qemu.terminate()
            qemu.wait()
        if self.status is None and not (self.desktop and qemu.returncode == 0):
            raise GuestError(f"the guest died: see {self.log}")

    def _obey(self, request: str, seconds: Optional[float]) -> None:
        verb, _, argument = request.partition(" ")
        if verb == "ready":
            self.ready = True
            self.allow(seconds)
            self._ask("qmp_capabilities")
        elif verb == "screendump":
            picture = self.share / Path(argument).name
            partial = self.folder / "screendump"
            self._ask("screendump", filename=str(partial),
                      format="png" if picture.suffix == ".png" else "ppm")
            partial.rename(picture)
        elif verb == "exit":
            self.status = int(argument)
            with contextlib.suppress(ConnectionResetError):
                self._ask("quit")

    def _stacks(self, console: socket.socket) -> list[str]:
        """Of the blocked tasks and of each CPU, by SysRq: they tell a hang from a slow host."""
        lines = []
        for key in "wl":
            self._ask("send-key", keys=[{"type": "qcode", "data": name}
                                        for name in ("alt", "sysrq", key)])
        self.allow(AUTOPSY_SECONDS)
        with contextlib.suppress(TimeoutError):
            for _, line in self._lines([console]):
                lines.append(line)
        return lines

    def _ask(self, command: str, **arguments: object) -> None:
        """Send a command to QEMU's monitor, and wait until it is done."""
        print(json.dumps({"execute": command, "arguments": arguments}),
              file=self._monitor, flush=True)
        for line in self._monitor:
            reply = json.loads(line)
            if "error" in reply:
                raise GuestError(f"QEMU refused {command}: {reply['error']['desc']}")
            if "return" in reply:
                return

    def _lines(self, sources: list[socket.socket]) -> Iterator[tuple[socket.socket, str]]:
        unfinished = {source: b"" for source in sources}
        while unfinished:
            if self.deadline is not None and time.monotonic() > self.deadline:
                raise TimeoutError
            for source in select.select(list(unfinished), [], [], 1)[0]:
                try:
                    data = source.recv(65536)
                except ConnectionResetError:  # QEMU has ended without reading all of its input
                    data = b""
                *lines, rest = (unfinished.pop(source) + data).split(b"\n")
                if data:
                    unfinished[source] = rest
                elif rest:
                    lines.append(rest)
                for line in lines:
                    yield source, line.decode(errors="replace").rstrip("\r")

    def _write_job(self, job: str) -> None:
        settings = {"TOP": TOP, "VCRTC_KERNEL": self.kernel, "VCRTC_MODULE": self.module}
        lines = [f"export {name}={shlex.quote(str(path))}" for name, path in settings.items()]
        lines += ['. "$TOP/userspace-tools/guest/start.sh"', job, "tell-host exit $?", "sleep 60"]
        (self.share / "job").write_text("\n".join(lines) + "\n")

    def _network(self) -> list[str]:
        """These ports of the host's loopback lead to the guest's, and nothing leads out."""
        if not self.ports:
            return []
        forwards = "".join(f",hostfwd=tcp:127.0.0.1:{port}-:{port}" for port in self.ports)
        return ["-netdev", f"user,id=net,restrict=on,ipv6=off{forwards}",
                "-device", "virtio-net-pci,netdev=net,romfile="]

    def _arguments(self, console: int, output: int, monitor: int) -> list[str]:
        # Both look at every object that is freed, which is slow under emulation.
        command_line = self.command_line + ["kmemleak=on" if self.kmemleak else "no_debug_objects"]
        export = "local,security_model=none,multidevs=remap"
        return [
            "qemu-system-x86_64", "-name", "vcrtc", "-nodefaults", "-no-reboot",
            "-M", "q35,sata=off,smbus=off", "-smp", "2", "-m", "3G",
            *accelerator(), *self._network(),
            "-device", "VGA,vgamem_mb=64", "-display", "gtk" if self.desktop else "none",
            "-kernel", str(self.kernel / "vmlinuz"), "-append", " ".join(command_line),
            "-initrd", str(script("initramfs.sh", self.kernel)),
            "-virtfs", f"{export},mount_tag=host,path=/,readonly=on",
            "-fsdev", f"{export},id=share,path={option(self.share)}",
            "-device", "virtio-9p-pci,fsdev=share,mount_tag=share",
            "-chardev", f"socket,id=console,fd={console}", "-serial", "chardev:console",
            "-chardev", "stdio,id=job,signal=off" if self.desktop
            else f"socket,id=job,fd={output}", "-serial", "chardev:job",
            "-chardev", f"socket,id=monitor,fd={monitor}", "-mon", "monitor,mode=control",
        ]
