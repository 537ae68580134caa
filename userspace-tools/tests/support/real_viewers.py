# SPDX-License-Identifier: GPL-2.0-only
"""Two viewers that people use, with no desktop: Chromium, and TigerVNC on an Xvfb."""

import base64
import io
import itertools
import json
import os
import subprocess
import tempfile
from typing import Any

from PIL import Image, ImageGrab

CANVAS = "document.querySelector('#noVNC_container canvas')"


def decode_png(text: str) -> Image.Image:
    return Image.open(io.BytesIO(base64.b64decode(text))).convert("RGB")


class Chromium:
    """It is driven by the DevTools protocol, on its descriptors 3 and 4."""

    name = "Chromium"

    def __init__(self, url: str, width: int, height: int) -> None:
        flags = ["--headless", "--remote-debugging-pipe", "--disable-gpu", "--no-first-run",
                 "--disable-background-networking", "--disable-component-update", "--disable-sync",
                 "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                 f"--user-data-dir={tempfile.mkdtemp(dir='.')}"]
        if os.geteuid() == 0:
            flags.append("--no-sandbox")  # It does not start as root otherwise.
        script = 'exec chromium "$@" 3<&0 4>&1 </dev/null >chromium.log 2>&1'
        self.process = subprocess.Popen(["sh", "-c", script, "sh", *flags],
                                        stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0)
        self.numbers = itertools.count(1)
        self.unread = b""
        self.session: dict[str, str] = {}
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        self.set_size(width, height)
        self.call("Page.navigate", url=url)

    def call(self, method: str, **parameters: object) -> Any:
        assert self.process.stdin and self.process.stdout
        request = {"id": next(self.numbers), "method": method, "params": parameters}
        self.process.stdin.write(json.dumps(request | self.session).encode() + b"\0")
        while True:
            while b"\0" not in self.unread:
                if not (more := self.process.stdout.read(1 << 20)):
                    raise SystemExit("Chromium has ended")
                self.unread += more
            text, self.unread = self.unread.split(b"\0", 1)
            reply = json.loads(text)
            if reply.get("id") == request["id"]:
                return reply.get("result", {})

    def evaluate(self, expression: str) -> Any:
        """The value is None while the page is loading."""
        reply = self.call("Runtime.evaluate", expression=expression, returnByValue=True)
        return reply.get("result", {}).get("value")

    def set_size(self, width: int, height: int) -> None:
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height,
                  deviceScaleFactor=1, mobile=False)

    def picture(self) -> Image.Image:
        data = (self.evaluate(f"{CANVAS}?.toDataURL()") or "").partition(",")[2]
        return decode_png(data) if data else Image.new("RGB", (1, 1))

    def screenshot(self) -> Image.Image:
        return decode_png(self.call("Page.captureScreenshot")["data"])

    def type_line(self, line: str) -> None:
        for key in [*line, "Enter"]:
            for event in "rawKeyDown", "keyUp":
                self.call("Input.dispatchKeyEvent", type=event, key=key)

    def click(self, x: int, y: int) -> None:
        """The page scales the picture to fit."""
        box = self.evaluate(f"{CANVAS}.getBoundingClientRect().toJSON()")
        scale = box["width"] / self.evaluate(f"{CANVAS}.width")
        for event in "mousePressed", "mouseReleased":
            self.call("Input.dispatchMouseEvent", type=event, button="left", clickCount=1,
                      x=box["x"] + (x + 0.5) * scale, y=box["y"] + (y + 0.5) * scale)

    def close(self) -> None:
        self.session = {}
        self.call("Browser.close")
        self.process.wait()


class TigerVNC:
    name = "TigerVNC"

    def __init__(self, port: int, password: str) -> None:
        self.xvfb = subprocess.Popen(["Xvfb", "-displayfd", "1", "-screen", "0", "1280x1024x24"],
                                     stdout=subprocess.PIPE, text=True)
        assert self.xvfb.stdout
        self.display = f":{self.xvfb.stdout.readline().strip()}"
        self.environment = {"DISPLAY": self.display, "HOME": os.getcwd(), "PATH": os.defpath}
        self.process = subprocess.Popen(
            ["xtigervncviewer", "-geometry", "+0+0", "-AutoSelect=0", "-RemoteResize=0",
             f"127.0.0.1::{port}"], env=self.environment | {"VNC_PASSWORD": password})

    def xdotool(self, *arguments: str) -> str:
        return subprocess.run(["xdotool", *arguments], env=self.environment, text=True,
                              stdout=subprocess.PIPE).stdout

    def on_window(self, *arguments: str) -> str:
        return self.xdotool("search", "--onlyvisible", "--name", " - TigerVNC", *arguments)

    def picture(self) -> Image.Image:
        lines = self.on_window("getwindowgeometry", "--shell").split()
        box = {name: int(value) for name, value in (line.split("=") for line in lines)}
        if not box:
            return Image.new("RGB", (1, 1))
        x, y = box["X"], box["Y"]
        return ImageGrab.grab((x, y, x + box["WIDTH"], y + box["HEIGHT"]), xdisplay=self.display)

    def type_line(self, line: str) -> None:
        self.on_window("windowfocus", "--sync")
        self.xdotool("type", f"{line}\n")

    def click(self, x: int, y: int) -> None:
        self.on_window("mousemove", "--window", "%1", str(x), str(y))
        self.xdotool("click", "1")

    def close(self) -> None:
        self.process.terminate()
        self.xvfb.terminate()
        self.xvfb.wait()
