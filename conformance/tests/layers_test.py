"""A folder includes only itself and the folders above it (docs/architecture.md)."""
import pathlib
import re
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]
LAYERS = ["codec", *("conformance/" + name for name in (
    "support", "story", "model", "http2", "evidence", "subject", "judge", "suite", "diff",
    "revisions", "report", "cli", "adapters", "benchmarks")), "fuzzers"]
# The agreement of the codec and the model is evidence only while they share nothing.
WITHOUT_CODEC = {"conformance/support", "conformance/story", "conformance/model"}


def layer_of(path):
    if path.startswith("hpackcheck/codec"):
        return "codec"
    return next((layer for layer in LAYERS if path.startswith(layer + "/")), None)


def breaches(path, text):
    own = layer_of(path)
    if own is None:
        yield f"{path} is in no layer"
        return
    for header in re.findall(r'^#\s*include ["<](.*)[">]', text, re.M):
        other = layer_of(header)
        below = other is not None and LAYERS.index(other) > LAYERS.index(own)
        if below or ".." in header or (other == "codec" and own in WITHOUT_CODEC):
            yield f"{path} includes {header}"


class LayersTest(unittest.TestCase):
    def test_no_folder_includes_one_below_it(self):
        sources = [path for folder in ("codec", "conformance", "fuzzers")
                   for path in (ROOT / folder).rglob("*.[ch]pp")]
        self.assertGreater(len(sources), 200)
        self.assertEqual([breach for path in sources for breach in
                          breaches(path.relative_to(ROOT).as_posix(), path.read_text())], [])

    def test_the_fuzzers_borrow_no_source_file(self):
        for path in (ROOT / "fuzzers").rglob("CMakeLists.txt"):
            self.assertNotRegex(path.read_text(), r"(\.\.|conformance|codec)/\S*\.cpp")

    def test_a_breach_is_noticed(self):
        for path, header in (("conformance/judge/a.cpp", "conformance/suite/suite.hpp"),
                             ("conformance/model/a.cpp", "hpackcheck/codec/error.hpp"),
                             ("codec/a.cpp", "conformance/model/format.hpp"),
                             ("conformance/story/a.cpp", "../cli/output.hpp"),
                             ("conformance/new/a.cpp", "string")):
            self.assertEqual(len(list(breaches(path, f'#include "{header}"'))), 1, path)


unittest.main()
