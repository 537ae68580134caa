# SPDX-License-Identifier: GPL-2.0-only
"""A guest that serves its screen on two free ports of the host's loopback, and runs commands."""

import os
import socket
import subprocess
import sys
from pathlib import Path

from PIL import Image

from checks import eventually

TOP = Path(os.environ["TOP"])
HARNESS = TOP / "userspace-tools/guest"
AGENT = "userspace-tools/tests/serve/agent.sh"


class ServedGuest:
    def __init__(self) -> None:
        with socket.create_server(("127.0.0.1", 0)) as one, \
                socket.create_server(("127.0.0.1", 0)) as other:
            self.port, self.web_port = one.getsockname()[1], other.getsockname()[1]
        self.folder = TOP / "build/results" / f"{Path(sys.argv[0]).name}.guest"
        self.share = self.folder / "share"
        self.password = ""

    def make_serve(self) -> str:
        """Run `make serve`, and return the URL. Somebody must then type AGENT on its console."""
        return self._start(["make", "-C", str(TOP), "serve", f"PORT={self.port}",
                            f"WEB_PORT={self.web_port}", f"GUEST_FOLDER={self.folder}"])

    def boot(self, parameters: str, options: str) -> str:
        """Load the module with the parameters, serve with the options, and return the URL."""
        kernel = subprocess.check_output(
            [HARNESS / "kernel.sh", "stock", os.environ.get("KERNEL", "6.12")], text=True).strip()
        job = f"""vcrtc-reload {parameters}; {AGENT} & address=$(start-network)
            vcrtc serve {options} --unencrypted --listen $address:{self.port} \
                --web $address:{self.web_port} | sed -u s/$address/127.0.0.1/"""
        return self._start([sys.executable, "-B", str(HARNESS / "boot.py"),
                            f"--forward={self.port}", f"--forward={self.web_port}",
                            str(self.folder), kernel, "bash", "-c", job])

    def _start(self, command: list[str]) -> str:
        """The runner ends the guest, with all else that the test has started."""
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
        for line in self.process.stdout or ():
            if line.startswith("password "):
                self.password = line.split()[1]
            if line.startswith("browser "):
                return line.split()[1]
        raise SystemExit("the guest printed no URL")

    def run(self, command: str) -> str:
        reply = self.share / "reply"
        (self.share / "next").write_text(command)
        (self.share / "next").rename(self.share / "request")
        if not eventually(reply.exists, 0.1):
            raise SystemExit(f"no reply to: {command}")
        text = reply.read_text().strip()
        reply.unlink()
        return text

    def capture(self) -> Image.Image:
        self.run('vcrtc capture "$SHARED/capture.ppm"')
        return Image.open(self.share / "capture.ppm").copy()
