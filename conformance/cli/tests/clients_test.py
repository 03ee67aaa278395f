"""Clients as subjects: nghttp, and mock_client.py."""
import os
import pathlib
import shlex
import signal
import subprocess
import sys
import time

from peer_support import PeerTest
from support import PROGRAM, ids_of, parts


def mock(habit):
    script = pathlib.Path(__file__).resolve().with_name("mock_client.py")
    return "--client", shlex.join([sys.executable, "-BS", str(script), habit, "{url}"])


class ClientTest(PeerTest):
    def test_a_correct_client_is_not_blamed(self):
        for arguments in (["nghttp -v {url}"], ["nghttp -c 100 {url}", "--tls"]):
            with self.subTest(arguments):
                tested = self.check("--client", *arguments, *parts("rules/h*", "peer/setting"))
                self.assertGreater(tested["summary"]["passed"], 8)
                self.assertEqual(tested["profile"]["peer"]["side"], "client")

    def test_its_decoder_is_judged(self):
        tested = self.check(*mock("takes-all"), *parts("rules/index-zero"), status=1)
        self.assertEqual(ids_of(tested), ["decoder-index-zero"])

    def test_its_encoder_is_judged_from_the_acknowledgment_of_a_setting_on(self):
        story = self.story({"header_table_size": 0, "headers": []})
        self.assertEqual(self.check(*mock("signals"), story)["summary"]["passed"], 1)
        tested = self.check(*mock("takes-all"), story, status=1)
        self.assertEqual(ids_of(tested), ["encoder-owed-size-update"])

    def test_a_crash_does_not_pass_as_a_rejection(self):
        [finding] = self.check(*mock("crashes"), *parts("rules/index-zero"), status=1)["findings"]
        self.assertIn("SIGSEGV", finding["actual"])

    def test_a_client_that_cannot_be_used_is_named(self):
        for arguments, cause in [
                (["--client", "nghttp"], "needs {url}"),
                (["--client", "nghttp {url} {cacert}"], "needs --tls"),
                (["--client", "no-such-program {url}"], "cannot run"),
                (["--client", "sh -c 'echo oops >&2; exit 3' {url}"],
                 "exited with status 3 without connecting\n  stderr: oops"),
                (["--client", "sh -c 'sleep 60' {url}", "--timeout", 0.3], "has not connected"),
                (mock("http1"), "speaks HTTP/1.1"),
                ([*mock("signals"), "--tls"], "does not speak TLS")]:
            with self.subTest(cause):
                self.assertIn(cause, self.run_program("check", *arguments, status=2).stderr)

    def test_neither_a_client_nor_its_certificate_outlives_the_program(self):
        client = "sh -c 'sleep 60 & echo $! $1 >new; mv new seen; wait' {url} {cacert}"
        with subprocess.Popen([PROGRAM, "check", "--client", client, "--tls"],
                              cwd=self.folder) as run:
            while not (self.folder / "seen").exists():
                self.assertIsNone(run.poll())
                time.sleep(0.02)
            grandchild, certificate = (self.folder / "seen").read_text().split()
            self.assertIn("BEGIN CERTIFICATE", pathlib.Path(certificate).read_text())
            run.send_signal(signal.SIGTERM)
        self.assertFalse(os.path.exists(certificate))
        for _ in range(500):
            state = subprocess.run(["cat", f"/proc/{grandchild}/stat"], capture_output=True,
                                   check=False).stdout
            if not state or b") Z" in state:
                return
            time.sleep(0.02)
        self.fail("the client's child still runs")
