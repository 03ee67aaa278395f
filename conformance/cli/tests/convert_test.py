"""decode, encode and explain."""
import json

from python_hpack_peer import count_agreed_lists
from support import FORMATS, PROGRAM, ROOT, ProgramTest


class DecodeTest(ProgramTest):
    def test_arguments_files_and_standard_input_agree(self):
        expected = "a: b\n\na: b\n:method: GET\n"
        self.assertEqual(self.run_program("decode", "4001610162", "be 82").stdout, expected)
        self.assertEqual(self.run_program("decode", stdin="4001\n610162\n\nBE82").stdout, expected)
        self.assertEqual(self.run_program("decode", "--lines", stdin="4001610162\nbe82").stdout,
                         expected)
        (self.folder / "blocks").write_bytes("4001610162\r\n\r\nbe82\r\n".encode("utf-16"))
        self.assertEqual(self.run_program("decode", "blocks").stdout, expected)

    def test_a_bad_block_names_its_cause_and_keeps_what_came_before(self):
        done = self.run_program("decode", "82", "8280", "82", status=1)
        self.assertEqual(done.stdout.strip(), ":method: GET")
        self.assertIn("block 2: index-zero at offset 1", done.stderr)

    def test_its_story_passes_check(self):
        self.run_program("decode", "--table-size", "40", "--json", "out.json", "4001610162",
                         "100161021b0a", "bf", status=1)
        self.run_program("check", "out.json")

    def test_nul_values_are_split_on_request(self):
        block = ["--format", "hpack-04", "40016103620063"]
        self.assertEqual(self.run_program("decode", *block).stdout, "a: b\\x00c\n")
        self.assertEqual(self.run_program("decode", "--split-nul", *block).stdout, "a: b\na: c\n")

    def test_bad_hex_is_status_2(self):
        self.assertRegex(self.run_program("decode", stdin="82\n828", status=2).stderr, ":2: ")
        self.assertIn("no block", self.run_program("decode", status=2).stderr)


class EncodeTest(ProgramTest):
    def test_every_format_writes_a_story_that_passes_check(self):
        lists = "Accept: */*\ncookie: b=2;a=1\n\nx: y  [never-indexed]\ncontent-length: 12\n"
        for name in FORMATS:
            with self.subTest(name):
                self.run_program("encode", "--format", name, "-o", "out.json", stdin=lists)
                self.assertEqual(self.report("check", "out.json")["summary"]["blocks"], 2)
                self.assertIn("content-length: 12", self.run_program("decode", "out.json").stdout)

    def test_policies(self):
        done = self.run_program("encode", "--hex", "--huffman", "never", "--indexing", "never",
                                stdin=":path: /sample/path")
        self.assertEqual(done.stdout, "040c2f73616d706c652f70617468\n")

    def test_a_refusal_leaves_the_output_file_alone(self):
        (self.folder / "out.json").write_text("old")
        done = self.run_program("encode", "--format", "bohe-09", "-o", "out.json", "--force",
                                stdin="a: b\n\nc: \\x7f", status=1)
        self.assertIn("list 2: value-not-representable", done.stderr)
        self.assertEqual((self.folder / "out.json").read_text(), "old")

    def test_http1_heads(self):
        done = self.run_program("encode", "--http1", "--format", "delta-03",
                                stdin="HTTP/1.1 404 Not Found\r\nserver: x\r\n\r\n")
        story = json.loads(done.stdout)
        self.assertEqual(story["context"], "response")
        self.assertCountEqual(story["cases"][0]["headers"], [
            {":version": "HTTP/1.1"}, {":status": "404"}, {":status-text": "Not Found"},
            {"server": "x"}])
        self.assertIn(":3: ", self.run_program("encode", "--http1", status=2,
                                               stdin="GET / HTTP/1.1\n\nGET /\n").stderr)

    def test_python_hpack_reads_what_it_writes(self):
        story = ROOT / "corpus/vectors/rfc7541/examples/c.5-responses.json"
        self.assertEqual(count_agreed_lists(PROGRAM, story, "--huffman", "always"), 4)


class ExplainTest(ProgramTest):
    def test_a_bad_block_is_marked_at_its_octet(self):
        text = self.run_program("explain", "8220", status=1).stdout
        self.assertRegex(text, r"1  20 .*\n {8}\^\^ +size-update-after-field")
        self.assertIn("RFC 7541, section 4.2", text)

    def test_evictions_and_the_table(self):
        text = self.run_program("explain", "--table-size", "40", "--case", "2", "4001610162",
                                "7e0163").stdout
        self.assertNotIn("Case 1", text)
        self.assertRegex(text, r"(?s)Case 2.*evicts a: b.*34 octets of 40\n +62  a: c\n$")
