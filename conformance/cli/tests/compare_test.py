import json
import shlex

from support import FORMATS, ProgramTest

PAIR = ["compare", "hpack-04", "hpack-05"]

# As a user has kept it: no release may read it differently.
KEPT = """// hpack-04 to hpack-05
{
  "version": 1, "old": "hpack-04", "new": "hpack-05",
  "static_table": [
    {"change": "moved", "old_index": 0, "new_index": 1, "count": 36},
    {"change": "moved", "old_index": 36, "new_index": 38, "count": 23},
    {"change": "added", "new_index": 37, "new_name": "host", "new_value": ""},
  ],
  "request_code": [], "response_code": [],
  "rules": [{"topic": "index space"}, {"topic": "indexed field"}, {"topic": "name index"},
            {"topic": "NUL in a value"}],
  "properties": [{"name": "splits-nul-values", "old": "yes", "new": "no"},
                 {"name": "clears-references", "old": "no", "new": "yes"}],
  "stories": [
    {"id": "story.json", "verdict": "different-fields", "case": 1,
     "fields_digest": "1dfab8f9512e84bb", "parting": {"case": 1, "offset": 0, "aspect": "field"}},
  ],
  "sizes": null,
}
"""


class CompareTest(ProgramTest):
    def test_a_format_does_not_differ_from_itself(self):
        for name in FORMATS[:-1]:  # QPACK has no blocks to compare.
            report = self.report("compare", name, name)
            for part in "static_table", "request_code", "response_code", "rules", "properties":
                self.assertEqual(report[part], [])
            self.assertLessEqual({story["verdict"] for story in report["stories"]},
                                 {"same", "no-blocks"})
            self.assertGreater(report["summary"]["same"], 0)
            self.assertEqual(report["sizes"]["old_octets"], report["sizes"]["new_octets"])

    def test_silent_misreads_come_first_on_a_short_screen(self):
        short = self.run_program("compare", "hpack-05", "rfc7541").stdout
        self.assertLess(short.index("silently misreads"), short.index("Rejected:"))
        self.assertLess(short.count("\n"), 130)
        full = self.run_program("compare", "hpack-05", "rfc7541", "--verbose").stdout
        for story in self.report("compare", "hpack-05", "rfc7541")["stories"]:
            self.assertIn(story["id"] + "\n", full)

    def test_streams_are_measured_and_not_reread(self):
        lists = [{"headers": [{"x-name": "v" * 100}]}] * 20
        name = self.story(*lists)
        report = self.report("compare", "rfc7541", "rfc9204", name, "--write-baseline", "b.json")
        self.assertIsNone(report["stories"])
        self.assertIn({"name": "streams", "old": "no", "new": "yes"}, report["properties"])
        # The value takes 88 octets once, and each section at least 3.
        self.assertIn(report["sizes"]["new_octets"], range(88 + 20 * 3, 300))
        done = self.run_program("compare", "rfc7541", "rfc9204", name, "--baseline", "b.json")
        self.assertIn("only measured", done.stdout)

    def test_a_blocked_section_gives_its_list_and_inserts_give_none(self):
        name = self.story({"wire": "020080"}, {"inserts": "3f4541610131"}, format="rfc9204",
                          max_table_capacity=100, blocked_streams=1)
        for pair in ("rfc9204", "rfc7541"), ("rfc7541", "rfc9204"):
            sizes = self.report("compare", *pair, name)["sizes"]
            self.assertEqual((sizes["lists"], sizes["plain_octets"]), (1, 2))
        self.assertIn("cannot be read as blocks", self.run_program(*PAIR, name, status=2).stderr)

    def test_both_readings_are_given(self):
        story, = self.report(*PAIR, self.story({"wire": "81"}))["stories"]
        self.assertEqual(story["verdict"], "different-fields")
        self.assertIn(":method: GET", story["parting"]["old"]["effect"])
        self.assertIn(":authority", story["parting"]["new"]["effect"])

    def test_sizes_are_those_of_encode(self):
        story = self.story({"headers": [{"host": "example.com"}]}, {"headers": [{"a": "b"}]})
        sizes = self.report(*PAIR, story)["sizes"]
        for name, key in ("hpack-04", "old_octets"), ("hpack-05", "new_octets"):
            blocks = self.report("encode", "--format", name, story)["cases"]
            self.assertEqual(sizes[key], sum(len(case["wire"]) // 2 for case in blocks))

    def test_a_missing_baseline_names_the_command_that_writes_it(self):
        arguments = [*PAIR, self.story({"wire": "81"}, name="my story.json"), "--baseline", "a b"]
        advice = self.run_program(*arguments, status=2).stderr.splitlines()[-1]
        self.run_program(*shlex.split(advice)[1:])
        self.run_program(*arguments)

    def test_a_report_serves_as_a_baseline_and_is_not_overwritten(self):
        self.run_program(*PAIR, "--json", "report.json")
        self.run_program(*PAIR, "--baseline", "report.json")
        self.run_program(*PAIR, "--baseline", "report.json", "--json", "./report.json", status=2)
        other = self.run_program("compare", "hpack-04", "rfc7541", "--baseline", "report.json",
                                 status=1)
        self.assertIn("the baseline is for hpack-04 to hpack-05", other.stdout)

    def test_a_baseline_says_what_changed_wherever_the_stories_lie(self):
        self.story({"wire": "4001610162"}, name="here/a.json")
        self.story({"wire": ""}, name="here/b.json")
        self.run_program(*PAIR, "here/", "--write-baseline", "here/baseline.json")
        moved = (self.folder / "here").rename(self.folder / "there")
        arguments = [*PAIR, moved, "--baseline", "there/baseline.json"]
        self.run_program(*arguments)
        self.story({"wire": "81"}, name="there/a.json")
        (moved / "b.json").rename(moved / "c.json")
        said = self.run_program(*arguments, status=1).stdout
        self.assertIn("stories, a.json: verdict was same, is now different-fields", said)
        self.assertIn("stories, b.json: only in the baseline", said)
        self.assertIn("stories, c.json: not in the baseline", said)
        self.assertIn("sizes: ", said)

    def test_a_long_list_of_changes_is_cut_short(self):
        self.story({"wire": "81"}, name="all/first.json")
        self.run_program(*PAIR, "all", "--write-baseline", "kept.json")
        for number in range(50):
            self.story({"wire": "81"}, name=f"all/{number}.json")
        arguments = [*PAIR, "all", "--baseline", "kept.json"]
        self.assertRegex(self.run_program(*arguments, status=1).stdout, r"and 1\d more, which")
        whole = self.run_program(*arguments, "--verbose", status=1).stdout
        self.assertEqual(whole.count("not in the baseline"), 50)

    def check_against(self, text, status, encoding="utf-8"):
        (self.folder / "kept.json").write_bytes(text.encode(encoding))
        return self.run_program(*PAIR, self.story({"wire": "81"}), "--baseline", "kept.json",
                                status=status)

    def test_a_kept_baseline_is_read_as_editors_save_it(self):
        self.check_against(KEPT, 0)
        self.check_against(KEPT.replace("\n", "\r\n"), 0, "utf-16")
        said = self.check_against(KEPT.replace('"count": 23', '"count": 22'), 1).stdout
        self.assertIn("static_table, old index 36: count was 22, is now 23", said)

    def test_a_bad_baseline_is_reported_at_its_line(self):
        for right, wrong, message in [
                ('"version": 1', '"version": 2', "kept.json:3: this baseline has version 2"),
                ('"count": 36', '"cuont": 36', 'kept.json:5: unknown key "cuont"'),
                ('"old_index": 36', '"old_index": 0', "kept.json:6: .* twice"),
                ('"different-fields"', '"different"', 'kept.json:15: "verdict" cannot be'),
                ('"change": "added", ', "", 'kept.json:7: .* lacks the key "change"'),
                ('"sizes": null,', "", 'lacks the key "sizes"'),
                (KEPT, json.dumps({"cases": []}), "kept.json:1: this is not a baseline")]:
            self.assertRegex(self.check_against(KEPT.replace(right, wrong), 2).stderr, message)

    def test_unusable_input(self):
        self.assertIn("no format", self.run_program("compare", "a", "rfc7541", status=2).stderr)
        self.assertIn("no story", self.run_program(*PAIR, ".", status=2).stderr)
        (self.folder / "bad.json").write_text("{")
        self.run_program(*PAIR, ".", "--write-baseline", "baseline", status=2)
        self.assertFalse((self.folder / "baseline").exists())

    def test_users_text_cannot_drive_the_terminal(self):
        story = self.story({"wire": "40011b011b81"}, name="\x1b[2J.json", format="rfc7541")
        done = self.run_program(*PAIR, story, "--verbose")
        self.assertNotIn("\x1b", done.stdout)
        self.assertIn("1 story names another format", done.stderr)
