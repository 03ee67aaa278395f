#!/usr/bin/env python3
"""Holds hpackcheck to a folder of samples and its expected.json (docs/evidence.md#figures)."""
import argparse
import json
import pathlib
import subprocess
import sys
import tempfile
from typing import Any, Optional

PROGRAM = pathlib.Path(__file__).resolve().parents[1] / "build" / "release" / "hpackcheck"


def pair_of(field: dict[str, Any]) -> list[str]:
    if len(field) == 1:
        return list(next(iter(field.items())))
    return [field[key] if key in field else bytes.fromhex(field[key + "_hex"]).decode("latin-1")
            for key in ("name", "value")]


def lists_in(story: pathlib.Path) -> list[list[list[str]]]:
    cases = json.loads(story.read_text(encoding="utf-8"))["cases"]
    return [[pair_of(field) for field in case.get("headers", [])] for case in cases]


def objection_to(sample: pathlib.Path, expected: dict[str, Any]) -> Optional[str]:
    keylog = [f"--keylog={sample.with_name(expected['keylog'])}"] if "keylog" in expected else []
    with tempfile.TemporaryDirectory() as out:
        imported, checked = (
            subprocess.run([PROGRAM, *command, sample, *keylog], capture_output=True,
                           encoding="utf-8", check=False)
            for command in (["import", "--out", out], ["check"]))
        stories = sorted(map(lists_in, pathlib.Path(out).iterdir()))
    statuses = [2, 2] if "refuse" in expected else [0, 1 if "fails" in expected else 0]
    if [imported.returncode, checked.returncode] != statuses:
        return (f"import and check exit with {imported.returncode} and {checked.returncode}: "
                f"{checked.stderr.strip()}")
    if "stories" in expected and stories != sorted(expected["stories"]):
        return f"other stories: {imported.stderr.strip()}"
    return None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=pathlib.Path)
    folder = parser.parse_args().folder
    samples = json.loads((folder / "expected.json").read_text(encoding="utf-8"))
    objections = [f"{name}: {objection}" for name, expected in samples.items()
                  if (objection := objection_to(folder / name, expected))]
    print(*objections, f"{len(samples) - len(objections)} of {len(samples)} samples hold.",
          sep="\n")
    sys.exit(1 if objections else 0)


if __name__ == "__main__":
    main()
