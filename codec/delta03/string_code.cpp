#include "codec/delta03/string_code.hpp"

#include <algorithm>
#include <utility>

namespace hpackcheck::codec::delta03 {

char* StringCode::encode(std::string_view octets, char* out) const {
  BitWriter writer(out);
  for (const char octet : octets) writer.write(code_.code_of(octet_of(octet)));
  writer.write(code_.code_of(kEof));
  return writer.pad_with_zeros();
}

std::size_t StringReader::Window::fill(std::string_view octets) {
  const std::string_view fitting = octets.substr(0, (64 - length) / 8);
  for (const char octet : fitting) {
    length += 8;
    bits |= std::uint64_t{octet_of(octet)} << (64 - length);
  }
  return fitting.size();
}

bool StringReader::read(Input& input) {
  if (!std::exchange(begun_, true)) {
    offset_ = input.offset();
    size_ = 0;
  }
  const std::string_view octets = input.uncommitted();
  std::size_t taken = 0;
  Window window = std::exchange(cut_code_, {});
  for (;;) {
    if (window.length < PrefixCode::kLongestCode) taken += window.fill(octets.substr(taken));
    const PrefixCode::Match match = code_.match(window.bits);
    if (match.length > window.length) break;
    window.bits <<= match.length;
    window.length -= match.length;
    if (match.symbol == StringCode::kEof) return finish(input, window, taken);
    if (size_ == room_.size() && !grow()) return input.fail(Cause::string_too_long, offset_);
    room_[size_++] = static_cast<char>(match.symbol);
  }
  cut_code_ = window;
  input.take(taken);
  input.commit();
  return false;
}

// The room never passes the limit, so one comparison for each symbol watches both.
bool StringReader::grow() {
  if (size_ == limit_) return false;
  room_.resize(std::min<std::size_t>(2 * size_ + 128, limit_));
  return true;
}

// `rest` holds the padding, and then whole octets of what follows the string.
bool StringReader::finish(Input& input, Window rest, std::size_t taken) {
  input.take(taken - rest.length / 8);
  const unsigned padding = rest.length % 8;
  if (padding > 0 && rest.bits >> (64 - padding) != 0) {
    return input.fail(Cause::huffman_padding_invalid, input.offset() - 1);
  }
  begun_ = false;
  return true;
}

}  // namespace hpackcheck::codec::delta03
