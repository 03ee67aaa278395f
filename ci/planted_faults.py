"""The body of ci/planted-faults, which has built build/fuzz."""

import argparse
import functools
import hashlib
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
CACHE = BUILD / "planted"
SIGN = re.compile(r"(?:FINDING in \S+|runtime error:|ERROR: (?:AddressSanitizer|libFuzzer):"
                  r"|Assertion) (.*?)(?: on 0x| on address|[:;]|$)", re.MULTILINE)
RUNS = re.compile(r"stat::number_of_executed_units: (\d+)")

# By default libFuzzer favours inputs that ran fast, and copies the operands of comparisons, of
# which some are addresses. The rest happen by the clock.
REPEATABLE = ["-entropic_scale_per_exec_time=0", "-use_cmp=0", "-reload=0",
              "-purge_allocator_interval=-1", "-timeout=300"]


@dataclass
class Fault:
    name: str
    kind: str
    target: str
    file: str  # Under codec/.
    old: str
    new: str
    trigger: str = ""  # In words: an input that shows it.


@dataclass
class Unit:
    """One of the codec's objects."""
    command: list[str]  # Without its output and source.
    source: Path
    inputs: list[Path]  # Those under codec/.


class Unusable(Exception):
    """The fault cannot be tried. It has a summary, and details."""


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
    return [table[name] for name in names or table]


def in_build(summary: str, *command: str) -> str:
    done = subprocess.run(command, cwd=BUILD, capture_output=True, text=True, errors="replace")
    if done.returncode != 0:
        raise Unusable(summary, done.stdout + done.stderr)
    return done.stdout


@functools.cache
def codec_units() -> list[Unit]:
    units = []
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        output = words.index("-o")
        if "/hpackcheck_codec.dir/" in words[output + 1]:
            lines = in_build("ninja failed", "ninja", "-t", "deps", words[output + 1]).splitlines()
            inputs = {(BUILD / line.strip()).resolve() for line in lines[1:]}
            units.append(Unit(words[:output], Path(words[-1]).resolve(),
                              sorted(path for path in inputs if ROOT / "codec" in path.parents)))
    return units


def faulty_text(fault: Fault) -> str:
    original = ROOT / "codec" / fault.file
    count = original.read_text().count(fault.old) if original.is_file() else 0
    if count != 1:
        raise Unusable(f"its old text is {count} times in codec/{fault.file}, not once", "")
    return original.read_text().replace(fault.old, fault.new)


def plant(fault: Fault, scratch: Path) -> None:
    text = faulty_text(fault)
    shutil.copytree(ROOT / "codec", scratch / "codec")
    (scratch / "codec" / fault.file).write_text(text)


def require_to_apply(faults: list[Fault]) -> None:
    for fault in faults:
        try:
            faulty_text(fault)
        except Unusable as error:
            fail(f"The fault {fault.name} does not apply: {error.args[0]}.")


def faulty_object(unit: Unit, scratch: Path) -> Path:
    """Compiles the unit from the scratch copy, unless that has been done for the same text."""
    digest = hashlib.sha256(shlex.join([*unit.command, str(unit.source)]).encode())
    for path in unit.inputs:
        digest.update((scratch / path.relative_to(ROOT)).read_bytes())
    kept = CACHE / f"{digest.hexdigest()[:32]}.o"
    if not kept.exists():
        CACHE.mkdir(exist_ok=True)
        unfinished = kept.with_suffix(f".{scratch.name}")
        in_build("it does not compile", unit.command[0], f"-I{scratch}",
                 f"-I{scratch}/codec/include", *unit.command[1:], "-w",
                 f"-ffile-prefix-map={scratch}={ROOT}", "-o", str(unfinished),
                 "-c", str(scratch / unit.source.relative_to(ROOT)))
        unfinished.replace(kept)
    return kept


def build_with(fault: Fault, scratch: Path) -> Path:
    """Links the fuzzer with faulty objects ahead of the codec's library."""
    plant(fault, scratch)
    objects = [str(faulty_object(unit, scratch)) for unit in codec_units()
               if ROOT / "codec" / fault.file in unit.inputs]
    if not objects:
        raise Unusable(f"the codec is built without codec/{fault.file}", "")
    program = scratch / fault.target
    link = shlex.split(in_build("ninja failed", "ninja", "-t", "commands", "-s", "fuzzers/fuzzer"))
    link = [word for word in link if word not in (":", "&&")]
    output = link.index("-o")
    in_build("it does not link", *link[:output], *objects, "-o", str(program), *link[output + 2:])
    return program


def engine_arguments(fault: Fault, options: argparse.Namespace, scratch: Path) -> list[str]:
    seeds = ROOT / "corpus/seeds" / fault.target
    if not seeds.is_dir():
        raise Unusable(f"there is no target {fault.target}", "")
    # The order of a folder depends on the file system. The lengths of paths would move the heap,
    # and the codec has a branch on which of two buffers comes first.
    (scratch / "seeds").symlink_to(seeds)
    (scratch / "order").write_text(",".join(f"seeds/{name}" for name in sorted(os.listdir(seeds))))
    dictionary = ROOT / "corpus/dictionaries" / f"{fault.target}.dict"
    if not dictionary.exists():
        words = fault.target.split("_")
        dictionary = dictionary.with_stem(words[-1] if words[-1].endswith("coder") else words[0])
    (scratch / "dictionary").symlink_to(dictionary)
    limit = ([f"-runs={options.runs}", *REPEATABLE] if options.runs
             else [f"-max_total_time={options.seconds}"])
    return [*options.engine_options.split(), *limit, f"-seed={options.seed}",
            "-dict=dictionary", "-seed_inputs=@order"]


def hunt(fault: Fault, options: argparse.Namespace) -> tuple[bool, str]:
    """Whether the fault is found, and that in words."""
    with tempfile.TemporaryDirectory() as folder:
        arguments = engine_arguments(fault, options, Path(folder))
        program = build_with(fault, Path(folder))
        start = time.monotonic()
        log = subprocess.run([f"./{program.name}", *arguments], cwd=folder, capture_output=True,
                             env={"ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "")},
                             text=True, errors="replace").stderr
        seconds = time.monotonic() - start
        by_traffic = any(path.read_bytes().startswith(b"traffic ")
                         for path in Path(folder).glob("*-" + "?" * 40))
    found, runs = SIGN.search(log), RUNS.search(log)
    if not runs:
        raise Unusable("libFuzzer did not run to its end", log[-2000:])
    origin = "traffic" if by_traffic else "mutation" if "INITED" in log else "a seed"
    result = f"by {origin:8}  {found[1][:60]}" if found else "NOT FOUND"
    return found is not None, f"{seconds:5.1f} s {runs[1]:>8} runs  {result}"


def report(fault: Fault, options: argparse.Namespace) -> bool | None:
    """Whether the fault is found. None if it cannot be tried."""
    found: bool | None = None
    try:
        found, result = hunt(fault, options)
    except Unusable as error:
        result = f"NOT TRIED: {error.args[0]}"
        print(error.args[1], end="", file=sys.stderr)
    print(f"{fault.name:40} {fault.kind:6} {fault.target:24} {result}\n", end="", flush=True)
    return found


def positive(text: str) -> int:
    if not text.isdecimal() or not 0 < int(text) < 2**31:
        raise argparse.ArgumentTypeError(f"takes a number from 1 to {2**31 - 1}")
    return int(text)


def main() -> int:
    parser = argparse.ArgumentParser(prog="ci/planted-faults")
    parser.add_argument("--engine-options", default="", help=argparse.SUPPRESS)
    parser.add_argument("--for-lint", action="store_true", help=argparse.SUPPRESS)
    limit = parser.add_mutually_exclusive_group()
    limit.add_argument("--seconds", type=positive, help="for each fault (default: 60)")
    limit.add_argument("--runs", type=positive,
                       help="inputs for each fault; the same seed then gives the same result")
    parser.add_argument("--seed", type=positive, default=1, help="of libFuzzer (default: 1)")
    parser.add_argument("--from", dest="source", type=Path, metavar="FILE",
                        default=ROOT / "fuzzers/planted_faults.toml", help="other faults")
    parser.add_argument("faults", nargs="*", metavar="FAULT", help="default: all")
    options = parser.parse_args()
    options.seconds = options.seconds or 60
    faults = read_faults(options.source, options.faults)
    if options.for_lint:
        require_to_apply(faults)
        return 0
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        results = list(pool.map(lambda fault: report(fault, options), faults))
    untried = results.count(None)
    print(f"Found {results.count(True)} of {len(results) - untried}."
          + (f" {untried} could not be tried." if untried else ""))
    return 2 if untried else 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
