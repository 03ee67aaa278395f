#pragma once

#include <cstddef>
#include <string_view>
#include <utility>
#include <vector>

#include "codec/hpack/string_literal.hpp"
#include "codec/rfc9204/tables.hpp"
#include "codec/rfc9204/wire.hpp"

namespace hpackcheck::codec::qpack {

// Section 4.2: what is waiting to be sent on the encoder or decoder stream.
class StreamOutput {
 public:
  void write_integer(Prefix prefix, std::uint64_t value) {
    end_at(hpack::write_integer(room_for(hpack::kLongestInteger), prefix, value));
  }

  void write_string(Prefix prefix, std::string_view string, Huffman huffman) {
    char* const out = room_for(hpack::string_room(string.size()));
    end_at(hpack::write_string(out, prefix, string, kHuffmanCode, huffman));
  }

  // It lasts until the next write.
  std::string_view take() { return {octets_.data(), std::exchange(size_, 0)}; }

 private:
  char* room_for(std::size_t count) {
    if (octets_.size() - size_ < count) octets_.resize(2 * size_ + count + 256);
    return octets_.data() + size_;
  }
  void end_at(const char* end) { size_ = static_cast<std::size_t>(end - octets_.data()); }

  std::vector<char> octets_;
  std::size_t size_ = 0;
};

}  // namespace hpackcheck::codec::qpack
