#include "codec/hpack/huffman_decoding.hpp"

namespace hpackcheck::codec::hpack {
namespace {

// So many bits follow the last whole symbol, and they are not valid padding.
Cause bad_padding(std::int64_t bits) {
  return bits > 7 ? Cause::huffman_padding_too_long : Cause::huffman_padding_invalid;
}

}  // namespace

// For long codes, text of unusually few symbols to a step, and every fault.
HuffmanDecoding::Result HuffmanDecoding::finish_slowly(HuffmanDecoding rest) {
  while (!rest.bits_.at_padding()) {
    if (rest.bits_.left() < 0) {
      // The last symbol took some of the endless ones, so its own bits were the padding.
      const PrefixCode::Code last = rest.code_->prefix_code().code_of(octet_of(rest.end_[-1]));
      return {rest.size() - 1, bad_padding(rest.bits_.left() + last.length)};
    }
    rest.bits_.refill();
    if (rest.code_->advance_at(rest.next_key()) > 0) {
      rest.round();
    } else if (const Result fault = rest.take_long_code(); fault.cause != Cause::none) {
      return fault;
    }
  }
  return {rest.size()};
}

HuffmanDecoding::Result HuffmanDecoding::take_long_code() {
  const PrefixCode::Match match = code_->prefix_code().match(~bits_.inverted_window());
  if (match.length > bits_.left()) return {size(), bad_padding(bits_.left())};
  bits_.skip(match.length);
  if (match.symbol == HuffmanCode::kEos) {
    return {size(), Cause::huffman_eos, static_cast<std::uint32_t>(bits_.left() / 8)};
  }
  *end_++ = static_cast<char>(match.symbol);
  return {};
}

}  // namespace hpackcheck::codec::hpack
