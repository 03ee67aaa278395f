"""QPACK stories, and the words for streams in the adapter protocol."""
import shlex
import sys

from support import PROGRAM, ProgramTest

OWN_ADAPTER = ["--impl", shlex.join([PROGRAM, "adapter"])]
BLOCKED = [{"stream": 4, "wire": "020080", "headers": [{"a": "b"}]},
           {"inserts": "3f4541610162", "table": [{"a": "b"}]},
           {"feedback": "84"}]
# It writes each request to the file `heard`, and knows two answers to `send`.
SCRIPT = """
import sys
with open("heard", "a") as heard:
    for line in sys.stdin:
        print(line, end="", file=heard, flush=True)
        verb, *words = line.split()
        if sys.argv[1] == "crashes" and verb == "acknowledge":
            sys.exit(3)
        answer = {"hello": "ok script", "send": "ok 000021610162"}.get(verb, "ok")
        if verb == "new" and (sys.argv[1] == "hpack" or words[0] == "decoder"):
            answer = "unsupported"
        print(answer, flush=True)
"""


class QpackTest(ProgramTest):
    def qpack_story(self, *cases, **keys):
        settings = {"max_table_capacity": 100, "blocked_streams": 1, **keys}
        return self.story(*cases, format="rfc9204", **settings)

    def script(self, mode):
        (self.folder / "script.py").write_text(SCRIPT)
        return ["--impl", shlex.join([sys.executable, "-S", "script.py", mode])]

    def test_the_suite_holds_for_the_codec_and_the_model(self):
        summary = self.report("check", "--format", "rfc9204", "--builtin", "--model")["summary"]
        self.assertGreater(summary["passed"], 10000)
        self.assertEqual(summary["skipped"], 0)

    def test_every_word_passes_through_an_adapter(self):
        parts = ["examples", "rules", "blocked/order", "list-limit", "encoder/feedback"]
        runs = [f"--run=rfc9204/{part}" for part in parts]
        summary = self.report("check", "--format", "rfc9204", *OWN_ADAPTER, *runs)["summary"]
        self.assertGreater(summary["passed"], 80)
        self.assertEqual(summary["skipped"], 0)

    def test_what_a_story_expects_is_checked(self):
        self.run_program("check", self.qpack_story(*BLOCKED))
        for at, change, words in ((0, {"headers": [{"a": "c"}]}, "gives the wrong fields"),
                                  (0, {"expect": "reject"}, "the story may be wrong"),
                                  (1, {"table": []}, "holds the wrong table"),
                                  (2, {"feedback": "01"}, "writes the wrong decoder stream")):
            cases = [{**case, **change} if index == at else case
                     for index, case in enumerate(BLOCKED)]
            self.assertIn(words, self.run_program("check", self.qpack_story(*cases),
                                                  status=1).stdout)
        self.assertIn("may be blocked", self.run_program(
            "check", self.qpack_story(*BLOCKED, blocked_streams=0), status=1).stdout)

    def test_a_step_that_is_out_of_place_is_named(self):
        for case, words in (({"inserts": "20", "wire": "0000"}, "a step by itself"),
                            ({"cancel": 2**62}, "4611686018427387903"),
                            ({"wire": "0000", "header_table_size": 1}, "means nothing")):
            self.assertIn(words, self.run_program("check", self.qpack_story(case),
                                                  status=2).stderr.replace(",", ""))
        self.assertIn("has streams", self.run_program(
            "check", self.story({"inserts": "20"}), status=2).stderr)

    def test_an_adapter_without_the_format_never_hears_its_words(self):
        self.run_program("check", "--format", "rfc9204", *self.script("hpack"), status=2)
        verbs = {line.split()[0] for line in (self.folder / "heard").read_text().splitlines()}
        self.assertEqual(verbs, {"hello", "new"})

    def test_an_encoder_is_judged_one_request_at_a_time(self):
        story = self.qpack_story({"headers": [{"a": "b"}]}, {"increment": 1, "expect": "reject"})
        for mode, words in (("lenient", "accepts an invalid decoder stream"),
                            ("crashes", "the encoder crashes")):
            self.assertIn(words, self.run_program("check", story, *self.script(mode),
                                                  status=1).stdout)
