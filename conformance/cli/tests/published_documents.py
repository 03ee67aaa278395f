"""Holds `spec` to what is known of the published documents, and the vectors to their examples.

Usage: published_documents.py HPACKCHECK FOLDER
"""
import json
import pathlib
import subprocess
import sys
import tempfile

VECTORS = pathlib.Path(__file__).resolve().parents[3] / "corpus/vectors"

# For each document, its blocks, and the line and some words of each finding that is no effect of
# another.
EXPECTED = {
    "rfc9204.md": (10, []),
    "rfc7541.xml": (16, []),
    "hpack-05.xml": (16, []),
    "hpack-04.xml": (12, []),
    "hpack-04.txt": (12, []),
    "bohe-09.txt": (0, []),
    "delta-03.txt": (14, [(1471, "one entry short")]),
    "hpack-2013-10-16.txt": (2, [
        (1004, "0d should be 39"), (1035, "static part"), (1104, "static part"),
        (1126, "reference set has one field too many")]),
    "hpack-05.txt": (14, [
        (813, "but the hex 3ffe"), (887, "labelled"), (1165, "labelled"),
        (1296, "249 to 256 are missing"), (1301, "no hex dump"),
        (2006, "list to encode has \"set-cookie"), (2025, "text beside it"), (2055, "trace"),
        (2064, "has \"set-cookie"), (2079, "decoded list has \"set-cookie"),
        (2146, "text beside it"), (2256, "list to encode has \"set-cookie"), (2343, "trace"),
        (2350, "has \"set-cookie"), (2367, "decoded list has \"set-cookie")]),
}
# Its cookies are corrupt and two of its examples are lost, so only its blocks can be compared.
DAMAGED = "hpack-05.txt"


def require(condition, message):
    if not condition:
        sys.exit(message)


def read_stories(folder):
    return {path.stem: json.loads(path.read_text()) for path in sorted(folder.glob("*.json"))}


def wires(story):
    return [case["wire"] for case in story["cases"]]


def pairs(fields):
    return [(field["name"], field["value"]) if len(field) > 1 else next(iter(field.items()))
            for field in fields]


def content(story, ordered):
    """All that a document says of a story's cases, but for the octets."""
    order = list if ordered else sorted
    return story.get("context", "request"), [
        (case.get("header_table_size"), order(pairs(case["headers"])),
         pairs(case["table"]) if "table" in case else None, case.get("table_size"))
        for case in story["cases"]]


def compare_with_vectors(name, format_name, extracted):
    vectors = read_stories(VECTORS / format_name / "examples")
    # Where a block is misprinted, one vector has its octets and another what they should give.
    for printed in [key for key in vectors if key.endswith("-as-printed")]:
        meant = vectors[printed.removesuffix("-as-printed")]
        for case, wire in zip(meant["cases"], wires(vectors.pop(printed))):
            case["wire"] = wire
    ordered = format_name == "rfc7541"
    for key, story in extracted.items():
        equal = [each for each, vector in vectors.items() if wires(vector) == wires(story)
                 and (name == DAMAGED or content(vector, ordered) == content(story, ordered))]
        require(equal, f"{name}: {key} equals no committed vector")
        del vectors[equal[0]]
    require(name == DAMAGED or not vectors, f"{name}: no example gives {', '.join(vectors)}")


def compare_connections(name, format_name, extracted):
    """With streams, the vectors are the extracted stories with more said about them."""
    vectors = read_stories(VECTORS / format_name / "examples")
    require(len(vectors) == len(extracted), f"{name}: there are {len(extracted)} stories")
    for key, stem in zip(sorted(vectors), sorted(extracted)):
        vector, story = vectors[key], extracted[stem]
        for case, printed in zip(vector["cases"], story["cases"]):
            case.pop("description", None)
            if printed.get("feedback", "") is None:
                case["feedback"] = None
        require({**vector, "description": ""} == {**story, "description": ""},
                f"{name}: no example gives {key}")


def check(program, path, blocks, expected):
    with tempfile.TemporaryDirectory() as out:
        done = subprocess.run([program, "spec", path, "--format", path.stem, "--out", out,
                               "--json", "-"], capture_output=True, text=True, check=False)
        require(done.returncode == (1 if expected else 0), done.stderr)
        if blocks and not expected:
            subprocess.run([program, "check", out], stdout=subprocess.DEVNULL, check=True)
        extracted = read_stories(pathlib.Path(out))
    require(f": {blocks} examples replayed" in done.stderr, done.stderr)
    found = sorted((finding["line"], finding["message"])
                   for result in json.loads(done.stdout)["results"]
                   for finding in result.get("findings", [])
                   if finding["kind"] not in ("consequence", "vector"))
    require([line for line, _ in found] == [line for line, _ in expected]
            and all(words in message for (_, message), (_, words) in zip(found, expected)),
            f"{path.name}: expected {expected}, but got\n{done.stderr}")
    if any("max_table_capacity" in story for story in extracted.values()):
        require("13 diagrams; 2 worked prefixes; a static table of 99" in done.stderr, done.stderr)
        compare_connections(path.name, path.stem, extracted)
    elif blocks:
        compare_with_vectors(path.name, path.stem, extracted)
    print(f"{path.name}: as expected (examples: {blocks}, findings: {len(found)})")


if __name__ == "__main__":
    for document, expectation in EXPECTED.items():
        check(sys.argv[1], pathlib.Path(sys.argv[2]) / document, *expectation)
