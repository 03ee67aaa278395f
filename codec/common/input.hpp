#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "codec/common/words.hpp"
#include "hpackcheck/codec/error.hpp"

namespace hpackcheck::codec {

// A cursor over part of a block. A parser reads an element, acts on it, and commits. It returns
// false when it stops: at an error, or for want of octets. In that case the octets since the last
// commit come again with more behind them, so an element must have no effect until it is whole.
class Input {
 public:
  // `offset` is that of the first octet in its block.
  Input(std::string_view octets, std::uint64_t offset)
      : begin_(octets.data()),
        end_(begin_ + octets.size()),
        next_(begin_),
        committed_(begin_),
        begin_offset_(offset) {}

  bool at_end() const { return next_ == end_; }
  std::size_t remaining() const { return static_cast<std::size_t>(end_ - next_); }

  // Whether `count` more octets are here. If not, the element is tried again once they are.
  [[nodiscard]] bool require(std::size_t count) {
    if (count <= remaining()) [[likely]]
      return true;
    missing_ = count - remaining();
    return false;
  }

  // The octets must be here.
  std::uint8_t peek() const { return octet_of(*next_); }
  std::uint8_t take() { return octet_of(*next_++); }
  std::string_view take(std::size_t count) {
    next_ += count;
    return {next_ - count, count};
  }

  void commit() { committed_ = next_; }

  // Offsets in the block: of the next octet, and of the element being read.
  std::uint64_t offset() const { return offset_of(next_); }
  std::uint64_t element_offset() const { return offset_of(committed_); }

  // Both return false, for the parser to pass on.
  bool fail(Cause cause, std::uint64_t offset) {
    error_ = {cause, offset};
    return false;
  }
  bool fail(Cause cause) { return fail(cause, element_offset()); }

  // For a place within the input, or at its end.
  const char* position() const { return next_; }
  std::size_t octets_before(const char* place) const {
    return static_cast<std::size_t>(place - begin_);
  }
  std::uint64_t offset_of(const char* place) const { return begin_offset_ + octets_before(place); }

  // How the parser stopped.
  const Error& error() const { return error_; }
  std::size_t missing() const { return missing_; }
  std::string_view uncommitted() const {
    return {committed_, static_cast<std::size_t>(end_ - committed_)};
  }

 private:
  const char* begin_;
  const char* end_;
  const char* next_;
  const char* committed_;
  std::uint64_t begin_offset_;
  std::size_t missing_ = 0;
  Error error_;
};

}  // namespace hpackcheck::codec
