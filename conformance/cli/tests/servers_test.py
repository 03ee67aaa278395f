"""Servers as subjects: nghttpd, and the test codec behind variants_server."""
import itertools
import json
import shlex

from peer_support import GOAWAY, HEADERS, RST_STREAM, PeerTest, frame, requests_on, servers
from support import ids_of, parts

SOME = parts("rules", "examples", "peer/setting", "peer/unused", "peer/encoder/*-to-*00")
REQUEST = "828684010161"


class RealServerTest(PeerTest):
    def test_no_choice_of_a_correct_server_is_blamed(self):
        for options, table_size in [([], 4096), (["-c", "0"], 0), (["-c", "100", "-m", "1"], 100),
                                    (["-c", "65536", "-b", "9", "--trailer", "a: b"], 65536)]:
            with self.subTest(options):
                url = self.nghttpd(*options)
                tested = self.check("--server", url, *SOME)
                self.assertGreater(tested["summary"]["passed"], 40)
                self.assertEqual(tested["profile"]["peer"]["table_size"], table_size)
                self.run_program("diff", "--server", url, "--stories", 40)

    def test_the_usual_status_is_learnt_and_skips_are_explained(self):
        output = self.run_program("check", "--server", self.nghttpd() + "missing?a=b",
                                  *parts("rules", "encoder/static")).stdout
        self.assertIn("a plain request gets 404", output)
        self.assertRegex(output, r"skipped \d+ stories for want of responses of our choosing")

    def test_qpack_is_not_put_to_a_server(self):
        done = self.run_program("check", "--server", self.nghttpd(), "--format", "rfc9204",
                                "--run", "rfc9204/examples", status=2)
        self.assertRegex(done.stdout, "rfc9204 +not supported")

    def test_certificates_are_verified_unless_that_is_declined(self):
        site = self.keep(servers.running(servers.nghttpd_with_tls))
        url, certificate = f"https://localhost:{site.port}/", site.folder / "certificate.pem"
        chosen = parts("rules/index-zero")
        self.check("--server", url, "--cacert", certificate, *chosen)
        self.check("--server", url, "--insecure", *chosen)
        for arguments, cause in [
                ([url], "certificate is not trusted: self.signed"),
                ([url.replace("localhost", "127.0.0.1"), "--cacert", certificate], "mismatch"),
                ([url, "--cacert", site.folder / "index.html"], "no certificate in PEM form"),
                ([url.replace("https", "http")], "TLS")]:
            self.assertRegex(self.run_program("check", "--server", *arguments, status=2).stderr,
                             cause)

    def test_servers_stand_beside_each_other_and_beside_a_library(self):
        url = self.nghttpd()
        report = self.report("check", "--server", url, "--server", url, "--builtin",
                             *parts("rules/index-zero"))
        self.assertEqual([each["summary"]["passed"] for each in report["implementations"]],
                         [1, 1, 1])
        self.assertEqual(len({each["name"] for each in report["implementations"]}), 3)


class FaultTest(PeerTest):
    def test_a_fault_is_one_finding_with_its_frames_and_a_command(self):
        for names, backend, folder, expected in [
                ("update_after_field", False, "rules", "decoder-late-size-update"),
                ("evict_once", False, "dynamic/indexed", "decoder-capacity"),
                ("enc_no_update", False, "peer/encoder/starts-at-0", "encoder-owed-size-update"),
                ("static_value_typo", True, "static", "decoder-static-entry"),
                ("refusal_stops_inserts+list_8k", True, "peer/refused/past-list*",
                 "decoder-refusal")]:
            with self.subTest(names):
                server = self.variant(names, backend)
                tested = self.check(*server, *parts(folder), status=1)
                self.assertEqual(ids_of(tested), [expected])
                [finding] = tested["findings"]
                self.assertEqual({each["sent"] for each in finding["frames"]}, {True, False})
                self.run_program(*shlex.split(finding["rerun"])[1:], status=1)
                (self.folder / "shrunk.json").write_text(json.dumps(finding["story"]))
                self.check(*server, "shrunk.json", status=1)
                self.check(*self.variant("list_8k", backend), "shrunk.json")

    def test_wrong_fields_show_only_with_a_backend(self):
        story = self.story({"wire": "90"})
        self.check(*self.variant("static_value_typo"), story)
        [finding] = self.check(*self.variant("static_value_typo", True), story,
                               status=1)["findings"]
        self.assertIn("gzip, deflate", finding["expected"])
        self.assertIn("gzip,deflate", finding["actual"])

    def test_trailers_must_be_decoded(self):
        def serve(connection):
            answered = set()
            for stream, block in requests_on(connection):
                if block.endswith(b"\xbe"):
                    return connection.sendall(frame(GOAWAY, 0, 0, bytes(7) + b"\x09"))
                if stream not in answered:
                    connection.sendall(frame(HEADERS, 5, stream, b"\x88"))
                answered.add(stream)
        story = self.story({"wire": REQUEST}, {"wire": "4001610162", "carriage": "trailers"})
        self.check("--server", self.nghttpd(), story)
        results = self.report("check", "--server", f"http://127.0.0.1:{self.mock(serve)}/", story,
                              status=1)["results"]
        self.assertEqual([results[0]["failure"][key] for key in ("kind", "case")],
                         ["rejects-valid", 3])

    def test_a_proxy_encodes_the_lists_of_a_story(self):
        story = self.story({"headers": [{"a": "x"}]}, {"headers": [{"a": "X"}]})
        self.check(*self.variant("list_8k", True), story)
        self.check(*self.variant("enc_match_any_case", True), story, status=1)

    def test_a_finding_shows_the_frames_as_they_travelled(self):
        story = self.story({"wire": REQUEST + "200001610162", "expect": "reject"})
        output = self.run_program("check", *self.variant("update_after_field"), story,
                                  status=1).stdout
        self.assertRegex(output, r"sent +HEADERS, stream 1, END_STREAM, END_HEADERS\n"
                                 r" +0000\w\w 01 05 00000001 \w+20\w*\n +received +HEADERS")

    def test_a_server_that_dies_ends_the_run_and_the_story_is_named(self):
        done = self.run_program("check", *self.variant("crash_zero_table"), "--json", "report.json",
                                *parts("static", "table/resize"), status=1)
        self.assertIn("no longer answers", done.stderr)
        report = json.loads((self.folder / "report.json").read_text())
        [failed] = [each for each in report["results"] if each["verdict"] == "failed"]
        self.assertEqual(failed["failure"]["kind"], "crash")
        self.check(*self.variant("crash_zero_table"), "--run", failed["id"], status=1)


class VerdictTest(PeerTest):
    """Each mock reads no block but the one that a test gives it, which ends in "a: b"."""
    STORY = {"wire": REQUEST + "4001610162"}

    def server(self, reply):
        def serve(connection):
            for stream, block in requests_on(connection):
                if block.endswith((b"\x80", b"\xbf")):
                    return connection.sendall(frame(GOAWAY, 0, 0, bytes(7) + b"\x09"))
                special = reply(stream) if block.endswith(b"\x40\x01a\x01b") else None
                connection.sendall(special or frame(HEADERS, 5, stream, b"\x88"))
        return "--server", f"http://127.0.0.1:{self.mock(serve)}/"

    def test_overload_is_no_verdict(self):
        story = self.story(self.STORY)
        for reply in [lambda stream: frame(GOAWAY, 0, 0, bytes(8)),
                      lambda stream: frame(GOAWAY, 0, 0, bytes(7) + b"\x0b"),
                      lambda stream: frame(RST_STREAM, 0, stream, b"\0\0\0\x07"),
                      lambda stream: frame(HEADERS, 5, stream, b"\x08\x03503")]:
            self.assertEqual(self.check(*self.server(reply), story)["summary"]["passed"], 1)

    def test_a_refusal_counts_only_if_it_recurs(self):
        story = self.story(self.STORY)
        self.check(*self.server(lambda stream: frame(HEADERS, 5, stream, b"\x8c")), story, status=1)
        count = itertools.count()
        once = self.server(lambda stream: next(count) == 0 and frame(HEADERS, 5, stream, b"\x8c"))
        other = self.story({"wire": "80", "expect": "reject"}, name="other.json")
        results = self.report("check", *once, story, other)["results"]
        self.assertEqual([each.get("unsupported") for each in results],
                         ["the same answer each time", None])

    def test_a_decoding_error_must_end_the_connection(self):
        story = self.story({"wire": REQUEST + "be4001610162", "expect": "reject"})
        reset = self.server(lambda stream: frame(RST_STREAM, 0, stream, b"\0\0\0\x09"))
        results = self.report("check", *reset, story, status=1)["results"]
        self.assertEqual(results[0]["failure"]["kind"], "accepts-invalid")
        self.check(*self.server(lambda stream: frame(RST_STREAM, 0, stream, b"\0\0\0\x01")
                                + frame(GOAWAY, 0, 0, bytes(7) + b"\x01")), story)

    def test_another_error_code_is_only_a_warning(self):
        def serve(connection):
            for stream, block in requests_on(connection):
                if block.endswith(b"\x80"):
                    return connection.sendall(frame(GOAWAY, 0, 0, bytes(7) + b"\x01"))
                connection.sendall(frame(HEADERS, 5, stream, b"\x88"))
        tested = self.check("--server", f"http://127.0.0.1:{self.mock(serve)}/",
                            *parts("warning/error-code"))
        self.assertEqual(ids_of(tested), ["decoder-error-code"])

    def test_no_request_could_change_a_resource(self):
        seen = []

        def serve(connection):
            for stream, block in requests_on(connection):
                seen.append(block)
                connection.sendall(frame(HEADERS, 5, stream, b"\x88"))
        story = self.story({"wire": "0206" + b"DELETE".hex()})
        self.run_program("check", "--server", f"http://127.0.0.1:{self.mock(serve)}/x?y", story,
                         status=2)
        self.assertIn(b"/x?y", seen[0])
        self.assertNotIn(b"DELETE", b"".join(seen))
