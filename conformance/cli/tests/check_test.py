import shlex

from support import FORMATS, MOST_OF_SUITE, ProgramTest

GET = {"wire": "82", "headers": [{":method": "GET"}]}
WRONG = {"wire": "83", "headers": [{":method": "GET"}]}


class CheckTest(ProgramTest):
    def test_the_suite_passes_for_the_codec_and_the_model_from_any_folder(self):
        report = self.report("check", "--builtin", "--model", *MOST_OF_SUITE)
        self.assertEqual({result["verdict"] for result in report["results"]}, {"passed"})
        self.assertEqual({result["format"] for result in report["results"]}, set(FORMATS))

    def test_formats_are_listed_name_first(self):
        lines = self.run_program("formats").stdout.splitlines()
        self.assertEqual([line.split()[0] for line in lines], FORMATS)

    def test_blocks_count_once_and_only_in_stories_that_pass(self):
        self.story(GET, GET, name="all/good.json")
        self.story(GET, WRONG, name="all/bad.json")
        self.story({"headers": [{"a": "b"}]}, name="all/lists.json")
        summary = self.report("check", "all", status=1)["summary"]
        counts = [summary[key] for key in ("passed", "failed", "skipped", "blocks", "lists")]
        self.assertEqual(counts, [2, 1, 0, 2, 1])

    def test_a_failure_says_where_and_how_to_see_it_alone(self):
        self.story(GET, WRONG, name="all/it's bad.json", section="6.1")
        self.story(GET, name="all/good.json")
        text = self.run_program("check", "all", status=1).stdout
        for part in ("it's bad.json, case 2", "section 6.1", ":method: GET", ":method: POST"):
            self.assertIn(part, text)
        rerun = next(line for line in text.splitlines() if "rerun" in line)
        self.assertIn("0 passed, 1 failed",
                      self.run_program(*shlex.split(rerun)[2:], status=1).stdout)

    def test_the_format_comes_from_the_story_before_the_flag(self):
        draft = {"wire": "81", "headers": [{":method": "GET"}]}
        self.run_program("check", "--format", "hpack-04", self.story(draft))
        self.run_program("check", "--format", "bohe-09", self.story(draft, draft=4))
        self.run_program("check", self.story(draft), status=1)

    def test_control_characters_do_not_reach_the_terminal(self):
        name = self.story({"wire": "82", "headers": [{"\x1b[2J": "\x07"}]}, description="\x1b]0;",
                          section="\x1b[1m")
        self.assertNotRegex(self.run_program("check", name, status=1).stdout, "[\x1b\x07]")

    def test_unusable_input_is_status_2_and_other_files_still_run(self):
        self.story({"wire": "82", "expect": "rejct"}, name="all/a.json")
        self.story(GET, name="all/b.json")
        done = self.run_program("check", "all", status=2)
        self.assertRegex(done.stderr, r"all/a\.json:5: .*rejct")
        self.assertIn("1 passed", done.stdout)

    def test_wrong_usage_and_empty_runs_are_status_2(self):
        for arguments in (["check", "."], ["check", "missing.json"], ["check", "--format", "x"],
                          ["check", "--run", "nothing"], ["check", "--skip", "nothing"],
                          ["check", "--seed", "-1"], ["check", "--what"], ["chek"], []):
            with self.subTest(arguments):
                self.assertTrue(self.run_program(*arguments, status=2).stderr)

    def test_a_newcomers_slips_get_advice(self):
        (self.folder / "mine.py").touch()
        (self.folder / "head").write_text("GET / HTTP/1.1\n")
        for arguments, status, advice in (
                (["chek"], 2, "did you mean check?"),
                (["check", "--imp", "x"], 2, "did you mean --impl?"),
                (["check", "--impl", "mine.py"], 2, "put ./"),
                (["compare", "rfc7541", "draft.xml"], 2, "`spec`"),
                (["encode", "head"], 0, "read as 1 message"),
                (["decode", "8241", "0161"], 1, "put quotes")):
            with self.subTest(arguments):
                self.assertIn(advice, self.run_program(*arguments, status=status).stderr)

    def test_globs_choose_stories(self):
        report = self.report("check", "--run", "rfc7541/examples", "--skip", "*huffman*")
        ids = [result["id"] for result in report["results"]]
        self.assertIn("rfc7541/examples/c.5-responses", ids)
        self.assertFalse([each for each in ids if "huffman" in each or "/examples/" not in each])
