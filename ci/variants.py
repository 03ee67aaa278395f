#!/usr/bin/env python3
"""Scores hpackcheck on an adapter with many variants of a codec (docs/verdicts.md#figures)."""
import argparse
import collections
import concurrent.futures
import json
import os
import pathlib
import shlex
import subprocess
import sys

RELEASE = pathlib.Path(__file__).resolve().parents[1] / "build" / "release"
# How many findings of each level a variant of each kind should get.
EXPECTED = {"legal": {"failure": 0}, "fault": {"failure": 1},
            "warning": {"failure": 0, "warning": 1}}


def kinds_of(adapter: str) -> dict[str, str]:
    listing = subprocess.run([adapter], env={"CODEC": "list"}, stdin=subprocess.DEVNULL,
                             stdout=subprocess.PIPE, encoding="utf-8", check=True).stdout
    return {line.split("\t")[0]: line.split("\t")[1] for line in listing.splitlines()}


def findings_of(adapter: str, name: str, command: list[str]) -> list[dict[str, str]]:
    done = subprocess.run(
        [str(RELEASE / "hpackcheck"), *command, "--format", "rfc7541", "--jobs", "1", "--json", "-",
         "--impl", shlex.join(["env", f"CODEC={name}", adapter])],
        capture_output=True, encoding="utf-8", check=False)
    if done.returncode not in (0, 1):
        sys.exit(f"{name}: {done.stderr}")
    return list(json.loads(done.stdout)["implementations"][0]["findings"])


def score(adapter: str, name: str, kind: str) -> tuple[str, list[str]]:
    findings = findings_of(adapter, name, ["check"])
    if kind == "legal":
        findings += findings_of(adapter, name, ["diff", "--stories", "1500"])
    counts = collections.Counter(finding["level"] for finding in findings)
    excess = [counts[level] - wanted for level, wanted in EXPECTED[kind].items()]
    outcome = "too many findings" if max(excess) > 0 else "missed" if min(excess) < 0 else "right"
    return outcome, [finding["id"] for finding in findings]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="default: every variant")
    parser.add_argument("--adapter", default=str(RELEASE / "variants_adapter"),
                        help="serves the variant that $CODEC names, and lists them for CODEC=list")
    options = parser.parse_args()
    if not os.access(options.adapter, os.X_OK):
        parser.error(f"there is no program {options.adapter}; ci/test builds the default one")
    kinds = kinds_of(options.adapter)
    names = options.names or list(kinds)
    if unknown := set(names) - set(kinds):
        parser.error(f"no such variant: {', '.join(sorted(unknown))}")

    totals: collections.Counter[tuple[str, str]] = collections.Counter()
    with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
        scores = pool.map(lambda name: score(options.adapter, name, kinds[name]), names)
        for name, (outcome, ids) in zip(names, scores):
            totals[kinds[name], outcome] += 1
            print(f"{kinds[name]:8}{name:28}{outcome:18}{' '.join(ids)}".rstrip(), flush=True)
    for (kind, outcome), count in sorted(totals.items()):
        print(f"{kind}, {outcome}: {count}")


if __name__ == "__main__":
    main()
