# SPDX-License-Identifier: GPL-2.0-only
"""The least of a VNC client, so that a test decides each byte that is sent and read."""

import ctypes
import socket
import struct

from PIL import Image

from checks import PATIENCE_SECONDS

RAW, NEW_SIZE, EXTENDED_SIZE = 0, -223, -308
Rectangle = tuple[int, int, int, int]


def connect(port: int) -> socket.socket:
    return socket.create_connection(("127.0.0.1", port), PATIENCE_SECONDS)


def encrypt(challenge: bytes, password: str) -> bytes:
    block = ctypes.create_string_buffer(challenge)
    ctypes.CDLL("libvncserver.so.1").rfbEncryptBytes(block, password.encode())
    return block.raw[:len(challenge)]


class Client:
    def __init__(self, port: int) -> None:
        """Connect, and go as far as the challenge."""
        self.socket = connect(port)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        # The server would otherwise wait a moment, to see if this is a WebSocket.
        self.socket.sendall(b"RFB 003.008\n")
        self.read(12)
        self.security_types = self.read(self.read(1)[0])
        self.send("B", 2)
        self.challenge = self.read(16)
        self.picture = Image.new("RGB", (1, 1))
        self.received = 0
        self.size_answer = (0, 0)  # the reason and the status of the last extended size

    def read(self, size: int) -> bytes:
        data = bytearray()
        while len(data) < size:
            if not (more := self.socket.recv(size - len(data))):
                raise EOFError
            data += more
        return bytes(data)

    def receive(self, layout: str) -> tuple[int, ...]:
        return struct.unpack("!" + layout, self.read(struct.calcsize("!" + layout)))

    def send(self, layout: str, *values: int) -> None:
        self.socket.sendall(struct.pack("!" + layout, *values))

    def guess(self, password: str) -> None:
        self.socket.sendall(encrypt(self.challenge, password))

    def admitted(self) -> bool:
        return self.receive("I") == (0,)

    def log_in(self, password: str, encodings: tuple[int, ...] = (RAW, EXTENDED_SIZE)) -> "Client":
        self.guess(password)
        assert self.admitted()
        self.send("B", 0)  # It asks to be the only viewer, which must not be granted.
        width, height, name_size = self.receive("HH16xI")
        self.read(name_size)
        self.picture = Image.new("RGB", (width, height))
        self.send(f"BxH{len(encodings)}i", 2, len(encodings), *encodings)
        return self

    def request(self, incremental: bool = True) -> None:
        self.send("BB4H", 3, incremental, 0, 0, *self.picture.size)

    def update(self) -> list[Rectangle]:
        """Ask for what has changed, wait for it, and return the rectangles of pixels."""
        self.request()
        rectangles = []
        for _ in range(self.receive("xxH")[0]):
            x, y, width, height, encoding = self.receive("4Hi")
            if encoding == RAW:
                pixels = self.read(4 * width * height)
                self.received += len(pixels)
                self.picture.paste(Image.frombytes("RGB", (width, height), pixels, "raw", "BGRX"),
                                   (x, y))
                rectangles.append((x, y, width, height))
                continue
            if encoding == EXTENDED_SIZE:
                self.read(16 * self.receive("B3x")[0])
                self.size_answer = (x, y)
            if (width, height) != self.picture.size:
                self.picture = Image.new("RGB", (width, height))
        return rectangles

    def comes_to_show(self, picture: Image.Image) -> bool:
        """A new size and its pixels take a few updates."""
        for _ in range(8):
            if (self.picture.size, self.picture.tobytes()) == (picture.size, picture.tobytes()):
                return True
            self.update()
        return False

    def key(self, keysym: int, down: bool) -> None:
        self.send("BBxxI", 4, down, keysym)

    def point(self, x: int, y: int, buttons: int = 0) -> None:
        self.send("BBHH", 5, buttons, x, y)

    def ask_for_size(self, width: int, height: int) -> tuple[int, int]:
        """Return the reason and the status of the answer."""
        self.send("BxHHBxI4HI", 251, width, height, 1, 1, 0, 0, width, height, 0)
        while self.update():
            pass
        return self.size_answer
