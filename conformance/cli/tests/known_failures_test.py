from support import ProgramTest

GOOD = {"wire": "82", "headers": [{":method": "GET"}]}
BAD = {"wire": "83", "headers": [{":method": "GET"}]}


class KnownFailuresTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.story(GOOD, name="all/good.json")
        self.story(BAD, name="all/bad.json", section="6.1")
        self.file = self.folder / "known.txt"

    def check(self, text, *arguments, status=0):
        self.file.write_text(text)
        return self.run_program("check", *arguments, "--known-failures", self.file.name,
                                status=status)

    def entries(self):
        return [line for line in self.file.read_text().splitlines() if line and line[0] != "#"]

    def test_an_id_a_folder_or_a_glob_excuses_a_failure(self):
        for entry in ("all/bad.json", "all", "all/", "*/b?d.*", '"all/bad.json"  # why'):
            with self.subTest(entry):
                self.assertIn("1 failed (1 known)", self.check(f"# Why\n{entry}\n", "all").stdout)
        self.check("# all/bad.json\n", "all", status=1)

    def test_the_file_may_come_from_any_editor(self):
        self.file.write_text("# Why\r\n all/bad.json \r\n", encoding="utf-16")
        self.run_program("check", "all", "--known-failures", self.file)

    def test_an_entry_that_passes_fails_the_run_and_says_what_to_do(self):
        done = self.check("all/bad.json\nall/good.json\n", "all", status=1)
        self.assertIn("all/good.json now passes; remove line 2 of known.txt", done.stdout)
        self.check("all/bad.json\nall/g*\n", "all", status=1)

    def test_an_entry_that_names_no_story_fails_only_a_whole_run(self):
        self.assertIn("names no story", self.check("rfc7541/gone\n", status=1).stdout)
        self.check("rfc7541/gone\n", "--run", "rfc7541/examples")
        self.check("rfc7541/gone\n", "--format", "hpack-04")
        self.check("all/gone.json\nall/bad.json\n", "all")

    def test_a_folder_is_not_stale_when_only_part_of_it_ran(self):
        self.check("all\n", "all/good.json")
        self.check("all\n", "all", "--skip", "*bad*")

    def test_a_scope_binds_its_entries_to_one_implementation(self):
        both = ["all", "--builtin", "--model"]
        first, second = (each["name"] for each in
                         self.report("check", *both, status=1)["implementations"])
        self.check(f"[{first}]\nall/bad.json\n", *both, status=1)
        self.check(f"[{first}]\nall/bad.json\n[{second}]\nall\n[absent]\nall/good.json\n", *both)
        self.check("[absent]\n[*]\nall/bad.json\n", *both)
        self.check("[absent]\nx\n", *both, "--update-known-failures")
        self.assertCountEqual(self.entries(), ["[absent]", "x", f"[{first}]", "all/bad.json",
                                               f"[{second}]", "all/bad.json"])

    def test_what_is_written_excuses_exactly_the_failures(self):
        for name in ("a b #c", "*", "[x]", 'q"\\', "line\nfeed", "\x1b", "é ", "\udcff"):
            self.story(BAD, name=f"all/{name}.json")
        self.run_program("check", "all", "--write-known-failures", self.file)
        self.assertIn("# RFC 7541, section 6.1: the decoder gives the wrong fields\nall/bad.json\n",
                      self.file.read_text())
        self.assertEqual(self.report("check", "all", "--known-failures", self.file)
                         ["summary"]["known"], 9)
        self.story(BAD, name="all/new.json")
        self.run_program("check", "all", "--known-failures", self.file, status=1)

    def test_an_update_keeps_what_did_not_run_and_drops_what_passes(self):
        self.check("# Mine\nother/a.json\nall/good.json\nall/bad.json  # bug 7\n", "all",
                   "--update-known-failures")
        self.assertEqual(self.entries(), ["other/a.json", "all/bad.json  # bug 7"])
        written = self.file.read_text()
        self.assertIn("# Mine\nother/a.json\n", written)
        self.check(written, "all", "--update-known-failures")
        self.assertEqual(self.file.read_text(), written)

    def test_a_bad_file_is_status_2(self):
        for line in ('"open', "[open", "[]", '"\\q"', '"\\x4"'):
            with self.subTest(line):
                self.assertIn("known.txt:2: ", self.check(f"\n{line}\n", "all", status=2).stderr)
        self.run_program("check", "all", "--known-failures", "missing", status=2)
        self.run_program("check", "all", "--update-known-failures", status=2)
