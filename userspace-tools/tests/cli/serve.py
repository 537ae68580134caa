#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""vcrtc serve, on a mock of the device and of uinput. `make serve-test` has the real viewers."""

import http.client
import os
import struct
import subprocess
import sys
import time
from pathlib import Path

from PIL import Image

sys.dont_write_bytecode = True
sys.path.append(f"{os.environ['TOP']}/userspace-tools/tests/support")

from checks import check, check_equal, check_match, done_testing, eventually  # noqa: E402
from mock_screen import VCRTC, captures, noise, painted, show  # noqa: E402
from vnc_client import RAW, Client, connect  # noqa: E402

SERVE = [VCRTC, "serve", "--listen", "127.0.0.1:0"]
SCREEN = noise(61, 40)
EVENT = struct.Struct("llHHi")
EVENT_NAMES = {(1, 8): "7", (1, 29): "ctrl", (1, 30): "a", (1, 42): "shift", (1, 53): "slash",
               (1, 88): "f12", (1, 272): "left", (2, 8): "wheel", (3, 0): "x", (3, 1): "y"}
SHIFT, CONTROL, CAPS_LOCK, F12 = 0xffe1, 0xffe3, 0xffe5, 0xffc9


class Server:
    def __init__(self, *options: str) -> None:
        show(SCREEN)
        self.process = subprocess.Popen([*SERVE, "--novnc", "novnc", *options], text=True,
                                        stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        assert self.process.stdout
        self.said: dict[str, str] = {}
        while "browser" not in self.said:
            key, value = self.process.stdout.readline().split()
            self.said[key] = value
        self.port = int(self.said["vnc"].split(":")[1])
        self.web_port = int(self.said["browser"].split("/")[2].split(":")[1])
        self.password = self.said.get("password", "")

    def viewer(self) -> Client:
        client = Client(self.port).log_in(self.password)
        client.update()
        return client

    def connections(self) -> int:
        pid = self.process.pid
        return len(Path(f"/proc/{pid}/task/{pid}/children").read_text().split())

    def outcome(self) -> str:
        message = self.process.communicate()[1]
        return f"{self.process.returncode} {message}".strip()


def test_picture(server: Server) -> None:
    waiting = Client(server.port)
    check_equal("the only way in is the password", b"\2", waiting.security_types)
    check_equal("nothing is composed before it is given", 0, captures())
    client = waiting.log_in(server.password)
    check("a viewer gets the picture", client.comes_to_show(SCREEN))

    Path("coarse").touch()
    show(changed := painted(painted(SCREEN, "red", 5, 3, 4, 2), "blue", 60, 39))
    check_equal("and then only what has changed", [(5, 3, 4, 2), (60, 39, 1, 1)], client.update())
    for x in range(9):
        changed = painted(changed, "lime", x, 10 + 2 * x)
    show(changed)
    check_equal("in whichever column", [(x, 10 + 2 * x, 1, 1) for x in range(9)], client.update())
    os.remove("coarse")
    old = Client(server.port).log_in(server.password, (RAW,))
    check("a second viewer gets it too", old.comes_to_show(changed))

    show(wide := noise(83, 30))
    check("a viewer follows a change of mode", client.comes_to_show(wide))
    check("one that cannot has it clipped and padded", old.comes_to_show(wide.crop((0, 0, 61, 40))))
    check_equal("the size is not the viewer's to set", (1, 1), client.ask_for_size(64, 48))
    client.key(ord("a"), True)
    show(SCREEN)
    check("nor is there any input", client.comes_to_show(SCREEN) and not os.path.exists("events"))

    Path("pq").touch()
    client.update()
    client.picture.save("srgb.png")
    check("an HDR output is tone-mapped", client.picture.tobytes() != SCREEN.tobytes() and
          not subprocess.run([VCRTC, "expect", "srgb.png"]).returncode)
    os.remove("pq")
    client.update()

    client.request()
    start, enough = time.monotonic(), captures() + 8
    eventually(lambda: captures() >= enough)
    check("a still picture is captured less often", time.monotonic() - start >= 0.2)
    client.socket.close()
    old.socket.close()
    check("no process is left to compose", eventually(lambda: not server.connections()))


def test_bad_viewers(server: Server) -> None:
    good, half, deaf = server.viewer(), server.viewer(), server.viewer()
    half.send("BB", 3, 1)
    mute = connect(server.web_port)
    mute.sendall(b"GET /vnc.h")
    show(large := noise(800, 600))
    deaf.comes_to_show(large)
    # Ask for frames until the server, stuck in a write, has stopped taking them.
    last = -1
    while last != (last := captures()):
        deaf.request(incremental=False)
        time.sleep(0.05)
    show(SCREEN)
    check("half a message, and a viewer that never reads, hold up no other",
          good.comes_to_show(SCREEN) and server.connections() == 4)
    junk = server.viewer()
    junk.socket.sendall(bytes(range(99, 199)))
    check("junk ends only its own connection", eventually(lambda: server.connections() == 4))

    idle = [connect(server.port) for _ in range(64)]
    show(changed := painted(SCREEN, "red", 1, 1))
    check("idle connections keep no viewer out, and push none out",
          good.comes_to_show(changed) and server.viewer().comes_to_show(changed))
    check("there are never more than 64", server.connections() <= 64)
    for connection in idle:
        connection.close()


def test_passwords(server: Server) -> None:
    guessers = [Client(server.port) for _ in range(2)]
    right = Client(server.port)
    start = time.monotonic()
    for client in guessers:
        client.guess("wrong")
    check("a wrong password is refused", not any([client.admitted() for client in guessers]))
    check("the next has to wait, even on another connection", time.monotonic() - start >= 0.25)
    right.log_in(server.password)
    check("the pause grows, and the right one then gets in", time.monotonic() - start >= 0.75)


def test_page(server: Server) -> None:
    browser = http.client.HTTPConnection("127.0.0.1", server.web_port)

    def get(path: str, header: str = "Content-Type", method: str = "GET") -> str:
        browser.request(method, path)
        response = browser.getresponse()
        return f"{response.status} {response.getheader(header)} {response.read().decode()}".strip()

    check_match("the URL has the password", f"/#password={server.password}$",
                server.said["browser"])
    check_match("it leads to noVNC", r"^302 vnc\.html\?autoconnect=1.*view_only=1",
                get("/", "Location"))
    check_equal("whose files are served", "200 text/javascript core/rfb.js", get("/core/rfb.js"))
    check_equal("and not in another site's frame", "200 DENY vnc.html",
                get("/vnc.html?a=b", "X-Frame-Options"))
    others = ["/../secret.js", "/core/../../secret.js", "/core/%2e%2e/%2e%2e/secret.js",
              "/core/link.js", "/core/", "/core/notes.txt", "/utils/tool.js", "/core/folder.js",
              f"/{os.getcwd()}/secret.js", "/core/" + "a" * 5000 + ".js"]
    check_equal("no other file is", [], [path for path in others if get(path) != "404 text/plain"])
    check_equal("nothing can be sent", "405 GET, HEAD", get("/vnc.html", "Allow", "PUT"))

    slow = connect(server.web_port)
    for line in ("GET /websockify HTTP/1.1", "Host: a", "Origin: b", "Sec-WebSocket-Version: 13",
                 "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==", ""):
        slow.sendall(f"{line}\r\n".encode())
        time.sleep(0.15 if line == "Host: a" else 0)
    check_equal("a WebSocket opens over a slow link", b"HTTP/1.1 101", slow.recv(12))


def check_events(name: str, expected: str) -> None:
    def events() -> list[str]:
        written = EVENT.iter_unpack(Path("events").read_bytes())
        return [f"{EVENT_NAMES.get((kind, code), code)}={value}"
                for _, _, kind, code, value in written if kind]

    eventually(lambda: len(events()) >= len(expected.split()))
    check_equal(name, expected, " ".join(events()))
    os.truncate("events", 0)


def press(client: Client, *keysyms: int) -> None:
    for keysym in keysyms:
        client.key(keysym, True)
    for keysym in reversed(keysyms):
        client.key(keysym, False)


def test_input(server: Server) -> None:
    client, other = server.viewer(), server.viewer()
    press(client, CAPS_LOCK, 0x20ac, F12, ord("a"), ord("a"))
    check_events("keys go down, repeat and go up", "f12=1 a=1 a=2 a=0 f12=0")
    press(client, ord("A"))
    check_events("a capital gets its Shift", "shift=1 a=1 a=0 shift=0")
    press(client, SHIFT, ord("/"))
    check_events("another layout's Shift is lifted",
                 "shift=1 shift=0 slash=1 slash=0 shift=1 shift=0")
    client.point(0, 999, 8)
    client.point(30, 0, 1)
    check_events("the pointer is absolute, and stays inside",
                 "x=537 y=64716 wheel=1 x=32768 y=819 left=1")

    start = time.monotonic()
    for buttons in 0, 1, 0, 1:
        client.point(30, 0, buttons)
    check_events("clicks that come together all arrive",
                 " ".join(2 * ["x=32768 y=819 left=0 x=32768 y=819 left=1"]))
    check("too far apart to be taken for a bounce", time.monotonic() - start >= 0.09)

    client.key(CONTROL, True)
    client.key(ord("&"), True)
    check_events("keys are held", "ctrl=1 shift=1 7=1")
    other.key(SHIFT, True)
    press(other, F12)
    check_events("by two viewers at once", "f12=1 f12=0")
    client.socket.close()
    check_events("a viewer that drops lets go of its own", "7=0 ctrl=0 left=0")
    other.socket.close()
    check_events("and the last one of the rest", "shift=0")


def test_resize(server: Server) -> None:
    client = server.viewer()
    check_equal("--resize grants a size", (1, 0), client.ask_for_size(333, 222))
    check("which is then the mode", client.comes_to_show(Image.new("RGB", (333, 222))))
    check_equal("the same size is answered too", (1, 0), client.ask_for_size(333, 222))
    check_equal("a size that no mode has is refused", (1, 3), client.ask_for_size(9000, 0))
    Path("master").touch()
    check_equal("under a master it is only passed on", (1, 4), client.ask_for_size(64, 48))


def refuses(name: str, message: str, *options: str) -> None:
    done = subprocess.run([*SERVE, *options], capture_output=True, text=True)
    check_match(name, f"^1 vcrtc: .*{message}", f"{done.returncode} {done.stderr}")


def main() -> None:
    for name in "vnc.html", "core/rfb.js", "core/notes.txt", "utils/tool.js", "../secret.js":
        Path("novnc", name).parent.mkdir(exist_ok=True)
        Path("novnc", name).write_text(name)
    Path("novnc/core/folder.js").mkdir()
    Path("novnc/core/link.js").symlink_to("../../secret.js")

    server = Server()
    for test in test_picture, test_page, test_bad_viewers, test_passwords:
        test(server)
    refuses("a port in use", "cannot listen.*in use", "--listen", server.said["vnc"], "--no-web")
    refuses("no noVNC", "novnc.*is missing", "--novnc", "nowhere")
    Path("password").write_text("\nsecond line\n")
    refuses("an empty password", "no password", "--password-file", "password")
    server.process.terminate()
    check_equal("a signal ends it well, and no connection has crashed", "0", server.outcome())

    Path("password").write_text("open sesame\r\n")
    server = Server("--password-file", "password", "--input", "--resize")
    check("a password from a file is not printed", "password" not in str(server.said))
    server.password = "open sesame"
    browser = http.client.HTTPConnection("127.0.0.1", server.web_port)
    browser.request("GET", "/")
    check_match("the page is told of --resize and --input", "resize=remote&view_only=0$",
                browser.getresponse().headers["Location"])
    test_input(server)
    test_resize(server)
    os.remove("frame")
    check_match("it ends when the device is removed",
                "^1 [^\n]*first 8 characters[^\n]*\n[^\n]*has been removed$", server.outcome())
    done_testing()


main()
