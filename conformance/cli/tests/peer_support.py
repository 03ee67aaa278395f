"""Servers for the tests, each on a free port of 127.0.0.1."""
import contextlib
import pathlib
import socket
import struct
import subprocess
import sys
import threading

from support import PROGRAM, ROOT, ProgramTest

sys.path.append(str(ROOT / "conformance/adapters/peers"))
import servers  # noqa: E402

DATA, HEADERS, _, RST_STREAM, SETTINGS, _, PING, GOAWAY, _, CONTINUATION = range(10)


def frame(kind, flags=0, stream=0, payload=b""):
    return struct.pack(">I", len(payload))[1:] + struct.pack(">BBI", kind, flags, stream) + payload


def requests_on(connection):
    """Does a server's chores, and gives each request's stream and block."""
    source = connection.makefile("rb")
    source.read(24)
    connection.sendall(frame(SETTINGS))
    block = b""
    while header := source.read(9):
        kind, flags, stream = struct.unpack(">BBI", header[3:])
        payload = source.read(int.from_bytes(header[:3], "big"))
        if kind in (SETTINGS, PING) and not flags:
            connection.sendall(frame(kind, 1, 0, payload if kind == PING else b""))
        if kind in (HEADERS, CONTINUATION):
            block = payload if kind == HEADERS else block + payload
            if flags & 4:
                yield stream, block


class PeerTest(ProgramTest):
    def keep(self, manager):
        stack = contextlib.ExitStack()
        self.addCleanup(stack.close)
        return stack.enter_context(manager)

    def check(self, *arguments, status=0):
        return self.report("check", *arguments, status=status)["implementations"][0]

    def nghttpd(self, *options):
        site = self.keep(servers.running(lambda site: servers.nghttpd(site) + list(options)))
        return f"http://127.0.0.1:{site.port}/"

    def variant(self, names, backend=False):
        """The arguments for a server with that variant of the test codec."""
        port = [str(servers.free_port())] if backend else []
        program = pathlib.Path(PROGRAM).resolve().with_name("variants_server")
        server = self.keep(subprocess.Popen([program, *port], env={"CODEC": names},
                                            stdout=subprocess.PIPE, encoding="utf-8"))
        self.addCleanup(server.kill)
        url = f"http://127.0.0.1:{server.stdout.readline().strip()}/"
        return ["--server", url, *(f"--backend={each}" for each in port)]

    def mock(self, serve):
        """The port of a server that calls `serve` with each connection."""
        listener = self.keep(socket.create_server(("127.0.0.1", 0)))
        self.addCleanup(listener.shutdown, socket.SHUT_RDWR)

        def handle(connection):
            with connection, contextlib.suppress(OSError):
                connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                serve(connection)

        def accept():
            with contextlib.suppress(OSError):
                while True:
                    threading.Thread(target=handle, args=listener.accept()[:1], daemon=True).start()

        threading.Thread(target=accept, daemon=True).start()
        return listener.getsockname()[1]
