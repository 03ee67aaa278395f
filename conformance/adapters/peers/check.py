"""Runs the suite on real servers and clients. Each must give just the findings that are known."""
import argparse
import pathlib
import re
import shlex
import subprocess
import sys
import time
from collections.abc import Iterator

import servers

NODE_CLIENT = f"node {shlex.quote(str(servers.HERE / 'node_client.js'))} {{url}}"
# The command that prints each one's version.
VERSIONS = {"nghttpd": "nghttpd --version", "nghttpx": "nghttpx --version", "nginx": "nginx -v",
            "haproxy": "haproxy -v", "h2o": "h2o --version", "apache": "apache2 -v",
            "node": "node --version", "curl": "curl --version", "nghttp": "nghttp --version",
            "node-client": "node --version"}
PROXIES = {"nghttpx", "nginx", "haproxy", "h2o", "apache"}
# Without TLS, and with it.
CLIENTS = {"curl": ("curl -sSL --http2-prior-knowledge {url}", "curl -sSL --cacert {cacert} {url}"),
           "nghttp": ("nghttp {url}", "nghttp {url}"),
           "node-client": (NODE_CLIENT, NODE_CLIENT + " {cacert}")}
# Enough for every finding that is known.
BRIEF_FOR_SERVERS = ["rules", "examples", "dynamic", "leak", "huffman/symbol/1*", "peer",
                     "literal/with-indexing", "size-update/after-field", "warning"]
BRIEF_FOR_CLIENTS = ["rules", "peer/setting", "peer/encoder/*-at-*0", "warning/error-code"]


def version_of(name: str) -> str:
    said = subprocess.run(VERSIONS[name].split(), env=servers.ENVIRONMENT, encoding="utf-8",
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=True).stdout
    found = re.search(r"\d+\.\d+\.\d+", said)
    return found.group() if found else "unknown"


def ways_to_reach(name: str) -> Iterator[tuple[str, list[str]]]:
    """Each way's name and arguments. A server runs while its way is in hand."""
    if name in CLIENTS:
        yield "cleartext", ["--client", CLIENTS[name][0]]
        yield "tls", ["--client", CLIENTS[name][1], "--tls"]
        return
    with servers.running(getattr(servers, name)) as site:
        yield "cleartext", ["--server", f"http://127.0.0.1:{site.port}/"]
    if name in PROXIES:
        with servers.running(getattr(servers, name), as_proxy=True) as site:
            yield "backend", ["--server", f"http://127.0.0.1:{site.port}/",
                              "--backend", str(site.backend)]
    if name == "nghttpd":
        with servers.running(servers.nghttpd_with_tls) as site:
            yield "tls", ["--server", f"https://localhost:{site.port}/",
                          "--cacert", str(site.folder / "certificate.pem")]


def holds(name: str, options: argparse.Namespace) -> bool:
    version = version_of(name)
    known = servers.HERE / "known-failures" / f"{name}-{version}.txt"
    brief = BRIEF_FOR_CLIENTS if name in CLIENTS else BRIEF_FOR_SERVERS
    held = True
    for way, arguments in ways_to_reach(name):
        # A client starts anew for each story, so one over TLS has to do.
        if options.brief and name in CLIENTS and name != "curl" and way == "tls":
            continue
        if options.brief:
            arguments += [f"--run=rfc7541/{pattern}" for pattern in brief]
        if options.reports:
            arguments += [f"--{kind}={options.reports / f'{name}-{way}.{kind}'}"
                          for kind in ("json", "html")]
        if options.update_known_failures and way == "cleartext":
            arguments += ["--write-known-failures", str(known)]
        elif known.exists():
            arguments += ["--known-failures", str(known)]
        start = time.monotonic()
        done = subprocess.run([options.hpackcheck, "check", *arguments], stdout=subprocess.PIPE,
                              encoding="utf-8", check=False)
        # Bugs come and go with versions, so one with no such file only has to run.
        passed = done.returncode == 0 or (done.returncode == 1 and not known.exists())
        summary = "".join(re.findall(r"(?m)^\S+: (.* passed, .*?)(?:; [\d,]+ blocks.*)?$",
                                     done.stdout))
        print(f"{name} {version}, {way}, {time.monotonic() - start:.1f} s"
              f"{'' if known.exists() else ', not judged'}: {summary if passed else done.stdout}",
              flush=True)
        held &= passed
    return held


def main() -> None:
    parser = argparse.ArgumentParser(prog="ci/peers", description=__doc__)
    parser.add_argument("hpackcheck", help=argparse.SUPPRESS)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(VERSIONS))
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--brief", action="store_true", help="run only a part of the suite")
    choice.add_argument("--update-known-failures", action="store_true")
    parser.add_argument("--reports", type=pathlib.Path, metavar="FOLDER")
    options = parser.parse_intermixed_args()
    if unknown := set(options.names) - set(VERSIONS):
        parser.error(f"no such server or client: {', '.join(sorted(unknown))}")
    if failed := [name for name in options.names or VERSIONS if not holds(name, options)]:
        sys.exit(f"Not as expected: {' '.join(failed)}")


if __name__ == "__main__":
    main()
