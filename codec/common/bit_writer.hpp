#pragma once

#include <cstddef>
#include <cstdint>

#include "codec/common/prefix_code.hpp"
#include "codec/common/words.hpp"

namespace hpackcheck::codec {

// Writes bits, the most significant first, a whole word at a time.
class BitWriter {
 public:
  // How far past its last octet it may write.
  static constexpr std::size_t kSlack = 8;
  static constexpr unsigned kLongestWrite = 56;

  explicit BitWriter(char* out) : out_(out) {}

  // `bits` has nothing above its `length`, which is 1 to kLongestWrite.
  void write(std::uint64_t bits, unsigned length) {
    pending_ = pending_ << length | bits;
    pending_length_ += length;
    store_big_endian(out_, pending_ << (64 - pending_length_));
    out_ += pending_length_ / 8;
    pending_length_ %= 8;
  }
  void write(PrefixCode::Code code) { write(code.bits, code.length); }

  // Fills the last octet and returns the end.
  char* pad_with_zeros() { return out_ + (pending_length_ > 0 ? 1 : 0); }

 private:
  char* out_;
  std::uint64_t pending_ = 0;
  unsigned pending_length_ = 0;
};

}  // namespace hpackcheck::codec
