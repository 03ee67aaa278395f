"""No public block, given bare, is taken for a frame. Usage: HPACKCHECK FOLDER"""
import concurrent.futures
import json
import pathlib
import subprocess
import sys

program, folder = sys.argv[1:]
wires = [case["wire"] for path in pathlib.Path(folder).rglob("*.json")
         for case in json.loads(path.read_text())["cases"]]


def is_taken_for_a_block(wire):
    said = subprocess.run([program, "decode"], input=wire, capture_output=True, encoding="utf-8",
                          check=False).stderr
    return "read as 1 block in hex" in said


with concurrent.futures.ThreadPoolExecutor(2) as pool:
    verdicts = pool.map(is_taken_for_a_block, wires)
wrong = [wire for wire, is_right in zip(wires, verdicts) if not is_right]
print(f"{len(wrong)} of {len(wires)} public blocks are not taken for blocks.", *wrong[:5])
sys.exit(1 if wrong or not wires else 0)
