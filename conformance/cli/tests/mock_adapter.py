"""An adapter that knows only hello, new and decode, and only two static entries.

The block 84 makes it misbehave in the way that its argument names.
"""
import os
import resource
import signal
import subprocess
import sys
import time

FIELDS = {0x82: b":method".hex() + ":" + b"GET".hex(), 0x84: b":path".hex() + ":" + b"/".hex()}
HOSTILE = (b"<script>alert(1)</script>]]>&amp;\"'\x1b[2J\x07\x00\xff\xef\xbf\xbe\xe2\x80\xae"
           b"<img/src=x>")
MODE = sys.argv[1]


def say(line):
    sys.stdout.buffer.write(line + b"\n")
    if MODE != "never-flushes":
        sys.stdout.flush()


def log(text):
    sys.stderr.buffer.write(text + b"\n")
    sys.stderr.flush()


def crash():
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    os.kill(os.getpid(), signal.SIGSEGV)


def hang():
    time.sleep(600)


def flood(stream, text):
    while True:
        os.write(stream, text * 4096)


def start_grandchild():
    """It inherits the pipes. The file `pids` tells the test whom to look for."""
    grandchild = subprocess.Popen(["sleep", "600"])
    with open("pids", "a", encoding="ascii") as pids:
        pids.write(f"{os.getpid()} {grandchild.pid}\n")


MISDEEDS = {
    "exits": [lambda: os._exit(3)],
    "crashes": [crash],
    "hangs": [hang],
    "stops-flushing": [lambda: globals().update(MODE="never-flushes")],
    "omits-line-feed": [lambda: os.write(1, b"ok"), hang],
    "floods-lines": [lambda: flood(1, b"ok\n")],
    "floods-one-line": [lambda: flood(1, b"x" * 16)],
    "floods-stderr": [lambda: flood(2, b"last words\n")],
    "chatters": [lambda: log(b"x" * 4_000_000)],
    "talks-nonsense": [lambda: say(b"debug: here")],
    "adds-a-line": [lambda: say(b"ok")],
    "closes-output": [lambda: os.close(1), hang],
    "closes-input": [lambda: os.close(0), hang],
    "leaves-grandchild": [start_grandchild],
    "crashes-with-grandchild": [start_grandchild, crash],
    "hangs-with-grandchild": [start_grandchild, hang],
    "crashes-for-good": [lambda: os.mkdir("wrecked"), crash],
    "hostile": [lambda: log(HOSTILE), lambda: say(HOSTILE)],
}


def decode(block):
    if all(octet in FIELDS for octet in block):
        return " ".join(["ok", *(FIELDS[octet] for octet in block)]).encode()
    return b"error " + (HOSTILE if MODE == "hostile" else b"unknown")


def main():
    if os.path.exists("wrecked"):
        sys.exit("its files are wrecked")
    provoked = False
    for line in sys.stdin:
        verb, *words = line.split()
        if verb == "hello":
            say(b"ok " + (HOSTILE if MODE == "hostile" else b"mock"))
        elif verb == "new":
            if provoked and MODE == "crashes-at-new":
                crash()
            known = words[0] == "decoder" and (words[1] == "rfc7541" or MODE == "claims-drafts")
            say(b"ok" if known else b"unsupported")
        elif verb == "decode":
            if words == ["84"]:
                provoked = True
                log(b"last words")
                for misdeed in MISDEEDS.get(MODE, []):
                    misdeed()
            say(decode(bytes.fromhex("".join(words))))
        else:
            say(b"unsupported")


main()
