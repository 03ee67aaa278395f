"""The body of ci/planted-faults, which has built build/fuzz."""

import argparse
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
import tomllib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build/fuzz"
SIGN = re.compile(r"(?:FINDING in \S+|runtime error:|ERROR: (?:AddressSanitizer|libFuzzer):)"
                  r" (.*?)(?: on 0x| on address|[:;]|$)", re.MULTILINE)


@dataclass
class Fault:
    name: str
    kind: str
    target: str
    file: str  # Under codec/.
    old: str
    new: str
    trigger: str = ""  # In words: an input that shows it.


def fail(message: str) -> NoReturn:
    print(message, file=sys.stderr)
    sys.exit(2)


def read_faults(source: Path, names: list[str]) -> list[Fault]:
    try:
        table = {name: Fault(name, **keys)
                 for name, keys in tomllib.loads(source.read_text("utf-8-sig")).items()}
    except (OSError, TypeError, ValueError) as error:
        fail(f"{source} is no list of faults: {error}")
    if not table:
        fail(f"There is no fault in {source}.")
    if unknown := set(names) - set(table):
        fail(f"There is no fault {', '.join(sorted(unknown))}. There are: {' '.join(table)}")
    faults = [table[name] for name in names or table]
    for fault in faults:
        path = ROOT / "codec" / fault.file
        count = path.read_text().count(fault.old) if path.exists() else 0
        if count != 1:
            fail(f"{fault.name}: its old text is {count} times in codec/{fault.file}, not once.")
    return faults


def in_build(*command: str) -> str:
    done = subprocess.run(command, cwd=BUILD, capture_output=True, text=True)
    if done.returncode != 0:
        fail(f"{shlex.join(command)}\n{done.stdout}{done.stderr}")
    return done.stdout


def commands_that_read(file: Path) -> list[list[str]]:
    """The compiler commands of the codec's objects that depend on the file."""
    commands = []
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        output = words[words.index("-o") + 1]
        if "/hpackcheck_codec.dir/" in output:
            inputs = in_build("ninja", "-t", "deps", output).splitlines()[1:]
            if any((BUILD / line.strip()).resolve() == file for line in inputs):
                commands.append(words)
    return commands


def build_with(fault: Fault, scratch: Path) -> Path:
    """Links the fuzzer with faulty objects ahead of the codec's library."""
    shutil.copytree(ROOT / "codec", scratch / "codec")
    planted = scratch / "codec" / fault.file
    planted.write_text(planted.read_text().replace(fault.old, fault.new))
    objects: list[str] = []
    for words in commands_that_read(ROOT / "codec" / fault.file):
        objects.append(str(scratch / f"{len(objects)}.o"))
        source = scratch / Path(words[-1]).resolve().relative_to(ROOT)
        in_build(words[0], f"-I{scratch}", *words[1:words.index("-o")], "-w",
                 "-o", objects[-1], "-c", str(source))
    program = scratch / fault.target
    link = shlex.split(in_build("ninja", "-t", "commands", "-s", "fuzzers/fuzzer"))
    link = [word for word in link if word not in (":", "&&")]
    output = link.index("-o")
    in_build(*link[:output], *objects, "-o", str(program), *link[output + 2:])
    return program


def hunt(fault: Fault, options: argparse.Namespace) -> bool:
    dictionary = ROOT / "corpus/dictionaries" / f"{fault.target}.dict"
    if not dictionary.exists():
        dictionary = dictionary.with_stem(fault.target.split("_")[-1])
    with tempfile.TemporaryDirectory() as folder:
        program = build_with(fault, Path(folder))
        (Path(folder) / "corpus").mkdir()
        start = time.monotonic()
        log = subprocess.run(
            [program, *options.engine_options.split(), f"-max_total_time={options.seconds}",
             f"-seed={options.seed}", f"-dict={dictionary}", "corpus",
             ROOT / "corpus/seeds" / fault.target],
            cwd=folder, capture_output=True, text=True, errors="replace").stderr
        seconds = time.monotonic() - start
    found = SIGN.search(log)
    origin = "mutation" if "INITED" in log else "a seed"
    result = f"{seconds:5.1f} s  by {origin:8}  {found[1][:60]}" if found else "NOT FOUND"
    print(f"{fault.name:40} {fault.kind:6} {fault.target:24} {result}\n", end="", flush=True)
    return found is not None


def main() -> int:
    parser = argparse.ArgumentParser(prog="ci/planted-faults")
    parser.add_argument("--engine-options", default="", help=argparse.SUPPRESS)
    parser.add_argument("--seconds", type=int, default=60, help="for each fault (default: 60)")
    parser.add_argument("--seed", type=int, default=1, help="of libFuzzer (default: 1)")
    parser.add_argument("--from", dest="source", type=Path, metavar="FILE",
                        default=ROOT / "fuzzers/planted_faults.toml", help="other faults")
    parser.add_argument("faults", nargs="*", metavar="FAULT", help="default: all")
    options = parser.parse_args()
    if options.seconds < 1:
        parser.error("--seconds takes a number above 0")
    faults = read_faults(options.source, options.faults)
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        results = list(pool.map(lambda fault: hunt(fault, options), faults))
    print(f"Found {sum(results)} of {len(results)}.")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
