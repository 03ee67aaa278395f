#!/usr/bin/env python3
"""ls-qpack, through pylsqpack, behind the hpackcheck adapter protocol (docs/adapters.md).

The binding has no never-indexed mark, no way to cancel a stream, and no limit on a header list.
"""

import sys

import pylsqpack

LARGEST_SETTING = 2**32 - 1  # The binding would drop the higher bits.
REJECTIONS = (
    pylsqpack.DecompressionFailed,
    pylsqpack.EncoderStreamError,
    pylsqpack.DecoderStreamError,
)


def read_field(word: str) -> tuple[bytes, bytes]:
    name, value, *_ = word.split(":")
    return bytes.fromhex(name), bytes.fromhex(value)


def fragments(words: list[str]) -> list[bytes]:
    return [bytes.fromhex(word) for word in words]


class Decoder:
    def __init__(self, capacity: int, blocked: int) -> None:
        self.library = pylsqpack.Decoder(capacity, blocked)
        self.instructions = b""

    def answer(self, verb: str, words: list[str]) -> list[str]:
        if verb == "inserts":
            for fragment in fragments(words):
                self.library.feed_encoder(fragment)
            return ["ok"]
        if verb in ("section", "resume"):
            return self.decode(verb, int(words[0]), b"".join(fragments(words[1:])))
        if verb == "feedback":
            instructions, self.instructions = self.instructions, b""
            return ["ok", instructions.hex()]
        return ["unsupported"]

    def decode(self, verb: str, stream: int, section: bytes) -> list[str]:
        try:
            if verb == "section":
                instructions, fields = self.library.feed_header(stream, section)
            else:
                instructions, fields = self.library.resume_header(stream)
        except pylsqpack.StreamBlocked:
            return ["blocked"]
        self.instructions += instructions
        return ["ok", *(f"{name.hex()}:{value.hex()}" for name, value in fields)]


class Encoder:
    def __init__(self, capacity: int, blocked: int) -> None:
        self.library = pylsqpack.Encoder()
        self.instructions = self.library.apply_settings(capacity, blocked)

    def answer(self, verb: str, words: list[str]) -> list[str]:
        if verb == "send":
            return self.send(int(words[0]), [read_field(word) for word in words[1:]])
        if verb == "acknowledge":
            for fragment in fragments(words):
                self.library.feed_decoder(fragment)
            return ["ok"]
        return ["unsupported"]

    def send(self, stream: int, fields: list[tuple[bytes, bytes]]) -> list[str]:
        try:
            instructions, section = self.library.encode(stream, fields)
        except (ValueError, RuntimeError):
            # The binding takes no empty name, and nothing that overfills its buffers of 4 KiB.
            return ["unsupported"]
        instructions, self.instructions = self.instructions + instructions, b""
        return ["ok", section.hex(), instructions.hex()]


class Adapter:
    def __init__(self) -> None:
        self.role: type[Decoder] | type[Encoder] | None = None
        self.context: Decoder | Encoder | None = None

    def answer(self, verb: str, words: list[str]) -> list[str]:
        if verb == "hello":
            return ["ok", "ls-qpack"]
        if verb == "new":
            return self.open(role=words[0], format_name=words[1])
        if verb == "settings" and self.role is not None:
            capacity, blocked = map(int, words)
            if max(capacity, blocked) > LARGEST_SETTING:
                return ["unsupported"]
            self.context = self.role(capacity, blocked)
            return ["ok"]
        if self.context is None:
            return ["error", "there is no live context"]
        try:
            return self.context.answer(verb, words)
        except REJECTIONS as error:  # Any other exception is a crash, and is reported as one.
            self.context = None
            return ["error", str(error)]

    def open(self, role: str, format_name: str) -> list[str]:
        self.role = self.context = None
        if format_name != "rfc9204":
            return ["unsupported"]
        self.role = Decoder if role == "decoder" else Encoder
        return ["ok"]


def main() -> None:
    adapter = Adapter()
    for line in sys.stdin:
        verb, *words = line.split()
        print(" ".join(adapter.answer(verb, words)), flush=True)


if __name__ == "__main__":
    main()
