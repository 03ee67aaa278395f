"""QPACK in explain, decode, encode, check and import: interop files, pastes and stories."""
import json
import shlex
import struct

from mocks import mock
from support import PROGRAM, ProgramTest

QPACK = ["--format", "rfc9204"]
ITSELF = ["--impl", shlex.join([PROGRAM, "adapter"])]
SUBJECTS = [[], ["--model"], ITSELF]

# A capacity of 70 holds two of these entries.
A, B, C = "41610131", "41620132", "41630133"
# Sections with one line, for the first, second and third entry under that capacity.
FIRST, SECOND, THIRD = "020080", "030080", "040080"
GET = "0000d1"
QIF = "".join(f":method\tGET\nx-page\t{n % 7}{'p' * 30}\nx-same\tvalue\n\n" for n in range(40))


def records(*pairs):
    return b"".join(struct.pack(">QI", stream, len(wire) // 2) + bytes.fromhex(wire)
                    for stream, wire in pairs)


class InteropTest(ProgramTest):
    def file(self, name, *pairs):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_bytes(records(*pairs))
        return name

    def findings(self, *arguments, status):
        tested = self.report("check", *arguments, status=status)["implementations"][-1]
        return [each["id"].removeprefix("rfc9204-encoder-sender-") for each in tested["findings"]]

    def refusal(self, *arguments, stdin=""):
        return self.run_program(*arguments, status=2, stdin=stdin).stderr


class ReadingTest(InteropTest):
    def test_lists_come_in_order_of_stream_from_every_decoder(self):
        name = self.file("x.out.70.2.0", (2, SECOND), (3, GET), (1, FIRST), (0, A + B[:4]),
                         (0, B[4:]))
        for subject in SUBJECTS:
            self.assertEqual(self.run_program("decode", "--qif", name, *subject).stdout,
                             "a\t1\n\nb\t2\n\n:method\tGET\n\n")
        self.run_program("decode", name, "--json", "decoded.json")
        self.assertEqual(self.report("check", "decoded.json")["summary"]["blocks"], 3)

    def test_a_section_that_stays_blocked_is_an_error(self):
        name = self.file("x.out.70.2.1", (0, A), (1, SECOND), (2, FIRST))
        done = self.run_program("decode", name, status=1)
        self.assertEqual(done.stdout, "a: 1\n")
        self.assertIn("(stream 1, the record at offset 16): still blocked", done.stderr)
        self.assertIn("on stream 1, is still blocked",
                      self.run_program("explain", name, status=1).stdout)

    def test_settings_come_from_the_flags_or_else_from_the_name(self):
        pairs = [(1, FIRST), (0, A)]
        self.assertIn("needs --table-size", self.refusal("decode", self.file("dump", *pairs)))
        self.assertIn("100 blocked streams, which is assumed",
                      self.run_program("decode", "dump", "--table-size", 70).stderr)
        name = self.file("x.out.70.0.1", *pairs)
        self.assertIn("too-many-blocked", self.run_program("decode", name, status=1).stderr)
        self.run_program("decode", name, "--blocked-streams", 1)

    def test_bad_records_are_refused_with_their_offset(self):
        start = records((1, GET))
        for rest, cause in [(records((2, GET))[:-1], "is cut short: its length is 3"),
                            (b"\0\0\0", "is cut short: it has 3 of"),
                            (struct.pack(">QI", 2, 2**32 - 1), "is cut short"),
                            (records((2**62, GET)), "is for stream 4611686018427387904"),
                            (start, "is a second section for stream 1")]:
            (self.folder / "x.out.0.0.0").write_bytes(start + rest)
            for command in ["decode"], ["explain"], ["check"], ["import", "--out", "stories"]:
                self.assertIn("x.out.0.0.0: the record at offset 15 " + cause,
                              self.refusal(*command, "x.out.0.0.0"))

    def test_records_of_plain_text_are_recognised(self):
        name = self.file("dump", (0, "416178" + "61" * 120), (1, "020080"))
        self.assertEqual(self.run_program("decode", name, "--table-size", 200).stdout,
                         f"a: {'a' * 120}\n")

    def test_the_name_turns_no_other_form_into_records(self):
        for content in b"88\n", b"\x88", bytes.fromhex("00000101040000000188"):
            (self.folder / "x.out.1.1.1").write_bytes(content)
            self.assertEqual(self.run_program("decode", "x.out.1.1.1").stdout, ":status: 200\n")

    def test_pastes_are_sections_after_their_inserts(self):
        self.assertEqual(self.run_program("decode", *QPACK, GET).stderr, "")
        done = self.run_program("decode", *QPACK, "--inserts", A, "--inserts", B, SECOND, FIRST)
        self.assertEqual(done.stdout, "b: 2\n\na: 1\n")
        self.assertIn("taken to be 4096", done.stderr)
        # Nobody knows when these were acknowledged, or what the paste leaves out.
        self.run_program("check", *QPACK, "--table-size", 70, "--inserts", A + B + C, THIRD)
        self.assertIn("all was skipped", self.refusal("check", *QPACK, FIRST))
        self.assertEqual(self.findings(*QPACK, "0000ff24", status=1), ["index-out-of-range"])

    def test_what_does_not_go_together_is_refused(self):
        name = self.file("x.out.0.0.0", (1, GET))
        (self.folder / "a.pcap").write_bytes(b"\xd4\xc3\xb2\xa1" + bytes(20))
        for arguments, cause in [
                (["decode", *QPACK, "00000101040000000188"], "frames of HTTP/2"),
                (["check", *QPACK, "a.pcap"], "a capture of HTTP/2"),
                (["decode", "--format", "rfc7541", name], "always in the format rfc9204"),
                (["decode", "--inserts", A, "82"], "--inserts needs --format rfc9204"),
                (["decode", *QPACK, "--inserts", A, name], "only with pasted sections"),
                (["check", "--lists", "x.qif", "82"], "no interop file"),
                (["decode", name, *mock("sound")], "has no rfc9204 decoder"),
                (["decode", "--qif", *QPACK, "00002161010a"], "cannot hold the field"),
                (["encode", "--acknowledge"], "need --format rfc9204"),
                (["encode", "--table-size", 1, "-o", "y.out.2.0.0"], "other settings"),
                (["import", name, "--out", "stories", "--redact"], "--redact cannot")]:
            self.assertIn(cause, self.refusal(*arguments, stdin="a: b"))
        self.assertIn(":3: expected a number",
                      self.refusal("decode", stdin=f"inserts {A}\n\nsection x {GET}"))


class AuditTest(InteropTest):
    def test_the_encoder_is_judged_by_the_feedback_that_it_had(self):
        evicting = [(0, A), (1, FIRST), (0, B), (0, C), (2, THIRD)]
        for settings, pairs, expected in [
                ("70.2.1", evicting, []),
                ("70.2.0", evicting, ["evicts-unacknowledged"]),
                ("70.2.1", [(0, A + B + C), (1, THIRD)], ["evicts-unacknowledged"]),
                ("70.2.1", [(0, A), (0, B), (0, C), (1, FIRST)], ["inserts-missing"]),
                ("70.1.1", [(1, FIRST), (0, A), (2, FIRST)], []),
                ("70.1.0", [(1, FIRST), (0, A), (2, FIRST)], ["too-many-blocked-streams"]),
                ("70.0.1", [(0, A), (1, FIRST)], []),
                ("70.0.1", [(1, FIRST), (0, A)], ["too-many-blocked-streams"]),
                ("70.2.0", [(2, SECOND), (1, FIRST), (0, A), (0, B)], []),
                ("70.2.1", [(0, A + B), (1, "030081")], ["insert-count-too-large"]),
                ("70.2.1", [(1, FIRST)], ["inserts-missing"]),
                ("70.2.1", [(0, "3f28"), (1, GET)], ["capacity-above-setting"]),
                ("0.0.0", [(0, "20"), (1, GET)], ["instruction-without-table"])]:
            with self.subTest(settings=settings, pairs=pairs):
                name = self.file("x.out." + settings, *pairs)
                self.assertEqual(self.findings(name, status=len(expected)), expected)

    def test_what_only_the_file_explains_is_a_warning(self):
        name = self.file("x.out.70.1.1", (1, FIRST), (2, SECOND), (0, A), (0, B))
        self.assertEqual(self.findings(name, status=0), ["record-order-input"])
        name = self.file("x.out.70.1.1", (1, GET), (0, A[:4]))
        self.assertEqual(self.findings(name, status=0), ["truncated-input"])

    def test_lists_are_compared_with_the_qif(self):
        name = self.file("encoded/lib/x.out.70.1.1", (2, GET), (1, FIRST), (0, A))
        (self.folder / "qifs").mkdir()
        (self.folder / "qifs/x.qif").write_text("a\t1\n\n:method\tGET\n\n")
        self.assertIn("its lists are in qifs/x.qif", self.run_program("check", name).stderr)
        (self.folder / "encoded/lib/x.qif").write_text("a\t2\n\n:method\tGET\n\n")
        self.assertEqual(self.findings(name, status=1), ["wrong-fields"])
        self.run_program("check", name, "--lists", "qifs/x.qif")
        self.assertIn("2 sections, but standard input has 1 list",
                      self.refusal("check", name, "--lists", "-", stdin="a\t1\n"))

    def test_a_file_is_replayed_and_imported(self):
        name = self.file("x.out.70.1.1", (1, FIRST), (0, A), (0, B), (2, SECOND))
        self.assertEqual(self.report("check", name, "--model", *ITSELF)["summary"]["passed"], 3)
        self.run_program("import", name, "--out", "stories")
        story = json.loads((self.folder / "stories/x.out.70.1.1.json").read_text())
        self.assertEqual([case.get("headers", case.get("inserts")) for case in story["cases"]],
                         [[{"a": "1"}], "3f27", A, B, [{"b": "2"}]])
        self.assertEqual(self.report("check", "stories", *ITSELF)["summary"]["blocks"], 2)


class EncodeTest(InteropTest):
    def test_each_encoder_writes_files_that_pass_and_give_their_lists(self):
        (self.folder / "x.qif").write_text(QIF)
        for subject in SUBJECTS:
            sizes = []
            for settings in "0.0.0", "256.2.0", "256.0.1", "4096.100.1":
                name = "x.out." + settings
                self.run_program("encode", "x.qif", "-o", name, *subject)
                self.run_program("check", "--strict", name)
                self.assertEqual(self.run_program("decode", "--qif", name).stdout, QIF)
                sizes.append((self.folder / name).stat().st_size)
            self.assertLess(sizes[-1], sizes[0] / 2)

    def test_hex_and_stories_are_read_back(self):
        flags = [*QPACK, "--table-size", 256, "--blocked-streams", 1, "--acknowledge"]
        steps = self.run_program("encode", *flags, "--hex", stdin=QIF).stdout
        self.assertRegex(steps, r"(?s)^settings 256 1\n.*inserts \w+\n.*section 156 \w+\n$")
        story = self.run_program("encode", *flags, stdin=QIF).stdout
        for text in steps, story, f"It fails:\n```\n{steps}```", f"```json\n{story}```\n":
            self.assertEqual(self.run_program("decode", "--qif", stdin=text).stdout, QIF)
            self.run_program("check", "-", stdin=text)
            hpack = self.run_program("encode", "--format", "rfc7541", stdin=text).stdout
            self.assertEqual(self.run_program("decode", "--qif", stdin=hpack).stdout, QIF)

    def test_policies(self):
        done = self.run_program("encode", *QPACK, "--hex", "--huffman", "never",
                                stdin=":path: /index.html")
        self.assertEqual(done.stdout, "0000510b2f696e6465782e68746d6c\n")
        self.assertNotIn("inserts", self.run_program(
            "encode", *QPACK, "--hex", "--indexing", "never", "--table-size", 256, "--acknowledge",
            stdin=QIF).stdout)

    def test_the_table_sizes_of_an_hpack_story_are_left_out(self):
        name = self.story({"header_table_size": 100}, {"headers": [{"a": "b"}]})
        self.assertIn("left out", self.run_program("import", *QPACK, name, "--out", "new").stderr)
        self.run_program("check", "new", "--table-size", 100, "--export", "exported")
        self.run_program("check", "exported")


class ExplainTest(InteropTest):
    def test_every_step_of_a_story_is_explained(self):
        name = self.story({"stream": 4, "wire": FIRST}, {"stream": 8, "wire": SECOND},
                          {"cancel": 8}, {"inserts": "3f27" + A[:4]}, {"inserts": A[4:] + B},
                          {"feedback": "8401"}, {"inserts": C}, {"acknowledge": "84"},
                          format="rfc9204", max_table_capacity=70, blocked_streams=2)
        output = self.run_program("explain", name, status=1).stdout
        self.assertRegex(output, "(?s)" + ".*".join([
            "Required Insert Count 1", "Base 1", "absolute index 0", "Blocked: it needs 1",
            "section of case 2 is dropped", "the start of an instruction",
            "With the 2 octets that came before", "stores entry 0, a: 1",
            "case 1, on stream 4, is unblocked", "emits a: 1", "section acknowledgment, stream 4",
            "Known Received Count: 2 of 2", "evicts entry 0, a: 1", "1  b: 2\n +2  c: 3",
            "An encoder must reject it at offset 2", "RFC 9204, section 4.4.1"]))
        alone = self.run_program("explain", name, "--case", 5).stdout
        self.assertRegex(alone, "(?s)^Settings[^\n]*\nCase 5.*is unblocked.*absolute index 0")
