"""Checks the stories under the given folders against the schema."""

import json
import sys
from pathlib import Path

from jsonschema import Draft7Validator

SCHEMA = Path(__file__).resolve().parents[3] / "corpus" / "story.schema.json"

BAD_CASES = [
    {},
    {"wire": 82},
    {"wire": "828"},
    {"wire": "82", "expect": "fail"},
    {"wire": "82", "error": "truncated"},
    {"wire": "82", "earlier_table_sizes": [0]},
    {"wire": "82", "instructions": [{"op": "range", "index": 1}]},
    {"wire": "82", "instructions": [{"op": "literal", "value": ""}]},
    {"inserts": "3"},
    {"inserts": "20", "cancel": 4},
    {"cancel": 2**62},
    {"header_table_size": -1},
    {"header_table_size": None},
    {"headers": [], "cuts": [0]},
    {"headers": [{"a": 1}]},
    {"headers": [{"a": "b", "c": "d"}]},
    {"headers": [{"name": "a", "name_hex": "61", "value": ""}]},
]
BAD_STORIES = [
    {},
    {"cases": [], "draft": 7},
    {"cases": [], "context": "push"},
    *({"cases": [case]} for case in BAD_CASES),
]


def problems(validator, paths):
    for story in BAD_STORIES:
        if validator.is_valid(story):
            yield f"the schema accepts {json.dumps(story)}"
    for path in paths:
        for error in validator.iter_errors(json.loads(path.read_bytes())):
            place = "/".join(map(str, error.absolute_path))
            yield f"{path}: /{place}: {error.message[:200]}"


def main(folders):
    if not folders:
        return "usage: schema_test.py FOLDER..."
    paths = []
    for folder in folders:
        stories = sorted(Path(folder).rglob("*.json"))
        if not stories:
            return f"{folder}: no stories"
        paths += stories
    schema = json.loads(SCHEMA.read_bytes())
    Draft7Validator.check_schema(schema)
    found = list(problems(Draft7Validator(schema), paths))
    print(f"{len(paths)} stories, {len(found)} problems")
    return "\n".join(found) or 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
