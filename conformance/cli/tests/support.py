"""Runs the program that the variable HPACKCHECK names, in an empty folder."""
import json
import os
import pathlib
import subprocess
import tempfile
import unittest

PROGRAM = os.environ["HPACKCHECK"]
ROOT = pathlib.Path(__file__).resolve().parents[3]
FORMATS = ["rfc7541", "hpack-05", "hpack-04", "hpack-2013-10-16", "delta-03", "bohe-09", "rfc9204"]
# Every format, but of QPACK's suite only the vectors: the rest has tests of its own.
MOST_OF_SUITE = [word for part in [*FORMATS[:-1], "rfc9204/examples", "rfc9204/rules"]
                 for word in ("--run", part)]


def parts(*folders):
    return [word for folder in folders for word in ("--run", f"rfc7541/{folder}")]


def ids_of(tested):
    return [finding["id"].removeprefix("rfc7541-") for finding in tested["findings"]]


class ProgramTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def run_program(self, *arguments, status=0, stdin=""):
        done = subprocess.run([PROGRAM, *map(str, arguments)], input=stdin, cwd=self.folder,
                              capture_output=True, encoding="utf-8", check=False)
        self.assertEqual(done.returncode, status, done.stdout[-3000:] + done.stderr[-3000:])
        return done

    def report(self, *arguments, status=0):
        return json.loads(self.run_program(*arguments, "--json", "-", status=status).stdout)

    def story(self, *cases, name="story.json", **keys):
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(json.dumps({**keys, "cases": cases}, indent=1))
        return name
