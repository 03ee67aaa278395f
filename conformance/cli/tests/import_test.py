"""HAR, QIF and messages; redaction; long stories; and what may be written over."""
import json

from support import ProgramTest


def pairs(text):
    return [dict(zip(("name", "value"), line.split(": ", 1))) for line in text.split("|")]


class ListsTest(ProgramTest):
    def imported(self, text, *flags):
        (self.folder / "in").write_text(text)
        self.said = self.run_program("import", "in", "--out", "out", *flags).stderr
        self.run_program("check", "out")
        return {path.stem: self.run_program("decode",
                                            stdin=self.run_program("encode", path).stdout).stdout
                for path in sorted((self.folder / "out").iterdir())}

    def test_har_entries_are_grouped_and_converted(self):
        def entry(url, headers, status, **more):
            return {"request": {"method": "GET", "url": url, "headers": pairs(headers)},
                    "response": {"status": status, "content": {"text": "\ud800"},
                                 "headers": pairs("Set-Cookie: a=1\nb=2|Keep-Alive: 5")}, **more}
        deep = json.loads("[" * 100 + "]" * 100)
        entries = [entry("http://u@a:81?q#f", "Host: a:81|Connection: X|X: 1|TE: gzip, trailers",
                         200),
                   entry("data:,x", "a: b", 200),
                   entry("http://a:81/2", "A: b", 0, _initiator=deep),
                   entry("https://b/", ":authority: b|:method: GET|:path: /|:scheme: https", 0,
                         connection=7)]
        start = ":method: GET\n:scheme: http\n:path: "
        self.assertEqual(self.imported(json.dumps({"log": {"entries": entries}})), {
            "in-1-requests": f"{start}/?q\n:authority: a:81\nte: trailers\n\n"
                             f"{start}/2\n:authority: a:81\na: b\n",
            "in-1-responses": ":status: 200\nset-cookie: a=1\nset-cookie: b=2\n",
            "in-2-requests": ":authority: b\n:method: GET\n:path: /\n:scheme: https\n"})
        self.assertIn("cookies and tokens", self.said)

    def test_qif_has_no_escapes(self):
        self.assertEqual(self.imported("# c\n:path\t/\\x41\nq\t\n\n\nx\ta\tb"),
                         {"in": ":path: /\\\\x41\nq:\n\nx: a\\x09b\n"})

    def test_qif_keeps_a_last_blank_unless_every_line_has_one(self):
        self.assertEqual(self.imported("x\ta \ny\tb\n"), {"in": "x: a\\x20\ny: b\n"})
        self.assertEqual(self.imported("x\ta \ny\tb \n"), {"in": "x: a\ny: b\n"})

    def test_messages_become_lists_that_http2_allows(self):
        request = ":method: GET\n:scheme: https\n:path: /p\n:authority: a\naccept: \\\\/\n"
        for text, flags, expected in [
                ("GET /p HTTP/1.1\r\nHost: a\r\nConnection: close\r\nAccept: \\/\r\n", ["--http1"],
                 request),
                ("curl 'https://a/p' \\\n  -H 'Accept: \\/' --compressed", [], request),
                (":method:\nGET\n:scheme:\nhttps\n:path:\n/p\n:authority:\na\nAccept:\n\\/\n", [],
                 request),
                ("* TLS\n> GET /p HTTP/2\n> Host: a\n> accept: \\/\n> \n< HTTP/2 200 \n", [],
                 request),
                ("> GET / HTTP/2\n>\n{ [5 bytes data]\n< HTTP/2 200 \n< A: b\n<\nbody",
                 ["--context", "response"], ":status: 200\na: b\n"),
                ("CONNECT a:1 HTTP/1.1\nHost: a:1\n", [], ":method: CONNECT\n:authority: a:1\n"),
                ("HTTP/1.1 404 Not Found\nTransfer-Encoding: chunked\n", ["--http1"],
                 ":status: 404\n")]:
            with self.subTest(text):
                story = self.run_program("encode", *flags, stdin=text).stdout
                self.assertEqual(self.run_program("decode", stdin=story).stdout, expected)

    def test_text_that_is_mostly_not_ascii_is_still_text(self):
        value = "\u00e9" * 200
        for text in [f"a\t{value}\n", f'{{"cases": [{{"headers": [{{"a": "{value}"}}]}}]}}']:
            (self.folder / "in").write_text(text, encoding="utf-8")
            self.assertEqual(self.report("check", "in")["summary"]["passed"], 1)

    def test_redaction_reaches_the_blocks_and_keeps_the_table_as_it_was(self):
        lists = 2 * ("cookie: id=hunter2\nx-auth-token: abcdef\nx: kept\n"
                     "z: private  [never-indexed]\n\n")
        blocks = self.run_program("encode", "--hex", "--huffman", "never", "--indexing", "always",
                                  stdin=lists).stdout
        (self.folder / "in").write_text(blocks + "\n0f1109" + b"hunter2".hex())
        self.run_program("import", "in", "--out", "out", "--redact")
        text = (self.folder / "out/in.json").read_text()
        for secret in ("hunter2", "abcdef", "private"):
            self.assertNotIn(secret, text)
            self.assertNotIn(secret.encode().hex(), text)
        cases = json.loads(text)["cases"]
        self.assertEqual([len(case["wire"]) for case in cases[:2]],
                         [len(each) for each in blocks.split()])
        self.assertEqual([cases[1]["headers"][2], cases[2]["expect"]], [{"x": "kept"}, "reject"])
        self.run_program("check", "out")


class LongStoryTest(ProgramTest):
    def test_a_story_in_parts_keeps_its_table_and_its_numbering(self):
        count = 6000
        cases = [{"wire": "3fe13f4001610162", "header_table_size": 8192, "headers": [{"a": "b"}]}]
        cases += [{"wire": "be" * 90, "headers": [{"a": "b"}] * 90}] * (count - 2)
        cases += [{"wire": "be", "headers": [{"a": "c"}]}]
        (self.folder / "long.json").write_text(json.dumps({"cases": cases, "format": "rfc7541"}))
        done = self.run_program("check", "long.json", "--json", "-", status=1)
        self.assertIn("played in parts", done.stderr)
        [result] = json.loads(done.stdout)["results"]
        self.assertEqual([result["failure"][key] for key in ("case", "kind")],
                         [count, "wrong-fields"])


class OverwritingTest(ProgramTest):
    WRITERS = [["check", "story.json", "--json"], ["check", "story.json", "--junit"],
               ["check", "story.json", "--html"], ["check", "story.json", "--write-known-failures"],
               ["decode", "82", "--json"], ["encode", "story.json", "--hex", "-o"],
               ["compare", "hpack-04", "hpack-05", "--json"],
               ["compare", "hpack-04", "hpack-05", "--write-baseline"]]

    def test_a_command_writes_over_its_own_kind_of_file_and_no_other(self):
        self.story({"wire": "82", "headers": [{":method": "GET"}]})
        (self.folder / "notes").write_text("Some notes\n")
        for at, command in enumerate(self.WRITERS):
            self.run_program(*command, f"out{at}")
        for at, command in enumerate(self.WRITERS):
            for name in ["notes", *(f"out{other}" for other in range(len(self.WRITERS)))]:
                with self.subTest(command=command, name=name):
                    before = (self.folder / name).read_bytes()
                    self.run_program(*command, name, status=0 if name == f"out{at}" else 2)
                    if name != f"out{at}":
                        self.assertEqual((self.folder / name).read_bytes(), before)

    def test_an_input_is_kept_by_any_name_unless_that_is_forced(self):
        story = self.story({"wire": "82", "headers": [{":method": "GET"}]})
        (self.folder / "link").symlink_to(story)
        before = (self.folder / story).read_bytes()
        for command in (["check", "--json", story], ["decode", story, "--json", "link"],
                        ["encode", story, "-o", story], ["import", story, "--out", "."],
                        ["check", ".", "--export", "."]):
            self.assertIn("--force", self.run_program(*command, status=2).stderr)
        self.assertEqual((self.folder / story).read_bytes(), before)
        self.run_program("encode", story, "-o", story, "--force")
        self.assertNotEqual((self.folder / story).read_bytes(), before)
