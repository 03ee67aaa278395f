"""Each way in which an adapter can misbehave."""
import concurrent.futures
import json
import pathlib
import shlex
import signal
import subprocess
import time

from mocks import GET, PROVOCATION, mock
from support import FORMATS, MOST_OF_SUITE, PROGRAM, ProgramTest

# Long enough for a sound answer on a loaded machine. Only the cases that must time out use it.
SHORT_TIMEOUT = ["--timeout", "2"]
LONG_TIMEOUT = ["--timeout", "60"]
ITSELF = ["--impl", "hpackcheck adapter"]


def is_running(pid):
    try:
        status = pathlib.Path(f"/proc/{pid}/stat").read_text()
    except (FileNotFoundError, ProcessLookupError):
        return False
    return status.rpartition(")")[2].split()[0] not in "ZX"


class ChildTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.story(GET, name="all/1.json")
        self.story(GET, PROVOCATION, name="all/2.json")
        self.story(GET, name="all/3.json")

    def assert_only_one_story_fails(self, timeout, expectations):
        with concurrent.futures.ThreadPoolExecutor(len(expectations)) as pool:
            reports = {mode: pool.submit(self.report, "check", "all", *mock(mode), *timeout,
                                         status=1) for mode in expectations}
        for mode, (kind, words) in expectations.items():
            with self.subTest(mode):
                results = reports[mode].result()["results"]
                self.assertEqual([each["verdict"] for each in results],
                                 ["passed", "failed", "passed"])
                failure = results[1]["failure"]
                self.assertEqual(failure["kind"], kind)
                self.assertRegex(failure["actual"], words)
                self.assertIn("last words", failure["stderr"])
                self.assertLess(len(failure["stderr"]), 5000)

    def await_that(self, condition):
        deadline = time.monotonic() + 60
        while not condition():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.01)

    def pids(self):
        path = self.folder / "pids"
        return path.read_text().split() if path.exists() else []

    def assert_none_left(self):
        self.assertTrue(self.pids())
        self.await_that(lambda: not any(map(is_running, self.pids())))
        (self.folder / "pids").unlink()

    def test_a_breakdown_fails_one_story(self):
        self.assert_only_one_story_fails(LONG_TIMEOUT, {
            "exits": ("crash", "exited with status 3 before it answered `decode`"),
            "crashes": ("crash", "SIGSEGV.*`decode`"),
            "crashes-at-new": ("crash", "SIGSEGV.*`new`"),
            "crashes-with-grandchild": ("crash", "SIGSEGV"),
            "closes-output": ("crash", "closed its standard output"),
            "floods-one-line": ("nonsense", "floods"),
            "talks-nonsense": ("nonsense", "debug: here.*standard error"),
            "floods-lines": ("nonsense", "out of step"),
            "adds-a-line": ("nonsense", "out of step"),
        })
        self.assert_none_left()

    def test_silence_fails_one_story(self):
        self.assert_only_one_story_fails(SHORT_TIMEOUT, {
            "hangs": ("hang", "^no answer to `decode` in 2 s$"),
            "hangs-with-grandchild": ("hang", "no answer"),
            "stops-flushing": ("hang", "flush standard output"),
            "omits-line-feed": ("hang", "without a line feed"),
            "floods-stderr": ("hang", "no answer"),
            "closes-input": ("hang", "no answer"),
        })
        self.assert_none_left()

    def test_an_adapter_that_does_not_start_is_status_2(self):
        for adapter, words in [
                (["--impl", "./missing"], "cannot run `./missing`: No such file"),
                (["--impl", "all/1.json"], "Permission denied"),
                (["--impl", "sh -c 'echo no module >&2; exit 4'"], "status 4.*\n.*no module"),
                (["--impl", "cat"], "answered `hello` with"),
                (mock("never-flushes") + SHORT_TIMEOUT, "flush standard output")]:
            with self.subTest(adapter):
                self.assertRegex(self.run_program("check", "all", *adapter, status=2).stderr, words)

    def test_an_adapter_that_does_not_start_again_loses_no_result(self):
        (self.folder / "known.txt").write_text("# As it was.\n")
        done = self.run_program("check", "all", *mock("crashes-for-good"), "--json", "-",
                                "--write-known-failures", "known.txt", status=2)
        self.assertEqual([each["verdict"] for each in json.loads(done.stdout)["results"]],
                         ["passed", "failed", "skipped"])
        self.assertIn("its files are wrecked", done.stderr)
        self.assertEqual((self.folder / "known.txt").read_text(), "# As it was.\n")

    def test_an_adapter_that_always_breaks_down_is_spared_the_suite(self):
        for answer, kind in [("exit 3", "crash"), ("echo debug; echo ok", "nonsense")]:
            script = f'''while read -r verb rest; do case $verb in hello) echo ok broken;;
                         new) echo ok;; *) {answer};; esac; done'''
            with self.subTest(kind):
                done = subprocess.run(
                    [PROGRAM, "check", "--format", "rfc7541", "--json", "-", "--impl",
                     "sh -c " + shlex.quote(script)], capture_output=True, check=False)
                [tested] = json.loads(done.stdout)["implementations"]
                self.assertEqual({each["failure"]["kind"] for each in tested["findings"]}, {kind})
                self.assertLess(tested["summary"]["failed"], 20)
                self.assertNotEqual(done.returncode, 0)

    def test_an_adapter_that_stops_reading_does_not_block_the_writer(self):
        self.story(PROVOCATION, {"wire": "82" * 500_000, "expect": "either"}, name="all/2.json")
        self.assert_only_one_story_fails(SHORT_TIMEOUT, {"hangs": ("hang", "no answer"),
                                                         "closes-input": ("hang", "no answer")})

    def test_much_standard_error_is_no_fault(self):
        self.assertEqual(self.report("check", "all", *mock("chatters"))["summary"]["passed"], 3)

    def test_megabytes_in_both_directions_do_not_deadlock(self):
        block = {"wire": "0001617f81fa01" + "62" * 32128, "headers": [{"a": "b" * 32128}]}
        report = self.report("check", self.story(*[block] * 64), *ITSELF, *LONG_TIMEOUT)
        self.assertEqual(report["summary"]["blocks"], 64)

    def test_nothing_outlives_a_normal_end(self):
        self.run_program("check", "all", *mock("leaves-grandchild"))
        self.assert_none_left()

    def test_nothing_outlives_a_signal(self):
        command = [PROGRAM, "check", "all", *mock("hangs-with-grandchild"), *LONG_TIMEOUT]
        for number in (signal.SIGINT, signal.SIGTERM):
            # A shell starts its background jobs with SIGINT ignored.
            with self.subTest(number), subprocess.Popen(
                    command, cwd=self.folder, stdout=subprocess.DEVNULL,
                    preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as program:
                self.await_that(self.pids)
                program.send_signal(number)
                self.assertEqual(program.wait(), -number)
                self.assert_none_left()

    def test_our_own_adapter_passes_every_format(self):
        results = self.report("check", *MOST_OF_SUITE, *ITSELF, *LONG_TIMEOUT)["results"]
        self.assertEqual({each["format"] for each in results if each["verdict"] == "passed"},
                         set(FORMATS))

    def test_hello_new_and_decode_make_a_useful_adapter(self):
        self.story({**GET, "table": []}, name="more/1.json")
        self.story({"wire": "80", "expect": "reject"}, name="more/2.json")
        self.story({"wire": "83", "headers": [{":method": "POST"}]}, name="more/3.json")
        self.story({**GET, "header_table_size": 4096}, name="more/4.json")
        self.story({"headers": [{"a": "b"}]}, name="more/5.json")
        self.story(GET, format="hpack-05", name="more/6.json")
        results = self.report("check", "more", *mock("sound"), status=1)["results"]
        self.assertEqual([each["verdict"] for each in results],
                         ["passed", "passed", "failed", "passed", "skipped", "skipped"])
        self.assertEqual(results[3]["not_checked"], ["table size settings"])

    def test_the_rerun_command_names_the_adapter(self):
        results = self.report("check", "all", *mock("crashes"), status=1)["results"]
        rerun = shlex.split(results[1]["failure"]["rerun"])[1:]
        self.assertIn("SIGSEGV", self.run_program(*rerun, status=1).stdout)

    def test_an_adapter_that_claims_a_draft_gets_a_hint(self):
        def output(mode, *part):
            return self.run_program("check", *part, *mock(mode), status=1).stdout
        self.assertRegex(output("claims-drafts", "--format", "hpack-05"),
                         "HINT .*hpack-05.*`unsupported`")
        self.assertNotIn("HINT", output("sound", "--run", "*/examples/*"))
