// Sections 2.2.2 and 4.4: what a decoder writes to the decoder stream.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>

#include "codec/rfc9204/stream_output.hpp"

namespace hpackcheck::codec::qpack {

class FeedbackWriter {
 public:
  // Section 4.4.1.
  void acknowledge_section(std::uint64_t stream, std::uint64_t required_insert_count) {
    if (required_insert_count == 0) return;
    output_.write_integer(kSectionAcknowledgment, stream);
    known_received_count_ = std::max(known_received_count_, required_insert_count);
  }

  // Section 4.4.2.
  void cancel_stream(std::uint64_t stream) { output_.write_integer(kStreamCancellation, stream); }

  // Section 4.4.3.
  void increment_to(std::uint64_t insert_count) {
    if (insert_count == known_received_count_) return;
    output_.write_integer(kInsertCountIncrement, insert_count - known_received_count_);
    known_received_count_ = insert_count;
  }

  // It lasts until the next instruction is written.
  std::string_view take() { return output_.take(); }

 private:
  StreamOutput output_;
  std::uint64_t known_received_count_ = 0;  // Section 2.1.4.
};

}  // namespace hpackcheck::codec::qpack
