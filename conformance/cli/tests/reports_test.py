"""JUnit, HTML, --list and --export."""
import html.parser
import json
import subprocess
from xml.etree import ElementTree

from mocks import GET, PROVOCATION, mock
from support import MOST_OF_SUITE, ProgramTest

WRONG = {"wire": "83", "headers": [{":method": "GET"}]}
HOSTILE = "<script>alert(1)</script>]]>&amp;\"'\x1b[2J\x07\ufffe\u202e<img src=x>"
UNPRINTABLE = "[\x00-\x08\x0b-\x1f\ufffe\u202e]"


class Page(html.parser.HTMLParser):
    def __init__(self, markup):
        super().__init__()
        self.tags, self.attributes, self.rows, self.text = set(), [], [], ""
        self.in_row = False
        self.feed(markup)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.attributes += attrs
        if tag == "tr":
            self.in_row = True
            self.rows.append([])
        if tag in ("th", "td"):
            self.rows[-1].append("")

    def handle_endtag(self, tag):
        self.in_row &= tag != "tr"

    def handle_data(self, data):
        self.text += data
        if self.in_row:
            self.rows[-1][-1] += data

    def values(self, name):
        return [value for key, value in self.attributes if key == name]


class ReportsTest(ProgramTest):
    def output(self, flag, *arguments, status=1):
        return self.run_program("check", *arguments, flag, "-", status=status).stdout

    def test_junit_has_a_suite_for_each_implementation_and_format(self):
        self.story(GET, name="all/good.json")
        self.story(WRONG, name="all/bad.json")
        self.story(WRONG, name="all/known.json")
        self.story({"wire": "82"}, format="hpack-05", name="all/draft.json")
        (self.folder / "known").write_text("all/known.json\nall/good.json\n")
        root = ElementTree.fromstring(self.output(
            "--junit", "all", "--builtin", *mock("sound"), "--known-failures", "known"))
        suites = {suite.get("name"): suite for suite in root}
        self.assertEqual(len(suites), 5)
        for element in (root, *root):
            counts = {"tests": "testcase", "failures": "failure", "errors": "error"}
            if element is not root:
                counts["skipped"] = "skipped"
            self.assertEqual(set(element.keys()), {"name", "time", *counts})
            for key, tag in counts.items():
                self.assertEqual(int(element.get(key)), len(element.findall(".//" + tag)))
            self.assertRegex(element.get("time"), r"^\d+\.\d{3}$")
        self.assertGreater(float(suites["mock.rfc7541"][0].get("time")), 0)
        bad, good, known = suites["mock.rfc7541"]
        self.assertIn("rerun", bad.find("failure").text)
        self.assertEqual(len(good), 0)
        self.assertIn("known failure", known.find("skipped").get("message"))
        self.assertIn("unsupported", suites["mock.hpack-05"].find("*/skipped").get("message"))
        self.assertIn("now passes", suites["known-failures"].find("*/failure").get("message"))

    def test_the_matrix_is_in_document_order_and_leads_to_annotated_bytes(self):
        for number, section in enumerate(["C.1", "10", "RFC 9113, section 4.3.1", "4.10", "4.2"]):
            self.story(GET, section=section, name=f"all/{number}.json")
        self.story({"wire": "83"}, section="4.2", name="all/a.json")
        self.story({"wire": "83", "expect": "either"}, section="10", name="all/b.json")
        page = Page(self.output("--html", "all", "--builtin", *mock("sound")))
        self.assertEqual([row[0].strip() for row in page.rows],
                         ["Section", "4.2", "4.10", "6.2", "10", "C", "RFC 9113, section 4.3.1",
                          "All"])
        # The story that fails counts under the section of its finding.
        self.assertEqual(page.rows[1][1:], ["✓ 2", "✓ 1"])
        self.assertEqual(page.rows[3][2], "✗ 1 of 1 #1")
        self.assertEqual(page.rows[4][2], "✓ 2 ◇ 1")
        self.assertLess(page.text.index("rejects valid input"), page.text.index("4.10"))
        self.assertIn("-> emits :method: POST", page.text)
        self.assertIn("#finding-2-1", page.values("href"))
        self.assertLessEqual(set(page.values("href")), {"#" + each for each in page.values("id")})
        self.assertIn("default-src 'none'", page.values("content")[0])

    def test_the_page_stays_small_when_thousands_fail(self):
        for number in range(2000):
            self.story({**WRONG, "wire": "83" * 200}, section=str(number),
                       name=f"all/{number}.json")
        self.assertLess(len(self.output("--html", "all")), 250_000)

    def test_hostile_text_stays_text(self):
        name = HOSTILE.replace("/", "") + "\udcff"
        self.story({"wire": "0001613c" + b"<script>alert(1)</script>\x1b\xff".ljust(60).hex(),
                    "headers": [{HOSTILE: HOSTILE}], "description": HOSTILE},
                   description=HOSTILE, section=HOSTILE, name=f"all/{name}.json")
        self.story({"wire": "83"}, name="all/error.json")
        self.story(PROVOCATION, name="all/provocation.json")
        self.story(GET, name=f"all/{name}-good.json")
        (self.folder / "known").write_text("all/<script>*-good.json\n")
        arguments = ["all", "--builtin", *mock("hostile"), "--known-failures", "known"]
        texts = {flag: self.output(flag, *arguments) for flag in ("--json", "--junit", "--html")}
        self.assertEqual(json.loads(texts.pop("--json"))["summary"]["failed"], 3)
        texts["terminal"] = self.run_program("check", *arguments, status=1).stdout
        texts["--list"] = self.run_program("check", "all", "--list").stdout
        texts["known"] = self.output("--write-known-failures", *arguments, status=0)
        for kind, text in texts.items():
            with self.subTest(kind):
                self.assertNotRegex(text, UNPRINTABLE)

        root = ElementTree.fromstring(texts["--junit"])
        self.assertEqual({each.tag for each in root.iter()},
                         {"testsuites", "testsuite", "testcase", "failure"})
        page = Page(texts["--html"])
        self.assertFalse(page.tags & {"script", "img"})
        for text in (page.text, "".join(root.itertext())):
            self.assertIn("<script>alert(1)</script>]]>&amp;\"'\\x1b[2J", text)

    def test_the_rerun_command_for_an_unprintable_name_works(self):
        self.story(WRONG, name="all/a'\x1b\n\udcff.json")
        lines = self.run_program("check", "all", status=1).stdout.splitlines()
        rerun = next(line for line in lines if "rerun" in line).split(maxsplit=1)[1]
        done = subprocess.run(["bash", "-c", rerun], cwd=self.folder, capture_output=True,
                              check=False)
        self.assertIn(b"0 passed, 1 failed", done.stdout)

    def test_a_report_with_nowhere_to_go_is_noticed_before_the_run(self):
        self.story(GET)
        for reports in (["--html", "."], ["--junit", "story.json/a/b"],
                        ["--write-known-failures", "new/"], ["--json", "a", "--html", "./a"],
                        ["--json", "-", "--junit", "-"], ["--list", "--json", "a"]):
            with self.subTest(reports):
                done = self.run_program("check", "--impl", "./missing", *reports, status=2)
                self.assertRegex(done.stderr, "cannot write|report")
        self.run_program("check", "story.json", "--html", "new/folder/report.html")
        self.assertTrue((self.folder / "new/folder/report.html").exists())


class ListAndExportTest(ProgramTest):
    def test_every_story_is_listed_with_a_section_and_a_reason(self):
        lines = self.run_program("check", "--list", "--impl", "./missing").stdout.splitlines()
        rows = [line.split("\t") for line in lines]
        self.assertEqual([row for row in rows if len(row) != 3 or not all(row)], [])
        self.assertEqual(len({row[0] for row in rows}), len(rows))
        chosen = self.run_program("check", "--list", "--run", rows[0][0]).stdout
        self.assertEqual(chosen, lines[0] + "\n")

    def test_the_exported_suite_is_the_suite(self):
        self.run_program("check", *MOST_OF_SUITE, "--export", "out")
        suite, exported = self.report("check", *MOST_OF_SUITE), self.report("check", "out")
        self.assertEqual(exported["summary"], suite["summary"])
        self.assertEqual({each["id"] for each in exported["results"]},
                         {f"out/{each['id']}.json" for each in suite["results"]})

    def test_export_stays_inside_its_folder(self):
        self.story({"wire": "81", "headers": [{":method": "GET"}]}, name="a.json")
        self.story({"wire": "81"}, name="in/a.json")
        absolute = self.folder / self.story({"wire": "81"}, name="b.json")
        self.folder /= "in"
        self.run_program("check", "../a.json", "a.json", absolute, "--format", "hpack-04",
                         "--export", "out")
        self.assertEqual(self.report("check", "out")["summary"]["passed"], 3)
        self.assertEqual(self.report("check", "..", "--format", "hpack-04")["summary"]["passed"], 6)

    def test_export_spares_links_and_its_own_input(self):
        self.story(GET, name="all/a.json")
        self.story(GET, name="out/b.json")
        (self.folder / "out/all").symlink_to("../elsewhere")
        self.assertIn("link", self.run_program("check", "all", "--export", "out", status=2).stderr)
        self.assertIn("is an input",
                      self.run_program("check", "all", "--export", ".", status=2).stderr)
