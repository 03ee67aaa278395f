"""A client that reads no block, and asks again after each response. Usage: HABIT URL"""
import os
import socket
import struct
import sys

habit, url = sys.argv[1:]
connection = socket.create_connection(("127.0.0.1", int(url.rstrip("/").rpartition(":")[2])))
connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
source = connection.makefile("rb")


def send(kind, flags, stream, payload=b""):
    connection.sendall(struct.pack(">IBBI", len(payload), kind, flags, stream)[1:] + payload)


if habit == "http1":
    connection.sendall(b"GET / HTTP/1.1\r\nhost: a\r\n\r\n")
    sys.exit(source.read())
connection.sendall(b"PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n")
send(4, 0, 0)
REQUEST = bytes.fromhex("828684010161")
send(1, 5, 1, REQUEST)
while header := source.read(9):
    kind, flags, stream = struct.unpack(">BBI", header[3:])
    payload = source.read(int.from_bytes(header[:3], "big"))
    if habit == "crashes" and kind == 1 and payload.endswith(b"\x80"):
        os.kill(os.getpid(), 11)
    if kind in (4, 6) and not flags:
        send(kind, 1, 0, payload if kind == 6 else b"")
    if kind in (0, 1) and flags & 1:
        send(1, 5, stream + 2, (b"\x20" if habit == "signals" else b"") + REQUEST)
