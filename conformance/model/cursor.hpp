// A position in a block, and what has been made of the octets before it.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "conformance/model/findings.hpp"
#include "conformance/model/format.hpp"

namespace hpackcheck::model {

// Whatever reads from a cursor returns false, or nothing, after it has recorded a fault.
class Cursor {
 public:
  Cursor(std::string_view wire, const Sections& sections, const HuffmanCode& code,
         const Limits& limits, bool annotating)
      : wire_(wire), sections_(sections), code_(code), limits_(limits), annotating_(annotating) {}

  const Sections& sections() const { return sections_; }
  const HuffmanCode& code() const { return code_; }  // That of the block's direction.
  const Limits& limits() const { return limits_; }

  // Whether every decoder must read integers of 62 bits.
  bool has_wide_integers() const { return wide_integers_; }
  void use_wide_integers() { wide_integers_ = true; }

  std::size_t offset() const { return offset_; }
  std::string_view rest() const { return wire_.substr(offset_); }
  std::size_t remaining() const { return wire_.size() - offset_; }
  bool at_end() const { return remaining() == 0; }
  std::string_view since(std::size_t start) const { return wire_.substr(start, offset_ - start); }

  // The octets must be there.
  unsigned peek() const { return static_cast<unsigned char>(wire_[offset_]); }
  unsigned take_octet() { return static_cast<unsigned char>(wire_[offset_++]); }
  std::string_view take(std::size_t count) {
    offset_ += count;
    return since(offset_ - count);
  }

  // Ask this before composing a meaning.
  bool annotating() const { return annotating_; }
  // Spans and instructions each take in whatever has been read since the one before.
  void add_span(std::string_view meaning, std::optional<std::string_view> text = std::nullopt) {
    if (!annotating_ || offset_ == span_end_) return;
    block_.spans.push_back(
        {span_end_, offset_ - span_end_, std::string(meaning), std::optional<std::string>(text)});
    span_end_ = offset_;
  }
  // For adding to its meaning. There must be one.
  Span& last_span() { return block_.spans.back(); }
  void add_instruction(Instruction instruction) {
    block_.instructions.push_back(
        {std::move(instruction), instruction_end_, offset_ - instruction_end_});
    instruction_end_ = offset_;
  }

  Findings& findings() { return block_.findings; }
  void fail(Fault fault) { add_fault(findings(), std::move(fault)); }
  void object(Fault objection) { add_objection(findings(), std::move(objection)); }
  void allow_rejection_of_form(std::string_view reason) { add_form_latitude(findings(), reason); }
  void allow_rejection_of_length(std::string_view reason) { add_latitude(findings(), reason); }

  ParsedBlock finish() { return std::move(block_); }

 private:
  std::string_view wire_;
  const Sections& sections_;
  const HuffmanCode& code_;
  const Limits& limits_;
  bool annotating_;
  bool wide_integers_ = false;

  ParsedBlock block_;
  std::size_t offset_ = 0;
  std::size_t span_end_ = 0;
  std::size_t instruction_end_ = 0;
};

}  // namespace hpackcheck::model
