import shlex
import xml.etree.ElementTree as ElementTree

from support import FORMATS, ProgramTest

# The built-in codec, with one value of the static table misspelt.
MISSPELT = "sh -c " + shlex.quote(
    '"$HPACKCHECK" adapter | sed -u "s/:504f5354/:504f5355/g"')


class DiffTest(ProgramTest):
    def test_the_same_seed_gives_the_same_run_in_every_format(self):
        arguments = ["diff", "--seed", "5", "--stories", "20"]
        text = self.run_program(*arguments).stdout
        self.assertEqual(self.run_program(*arguments).stdout, text)
        for name in FORMATS:
            self.assertRegex(text, name + " +20 stories, .* 0 differences")

    def test_a_difference_is_saved_as_a_story_and_reaches_every_report(self):
        report = self.report("diff", "--format", "rfc7541", "--stories", "200", "--impl", MISSPELT,
                             "--out", "found", "--junit", "r.xml", "--html", "r.html", status=1)
        self.assertGreater(report["summary"]["failed"], 0)
        self.assertTrue(ElementTree.parse(self.folder / "r.xml").findall(".//failure"))
        self.assertIn("POSU", (self.folder / "r.html").read_text())
        self.run_program("check", "found")
        replayed = self.report("check", "--impl", MISSPELT, "found", status=1)["summary"]
        self.assertEqual(replayed["passed"], 0)
