"""Octets as people paste them, and frames."""
import subprocess

from support import PROGRAM, ProgramTest

FIELDS = ':method: GET\n:scheme: http\n:authority: a"b\ncookie: z\n'
BLOCK = bytes.fromhex("8286410361226260017a")
SAME_BLOCK = [
    r'''b'\x82\x86A\x03a"b`\x01z' ''',
    r'''>>> wire = (b'\x82\x86A'  # first''' "\n" r'''  b'\x03a"b`\x01z')''',
    r'''bytearray(b'\x82\x86A\x03a"b`\x01z')''',
    r'''$VAR1 = "\202\206A\3a\"b`\1z";''',
    r'''"\u0082\u0086A\u0003a\"b`\u0001z"''',
    r'''\x82\x86A\x03a\"b`\x01z''',
    "bytes.fromhex('8286 4103 612262 60017a')",
    "Buffer.from('goZBA2EiYmABeg==', 'base64')",
    "/* it's one */\nstatic const uint8_t b[10] = {\n 0x82, 0x86, // two\n"
    " 0101, 3, 'a', '\"', 'b', 0x60, 0x1, 122u,\n};\nunsigned b_len = 10;",
    "new byte[] {(byte) 0x82, (byte) 134, 65, 3, 97, 34, 98, 96, 1, 122}",
    "[-126, -122, 65, 3, 97, 34, 98, 96, 1, 122]",
    "[10]uint8{0x82, 0x86, 0x41, 0x3, 0x61, 0x22, 0x62, 0x60, 0x1, 0x7a}",
    "2026/01/02 [worker 7] got [130 134 65 3 97 34 98 96 1 122]",
    "[82, 86, 41, 3, 61, 22, 62, 60, 1, 7a]",
    "let b: [u8; 10] = [0x82u8, 0b1000_0110, 65, 3, 97, 34, 98, 96, 1, 122];",
    "Uint8Array(10) [\n  130, 134, 65,  3,\n   97,  34, 98, 96, 1, 122\n]",
    '{"type":"Buffer","data":[130,134,65,3,97,34,98,96,1,122]}',
    "<Buffer 82 86 41 03 61 22 62 60 01 7a>",
    '<<16#82,134,65,3,"a\\"b",96,1,122>>',
    "(gdb) x/10xb b\n0x4040 <b>:\t0x82\t0x86\t0x41\t0x03\t0x61\t0x22\t0x62\t0x60\n"
    "0x4048 <b+8>:\t0x01\t0x7a",
    "130, 134, 65, 3, 97, 34, 98, 96, 1, 122",
    "82-86-41-03-61-22-62-60-01-7A",
    "goZBA2EiYmABeg",
    "DEBUG header block: 8286410361226260017a",
    "It fails on this...\n```\n8286410361\n226260017a\n```\nWhy?",
    "00000000: 03418682 60622261     7a01           ..A.a\"b`.z",
    "0000000 103202 001501 021141 060142 075001\n0000012",
    "0000000 202 206   A 003   a   \"   b   ` 001   z\n0000012",
]
FRAME = "00000101040000000188"


class PasteTest(ProgramTest):
    def decode(self, text, *flags, status=0):
        (self.folder / "paste").write_bytes(text if isinstance(text, bytes) else text.encode())
        return self.run_program("decode", "paste", *flags, status=status)

    def test_each_way_of_writing_gives_the_same_block(self):
        for text in [*SAME_BLOCK, BLOCK, SAME_BLOCK[0].encode("utf-16")]:
            with self.subTest(text):
                done = self.decode(text)
                self.assertEqual(done.stdout, FIELDS)
                self.assertIn("paste: read as 1 block in ", done.stderr)

    def test_a_paste_may_be_an_argument(self):
        for text in ["[130, 134, 65, 3, 97, 34, 98, 96, 1, 122]", SAME_BLOCK[0],
                     "goZBA2EiYmABeg=="]:
            self.assertEqual(self.run_program("decode", text).stdout, FIELDS)
        self.assertIn("cannot read", self.run_program("decode", "missing", status=2).stderr)

    def test_several_literals_are_successive_blocks(self):
        for text in ["b'@\\x01a\\x01b'\nb'\\xbe'", "[b'@\\x01a\\x01b', b'\\xbe']",
                     "[[64, 1, 97, 1, 98], [190]]", "QAFhAWI=\nvg==", "40-01-61-01-62\nBE",
                     "00000000  40 01 61 01 62  |@.a.b|\n00000000  be  |.|"]:
            self.assertEqual(self.decode(text).stdout, "a: b\n\na: b\n", text)

    def test_what_a_printer_has_only_shortened_is_whole(self):
        expected = "a: " + "b" * 44 + "\n"
        row = "62 62 62 62 62 62 62 62  62 62 62 62 62 62 62 62"
        for text in ["$1 = \"\\000\\001a,\", 'b' <repeats 44 times>",
                     "{0x0, 0x1, 0x61, 0x2c, 0x62 <repeats 44 times>}",
                     f"00000000  00 01 61 2c {row[12:]}\n00000010  {row}\n*\n00000030"]:
            self.assertEqual(self.decode(text).stdout, expected, text)

    def test_a_paste_that_is_cut_is_refused(self):
        for text in ["<<130, 134, ...>>", "<Buffer 82 86 ... 21 more bytes>",
                     "[130, 134, … 8 more]",
                     '$1 = "\\202\\206"...', "[130, 134, 132", "130, 134, 132]", "b'\\x82\\x86",
                     "b'\\x82A\\x0fwww...\\x01'"]:
            self.assertIn("left out", self.decode(text, status=2).stderr, text)

    def test_what_is_wrong_or_open_is_refused(self):
        for text, cause in [("[130, 134, 256]", '"256" is not an octet'),
                            ("{0x82, 0x40 | 1, 0x84}", '"|" is not an octet'),
                            ("b'\\x82\\q'", "escape"), ("[0, 1, 61, 1, 62]", "decimal or hex"),
                            ("8286g4", "not hex"), (b"8286 # caf\xe9\n", "UTF-8"),
                            ("00000000: 82868487  ....", "xxd -e"), (b"\x1f\x8b\x08\0", "gzip")]:
            self.assertIn(cause, self.decode(text, status=2).stderr, text)
        self.assertEqual(self.decode("[0, 1, 61, 1, 62]", "--from", "hex").stdout, "a: b\n")
        self.assertEqual(self.decode("[0, 1, 61, 1, 62]", "--from", "decimal").stdout, "=: >\n")

    def test_it_says_when_it_joins_lines(self):
        self.assertIn("lines are joined", self.decode("82\n86").stderr)
        self.assertNotIn("joined", self.decode("82\n86", "--lines").stderr)


class FrameTest(ProgramTest):
    def test_a_frame_is_no_block_unless_the_user_says_so(self):
        done = self.run_program("decode", FRAME)
        self.assertEqual(done.stdout, ":status: 200\n")
        self.assertIn("read as HTTP/2 frames", done.stderr)
        self.assertNotIn("200", self.run_program("decode", "--from", "blocks", FRAME).stdout)

    def test_a_block_that_starts_with_a_literal_is_no_frame(self):
        for block in ["000161010400016200", "000161000001620082", "000000000000000000"]:
            self.assertEqual(self.run_program("decode", block).stderr, "", block)

    def test_explain_annotates_frames(self):
        text = self.run_program("explain", "000009012800000003 02 8000000110 82 0000",
                                "000001090400000003 86").stdout
        self.assertRegex(text, r"(?s)HEADERS, stream 3, PADDED, PRIORITY.* 80 00 00 01 10 +priority"
                               r".*CONTINUATION.*Case 1, 2 octets: client, stream 3.*:scheme: http")

    def test_frames_that_cannot_be_read_whole_are_refused(self):
        for frames, cause in [("00000201040000000188", "cut short"), (FRAME + "0000", "cut short"),
                              ("00000101000000000188", "END_HEADERS"),
                              ("00000109040000000188", "start of the block"),
                              (FRAME + "00000101040000000382", "both requests and responses")]:
            self.assertIn(cause, self.run_program("decode", frames, status=2).stderr)

    def test_check_names_the_side_the_stream_and_the_rule(self):
        output = self.run_program("check", "0000020104000000058820", status=1).stdout
        self.assertRegex(output, r"(?s)section 4.2: the server writes an invalid block.*stream 5")
        output = self.run_program("check", "00000101000000000182", "000000040100000000",
                                  status=1).stdout
        self.assertIn("RFC 9113, section 4.3: the client breaks a rule of framing", output)

    def test_a_table_size_is_not_blamed_where_the_settings_are_unknown(self):
        frames = "000000040000000000 000000040100000000 0000050104000000013fe1ff0388"
        self.assertIn("taken to be allowed", self.run_program("check", frames).stderr)
        self.run_program("check", frames.replace(" 000000040100000000", ""), status=1)


class MeaningTest(ProgramTest):
    def test_a_block_from_the_middle_of_a_connection_is_shown(self):
        for command in ("decode", "explain"):
            done = self.run_program(command, "4001610162", "82bf7f0101787e00", status=1)
            self.assertIn("earlier blocks", done.stderr)
            self.assertRegex(done.stdout, r"(?s)a: b.*:method: GET.*\?: \?.*\?: x")
        self.assertNotIn("earlier", self.run_program("decode", "ff7f", status=1).stderr)

    def test_a_response_is_not_held_against_a_request(self):
        self.assertNotIn("may reject", self.run_program("explain", "88", "82").stdout)
        self.assertIn("unknown", self.run_program("explain", "--context", "request", "88").stdout)

    def test_the_table_size_means_one_thing(self):
        for size, block, status in [(40, "3f09", 0), (40, "3f0a", 1), (0, "82", 0),
                                    (8192, "3fe13f", 0)]:
            for command in ("decode", "explain"):
                self.run_program(command, "--table-size", size, block, status=status)

    def test_a_late_size_update_is_found_in_a_long_block(self):
        done = self.run_program("check", "-", stdin="82" * 70000 + "20", status=1)
        self.assertIn("(offset 70000)", done.stdout)

    def test_a_reader_that_stops_early_gets_no_complaint(self):
        (self.folder / "long").write_text("82\n\n" * 50000)
        for command in ("decode long", "explain long", "check --format rfc7541 --list"):
            done = subprocess.run(f"'{PROGRAM}' {command} | head -1", shell=True, cwd=self.folder,
                                  capture_output=True, encoding="utf-8", check=True)
            self.assertNotIn("pipe", done.stderr)
            self.assertEqual(done.stdout.count("\n"), 1)
