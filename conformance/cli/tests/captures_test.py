"""Captures. Each is written here, packet by packet; the one with TLS records a real exchange."""
import json
import os
import socket
import ssl
import struct
import subprocess

from peer_support import GOAWAY, HEADERS, SETTINGS, PeerTest, frame, servers
from support import PROGRAM, ids_of

PREFACE = b"PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n"
ACK = frame(SETTINGS, 1)
CLIENT, SERVER = 0, 1
GET = bytes.fromhex("828684410161")


def table_size(size):
    return frame(SETTINGS, 0, 0, struct.pack(">HI", 1, size))


def packets_of(turns, port=40000, handshake=True):
    """A packet for each (side, octets). The client's sequence numbers wrap."""
    sequence = [2 ** 32 - 30, 7]
    opening = [(CLIENT, b"", 0x02), (SERVER, b"", 0x12)] if handshake else []
    packets = []
    for side, octets, flags in opening + [(*turn, 0x18) for turn in turns]:
        ports = (port, 8123)[::1 if side == CLIENT else -1]
        tcp = struct.pack(">HHIIBBHI", *ports, sequence[side] % 2 ** 32,
                          sequence[1 - side] % 2 ** 32,
                          0x50, flags, 65535, 0) + octets
        sequence[side] += len(octets) + (1 if flags & 0x02 else 0)
        packets.append(struct.pack(">BBHIBBH", 0x45, 0, 20 + len(tcp), 0, 64, 6, 0)
                       + bytes([127, 0, 0, 1] * 2) + tcp)
    return packets


def greeting(client_settings=frame(SETTINGS)):
    return [(CLIENT, PREFACE + client_settings), (SERVER, frame(SETTINGS))]


class CaptureTest(PeerTest):
    def capture(self, packets):
        (self.folder / "capture").write_bytes(
            struct.pack("<IHHiIII", 0xa1b2c3d4, 2, 4, 0, 0, 65535, 101)
            + b"".join(struct.pack("<4I", 0, 0, len(each), len(each)) + each for each in packets))
        return "capture"

    def imported(self, *arguments):
        done = self.run_program("import", *arguments, "--out", "out")
        return done, {path.stem.removeprefix("capture-"): json.loads(path.read_text())["cases"]
                      for path in (self.folder / "out").iterdir()}

    def test_a_setting_binds_from_its_acknowledgment_on(self):
        def connection(port, last_block):
            return packets_of([*greeting(table_size(0)), (CLIENT, frame(HEADERS, 5, 1, GET)),
                               (SERVER, frame(HEADERS, 5, 1, b"\x88\x40\x01a\x01b") + ACK),
                               (SERVER, frame(HEADERS, 5, 3, last_block))], port)
        path = self.capture(connection(1, b"\x20\x88") + connection(2, b"\x88")
                            + connection(3, b"\x88"))
        tested = self.check(path, status=1)
        self.assertEqual(ids_of(tested), ["encoder-server-size-update-missing"])
        self.assertEqual([tested["summary"][key] for key in ("passed", "failed")], [4, 2])
        _, stories = self.imported(path)
        self.assertEqual([case.get("header_table_size") for case in stories["1-responses"]],
                         [None, 0])
        self.run_program("check", "out")
        self.assertEqual(self.report("check", path, "--model", status=1)["summary"]["passed"], 10)

    def test_segments_are_put_in_order_and_a_lost_one_blames_nobody(self):
        request = frame(HEADERS, 5, 1, GET)
        turns = [*greeting(), (CLIENT, request[:11]), (CLIENT, request[11:]),
                 (CLIENT, frame(HEADERS, 5, 3, b"\x82\xbe"))]
        whole, lossy = packets_of(turns), packets_of(turns, 2)
        done, stories = self.imported(self.capture(whole[:4] + whole[:3:-1] + whole[4:5]
                                                   + lossy[:5] + lossy[6:]))
        self.assertEqual({name: len(cases) for name, cases in stories.items()}, {"1-requests": 2})
        self.assertIn("connection 2: the capture lacks some of what the client sent", done.stderr)

    def test_a_connection_may_be_joined_late_or_start_as_http1(self):
        late = packets_of([(SERVER, b"of a body"), (SERVER, frame(HEADERS, 5, 77, b"\x88\xc5"))],
                          handshake=False)
        upgrade = packets_of([(CLIENT, b"GET / HTTP/1.1\r\nHTTP2-Settings: AAEAACAA\r\n\r\n"),
                              (SERVER, b"HTTP/1.1 101 Go\r\n\r\n" + frame(SETTINGS)
                               + frame(HEADERS, 5, 1, b"\x3f\xe1\x3f\x88")),
                              (CLIENT, PREFACE + frame(SETTINGS))], 2)
        done = self.run_program("decode", self.capture(late + upgrade))
        self.assertEqual(done.stdout, "# connection 1, server, stream 77\n:status: 200\n?: ?\n\n"
                                      "# connection 2, server, stream 1\n:status: 200\n")
        self.run_program("check", "capture")

    def test_a_side_that_rejects_valid_blocks_is_named(self):
        def connection(block, port):
            return packets_of([*greeting(), (CLIENT, frame(HEADERS, 5, 1, block)),
                               (SERVER, frame(GOAWAY, 0, 0, bytes(7) + b"\x09"))], port)
        many_fields = GET + b"\x90" * 200
        tested = self.check(self.capture(connection(GET, 1) + connection(GET + b"\x80", 2)
                                         + connection(many_fields, 3)), status=1)
        self.assertCountEqual([(each["id"], each["level"]) for each in tested["findings"]],
                              [("rfc7541-decoder-server-rejects-valid", "failure"),
                               ("rfc7541-encoder-client-index-zero", "failure"),
                               ("rfc7541-decoder-server-complains", "warning")])

    def test_tls_needs_its_secrets(self):
        site = self.keep(servers.running(servers.nghttpd_with_tls))
        context = ssl.create_default_context(cafile=site.folder / "certificate.pem")
        context.set_alpn_protocols(["h2"])
        context.keylog_filename = str(self.folder / "keys")
        incoming, outgoing, turns = ssl.MemoryBIO(), ssl.MemoryBIO(), []
        tls = context.wrap_bio(incoming, outgoing, server_hostname="localhost")
        relay = self.keep(socket.create_connection(("127.0.0.1", site.port)))

        def relayed(step):
            while True:
                try:
                    return step()
                except ssl.SSLWantReadError:
                    turns.append((CLIENT, outgoing.read()))
                    relay.sendall(turns[-1][1])
                    turns.append((SERVER, relay.recv(30000)))
                    incoming.write(turns[-1][1])
        relayed(tls.do_handshake)
        tls.write(PREFACE + frame(SETTINGS) + frame(HEADERS, 5, 1, GET))
        while b"Hello" not in relayed(tls.read):
            pass

        path = self.capture(packets_of(turns))
        self.assertIn("--keylog is missing", self.run_program("check", path, status=2).stderr)
        _, stories = self.imported(path, "--keylog", "keys")
        self.assertEqual([stories[name][0]["headers"][0] for name in ("1-requests", "1-responses")],
                         [{":method": "GET"}, {":status": "200"}])

    def test_what_stands_in_the_way_is_named(self):
        path = self.capture(packets_of([(CLIENT, b"GET / HTTP/1.1\r\n\r\n")]))
        self.assertIn("no HTTP/2 connection", self.run_program("check", path, status=2).stderr)
        self.assertIn("no TLS secret",
                      self.run_program("check", path, "--keylog", self.story(), status=2).stderr)
        done = subprocess.run([PROGRAM, "check", path], env={**os.environ, "PATH": ""},
                              cwd=self.folder,
                              capture_output=True, encoding="utf-8", check=False)
        self.assertEqual(done.returncode, 2)
        self.assertIn("apt-get install tshark", done.stderr)
