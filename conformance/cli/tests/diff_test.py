import shlex
import signal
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

    def test_a_signal_ends_the_search_and_keeps_its_differences(self):
        # The adapter sends the signal, some time after it has first misspelt the value. Only
        # one copy of it may, since a second signal ends the run at once.
        script = ('"$HPACKCHECK" adapter | sed -u "s/:504f5354/:504f5355/g" | { n=0; '
                  'while read -r line; do printf "%s\\n" "$line"; '
                  'case $line in *:504f5355*) n=$((n + 1)); '
                  '[ $n = 20 ] && mkdir sent && kill $PPID;; esac; '
                  'done; }')
        done = self.run_program("diff", "--format", "rfc7541", "--seconds", "3600", "--out",
                                "found", "--impl", "sh -c " + shlex.quote(script),
                                status=-signal.SIGTERM)
        self.assertIn("POSU", done.stdout)
        self.run_program("check", "--impl", MISSPELT, "found", status=1)

    def test_an_adapter_that_does_not_start_again_keeps_its_differences(self):
        script = 'mkdir started && sed -u /^table/q | "$HPACKCHECK" adapter'
        done = self.run_program("diff", "--format", "rfc7541", "--seconds", "3600", "--jobs", "1",
                                "--impl", "sh -c " + shlex.quote(script), status=2)
        self.assertIn("1 difference", done.stdout)
        self.assertIn("does not start", done.stderr)
