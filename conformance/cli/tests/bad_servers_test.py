"""What is no HTTP/2 server gets a message that names the cause, and holds nobody up."""
import socket
import ssl

from peer_support import (CONTINUATION, GOAWAY, HEADERS, PING, RST_STREAM, SETTINGS, PeerTest,
                          frame,
                          requests_on, servers)


def says(octets):
    def serve(connection):
        connection.sendall(octets)
        while connection.recv(65536):
            pass
    return serve


def answers(first, again=b""):
    """Answers a request with the first octets, and then sends the others without end."""
    def serve(connection):
        for _ in requests_on(connection):
            connection.sendall(first)
            while again:
                connection.sendall(again * 100)
    return serve


class BadServerTest(PeerTest):
    def refused(self, *arguments):
        return self.run_program("check", *arguments, status=2).stderr

    def test_a_url_or_a_flag_that_cannot_be_used(self):
        closed = f"http://127.0.0.1:{servers.free_port()}/"
        taken = self.keep(socket.create_server(("127.0.0.1", 0))).getsockname()[1]
        for arguments, cause in [
                (["--server", closed], "Connection refused"),
                # No query leaves the machine for a name that DNS cannot carry.
                (["--server", f"http://{'a' * 64}.invalid/"], "cannot resolve the host name"),
                (["--server", "localhost:1"], "must start with http://"),
                (["--server", "http://127.0.0.1:99999/"], "port that is not a number"),
                (["--server", "http://me@127.0.0.1:1/"], "has a user name"),
                (["--server", "http://[::1/"], "not closed"),
                (["--server", "http:///"], "has no host"),
                (["--server", closed + "a b"], "has a blank"),
                (["--server", closed, "--backend", taken], "cannot listen on port"),
                (["--server", closed, "--tls"], "--tls needs --client"),
                (["--insecure"], "--insecure needs --server")]:
            with self.subTest(cause):
                self.assertIn(cause, self.refused(*arguments))

    def test_a_server_that_is_no_proxy_to_the_backend(self):
        self.assertIn("no proxy to that",
                      self.refused("--server", self.nghttpd(), "--backend", servers.free_port()))

    def test_a_peer_that_does_not_speak_http2(self):
        for serve, cause in [
                (says(b"HTTP/1.1 400 Bad Request\r\n\r\n"), "speaks HTTP/1.1"),
                (says(b"SSH-2.0-\x1b[2Jx\r\n"), r'it sent "SSH-2.0-\x1b[2Jx"'),
                (lambda connection: None, "closed the connection without sending SETTINGS"),
                (says(b""), "stalls: it has not sent SETTINGS"),
                (says(frame(SETTINGS)), "has not acknowledged our SETTINGS"),
                (says(frame(SETTINGS, 0, 0, b"abc")), "SETTINGS frame has a length of 3"),
                (says(frame(GOAWAY, 0, 0, bytes(7) + b"\x0c")), "INADEQUATE_SECURITY"),
                (answers(b""), "no response"),
                (answers(frame(RST_STREAM, 0, 1, b"\0\0\0\x0d")), "HTTP_1_1_REQUIRED"),
                (answers(b"\xff" * 9), "a frame has 16,777,215 octets")]:
            with self.subTest(cause):
                url = f"http://127.0.0.1:{self.mock(serve)}/"
                self.assertIn(cause, self.refused("--server", url, "--timeout", 0.5))

    def test_a_flood(self):
        for serve, cause in [
                (answers(b"", frame(PING, 0, 0, bytes(8))), "sends PING frames without end"),
                (answers(b"", frame(77)), "type 0x4d frames without end"),
                (answers(b"", frame(HEADERS, 4, 1, b"\x08\x03103")), "fields without end"),
                (answers(frame(HEADERS, 0, 1), frame(CONTINUATION, 0, 1, bytes(999))),
                 "a block goes on without end")]:
            with self.subTest(cause):
                self.assertIn(cause,
                              self.refused("--server", f"http://127.0.0.1:{self.mock(serve)}/"))

    def test_tls_without_http2(self):
        site = self.keep(servers.running(servers.nghttpd_with_tls))
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(site.folder / "certificate.pem", site.folder / "key.pem")
        context.set_alpn_protocols(["http/1.1"])

        def without_h2(connection):
            with context.wrap_socket(connection, server_side=True) as secured:
                secured.recv(1)
        for serve, timeout, cause in [(without_h2, 10, "does not offer h2 in ALPN"),
                                      (says(b"HTTP/1.1 400 No\r\n\r\n"), 10, "does not speak TLS"),
                                      (says(b""), 0.3, "stalls in the TLS handshake")]:
            with self.subTest(cause):
                url = f"https://127.0.0.1:{self.mock(serve)}/"
                self.assertIn(cause, self.refused("--server", url, "-k", "--timeout", timeout))

    def test_a_server_that_stalls_on_one_block_gets_a_finding(self):
        def serve(connection):
            for stream, block in requests_on(connection):
                if block.endswith(b"\x80"):
                    return says(b"")(connection)
                connection.sendall(frame(HEADERS, 5, stream, b"\x88"))
        [finding] = self.check("--server", f"http://127.0.0.1:{self.mock(serve)}/", "--timeout",
                               0.4,
                               "--run", "rfc7541/rules/index-zero", status=1)["findings"]
        self.assertEqual(finding["failure"]["kind"], "hang")
