#!/usr/bin/env python3
"""Python's hpack behind the hpackcheck adapter protocol (docs/adapters.md)."""

import sys

from hpack import Decoder, Encoder, HeaderTuple, HPACKError, NeverIndexedHeaderTuple


def read_field(word: str) -> HeaderTuple:
    name, value, *mark = word.split(":")
    kind = NeverIndexedHeaderTuple if mark else HeaderTuple
    return kind(bytes.fromhex(name), bytes.fromhex(value))


def write_field(field: tuple[bytes, bytes]) -> str:
    mark = ":n" if isinstance(field, NeverIndexedHeaderTuple) else ""
    return f"{field[0].hex()}:{field[1].hex()}{mark}"


def ask_decoder(decoder: Decoder, verb: str, words: list[str]) -> list[str]:
    if verb == "decode":
        return ["ok", *map(write_field, decoder.decode(bytes.fromhex("".join(words)), raw=True))]
    if verb == "table":
        return ["ok", *map(write_field, decoder.header_table.dynamic_entries)]
    if verb == "resize":
        decoder.max_allowed_table_size = int(words[0])
        return ["ok"]
    if verb == "limit":
        # Over the limit the library stops in mid-block, so that is an error and not `refused`.
        decoder.max_header_list_size = int(words[0])
        return ["ok"]
    return ["unsupported"]


def ask_encoder(encoder: Encoder, verb: str, words: list[str]) -> list[str]:
    if verb == "encode":
        return ["ok", encoder.encode([read_field(word) for word in words]).hex()]
    if verb == "resize":
        encoder.header_table_size = int(words[0])
        return ["ok"]
    return ["unsupported"]


class Adapter:
    def __init__(self) -> None:
        self.context: Decoder | Encoder | None = None

    def answer(self, verb: str, words: list[str]) -> list[str]:
        if verb == "hello":
            return ["ok", "python-hpack", "never-indexed", "whole-blocks"]
        if verb == "new":
            return self.open(role=words[0], format_name=words[1])
        if self.context is None:
            return ["error", "there is no live context"]
        try:
            if isinstance(self.context, Decoder):
                return ask_decoder(self.context, verb, words)
            return ask_encoder(self.context, verb, words)
        except HPACKError as error:  # Any other exception is a crash, and is reported as one.
            self.context = None
            return ["error", *str(error).split()]

    def open(self, role: str, format_name: str) -> list[str]:
        self.context = None
        if format_name != "rfc7541":
            return ["unsupported"]
        self.context = Decoder() if role == "decoder" else Encoder()
        return ["ok"]


def main() -> None:
    adapter = Adapter()
    for line in sys.stdin:
        verb, *words = line.split()
        print(" ".join(adapter.answer(verb, words)), flush=True)


if __name__ == "__main__":
    main()
