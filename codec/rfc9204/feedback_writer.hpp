// Sections 2.2.2 and 4.4: what a decoder writes to the decoder stream.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include "codec/rfc9204/wire.hpp"

namespace hpackcheck::codec::qpack {

class FeedbackWriter {
 public:
  // Section 4.4.1.
  void acknowledge_section(std::uint64_t stream, std::uint64_t required_insert_count) {
    if (required_insert_count == 0) return;
    write(kSectionAcknowledgment, stream);
    known_received_count_ = std::max(known_received_count_, required_insert_count);
  }

  // Section 4.4.2.
  void cancel_stream(std::uint64_t stream) { write(kStreamCancellation, stream); }

  // Section 4.4.3.
  void increment_to(std::uint64_t insert_count) {
    if (insert_count == known_received_count_) return;
    write(kInsertCountIncrement, insert_count - known_received_count_);
    known_received_count_ = insert_count;
  }

  // It lasts until the next instruction is written.
  std::string_view take() { return {octets_.data(), std::exchange(size_, 0)}; }

 private:
  void write(Prefix prefix, std::uint64_t value) {
    if (octets_.size() - size_ < hpack::kLongestInteger) octets_.resize(2 * size_ + 64);
    char* const start = octets_.data();
    size_ = static_cast<std::size_t>(hpack::write_integer(start + size_, prefix, value) - start);
  }

  std::vector<char> octets_;
  std::size_t size_ = 0;
  std::uint64_t known_received_count_ = 0;  // Section 2.1.4.
};

}  // namespace hpackcheck::codec::qpack
