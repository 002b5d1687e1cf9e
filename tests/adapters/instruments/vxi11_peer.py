"""Runs a command while a VXI-11 instrument answers on 127.0.0.1.

The port mapper has a fixed port, so start this in a network namespace of its own.
Ref: RFC 5531 (RPC), RFC 1833 (port mapper), VXI-11 revision 1.0, section B.6.
"""

import fcntl
import socket
import socketserver
import struct
import subprocess
import sys
import threading

PORT = 111
PORT_MAPPER, GET_PORT = 100000, 3
CREATE_LINK, WRITE, READ = 10, 11, 12
VERSION_MISMATCH = 2
END_OF_MESSAGE = 4


def words(*values: int) -> bytes:
    return struct.pack(f">{len(values)}I", *values)


def opaque_at(data: bytes, offset: int) -> bytes:
    (length,) = struct.unpack_from(">I", data, offset)
    return data[offset + 4 : offset + 4 + length]


class Instrument(socketserver.StreamRequestHandler):
    """Replies with its device name and the messages that it got, and hangs on HANG?."""

    def handle(self) -> None:
        self.heard: list[bytes] = []
        while mark := self.rfile.read(4):
            call = self.rfile.read(struct.unpack(">I", mark)[0] & 0x7FFFFFFF)
            xid, _, _, program, version, procedure = struct.unpack_from(">6I", call)
            if procedure == READ and b"HANG?" in self.heard:
                continue
            reply = words(xid, 1, 0, 0, 0) + self.result(program, version, procedure, call[40:])
            self.wfile.write(words(0x80000000 | len(reply)) + reply)

    def result(self, program: int, version: int, procedure: int, arguments: bytes) -> bytes:
        if program == PORT_MAPPER:
            return words(0, PORT) if (version, procedure) == (2, GET_PORT) else words(VERSION_MISMATCH, 2, 2)
        if procedure == CREATE_LINK:
            self.heard = [opaque_at(arguments, 12)]
            return words(0, 0, 1, 0, 1024)
        if procedure == WRITE:
            message = opaque_at(arguments, 16)
            self.heard.append(message.rstrip())
            return words(0, 0, len(message))
        if procedure == READ:
            text = b"|".join(self.heard)
            return words(0, 0, END_OF_MESSAGE, len(text)) + text + bytes(-len(text) % 4)
        return words(0, 0)


class DatagramPortMapper(socketserver.DatagramRequestHandler):
    """libtirpc asks a version 2 port mapper, which is what instruments have, by UDP."""

    def handle(self) -> None:
        self.wfile.write(self.rfile.read(4) + words(1, 0, 0, 0, 0, PORT))


def raise_loopback() -> None:
    set_flags, up = 0x8914, 1
    with socket.socket() as handle:
        fcntl.ioctl(handle, set_flags, struct.pack("16sH22x", b"lo", up))


raise_loopback()
server = socketserver.ThreadingTCPServer(("127.0.0.1", PORT), Instrument)
server.daemon_threads = True
for each in (server, socketserver.UDPServer(("127.0.0.1", PORT), DatagramPortMapper)):
    threading.Thread(target=each.serve_forever, daemon=True).start()
sys.exit(subprocess.call(sys.argv[1:]))
