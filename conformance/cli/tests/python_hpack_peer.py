"""Has Python's hpack decode what `encode` writes. Usage: HPACKCHECK STORY..."""
import json
import subprocess
import sys

import hpack


def count_agreed_lists(program, path, *options):
    with open(path, encoding="utf-8") as file:
        given = [case["headers"] for case in json.load(file)["cases"]]
    written = json.loads(subprocess.check_output([program, "encode", *options, path]))["cases"]
    assert len(written) == len(given), path
    decoder = hpack.Decoder()
    for number, (case, headers) in enumerate(zip(written, given), 1):
        if "header_table_size" in case:
            decoder.max_allowed_table_size = case["header_table_size"]
        expected = [pair for field in headers for pair in field.items()]
        decoded = [tuple(field) for field in decoder.decode(bytes.fromhex(case["wire"]))]
        assert decoded == expected, f"{path}, case {number}"
    return len(given)


if __name__ == "__main__":
    total = sum(count_agreed_lists(sys.argv[1], path) for path in sys.argv[2:])
    assert total > 0
    print(f"Python's hpack decodes all {total} lists.")
