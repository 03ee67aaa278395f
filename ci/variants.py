#!/usr/bin/env python3
"""Scores hpackcheck on many variants of a codec (docs/verdicts.md and docs/servers.md)."""
import argparse
import collections
import concurrent.futures
import contextlib
import json
import os
import pathlib
import shlex
import socket
import subprocess
import sys
from collections.abc import Iterator

RELEASE = pathlib.Path(__file__).resolve().parents[1] / "build" / "release"
# How many findings of each level a variant of each kind should get.
EXPECTED = {"legal": {"failure": 0}, "fault": {"failure": 1},
            "warning": {"failure": 0, "warning": 1}}
# No peer can show these. They need a setting that the server does not advertise, or are about
# never-indexed marks, which HTTP/1.1 lacks, or only move a limit that is not advertised by one.
BEYOND_PEERS = {"update_smallest_forgotten", "update_smallest_unchecked", "update_not_required",
                "update_above_setting", "update_after_raise", "update_implied", "ring_128_slots",
                "int_continuation_3", "mark_lost", "mark_sticks", "enc_mark_indexed",
                "enc_mark_unindexed", "enc_crumb_mark", "limit_exact"}


def kinds_of(adapter: str) -> dict[str, str]:
    listing = subprocess.run([adapter], env={"CODEC": "list"}, stdin=subprocess.DEVNULL,
                             stdout=subprocess.PIPE, encoding="utf-8", check=True).stdout
    return {line.split("\t")[0]: line.split("\t")[1] for line in listing.splitlines()}


@contextlib.contextmanager
def subject(options: argparse.Namespace, name: str) -> Iterator[list[str]]:
    """The arguments that select the variant."""
    if options.through == "adapter":
        yield ["--impl", shlex.join(["env", f"CODEC={name}", options.adapter])]
        return
    with socket.create_server(("127.0.0.1", 0)) as probe:
        backend = [str(probe.getsockname()[1])] if options.through == "proxy" else []
    # Nobody can give a server a list limit, so one with a fault in applying it has its own.
    names = name + "+list_8k" if name.startswith(("limit_", "refusal_")) else name
    with subprocess.Popen([RELEASE / "variants_server", *backend], env={"CODEC": names},
                          stdout=subprocess.PIPE, encoding="utf-8") as server:
        try:
            port = server.stdout.readline().strip() if server.stdout else ""
            yield ["--server", f"http://127.0.0.1:{port}/", *(f"--backend={it}" for it in backend)]
        finally:
            server.kill()


def findings_of(options: argparse.Namespace, name: str, command: list[str]) -> list[dict[str, str]]:
    with subject(options, name) as chosen:
        done = subprocess.run([RELEASE / "hpackcheck", *command, "--format", "rfc7541", "--jobs",
                               "1",
                               "--json", "-", *chosen],
                              capture_output=True, encoding="utf-8", check=False)
    if not done.stdout:
        sys.exit(f"{name}: {done.stderr}")
    return list(json.loads(done.stdout)["implementations"][0]["findings"])


def score(options: argparse.Namespace, name: str, kind: str) -> tuple[str, list[str]]:
    findings = findings_of(options, name, ["check"])
    if kind == "legal":
        findings += findings_of(options, name, ["diff", "--stories", "1500"])
    counts = collections.Counter(finding["level"] for finding in findings)
    excess = [counts[level] - wanted for level, wanted in EXPECTED[kind].items()]
    outcome = "too many findings" if max(excess) > 0 else "missed" if min(excess) < 0 else "right"
    return outcome, [finding["id"] for finding in findings]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="default: every variant")
    parser.add_argument("--adapter", default=str(RELEASE / "variants_adapter"),
                        help="serves the variant that $CODEC names, and lists them for CODEC=list")
    parser.add_argument("--through", choices=["adapter", "server", "proxy"], default="adapter",
                        help="put the variants behind variants_server, without or with --backend")
    options = parser.parse_args()
    if not os.access(options.adapter, os.X_OK):
        parser.error(f"there is no program {options.adapter}; ci/test builds the default one")
    kinds = kinds_of(options.adapter)
    names = options.names or [name for name in kinds if options.through == "adapter"
                              or (name not in BEYOND_PEERS and kinds[name] != "warning")]
    if unknown := set(names) - set(kinds):
        parser.error(f"no such variant: {', '.join(sorted(unknown))}")

    totals: collections.Counter[tuple[str, str]] = collections.Counter()
    with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
        scores = pool.map(lambda name: score(options, name, kinds[name]), names)
        for name, (outcome, ids) in zip(names, scores):
            totals[kinds[name], outcome] += 1
            print(f"{kinds[name]:8}{name:28}{outcome:18}{' '.join(ids)}".rstrip(), flush=True)
    for (kind, outcome), count in sorted(totals.items()):
        print(f"{kind}, {outcome}: {count}")


if __name__ == "__main__":
    main()
