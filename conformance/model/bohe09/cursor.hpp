// A position in a block, and what has been made of the octets before it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "conformance/model/outcome.hpp"

namespace hpackcheck::model::bohe09 {

// Whatever reads from a cursor returns false, or nothing, after it has recorded a fault.
class Cursor {
 public:
  Cursor(std::string_view wire, const Limits& limits, bool annotate)
      : wire_(wire), limits_(limits), annotate_(annotate) {}

  std::size_t position() const { return position_; }
  std::size_t remaining() const { return wire_.size() - position_; }
  const Limits& limits() const { return limits_; }
  bool annotating() const { return annotate_; }

  // `what` names the thing being read, in case the block ends first.
  std::optional<std::string_view> take(std::uint64_t length, const char* what);
  std::optional<unsigned> take_octet(const char* what);

  // Spans and instructions each take in whatever has been read since the one before.
  void add_span(std::string meaning, std::optional<std::string> text = std::nullopt);
  void add_instruction(Instruction instruction);

  void fail(const char* cause, std::size_t offset, const char* section, std::string explanation);
  void object(const char* cause, std::size_t offset, const char* section, std::string explanation);
  void allow_rejection(std::string_view reason);

  ParsedBlock finish() { return std::move(block_); }

 private:
  std::string_view wire_;
  Limits limits_;
  bool annotate_;

  ParsedBlock block_;
  std::size_t position_ = 0;
  std::size_t span_end_ = 0;
  std::size_t instruction_end_ = 0;
};

}  // namespace hpackcheck::model::bohe09
