"""What release 0.1 offered, and the files that it wrote. Nothing in release-0.1/ may change."""
import gzip
import json
import pathlib
import re
import shlex
import shutil
import subprocess

from support import PROGRAM, ROOT, ProgramTest

RELEASE = pathlib.Path(__file__).resolve().with_name("release-0.1")
BUILD = pathlib.Path(PROGRAM).parent


class ReleaseTest(ProgramTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(RELEASE, self.folder, dirs_exist_ok=True)

    def lines(self, name):
        return (self.folder / name).read_text().splitlines()

    def test_every_command_has_its_flags(self):
        for command, *flags in map(str.split, self.lines("flags.txt")):
            text = self.run_program(command, "--help").stdout.split("Examples:")[0]
            self.assertLessEqual(set(flags), set(re.findall(r"(?<![\w-])-[-a-z0-9]+", text)))

    def test_every_story_id_is_there(self):
        ids = gzip.decompress((RELEASE / "story-ids.txt.gz").read_bytes()).decode().split()
        listed = self.run_program("check", "--list", "--skip", "rfc9204").stdout.splitlines()
        self.assertEqual(len(ids), 15752)
        self.assertEqual(set(ids) - {line.split("\t")[0] for line in listed}, set())

    def test_our_adapter_answers_as_it_did(self):
        requests, answers = zip(*(line.split("\t") for line in self.lines("protocol.tsv")))
        output = self.run_program("adapter", stdin="\n".join(requests) + "\n").stdout
        self.assertEqual(re.sub(r"(?m)^error.*", "error", output).splitlines(), list(answers))

    def test_an_adapter_gets_only_requests_of_version_1(self):
        recording = "sh -c " + shlex.quote('tee -a requests | "$HPACKCHECK" adapter')
        self.story({"headers": [{"name": "a", "value": "", "never_indexed": True}]},
                   name="stories/list.json")
        self.run_program("check", "stories", "--impl", recording)
        octets = "([0-9a-f]{2})"
        grammar = re.compile(
            rf"hello 1|new (de|en)coder \S+ (request|response)|(resize|limit) \d+|table"
            rf"|decode( {octets}+)*|encode( {octets}*:{octets}*(:n)?)*")
        requests = self.lines("requests")
        self.assertEqual([line[:80] for line in requests if not grammar.fullmatch(line)], [])
        self.assertEqual(len({line.split()[0] for line in requests}), 7)

    def test_stories_open_whole(self):
        self.assertEqual(self.report("check", "stories")["summary"]["passed"], 10)
        self.run_program("check", "stories", "--export", "out")
        for story in (self.folder / "stories").iterdir():
            self.assertEqual(json.loads((self.folder / "out/stories" / story.name).read_text()),
                             json.loads(story.read_text()))

    def test_a_known_failures_file_excuses_its_failures(self):
        report = self.report("check", "failing", "--builtin", "--model",
                             "--known-failures", "known-failures.txt")
        self.assertEqual([report["summary"][key] for key in ("failed", "known")], [4, 4])

    def test_a_baseline_holds(self):
        pair = ["compare", "hpack-05", "rfc7541", "--baseline", "baseline.json"]
        self.run_program(*pair, "stories/references.json", "stories/hex.json")
        self.run_program(*pair, "stories/references.json", status=1)

    def test_fuzz_inputs_mean_what_they_did(self):
        for target in ("rfc7541_decoder", "rfc7541_encoder", "bohe-09_encoder"):
            path = self.folder / "inputs" / target
            done = subprocess.run([BUILD / "fuzz_tool", "story", target, path],
                                  capture_output=True, check=True)
            self.assertEqual(json.loads(done.stdout),
                             json.loads(path.with_suffix(".json").read_text()))

    def test_an_installation_has_its_files(self):
        cache = (BUILD / "CMakeCache.txt").read_text()
        cmake, libdir = (re.search(rf"(?m)^{key}:\w+=(.*)", cache)[1]
                         for key in ("CMAKE_COMMAND", "CMAKE_INSTALL_LIBDIR"))
        subprocess.run([cmake, "--install", BUILD, "--prefix", self.folder / "prefix"],
                       capture_output=True, check=True)
        for name in self.lines("installed.txt"):
            self.assertTrue((self.folder / "prefix" / re.sub("^lib", libdir, name)).exists(), name)
        # Projects without CMake put these folders of a checkout on their include path.
        self.assertTrue((ROOT / "fuzzers/include/hpackcheck/plugin.h").exists())
        self.assertTrue((ROOT / "codec/include/hpackcheck/codec.hpp").exists())
