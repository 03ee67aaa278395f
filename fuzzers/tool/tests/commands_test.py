"""fuzz_tool, and what ci/fuzz makes of an engine's results. The argument is the build folder."""

import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

BUILD = Path(sys.argv.pop(1))
FUZZ = Path(__file__).resolve().parents[3] / "ci/fuzz"

# Stand-ins for a libFuzzer program.
ENGINES = {
    "sound": "echo 'stat::number_of_executed_units: 21'",
    "merging": """
        for word; do kept=$last last=$word; done
        [ "$1" != -merge=1 ] || touch "$kept/$(echo new | sha1sum | cut -c1-40)"
        echo 'stat::number_of_executed_units: 1'""",
    "unmerging": "[ $1 != -merge=1 ] && echo 'stat::number_of_executed_units: 1'",
    "broken": "echo 'cannot start'; exit 1",
    "faulty_decoder": """
        for word; do
          case $word in
            -artifact_prefix=*) echo long > "${word#*=}crash-1" ;;
            -exact_artifact_path=*) echo s > "${word#*=}" ;;
          esac
        done
        echo 'FINDING in faulty_decoder: the table is wrong'; exit 1""",
}


def run(*command):
    return subprocess.run(command, capture_output=True, text=True)


class CommandsTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(suffix=" space")))
        (self.folder / "libfuzzer").mkdir()
        for name, script in ENGINES.items():
            (self.folder / "libfuzzer" / name).write_text(f"#!/bin/sh\n{script}\n")
            (self.folder / "libfuzzer" / name).chmod(0o755)

    def fuzz(self, *arguments):
        return run(FUZZ, "--programs", self.folder, "--corpus", self.folder / "corpus",
                   "--findings", self.folder / "findings", "--jobs", "2", *arguments)

    def test_one_target_gets_every_job(self):
        done = self.fuzz("--seconds", "2", "sound")
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertRegex(done.stdout, r"^sound +ok .* 42 inputs, 21 a second.*\n$")

    def test_a_finding_is_minimised_and_kept(self):
        done = self.fuzz()
        self.assertEqual(done.returncode, 1)
        self.assertIn("the table is wrong", done.stdout)
        self.assertIn("reproduce: ", done.stdout)
        kept, log = sorted((self.folder / "findings/faulty_decoder").iterdir())
        self.assertEqual(kept.read_text(), "s\n")
        self.assertIn("FINDING", log.read_text())

    def test_an_engine_that_does_not_run_is_no_pass(self):
        done = self.fuzz("sound", "broken")
        self.assertEqual(done.returncode, 2)
        self.assertIn("cannot start", done.stdout)

    def test_only_a_clean_run_is_pruned_and_only_on_request(self):
        for target, options, status, left in [("merging", [], 0, ["a new", "old"]),
                                              ("merging", ["--prune"], 0, ["a new"]),
                                              ("unmerging", ["--prune"], 2, ["a new", "old"]),
                                              ("faulty_decoder", ["--prune"], 1, ["a new", "old"])]:
            corpus = self.folder / "corpus" / target
            corpus.mkdir(parents=True, exist_ok=True)
            (corpus / "a new").write_text("new\n")
            (corpus / "old").write_text("old\n")
            self.assertEqual(self.fuzz(*options, target).returncode, status)
            self.assertEqual(sorted(file.name for file in corpus.iterdir()), left)

    def test_wrong_usage_names_its_cause(self):
        for arguments, words in [(["none"], "no target"), (["--seconds", "0"], "above 0"),
                                 (["--engine", "x"], "libfuzzer or afl"), (["--jobs"], "a value")]:
            done = self.fuzz(*arguments)
            self.assertEqual(done.returncode, 2)
            self.assertIn(words, done.stderr)

    def test_an_input_becomes_a_story_for_check_and_explain(self):
        (self.folder / "input").write_bytes(bytes.fromhex("01 0301 000a4001610162 0002bf"))
        story = run(BUILD / "fuzz_tool", "story", "rfc7541_decoder", self.folder / "input").stdout
        first, second = json.loads(story)["cases"]
        self.assertEqual(first["table"], [{"a": "b"}])
        self.assertEqual(second["error"], "index-out-of-range")
        (self.folder / "story.json").write_text(story)
        self.assertEqual(run(BUILD / "hpackcheck", "check", self.folder).returncode, 0)
        explained = run(BUILD / "hpackcheck", "explain", self.folder / "story.json")
        self.assertIn("index-out-of-range", explained.stdout + explained.stderr)

    def test_an_input_with_streams_becomes_a_story_and_that_input_again(self):
        # A blocked section, the entry that it needs, and a cancellation.
        octets = bytes.fromhex("01 0140 0a01 0006020080 0b01 000c3f2141610162 0b02 0c08 0000")
        (self.folder / "input").write_bytes(octets)
        story = run(BUILD / "fuzz_tool", "story", "rfc9204_decoder", self.folder / "input").stdout
        self.assertEqual(json.loads(story)["cases"][0]["headers"], [{"a": "b"}])
        path = self.folder / "story.json"
        path.write_text(story)
        again = subprocess.check_output([BUILD / "fuzz_tool", "input", "rfc9204_decoder", path])
        self.assertEqual(again, octets)
        refused = run(BUILD / "fuzz_tool", "input", "rfc7541_decoder", path)
        self.assertEqual(refused.returncode, 2)
        self.assertIn("a story of rfc9204", refused.stderr)

    def test_a_missing_corpus_is_an_error(self):
        self.assertEqual(run(BUILD / "fuzz_tool", "corpus", self.folder).returncode, 2)


if __name__ == "__main__":
    unittest.main()
